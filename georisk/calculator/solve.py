"""Works out one case of a model, and gathers all that the user must be told about it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from georisk.calculator.case import CalcModel, CalcZone, Case, Curves
from georisk.calculator.flags import in_flags
from georisk.calculator.options import flag, read_all
from georisk.calculator.substance import PROPERTIES
from georisk.errors import GeoriskError
from georisk.messages import Key, Message, reason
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
    notes: tuple[Message, ...]
    warnings: tuple[Message, ...]
    curves: Curves | None


def solve(model: CalcModel, values: Mapping[str, Any]) -> Answer:
    case = _worked(model, read_all(model.options, values))
    has_fuel = "fuel" in vars(case)
    taken = case.fuel.properties.taken if has_fuel else {}
    taken = {name: taken[name] for name in PROPERTIES if name in taken}
    case.used |= taken.keys()
    doubts = [*_of_formulas(case), *case.warnings, *_of_settings(case)]
    doubts += _of_the_substance(case, taken) if has_fuel else ()
    doubts += (
        Message("{option} has no effect in this case.", option=flag(name))
        for name in case.given
        if name not in case.used
    )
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
        warnings=tuple(dict.fromkeys(in_flags(each, model) for each in doubts)),
        curves=case.curves,
    )


def _worked(model: CalcModel, given: dict[str, Any]) -> Case:
    case = Case(model, given)
    try:
        model.work(case)
    except GeoriskError as error:
        raise GeoriskError(in_flags(reason(error), model)) from None
    return case


def _results(case: Case) -> dict[str, Any]:
    last = {step.name: step.value for step in case.trace.steps}
    return {name: last[name] for name in case.model.results if name in last and name not in case.unanswered}


def _of_formulas(case: Case) -> Iterator[Message]:
    for step in case.trace.steps:
        if (known := provenances().get(step.formula)) and known.warning:
            yield known.warning
        elif known and known.basis == "recalled":
            yield Message(
                'the formula for "{quantity}" is recalled and not confirmed.',
                quantity=quantities()[step.name].label,
            )
        if step.name == "vapour_density_kg_m3" and step.formula == "vapour_density":
            yield from _of_a_cold_gas(case, step.inputs["temperature_c"])
        if step.formula == "saturation_pressure":
            yield from phases.extrapolation(case.fuel, step.inputs["temperature_c"])


def _of_a_cold_gas(case: Case, temperature_c: float) -> Iterator[Message]:
    boiling = case.fuel.properties.known.get("boiling_point_c")
    if case.fuel.kind == "gas" and boiling and temperature_c < boiling.value:
        yield (
            Message(
                '"{substance}" condenses at {boiling_c:g} °C, but its density is that of a gas at '
                "{temperature_c:g} °C.",
                substance=case.fuel.id,
                boiling_c=boiling.value,
                temperature_c=temperature_c,
            )
        )


def _of_the_substance(case: Case, taken: Mapping[str, Property]) -> Iterator[Message]:
    fuel = case.fuel
    for name, each in taken.items():
        if each.doubt:
            yield (
                Message(
                    '"{substance}" has {option} = {value:g}, which is {doubt} and unconfirmed. You can give '
                    "your own.",
                    substance=fuel.id,
                    option=Key(name),
                    value=each.value,
                    doubt=each.doubt,
                )
            )
    if fuel.warns and any(each.basis != "stated" for each in taken.values()):
        yield Message('on the data of "{substance}": {note}', substance=fuel.id, note=fuel.note)


def _of_settings(case: Case) -> Iterator[Message]:
    """Also notes each named setting that a formula took, as given or as a default."""
    taken = {name: value for step in case.trace.steps + case.unshown for name, value in step.inputs.items()}
    for name in (name for name in UNCONFIRMED if name in taken):
        value = ",".join(map(str, taken[name])) if isinstance(taken[name], tuple) else taken[name]
        if name in case.model.option:
            case.or_else(name, value)
        if name in case.edition.unconfirmed and name not in case.given and _matters(case, name):
            yield Message(
                "{option} is {value}, which is unconfirmed. {doubt}.",
                option=Key(name),
                value=str(value),
                doubt=UNCONFIRMED[name].doubt,
            )


def _matters(case: Case, name: str) -> bool:
    """Whether a rival value would change the answer."""
    if not (rivals := UNCONFIRMED[name].rivals):
        return True
    others = (_worked(case.model, case.given | {name: rival}) for rival in rivals)
    return any((_results(other), other.zones) != (_results(case), case.zones) for other in others)
