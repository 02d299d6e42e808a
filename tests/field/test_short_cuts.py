"""Each way of doing less, against the direct route."""

import json
from dataclasses import replace

import geopandas
import numpy as np
import pytest
import shapely
from pytest import approx

from georisk.consequences.profile import HEAT_FLUX, find_distances
from georisk.field.grid import BLOCK, Grid, Survey, block_values
from georisk.field.highest import highest
from georisk.field.quadtree import Sketch, sketch_of
from georisk.field.tables import tabulate, tabulate_all
from georisk.scenarios.scenario import profiles_of
from georisk.scenarios.zones import zones
from georisk.site.frame import unmoved
from georisk.writers.coordinates import geometry_texts
from random_sites import WINDY, by_formulas, crowded, random_points, star
from sample_sites import flash, home, jet, pipe, rose, stated, vessel

AROUND = -3000, -3000, 3000, 3000


def with_pipes(seed):
    routes = np.random.default_rng(seed).uniform(-300, 300, (2, 3, 2)).tolist()
    lines = [pipe(route, f"P{number}", release_m3=20) for number, route in enumerate(routes)]
    return crowded(seed) | {"equipment": lines, "settings": {"escalation": "none"}}


def a_block(field, cell_m):
    half_m = BLOCK * cell_m / 2
    values = block_values(Survey(field, Grid(-half_m, half_m, cell_m, cell_m, BLOCK, BLOCK), unmoved), (0, 0))
    centres_m = (np.arange(BLOCK) + 0.5) * cell_m - half_m
    return *(each.ravel() for each in np.meshgrid(centres_m, -centres_m)), values.ravel()


@pytest.mark.parametrize(("seed", "cell_m"), [(0, 0.7), (1, 3), (2, 11)])
def test_a_raster_of_many_sources_equals_the_formulas(assess, seed, cell_m):
    result = assess(**crowded(seed))
    assert isinstance(sketch_of(result._findings.field, AROUND, 1), Sketch)
    x, y, values = (each[::13] for each in a_block(result._findings.field, cell_m))
    expected = by_formulas(result, x, y)
    assert (expected > 1e-10).sum() > 3000
    assert np.all(np.abs(values - expected) <= 1e-3 * np.maximum(expected, 1e-10))


@pytest.mark.parametrize(("seed", "cell_m"), [(3, 1.5), (4, 8)])
def test_every_cell_beside_pipes_equals_the_direct_sum(assess, seed, cell_m):
    field = assess(**with_pipes(seed))._findings.field
    x, y, values = a_block(field, cell_m)
    expected = field.at(x, y)
    # Half of the 0.1 % is left for the tables.
    assert np.all(np.abs(values - expected) <= 5e-4 * np.maximum(expected, 1e-10))


def test_a_sketchs_bounds_hold_and_its_values_do_not_depend_on_what_it_has_read(assess):
    field, rng = assess(**with_pipes(5))._findings.field, np.random.default_rng(5)
    sketch = sketch_of(field, (-4000, -4000, 4000, 4000), 16, seamless=True)
    x, y = random_points(rng, 20_000)
    radius = np.exp(rng.uniform(-4, 5, len(x)))
    angle, way = rng.uniform(0, 2 * np.pi, len(x)), radius * np.minimum(rng.uniform(0, 2, len(x)), 1)
    least, most = sketch.at_least(x, y, radius), sketch.at_most(x, y, radius)
    x, y = x + way * np.cos(angle), y + way * np.sin(angle)
    risk = sketch.at(x, y)
    assert np.all((least <= risk * (1 + 1e-12)) & (most >= risk * (1 - 1e-12)))
    fresh = sketch_of(field, (-4000, -4000, 4000, 4000), 16, seamless=True)
    assert fresh.at(x[:50], y[:50]) == approx(risk[:50], rel=1e-12, abs=0)


