"""The tables of the two teaching texts, and how far each of their formulas is confirmed."""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from georisk.messages import Message, joined
from georisk.method.citations import Citation
from georisk.method.edition import Edition
from georisk.method.editions import mchs_404, vniipo_2010
from georisk.method.named import names_of
from georisk.method.tables import read_flames
from georisk.resources import read_table

BASES = {
    "printed": Message("as printed"),
    "corrected": Message("with its misprint corrected"),
    "seen": Message("seen in a standard or in another program"),
    "derived": Message("derived from the lecture's text"),
    "recalled": Message("recalled and not confirmed"),
    "partly_recalled": Message("seen elsewhere, but one constant is recalled and not confirmed"),
}


@dataclass(frozen=True)
class Provenance:
    reference: Message
    basis: str
    """A key of `BASES`. It is empty for a formula of the method itself."""
    warning: Message

    @property
    def text(self) -> Message:
        return joined([self.reference, BASES[self.basis]], "; ") if self.basis else self.reference


@dataclass(frozen=True)
class Ignitable:
    """A row of the guide's table 2. Its last seven rows repeat straw's values, so they are left out."""

    names: tuple[str, ...]
    critical_flux_kw_m2: float


@dataclass(frozen=True)
class DamageLevel:
    overpressure_kpa: float
    factor: float
    meaning: Message


@cache
def provenances() -> dict[str, Provenance]:
    return {
        row["formula"]: Provenance(Citation(row["reference"]), row["basis"], Message(row["warning"]))
        for row in read_table("screening_formulas")
    }


def with_screening(edition: Edition | None) -> Edition:
    """An edition that can cite these texts too. With none, the manual's rules under the manual's name."""
    base = edition or replace(vniipo_2010(), references=mchs_404().references)
    cited = {formula: each.text for formula, each in provenances().items()}
    return replace(
        base, references={**base.references, **cited}, flames={**base.flames, **read_flames("guide_flames")}
    )


@cache
def ignitables() -> dict[str, Ignitable]:
    return {
        row["id"]: Ignitable(names_of(row), float(row["critical_flux_kw_m2"]))
        for row in read_table("ignition_materials")
    }


def tank_ignition() -> tuple[list[float], list[float]]:
    """The rising fluxes of the guide's table 3, and their times."""
    rows = read_table("tank_ignition")
    return [float(row["heat_flux_kw_m2"]) for row in rows], [float(row["time_s"]) for row in rows]


@cache
def damage_levels() -> tuple[DamageLevel, ...]:
    return tuple(
        DamageLevel(float(row["overpressure_kpa"]), float(row["damage_factor"]), Message(row["meaning"]))
        for row in read_table("damage_levels")
    )


def evaporation_factor(air_speed_m_s: float, temperature_c: float) -> float:
    """η in a room. Where two bands of temperature share an edge, the cooler one holds, whose η is higher."""
    row = next(row for row in read_table("evaporation_factors") if air_speed_m_s <= float(row["up_to_m_s"]))
    columns = ("up_to_17_c", "up_to_25_c", "up_to_32_c", "above_32_c")
    return float(
        row["below_12_c" if temperature_c < 12 else columns[np.searchsorted((17, 25, 32), temperature_c)]]
    )
