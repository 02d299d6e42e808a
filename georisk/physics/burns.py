"""What a steady heat flux does to skin and to materials. Numbers are those of the teaching guide."""

import math

import numpy as np

from georisk.physics.constants import Floats

IGNITION_FACTOR = 4360.0
"""The guide prints 4300, but computes its table 2 with this."""
IGNITION_EXPONENT = 1.61


def pain_time(heat_flux_kw_m2: Floats) -> Floats:
    """Time until the pain is hardly bearable, s (formula 29)."""
    time_s: Floats = (35 / heat_flux_kw_m2) ** 1.33
    return time_s


def first_degree_time(heat_flux_kw_m2: Floats) -> Floats:
    """Time until the skin reddens, s (table 1). The guide prints 5500; the constant for W/m² is recalled."""
    time_s: Floats = 5.5e5 / (1000 * heat_flux_kw_m2) ** 1.15
    return time_s


def second_degree_time(heat_flux_kw_m2: Floats) -> Floats:
    """Time until it blisters, s (table 1). The guide prints 8700; the constant for W/m² is recalled."""
    time_s: Floats = 8.7e6 / (1000 * heat_flux_kw_m2) ** 1.33
    return time_s


def burn_degree(dose_kj_m2: float) -> int:
    """The degree of a burn by its dose (table 1). The first has no lower end."""
    return 1 if dose_kj_m2 < 42 else 2 if dose_kj_m2 <= 84 else 3


def first_degree_probit(heat_flux_kw_m2: Floats, exposure_s: Floats) -> Floats:
    """Probit of a first-degree burn (table 5, with −12.03 for the printed −4.09)."""
    return -12.03 + _by_load(heat_flux_kw_m2, exposure_s)


def second_degree_probit(heat_flux_kw_m2: Floats, exposure_s: Floats) -> Floats:
    """Probit of a second-degree burn (table 5, with −15.34 for the printed −12.43)."""
    return -15.34 + _by_load(heat_flux_kw_m2, exposure_s)


def _by_load(heat_flux_kw_m2: Floats, exposure_s: Floats) -> Floats:
    with np.errstate(divide="ignore"):
        term: Floats = 3.0186 * (np.log(exposure_s) + 4 / 3 * np.log(heat_flux_kw_m2))
    return term


def ignition_time(
    heat_flux_kw_m2: float,
    ignition_flux_kw_m2: float,
    ignition_factor: float = IGNITION_FACTOR,
    ignition_exponent: float = IGNITION_EXPONENT,
) -> float:
    """Time until a material catches fire, s (formula 30). It is ∞ up to its critical flux.

    >>> round(ignition_time(20, 12.8), 0)
    182.0
    """
    excess_kw_m2 = heat_flux_kw_m2 - ignition_flux_kw_m2
    return float(ignition_factor / excess_kw_m2**ignition_exponent) if excess_kw_m2 > 0 else math.inf
