"""Jets, fireballs, bleves, dust and open ground, against the second calculation."""

import json
import math

import numpy as np
import pytest
import shapely
from pytest import approx

import by_hand
from sample_sites import jet, machine, pipe, stated, steps_of, tank, vessel

CENTRE = shapely.Point(0, 0)


def ball(outcome="fireball", **keys):
    return stated(outcome, CENTRE, **{"substance": "propane", "mass_kg": 20_000} | keys)


@pytest.mark.parametrize("r", [0, 2, 4, 12, 39.99, 40.01, 50, 59.9, 60.1])
def test_a_jet_that_points_anywhere(assess, r):
    result = assess(scenario=[jet(40)])
    expected = 1e-5 * (0.67 / 12 * by_hand.horizontal_jet(r, 40) + 0.33 * by_hand.upright_jet(r, 40))
    assert result.risk_at(0.6 * r, -0.8 * r) == approx(expected, rel=1e-3, abs=0)
    assert result.explain(0.6 * r, -0.8 * r)["risk"] == approx(expected, rel=1e-4, abs=0)


@pytest.mark.parametrize(("towards", "degrees"), [(0, 0), ("E", 90), ("ЮЗ", 225), (350, 350), (360, 0)])
def test_a_jet_with_a_direction_covers_thirty_degrees(assess, towards, degrees):
    result = assess(scenario=[jet(40, jet_towards=towards, horizontal_jet_share=1)])
    angles = np.radians(degrees + np.array([-15.1, -14.9, 0, 14.9, 15.1, 180]))
    assert result.risk_at(30 * np.sin(angles), 30 * np.cos(angles)).tolist() == [0, 1e-5, 1e-5, 1e-5, 0, 0]
    assert result.risk_at(0, 0) == result.explain(0, 0)["risk"] == 1e-5


@pytest.mark.parametrize(
    ("substance", "phase", "coefficient", "power"),
    [
        ("methane", "gas", 12.5, 200),
        ("lng", "liquid", 15, 220),
        ("propane", "vapour", 13.5, 80),
        ("ammonia", "liquid", 15, 200),
    ],
)
def test_the_length_and_the_power_of_each_kind_of_jet(assess, substance, phase, coefficient, power):
    steps = steps_of(assess(scenario=[jet(1, substance=substance, phase=phase, flow_kg_s=32)]), "J")
    assert (steps["jet_length_m"], steps["emissive_power_kw_m2"]) == approx((4 * coefficient, power))


def test_the_flash_fire_of_a_gas_leak_covers_its_jet(assess):
    result = assess(equipment=[machine("compressor", events={"rupture": {"flow_kg_s": 32}})])
    for r, expected in (49.9, [1 / 12]), (50.1, []):
        found = result.explain(r, 0)["contributions"]
        assert [each["lethality"] for each in found if each["scenario"] == "M/rupture/flash_fire"] == approx(
            expected
        )


def test_the_flash_fire_of_a_ruptured_vessel_is_round(assess):
    table = assess(equipment=[vessel(temperature_c=35)]).scenarios.set_index("id")
    density = 44.096 / (22.413 * (1 + 0.00367 * 37))
    assert table.reach_m["V/rupture/flash_fire"] == approx(1.2 * 7.8 * (19_956 / density / 2.3) ** 0.33)


def test_a_liquids_flash_fire_does_not_shrink_when_it_starts_to_boil(assess):
    def reach_m(temperature_c):
        hot = vessel(substance="hexane", temperature_c=temperature_c, pressure_abs_kpa=300)
        return assess(equipment=[hot]).scenarios.set_index("id").reach_m["V/rupture/flash_fire"]

    assert reach_m(69.5) == approx(reach_m(68), rel=0.03)


@pytest.mark.parametrize("r", [0, 60, 150, 250])
def test_a_fireball(assess, r):
    result = assess(scenario=[ball()])
    (found,) = result.explain(r, 0)["contributions"]
    flux = by_hand.fireball_flux(r, 20_000)
    assert (found["heat_flux_kw_m2"], found["dose_kj_m2"]) == approx((flux, flux * 0.92 * 20_000**0.303))
    assert result.risk_at(0, r) == approx(1e-5 * by_hand.fireball(r, 20_000), rel=1e-3, abs=0)


@pytest.mark.parametrize("r", [3, 10, 20, 30])
def test_a_bleve_joins_its_ball_and_its_wave(assess, r):
    result = assess(scenario=[ball("bleve", mass_kg=300, burst_temperature_c=57.9)])
    (found,) = result.explain(r, 0)["contributions"]
    assert (1000 * found["overpressure_kpa"], found["impulse_pa_s"]) == approx(
        by_hand.burst(r, 300, 100), rel=1e-5
    )
    assert result.risk_at(r, 0) == approx(1e-5 * by_hand.bleve(r, 300, 100), rel=1e-3, abs=0)


@pytest.mark.parametrize(
    ("keys", "relief_kpa"),
    [({"relief_gauge_kpa": 1800}, 1901.3), ({"pressure_abs_kpa": 1200}, 1500), ({}, 1.25 * 831)],
)
def test_a_vessel_bursts_when_it_boils_at_its_relief_pressure(assess, keys, relief_kpa):
    steps = steps_of(
        assess(equipment=[vessel(**keys)], settings={"escalation": "none"}), "V/outside_fire/bleve"
    )
    expected_c = 813.864 / (5.95547 - math.log10(relief_kpa)) - 248.116
    assert steps["burst_temperature_c"] == approx(expected_c, abs=0.05)
    assert steps["reduced_mass_kg"] == approx(1000 * 19_956 * (expected_c + 42.1) / 4.52e6, rel=1e-3)


