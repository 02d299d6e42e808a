"""What the site's keys and scenarios are called in results."""

from georisk.key_names import name_and_unit
from georisk.language import Language
from georisk.risk.buildings.room_fires import RoomFire
from georisk.scenarios.scenario import Scenario


def key_name(key: str, say: Language) -> str:
    return say.message(name_and_unit(key)[0])


def key_unit(key: str, say: Language) -> str:
    return say(name_and_unit(key)[1])


def key_heading(key: str, say: Language) -> str:
    return ", ".join(filter(None, (key_name(key, say), key_unit(key, say))))


def _parts(scenario: Scenario) -> tuple[str, str, str]:
    """Of its id: the part of a pipe, the event with the outcome, and the tanks that it lights."""
    return scenario.id.removeprefix(scenario.source).partition(f"/{scenario.event}/{scenario.effect.outcome}")


def part_name(scenario: Scenario, say: Language) -> str:
    part = _parts(scenario)[0].removeprefix(" (").removesuffix(")")
    where = say("in {bund}", bund=part.removeprefix("in ")) if part.startswith("in ") else say("open ground")
    return f"{scenario.source} ({where})" if part else scenario.source


def scenario_name(scenario: Scenario, say: Language) -> str:
    """In English it is its id, as `scenarios.csv` has it."""
    _, found, lights = _parts(scenario)
    if say.code == "en" or not found:
        return scenario.id
    name = f"{part_name(scenario, say)}: {say.term(scenario.event)}, {say.term(scenario.effect.outcome)}"
    if not lights:
        return name
    first, is_one_of, others = scenario.lights.rpartition(" or any of ")
    tanks = say("{tank} or any of {count} more", tank=first, count=others.removesuffix(" more"))
    return f"{name}; {say('lights {tanks}', tanks=tanks if is_one_of else scenario.lights)}"


def room_fire_name(fire: RoomFire, say: Language) -> str:
    """In English it is its id, as `summary.json` has it."""
    if say.code == "en":
        return fire.id
    own = fire.id.removeprefix(f"{fire.room}/{fire.kind}").removeprefix("/")
    return f"{fire.room}: {say.term(fire.kind)}" + f" ({own})" * bool(own)


def zone_origin(scenario: Scenario, say: Language) -> str:
    """Empty unless the edition chooses, accident by accident, where a zone starts."""
    return next((say.term(step.value) for step in scenario.effect.steps if step.name == "measured_from"), "")
