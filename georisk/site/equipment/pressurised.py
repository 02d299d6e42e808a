"""What all equipment under pressure shares."""

from collections.abc import Iterator

from pydantic import Field

from georisk.errors import GeoriskError
from georisk.messages import Key, Message, either
from georisk.method.edition import Edition
from georisk.method.phases import Outflow, State, state_of
from georisk.method.substances import Substance
from georisk.physics.constants import ATMOSPHERE_KPA
from georisk.site.base import (
    Known,
    Model,
    Number,
    Positive,
    Share,
)
from georisk.site.compass import Bearing
from georisk.site.equipment.base import (
    ABSOLUTE,
    GAUGE,
    Equipment,
    absolute_kpa,
    at_most_one,
    no_effect,
)
from georisk.site.settings import Climate

NOZZLE = "Bore of its widest connection, which is the hole of a rupture"
HIGHEST_KPA = 100_000
PRESSURE_KEYS = either((Key("pressure_gauge_kpa", typed=True), Key("pressure_abs_kpa", typed=True)))

# Below this, a pressure is more often one in bar or MPa than a real one.
_SUSPECT_BELOW_KPA = 200


class Jets(Model):
    """How an item's jets point."""

    jet_towards: Bearing | None = Field(
        None, description="Where a horizontal jet points, in degrees or by name; if absent, anywhere alike"
    )
    horizontal_jet_share: Share | None = Field(
        None, description="Chance that a jet fire is horizontal and not upright; if absent, 0.67"
    )


class Pressurised(Jets, Equipment):
    """The keys of vessels, reactors, pumps, compressors, hoses and pipelines."""

    pressure_gauge_kpa: Positive | None = Field(
        None, le=HIGHEST_KPA, description=f"{GAUGE}. A liquefied gas with none is at its vapour pressure"
    )
    pressure_abs_kpa: Number | None = Field(None, gt=ATMOSPHERE_KPA, le=HIGHEST_KPA, description=ABSOLUTE)
    phase: Outflow | None = Field(
        None, description="What leaves its holes; if absent, it follows from the pressure and temperature"
    )

    @property
    def pressure_kpa(self) -> float | None:
        """Absolute."""
        return absolute_kpa(self.pressure_gauge_kpa, self.pressure_abs_kpa)

    def state(self, substance: Substance, climate: Climate) -> State:
        temperature_c = self._temperature_c(climate.temperature_c)
        return self._driven(state_of(substance, temperature_c, self.pressure_kpa, self.phase))

    def faults(self, known: Known) -> Iterator[Message]:
        yield from at_most_one(self, "pressure_gauge_kpa", "pressure_abs_kpa")

    def key_doubts(self, substance: Substance, state: State, edition: Edition) -> Iterator[Message]:
        if self.pressure_kpa and self.pressure_kpa < _SUSPECT_BELOW_KPA:
            yield Message(
                "its pressure is only {pressure:.3g} kPa above the atmosphere's. "
                "1 MPa is 1000 kPa, and 1 bar is 100.",
                pressure=self.pressure_kpa - ATMOSPHERE_KPA,
            )
        if state.phase == "liquid" and edition.liquid_jet_bore_share is None:
            yield from no_effect(self, Jets.model_fields, state)

    @staticmethod
    def _driven(state: State) -> State:
        if not state.pressure_gauge_kpa:
            raise GeoriskError(
                Message(
                    "its pressure is missing, and its vapour alone does not press harder than the air, so no "
                    "leak has a flow. Give {keys}.",
                    keys=PRESSURE_KEYS,
                )
            )
        return state
