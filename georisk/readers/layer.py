"""The keys of a `[[layer]]`, and those that it shares with `[plan]`."""

from collections.abc import Iterator
from typing import Any, Literal

from pydantic import Field

from georisk.errors import GeoriskError, Origin
from georisk.messages import Heading, Key, Message, reason
from georisk.readers.encoding import known_encoding
from georisk.readers.files import path_faults
from georisk.readers.keys import key_suggestion, shown
from georisk.site.base import Known, Model, Positive, Text
from georisk.site.events import OwnBranch
from georisk.site.frame import LOCAL, parse_crs
from georisk.site.model import ROLES

PLACE_KEYS = tuple(
    map(Key, ("geometry", "x", "y", "easting", "northing", "latitude", "longitude", "coordinates"))
)
"""The columns that can give a table's geometry."""
RASTER_SUFFIXES = (".tif", ".tiff")


def defaults_origin(layer: Origin) -> Origin:
    return Origin(layer.file, Message("{layer}, defaults", layer=layer.place))


class Source(Model):
    path: Text = Field(description="The file, from the site file's folder")
    encoding: Text | None = Field(
        None, description='Of its text, such as "cp1251"; if absent, it is detected'
    )

    def faults(self, known: Known) -> Iterator[Message]:
        yield from path_faults(self.path) if known("path") else ()
        try:
            known_encoding(self.encoding or "utf-8")
        except GeoriskError as error:
            yield reason(error)


class PlacedSource(Source):
    crs: Text | None = Field(
        None,
        description="The system of its coordinates; if absent, the one that the file names, or the site's",
    )
    x_is_north: bool | None = Field(
        None, description="True if its first coordinate is the northing, as Russian surveyors write X"
    )
    units: Literal["m", "mm", "cm", "km", "in", "ft"] | None = Field(
        None, description="A drawing's unit, in place of the one that it states"
    )

    @property
    def is_raster(self) -> bool:
        return self.path.lower().endswith(RASTER_SUFFIXES)

    def faults(self, known: Known) -> Iterator[Message]:
        yield from super().faults(known)
        try:
            parse_crs(self.crs or LOCAL)
        except GeoriskError as error:
            yield reason(error)


class Layer(PlacedSource):
    """Rows of any list above but buildings, from a map layer, a drawing, a table or a population raster.

    [Input files](input-files.md) says how each is read. A row with no id is named by its file and row.
    """

    role: Literal[
        "boundary",
        "bund",
        "equipment",
        "tree",
        "scenario",
        "substance",
        "burning_object",
        "residential",
        "area",
        "worker",
    ] = Field(description="The list that the rows join")
    layer: Text | None = Field(None, description="The layer or sheet, where the file has several")
    where: Text | None = Field(
        None, description="An SQL condition that chooses rows, such as \"landuse = 'residential'\""
    )
    columns: dict[str, Text] = Field({}, description='The column for each of our keys: { id = "osm_id" }')
    defaults: dict[str, Any] = Field({}, description="Values for rows that have none: { height_m = 12 }")
    cells: Literal["people", "people_per_ha", "people_per_km2"] | None = Field(
        None, description="What a population raster's cells hold; if absent, people"
    )
    within_km: Positive | None = Field(
        None, le=1000, description="Only the raster's cells this near the equipment are read; if absent, all"
    )

    @property
    def models(self) -> tuple[type[Model], ...]:
        """Of a row. A tree has a row for each branch."""
        return (OwnBranch,) if self.role == "tree" else ROLES[self.role]

    @property
    def keys(self) -> list[str]:
        every = (key for model in self.models for key in model.file_keys())
        return [key for key in dict.fromkeys(("id", *every)) if key != "geometry"]

    @property
    def place_keys(self) -> tuple[str, ...]:
        return PLACE_KEYS if "geometry" in self.models[0].model_fields else ()

    def faults(self, known: Known) -> Iterator[Message]:
        yield from super().faults(known)
        if not known("role"):
            return
        for table, keys in ("columns", [*self.keys, *self.place_keys]), ("defaults", self.keys):
            for key in (key for key in getattr(self, table) if key not in keys):
                yield Message(
                    "unknown key {key} in {table}. {remedy}",
                    key=shown(key),
                    table=Key(table),
                    remedy=key_suggestion(key, keys),
                )
        if not known("path"):
            return
        if self.is_raster and self.role != "residential":
            yield Message(
                'a raster can give only people. Use role = "residential", or put a picture under {plan}.',
                plan=Heading("[plan]"),
            )
        not_for_rasters = ("layer", "where", "columns", "units", "x_is_north", "encoding")
        for key in not_for_rasters if self.is_raster else ("cells", "within_km"):
            if getattr(self, key):
                yield Message(
                    "{key} is not for a raster. Leave it out."
                    if self.is_raster
                    else "{key} is only for a raster. Leave it out.",
                    key=Key(key),
                )
