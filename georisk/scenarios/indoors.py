"""What the accidents outdoors do to people behind walls: their blast alone."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cache

from georisk.consequences.explosion import Explosion
from georisk.consequences.fireball import Bleve
from georisk.consequences.profile import OVERPRESSURE, Profile
from georisk.method.steps import Trace
from georisk.physics import probits, vessel_burst
from georisk.physics.constants import Floats
from georisk.scenarios.scenario import Effect, Scenario


@dataclass(frozen=True, eq=False)
class BurstWave(Profile):
    """A bleve without its fireball."""

    reduced_mass_kg: float

    def work_out(self, distance_m: Floats, trace: Trace) -> Floats:
        wave = {"distance_m": distance_m, "reduced_mass_kg": self.reduced_mass_kg}
        overpressure_kpa = trace.apply(OVERPRESSURE, vessel_burst.burst_overpressure, **wave)
        impulse_pa_s = trace.apply("impulse_pa_s", vessel_burst.burst_impulse, **wave)
        probit = trace.apply(
            "probit", self.edition.blast_probit, overpressure_kpa=overpressure_kpa, impulse_pa_s=impulse_pa_s
        )
        return trace.apply("lethality", probits.lethality, probit=probit)


def blasts_of(scenarios: Iterable[Scenario]) -> list[Scenario]:
    """The scenarios that have a pressure wave, each with no other harm."""

    @cache
    def wave_of(profile: Profile | None) -> Profile | None:
        if isinstance(profile, Bleve):
            return BurstWave(profile.edition, profile.steps, profile.reduced_mass_kg)
        return profile if isinstance(profile, Explosion) else None

    @cache
    def blast_of(effect: Effect) -> Effect:
        waves = ((share, harm, wave_of(harm.profile)) for share, harm in effect.harms)
        return replace(
            effect, harms=tuple((share, replace(harm, profile=wave)) for share, harm, wave in waves if wave)
        )

    return [replace(each, effect=blast) for each in scenarios if (blast := blast_of(each.effect)).harms]
