"""Pipes on a site, and trunk pipelines."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field
from shapely.geometry.base import BaseGeometry

from georisk.messages import Message
from georisk.method.phases import State, state_of
from georisk.method.substances import Substance
from georisk.site.base import (
    LINE,
    Known,
    NotNegative,
    Number,
    Positive,
    Text,
    geometry_of,
)
from georisk.site.equipment.base import (
    ISOLATION,
    TYPE,
    at_most_one,
)
from georisk.site.equipment.pressurised import Pressurised
from georisk.site.equipment.target import Target
from georisk.site.settings import Climate


class Pipeline(Pressurised):
    """A pipe of liquid, gas or liquefied gas above ground. It needs release_m3, or isolation_s."""

    FAMILY = "pipe"
    IS_LINE = True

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
    def sizes(self) -> tuple[str, ...]:
        return Message("{bore} mm", bore=self.diameter_mm), Message(
            "{length} m long", length=round(self.geometry.length)
        )

    def target(self) -> Target | None:
        return Target(None)

    def state(self, substance: Substance, climate: Climate) -> State:
        state = state_of(substance, self._temperature_c(climate.temperature_c), self.pressure_kpa, self.phase)
        needs_no_flow = state.phase == "liquid" and (self.release_m3 or self.isolation_s is None)
        return state if needs_no_flow else self._driven(state)

    def faults(self, known: Known) -> Iterator[str]:
        yield from super().faults(known)
        yield from at_most_one(self, "release_m3", "isolation_s")
        if known("release_m3", "isolation_s") and self.release_m3 is None and self.isolation_s is None:
            yield (
                "the size of a release is unknown. Give release_m3, or isolation_s together with "
                "pressure_gauge_kpa or pressure_abs_kpa."
            )


class TrunkPipeline(Pipeline):
    """A stretch of a trunk line of gas or oil that is alike all along. Only the orders have it."""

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

    def faults(self, known: Known) -> Iterator[str]:
        yield from super().faults(known)
        yield from at_most_one(self, "release_m3", "shut_in_length_m")
        if known("depth_m") and self.drilled and not self.depth_m:
            yield "it is drilled, but depth_m is 0, which is above ground. Correct one of them."
        if known("wall_mm", "diameter_mm") and self.wall_mm > self.diameter_mm / 2:
            yield f"wall_mm is {self.wall_mm:g}, more than half of its bore. Check both."
