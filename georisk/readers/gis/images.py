"""An image's pixels, and what it or the files beside it say of its place."""

import io
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pyproj import CRS

from georisk.errors import GeoriskError
from georisk.messages import Message
from georisk.readers.encoding import decode
from georisk.readers.files import File, local_file
from georisk.readers.gis.rasters import crs_of, open_tiff
from georisk.readers.inbox import Inbox
from georisk.readers.layer import RASTER_SUFFIXES
from georisk.readers.limits import MOST_PIXELS, within
from georisk.site.frame import Affine, parse_crs

_LONGEST_SIDE = 4096
_SMALLER = Message("Crop it, or save it smaller.")
_OWN_TAGS = Message("its own tags")
_FORMATS = ("PNG", "JPEG", "BMP", "GIF")
_ORIENTATION = 0x0112


@dataclass
class Image:
    pixels: NDArray[np.uint8]
    """It may have been made smaller."""
    size: tuple[int, int]
    """The file's own width and height."""
    to_crs: Affine | None = None
    crs: CRS | None = None
    placed_by: Message = _OWN_TAGS


def read_image(path: Path, with_prj: bool, inbox: Inbox) -> Image:
    file = local_file(path, inbox)
    image = _tiff(path) if file.suffix in RASTER_SUFFIXES else _ordinary(file.read())
    if image.to_crs is None:
        image.to_crs, image.placed_by = _world(file), Message("its world file")
        system = decode(file.beside(".prj") or b"")[0].strip() if image.to_crs and with_prj else ""
        if system and not system.startswith(("LOCAL_CS", "ENGCRS")):
            image.crs = parse_crs(system)
    return image


def _shrunk(picture: Any) -> NDArray[np.uint8]:
    if picture.mode.startswith("I"):
        picture = picture.point(lambda value: value / 256)
    picture = picture.convert("L" if picture.mode in ("1", "L") else "RGBA")
    picture.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE))
    return np.asarray(picture.convert("RGBA"))


def _ordinary(content: bytes) -> Image:
    import PIL.Image
    import PIL.ImageOps

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", PIL.Image.DecompressionBombWarning)
            picture = PIL.Image.open(io.BytesIO(content), formats=_FORMATS)
        within(picture.width * picture.height, MOST_PIXELS, Message("pixels"), _SMALLER)
        # A phone's picture is stored on its side, and its points are picked as it is shown.
        if picture.getexif().get(_ORIENTATION, 1) != 1:
            PIL.ImageOps.exif_transpose(picture, in_place=True)
        return Image(_shrunk(picture), picture.size)
    except PIL.Image.DecompressionBombError:
        text = Message(
            "it has more than the limit of {most:,} pixels. {remedy}", most=MOST_PIXELS, remedy=_SMALLER
        )
        raise GeoriskError(text) from None
    except (OSError, SyntaxError, ValueError):
        raise GeoriskError(
            Message("it is no PNG, JPEG, BMP, TIFF or DXF file, or is damaged. Save it as one.")
        ) from None


def _tiff(path: Path) -> Image:
    import PIL.Image
    from rasterio.enums import ColorInterp, Resampling

    with open_tiff(path) as raster:
        size = raster.width, raster.height
        within(size[0] * size[1], MOST_PIXELS, Message("pixels"), _SMALLER)
        if raster.colorinterp[0] == ColorInterp.palette and raster.dtypes[0] == "uint8":
            picture = PIL.Image.fromarray(raster.read(1))
            picture.putpalette([part for colour in raster.colormap(1).values() for part in colour], "RGBA")
            pixels = _shrunk(picture)
        else:
            scale = min(_LONGEST_SIDE / max(size), 1)
            shape = max(round(size[1] * scale), 1), max(round(size[0] * scale), 1)
            bands = raster.read(
                [1, 2, 3] if raster.count > 2 else [1], out_shape=shape, resampling=Resampling.average
            )
            opacity = raster.dataset_mask(out_shape=shape)
            if bands.dtype != np.uint8:
                shown = bands[:, opacity > 0]
                bands = np.interp(
                    np.nan_to_num(bands), (np.nanmin(shown, initial=0), np.nanmax(shown, initial=1)), (0, 255)
                )
            pixels = np.dstack([*np.broadcast_to(bands, (3, *shape)), opacity]).astype(np.uint8)
        return Image(
            pixels, size, None if raster.transform.is_identity else raster.transform[:6], crs_of(raster)
        )


def _world(file: File) -> Affine | None:
    suffixes = f".{file.suffix[1:2]}{file.suffix[-1:]}w", f"{file.suffix}w", ".wld"
    if not (content := next(filter(None, map(file.beside, suffixes)), None)):
        return None
    try:
        a, d, b, e, c, f = (float(each) for each in decode(content)[0].replace(",", ".").split())
    except ValueError:
        raise GeoriskError(Message("its world file must hold six numbers, one on each line.")) from None
    if not (np.isfinite([a, b, c, d, e, f]).all() and a * e - b * d):
        raise GeoriskError(Message("its world file gives its pixels no size. Make it again."))
    # The file places the middle of the first pixel, not its corner.
    return a, b, c - (a + b) / 2, d, e, f - (d + e) / 2
