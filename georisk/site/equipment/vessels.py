"""Pressure vessels and reactors."""

from collections.abc import Iterable, Iterator
from typing import Annotated, ClassVar, Literal

from pydantic import Field
from shapely.geometry.base import BaseGeometry

from georisk.errors import GeoriskError
from georisk.language import term
from georisk.messages import Key, Message, either
from georisk.method.edition import Edition
from georisk.method.phases import FLASHING, GASEOUS, Phase, State, state_of
from georisk.method.substances import Substance
from georisk.method.tables import Event
from georisk.physics.constants import ATMOSPHERE_KPA
from georisk.site.base import (
    POINT,
    Known,
    Model,
    NotNegative,
    Number,
    Positive,
    Share,
    geometry_of,
)
from georisk.site.equipment.base import (
    ABSOLUTE,
    FEED,
    ISOLATION,
    TYPE,
    Equipment,
    absolute_kpa,
    at_most_one,
    feed_faults,
    no_effect,
    overfilled,
)
from georisk.site.equipment.inventory import Inventory, InVessel
from georisk.site.equipment.item_events import OUTSIDE_FIRE, ItemEvent, row_events
from georisk.site.equipment.pressurised import HIGHEST_KPA, NOZZLE, Pressurised
from georisk.site.settings import Climate


class Burst(Model):
    """When a vessel bursts in a fire."""

    BURST_KEYS: ClassVar = ("relief_gauge_kpa", "relief_abs_kpa", "burst_temperature_c")

    relief_gauge_kpa: Positive | None = Field(
        None,
        le=HIGHEST_KPA,
        description="Set pressure of the relief valve; if absent, 1.25 times the absolute working pressure",
    )
    relief_abs_kpa: Number | None = Field(None, gt=ATMOSPHERE_KPA, le=HIGHEST_KPA, description=ABSOLUTE)
    burst_temperature_c: Number | None = Field(
        None, ge=-260, le=600, description="The liquid's temperature at a bleve, in place of that pressure"
    )


