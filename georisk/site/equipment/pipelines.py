"""Pipes on a site, and trunk pipelines."""

import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Annotated, Literal

from pydantic import Field
from shapely.geometry.base import BaseGeometry

from georisk.errors import GeoriskError
from georisk.messages import Key, Message
from georisk.method.edition import Edition
from georisk.method.phases import FLASHING, GASEOUS, State, state_of
from georisk.method.readings import assumed
from georisk.method.steps import Trace
from georisk.method.substances import Substance
from georisk.method.tables import Event
from georisk.site.base import (
    LINE,
    Known,
    NotNegative,
    Number,
    Positive,
    Text,
    geometry_of,
)
from georisk.site.equipment import trunk_frequency
from georisk.site.equipment.base import (
    ISOLATION,
    TYPE,
    at_most_one,
    event_key,
)
from georisk.site.equipment.inventory import InLine, Inventory
from georisk.site.equipment.item_events import ItemEvent
from georisk.site.equipment.pressurised import PRESSURE_KEYS, Pressurised
from georisk.site.equipment.target import Target
from georisk.site.settings import Climate

_SHORTEST_SHUT_IN_M = 200


class Pipeline(Pressurised):
    """A pipe of liquid, gas or liquefied gas above ground. It needs release_m3, or isolation_s."""

    FAMILY = "pipe"
    IS_LINE = True
    RATE_KEY = "frequency_per_m_year"

    type: Literal["pipeline"] = Field(description=TYPE)
    geometry: Annotated[BaseGeometry, geometry_of(*LINE)] = Field(description="The pipe's route")
    diameter_mm: Number = Field(ge=2, le=3000, description="The bore, in millimetres")
    release_m3: Positive | None = Field(
        None, description="Volume that any leak releases, at the pipe's own pressure"
    )
    isolation_s: NotNegative | None = Field(None, description=ISOLATION)

    @property
    def bore_mm(self) -> float:
        return self.diameter_mm

    @property
    def sizes(self) -> tuple[Message, ...]:
        return Message("{bore} mm", bore=self.diameter_mm), Message(
            "{length} m long", length=round(self.geometry.length)
        )

    def target(self) -> Target | None:
        return Target(None)

    def state(self, substance: Substance, climate: Climate) -> State:
        state = state_of(substance, self._temperature_c(climate.temperature_c), self.pressure_kpa, self.phase)
        needs_no_flow = state.phase == "liquid" and (self.release_m3 or self.isolation_s is None)
        return state if needs_no_flow else self._driven(state)

    def listed_events(self, substance: Substance, state: State, edition: Edition) -> Iterable[ItemEvent]:
        row_mm = edition.pipe_row_mm(self.diameter_mm)
        row = Message("{bore:g} mm", bore=row_mm)
        readings = () if row_mm == self.diameter_mm else assumed("pipe_row")
        for event in edition.pipe_events[row_mm]:
            if (event.hole_mm or 0) <= self.diameter_mm:
                yield ItemEvent(event.name, "hole", event, row, "pipe_frequency", readings=readings)

    def frequency_factors(self, part: BaseGeometry) -> Mapping[str, float]:
        return {"length_m": part.length}

    def inventory(self) -> Inventory:
        return InLine(self._contents_m3(self.geometry.length), self.diameter_mm, self.isolation_s)

    def _contents_m3(self, length_m: float) -> float:
        return self.release_m3 or math.pi / 4 * (self.diameter_mm / 1000) ** 2 * length_m

    def hole_faults(self, event: ItemEvent) -> Iterator[Message]:
        if (event.own.hole_mm or 0) > self.diameter_mm:
            yield Message(
                "{key} is {hole:g}, wider than the pipe's bore.",
                key=event_key(event, "hole_mm"),
                hole=event.own.hole_mm,
            )

    def assumptions(self, state: State, edition: Edition) -> Iterator[Message]:
        if self.diameter_mm < (row_mm := edition.pipe_row_mm(self.diameter_mm)):
            yield Message(
                "the frequency table starts at {bore:g} mm, so this thinner pipe takes that row, less any "
                "hole wider than its bore. It may leak more often.",
                bore=row_mm,
            )

    def faults(self, known: Known) -> Iterator[Message]:
        yield from super().faults(known)
        yield from at_most_one(self, "release_m3", "isolation_s")
        if known("release_m3", "isolation_s") and self.release_m3 is None and self.isolation_s is None:
            yield (
                Message(
                    "the size of a release is unknown. Give {volume}, or {time} together with {pressure}.",
                    volume=Key("release_m3", typed=True),
                    time=Key("isolation_s", typed=True),
                    pressure=PRESSURE_KEYS,
                )
            )


