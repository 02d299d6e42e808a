"""A field of many terms, made quick to read: over each square, the smooth terms are one polynomial.

Squares are quartered as points fall into them. A quarter takes over its parent's polynomial, adds the terms
that have become smooth at its size, and keeps a list of the rest. What a square holds depends only on where
it lies, so no value depends on what was read before.
"""

import math
from collections.abc import Sequence
from typing import TypeVar

import numpy as np
from numpy.polynomial import Polynomial

from georisk.consequences.shape import Array
from georisk.field import smooth
from georisk.field.field import Field, Readable
from georisk.field.kernel import Indices, distinct
from georisk.field.packed import Bound, shift_for
from georisk.field.smooth import MARGIN, NODES, ORDER

Rows = TypeVar("Rows", Array, Indices)

LEAST_TERMS = 16
"""A field of fewer terms is read as it is."""

TOLERANCE = 2e-4
"""Terms that are not quite smooth join the polynomial too, until their errors add up to this share."""

# Two squares differ by less than this share along their common side.
_SEAM = 1e-3
_WIDENINGS = 4
# Points are sorted by their squares if they come in shorter runs than this.
_LEAST_RUN = 24

_AT_NODES = np.vander(NODES, ORDER, increasing=True)
_FROM_NODES = np.linalg.inv(_AT_NODES)
_NODES_X, _NODES_Y = (each.ravel() for each in np.meshgrid(NODES, NODES, indexing="ij"))
# Coefficients in a parent's coordinate to those in its lower or upper half's.
_TO_HALF = np.array(
    [
        [np.pad((Polynomial([side / 2 / MARGIN, 0.5]) ** n).coef, (0, ORDER - 1 - n)) for n in range(ORDER)]
        for side in (-1, 1)
    ]
)


def sketch_of(
    field: Field,
    bounds: Sequence[float],
    finest_m: float,
    tolerance: float = TOLERANCE,
    *,
    seamless: bool = False,
) -> Readable:
    """For one thread to read, within a box. If it is `seamless`, bounds hold across its squares' sides."""
    return (
        Sketch(field, bounds, finest_m, tolerance, seamless)
        if len(field.packed.terms) >= LEAST_TERMS
        else field
    )


