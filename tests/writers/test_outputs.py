import csv
import html
import json
import re
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
import rasterio
import shapely
from pytest import approx

import georisk
from georisk.language import ENGLISH
from georisk.writers.conclusion import conclusion, verdict_rows
from sample_sites import SITES, flash, home

CENTRE = shapely.Point(0, 0)
FILES = [
    "contours.dxf",
    "contours.geojson",
    "contours.kml",
    "escalation.csv",
    "map.html",
    "map.png",
    "results.gpkg",
    "risk-site.tif",
    "risk.tif",
    "scenarios.csv",
    "summary.json",
    "zones.geojson",
]
ON_A_PLAN = [name for name in FILES if name != "contours.kml"]


@pytest.fixture(scope="module")
def folder(tank_farm, tmp_path_factory):
    folder = tmp_path_factory.mktemp("results")
    assert [file.name for file in tank_farm.write(folder)] == FILES
    return folder


def contents(folder):
    return {str(file.relative_to(folder)): file.is_file() and file.read_bytes() for file in folder.rglob("*")}


@pytest.mark.parametrize("name", ["risk.tif", "risk-site.tif"])
def test_a_raster_holds_the_risk_at_its_cell_centres(tank_farm, folder, name):
    with rasterio.open(folder / name) as raster:
        values = raster.read(1)
        assert (values.dtype, raster.nodata, raster.crs.to_epsg()) == (np.float32, None, 32637)
        assert raster.tags(ns="IMAGE_STRUCTURE")["LAYOUT"] == "COG"
        assert raster.transform.b == raster.transform.d == 0 > raster.transform.e
        rows, columns = np.random.default_rng(0).integers(values.shape, size=(3000, 2)).T
        assert values[rows, columns] == approx(tank_farm.risk_at(*raster.xy(rows, columns)), rel=1e-6, abs=0)


def test_the_extent_and_cells_of_each_raster(folder):
    with rasterio.open(folder / "risk.tif") as raster:
        values = raster.read(1)
        assert 3.6e6 < values.size <= 4e6
        assert max(values[[0, -1]].max(), values[:, [0, -1]].max()) < 1e-9
    with rasterio.open(folder / "risk-site.tif") as raster:
        assert (raster.res, tuple(raster.bounds)) == ((1, 1), (449750, 6149775, 450250, 6150225))


def test_the_cell_changes_nothing_but_the_raster(tank_farm, folder, tmp_path):
    georisk.assess(georisk.load_site(SITES / "tank-farm")).write(tmp_path, cell_m=500)
    for name in ("contours.geojson", "scenarios.csv", "summary.json"):
        assert (tmp_path / name).read_bytes() == (folder / name).read_bytes()
    with rasterio.open(tmp_path / "risk.tif") as raster:
        assert raster.res == (500, 500)


def test_contours_are_rfc_7946(folder):
    document = json.loads((folder / "contours.geojson").read_text())
    assert "crs" not in document
    assert [each["properties"]["level"] for each in document["features"]] == [
        1e-9,
        1e-8,
        1e-7,
        1e-6,
        1e-5,
        1e-4,
    ]
    polygons = [shapely.geometry.shape(each["geometry"]) for each in document["features"]]
    assert all(polygon.is_valid and polygon.exterior.is_ccw for polygon in polygons)
    assert all(outer.covers(inner) for outer, inner in pairwise(polygons))


def test_levels_on_one_jump_stay_nested_in_degrees(assess, tmp_path):
    pool = shapely.box(450000, 6150000, 450900, 6150030)
    assess(crs="EPSG:32637", scenario=[flash(pool, 40, 1e-3)]).write(tmp_path / "out", cell_m=50)
    polygons = shapely.from_geojson((tmp_path / "out" / "contours.geojson").read_text()).geoms
    assert [outer.covers(inner) for outer, inner in pairwise(polygons)] == [True] * 5


def test_the_tables_are_those_of_the_api(tank_farm, folder):
    assert json.loads((folder / "summary.json").read_text("utf-8")) == tank_farm.summary
    with (folder / "scenarios.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert list(rows[0])[:9] == [
        "id",
        "source",
        "event",
        "outcome",
        "frequency_per_year",
        "mass_kg",
        "area_m2",
        "reach_m",
        "max_deaths",
    ]
    assert [row["id"] for row in rows] == tank_farm.scenarios.id.tolist()
    assert [float(row["frequency_per_year"]) for row in rows] == approx(
        tank_farm.scenarios.frequency_per_year.tolist(), rel=1e-9, abs=0
    )


