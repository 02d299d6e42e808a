"""Substances: tables П1.1 and П1.2, with the properties that the manual lacks."""

import difflib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Literal, cast

from georisk.errors import GeoriskError
from georisk.messages import Heading, Key, Message, either, joined
from georisk.method.citations import Citation
from georisk.resources import read_table
from georisk.vocabulary import plain

Kind = Literal["gas", "flammable_liquid", "combustible_liquid", "dust", "solid"]
FlameKind = Literal["lng", "lpg", "gasoline", "diesel", "hydrogen", "oil_product", "pure_liquid"]

ANTOINE = ("antoine_a", "antoine_b", "antoine_c")
ANTOINE_RANGE = ("antoine_min_c", "antoine_max_c")

_PRINTED = (
    "molar_mass_kg_kmol",
    "flash_point_c",
    "autoignition_c",
    *ANTOINE,
    *ANTOINE_RANGE,
    "lfl_percent",
    "lfl_g_m3",
    "heat_of_combustion_kj_kg",
)
_UNCONFIRMED = {
    "typical": Message("a typical value"),
    "analogy": Message("taken by analogy"),
    "unknown": Message("the most sensitive class, as nothing is known"),
}
_MOST_CANDIDATES = 8


@dataclass(frozen=True)
class Property:
    """A value, and how far it can be trusted."""

    value: float
    basis: str
    source: str
    """A message, unless it is the user's."""

    @property
    def doubt(self) -> Message | None:
        return _UNCONFIRMED.get(self.basis)


@dataclass(frozen=True, eq=False)
class Substance:
    id: str
    name_en: str
    name_ru: str
    aliases: tuple[str, ...]
    formula: str
    kind: Kind
    flame: FlameKind | None
    properties: Mapping[str, Property]
    source: str
    note: str
    warns: bool
    """Whether the note matters to a result: a value is not the printed one, or may understate the risk."""

    @property
    def names(self) -> tuple[str, ...]:
        return (self.id, self.name_en, self.name_ru, *self.aliases)

    @property
    def is_liquid(self) -> bool:
        return self.kind in ("flammable_liquid", "combustible_liquid")

    def __contains__(self, key: str) -> bool:
        return key in self.properties

    def __getitem__(self, key: str) -> float:
        if key not in self.properties:
            raise GeoriskError(self.lacks([key]))
        return self.properties[key].value

    def pick(self, *keys: str) -> dict[str, float]:
        """Some properties by name, as a formula's arguments."""
        return {key: self[key] for key in keys}

    def lacks(self, keys: Iterable[str]) -> Message:
        return Message(
            'substance "{id}" has no {keys}. Give the value in a {table} table (with {like} = "…" to keep '
            "the rest of a built-in substance), and name that substance here.",
            id=self.id,
            keys=joined((Key(key, typed=True) for key in keys), ", "),
            table=Heading("[[substance]]"),
            like=Key("like", typed=True),
        )


@cache
def built_in_substances() -> tuple[Substance, ...]:
    rows = read_table("substances")
    properties = {
        row["id"]: {
            key: Property(float(row[key]), "manual", Citation(row["source"])) for key in _PRINTED if row[key]
        }
        for row in rows
    }
    for row in read_table("substance_properties"):
        properties[row["id"]][row["property"]] = Property(
            float(row["value"]), row["basis"], Citation(row["source"])
        )
    for row in read_table("fuel_classes"):
        for key, basis in (("fuel_class", "class_basis"), ("beta", "beta_basis")):
            if row[key]:
                properties[row["id"]][key] = Property(float(row[key]), row[basis], Citation(row["source"]))
    flames = {row["id"]: row["flame"] or None for row in read_table("substance_flames")}
    return tuple(
        Substance(
            id=row["id"],
            name_en=row["name_en"],
            name_ru=row["name_ru"],
            aliases=tuple(filter(None, row["aliases"].split(";"))),
            formula=row["formula"],
            kind=cast(Kind, row["kind"]),
            flame=cast(FlameKind | None, flames.get(row["id"])),
            properties=properties[row["id"]],
            source=Citation(row["source"]),
            note=Citation(row["note"]),
            warns=bool(row["warn"]),
        )
        for row in rows
    )


@cache
def _groups() -> dict[str, list[str]]:
    rows = read_table("substance_groups")
    return {plain(name): row["ids"].split(";") for row in rows for name in row["names"].split(";")}


def matching(name: str, substances: Iterable[Substance]) -> list[Substance]:
    """The substance of exactly that name, or else all that it stands for or is a part of."""
    wanted, known = plain(name), list(substances)
    exact = [each for each in known if wanted in map(plain, each.names)]
    group = [each for id_ in _groups().get(wanted, ()) for each in known if each.id == id_]
    return (
        exact[:1] or group or [each for each in known if any(wanted in plain(other) for other in each.names)]
    )


def find_substance(name: str, substances: Iterable[Substance]) -> Substance:
    """The first substance of that name. A part of a name is never enough."""
    known = list(substances)
    candidates = matching(name, known)
    if candidates and plain(name) in map(plain, candidates[0].names):
        return candidates[0]
    ids = [each.id for each in candidates]
    if len(ids) > 1:
        raise GeoriskError(_fits_several(name, candidates))
    if not ids:
        id_of = {plain(other): each.id for each in known for other in each.names}
        ids = [id_of[close] for close in difflib.get_close_matches(plain(name), id_of)]
    offered = [f'"{each}"' for each in dict.fromkeys(ids)][:_MOST_CANDIDATES]
    sentences = (
        Message('unknown substance "{name}".', name=name),
        Message("Did you mean {offered}?", offered=either(offered)) if offered else "",
        Message("`georisk substances` lists them all."),
    )
    raise GeoriskError(joined(sentences))


def _fits_several(name: str, candidates: list[Substance]) -> Message:
    listed = joined((f'"{each.id}" ({each.name_ru})' for each in candidates[:_MOST_CANDIDATES]), ", ")
    return Message(
        'substance "{name}" fits several: {listed}. Name one, or say once which it is, in a {table} with '
        '{id} = "{name}" and {like} = "{first}".',
        name=name,
        listed=Message("{names} and more", names=listed) if len(candidates) > _MOST_CANDIDATES else listed,
        table=Heading("[[substance]]"),
        id=Key("id", typed=True),
        like=Key("like", typed=True),
        first=candidates[0].id,
    )
