"""Equipment under pressure: phases, flows, masses and trees, worked by hand from the manual."""

import math

import pytest
import shapely
from pytest import approx

import georisk
from georisk.method.editions import vniipo_2010
from sample_sites import CLIMATE, bund, machine, pipe, steps_of, tank, vessel

LINE = [(0, 0), (100, 0)]
PROPANE_KG = 40 * 498.9
# 5000 × 16.04 / (8.31 × 293.15), and 0.8 sqrt(5e6 ρ γ (2/(γ+1))^((γ+1)/(γ−1))) with γ = 1.306.
METHANE_KG_M3 = 32.922
METHANE_KG_M2_S = 0.8 * math.sqrt(5e6 * METHANE_KG_M3 * 1.306 * (2 / 2.306) ** (2.306 / 0.306))
CLOUDS = {"explosion", "flash_fire"}


@pytest.fixture
def table(assess):
    def of(item, **tables):
        return assess(equipment=[item], settings={"escalation": "none"}, **tables).scenarios.set_index("id")

    return of


def hole_m2(hole_mm):
    return math.pi / 4 * (hole_mm / 1000) ** 2


def cold_tank(**keys):
    size = {"diameter_m": 20, "height_m": 16, "contents_m3": 1000 * math.pi}
    return {
        "id": "R",
        "type": "refrigerated_tank",
        "substance": "lng",
        "geometry": "POINT (0 0)",
        **size,
    } | keys


ONLY_FIRE = [{"id": "fire", "branches": [{"outcome": "fireball", "chance": 1}]}]
HOLES = ("leak_5mm", "leak_12.5mm", "leak_25mm", "leak_50mm")


@pytest.mark.parametrize(
    ("item", "events", "frequencies"),
    [
        (
            vessel(),
            (*HOLES, "leak_100mm", "rupture", "outside_fire"),
            (4e-5, 1e-5, 6.2e-6, 3.8e-6, 1.7e-6, 3e-7, 2.5e-5),
        ),
        (
            vessel(type="reactor"),
            (*HOLES, "rupture", "outside_fire"),
            (4e-5, 1e-5, 6.2e-6, 3.8e-6, 1.5e-5, 2.5e-5),
        ),
        (machine("pump", substance="propane"), (*HOLES, "rupture"), (4.3e-3, 6.1e-4, 5.1e-4, 2e-4, 1e-4)),
        (machine("compressor"), (*HOLES, "rupture"), (1.1e-2, 1.3e-3, 3.9e-4, 1.3e-4, 1e-4)),
        (
            machine("hose", operations_per_year=200),
            ("leak_5mm", "leak_15mm", "rupture"),
            (2.6e-3, 2e-4, 8e-3),
        ),
        (cold_tank(), ("vapour_leak", "leak_150mm", "leak_500mm", "rupture"), (2e-4, 1e-4, 8e-5, 4e-5)),
    ],
)
def test_each_type_has_every_event_of_the_table(table, item, events, frequencies):
    found = table(item | {"tree": "fire"}, tree=ONLY_FIRE)
    assert tuple(found.event) == events
    assert tuple(found.frequency_per_year) == approx(frequencies, rel=1e-12, abs=0)


@pytest.mark.parametrize(
    ("keys", "phase", "pressure_kpa"),
    [
        ({}, "liquefied_gas", 831),
        ({"pressure_gauge_kpa": 1400}, "liquefied_gas", 1501.3),
        ({"pressure_abs_kpa": 520}, "liquefied_gas", 831),
        ({"pressure_abs_kpa": 300, "fill": None, "nozzle_mm": 50}, "gas", 300),
        ({"pressure_abs_kpa": 5000, "temperature_c": 100, "fill": None, "nozzle_mm": 50}, "gas", 5000),
        ({"substance": "hexane", "pressure_abs_kpa": 300}, "liquid", 300),
        ({"substance": "hexane", "pressure_abs_kpa": 300, "temperature_c": 100}, "superheated_liquid", 300),
        (
            {
                "substance": "hexane",
                "pressure_abs_kpa": 150,
                "temperature_c": 200,
                "fill": None,
                "nozzle_mm": 50,
            },
            "gas",
            150,
        ),
    ],
)
def test_the_phase_follows_from_the_pressure_and_the_temperature(assess, keys, phase, pressure_kpa):
    result = assess(equipment=[vessel(**keys)])
    (found,) = result.summary["equipment"]
    assert (found["phase"], found["pressure_abs_kpa"]) == (phase, approx(pressure_kpa, rel=2e-3))
    assert set(result.scenarios.phase) == {phase}


