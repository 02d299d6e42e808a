"""The record of a calculation, made while it is done."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any, TypeVar

from georisk.method.edition import Edition
from georisk.method.readings import assumed

T = TypeVar("T")


@dataclass(frozen=True)
class Step:
    """One line of a worked calculation. Names carry their units."""

    name: str
    value: Any
    formula: str
    reference: str
    """A message on where the edition gives the formula. It is empty for what is stated or assumed."""
    inputs: Mapping[str, Any]
    readings: tuple[str, ...] = field(default=(), compare=False, repr=False)
    """The ids of the decisions that were taken at it, or between it and the next step."""


def assuming(steps: tuple[Step, ...], *ids: str) -> tuple[Step, ...]:
    """Equal steps, of which the last also carries these readings."""
    if not ids:
        return steps
    last = steps[-1]
    readings = last.readings + assumed(*ids)
    return (*steps[:-1], Step(last.name, last.value, last.formula, last.reference, last.inputs, readings))


@cache
def _arguments(formula: Callable[..., Any]) -> tuple[str, ...]:
    return tuple(inspect.signature(formula).parameters)


class Trace:
    """Applies formulas and keeps the steps, so that what is shown is what was computed."""

    def __init__(self, edition: Edition, steps: tuple[Step, ...] = ()) -> None:
        self.edition = edition
        self.steps = steps

    def apply(self, name: str, formula: Callable[..., T], **inputs: Any) -> T:
        inputs |= self._settings_of(formula)
        return self.note(name, formula(**inputs), formula.__name__, **inputs)

    def number(self, name: str, formula: Callable[..., Any], **inputs: Any) -> float:
        """`apply`, for a formula that is given single numbers."""
        inputs |= self._settings_of(formula)
        return self.note(name, float(formula(**inputs)), formula.__name__, **inputs)

    def _settings_of(self, formula: Callable[..., Any]) -> dict[str, Any]:
        """A formula takes each of the edition's named settings that it has an argument for."""
        return {
            name: self.edition.values[name] for name in _arguments(formula) if name in self.edition.values
        }

    def note(self, name: str, value: T, rule: str, /, **inputs: Any) -> T:
        """Records a value that a table or a rule of the edition gives."""
        self.steps += (Step(name, value, rule, self.edition.references[rule], inputs),)
        return value

    def given(self, name: str, value: T, /, by: str = "stated", **inputs: Any) -> T:
        """Records a value that does not come from the edition."""
        self.steps += (Step(name, value, by, "", inputs),)
        return value

    def assume(self, *ids: str) -> None:
        """Records readings. They travel with the latest step, so there must be one."""
        self.steps = assuming(self.steps, *ids)

    def has_used(self, formula: Callable[..., Any]) -> bool:
        return any(step.formula == formula.__name__ for step in self.steps)
