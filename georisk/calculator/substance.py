"""The substance of a calculation: a built-in one, the user's own figures, or both."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from georisk.calculator.options import Option, all_flags, choice, flag
from georisk.errors import GeoriskError
from georisk.messages import Message, N
from georisk.method.edition import Edition
from georisk.method.substances import ANTOINE, ANTOINE_RANGE, Property, Substance, find_substance

CRUDE_OIL = N("crude oil").replace(" ", "_")
"""The row of flames that only the teaching guide has."""

SUBSTANCE = Option(
    "substance",
    Message("An id or a Russian name from `georisk substances`. Each figure below replaces its own"),
    "text",
    is_of_the_substance=True,
)
FLAME = replace(
    choice(
        "flame",
        Message("The row of the table of flames, or the formula for its power"),
        *("lng", "lpg", "gasoline", "diesel", CRUDE_OIL, "oil_product", "pure_liquid"),
    ),
    is_of_the_substance=True,
)
PROPERTIES = {
    option.name: replace(option, is_of_the_substance=True)
    for option in (
        Option("molar_mass_kg_kmol", Message("Molar mass"), low=2, high=1000),
        Option("lfl_percent", Message("Lower flammable limit by volume"), low=0.1, high=100),
        Option("heat_of_combustion_kj_kg", Message("Heat of combustion"), low=500, high=150_000),
        Option("liquid_density_kg_m3", Message("Density of the liquid"), low=50, high=5000),
        Option("boiling_point_c", Message("Normal boiling point"), low=-260, high=600),
        Option("heat_capacity_kj_kg_k", Message("Heat capacity of the liquid"), low=0.1, high=20),
        Option("latent_heat_kj_kg", Message("Heat of evaporation"), low=10, high=5000),
        Option("antoine_a", Message("A in lg Ps = A − B/(C + t), in kPa and °C"), high=20),
        Option("antoine_b", Message("B in the same formula"), high=10_000),
        Option("antoine_c", Message("C in the same formula"), low=100, high=500),
        Option("gamma", Message("Ratio of the heat capacities of the gas"), low=1.001, high=1.7),
        Option("critical_pressure_kpa", Message("Critical pressure"), low=200, high=30_000),
        Option("critical_temperature_k", Message("Critical temperature"), low=5, high=1200),
        Option("burning_rate_kg_m2_s", Message("Burning rate of a pool"), high=1),
        Option("emissive_power_kw_m2", Message("Surface emissive power of the flame"), high=500),
        Option("fuel_class", Message("Sensitivity to explosion, 1 the most"), "whole", low=1, high=4),
        Option("beta", Message("Energy over that of a typical hydrocarbon"), high=3.5),
    )
}


def substance_options(*properties: str, kinds: tuple[str, ...] = ()) -> tuple[Option, ...]:
    """The first of `kinds` is taken where no substance is named."""
    absent = Message("the named substance's own kind, or else {kind}", kind="".join(kinds[:1]))
    kind = (
        (
            replace(
                choice("kind", Message("What the substance is"), *kinds, absent=absent),
                is_of_the_substance=True,
            ),
        )
        if kinds
        else ()
    )
    return SUBSTANCE, *kind, *(PROPERTIES[name] for name in properties)


class Watched(Mapping[str, Property]):
    """Properties that remember which of them were read, so that the answer can list just those."""

    def __init__(self, known: Mapping[str, Property]) -> None:
        self.known = known
        self.taken: dict[str, Property] = {}

    def __getitem__(self, key: str) -> Property:
        return self.taken.setdefault(key, self.known[key])

    def __contains__(self, key: object) -> bool:
        return key in self.known

    def __iter__(self) -> Iterator[str]:
        return iter(self.known)

    def __len__(self) -> int:
        return len(self.known)


@dataclass(frozen=True, eq=False)
class Fuel(Substance):
    properties: Watched
    is_built_in: bool

    def lacks(self, keys: Iterable[str]) -> Message:
        options = all_flags(keys)
        if self.is_built_in:
            return Message(
                'the tables lack a value for "{substance}". Give {options}.',
                substance=self.id,
                options=options,
            )
        return Message(
            "--substance is missing. Name one from `georisk substances`, or give {options}.", options=options
        )


def fuel_of(given: Mapping[str, Any], kind: str | None, edition: Edition) -> Fuel:
    """`kind` replaces the named substance's own."""
    like = find_substance(given["substance"], edition.substances) if "substance" in given else _NAMELESS
    own = {name: Property(given[name], "stated", flag(name)) for name in PROPERTIES if name in given}
    if 0 < len(own.keys() & ANTOINE) < len(ANTOINE):
        raise GeoriskError(Message("give all three of {options}, or none.", options=all_flags(ANTOINE)))
    # What belongs to a value that the user replaces does not carry over.
    outdated = [
        *((*ANTOINE_RANGE, "antoine_checked_max_c") if "antoine_a" in own else ()),
        *(["burning_rate_kg_m2_s"] if given.get("flame", like.flame) != like.flame else ()),
        *(["beta"] if "heat_of_combustion_kj_kg" in own else ()),
    ]
    kept = {name: each for name, each in like.properties.items() if name not in outdated}
    changes = {
        "properties": Watched(kept | own),
        "kind": {"liquid": "flammable_liquid"}.get(kind or "", kind) or like.kind,
        "flame": given.get("flame", like.flame),
        "formula": given.get("chemical_formula", like.formula),
    }
    fields: dict[str, Any] = vars(like) | changes
    return Fuel(**fields, is_built_in=like is not _NAMELESS)


_NAMELESS = Substance(
    Message("your substance"), "", "", (), "", "flammable_liquid", None, {}, "", "", warns=False
)
