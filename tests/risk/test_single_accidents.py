"""Social risk by direction, wind, leak and chain, against plain counts."""

import math

import numpy as np
import pytest
import shapely
from pytest import approx

import by_hand
from sample_sites import (
    BURNING_TANK,
    QUIET_MACHINE,
    QUIET_PIPE,
    QUIET_VESSEL,
    TANK_M2,
    bund,
    flash,
    home,
    jet,
    machine,
    pipe,
    quiet,
    rose,
    stated,
    tank,
    vessel,
)

CENTRE = shapely.Point(0, 0)


def at_least(result, deaths):
    return next((frequency for n, frequency in result.summary["social"]["fn"] if n >= deaths), 0)


def only_outcome(outcome):
    return [{"id": "one", "branches": [{"outcome": outcome, "chance": 1}]}]


def lattice(zone, people, step_m):
    west, south, east, north = zone.bounds
    x, y = (
        each.ravel()
        for each in np.mgrid[west + step_m / 2 : east : step_m, south + step_m / 2 : north : step_m]
    )
    return x, y, people / len(x)


@pytest.mark.parametrize(
    "place", [shapely.Point(30, 20), shapely.Point(0, 36), shapely.box(29.9, 19.9, 30.1, 20.1)]
)
def test_forty_people_together_in_a_jets_reach(assess, place):
    result = assess(scenario=[jet(40)], residential=[home(place, 40)])
    social = result.summary["social"]
    assert social["risk"] == approx(1e-5 * 0.67 / 12, rel=1e-9 if place.area == 0 else 0.01)
    assert social["max_deaths"] == approx(40)
    assert 40 * result.summary["residential"][0]["individual_risk"] / 1e-5 == approx(2.2, abs=0.1)


def test_a_jet_over_a_village_equals_a_count_by_direction(assess):
    village = shapely.box(30, -40, 160, 70)
    result = assess(scenario=[jet(100, horizontal_jet_share=1)], residential=[home(village, 300)])
    x, y, each = lattice(village, 300, 0.5)
    distances = np.linspace(0, 200, 4001)
    killed = each * np.interp(np.hypot(x, y), distances, [by_hand.horizontal_jet(r, 100) for r in distances])
    bearings = np.degrees(np.arctan2(x, y))
    deaths = np.array([killed[np.abs(bearings - towards) < 15].sum() for towards in np.arange(0, 180, 0.25)])
    for n in (1, 10, 30, 45):
        assert at_least(result, n) == approx(1e-5 * np.sum(deaths >= n) / 1440, rel=0.02)
    assert result.summary["social"]["max_deaths"] == approx(deaths.max(), rel=0.01)


@pytest.mark.parametrize(("across_m", "towards"), [(20, None), (49.9, None), (20, 0)])
def test_a_jet_from_anywhere_along_a_pipe(assess, across_m, towards):
    events = QUIET_PIPE | {"rupture": {"frequency_per_m_year": 1e-6, "flow_kg_s": 32}}
    gas = {"substance": "methane", "pressure_abs_kpa": 900, "isolation_s": 1, "horizontal_jet_share": 1}
    line = pipe([(-900, 0), (700, 0), (700, -500)], events=events, tree="one", jet_towards=towards, **gas)
    result = assess(
        equipment=[line], tree=only_outcome("jet_fire"), residential=[home(shapely.Point(7, across_m), 40)]
    )
    stretch_m = (
        2 * math.sqrt(50**2 - across_m**2) / 12
        if towards is None
        else 2 * across_m * math.tan(math.radians(15))
    )
    assert result.summary["social"]["risk"] == approx(1e-6 * stretch_m, rel=0.01)


def test_each_wind_is_an_accident_of_its_own(assess):
    climate = rose(0.5, ("N", 8, 0.1), ("S", 8, 0.4))
    result = assess(
        scenario=[stated("pool_fire", shapely.box(-10, -10, 10, 10))],
        climate=climate,
        residential=[home(shapely.Point(0, -22), 100)],
    )
    deaths = 100 * by_hand.pool_fire(12, 400, 8)
    assert deaths > 10 > 0.1 * deaths + 90 * by_hand.pool_fire(12, 400)
    assert (result.summary["social"]["risk"], result.summary["social"]["max_deaths"]) == approx(
        (1e-6, deaths), rel=1e-3
    )


@pytest.mark.parametrize("walls", [[], [bund(shapely.box(-200, -10.5, 200, 30))]])
def test_wind_along_a_pipe_equals_a_count_by_leak(assess, walls):
    events = QUIET_PIPE | {"rupture": {"frequency_per_m_year": 1e-6}}
    line = pipe([(-60, 0), (60, 0)], release_m3=20, events=events, tree="one")
    result = assess(
        equipment=[line],
        tree=only_outcome("pool_fire"),
        bund=walls,
        climate=rose(0.7, ("S", 8, 0.3)),
        residential=[home(shapely.Point(0, 21), 200)],
    )
    leaks = np.arange(-59.99, 60, 0.02)
    winds = [8 * by_hand.is_downwind(-x, 21, 180) for x in leaks]
    deaths = [
        200 * by_hand.pool_fire(math.hypot(x, 21) - math.sqrt(400 / math.pi), 400, wind)
        for x, wind in zip(leaks, winds, strict=True)
    ]
    # The wall cuts a sliver off the far side of each pool.
    assert result.summary["social"]["risk"] == approx(
        0.3e-6 * 0.02 * np.sum(np.array(deaths) >= 10), rel=0.03
    )