class TrunkPipeline(Pipeline):
    """A stretch of a trunk line of gas or oil that is alike all along. Only the orders have it."""

    HAS_SECTIONS = True

    type: Literal["trunk_pipeline"] = Field(description=TYPE)  # type: ignore[assignment]
    wall_mm: Number = Field(ge=1, le=100, description="Thickness of the wall")
    depth_m: NotNegative = Field(le=100, description="The least depth of ground over it; 0 above ground")
    shut_in_length_m: Positive | None = Field(
        None,
        description="Length between its shut-off valves, whose contents are released; if absent, its own",
    )
    base_frequency_per_m_year: Positive | None = Field(
        None, le=1e-3, description="Failures of all kinds. Oil needs it; for gas, 1.4e-7 if absent"
    )
    drilled: bool = Field(False, description="Whether it was laid by directional drilling")
    under_a_road: bool = Field(
        False,
        description="Whether it crosses a road, a railway or other services with no sealed steel casing",
    )
    wet_crossing: Literal["none", "swamp", "water"] = Field("none", description="What it crosses")
    improved_materials: bool = Field(False, description="Whether materials and inspection exceed the norms")
    improved_protection: bool = Field(
        False, description="Whether protection from corrosion exceeds the norms"
    )
    section: Text | None = Field(
        None,
        description="The hazardous section that it belongs to. Social risk is that of the worst section; "
        "stretches with none count in every section",
    )

    @property
    def hazard_section(self) -> str | None:
        return self.section

    def target(self) -> Target | None:
        # The ground shields a buried line from both heat and blast.
        return None if self.depth_m else super().target()

    def listed_events(self, substance: Substance, state: State, edition: Edition) -> Iterable[ItemEvent]:
        carried = "gas" if state.phase in GASEOUS else "oil"
        if not edition.trunk_holes:
            raise GeoriskError(
                Message(
                    '{edition} has no trunk pipelines. Use mchs-533 or mchs-404, or {key} = "pipeline".',
                    edition=edition.name,
                    key=Key("type", typed=True),
                )
            )
        if carried not in edition.trunk_base_per_m_year and self.base_frequency_per_m_year is None:
            raise GeoriskError(
                Message(
                    "{key} is missing, and a line of liquid needs it. Our copy of Order 533 gives 1.8e-9, "
                    "but that is 80 times less than for gas, and is unconfirmed. Give your own.",
                    key=Key("base_frequency_per_m_year", typed=True),
                )
            )
        for hole in edition.trunk_holes[carried]:
            # Its frequency depends on the pipe, and `listed_rate` works it out with its steps.
            event = Event(hole.event, hole.hole_mm(self.diameter_mm), 0.0)
            yield ItemEvent(hole.event, "hole", event, carried, "trunk_frequency")

    def listed_rate(self, event: ItemEvent, trace: Trace) -> float:
        return trunk_frequency.frequency_per_m_year(self, event, trace)

    def inventory(self) -> Inventory:
        contents_m3 = self._contents_m3(self.shut_in_length_m or self.geometry.length)
        # Kilometres of pipe would take days to empty through a puncture.
        return InLine(contents_m3, self.diameter_mm, self.isolation_s, empties_slowly=not self.release_m3)

    def release_readings(self, event: ItemEvent, state: State) -> Iterator[str]:
        if self.depth_m:
            yield "trunk_cover"
            if self.temperature_c is None:
                yield "buried"

    def assumptions(self, state: State, edition: Edition) -> Iterator[Message]:
        yield from edition.doubts("trunk")
        if state.phase in FLASHING:
            yield Message("the order has trunk lines of gas and oil only, so this one fails as one of oil.")
        if not (self.shut_in_length_m or self.release_m3):
            yield Message(
                "it has no {key}, so only its own {length:.0f} m empty through a hole. "
                "Give the length between its valves.",
                key=Key("shut_in_length_m", typed=True),
                length=self.geometry.length,
            )
        elif (self.shut_in_length_m or math.inf) < min(self.geometry.length, _SHORTEST_SHUT_IN_M):
            yield Message(
                "{key} is only {length:g}. Is it in kilometres?",
                key=Key("shut_in_length_m"),
                length=self.shut_in_length_m,
            )
        if self.deluge and self.depth_m:
            yield Message("{key} has no effect: no accident lights a buried line.", key=Key("deluge"))

    def faults(self, known: Known) -> Iterator[Message]:
        yield from super().faults(known)
        yield from at_most_one(self, "release_m3", "shut_in_length_m")
        if known("depth_m") and self.drilled and not self.depth_m:
            yield Message(
                "it is drilled, but {key} is 0, which is above ground. Correct one of them.",
                key=Key("depth_m"),
            )
        if known("wall_mm", "diameter_mm") and self.wall_mm > self.diameter_mm / 2:
            yield Message(
                "{key} is {wall:g}, more than half of its bore. Check both.",
                key=Key("wall_mm"),
                wall=self.wall_mm,
            )
