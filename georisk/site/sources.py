"""Bunds, and scenarios that the user states."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import Field
from shapely.geometry.base import BaseGeometry

from georisk.method.phases import Outflow
from georisk.site.base import POINT, POLYGON, Item, Known, NotNegative, Positive, Share, Text, geometry_of
from georisk.site.equipment.base import SUBSTANCE, at_most_one
from georisk.site.equipment.pressurised import Jets
from georisk.site.equipment.vessels import Burst
from georisk.site.events import Outcome
from georisk.site.settings import Choices

# Water at 100 MPa, the highest pressure that is taken, gives a third of this.
_MOST_KG_S_MM2 = 1.0
_NEEDED = {"pool_fire": (), "jet_fire": ("flow_kg_s", "phase")}
_OPTIONAL = {
    "explosion": ("congestion", "participation"),
    "flash_fire": ("evaporation_s",),
    "jet_fire": (*Jets.model_fields, "hole_mm"),
    "bleve": Burst.BURST_KEYS,
}


class Bund(Choices, Item):
    """A wall that holds a spill. Equipment belongs to the bund it stands in."""

    geometry: Annotated[BaseGeometry, geometry_of("Polygon")] = Field(
        description="The ground inside the wall, tanks included"
    )
    height_m: Positive = Field(le=30, description="Height of the wall")
    overtopping: Share | None = Field(
        None,
        description="Share of a ruptured tank's contents that goes over the wall, from 0 to 1; "
        "if absent, it is computed for each tank",
    )


class StatedScenario(Burst, Jets, Choices, Item):
    """One outcome with its frequency, stated directly. It lights equipment only by `threshold` escalation."""

    outcome: Outcome = Field(description="What happens")
    frequency_per_year: NotNegative = Field(le=1000, description="How often it happens")
    substance: Text = Field(description=SUBSTANCE)
    geometry: Annotated[BaseGeometry, geometry_of(*POINT, *POLYGON)] = Field(
        description="The pool as a polygon, or the place as a point. A jet or a fireball is at its centre"
    )
    mass_kg: Positive | None = Field(
        None, le=1e10, description="Mass of the fuel in the whole cloud, or in a fireball or a bleve"
    )
    evaporation_s: Positive | None = Field(
        None,
        le=3600,
        description="For the flash fire of a liquid's vapour by the manual: its time; if absent, 3600",
    )
    flow_kg_s: Positive | None = Field(None, le=100_000, description="Flow of a jet")
    hole_mm: Positive | None = Field(None, le=3000, description="Its hole. Hydrogen needs it under Order 533")
    phase: Outflow | None = Field(
        None, description="What a jet is: a compressed gas, or the vapour or liquid of a liquefied gas"
    )

    @property
    def footprint(self) -> BaseGeometry:
        return self.geometry

    @property
    def unused_keys(self) -> list[str]:
        """Those that are given, but mean nothing for this outcome."""
        return [
            key
            for key, field in StatedScenario.model_fields.items()
            if field.default is None and getattr(self, key) is not None and key not in self.used_keys
        ]

    @property
    def used_keys(self) -> tuple[str, ...]:
        return "escalation", *self._needed_keys, *_OPTIONAL.get(self.outcome, ())

    @property
    def _needed_keys(self) -> tuple[str, ...]:
        return _NEEDED.get(self.outcome, ("mass_kg",))

    def faults(self, known: Known) -> Iterator[str]:
        yield from at_most_one(self, *self.BURST_KEYS)
        if self.outcome == "pool_fire" and known("geometry") and not self.geometry.area:
            yield "geometry is a POINT, but a pool_fire takes its pool as a POLYGON."
        if self.hole_mm and (self.flow_kg_s or 0) > _MOST_KG_S_MM2 * self.hole_mm**2:
            yield f"{self.flow_kg_s:g} kg/s cannot pass a hole of {self.hole_mm:g} mm. Is hole_mm in metres?"
        for key in self._needed_keys:
            if known("outcome", key) and getattr(self, key) is None:
                yield f"{key} is missing. Add it. {StatedScenario.model_fields[key].description}."
