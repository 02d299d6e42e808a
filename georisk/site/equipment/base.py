"""What all types of equipment share."""

from collections.abc import Iterator
from typing import ClassVar, Literal

from pydantic import Field
from shapely.geometry import Point
from shapely.geometry.base import BaseGeometry

from georisk.method.phases import State
from georisk.method.substances import Substance
from georisk.physics.constants import ATMOSPHERE_KPA
from georisk.site.base import (
    Item,
    Known,
    Model,
    Number,
    Share,
    Text,
)
from georisk.site.equipment.target import Body, Target
from georisk.site.events import OwnEvent
from georisk.site.settings import Choices, Climate

Family = Literal["tank", "vessel", "machine", "pipe"]

SUBSTANCE = "An id or a Russian name from `georisk substances`, or the id of a [[substance]]"

TYPE = "The kind of equipment"
ISOLATION = "Time until the flow is shut off: its rated time, 120 s if automatic, 300 s by hand"
FEED = "Flow that its pipes go on feeding into a release until they are shut"
GAUGE = "Pressure above the atmosphere's"
ABSOLUTE = "The same as an absolute pressure"
# Room for a diameter that was rounded or traced from a plan.
CAPACITY_SLACK = 1.001


def absolute_kpa(gauge_kpa: float | None, abs_kpa: float | None) -> float | None:
    return abs_kpa if gauge_kpa is None else gauge_kpa + ATMOSPHERE_KPA


def at_most_one(model: Model, *keys: str) -> Iterator[str]:
    if len(given := [key for key in keys if getattr(model, key) is not None]) > 1:
        yield f"both {' and '.join(given)} are given. Keep one of them."


class Equipment(Choices, Item):
    """The keys of every type. It belongs to the bund that its centre stands in."""

    FAMILY: ClassVar[Family]
    """Maps draw a family alike, and the list of readings speaks of it as one."""
    IS_LINE: ClassVar[bool] = False
    """Whether it can fail anywhere along its geometry, and so in several bunds."""
    IS_ROUND: ClassVar[bool] = False
    """Whether a point with diameter_m is a circle."""
    STATE_KEYS: ClassVar[tuple[str, ...]] = (
        "temperature_c",
        "pressure_gauge_kpa",
        "pressure_abs_kpa",
        "phase",
        "isolation_s",
        "release_m3",
    )
    """Those that `state` reads."""

    type: str = Field(description=TYPE)
    geometry: BaseGeometry
    substance: Text = Field(description=SUBSTANCE)
    temperature_c: Number | None = Field(
        None, ge=-260, le=600, description="Temperature of its contents; if absent, the design temperature"
    )
    deluge: Share = Field(0, description="Chance that the water deluge works, from 0 to 1")
    tree: Text | None = Field(None, description="The id of a [[tree]] that all its releases follow")
    events: dict[Text, OwnEvent] = Field({}, description="Your own figures for its events, by their names")

    @property
    def centre(self) -> Point:
        return self.geometry.centroid

    @property
    def footprint(self) -> BaseGeometry:
        return self.geometry

    @property
    def tree_ids(self) -> list[str]:
        return [name for name in (self.tree, *(own.tree for own in self.events.values())) if name]

    @property
    def bore_mm(self) -> float | None:
        """The hole of a rupture, if that is known."""
        return None

    @property
    def hazard_section(self) -> str | None:
        """The section that it counts in for the social risk. With none, it counts in all."""
        return None

    @property
    def sizes(self) -> tuple[str, ...]:
        """A few messages that tell it from others of its type on a map."""
        return ()

    def target(self) -> Target | None:
        """None if no accident can light it."""
        return Target(Body.of_outline(self.geometry))

    def state(self, substance: Substance, climate: Climate) -> State:
        """What it holds. A GeoriskError says why this equipment cannot hold that."""
        raise NotImplementedError

    def _temperature_c(self, otherwise_c: float) -> float:
        return otherwise_c if self.temperature_c is None else self.temperature_c


def feed_faults(feed_kg_s: float | None, isolation_s: float | None, known: Known) -> Iterator[str]:
    if known("isolation_s") and feed_kg_s and isolation_s is None:
        yield "feed_kg_s is given with no isolation_s. Give the time until the feed is shut off."


def overfilled(contents_m3: float | None, capacity_m3: float) -> Iterator[str]:
    if (contents_m3 or 0) > capacity_m3 * CAPACITY_SLACK:
        yield f"contents_m3 is {contents_m3:g}, but it holds {capacity_m3:.5g} m³. Correct one of them."
