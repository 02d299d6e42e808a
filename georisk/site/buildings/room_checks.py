"""Checks of a building whose parts are each valid."""

from collections.abc import Iterable, Iterator

import shapely

from georisk.errors import Problem, suggestion
from georisk.messages import Heading, Key, Message, some_of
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

    def unknown(key: str, name: str) -> Message:
        return Message(
            '{key} names "{name}", which is no room of this building. {remedy}',
            key=Key(key),
            name=name,
            remedy=suggestion(name, ids),
        )

    for segment in building.segment:
        if segment.room and segment.room not in ids:
            yield segment.origin.says(unknown("room", segment.room))
        if segment.width_m > (across_m := 2 * shapely.minimum_bounding_radius(building.geometry)):
            text = Message(
                "{key} is {width:g}, but the building is {across:.3g} m across. Is it in centimetres?",
                key=Key("width_m"),
                width=segment.width_m,
                across=across_m,
            )
            yield segment.origin.says(text)
    started = {segment.room for segment in building.segment}
    for room in building.rooms:
        yield from map(room.origin.says, _room_errors(room, has_a_segment=room.id in started))
        for accident in (*room.fire, *room.explosion):
            for key, names in accident.named_rooms.items():
                yield from (accident.origin.says(unknown(key, name)) for name in names if name not in ids)
                if room.id in names and key != "walking_s":
                    yield accident.origin.says(
                        Message("{key} is for other rooms, but names its own.", key=Key(key))
                    )


def _room_errors(room: Room, *, has_a_segment: bool) -> Iterator[Message]:
    if room.walking_s is None and not has_a_segment:
        yield Message(
            'it has no way out. Give {key}, or a {heading} with {room} = "{name}".',
            key=Key("walking_s", typed=True),
            heading=Heading("[[building.segment]]"),
            room=Key("room", typed=True),
            name=room.id,
        )
    if room.walking_s is not None and has_a_segment:
        yield Message(
            "it has both {key} and a segment that starts in it. Keep one of them.", key=Key("walking_s")
        )
    if room.use is None and any(fire.frequency_per_year is None for fire in room.fire):
        yield Message(
            "{key} is missing. Give it here or for the building, or give each fire's {frequency}.",
            key=Key("use", typed=True),
            frequency=Key("frequency_per_year", typed=True),
        )
    if room.suppression and room.suppressant is None:
        yield Message(
            "{key} is missing. Add it: water, foam, gas, powder or aerosol.",
            key=Key("suppressant", typed=True),
            brief=Message("Fill this in."),
        )


def building_warnings(building: Building, edition: Edition) -> Iterator[Problem]:
    for room in building.rooms:
        yield from map(room.origin.says, _room_warnings(room, edition))
    yield from map(building.origin.says, _floor_warnings(building))
    yield from _ways_with_no_stairs(building)
    items: tuple[Building | Room, ...] = (building, *building.room)
    for item in items:
        if idle := [key for key in edition.rooms.idle_keys if key in item.model_fields_set]:
            yield item.origin.says(_no_effect(idle, edition))
    yield from map(building.origin.says, _system_warnings(building.rooms))


def _no_effect(keys: Iterable[str], edition: Edition) -> Message:
    return Message(
        "keys with no effect under {method}: {keys}.", method=edition.name, keys=some_of(map(Key, keys))
    )


def _floor_warnings(building: Building) -> Iterator[Message]:
    floors: dict[int, float] = {}
    footprint_m2 = building.geometry.area
    for room in building.rooms:
        floors[room.floor] = floors.get(room.floor, 0) + room.area_m2
    for floor, area_m2 in floors.items():
        if area_m2 > _AREA_SLACK * footprint_m2:
            yield Message(
                "its rooms on floor {floor} add up to {area:g} m², but its footprint has {footprint:.0f} m².",
                floor=floor,
                area=area_m2,
                footprint=footprint_m2,
            )
    if (most_m2 := max(floors.values())) < _LEAST_SHARE_IN_ROOMS * footprint_m2:
        yield Message(
            "its rooms cover {area:g} m² of its {footprint:.0f} m². Fires in the rest are not counted.",
            area=most_m2,
            footprint=footprint_m2,
        )


def _system_warnings(rooms: tuple[Room, ...]) -> Iterator[Message]:
    for system, keys in _SYSTEM_KEYS.items():
        given = [Key(key) for key in keys if any(key in room.model_fields_set for room in rooms)]
        if given and not any(getattr(room, system) for room in rooms):
            yield Message(
                "keys with no effect, as no room has {system}: {keys}.",
                keys=some_of(given),
                system=Key(system),
            )
    if any(room.warning for room in rooms) and not any(room.detection for room in rooms):
        yield Message(
            "{key} has no effect, as no room has {other} to start it.",
            key=Key("warning"),
            other=Key("detection", typed=True),
        )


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
            text = Message(
                'it starts on floor {floor}, but its way out ends at "{last}" with no stairs. '
                "Is a {key} missing?",
                floor=floors[str(first.room)],
                last=way[-1].id,
                key=Key("to", typed=True),
            )
            yield first.origin.says(text)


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


def _room_warnings(room: Room, edition: Edition) -> Iterator[Message]:
    if "fire" not in room.model_fields_set:
        yield Message(
            "no fire starts in it. Add a {heading}, or fire = [] if nothing in it can burn.",
            heading=Heading("[[building.room.fire]]"),
            brief=Message("No fire starts in it. Add one, or tick “Nothing in it can burn”."),
        )
    # No exit is nearer to the middle of a room than half its shorter side.
    least_s = (room.width_m or room.area_m2**0.5) / 2 / _FASTEST_WALK_M_S
    if room.walking_s is not None and room.walking_s < least_s:
        yield Message(
            "{key} is only {time:g}, for a room of {area:g} m². Is it in minutes?",
            key=Key("walking_s"),
            time=room.walking_s,
            area=room.area_m2,
        )
    if room.category in EXPLOSIVE and "explosion" not in room.model_fields_set:
        yield Message(
            "its category is {category}, but it has no {heading}.",
            category=room.category,
            heading=Heading("[[building.room.explosion]]"),
        )
    has_leaks = any(fire.frequency_per_year is not None for fire in room.fire)
    if room.category in EXPLOSIVE and not (edition.rooms.tables_cover_leaks or has_leaks):
        yield Message(
            "in category {category}, the frequency by use and area does not cover fires from leaks "
            "under {method}. Add those, each with its {key}.",
            category=room.category,
            method=edition.name,
            key=Key("frequency_per_year", typed=True),
        )
    if not edition.rooms.settles_by_boiling_point and any(each.boiling_point_c for each in room.fire):
        yield _no_effect(["boiling_point_c"], edition)
    if (
        any(each.ignition_s is not None for each in room.explosion)
        and not edition.rooms.explosion_spares_those_out
    ):
        yield _no_effect(["ignition_s"], edition)
