"""The verdict with a group moved to one place: by a shortcut where that is exact, else by assessing anew."""

from collections.abc import Iterator, Sequence
from functools import cache, cached_property

import numpy as np
import shapely
from shapely.affinity import translate
from shapely.geometry.base import BaseGeometry

from georisk.consequences.shape import Array
from georisk.field.field import Field
from georisk.field.triangles import Triangles
from georisk.method.criteria import is_over
from georisk.progress import silent
from georisk.risk.findings import Findings
from georisk.risk.potential import field_of
from georisk.risk.social.social import social_risk
from georisk.scenarios.build import Accidents, build_scenarios
from georisk.scenarios.escalation.secondary import ESCALATION
from georisk.scenarios.escalation.targets import lights_within_m
from georisk.scenarios.scenario import Scenario
from georisk.site.equipment.item_events import OUTSIDE_FIRE
from georisk.site.model import Site
from georisk.site.sources import StatedScenario
from georisk.siting.clearance import meeting
from georisk.siting.moving import Group, Shift, changed, footprint_of, shifted

Loads = dict[str, float]
"""By the name of a limit, the highest risk as a share of it. One that is known to hold may be left out."""

# Covers the round ends that escalation gives an outline, and a pipe's fires being taken in stretches.
_LIGHTING_SLACK_M = 5.0
# Covers the error of the counted deaths, which the bound on them does not share.
_COUNTING_SLACK = 1.05
# The social risk of jets scatters by this share from place to place, which makes its edge ragged.
_JET_SCATTER = 0.01
_NEAR_M = 50.0
_PIECE_PER_DISTANCE = 0.05
_SMALLEST_PIECE_M = 2.0
_MOST_PIECES = 500
_MOST_PAIRS = 200_000


def exceeded(loads: Loads) -> list[str]:
    return [name for name, load in loads.items() if is_over(load)]


