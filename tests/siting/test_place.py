"""`georisk place`, held to hand calculations and to site files in which the item has really been moved."""

import json
import math
import tomllib

import numpy as np
import pytest
import shapely
from pyproj import Transformer
from pytest import approx
from shapely import Point, box
from shapely.affinity import translate

import georisk
from georisk.api.place import placement_lines
from sample_buildings import building, room
from sample_sites import (
    BURNING_TANK,
    QUIET_PIPE,
    QUIET_VESSEL,
    SITES,
    bund,
    flash,
    home,
    jet,
    pipe,
    quiet,
    stated,
    tank,
    vessel,
    write_site,
)

FENCE = [{"id": "fence", "geometry": box(-200, -200, 200, 200)}]
NOBODY_NEAR = [home(Point(5000, 0), 1)]
MARKUP = "<img src=x onerror=alert(1)></script>{{ 7*191 }} & Ёж"


def failing(summary):
    found = {
        "workers": summary["workers"],
        "residents": summary["residential"],
        "social": [summary["social"]],
    }
    return {name for name, entries in found.items() if any(each["ok"] is False for each in entries)}


def moved(tables, ids, dx, dy):
    def shifted(row):
        return row | {"geometry": translate(row["geometry"], dx, dy)} if row.get("id") in ids else row

    return {key: list(map(shifted, rows)) if isinstance(rows, list) else rows for key, rows in tables.items()}


@pytest.fixture
def held_to_check(load, assess):
    """Places the first of `ids`; then moves them all to 5 m either side of the edge, and to the nearest."""

    def run(limit, tables, *ids, count=3):
        found = georisk.place(load(**tables), ids[0])

        def fails_at(point):
            return failing(assess(**moved(tables, ids, *np.subtract(point, found.anchor))).summary)

        # The edge is risk-limited where there is room on both its sides.
        free, edge = found._places.free.buffer(-0.01), found.allowed.boundary
        near_the_edge = (edge & free).buffer(5.01)
        for offset_m, expected in (-5, set()), (-0.01, set()), (5, {limit}):
            line = found.allowed.buffer(offset_m).boundary & near_the_edge & free
            assert line.length > 10
            for along in (np.arange(count) + 0.5) / count:
                point = line.interpolate(along, normalized=True).coords[0]
                assert fails_at(point) == expected, (offset_m, point)
        assert fails_at(found.nearest) == set()
        assert limit in found.summary["ruled_out_m2"]
        return found

    return run


def test_a_flash_fire_keeps_its_radius_from_a_home(held_to_check):
    tables = {
        "boundary": FENCE,
        "scenario": [flash(Point(30, 0), 100)],
        "residential": [home(Point(0, 0), 2)],
    }
    found = held_to_check("residents", tables, "S")
    assert found.anchor == (30, 0)
    # All the square but a circle of 100 m, with a margin of under 2.5 m.
    assert 100 < found.allowed.distance(Point(0, 0)) < 102.5
    assert found.allowed.covers(box(-199.9, -199.9, 199.9, 199.9) - Point(0, 0).buffer(102.5))
    assert 70 < math.dist(found.nearest, found.anchor) < 72.5
    assert found.allowed.covers(Point(found.nearest))
    assert found.summary["nearest"]["shift"] == approx(np.subtract(found.nearest, (30, 0)))
    assert (found.summary["now"]["ok"], found.summary["nearest"]["ok"]) == (False, True)


def test_the_risk_of_the_rest_counts_too(load):
    """Each gives 6e-9, and the limit is 1e-8, so only the home that the other one reaches forbids ground."""
    scenarios = [flash(Point(0, 0), 40, 6e-9), flash(Point(-100, 30), 40, 6e-9, "other")]
    homes = [home(Point(-100, 0), 2), home(Point(100, 0), 2, "H2")]
    allowed = georisk.place(load(boundary=FENCE, scenario=scenarios, residential=homes), "S").allowed
    assert 40 < allowed.distance(Point(-100, 0)) < 42.5
    assert allowed.distance(Point(100, 0)) == approx(1, abs=0.02)


def test_a_risk_exactly_at_its_limit_forbids_nothing(load):
    site = load(boundary=FENCE, scenario=[flash(Point(30, 0), 100, 1e-8)], residential=[home(Point(0, 0), 2)])
    assert georisk.place(site, "S").summary["ruled_out_m2"] == {}


def test_presence_lowers_a_zones_risk(load):
    homes = [home(Point(-100, 0), 2) | {"presence": 0.4}, home(Point(100, 0), 2, "H2")]
    site = load(method="mchs-533", boundary=FENCE, scenario=[flash(Point(0, 0), 40, 2e-8)], residential=homes)
    allowed = georisk.place(site, "S").allowed
    assert (allowed.covers(Point(-100, 3)), allowed.covers(Point(100, 3))) == (True, False)


