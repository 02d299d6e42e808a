"""The flammable zone around a source in a room, and the share of its fuel that can explode.

The formulas hold for a room up to five times as long as it is wide, with a mean concentration under half
the lower flammable limit.
"""

import math
from typing import NamedTuple

from georisk.physics.constants import HOUR_S

LONGEST_ROOM = 5.0
RICHEST_MEAN = 0.5


class Spreading(NamedTuple):
    """The lecture prints `upward` under "horizontal", but it gives the height."""

    sideways: float
    upward: float
    deviation: float


GAS = {"still": Spreading(1.1314, 0.0253, 1.38), "moving": Spreading(1.1314, 0.02828, 1.37)}
VAPOUR = {"still": Spreading(1.1958, 0.04714, 1.25), "moving": Spreading(1.1958, 0.3536, 1.27)}


def gas_peak_percent(
    mass_kg: float, density_kg_m3: float, free_volume_m3: float, air_speed_m_s: float
) -> float:
    """C0, the concentration of a gas at its source, % by volume."""
    return (300 / air_speed_m_s if air_speed_m_s else 3770) * mass_kg / (density_kg_m3 * free_volume_m3)


def vapour_peak_percent(mean_percent: float, saturated_percent: float, air_speed_m_s: float) -> float:
    """C0 of a vapour, % by volume.

    >>> round(vapour_peak_percent(0.3007, 2.73, 0), 3)
    1.105
    """
    return saturated_percent * math.pow(mean_percent / saturated_percent, 0.46 if air_speed_m_s else 0.41)


def gas_extent(peak_percent: float, lfl_percent: float, deviation: float) -> float:
    """The root that scales each size of a gas's zone. It is 0 where the logarithm is negative."""
    return math.sqrt(max(math.log(deviation * peak_percent / lfl_percent), 0.0))


def vapour_extent(peak_percent: float, lfl_percent: float, deviation: float, time_s: float) -> float:
    """The same for a vapour that comes off for that long."""
    return math.sqrt(time_s / HOUR_S) * gas_extent(peak_percent, lfl_percent, deviation)


def room_zone_size(zone_factor: float, room_side_m: float, extent: float) -> float:
    """How far the zone goes from its source along one side of the room, m."""
    return zone_factor * room_side_m * extent


def open_zone_participation(
    mass_kg: float,
    density_kg_m3: float,
    peak_percent: float,
    lfl_percent: float,
    deviation: float,
    zone_length_m: float,
    zone_width_m: float,
    zone_height_m: float,
) -> float:
    """Share of the fuel that explodes, for a zone that ends short of the walls."""
    floor_m2 = math.pi * zone_length_m * zone_width_m
    fuel = mass_kg, density_kg_m3, peak_percent, lfl_percent, deviation
    return walled_zone_participation(*fuel, floor_m2, zone_height_m)


def walled_zone_participation(
    mass_kg: float,
    density_kg_m3: float,
    peak_percent: float,
    lfl_percent: float,
    deviation: float,
    floor_m2: float,
    zone_height_m: float,
) -> float:
    """The same for one that covers the floor."""
    in_zone_kg = 5e-3 * density_kg_m3 * (peak_percent + lfl_percent / deviation) * floor_m2 * zone_height_m
    return min(in_zone_kg / mass_kg, 1.0)


def time_to_source(
    ignition_distance_m: float,
    room_side_m: float,
    flow_kg_s: float,
    density_kg_m3: float,
    free_volume_m3: float,
    lfl_percent: float,
    air_speed_m_s: float,
    zone_factor: float,
    deviation: float,
) -> float:
    """Time until the zone of a steady leak of gas is that long, s."""
    peak_percent = (
        lfl_percent / deviation * math.exp((ignition_distance_m / (zone_factor * room_side_m)) ** 2)
    )
    return peak_percent / gas_peak_percent(flow_kg_s, density_kg_m3, free_volume_m3, air_speed_m_s)
