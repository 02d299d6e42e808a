"""What a limit of risk is, and when a risk meets it."""

from dataclasses import dataclass
from typing import Literal

from georisk.method.tables import LegalLimit

Basis = Literal["normal", "relaxed", "own"]

# Sums that differ by less than this share are equal: 7e-7 + 3e-7 does not exceed 1e-6.
_ROUNDING = 1e-9


def is_over(load: float) -> bool:
    """For a risk as a share of its limit. The law says "must not exceed", so a risk at the limit passes."""
    return load > 1 + _ROUNDING


@dataclass(frozen=True)
class Limit:
    per_year: float
    basis: Basis
    conditions: str | None
    """What the law asks in return for a limit above the normal one."""
    is_lawful: bool

    def load(self, risk_per_year: float) -> float:
        """The risk as a share of the limit."""
        return risk_per_year / self.per_year

    @property
    def ceiling_per_year(self) -> float:
        """The highest risk that passes, for a search that works on whole arrays."""
        return self.per_year * (1 + _ROUNDING)


def limit_under(law: LegalLimit, chosen: Literal["normal", "relaxed"] | float) -> Limit:
    basis: Basis
    if isinstance(chosen, str):
        basis, per_year = chosen, law.relaxed_per_year if chosen == "relaxed" else law.normal_per_year
    else:
        basis, per_year = "own", chosen
    is_lawful = per_year <= law.relaxed_per_year
    is_raised = is_lawful and per_year > law.normal_per_year
    return Limit(per_year, basis, law.conditions if is_raised else None, is_lawful)
