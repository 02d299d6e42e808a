"""The plan under a draft: as the map shows it, and as a scan is loaded and scaled."""

import io
import json
import math
import re
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import PIL.Image
import shapely

from georisk.api.editing.chart import Chart, Place, geometry_in
from georisk.api.editing.draft import Draft, Tables
from georisk.api.editing.shapes import items_of
from georisk.errors import GeoriskError, Origin, Problem
from georisk.messages import Message, joined, reason
from georisk.readers.files import local_path
from georisk.readers.gis.images import read_image
from georisk.readers.gis.systems import SiteSystem
from georisk.readers.gis.tie import TieFit
from georisk.readers.inbox import Inbox
from georisk.readers.keys import validate
from georisk.readers.places import table_origin
from georisk.readers.plan import Plan, read_plan
from georisk.site.drawing import Picture
from georisk.site.frame import LARGEST_COORDINATE, LOCAL, WGS84, affine, moved
from georisk.writers.backdrop import warped
from georisk.writers.own_files import add_file
from georisk.writers.web.plane import corners, to_plane

SUFFIXES = (".png", ".jpg", ".jpeg", ".bmp", ".tif", ".tiff", ".dxf")
LARGEST_BYTES = 300_000_000

_LONGEST_STEM = 60
_NEAREST_PIXELS = 10
# The map itself shows whether the equipment stands on the plan.
_ANYWHERE = shapely.box(*[-LARGEST_COORDINATE] * 2, *[LARGEST_COORDINATE] * 2)
_WINDOWS_DEVICES = re.compile(r"(?i)con|prn|aux|nul|com\d|lpt\d")

Stamp = tuple[int, int] | None


def stamp_of(path: Path) -> Stamp:
    """What shows that a file has changed."""
    try:
        found = path.stat()
    except (OSError, ValueError):
        return None
    return found.st_mtime_ns, found.st_size


@dataclass(frozen=True, eq=False)
class Underlay:
    """`[plan]` on the map. It is read apart from the rest, and kept while its `key` stays the same."""

    key: str
    image: bytes | None = None
    shape: dict[str, Any] = field(default_factory=dict)
    problems: Sequence[Problem] = ()
    warnings: Sequence[Problem] = ()


def plan_file(tables: Tables, file: Path) -> Path | None:
    path = tables["plan"].get("path") if isinstance(tables.get("plan"), dict) else None
    return local_path(path, Inbox(file.parent)) if isinstance(path, str) else None


def read_underlay(
    tables: Tables, file: Path, system: SiteSystem, chart: Chart, last: Underlay | None
) -> Underlay:
    path = plan_file(tables, file)
    key = json.dumps(
        [tables["plan"], chart.system, np.round(chart.frame.lonlat).tolist(), path and stamp_of(path)],
        default=str,
    )
    if last and last.key == key:
        return last
    inbox, origin = Inbox(file.parent), table_origin(file.name, "plan")
    plan = validate(Plan, tables["plan"], origin, inbox.errors)
    if not plan.is_valid:
        return Underlay(key, problems=inbox.errors)
    try:
        backdrop = read_plan(plan.model, [_ANYWHERE], chart.frame, system, inbox)
    except GeoriskError as error:
        return Underlay(key, problems=[origin.says(joined([plan.model.path, reason(error)], ": "))])
    if not isinstance(backdrop, Picture):
        return Underlay(key, shape={"lines": chart.outline(backdrop)}, warnings=inbox.warnings)
    image, bounds = warped(backdrop, to_plane(chart.frame))
    return Underlay(
        key, _for_a_browser(image), {"bounds": corners(bounds, chart.frame)}, warnings=inbox.warnings
    )


def _for_a_browser(image: PIL.Image.Image) -> bytes:
    image.save(content := io.BytesIO(), "WEBP", quality=85, method=0)
    return content.getvalue()


@dataclass(frozen=True, eq=False)
class Scan:
    """A plan that is not on the site yet. Its file is written only when it has a place."""

    name: str
    content: bytes | None
    """None for the site's present plan."""
    image: bytes = b""
    size: tuple[int, int] = (0, 0)
    is_placed: bool = True
    """Whether the file itself says where it lies."""
    crs: str | None = None
    """A system for a site on it, if it lies on the earth."""

    @classmethod
    def of_upload(cls, name: str, content: bytes) -> "Scan":
        name = plain_name(name)
        if name.endswith(".dxf"):
            return cls(name, content)
        with tempfile.TemporaryDirectory(prefix="georisk-") as scratch:
            (path := Path(scratch) / name).write_bytes(content)
            return cls._of_image(name, content, path)

    @classmethod
    def of_draft(cls, draft: Draft) -> "Scan":
        path = plan_file(draft.tables, draft.file)
        assert path is not None
        return cls._of_image(draft.tables["plan"]["path"], None, path)

    @classmethod
    def _of_image(cls, name: str, content: bytes | None, path: Path) -> "Scan":
        try:
            image = read_image(path, False, Inbox(path.parent))
        except GeoriskError as error:
            raise GeoriskError(joined([name, reason(error)], ": ")) from None
        shown = _for_a_browser(PIL.Image.fromarray(image.pixels))
        code = image.crs and image.crs.to_epsg(min_confidence=100)
        crs = (f"EPSG:{code}" if code else WGS84) if image.crs else None
        return cls(name, content, shown, image.size, content is not None and image.to_crs is not None, crs)


