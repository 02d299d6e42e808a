"""Steps as a reviewer reads them: the formula, the numbers put in, and the result.

`data/notation/` has each quantity's symbol and each formula's text. The result is always the step's own.
A test works out every printed formula, and holds it to that result.
"""

import ast
import tomllib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import numpy as np

from georisk.language import Language
from georisk.messages import Message
from georisk.method.expressions import Math, Run, Setter, figure, names_in, parsed, symbol, value_of
from georisk.method.row_names import row_name
from georisk.method.steps import Step
from georisk.resources import DATA

USERS_TEXT = "text"
"""In place of a unit: the value is a message, or else a name of the user's, which is never translated."""

# Its inputs are all that tells one from the next.
_ONE_OF_MANY = "one_flames_flux_kw_m2"


@dataclass(frozen=True)
class Quantity:
    symbol: str
    unit: str
    """A message, unless it is `USERS_TEXT`."""
    label: Message


@dataclass(frozen=True)
class PrintedFormula:
    """One way to print a step."""

    formula: str = ""
    where: Mapping[str, str] = field(default_factory=dict)
    """Terms of the formula, by their symbols. Each may use those before it."""
    names: Mapping[str, str] = field(default_factory=dict)
    """The quantities that the step's own names stand for, where they differ."""
    note: str = ""
    when: str = ""


@dataclass(frozen=True)
class Given:
    label: str
    line: Math


@dataclass(frozen=True)
class Worked:
    step: Step
    label: str
    reference: str
    givens: tuple[Given, ...]
    """Its inputs that no earlier step has shown."""
    terms: tuple[Math, ...]
    symbol: Math
    formula: Math
    numbers: Math
    result: str
    """With its unit."""
    note: str

    @property
    def line(self) -> Math:
        return _equation(self.symbol, self.formula, self.numbers, (Run(self.result),))

    @property
    def title(self) -> str:
        """A result that has neither symbol nor formula, such as a table's row, stands here."""
        return self.label if len(self.line) > 1 else f"{self.label}: {self.result}"

    @property
    def lines(self) -> tuple[Math, ...]:
        """What goes under the title."""
        return (*self.terms, self.line) if len(self.line) > 1 else ()


@cache
def _section(name: str) -> dict[str, Any]:
    joined: dict[str, Any] = {}
    for file in sorted((DATA / "notation").glob("*.toml")):
        entries = tomllib.loads(file.read_text("utf-8"))[name]
        if twice := joined.keys() & entries:
            raise ValueError(f"{file.name} repeats {', '.join(sorted(twice))}")
        joined |= entries
    return joined


@cache
def quantities() -> dict[str, Quantity]:
    return {
        name: Quantity(letters, unit if unit == USERS_TEXT else Message(unit), Message(label))
        for name, (letters, unit, label) in _section("quantities").items()
    }


@cache
def forms() -> dict[str, list[PrintedFormula]]:
    """By a step's formula, or by that and its name with a dot between."""
    return {
        key: [
            PrintedFormula(each)
            if isinstance(each, str)
            else PrintedFormula(**each | {"note": Message(each.get("note", ""))})
            for each in (entry if isinstance(entry, list) else [entry])
        ]
        for key, entry in _section("formulas").items()
    }


def form_of(step: Step) -> PrintedFormula:
    """The first of its forms that has all its inputs, and whose condition holds."""
    inputs = plain_inputs(step)
    for form in forms().get(f"{step.formula}.{step.name}") or forms()[step.formula]:
        texts = filter(None, (form.formula, form.when, *form.where.values()))
        needed = {name for text in texts for name in names_in(parsed(text))} - form.where.keys()
        if needed <= inputs.keys() and (not form.when or value_of(parsed(form.when), inputs)):
            return form
    raise KeyError(f"no form of {step.formula} fits {step.name} from {', '.join(inputs)}")


def plain(value: Any) -> Any:
    """As JSON can hold it: NumPy's numbers become Python's, and tuples lists. A message stays one."""
    if isinstance(value, str):
        return value
    return [plain(each) for each in value] if isinstance(value, tuple | list) else np.asarray(value).tolist()


def plain_inputs(step: Step) -> dict[str, Any]:
    return {name: plain(value) for name, value in step.inputs.items()}


def with_unit(value: Any, quantity: Quantity, say: Language) -> str:
    if isinstance(value, bool):
        return say("yes") if value else say("no")
    if isinstance(value, str):
        return say.message(value) if quantity.unit == USERS_TEXT else say.term(value)
    text = (
        say.listed([figure(each, say) for each in value]) if isinstance(value, list) else figure(value, say)
    )
    return f"{text}{'' if quantity.unit == '°' else ' '}{say(quantity.unit)}" if quantity.unit else text


def worked(steps: Iterable[Step], say: Language) -> Iterator[Worked]:
    # What each symbol last stood for.
    shown: dict[str, str] = {}
    for step in steps:
        yield _worked(step, say, shown)


def _worked(step: Step, say: Language, shown: dict[str, str]) -> Worked:
    form, values = form_of(step), plain_inputs(step)
    known = {name: quantities()[form.names.get(name, name)] for name in (*values, step.name)}
    symbols = {name: symbol(each.symbol, say) for name, each in known.items()}
    givens = []
    for name, value in values.items():
        # A sum's own numbers show its list.
        if isinstance(value, list) and form.formula and name in names_in(parsed(form.formula)):
            continue
        text = with_unit(row_name(name, value, say), known[name], say)
        if shown.get(key := known[name].symbol or known[name].label) != text or step.name == _ONE_OF_MANY:
            shown[key] = text
            givens.append(Given(say(known[name].label), _equation(symbols[name], (Run(text),))))

    terms = []
    for name, text in form.where.items():
        symbols[name], values[name] = symbol(name, say), value_of(parsed(text), values)
        sides = _sides(parsed(text), values, symbols, say)
        if shown.get(key := f"{name} = {text}") != (number := figure(values[name], say)):
            shown[key] = number
            terms.append(_equation(symbols[name], *sides, (Run(number),)))
    formula, numbers = _sides(parsed(form.formula), values, symbols, say) if form.formula else ((), ())
    result = with_unit(row_name(step.name, plain(step.value), say), known[step.name], say)
    shown[known[step.name].symbol or known[step.name].label] = result
    label, reference = say(known[step.name].label), say.message(step.reference)
    return Worked(
        step,
        label,
        reference,
        (*givens,),
        (*terms,),
        symbols[step.name],
        formula,
        numbers,
        result,
        say(form.note),
    )


def _sides(
    node: ast.expr, values: Mapping[str, Any], symbols: Mapping[str, Math], say: Language
) -> tuple[Math, Math]:
    """The formula and its numbers, less a side that would only repeat the next."""
    formula, numbers = Setter(values, say, symbols)(node), Setter(values, say)(node)
    is_a_number = len(numbers) == 1 and not {" ", "·"} & set(numbers[0].text.replace("·10⁻", ""))
    return formula if formula != numbers else (), () if is_a_number else numbers


def _equation(*sides: Math) -> Math:
    written = (side for side in sides if any(run.text for run in side))
    return tuple(run for side in written for run in (Run(" = "), *side))[1:]