class Trials:
    def __init__(self, group: Group, now: Findings, free: BaseGeometry) -> None:
        # With room for a shift on its very edge, which rounding may put outside.
        self.group, self._now, self._everywhere = group, now, free.envelope.buffer(1, join_style="mitre")
        self._own, self._others = (self._accidents(site) for site in (group.alone, group.rest))
        self.own, self.others = (each.scenarios if each else [] for each in (self._own, self._others))
        self.loads = cache(self._loads)

    @cached_property
    def reshaped(self) -> BaseGeometry:
        """The shifts at which a wall that does not move with a spill shapes it."""
        group = self.group
        if group.within and not isinstance(group.head, StatedScenario):
            return self._everywhere
        return meeting([group.head.geometry], [each.geometry for each in group.crossing], 0.0)

    @cached_property
    def coupled(self) -> BaseGeometry:
        """The shifts at which the risk is not just that of the group plus that of the rest."""
        group = self.group
        if self._has_sections(group.alone) and self._has_sections(group.rest):
            return self._everywhere
        own, others = (
            [footprint_of(item).convex_hull.simplify(0.5) for item in site.equipment]
            for site in (group.alone, group.rest)
        )
        lights = meeting(_lighting(self.own), others, _LIGHTING_SLACK_M)
        is_lit = meeting(own, _lighting(self.others), _LIGHTING_SLACK_M)
        found = shapely.union_all([self.reshaped, lights, is_lit])
        shapely.prepare(found)
        return found

    @cached_property
    def rest_social(self) -> float:
        """The load on the social limit without the group."""
        return self._social_load(self.group.rest, self._others)

    def is_settled(self, cell: BaseGeometry) -> bool:
        """Whether nothing in it needs a trial, given that the shifted field keeps the individual limits."""
        if self.coupled.intersects(cell):
            return False
        return self._is_socially_safe(cell.centroid.coords[0], shapely.minimum_bounding_radius(cell))

    def from_neighbours_m(self, ground: BaseGeometry) -> float:
        """How near these shifts bring any part of the group to anything else, at the least."""
        distances_m = self._neighbours.query_nearest(ground, return_distance=True)[1]
        reach_m = shapely.hausdorff_distance(shapely.Point(self.group.anchor), self.group.footprint)
        return float(distances_m.min(initial=np.inf) - reach_m)

    def suspects(self, ground: BaseGeometry, should_pass: bool) -> Iterator[Shift]:
        """The shifts in some ground that are likeliest to fail, or likeliest to pass if it should not."""
        west, south, east, north = ground.bounds
        if should_pass and self.coupled.intersects(ground):
            tree, width_m = self._neighbours, max(east - west, north - south)
            near = tree.geometries[tree.query(ground, "dwithin", min(width_m, _NEAR_M))]
            yield from (line.coords[0] for line in shapely.shortest_line(ground, near))
        if self.group.site.residential:
            x, y, _, people = self._pieces
            side = int(np.clip(np.sqrt(_MOST_PAIRS / len(x)), 4, 64))
            shifts = np.mgrid[west : east : side * 1j, south : north : side * 1j].reshape(2, -1)
            shifts = shifts[:, shapely.intersects_xy(ground, *shifts)]
            risks = self._own_field.at((x - shifts[0, :, None]).ravel(), (y - shifts[1, :, None]).ravel())
            if (deaths := risks.reshape(-1, len(x)) @ people).any():
                yield tuple(shifts[:, deaths.argmax() if should_pass else deaths.argmin()].tolist())

    def _loads(self, shift: Shift) -> Loads:
        loads = self._exact_loads(shift)
        if "social" in loads and self._has_jets:
            loads["social"] += _JET_SCATTER * abs(loads["social"] - self.rest_social)
        return loads

    def _exact_loads(self, shift: Shift) -> Loads:
        if self.coupled.intersects(shapely.Point(shift)):
            return self._assessed(Findings(self.group.moved(shift), silent))
        if self._is_socially_safe(shift, 0.0):
            return {}
        # Moving the homes the other way leaves the group's scenarios as they are.
        homes = tuple(shifted(zone, (-shift[0], -shift[1])) for zone in self.group.site.residential)
        own = self._social_load(changed(self.group.alone, residential=homes), self._own)
        return {"social": self.rest_social + own}

    def _assessed(self, found: Findings) -> Loads:
        loads = found.individual_verdicts.loads
        if exceeded(loads) or self._social_bound(found.field, found.accidents, (0.0, 0.0), 0.0) <= 1:
            return loads
        return found.verdicts.loads

    def _social_load(self, site: Site, accidents: Accidents | None) -> float:
        if accidents is None or not site.residential:
            return 0.0
        return self._now.limits["social"].load(social_risk(site, accidents, silent).risk_per_year)

    def _is_socially_safe(self, shift: Shift, radius_m: float) -> bool:
        return self.rest_social + self._social_bound(self._own_field, self._own, shift, radius_m) <= 1

    def _social_bound(
        self, field: Field, accidents: Accidents | None, shift: Shift, radius_m: float
    ) -> float:
        """Accidents that kill ten cannot be more frequent than a tenth of the deaths in a year (Markov)."""
        site = self.group.site
        legal_deaths = site.edition.social_deaths
        if accidents is None or sum(zone.head_count for zone in site.residential) < legal_deaths - 1:
            return 0.0
        x, y, size_m, people = self._pieces
        deaths = float(field.at_most(x - shift[0], y - shift[1], size_m + radius_m) @ people)
        # Vessels that burst each other are in every one's chain, but in the field only once.
        bursts = sum(each.event == OUTSIDE_FIRE and bool(each.lights) for each in accidents.scenarios)
        return self._now.limits["social"].load(deaths * (1 + bursts) * _COUNTING_SLACK / legal_deaths)

    @cached_property
    def _has_jets(self) -> bool:
        return any(harm.points_anywhere for each in self.own for _, harm in each.effect.harms)

    @cached_property
    def _own_field(self) -> Field:
        return field_of(self.own)

    @cached_property
    def _pieces(self) -> tuple[Array, Array, Array, Array]:
        """Of the homes: the x, y and radius of each, and its people."""
        zones, reached = self.group.site.residential, translate(self._everywhere, *self.group.anchor)
        triangles = Triangles.of([zone.geometry for zone in zones])
        while True:
            x, y, size_m = triangles.circles
            distance_m = shapely.distance(reached, shapely.points(x, y))
            is_coarse = size_m > np.maximum(_PIECE_PER_DISTANCE * distance_m, _SMALLEST_PIECE_M)
            if len(x) > _MOST_PIECES or not is_coarse.any():
                return x, y, size_m, triangles.share * np.array([z.head_count for z in zones])[triangles.zone]
            triangles = triangles[~is_coarse] + triangles[is_coarse].halved()

    @cached_property
    def _neighbours(self) -> shapely.STRtree:
        """The shifts that put the group's centre on people, or on what it may light or be lit by."""
        rest, (x, y) = self.group.rest, self.group.anchor
        every = (*rest.sources, *rest.areas, *rest.buildings, *rest.residential)
        return shapely.STRtree([translate(each.geometry, -x, -y) for each in every])

    def _accidents(self, site: Site) -> Accidents | None:
        """None if nothing there burns by itself."""
        burning = {each.source for each in self._now.scenarios if each.event != ESCALATION}
        return build_scenarios(site) if any(item.id in burning for item in site.sources) else None

    @staticmethod
    def _has_sections(site: Site) -> bool:
        return any(item.hazard_section for item in site.equipment)


def _lighting(scenarios: Sequence[Scenario]) -> list[BaseGeometry]:
    """For each source, convex ground outside which its fires light nothing."""
    by_source: dict[str, list[BaseGeometry]] = {}
    spreading = (each for each in scenarios if each.spreads or each.event == ESCALATION)
    for scenario in (each for each in spreading if each.frequency_per_year):
        harms = [harm for _, harm in scenario.effect.harms]
        if (within_m := max(map(lights_within_m, harms), default=-1.0)) >= 0:
            ground = shapely.GeometryCollection([harm.route or harm.shape.core for harm in harms])
            # So coarse a circle lies up to 2 % inside the true one.
            reached = ground.convex_hull.buffer(1.02 * within_m, quad_segs=6)
            by_source.setdefault(scenario.source, []).append(reached)
    return [shapely.GeometryCollection(each).convex_hull for each in by_source.values()]
