"""Recomputes the published figures of `data/verification.csv`."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from fnmatch import fnmatchcase
from functools import cache
from importlib import import_module
from typing import Any

import numpy as np

from georisk.api.assessment import assess
from georisk.api.calc import calc
from georisk.api.load import load_site
from georisk.messages import Message, Numeral, joined
from georisk.progress import silent
from georisk.resources import SITES, read_table
from georisk.risk.findings import Findings
from georisk.scenarios.scenario import Scenario

Inputs = dict[str, Any]


@dataclass(frozen=True)
class Figure:
    """A row of the table. `probe`, `subject`, `name` and `inputs` say how to get our value."""

    group: Message
    title: Message
    published: str
    rule: str
    by_hand: str
    """What the source's own inputs give, where its figure does not follow from them."""
    source: Message
    note: Message
    probe: str
    site: str
    subject: str
    name: str
    inputs: str

    def compute(self) -> float:
        pairs = (pair.split("=") for pair in self.inputs.split())
        inputs = {key: value if value[0].isalpha() else float(value) for key, value in pairs}
        return float(_PROBES[self.probe](self, inputs))

    def holds(self, ours: float) -> bool:
        """Whether our value meets the row's rule."""
        text = self.by_hand if self.rule == "by hand" else self.published
        expected, digit = float(text), 10.0 ** int(Decimal(text).as_tuple().exponent)
        half_digit = 0.5 * digit * (1 + 1e-9)
        if self.rule in ("digits", "by hand"):
            return abs(ours - expected) <= half_digit
        if self.rule == "cut off":
            return expected <= ours < expected + digit
        if self.rule == "1 %":
            return abs(ours - expected) <= 0.01 * abs(expected)
        if self.rule == "upper bound":
            return expected / 2 <= ours <= expected + half_digit
        raise ValueError(f"unknown rule {self.rule!r} for {self.title!r}")


@cache
def figures() -> tuple[Figure, ...]:
    rows: list[dict[str, Any]] = read_table("verification")
    for row in rows:
        row |= {name: Message(row[name]) for name in ("group", "source", "note")}
    return tuple(Figure(**row | {"title": _title(row["title"])}) for row in rows)


def _title(text: str) -> Message:
    """The rows of a published table share one template."""
    if found := re.fullmatch(r"No\. (\d+), (.+)", text):
        return Message("No. {number}, {scenario}", number=found[1], scenario=found[2])
    if found := re.fullmatch(r"Probit ([\d.]+)", text):
        return Message("Probit {value}", value=Numeral(found[1]))
    if found := re.fullmatch(r"(.+), (\d+) kW/m²", text):
        return Message("{material}, {flux} kW/m²", material=Message(found[1]), flux=found[2])
    return joined([text.removesuffix(text.lstrip()), Message(text.lstrip())], "")


@cache
def _example(name: str) -> Findings:
    return Findings(load_site(SITES / name), silent)


@cache
def _summary(name: str) -> Any:
    return assess(load_site(SITES / name)).summary


def _in_summary(figure: Figure, inputs: Inputs) -> Any:
    """The row's name is a path, such as `workers.0.individual_risk`."""
    found = _summary(figure.site)
    for key in figure.name.split("."):
        found = found[int(key) if key.isdigit() else key]
    return found


def _rounded_room(figure: Figure, inputs: Inputs) -> float:
    """The manual rounds each fire's frequency to two digits, and its lethality to one."""
    fires = _in_summary(figure, inputs)
    return sum(
        float(f"{each['frequency_per_year']:.1e}") * float(f"{each['lethality']:.0e}") for each in fires
    )


def _scenarios(figure: Figure) -> list[Scenario]:
    patterns = figure.subject.split(";")
    return [
        each for each in _example(figure.site).scenarios if any(fnmatchcase(each.id, p) for p in patterns)
    ]


def _step(figure: Figure, inputs: Inputs) -> float:
    (scenario,) = _scenarios(figure)
    at_distance = scenario.effect.harms[0][1].profiles[0].steps_at(**inputs) if inputs else ()
    return float({step.name: step.value for step in scenario.steps + at_distance}[figure.name])


def _most_deaths(figure: Figure, inputs: Inputs) -> float:
    social = _example(figure.site).social
    assert social is not None
    return social.max_deaths


def _formula(figure: Figure, inputs: Inputs) -> float:
    return float(getattr(import_module(f"georisk.physics.{figure.subject}"), figure.name)(**inputs))


_PROBES: dict[str, Callable[[Figure, Inputs], float]] = {
    "count": lambda figure, _: len(_scenarios(figure)),
    "frequency": lambda figure, _: sum(each.frequency_per_year for each in _scenarios(figure)),
    "step": _step,
    "risk": lambda figure, at: _example(figure.site).field.at(np.array([at["x"]]), np.array([at["y"]]))[0],
    "worker": lambda figure, _: _example(figure.site).workers[figure.subject],
    "residents": lambda figure, _: _example(figure.site).homes[figure.subject].risk_per_year,
    "deaths": _most_deaths,
    "summary": _in_summary,
    "rounded_room": _rounded_room,
    "calc": lambda figure, options: calc(figure.subject, **options)[figure.name],
    "formula": _formula,
}
