"""The highest outdoor risk in each zone, area or footprint."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

from georisk.field.field import Field
from georisk.field.highest import highest
from georisk.progress import Progress
from georisk.scenarios.scenario import Scenario
from georisk.site.buildings.buildings import Building
from georisk.site.model import Site
from georisk.site.people import Area, Residential


@dataclass(frozen=True)
class Peak:
    """The highest potential risk in a zone or area, and where on the ground it is."""

    risk_per_year: float
    x: float
    y: float


def peaks(
    field: Field, zones: Sequence[Residential | Area | Building], progress: Progress
) -> dict[str, Peak]:
    risks, points = highest(field, [zone.geometry for zone in zones], progress)
    return {
        zone.id: Peak(risk, x, y)
        for zone, risk, (x, y) in zip(zones, risks.tolist(), points.tolist(), strict=True)
    }


def peak_readings(site: Site, scenarios: Sequence[Scenario]) -> Iterator[str]:
    if site.areas or site.residential:
        yield "area_risk"
    walls = combinations((each.geometry for each in site.bunds), 2)
    burns_in_a_bund = any(step.formula == "bund_pool" for each in scenarios for step in each.effect.steps)
    if site.areas and burns_in_a_bund and any(a.intersects(b) for a, b in walls):
        yield "shared_wall"
