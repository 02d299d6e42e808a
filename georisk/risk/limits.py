"""The limits that a site is held to."""

from dataclasses import dataclass

from georisk.field.contours import ROUNDING
from georisk.site.model import Site


@dataclass(frozen=True)
class Limit:
    per_year: float
    basis: str
    """normal, relaxed or own."""
    conditions: str | None
    """What the law asks in return for a limit above the normal one."""
    is_lawful: bool

    def allows(self, risk_per_year: float) -> bool:
        """The law says "must not exceed", so a risk exactly at the limit passes."""
        return risk_per_year <= self.per_year * (1 + ROUNDING)


def limit_for(people: str, site: Site) -> Limit:
    legal = site.edition.limits[people]
    chosen: str | float = getattr(site.limits, people)
    if isinstance(chosen, str):
        basis, per_year = chosen, legal.relaxed_per_year if chosen == "relaxed" else legal.normal_per_year
    else:
        basis, per_year = "own", chosen
    is_lawful = per_year <= legal.relaxed_per_year
    is_raised = is_lawful and per_year > legal.normal_per_year
    return Limit(per_year, basis, legal.conditions if is_raised else None, is_lawful)