def test_liquefied_propane_through_25_mm(table):
    # Pr = 0.19547 and Tr = 0.79251, so 0.8 A sqrt(2.5926e8 × 0.022187) = 0.9419 kg/s of vapour. That is
    # 17.66 kg/m³ in the vessel, and the liquid is sqrt(498.9/17.66 × Pr)/(1.22 Tr^1.5) = 2.730 times as much.
    liquid = table(vessel()).loc["V/leak_25mm/jet_fire"]
    vapour = table(vessel(phase="vapour")).loc["V/leak_25mm/jet_fire"]
    assert (liquid.flow_kg_s, vapour.flow_kg_s) == approx((2.571, 0.9419), rel=2e-3)
    # So short a run through the band of 10 kW/m² kills nobody, and the reach is the flame's length.
    assert (vapour.phase, vapour.reach_m) == ("vapour", approx(13.5 * 0.9419**0.4, rel=2e-3))
    assert liquid.phase == "liquefied_gas"


def test_a_pumped_liquefied_gas_flows_no_faster_for_flashing(table):
    def flow_kg_s(temperature_c):
        pump = machine("pump", substance="lng", temperature_c=temperature_c, pressure_abs_kpa=3101.3)
        return table(pump).flow_kg_s["M/leak_25mm/jet_fire"]

    assert [flow_kg_s(-162), flow_kg_s(-161)] == approx([0.62 * hole_m2(25) * math.sqrt(2 * 422.4 * 3e6)] * 2)


def test_a_hole_in_a_vessel_releases_for_an_hour_at_most(table):
    found = table(vessel(temperature_c=35))
    small, large = found.loc["V/leak_5mm/explosion"], found.loc["V/leak_100mm/explosion"]
    assert (small.mass_kg, large.mass_kg) == approx((3600 * small.flow_kg_s, PROPANE_KG))


def test_a_machine_releases_until_it_is_shut_and_then_its_contents(table):
    found = table(machine("compressor", capacity_m3=3))
    for event, hole_mm in (("leak_25mm", 25), ("rupture", 80)):
        row, flow_kg_s = found.loc[f"M/{event}/explosion"], METHANE_KG_M2_S * hole_m2(hole_mm)
        assert (row.flow_kg_s, row.mass_kg) == approx(
            (flow_kg_s, 120 * flow_kg_s + 3 * METHANE_KG_M3), rel=1e-4
        )


def test_a_gas_pipe_releases_its_whole_length(table):
    gas = pipe(LINE, substance="methane", temperature_c=20, pressure_abs_kpa=5000, isolation_s=120)
    expected_kg = hole_m2(150) * (120 * METHANE_KG_M2_S + 100 * METHANE_KG_M3)
    assert table(gas).mass_kg["P/rupture/explosion"] == approx(expected_kg, rel=1e-4)


def test_a_gas_at_low_pressure_is_not_choked(assess):
    # At 1 kPa gauge a gas flows as a liquid of 0.6736 kg/m³ would: 0.8 A sqrt(2 ρ ΔP).
    steps = steps_of(
        assess(equipment=[machine("compressor", pressure_abs_kpa=102.3)]), "M/leak_25mm/jet_fire"
    )
    assert steps["outflow"] == "subcritical"
    assert steps["flow_kg_s"] == approx(0.8 * hole_m2(25) * math.sqrt(2 * 0.6736 * 1000), rel=0.01)


