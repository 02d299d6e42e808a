"""`[plan]`: an image or a drawing to put under the results."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import shapely
from pydantic import Field
from shapely.geometry.base import BaseGeometry

from georisk.errors import GeoriskError, Origin
from georisk.messages import Key, Message
from georisk.readers.files import local_file, local_path
from georisk.readers.formats import refuse_dwg
from georisk.readers.geometry import swapped
from georisk.readers.gis import images
from georisk.readers.gis.systems import SiteSystem
from georisk.readers.gis.tie import TieFit
from georisk.readers.inbox import DrawingSource, Inbox
from georisk.readers.layer import PlacedSource
from georisk.readers.placing import moves
from georisk.site.base import Coordinates, Known, Model, Text
from georisk.site.drawing import Backdrop, Picture
from georisk.site.frame import LARGEST_COORDINATE, Array, Frame, Move, affine, crs_note, extent_note, moved

_CORNERS = np.array([(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)])


class PixelPoint(Model):
    """One place, on the image and on the site."""

    pixel: Coordinates = Field(description="Its column and row, from the top left corner")
    at: Coordinates = Field(description="Its coordinates, in the plan's crs")


class Plan(PlacedSource):
    """The site plan, drawn under the results: a PNG, JPEG, BMP or TIFF image, or a DXF drawing.

    An image is placed by `points`, by a world file beside it, or by its own GeoTIFF tags.
    """

    points: tuple[PixelPoint, ...] | None = Field(
        None,
        min_length=2,
        description="Two or more, far apart. The image is moved, turned and scaled to them",
    )
    layers: tuple[Text, ...] | None = Field(
        None, min_length=1, description="Those of a drawing to show; if absent, all that are switched on"
    )

    @property
    def is_drawing(self) -> bool:
        return self.path.lower().endswith((".dxf", ".dwg"))

    def faults(self, known: Known) -> Iterator[Message]:
        yield from super().faults(known)
        for key in (
            (("points",) if self.is_drawing else ("layers", "units", "encoding")) if known("path") else ()
        ):
            if getattr(self, key):
                yield Message(
                    "{key} is not for a drawing. Leave it out."
                    if self.is_drawing
                    else "{key} is only for a drawing. Leave it out.",
                    key=Key(key),
                )


def read_plan(
    plan: Plan, sources: list[BaseGeometry], frame: Frame, system: SiteSystem, inbox: Inbox
) -> Backdrop:
    path = local_path(plan.path, inbox)
    origin = Origin(inbox.name_of(path))
    backdrop = (_drawing if plan.is_drawing else _picture)(plan, path, origin, frame, system, inbox)
    points = (
        np.column_stack(backdrop.to_ground(*_CORNERS.T))
        if isinstance(backdrop, Picture)
        else shapely.get_coordinates(backdrop)
    )
    if not np.all(np.abs(points) < LARGEST_COORDINATE):
        raise GeoriskError(Message("a part of it is no place on the earth. Check its crs and its unit."))
    if not shapely.intersects(shapely.box(*points.min(axis=0), *points.max(axis=0)), sources).any():
        inbox.warnings.append(
            origin.says(Message("none of the equipment stands on it. Check its crs and its unit."))
        )
    return backdrop


def _drawing(
    plan: Plan, path: Path, origin: Origin, frame: Frame, system: SiteSystem, inbox: Inbox
) -> Backdrop:
    from georisk.readers.cad.dxf import damage_reported, open_drawing
    from georisk.readers.cad.dxf_layer import check_size, visible_lines

    refuse_dwg(file := local_file(path, inbox))
    with damage_reported():
        drawing = open_drawing(file, plan.encoding, plan.units, with_crs=not (system.is_plan or plan.crs))
        lines, left_out = visible_lines(drawing, plan.layers)
    lines = moved(lines, affine(drawing.to_crs))
    if plan.units is None:
        inbox.warnings += map(origin.says, check_size(lines, drawing.units))
    lines = swapped(lines) if plan.x_is_north else lines
    points = shapely.get_coordinates(lines)
    crs = system.for_file(plan.crs, drawing.crs, points, False)
    inbox.drawings.append(
        DrawingSource(origin.file, drawing.units, drawing.to_crs, bool(plan.x_is_north), crs)
    )
    taken = Message("{format}; {count} lines as the plan", format=drawing.format, count=len(lines.geoms))
    inbox.note(origin, taken, *drawing.notes, *left_out, crs_note(crs), extent_note(points))
    return moved(lines, moves(crs, frame, origin, inbox)[0])


def _picture(
    plan: Plan, path: Path, origin: Origin, frame: Frame, system: SiteSystem, inbox: Inbox
) -> Picture:
    image = images.read_image(path, not (plan.crs or plan.points), inbox)
    size = np.array(image.size, dtype=float)
    if plan.points:
        pixels, places = (np.array([getattr(each, key) for each in plan.points]) for key in ("pixel", "at"))
        places = places[:, ::-1] if plan.x_is_north else places
        crs = system.for_file(plan.crs, None, places, False)
        from_pixels = _fitted(
            pixels, np.column_stack(moves(crs, frame, origin, inbox)[0](*places.T)), size, origin, inbox
        )
    elif image.to_crs is None:
        raise GeoriskError(
            Message(
                "nothing places it. Put its world file beside it, or give two or more {key}.",
                key=Key("points", typed=True),
            )
        )
    elif plan.x_is_north:
        raise GeoriskError(
            Message("{key} is only for an image's points. Leave it out.", key=Key("x_is_north"))
        )
    else:
        to_crs = affine(image.to_crs)
        crs = system.for_file(plan.crs, image.crs, np.column_stack(to_crs(*(_CORNERS * size).T)), False)
        from_crs = moves(crs, frame, origin, inbox)[0]

        def from_pixels(x: Array, y: Array) -> tuple[Array, Array]:
            return from_crs(*to_crs(x, y))

    how = Message("its points") if plan.points else image.placed_by
    taken = Message(
        "an image of {width} by {height} pixels as the plan, placed by {how}",
        width=image.size[0],
        height=image.size[1],
        how=how,
    )
    inbox.note(origin, taken, crs_note(crs))
    return Picture(image.pixels, lambda x, y: from_pixels(x * size[0], y * size[1]))


def _fitted(pixels: Array, ground: Array, size: Array, origin: Origin, inbox: Inbox) -> Move:
    if np.any(pixels < 0) or np.any(pixels > size):
        raise GeoriskError(
            Message(
                "a point is outside the image, which is {width:.0f} by {height:.0f} pixels.",
                width=size[0],
                height=size[1],
            )
        )
    if not (np.isfinite(ground).all() and np.ptp(pixels, axis=0).any() and np.ptp(ground, axis=0).any()):
        raise GeoriskError(Message("its points are all one place, or are no place. Choose them far apart."))
    upwards = pixels * (1, -1)
    fit = TieFit.of(upwards, ground)
    fit.check(upwards, ground, origin, inbox)
    turn, shift = fit.turn, fit.shift
    return affine((turn.real, turn.imag, shift.real, turn.imag, -turn.real, shift.imag))
