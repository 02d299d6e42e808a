"""Assessing a site."""

import math
import os
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, overload

import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely.geometry.base import BaseGeometry

from georisk.consequences.shape import Array
from georisk.errors import GeoriskError, as_lines, suggestion
from georisk.field.contours import contours
from georisk.messages import Message
from georisk.method.vulnerability import People
from georisk.parallel import Mapper, on_threads
from georisk.progress import Progress, silent
from georisk.risk.contributions import Contribution, contributions
from georisk.risk.findings import Findings
from georisk.site.frame import LARGEST_COORDINATE
from georisk.site.model import Site
from georisk.writers.geojson import off_the_ground
from georisk.writers.scenarios import COLUMNS, point_record, scenario_rows
from georisk.writers.summary import plain_copy, summary_of

if TYPE_CHECKING:
    import geopandas
    import pandas

LEVELS = (1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9)

_MOST_LEVELS = 30
_LARGEST_CELL_M = 100_000


def assess(site: Site, *, progress: Progress | None = None) -> "Assessment":
    """Builds the scenarios of a site from `load_site`. The rest is worked out when it is first asked for.

    `progress` is called with the name of a stage, the parts done, and the parts in all.
    """
    if not isinstance(site, Site):
        raise TypeError(f"assess takes what load_site returns, not {type(site).__name__}")
    return assess_with(site, progress or silent, on_threads)


def assess_with(site: Site, progress: Progress, mapper: Mapper) -> "Assessment":
    """`mapper` gets the tiles and the counts of deaths, so it must last until the results are written."""
    return Assessment(Findings(site, progress, mapper))


