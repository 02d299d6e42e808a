"""Formulas of Orders 404 and 533 that the manual lacks. Numbers such as П3.63 are those of Order 533."""

import numpy as np

from georisk.physics import flammable_zone, probits
from georisk.physics.constants import Floats

DETONATION_JUMPS = (0.2, 0.8)
"""Scaled distances at which the detonation fits change."""

_FIT_END = 50.0


def vapour_zone_as_gas(mass_kg: Floats, density_kg_m3: float, lfl_percent: float) -> Floats:
    """Radius of the flammable zone of a liquid's vapour, m (П3.34).

    >>> round(vapour_zone_as_gas(9677, 3.744, 1.1), 1)
    101.0
    """
    return flammable_zone.gas_zone_radius(mass_kg, density_kg_m3, lfl_percent)


def raised_fireball_diameter(mass_kg: Floats) -> Floats:
    """Diameter of the ball, m (П3.64).

    >>> round(raised_fireball_diameter(254_000), 1)
    370.0
    """
    return 6.48 * mass_kg**0.325


def raised_fireball_height(diameter_m: Floats) -> Floats:
    """Height of its centre, m (appendix 3, paragraph 35)."""
    return diameter_m


def raised_fireball_view_factor(distance_m: Floats, diameter_m: float, height_m: float) -> Floats:
    """View factor at a distance from the ground under its centre (П3.63)."""
    return diameter_m**2 / (4 * (height_m**2 + distance_m**2))


def cubic_detonation_pressure(scaled_distance: Floats, detonation_pressure_cubic: float) -> Floats:
    """Scaled overpressure in regime 1 (П3.40). It is unconfirmed: only other programs have shown it.

    The default cubic coefficient, 0.0285, was seen only in a program that does not claim to follow Order 533.
    The two that do have 0.4818, probably a misprint in the order: it gives 58 at a scaled distance of 0.2,
    where the core has 18.6.
    """
    x, beyond = _within_the_fit(scaled_distance)
    fit = np.exp(-0.9278 - 1.5415 * x + 0.1953 * x**2 - detonation_pressure_cubic * x**3)
    return np.where(scaled_distance < DETONATION_JUMPS[0], 18.6, fit * beyond)


def two_part_detonation_impulse(
    scaled_distance: Floats, detonation_impulse_cubic: float, detonation_impulse_square: float
) -> Floats:
    """Scaled impulse in regime 1 (П3.41). It is unconfirmed too."""
    x, beyond = _within_the_fit(scaled_distance)
    near = -3.3228 - 1.3689 * x - 0.9057 * x**2 - detonation_impulse_cubic * x**3
    far = -3.2656 - 0.9641 * x - detonation_impulse_square * x**2
    fit = np.exp(np.where(scaled_distance < DETONATION_JUMPS[1], near, far))
    return np.where(scaled_distance < DETONATION_JUMPS[0], 0.53, fit * beyond)


def _within_the_fit(scaled_distance: Floats) -> tuple[Floats, Floats]:
    """The logarithm of the distance, and the factor by which the wave has fallen beyond the fit's end."""
    x = np.log(np.clip(scaled_distance, DETONATION_JUMPS[0], _FIT_END))
    return x, _FIT_END / np.maximum(scaled_distance, _FIT_END)


def weaker_wave(deflagration: Floats, detonation: Floats) -> Floats:
    """A deflagration's scaled pressure or impulse is at most a detonation's (appendix 3, paragraph 27)."""
    return np.minimum(deflagration, detonation)


def hydrogen_jet_length(flow_kg_s: Floats, hole_mm: Floats) -> Floats:
    """Length of a hydrogen flame, m (П3.71)."""
    return 54 * (flow_kg_s * hole_mm / 1000) ** 0.312


def hydrogen_jet_width(length_m: Floats) -> Floats:
    """Its width, m (П3.72)."""
    return 0.17 * length_m


def firefighter_probit(heat_flux_kw_m2: Floats, exposure_s: Floats) -> Floats:
    """Probit of death by radiation in a firefighter's clothing (П4.10): −13.65 in place of −12.8."""
    return probits.heat_probit(heat_flux_kw_m2, exposure_s) - 0.85
