"""What all types of equipment share."""

from collections.abc import Iterable, Iterator, Mapping
from typing import ClassVar, Literal

from pydantic import Field
from shapely.geometry import Point
from shapely.geometry.base import BaseGeometry

from georisk.language import term
from georisk.messages import Key, Message, all_of
from georisk.method.edition import Edition
from georisk.method.phases import Phase, State
from georisk.method.steps import Trace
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
from georisk.site.equipment.inventory import Inventory
from georisk.site.equipment.item_events import ItemEvent, Kind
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


def at_most_one(model: Model, *keys: str) -> Iterator[Message]:
    if len(given := [key for key in keys if getattr(model, key) is not None]) > 1:
        yield Message("both {keys} are given. Keep one of them.", keys=all_of(map(Key, given)))


class Equipment(Choices, Item):
    """The keys of every type. It belongs to the bund that its centre stands in."""

    FAMILY: ClassVar[Family]
    """Maps draw a family alike."""
    IS_LINE: ClassVar[bool] = False
    """Whether it can fail anywhere along its geometry, and so in several bunds."""
    HAS_SECTIONS: ClassVar[bool] = False
    """Whether its social risk may be found section by section."""
    IS_ROUND: ClassVar[bool] = False
    """Whether a point with diameter_m is a circle."""
    RATE_KEY: ClassVar[str] = "frequency_per_year"
    """What its table's frequencies are, as the key of an event."""
    UNLISTED_EVENTS: ClassVar[Mapping[str, Kind]] = {}
    """Those that happen only if they are given a frequency. Any other name is a hole."""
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
    def sizes(self) -> tuple[Message, ...]:
        """A few figures that tell it from others of its type on a map."""
        return ()

    @property
    def lets_out_vapour(self) -> bool:
        """Whether any of its holes is above its liquid."""
        return False

    # What a type must say.

    def state(self, substance: Substance, climate: Climate) -> State:
        """What it holds. A GeoriskError says why this equipment cannot hold that."""
        raise NotImplementedError

    def listed_events(self, substance: Substance, state: State, edition: Edition) -> Iterable[ItemEvent]:
        """Those of the edition's tables. A GeoriskError says why the edition has none."""
        raise NotImplementedError

    def inventory(self) -> Inventory:
        raise NotImplementedError

    # What a type may say.

    def target(self) -> Target | None:
        """None if no accident can light it."""
        return Target(Body.of_outline(self.geometry))

    def listed_rate(self, event: ItemEvent, trace: Trace) -> float:
        """The table's frequency, in the unit of `RATE_KEY`."""
        assert event.listed is not None  # An event that the tables lack has been given a frequency.
        return event.listed.frequency

    def frequency_factors(self, part: BaseGeometry) -> Mapping[str, float]:
        """What turns that rate into a frequency a year for this part of it, by name: metres, or uses."""
        return {}

    def leaving(self, event: ItemEvent, state: State) -> Phase:
        """What the event lets out."""
        return state.phase

    def event_keys(self, event: ItemEvent, state: State) -> tuple[str, ...]:
        """What the user may state of the event, beyond the keys of all events of its kind."""
        return ()

    def hole_faults(self, event: ItemEvent) -> Iterator[Message]:
        """Why the hole that the user states cannot be in it."""
        yield from ()

    def key_doubts(self, substance: Substance, state: State, edition: Edition) -> Iterator[Message]:
        """Warnings of keys that look mistaken or have no effect."""
        yield from ()

    def assumptions(self, state: State, edition: Edition) -> Iterator[Message]:
        """Warnings of what its scenarios take for granted."""
        yield from ()

    def release_readings(self, event: ItemEvent, state: State) -> Iterator[str]:
        """The ids of the readings that this type takes for a release."""
        yield from ()

    def _temperature_c(self, otherwise_c: float) -> float:
        return otherwise_c if self.temperature_c is None else self.temperature_c


def event_key(event: ItemEvent, key: str) -> Key:
    """Its path is always shown, since the key's name alone would not tell the event."""
    return Key("events", event.name, key, named=key, typed=True)


def no_effect(item: Equipment, keys: Iterable[str], state: State) -> Iterator[Message]:
    for key in (key for key in keys if getattr(item, key) is not None):
        yield Message("{key} has no effect, since it holds a {phase}.", key=Key(key), phase=term(state.phase))


def feed_faults(feed_kg_s: float | None, isolation_s: float | None, known: Known) -> Iterator[Message]:
    if known("isolation_s") and feed_kg_s and isolation_s is None:
        yield Message(
            "{feed} is given with no {time}. Give the time until the feed is shut off.",
            feed=Key("feed_kg_s"),
            time=Key("isolation_s", typed=True),
        )


def overfilled(contents_m3: float | None, capacity_m3: float) -> Iterator[Message]:
    if (contents_m3 or 0) > capacity_m3 * CAPACITY_SLACK:
        yield Message(
            "{key} is {contents:g}, but it holds {capacity:.5g} m³. Correct one of them.",
            key=Key("contents_m3"),
            contents=contents_m3,
            capacity=capacity_m3,
        )
