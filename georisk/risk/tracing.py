"""The shifts at which a limit fails, from as few trials as will find their edge to a metre.

A square is taken as passing, as failing, or as cut by one straight edge, going by its corners. More trials
then test that guess where it is likeliest to be wrong, and a square that fails the test is quartered.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from georisk.progress import Progress
from georisk.risk.trials import Loads, Trials, exceeded
from georisk.site.clearance import areas_of
from georisk.site.moving import Shift

_LARGEST_M = 64
_SIZE_PER_DISTANCE = 1 / 8
_LARGEST_RESHAPED_M = 32
# Where accidents light each other, the risk has steps that no bound foretells.
_LARGEST_NEAR_A_LIMIT_M = 16
_SMALLEST_M = 4
_EDGE_M = 1.0
_LONG_CHORD_M = 24
_SPECK_M2 = 0.01


class Tracer:
    def __init__(self, trials: Trials, domain: BaseGeometry) -> None:
        self._trials, self._domain = trials, domain
        shapely.prepare(domain)

    def ruled_out(self, progress: Progress) -> dict[str, BaseGeometry]:
        """By the name of the limit."""
        west, south = (math.floor(each) for each in self._domain.bounds[:2])
        size_m = 2 ** math.ceil(math.log2(max(*np.subtract(self._domain.bounds[2:], (west, south)), 1)))
        waiting, done_m2 = [(west, south, size_m)], 0.0
        failing: dict[str, list[BaseGeometry]] = defaultdict(list)
        while waiting:
            x, y, size_m = waiting.pop()
            cell = shapely.box(x, y, x + size_m, y + size_m)
            if not (ground := areas_of(cell & self._domain)).area:
                continue
            progress("Trying places", round(100 * done_m2 / self._domain.area), 100)
            found = {} if self._trials.is_settled(cell) else self._failing(cell, ground, size_m)
            if found is None:
                half_m = size_m // 2
                waiting += [(x + dx, y + dy, half_m) for dx in (0, half_m) for dy in (0, half_m)]
                continue
            done_m2 += ground.area
            for name, part in found.items():
                failing[name].append(part)
        return {name: shapely.union_all(parts) for name, parts in failing.items()}

    def _failing(
        self, cell: BaseGeometry, ground: BaseGeometry, size_m: int
    ) -> dict[str, BaseGeometry] | None:
        """None if the cell must be quartered."""
        if size_m > self._largest_m(ground):
            return None
        ring: list[Shift] = list(cell.exterior.coords)
        loads = [self._loads(corner) for corner in ring[1:]]
        if size_m > _LARGEST_NEAR_A_LIMIT_M and self._trials.coupled.intersects(ground) and _is_close(loads):
            return None
        names = {name for each in loads for name in exceeded(each)}
        sides = [ends for ends in pairwise(ring) if self._passes(ends[0]) != self._passes(ends[1])]
        if len(sides) <= 2:
            chord = [self._crossing(*ends) for ends in sides]
            passing = shapely.MultiPoint([*filter(self._passes, ring), *chord]).convex_hull
            doubts = self._tests(ground, passing, chord, size_m)
            wrong = next((shift for shift, passes in doubts if self._passes(shift) != passes), None)
            if wrong is None or (size_m <= _SMALLEST_M and self._passes(wrong)):
                return dict.fromkeys(names, areas_of(ground - passing))
            names |= set(exceeded(self._loads(wrong)))
        return None if size_m > _SMALLEST_M else dict.fromkeys(names, ground)

    def _largest_m(self, ground: BaseGeometry) -> float:
        if self._trials.reshaped.intersects(ground):
            return _LARGEST_RESHAPED_M
        if self._trials.coupled.intersects(ground):
            return _LARGEST_M
        return max(_LARGEST_M, _SIZE_PER_DISTANCE * self._trials.from_neighbours_m(ground))

    def _tests(
        self, ground: BaseGeometry, passing: BaseGeometry, chord: list[Shift], size_m: int
    ) -> Iterator[tuple[Shift, bool]]:
        """Shifts, with whether each should pass. Those that should come first, as they matter more."""
        inside, outside = ground & passing, ground - passing
        beside: list[tuple[Shift, bool]] = []
        if chord:
            line = shapely.LineString(chord)
            inside, outside = (each - line.buffer(_EDGE_M, cap_style="square") for each in (inside, outside))
            start, run = np.array(chord[0]), np.subtract(chord[1], chord[0])
            across = np.array([-run[1], run[0]]) * _EDGE_M / line.length
            across *= np.sign(across @ (passing.centroid.coords[0] - start))
            steps = [(0.5, 1), (0.5, -1)]
            steps += [(at, side) for at in (0.2, 0.8) for side in (1, -2)] * (line.length > _LONG_CHORD_M)
            beside = [(tuple((start + at * run + side * across).tolist()), side > 0) for at, side in steps]
            beside = [each for each in beside if shapely.intersects_xy(self._domain, *each[0])]
        yield from (each for each in beside if each[1])
        for part in shapely.get_parts(areas_of(inside, _SPECK_M2)):
            yield part.representative_point().coords[0], True
            yield from ((shift, True) for shift in self._trials.suspects(part))
        yield from (each for each in beside if not each[1])
        for part in shapely.get_parts(areas_of(outside, _SPECK_M2)) if size_m > _SMALLEST_M else ():
            yield part.representative_point().coords[0], False

    def _crossing(self, start: Shift, end: Shift) -> Shift:
        """By halving, so that a smaller cell on the same side finds its trials already made."""
        while True:
            middle = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
            if math.dist(start, end) <= _EDGE_M:
                return middle
            start, end = (middle, end) if self._passes(middle) == self._passes(start) else (start, middle)

    def _passes(self, shift: Shift) -> bool:
        return not exceeded(self._loads(shift))

    def _loads(self, shift: Shift) -> Loads:
        """Where the group cannot stand, the nearest place where it can stands in."""
        x, y = shapely.shortest_line(self._domain, shapely.Point(shift)).coords[0]
        return self._trials.loads((round(x, 3), round(y, 3)))


def _is_close(loads: list[Loads]) -> bool:
    """Whether a limit is no farther from the corners' risks than they are from each other."""
    by_limit = ([each.get(name, 0.0) for each in loads] for name in {name for each in loads for name in each})
    spans = [(min(each), max(each)) for each in by_limit]
    if any(least * least > most and least > 1 for least, most in spans):
        return False
    return any(2 * most - least > 1 for least, most in spans)
