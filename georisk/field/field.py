"""The risk field: its value at points, and bounds on it around them."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from typing import assert_never

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from georisk.consequences.footprint import Footprint
from georisk.consequences.harm import FootprintHarm, Harm, RadialHarm
from georisk.consequences.shape import Array
from georisk.field import kernel
from georisk.field.packed import Bound, Packed, shift_for
from georisk.field.terms import merge
from georisk.parallel import on_threads, slices

SOURCE_SPACING_M = 25.0

_POINTS_PER_JOB = 16 * kernel.TILE
_LEAST_TERMS_FOR_SORTING = 300


class Readable(ABC):
    """Coordinates are flat arrays, in metres."""

    def at(self, x: Array, y: Array) -> Array:
        return self.read("value", x, y, np.zeros(len(x)))

    def at_most(self, x: Array, y: Array, radius_m: Array) -> Array:
        """No point within the radius has more."""
        return self.read("most", x, y, radius_m)

    def at_least(self, x: Array, y: Array, radius_m: Array) -> Array:
        """No point within the radius has less."""
        return self.read("least", x, y, radius_m)

    @abstractmethod
    def read(self, bound: Bound, x: Array, y: Array, radius_m: Array) -> Array: ...


class Field(Readable):
    """The sum of `frequency × lethality` over some harms."""

    def __init__(self, harms: Iterable[tuple[float, Harm]]) -> None:
        tabled: list[tuple[float, RadialHarm]] = []
        self.footprints: dict[Footprint, float] = defaultdict(float)
        """With their frequencies. No table holds them, so each point is worked out."""
        for frequency, harm in harms:
            match harm:
                case RadialHarm():
                    tabled.append((frequency, harm))
                case FootprintHarm():
                    for share, footprint in harm.happening if frequency else ():
                        self.footprints[footprint] += frequency * share
                case _:
                    assert_never(harm)
        self._footprint_boxes = np.array([each.bounds for each in self.footprints]).reshape(-1, 4)
        self.terms = merge(tabled)
        self.packed = Packed(self.terms)

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """A box outside which the field is 0. A field of no terms has none."""
        terms = self.packed.terms
        boxes = np.stack([terms[side] for side in ("west", "south", "east", "north")], axis=1)
        boxes = np.r_[boxes + np.outer(terms["reach"], [-1, -1, 1, 1]), self._footprint_boxes]
        (west, south), (east, north) = boxes[:, :2].min(axis=0), boxes[:, 2:].max(axis=0)
        return float(west), float(south), float(east), float(north)

    @cached_property
    def cores(self) -> list[BaseGeometry]:
        """Where its harms happen."""
        sources = (each.source.core for each in self.footprints)
        return list(dict.fromkeys((*(term.core for term in self.terms), *sources)))

    @property
    def source_points(self) -> Array:
        """Points on the cores, at most `SOURCE_SPACING_M` apart."""
        points: Array = shapely.get_coordinates(shapely.segmentize(np.array(self.cores), SOURCE_SPACING_M))
        return points

    def read(self, bound: Bound, x: Array, y: Array, radius_m: Array) -> Array:
        every = np.arange(len(self.packed.terms))

        def add_up(_: None, part: slice | kernel.Indices) -> Array:
            radii_m = radius_m[part]
            job = np.array([[0, len(radii_m), 0, len(every)]])
            return self.packed.add_up(bound, x[part], y[part], radii_m, job, every)

        parts: list[slice | kernel.Indices] = [*slices(len(x), _POINTS_PER_JOB)]
        if len(every) >= _LEAST_TERMS_FOR_SORTING and len(x) > kernel.TILE:
            order = z_order(x, y)
            parts = [order[part] for part in parts]
        total = np.empty(len(x))
        for part, found in zip(parts, on_threads(add_up, None, parts), strict=True):
            total[part] = found
        self.add_footprints(bound, x, y, radius_m, total)
        return total

    def add_footprints(self, bound: Bound, x: Array, y: Array, radius_m: Array, total: Array) -> None:
        if not self.footprints:
            return
        shift_m = shift_for(bound, radius_m)
        slack_m = np.maximum(-shift_m, 0.0)
        reaching = []
        for footprint, (west, south, east, north) in zip(self.footprints, self._footprint_boxes, strict=True):
            is_near = np.maximum(np.maximum(west - x, x - east), np.maximum(south - y, y - north)) <= slack_m
            near = np.flatnonzero(is_near)
            reaching += [(footprint, near[part]) for part in slices(len(near), _POINTS_PER_JOB)]

        def lethality(_: None, part: tuple[Footprint, kernel.Indices]) -> Array:
            footprint, near = part
            return footprint.lethality(x[near], y[near], shift_m[near])

        for (footprint, near), found in zip(reaching, on_threads(lethality, None, reaching), strict=True):
            total[near] += self.footprints[footprint] * found


def z_order(x: Array, y: Array) -> kernel.Indices:
    """An order that keeps neighbours together, so that the kernel can skip more."""
    per_m = 0xFFFF / max(np.ptp(x), np.ptp(y), 1.0)
    bits = ((np.stack([x - x.min(), y - y.min()])) * per_m).astype(np.uint32)
    for width, mask in ((8, 0x00FF00FF), (4, 0x0F0F0F0F), (2, 0x33333333), (1, 0x55555555)):
        bits = (bits | bits << width) & mask
    return np.argsort(bits[0] | bits[1] << 1)
