import json

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad, solve_ivp

import by_hand
from georisk import physics
from georisk.consequences.fireball import fireball_profile
from georisk.method.editions import mchs_404, vniipo_2010
from georisk.physics import (
    boiling,
    evaporation,
    fireball,
    flammable_zone,
    outflow,
    pool_fire,
    probits,
    tilted_flame,
    vessel_burst,
)
from georisk.physics import cloud_explosion as cloud


@pytest.mark.parametrize(("gap_m", "diameter_m", "height_m"), [(20, 34.2, 40.2), (1, 10, 17), (300, 90, 80)])
def test_view_factors_equal_an_integral_over_the_cylinder(gap_m, diameter_m, height_m):
    radius, cells = diameter_m / 2, 1500
    visible = np.arccos(radius / (radius + gap_m))
    middles = (np.arange(cells) + 0.5) / cells
    angle, z = np.meshgrid(visible * (2 * middles - 1), height_m * middles)
    dx, dy = radius + gap_m - radius * np.cos(angle), -radius * np.sin(angle)
    seen = (dx * np.cos(angle) + dy * np.sin(angle)) / (np.pi * (dx**2 + dy**2 + z**2) ** 2)
    patch = 2 * visible * radius * height_m / cells**2
    flame = gap_m, diameter_m, height_m
    assert pool_fire.vertical_view_factor(*flame) == approx(np.sum(seen * dx) * patch, rel=1e-4)
    assert pool_fire.horizontal_view_factor(*flame) == approx(np.sum(seen * z) * patch, rel=1e-4)


@pytest.mark.parametrize(
    ("gap_m", "tilt_deg"),
    [(20, 30), (1, 45), (5, 70), (120, 60), (7, 0), (30 * np.sin(np.radians(40)) - 8, 40)],
)
def test_tilted_view_factors_equal_an_integral_over_the_leaning_cylinder(gap_m, tilt_deg):
    """The last point is right under the flame's top, where the printed formula divides by zero."""
    radius, length, cells = 8, 30, 2000
    sin, cos = np.sin(np.radians(tilt_deg)), np.cos(np.radians(tilt_deg))
    visible = np.arccos(radius / (radius + gap_m))
    middles = (np.arange(cells) + 0.5) / cells
    angle, along = np.meshgrid(visible * (2 * middles - 1), length * middles)
    dx, dy, z = radius + gap_m - radius * np.cos(angle) - along * sin, -radius * np.sin(angle), along * cos
    # The wall's normal, with the length of its element of area.
    facing = dx * np.cos(angle) * cos + dy * np.sin(angle) * cos + z * np.cos(angle) * sin
    seen = facing / (np.pi * (dx**2 + dy**2 + z**2) ** 2) * 2 * visible * radius * length / cells**2
    flame = gap_m, 2 * radius, length, tilt_deg
    assert tilted_flame.tilted_vertical_view_factor(*flame) == approx(np.sum(seen * dx), rel=1e-4)
    assert tilted_flame.tilted_horizontal_view_factor(*flame) == approx(np.sum(seen * z), rel=1e-4)


def test_at_its_edge_a_tilted_flame_is_a_leaning_plane():
    assert tilted_flame.tilted_vertical_view_factor(0.0, 30, 40, 30) == approx(0.75**0.5 / 2)
    assert tilted_flame.tilted_horizontal_view_factor(0.0, 30, 40, 30) == approx(1.5 / 2)


@pytest.mark.parametrize("gamma", [1.1, 1.3, 1.67])
def test_choked_flow_is_the_most_that_the_subcritical_formula_gives(gamma):
    choking_kpa = 101.3 / outflow.choking_ratio(gamma)
    pressures_kpa = np.linspace(102, 400, 20_001)
    shares = outflow.subcritical_gas_flow(25, pressures_kpa, 2, gamma, 0.8) / outflow.choked_gas_flow(
        25, pressures_kpa, 2, gamma, 0.8
    )
    assert (shares.max(), pressures_kpa[shares.argmax()]) == approx((1, choking_kpa), rel=1e-4)


def test_a_tank_drains_as_torricelli_says():
    tank_m2, hole_m2 = 50, np.pi / 4 * 0.1**2
    level = solve_ivp(
        lambda _, h: -0.62 * hole_m2 * np.sqrt(2 * 9.81 * h) / tank_m2, (0, 6000), [9.0], rtol=1e-9
    ).y[0, -1]
    start = outflow.liquid_flow(100, 750, 9, 0, 0.62), outflow.flow_decline(100, 750, tank_m2, 0.62)
    assert outflow.falling_flow(6000, *start) == approx(0.62 * 750 * hole_m2 * np.sqrt(2 * 9.81 * level))
    assert outflow.drained_mass(6000, *start) == approx(750 * tank_m2 * (9 - level))
    assert (outflow.drained_mass(1e6, *start), outflow.falling_flow(1e6, *start)) == approx((750 * 450, 0))


