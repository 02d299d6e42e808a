"""A liquid above its boiling point: what flashes at once, and what boils off the ground."""

import numpy as np

from georisk.physics.constants import Floats

ALL_CLOUD_FROM = 0.35
"""From this flashed share on, the rest of the liquid is carried off as drops."""

_FIRST_S = 10.0


def saturation_temperature(
    pressure_abs_kpa: Floats, antoine_a: float, antoine_b: float, antoine_c: float
) -> Floats:
    """Temperature at which a liquid boils under a pressure, °C (П4.51)."""
    temperature_c: Floats = antoine_b / (antoine_a - np.log10(pressure_abs_kpa)) - antoine_c
    return temperature_c


def flashed_share(
    temperature_c: Floats, boiling_point_c: float, heat_capacity_kj_kg_k: float, latent_heat_kj_kg: float
) -> Floats:
    """Share of the liquid that turns to vapour as its pressure is lost (П4.69)."""
    superheat_k = np.maximum(temperature_c - boiling_point_c, 0.0)
    share: Floats = 1 - np.exp(-heat_capacity_kj_kg_k * superheat_k / latent_heat_kj_kg)
    return share


def ground_boiling(
    conductivity_w_m_k: float,
    heat_capacity_j_kg_k: float,
    density_kg_m3: float,
    warmer_by_k: Floats,
    latent_heat_kj_kg: float,
) -> Floats:
    """The ground's term of П4.70 times the root of the time, kg/(m² √s)."""
    effusivity = (conductivity_w_m_k * heat_capacity_j_kg_k * density_kg_m3) ** 0.5
    rate: Floats = effusivity * warmer_by_k / (1000 * latent_heat_kj_kg * np.pi**0.5)
    return rate


def air_boiling(
    air_speed_m_s: Floats,
    diameter_m: Floats,
    conductivity_w_m_k: float,
    viscosity_m2_s: float,
    warmer_by_k: Floats,
    latent_heat_kj_kg: float,
) -> Floats:
    """The air's term of П4.70, kg/(m² s)."""
    transfer_w_m2_k = 0.035 * (air_speed_m_s / viscosity_m2_s) ** 0.8 * conductivity_w_m_k / diameter_m**0.2
    return transfer_w_m2_k * warmer_by_k / (1000 * latent_heat_kj_kg)


def boiling_rate(time_s: Floats, by_ground: float, by_air_kg_m2_s: float) -> Floats:
    """Evaporation from a boiling pool, kg/(m² s) (П4.70). The time counts as at least 10 s."""
    rate: Floats = by_ground / np.sqrt(np.maximum(time_s, _FIRST_S)) + by_air_kg_m2_s
    return rate


def boiled_off(time_s: Floats, by_ground: float, by_air_kg_m2_s: float) -> Floats:
    """The integral of П4.70 from the spill to that time, kg/m²."""
    at_first = np.minimum(time_s, _FIRST_S) / _FIRST_S**0.5
    later = 2 * (np.sqrt(np.maximum(time_s, _FIRST_S)) - _FIRST_S**0.5)
    mass_kg_m2: Floats = by_ground * (at_first + later) + by_air_kg_m2_s * time_s
    return mass_kg_m2


def boiling_time(mass_kg_m2: float, by_ground: float, by_air_kg_m2_s: float) -> float:
    """When that much has boiled off, s. After the first 10 s, the integral is a quadratic in √time."""
    first_kg_m2_s = by_ground / _FIRST_S**0.5 + by_air_kg_m2_s
    if mass_kg_m2 <= first_kg_m2_s * _FIRST_S:
        return float(mass_kg_m2 / first_kg_m2_s)
    free_term = mass_kg_m2 + by_ground * _FIRST_S**0.5
    return float((free_term / (by_ground + (by_ground**2 + by_air_kg_m2_s * free_term) ** 0.5)) ** 2)
