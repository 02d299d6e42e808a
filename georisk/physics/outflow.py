"""Liquid, gas and liquefied gas leaving their equipment."""

import numpy as np

from georisk.physics.constants import ATMOSPHERE_KPA, GRAVITY_M_S2, ZERO_CELSIUS_K, Floats

_GAS_CONSTANT_J_MOL_K = 8.31


def hole_area_m2(hole_mm: Floats) -> Floats:
    return np.pi / 4 * (hole_mm / 1000) ** 2


def liquid_flow(
    hole_mm: Floats, density_kg_m3: float, head_m: Floats, pressure_gauge_kpa: Floats, discharge: float
) -> Floats:
    """First flow through a round hole, kg/s (П4.2, П4.10, П4.25).

    >>> round(float(liquid_flow(25, 750, head_m=9, pressure_gauge_kpa=0, discharge=0.62)), 2)
    3.03
    """
    speed_m_s: Floats = np.sqrt(2 * GRAVITY_M_S2 * head_m + 2000 * pressure_gauge_kpa / density_kg_m3)
    return discharge * density_kg_m3 * hole_area_m2(hole_mm) * speed_m_s


def flow_decline(hole_mm: Floats, density_kg_m3: float, tank_area_m2: float, discharge: float) -> Floats:
    """How fast the flow from an upright tank falls as it drains, kg/s² (П4.1)."""
    return density_kg_m3 * GRAVITY_M_S2 * (discharge * hole_area_m2(hole_mm)) ** 2 / tank_area_m2


def drain_time(flow_kg_s: Floats, decline_kg_s2: Floats) -> Floats:
    """Time until the level of an open tank is down to the hole, s (П4.1, П4.6)."""
    return flow_kg_s / decline_kg_s2


def falling_flow(time_s: Floats, flow_kg_s: float, decline_kg_s2: float) -> Floats:
    """The flow at a later time, kg/s (П4.1). It is 0 once the level is down to the hole."""
    return np.maximum(flow_kg_s - decline_kg_s2 * time_s, 0.0)


def drained_mass(time_s: Floats, flow_kg_s: float, decline_kg_s2: float) -> Floats:
    """What has left by that time, kg (П4.5)."""
    running_s: Floats = np.minimum(time_s, drain_time(flow_kg_s, decline_kg_s2))
    return flow_kg_s * running_s - decline_kg_s2 * running_s**2 / 2


def clearing_height(wall_height_m: Floats, gap_m: Floats, discharge: float) -> Floats:
    """The lowest hole whose jet clears a bund's wall, m (П4.4)."""
    return wall_height_m + gap_m / discharge


def gas_density(molar_mass_kg_kmol: float, pressure_abs_kpa: Floats, temperature_c: Floats) -> Floats:
    """Density of an ideal gas, kg/m³."""
    return pressure_abs_kpa * molar_mass_kg_kmol / (_GAS_CONSTANT_J_MOL_K * (ZERO_CELSIUS_K + temperature_c))


def vapour_compressibility(reduced_pressure: Floats, reduced_temperature: Floats) -> Floats:
    """Volume of a saturated vapour over that of an ideal gas (Berthelot's equation).

    Near the critical point it is too high, which overstates the flow of the liquid.
    """
    return 1 + 9 / 128 * reduced_pressure / reduced_temperature * (1 - 6 / reduced_temperature**2)


def choking_ratio(gamma: float) -> float:
    """The atmosphere's pressure over the gas's, below which the flow is choked (П4.11, П4.13)."""
    return float((2 / (gamma + 1)) ** (gamma / (gamma - 1)))


def subcritical_gas_flow(
    hole_mm: Floats, pressure_abs_kpa: Floats, density_kg_m3: Floats, gamma: float, discharge: float
) -> Floats:
    """Flow of a gas that leaves below the speed of sound, kg/s (П4.12)."""
    ratio = ATMOSPHERE_KPA / pressure_abs_kpa
    expansion = 2 * gamma / (gamma - 1) * ratio ** (2 / gamma) * (1 - ratio ** ((gamma - 1) / gamma))
    flux_kg_m2_s: Floats = (1000 * pressure_abs_kpa * density_kg_m3 * expansion) ** 0.5
    return discharge * hole_area_m2(hole_mm) * flux_kg_m2_s


def choked_gas_flow(
    hole_mm: Floats, pressure_abs_kpa: Floats, density_kg_m3: Floats, gamma: float, discharge: float
) -> Floats:
    """Flow of a gas that leaves at the speed of sound, kg/s (П4.14)."""
    expansion = gamma * (2 / (gamma + 1)) ** ((gamma + 1) / (gamma - 1))
    flux_kg_m2_s: Floats = (1000 * pressure_abs_kpa * density_kg_m3 * expansion) ** 0.5
    return discharge * hole_area_m2(hole_mm) * flux_kg_m2_s


def vapour_phase_flow(
    hole_mm: Floats,
    reduced_pressure: Floats,
    molar_mass_kg_kmol: float,
    critical_pressure_kpa: float,
    critical_temperature_k: float,
    discharge: float,
) -> Floats:
    """Flow from above the liquid of a liquefied gas, kg/s (П4.15). It holds below the critical point."""
    critical_pa = 1000 * critical_pressure_kpa
    density_kg_m3 = (
        critical_pressure_kpa * molar_mass_kg_kmol / (_GAS_CONSTANT_J_MOL_K * critical_temperature_k)
    )
    drive = 0.167 * reduced_pressure**5 + 0.534 * reduced_pressure**1.95
    flux_kg_m2_s: Floats = (critical_pa * density_kg_m3 * drive) ** 0.5
    return discharge * hole_area_m2(hole_mm) * flux_kg_m2_s


def liquid_phase_flow(
    vapour_flow_kg_s: Floats,
    liquid_density_kg_m3: float,
    vapour_density_kg_m3: Floats,
    reduced_pressure: Floats,
    reduced_temperature: Floats,
) -> Floats:
    """Flow from below the liquid of a liquefied gas, kg/s (П4.16). The vapour is that in the vessel."""
    denser: Floats = (liquid_density_kg_m3 / vapour_density_kg_m3 * reduced_pressure) ** 0.5
    flow_kg_s: Floats = vapour_flow_kg_s * denser / (1.22 * reduced_temperature**1.5)
    return flow_kg_s


def tank_release(volume_m3: Floats, density_kg_m3: float) -> Floats:
    """Mass of a released volume, kg (П4.23)."""
    return volume_m3 * density_kg_m3


def pipe_release(flow_kg_s: Floats, isolation_s: float, contents_m3: float, density_kg_m3: float) -> Floats:
    """What flows until the pipe is shut, and then its contents, kg (П4.24)."""
    return flow_kg_s * isolation_s + contents_m3 * density_kg_m3


def spill_area(volume_m3: Floats, spread_per_m: float) -> Floats:
    """Area that a liquid covers where nothing holds it, m² (П4.27)."""
    return spread_per_m * volume_m3
