"""Pressure vessels and reactors."""

from collections.abc import Iterator
from typing import Annotated, ClassVar, Literal

from pydantic import Field
from shapely.geometry.base import BaseGeometry

from georisk.errors import GeoriskError
from georisk.messages import Message
from georisk.method.phases import GASEOUS, State, state_of
from georisk.method.substances import Substance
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
    overfilled,
)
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
    def sizes(self) -> tuple[str, ...]:
        return (Message("{volume} m³", volume=self.capacity_m3),)

    def state(self, substance: Substance, climate: Climate) -> State:
        # A hole above the liquid does not change what the vessel holds.
        stated = "liquid" if self.phase == "vapour" else self.phase
        fill = self.volume_m3 / self.capacity_m3
        temperature_c = self._temperature_c(climate.temperature_c)
        state = state_of(substance, temperature_c, self.pressure_kpa, stated, fill=fill)
        if state.phase not in GASEOUS and not self.volume_m3:
            held = state.phase.replace("_", " ")
            raise GeoriskError(f"it holds a {held}, so it needs fill or contents_m3. Give one of them.")
        if state.phase in GASEOUS and 0 < fill < 1:
            raise GeoriskError('phase is "gas", but it is partly full of liquid. Leave out one of the two.')
        if state.phase in GASEOUS and self.nozzle_mm is None:
            raise GeoriskError(f"it holds a gas, so it needs nozzle_mm. {NOZZLE}.")
        return self._driven(state)

    def faults(self, known: Known) -> Iterator[str]:
        yield from super().faults(known)
        yield from at_most_one(self, "contents_m3", "fill")
        yield from at_most_one(self, *self.BURST_KEYS)
        yield from feed_faults(self.feed_kg_s, self.isolation_s, known)
        if known("capacity_m3"):
            yield from overfilled(self.contents_m3, self.capacity_m3)
        relief_kpa = absolute_kpa(self.relief_gauge_kpa, self.relief_abs_kpa)
        if relief_kpa and relief_kpa < (self.pressure_kpa or 0):
            yield "its relief valve opens below its working pressure. Check both, and their units."
