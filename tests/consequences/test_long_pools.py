"""Order 533's row of flames, against a plain sum over its cylinders."""

import json
import math

import numpy as np
import pytest
import shapely
from pytest import approx
from scipy.optimize import brentq
from shapely import affinity

import by_hand
from sample_sites import bund, home, pipe, quiet, rose, stated, steps_of, tank

STRIP = shapely.box(-50, -10, 50, 10)
FIRE = [stated("pool_fire", STRIP)]


@pytest.fixture
def assess(assess):
    return lambda **tables: assess(method="mchs-533", **tables)


def flux(x, y, wind=0):
    """Five cylinders of 20 m. The wind is from the north."""
    return sum(
        by_hand.tilted_flux(
            math.hypot(x - at, y) - 10, 100 * math.pi, wind * by_hand.is_downwind(x - at, y, 0)
        )
        for at in (-40, -20, 0, 20, 40)
    )


def lethality(flux_at, distance):
    seconds = 5 + (brentq(lambda r: flux_at(r) - 4, distance, 500) - distance) / 5
    return by_hand.chance(-12.8 + 2.56 * math.log(seconds * flux_at(distance) ** (4 / 3)))


@pytest.mark.parametrize("turn", [0, 33])
@pytest.mark.parametrize(
    ("start", "way", "distance"), [((0, 0), (0, 1), 12), ((0, 0), (0, -1), 20), ((40, 0), (1, 0), 14)]
)
def test_the_fluxes_add_up_before_the_probit(assess, turn, start, way, distance):
    result = assess(scenario=[stated("pool_fire", affinity.rotate(STRIP, turn, origin=(0, 0)))])
    point = affinity.rotate(shapely.Point(np.array(start) + distance * np.array(way)), turn, origin=(0, 0))

    def flux_at(r):
        return flux(start[0] + r * way[0], r * way[1])

    (found,) = result.explain(point.x, point.y)["contributions"]
    assert found["heat_flux_kw_m2"] == approx(flux_at(distance), rel=1e-6)
    expected = 1e-5 * lethality(flux_at, distance)
    assert (result.risk_at(point.x, point.y), found["risk"]) == approx((expected, expected), rel=2e-3, abs=0)


def test_death_is_certain_between_the_cylinders_too(assess):
    assert assess(scenario=FIRE).risk_at([10, 50], [10, -10]).tolist() == [1e-5, 1e-5]


def test_each_flame_tilts_in_its_own_sector(assess):
    result = assess(scenario=FIRE, climate=rose(0, ("N", 8, 1)))
    for x, y in (45, -22), (0, -25), (0, 14):
        (found,) = result.explain(x, y)["contributions"]
        assert found["heat_flux_kw_m2"] == approx(flux(x, y, 8), rel=1e-5)
        assert result.risk_at(x, y) == approx(found["risk"], rel=1e-3, abs=0)
    assert flux(45, -22, 8) > 1.5 * flux(45, -22)


@pytest.mark.parametrize(
    ("pool", "settings", "flames"),
    [
        (shapely.box(0, 0, 60, 20), {}, 3),
        (shapely.box(0, 0, 59, 20), {}, None),
        (shapely.box(0, 0, 20, 44), {"long_pool_ratio": 2}, 2),
        (shapely.box(0, 0, 300, 60).difference(shapely.box(5, 5, 301, 61)), {}, 71),
        # 2,304 m² within 384 m is a rectangle of 179.1 m by 12.86 m.
        (shapely.box(0, 0, 60, 60).difference(shapely.box(12, 12, 48, 48)), {}, 14),
        (shapely.box(0, 0, 100, 5).union(shapely.box(45, 0, 55, 10)), {}, 20),
    ],
)
def test_only_a_long_pool_is_a_row(assess, pool, settings, flames):
    assert (
        steps_of(assess(scenario=[stated("pool_fire", pool)], settings=settings), "S").get("flames_in_a_row")
        == flames
    )


def test_the_bounds_hold_and_the_searches_agree_with_points(assess):
    yard = shapely.box(-80, -60, 30, -16)
    result = assess(
        scenario=FIRE, climate=rose(0.4, ("N", 8, 0.3), ("W", 5, 0.3)), area=[{"id": "A", "geometry": yard}]
    )
    rng, field = np.random.default_rng(2), result._findings.field
    x, y = rng.uniform(-110, 110, 6000), rng.uniform(-60, 60, 6000)
    radius, angle = np.exp(rng.uniform(-4, 3.5, 6000)), rng.uniform(0, 7, 6000)
    risks = field.at(x + radius * np.cos(angle), y + radius * np.sin(angle))
    assert np.all(field.at_least(x, y, radius) <= risks * (1 + 1e-9))
    assert np.all(field.at_most(x, y, radius) >= risks * (1 - 1e-9))
    risks, ground = result.risk_at(x, y), result.contours([1e-7]).geometry[0]
    assert np.all(risks[shapely.contains_xy(ground.buffer(-0.7), x, y)] >= 1e-7)
    assert np.all(risks[~shapely.contains_xy(ground.buffer(0.7), x, y)] < 1e-7)
    assert result.summary["areas"][0]["potential_risk"] >= risks[shapely.contains_xy(yard, x, y)].max()


