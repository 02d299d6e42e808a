"""Closed rings from square cells of mixed sizes, with no cracks between large and small ones."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from georisk.consequences.shape import Array
from georisk.field.kernel import Indices, distinct

Inside = Callable[[Array, Array], NDArray[np.bool_]]

_HALVINGS = 8
_ROW = 1 << 32
_NUDGE = 1e-5


def rings(x: Indices, y: Indices, size: Indices, inside: Inside) -> list[Array]:
    """The outline of the ground where `inside` holds. No ring touches itself or another.

    The cells are given by their lower left corners on a lattice, and must cover the whole outline. A large
    cell takes its small neighbours' corners as points of its own sides, so both find the same crossings.
    """
    by_column = distinct(
        np.concatenate([(x + dx * size) * _ROW + y + dy * size for dx in (0, 1) for dy in (0, 1)])
    )
    nodes = np.c_[by_column // _ROW, by_column % _ROW]
    is_in = inside(nodes[:, 0].astype(float), nodes[:, 1].astype(float))
    by_row = nodes[:, 1] * _ROW + nodes[:, 0]
    across, up = (by_row, np.argsort(by_row)), (by_column, np.arange(len(by_column)))

    # Each side: the order that lines its nodes up, its first key, and whether it runs anticlockwise.
    sides = [
        (*across, y * _ROW + x, True),
        (*up, (x + size) * _ROW + y, True),
        (*across, (y + size) * _ROW + x, False),
        (*up, x * _ROW + y, False),
    ]
    found = []
    for number, (keys, order, first_keys, forward) in enumerate(sides):
        changes = np.flatnonzero(is_in[order[:-1]] != is_in[order[1:]])
        first, end = (np.searchsorted(keys[order[changes]], each) for each in (first_keys, first_keys + size))
        cell = np.repeat(np.arange(len(x)), end - first)
        change = changes[np.arange(len(cell)) + (first - np.cumsum(end - first) + end - first)[cell]]
        start, stop = (order[change], order[change + 1])[:: 1 if forward else -1]
        found.append(np.c_[cell, np.full(len(cell), number), change if forward else -change, start, stop])
    crossings = np.concatenate(found)
    cell, side, _, start, stop = crossings[np.lexsort(crossings[:, 2::-1].T)].T

    # Going round a cell, the outline runs from where we leave the ground to where we next enter it.
    leaves = np.flatnonzero(is_in[start])
    next_in_cell = (leaves + 1 < len(cell)) & (cell[np.minimum(leaves + 1, len(cell) - 1)] == cell[leaves])
    enters = np.where(next_in_cell, leaves + 1, np.searchsorted(cell, cell[leaves]))
    names = start[leaves] * _ROW + stop[leaves]
    order = np.argsort(names)
    following = order[np.searchsorted(names[order], stop[enters] * _ROW + start[enters])]

    points = _bisect(nodes[start[leaves]].astype(float), nodes[stop[leaves]].astype(float), inside)
    # Two chords along one side would overlap, so such a chord bends a hair into its cell.
    chords = points[following] - points
    inward = np.array([(0, 1), (-1, 0), (0, -1), (1, 0)])[side[leaves]]
    bend = (side[leaves] == side[enters]) * _NUDGE * np.hypot(chords[:, 0], chords[:, 1])
    both = np.stack([points, points + chords / 2 + inward * bend[:, None]], axis=1)
    used = np.c_[np.ones(len(points), bool), bend > 0]
    return [both[cycle][used[cycle]] for cycle in _cycles(following)]


def _bisect(within: Array, without: Array, inside: Inside) -> Array:
    for _ in range(_HALVINGS):
        middle = (within + without) / 2
        is_in = inside(middle[:, 0], middle[:, 1])[:, None]
        within, without = np.where(is_in, middle, within), np.where(is_in, without, middle)
    return (within + without) / 2


def _cycles(following: Indices) -> list[list[int]]:
    unvisited = dict(enumerate(following.tolist()))
    cycles = []
    while unvisited:
        first, link = unvisited.popitem()
        cycle = [first]
        while link != first:
            cycle.append(link)
            link = unvisited.pop(link)
        cycles.append(cycle)
    return cycles
