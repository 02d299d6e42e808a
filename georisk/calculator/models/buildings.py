"""A fire in a building: how soon it blocks the ways out, and how long people take to leave."""

from dataclasses import fields, replace
from typing import Any, get_args

from georisk.calculator.case import CalcModel, Case
from georisk.calculator.models.rooms import FREE_VOLUME, ROOM_TEMPERATURE
from georisk.calculator.models.shared import METHOD, THE_METHOD
from georisk.calculator.options import Option, choice
from georisk.errors import GeoriskError, suggestion
from georisk.messages import Message, either, joined, reason
from georisk.method.rooms import blocking, walking
from georisk.method.rooms.fire_loads import fire_load
from georisk.physics.evacuation import PERSON_M2

_USUAL: dict[str, Any] = {each.name: each.default for each in fields(blocking.Enclosure)}
_LOAD = tuple(
    replace(option, help=Message("{help}, in place of the load's own", help=option.help))
    for option in (
        Option("heat_of_combustion_mj_kg", Message("Heat of combustion"), low=0.5, high=150),
        Option("smoke_np_m2_kg", Message("Smoke from a kilogram"), low=0, high=10_000),
        Option("burning_rate_kg_m2_s", Message("Burning rate"), high=1),
        Option("flame_speed_m_s", Message("Speed at which the flame spreads"), high=10),
        Option("oxygen_kg_kg", Message("Oxygen that a kilogram uses"), low=0, high=10),
        Option("co2_kg_kg", Message("CO₂ from a kilogram"), low=0, high=5),
        Option("co_kg_kg", Message("CO from a kilogram"), low=0, high=3),
        Option("hcl_kg_kg", Message("HCl from a kilogram"), low=0, high=1),
    )
)
_SIZE_OF = {
    "strip": "strip_width_m",
    "pool": "pool_area_m2",
    "growing_pool": "pool_area_m2",
    "jet": "flow_kg_s",
}
_OUTSIDE = "outside"
_OF_A_SEGMENT = {
    option.name: option
    for option in (
        choice("kind", Message(""), *get_args(walking.SegmentKind)),
        Option("width_m", Message(""), high=1000),
        Option("length_m", Message(""), low=0, high=10_000),
        Option("people", Message(""), "whole", low=0, high=100_000),
        Option("id", Message(""), "text"),
        Option("to", Message(""), "text"),
    )
}


def _blocking_time(case: Case) -> None:
    rules, spread = case.edition.rooms, case["spread"]
    stated = {option.name: case.given[option.name] for option in _LOAD if option.name in case.given}
    if not (names := case.get("load") or ()) and not stated:
        raise GeoriskError(
            Message("--load is missing. Name a fire load, such as furniture, or give its properties.")
        )
    load = fire_load(names, stated)
    keys = case.pick("area_m2", "height_m", "temperature_c", "platform_m", "floor_drop_m")
    keys |= case.pick("heat_loss", "completeness", "reflectance", "illuminance_lx")
    keys |= {name: case.get(name) for name in ("free_volume_m3", "visibility_m")}
    if rules.grades_visibility and "visibility_m" not in case.given:
        keys["warning_type"] = case.get("warning_type")
    if rules.humid_temperature_c:
        keys["humid"] = not case.get("dry_air")
    sizes = case.pick(_SIZE_OF[spread]) if spread in _SIZE_OF else {}
    if sizes.get("pool_area_m2", 0) > keys["area_m2"]:
        raise GeoriskError(Message("--pool-area-m2 is more than the room's --area-m2."))
    if spread == "growing_pool" and rules.settles_by_boiling_point:
        sizes |= case.pick(case.one_of("settling_s", "boiling_point_c"))
    elif spread == "growing_pool" and "settling_s" in case.given:
        sizes |= case.pick("settling_s")
    growth = blocking.Growth(spread, **sizes)
    blocking.blocking_time(blocking.Enclosure(**keys), load, growth, case.trace, case.get("flux_time_s"))
    case.used |= {step.name for step in case.trace.steps}
    for name in ("free_volume_m3", "visibility_m"):
        case.or_else(name, case.value(name))
    case.warnings += (*load.warnings, *case.edition.doubts("blocking"))
    if "flux_time_s" not in case.given:
        case.notes.append(
            Message(
                "The time until the heat flux is {critical_flux_kw_m2:g} kW/m² has no formula, and is not "
                "counted.",
                critical_flux_kw_m2=rules.critical_flux_kw_m2,
            )
        )


def _evacuation(case: Case) -> None:
    keys = [_segment(text, number) for number, text in enumerate(case["segment"], start=1)]
    for at, each in enumerate(keys):
        onward = next((later["id"] for later in keys[at + 1 :] if not later.get("people")), _OUTSIDE)
        each["to"] = None if each.get("to", onward) == _OUTSIDE else each.get("to", onward)
    legs = walking.flow_along([walking.Segment(**each) for each in keys], case.edition, case["person_m2"])
    for leg in legs.values():
        case.trace.steps += leg.steps
    walking.walking_time(legs, case.trace)
    ways = (joined([leg.segment.id, leg.segment.to or Message("outside")], " → ") for leg in legs.values())
    case.notes.append(
        Message("Everyone sets off at once. The segments lead so: {ways}.", ways=joined(ways, ", "))
    )


