"""The size of a spill and its boiling, by the lecture and the teaching guide."""

import math

from georisk.physics.constants import Floats


def litre_spill_area(volume_m3: Floats, area_m2_l: float) -> Floats:
    """Area of a spill by the lecture, m²."""
    return 1000 * volume_m3 * area_m2_l


def layer_spill_area(volume_m3: Floats, layer_m: float) -> Floats:
    """Area of a spill that lies as an even layer, m² (the guide's formula 34)."""
    return volume_m3 / layer_m


def spill_depth(volume_m3: Floats, area_m2: Floats) -> Floats:
    """Depth of a pool, m (the guide's formula 33)."""
    return volume_m3 / area_m2


def boiled_by_ground(
    time_s: Floats,
    warmer_by_k: float,
    latent_heat_kj_kg: float,
    ground_conductivity_w_m_k: float,
    ground_heat_capacity_j_kg_k: float,
    ground_density_kg_m3: float,
) -> Floats:
    """Liquefied gas that the ground boils off, kg/m². The lecture's M/L is 1 over the heat of evaporation."""
    diffusivity_m2_s = ground_conductivity_w_m_k / (ground_heat_capacity_j_kg_k * ground_density_kg_m3)
    heat_j_m2_k: Floats = 2 * ground_conductivity_w_m_k * (time_s / (math.pi * diffusivity_m2_s)) ** 0.5
    return heat_j_m2_k * warmer_by_k / (1000 * latent_heat_kj_kg)


def boiled_by_wind(
    time_s: Floats,
    warmer_by_k: float,
    latent_heat_kj_kg: float,
    air_speed_m_s: float,
    diameter_m: float,
    conductivity_w_m_k: float,
    viscosity_m2_s: float,
) -> Floats:
    """What the air boils off, kg/m². This term is recalled."""
    reynolds = air_speed_m_s * diameter_m / viscosity_m2_s
    heat_j_m2_k = 5.1 * math.sqrt(reynolds) * conductivity_w_m_k * time_s / diameter_m
    return heat_j_m2_k * warmer_by_k / (1000 * latent_heat_kj_kg)
