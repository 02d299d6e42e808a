"""The zones of burning buildings, stacks and tanks. They have no frequency, so they are in no risk."""

from dataclasses import dataclass

from shapely.geometry.base import BaseGeometry

from georisk.messages import N
from georisk.method import burning_objects
from georisk.method.burning_objects import HazardReach
from georisk.method.edition import Edition
from georisk.method.steps import Step, Trace
from georisk.physics.burning_object import STACK_FACTORS
from georisk.site.buildings.buildings import BurningObject

ZONES_ONLY = N("A burning object gives zones only, and adds nothing to the risk.")

_ARC_SEGMENTS = 32


@dataclass(frozen=True)
class ObjectZone:
    item: BurningObject
    reach: HazardReach
    """From the object's outline."""
    ground: BaseGeometry


@dataclass(frozen=True)
class ObjectFire:
    item: BurningObject
    steps: tuple[Step, ...]
    """What all its zones of heat share."""
    zones: tuple[ObjectZone, ...]
    """The widest first."""


def object_fire(item: BurningObject, edition: Edition) -> ObjectFire:
    trace, name = Trace(edition), "tank_diameter_m" if item.type == "tank" else "object_length_m"
    if item.stated_size_m:
        length_m = trace.given(name, item.stated_size_m)
    else:
        length_m = trace.given(name, item.outline_size_m, by="outline")
    size_m = burning_objects.fire_size(
        item.type, length_m, item.height_m, trace, item.stack_factor or STACK_FACTORS[1]
    )
    if item.heat_release_kw_m2:
        power_kw_m2 = trace.given("heat_release_kw_m2", item.heat_release_kw_m2)
    else:
        power_kw_m2 = burning_objects.heat_release(str(item.material), trace)
    fluxes = (flux for flux in burning_objects.critical_fluxes() if flux.drawn)
    reaches = burning_objects.heat_zones(size_m, power_kw_m2, fluxes, edition)
    if item.toxicant and item.toxic_mass_kg and item.wind_m_s and item.terrain and item.atmosphere:
        reaches += burning_objects.smoke_zones(
            item.toxicant, item.toxic_mass_kg, item.wind_m_s, item.terrain, item.atmosphere, edition
        )
    zones = (
        ObjectZone(item, reach, item.footprint.buffer(reach.reach_m, quad_segs=_ARC_SEGMENTS))
        for reach in sorted(reaches, key=lambda reach: -reach.reach_m)
    )
    return ObjectFire(item, trace.steps, tuple(zones))
