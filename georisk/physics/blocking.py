"""How long a fire takes to block the ways out of its own room (appendix 5, part I).

Each hazard has a level of burnt mass, `B ln Y`, at which it is critical; the fire burns `A t^n` by time t.
"""

import numpy as np

from georisk.physics.constants import Floats

HIGHEST_ROOM_M = 6.0
"""The formulas hold up to this height (П5.7)."""
AIR_HEAT_CAPACITY_MJ_KG_K = 0.001


def free_volume(area_m2: Floats, height_m: Floats) -> Floats:
    """Volume that the contents leave free, where it is not known, m³."""
    return 0.8 * area_m2 * height_m


def working_height(platform_m: Floats, floor_drop_m: Floats) -> Floats:
    """Height at which people breathe, m (П5.8)."""
    return platform_m + 1.7 - 0.5 * floor_drop_m


def height_factor(working_height_m: Floats, height_m: Floats) -> Floats:
    """Z, for the hazards' uneven spread with height (П5.7).

    >>> round(float(height_factor(1.7, 3)), 3)
    1.253
    """
    share = working_height_m / height_m
    factor: Floats = share * np.exp(1.4 * share)
    return factor


def mass_scale(
    free_volume_m3: Floats,
    heat_of_combustion_mj_kg: float,
    heat_loss: float,
    completeness: float,
    heat_capacity_mj_kg_k: float = AIR_HEAT_CAPACITY_MJ_KG_K,
) -> Floats:
    """B, kg (П5.6).

    >>> round(mass_scale(1000, 13.8, 0.55, 0.95), 2)
    59.84
    """
    kept_mj_kg = (1 - heat_loss) * completeness * heat_of_combustion_mj_kg
    return 353 * heat_capacity_mj_kg_k * free_volume_m3 / kept_mj_kg


def steady_pool_growth(burning_rate_kg_m2_s: float, pool_area_m2: Floats) -> Floats:
    """A, with n = 1 (П5.9)."""
    return burning_rate_kg_m2_s * pool_area_m2


def growing_pool_growth(burning_rate_kg_m2_s: float, pool_area_m2: Floats, settling_s: float) -> Floats:
    """A, with n = 1.5 (П5.10)."""
    growth: Floats = 0.67 * burning_rate_kg_m2_s * pool_area_m2 / settling_s**0.5
    return growth


def settling_time(boiling_point_c: float) -> float:
    """Time until a pool burns steadily, s (under П5.12)."""
    return 180.0 if boiling_point_c <= 100 else 240.0 if boiling_point_c <= 150 else 360.0


def circle_growth(burning_rate_kg_m2_s: float, flame_speed_m_s: Floats) -> Floats:
    """A, with n = 3 (П5.11)."""
    return 1.05 * burning_rate_kg_m2_s * flame_speed_m_s**2


def strip_growth(burning_rate_kg_m2_s: float, flame_speed_m_s: Floats, strip_width_m: Floats) -> Floats:
    """A, with n = 2, for a flame that runs both ways along a strip (П5.12)."""
    return burning_rate_kg_m2_s * flame_speed_m_s * strip_width_m


def heat_blocking_time(
    mass_scale_kg: float,
    growth: float,
    growth_exponent: float,
    height_factor: float,
    temperature_c: float,
    critical_temperature_c: float,
) -> float:
    """Time until the air is too hot, s (П5.2).

    >>> round(heat_blocking_time(60, 0.3, 1, 1.25, 20, 70), 1)
    25.6
    """
    rise = max(critical_temperature_c - temperature_c, 0) / ((273 + temperature_c) * height_factor)
    return float((mass_scale_kg / growth * np.log1p(rise)) ** (1 / growth_exponent))


def smoke_blocking_time(
    mass_scale_kg: float,
    growth: float,
    growth_exponent: float,
    height_factor: float,
    free_volume_m3: float,
    smoke_np_m2_kg: float,
    visibility_m: float,
    reflectance: float,
    illuminance_lx: float,
) -> float:
    """Time until people cannot see far enough, s (П5.3). It is infinite if they always can.

    >>> round(smoke_blocking_time(60, 0.3, 1, 1.25, 1000, 57, 20, 0.3, 50), 2)
    6.56
    """
    critical = free_volume_m3 * max(float(np.log(1.05 * reflectance * illuminance_lx)), 0)
    greatest = visibility_m * mass_scale_kg * smoke_np_m2_kg * height_factor
    return _time_to_reach(critical, greatest, mass_scale_kg / growth, growth_exponent)


def oxygen_blocking_time(
    mass_scale_kg: float,
    growth: float,
    growth_exponent: float,
    height_factor: float,
    free_volume_m3: float,
    oxygen_kg_kg: float,
) -> float:
    """Time until oxygen falls from 0.27 to 0.226 kg/m³, s (П5.4).

    >>> round(oxygen_blocking_time(60, 0.3, 1, 1.25, 1000, 1.15), 1)
    21.9
    """
    greatest = (mass_scale_kg * oxygen_kg_kg / free_volume_m3 + 0.27) * height_factor
    return _time_to_reach(0.044, greatest, mass_scale_kg / growth, growth_exponent)


def toxic_blocking_time(
    mass_scale_kg: float,
    growth: float,
    growth_exponent: float,
    height_factor: float,
    free_volume_m3: float,
    yield_kg_kg: float,
    limit_kg_m3: float,
) -> float:
    """Time until a toxic gas reaches its limit, s (П5.5). It is infinite if it never does.

    >>> round(toxic_blocking_time(60, 0.3, 1, 1.25, 1000, 0.024, 1.16e-3))
    207
    >>> toxic_blocking_time(60, 0.3, 1, 1.25, 1000, 1.0, 0.11)
    inf
    """
    greatest = mass_scale_kg * yield_kg_kg * height_factor
    return _time_to_reach(free_volume_m3 * limit_kg_m3, greatest, mass_scale_kg / growth, growth_exponent)


def _time_to_reach(critical: float, greatest: float, scale: float, exponent: float) -> float:
    """A hazard tends to `greatest`, so it never reaches a critical level at or above that."""
    if critical >= greatest:
        return float("inf")
    return float((-scale * np.log1p(-critical / greatest)) ** (1 / exponent))
