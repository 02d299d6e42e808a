"""What reading a site gathers: rows, the files' hashes, notes, errors and warnings."""

import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from pyproj import CRS
from shapely.geometry.base import BaseGeometry

from georisk.errors import Origin, Problem
from georisk.messages import Message, joined
from georisk.readers.gis.systems import doubt_of
from georisk.site.frame import Affine, DatumShift


@dataclass(slots=True)
class Row:
    """An item as it was written, before it is validated."""

    role: str
    origin: Origin
    values: dict[str, Any]
    geometry: BaseGeometry | None = None
    crs: CRS | None = None
    """Of the geometry, where that is not the site's."""
    reported: set[str] = field(default_factory=set)
    """Keys whose error is already reported, so that their absence is no second one."""
    origin_of: dict[str, Origin] = field(default_factory=dict)
    """For the keys that come from a layer's defaults."""
    is_cell: bool = False
    """Of a raster, whose cells cannot be mistyped one by one."""

    def drop_geometry(self) -> None:
        """For a geometry whose error is reported: later checks skip it, and do not call it missing."""
        self.geometry = None
        self.reported.add("geometry")


@dataclass(frozen=True)
class DrawingSource:
    """How a drawing's coordinates were read."""

    file: str
    units: str
    to_crs: Affine
    x_is_north: bool
    crs: CRS | None


@dataclass
class Inbox:
    folder: Path
    errors: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    hashes: dict[str, str] = field(default_factory=dict)
    unread_roles: set[str] = field(default_factory=set)
    """Lists with a layer that could not be read. What they seem to lack is no error of its own."""
    rows_left_out: dict[str, set[int]] = field(default_factory=dict)
    """For each layer file, the rows that no layer takes."""
    notes: dict[str, list[str]] = field(default_factory=dict)
    """What was read from each file, and how."""
    shifts: dict[str, str] = field(default_factory=dict)
    drawings: list[DrawingSource] = field(default_factory=list)

    def refuse_geometry(self, row: Row, text: Message) -> None:
        self.errors.append(row.origin.says(text))
        row.drop_geometry()

    def note(self, origin: Origin, *texts: Message) -> None:
        known = self.notes.setdefault(joined([origin.file, origin.place], ", "), [])
        known += (text for text in texts if text not in known)

    def note_shift(self, origin: Origin, crs: CRS, shift: DatumShift, is_a_layer: bool = True) -> None:
        if is_a_layer:
            self.shifts[origin.place or origin.file] = shift.description
        if shift.is_guess:
            text = Message(
                'no datum shift is known, so places may be a few hundred metres off: "{operation}".',
                operation=shift.description,
            )
            self.warnings.append(origin.says(text))
        if doubt := doubt_of(crs):
            self.warnings.append(origin.says(doubt))

    def name_of(self, path: Path) -> str:
        """A file's path from the site's folder, which is the same on every machine."""
        try:
            return Path(os.path.relpath(path, self.folder)).as_posix()
        except ValueError:  # It is on another drive.
            return path.as_posix()