def test_faint_fires_cut_no_holes_in_a_plateau_that_is_exactly_at_a_level(assess):
    places = np.random.default_rng(6).uniform(-400, 400, (20, 2))
    faint = [
        stated("fireball", shapely.Point(place), 1e-8, f"F{number}", substance="propane", mass_kg=200)
        for number, place in enumerate(places)
    ]
    (ground,) = assess(scenario=[flash(shapely.Point(0, 0), 700, 1e-6), *faint]).contours([1e-6]).geometry
    assert (ground.geom_type, len(ground.interiors)) == ("Polygon", 0)
    assert ground.area == approx(np.pi * 700**2, rel=1e-3)


def test_contours_and_peaks_of_many_sources_agree_with_the_direct_sum(assess):
    result, rng = assess(**with_pipes(7)), np.random.default_rng(7)
    x, y = random_points(rng, 50_000)
    risk, table = result.risk_at(x, y), result.contours([1e-8, 1e-5])
    assert len(table) == 2
    for level, ground in zip(table.level, table.geometry, strict=True):
        wrong = shapely.contains_xy(ground, x, y) != (risk >= level)
        off_m = shapely.distance(ground.boundary, shapely.points(x[wrong], y[wrong]))
        assert np.all(off_m < np.maximum(1, 0.002 * np.hypot(x[wrong], y[wrong])))
    areas = [star(rng, *rng.uniform(-500, 500, 2), 200) for _ in range(6)]
    for area, peak in zip(areas, highest(result._findings.field, areas)[0], strict=True):
        assert peak >= risk[shapely.contains_xy(area, x, y)].max() * (1 - 1e-3)


def test_a_profile_gets_the_same_numbers_alone_and_in_a_batch(assess):
    profiles = profiles_of(each.effect for each in assess(**crowded(8))._findings.scenarios)
    alone, together = ([replace(each) for each in profiles] for _ in range(2))
    tabulate_all(together)
    find_distances(together, HEAT_FLUX, 7.0)
    for one, other in zip(alone, together, strict=True):
        assert one.reach_m == other.reach_m
        assert one.lethality(one.reach_m * np.array([1 - 1e-9, 1 + 1e-9])).astype(bool).tolist() == [
            True,
            False,
        ]
        assert one.distance_to(HEAT_FLUX, 7.0) == other.distance_to(HEAT_FLUX, 7.0)
        assert np.array_equal(tabulate(one).knots_m, tabulate(other).knots_m)
        assert np.array_equal(tabulate(one).values, tabulate(other).values)


@pytest.mark.parametrize("seed", range(3))
def test_deaths_in_large_zones_equal_a_count_on_a_lattice(assess, seed):
    rng = np.random.default_rng(seed)
    town, notched = star(rng, 60, 20, 250), star(rng, 0, 0, 60).difference(shapely.box(0, -9, 99, 9))
    accidents = [
        stated("explosion", notched, id="blast", mass_kg=rng.uniform(100, 3000)),
        stated("explosion", shapely.Point(9, 9), id="fast", substance="hydrogen", mass_kg=90, congestion=1),
        stated("pool_fire", notched, id="concave"),
        stated("pool_fire", shapely.box(-50, 0, 0, 40), id="convex"),
        stated("fireball", shapely.Point(-250, 0), id="ball", substance="propane", mass_kg=20_000),
    ]
    result = assess(scenario=accidents, residential=[home(town, 5000)])
    x, y = (each.ravel() + rng.uniform(0, 1.5, each.size) for each in np.mgrid[-200:320:1.5, -240:280:1.5])
    inside = shapely.contains_xy(town, x, y)
    for scenario, found in zip(result._findings.scenarios, result.scenarios.max_deaths, strict=True):
        ((_, harm),) = scenario.effect.harms
        assert found == approx(5000 * harm.lethality(x[inside], y[inside]).mean(), rel=0.01)