class Vessel(Burst, Pressurised):
    """A pressure vessel, filter or heat exchanger, or a chemical reactor. Their frequencies differ."""

    FAMILY = "vessel"
    STATE_KEYS = (*Equipment.STATE_KEYS, "capacity_m3", "contents_m3", "fill", "nozzle_mm")

    type: Literal["vessel", "reactor"] = Field(description=TYPE)
    geometry: Annotated[BaseGeometry, geometry_of(*POINT, "Polygon")] = Field(
        description="The centre, or an outline, which a neighbour's fire then has only to touch"
    )
    capacity_m3: Positive = Field(le=100_000, description="Volume of the vessel")
    contents_m3: Positive | None = Field(
        None, description="Volume of the liquid. A liquid needs this or fill"
    )
    fill: Share | None = Field(None, gt=0, description="Share of the vessel that is liquid, from 0 to 1")
    height_m: Positive | None = Field(
        None, le=150, description="Its height, whose liquid adds to the pressure at a hole"
    )
    nozzle_mm: Number | None = Field(None, ge=2, le=3000, description=f"{NOZZLE}. A gas needs it")
    feed_kg_s: Positive | None = Field(
        None, le=10_000, description=f"{FEED}; if absent, as much as the hole lets out"
    )
    isolation_s: NotNegative | None = Field(None, description=f"{ISOLATION}. If absent, nothing feeds it")

    @property
    def volume_m3(self) -> float:
        """Of the liquid."""
        return self.contents_m3 or self.capacity_m3 * (self.fill or 0)

    @property
    def bore_mm(self) -> float | None:
        return self.nozzle_mm

    @property
    def sizes(self) -> tuple[Message, ...]:
        return (Message("{volume} m³", volume=self.capacity_m3),)

    @property
    def lets_out_vapour(self) -> bool:
        return "vapour" in (self.phase, *(own.phase for own in self.events.values()))

    def state(self, substance: Substance, climate: Climate) -> State:
        # A hole above the liquid does not change what the vessel holds.
        stated = "liquid" if self.phase == "vapour" else self.phase
        fill = self.volume_m3 / self.capacity_m3
        temperature_c = self._temperature_c(climate.temperature_c)
        state = state_of(substance, temperature_c, self.pressure_kpa, stated, fill=fill)
        if state.phase not in GASEOUS and not self.volume_m3:
            keys = either((Key("fill", typed=True), Key("contents_m3", typed=True)))
            raise GeoriskError(
                Message(
                    "it holds a {phase}, so it needs {keys}. Give one of them.",
                    phase=term(state.phase),
                    keys=keys,
                )
            )
        if state.phase in GASEOUS and 0 < fill < 1:
            raise GeoriskError(
                Message(
                    '{key} is "gas", but it is partly full of liquid. Leave out one of the two.',
                    key=Key("phase"),
                )
            )
        if state.phase in GASEOUS and self.nozzle_mm is None:
            raise GeoriskError(
                Message(
                    "it holds a gas, so it needs {key}. Bore of its widest connection, which is the hole of "
                    "a rupture.",
                    key=Key("nozzle_mm", typed=True),
                )
            )
        state = self._driven(state)
        if self.phase == "vapour" and state.phase not in FLASHING:
            raise GeoriskError(
                Message(
                    '{key} is "vapour", but its liquid does not boil at this temperature. Leave it out.',
                    key=Key("phase"),
                )
            )
        return state

    def listed_events(self, substance: Substance, state: State, edition: Edition) -> Iterable[ItemEvent]:
        yield from row_events(self.type, edition, rupture="collapse")
        if _can_burst(substance, state):
            yield ItemEvent(
                OUTSIDE_FIRE, "outside_fire", Event(OUTSIDE_FIRE, None, edition.outside_fire_per_year)
            )

    def inventory(self) -> Inventory:
        head_m = (self.height_m or 0.0) * self.volume_m3 / self.capacity_m3
        return InVessel(self.volume_m3, self.capacity_m3, head_m, self.feed_kg_s, self.isolation_s)

    def leaving(self, event: ItemEvent, state: State) -> Phase:
        is_above_the_liquid = event.kind == "hole" and (event.own.phase or self.phase) == "vapour"
        return "vapour" if is_above_the_liquid else state.phase

    def release_readings(self, event: ItemEvent, state: State) -> Iterator[str]:
        if event.kind == "hole" and state.phase not in GASEOUS and not (event.own.phase or self.phase):
            yield "hole_below_liquid"

    def event_keys(self, event: ItemEvent, state: State) -> tuple[str, ...]:
        if event.kind == "collapse":
            return "hole_mm", "flow_kg_s"
        return ("phase",) if event.kind == "hole" and state.phase in FLASHING else ()

    def key_doubts(self, substance: Substance, state: State, edition: Edition) -> Iterator[Message]:
        yield from super().key_doubts(substance, state, edition)
        if not (_can_burst(substance, state) or self.tree_ids):
            yield from no_effect(self, self.BURST_KEYS, state)
        if state.phase in GASEOUS:
            yield from no_effect(self, ["height_m"], state)

    def faults(self, known: Known) -> Iterator[Message]:
        yield from super().faults(known)
        yield from at_most_one(self, "contents_m3", "fill")
        yield from at_most_one(self, *self.BURST_KEYS)
        yield from feed_faults(self.feed_kg_s, self.isolation_s, known)
        if known("capacity_m3"):
            yield from overfilled(self.contents_m3, self.capacity_m3)
        relief_kpa = absolute_kpa(self.relief_gauge_kpa, self.relief_abs_kpa)
        if relief_kpa and relief_kpa < (self.pressure_kpa or 0):
            yield Message("its relief valve opens below its working pressure. Check both, and their units.")


def _can_burst(substance: Substance, state: State) -> bool:
    """Whether a fire around a vessel of it ends in a fireball and a blast wave."""
    return state.phase in FLASHING or (state.phase == "liquid" and substance.kind == "flammable_liquid")
