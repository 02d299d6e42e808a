"""Gas that builds up in a room whose air is well mixed, and the air that its openings let through."""

import math

from georisk.physics.constants import GRAVITY_M_S2


def mean_percent(mass_kg: float, density_kg_m3: float, free_volume_m3: float) -> float:
    """Mean concentration, % by volume."""
    return 100 * mass_kg / (density_kg_m3 * free_volume_m3)


def built_up_mass(flow_kg_s: float, time_s: float, free_volume_m3: float, air_exchange_m3_s: float) -> float:
    """Gas in the room after a steady leak, less what the air has carried out, kg."""
    if not air_exchange_m3_s:
        return flow_kg_s * time_s
    changes_per_s = air_exchange_m3_s / free_volume_m3
    return -flow_kg_s / changes_per_s * math.expm1(-changes_per_s * time_s)


def steady_percent(flow_kg_s: float, density_kg_m3: float, air_exchange_m3_s: float) -> float:
    """The mean concentration that a leak tends to, % by volume."""
    return 100 * flow_kg_s / (density_kg_m3 * air_exchange_m3_s)


def time_to_lfl(
    flow_kg_s: float,
    density_kg_m3: float,
    lfl_percent: float,
    free_volume_m3: float,
    air_exchange_m3_s: float,
) -> float:
    """Time until the mean concentration is flammable, s. It is ∞ if the air keeps it below that."""
    s_per_m3 = density_kg_m3 * lfl_percent / (100 * flow_kg_s)
    if not air_exchange_m3_s:
        return free_volume_m3 * s_per_m3
    if air_exchange_m3_s * s_per_m3 >= 1:
        return math.inf
    return -free_volume_m3 / air_exchange_m3_s * math.log1p(-air_exchange_m3_s * s_per_m3)


def two_level_exchange(
    outlet_m2: float,
    inlet_m2: float,
    rise_m: float,
    inside_kg_m3: float,
    outside_kg_m3: float,
    discharge: float,
) -> float:
    """The room's air that leaves through one of two openings, `rise_m` apart in height, m³/s."""
    speed_m_s = math.sqrt(2 * GRAVITY_M_S2 * rise_m * abs(outside_kg_m3 - inside_kg_m3) / inside_kg_m3)
    held_back = math.sqrt(1 + inside_kg_m3 / outside_kg_m3 * (outlet_m2 / inlet_m2) ** 2)
    return discharge * outlet_m2 * speed_m_s / held_back


def one_opening_exchange(
    opening_width_m: float,
    opening_height_m: float,
    inside_kg_m3: float,
    outside_kg_m3: float,
    discharge: float,
) -> float:
    """The room's air that leaves through part of one opening, while fresh air enters by the rest, m³/s."""
    outlet_m = opening_height_m / (1 + math.cbrt(inside_kg_m3 / outside_kg_m3))
    speed_m_s = math.sqrt(2 * GRAVITY_M_S2 * outlet_m * abs(outside_kg_m3 - inside_kg_m3) / inside_kg_m3)
    return 2 / 3 * discharge * opening_width_m * outlet_m * speed_m_s
