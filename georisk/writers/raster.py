"""The risk grids, as Cloud Optimized GeoTIFF in the site's own system."""

import math
from pathlib import Path

import numpy as np
import rasterio
import rasterio.shutil
import shapely
from rasterio.transform import Affine
from rasterio.windows import Window

from georisk.errors import GeoriskError
from georisk.field.grid import BLOCK, Grid, Survey, block_values
from georisk.messages import Message
from georisk.parallel import thread_count
from georisk.progress import Progress, tracked
from georisk.risk.findings import Findings
from georisk.site.frame import Frame
from georisk.writers.geojson import off_the_ground

USUAL_CELLS = 4_000_000
MOST_CELLS = 2_000_000_000

_GDAL_CACHE_MB = 256

Bounds = tuple[float, float, float, float]


def grid_over(bounds: Bounds, frame: Frame, cell_m: float | None, finest_m: float = 0.0) -> Grid:
    """A grid in `crs` that covers a box on the ground. With no `cell_m` it has up to 4 million cells."""
    box = shapely.box(*bounds)
    in_crs = off_the_ground(box, frame.from_ground).bounds
    x_per_m, y_per_m = _units_per_metre(frame, *box.centroid.coords[0])

    def grid_of(cell_m: float) -> Grid:
        return Grid.covering(in_crs, cell_m * x_per_m, cell_m * y_per_m)

    if cell_m is None:
        cell_m = max(_two_digits_up(math.sqrt(box.area / USUAL_CELLS)), finest_m)
        while grid_of(cell_m).cells > USUAL_CELLS:
            cell_m = _two_digits_up(cell_m * 1.001)
    elif box.area / MOST_CELLS > cell_m**2:
        raise GeoriskError(
            Message(
                "cells of {cell:g} m would be more than {billions:g} billion over this site. "
                "Use cells of {least:g} m or more.",
                cell=cell_m,
                billions=MOST_CELLS / 1e9,
                least=_two_digits_up(math.sqrt(box.area / MOST_CELLS)),
            )
        )
    return grid_of(cell_m)


def _two_digits_up(length_m: float) -> float:
    decimals = 1 - math.floor(math.log10(length_m))
    return round(math.ceil(length_m * 10.0**decimals) / 10.0**decimals, decimals)


def _units_per_metre(frame: Frame, x: float, y: float) -> tuple[float, float]:
    if frame.projection is None:
        return 1.0, 1.0
    east, north = frame.from_ground(x + np.array([0.0, 1, 0]), y + np.array([0.0, 0, 1]))
    return float(np.hypot(*(east[1:] - east[0]))), float(np.hypot(*(north[1:] - north[0])))


def write_raster(path: Path, grid: Grid, findings: Findings, progress: Progress) -> None:
    """Block by block, so that memory does not grow with the grid."""
    frame = findings.site.frame
    # GDAL makes a COG only as a copy of a finished file.
    draft = path.with_name(f"draft-{path.name}")
    with rasterio.Env(GDAL_CACHEMAX=_GDAL_CACHE_MB):
        with rasterio.open(
            draft,
            "w",
            driver="GTiff",
            width=grid.columns,
            height=grid.rows,
            count=1,
            dtype="float32",
            crs=frame.crs.to_wkt() if frame.crs else None,
            transform=Affine(grid.cell_width, 0, grid.west, 0, -grid.cell_height, grid.north),
            tiled=True,
            blockxsize=BLOCK,
            blockysize=BLOCK,
            compress="zstd",
            zstd_level=1,
            bigtiff="if_safer",
        ) as raster:
            raster.set_band_description(1, "Potential risk a year")
            raster.set_band_unit(1, "1/year")
            blocks = tracked(grid.blocks, Message("Computing {file}", file=path.name), progress)
            found = findings.mapper(block_values, Survey(findings.field, grid, frame.to_ground), grid.blocks)
            for (row, column), values in zip(blocks, found, strict=True):
                raster.write(values, 1, window=Window(column, row, values.shape[1], values.shape[0]))
        rasterio.shutil.copy(
            draft,
            path,
            driver="COG",
            compress="deflate",
            level=1,
            num_threads=thread_count(),
            predictor="yes",
            resampling="nearest",
            bigtiff="if_safer",
        )
    rasterio.shutil.delete(draft)