def test_a_gas_vessel_releases_what_the_manual_to_sp_12_gives(table):
    # Its example 33, which rounds the atmosphere to 100 kPa.
    held = {"substance": "propylene", "phase": "gas", "temperature_c": 60, "pressure_abs_kpa": 2500}
    separator = vessel(**held, fill=None, nozzle_mm=500, feed_kg_s=11.1111, isolation_s=120)
    assert table(separator).mass_kg["V/rupture/explosion"] == approx(3256.3, rel=0.01)


@pytest.mark.parametrize(
    ("item", "event", "at_once", "in_wind"),
    [
        (vessel(), "leak_100mm", "jet_fire", "pool_fire"),
        (vessel(), "rupture", "fireball", "pool_fire"),
        (vessel(temperature_c=35), "leak_100mm", "jet_fire", "jet_fire"),
        (vessel(temperature_c=35), "rupture", "fireball", "flash_fire"),
        (vessel(phase="vapour"), "leak_50mm", "jet_fire", "jet_fire"),
        (vessel(phase="vapour"), "rupture", "fireball", "pool_fire"),
        (vessel(substance="hexane", pressure_abs_kpa=300), "rupture", "pool_fire", "pool_fire"),
        (vessel(substance="hexane", temperature_c=100), "rupture", "fireball", "pool_fire"),
        (
            vessel(substance="methane", pressure_abs_kpa=900, fill=None, nozzle_mm=80),
            "rupture",
            "jet_fire",
            "jet_fire",
        ),
        (
            machine("pump", substance="propane", pressure_abs_kpa=900, nozzle_mm=101),
            "rupture",
            "pool_fire",
            "pool_fire",
        ),
        (
            machine("pump", substance="propane", pressure_abs_kpa=900, nozzle_mm=100),
            "rupture",
            "jet_fire",
            "pool_fire",
        ),
        (machine("compressor"), "leak_50mm", "jet_fire", "jet_fire"),
        (cold_tank(), "rupture", "pool_fire", "pool_fire"),
    ],
)
def test_the_tree_of_each_kind_of_release(assess, item, event, at_once, in_wind):
    result = assess(equipment=[item], settings={"escalation": "none"})
    rows = result.scenarios[result.scenarios.event == event]
    # Each of these leaks is in the row from 1 to 50 kg/s, but for the hottest vessel's.
    now, later, blast = (0.2, 0.24, 0.6) if event == "rupture" else (0.035, 0.036, 0.24)
    if event != "rupture" and rows.flow_kg_s.iloc[0] > 50:
        now, later, blast = 0.15, 0.176, 0.6
    expected = {
        "explosion": (1 - now) * later * 0.12 * blast,
        "flash_fire": (1 - now) * later * 0.12 * (1 - blast),
    }
    for outcome, chance in (at_once, now), (in_wind, (1 - now) * later * 0.88):
        expected[outcome] = expected.get(outcome, 0) + chance
    frequency = steps_of(result, rows.id.iloc[0])["event_frequency_per_year"]
    assert dict(zip(rows.outcome, rows.frequency_per_year / frequency, strict=True)) == approx(expected)


def test_what_does_not_flash_boils_off_the_ground(table):
    flashed = 1 - math.exp(-2.672 * 62.1 / 425.1)
    # Each m² of concrete at 37 °C gives 1477.8 × 79.1 / (425100 sqrt(π)) × (2 × 60 − sqrt(10)) kg.
    found = table(vessel(), bund=[bund(shapely.box(-10, -10, 10, 10))])
    assert found.mass_kg["V/rupture/pool_fire"] == approx((1 - flashed) * PROPANE_KG)
    assert found.mass_kg["V/rupture/explosion"] == approx(flashed * PROPANE_KG + 400 * 18.126, rel=1e-4)
    # On 20 m² for each m³ it lies 25 kg deep; on 150 m² it is dry within the hour.
    assert table(vessel(ground="paved")).mass_kg["V/rupture/explosion"] == approx(PROPANE_KG)


