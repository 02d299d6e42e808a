"""What a model asks for, and how a user's value is checked."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from numbers import Real
from typing import Any, Literal, Self

from georisk.errors import GeoriskError, suggestion
from georisk.messages import Message, all_of, either, joined, reason

_NEXT_TO_NOTHING = 1e-9


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def all_flags(names: Iterable[str]) -> Message:
    *others, last = map(flag, names)
    return all_of(filter(None, (", ".join(others), last)))


def any_flag(names: Iterable[str]) -> Message:
    *others, last = map(flag, names)
    return either(filter(None, (", ".join(others), last)))


@dataclass(frozen=True)
class Option:
    name: str
    """With its unit. It is the keyword in Python, and with hyphens the flag."""
    help: Message
    kind: Literal["number", "whole", "choice", "text", "switch"] = "number"
    low: float | None = None
    """None for a number that must be above 0."""
    high: float = math.inf
    choices: tuple[str, ...] = ()
    default: float | str | None = None
    absent: Message | None = None
    """What is taken without it, where that is worked out and is no fixed default."""
    is_required: bool = False
    repeats: bool = False
    is_of_the_substance: bool = False

    def required(self) -> Self:
        return replace(self, is_required=True, default=None)

    @property
    def sentence(self) -> Message:
        return joined([self.help, "."], "")

    @property
    def missing(self) -> Message:
        return joined([Message("{option} is missing.", option=flag(self.name)), self.sentence])

    @property
    def allowed(self) -> Message:
        """Its numbers are written as they must be typed."""
        if self.kind not in ("number", "whole"):
            return joined(self.choices, ", ")
        high = f"{self.high:g}".replace("e+0", "e").replace("e+", "e")
        if self.low is None:
            return Message("above 0, up to {high}", high=high)
        return Message("from {low} to {high}", low=f"{self.low:g}", high=high)

    @property
    def shown_default(self) -> str:
        return f"{self.default:g}" if isinstance(self.default, float | int) else self.default or ""

    def allows(self, number: float) -> bool:
        return (number > 0 if self.low is None else number >= self.low) and number <= self.high

    def read(self, value: Any, called: str = "") -> Any:
        """The value of a command line's text, or of a Python argument. Errors name `called` or the flag."""
        if not self.repeats:
            return self._one(value, called or flag(self.name))
        values = value if isinstance(value, list | tuple) else [value]
        return [self._one(each, called or flag(self.name)) for each in values]

    def _one(self, value: Any, called: str) -> Any:
        given = {"option": called, "value": str(value)}
        if self.kind == "switch":
            if value is not True:
                raise GeoriskError(Message('{option} is "{value}", but must be True or False.', **given))
            return value
        if self.kind == "text":
            if self.repeats and isinstance(value, Mapping):
                return ",".join(f"{key}={each}" for key, each in value.items())
            if not (isinstance(value, str) and value.strip()):
                raise GeoriskError(Message('{option} is "{value}", but must be a name.', **given))
            return value.strip()
        if self.kind == "choice":
            for choice in self.choices:
                if str(value).strip().lower().replace("-", "_") == choice.replace("-", "_"):
                    return choice
            fault = Message('{option} is "{value}", but there is no such choice.', **given)
            raise GeoriskError(joined([fault, suggestion(str(value), self.choices)]))
        return self._number(value, given)

    def _number(self, value: Any, given: dict[str, str]) -> float:
        try:
            if isinstance(value, bool) or not isinstance(value, str | Real):
                raise ValueError
            number = float(Fraction(value) if isinstance(value, str) and "/" in value else value)
        except (ValueError, ArithmeticError):
            number = math.nan
        if math.isnan(number) and "," in str(value):
            fault = Message(
                '{option} is "{value}", but must be a number with a decimal point and no separators.', **given
            )
        elif math.isnan(number):
            fault = Message('{option} is "{value}", but must be a number.', **given)
        elif not self.allows(number):
            fault = Message('{option} is "{value}", but must be {allowed}.', **given, allowed=self.allowed)
        elif 0 < abs(number) < _NEXT_TO_NOTHING:
            fault = Message(
                '{option} is "{value}", but that is too small to compute with. Check its exponent.', **given
            )
        elif self.kind == "whole" and not number.is_integer():
            fault = Message('{option} is "{value}", but must be a whole number.', **given)
        else:
            return int(number) if self.kind == "whole" else number + 0.0
        raise GeoriskError(fault)


def choice(
    name: str, help: Message, *choices: str, default: str | None = None, absent: Message | None = None
) -> Option:
    return Option(name, help, "choice", choices=choices, default=default, absent=absent)


def read_all(options: Iterable[Option], values: Mapping[str, Any]) -> dict[str, Any]:
    """The values that are given. Every fault is reported at once."""
    known = {option.name: option for option in options}
    given, faults = {}, []
    for name, value in values.items():
        if name not in known:
            unknown = Message("there is no option {option}.", option=flag(name))
            faults.append(joined([unknown, suggestion(flag(name), map(flag, known))]))
        elif value is not None and not (value is False and known[name].kind == "switch"):
            try:
                given[name] = known[name].read(value)
            except GeoriskError as error:
                faults.append(reason(error))
    faults += (
        option.missing for name, option in known.items() if option.is_required and values.get(name) is None
    )
    if faults:
        raise GeoriskError(joined(faults, "\n"))
    return given
