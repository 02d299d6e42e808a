"""What the single accidents of one harm reach."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from georisk.consequences.shape import Array
from georisk.scenarios.escalation.exposure import Indices

_GOLDEN = (math.sqrt(5) - 1) / 2


@dataclass(frozen=True, eq=False)
class Reach:
    """Single accidents of a harm, and what each reaches. A row is one distinct result."""

    shares: Array
    """By leak. They leave out the leaks that are far from everything."""
    along: Array
    """Of the route; 0.5 where there is none."""
    row: NDArray[np.integer[Any]]
    """By leak, and by way. A sector that points anywhere has a column for each of its directions."""
    codes: NDArray[np.int32]
    """For each item that a row reaches: twice its spot's number, plus 1 if it is by blast."""
    ends: Indices
    """Of each row's codes, after a 0."""
    row_shares: Array
    """By way and row. It is 0 for the row that reaches nothing."""

    def samples(self, way: int) -> tuple[Array, Array, Array, Indices]:
        """The share, the place, the free direction and the row of each of a way's accidents."""
        row = self.row[:, 1:] if way and len(self.row_shares) == 2 else self.row[:, way : way + 1]
        leaks, count = row.shape
        towards_deg = (np.arange(count) + turns(leaks)[:, None]) * 360 / count
        shares, along = np.repeat(self.shares / count, count), np.repeat(self.along, count)
        return shares, along, towards_deg.ravel(), row.ravel().astype(np.int64)

    def chances(self, row_shares: Array, spots: int) -> tuple[Array, Array]:
        """By spot: the chance that it is reached, and that it is by blast."""
        by_code = np.bincount(self.codes, np.repeat(row_shares, np.diff(self.ends)), 2 * spots).astype(float)
        return by_code[::2] + by_code[1::2], by_code[1::2]


def turns(leaks: int) -> Array:
    """Of each leak's directions, in steps. By the golden ratio, they together cover the circle finely."""
    shares: Array = (0.5 + _GOLDEN * np.arange(leaks)) % 1
    return shares
