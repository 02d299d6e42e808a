import math

import numpy as np
import pytest
import shapely
from pytest import approx
from scipy.integrate import quad

import by_hand
from random_sites import random_scenarios, star
from sample_sites import bund, flash, home, pipe, stated

CENTRE = shapely.Point(0, 0)


def disc(radius_m):
    return CENTRE.buffer(radius_m, quad_segs=512)


def test_the_highest_risk_may_lie_in_the_middle_of_an_edge(assess):
    zone = shapely.Polygon([(-3000, 300), (1777, 300), (0, 900)])
    (found,) = assess(scenario=[stated("explosion", CENTRE, mass_kg=5000)], residential=[home(zone)]).summary[
        "residential"
    ]
    assert found["individual_risk"] == approx(1e-5 * by_hand.explosion(300, 5000), rel=3e-4, abs=0)
    assert found["at"] == approx([0, 300], abs=2)


def test_a_speck_of_high_risk_in_a_vast_zone_is_found(assess):
    fires = [flash(shapely.Point(1234.5, -987.6), 0.2, 1e-6, "speck"), flash(CENTRE, 3000, 1e-9, "wide")]
    (found,) = assess(scenario=fires, residential=[home(shapely.box(-5000, -5000, 5000, 5000))]).summary[
        "residential"
    ]
    assert (found["individual_risk"], found["ok"]) == (approx(1.001e-6), False)
    assert found["at"] == approx([1234.5, -987.6], abs=0.2)


def test_a_hole_in_a_zone_is_not_the_zone(assess):
    zone = shapely.box(-500, -500, 500, 500).difference(shapely.box(-50, -50, 50, 50))
    summary = assess(scenario=[flash(CENTRE, 49.9)], residential=[home(zone)]).summary
    assert (summary["residential"][0]["individual_risk"], summary["social"]["max_deaths"]) == (0, 0)


@pytest.mark.parametrize("seed", range(3))
def test_no_point_of_a_zone_beats_its_highest_risk(assess, seed):
    rng = np.random.default_rng(seed)
    zones = [star(rng, *rng.uniform(-250, 250, 2), 80) for _ in range(6)]
    result = assess(
        scenario=random_scenarios(rng), residential=[home(zone, id=str(i)) for i, zone in enumerate(zones)]
    )
    for zone, found in zip(zones, result.summary["residential"], strict=True):
        x, y = rng.uniform(zone.bounds[:2], zone.bounds[2:], (20_000, 2)).T
        x, y = np.r_[
            np.c_[x, y][shapely.contains_xy(zone, x, y)], shapely.get_coordinates(zone.segmentize(0.1))
        ].T
        assert result.risk_at(x, y).max() <= found["individual_risk"] * 1.0002
        assert result.risk_at(*found["at"]) == found["individual_risk"]
        assert zone.distance(shapely.Point(found["at"])) < 1e-6


def test_a_worker_adds_each_areas_highest_risk(assess):
    summary = assess(
        scenario=[flash(CENTRE, 50, 4e-6, "A"), flash(shapely.Point(200, 0), 50, 1e-6, "B")],
        area=[
            {"id": "near", "geometry": shapely.box(49, -9, 90, 9)},
            {"id": "post", "geometry": shapely.Point(200, 0)},
        ],
        worker=[
            {"id": "at the limit", "presence": {"near": 0.2, "post": 0.2}},
            {"id": "over", "presence": {"near": 0.26}},
        ],
    ).summary
    assert [(each["individual_risk"], each["ok"]) for each in summary["workers"]] == [
        (approx(1e-6), True),
        (approx(1.04e-6), False),
    ]
    assert summary["ok"] is False


@pytest.mark.parametrize(
    "zone",
    [
        shapely.box(-30, 80, 400, 300),
        shapely.box(99.5, -500, 600, 500),
        shapely.box(-2000, 40, 2000, 42),
        shapely.box(-900, -900, 900, 900),
    ],
)
def test_deaths_in_a_flash_fire_are_the_people_it_covers(assess, zone):
    summary = assess(scenario=[flash(CENTRE, 100)], residential=[home(zone, 50_000)]).summary
    assert summary["social"]["max_deaths"] == approx(
        50_000 * zone.intersection(disc(100)).area / zone.area, rel=0.01
    )