def test_the_ground_and_the_air_over_a_boiling_pool_can_be_given(assess):
    def boiled_kg_m2(**keys):
        result = assess(equipment=[cold_tank(**keys)], bund=[bund(shapely.box(-40, -40, 40, 40))])
        warned = any("concrete" in text for text in result.warnings)
        return steps_of(result, "R/leak_150mm/explosion")["boiled_off_kg_m2"], warned

    concrete, warned = boiled_kg_m2()
    assert warned
    assert boiled_kg_m2(ground_conductivity_w_m_k=1.3 / 4) == (approx(concrete / 2), False)
    # 0.035 (3/1.51e-5)^0.8 × 0.0259 / 90.27^0.2 = 6.379 W/(m² K), × 198.5 × 3600 / 509400.
    assert boiled_kg_m2(pool_air_speed_m_s=3)[0] - concrete == approx(8.949, rel=1e-3)


def test_butane_in_a_frost_evaporates_and_does_not_boil(assess):
    pump = machine("pump", substance="n-butane", temperature_c=-15, pressure_abs_kpa=601.3)
    steps = steps_of(
        assess(equipment=[pump], climate={"temperature_c": -15, "calm": 0.1}), "M/rupture/explosion"
    )
    assert steps["flow_kg_s"] == approx(0.62 * hole_m2(80) * math.sqrt(2 * 579.2 * 5e5))
    pressure_kpa = 10 ** (6.005 - 968.098 / 227.555)
    assert steps["vapour_kg"] == approx(1e-6 * 58.123**0.5 * pressure_kpa * 3600 * steps["area_m2"], rel=2e-3)


def test_a_refrigerated_tank_drains_by_its_head(table):
    leak = table(cold_tank(pressure_gauge_kpa=10)).loc["R/leak_150mm/pool_fire"]
    assert leak.flow_kg_s == approx(0.62 * 422.4 * hole_m2(150) * math.sqrt(2 * 9.81 * 10 + 2e4 / 422.4))
    assert leak.mass_kg == approx(1000 * math.pi * 422.4)


@pytest.mark.parametrize("size", [{"diameter_m": None}, {"height_m": None}, {}])
def test_any_two_sizes_give_a_refrigerated_tank(assess, size):
    item = cold_tank(capacity_m3=1600 * math.pi, contents_m3=None, fill=0.5, **size)
    result = assess(equipment=[item])
    assert result.scenarios.set_index("id").area_m2["R/escalation/pool_fire"] == approx(100 * math.pi)
    assert not any("shape is unknown" in text for text in result.warnings)


def test_the_manuals_tank_overtops_its_bund_by_about_half(assess):
    wall = bund(shapely.box(-31, -31, 81.9, 31), height_m=3.5, overtopping=None)
    result = assess(equipment=[tank(diameter_m=34.2, height_m=11.92, contents_m3=10_000)], bund=[wall])
    steps = steps_of(result, "T/rupture/pool_fire")
    assert steps["overtopping"] == approx(0.52, abs=0.01)
    assert steps["area_m2"] == approx(112.9 * 62 + 20 * steps["overtopping"] * 10_000)


@pytest.mark.parametrize(("height_m", "outside_m2"), [(5.8, 0), (5.9, 20 * (700 - 5.9 * 25 * math.pi))])
def test_a_high_hole_throws_its_jet_over_the_wall(table, height_m, outside_m2):
    # The wall is 1 m high and 3 m from the shell: 1 + 3/0.62 = 5.84 m.
    wall = bund(shapely.box(-8, -20, 32, 20), height_m=1)
    leak = table(tank(events={"leak_25mm": {"hole_height_m": height_m}}), bund=[wall]).loc[
        "T/leak_25mm/pool_fire"
    ]
    head_m = 700 / (25 * math.pi) - height_m
    assert leak.area_m2 == approx(1600 + outside_m2)
    assert (leak.mass_kg, leak.flow_kg_s) == approx(
        (750 * 25 * math.pi * head_m, 0.62 * 750 * hole_m2(25) * math.sqrt(2 * 9.81 * head_m))
    )