def test_a_chain_is_one_accident(assess):
    row = [tank("A", events=BURNING_TANK), quiet("B", 15, deluge=0.95), quiet("C", 30, deluge=0.95)]
    homes = [home(shapely.Point(15 * i, 0), 6, str(i)) for i in range(3)]
    social = assess(equipment=row, residential=homes).summary["social"]
    assert dict(social["fn"]) == approx({1: 1e-4, 6: 1e-4, 10: 5e-6, 12: 5e-6, 18: 2.5e-7}, rel=1e-9, abs=0)
    assert social["max_deaths"] == approx(18)


def test_the_fires_of_a_chain_do_not_kill_anyone_twice(assess):
    both = [tank("A", events=BURNING_TANK), quiet("B", 12)]
    result = assess(equipment=both, residential=[home(shapely.Point(6, 0), 100)])
    alone = by_hand.pool_fire(1, TANK_M2)
    assert 0.2 < alone < 0.9
    assert result.summary["social"]["max_deaths"] == approx(100 * (1 - (1 - alone) ** 2), rel=1e-3)
    assert at_least(result, 1) == approx(1e-4)


def test_two_bleves_over_a_village(assess):
    village = shapely.box(100, -80, 300, 120)
    # The second is beyond the first's 10 kPa, but within its heat.
    keys = {"events": QUIET_VESSEL, "burst_temperature_c": 57.9}
    items = [vessel("V", **keys), vessel("W", 0, 110, deluge=0.5, **keys)]
    result = assess(scenario=[flash(CENTRE, 20)], equipment=items, residential=[home(village, 400)])
    x, y, each = lattice(village, 400, 2)
    first, second = (
        np.array([by_hand.bleve(r, 19_956, 100) for r in np.hypot(x, y - at)]) for at in (0, 110)
    )
    one, both = each * first.sum(), each * (1 - (1 - first) * (1 - second)).sum()
    assert result.summary["social"]["max_deaths"] == approx(both, rel=0.01)
    assert [at_least(result, n) for n in (0.98 * one, 1.02 * one, 1.02 * both)] == approx([1e-5, 0.5e-5, 0])


def test_an_outside_fire_bursts_the_next_vessel_in_the_same_accident(assess):
    events = QUIET_VESSEL | {"outside_fire": {"frequency_per_year": 2.5e-5}}
    items = [vessel(name, 0, y, events=events, burst_temperature_c=57.9) for name, y in (("V", 3), ("W", -3))]
    alone = by_hand.bleve(math.hypot(215, 3), 19_956, 100)
    assert 51 * alone < 10 < 51 * (1 - (1 - alone) ** 2)
    result = assess(equipment=items, residential=[home(shapely.Point(215, 0), 51)])
    assert result.summary["social"]["risk"] == approx(5e-5)
    assert result.risk_at(215, 0) == approx(5e-5 * alone, rel=1e-3)


def test_a_jet_that_lights_a_vessel_kills_by_both(assess):
    # The vessel is to the east and the crowd is beyond it, so they are in the jet together or not at all.
    lpg = vessel(x=30, events=QUIET_VESSEL, capacity_m3=1, burst_temperature_c=57.9)
    homes = [home(shapely.Point(90, 0), 6, "far"), home(shapely.Point(30, 12), 9, "near")]
    result = assess(scenario=[jet(100, horizontal_jet_share=1)], equipment=[lpg], residential=homes)
    assert 6 + 9 * by_hand.bleve(12, 399, 100) > 10
    assert result.summary["social"]["risk"] == approx(1e-5 / 12, rel=0.01)


def test_a_secondary_jet_points_anywhere_too(assess):
    events = QUIET_MACHINE | {"rupture": {"frequency_per_year": 0, "flow_kg_s": 32}}
    homes = [home(shapely.Point(0, 3), 6, "near"), home(shapely.Point(45, 0), 6, "far")]
    result = assess(
        scenario=[flash(CENTRE, 5)], equipment=[machine("compressor", events=events)], residential=homes
    )
    assert (at_least(result, 6), result.summary["social"]["risk"]) == approx(
        (1e-5, 1e-5 * 0.67 / 12), rel=0.01
    )


def test_a_sample_of_chains_along_a_pipe_equals_the_stretch_that_matters(assess):
    # A flash fire of radius 40 m lights the tank from 44.5 m either side of the foot. Only east of that
    # foot does it also cover the people at (40, 0), whose 6 deaths then join the 6 on the tank.
    mass_kg = flash(CENTRE, 40)["mass_kg"]
    own = {
        "id": "liquid gas",
        "like": "methane",
        "critical_temperature_k": 400,
        "antoine_a": 6,
        "antoine_b": 900,
        "antoine_c": 250,
    }
    events = QUIET_PIPE | {"rupture": {"frequency_per_m_year": 1e-6, "mass_kg": mass_kg}}
    line = pipe([(-300, 0), (300, 0)], substance="liquid gas", isolation_s=1, events=events, tree="one")
    big = quiet("T", 0, 54, diameter_m=60, deluge=0.5)
    homes = [home(shapely.Point(0, 70), 6, "on the tank"), home(shapely.Point(40, 0), 6, "by the pipe")]
    result = assess(
        substance=[own], equipment=[line, big], tree=only_outcome("flash_fire"), residential=homes
    )
    assert result.summary["social"]["risk"] == approx(0.5e-6 * (math.sqrt(70**2 - 54**2)), rel=0.02)