def test_its_deaths_zones_and_escalation_follow_the_sum(assess, tmp_path):
    reach_m = brentq(lambda y: flux(0, y) - 15, 10.1, 99)
    farm = [quiet("in", 0, reach_m + 4.9), quiet("out", 0, -reach_m - 5.1)]
    result = assess(scenario=FIRE, equipment=farm, residential=[home(shapely.Point(54, 0), 100)])
    table = result.scenarios.set_index("id")
    assert table.lights["S"] == "in"
    assert table.max_deaths["S"] == approx(100 * lethality(lambda r: flux(40 + r, 0), 14), rel=2e-3)
    result.write(tmp_path / "out", cell_m=50, levels=[1])
    zones = json.loads((tmp_path / "out" / "zones.geojson").read_bytes())["features"]
    (zone,) = (
        each
        for each in zones
        if (each["properties"]["scenario"], each["properties"]["threshold"]) == ("S", 5)
    )
    _, _, east, north = shapely.geometry.shape(zone["geometry"]).bounds
    assert (east, north) == approx(
        (brentq(lambda x: flux(x, 0) - 5, 51, 200), brentq(lambda y: flux(0, y) - 5, 11, 200)), abs=0.02
    )


def test_a_long_bund_burns_as_a_row(assess):
    result = assess(equipment=[tank()], bund=[bund(STRIP)])
    assert steps_of(result, "T/leak_25mm/pool_fire")["flames_in_a_row"] == 5
    assert result.risk_at(20, 14) == approx(result.explain(20, 14)["risk"], rel=1e-3)


def strip(*points):
    return shapely.LineString(points).buffer(10, cap_style="flat", join_style="mitre")


@pytest.mark.parametrize(
    ("points", "centres"),
    [
        (
            [(0, 0), (110, 0), (110, 90)],
            [(x, 0) for x in range(10, 111, 20)] + [(110, y) for y in (20, 40, 60, 80)],
        ),
        (
            [(0, 0), (100, 0), (196, 28)],
            [(x, 0) for x in range(10, 91, 20)] + [(100 + 0.96 * s, 0.28 * s) for s in range(10, 91, 20)],
        ),
    ],
)
def test_a_bent_pool_has_its_flames_along_its_middle(assess, points, centres):
    result = assess(scenario=[stated("pool_fire", strip(*points))])

    def flux_at(x, y):
        return sum(by_hand.tilted_flux(math.dist((x, y), each) - 10, 100 * math.pi, 0) for each in centres)

    for x, y in (50, 18), (50, -16), (85, 22):
        (found,) = result.explain(x, y)["contributions"]
        assert found["heat_flux_kw_m2"] == approx(flux_at(x, y), rel=0.02)
    escape_m = min(
        brentq(lambda r, a=angle: flux_at(50 + r * math.sin(a), -16 - r * math.cos(a)) - 4, 0, 500)
        for angle in np.linspace(-1, 1, 21)
    )
    assert result.risk_at(50, -16) == approx(
        1e-5 * by_hand.chance(-12.8 + 2.56 * math.log((5 + escape_m / 5) * flux_at(50, -16) ** (4 / 3))),
        rel=0.03,
    )


def test_a_pipes_spill_in_a_trench_is_a_row_whether_or_not_it_fills_it(assess):
    fire = [{"id": "fire", "branches": [{"outcome": "pool_fire", "chance": 1}]}]

    def share_killed(release_m3):
        line = pipe([(-40, 0), (40, 0)], release_m3=release_m3, tree="fire")
        result = assess(equipment=[line], tree=fire, bund=[bund(STRIP)], settings={"escalation": "none"})
        assert result.risk_at(0, 16) == approx(result.explain(0, 16)["risk"], rel=2e-3)
        return result.risk_at(0, 16) / result.scenarios.frequency_per_year.sum()

    # On graded ground 100 m³ just cover the floor.
    assert [share_killed(101), share_killed(99.5)] == approx(
        [lethality(lambda y: flux(0, y), 16)] * 2, rel=0.02
    )


@pytest.mark.parametrize(
    ("pool", "words"),
    [
        (shapely.box(0, 0, 59, 20), "nearly long enough"),
        (shapely.box(0, 0, 60, 60).union(shapely.box(0, 0, 300, 5)), "mostly broad"),
    ],
)
def test_a_pool_that_stays_a_circle_says_why(assess, pool, words):
    assert sum(words in each for each in assess(scenario=[stated("pool_fire", pool)]).warnings) == 1