def _segment(text: str, number: int) -> dict[str, Any]:
    keys: dict[str, Any] = {}
    for part in text.split(","):
        name, has_name, value = (each.strip() for each in part.rpartition("="))
        name = name.replace("-", "_") if has_name else "kind"
        try:
            if name not in _OF_A_SEGMENT:
                raise GeoriskError(
                    Message(
                        'there is no key "{name}". {suggestion}',
                        name=name,
                        suggestion=suggestion(name, _OF_A_SEGMENT),
                    )
                )
            if name in keys:
                hint = Message("Write numbers with a decimal point.") if value.isdigit() else ""
                raise GeoriskError(joined([Message("it has two values of {name}.", name=name), hint]))
            keys[name] = _OF_A_SEGMENT[name].read(value, called=name)
        except GeoriskError as error:
            raise GeoriskError(joined([f'--segment "{text}"', reason(error)], ": ")) from None
    if absent := [name for name in ("kind", "width_m") if name not in keys]:
        raise GeoriskError(
            Message(
                '--segment "{text}" has no {keys}. Write it as {segment_form}.',
                text=text,
                keys=either(absent),
                segment_form=_SEGMENT_FORM,
            )
        )
    if keys.setdefault("id", str(number)) == _OUTSIDE:
        raise GeoriskError(
            Message(
                '--segment "{text}": the id "{outside}" is kept for the end of a route.',
                text=text,
                outside=_OUTSIDE,
            )
        )
    return keys


_SEGMENT_FORM = "level,length_m=20,width_m=2,people=30"

BLOCKING_TIME = CalcModel(
    "blocking-time",
    Message("Time until a fire blocks the ways out of its room"),
    THE_METHOD,
    Message(
        "It is the least of the times for heat, smoke, lack of oxygen and toxic gases. The formulas hold "
        "for a room up to 6 m high."
    ),
    _blocking_time,
    (
        METHOD,
        Option("area_m2", Message("Area of the room's floor"), high=1e6).required(),
        Option("height_m", Message("Height of the room"), high=100).required(),
        Option(
            "load",
            Message("What burns, from tables П1.3 to П1.7. A further one fills in what the first lacks"),
            "text",
            repeats=True,
        ),
        choice("spread", Message("How the fire grows"), *get_args(blocking.Spread), default="circle"),
        Option("strip_width_m", Message("Width of a strip"), high=1000),
        Option("pool_area_m2", Message("Area of a pool"), high=1e6),
        Option("settling_s", Message("Time until a growing pool burns steadily"), high=3600),
        Option(
            "boiling_point_c",
            Message("The liquid's boiling point, to find that time from"),
            low=-260,
            high=600,
        ),
        Option("flow_kg_s", Message("Flow of a jet"), high=1000),
        ROOM_TEMPERATURE,
        replace(
            FREE_VOLUME, help=Message("Volume of the room less its equipment"), absent=Message("80 % of it")
        ),
        Option(
            "platform_m", Message("Height of a platform on which people stand"), low=0, high=100, default=0
        ),
        Option(
            "floor_drop_m", Message("Difference in the height of a sloping floor"), low=0, high=100, default=0
        ),
        Option(
            "heat_loss",
            Message("Share of the heat that the walls take"),
            low=0,
            high=0.99,
            default=_USUAL["heat_loss"],
        ),
        Option(
            "completeness", Message("Completeness of the burning"), high=1, default=_USUAL["completeness"]
        ),
        Option(
            "reflectance",
            Message("Reflectance of things along the way"),
            high=1,
            default=_USUAL["reflectance"],
        ),
        Option(
            "illuminance_lx",
            Message("The light before the fire"),
            high=100_000,
            default=_USUAL["illuminance_lx"],
        ),
        Option(
            "visibility_m",
            Message("The least visibility that lets people leave"),
            absent=Message("the edition's"),
            high=100,
        ),
        Option(
            "warning_type",
            Message("Under Order 533, the type of the warning system, which sets that"),
            "whole",
            low=1,
            high=5,
        ),
        Option(
            "dry_air",
            Message("Under Order 533, the air is known to hold under 10 % of water vapour"),
            "switch",
        ),
        Option("flux_time_s", Message("Time until the heat flux is critical, if it is known"), high=86_400),
        *_LOAD,
    ),
    ("heat_time_s", "smoke_time_s", "oxygen_time_s", "co2_time_s", "co_time_s", "hcl_time_s", "blocking_s"),
    "--area-m2 200 --height-m 4 --load furniture",
)

EVACUATION = CalcModel(
    "evacuation",
    Message("Time to walk out, by the flow model"),
    THE_METHOD,
    Message(
        "Give the segments in the order of the walk. Each leads to the next that has no people of its own, "
        "so several that start in a row merge there. With id= and to= they join in any other way, and "
        "to=outside ends a route."
    ),
    _evacuation,
    (
        METHOD,
        Option(
            "segment",
            Message(
                "A part of the route, as {segment_form}. Its kind is level, door, stairs_down or stairs_up",
                segment_form=_SEGMENT_FORM,
            ),
            "text",
            repeats=True,
        ).required(),
        Option("person_m2", Message("The floor that one person covers"), high=2, default=PERSON_M2),
    ),
    ("walking_s",),
    "--segment level,length_m=20,width_m=2,people=60 --segment door,width_m=1 --segment "
    "stairs_down,length_m=10,width_m=1.2",
)
