"""The wave of `shallow_water.py` with a compiled time loop, for sites with many tanks."""

import math
from functools import lru_cache, partial

import numpy as np

from georisk import jit
from georisk.physics import shallow_water
from georisk.physics.constants import Array
from georisk.physics.shallow_water import COURANT, DRY


@lru_cache(maxsize=4096)
def overtopping_share(
    liquid_depth_m: float, tank_radius_m: float, gap_m: float, wall_height_m: float
) -> float:
    """Share of a ruptured tank's liquid that goes over the bund wall, 0 to 1 (П4.17-П4.22)."""
    return shallow_water.overtopping_share(liquid_depth_m, tank_radius_m, gap_m, wall_height_m, _advance)


# Below, the initial depth and g are both 1.


@jit.allocating_loop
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

    Stops early after `steps` steps or, with `until_wet`, when the liquid reaches the last cell.
    """
    cells = len(depth)
    velocity, mass_flux, momentum_flux = np.empty(cells), np.empty(cells + 1), np.empty(cells + 1)
    spilt = 0.0
    while time_left > 0 and steps > 0 and not (until_wet and depth[-1] > DRY):
        rate = 0.0
        for i in range(cells):
            velocity[i] = discharge[i] / depth[i] if depth[i] > DRY else 0.0
            # A front runs onto dry ground at u + 2c, not u + c, and the next cell may be narrower.
            speed = abs(velocity[i]) + 2 * math.sqrt(max(depth[i], 0.0))
            rate = max(rate, speed / widths[min(i + 1, cells - 1)])
        step = min(COURANT / rate, time_left)

        h_behind = u_behind = 0.0
        for i in range(cells):
            h, u = depth[i], velocity[i]
            dh = du = 0.0
            if 0 < i < cells - 1:
                dh = _slope(h - depth[i - 1], depth[i + 1] - h)
                du = _slope(u - velocity[i - 1], velocity[i + 1] - u)
            # Half a step ahead, for second order in time.
            half = step / widths[i] / 2
            h, u = h - half * (u * dh + h * du), u - half * (u * du + dh)
            h_near, u_near = max(h - dh / 2, 0.0), u - du / 2
            if i == 0:  # The mirror (П4.18, П4.19).
                h_behind, u_behind = h_near, -u_near
            mass_flux[i], momentum_flux[i] = _flux(h_behind, u_behind, h_near, u_near)
            h_behind, u_behind = max(h + dh / 2, 0.0), u + du / 2
        mass_flux[cells], momentum_flux[cells] = _wall_flux(h_behind, u_behind, wall)

        for i in range(cells):
            depth[i] -= step / widths[i] * (mass_flux[i + 1] - mass_flux[i])
            discharge[i] -= step / widths[i] * (momentum_flux[i + 1] - momentum_flux[i])
        spilt += step * mass_flux[cells]
        time_left -= step
        steps -= 1
    return time_left, spilt


@jit.inner
def _slope(behind: float, ahead: float) -> float:
    """Van Leer's limited slope."""
    return 2 * behind * ahead / (behind + ahead) if behind * ahead > 0 else 0.0


@jit.inner
def _flux(h_left: float, u_left: float, h_right: float, u_right: float) -> tuple[float, float]:
    """Mass and momentum that cross between two states in unit time (HLL)."""
    c_left, c_right = math.sqrt(h_left), math.sqrt(h_right)
    back = min(min(u_left - c_left, u_right - c_right), 0.0)
    forth = max(max(u_left + c_left, u_right + c_right), 0.0)
    if back == forth:
        return 0.0, 0.0
    from_left, from_right = forth * h_left * (u_left - back), back * h_right * (forth - u_right)
    pressure = (forth * h_left * h_left - back * h_right * h_right) / 2
    spread = forth - back
    return (from_left + from_right) / spread, (from_left * u_left + from_right * u_right + pressure) / spread


_wall_flux = jit.inner(shallow_water.wall_flux)

solve_wave = partial(shallow_water.solve_wave, _advance)
