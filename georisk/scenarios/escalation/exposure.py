"""The compiled loop that finds which items each leak reaches, in each direction."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from georisk import jit
from georisk.consequences.shape import EDGE_M, Array

Indices = NDArray[np.int64]
Records = NDArray[np.void]

SPOT = np.dtype(
    [("item", "i8"), ("salt", "u8"), *((name, "f8") for name in ("x", "y", "run", "rise", "radius"))]
)
"""The ground around a line. Sums of an item's odd `salt` tell rows apart far faster than sorting would."""

RULE = np.dtype([(name, "f8") for name in ("within", "margin", "heat", "blast", "pool", "sector_within")])
"""In metres. `heat` and `blast` are from the shape, outside its sectors; the others are from a core."""

LEAK = np.dtype([("x", "f8"), ("y", "f8"), ("turn_deg", "f8"), ("first", "i8"), ("end", "i8")])
"""It turns every direction by its own angle, and has a range of the spots that are near."""

_BY_HEAT, _BY_BLAST = 1, 2
_SCRAMBLE = np.uint64(0x9E3779B97F4A7C15)


@jit.loop
def find_rows(
    rules: Records,
    leaks: Records,
    near: Indices,
    measured_m: Array,
    spots: Records,
    sectors: Array,
    levels: NDArray[np.uint8],
    nearest: Indices,
    keys: NDArray[np.uint64],
    slots: NDArray[np.int32],
    row: NDArray[np.int32],
    codes: NDArray[np.int32],
    ends: Indices,
) -> int:
    """Fills in `row` by leak and direction, and the distinct rows' `codes` and `ends`. Gives their count.

    `near` rises within each leak's range. `measured_m` has those spots' distances from the core, from the
    pool and from any ground that a blast wrecks; or it is empty for discs about the leaks.
    `sectors` has rows of bearings, half-widths and reaches.
    `slots` is a hash table of −1. `keys` has room for one leak's directions, and then for every row.
    """
    rule, directions, rows = rules[0], sectors.shape[1], 0
    for index in range(len(leaks)):
        leak, items, last_item = leaks[index], 0, -1
        least_gap = least_apart = np.inf
        for place in range(leak["first"], leak["end"]):
            spot = spots[near[place]]
            x, y, run, rise = spot["x"] - leak["x"], spot["y"] - leak["y"], spot["run"], spot["rise"]
            foot = -(x * run + y * rise) / max(run * run + rise * rise, EDGE_M * EDGE_M)
            from_core = from_pool = _apart(spot, x, y, min(max(foot, 0.0), 1.0)) - spot["radius"]
            is_on_it, is_wrecked = from_core <= EDGE_M, False
            if len(measured_m):
                from_core, from_pool = measured_m[place, 0], measured_m[place, 1]
                is_wrecked = measured_m[place, 2] <= EDGE_M
            if from_core > rule["within"]:
                continue
            if spot["item"] != last_item:
                items, last_item, least_gap = items + 1, spot["item"], np.inf
                for direction in range(directions):
                    levels[items - 1, direction] = 0
            level, gap = levels[items - 1], max(from_core - rule["margin"] - EDGE_M, 0.0)

            # A pipe fails in its nearest stretch; in a pool, in the one nearest to the centre.
            microns, apart = np.rint(gap * 1e6), _apart(spot, x, y, 0.5)
            if microns < least_gap or (microns == least_gap and apart < least_apart):
                least_gap, least_apart, nearest[items - 1] = microns, apart, near[place]
            # However weak its wave, an explosion is a flame on its own pool.
            by_heat = gap <= rule["heat"] or from_pool <= rule["pool"]
            by_blast = gap <= rule["blast"] or is_wrecked
            level[0] = max(level[0], _BY_BLAST if by_blast else _BY_HEAT * by_heat)
            if directions == 1:
                continue
            bearing, half = (0.0, 180.0) if is_on_it else _seen(spot, x, y, foot, rule["sector_within"])
            bearing = (bearing - leak["turn_deg"]) % 360
            for direction in range(1, directions):
                off = abs(sectors[0, direction] - bearing)
                off = min(off, 360 - off)
                in_sector = (off < sectors[1, direction] + half) & (gap <= sectors[2, direction])
                is_hot = in_sector | (by_heat & (off + half >= sectors[1, direction]))
                level[direction] = max(level[direction], _BY_BLAST if by_blast else _BY_HEAT * is_hot)

        for direction in range(directions):
            keys[direction] = 0
        for item in range(items):
            salt, code = spots[nearest[item]]["salt"], np.uint64(2 * nearest[item])
            for direction in range(directions):
                if levels[item, direction]:
                    keys[direction] += (code + levels[item, direction]) * salt
        for direction in range(directions):
            slot = np.int64(keys[direction] * _SCRAMBLE >> np.uint64(32)) & (len(slots) - 1)
            while slots[slot] >= 0 and keys[directions + slots[slot]] != keys[direction]:
                slot = (slot + 1) & (len(slots) - 1)
            if slots[slot] < 0:
                slots[slot], keys[directions + rows], end = rows, keys[direction], ends[rows]
                for item in range(items):
                    if levels[item, direction]:
                        codes[end] = 2 * nearest[item] + (levels[item, direction] == _BY_BLAST)
                        end += 1
                rows += 1
                ends[rows] = end
            row[index, direction] = slots[slot]
    return rows


@jit.inner
def _apart(spot: Any, x: float, y: float, along: float) -> float:
    """From the origin to a place on a spot's line, which starts at (x, y)."""
    x, y = x + along * spot["run"], y + along * spot["rise"]
    return math.sqrt(x * x + y * y)


@jit.inner
def _seen(spot: Any, x: float, y: float, foot: float, within: float) -> tuple[float, float]:
    """The bearing of the middle of as much of a spot as is that near, and half the angle that it fills."""
    run, rise, radius = spot["run"], spot["rise"], spot["radius"]
    across, length = _apart(spot, x, y, foot), max(math.sqrt(run * run + rise * rise), EDGE_M)
    half_chord = math.sqrt(max((within + radius) * (within + radius) - across * across, 0.0)) / length
    first, low, high = 0.0, np.inf, -np.inf
    for end in range(2):
        along = min(max(foot + (2 * end - 1) * half_chord, 0.0), 1.0)
        bearing = math.degrees(math.atan2(x + along * run, y + along * rise))
        first = first if end else bearing
        turn = (bearing - first + 180) % 360 - 180
        width = math.degrees(math.asin(min(radius / max(_apart(spot, x, y, along), EDGE_M), 1.0)))
        low, high = min(low, turn - width), max(high, turn + width)
    return first + (low + high) / 2, (high - low) / 2
