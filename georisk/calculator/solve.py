"""Works out one case of a model, and gathers all that the user must be told about it."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from georisk.calculator.case import CalcModel, CalcZone, Case, Curves
from georisk.calculator.options import flag, read_all
from georisk.calculator.substance import PROPERTIES
from georisk.errors import GeoriskError
from georisk.method import phases
from georisk.method.edition import Edition
from georisk.method.notation import quantities
from georisk.method.screening import provenances
from georisk.method.steps import Step
from georisk.method.substances import Property
from georisk.method.unconfirmed import UNCONFIRMED


@dataclass(frozen=True)
class Answer:
    model: CalcModel
    edition: Edition | None
    """None for a model that is the same in all."""
    given: Mapping[str, Any]
    defaults: Mapping[str, Any]
    substance: str | None
    properties: Mapping[str, Property]
    """Those of a built-in substance that were used."""
    steps: tuple[Step, ...]
    results: Mapping[str, Any]
    zones: tuple[CalcZone, ...]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    curves: Curves | None


def solve(model: CalcModel, values: Mapping[str, Any]) -> Answer:
    case = _worked(model, read_all(model.options, values))
    has_fuel = "fuel" in vars(case)
    taken = case.fuel.properties.taken if has_fuel else {}
    taken = {name: taken[name] for name in PROPERTIES if name in taken}
    case.used |= taken.keys()
    doubts = [*_of_formulas(case), *case.warnings, *_of_settings(case)]
    doubts += _of_the_substance(case, taken) if has_fuel else ()
    doubts += (f"{flag(name)} has no effect in this case." for name in case.given if name not in case.used)
    return Answer(
        model=model,
        edition=case.edition if "method" in model.option else None,
        given=case.given,
        defaults={name: case.defaults[name] for name in model.option if name in case.defaults},
        substance=case.fuel.id if has_fuel and case.fuel.is_built_in else None,
        properties={name: each for name, each in taken.items() if each.basis != "stated"},
        steps=tuple(
            replace(step, formula="option") if step.formula == "stated" else step for step in case.trace.steps
        ),
        results=_results(case),
        zones=tuple(case.zones),
        notes=tuple(case.notes),
        warnings=tuple(dict.fromkeys(_with_flags(each, model) for each in doubts)),
        curves=case.curves,
    )


def _worked(model: CalcModel, given: dict[str, Any]) -> Case:
    case = Case(model, given)
    try:
        model.work(case)
    except GeoriskError as error:
        raise GeoriskError(_with_flags(str(error), model)) from None
    return case


def _results(case: Case) -> dict[str, Any]:
    last = {step.name: step.value for step in case.trace.steps}
    return {name: last[name] for name in case.model.results if name in last and name not in case.unanswered}


def _with_flags(message: str, model: CalcModel) -> str:
    """What the map's own code says of a site file's keys, said of the flags."""
    message = re.sub(r'\bphase = "(\w+)"', r"--phase \1", message).replace("fill and phase", "--phase")
    message = message.replace(", or fill for a gas", "").replace(
        "name a further load", "name a further --load"
    )
    # Quoted text is the user's own.
    return re.sub(
        r'"[^"]*"|\b[a-z0-9]+(?:_[a-z0-9]+)+\b',
        lambda word: flag(word[0]) if word[0] in model.option else word[0],
        message,
    )


def _of_formulas(case: Case) -> Iterator[str]:
    for step in case.trace.steps:
        if (known := provenances().get(step.formula)) and known.warning:
            yield known.warning
        elif known and known.basis == "recalled":
            yield f'the formula for "{quantities()[step.name].label}" is recalled and not confirmed.'
        if step.name == "vapour_density_kg_m3" and step.formula == "vapour_density":
            yield from _of_a_cold_gas(case, step.inputs["temperature_c"])
        if step.formula == "saturation_pressure":
            yield from phases.extrapolation(case.fuel, step.inputs["temperature_c"])


def _of_a_cold_gas(case: Case, temperature_c: float) -> Iterator[str]:
    boiling = case.fuel.properties.known.get("boiling_point_c")
    if case.fuel.kind == "gas" and boiling and temperature_c < boiling.value:
        yield (
            f'"{case.fuel.id}" condenses at {boiling.value:g} °C, but its density is that of a gas at '
            f"{temperature_c:g} °C."
        )


def _of_the_substance(case: Case, taken: Mapping[str, Property]) -> Iterator[str]:
    fuel = case.fuel
    for name, each in taken.items():
        if each.doubt:
            yield (
                f'"{fuel.id}" has {name} = {each.value:g}, which is {each.doubt} and unconfirmed. '
                "You can give your own."
            )
    if fuel.warns and any(each.basis != "stated" for each in taken.values()):
        yield f'on the data of "{fuel.id}": {fuel.note}'


def _of_settings(case: Case) -> Iterator[str]:
    """Also notes each named setting that a formula took, as given or as a default."""
    taken = {name: value for step in case.trace.steps + case.unshown for name, value in step.inputs.items()}
    for name in (name for name in UNCONFIRMED if name in taken):
        value = ",".join(map(str, taken[name])) if isinstance(taken[name], tuple) else taken[name]
        if name in case.model.option:
            case.or_else(name, value)
        if name in case.edition.unconfirmed and name not in case.given and _matters(case, name):
            yield f"{name} is {value}, which is unconfirmed. {UNCONFIRMED[name].doubt}."


def _matters(case: Case, name: str) -> bool:
    """Whether a rival value would change the answer."""
    if not (rivals := UNCONFIRMED[name].rivals):
        return True
    others = (_worked(case.model, case.given | {name: rival}) for rival in rivals)
    return any((_results(other), other.zones) != (_results(case), case.zones) for other in others)