@pytest.mark.parametrize("half_gap_m", [60, 99])
def test_ten_deaths_need_both_hamlets_in_one_fire(load, half_gap_m):
    """Six live in each, so only the lens between two circles is forbidden, however thin it is."""
    hamlets = [Point(7 + side * half_gap_m, 21) for side in (-1, 1)]
    homes = [home(each, 6, f"H{index}") for index, each in enumerate(hamlets)]
    site = load(
        boundary=FENCE, limits={"residents": 1e-4}, scenario=[flash(Point(7, 21), 100)], residential=homes
    )
    found = georisk.place(site, "S")
    lens = hamlets[0].buffer(100, 256) & hamlets[1].buffer(100, 256)
    assert not found.allowed.intersects(lens)
    assert found.allowed.covers(found._places.free.buffer(-0.01) - lens.buffer(5))
    assert list(found.summary["ruled_out_m2"]) == ["social"]


def test_the_social_limit(held_to_check):
    tables = {
        "boundary": [{"id": "fence", "geometry": box(-100, -100, 100, 100)}],
        "limits": {"residents": 1e-4},
        "scenario": [stated("fireball", Point(0, 80), substance="propane", mass_kg=20_000)],
        "residential": [home(box(-40, 120, 40, 160), 60)],
    }
    held_to_check("social", tables, "S")


def test_a_workers_areas_add_up(held_to_check):
    """Each area adds 0.2 × 3e-6, and the limit is 1e-6, so the fire may reach one of them but not both."""
    areas = [{"id": "west", "geometry": box(-60, -9, -50, 9)}, {"id": "east", "geometry": box(50, -9, 60, 9)}]
    workers = [{"id": "W", "presence": {"west": 0.2, "east": 0.2}}]
    tables = {"boundary": FENCE, "scenario": [flash(Point(0, 0), 80, 3e-6)], "area": areas, "worker": workers}
    found = held_to_check("workers", tables, "S")
    assert found.allowed.covers(Point(-55, 0))
    assert 30 < math.dist(found.nearest, (0, 0)) < 32.5
    assert "the site has no residential zones" in " ".join(placement_lines(found))


def test_a_room_that_blast_reaches(held_to_check):
    blast = stated("explosion", Point(-30, 0), 1e-5, substance="propane", mass_kg=300, participation=1)
    tables = {
        "boundary": FENCE,
        "scenario": [blast, flash(Point(60, 60), 150, 1e-3, "no harm indoors")],
        "building": [building(room(fire=[{"frequency_per_year": 1e-3, "blocking_s": 900}]))],
        "worker": [{"id": "W", "presence": {"A": 0.24}}],
    }
    held_to_check("workers", tables, "S")


def test_a_pipe(held_to_check):
    events = QUIET_PIPE | {"rupture": {"frequency_per_year": 1e-5}}
    line = pipe([(0, 0), (60, 0), (60, 40)], release_m3=5, events=events)
    tables = {"boundary": FENCE, "equipment": [line], "residential": [home(box(-20, 50, 20, 70), 5)]}
    held_to_check("residents", tables, "P")


def test_a_harmless_item_may_not_stand_where_it_lights_a_neighbour(held_to_check):
    """The jet itself reaches no home, but the vessel's fireball does."""
    tables = {
        "boundary": [{"id": "fence", "geometry": box(-50, 2, 50, 60)}],
        "scenario": [jet(25, 0, 9)],
        "equipment": [vessel("V", events=QUIET_VESSEL)],
        "residential": [home(Point(0, -130), 2)],
    }
    held_to_check("residents", tables, "J")


def test_an_item_that_never_fails_may_not_stand_where_it_is_lit(held_to_check):
    tables = {
        "boundary": [{"id": "fence", "geometry": box(-40, 0, 40, 50)}],
        "equipment": [tank("T", events=BURNING_TANK), vessel("V", 0, 7, events=QUIET_VESSEL)],
        "residential": [home(Point(0, -130), 2)],
    }
    held_to_check("residents", tables, "V")


def test_a_tank_stays_in_its_bund(held_to_check):
    tables = {
        "boundary": FENCE,
        "bund": [bund(box(-40, -20, 40, 20))],
        "equipment": [tank("T", 30, events=BURNING_TANK)],
        "limits": {"workers": 1e-10},
        "area": [{"id": "post", "geometry": Point(42, 0)}],
        "worker": [{"id": "W", "presence": {"post": 0.24}}],
    }
    found = held_to_check("workers", tables, "T")
    # Its radius of 5 m and the clearance of 1 m, from each wall.
    assert found.summary["free_m2"] == approx(68 * 28, rel=0.002)
    assert "It stays inside bund B. To go farther, place the bund." in placement_lines(found)