@pytest.mark.parametrize("time_s", [4, 10, 3600])
def test_the_boiled_mass_is_the_integral_of_the_rate(time_s):
    integral, _ = quad(lambda t: boiling.boiling_rate(t, 0.2, 0.003), 0, time_s, points=[min(time_s, 10)])
    assert boiling.boiled_off(time_s, 0.2, 0.003) == approx(integral)


def test_the_terms_of_a_boiling_pool():
    # sqrt(1.3 × 840 × 2000) = 1477.8, × 139 / (481620 sqrt(π)).
    assert boiling.ground_boiling(1.3, 840, 2000, 139, 481.62) == approx(0.24064, rel=1e-4)
    # Re = 3 × 81 / 1.5e-5 = 1.62e7; Nu = 0.035 Re^0.8 = 20497; × 0.026 / 81 × 139 / 481620.
    assert boiling.air_boiling(3, 81, 0.026, 1.5e-5, 139, 481.62) == approx(1.8989e-3, rel=1e-3)


def test_at_the_edge_the_flame_fills_half_of_each_view():
    assert pool_fire.vertical_view_factor(0.0, 30, 40) == approx(0.5)
    assert pool_fire.horizontal_view_factor(0.0, 30, 40) == approx(0.5)


def test_fuels_outside_the_flame_table():
    # e^-1.2 = 0.30119, so 140 × 0.30119 + 20 × 0.69881.
    assert pool_fire.oil_emissive_power(10) == approx(56.14, abs=0.01)
    # 0.4 × 0.05 × 30000 / (1 + 4 × 1.25)
    assert pool_fire.pure_emissive_power(8, 10, 0.05, 30000) == approx(100)
    # 30 / (500 + 2 × 50); past the boiling point, 30 / 500.
    assert pool_fire.pure_burning_rate(30000, 500, 2, 70, 20) == approx(0.05)
    assert pool_fire.pure_burning_rate(30000, 500, 2, -40, 20) == approx(0.06)


@pytest.mark.parametrize(("liquid_kg", "seconds"), [(1000, 3600), (21, 2100), (20, 900), (5, 500)])
def test_evaporation_ends_when_dry_or_at_its_limit(liquid_kg, seconds):
    assert evaporation.evaporation_time(liquid_kg, area_m2=10, rate_kg_m2_s=1e-3) == approx(seconds)


def test_a_detonation_never_grows_with_distance():
    scaled = np.geomspace(1e-3, 1e4, 5000)
    assert np.all(np.diff(cloud.detonation_pressure(scaled)) <= 0)
    assert cloud.detonation_pressure(48.0) == approx(cloud.detonation_pressure(24.0) / 2)


def test_probits_have_no_gaps():
    assert physics.lethality(physics.heat_probit(np.array([0.0, 1e6]), 10)).tolist() == [0, 1]
    assert physics.lethality(physics.blast_probit(np.array([0.0, 1e-60, 1e6]), 1e6)).tolist() == [0, 0, 1]
    assert physics.lethality(np.array([0.0, 1e-9])).tolist() == [0, approx(2.867e-7, rel=1e-3)]


def _pool(case):
    diameter_m = pool_fire.pool_diameter(case["area_m2"])
    height_m = pool_fire.flame_height(diameter_m, case["burn_rate_kg_m2_s"], case["air_density"])
    gap_m = case["r_from_centre_m"] - diameter_m / 2
    factor = pool_fire.view_factor(
        pool_fire.vertical_view_factor(gap_m, diameter_m, height_m),
        pool_fire.horizontal_view_factor(gap_m, diameter_m, height_m),
    )
    flux = pool_fire.heat_flux(case["Ef_kW_m2"], factor, pool_fire.transmissivity(gap_m))
    return {"d_m": diameter_m, "L_m": height_m, "q_kW_m2": flux}


def _blast(case):
    mass_kg = case["mass_in_explosion_kg"]
    energy_j = cloud.explosion_energy(mass_kg, 1, cloud.beta_from_heat(case["heat_J_kg"] / 1000))
    regime = vniipo_2010().regimes[case["fuel_class"], case["congestion_class"]]
    assert regime == case["regime"]
    scaled = cloud.scaled_distance(case["r_m"], energy_j)
    if regime == 1:
        pressure, impulse = cloud.detonation_pressure(scaled), cloud.detonation_impulse(scaled)
    else:
        speed = cloud.flame_speed(mass_kg, regime)
        pressure, impulse = (
            cloud.deflagration_pressure(scaled, speed),
            cloud.deflagration_impulse(scaled, speed),
        )
    return {"dP_Pa": 1000 * cloud.overpressure(pressure), "impulse_Pa_s": cloud.impulse(impulse, energy_j)}


def _zone(case):
    gas = case["mass_kg"], physics.vapour_density(case["molar_mass_kg_kmol"], case["t_C"]), case["LFL_pct"]
    return {
        "rho": gas[1],
        "R_m": flammable_zone.gas_zone_radius(*gas),
        "Z_m": flammable_zone.gas_zone_height(*gas),
    }


