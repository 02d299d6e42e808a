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

from georisk.messages import Message
from georisk.progress import Progress
from georisk.siting.clearance import areas_of
from georisk.siting.moving import Shift
from georisk.siting.trials import Loads, Trials, exceeded

_LARGEST_M = 64
_SIZE_PER_DISTANCE = 1 / 8
_LARGEST_RESHAPED_M = 32
# Where accidents light each other, the risk has steps that no bound foretells.
_LARGEST_NEAR_A_LIMIT_M = 16
_FAR_BELOW = 0.25
_SMALLEST_M = 2
_EDGE_M = 1.0
_LONG_CHORD_M = 24
_SPECK_M2 = 0.01
_HAIR_M = 1e-6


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
            progress(Message("Trying places"), round(100 * done_m2 / self._domain.area), 100)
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
        tried = [self._loads(corner) for corner in ring[1:]]
        if self._is_too_large(ground, size_m, tried):
            return None
        names = {name for each in tried for name in exceeded(each)}
        sides = [ends for ends in pairwise(ring) if self._passes(ends[0]) != self._passes(ends[1])]
        if len(sides) > 2:
            return None if size_m > _SMALLEST_M else dict.fromkeys(names, ground)
        chord = [self._crossing(*ends) for ends in sides]
        passing = shapely.MultiPoint([*filter(self._passes, ring), *chord]).convex_hull
        for shift, should_pass in self._tests(ground, passing, chord, size_m):
            tried.append(self._loads(shift))
            is_wrong = self._passes(shift) != should_pass
            if size_m > _SMALLEST_M and (is_wrong or self._is_too_large(ground, size_m, tried)):
                return None
            if is_wrong and should_pass:
                return dict.fromkeys({*names, *exceeded(tried[-1])}, ground)
        return dict.fromkeys(names, areas_of(ground - passing))

    def _largest_m(self, ground: BaseGeometry) -> float:
        if self._trials.reshaped.intersects(ground):
            return _LARGEST_RESHAPED_M
        if self._trials.coupled.intersects(ground):
            return 2 * _LARGEST_M
        return max(_LARGEST_M, _SIZE_PER_DISTANCE * self._trials.from_neighbours_m(ground))

    def _is_too_large(self, ground: BaseGeometry, size_m: int, tried: list[Loads]) -> bool:
        """Where no bound holds, a cell may be large only if its trials are all far from the limits."""
        if size_m <= _LARGEST_NEAR_A_LIMIT_M or not self._trials.coupled.intersects(ground):
            return False
        by_limit = {name: [each.get(name, 0.0) for each in tried] for loads in tried for name in loads}
        spans = [(min(each), max(each)) for each in by_limit.values()]
        if size_m > _LARGEST_M:
            return "social" in by_limit or any(most > _FAR_BELOW for _, most in spans)
        # Far means farther from the limit than the trials are from each other.
        is_far_above = any(least * least > most > 1 for least, most in spans)
        return not is_far_above and any(2 * most - least > 1 for least, most in spans)

    def _tests(
        self, ground: BaseGeometry, passing: BaseGeometry, chord: list[Shift], size_m: int
    ) -> Iterator[tuple[Shift, bool]]:
        """Shifts, with whether each should pass. Those that should come first, as they matter more."""
        inside, outside, band = ground & passing, ground - passing, shapely.Polygon()
        if chord:
            band = shapely.LineString(chord).buffer(_EDGE_M, cap_style="square")
        for side, should_pass in (inside, True), (outside, False):
            if not should_pass and size_m <= _SMALLEST_M:
                return
            for part in shapely.get_parts(areas_of(side - band, _SPECK_M2)):
                beside = part.boundary & band.buffer(_HAIR_M)
                shifts = [
                    shift for line in shapely.get_parts(shapely.line_merge(beside)) for shift in _along(line)
                ]
                shifts += [] if shifts else part.representative_point().coords
                shifts += [
                    *self._trials.suspects(part, should_pass),
                    *(_extremes(part) if should_pass else ()),
                ]
                yield from ((shift, should_pass) for shift in shifts)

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


def _along(line: BaseGeometry) -> list[Shift]:
    shares = (0.5, 0.2, 0.8) if line.length > _LONG_CHORD_M else (0.5,) * (line.length > _EDGE_M)
    return [line.interpolate(share, normalized=True).coords[0] for share in shares]


def _extremes(ground: BaseGeometry) -> list[Shift]:
    """Its outer corners, to a metre. Most are a cell's own, and so are tried already."""
    return list(map(tuple, shapely.get_coordinates(ground.convex_hull.simplify(_EDGE_M)).tolist()))