def test_the_tank_farms_bund_takes_all_that_is_in_it(held_to_check):
    tables = tomllib.loads((SITES / "tank-farm" / "site.toml").read_text("utf-8"))
    for row in (row for key in ("bund", "equipment", "area", "residential") for row in tables[key]):
        row["geometry"] = shapely.from_wkt(row["geometry"])
    tables["boundary"] = [{"id": "fence", "geometry": box(449700, 6149800, 450300, 6150600)}]
    tables["residential"][0]["people"] = 9
    found = held_to_check("residents", tables, "B1", "T1", "T2", "P1", "farm")
    assert found.summary["moves"] == {"bund": ["B1"], "equipment": ["T1", "T2", "P1"], "area": ["farm"]}
    assert found.nearest == found.anchor == approx((450000, 6150000))


def test_a_work_area_in_a_bund_meets_the_rest_of_the_site(held_to_check):
    tables = {
        "boundary": FENCE,
        "bund": [bund(box(-10, -10, 10, 10))],
        "scenario": [flash(Point(50, 20), 70)],
        "area": [{"id": "floor", "geometry": box(-10, -10, 0, 10)}],
        "worker": [{"id": "W", "presence": {"floor": 0.2}}],
    }
    allowed = held_to_check("workers", tables, "B", "floor").allowed
    # The floor is the west half, so it is 70 m from the fire with the centre at x = -20 and at x = 130.
    assert [allowed.covers(Point(x, 20)) for x in (-23, -19, 129, 133)] == [True, False, False, True]


def test_a_bund_leaves_a_pipe_that_crosses_its_wall(load):
    tables = {
        "boundary": [{"id": "fence", "geometry": box(-12, -17, 42, 17)}],
        "bund": [bund(box(-10, -10, 10, 10))],
        "equipment": [quiet("T", 0), pipe([(8, 0), (40, 0)], release_m3=5, events=QUIET_PIPE)],
        "residential": NOBODY_NEAR,
    }
    site = load(**tables)
    found = georisk.place(site, "B")
    assert found.summary["moves"] == {"bund": ["B"], "equipment": ["T"]}
    # The wall may cross the pipe, but the tank may not stand on it.
    assert [found.allowed.covers(Point(30, y)) for y in (5.9, 6.1)] == [False, True]
    allowed = georisk.place(site, "P").allowed
    assert [allowed.covers(Point(10, y)) for y in (5.9, 6.1)] == [False, True]


def test_the_whole_footprint_keeps_clear(load):
    outline = shapely.Polygon([(0, 0), (30, 0), (30, 4), (4, 4), (4, 30), (0, 30)])
    fence = box(-100, -100, 100, 100) - box(20, 60, 100, 100) - box(-60, -60, -58, -58)
    things = {
        "bund": [bund(box(40, -80, 70, -50), overtopping=None)],
        "building": [building(room(), x=-90)],
        "residential": [home(box(-70, 60, -60, 70), 1)],
    }
    items = [quiet("T", 60), pipe([(-30, -90), (0, -40), (20, -90)], release_m3=5, events=QUIET_PIPE)]
    pool = stated("pool_fire", outline, 0)
    site = load(boundary=[{"id": "fence", "geometry": fence}], equipment=items, scenario=[pool], **things)
    found = georisk.place(site, "S")
    others = [
        Point(60, 0).buffer(5),
        items[1]["geometry"],
        *(rows[0]["geometry"] for rows in things.values()),
    ]
    points = np.random.default_rng(0).uniform(-100, 100, (1500, 2))
    outlines = [translate(outline, *(point - found.anchor)) for point in points]
    gaps_m = shapely.distance(outlines, shapely.GeometryCollection(others))
    has_room = shapely.covers(fence, outlines) & (gaps_m >= 1)
    differs = shapely.contains_xy(found.allowed, *points.T) != has_room
    assert has_room.sum() > 300
    assert not np.any(differs & ~(has_room & shapely.dwithin(found.allowed, shapely.points(points), 0.05)))


@pytest.mark.parametrize(
    ("scenarios", "limits", "prevented_by", "without"),
    [
        ([flash(Point(0, 0), 900)], {"social": 1e-4}, ["residents"], []),
        ([flash(Point(0, 0), 900)], {"residents": 1e-4}, ["social"], []),
        ([flash(Point(0, 0), 9), flash(Point(290, 0), 20, id="X")], {"social": 1e-4}, *[["residents"]] * 2),
        ([flash(Point(0, 0), 9), flash(Point(290, 0), 20, id="X")], {"residents": 1e-4}, *[["social"]] * 2),
    ],
)
def test_no_place(load, tmp_path, scenarios, limits, prevented_by, without):
    site = load(boundary=FENCE, limits=limits, scenario=scenarios, residential=[home(Point(300, 0))])
    found = georisk.place(site, "S")
    assert (found.allowed.is_empty, found.allowed.geom_type, found.nearest) == (True, "MultiPolygon", None)
    assert (found.summary["prevented_by"], found.summary["fails_without"]) == (prevented_by, without)
    first, second, *_ = placement_lines(found)
    assert first.startswith("There is no place for S")
    assert (prevented_by[0] in first, "even without it" in second) == (True, bool(without))
    found.write(tmp_path)
    assert json.loads((tmp_path / "allowed.geojson").read_text())["features"] == []


