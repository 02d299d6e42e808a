"""Escalation by thresholds. Reaches come from the second calculation, and chances are worked by hand."""

import csv
import math

import numpy as np
import pytest
import shapely
from pytest import approx
from scipy.optimize import brentq

import by_hand
from sample_sites import (
    BURNING_TANK,
    QUIET_MACHINE,
    QUIET_PIPE,
    QUIET_VESSEL,
    TANK_M2,
    bund,
    flash,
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
HEAT_M = brentq(lambda r: by_hand.flux(r, TANK_M2) - 15, 0.1, 50)


def lit(result):
    table = result.scenarios
    return table[table.event == "escalation"].groupby("source").frequency_per_year.sum().to_dict()


def test_three_tanks_in_a_row(assess, tmp_path):
    row = [tank("A", events=BURNING_TANK), quiet("B", 15, deluge=0.95), quiet("C", 30, deluge=0.95)]
    result = assess(equipment=row)
    assert result.summary["settings"]["escalation"] == "threshold"
    assert lit(result) == approx({"B": 0.05e-4, "C": 0.0025e-4}, rel=1e-9, abs=0)
    table = result.scenarios.set_index("id")
    assert (table.lights["A/tank_fire/pool_fire"], table.lit_by["C/escalation/pool_fire"]) == ("B, C", "A")
    expected = sum(
        f * by_hand.pool_fire(math.hypot(x, 8) - 5, TANK_M2) for f, x in ((1e-4, 30), (5e-6, 15), (2.5e-7, 0))
    )
    assert result.risk_at(30, 8) == approx(expected, rel=1e-3)

    result.write(tmp_path, cell_m=10)
    rows = [
        each
        for each in csv.DictReader((tmp_path / "escalation.csv").open())
        if float(each["frequency_per_year"])
    ]
    assert [list(each.values()) for each in rows] == [
        ["A/tank_fire/pool_fire", "A", "B", "1", "0", "0.05", "5e-06"],
        ["A/tank_fire/pool_fire", "A", "C", "0", "0", "0.0025", "2.5e-07"],
    ]


@pytest.mark.parametrize(("beyond_m", "expected"), [(-0.01, {"B": 1e-4}), (0.01, {})])
def test_heat_lights_from_15_kw_at_the_shell(assess, beyond_m, expected):
    assert lit(
        assess(equipment=[tank("A", events=BURNING_TANK), quiet("B", 10 + HEAT_M + beyond_m)])
    ) == approx(expected)


@pytest.mark.parametrize(("beyond_m", "expected"), [(-0.01, {"B": 1e-5}), (0.01, {})])
def test_blast_lights_from_10_kpa_whatever_the_deluge(assess, beyond_m, expected):
    reach_m = brentq(lambda r: by_hand.wave(r, 5000)[0] - 10_000, 10, 1000)
    blast = stated("explosion", CENTRE, mass_kg=5000)
    assert lit(assess(scenario=[blast], equipment=[quiet("B", reach_m + 5 + beyond_m, deluge=1)])) == approx(
        expected
    )


def test_a_flash_fire_lights_what_it_covers(assess):
    farm = [quiet("in", 104.9, deluge=0.6), quiet("out", -105.1)]
    assert lit(assess(scenario=[flash(CENTRE, 100)], equipment=farm)) == approx({"in": 0.4e-5})
    assert lit(assess(scenario=[flash(CENTRE, 100) | {"escalation": "none"}], equipment=farm)) == {}


def test_two_ways_to_one_item_join_and_no_item_burns_twice(assess):
    # B and C are each 15 m from A and from D, and 21 m from each other.
    square = [
        tank("A", events=BURNING_TANK),
        *(quiet(*each, deluge=0.5) for each in (("B", 15, 0), ("C", 0, 15), ("D", 15, 15))),
    ]
    assert lit(assess(equipment=square)) == approx({"B": 0.5e-4, "C": 0.5e-4, "D": 0.5 * (1 - 0.5**2) * 1e-4})


def test_an_item_with_no_escalation_passes_no_fire_on(assess):
    row = [tank("A", events=BURNING_TANK), quiet("B", 15, escalation="none"), quiet("C", 30)]
    assert lit(assess(equipment=row)) == approx({"B": 1e-4})


def test_a_leak_lights_its_own_tank_but_a_rupture_does_not(assess):
    # The pool fires of the leaks alone: 0.035 + 0.965 × 0.88 × 0.036 of 1e-4, with a deluge.
    assert lit(assess(equipment=[tank(deluge=0.6)])) == approx({"T": 1e-4 * 0.0655712 * 0.4})


def test_a_tilted_flame_reaches_farther_downwind(assess):
    reach_m = brentq(lambda r: by_hand.tilted_flux(r, TANK_M2, 8) - 15, 0.1, 80)
    assert reach_m > 13 > HEAT_M
    farm = [
        tank("A", events=BURNING_TANK),
        quiet("south", 0, -23),
        quiet("north", 0, 23),
        quiet("beyond", 0, -46),
    ]
    result = assess(equipment=farm, climate=rose(0.2, ("N", 8, 0.5), ("E", 8, 0.3)))
    # The whole chain is in one wind, so the second step is certain once the first is made.
    assert lit(result) == approx({"south": 0.5e-4, "beyond": 0.5e-4})
    (found,) = (each for each in result.explain(0, -62)["contributions"] if each["source"] == "beyond")
    assert found["lethality"] == approx(by_hand.pool_fire(11, TANK_M2, 8), rel=1e-4)


def test_a_jet_lights_what_it_points_at(assess):
    items = [
        machine("compressor", x=30, events=QUIET_MACHINE, escalation="none"),
        quiet("T", -30),
        quiet("far", 0, 45.1),
    ]
    found = lit(assess(scenario=[jet(40, horizontal_jet_share=1)], equipment=items))
    assert found == approx(
        {"M": 1e-5 / 12, "T": 1e-5 * (30 + 2 * math.degrees(math.asin(5 / 30))) / 360}, rel=2e-3
    )
    aimed = jet(40, horizontal_jet_share=1, jet_towards="W")
    assert lit(assess(scenario=[aimed], equipment=items)) == approx({"T": 1e-5})


def test_a_later_jet_counts_by_its_chance_of_pointing_at_the_next_item(assess):
    events = QUIET_MACHINE | {"rupture": {"frequency_per_year": 0, "flow_kg_s": 32}}
    items = [
        machine("compressor", "first", events=events),
        machine("compressor", "second", 48, events=events),
    ]
    found = lit(assess(scenario=[flash(CENTRE, 5)], equipment=items))
    assert found == approx({"first": 1e-5, "second": 1e-5 * 0.67 / 12})


def test_each_kind_of_item_gives_its_own_fire(assess):
    items = [
        quiet("tank", 0),
        vessel("lpg", 20, events=QUIET_VESSEL),
        vessel("gas", 30, substance="methane", fill=None, pressure_abs_kpa=900, nozzle_mm=50),
        machine("pump", "pump", 40, substance="hexane", pressure_abs_kpa=500),
        pipe([(0, 20), (10, 20)], "line", release_m3=1),
    ]
    table = assess(scenario=[flash(CENTRE, 100)], equipment=items).scenarios
    fires = table[table.event == "escalation"].set_index("source")
    expected = {
        "tank": "pool_fire",
        "lpg": "bleve",
        "gas": "jet_fire",
        "pump": "pool_fire",
        "line": "pool_fire",
    }
    assert fires.outcome.to_dict() == expected
    assert (fires.area_m2["tank"], fires.mass_kg["lpg"], fires.area_m2["line"]) == approx(
        (TANK_M2, 19_956, 20)
    )


def test_an_outline_is_reached_at_its_nearest_edge(assess):
    long = vessel(geometry=shapely.box(99, -1.5, 129, 1.5), events=QUIET_VESSEL)
    assert lit(assess(scenario=[flash(CENTRE, 100)], equipment=[long])) == approx({"V": 1e-5})
    assert lit(assess(scenario=[flash(CENTRE, 98.9)], equipment=[long])) == {}


def test_a_pipe_burns_where_it_is_lit(assess):
    line = pipe([(0, 0), (2000, 0)], release_m3=20, events=QUIET_PIPE)
    result = assess(scenario=[flash(shapely.Point(305, 50), 51)], equipment=[line])
    assert result.risk_at([305, 1000], -5) == approx([1e-5, 0], rel=1e-3, abs=0)


def test_leaks_along_a_pipe_light_a_tank_from_the_stretch_that_reaches_it(assess):
    events = QUIET_PIPE | {"rupture": {"frequency_per_m_year": 1e-6, "tree": "fire"}}
    tree = {"id": "fire", "branches": [{"outcome": "pool_fire", "chance": 1}]}
    items = [pipe([(-500, 0), (500, 0)], release_m3=20, events=events), quiet("T", 0, 18)]
    reach_m = math.sqrt(400 / math.pi) + brentq(lambda r: by_hand.flux(r, 400) - 15, 0.1, 80) + 5
    assert lit(assess(equipment=items, tree=[tree])) == approx(
        {"T": 2e-6 * math.sqrt(reach_m**2 - 18**2)}, rel=0.02
    )


@pytest.mark.parametrize(("lit_per_year", "lacking"), [(1e-5, 1.5e-5), (4e-5, 0)])
def test_outside_fire_adds_only_what_the_computed_frequency_lacks(assess, lit_per_year, lacking):
    events = {name: each for name, each in QUIET_VESSEL.items() if name != "outside_fire"}
    items = [vessel("V", events=events), vessel("W", 4, events=events), quiet("T", 40, deluge=0.5)]
    table = assess(scenario=[flash(CENTRE, 10, lit_per_year)], equipment=items).scenarios
    bleves = table[(table.source == "V") & (table.outcome == "bleve")].set_index("event").frequency_per_year
    assert (bleves["escalation"], bleves.get("outside_fire", 0)) == approx((lit_per_year, lacking))
    # The tank gets 10 kPa from either vessel.
    assert table.set_index("id").frequency_per_year["T/escalation/pool_fire"] == approx(
        lit_per_year + 2 * lacking
    )


def test_a_deluge_does_not_shield_an_item_from_a_later_blast(assess):
    items = [vessel("A", 8, 5, events=QUIET_VESSEL), vessel("B", 8, -5, events=QUIET_VESSEL, deluge=0.95)]
    assert lit(assess(scenario=[flash(CENTRE, 20)], equipment=items)) == approx({"A": 1e-5, "B": 1e-5})


def test_a_vessel_bursts_as_often_as_its_neighbours_outside_fire(assess):
    often = QUIET_VESSEL | {"outside_fire": {"frequency_per_year": 1e-3}}
    table = assess(equipment=[vessel("A", events=often), vessel("B", 10, events=QUIET_VESSEL)]).scenarios
    assert table.groupby("source").frequency_per_year.sum().to_dict() == approx({"A": 1e-3, "B": 1e-3})


def test_a_chain_returns_to_a_vessel_that_is_still_full(assess):
    leak = {"frequency_per_year": 1e-3, "tree": "jet"}
    tree = {"id": "jet", "branches": [{"outcome": "jet_fire", "chance": 1}]}
    first = vessel("A", events=QUIET_VESSEL | {"leak_25mm": leak}, horizontal_jet_share=1)
    found = lit(assess(equipment=[first, vessel("B", 10, events=QUIET_VESSEL)], tree=[tree]))
    assert found == approx({"A": 1e-3 / 12, "B": 1e-3 / 12})


def test_a_weak_explosion_lights_what_stands_on_its_pool(assess):
    blast = stated("explosion", shapely.box(-20, -20, 20, 20), mass_kg=100, congestion=4)
    assert by_hand.wave(0, 100, regime=5)[0] < 10_000
    assert lit(assess(scenario=[blast], equipment=[quiet("on", 24), quiet("off", -26)])) == approx(
        {"on": 1e-5}
    )


def test_a_pipes_length_does_not_change_what_it_lights_nearby(assess):
    events = QUIET_PIPE | {"rupture": {"frequency_per_m_year": 1e-6, "flow_kg_s": 1, "tree": "jet"}}
    gas = {"substance": "methane", "pressure_abs_kpa": 900, "isolation_s": 1, "horizontal_jet_share": 1}
    items = [
        pipe([(-3e4, 0), (2e4, 0)], events=events, **gas),
        machine("compressor", y=5, events=QUIET_MACHINE),
    ]
    tree = {"id": "jet", "branches": [{"outcome": "jet_fire", "chance": 1}]}
    assert lit(assess(equipment=items, tree=[tree]))["M"] == approx(
        2e-6 * math.sqrt(12.5**2 - 25) / 12, rel=0.02
    )


def test_the_waves_equal_a_plain_second_calculation_on_a_random_farm(assess):
    rng = np.random.default_rng(3)
    places = np.array([(13 * i, 13 * j) for i in range(6) for j in range(5)]) + rng.uniform(
        -1.4, 1.4, (30, 2)
    )
    places, deluges = places[rng.random(30) < 0.8], rng.random(30)
    farm = [
        tank(f"T{i}", *at.tolist(), deluge=float(deluges[i]), events=BURNING_TANK)
        for i, at in enumerate(places)
    ]
    reaches = np.hypot(*(places[:, None] - places).T) <= 10 + HEAT_M
    expected = np.zeros(len(places))
    for first in range(len(places)):
        chances = {first: 1.0}
        while wave := {
            j: (1 - deluges[j]) * (1 - math.prod(1 - p for i, p in chances.items() if reaches[i, j]))
            for j in range(len(places))
            if j not in chances and reaches[list(chances), j].any()
        }:
            chances |= wave
        for _ in chances:
            for j in list(chances)[1:]:
                chances[j] = max(
                    chances[j], *((1 - deluges[j]) * p for i, p in chances.items() if reaches[i, j])
                )
        expected[list(chances)[1:]] += 1e-4 * np.array(list(chances.values())[1:])
    found = lit(assess(equipment=farm, bund=[bund(shapely.box(-20, -20, 90, 80))]))
    assert [found.get(f"T{i}", 0) for i in range(len(places))] == approx(expected.tolist(), rel=1e-9, abs=0)
