"""How much of a spill becomes a cloud."""

from dataclasses import dataclass
from typing import Protocol

from georisk.method import phases
from georisk.method.steps import Trace
from georisk.method.substances import Substance
from georisk.physics import boiling, evaporation, pool_fire
from georisk.physics.constants import ATMOSPHERE_KPA

# Dry air at 20 °C, by Lemmon and Jacobsen's correlations. Its term of П4.70 varies little with that.
AIR = {"conductivity_w_m_k": 0.0259, "viscosity_m2_s": 1.51e-5}


class Ground(Protocol):
    """The settings for what heats a boiling pool."""

    @property
    def ground_conductivity_w_m_k(self) -> float: ...
    @property
    def ground_heat_capacity_j_kg_k(self) -> float: ...
    @property
    def ground_density_kg_m3(self) -> float: ...
    @property
    def pool_air_speed_m_s(self) -> float: ...


@dataclass(frozen=True)
class Vapour:
    """What a pool or a tank gives off."""

    mass_kg: float
    time_s: float
    temperature_c: float


def flashed_share(substance: Substance, temperature_c: float, trace: Trace) -> float:
    return trace.number(
        "flashed_share",
        boiling.flashed_share,
        temperature_c=temperature_c,
        **substance.pick("boiling_point_c", "heat_capacity_kj_kg_k", "latent_heat_kj_kg"),
    )


def evaporation_rate(substance: Substance, saturation_kpa: float, trace: Trace) -> float:
    return trace.number(
        "evaporation_rate_kg_m2_s",
        evaporation.evaporation_rate,
        **substance.pick("molar_mass_kg_kmol"),
        saturation_pressure_kpa=saturation_kpa,
    )


def evaporate(
    substance: Substance, area_m2: float, liquid_kg: float, temperature_c: float, trace: Trace
) -> Vapour:
    saturation_kpa = min(phases.vapour_pressure(substance, temperature_c, trace), ATMOSPHERE_KPA)
    surface = {"area_m2": area_m2, "rate_kg_m2_s": evaporation_rate(substance, saturation_kpa, trace)}
    time_s = trace.number("evaporation_s", evaporation.evaporation_time, liquid_kg=liquid_kg, **surface)
    mass_kg = trace.number("vapour_kg", evaporation.evaporated_mass, **surface, time_s=time_s)
    return Vapour(mass_kg, time_s, temperature_c)


def boil(
    substance: Substance, area_m2: float, liquid_kg: float, ground_c: float, settings: Ground, trace: Trace
) -> Vapour:
    """A pool that lies at its boiling point on warmer ground."""
    boiling_c = substance["boiling_point_c"]
    heating = {"warmer_by_k": ground_c - boiling_c, **substance.pick("latent_heat_kj_kg")}
    by_ground = trace.number(
        "by_ground",
        boiling.ground_boiling,
        conductivity_w_m_k=settings.ground_conductivity_w_m_k,
        heat_capacity_j_kg_k=settings.ground_heat_capacity_j_kg_k,
        density_kg_m3=settings.ground_density_kg_m3,
        **heating,
    )
    by_air_kg_m2_s = trace.number(
        "by_air_kg_m2_s",
        boiling.air_boiling,
        air_speed_m_s=settings.pool_air_speed_m_s,
        diameter_m=pool_fire.pool_diameter(area_m2),
        **AIR,
        **heating,
    )
    rates = {"by_ground": by_ground, "by_air_kg_m2_s": by_air_kg_m2_s}
    dry_s = boiling.boiling_time(liquid_kg / area_m2, **rates)
    time_s = min(float(evaporation.longest_evaporation(liquid_kg)), dry_s)
    trace.note("evaporation_s", time_s, "longest_evaporation", liquid_kg=liquid_kg)
    boiled_kg_m2 = trace.number("boiled_off_kg_m2", boiling.boiled_off, time_s=time_s, **rates)
    mass_kg = trace.note(
        "vapour_kg", boiled_kg_m2 * area_m2, "boiled_off", boiled_off_kg_m2=boiled_kg_m2, area_m2=area_m2
    )
    return Vapour(mass_kg, time_s, boiling_c)


def vapour_after_flashing(
    substance: Substance,
    area_m2: float,
    liquid_kg: float,
    held_c: float,
    ground_c: float,
    settings: Ground,
    trace: Trace,
) -> Vapour:
    """From the pool that a flashing liquid leaves. One that boils gives no less than by evaporating."""
    boiling_c = substance["boiling_point_c"]
    boiling_trace = Trace(trace.edition, trace.steps)
    evaporated = evaporate(substance, area_m2, liquid_kg, min(max(held_c, ground_c), boiling_c), trace)
    if ground_c <= boiling_c:
        return evaporated
    boiled = boil(substance, area_m2, liquid_kg, ground_c, settings, boiling_trace)
    if boiled.mass_kg < evaporated.mass_kg * (1 - 1e-9):
        return evaporated
    trace.steps = boiling_trace.steps
    return boiled