class Assessment:
    """The risk around one site, as `assess` returns it. Coordinates are in the site's `crs`."""

    def __init__(self, findings: Findings) -> None:
        self._findings = findings
        self._frame = findings.site.frame
        self._contours: dict[tuple[float, ...], dict[float, BaseGeometry]] = {}

    def __repr__(self) -> str:
        return f"<Assessment of {self._findings.site.name!r}: {len(self._findings.scenarios)} scenarios>"

    @property
    def warnings(self) -> list[str]:
        """What the engineer should know before trusting the result."""
        return as_lines(self._findings.warnings)

    @property
    def summary(self) -> dict[str, Any]:
        """The verdicts, as in `summary.json`."""
        return plain_copy(self._summary)

    @property
    def scenarios(self) -> "pandas.DataFrame":
        """A row a scenario, as in `scenarios.csv`."""
        import pandas

        table = pandas.DataFrame(scenario_rows(self._findings), columns=COLUMNS)
        return table.astype(dict.fromkeys(("mass_kg", "area_m2", "max_deaths", "flow_kg_s"), float))

    @overload
    def risk_at(self, x: float, y: float, *, people: str = "anyone") -> float: ...
    @overload
    def risk_at(self, x: ArrayLike, y: ArrayLike, *, people: str = "anyone") -> Array: ...
    def risk_at(self, x: ArrayLike, y: ArrayLike, *, people: str = "anyone") -> float | Array:
        """Potential risk a year, for numbers or for arrays that broadcast together.

        `people` may be "open_ground" or "firefighters", to take the probit of an area that is marked so.
        """
        east, north = np.broadcast_arrays(np.asarray(x, dtype=float), np.asarray(y, dtype=float))
        field = self._findings.field_for(self._known(people))
        risk = field.at(*self._on_the_ground(east.flatten(), north.flatten()))
        return risk.reshape(east.shape) if east.ndim else float(risk[0])

    def explain(self, x: float, y: float, *, steps: bool = False, people: str = "anyone") -> dict[str, Any]:
        """The risk at a point and the scenarios that make it up, as `georisk at --json` prints it.

        With `steps`, each scenario has its calculation, from its frequency to its lethality there.
        """
        return plain_copy(self._explained(x, y, steps, people)[0])

    def _explained(
        self, x: float, y: float, steps: bool, people: str
    ) -> tuple[dict[str, Any], list[Contribution]]:
        east, north = (float(each[0]) for each in self._on_the_ground(np.array([x]), np.array([y])))
        site = self._findings.site
        found = contributions(self._findings.scenarios, east, north, self._known(people))
        record = point_record(x, y, found, with_steps=steps)
        distance_km = site.footprint.distance(shapely.Point(east, north)) / 1000
        if distance_km > site.settings.max_gap_km:
            record["warning"] = Message(
                "({x:.10g}, {y:.10g}) is {distance:.0f} km from the site. {remedy}",
                x=x,
                y=y,
                distance=distance_km,
                remedy=self._how_to_give_points(),
            )
        elif over := [
            each.id for each in site.buildings if shapely.intersects_xy(each.geometry, east, north)
        ]:
            record["warning"] = Message(
                'the point is on building "{id}", but this is the risk outdoors. `georisk check` gives '
                "that in its rooms.",
                id=over[0],
            )
        return record, found

    def contours(self, levels: Iterable[float] = LEVELS) -> "geopandas.GeoDataFrame":
        """For each `level` that is reached, from the lowest up: the ground where risk is at least that."""
        import geopandas

        found = self._ground_above(levels)
        return geopandas.GeoDataFrame(
            {"level": np.array(list(found)), "area_m2": np.array([ground.area for ground in found.values()])},
            geometry=[off_the_ground(ground, self._frame.from_ground) for ground in found.values()],
            crs=self._frame.crs,
        )

    def write(
        self, folder: str | os.PathLike[str], *, cell_m: float | None = None, levels: Iterable[float] = LEVELS
    ) -> list[Path]:
        """Writes the grids, contours, zones, tables, map and summary. If it fails, earlier results stay."""
        from georisk.writers.results import write_results

        if cell_m is not None and not 0 < cell_m <= _LARGEST_CELL_M:
            raise GeoriskError(
                Message(
                    "the cell is {cell:g} m, but must be above 0 and up to {most} m.",
                    cell=cell_m,
                    most=_LARGEST_CELL_M,
                )
            )
        found = self._ground_above(levels)
        return write_results(Path(folder), self._findings, self._summary, found, cell_m)

    def report(self, folder: str | os.PathLike[str]) -> list[Path]:
        """Writes `report.docx`, `report.html` and `tables.xlsx`. If it fails, earlier ones stay."""
        from georisk.writers.report.files import write_report

        return write_report(Path(folder), self._findings, self._ground_above(LEVELS))

    @cached_property
    def _summary(self) -> dict[str, Any]:
        return summary_of(self._findings)

    def _ground_above(self, levels: Iterable[float]) -> dict[float, BaseGeometry]:
        chosen = tuple(sorted(set(map(float, levels))))
        if bad := [level for level in chosen if not 0 < level < math.inf]:
            raise GeoriskError(
                Message(
                    "a level is {level:g}, but must be a risk a year above 0, such as 1e-6.", level=bad[0]
                )
            )
        if not 0 < len(chosen) <= _MOST_LEVELS:
            raise GeoriskError(
                Message(
                    "there are {count} levels. Give from 1 to {most}.", count=len(chosen), most=_MOST_LEVELS
                )
            )
        if chosen not in self._contours:
            self._contours[chosen] = contours(self._findings.field, chosen, self._findings.progress)
        return self._contours[chosen]

    def _known(self, people: str) -> People:
        edition = self._findings.site.edition
        if people not in edition.people_outdoors:
            raise GeoriskError(
                Message(
                    '{method} has no probit for "{people}". {remedy}',
                    method=edition.name,
                    people=people,
                    remedy=suggestion(people, edition.people_outdoors),
                )
            )
        return people

    def _on_the_ground(self, x: Array, y: Array) -> tuple[Array, Array]:
        east, north = self._frame.to_ground(x, y)
        if len(bad := np.flatnonzero(~(np.maximum(np.abs(east), np.abs(north)) < LARGEST_COORDINATE))):
            raise GeoriskError(
                Message(
                    "({x:.10g}, {y:.10g}) is no place near this site. {remedy}",
                    x=x[bad[0]],
                    y=y[bad[0]],
                    remedy=self._how_to_give_points(),
                )
            )
        return east, north

    def _how_to_give_points(self) -> Message:
        if self._frame.crs is None or self._frame.is_plan:
            return Message("Give points in metres on the site's own plan, x and then y.")
        return Message("Give points in {crs}, with easting or longitude first.", crs=self._frame.name)
