"""Any footprint as sampled values, so that a web page needs none of its formulas."""

import math
from typing import Any

import numpy as np

from georisk.consequences.footprint import Footprint
from georisk.consequences.shape import Array

_TOLERANCE = 0.01
"""Of the logarithm, so about this share of the lethality."""
_NEXT_TO_NOTHING = 1e-9
# A jump is followed to a thousandth of the footprint's size.
_DEEPEST = 10
_DECIMALS = 3

# A square's corners, then the middles of its sides and its centre.
_U, _V = np.array([[0, 1, 0, 1, 0.5, 0, 1, 0.5, 0.5], [0, 0, 1, 1, 0, 0.5, 0.5, 1, 0.5]])
_FROM_CORNERS = np.array([(1 - _U) * (1 - _V), _U * (1 - _V), (1 - _U) * _V, _U * _V])


def sampled(footprint: Footprint, origin: Array) -> dict[str, Any]:
    """A quadtree in a list. A square is one of these:

    - 0, if nobody dies in it;
    - the position of the first of its four quarters;
    - the logarithms of lethality at its corners, or one for all of it.
    """
    west, south, east, north = footprint.bounds
    whole_m = max(east - west, north - south)
    squares: list[Any] = []
    x, y = np.array([west]), np.array([south])
    for depth in range(_DEEPEST + 1):
        side_m = whole_m / 2**depth
        logs, is_empty, fits = _tried(footprint, x, y, side_m)
        is_cut = ~is_empty & ~fits & (depth < _DEEPEST)
        quarters = len(squares) + len(x) + 4 * (np.cumsum(is_cut) - 1)
        for index, own in enumerate(logs.round(_DECIMALS).tolist()):
            if is_empty[index] or is_cut[index]:
                squares.append(int(quarters[index]) if is_cut[index] else 0)
            else:
                # Across a jump, the highest value is on the safe side.
                squares.append(own[:4] if fits[index] and len(set(own)) > 1 else [max(own)])
        x, y = ((each[is_cut, None] + side_m / 2 * by[:4]).ravel() for each, by in ((x, _U), (y, _V)))
        if not len(x):
            break
    return {"west": west - origin[0], "south": south - origin[1], "side": whole_m, "squares": squares}


def _tried(footprint: Footprint, x: Array, y: Array, side_m: float) -> tuple[Array, Any, Any]:
    """By square: its samples' logarithms, whether it is empty, and whether its corners stand for it."""

    def logs_at(east: Array, north: Array, shift_m: float = 0.0) -> Array:
        found = footprint.lethality(east.ravel(), north.ravel(), shift_m)
        return np.log(np.maximum(found, _NEXT_TO_NOTHING)).reshape(east.shape)

    logs = logs_at(x[:, None] + side_m * _U, y[:, None] + side_m * _V)
    most, least = (logs_at(x + side_m / 2, y + side_m / 2, way * side_m / math.sqrt(2)) for way in (-1, 1))
    is_flat = np.abs(logs[:, :4] @ _FROM_CORNERS - logs).max(axis=1) <= _TOLERANCE
    # Bounds far beyond the samples mean that a peak or a hole may lie between them.
    slack = 2 * np.ptp(logs, axis=1) + _TOLERANCE
    is_all_seen = (most <= logs.max(axis=1) + slack) & (least >= logs.min(axis=1) - slack)
    return logs, most <= math.log(_NEXT_TO_NOTHING), is_flat & is_all_seen