def test_a_tank_vents_only_as_often_as_it_is_said_to(table):
    events = {
        "venting": {"frequency_per_year": 0.01},
        "open_surface": {"frequency_per_year": 1e-3, "duration_s": 900},
    }
    found = table(tank(events=events))
    # The vapour is 3.744 kg/m³ at 39.3 kPa, and evaporates at 3.84e-4 kg/(m² s).
    assert found.mass_kg["T/venting/flash_fire"] == approx(3.744 * 785.4 * 39.3 / 101.3, rel=2e-3)
    assert found.mass_kg["T/open_surface/flash_fire"] == approx(3.84e-4 * 78.54 * 900, rel=2e-3)
    assert found.frequency_per_year["T/venting/explosion"] == approx(0.01 * 0.995 * 0.005 * 0.12 * 0.08)
    assert found.area_m2["T/venting/pool_fire"] == approx(25 * math.pi)
    assert "venting" not in set(table(tank()).event)


def test_any_frequency_flow_or_mass_can_be_replaced(assess):
    events = {
        "leak_5mm": {"frequency_per_year": 1e-3},
        "leak_25mm": {"flow_kg_s": 60},
        "rupture": {"mass_kg": 77},
        "gasket": {"frequency_per_year": 2e-3, "hole_mm": 10},
    }
    result = assess(equipment=[machine("compressor", events=events)])
    found = result.scenarios.set_index("id")
    chances = found.frequency_per_year
    assert chances["M/leak_5mm/flash_fire"] == approx(1e-3 * 0.995 * 0.005 * 0.12 * 0.92)
    assert chances["M/leak_25mm/explosion"] == approx(3.9e-4 * 0.85 * 0.176 * 0.12 * 0.6)
    assert (found.mass_kg["M/leak_25mm/explosion"], found.mass_kg["M/rupture/explosion"]) == (7200, 77)
    assert found.flow_kg_s["M/gasket/jet_fire"] == approx(METHANE_KG_M2_S * hole_m2(10), rel=1e-4)
    assert result.summary["equipment"][0]["own_figures"] == events


@pytest.mark.parametrize(
    ("item", "own", "expected"),
    [
        (pipe(LINE, release_m3=1), {"frequency_per_m_year": 2e-7}, 2e-5),
        (pipe(LINE, release_m3=1), {"frequency_per_year": 3e-6}, 3e-6),
        (machine("hose", operations_per_year=50), {"frequency_per_operation": 1e-6}, 5e-5),
    ],
)
def test_a_frequency_in_the_items_own_unit(table, item, own, expected):
    wall = [bund(shapely.box(20, -9, 50, 9))]
    found = table(item | {"tree": "fire", "events": {"rupture": own}}, tree=ONLY_FIRE, bund=wall)
    assert found[found.event == "rupture"].frequency_per_year.sum() == approx(expected)


def test_an_own_tree_replaces_the_standard_one(table):
    branches = [
        {"outcome": "jet_fire", "chance": 0.1},
        {"outcome": "jet_fire", "chance": [0.9, 0.1]},
        {"outcome": "bleve", "chance": [0.9, 0.2]},
        {"outcome": "no_fire", "chance": [0.9, 0.7]},
    ]
    found = table(vessel(events={"leak_50mm": {"tree": "mine"}}), tree=[{"id": "mine", "branches": branches}])
    own = found[found.event == "leak_50mm"]
    assert own.frequency_per_year.to_dict() == approx(
        {"V/leak_50mm/jet_fire": 3.8e-6 * 0.19, "V/leak_50mm/bleve": 3.8e-6 * 0.18}, rel=1e-12, abs=0
    )
    assert set(found[found.event == "leak_25mm"].outcome) == {"jet_fire", "pool_fire", *CLOUDS}


