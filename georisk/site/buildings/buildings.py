"""Buildings with their routes, and objects that burn in the open."""

import math
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Annotated

import shapely
from pydantic import Field
from shapely.geometry.base import BaseGeometry

from georisk.errors import GeoriskError, Origin, about
from georisk.language import term
from georisk.messages import Key, Message, joined, reason
from georisk.method.burning_objects import Atmosphere, ObjectKind, Terrain, materials, toxicants
from georisk.method.named import Named, find_named
from georisk.method.rooms.walking import SegmentKind
from georisk.physics.burning_object import STACK_FACTORS
from georisk.physics.evacuation import PERSON_M2
from georisk.site.base import POINT, POLYGON, Item, Known, Model, Number, Positive, Text, geometry_of
from georisk.site.buildings.rooms import Fittings, Room

_SMOKE_KEYS = ("toxicant", "toxic_mass_kg", "wind_m_s", "terrain", "atmosphere")
_NOT_FOR = {
    "building": ("diameter_m", "stack_factor"),
    "stack": ("diameter_m",),
    "tank": ("length_m", "stack_factor"),
}


class RouteSegment(Model):
    """A part of a way out: a passage, a door or stairs. Segments that lead to the same one merge."""

    id: Text = Field(description="A name that no other segment of the building has")
    kind: SegmentKind = Field("level", description="What it is")
    width_m: Positive = Field(le=200, description="Its clear width")
    length_m: Positive | None = Field(
        None, le=10_000, description="Along the flight for stairs. A door has none"
    )
    to: Text | None = Field(None, description="The next segment. The one that leads outside has none")
    people: Positive | None = Field(
        None, le=100_000, description="On a first segment, the most people that may be there"
    )
    room: Text | None = Field(None, description="On a first segment, the room that they are in")
    origin: Origin = Field(default=Origin(), exclude=True, repr=False)

    def faults(self, known: Known) -> Iterator[Message]:
        if self.room and known("people") and not self.people:
            yield Message(
                "{key} is given, but {other} is not. Only a first segment names its room, and it has both.",
                key=Key("room"),
                other=Key("people", typed=True),
            )


class Building(Fittings, Item):
    """A building whose fires put the people in it at risk. They harm nobody outside it."""

    geometry: Annotated[BaseGeometry, geometry_of(*POLYGON)] = Field(description="Its footprint")
    sheltered: bool = Field(
        True, description="True if only blast reaches its people from outside. For a shed or a canopy, false"
    )
    person_m2: Number = Field(PERSON_M2, ge=PERSON_M2, le=2, description="The floor that one person covers")
    room: tuple[Room, ...] = Field(min_length=1, description="Its rooms, each headed [[building.room]]")
    segment: tuple[RouteSegment, ...] = Field((), description="Its ways out, for the flow model")

    @cached_property
    def rooms(self) -> tuple[Room, ...]:
        """With what the building says for them."""
        said = self.model_fields_set & Fittings.model_fields.keys()
        return tuple(
            room.model_copy(update={key: getattr(self, key) for key in said - room.model_fields_set})
            for room in self.room
        )


class BurningObject(Item):
    """A building, stack or tank on fire. It gives zones only, and adds nothing to any risk."""

    ONE_OF = ("material", "heat_release_kw_m2")

    type: ObjectKind = Field(description="What burns. A stack is one of timber")
    geometry: Annotated[BaseGeometry, geometry_of(*POINT, *POLYGON)] = Field(
        description="Its outline, or the centre of a tank"
    )
    material: Text | None = Field(None, description=Message("One of {names}", names=", ".join(materials())))
    heat_release_kw_m2: Positive | None = Field(
        None, le=10_000, description="In place of a material: the heat that a square metre of fire releases"
    )
    height_m: Positive | None = Field(None, le=500, description="Height of a building or a stack")
    length_m: Positive | None = Field(
        None, le=5000, description="Its length; if absent, the longer side of the rectangle around it"
    )
    diameter_m: Positive | None = Field(
        None, le=200, description="Of a tank; if absent, that of a circle with its outline's area"
    )
    stack_factor: Number | None = Field(
        None, ge=STACK_FACTORS[0], le=STACK_FACTORS[1], description="In a stack's size of fire; if absent, 2"
    )
    toxicant: Text | None = Field(
        None,
        description=Message(
            "For a zone of smoke, with the next four keys: {names}", names=", ".join(toxicants())
        ),
    )
    toxic_mass_kg: Positive | None = Field(None, le=1e8, description="Mass of it that the fire sets free")
    wind_m_s: Number | None = Field(None, ge=0.1, le=60, description="Speed of the wind")
    terrain: Terrain | None = Field(None, description="What the smoke passes over")
    atmosphere: Atmosphere | None = Field(
        None, description="Its stability. An inversion carries smoke farthest"
    )

    @property
    def unused_keys(self) -> tuple[str, ...]:
        return _NOT_FOR[self.type]

    @property
    def stated_size_m(self) -> float | None:
        return self.diameter_m if self.type == "tank" else self.length_m

    @property
    def outline_size_m(self) -> float:
        if self.type == "tank":
            return math.sqrt(4 * self.geometry.area / math.pi)
        first, second, third = shapely.get_coordinates(shapely.oriented_envelope(self.geometry))[:3]
        return max(math.dist(first, second), math.dist(second, third))

    @cached_property
    def footprint(self) -> BaseGeometry:
        return self.geometry if self.geometry.area else self.geometry.buffer((self.diameter_m or 0) / 2, 32)

    def _unknown(self, key: str, rows: Mapping[str, Named], what: str) -> Iterator[Message]:
        try:
            if name := getattr(self, key):
                find_named(name, rows, what)
        except GeoriskError as error:
            yield about(Key(key), reason(error))

    def faults(self, known: Known) -> Iterator[Message]:
        yield from super().faults(known)
        yield from self._unknown("material", materials(), term("material"))
        yield from self._unknown("toxicant", toxicants(), term("toxicant"))
        lacking = [key for key in _SMOKE_KEYS if getattr(self, key) is None]
        if known(*_SMOKE_KEYS) and 0 < len(lacking) < len(_SMOKE_KEYS):
            yield Message(
                "a zone of smoke also needs {keys}.",
                keys=joined((Key(key, typed=True) for key in lacking), ", "),
            )
        if not known("type"):
            return
        for key in (key for key in self.unused_keys if getattr(self, key) is not None):
            yield Message(
                "{key} means nothing for a {object}. Leave it out.", key=Key(key), object=term(self.type)
            )
        is_point = known("geometry") and not self.geometry.area
        if self.type == "tank" and is_point and known("diameter_m") and not self.diameter_m:
            yield Message(
                "{key} is missing. Add it, or draw the tank as a POLYGON.", key=Key("diameter_m", typed=True)
            )
        if self.type != "tank" and is_point:
            yield Message(
                "{key} is a POINT, but a {object} needs its outline as a POLYGON.",
                key=Key("geometry"),
                object=term(self.type),
            )
        if self.type != "tank" and known("height_m") and not self.height_m:
            yield Message(
                "{key} is missing. Add it: the size of a {object}'s fire comes from it.",
                key=Key("height_m", typed=True),
                object=term(self.type),
            )
