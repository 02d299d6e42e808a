"""A model, and one case of it while it is worked out."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from georisk.calculator.options import Option, all_flags, any_flag
from georisk.calculator.substance import CRUDE_OIL, Fuel, fuel_of
from georisk.errors import GeoriskError
from georisk.language import term
from georisk.messages import Message
from georisk.method import phases
from georisk.method.edition import Edition
from georisk.method.editions import edition_named
from georisk.method.screening import with_screening
from georisk.method.steps import Step, Trace
from georisk.method.unconfirmed import UNCONFIRMED
from georisk.physics import evaporation
from georisk.physics.constants import Array, Floats

DETONATION_KPA = 1800.0
"""The method has 18 atmospheres within a detonating cloud. A formula that gives more is out of its range."""


@dataclass(frozen=True)
class CalcModel:
    """A row of the table of models. Its command, help, JSON and reference all come from this."""

    name: str
    title: Message
    source: Message
    about: Message
    """What it covers and where it ends."""
    work: Callable[["Case"], None]
    options: tuple[Option, ...]
    results: tuple[str, ...]
    """The steps that are its answer, by name. A case may lack some."""
    example: str
    plots: bool = False

    @cached_property
    def option(self) -> dict[str, Option]:
        return {each.name: each for each in self.options}


@dataclass(frozen=True)
class CalcZone:
    quantity: str
    threshold: float
    meaning: Message
    distance_m: float | None
    """None where the threshold is reached nowhere."""


@dataclass(frozen=True)
class Curves:
    """What a plot shows: quantities against distance, a panel each."""

    measured_from: Message
    """Such as "from the pool's edge"."""
    reach_m: float
    of: Mapping[str, Callable[[Array], Floats]]
    marks_zones: bool = True
    from_m: float = 0.0
    at_m: float | None = None


@dataclass
class Case:
    """It notes each option that is read, so that no default is silent and no given value is idle."""

    model: CalcModel
    given: dict[str, Any]
    used: set[str] = field(default_factory=set)
    defaults: dict[str, Any] = field(default_factory=dict)
    warnings: list[Message] = field(default_factory=list)
    notes: list[Message] = field(default_factory=list)
    zones: list[CalcZone] = field(default_factory=list)
    curves: Curves | None = None
    unanswered: set[str] = field(default_factory=set)
    """Results of the model that have several values in this case, which its zones list."""
    unshown: tuple[Step, ...] = ()
    """Steps that its zones rest on, though no distance was asked for."""

    def __getitem__(self, name: str) -> Any:
        option = self.model.option[name]
        if name not in self.given and option.default is None:
            raise GeoriskError(option.missing)
        return self.or_else(name, option.default)

    def or_else(self, name: str, default: Any) -> Any:
        return self.get(name) if name in self.given else self.defaults.setdefault(name, default)

    def get(self, name: str) -> Any:
        """The user's value, or None."""
        self.used.add(name)
        return self.given.get(name)

    def pick(self, *names: str) -> dict[str, Any]:
        return {name: self[name] for name in names}

    def at_most_one(self, *names: str) -> str | None:
        given = [name for name in names if name in self.given]
        if len(given) > 1:
            raise GeoriskError(
                Message("{options} are given together. Keep one of them.", options=all_flags(given))
            )
        return given[0] if given else None

    def one_of(self, *names: str) -> str:
        if (name := self.at_most_one(*names)) is None:
            raise GeoriskError(Message("{options} is missing. Give one of them.", options=any_flag(names)))
        return name

    def stated(self, name: str) -> float:
        """An option that is also a result."""
        return float(self.trace.given(name, self[name]))

    def add(self, steps: Iterable[Step]) -> None:
        self.trace.steps += tuple(step for step in steps if step not in self.trace.steps)

    def value(self, name: str) -> Any:
        """Of the last step of that name."""
        return {step.name: step.value for step in self.trace.steps}.get(name)

    @cached_property
    def trace(self) -> Trace:
        edition = with_screening(edition_named(self["method"]) if "method" in self.model.option else None)
        own = {
            name: self.given[name] for name in UNCONFIRMED if name in self.given and name in edition.values
        }
        if "class_1_regimes" in own:
            own["class_1_regimes"] = tuple(map(int, own["class_1_regimes"].split(",")))
        if self.given.get("flame") == CRUDE_OIL:
            cited = {"flame_table": edition.references["guide_flame"]}
            edition = replace(edition, references={**edition.references, **cited})
        return Trace(edition.with_values(own))

    @property
    def edition(self) -> Edition:
        return self.trace.edition

    @cached_property
    def fuel(self) -> Fuel:
        kind = self.get("kind")
        if not self.get("substance") and "kind" in self.model.option:
            kind = self.or_else("kind", self.model.option["kind"].choices[0])
        self.used |= {"flame", "chemical_formula"}
        return fuel_of(self.given, kind, self.edition)

    @property
    def fluid(self) -> Fuel:
        if not (self.fuel.is_liquid or self.fuel.kind == "gas"):
            raise GeoriskError(
                Message(
                    '"{substance}" is a {kind}, but this is for liquids and gases.',
                    substance=self.fuel.id,
                    kind=term(self.fuel.kind),
                )
            )
        return self.fuel

    def liquid(self, temperature_c: float, instead: Message) -> Fuel:
        """One that lies below its boiling point. `instead` says what to do about any other."""
        if not self.fluid.is_liquid:
            raise GeoriskError(
                Message(
                    '"{substance}" is a gas, but this is for liquids. {instead}',
                    substance=self.fuel.id,
                    instead=instead,
                )
            )
        if phases.boils(self.fuel, temperature_c):
            raise GeoriskError(
                Message(
                    '"{substance}" boils at {temperature_c:g} °C, but this is for a liquid that does not. '
                    "{instead}",
                    substance=self.fuel.id,
                    temperature_c=temperature_c,
                    instead=instead,
                )
            )
        return self.fuel

    def vapour_density(self, temperature_c: float) -> float:
        inputs = {**self.fuel.pick("molar_mass_kg_kmol"), "temperature_c": temperature_c}
        return self.trace.number("vapour_density_kg_m3", evaporation.vapour_density, **inputs)

    def air_density(self, temperature_c: float, name: str = "air_density_kg_m3") -> float:
        density_kg_m3 = float(evaporation.air_density(temperature_c))
        return self.trace.given(name, density_kg_m3, by="air_density", temperature_c=temperature_c)
