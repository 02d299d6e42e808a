"""The mean number of residents that single accidents kill (the manual's formula 12)."""

from collections.abc import Sequence
from typing import assert_never

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from georisk.consequences.footprint import Footprint
from georisk.consequences.harm import FootprintHarm, Harm, RadialHarm
from georisk.consequences.lines import Route, segments
from georisk.consequences.shape import Array
from georisk.field.contours import ROUNDING
from georisk.field.field import Field
from georisk.field.integral import integrate, integrate_table
from georisk.field.tables import ProfileTable
from georisk.field.terms import mask_of, table_of
from georisk.field.triangles import Triangles
from georisk.risk.social.counts import Counter, Counts, whole
from georisk.risk.social.receptors import Crowd
from georisk.scenarios.scenario import Effect
from georisk.scenarios.source_terms.pools import disc_radius_m
from georisk.site.people import Residential

_MOST_PLACES_INTEGRATED = 8


class Population:
    def __init__(self, zones: Sequence[Residential], legal_deaths: int) -> None:
        self.people = np.array([zone.head_count for zone in zones])
        self.triangles = Triangles.of([zone.geometry for zone in zones])
        self._zones = shapely.STRtree([zone.geometry for zone in zones])
        self._legal_deaths = legal_deaths
        self._gaps_m: dict[BaseGeometry, float] = {}
        self._known: dict[tuple[RadialHarm, tuple[float, ...]], float] = {}
        self._known_footprints: dict[Footprint, float] = {}

    def is_reached(self, harm: Harm) -> bool:
        if self._gap_m(harm.route or harm.shape.core) <= harm.radius_m:
            return True
        pool = harm.certain_on
        return bool(pool and not harm.route and self._gap_m(pool.core) <= pool.margin_m)

    def _gap_m(self, ground: BaseGeometry) -> float:
        """To the nearest zone."""
        if (gap_m := self._gaps_m.get(ground)) is None:
            found_m = self._zones.query_nearest(ground, return_distance=True, all_matches=False)[1]
            gap_m = self._gaps_m[ground] = float(found_m.min(initial=np.inf))
        return gap_m

    def counts(self, effect: Effect) -> tuple[list[Counts], float]:
        """For each of the effect's harms; and the most that any one accident kills."""
        found = [Counts.of_one(0.0)] * len(effect.harms)
        reaching = {index: harm for index, (_, harm) in enumerate(effect.harms) if self.is_reached(harm)}
        pools = {
            index: harm
            for index, harm in reaching.items()
            if isinstance(harm, RadialHarm) and harm.route is None and harm.shape.core.area
        }
        worst = [0.0]
        # Beside footprints, the pools that are left may lie far apart.
        is_all_radial = all(isinstance(each, RadialHarm) for each in reaching.values())
        if len(pools) > _MOST_PLACES_INTEGRATED and is_all_radial:
            counts, most = self._from_many_pools(list(pools.values()), disc_radius_m(effect.area_m2 or 0))
            for index, each in zip(pools, counts, strict=True):
                found[index] = each
                del reaching[index]
            worst.append(most)
        for index, harm in reaching.items():
            found[index], most = self._of_harm(harm, disc_radius_m(effect.area_m2 or 0))
            worst.append(most)
        return found, max(worst)

    def _of_harm(self, harm: Harm, size_m: float) -> tuple[Counts, float]:
        match harm:
            case RadialHarm():
                return self._of_radial(harm, size_m)
            case FootprintHarm():
                deaths = [self._under(footprint) for footprint in harm.footprints]
                counts = Counts(np.array([0.0, 1]), harm.way_shares, np.array([deaths]))
                return counts, _most(counts)
        assert_never(harm)

    def _under(self, footprint: Footprint) -> float:
        if footprint not in self._known_footprints:
            field = Field([(1.0, FootprintHarm(footprint))])
            self._known_footprints[footprint] = integrate(field, self.triangles, self.people, np.zeros(2))
        return self._known_footprints[footprint]

    def _of_radial(self, harm: RadialHarm, size_m: float) -> tuple[Counts, float]:
        if not harm.sectors and harm.route:
            return self._along_route(harm)
        if not harm.sectors:
            return Counts.of_one(self._deaths(harm)), self._deaths(harm)
        crowd = self._crowd(harm.route or harm.shape.core, harm, size_m if harm.shape.core.area else 0.0)
        if not len(crowd.people):
            return Counts.of_one(0.0), 0.0
        counter = Counter(harm, crowd)
        counts = counter.along_route(self._legal_deaths) if harm.route else counter.in_place(harm)
        return counts, _most(counts)

    def _crowd(self, ground: BaseGeometry, harm: RadialHarm, size_m: float) -> Crowd:
        tables = [table_of(harm, profile) for profile in harm.profiles]
        knots_m = np.unique(np.concatenate([table.knots_m for table in tables]))
        highest = ProfileTable(knots_m, np.max([table.at(knots_m) for table in tables], axis=0))
        return Crowd.around(
            ground, highest, size_m, self.triangles, self.people, in_sectors=bool(harm.sectors)
        )

    def _deaths(self, harm: RadialHarm, origin: tuple[float, ...] = (0.0, 0.0)) -> float:
        if (harm, origin) not in self._known:
            among = self.triangles, self.people, np.array(origin)
            assert harm.profile is not None
            deaths = integrate_table(table_of(harm, harm.profile), harm.shape.core, mask_of(harm), *among)
            self._known[harm, origin] = deaths
        return self._known[harm, origin]

    def _along_route(self, harm: RadialHarm) -> tuple[Counts, float]:
        """Only the worst accident is integrated in full. The others count by their whole numbers alone."""
        assert harm.route is not None
        assert harm.profile is not None
        table, joints = table_of(harm, harm.profile), Route(harm.route).joints
        parts, worst_leaks = [], []
        for index, (start, end) in enumerate(zip(*segments(harm.route), strict=True)):
            pipe = shapely.LineString([start, end])
            leaks_m, deaths = self._crowd(pipe, harm, 0.0).deaths_along(start, end, table)
            parts.append([np.linspace(joints[index], joints[index + 1], len(deaths) + 1)[:-1], deaths])
            worst_leaks.append((deaths.max(), pipe.interpolate(leaks_m[_worst(deaths)]).coords[0]))
        starts, deaths = np.concatenate(parts, axis=1)
        # Leaks in a row that agree to a hundredth of a person are one stretch.
        is_new = np.diff(whole(100 * deaths), prepend=-1) != 0
        counts = Counts(np.r_[starts[is_new], 1], np.ones(1), deaths[is_new, None])
        return counts, max(self._deaths(harm, max(worst_leaks)[1]), float(whole(deaths).max()))

    def _from_many_pools(self, harms: list[RadialHarm], radius_m: float) -> tuple[list[Counts], float]:
        ground = shapely.union_all([harm.shape.core for harm in harms]).simplify(radius_m / 100)
        counter = Counter(harms[0], self._crowd(ground, harms[0], radius_m))
        counts = [counter.in_place(harm) for harm in harms]
        deaths = np.array([_most(each) for each in counts])
        if harms[0].sectors:
            return counts, float(deaths.max())
        return counts, max(self._deaths(harms[_worst(deaths)]), float(whole(deaths).max()))


def _most(counts: Counts) -> float:
    return float(counts.deaths[:, counts.shares > 0].max())


def _worst(deaths: Array) -> int:
    """Which leak kills most. Of a run of equal ones it is the middle, which is surely among them."""
    equal = np.flatnonzero(deaths >= deaths.max() * (1 - ROUNDING))
    run = max(np.split(equal, np.flatnonzero(np.diff(equal) > 1) + 1), key=len)
    return int(run[len(run) // 2])
