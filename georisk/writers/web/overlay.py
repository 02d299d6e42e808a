"""The risk as pictures whose pixels are those of the web map, so that they lie true under the contours."""

import io
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from georisk.field.field import Field
from georisk.field.grid import BLOCK, Grid, Survey, block_values
from georisk.parallel import on_threads
from georisk.site.frame import Array, Frame
from georisk.writers.colours import level_colours
from georisk.writers.sketch import Bounds
from georisk.writers.web.plane import PlaneFit, samples, to_plane

_PIXELS = 640_000
_LONGEST_SIDE = 4096
_SHADES_PER_DECADE = 8
# A shade spans a third of its risk, so the eye cannot see an error of this share.
_TOLERANCE = 5e-3
_LEAST_GAIN = 1.5


def risk_pictures(
    field: Field, frame: Frame, levels: list[float], whole: Bounds, near: Bounds
) -> Iterator[tuple[bytes, Bounds]]:
    """PNG files with their boxes on the plane: a coarse one, and a fine one that fills a hole in it."""
    to_ground = PlaneFit.of(np.column_stack(to_plane(frame)(*samples(whole).T)), samples(whole))
    lowest, highest = np.log10([min(levels), max(*levels, 1e-4)])
    # A shade starts at each whole decade above the lowest level, so that shades end on the contours.
    steps = 10 ** np.arange(lowest, highest + 1e-6, 1 / _SHADES_PER_DECADE)
    palette = b"".join([bytes(3), *level_colours(steps.tolist())])

    coarse = _grid(_on_the_plane(whole, frame))
    west, south, east, north = _on_the_plane(near, frame)
    size = coarse.cell_width
    left, right = np.clip(np.rint((np.array([west, east]) - coarse.west) / size), 0, coarse.columns).astype(
        int
    )
    top, bottom = np.clip(np.rint((coarse.north - np.array([north, south])) / size), 0, coarse.rows).astype(
        int
    )
    columns, rows = int(right - left), int(bottom - top)
    gain = int(min(np.sqrt(_PIXELS / max(columns * rows, 1)), _LONGEST_SIDE / max(columns, rows, 1)))
    has_hole = gain > _LEAST_GAIN and columns * rows > 0

    shades = _shades(field, coarse, to_ground, steps)
    if has_hole:
        # A pixel of overlap, or the browser would leave a bright seam.
        shades[top + 1 : bottom - 1, left + 1 : right - 1] = 0
    yield _png(shades, palette), _box(coarse)
    if has_hole:
        corner = coarse.west + left * size, coarse.north - top * size
        fine = Grid(*corner, size / gain, size / gain, columns * gain, rows * gain)
        yield _png(_shades(field, fine, to_ground, steps), palette), _box(fine)


def _on_the_plane(bounds: Bounds, frame: Frame) -> Bounds:
    x, y = to_plane(frame)(*samples(bounds).T)
    return x.min(), y.min(), x.max(), y.max()


def _grid(bounds: Bounds) -> Grid:
    width, height = bounds[2] - bounds[0], bounds[3] - bounds[1]
    size = float(max(np.sqrt(width * height / _PIXELS), max(width, height) / _LONGEST_SIDE))
    return Grid.covering(bounds, size, size)


def _box(grid: Grid) -> Bounds:
    east, south = grid.west + grid.columns * grid.cell_width, grid.north - grid.rows * grid.cell_height
    return float(grid.west), float(south), float(east), float(grid.north)


def _shades(field: Field, grid: Grid, to_ground: PlaneFit, steps: Array) -> NDArray[np.uint8]:
    east, north = to_ground.on_grid(
        grid.west + (np.arange(grid.columns) + 0.5) * grid.cell_width,
        grid.north - (np.arange(grid.rows) + 0.5) * grid.cell_height,
    )

    def ground_of(column: Array, row: Array) -> tuple[Array, Array]:
        pixel = np.minimum(-row, grid.rows - 1).astype(int), np.minimum(column, grid.columns - 1).astype(int)
        return east[pixel], north[pixel]

    pixels = Grid(0, 0, 1, 1, grid.columns, grid.rows)
    shades = np.zeros((grid.rows, grid.columns), np.uint8)
    found = on_threads(block_values, Survey(field, pixels, ground_of, _TOLERANCE), pixels.blocks)
    for (row, column), risks in zip(pixels.blocks, found, strict=True):
        shades[row : row + BLOCK, column : column + BLOCK] = np.searchsorted(steps * (1 - 1e-6), risks).clip(
            0, 255
        )
    return shades


def _png(shades: NDArray[np.uint8], palette: bytes) -> bytes:
    image = Image.fromarray(shades)
    image.putpalette(palette[: 3 * 256])
    image.save(content := io.BytesIO(), "PNG", transparency=0)
    return content.getvalue()
