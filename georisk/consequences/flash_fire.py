"""The profile of a flash fire."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from georisk.consequences.jet_fire import Jet
from georisk.consequences.profile import Profile
from georisk.method.edition import Edition
from georisk.method.phases import vapour_pressure
from georisk.method.steps import Trace
from georisk.method.substances import Substance
from georisk.physics import evaporation, flammable_zone
from georisk.physics.constants import Floats


@dataclass(frozen=True, eq=False)
class FlashFire(Profile):
    FACTORS = ("flame",)
    NUMBERS = ("radius_m",)

    radius_m: float
    lfl_radius_m: float | None

    @cached_property
    def reach_m(self) -> float:
        return self.radius_m

    @property
    def flame_m(self) -> float:
        return self.radius_m

    @property
    def flammable_m(self) -> float | None:
        return self.lfl_radius_m

    def work_out(self, distance_m: Floats, trace: Trace) -> Floats:
        lethality = np.where(distance_m <= self.radius_m, self.vulnerability.in_flame, 0.0)
        return trace.note("lethality", lethality, "certain_death", flash_radius_m=self.radius_m)


@lru_cache(maxsize=4096)
def flash_fire_profile(
    edition: Edition, substance: Substance, mass_kg: float, temperature_c: float, evaporation_s: float | None
) -> FlashFire:
    """With no time of evaporation, the cloud is one of gas."""
    trace = Trace(edition)
    density_kg_m3 = trace.number(
        "vapour_density_kg_m3",
        evaporation.vapour_density,
        **substance.pick("molar_mass_kg_kmol"),
        temperature_c=temperature_c,
    )
    cloud = {"mass_kg": mass_kg, "density_kg_m3": density_kg_m3, **substance.pick("lfl_percent")}
    if evaporation_s is None:
        lfl_radius_m = trace.number("lfl_radius_m", flammable_zone.gas_zone_radius, **cloud)
    elif not edition.vapour_zone_takes_time:
        lfl_radius_m = trace.number("lfl_radius_m", edition.vapour_zone_radius, **cloud)
    else:
        lfl_radius_m = trace.number(
            "lfl_radius_m",
            edition.vapour_zone_radius,
            **cloud,
            saturation_pressure_kpa=vapour_pressure(substance, temperature_c, trace),
            time_s=evaporation_s,
        )
    radius_m = trace.number("flash_radius_m", flammable_zone.flash_fire_radius, lfl_radius_m=lfl_radius_m)
    return FlashFire(edition, trace.steps, radius_m, lfl_radius_m)


@lru_cache(maxsize=4096)
def jet_flash_profile(edition: Edition, jet: Jet) -> FlashFire:
    """The flash fire of a leak of gas or vapour covers what its jet fire would."""
    trace = Trace(edition)
    radius_m = trace.note("flash_radius_m", jet.length_m(trace), "jet_rule")
    trace.assume("jet_flash")
    return FlashFire(edition, trace.steps, radius_m, None)