class Sketch(Readable):
    def __init__(
        self, field: Field, bounds: Sequence[float], finest_m: float, tolerance: float, seamless: bool
    ) -> None:
        self._tolerance = tolerance
        self._field, self._packed, self._finest_m, self._seamless = field, field.packed, finest_m, seamless
        west, south, east, north = bounds
        half_m = 2.0 ** math.ceil(math.log2(max(east - west, north - south) / 2 + 1))
        self._boxes = np.array([[math.floor(west) + half_m, math.floor(south) + half_m, half_m]])
        self._family = np.full((1, 5), -1)
        self._coefficients = np.zeros((1, ORDER, ORDER))
        self._errors = np.zeros(1)
        self._floors = np.zeros(1)
        """The least that a polynomial stands for, so that its ripples cannot cut holes in a plateau."""
        self._chosen = np.arange(len(self._packed.terms))
        self._spans = np.array([[0, len(self._chosen)]])
        """By square, where its other terms begin and end in `_chosen`."""
        self._squares, self._listed = 1, len(self._chosen)

    def read(self, bound: Bound, x: Array, y: Array, radius_m: Array) -> Array:
        x, y, radius_m = (np.require(each, float, ["C", "W", "A"]) for each in (x, y, radius_m))
        square = self._squares_for(x, y, radius_m)
        order, (firsts, ends) = None, _runs(square)
        if len(x) < _LEAST_RUN * len(firsts):
            order = np.argsort(square.astype(np.min_scalar_type(self._squares)), kind="stable")
            x, y, radius_m, square = x[order], y[order], radius_m[order], square[order]
            firsts, ends = _runs(square)
        jobs = np.column_stack([firsts, ends, self._spans[square[firsts]]])
        total = self._packed.add_up(bound, x, y, radius_m, jobs, self._chosen)
        jobs[:, 2] = square[firsts]
        smooth.add_polynomials(
            x, y, shift_for(bound, radius_m), jobs, self._boxes, self._coefficients, self._floors, total
        )
        if self._seamless and bound != "value":
            has_seams = (self._family[jobs[:, 2], 0] != 0)[:, None]
            sides = np.repeat(
                self._boxes[jobs[:, 2]].T * np.where(has_seams, [1, 1, 0], 1).T, ends - firsts, axis=1
            )
            leaves = np.maximum(np.abs(x - sides[0]), np.abs(y - sides[1])) + radius_m >= sides[2]
            total *= 1 + leaves * (_SEAM if bound == "most" else -_SEAM)
        self._field.add_footprints(bound, x, y, radius_m, total)
        if order is not None:
            total[order] = total.copy()
        return total

    def _squares_for(self, x: Array, y: Array, radius_m: Array) -> Indices:
        square = np.full(len(x), -1)
        while smooth.descend(x, y, radius_m, self._boxes, self._family, square):
            places = -1 - square[square < 0]
            self._make(*np.divmod(distinct(places[_runs(places)[0]]), 4))
        return square

    def _make(self, parents: Indices, quarters: Indices) -> None:
        sides = np.column_stack([quarters % 2, quarters // 2])
        half_m = self._boxes[parents, 2] / 2
        boxes = np.column_stack([self._boxes[parents, :2] + (2 * sides - 1) * half_m[:, None], half_m])
        to_x, to_y = _TO_HALF[sides[:, 0]], _TO_HALF[sides[:, 1]]
        coefficients = to_x.transpose(0, 2, 1) @ self._coefficients[parents] @ to_y
        first, end = self._spans[parents].T
        owner = np.repeat(np.arange(len(parents)), end - first)
        terms = self._chosen[np.arange(len(owner)) + (end - np.cumsum(end - first))[owner]]
        errors, floors = self._errors[parents], self._floors[parents]
        owner, terms = self._take_in(boxes, owner, terms, coefficients, errors, floors)

        counts = np.bincount(owner, minlength=len(parents))
        ends = self._listed + np.cumsum(counts)
        is_cut = (counts > 0) & (2 * half_m > self._finest_m)
        self._family[parents, quarters] = self._squares + np.arange(len(parents))
        self._family = _with(self._family, self._squares, np.column_stack([*[-1 * is_cut] * 4, parents]))
        self._boxes = _with(self._boxes, self._squares, boxes)
        self._coefficients = _with(self._coefficients, self._squares, coefficients)
        self._errors = _with(self._errors, self._squares, errors)
        self._floors = _with(self._floors, self._squares, floors)
        self._spans = _with(self._spans, self._squares, np.column_stack([ends - counts, ends]))
        self._chosen = _with(self._chosen, self._listed, terms)
        self._squares += len(parents)
        self._listed += len(terms)

    def _take_in(
        self, boxes: Array, owner: Indices, terms: Indices, coefficients: Array, errors: Array, floors: Array
    ) -> tuple[Indices, Indices]:
        """Adds terms to their squares' polynomials, errors and floors where it can, and gives the rest."""
        packed, count = self._packed, len(boxes)
        x, y, half_m = boxes[owner, 0], boxes[owner, 1], MARGIN * boxes[owner, 2]
        singly = np.arange(len(owner))[:, None] + np.array([0, 1, 0, 1])
        most = packed.add_up("most", x, y, math.sqrt(2) * half_m, singly, terms)
        owner, terms = owner[most > 0], terms[most > 0]
        x, y, half_m, most = (each[most > 0] for each in (x, y, half_m, most))
        least = packed.add_up("least", x, y, math.sqrt(2) * half_m, singly[: len(x)], terms)
        as_level, as_curve = (most - least) / 2, np.empty(len(x))
        tables = packed.terms, packed.knots, packed.buckets, packed.values("value")
        smooth.roughness(x, y, half_m, terms, *tables, np.empty(3 * ORDER), as_curve)

        # The terms with the least errors share what may yet be lost. Half is kept for a square's quarters.
        lowest = (_AT_NODES @ coefficients @ _AT_NODES.T).min(axis=(1, 2)) + np.bincount(owner, least, count)
        rough = np.maximum(np.bincount(owner, as_curve > 0, count), 1)
        spare = np.maximum(self._tolerance * lowest - errors, 0.0) / np.where(
            2 * boxes[:, 2] > self._finest_m, 2, 1
        )
        error, allowed = np.minimum(as_level, as_curve), spare / rough
        for _ in range(_WIDENINGS):
            fits = np.bincount(owner, np.where(error <= 3 * allowed[owner], error, 0.0), count) <= spare
            allowed = np.where(fits, 3 * allowed, allowed)
        allowed = allowed[owner]
        is_level = (as_level <= allowed) & (as_level <= as_curve)
        is_curve = ~is_level & (as_curve <= allowed)
        errors += np.bincount(owner, np.where(is_level, as_level, np.where(is_curve, as_curve, 0.0)), count)
        coefficients[:, 0, 0] += np.bincount(owner, is_level * (most + least) / 2, count)

        firsts, ends = _runs(owner[is_curve])
        curved = owner[is_curve][firsts]
        centre_x, centre_y, half_m = boxes[curved].T[..., None]
        x, y = centre_x + MARGIN * half_m * _NODES_X, centre_y + MARGIN * half_m * _NODES_Y
        nodes = (np.arange(len(curved))[:, None] + np.array([0, 1])) * ORDER**2
        jobs = np.column_stack([nodes, firsts, ends])
        values = packed.add_up("value", x.ravel(), y.ravel(), np.zeros(x.size), jobs, terms[is_curve])
        coefficients[curved] += _FROM_NODES @ values.reshape(-1, ORDER, ORDER) @ _FROM_NODES.T
        is_left = ~(is_level | is_curve)
        floors += np.bincount(owner, least * ~is_left, count)
        return owner[is_left], terms[is_left]


def _runs(numbers: Indices) -> tuple[Indices, Indices]:
    """Where each run of equal numbers begins and ends."""
    if not len(numbers):
        return numbers, numbers
    ends = np.append(np.flatnonzero(numbers[1:] != numbers[:-1]) + 1, len(numbers))
    return np.append(0, ends[:-1]), ends


def _with(array: Rows, used: int, rows: Rows) -> Rows:
    """With more rows after those in use. Its room doubles when it runs out."""
    if used + len(rows) > len(array):
        array = np.concatenate([array[:used], np.empty((used + 2 * len(rows), *rows.shape[1:]), array.dtype)])
    array[used : used + len(rows)] = rows
    return array
