"""The pressure of an explosion in a closed room (SP 12.13130, appendix А)."""

from georisk.physics.constants import ATMOSPHERE_KPA, HOUR_S, ZERO_CELSIUS_K, Floats

MAX_PRESSURE_KPA = 900.0
"""The highest pressure of an explosion in a closed vessel, where the substance's own is not known."""
_LEAKAGE = 3
_AIR_HEAT_CAPACITY_KJ_KG_K = 1.01


def stoichiometric_percent(carbon: float, hydrogen: float, oxygen: float, halogens: float) -> float:
    """Share of a fuel in air that leaves neither over, % by volume, from the atoms in its molecule.

    >>> round(stoichiometric_percent(3, 6, 1, 0), 2)
    4.91
    """
    return 100 / (1 + 4.84 * (carbon + (hydrogen - halogens) / 4 - oxygen / 2))


def ventilated_mass(mass_kg: Floats, air_changes_per_h: float, release_s: Floats) -> Floats:
    """What forced ventilation leaves in the room of a release that lasts so long, kg.

    >>> ventilated_mass(90, 8, 3600)
    10.0
    """
    return mass_kg / (air_changes_per_h / HOUR_S * release_s + 1)


def room_overpressure(
    mass_kg: Floats,
    participation: float,
    free_volume_m3: Floats,
    density_kg_m3: float,
    stoichiometric_percent: float,
    max_pressure_kpa: float = MAX_PRESSURE_KPA,
    atmosphere_kpa: float = ATMOSPHERE_KPA,
) -> Floats:
    """Overpressure from one substance of C, H, O, N and halogens, kPa.

    >>> round(room_overpressure(63.264, 0.3, 345.6, 2.319, 4.91, 572, 101), 1)
    75.7
    """
    filled = mass_kg * participation / (free_volume_m3 * density_kg_m3) * 100 / stoichiometric_percent
    return (max_pressure_kpa - atmosphere_kpa) * filled / _LEAKAGE


def mixture_room_overpressure(
    mass_kg: Floats,
    participation: float,
    free_volume_m3: Floats,
    heat_of_combustion_kj_kg: float,
    air_density_kg_m3: float,
    temperature_c: float,
    atmosphere_kpa: float = ATMOSPHERE_KPA,
) -> Floats:
    """Overpressure from a mixture, a dust or any other substance, kPa.

    >>> round(mixture_room_overpressure(10, 0.3, 500, 43641, 1.2, 20), 1)
    24.9
    """
    air_kj_k = free_volume_m3 * air_density_kg_m3 * _AIR_HEAT_CAPACITY_KJ_KG_K
    warming_k = mass_kg * participation * heat_of_combustion_kj_kg / air_kj_k
    return atmosphere_kpa * warming_k / (ZERO_CELSIUS_K + temperature_c) / _LEAKAGE
