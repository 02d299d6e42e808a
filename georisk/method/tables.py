"""The method's tables as values, read from `data/`."""

from dataclasses import dataclass

import numpy as np

from georisk.messages import Message
from georisk.resources import read_table

_FLAME_DIAMETERS_M = (10, 20, 30, 40, 50)
_TRUNK_CAUSES = ("outside_force", "defect", "corrosion", "ground_movement", "operator", "other")


@dataclass(frozen=True)
class Event:
    """An initiating event. The frequency is a year, a metre-year or an operation, as its table says."""

    name: str
    hole_mm: float | None
    frequency: float


@dataclass(frozen=True)
class Ignition:
    """Chances of ignition at once, of ignition later, and that a cloud which burns explodes."""

    now: float
    later: float
    blast: float


@dataclass(frozen=True)
class FlameRow:
    emissive_powers_kw_m2: tuple[float, ...]
    burning_rate_kg_m2_s: float

    def emissive_power_kw_m2(self, diameter_m: float) -> float:
        """Linear in the diameter, and held beyond the table's ends."""
        return float(np.interp(diameter_m, _FLAME_DIAMETERS_M, self.emissive_powers_kw_m2))


@dataclass(frozen=True)
class LegalLimit:
    normal_per_year: float
    relaxed_per_year: float
    conditions: Message


@dataclass(frozen=True)
class Threshold:
    """The edge of a consequence zone."""

    quantity: str
    value: float
    meaning: Message


@dataclass(frozen=True)
class TrunkHole:
    """A kind of failure of a trunk pipeline. Its size is fixed, or a share of the bore."""

    event: str
    fixed_mm: float
    share_of_diameter: float
    causes_percent: tuple[float, ...]

    def hole_mm(self, diameter_mm: float) -> float:
        return min(self.fixed_mm, diameter_mm) or self.share_of_diameter * diameter_mm


def read_trunk_holes(table: str) -> dict[str, tuple[TrunkHole, ...]]:
    holes: dict[str, tuple[TrunkHole, ...]] = {}
    for row in read_table(table):
        share = float(row["share_of_diameter"] or 0) or float(row["share_of_area"] or 0) ** 0.5
        causes = tuple(float(row[cause]) for cause in _TRUNK_CAUSES)
        hole = TrunkHole(row["event"], float(row["hole_mm"] or 0), share, causes)
        holes[row["carries"]] = (*holes.get(row["carries"], ()), hole)
    return holes


def read_thresholds(table: str) -> tuple[Threshold, ...]:
    return tuple(
        Threshold(row["quantity"], float(row["threshold"]), Message(row["meaning"]))
        for row in read_table(table)
    )


def read_events(table: str, by: str) -> dict[str, tuple[Event, ...]]:
    events: dict[str, tuple[Event, ...]] = {}
    for row in read_table(table):
        event = Event(
            row["event"], float(row["hole_mm"]) if row["hole_mm"] else None, float(row["frequency"])
        )
        events[row[by]] = (*events.get(row[by], ()), event)
    return events


def read_ignition(table: str) -> dict[tuple[str, str], Ignition]:
    return {
        (row["size"], row["phase"]): Ignition(float(row["now"]), float(row["later"]), float(row["blast"]))
        for row in read_table(table)
    }


def read_flames(table: str) -> dict[str, FlameRow]:
    return {
        row["flame"]: FlameRow(
            tuple(float(row[f"ef_{diameter_m}m_kw_m2"]) for diameter_m in _FLAME_DIAMETERS_M),
            float(row["burning_rate_kg_m2_s"]),
        )
        for row in read_table(table)
    }


def read_regimes(table: str) -> dict[tuple[int, int], int]:
    return {
        (int(row["fuel_class"]), congestion): int(row[f"congestion_{congestion}"])
        for row in read_table(table)
        for congestion in (1, 2, 3, 4)
    }


def read_limits(table: str) -> dict[str, LegalLimit]:
    return {
        row["people"]: LegalLimit(
            float(row["normal_per_year"]), float(row["relaxed_per_year"]), Message(row["conditions"])
        )
        for row in read_table(table)
    }
