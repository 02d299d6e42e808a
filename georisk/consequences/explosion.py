"""The profile of a cloud explosion."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import lru_cache

from georisk.consequences.profile import OVERPRESSURE, Profile
from georisk.errors import GeoriskError
from georisk.messages import Message
from georisk.method import fuel
from georisk.method.edition import Edition, Formula
from georisk.method.readings import assumed
from georisk.method.steps import Trace
from georisk.method.substances import Substance
from georisk.method.vulnerability import Blast
from georisk.physics import cloud_explosion, orders
from georisk.physics.constants import Floats


@dataclass(frozen=True, eq=False)
class Explosion(Profile):
    """Distances are from the cloud's centre."""

    ZONES = (OVERPRESSURE,)
    FACTORS = ("blast",)
    NUMBERS = ("energy_j", "flame_speed_m_s")

    energy_j: float
    flame_speed_m_s: float | None
    """None for a detonation."""
    is_dust: bool

    @property
    def kind(self) -> Hashable:
        return super().kind, self.flame_speed_m_s is None, self.is_dust

    @property
    def jumps_m(self) -> tuple[float, ...]:
        if self.flame_speed_m_s is not None and not self.edition.caps_deflagration:
            return ()
        per_m = float(cloud_explosion.scaled_distance(1.0, self.energy_j))
        return tuple(jump / per_m for jump in self.edition.detonation_jumps)

    @property
    def doubt(self) -> Message | None:
        if self.flame_speed_m_s is None and self.is_dust:
            return Message("its dust detonates at this congestion, and the formulas for that are for gases.")
        if (self.flame_speed_m_s or 0) > cloud_explosion.FASTEST_DEFLAGRATION_M_S:
            return Message(
                "a cloud is so large that its flame passes 500 m/s, the end of the deflagration formulas. "
                "They are used all the same, and may understate its impulse."
            )
        return None

    @property
    def readings(self) -> tuple[str, ...]:
        if (
            self.flame_speed_m_s
            or self.edition.detonation_pressure is not cloud_explosion.detonation_pressure
        ):
            return ()
        farthest = cloud_explosion.scaled_distance(self.reach_m, self.energy_j)
        return assumed("far_detonation") if farthest > cloud_explosion.DETONATION_FIT_END else ()

    def work_out(self, distance_m: Floats, trace: Trace) -> Floats:
        scaled = trace.apply(
            "scaled_distance", cloud_explosion.scaled_distance, distance_m=distance_m, energy_j=self.energy_j
        )
        pressure = self._wave(
            "pressure", self.edition.detonation_pressure, cloud_explosion.deflagration_pressure, scaled, trace
        )
        impulse = self._wave(
            "impulse", self.edition.detonation_impulse, cloud_explosion.deflagration_impulse, scaled, trace
        )
        blast = Blast(
            trace.apply(OVERPRESSURE, cloud_explosion.overpressure, scaled_pressure=pressure),
            trace.apply(
                "impulse_pa_s", cloud_explosion.impulse, scaled_impulse=impulse, energy_j=self.energy_j
            ),
        )
        return self.killed_by(blast, trace)

    def _wave(
        self, name: str, detonation: Formula, deflagration: Formula, scaled: Floats, trace: Trace
    ) -> Floats:
        if self.flame_speed_m_s is None:
            return trace.apply(f"scaled_{name}", detonation, scaled_distance=scaled)
        front = {"flame_speed_m_s": self.flame_speed_m_s, "expansion": _expansion(self.is_dust)}
        if not self.edition.caps_deflagration:
            return trace.apply(f"scaled_{name}", deflagration, scaled_distance=scaled, **front)
        return trace.apply(
            f"scaled_{name}",
            orders.weaker_wave,
            deflagration=trace.apply(f"deflagration_{name}", deflagration, scaled_distance=scaled, **front),
            detonation=trace.apply(f"detonation_{name}", detonation, scaled_distance=scaled),
        )


def _expansion(is_dust: bool) -> float:
    return cloud_explosion.DUST_EXPANSION if is_dust else cloud_explosion.GAS_EXPANSION


@lru_cache(maxsize=4096)
def explosion_profile(
    edition: Edition, substance: Substance, mass_kg: float, participation: float, congestion: int
) -> Explosion:
    trace = Trace(edition)
    energy_j = trace.number(
        "energy_j",
        cloud_explosion.explosion_energy,
        mass_kg=mass_kg,
        participation=participation,
        beta=fuel.beta(substance, trace),
    )
    regime = fuel.regime(substance, congestion, trace)
    is_dust = substance.kind == "dust"
    if regime == cloud_explosion.DETONATION:
        return Explosion(edition, trace.steps, energy_j, None, is_dust)
    if is_dust:
        energy_j = trace.number("dust_energy_j", cloud_explosion.dust_energy, energy_j=energy_j)
    speed_m_s = trace.number("flame_speed_m_s", cloud_explosion.flame_speed, mass_kg=mass_kg, regime=regime)
    if cloud_explosion.deflagration_impulse(1.0, speed_m_s, _expansion(is_dust)) <= 0:
        raise GeoriskError(
            Message(
                "a cloud of {mass:.3g} kg burns at {speed:.0f} m/s, where the formula for its impulse "
                "has no meaning. Check the size of the release, and its unit.",
                mass=mass_kg,
                speed=speed_m_s,
            )
        )
    if speed_m_s > cloud_explosion.FASTEST_DEFLAGRATION_M_S:
        trace.assume("fast_deflagration")
    return Explosion(edition, trace.steps, energy_j, speed_m_s, is_dust)