def test_a_liquid_that_is_not_superheated_bursts_with_no_wave(assess):
    (found,) = assess(scenario=[ball("bleve", substance="hexane")]).explain(100, 0)["contributions"]
    assert "overpressure_kpa" not in found
    assert found["lethality"] == approx(by_hand.fireball(100, 20_000))


def test_a_cloud_of_dust(assess):
    # Class 1 in the open burns at 300 m/s. E = 2 × 0.1 × 500 × 16.49e6 × 3/4, and k = 3/4.
    result = assess(scenario=[stated("explosion", CENTRE, substance="sugar", mass_kg=500, congestion=4)])
    (found,) = result.explain(30, 0)["contributions"]
    energy, w = 1.23675e9, 0.75 * 300 / 340
    r = 30 / (energy / 101_300) ** (1 / 3)
    assert found["overpressure_kpa"] == approx(101.3 * (300 / 340) ** 2 * 0.75 * (0.83 / r - 0.14 / r**2))
    scaled_impulse = w * (1 - 0.4 * w) * (0.06 / r + 0.01 / r**2 - 0.0025 / r**3)
    assert found["impulse_pa_s"] == approx(scaled_impulse * 101_300 ** (2 / 3) * energy ** (1 / 3) / 340)


def test_a_detonation_of_dust_warns(assess):
    result = assess(scenario=[stated("explosion", CENTRE, substance="sugar", mass_kg=500, congestion=1)])
    assert any('"S"' in text and "for gases" in text for text in result.warnings)


def test_only_an_area_of_open_ground_takes_the_milder_probit(assess):
    place = shapely.box(40, -5, 60, 5)
    result = assess(
        scenario=[stated("explosion", CENTRE, mass_kg=20_000, congestion=1)],
        area=[{"id": "field", "geometry": place, "open_ground": True}, {"id": "yard", "geometry": place}],
        worker=[{"id": "W", "presence": {"field": 0.5}}],
        residential=[{"id": "H", "geometry": place, "people": 1}],
    )
    pressure, impulse = by_hand.wave(40, 20_000, regime=2)
    scaled = pressure / 101_300, impulse / (101_300**0.5 * 70 ** (1 / 3))
    in_the_open = 1e-5 * by_hand.chance(5 - 5.74 * math.log(4.2 / scaled[0] + 1.3 / scaled[1]))
    among_buildings = 1e-5 * by_hand.explosion(40, 20_000, regime=2)
    summary = result.summary
    found = [each["potential_risk"] for each in summary["areas"]] + [
        summary["workers"][0]["individual_risk"],
        summary["residential"][0]["individual_risk"],
        result.risk_at(40, 0, people="open_ground"),
        result.explain(40, 0, people="open_ground")["risk"],
    ]
    expected = [in_the_open, among_buildings, in_the_open / 2, among_buildings, in_the_open, in_the_open]
    assert found == approx(expected, rel=1e-3, abs=0)
    assert in_the_open < among_buildings / 2


def test_open_ground_with_equipment_on_it_warns(assess):
    area = {"id": "A", "geometry": shapely.box(-9, -9, 9, 9), "open_ground": True}
    assert any(
        'open ground, but holds "T"' in text for text in assess(equipment=[tank()], area=[area]).warnings
    )


@pytest.mark.parametrize("towards", [None, 0, 90, 200])
def test_a_gas_pipe_equals_its_line_integral_with_no_beads(assess, towards):
    gas = {"substance": "methane", "pressure_abs_kpa": 5000, "isolation_s": 120, "jet_towards": towards}
    events = {name: {"flow_kg_s": 32} for name in ("leak_12.5mm", "leak_25mm", "rupture")}
    tree = {"id": "jet", "branches": [{"outcome": "jet_fire", "chance": 1}]}
    route = pipe([(0, 0), (430, 0), (1000, 0)], diameter_mm=50, events=events, tree="jet", **gas)
    result = assess(equipment=[route], tree=[tree])
    leaks = np.arange(-79.99, 80, 0.02)
    for y in (-30, 1, 20, 60):
        distances, off = (
            np.hypot(leaks, y),
            np.abs((np.degrees(np.arctan2(leaks, y)) - (towards or 0) + 180) % 360 - 180),
        )
        aimed = np.full(len(leaks), 1 / 12) if towards is None else off < 15
        lethality = [
            0.67 * hit * by_hand.horizontal_jet(r, 50) + 0.33 * by_hand.upright_jet(r, 50)
            for r, hit in zip(distances, aimed, strict=True)
        ]
        expected = 9.5e-6 * 0.02 * sum(lethality)
        risks = result.risk_at(np.linspace(100, 900, 401), y)
        assert risks == approx(expected, rel=0.003, abs=0)
        assert np.ptp(risks) <= 1e-6 * expected
        assert result.explain(430, y)["risk"] == approx(expected, rel=0.003, abs=0)


@pytest.mark.parametrize("size", [1e-6, 1, 3e4])
def test_nothing_is_nan_at_the_source_or_far_away(assess, size):
    sources = [
        ball(mass_kg=size, id="ball"),
        ball("bleve", mass_kg=size, id="bleve"),
        jet(1, flow_kg_s=size),
        stated("explosion", CENTRE, id="dust", substance="wheat-flour", mass_kg=size),
    ]
    result = assess(scenario=sources, equipment=[vessel(), machine("compressor")])
    for x in (0, 1e-12, 1e-3, 1e5):
        record = result.explain(x, 0, steps=True)
        json.dumps(record, allow_nan=False)
        assert result.risk_at(x, 0) == approx(record["risk"], rel=1e-3, abs=0)
    assert result.risk_at(1e5, 0) == 0
