"""Bunds, and scenarios that the user states."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import Field
from shapely.geometry.base import BaseGeometry

from georisk.messages import Key, Message
from georisk.method.outcomes import OUTCOMES, POOL_FIRE, Outcome
from georisk.method.phases import Outflow
from georisk.site.base import POINT, POLYGON, Item, Known, NotNegative, Positive, Share, Text, geometry_of
from georisk.site.equipment.base import SUBSTANCE, at_most_one
from georisk.site.equipment.pressurised import Jets
from georisk.site.equipment.vessels import Burst
from georisk.site.settings import Choices

# Water at 100 MPa, the highest pressure that is taken, gives a third of this.
_MOST_KG_S_MM2 = 1.0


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
        traits = OUTCOMES[self.outcome]
        return "escalation", *traits.needed_keys, *traits.optional_keys

    def faults(self, known: Known) -> Iterator[Message]:
        yield from at_most_one(self, *self.BURST_KEYS)
        if self.outcome == POOL_FIRE and known("geometry") and not self.geometry.area:
            yield Message(
                "{key} is a POINT, but a pool_fire takes its pool as a POLYGON.", key=Key("geometry")
            )
        if self.hole_mm and (self.flow_kg_s or 0) > _MOST_KG_S_MM2 * self.hole_mm**2:
            yield Message(
                "{flow:g} kg/s cannot pass a hole of {hole:g} mm. Is {key} in metres?",
                flow=self.flow_kg_s,
                hole=self.hole_mm,
                key=Key("hole_mm"),
            )
        for key in OUTCOMES[self.outcome].needed_keys if known("outcome") else ():
            if known(key) and getattr(self, key) is None:
                meaning = Message(StatedScenario.model_fields[key].description or "")
                yield Message(
                    "{key} is missing. Add it. {meaning}.", key=Key(key, typed=True), meaning=meaning
                )
