"""Pumps, compressors and hoses."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Annotated, Literal

from pydantic import Field
from shapely.geometry.base import BaseGeometry

from georisk.errors import GeoriskError
from georisk.language import term
from georisk.messages import Key, Message
from georisk.method.edition import Edition
from georisk.method.phases import GASEOUS, State, state_of
from georisk.method.substances import Substance
from georisk.site.base import (
    POINT,
    NotNegative,
    Number,
    Positive,
    geometry_of,
)
from georisk.site.equipment.base import ISOLATION, TYPE
from georisk.site.equipment.inventory import InLine, Inventory
from georisk.site.equipment.item_events import ItemEvent, row_events
from georisk.site.equipment.pressurised import NOZZLE, Pressurised
from georisk.site.settings import Climate


class Machine(Pressurised):
    FAMILY = "machine"

    geometry: Annotated[BaseGeometry, geometry_of(*POINT, "Polygon")] = Field(
        description="Its place, or an outline, whose centre leaks"
    )
    nozzle_mm: Number = Field(ge=2, le=3000, description=NOZZLE)
    isolation_s: Positive = Field(description=ISOLATION)
    capacity_m3: NotNegative = Field(
        0, le=100_000, description="Volume between its shut-off valves, which is released too"
    )

    @property
    def bore_mm(self) -> float:
        return self.nozzle_mm

    @property
    def sizes(self) -> tuple[Message, ...]:
        return (Message("{bore} mm", bore=self.nozzle_mm),)

    def listed_events(self, substance: Substance, state: State, edition: Edition) -> Iterable[ItemEvent]:
        return row_events(self.type, edition, rupture="hole")

    def inventory(self) -> Inventory:
        return InLine(self.capacity_m3, self.nozzle_mm, self.isolation_s)

    def release_readings(self, event: ItemEvent, state: State) -> Iterator[str]:
        if event.listed and (event.listed.hole_mm or 0) > self.nozzle_mm:
            yield "holes_over_nozzle"


class Pump(Machine):
    """A centrifugal pump with a single mechanical seal, for a liquid or a liquefied gas."""

    type: Literal["pump"] = Field(description=TYPE)

    def state(self, substance: Substance, climate: Climate) -> State:
        state = super().state(substance, climate)
        if state.phase in GASEOUS:
            raise GeoriskError(
                Message(
                    '"{substance}" is a {phase} at {temperature:g} °C and {pressure:.0f} kPa absolute, which '
                    'a pump cannot move. Check both; give {key} = "liquid" for a mixture that is liquid '
                    'there; or use a "compressor".',
                    substance=substance.id,
                    phase=term(state.phase),
                    temperature=state.temperature_c,
                    pressure=state.pressure_abs_kpa,
                    key=Key("phase", typed=True),
                )
            )
        return state


class Compressor(Machine):
    """A centrifugal compressor, for a gas or a vapour."""

    type: Literal["compressor"] = Field(description=TYPE)
    phase: Literal["gas", "vapour"] | None = Field(None, description="What it moves; if absent, a gas")

    def state(self, substance: Substance, climate: Climate) -> State:
        temperature_c = self._temperature_c(climate.temperature_c)
        return self._driven(state_of(substance, temperature_c, self.pressure_kpa, self.phase or "gas"))


class Hose(Machine):
    """A hose or loading arm. Its frequencies are for each use."""

    RATE_KEY = "frequency_per_operation"

    type: Literal["hose"] = Field(description=TYPE)
    operations_per_year: NotNegative = Field(le=1_000_000, description="How often it is used")

    def frequency_factors(self, part: BaseGeometry) -> Mapping[str, float]:
        return {"operations_per_year": self.operations_per_year}
