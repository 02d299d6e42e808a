"""Zones around a burning building, stack or tank. Numbers are those of the Kostroma teaching guide."""

import numpy as np

from georisk.physics.constants import Floats

STACK_FACTORS = (1.75, 2.0)
"""The guide's range for a stack of timber."""


def building_fire_size(length_m: Floats, height_m: Floats) -> Floats:
    """R* of a building, m."""
    return np.sqrt(length_m * height_m)


def stack_fire_size(length_m: Floats, height_m: Floats, stack_factor: float) -> Floats:
    """R* of a stack, m."""
    return stack_factor * building_fire_size(length_m, height_m)


def tank_fire_size(diameter_m: Floats) -> Floats:
    """R* of a tank of an oil product, m."""
    return 0.8 * diameter_m


def heat_zone_reach(fire_size_m: Floats, heat_release_kw_m2: float, critical_flux_kw_m2: Floats) -> Floats:
    """Distance at which the flux falls to a critical one, m (formula 44).

    >>> round(float(heat_zone_reach(48**0.5, 260, 14)), 1)
    8.4
    """
    reach_m: Floats = 0.282 * fire_size_m * np.sqrt(heat_release_kw_m2 / critical_flux_kw_m2)
    return reach_m


def smoke_depth(
    toxic_mass_kg: Floats, dose_mg_min_l: float, wind_m_s: Floats, roughness: float, stability: float
) -> Floats:
    """How far downwind smoke or a toxic gas gives a dose, m. The formula takes these units as they are.

    >>> round(smoke_depth(300, 15, 1, 3.3, 1), 1)
    76.4
    """
    depth_m: Floats = 34.2 / roughness * (toxic_mass_kg / (stability * wind_m_s * dose_mg_min_l)) ** (2 / 3)
    return depth_m
