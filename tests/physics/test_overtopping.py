"""The shallow-water wave against exact solutions, hand calculations and a second scheme."""

import math
from itertools import pairwise

import numpy as np
import pytest
from pytest import approx

from georisk.physics.overtopping import overtopping_share, solve_wave

G = 9.81
# The manual's tank: 10,000 m³, 34.2 m across, 13.9 m from a wall of 3.5 m.
EXAMPLE = (10_000 / (math.pi * 17.1**2), 17.1, 13.9, 3.5)


def centres(wave):
    return np.cumsum(wave.widths_m) - wave.widths_m / 2


def staggered_share(depth, radius, gap, wall, cells):
    """Another route: first order, velocities on the faces, and П4.21 applied to the last cell as printed."""
    dx = (radius + gap) / cells
    h = depth * np.clip(radius / dx - np.arange(cells), 0, 1)
    u, q = np.zeros(cells + 1), np.zeros(cells + 1)
    steps = math.ceil(60 * 3 * math.sqrt(G * depth) / dx)
    ratio = 60 / steps / dx
    for _ in range(steps):
        q[1:-1] = u[1:-1] * np.where(u[1:-1] > 0, h[:-1], h[1:])
        q[-1] = math.sqrt(G) * max(h[-1] - wall, 0) ** 1.5
        u[-1] = q[-1] / max(h[-1], wall)
        momentum = (h[:-1] + h[1:]) / 2 * u[1:-1]
        h = h - ratio * np.diff(q)
        carried = (q[:-1] + q[1:]) / 2
        momentum -= ratio * np.diff(carried * np.where(carried > 0, u[:-1], u[1:]) + G * h**2 / 2)
        u[1:-1] = momentum / np.maximum((h[:-1] + h[1:]) / 2, 1e-9)
    return 1 - h.sum() * dx / (depth * radius)


def test_depths_converge_to_ritters_dam_break():
    # After 2 s the rarefaction has not reached the mirror, nor the front the wall.
    depth, radius, time = 4, 20, 2
    c = math.sqrt(G * depth)
    errors = []
    for cells in (64, 128, 256, 512):
        wave = solve_wave(depth, radius, 40, 1, time, cells)
        exact = np.clip((2 * c - (centres(wave) - radius) / time) / 3, 0, c) ** 2 / G
        errors.append(np.abs(wave.depths_m - exact) @ wave.widths_m / (depth * radius))
    assert all(fine < 0.6 * coarse for coarse, fine in pairwise(errors))
    assert errors[-1] < 0.002


def test_a_narrow_column_is_resolved_in_a_wide_bund():
    # Ritter: the depth at the dam stays 4/9 of the initial one.
    wave = solve_wave(9, 0.5, 500, 1, 0.04, 128)
    assert np.interp(0.5, centres(wave), wave.depths_m) == approx(4, rel=0.01)


@pytest.mark.parametrize("sizes", [EXAMPLE, (40, 0.5, 500, 1), (5, 3, 0, 1), (5, 3, 3, 1), (40, 0.5, 1, 15)])
@pytest.mark.parametrize("time", [0, 1, 60])
def test_what_is_inside_and_what_left_add_up(sizes, time):
    wave = solve_wave(*sizes, time, 64, steps_per_grid=500)
    assert wave.depths_m @ wave.widths_m / (sizes[0] * sizes[1]) + wave.share == approx(1, abs=1e-12)


@pytest.mark.parametrize("sizes", [EXAMPLE, (10, 5, 100, 1), (38, 1.2, 415, 3)])
def test_the_share_converges_and_the_default_is_within_half_a_point(sizes):
    shares = [solve_wave(*sizes, 60, cells).share for cells in (32, 128, 512)]
    assert abs(shares[2] - shares[1]) < abs(shares[1] - shares[0]) / 2
    assert overtopping_share(*sizes) == approx(shares[2], abs=0.005)