@pytest.mark.parametrize("inner_m", [0, 150, 700])
def test_deaths_from_a_blast_equal_the_radial_integral(assess, inner_m):
    zone = shapely.box(0, 0, 4000, 4000).difference(disc(inner_m))
    residents = [{"id": "town", "geometry": zone, "people_per_ha": 50}]
    summary = assess(scenario=[stated("explosion", CENTRE, mass_kg=5000)], residential=residents).summary
    quarter, _ = quad(lambda r: by_hand.explosion(r, 5000) * r * math.pi / 2, inner_m, 4000, limit=200)
    assert summary["social"]["max_deaths"] == approx(0.005 * quarter, rel=0.01)


def test_deaths_at_the_edge_of_a_pool_fire(assess):
    # The zone starts at the pool's edge, so all deaths are in the steep first metres.
    summary = assess(
        scenario=[stated("pool_fire", shapely.box(-100, -20, 100, 0))],
        residential=[home(shapely.box(-50, 0, 50, 1000), 10_000)],
    ).summary
    depth_m, _ = quad(lambda r: by_hand.pool_fire(r, 4000), 1e-4, 100, limit=200)
    assert summary["social"]["max_deaths"] == approx(10 * depth_m, rel=0.01)


def test_social_risk_counts_accidents_over_all_zones(assess):
    homes = [
        home(shapely.Point(10, 0), 4, "a"),
        home(shapely.Polygon([(20, 1), (23, 0), (27, 7), (21, 3)]), 6, "b"),
        home(shapely.Point(0, 90), 25.5, "c"),
    ]
    fires = [
        flash(CENTRE, 15, 1e-6, "kills 4"),
        flash(CENTRE, 50, 6e-8, "kills 10"),
        flash(CENTRE, 95, 5e-8, "kills 35.5"),
    ]
    result = assess(scenario=fires, residential=homes, limits={"residents": 1e-5})
    social = result.summary["social"]
    assert (social["risk"], social["ok"], social["max_deaths"]) == (approx(1.1e-7), False, approx(35.5))
    assert social["fn"] == [
        [1, approx(1.11e-6)],
        [4, approx(1.11e-6)],
        [10, approx(1.1e-7)],
        [35, approx(5e-8)],
    ]
    assert result.scenarios.max_deaths.tolist() == approx([4, 10, 35.5])
    assert result.summary["ok"] is False
    assert any("above the most that the law allows" in warning for warning in result.warnings)


def test_each_leak_along_a_pipe_is_an_accident_of_its_own(assess):
    result = assess(
        equipment=[pipe([(-1000, 0), (1000, 0)], release_m3=20)],
        residential=[home(shapely.Point(77, 40), 40)],
        settings={"ignition": "highest"},
    )
    # A leak kills ten of the forty where its lethality is a quarter. Pool fires do not reach so far.
    vapour_kg = by_hand.EVAPORATION * 400 * 3600
    flash_m = math.sqrt(400 / math.pi) + by_hand.flash_radius(vapour_kg)
    blast_m = max(r for r in np.arange(0, 200, 0.01) if by_hand.explosion(r, vapour_kg) >= 0.25)
    clouds_per_m = 3.13e-6 * 0.85 * 0.12 * 0.176 + 2.5e-8 * 0.8 * 0.12 * 0.24
    expected = clouds_per_m * sum(
        share * 2 * math.sqrt(max(r * r - 1600, 0)) for share, r in ((0.4, flash_m), (0.6, blast_m))
    )
    assert result.summary["social"]["risk"] == approx(expected, rel=0.01)
    assert result.summary["social"]["max_deaths"] == approx(40)


