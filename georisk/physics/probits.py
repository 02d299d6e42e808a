"""From heat and blast to the chance of death."""

import math

import numpy as np

from georisk.physics.constants import ATMOSPHERE_KPA, ATMOSPHERE_PA, Floats

SAFE_FLUX_KW_M2 = 4.0

_REACTION_S = 5.0
_RUNNING_M_S = 5.0
_BODY_KG = 70.0
_FEW_VALUES = 1536


def exposure_time(escape_distance_m: Floats) -> Floats:
    """Time to notice a pool or jet fire and run to the 4 kW/m² line, s (П6.13)."""
    return _REACTION_S + escape_distance_m / _RUNNING_M_S


def heat_probit(heat_flux_kw_m2: Floats, exposure_s: Floats) -> Floats:
    """Probit of death by radiation (П6.11). It is −∞ where no heat arrives.

    >>> round(float(heat_probit(7.8, 8.98)), 2)
    -0.17
    """
    with np.errstate(divide="ignore"):
        probit: Floats = -12.8 + 2.56 * (np.log(exposure_s) + 4 / 3 * np.log(heat_flux_kw_m2))
    return probit


def blast_probit(overpressure_kpa: Floats, impulse_pa_s: Floats) -> Floats:
    """Probit of death by a pressure wave, in or among buildings (П6.7, П6.8). It is −∞ with no wave.

    >>> round(float(blast_probit(18.7, 1435)), 1)
    5.1
    """
    return 5 - 0.26 * _log_sum((17.5, overpressure_kpa, 8.4), (290.0, impulse_pa_s, 9.3))


def open_ground_probit(overpressure_kpa: Floats, impulse_pa_s: Floats) -> Floats:
    """Probit of death by a pressure wave where nothing can fall on a person (П6.3-П6.6)."""
    pressure = overpressure_kpa / ATMOSPHERE_KPA
    impulse = impulse_pa_s / (ATMOSPHERE_PA**0.5 * _BODY_KG ** (1 / 3))
    return 5 - 5.74 * _log_sum((4.2, pressure, 1), (1.3, impulse, 1))


def collapse_probit(overpressure_kpa: Floats, impulse_pa_s: Floats) -> Floats:
    """Probit of a building's complete destruction (П6.9, П6.10)."""
    return 5 - 0.22 * _log_sum((40.0, overpressure_kpa, 7.4), (460.0, impulse_pa_s, 11.3))


def _log_sum(*terms: tuple[float, Floats, float]) -> Floats:
    """ln Σ (limit/load)^power over two terms. The powers themselves overflow for a faint wave."""
    with np.errstate(divide="ignore"):
        first, second = (power * (np.log(limit) - np.log(load)) for limit, load, power in terms)
    total: Floats = np.logaddexp(first, second)
    return total


def lethality(probit: Floats) -> Floats:
    """Chance of death (П6.2). It is 0 for a probit of 0 or less, as in the manual's section 3.2.6.

    >>> round(float(lethality(5.15)), 2)
    0.56
    """
    return np.where(probit > 0, _normal_share(probit - 5), 0.0)


def _normal_share(deviations: Floats) -> Floats:
    """Φ. Loading scipy takes longer than a whole calculation, so a few values go without it."""
    if np.size(deviations) > _FEW_VALUES:
        from scipy.special import ndtr

        return np.asarray(ndtr(deviations))
    scaled = np.asarray(deviations) * -math.sqrt(0.5)
    return np.fromiter(map(math.erfc, scaled.ravel().tolist()), float).reshape(scaled.shape) / 2


def either_kills(by_heat: Floats, by_blast: Floats) -> Floats:
    """Chance of death from two factors of one accident (formula 2)."""
    return by_heat + by_blast - by_heat * by_blast
