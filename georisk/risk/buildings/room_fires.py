"""The fires and explosions of a room: how often each happens, and what it does there."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from georisk.errors import GeoriskError
from georisk.messages import Key, Message, some_of
from georisk.method.rooms.blocking import (
    Enclosure,
    Growth,
    blocking_time,
    free_volume,
    load_properties,
    shape_doubts,
)
from georisk.method.rooms.fire_frequency import room_frequency
from georisk.method.rooms.fire_loads import FireLoad, fire_load
from georisk.method.rooms.room_blast import overpressure_in_room
from georisk.method.steps import Step, Trace
from georisk.physics import evaporation, jet_fire, pool_fire
from georisk.site.buildings.buildings import Building
from georisk.site.buildings.rooms import EXPLOSIVE, Fire, Room, RoomExplosion
from georisk.site.model import Site

PARTITIONS_FAIL_KPA = 12.0
"""Table П6.1."""
_EXPLOSIVE_ABOVE_KPA = 5.0
_FLAME_RULE = Message("the rule for a flame in a room")
_FOR_THE_FORMULAS = ("load", "flux_time_s", "heat_loss", "completeness", "settling_s", "boiling_point_c")


@dataclass(frozen=True)
class RoomFire:
    """A fire or an explosion in a building."""

    id: str
    room: str
    kind: Literal["fire", "explosion"]
    frequency_per_year: float
    blocking_s: float | None
    """Of a fire's own room."""
    overpressure_kpa: float | None
    wrecks: tuple[str, ...]
    """The rooms in which it kills whoever is still there."""
    steps: tuple[Step, ...]


def room_fire(fire: Fire, room: Room, building: Building, site: Site, warnings: list[Message]) -> RoomFire:
    trace = Trace(site.edition)
    frequency = _frequency(fire, room, trace, warnings)
    load = fire_load(fire.load, fire.own_load)
    fills_room = site.edition.rooms.flames_can_fill_a_room and _fills(fire, room, load, site, trace)
    if fire.blocking_s is None:
        growth = Growth(
            fire.spread,
            fire.pool_area_m2,
            fire.strip_width_m,
            fire.flow_kg_s,
            fire.settling_s,
            fire.boiling_point_c,
        )
        enclosure = _enclosure(fire, room, site)
        blocking_s = blocking_time(enclosure, load, growth, trace, fire.flux_time_s)
        warnings += (*load.warnings, *site.edition.doubts("blocking"))
        warnings += shape_doubts(room.area_m2, enclosure.height_m, room.width_m)
    else:
        blocking_s = trace.given("blocking_s", fire.blocking_s)
        # A pool's load still gives the height of its flame.
        keys = (*_FOR_THE_FORMULAS, *fire.own_load) if fire.pool_area_m2 is None else _FOR_THE_FORMULAS[1:]
        if idle := [Key(key) for key in keys if key in fire.model_fields_set]:
            warnings.append(
                Message(
                    "keys with no effect, as {given} is given: {keys}.",
                    keys=some_of(idle),
                    given=Key("blocking_s"),
                )
            )
    others = [
        each.id for each in building.rooms if each is not room and each.id not in fire.others_blocking_s
    ]
    if others:
        warnings.append(
            Message(
                "it is taken to block other rooms as soon as its own, which is cautious. A zone or field "
                "model gives their {key}.",
                key=Key("others_blocking_s", typed=True),
            )
        )
    wrecks = (room.id,) * fills_room
    return RoomFire(
        _id(room, "fire", fire.id), room.id, "fire", frequency, blocking_s, None, wrecks, trace.steps
    )


def room_explosion(
    blast: RoomExplosion, room: Room, building: Building, site: Site, warnings: list[Message]
) -> RoomFire:
    trace, substance = Trace(site.edition), site.substances[blast.substance]
    frequency = trace.given("frequency_per_year", blast.frequency_per_year)
    if room.height_m is None and room.free_volume_m3 is not None:
        volume_m3 = trace.given("free_volume_m3", room.free_volume_m3)
    else:
        volume_m3 = free_volume(
            room.area_m2, _height_m(room, Message("its overpressure")), room.free_volume_m3, trace
        )
    overpressure_kpa = overpressure_in_room(
        substance,
        blast.mass_kg,
        volume_m3,
        _temperature_c(room, site),
        trace,
        participation=blast.participation,
        max_pressure_kpa=blast.max_pressure_kpa,
        air_changes_per_h=blast.air_changes_per_h or 0.0,
        release_s=blast.release_s or 0.0,
    )
    if overpressure_kpa > _EXPLOSIVE_ABOVE_KPA and room.category not in (None, *EXPLOSIVE):
        warnings.append(
            Message(
                "it gives {pressure:.3g} kPa. Above 5 kPa the category is А or Б, not {category}.",
                pressure=overpressure_kpa,
                category=room.category,
            )
        )
    if substance.warns:
        warnings.append(Message('substance "{id}": {note}', id=substance.id, note=substance.note))
    others = blast.reaches
    if others is None:
        breaks_through = overpressure_kpa >= PARTITIONS_FAIL_KPA
        trace.given("breaks_partitions", breaks_through, by="reading", room_overpressure_kpa=overpressure_kpa)
        others = tuple(each.id for each in building.rooms if each is not room and breaks_through)
    name, wrecks = _id(room, "explosion", blast.id), (room.id, *others)
    return RoomFire(name, room.id, "explosion", frequency, None, overpressure_kpa, wrecks, trace.steps)


