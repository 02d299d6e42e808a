"""Where a spilled liquid lies."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry import Point
from shapely.geometry.base import BaseGeometry

from georisk.consequences.lines import segments, split_lines
from georisk.consequences.shape import ORIGIN, Shape
from georisk.method.steps import Trace
from georisk.physics.outflow import spill_area
from georisk.site.sources import Bund

# Where a wall cuts the pool, every leak along a pipe has a shape of its own.
_CUT_POOLS_PER_RADIUS = 10
_CUT_ARC_SEGMENTS = 16
_SOLVED_TO_M = 1e-6
_NEWTON_STEPS = 8


@dataclass(frozen=True)
class Place:
    share: float
    shape: Shape
    route: BaseGeometry | None = None


@dataclass(frozen=True)
class Pool:
    area_m2: float
    places: tuple[Place, ...]


def pool_on(shape: Shape, area_m2: float) -> Pool:
    return Pool(area_m2, (Place(1.0, shape),))


def no_pool(source: BaseGeometry) -> Pool:
    """The place of a release that leaves nothing on the ground: a point, or anywhere along some lines."""
    return Pool(0.0, (_disc(source, 0.0, 1.0),))


def spill(
    source: BaseGeometry, volume_m3: float, bund: Bund | None, overtopping: float, ground: str, trace: Trace
) -> Pool:
    """The pool from a point, or from anywhere along some lines. `overtopping` is thrown over the wall."""
    spread_per_m = trace.edition.spread_per_m[ground]
    if bund is None:
        area_m2 = trace.number("area_m2", spill_area, volume_m3=volume_m3, spread_per_m=spread_per_m)
        trace.assume("open_pool")
        return Pool(area_m2, (_disc(source, area_m2, 1.0),))

    floor_m2 = bund.geometry.area
    capacity_m3 = floor_m2 * bund.height_m
    if (outside_m3 := max(overtopping * volume_m3, volume_m3 - capacity_m3)) > 0:
        inputs = {"volume_m3": volume_m3, "overtopping": overtopping, "bund_capacity_m3": capacity_m3}
        trace.note("outside_m3", outside_m3, "bund_pool", **inputs)
        if volume_m3 > capacity_m3:
            trace.assume("overflow")
        outside_m2 = trace.number(
            "outside_area_m2", spill_area, volume_m3=outside_m3, spread_per_m=spread_per_m
        )
        area_m2 = trace.note(
            "area_m2", floor_m2 + outside_m2, "bund_pool", bund_area_m2=floor_m2, outside_area_m2=outside_m2
        )
        width_m = _band_width_m(bund.geometry, area_m2, outside_m2)
        trace.note("band_width_m", width_m, "bund_pool", outside_area_m2=outside_m2)
        return pool_on(Shape(bund.geometry, width_m), area_m2)

    free_m2 = trace.number("free_area_m2", spill_area, volume_m3=volume_m3, spread_per_m=spread_per_m)
    area_m2 = trace.note(
        "area_m2", min(free_m2, floor_m2), "bund_pool", free_area_m2=free_m2, bund_area_m2=floor_m2
    )
    trace.assume("pool_in_a_bund")
    if free_m2 >= floor_m2:
        return pool_on(Shape(bund.geometry), area_m2)
    return Pool(area_m2, _within_wall(source, area_m2, bund.geometry))


def thinned(places: Sequence[Place], within_m: float) -> list[Place]:
    """Of each run of pools that lie this close together, the middle one stands for all."""
    runs: list[list[Place]] = []
    for place in places:
        if not runs or math.dist(place.shape.apex, runs[-1][0].shape.apex) > within_m:
            runs.append([])
        runs[-1].append(place)
    return [Place(sum(each.share for each in run), run[len(run) // 2].shape) for run in runs]


def disc_radius_m(area_m2: float) -> float:
    return math.sqrt(area_m2 / math.pi)


def _disc(source: BaseGeometry, area_m2: float, share: float) -> Place:
    if isinstance(source, Point):
        return Place(share, Shape(source, disc_radius_m(area_m2)))
    return Place(share, Shape(ORIGIN, disc_radius_m(area_m2)), route=source)


def _within_wall(source: BaseGeometry, area_m2: float, floor: BaseGeometry) -> tuple[Place, ...]:
    radius_m = disc_radius_m(area_m2)
    if source.distance(floor.boundary) >= radius_m:
        return (_disc(source, area_m2, 1.0),)
    if isinstance(source, Point):
        return (Place(1.0, _cut_disc(source, area_m2, floor)),)

    clear, near_wall = split_lines(source, floor.buffer(-radius_m))
    places = [_disc(clear, area_m2, clear.length / source.length)] if clear.length else []
    for start, end in zip(*segments(near_wall), strict=True):
        length_m = math.dist(start, end)
        count = math.ceil(length_m / radius_m * _CUT_POOLS_PER_RADIUS)
        for along in (np.arange(count) + 0.5) / count:
            shape = _cut_disc(Point(start + along * (end - start)), area_m2, floor)
            places.append(Place(length_m / count / source.length, shape))
    return tuple(places)


def _cut_disc(centre: Point, area_m2: float, floor: BaseGeometry) -> Shape:
    def wet(radius_m: float) -> BaseGeometry:
        """Only the piece that the leak is in: liquid does not jump to the other arm of a bund."""
        pieces = shapely.get_parts(floor.intersection(centre.buffer(radius_m, quad_segs=_CUT_ARC_SEGMENTS)))
        return min(pieces, key=centre.distance, default=centre)

    # Where two pieces join, the area jumps past the wanted one; this takes the larger side.
    return Shape(wet(_solve(lambda radius_m: wet(radius_m).area, area_m2, area_m2) + 2 * _SOLVED_TO_M))


def _band_width_m(floor: BaseGeometry, area_m2: float, outside_m2: float) -> float:
    """A band grows by its outline's length. That nearly always settles it, with no wait for scipy."""
    width_m = min(outside_m2 / floor.length, disc_radius_m(outside_m2))
    for _ in range(_NEWTON_STEPS):
        outline = Shape(floor, width_m).outline
        step_m = (area_m2 - outline.area) / outline.length
        width_m = max(width_m + step_m, width_m / 2)
        if abs(step_m) < _SOLVED_TO_M:
            return float(width_m)
    return _solve(lambda width_m: Shape(floor, width_m).outline.area, area_m2, outside_m2)


def _solve(area_at: Callable[[float], float], area_m2: float, to_gain_m2: float) -> float:
    """The length, from 0 up, at which a growing figure has the wanted area."""
    from scipy.optimize import brentq

    shortest_m, longest_m = 0.0, disc_radius_m(to_gain_m2)
    while area_at(longest_m) < area_m2:
        shortest_m, longest_m = longest_m, 1.5 * longest_m
    return float(
        brentq(lambda length_m: area_at(length_m) - area_m2, shortest_m, longest_m, xtol=_SOLVED_TO_M)
    )


def parts_by_bund(lines: BaseGeometry, bunds: tuple[Bund, ...]) -> list[tuple[Bund | None, BaseGeometry]]:
    parts: list[tuple[Bund | None, BaseGeometry]] = []
    for bund in bunds:
        if lines.length and bund.geometry.intersects(lines):
            inside, lines = split_lines(lines, bund.geometry)
            parts.append((bund, inside))
    return [(bund, part) for bund, part in [*parts, (None, lines)] if part.length]
