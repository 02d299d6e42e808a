"""A cloud's explosion as a charge of TNT. Its wave is that of `vessel_burst.py`."""

from georisk.physics.constants import Floats

GAS_EFFICIENCY = 0.4
VAPOUR_EFFICIENCY = 0.3
"""The share of a cloud's energy that goes into its wave."""

_TNT_EFFICIENCY = 0.9
_TNT_KJ_KG = 4520.0


def plain_tnt_mass(mass_kg: Floats, heat_of_combustion_kj_kg: float, participation: float) -> Floats:
    """The charge of equal energy, as SP 12.13130 takes it, kg.

    >>> round(plain_tnt_mass(338.2, 31_360, 0.1), 1)
    234.6
    """
    return heat_of_combustion_kj_kg / _TNT_KJ_KG * participation * mass_kg


def tnt_mass(
    mass_kg: Floats, heat_of_combustion_kj_kg: float, participation: float, wave_efficiency: float
) -> Floats:
    """The charge of equal wave, as the lecture takes it, kg."""
    equal_energy_kg = plain_tnt_mass(mass_kg, heat_of_combustion_kj_kg, participation)
    return wave_efficiency / _TNT_EFFICIENCY * equal_energy_kg


def damage_radius(tnt_mass_kg: Floats, damage_factor: float) -> Floats:
    """Radius of one level of damage to buildings, m. The constant 3180 kg is recalled."""
    radius_m: Floats = damage_factor * tnt_mass_kg ** (1 / 3) / (1 + (3180 / tnt_mass_kg) ** 2) ** (1 / 6)
    return radius_m