def test_the_map_loads_nothing_and_names_what_it_shows(folder):
    page = (folder / "map.html").read_text("utf-8")
    assert not re.search(r"<(script|link)[^>]*(src|href)=\"http", page)
    for words in (
        "Petrol tank farm",
        "1e-6 or more",
        "Homes within the limit",
        "Tanks",
        "Pipelines",
        "7.29e-9",
    ):
        assert words in page
    assert "Homes over the limit" not in page


def test_users_text_stays_text(assess, tmp_path):
    name = "=1+1 </script><img src=x> {{ 7*191 }} {% raw %} `${x}` Ёж"
    result = assess(name=name, scenario=[flash(CENTRE, 10, id=name)], residential=[home(CENTRE, id=name)])
    result.write(tmp_path / "out", cell_m=50)
    page = (tmp_path / "out" / "map.html").read_text("utf-8")
    assert "<img src=x>" not in page
    assert "1337 {" not in html.unescape(page)
    assert name in html.unescape(page)
    tooltips = [html.unescape(json.loads(text)) for text in re.findall(r'"text": ("[^"]*")', page)]
    assert sum(name in text for text in tooltips) == 4  # source, home, its worst point, its social risk
    assert (tmp_path / "out" / "scenarios.csv").read_text("utf-8-sig").splitlines()[1].startswith(f"'{name},")
    assert result.summary["residential"][0]["id"] == name


def test_a_site_that_reaches_no_level_still_has_every_file(assess, tmp_path):
    files = assess(scenario=[flash(CENTRE, 10, 0)]).write(tmp_path / "out", cell_m=50)
    assert [file.name for file in files if file.stat().st_size] == ON_A_PLAN


def test_a_run_replaces_its_own_files_and_no_others(assess, tmp_path):
    out = tmp_path / "out"
    out.mkdir()
    for name in ("notes.txt", "summary.json", "risk.tif.aux.xml"):
        (out / name).write_text("old")
    assess(scenario=[flash(CENTRE, 10)]).write(out, cell_m=50)
    assert sorted(contents(out)) == sorted([*ON_A_PLAN, "notes.txt"])
    assert (out / "summary.json").read_text("utf-8") != "old"


@pytest.mark.parametrize("failure", [PermissionError(13, "in use"), KeyboardInterrupt()])
@pytest.mark.parametrize("renames", [0, 3, 6, 11])
def test_a_failure_in_the_swap_leaves_earlier_results(assess, tmp_path, monkeypatch, failure, renames):
    out = tmp_path / "out"
    out.mkdir()
    for name in FILES:
        (out / name).write_text(f"old {name}")
    before, replace, calls = contents(out), Path.replace, iter(range(100))

    def fails_once(self, target):
        if next(calls) == renames:
            raise failure
        return replace(self, target)

    monkeypatch.setattr(Path, "replace", fails_once)
    with pytest.raises((georisk.GeoriskError, KeyboardInterrupt)):
        assess(scenario=[flash(CENTRE, 10)]).write(out, cell_m=50, levels=[1e-5])
    assert contents(out) == before


def test_an_interrupted_calculation_leaves_earlier_results(load, folder):
    def interrupt(stage, done, total):
        if stage == "Writing the map":
            raise KeyboardInterrupt

    before = contents(folder)
    with pytest.raises(KeyboardInterrupt):
        georisk.assess(load(scenario=[flash(CENTRE, 10)]), progress=interrupt).write(folder, cell_m=50)
    assert contents(folder) == before


@pytest.mark.parametrize("cell_m", [0, -1, float("nan"), 0.001])
def test_an_impossible_cell_is_refused(tank_farm, tmp_path, cell_m):
    with pytest.raises(georisk.GeoriskError, match="cell"):
        tank_farm.write(tmp_path / "out", cell_m=cell_m)
    assert not (tmp_path / "out").exists()


def test_a_risk_just_over_its_limit_does_not_read_as_equal():
    assert [ENGLISH.risk(risk, 1e-8) for risk in (1.0004e-8, 1e-8, 7.2945e-9, 0)] == [
        "1.0004e-8",
        "1e-8",
        "7.29e-9",
        "0",
    ]


def test_many_zones_make_a_short_table_that_hides_no_failure(assess):
    homes = [home(shapely.Point(10 * i, 0), 0.1, f"H{i}") for i in range(40)]
    verdicts = assess(scenario=[flash(CENTRE, 115)], residential=homes)._findings.verdicts
    rows = [(each.who, each.word) for each in verdict_rows(verdicts)]
    assert rows[0] == ("Workers: none is given", "not assessed")
    assert rows[6:8] == [("The highest of 7 more zones", "FAILS"), ("The highest of 28 more zones", "passes")]
    assert conclusion(verdicts) == "The limit is exceeded for 12 of 40 residential zones."
