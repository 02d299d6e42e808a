"""The profiles of a flame that people run from: a pool or tank fire, upright or tilted."""

from abc import abstractmethod
from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Protocol

import numpy as np

from georisk.consequences.profile import HEAT_FLUX, Batch, Profile
from georisk.method import fuel, phases
from georisk.method.edition import Edition
from georisk.method.steps import Step, Trace
from georisk.method.substances import Substance
from georisk.method.vulnerability import Heat
from georisk.physics import evaporation, pool_fire, probits, tilted_flame
from georisk.physics.constants import Array, Floats


class Air(Protocol):
    """What a flame takes from the climate."""

    @property
    def temperature_c(self) -> float: ...
    @property
    def air_density_kg_m3(self) -> float | None: ...
    def __hash__(self) -> int: ...


@dataclass(frozen=True, eq=False)
class Flame(Profile):
    ZONES = (HEAT_FLUX,)
    FACTORS = ("heat", "flame")

    @abstractmethod
    def heat_flux(self, distance_m: Floats, trace: Trace) -> Floats: ...

    @property
    def flame_m(self) -> float:
        return 0.0

    @cached_property
    def safe_line_m(self) -> float:
        return float(self._safe_lines_m(Batch([self]))[0])

    @classmethod
    def prepare(cls, batch: Batch) -> None:
        batch.numbers["safe_line_m"] = cls._safe_lines_m(batch)

    @classmethod
    def _safe_lines_m(cls, batch: Batch) -> Array:
        def flux(flame: Profile, distance_m: Array) -> Array:
            return flame.factor(HEAT_FLUX, distance_m)

        return batch.keep("safe_line_m", lambda: batch.last_distances(flux, [probits.SAFE_FLUX_KW_M2])[:, 0])

    def work_out(self, distance_m: Floats, trace: Trace) -> Floats:
        flux_kw_m2 = self.heat_flux(distance_m, trace)
        escape_m = trace.note(
            "escape_distance_m",
            np.maximum(self.safe_line_m - distance_m, 0.0),
            "escape_distance",
            safe_line_m=self.safe_line_m,
            distance_m=distance_m,
        )
        by_heat = self.killed_running(flux_kw_m2, escape_m, trace)
        return np.where(distance_m > self.flame_m, by_heat, self.vulnerability.in_flame)

    def killed_running(self, flux_kw_m2: Floats, escape_m: Floats, trace: Trace) -> Floats:
        exposure_s = trace.apply("exposure_s", probits.exposure_time, escape_distance_m=escape_m)
        return self.killed_by(Heat(flux_kw_m2, exposure_s), trace)

    def factor(self, quantity: str, distance_m: Array) -> Array:
        flux_kw_m2 = self.heat_flux(distance_m, Trace(self.edition)) if quantity == HEAT_FLUX else 0.0
        return np.broadcast_to(flux_kw_m2, distance_m.shape)

    def steps_at(self, distance_m: float) -> tuple[Step, ...]:
        if distance_m > self.flame_m:
            return super().steps_at(distance_m)
        trace = Trace(self.edition)
        trace.note("lethality", self.vulnerability.in_flame, "certain_death", distance_m=distance_m)
        return trace.steps


@dataclass(frozen=True, eq=False)
class PoolFire(Flame):
    """Distances are from the pool's real edge; the flame is the cylinder of equal area."""

    NUMBERS = ("diameter_m", "flame_length_m", "emissive_power_kw_m2", "tilt_deg")

    diameter_m: float
    flame_length_m: float
    emissive_power_kw_m2: float
    tilt_deg: float = 0.0

    @property
    def kind(self) -> Hashable:
        return super().kind, bool(self.tilt_deg)

    def heat_flux(self, distance_m: Floats, trace: Trace) -> Floats:
        flame = {"edge_distance_m": distance_m, "diameter_m": self.diameter_m}
        if np.any(self.tilt_deg):
            flame |= {"flame_length_m": self.flame_length_m, "tilt_deg": self.tilt_deg}
            vertical = trace.apply("vertical_view_factor", tilted_flame.tilted_vertical_view_factor, **flame)
            horizontal = trace.apply(
                "horizontal_view_factor", tilted_flame.tilted_horizontal_view_factor, **flame
            )
        else:
            flame |= {"flame_height_m": self.flame_length_m}
            vertical = trace.apply("vertical_view_factor", pool_fire.vertical_view_factor, **flame)
            horizontal = trace.apply("horizontal_view_factor", pool_fire.horizontal_view_factor, **flame)
        return trace.apply(
            HEAT_FLUX,
            pool_fire.heat_flux,
            emissive_power_kw_m2=self.emissive_power_kw_m2,
            view_factor=trace.apply(
                "view_factor", pool_fire.view_factor, vertical=vertical, horizontal=horizontal
            ),
            transmissivity=trace.apply(
                "transmissivity", pool_fire.transmissivity, edge_distance_m=distance_m
            ),
        )


@lru_cache(maxsize=4096)
def pool_fire_profile(edition: Edition, substance: Substance, area_m2: float, climate: Air) -> PoolFire:
    trace = Trace(edition)
    pool = _burning_pool(substance, area_m2, climate, trace)
    height_m = trace.number("flame_height_m", pool_fire.flame_height, **pool)
    diameter_m = pool["diameter_m"]
    power_kw_m2 = fuel.emissive_power(substance, diameter_m, height_m, pool["burning_rate_kg_m2_s"], trace)
    return PoolFire(edition, trace.steps, diameter_m, height_m, power_kw_m2)


@lru_cache(maxsize=16384)
def tilted_profile(
    edition: Edition, substance: Substance, area_m2: float, climate: Air, wind_m_s: float
) -> PoolFire | None:
    """None where the wind is too light to tilt this flame."""
    trace = Trace(edition)
    pool = _burning_pool(substance, area_m2, climate, trace)
    diameter_m, rate_kg_m2_s = pool["diameter_m"], pool["burning_rate_kg_m2_s"]
    scaled_wind = trace.number(
        "scaled_wind",
        tilted_flame.scaled_wind,
        wind_m_s=wind_m_s,
        diameter_m=diameter_m,
        burning_rate_kg_m2_s=rate_kg_m2_s,
        vapour_density_kg_m3=trace.number(
            "boiling_vapour_density_kg_m3",
            evaporation.vapour_density,
            **substance.pick("molar_mass_kg_kmol"),
            temperature_c=phases.boiling_point_c(substance),
        ),
    )
    if scaled_wind < 1:
        return None
    length_m = trace.number(
        "flame_length_m", tilted_flame.tilted_flame_length, **pool, scaled_wind=scaled_wind
    )
    tilt_deg = trace.number("tilt_deg", tilted_flame.flame_tilt, scaled_wind=scaled_wind)
    power_kw_m2 = fuel.emissive_power(substance, diameter_m, length_m, rate_kg_m2_s, trace)
    return PoolFire(edition, trace.steps, diameter_m, length_m, power_kw_m2, tilt_deg)


def _burning_pool(substance: Substance, area_m2: float, climate: Air, trace: Trace) -> dict[str, float]:
    air_kg_m3 = climate.air_density_kg_m3 or trace.given(
        "air_density_kg_m3",
        float(evaporation.air_density(climate.temperature_c)),
        by="air_density",
        temperature_c=climate.temperature_c,
    )
    return {
        "diameter_m": trace.number("diameter_m", pool_fire.pool_diameter, area_m2=area_m2),
        "burning_rate_kg_m2_s": fuel.burning_rate(substance, climate.temperature_c, trace),
        "air_density_kg_m3": air_kg_m3,
    }
