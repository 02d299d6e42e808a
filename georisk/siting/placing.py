"""Where a group may go, so that every limit holds."""

from dataclasses import dataclass

import numpy as np
import shapely
from shapely.affinity import translate
from shapely.geometry.base import BaseGeometry

from georisk.errors import GeoriskError
from georisk.messages import Heading, Message
from georisk.method.criteria import is_over
from georisk.progress import Progress, silent
from georisk.risk.findings import Findings
from georisk.site.frame import Frame
from georisk.site.model import Site
from georisk.siting.clearance import areas_of, free_shifts, is_on_the_site, too_near
from georisk.siting.moving import Group, group_named
from georisk.siting.shifted import demands_of
from georisk.siting.tracing import Tracer
from georisk.siting.trials import Trials

# Ground that fails is widened by more than the error of its edge, and of smoothing that edge.
_MARGIN_M = 1.25
_SMOOTHING_M = 0.4
# More than rounding moves the place that is named.
_ROUNDING_M = 0.1
_SPECK_M2 = 0.05
_AROUND_A_SURPRISE_M = 5.0


@dataclass(frozen=True)
class Position:
    """A place that a full assessment has passed."""

    at: tuple[float, float]
    """In the site's crs, as it is printed."""
    findings: Findings
    distance_m: float


@dataclass(frozen=True)
class AllowedPlaces:
    """The geometries are of the group's anchor, on the ground."""

    group: Group
    now: Findings
    free: BaseGeometry
    """Where it has room."""
    allowed: BaseGeometry
    ruled_out: dict[str, BaseGeometry]
    """By limit. Ground that an individual limit rules out is not tried for the social one."""
    fails_without: list[str]
    """The limits that the rest of the site exceeds by itself."""
    nearest: Position | None

    @property
    def prevented_by(self) -> list[str]:
        """Where there is no place: each limit that is enough to forbid it, or else those that join to."""
        if self.nearest or self.fails_without:
            return self.fails_without
        ruled_out = self.ruled_out
        enough = [name for name in ruled_out if areas_of(self.free - ruled_out[name], _SPECK_M2).is_empty]
        return enough or list(ruled_out)


def decimals_of(frame: Frame) -> int:
    """Of a coordinate, for a decimetre or finer."""
    return 7 if frame.crs and frame.crs.is_geographic else 1


def find_places(site: Site, id_: str, progress: Progress) -> AllowedPlaces:
    group = group_named(site, id_)
    if not site.boundaries:
        raise GeoriskError(
            Message(
                'the site has no boundary, so there is no ground on which to place "{id}". '
                "Add a {boundary} with an id and a POLYGON as its geometry.",
                id=group.head.id,
                boundary=Heading("[[boundary]]"),
            )
        )
    if not (site.residential or site.workers):
        raise GeoriskError(
            Message(
                "the site has no workers and no residential zones, so no limit can be assessed. "
                "Add a {residential} zone, or an {area} and a {worker}.",
                residential=Heading("[[residential]]"),
                area=Heading("[[area]]"),
                worker=Heading("[[worker]]"),
            )
        )
    now, free = Findings(site, progress), free_shifts(group)
    ruled_out, fails_without = _ruled_out(group, now, free, progress) if free.area else ({}, [])
    nearest = None
    if is_on_the_site(group) and not too_near(group) and now.verdicts.ok:
        nearest = Position(site.frame.point_in_crs(*group.anchor), now, 0.0)
    while not (allowed := _without(free, ruled_out)).is_empty and nearest is None:
        progress(Message("Confirming the nearest place"), 0, 1)
        spot, shift = _nearest(group, allowed)
        if not (failing := spot.findings.verdicts.failing):
            nearest = spot
        for name in failing:
            ruled_out[name] = shift.buffer(_AROUND_A_SURPRISE_M) | ruled_out.get(name, shapely.Polygon())

    def placed(shifts: BaseGeometry) -> BaseGeometry:
        return translate(shifts, *group.anchor)

    found = {name: areas_of(ruled_out[name] & free) for name in now.verdicts.by_limit if name in ruled_out}
    found = {name: placed(shifts) for name, shifts in found.items() if shifts.area}
    return AllowedPlaces(group, now, placed(free), placed(allowed), found, fails_without, nearest)


def _ruled_out(
    group: Group, now: Findings, free: BaseGeometry, progress: Progress
) -> tuple[dict[str, BaseGeometry], list[str]]:
    """The shifts that each limit forbids, and the limits that fail even without the group."""
    progress(Message("Assessing the rest of the site"), 0, 1)
    trials = Trials(group, now, free)
    without = demands_of(group, now, [], trials.others)
    fails = {name: each.fails_where_it_stays() for name, each in without.items()}
    fails["social"] = is_over(trials.rest_social)
    fails_without = [name for name in now.individual_verdicts.by_limit if fails.get(name)]
    # Only a bund can lower the risk of the rest, by holding the spills of a pipe that crosses it.
    helps = trials.reshaped if group.role == "bund" else shapely.Polygon()
    if fails_without and not helps.intersects(free):
        return dict.fromkeys(fails_without, free), fails_without

    ruled_out: dict[str, BaseGeometry] = {}
    # Lighting other equipment only adds to the risk, so what fails without that fails with it.
    if (rigid := areas_of(free - trials.reshaped)).area:
        for name, demands in demands_of(group, now, trials.own, trials.others).items():
            ruled_out[name] = _widened(demands.ruled_out(rigid, progress) & rigid)
    if (domain := _without(free, ruled_out)).area:
        for name, shifts in Tracer(trials, domain).ruled_out(progress).items():
            ruled_out[name] = _widened(shifts) | ruled_out.get(name, shapely.Polygon())
    return ruled_out, fails_without if _without(free, ruled_out).is_empty else []


def _widened(shifts: BaseGeometry) -> BaseGeometry:
    return areas_of(shifts).buffer(_MARGIN_M).simplify(_SMOOTHING_M)


def _without(free: BaseGeometry, ruled_out: dict[str, BaseGeometry]) -> BaseGeometry:
    """A sliver too thin to name a place in is left out."""
    parts = shapely.get_parts(areas_of(free - shapely.union_all(list(ruled_out.values()))))
    return areas_of(shapely.MultiPolygon([part for part in parts if part.buffer(-_ROUNDING_M).area]))


def _nearest(group: Group, allowed: BaseGeometry) -> tuple[Position, shapely.Point]:
    """Rounded as it is printed, and with its shift."""
    frame, (x, y) = group.site.frame, group.anchor
    east_m, north_m = shapely.shortest_line(allowed.buffer(-_ROUNDING_M), shapely.Point(0, 0)).coords[0]
    east, north = (round(each, decimals_of(frame)) for each in frame.point_in_crs(x + east_m, y + north_m))
    east_m, north_m = (np.ravel(frame.to_ground(np.array([east]), np.array([north]))) - (x, y)).tolist()
    findings = Findings(group.moved((east_m, north_m)), silent)
    return Position((east, north), findings, float(np.hypot(east_m, north_m))), shapely.Point(east_m, north_m)
