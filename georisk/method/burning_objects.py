"""Zones of heat and smoke around a burning building, stack or tank, by the Kostroma teaching guide."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from typing import Literal

from georisk.errors import GeoriskError
from georisk.language import term
from georisk.messages import Key, Message
from georisk.method.citations import Citation
from georisk.method.edition import Edition
from georisk.method.named import find_named, names_of
from georisk.method.steps import Step, Trace
from georisk.physics import burning_object
from georisk.resources import read_table

ObjectKind = Literal["building", "stack", "tank"]
Terrain = Literal["open", "fields", "shrubs", "forest", "built_up"]
Atmosphere = Literal["inversion", "isothermal", "convection"]


@dataclass(frozen=True)
class Material:
    """A row of table 7. Its flux is the heat released, and serves formula 44 only."""

    names: tuple[str, ...]
    heat_release_kw_m2: float
    note: Message


@dataclass(frozen=True)
class CriticalFlux:
    """A row of table 8."""

    flux_kw_m2: float
    target: str
    """`people` or `neighbours`."""
    meaning: Message
    drawn: bool
    """Whether a plan shows it."""


@dataclass(frozen=True)
class Toxicant:
    """A row of table 9."""

    names: tuple[str, ...]
    lethal_mg_min_l: float
    threshold_mg_min_l: float


@dataclass(frozen=True)
class HazardReach:
    """How far one zone goes."""

    quantity: str
    """`heat_flux_kw_m2` or `toxic_dose_mg_min_l`."""
    threshold: float
    target: str
    meaning: Message
    reach_m: float
    steps: tuple[Step, ...]


@cache
def materials() -> dict[str, Material]:
    return {
        row["id"]: Material(names_of(row), float(row["heat_release_kw_m2"]), Citation(row["note"]))
        for row in read_table("burning_materials")
    }


@cache
def critical_fluxes() -> tuple[CriticalFlux, ...]:
    return tuple(
        CriticalFlux(float(row["flux_kw_m2"]), row["target"], Citation(row["meaning"]), bool(row["drawn"]))
        for row in read_table("critical_fluxes")
    )


@cache
def toxicants() -> dict[str, Toxicant]:
    return {
        row["id"]: Toxicant(names_of(row), float(row["lethal_mg_min_l"]), float(row["threshold_mg_min_l"]))
        for row in read_table("toxic_doses")
    }


@cache
def smoke_factors() -> dict[str, float]:
    """By terrain, and by the state of the atmosphere."""
    return {row["id"]: float(row["value"]) for row in read_table("smoke_factors")}


def fire_size(
    kind: ObjectKind,
    length_m: float,
    height_m: float | None,
    trace: Trace,
    stack_factor: float = burning_object.STACK_FACTORS[1],
) -> float:
    """R*, m. A tank's length is its diameter, and it needs no height."""
    if kind == "tank":
        return trace.number("fire_size_m", burning_object.tank_fire_size, diameter_m=length_m)
    if height_m is None:
        raise GeoriskError(
            Message("a burning {kind} needs {key}.", kind=term(kind), key=Key("height_m", typed=True))
        )
    size = {"length_m": length_m, "height_m": height_m}
    if kind == "building":
        return trace.number("fire_size_m", burning_object.building_fire_size, **size)
    return trace.number("fire_size_m", burning_object.stack_fire_size, **size, stack_factor=stack_factor)


def heat_release(material: str, trace: Trace) -> float:
    row = find_named(material, materials(), "material")
    return trace.note("heat_release_kw_m2", row.heat_release_kw_m2, "burning_material", material=row.names[0])


def heat_zones(
    fire_size_m: float, heat_release_kw_m2: float, fluxes: Iterable[CriticalFlux], edition: Edition
) -> tuple[HazardReach, ...]:
    zones = []
    for flux in fluxes:
        trace = Trace(edition)
        reach_m = trace.number(
            "heat_zone_m",
            burning_object.heat_zone_reach,
            fire_size_m=fire_size_m,
            heat_release_kw_m2=heat_release_kw_m2,
            critical_flux_kw_m2=flux.flux_kw_m2,
        )
        zones.append(
            HazardReach("heat_flux_kw_m2", flux.flux_kw_m2, flux.target, flux.meaning, reach_m, trace.steps)
        )
    return tuple(zones)


def smoke_zones(
    toxicant: str,
    toxic_mass_kg: float,
    wind_m_s: float,
    terrain: Terrain,
    atmosphere: Atmosphere,
    edition: Edition,
) -> tuple[HazardReach, HazardReach]:
    """The lethal zone, then the threshold zone."""
    row = find_named(toxicant, toxicants(), "toxic substance")

    def zone(dose_mg_min_l: float, meaning: Message) -> HazardReach:
        trace, factors = Trace(edition), smoke_factors()
        depth_m = trace.number(
            "smoke_depth_m",
            burning_object.smoke_depth,
            toxic_mass_kg=toxic_mass_kg,
            dose_mg_min_l=trace.note("dose_mg_min_l", dose_mg_min_l, "toxic_dose", toxicant=row.names[0]),
            wind_m_s=wind_m_s,
            roughness=trace.note("roughness", factors[terrain], "smoke_factor", terrain=terrain),
            stability=trace.note("stability", factors[atmosphere], "smoke_factor", atmosphere=atmosphere),
        )
        return HazardReach("toxic_dose_mg_min_l", dose_mg_min_l, "people", meaning, depth_m, trace.steps)

    return (
        zone(row.lethal_mg_min_l, Message("Lethal toxic dose downwind")),
        zone(row.threshold_mg_min_l, Message("Threshold toxic dose downwind")),
    )