def test_a_short_stretch_of_pipe_that_reaches_two_homes_is_found(assess):
    flash_m = math.sqrt(1000 / math.pi) + by_hand.flash_radius(by_hand.EVAPORATION * 1000 * 3600)
    apart_m = 2 * math.sqrt(flash_m**2 - 60**2) - 2.5
    homes = [home(shapely.Point(303, 60), 9, "a"), home(shapely.Point(303 + apart_m, 60), 9, "b")]
    line = pipe([(0, 0), (1000, 0)], release_m3=50, congestion=4, ignition="highest")
    social = assess(equipment=[line], residential=homes).summary["social"]
    flashes_per_m = 0.4 * (3.13e-6 * 0.85 * 0.12 * 0.176 + 2.5e-8 * 0.8 * 0.12 * 0.24)
    assert (social["risk"], social["max_deaths"]) == approx((2.5 * flashes_per_m, 18), rel=0.01)


@pytest.mark.parametrize("walls", [[], [bund(shapely.box(-60, -40, 60, 2))]])
def test_social_risk_of_a_pipe_beside_a_town_equals_a_count_leak_by_leak(assess, walls):
    town = shapely.Polygon([(-20, 55), (140, 20), (170, 150), (10, 160)])
    line = pipe([(-50, 0), (50, 0)], release_m3=20, ignition="highest")
    result = assess(equipment=[line], bund=walls, residential=[home(town, 90)])
    x, y = (each.ravel() for each in np.mgrid[-19:170:2, 21:160:2])
    inside = shapely.contains_xy(town, x, y)
    frequencies, deaths, known = [], [], {}
    for scenario in result._findings.scenarios:
        for share, harm in scenario.effect.harms:
            leaks = np.arange(-49.5, 50) if harm.route else np.zeros(1)
            if harm not in known:
                known[harm] = [90 * harm.lethality(x[inside] - leak, y[inside]).mean() for leak in leaks]
            deaths += known[harm]
            frequencies += [scenario.frequency_per_year * share / len(leaks)] * len(leaks)
    social = result.summary["social"]
    assert 0 < social["risk"] == approx(np.dot(frequencies, np.array(deaths) >= 10), rel=0.02)
    assert social["max_deaths"] == approx(max(deaths), rel=0.015)


def test_exactly_ten_people_in_a_house_by_a_pipe_count_as_ten(assess):
    house = home(shapely.Polygon([(300, 60), (311, 62), (309, 71), (299, 68)]), 10)
    social = assess(equipment=[pipe([(0, 0), (1000, 0)], release_m3=50)], residential=[house]).summary[
        "social"
    ]
    assert (social["max_deaths"], social["ok"]) == (approx(10), False)


def test_a_small_peak_beside_a_long_ridge_is_found(assess):
    line = pipe([(0, 0), (2000, 0)], release_m3=2)
    ridge = assess(equipment=[line]).risk_at(1000, 0)
    spot = flash(shapely.Point(935, 381), 0.5, 1.02 * ridge)
    area = {"id": "route", "geometry": shapely.box(-50, -400, 2050, 400)}
    (found,) = assess(equipment=[line], scenario=[spot], area=[area]).summary["areas"]
    assert found["potential_risk"] == approx(1.02 * ridge, rel=1e-3)


def test_the_line_of_a_shared_wall_is_not_in_both_fires(assess):
    fires = [stated("pool_fire", shapely.box(x, 0, x + 30, 30), id=str(x)) for x in (0, 30)]
    (found,) = assess(scenario=fires, area=[{"id": "both", "geometry": shapely.box(0, 0, 60, 30)}]).summary[
        "areas"
    ]
    assert found["potential_risk"] == approx(1e-5 * (1 + by_hand.pool_fire(1e-4, 900)), rel=0.005)


def test_nobody_is_not_assessed_and_never_passed(assess):
    result = assess(scenario=[flash(CENTRE, 10)])
    summary = result.summary
    assert (summary["residential"], summary["workers"], summary["social"]["ok"], summary["ok"]) == (
        [],
        [],
        None,
        True,
    )
    assert result.scenarios.max_deaths.isna().all()


def test_limits_and_their_conditions(assess):
    limits = assess(scenario=[flash(CENTRE, 10)], limits={"residents": "relaxed", "social": 1e-9}).summary[
        "limits"
    ]
    assert [(each["limit"], bool(each["conditions"])) for each in limits.values()] == [
        (1e-6, False),
        (1e-6, True),
        (1e-9, False),
    ]