def test_no_room(load):
    site = load(
        boundary=[{"id": "F", "geometry": box(-4, -4, 4, 4)}], equipment=[tank()], residential=NOBODY_NEAR
    )
    lines = placement_lines(georisk.place(site, "T"))
    assert lines[0] == "There is no place for T: it has no room, whatever the risk."
    assert "It is not wholly inside the boundary now." in lines


def test_a_place_that_a_full_assessment_fails_is_not_named(load, monkeypatch):
    monkeypatch.setattr("georisk.siting.placing._MARGIN_M", -3)
    site = load(boundary=FENCE, scenario=[flash(Point(30, 0), 50)], residential=[home(Point(0, 0), 2)])
    assert math.hypot(*georisk.place(site, "S").nearest) > 50


@pytest.mark.parametrize(
    ("tables", "id", "message"),
    [
        ({"boundary": None}, "Tank 1", r"no boundary.*Add a \[\[boundary\]\]"),
        ({}, "tank1", 'Did you mean "Tank 1"'),
        ({}, "H", "no equipment, stated scenario or bund of this site. Use one of: Tank 1."),
        ({"residential": None}, "Tank 1", "no limit can be assessed"),
        ({"bund": [bund(box(-9, -9, 9, 9), "Tank 1")]}, "Tank 1", "both a bund and an item"),
    ],
)
def test_errors(load, tables, id, message):
    site = load(**{"boundary": FENCE, "equipment": [tank("Tank 1")], "residential": NOBODY_NEAR} | tables)
    with pytest.raises(georisk.GeoriskError, match=message):
        georisk.place(site, id)


def test_a_site_in_degrees(command, tmp_path):
    def site_with(at):
        fence = [{"id": "fence", "geometry": box(37.997, 54.998, 38.003, 55.002)}]
        tables = {"scenario": [flash(Point(at), 100)], "residential": [home(Point(38, 55), 2)]}
        return write_site(tmp_path, crs="EPSG:4326", boundary=fence, **tables)

    status, output, _ = command("place", site_with((38.0003, 55)), "S", "-o", "out", "--json")
    summary = json.loads(output)
    assert (status, summary) == (0, json.loads((tmp_path / "out" / "allowed.json").read_text("utf-8")))
    document = json.loads((tmp_path / "out" / "allowed.geojson").read_text("utf-8"))
    allowed = shapely.geometry.shape(document["features"][0]["geometry"])
    assert ("crs" in document, allowed.is_valid, allowed.exterior.is_ccw) == (False, True, True)
    metres = Transformer.from_crs(4326, "+proj=aeqd +lon_0=38 +lat_0=55 +ellps=WGS84", always_xy=True)
    radii_m = np.hypot(*metres.transform(*allowed.interiors[0].xy))
    assert 100 < radii_m.min() < radii_m.max() < 102.5
    assert command("check", tmp_path)[0] == 1
    assert command("check", site_with(summary["nearest"]["at"]))[0] == 0


def test_the_command_and_its_map(command, tab, tmp_path):
    (folder := tmp_path / "mine").mkdir()
    scenario = [flash(Point(30, 0), 100, id=MARKUP)]
    write_site(folder, name=MARKUP, boundary=FENCE, scenario=scenario, residential=[home(Point(0, 0), 2)])
    status, output, _ = command("place", folder, MARKUP, "--method", "mchs-404", "--lang", "ru")
    assert (status, f"Ближайшее допустимое место для {MARKUP}" in output) == (0, True)
    assert "противопожарные расстояния не проверяются" in output
    results = tmp_path / "outputs" / "mine"
    assert json.loads((results / "allowed.json").read_text("utf-8"))["method"] == "mchs-404"
    assert (
        "LOCAL_CS"
        in json.loads((results / "allowed.geojson").read_text("utf-8"))["crs"]["properties"]["name"]
    )
    page = tab((results / "allowed.html").as_uri())
    panel = page.inner_text("aside")
    assert (f"место для {MARKUP}" in panel, "Допустимые положения центра" in panel) == (True, True)
    assert page.locator(".folium-map path[fill='#5cc4a4']").count() == 1
    assert command("place", folder, "nothing")[0] == 2
