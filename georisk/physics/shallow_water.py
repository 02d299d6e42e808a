"""The wave from a ruptured tank, and the share of it that goes over the bund wall (П4.17-П4.22).

One-dimensional shallow water on flat, frictionless ground: a mirror at x = 0, a column of liquid as wide as
the tank's radius, dry ground over the gap, then the wall. Finite volumes: MUSCL-Hancock with the HLL flux.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from georisk.physics.constants import GRAVITY_M_S2, Array

DURATION_S = 60.0
"""The manual leaves the time in П4.22 open; this is our reading."""

_CELLS = 128
_FEWEST_CELLS = 8
_MOST_SPLITS = 5
_STEPS_PER_GRID = 2500.0
COURANT = 0.9
_BISECTIONS = 20
_TINY = 1e-300
DRY = 1e-10
"""Share of the initial depth below which a cell has no velocity of its own. It keeps its liquid."""

Advance = Callable[[Array, Array, Array, float, float, float, bool], tuple[float, float]]
"""The time loop. That here needs no compiler; `overtopping.py` has a faster one, for whole sites."""


class Wave(NamedTuple):
    """Mean depths in cells laid from x = 0, and the share that has left. Ground past the cells is dry."""

    widths_m: Array
    depths_m: Array
    share: float


def overtopping_share(
    liquid_depth_m: float,
    tank_radius_m: float,
    gap_m: float,
    wall_height_m: float,
    advance: Advance | None = None,
) -> float:
    """Share of a ruptured tank's liquid that goes over the bund wall, 0 to 1 (П4.17-П4.22).

    The outflow is `u h`. П4.22 prints `u (h - a)`, which counts less than П4.21 takes out of the bund.
    With no gap, a narrow tank drains to the top of the wall:

    >>> round(overtopping_share(10, 0.5, 0, 3), 2)
    0.7
    """
    sizes_m = (liquid_depth_m, tank_radius_m, gap_m, wall_height_m)
    if tank_radius_m == 0 or not all(0 <= size_m < math.inf for size_m in sizes_m):
        raise ValueError(f"Depth, radius, gap and wall must be finite, 0 or more, radius above 0: {sizes_m}.")
    # |u| + 2 sqrt(g h) never grows, so the liquid never stands higher than it began.
    if wall_height_m >= liquid_depth_m:
        return 0.0
    return min(solve_wave(advance or _advance, *sizes_m, DURATION_S, _CELLS, _STEPS_PER_GRID).share, 1.0)


def solve_wave(
    advance: Advance,
    liquid_depth_m: float,
    tank_radius_m: float,
    gap_m: float,
    wall_height_m: float,
    time_s: float,
    cells: int,
    steps_per_grid: float = math.inf,
) -> Wave:
    """The liquid `time_s` after the rupture. `cells` is a power of two, 8 or more.

    The cells start around the column and double in width as the liquid spreads, until they reach the wall,
    so a narrow column is resolved however wide the gap. Those by the wall may then be split. From there on
    they merge in pairs after every `steps_per_grid` time steps: in a small bund the wave goes to and fro a
    thousand times, and only the first few need fine cells.
    """
    length_m = tank_radius_m + gap_m
    doublings = int(math.log2(length_m / tank_radius_m))
    widths_m = np.full(cells, length_m / 2**doublings / cells)
    depth = np.clip(tank_radius_m / widths_m - np.arange(cells), 0.0, 1.0)
    discharge = np.zeros(cells)
    wall = wall_height_m / liquid_depth_m
    # Time is kept as the way that a ripple travels at the initial depth.
    travel_m = math.sqrt(GRAVITY_M_S2 * liquid_depth_m) * time_s
    share = 0.0
    while True:
        spreading = doublings > 0
        steps = math.inf if spreading or cells <= _FEWEST_CELLS else steps_per_grid
        travel_m, spilt_m = advance(widths_m, depth, discharge, wall, travel_m, steps, spreading)
        share += spilt_m / tank_radius_m
        if not travel_m > 0:
            return Wave(widths_m, depth * liquid_depth_m, share)
        depth, discharge = (_pairs(values * widths_m) / _pairs(widths_m) for values in (depth, discharge))
        widths_m = _pairs(widths_m)
        if spreading:
            doublings -= 1
            ahead_m = widths_m if doublings else _split_by_wall(widths_m, wall * length_m / tank_radius_m)
            widths_m = np.concatenate([widths_m, ahead_m])
            depth, discharge = (np.pad(values, (0, len(ahead_m))) for values in (depth, discharge))
        else:
            cells //= 2


def _pairs(values: Array) -> Array:
    return values[::2] + values[1::2]


def _split_by_wall(widths_m: Array, wall_in_mean_depths: float) -> Array:
    """The cells of the bund's outer half, finer towards the wall.

    A thin, fast sheet piles up against the wall before it goes over. The higher the wall stands above the
    bund's mean depth, the narrower that pile.
    """
    count = len(widths_m) // 4
    for splits in range(1, _MOST_SPLITS + 1):
        if wall_in_mean_depths > 2**splits:
            widths_m = np.concatenate([widths_m[:-count], np.repeat(widths_m[-count:] / 2, 2)])
    return widths_m


# Below, the initial depth and g are both 1.


def _advance(
    widths: Array,
    depth: Array,
    discharge: Array,
    wall: float,
    time_left: float,
    steps: float,
    until_wet: bool,
) -> tuple[float, float]:
    """Moves the liquid on in place, and returns the time left and the volume that went over the wall.

    Stops early after `steps` steps or, with `until_wet`, when the liquid reaches the last cell. A call of
    numpy costs more than its values do, so two quantities lie end to end in one array, sliced only once.
    """
    cells, spilt = len(depth), 0.0
    zero, dry, tiny, half = map(np.array, (0.0, DRY, _TINY, 0.5))
    per_next_width, per_width = 1 / np.append(widths[1:], widths[-1]), 1 / widths
    state, slopes, jumps = np.append(depth, depth), np.zeros(2 * cells), np.empty(2 * cells - 1)
    (h, u), (dh, du) = np.split(state, 2), np.split(slopes, 2)
    lower, upper, behind, ahead, inner_slopes = state[:-1], state[1:], jumps[:-1], jumps[1:], slopes[1:-1]
    # The left side of each face from the mirror to the wall, and then the right side of each.
    face_h, face_u, slow, fast, mass, momentum, bounds, opposite = np.zeros((8, 2 * cells + 2))
    h_far, h_near, u_far, u_near = (
        each[at : at + cells] for each in (face_h, face_u) for at in (1, cells + 1)
    )
    slows, fasts, masses, momenta = (tuple(np.split(each, 2)) for each in (slow, fast, mass, momentum))
    (back, forth), (forth_too, back_too) = np.split(bounds, 2), np.split(opposite, 2)
    mass_flux, momentum_flux = np.empty((2, cells + 1))
    mass_in, mass_out, push_in, push_out = (
        mass_flux[:-1],
        mass_flux[1:],
        momentum_flux[:-1],
        momentum_flux[1:],
    )
    while time_left > 0 and steps > 0 and not (until_wet and h[-1] > DRY):
        wet = np.maximum(h, dry)
        np.divide(discharge, wet, u)
        if h.item(h.argmin()) <= DRY:
            u[h <= DRY] = 0.0
        ripple = np.sqrt(wet)
        rates = (np.abs(u) + ripple + ripple) * per_next_width
        step = min(COURANT / rates.item(rates.argmax()), time_left)

        # Half of Van Leer's slope, and half a step ahead.
        np.subtract(upper, lower, jumps)
        jumps[cells - 1] = 0.0
        np.divide(np.maximum(behind * ahead, zero), behind + ahead + tiny, inner_slopes)
        ratio = step * per_width
        h_next, u_next = h - ratio * (u * dh + h * du), u - ratio * (u * du + dh)
        np.add(h_next, dh, h_far)
        np.subtract(h_next, dh, h_near)
        np.add(u_next, du, u_far)
        np.subtract(u_next, du, u_near)
        face_h[0], face_u[0] = h_near.item(0), -u_near.item(0)
        np.maximum(face_h, zero, out=face_h)

        # HLL.
        ripple = np.sqrt(face_h)
        np.subtract(face_u, ripple, slow)
        np.add(face_u, ripple, fast)
        back_too[:] = np.minimum(np.minimum(*slows), zero, out=back)
        forth_too[:] = np.maximum(np.maximum(*fasts), zero, out=forth)
        weighted = opposite * face_h
        np.multiply(weighted, face_u - bounds, mass)
        np.add(mass * face_u, weighted * face_h * half, momentum)
        spread = forth - back + tiny
        np.divide(np.subtract(*masses), spread, mass_flux)
        np.divide(np.subtract(*momenta), spread, momentum_flux)
        outflow, momentum_flux[-1] = wall_flux(h_far.item(-1), u_far.item(-1), wall)
        mass_flux[-1] = outflow

        h -= ratio * (mass_out - mass_in)
        discharge -= ratio * (push_out - push_in)
        spilt += step * outflow
        time_left -= step
        steps -= 1
    depth[:] = h
    return time_left, spilt


def wall_flux(h: float, u: float, wall: float) -> tuple[float, float]:
    """Mass and momentum that cross the wall in unit time, when liquid in the state `h`, `u` meets it.

    П4.21 holds behind the wave that the wall reflects, not in the arriving stream. So both fluxes come from
    the depth at which that wave, a bore or a rarefaction, leaves just the discharge that П4.21 lets out.
    """
    if h <= DRY:
        return 0.0, 0.0
    c = math.sqrt(h)
    low, high = 0.0, max(c + u / 2, 0.0)
    outflow = h_wall = 0.0
    for _ in range(_BISECTIONS):
        c_wall = (low + high) / 2
        h_wall = c_wall * c_wall
        head = h_wall - wall if h_wall > wall else 0.0
        outflow = head * math.sqrt(head)
        slowing = (
            (h_wall - h) * math.sqrt((h_wall + h) / (2 * h_wall * h)) if h_wall > h else 2 * (c_wall - c)
        )
        if h_wall * (u - slowing) > outflow:
            low = c_wall
        else:
            high = c_wall
    # A fast stream can sweep the bore over a low wall. Then all that arrives leaves, and no more.
    if u > c and outflow > h * u:
        return h * u, h * u * u + h * h / 2
    return outflow, (outflow * outflow / h_wall if outflow > 0 else 0.0) + h_wall * h_wall / 2