def with_tree(item, *branches):
    ends = [{"outcome": outcome, "chance": chance} for outcome, chance in branches]
    return {"equipment": [item | {"tree": "mine"}], "tree": [{"id": "mine", "branches": ends}]}


def own_propane(**properties):
    return one(vessel()) | {"substance": [{"id": "propane", "like": "propane", **properties}]}


def one(item):
    return {"equipment": [item]}


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        (one(vessel(fill=None)), "needs fill or contents_m3"),
        (one(vessel(fill=80)), "fill is 80, but must be at most 1"),
        (one(vessel(contents_m3=60, fill=None)), "it holds 50 m³"),
        (one(vessel(pressure_gauge_kpa=1.6)), "cannot be filled with liquid. Check the pressure's unit"),
        (one(vessel(pressure_gauge_kpa=16, fill=1, nozzle_mm=80)), "cannot be filled with liquid"),
        (one(machine("hose", substance="lng", operations_per_year=9)), '"lng" is no liquid at 20 °C'),
        (one(cold_tank(capacity_m3=5, contents_m3=4)), "its shell holds 5026.5 m³"),
        (
            one(vessel(events={"Rupture": {"frequency_per_year": 1e-6, "hole_mm": 9}})),
            'Did you mean "rupture"?',
        ),
        (own_propane(critical_pressure_kpa=425), "does not fit its critical_pressure_kpa"),
        (own_propane(boiling_point_c=231), "boils above its critical temperature"),
        (own_propane(critical_temperature_k=96.7), "above its critical temperature"),
        (one(vessel(substance="methane", pressure_abs_kpa=900)), "above its critical temperature"),
        (one(vessel(substance="methane", fill=None, nozzle_mm=50)), "needs pressure_gauge_kpa"),
        (one(vessel(substance="methane", fill=None, pressure_abs_kpa=900)), "needs nozzle_mm"),
        (one(vessel(substance="hexane")), "its pressure is missing"),
        (one(vessel(substance="sugar")), "is a dust"),
        (one(vessel(pressure_gauge_kpa=1500, relief_gauge_kpa=1000)), "opens below its working pressure"),
        (one(vessel(burst_temperature_c=5)), "would burst at 5 °C"),
        (one(vessel(feed_kg_s=4)), "no isolation_s"),
        (one(machine("pump")), "which a pump cannot move"),
        (
            one(machine("compressor", substance="propane", pressure_abs_kpa=1500)),
            "so at 1500 kPa it is no gas",
        ),
        (one(machine("compressor", isolation_s=None)), "120 s if automatic, 300 s by hand"),
        (one(machine("hose")), "operations_per_year is missing"),
        (one(machine("compressor", jet_towards="up")), "or a compass name"),
        (one(cold_tank(substance="propane", temperature_c=20)), 'use a "vessel"'),
        (one(cold_tank(substance="hexane")), 'Use a "tank"'),
        (one(cold_tank(diameter_m=None)), "capacity_m3 is missing"),
        (
            one(cold_tank(substance="hydrogen")),
            "no burning_rate_kg_m2_s, emissive_power_kw_m2. Give the value",
        ),
        (
            one(machine("compressor", substance="mine"))
            | {
                "substance": [
                    {"id": "mine", "kind": "gas", "molar_mass_kg_kmol": 18, "lfl_percent": 4, "beta": 1}
                ]
            },
            'substance "mine" has no gamma. Give the value in a [[substance]]',
        ),
        (one(vessel(events={"leak_25": {"frequency_per_year": 1e-6}})), 'Did you mean "leak_25mm"?'),
        (
            one(vessel(events={"rupture": {"mass": 5}})),
            'unknown key "events.rupture.mass". Did you mean "mass_kg"?',
        ),
        (
            one(vessel(events={"rupture": {"mass_kg": -5}})),
            "events.rupture.mass_kg is -5, but must be above 0",
        ),
        (one(vessel(events={"leak_5mm": {"frequency_per_operation": 1e-6}})), "means nothing for this event"),
        (one(tank(events={"tank_fire": {"mass_kg": 5}})), "It takes: frequency_per_year."),
        (one(tank(events={"venting": {"mass_kg": 5}})), "Give its frequency_per_year"),
        (one(tank(events={"leak_25mm": {"hole_height_m": 9}})), "the liquid is 8.91 m deep"),
        (one(vessel(tree="mine")), 'tree is "mine", which is no tree'),
        (with_tree(vessel(), ("jet_fire", 0.5), ("no_fire", 0.4)), "add up to 0.9, but must add up to 1"),
        (with_tree(vessel(), ("fire_ball", 1)), 'branches[1].outcome is "fire_ball"'),
        (with_tree(machine("compressor"), ("pool_fire", 1)), "that event releases a gas"),
        (with_tree(tank(), ("jet_fire", 1)), "none for a liquid below its boiling point"),
        (with_tree(vessel(), ("jet_fire", 1)), "that event has no hole"),
        (with_tree(machine("compressor"), ("bleve", 1)), "holds no liquid"),
    ],
)
def test_a_mistake_gets_one_clear_error(assess, tables, words):
    with pytest.raises(georisk.SiteError) as caught:
        assess(**tables)
    (line,) = str(caught.value).splitlines()
    assert line.startswith(('site.toml, equipment "', 'site.toml, tree "'))
    assert words in line


