"""What users call our keys, their units and their choices, in English and Russian."""

import re
import unicodedata
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, lru_cache

from georisk.resources import read_table


@lru_cache(maxsize=65_536)
def plain(name: str) -> str:
    """A name without the differences that people do not mean: case, ё, spaces and punctuation."""
    return " ".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", name).casefold().replace("ё", "е")))


def words(text: str) -> str:
    """The same, but a per cent sign is a word."""
    return plain(text.replace("%", " per cent "))


@dataclass(frozen=True)
class Unit:
    name: str
    measures: str
    size: Fraction
    russian: str

    def into(self, other: "Unit", value: float) -> float:
        """Exact in decimals, so that 0.4 MPa is the same number as 400 kPa."""
        return value if self == other else float(Fraction(repr(value)) * self.size / other.size)


@dataclass(frozen=True)
class KnownKey:
    """A column that a table may have."""

    key: str
    unit: Unit | None = None
    russian: tuple[str, ...] = ()
    english: tuple[str, ...] = ()

    @property
    def russian_heading(self) -> str:
        if not self.russian:
            return self.key
        has_unit = self.unit and self.unit.measures not in ("share", "count")
        return f"{self.russian[0]}, {self.unit.russian}" if self.unit and has_unit else self.russian[0]


def _listed(cell: str) -> tuple[str, ...]:
    return tuple(filter(None, cell.split(";")))


@cache
def _units() -> dict[Unit, set[str]]:
    found = {}
    for row in read_table("units"):
        above, _, below = row["size"].partition("/")
        spellings = _listed(row["spellings"])
        unit = Unit(row["unit"], row["measures"], Fraction(above) / Fraction(below or 1), (*spellings, "")[0])
        found[unit] = {words(each) for each in (unit.name, *spellings)}
    return found


@cache
def unit_named(name: str) -> Unit:
    return next(unit for unit in _units() if unit.name == name)


def unit_in(text: str, like: Unit) -> Unit | None:
    """The unit that the text spells, among those that measure the same."""
    spelt = words(text)
    return next(
        (unit for unit, known in _units().items() if unit.measures == like.measures and spelt in known), None
    )


def spellings(measures: str) -> dict[str, Unit]:
    return {
        each: unit for unit, known in _units().items() if unit.measures == measures for each in sorted(known)
    }


def is_unit(text: str) -> bool:
    return any(words(text) in known for known in _units().values())


@cache
def _terms() -> dict[str, KnownKey]:
    return {
        row["key"]: KnownKey(
            row["key"],
            unit_named(row["unit"]) if row["unit"] else None,
            _listed(row["russian"]),
            _listed(row["english"]),
        )
        for row in read_table("headings")
    }


def term(key: str) -> KnownKey:
    return _terms().get(key) or KnownKey(key)


@cache
def choices() -> dict[str, dict[str, tuple[str, ...]]]:
    """For each key, the spellings of each choice. The first is the Russian one."""
    found: dict[str, dict[str, tuple[str, ...]]] = {}
    for row in read_table("choices"):
        found.setdefault(row["key"], {})[row["choice"]] = _listed(row["spellings"])
    return found


@lru_cache(maxsize=4096)
def choice(key: str, text: str) -> str:
    """Our word for it, or else the text as it is."""
    # A size may follow a type, as in РВС-1000.
    spelt = plain(text).rstrip(" 0123456789") if key == "type" else plain(text)
    for ours, spellings in choices().get(key, {}).items():
        if spelt in map(plain, (ours, *spellings)):
            return ours
    return text
