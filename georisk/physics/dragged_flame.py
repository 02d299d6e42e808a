"""A pool flame in wind, by the teaching guide. Sites take `tilted_flame.py` instead."""

import numpy as np

from georisk.physics import tilted_flame
from georisk.physics.constants import GRAVITY_M_S2, Floats

SLENDERNESS_RANGE = (1e-3, 10.0)
SCALED_RATE_RANGE = (1e-6, 1e-2)
"""The length over the diameter, and the scaled burning rate, of the fires behind Thomas's formula."""

_UPRIGHT_UP_TO = 0.75 ** (1 / 0.49)


def guide_tilt(scaled_wind: Floats) -> Floats:
    """Angle from the vertical, degrees (formula 35). As printed, its cosine passes 1 in a light wind."""
    cosine = 0.75 * np.maximum(scaled_wind, _UPRIGHT_UP_TO) ** -0.49
    tilt_deg: Floats = np.degrees(np.arccos(np.where(scaled_wind > _UPRIGHT_UP_TO, cosine, 1.0)))
    return tilt_deg


def guide_flame_length(
    diameter_m: float, burning_rate_kg_m2_s: float, air_density_kg_m3: float, scaled_wind: Floats
) -> Floats:
    """Length of the flame for a scaled wind of 1 or more, m (Thomas, with the guide's exponent)."""
    return tilted_flame.tilted_flame_length(
        diameter_m, burning_rate_kg_m2_s, air_density_kg_m3, scaled_wind, wind_exponent=-0.2
    )


def scaled_burning_rate(diameter_m: float, burning_rate_kg_m2_s: float, air_density_kg_m3: float) -> float:
    """The term of Thomas's formula whose range the guide gives."""
    return float(burning_rate_kg_m2_s / (air_density_kg_m3 * (GRAVITY_M_S2 * diameter_m) ** 0.5))


def estimated_burning_rate(
    liquid_density_kg_m3: float, heat_of_combustion_kj_kg: float, latent_heat_kj_kg: float
) -> float:
    """A rough burning rate, kg/(m² s) (formula 37). For petrol it is about twice the measured one."""
    return 1.25e-6 * liquid_density_kg_m3 * heat_of_combustion_kj_kg / latent_heat_kj_kg


def fuel_drag(
    wind_m_s: Floats, diameter_m: float, vapour_density_kg_m3: float, air_density_kg_m3: float
) -> Floats:
    """How far wind drags the base of a liquid's flame, in radii of the pool (formula 39, as recalled)."""
    heavier = (vapour_density_kg_m3 / air_density_kg_m3) ** 0.48
    ratio: Floats = np.maximum(_by_wind(wind_m_s, diameter_m) * heavier, 1.0)
    return ratio


def liquefied_gas_drag(wind_m_s: Floats, diameter_m: float) -> Floats:
    """The same for a liquefied gas."""
    return np.maximum(1.5 * _by_wind(wind_m_s, diameter_m), 1.0)


def _by_wind(wind_m_s: Floats, diameter_m: float) -> Floats:
    term: Floats = (wind_m_s**2 / (GRAVITY_M_S2 * diameter_m)) ** 0.069
    return term
