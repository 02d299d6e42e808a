"""The highest outdoor risk in each zone, area or footprint."""

from collections.abc import Sequence
from dataclasses import dataclass

from georisk.field.field import Field
from georisk.field.highest import highest
from georisk.progress import Progress
from georisk.site.buildings.buildings import Building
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