@pytest.mark.parametrize(
    ("item", "words"),
    [
        (vessel(pressure_abs_kpa=520), "taken as a liquid at the higher pressure"),
        (machine("hose", substance="propane", pressure_abs_kpa=600, operations_per_year=1), "taken as a gas"),
        (machine("pump", substance="propane"), "above the critical pressure"),
        (vessel(temperature_c=90), "at 90 °C is extrapolated"),
        (vessel(relief_gauge_kpa=5000), "bursts at its critical temperature, 97 °C"),
        (pipe(LINE, substance="propane", pressure_gauge_kpa=160, isolation_s=120), "taken as a gas"),
        (machine("compressor", pressure_abs_kpa=108.8), "only 7.5 kPa above"),
        (machine("pump", substance="hexane", jet_towards="N"), "jet_towards has no effect"),
        (vessel(fill=0.1), "the vapour above it weighs"),
        (vessel(isolation_s=120), "releases its contents alone"),
        (cold_tank(), "its smallest, 150 mm"),
        (cold_tank(diameter_m=None, height_m=None, capacity_m3=5000), "as high as it is wide, 18.5 m"),
        (cold_tank(substance="methane"), 'Its substance is "lng"'),
        (cold_tank(substance="propane"), "masses are understated"),
    ],
)
def test_a_doubt_gets_a_warning_that_names_the_item(assess, item, words):
    assert any(words in text and f'"{item["id"]}"' in text for text in assess(equipment=[item]).warnings)


@pytest.mark.parametrize(
    "gas", [each for each in vniipo_2010().substances if each.kind == "gas"], ids=lambda gas: gas.id
)
def test_every_built_in_gas_runs_compressed_and_liquefied(assess, gas):
    warm = machine(
        "compressor", substance=gas.id.replace("lng", "methane"), temperature_c=80, pressure_abs_kpa=200
    )
    cold = [cold_tank(substance=gas.id, geometry="POINT (9000 0)")] if gas.flame else []
    result = assess(equipment=[warm, *cold], climate=CLIMATE, settings={"escalation": "none"})
    assert result.explain(0, 0)["risk"] > 1e-5
    assert result.explain(1e5, 1e5)["risk"] == 0
    assert not cold or result.explain(9000, 0)["risk"] > 5e-5