def _probit(case):
    if "t_s" in case:
        return {"Pr": physics.heat_probit(case["q_kW_m2"], case["t_s"])}
    return {"Pr": physics.blast_probit(case["dP_Pa"] / 1000, case["impulse_Pa_s"])}


def _flame(case):
    return {"Ef_kW_m2": vniipo_2010().flames[case["fuel"].lower()].emissive_power_kw_m2(case["d_m"])}


def _flow(case):
    return {"G_kg_s": outflow.liquid_flow(1000 * case["hole_m"], case["rho"], case["head_m"], 0, case["mu"])}


def _evaporation(case):
    return {"W_kg_m2_s": physics.evaporation_rate(case["molar_mass_kg_kmol"], case["Psat_kPa"])}


def _tilted(case):
    flame = case["r_from_centre_m"] - case["d_m"] / 2, case["d_m"], case["L_m"], case["tilt_deg"]
    factor = pool_fire.view_factor(
        tilted_flame.tilted_vertical_view_factor(*flame), tilted_flame.tilted_horizontal_view_factor(*flame)
    )
    return {"q_kW_m2": pool_fire.heat_flux(case["Ef_kW_m2"], factor, pool_fire.transmissivity(flame[0]))}


def _light_wind(case):
    vapour = physics.vapour_density(case["molar_mass_kg_kmol"], case["t_boil_C"])
    diameter_m = pool_fire.pool_diameter(case["area_m2"])
    scaled = tilted_flame.scaled_wind(case["wind_m_s"], diameter_m, case["burn_rate_kg_m2_s"], vapour)
    return {"u_star": scaled, "tilt_deg": tilted_flame.flame_tilt(scaled)}


def _fireball(case):
    ball = fireball_profile(mchs_404(), None, case["mass_kg"])
    steps = {step.name: step.value for step in ball.steps + ball.steps_at(case["r_ground_m"])}
    names = {
        "Ds_m": "fireball_diameter_m",
        "exposure_s": "exposure_s",
        "Fq": "view_factor",
        "tau": "transmissivity",
        "q_kW_m2": "heat_flux_kw_m2",
        "P_death": "lethality",
    }
    return {"lifetime_s": fireball.fireball_time(case["mass_kg"], 0.852, 0.26)} | {
        theirs: steps[ours] for theirs, ours in names.items()
    }


def _burst(case):
    reduced_kg = vessel_burst.reduced_mass(case["mass_kg"], case["T_K"], case["Tb_K"])
    return {
        "dP_Pa": 1000 * vessel_burst.burst_overpressure(case["r_m"], reduced_kg),
        "impulse_Pa_s": vessel_burst.burst_impulse(case["r_m"], reduced_kg),
    }


def _gas(case):
    pressure_kpa, gamma = case["P_abs_Pa"] / 1000, case["gamma"]
    is_choked = 101.3 / pressure_kpa < outflow.choking_ratio(gamma)
    flow = outflow.choked_gas_flow if is_choked else outflow.subcritical_gas_flow
    density = outflow.gas_density(1000 * case["M_kg_mol"], pressure_kpa, case["t_C"])
    return {"G_kg_s": flow(1000 * case["hole_m"], pressure_kpa, density, gamma, case["mu"])}


def _collapse(case):
    return {"Pr": probits.collapse_probit(case["dP_Pa"] / 1000, case["impulse_Pa_s"])}


@pytest.mark.parametrize(
    ("kind", "numbers", "compute"),
    [
        ("pool_calm", (1, 3, 5, 7, 9, 11), _pool),
        ("pool_Ef", (1, 3), _flame),
        ("vce", (1, 8, 14, 21, 28, 34, 41, 44, 47, 50, 53, 56, 58), _blast),
        ("lfl", (1, 3, 5), _zone),
        ("liquid_outflow", (1, 3), _flow),
        ("evaporation", (1, 3), _evaporation),
        ("probit", (3, 7, 12, 15), _probit),
        ("probit", (9, 17), _collapse),
        ("pool_calm", (1, 7), _light_wind),
        ("pool_wind", (10,), _tilted),
        ("fireball", (1, 5), _fireball),
        ("bleve", (4,), _burst),
        ("gas_outflow", (1, 5, 7, 10), _gas),
    ],
)
def test_against_other_programs(outside_data, kind, numbers, compute):
    cases = {
        each["id"]: each for each in json.loads((outside_data / "crosscheck.json").read_bytes())["cases"]
    }
    for case in (cases[f"{kind}-{number:02}"] for number in numbers):
        for name, ours in compute(case["inputs"]).items():
            assert ours == approx(case["outputs"][name], rel=0.005), (case["id"], name)


def test_the_second_calculation_gives_the_manuals_figures():
    assert by_hand.flux(20, 918.6) == approx(7.8, abs=0.05)
    assert by_hand.flash_radius(9677) == approx(267, abs=0.5)
    assert by_hand.wave(231, 9677, share=1) == approx((18700, 1435), rel=0.002)