def plain_name(uploaded: str) -> str:
    """A name in the site's own folder, whatever the browser sent."""
    stem, dot, suffix = re.split(r"[/\\]", uploaded)[-1].rpartition(".")
    if f"{dot}{suffix}".lower() not in SUFFIXES:
        raise GeoriskError(Message("A plan must be a PNG, JPEG, BMP, TIFF or DXF file."))
    stem = re.sub(r"[^\w -]+", "_", stem)[:_LONGEST_STEM].strip(" _-")
    return f"{stem if stem and not _WINDOWS_DEVICES.fullmatch(stem) else 'plan'}.{suffix.lower()}"


def places_by_distance(pixels: Sequence[Place], distance_m: float) -> list[list[float]]:
    """The first point becomes (0, 0), and the image stays upright."""
    (left, top), (right, bottom) = pixels
    if not 0 < distance_m < math.inf:
        raise GeoriskError(Message("The distance must be above 0."))
    scale = distance_m / _pixels_apart(pixels)
    return [[0, 0], [round((right - left) * scale, 4), round((top - bottom) * scale, 4) + 0.0]]


def needs_points(draft: Draft, scan: Scan) -> bool:
    """A GeoTIFF cannot place itself on a local plan, unless that is still blank and can take its system."""
    return not scan.is_placed or bool(scan.crs and _is_local(draft.tables) and not _is_blank(draft.tables))


def _is_local(tables: Tables) -> bool:
    return str(tables.get("crs")).lower() == LOCAL and "tie" not in tables


def _is_blank(tables: Tables) -> bool:
    return tables.keys().isdisjoint(("layer", "north_deg")) and not any(
        "geometry" in item for _, item in items_of(tables)
    )


def is_all_traced(draft: Draft) -> bool:
    """Whether the site has no coordinates but those of a plan that was scaled by a distance.

    Otherwise its items may be surveyed ones, which must not move unasked when the plan does.
    """
    pixels, places = ([each[key] for each in draft.tables["plan"]["points"]] for key in ("pixel", "at"))
    return (
        _is_local(draft.tables)
        and "layer" not in draft.tables
        and len(pixels) == 2
        and math.dist(*pixels) >= _NEAREST_PIXELS
        and math.dist(*places) > 0
        and np.allclose(places, places_by_distance(pixels, math.dist(*places)), rtol=0, atol=1e-3)
    )


def can_carry_items(draft: Draft, scan: Scan) -> bool:
    """Whether items were drawn over this same image, so that they can follow its new scale."""
    plan = draft.tables.get("plan", {})
    is_plain = scan.content is None and set(plan) == {"path", "points"}
    is_sound = is_plain and validate(Plan, plan, Origin(), []).is_valid
    return is_sound and any(geometry_in(item) for _, item in items_of(draft.tables))


def put_plan(
    draft: Draft,
    scan: Scan,
    pixels: Sequence[Place] = (),
    places: Sequence[Place] = (),
    carry: Chart | None = None,
) -> None:
    """With `carry`, each item keeps its place on the image."""
    if pixels and not (_pixels_apart(pixels) and math.dist(*places)):
        raise GeoriskError(Message("The two points have the same coordinates."))
    points = [{"pixel": list(pixel), "at": list(at)} for pixel, at in zip(pixels, places, strict=True)]
    name = scan.name if scan.content is None else add_file(draft.file.with_name(scan.name), scan.content).name
    values = {"path": name, "points": points or None}
    with draft.changing() as change:
        if scan.crs and not points and _is_local(draft.tables) and _is_blank(draft.tables):
            change.put(("crs",), scan.crs)
        for key, value in (
            values | {key: None for key in draft.tables.get("plan", {}) if key not in values}
        ).items():
            change.put(("plan", key), value)
        if carry:
            before, after = _fit(draft.tables["plan"]["points"], carry), _fit(points, carry)
            turn = after.turn / before.turn
            shift = after.shift - turn * before.shift
            move = affine((turn.real, -turn.imag, shift.real, turn.imag, turn.real, shift.imag))
            for address, item in items_of(draft.tables):
                if geometry := geometry_in(item):
                    placed = moved(moved(carry.on_ground(geometry), move), carry.frame.from_ground)
                    change.put((*address, "geometry"), carry.text_of(placed))


def _fit(points: list[Tables], chart: Chart) -> TieFit:
    pixels, places = (np.array([each[key] for each in points], dtype=float) for key in ("pixel", "at"))
    return TieFit.of(pixels * (1, -1), np.column_stack(chart.frame.to_ground(*places.T)))


def _pixels_apart(pixels: Sequence[Place]) -> float:
    if (apart := math.dist(*pixels)) < _NEAREST_PIXELS:
        raise GeoriskError(Message("The two points are too close to give a scale. Choose them far apart."))
    return apart
