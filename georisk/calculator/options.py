"""What a model asks for, and how a user's value is checked."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from numbers import Real
from typing import Any, Literal, Self

from georisk.errors import GeoriskError, suggestion

_NEXT_TO_NOTHING = 1e-9


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def listed(names: Iterable[str], joint: str) -> str:
    *others, last = map(flag, names)
    return f"{', '.join(others)} {joint} {last}" if others else last


@dataclass(frozen=True)
class Option:
    name: str
    """With its unit. It is the keyword in Python, and with hyphens the flag."""
    help: str
    kind: Literal["number", "whole", "choice", "text", "switch"] = "number"
    low: float | None = None
    """None for a number that must be above 0."""
    high: float = math.inf
    choices: tuple[str, ...] = ()
    default: float | str | None = None
    absent: str = ""
    """What is taken without it, where that is worked out and is no fixed default."""
    is_required: bool = False
    repeats: bool = False
    is_of_the_substance: bool = False

    def required(self) -> Self:
        return replace(self, is_required=True, default=None)

    @property
    def allowed(self) -> str:
        if self.kind not in ("number", "whole"):
            return ", ".join(self.choices)
        high = f"{self.high:g}".replace("e+0", "e").replace("e+", "e")
        return f"above 0, up to {high}" if self.low is None else f"from {self.low:g} to {high}"

    @property
    def shown_default(self) -> str:
        return f"{self.default:g}" if isinstance(self.default, float | int) else self.default or ""

    def allows(self, number: float) -> bool:
        return (number > 0 if self.low is None else number >= self.low) and number <= self.high

    def read(self, value: Any) -> Any:
        """The value of a command line's text, or of a Python argument."""
        if not self.repeats:
            return self._one(value)
        return [self._one(each) for each in (value if isinstance(value, list | tuple) else [value])]

    def _one(self, value: Any) -> Any:
        if self.kind == "switch":
            if value is not True:
                raise self._refused(value, "must be True or False.")
            return value
        if self.kind == "text":
            if self.repeats and isinstance(value, Mapping):
                return ",".join(f"{key}={each}" for key, each in value.items())
            if not (isinstance(value, str) and value.strip()):
                raise self._refused(value, "must be a name.")
            return value.strip()
        if self.kind == "choice":
            for choice in self.choices:
                if str(value).strip().lower().replace("-", "_") == choice.replace("-", "_"):
                    return choice
            raise self._refused(value, f"there is no such choice. {suggestion(str(value), self.choices)}")
        return self._number(value)

    def _number(self, value: Any) -> float:
        try:
            if isinstance(value, bool) or not isinstance(value, str | Real):
                raise ValueError
            number = float(Fraction(value) if isinstance(value, str) and "/" in value else value)
        except (ValueError, ArithmeticError):
            hint = " with a decimal point and no separators" * ("," in str(value))
            raise self._refused(value, f"must be a number{hint}.") from None
        if math.isnan(number):
            raise self._refused(value, "must be a number.")
        if not self.allows(number):
            raise self._refused(value, f"must be {self.allowed}.")
        if 0 < abs(number) < _NEXT_TO_NOTHING:
            raise self._refused(value, "that is too small to compute with. Check its exponent.")
        if self.kind == "whole" and not number.is_integer():
            raise self._refused(value, "must be a whole number.")
        return int(number) if self.kind == "whole" else number + 0.0

    def _refused(self, value: Any, why: str) -> GeoriskError:
        return GeoriskError(f'{flag(self.name)} is "{value}", but {why}')


def choice(name: str, help: str, *choices: str, default: str | None = None, absent: str = "") -> Option:
    return Option(name, help, "choice", choices=choices, default=default, absent=absent)


def read_all(options: Iterable[Option], values: Mapping[str, Any]) -> dict[str, Any]:
    """The values that are given. Every fault is reported at once."""
    known = {option.name: option for option in options}
    given, faults = {}, []
    for name, value in values.items():
        if name not in known:
            faults.append(f"there is no option {flag(name)}. {suggestion(flag(name), map(flag, known))}")
        elif value is not None and not (value is False and known[name].kind == "switch"):
            try:
                given[name] = known[name].read(value)
            except GeoriskError as error:
                faults.append(str(error))
    faults += (
        f"{flag(name)} is missing. {option.help}."
        for name, option in known.items()
        if option.is_required and values.get(name) is None
    )
    if faults:
        raise GeoriskError("\n".join(faults))
    return given
