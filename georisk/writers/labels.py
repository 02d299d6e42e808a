"""What the site's keys and scenarios are called in results."""

from georisk.key_names import heading_of, name_and_unit
from georisk.language import Language
from georisk.messages import Message, joined
from georisk.risk.buildings.room_fires import RoomFire
from georisk.scenarios.scenario import Scenario


def capitalised(words: str) -> str:
    """`str.capitalize` would also lower the rest, units included."""
    return words[:1].upper() + words[1:]


def key_name(key: str, say: Language) -> str:
    return say.message(name_and_unit(key)[0])


def key_unit(key: str, say: Language) -> str:
    return say.message(name_and_unit(key)[1])


def key_heading(key: str, say: Language) -> str:
    return say.message(heading_of(key))


def scenario_name(scenario: Scenario, say: Language) -> str:
    """In English it is its id, as `scenarios.csv` has it."""
    return scenario.id if say.code == "en" else say.message(scenario.title)


def _kind(fire: RoomFire) -> Message:
    return Message("fire" if fire.kind == "fire" else "explosion")


def room_fire_kind(fire: RoomFire, say: Language) -> str:
    return say.message(_kind(fire))


def _own_id(fire: RoomFire) -> str:
    return fire.id.removeprefix(f"{fire.room}/{fire.kind}").removeprefix("/")


def room_fire_id(fire: RoomFire) -> Message:
    """Its id, with our word in it translated."""
    return joined([fire.room, _kind(fire), _own_id(fire)], "/")


def room_fire_name(fire: RoomFire, say: Language) -> str:
    """In English it is its id, as `summary.json` has it."""
    if say.code == "en":
        return fire.id
    return f"{fire.room}: {room_fire_kind(fire, say)}" + f" ({_own_id(fire)})" * bool(_own_id(fire))


def zone_origin(scenario: Scenario, say: Language) -> str:
    """Empty unless the edition chooses, accident by accident, where a zone starts."""
    return next((say.term(step.value) for step in scenario.effect.steps if step.name == "measured_from"), "")