def blocking_of(room: Room, fire: RoomFire, stated_s: Mapping[str, float], trace: Trace) -> float:
    if room.id in stated_s:
        return trace.given("blocking_s", stated_s[room.id])
    if fire.blocking_s is None:
        return trace.given("blocking_s", math.inf, by="ways_stay_open")
    return trace.given(
        "blocking_s", fire.blocking_s, by="found" if room.id == fire.room else "as_its_own_room"
    )


def _id(room: Room, kind: str, own: str | None) -> str:
    return "/".join(filter(None, (room.id, kind, own)))


def _frequency(fire: Fire, room: Room, trace: Trace, warnings: list[Message]) -> float:
    if fire.frequency_per_year is not None:
        return trace.given("frequency_per_year", fire.frequency_per_year)
    assert room.use is not None
    whole = room_frequency(room.use, room.area_m2, trace, warnings)
    if fire.share is None:
        return whole
    inputs = {"room_frequency_per_year": whole, "share_of_fires": fire.share}
    return trace.given("frequency_per_year", whole * fire.share, by="share_of_fires", **inputs)


def _temperature_c(room: Room, site: Site) -> float:
    return site.climate.temperature_c if room.temperature_c is None else room.temperature_c


def _height_m(room: Room, purpose: Message) -> float:
    if room.height_m is None:
        raise GeoriskError(
            Message(
                "the room has no {key}, which {purpose} needs. Add it.",
                key=Key("height_m", typed=True),
                purpose=purpose,
            )
        )
    return room.height_m


def _enclosure(fire: Fire, room: Room, site: Site) -> Enclosure:
    return Enclosure(
        area_m2=room.area_m2,
        height_m=_height_m(room, Message("its blocking time")),
        temperature_c=_temperature_c(room, site),
        free_volume_m3=room.free_volume_m3,
        platform_m=room.platform_m,
        floor_drop_m=room.floor_drop_m,
        heat_loss=fire.heat_loss,
        completeness=fire.completeness,
        reflectance=room.reflectance,
        illuminance_lx=room.illuminance_lx,
        visibility_m=room.visibility_m,
        is_warned=bool(room.warning and room.detection),
        warning_type=room.warning_type if room.warning and room.detection else None,
        humid=room.humid,
    )


def _fills(fire: Fire, room: Room, load: FireLoad, site: Site, trace: Trace) -> bool:
    """Whether its flame leaves nobody in the room alive."""
    if fire.flow_kg_s is not None:
        if fire.phase is None or room.width_m is None:
            raise GeoriskError(
                Message(
                    "{edition} compares a jet's flame with its room. Give the jet's {phase}, and the "
                    "room's {width}.",
                    edition=site.edition.name,
                    phase=Key("phase", typed=True),
                    width=Key("width_m", typed=True),
                )
            )
        jet = {"flow_kg_s": fire.flow_kg_s, "coefficient": site.edition.jet_coefficients[fire.phase]}
        length_m = trace.number("jet_length_m", jet_fire.jet_length, **jet)
        sides = {"width_m": room.width_m, "height_m": _height_m(room, _FLAME_RULE)}
        fills = length_m > min(sides.values()) / 2
        return trace.note("fills_room", fills, "jet_fills_room", jet_length_m=length_m, **sides)
    if fire.pool_area_m2 is None:
        return False
    sizes = {"pool_area_m2": fire.pool_area_m2, "area_m2": room.area_m2}
    if fire.pool_area_m2 >= room.area_m2 / 2:
        return trace.note("fills_room", True, "pool_fills_room", **sizes)
    sizes["height_m"] = _height_m(room, _FLAME_RULE)
    sizes["flame_height_m"] = trace.number(
        "flame_height_m",
        pool_fire.flame_height,
        **load_properties(load, ("burning_rate_kg_m2_s",), trace),
        diameter_m=trace.number("diameter_m", pool_fire.pool_diameter, area_m2=fire.pool_area_m2),
        air_density_kg_m3=float(evaporation.air_density(_temperature_c(room, site))),
    )
    return trace.note("fills_room", sizes["flame_height_m"] >= sizes["height_m"], "pool_fills_room", **sizes)
