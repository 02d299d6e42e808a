"""What the sections of a report are written from."""

from dataclasses import dataclass
from functools import cached_property

from shapely.geometry.base import BaseGeometry

from georisk.method.vulnerability import People
from georisk.risk.contributions import Contribution, contributions
from georisk.risk.findings import Findings
from georisk.risk.individual import Peak
from georisk.site.model import Site
from georisk.writers.sketch import Sketch, sketch


@dataclass(frozen=True)
class NamedPoint:
    """The worst point of a zone or an area."""

    id: str
    peak: Peak
    contributions: list[Contribution]


@dataclass(frozen=True)
class ReportStudy:
    findings: Findings
    contours: dict[float, BaseGeometry]

    @property
    def site(self) -> Site:
        return self.findings.site

    @cached_property
    def sketch(self) -> Sketch:
        return sketch(self.findings, self.site.language)

    @cached_property
    def worst_home(self) -> NamedPoint | None:
        worst = max(self.findings.verdicts.residents, key=lambda each: each.risk_per_year, default=None)
        return self._spot(worst.id, worst.peak, "anyone") if worst else None

    @cached_property
    def worst_area(self) -> NamedPoint | None:
        peaks = self.findings.areas
        area = max(self.site.areas, key=lambda each: peaks[each.id].risk_per_year, default=None)
        return self._spot(area.id, peaks[area.id], area.people(self.site.edition)) if area else None

    def _spot(self, name: str, peak: Peak, people: People) -> NamedPoint:
        return NamedPoint(name, peak, contributions(self.findings.scenarios, peak.x, peak.y, people))

    def place(self, x: float, y: float) -> str:
        """A point on the ground in the site's coordinates."""
        frame, say = self.site.frame, self.site.language
        decimals = 7 if frame.crs and frame.crs.is_geographic else 2
        texts = (f"{each:.{decimals}f}".rstrip("0").rstrip(".") for each in frame.point_in_crs(x, y))
        return say.listed([say.localised(each if each != "-0" else "0") for each in texts])