def test_merging_cells_in_a_small_bund_keeps_the_share():
    sizes = (20, 1, 1.5, 8)
    assert overtopping_share(*sizes) == approx(solve_wave(*sizes, 60, 128).share, abs=0.002)


def test_the_manuals_tank_loses_about_half():
    share = overtopping_share(*EXAMPLE)
    assert share == approx(0.52, abs=0.01)
    assert share == approx(staggered_share(*EXAMPLE, cells=200), abs=0.01)


@pytest.mark.parametrize("wall", [10, 10.5, 30])
def test_a_wall_as_high_as_the_liquid_holds_it_all(wall):
    assert overtopping_share(10, 15, 5, wall) == 0
    assert solve_wave(10, 15, 5, wall, 60, 64).share == 0


def test_nothing_leaves_before_the_front_arrives():
    # The front runs 2 sqrt(9.81 × 1) × 60 = 376 m.
    assert overtopping_share(1, 60, 400, 0.1) == 0
    assert overtopping_share(1, 60, 100, 0.1) > 0


def test_the_share_falls_as_the_wall_rises():
    shares = [overtopping_share(*EXAMPLE[:3], wall) for wall in (0.1, 0.5, 1, 2, 3.5, 5, 7, 9)]
    assert all(high < low for low, high in pairwise(shares))


@pytest.mark.parametrize(("depth", "wall"), [(10, 3), (40, 30), (1, 0.1)])
def test_a_narrow_tank_with_no_gap_drains_to_the_top_of_the_wall(depth, wall):
    # R dh/dt = -sqrt(g) (h - a)^1.5 leaves less than 4 R² / (g t²) = 0.03 mm above the wall.
    assert overtopping_share(depth, 0.5, 0, wall) == approx(1 - wall / depth, abs=1e-3)


def test_a_wide_tank_with_no_gap_spills_at_a_steady_rate():
    # Until the rarefaction returns, u = 2 (sqrt(g h0) - sqrt(g h)) at the wall. With h0 = 0.25 and h = 0.16
    # that is 0.2 sqrt(g), so u h = 0.032 sqrt(g), which П4.21 gives for h - a = 0.032^(2/3).
    wave = solve_wave(0.25, 60, 0, 0.16 - 0.032 ** (2 / 3), 30, 128)
    assert wave.share == approx(0.032 * math.sqrt(G) * 30 / (0.25 * 60), rel=0.005)


def test_a_fast_stream_goes_over_a_low_wall_whole():
    # Ritter's discharge at the gap's end L is (2c - s)² (c + s) 2 / (27 g), with s = L / t. Its integral over
    # time is the liquid past L: t (2c - s)³ / (27 g).
    depth, radius, gap, time = 10, 60, 30, 5
    past = time * (2 * math.sqrt(G * depth) - gap / time) ** 3 / (27 * G)
    assert solve_wave(depth, radius, gap, 0.1, time, 256).share == approx(past / (depth * radius), rel=0.01)


def test_any_real_tank_gives_a_sound_share():
    rng = np.random.default_rng(1)
    for _ in range(80):
        depth, radius, gap, wall = np.exp(
            rng.uniform(np.log([0.05, 0.5, 0.1, 0.1]), np.log([40, 60, 500, 30]))
        )
        sizes = (depth, radius, gap * (rng.random() > 0.15), wall)
        wave = solve_wave(*sizes, 60, 32, steps_per_grid=500)
        assert wave.depths_m.min() >= 0, sizes
        assert wave.depths_m @ wave.widths_m / (depth * radius) + wave.share == approx(1, abs=1e-11), sizes
        assert 0 <= overtopping_share(*sizes) <= 1, sizes


def test_an_empty_tank_spills_nothing():
    assert overtopping_share(0, 10, 5, 1) == 0


@pytest.mark.parametrize("sizes", [(math.nan, 1, 1, 1), (2, 0, 1, 1), (2, 1, -1, 1), (2, 1, math.inf, 1)])
def test_impossible_sizes_are_refused(sizes):
    with pytest.raises(ValueError, match="must be finite"):
        overtopping_share(*sizes)