def test_deaths_beside_a_long_row_of_flames_equal_a_count_on_a_lattice(assess):
    ditch, town = stated("pool_fire", shapely.box(0, 0, 40, 1)), home(shapely.box(5, 2, 35, 14), 5000)
    result = assess(method="mchs-533", climate=rose(0, (160, 5, 1)), scenario=[ditch], residential=[town])
    ((_, harm),) = result._findings.scenarios[0].effect.harms
    rng = np.random.default_rng(0)
    x, y = (each.ravel() + rng.uniform(0, 0.04, each.size) for each in np.mgrid[5:35:0.04, 2:14:0.04])
    assert result.scenarios.max_deaths[0] == approx(5000 * harm.lethality(x, y).mean(), rel=0.005)


def test_a_geopackage_that_is_written_in_lots_has_every_row(assess, monkeypatch, tmp_path):
    monkeypatch.setattr("georisk.writers.geopackage._FEATURES_AT_ONCE", 3)
    monkeypatch.setattr("georisk.writers.geojson._FEATURES_AT_ONCE", 2)
    assess(scenario=[stated("explosion", shapely.box(0, 0, 9, 9), mass_kg=900), jet(40)]).write(
        tmp_path, cell_m=50
    )
    lots, listed = (
        geopandas.read_file(tmp_path / "results.gpkg", layer="zones"),
        geopandas.read_file(tmp_path / "zones.geojson"),
    )
    assert len(lots) > 6
    assert lots.distance_m.tolist() == listed.distance_m.tolist()
    assert lots.area.tolist() == approx((np.pi * lots.distance_m**2).tolist(), rel=0.005)


@pytest.mark.parametrize("source", ["pool", "point", "pipe"])
def test_a_zone_in_several_winds_is_where_the_formulas_reach_its_threshold(assess, source):
    line = pipe([(-30, 0), (20, 10), (25, 60)], release_m3=60)
    tables = {
        "pool": {"scenario": [stated("pool_fire", shapely.box(-9, -6, 9, 6))]},
        "point": {"equipment": [vessel(substance="hexane", pressure_gauge_kpa=300, relief_gauge_kpa=900)]},
        "pipe": {"equipment": [line]},
    }[source]
    findings = assess(climate=WINDY, settings={"escalation": "none"}, **tables)._findings
    fires = [each for each in findings.scenarios if each.effect.outcome == "pool_fire"]
    ((_, harm),) = fires[-1].effect.harms
    (zone,) = (each for each in zones(fires[-1:], findings.site.edition) if each.threshold == 4.2)
    west, south, east, north = zone.ground.buffer(10).bounds
    x, y = np.random.default_rng(0).uniform((west, south), (east, north), (3000, 2)).T
    leaks = shapely.get_coordinates(harm.route.segmentize(0.5)) if harm.route else np.zeros((1, 2))
    dx, dy = (x[:, None] - leaks[:, 0]).ravel(), (y[:, None] - leaks[:, 1]).ravel()
    distance_m = harm.shape.distance_m(dx, dy)
    is_hot = harm.profile.factor(HEAT_FLUX, distance_m) >= 4.2
    for sector, covers in zip(harm.sectors, harm.covers(dx, dy), strict=True):
        is_hot[covers > 0] |= sector.profile.factor(HEAT_FLUX, distance_m[covers > 0]) >= 4.2
    wrong = is_hot.reshape(len(x), -1).any(axis=1) != shapely.contains_xy(zone.ground, x, y)
    assert (len(harm.sectors), zone.ground.is_valid) == (4, True)
    assert np.all(shapely.distance(zone.ground.boundary, shapely.points(x[wrong], y[wrong])) < 0.5)


def test_coordinates_are_written_as_python_reads_them():
    holed = shapely.box(-179.99999999, -0.00000004, 0, 80.5).difference(shapely.box(-9.1, 1e-8, -0.25, 10))
    polygons = [holed, shapely.MultiPolygon([shapely.box(1, 2, 3, 4), holed])]
    for polygon, text in zip(polygons, geometry_texts(np.array(polygons), 8), strict=True):
        assert json.loads(text) == json.loads(json.dumps(shapely.geometry.mapping(polygon)))
