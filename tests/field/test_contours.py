from itertools import pairwise

import numpy as np
import pytest
import shapely
from pytest import approx
from scipy.optimize import brentq

import by_hand
import georisk
from georisk.field.marching import rings
from random_sites import random_plant, random_points
from sample_sites import flash, stated

CENTRE = shapely.Point(0, 0)


def disc(x, y, radius_m):
    return shapely.Point(x, y).buffer(radius_m, quad_segs=256)


def grounds(result, *levels):
    table = result.contours(*[levels] if levels else ())
    assert table.is_valid.all()
    assert all(outer.covers(inner) for outer, inner in pairwise(table.geometry))
    return dict(zip(table.level, table.geometry, strict=True))


def apart_m(first, second):
    """The farthest that either outline is from the other."""
    return max(
        shapely.distance(
            shapely.points(shapely.get_coordinates(a.boundary.segmentize(0.5))), b.boundary
        ).max()
        for a, b in ((first, second), (second, first))
    )


def test_the_circles_of_an_explosion(assess):
    found = grounds(assess(scenario=[stated("explosion", CENTRE, 2e-4, mass_kg=100_000)]))
    assert list(found) == [1e-9, 1e-8, 1e-7, 1e-6, 1e-5, 1e-4]
    for level, ground in found.items():
        radius_m = brentq(lambda r, level=level: 2e-4 * by_hand.explosion(r, 100_000) - level, 1, 20_000)
        vertices = shapely.get_coordinates(ground.boundary.segmentize(5))
        assert np.hypot(*vertices.T) == approx(radius_m, abs=1)


@pytest.mark.parametrize("frequencies", [[1e-5], [7e-6, 3e-6], [1e-6] * 10])
def test_a_plateau_exactly_at_a_level_is_inside_it(assess, frequencies):
    pool = shapely.Polygon([(0, 0), (60, 7), (35, 22), (50, 50), (3, 41)])
    fires = [stated("pool_fire", pool, frequency, f"S{i}") for i, frequency in enumerate(frequencies)]
    found = grounds(assess(scenario=fires))
    assert max(found) == 1e-5
    assert apart_m(found[1e-5], pool) < 1


def test_islands_and_holes_and_an_island_in_a_hole(assess):
    ring = shapely.box(-100, -100, 100, 100).difference(shapely.box(-70, -70, 70, 70))
    fires = [
        flash(ring, 10, id="ring"),
        flash(CENTRE, 20, id="within"),
        flash(shapely.Point(3000, 500), 0.4, id="speck"),
    ]
    truth = shapely.union_all([ring.buffer(10), disc(0, 0, 20), disc(3000, 500, 0.4)])
    found = grounds(assess(scenario=fires))
    # One jump passes five levels, and all five lie on it.
    assert len(found) == 5
    for ground in found.values():
        assert sorted(len(part.interiors) for part in ground.geoms) == [0, 0, 1]
        assert apart_m(ground, truth) < 1


def test_a_thin_lens_where_two_zones_overlap(assess):
    fires = [flash(CENTRE, 100, 6e-6, "A"), flash(shapely.Point(119.88, 159.84), 100, 6e-6, "B")]
    lens = disc(0, 0, 100).intersection(disc(119.88, 159.84, 100))
    assert lens.length > 17
    assert apart_m(grounds(assess(scenario=fires), 1e-5)[1e-5], lens) < 1


@pytest.mark.parametrize("seed", range(3))
def test_a_point_is_on_the_right_side_unless_it_is_on_the_line(assess, seed):
    rng = np.random.default_rng(seed)
    result = assess(**random_plant(rng))
    x, y = random_points(rng, 100_000)
    risk = result.risk_at(x, y)
    for level, ground in grounds(result).items():
        wrong = shapely.contains_xy(ground, x, y) != (risk >= level)
        off_m = shapely.distance(ground.boundary, shapely.points(x[wrong], y[wrong]))
        assert np.all(off_m < np.maximum(1, 0.002 * np.hypot(x[wrong], y[wrong])))


@pytest.mark.parametrize("seed", range(20))
def test_rings_close_and_never_touch_on_cells_of_mixed_sizes(seed):
    rng = np.random.default_rng(seed)
    cells, waiting = [], [(0, 0, 32)]
    while waiting:
        x, y, size = waiting.pop()
        if size > 8 or (size > 1 and rng.random() < 0.6):
            waiting += [(x + dx, y + dy, size // 2) for dx in (0, size // 2) for dy in (0, size // 2)]
        else:
            cells.append((x, y, size))
    noise = np.pad(rng.random((31, 31)) < 0.5, 1)

    def inside(x, y):
        return noise[np.round(x).astype(int), np.round(y).astype(int)]

    x, y, size = np.array(cells).T
    outlines = shapely.MultiLineString([shapely.LinearRing(ring) for ring in rings(x, y, size, inside)])
    assert outlines.is_simple
    assert np.array_equal(shapely.contains_xy(shapely.build_area(outlines), x, y), inside(x, y))


def test_a_site_that_reaches_no_level(assess):
    assert assess(scenario=[flash(CENTRE, 10, 1e-12)]).contours().empty


@pytest.mark.parametrize("levels", [[0], [-1e-6], [float("nan")], []])
def test_bad_levels_are_refused(tank_farm, levels):
    with pytest.raises(georisk.GeoriskError, match="level"):
        tank_farm.contours(levels)
