"""Opens a GeoTIFF, and nothing that it or its neighbours point at."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from pyproj import CRS

from georisk.errors import GeoriskError
from georisk.messages import Message


@contextmanager
def open_tiff(path: Path) -> Iterator[Any]:
    import rasterio
    from rasterio._err import CPLE_BaseError
    from rasterio.errors import NotGeoreferencedWarning, RasterioError

    alone = rasterio.Env(GDAL_DISABLE_READDIR_ON_OPEN="EMPTY_DIR", GDAL_PAM_ENABLED="NO", GDAL_CACHEMAX=256)
    with alone, warnings.catch_warnings():
        warnings.simplefilter("ignore", NotGeoreferencedWarning)
        try:
            with rasterio.open(path.resolve(), driver="GTiff") as raster:
                yield raster
        except (RasterioError, CPLE_BaseError, UnicodeDecodeError):
            raise GeoriskError(
                Message("it is no TIFF file that can be read, or is damaged. Export it again.")
            ) from None


def crs_of(raster: Any) -> CRS | None:
    crs = CRS.from_wkt(raster.crs.to_wkt()).to_2d() if raster.crs else None
    return crs if crs and (crs.is_projected or crs.is_geographic) else None
