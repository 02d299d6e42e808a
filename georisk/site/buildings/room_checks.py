"""Checks of a building whose parts are each valid."""

from collections.abc import Iterator

import shapely

from georisk.errors import Problem, suggestion
from georisk.messages import some_of
from georisk.method.edition import Edition
from georisk.site.base import Model
from georisk.site.buildings.buildings import Building, BurningObject
from georisk.site.buildings.rooms import EXPLOSIVE, Fire, Fittings, Room

# Footprints are traced from plans.
_AREA_SLACK = 1.1
_LEAST_SHARE_IN_ROOMS = 0.5
_FASTEST_WALK_M_S = 100 / 60
"""Table П5.1."""
_FOR_BLOCKING = ("humid", "platform_m", "floor_drop_m", "visibility_m", "illuminance_lx", "reflectance")
_SYSTEM_KEYS = {
    "warning": ("warning_s", "warning_type", "preparation_s"),
    "suppression": ("suppressant", "suppression_s", "suppression_inspected", "suppression_by_detection"),
}


def building_errors(building: Building) -> Iterator[Problem]:
    ids = [room.id for room in building.rooms]

    def unknown(key: str, name: str) -> str:
        return f'{key} names "{name}", which is no room of this building. {suggestion(name, ids)}'

    for segment in building.segment:
        if segment.room and segment.room not in ids:
            yield segment.origin.says(unknown("room", segment.room))
        if segment.width_m > (across_m := 2 * shapely.minimum_bounding_radius(building.geometry)):
            yield segment.origin.says(
                f"width_m is {segment.width_m:g}, but the building is {across_m:.3g} m across. Is it in "
                "centimetres?"
            )
    started = {segment.room for segment in building.segment}
    for room in building.rooms:
        if room.walking_s is None and room.id not in started:
            yield room.origin.says(
                f'it has no way out. Give walking_s, or a [[building.segment]] with room = "{room.id}".'
            )
        if room.walking_s is not None and room.id in started:
            yield room.origin.says("it has both walking_s and a segment that starts in it. Keep one of them.")
        if room.use is None and any(fire.frequency_per_year is None for fire in room.fire):
            yield room.origin.says(
                "use is missing. Give it here or for the building, or give each fire's frequency_per_year."
            )
        if room.suppression and room.suppressant is None:
            yield room.origin.says("suppressant is missing. Add it: water, foam, gas, powder or aerosol.")
        for accident in (*room.fire, *room.explosion):
            for key, names in accident.named_rooms.items():
                yield from (accident.origin.says(unknown(key, name)) for name in names if name not in ids)
                if room.id in names and key != "walking_s":
                    yield accident.origin.says(f"{key} is for other rooms, but names its own.")


def building_warnings(building: Building, edition: Edition) -> Iterator[Problem]:
    floors: dict[int, float] = {}
    for room in building.rooms:
        floors[room.floor] = floors.get(room.floor, 0) + room.area_m2
        yield from map(room.origin.says, _room_warnings(room, edition))
    for floor, area_m2 in floors.items():
        if area_m2 > _AREA_SLACK * building.geometry.area:
            yield building.origin.says(
                f"its rooms on floor {floor} add up to {area_m2:g} m², but its footprint has "
                f"{building.geometry.area:.0f} m²."
            )
    if (most_m2 := max(floors.values())) < _LEAST_SHARE_IN_ROOMS * building.geometry.area:
        yield building.origin.says(
            f"its rooms cover {most_m2:g} m² of its {building.geometry.area:.0f} m². Fires in the rest are "
            "not counted."
        )
    yield from _ways_with_no_stairs(building)
    items: tuple[Building | Room, ...] = (building, *building.room)
    for item in items:
        if idle := [key for key in edition.rooms.idle_keys if key in item.model_fields_set]:
            yield item.origin.says(f"keys with no effect under {edition.name}: {some_of(idle)}.")
    for system, keys in _SYSTEM_KEYS.items():
        given = [key for key in keys if any(key in room.model_fields_set for room in building.rooms)]
        if given and not any(getattr(room, system) for room in building.rooms):
            yield building.origin.says(f"keys with no effect, as no room has {system}: {some_of(given)}.")
    if any(room.warning for room in building.rooms) and not any(room.detection for room in building.rooms):
        yield building.origin.says("warning has no effect, as no room has detection to start it.")


def _ways_with_no_stairs(building: Building) -> Iterator[Problem]:
    """A forgotten `to` would let people walk out of an upper floor."""
    segments, floors = (
        {each.id: each for each in building.segment},
        {each.id: each.floor for each in building.rooms},
    )
    for first in (each for each in building.segment if floors.get(each.room or "", 1) not in (0, 1)):
        way = [first]
        while (following := segments.get(way[-1].to or "")) and len(way) <= len(segments):
            way.append(following)
        if not any(each.kind.startswith("stairs") for each in way):
            yield first.origin.says(
                f'it starts on floor {floors[str(first.room)]}, but its way out ends at "{way[-1].id}" '
                "with no stairs. Is a to missing?"
            )


def idle_keys(part: Model, edition: Edition) -> list[str]:
    """The keys whose defaults no result of this part rests on."""
    if isinstance(part, BurningObject):
        return list(part.unused_keys)
    if isinstance(part, Building):
        return [*Fittings.model_fields, *["person_m2"] * (not part.segment)]
    if isinstance(part, Fire):
        return ["worst_case", *["heat_loss", "completeness"] * (part.blocking_s is not None)]
    if not isinstance(part, Room):
        return []
    idle = [*edition.rooms.idle_keys, *["holds_drills"] * (not part.normal_escape)]
    idle += (key for system, keys in _SYSTEM_KEYS.items() if not getattr(part, system) for key in keys)
    if all(fire.blocking_s is not None for fire in part.fire):
        idle += (*_FOR_BLOCKING, *("temperature_c", "free_volume_m3") * (not part.explosion))
    return idle


def _room_warnings(room: Room, edition: Edition) -> Iterator[str]:
    if "fire" not in room.model_fields_set:
        yield "no fire starts in it. Add a [[building.room.fire]], or fire = [] if nothing in it can burn."
    # No exit is nearer to the middle of a room than half its shorter side.
    least_s = (room.width_m or room.area_m2**0.5) / 2 / _FASTEST_WALK_M_S
    if room.walking_s is not None and room.walking_s < least_s:
        yield f"walking_s is only {room.walking_s:g}, for a room of {room.area_m2:g} m². Is it in minutes?"
    if room.category in EXPLOSIVE and "explosion" not in room.model_fields_set:
        yield f"its category is {room.category}, but it has no [[building.room.explosion]]."
    has_leaks = any(fire.frequency_per_year is not None for fire in room.fire)
    if room.category in EXPLOSIVE and not (edition.rooms.tables_cover_leaks or has_leaks):
        yield (
            f"in category {room.category}, the frequency by use and area does not cover fires from leaks "
            f"under {edition.name}. Add those, each with its frequency_per_year."
        )
    if not edition.rooms.settles_by_boiling_point and any(each.boiling_point_c for each in room.fire):
        yield f"keys with no effect under {edition.name}: boiling_point_c."
    if (
        any(each.ignition_s is not None for each in room.explosion)
        and not edition.rooms.explosion_spares_those_out
    ):
        yield f"keys with no effect under {edition.name}: ignition_s."
