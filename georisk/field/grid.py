"""The field at the centres of a grid's cells."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from georisk.consequences.shape import Array
from georisk.field.field import Field
from georisk.field.kernel import TILE
from georisk.field.quadtree import TOLERANCE, sketch_of

BLOCK = 512

_TILE_SIDE = math.isqrt(TILE)
_CELLS_PER_SQUARE = 16


@dataclass(frozen=True)
class Grid:
    """North up, in the units of whatever system it is laid in."""

    west: float
    north: float
    cell_width: float
    cell_height: float
    columns: int
    rows: int

    @classmethod
    def covering(cls, bounds: tuple[float, ...], cell_width: float, cell_height: float) -> "Grid":
        """Its lines fall on whole multiples of the cell, so that grids of two variants can be compared."""
        west, south, east, north = bounds
        first_column, end_column = math.floor(west / cell_width), math.ceil(east / cell_width)
        first_row, end_row = math.floor(south / cell_height), math.ceil(north / cell_height)
        columns, rows = end_column - first_column, end_row - first_row
        return cls(first_column * cell_width, end_row * cell_height, cell_width, cell_height, columns, rows)

    @property
    def cells(self) -> int:
        return self.columns * self.rows

    @property
    def blocks(self) -> list[tuple[int, int]]:
        """The first row and column of each block."""
        return [
            (row, column) for row in range(0, self.rows, BLOCK) for column in range(0, self.columns, BLOCK)
        ]


@dataclass(frozen=True)
class Survey:
    """All that is needed to work out any block of a grid, on this machine or another."""

    field: Field
    grid: Grid
    to_ground: Callable[[Array, Array], tuple[Array, Array]]
    tolerance: float = TOLERANCE


def block_values(survey: Survey, block: tuple[int, int]) -> NDArray[np.float32]:
    grid, (row, column) = survey.grid, block
    rows, columns = min(BLOCK, grid.rows - row), min(BLOCK, grid.columns - column)
    # The kernel skips a term for a run of points at once, so the points go square by square.
    down = np.arange(math.ceil(rows / _TILE_SIDE) * _TILE_SIDE).reshape(-1, 1, _TILE_SIDE, 1)
    across = np.arange(math.ceil(columns / _TILE_SIDE) * _TILE_SIDE).reshape(1, -1, 1, _TILE_SIDE)
    in_crs = np.broadcast_arrays(
        grid.west + (column + across + 0.5) * grid.cell_width,
        grid.north - (row + down + 0.5) * grid.cell_height,
    )
    x, y = survey.to_ground(*(each.flatten() for each in in_crs))
    cell_m = math.hypot(x[1] - x[0], y[1] - y[0])
    field = sketch_of(
        survey.field, (x.min(), y.min(), x.max(), y.max()), _CELLS_PER_SQUARE * cell_m, survey.tolerance
    )
    values = field.at(x, y).astype(np.float32).reshape(in_crs[0].shape)
    return values.transpose(0, 2, 1, 3).reshape(down.size, across.size)[:rows, :columns]
