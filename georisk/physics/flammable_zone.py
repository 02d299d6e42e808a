"""How far a cloud can burn in still air."""

from georisk.physics.constants import ATMOSPHERE_KPA, HOUR_S, Floats

LEAST_ZONE_M = 0.3
"""The lecture counts no radius or height as less."""


def gas_zone_radius(
    mass_kg: Floats, density_kg_m3: float, lfl_percent: float, exponent: float = 0.33
) -> Floats:
    """Radius within which a gas is above its lower flammable limit, m (П4.32).

    The manual prints the exponent as 0.33; some texts compute with 0.333.
    """
    radius_m: Floats = 7.8 * (mass_kg / (density_kg_m3 * lfl_percent)) ** exponent
    return radius_m


def gas_zone_height(
    mass_kg: Floats, density_kg_m3: float, lfl_percent: float, exponent: float = 0.33
) -> Floats:
    """Height of the same zone, m (П4.33)."""
    return 0.26 / 7.8 * gas_zone_radius(mass_kg, density_kg_m3, lfl_percent, exponent)


def vapour_zone_radius(
    mass_kg: Floats, density_kg_m3: float, lfl_percent: float, saturation_pressure_kpa: float, time_s: float
) -> Floats:
    """Width of the flammable zone of a liquid's vapour, from the pool's edge, m (П4.34).

    >>> round(vapour_zone_radius(9677, 3.744, 1.1, 39.3, 3600), 1)
    222.6
    """
    richness = (saturation_pressure_kpa / lfl_percent) ** 0.8
    size = (mass_kg / (density_kg_m3 * saturation_pressure_kpa)) ** 0.33
    radius_m: Floats = 3.2 * (time_s / HOUR_S) ** 0.5 * richness * size
    return radius_m


def flash_fire_radius(lfl_radius_m: Floats) -> Floats:
    """Reach of a flash fire's hot gases, m (П4.67)."""
    return 1.2 * lfl_radius_m


def vapour_zone_height(lfl_radius_m: Floats) -> Floats:
    """Height of a vapour's zone, m: П4.34 with 0.12 in place of 3.2."""
    return 0.12 / 3.2 * lfl_radius_m


def older_gas_zone_radius(mass_kg: Floats, density_kg_m3: float, lfl_percent: float) -> Floats:
    """Radius of a gas's zone in the lecture's older form, m."""
    return 14.6 / 7.8 * gas_zone_radius(mass_kg, density_kg_m3, lfl_percent)


def older_gas_zone_height(mass_kg: Floats, density_kg_m3: float, lfl_percent: float) -> Floats:
    """Its height, m."""
    return 0.33 / 7.8 * gas_zone_radius(mass_kg, density_kg_m3, lfl_percent)


def downwind_length(flow_kg_s: Floats, wind_m_s: Floats) -> Floats:
    """Length of the zone downwind of a leak of liquefied gas, m. The formula is recalled."""
    length_m: Floats = 40 * (flow_kg_s / wind_m_s) ** 0.5
    return length_m


def saturated_percent(saturation_pressure_kpa: Floats) -> Floats:
    """Share of a saturated vapour in the air over its liquid, % by volume."""
    return 100 * saturation_pressure_kpa / ATMOSPHERE_KPA
