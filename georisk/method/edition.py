"""An edition of the method: one frozen value that chooses the formulas and the tables."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from georisk.messages import Message
from georisk.method.rooms.room_rules import RoomRules
from georisk.method.substances import Substance
from georisk.method.tables import Event, FlameRow, Ignition, LegalLimit, Threshold, TrunkHole
from georisk.method.unconfirmed import Value
from georisk.method.vulnerability import People, Vulnerability
from georisk.physics.constants import Floats

Formula = Callable[..., Floats]


@dataclass(frozen=True)
class Hydrogen:
    """An edition's own rules for the flames of hydrogen."""

    jet_length: Formula
    jet_width: Formula
    gas_jet_power_kw_m2: float
    liquid_jet_power_kw_m2: float


@dataclass(frozen=True, eq=False, repr=False)
class Edition:
    name: str
    title: Message
    references: Mapping[str, Message]
    """The number, table or paragraph under which this edition gives each formula."""
    values: Mapping[str, Value]
    """The named settings that its formulas take."""
    unconfirmed: frozenset[str]
    """Those of them that no text of this edition has confirmed."""
    borrowed: Mapping[str, Message]
    """By subject, a warning that its rule comes from another text."""

    substances: tuple[Substance, ...]
    equipment_events: Mapping[str, tuple[Event, ...]]
    pipe_events: Mapping[float, tuple[Event, ...]]
    ignition: Mapping[tuple[str, str], Ignition]
    flames: Mapping[str, FlameRow]
    regimes: Mapping[tuple[int, int], int]
    spread_per_m: Mapping[str, float]
    limits: Mapping[str, LegalLimit]
    thresholds: tuple[Threshold, ...]
    rooms: RoomRules

    large_tank_m3: float
    liquid_discharge: float
    medium_flow_kg_s: tuple[float, float]
    two_phase_below_c: float
    social_deaths: int
    gas_discharge: float
    jet_coefficients: Mapping[str, float]
    """By what leaves the hole: gas, or the vapour or liquid of a liquefied gas."""
    horizontal_jet_share: float
    widest_liquid_jet_mm: float
    jet_power_kw_m2: float
    fireball_powers_kw_m2: Mapping[str | None, float]
    """By the substance's flame; under None, for any other."""
    fireball_power_rule: str
    outside_fire_per_year: float
    critical_flux_kw_m2: float
    critical_overpressure_kpa: float

    zone_from_centre: bool
    """Whether a flammable zone that covers its pool is measured from the pool's centre."""
    caps_deflagration: bool
    fireball_is_flashed_mass: bool
    has_rows_of_flames: bool
    has_presence: bool
    has_own_betas: bool
    """Whether it has a table of β, which the manual's then only fills out."""
    has_smaller_jet_clouds: bool
    """Whether it asks that only a part of a steady jet explode. It gives no formula for that."""
    liquid_jet_bore_share: float | None
    """The largest share of a bore's area through which a liquid burns as a jet. None if it never does."""
    computes_jet_power: bool
    """Whether a liquid's upright jet takes the formulas for pools where the table has no row."""
    hydrogen: Hydrogen | None
    trunk_holes: Mapping[str, tuple[TrunkHole, ...]]
    trunk_base_per_m_year: Mapping[str, float]

    vapour_zone_radius: Formula
    vapour_zone_takes_time: bool
    detonation_pressure: Formula
    detonation_impulse: Formula
    detonation_jumps: tuple[float, ...]
    fireball_diameter: Formula
    fireball_height: Formula
    fireball_view_factor: Formula
    vulnerability: Mapping[People, Vulnerability]
    """It has "anyone" and "indoors", and any other people for whom it has a rule."""

    def __repr__(self) -> str:
        return f"Edition({self.name!r})"

    def with_values(self, own: Mapping[str, Value]) -> "Edition":
        return replace(self, values={**self.values, **own}) if own else self

    @property
    def people_outdoors(self) -> list[People]:
        return [people for people in self.vulnerability if people != "indoors"]

    def doubts(self, subject: str) -> tuple[Message, ...]:
        return (self.borrowed[subject],) if subject in self.borrowed else ()

    def tank_rows(self, capacity_m3: float, roof: str) -> tuple[str, str]:
        """The rows of the frequency table for a tank's shell and for its roof."""
        return "large_tank" if capacity_m3 >= self.large_tank_m3 else "small_tank", f"{roof}_roof"

    def pipe_row_mm(self, diameter_mm: float) -> float:
        """The row of the next smaller diameter, which leaks more often; the first row for a thinner pipe."""
        return max((row for row in self.pipe_events if row <= diameter_mm), default=min(self.pipe_events))

    def flow_class(self, flow_kg_s: float) -> str:
        least_kg_s, most_kg_s = self.medium_flow_kg_s
        return "small" if flow_kg_s < least_kg_s else "medium" if flow_kg_s <= most_kg_s else "large"

    def liquid_phase(self, flash_point_c: float) -> str:
        """The column of the ignition table for a liquid."""
        return "two_phase" if flash_point_c < self.two_phase_below_c else "liquid"
