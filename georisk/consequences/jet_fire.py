"""The profiles of a jet fire."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from georisk.consequences.pool_fire import Flame, PoolFire
from georisk.consequences.profile import HEAT_FLUX, Batch
from georisk.errors import GeoriskError
from georisk.messages import Key, Message
from georisk.method import fuel
from georisk.method.edition import Edition, Hydrogen
from georisk.method.outcomes import POOL_FIRE
from georisk.method.steps import Trace
from georisk.method.substances import Substance
from georisk.physics import jet_fire
from georisk.physics.constants import Floats


@dataclass(frozen=True, eq=False)
class HorizontalJet(Flame):
    """Distances are from the hole, within the jet's sector."""

    NUMBERS = ("length_m",)

    length_m: float

    @classmethod
    def prepare(cls, batch: Batch) -> None:
        batch.numbers["safe_line_m"] = jet_fire.BAND_END * batch.numbers["length_m"]

    @cached_property
    def safe_line_m(self) -> float:
        return jet_fire.BAND_END * self.length_m

    @property
    def flame_m(self) -> float:
        return self.length_m

    @property
    def jumps_m(self) -> tuple[float, ...]:
        return (self.length_m,)

    def heat_flux(self, distance_m: Floats, trace: Trace) -> Floats:
        flux_kw_m2 = trace.apply(
            HEAT_FLUX, jet_fire.horizontal_jet_flux, distance_m=distance_m, length_m=self.length_m
        )
        return np.asarray(flux_kw_m2, dtype=float)


@dataclass(frozen=True)
class Jet:
    substance: Substance
    flow_kg_s: float
    outflow: str
    """gas, vapour or liquid."""
    hole_mm: float | None

    def length_m(self, trace: Trace) -> float:
        if not (hydrogen := self._hydrogen(trace.edition)):
            coefficient = trace.edition.jet_coefficients[self.outflow]
            return trace.number(
                "jet_length_m", jet_fire.jet_length, flow_kg_s=self.flow_kg_s, coefficient=coefficient
            )
        if self.hole_mm is None:
            raise GeoriskError(
                Message(
                    "under {method}, a jet of hydrogen depends on its hole. Give {hole}, or for "
                    "equipment {nozzle}.",
                    method=trace.edition.name,
                    hole=Key("hole_mm", typed=True),
                    nozzle=Key("nozzle_mm", typed=True),
                )
            )
        return trace.number(
            "jet_length_m", hydrogen.jet_length, flow_kg_s=self.flow_kg_s, hole_mm=self.hole_mm
        )

    def width_m(self, length_m: float, trace: Trace) -> float:
        hydrogen = self._hydrogen(trace.edition)
        return trace.number(
            "jet_width_m", hydrogen.jet_width if hydrogen else jet_fire.jet_width, length_m=length_m
        )

    def power_kw_m2(self, length_m: float, width_m: float, air_c: float, trace: Trace) -> float:
        name, edition, substance = "emissive_power_kw_m2", trace.edition, self.substance
        if hydrogen := self._hydrogen(edition):
            is_liquid = self.outflow == "liquid"
            return trace.note(
                name,
                hydrogen.liquid_jet_power_kw_m2 if is_liquid else hydrogen.gas_jet_power_kw_m2,
                "jet_rule",
            )
        if self.outflow != "gas" and (row := edition.flames.get(substance.flame or "")):
            inputs = {"flame": substance.flame, "diameter_m": width_m}
            return trace.note(name, row.emissive_power_kw_m2(width_m), "flame_table", **inputs)
        can_compute = all(key in substance for key in fuel.needs(POOL_FIRE, substance, edition, windy=False))
        if self.outflow != "gas" and edition.computes_jet_power and can_compute:
            return fuel.emissive_power(
                substance, width_m, length_m, fuel.burning_rate(substance, air_c, trace), trace
            )
        trace.assume("upright_jet_power")
        return trace.note(name, edition.jet_power_kw_m2, "jet_rule")

    def _hydrogen(self, edition: Edition) -> Hydrogen | None:
        return edition.hydrogen if self.substance.flame == "hydrogen" else None


@lru_cache(maxsize=4096)
def jet_profiles(edition: Edition, jet: Jet, air_c: float) -> tuple[HorizontalJet, PoolFire]:
    """The horizontal flame and the upright one."""
    trace = Trace(edition)
    length_m = jet.length_m(trace)
    horizontal = HorizontalJet(edition, trace.steps, length_m)
    width_m = jet.width_m(length_m, trace)
    power_kw_m2 = jet.power_kw_m2(length_m, width_m, air_c, trace)
    return horizontal, PoolFire(edition, trace.steps, width_m, length_m, power_kw_m2)
