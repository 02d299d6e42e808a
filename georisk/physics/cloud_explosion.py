"""The pressure wave of a cloud of gas, vapour or dust that explodes on the ground."""

import numpy as np

from georisk.physics.constants import ATMOSPHERE_PA, SOUND_SPEED_M_S, Floats

HYDROCARBON_HEAT_KJ_KG = 44_000.0
DETONATION = 1
DETONATION_CORE = 0.2
"""Scaled distance within which a detonation's wave is constant. The wave jumps there."""
FASTEST_DEFLAGRATION_M_S = 500.0
GAS_EXPANSION = 7.0
DUST_EXPANSION = 4.0

DETONATION_FIT_END = 24.0
_DEFLAGRATION_CORE = 0.34
_LEAST_FLAME_SPEED_M_S = {2: FASTEST_DEFLAGRATION_M_S, 3: 300.0, 4: 200.0, 5: 0.0}


def beta_from_heat(heat_of_combustion_kj_kg: float) -> float:
    """A fuel's heat over that of a typical hydrocarbon (appendix 4, paragraph 14)."""
    return heat_of_combustion_kj_kg / HYDROCARBON_HEAT_KJ_KG


def explosion_energy(mass_kg: Floats, participation: float, beta: float) -> Floats:
    """Energy of the explosion, doubled for a cloud on the ground, J (П4.36).

    >>> f"{explosion_energy(9677, 1, 1):.3e}"
    '8.516e+11'
    """
    return 2 * participation * mass_kg * beta * HYDROCARBON_HEAT_KJ_KG * 1000


def dust_energy(energy_j: Floats) -> Floats:
    """The part of that energy which a deflagration of dust gives its wave, J (appendix 4, paragraph 20)."""
    return energy_j * (1 - 1 / DUST_EXPANSION)


def flame_speed(mass_kg: float, regime: int) -> float:
    """Speed of the flame front in regimes 2 to 6, m/s (П4.37, П4.38). The mass is the whole cloud's."""
    size: float = mass_kg ** (1 / 6)
    return 26 * size if regime == 6 else max(43 * size, _LEAST_FLAME_SPEED_M_S[regime])


def scaled_distance(distance_m: Floats, energy_j: float) -> Floats:
    """Distance from the cloud's centre in units of the explosion's own length (П4.39)."""
    scaled: Floats = distance_m / (energy_j / ATMOSPHERE_PA) ** (1 / 3)
    return scaled


def detonation_pressure(scaled_distance: Floats) -> Floats:
    """Scaled overpressure in regime 1 (П4.40).

    The fit turns upward at a scaled distance of 24, so beyond it the wave falls as an acoustic one.
    """
    x = np.log(np.clip(scaled_distance, DETONATION_CORE, DETONATION_FIT_END))
    beyond = DETONATION_FIT_END / np.maximum(scaled_distance, DETONATION_FIT_END)
    return np.where(scaled_distance < DETONATION_CORE, 18.0, np.exp(-1.124 - 1.66 * x + 0.26 * x**2) * beyond)


def detonation_impulse(scaled_distance: Floats) -> Floats:
    """Scaled impulse in regime 1 (П4.41)."""
    x = np.log(np.where(scaled_distance < DETONATION_CORE, 0.14, scaled_distance))
    impulse: Floats = np.exp(-3.4217 - 0.898 * x - 0.0096 * x**2)
    return impulse


def deflagration_pressure(
    scaled_distance: Floats, flame_speed_m_s: float, expansion: float = GAS_EXPANSION
) -> Floats:
    """Scaled overpressure in regimes 2 to 6 (П4.44).

    >>> round(float(deflagration_pressure(1.136, 200)), 3)
    0.185
    """
    r: Floats = np.maximum(scaled_distance, _DEFLAGRATION_CORE)
    return (flame_speed_m_s / SOUND_SPEED_M_S) ** 2 * (1 - 1 / expansion) * (0.83 / r - 0.14 / r**2)


def deflagration_impulse(
    scaled_distance: Floats, flame_speed_m_s: float, expansion: float = GAS_EXPANSION
) -> Floats:
    """Scaled impulse in regimes 2 to 6 (П4.45, П4.46). It is positive only below about 990 m/s."""
    r: Floats = np.maximum(scaled_distance, _DEFLAGRATION_CORE)
    w = (1 - 1 / expansion) * flame_speed_m_s / SOUND_SPEED_M_S
    return w * (1 - 0.4 * w) * (0.06 / r + 0.01 / r**2 - 0.0025 / r**3)


def overpressure(scaled_pressure: Floats) -> Floats:
    """Overpressure, kPa (П4.42)."""
    return scaled_pressure * ATMOSPHERE_PA / 1000


def impulse(scaled_impulse: Floats, energy_j: float) -> Floats:
    """Impulse of the compression phase, Pa s (П4.43)."""
    impulse_pa_s: Floats = scaled_impulse * ATMOSPHERE_PA ** (2 / 3) * energy_j ** (1 / 3) / SOUND_SPEED_M_S
    return impulse_pa_s
