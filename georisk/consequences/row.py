"""A long, narrow pool as a row of flames whose fluxes add up (Order 533, appendix 3, paragraph 33)."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from georisk.consequences import compiled
from georisk.consequences.harm import EDGE_M, Array, Harm, Sector
from georisk.consequences.lines import edges_of
from georisk.consequences.pool_fire import PoolFire
from georisk.consequences.profile import HEAT_FLUX, Profile
from georisk.consequences.strips import Layout, layout_of
from georisk.method.edition import People
from georisk.method.steps import Step, Trace
from georisk.physics import probits
from georisk.physics.constants import Floats

_OUTWARDS_M = np.geomspace(0.01, 1e5, 60)
_HALVINGS = 14
# The reach is found along rays, and may be a little more between them.
_REACH_SLACK = 1.1
_FLAMES_IN_STEPS = 12


@dataclass(frozen=True, eq=False)
class FlameRow:
    """The flames in one weather. Each is tilted in its own sector downwind."""

    layout: Layout
    upright: PoolFire
    sector: Sector | None

    def heat_flux(self, x: Array, y: Array, shift_m: Floats = 0.0) -> Array:
        """With a shift, the most (if it is negative) or the least within that distance of each point."""
        total, layout = np.zeros(len(x)), self.layout
        x, y, shifts_m = (np.array(np.broadcast_to(each, x.shape), dtype=float) for each in (x, y, shift_m))
        compiled.add_sources(
            x, y, shifts_m, layout.centres, layout.width_m / 2, *self._tables, np.empty(len(x)), total
        )
        return total

    @cached_property
    def _tables(self) -> tuple[Array, Array]:
        """The flux outside and inside a flame's sector, and the directions into it from its sides."""
        first_deg, last_deg = self.sector.edges_deg if self.sector else (0.0, 0.0)
        angles = np.radians([first_deg + 90, last_deg - 90])
        tilted = self.sector.profile if self.sector else self.upright
        return np.array([_fluxes(self.upright), _fluxes(tilted)]), np.c_[np.sin(angles), np.cos(angles)]

    def ground_above(self, flux_kw_m2: float) -> BaseGeometry:
        """The pool, and the ground around it that gets at least this."""
        if flux_kw_m2 not in self._grounds:
            self._grounds[flux_kw_m2] = self._ground_where(lambda x, y: self.heat_flux(x, y) >= flux_kw_m2)
        return self._grounds[flux_kw_m2]

    def lethality(self, x: Array, y: Array, shift_m: Floats = 0.0) -> Array:
        pool, shifts_m = self.layout.pool, np.broadcast_to(shift_m, x.shape)
        on_the_pool = _depth_m(pool.core, x, y) + pool.margin_m + EDGE_M >= shifts_m
        lethality, off = on_the_pool.astype(float), np.flatnonzero(~on_the_pool)
        x, y, shifts_m = x[off], y[off], shifts_m[off]
        escape_m = np.maximum(_depth_m(self._unsafe, x, y) - shifts_m, 0.0)
        lethality[off] = self._burn(self.heat_flux(x, y, shifts_m), escape_m, Trace(self.upright.edition))
        return lethality

    @cached_property
    def reach_m(self) -> float:
        """From the pool's edge."""
        return self.farthest_m(self._ground_where(lambda x, y: self.lethality(x, y) > 0))

    @property
    def safe_beyond_m(self) -> float:
        """From the core of the pool's shape."""
        return self.layout.pool.margin_m + _REACH_SLACK * self.reach_m + 1

    def farthest_m(self, ground: BaseGeometry) -> float:
        return float(self.layout.pool.distance_m(*shapely.get_coordinates(ground).T).max())

    def steps_at(self, x: float, y: float) -> tuple[Step, ...]:
        """By the formulas themselves."""
        point, trace = (np.array([x]), np.array([y])), Trace(self.upright.edition)
        if not (distance_m := float(self.layout.pool.distance_m(*point)[0])):
            return self.upright.steps_at(0.0)
        trace.given("distance_m", distance_m, by="measured")
        dx, dy = ((x, y) - self.layout.centres).T
        gaps_m = np.maximum(np.hypot(dx, dy) - self.layout.width_m / 2, 0.0)
        fluxes = self.upright.factor(HEAT_FLUX, gaps_m)
        is_tilted = self.sector.covers(np.degrees(np.arctan2(dx, dy))) > 0 if self.sector else gaps_m < 0
        if self.sector:
            fluxes = np.where(is_tilted, self.sector.profile.factor(HEAT_FLUX, gaps_m), fluxes)
        order = np.argsort(-fluxes, kind="stable")
        for flame in order[:_FLAMES_IN_STEPS]:
            inputs = {"edge_distance_m": float(gaps_m[flame]), "tilted": bool(is_tilted[flame])}
            if flame == order[0] and gaps_m[flame]:
                profile = self.sector.profile if self.sector and is_tilted[flame] else self.upright
                _, *steps = profile.steps_at(float(gaps_m[flame]))
                last = next(index for index, step in enumerate(steps) if step.name == HEAT_FLUX)
                trace.steps += tuple(steps[:last])
                inputs |= steps[last].inputs
            trace.note("one_flames_flux_kw_m2", float(fluxes[flame]), "heat_flux", **inputs)
        if len(rest := order[_FLAMES_IN_STEPS:]):
            trace.note("other_flames_flux_kw_m2", float(fluxes[rest].sum()), "heat_flux", flames=len(rest))
        flux_kw_m2 = trace.note(HEAT_FLUX, float(fluxes.sum()), "row_of_flames", flames=len(fluxes))
        self._burn(flux_kw_m2, max(float(_depth_m(self._unsafe, *point)[0]), 0.0), trace)
        return trace.steps

    def _burn(self, flux_kw_m2: Floats, escape_m: Floats, trace: Trace) -> Floats:
        trace.note("escape_distance_m", escape_m, "escape_distance")
        exposure_s = trace.apply("exposure_s", probits.exposure_time, escape_distance_m=escape_m)
        probit = trace.apply(
            "probit", trace.edition.heat_probit, heat_flux_kw_m2=flux_kw_m2, exposure_s=exposure_s
        )
        return trace.apply("lethality", probits.lethality, probit=probit)

    @property
    def _unsafe(self) -> BaseGeometry:
        return self.ground_above(probits.SAFE_FLUX_KW_M2)

    @cached_property
    def _grounds(self) -> dict[float, BaseGeometry]:
        return {}

    def _ground_where(self, holds: Callable[[Array, Array], NDArray[np.bool_]]) -> BaseGeometry:
        """Found along the layout's rays."""
        layout = self.layout
        starts, angles = layout.fans
        starts, rays = starts.reshape(-1, 2), np.c_[np.sin(angles.ravel()), np.cos(angles.ravel())]

        def holds_at(distances_m: Array) -> NDArray[np.bool_]:
            points = (starts[:, None] + rays[:, None] * distances_m[..., None]).reshape(-1, 2)
            return holds(points[:, 0], points[:, 1]).reshape(len(rays), -1)

        inside = holds_at(_OUTWARDS_M[None, :-1])
        if layout.along is None:
            # A ray from one arm must not bridge the gap to another.
            inside = np.logical_and.accumulate(inside, axis=1)
        last = (inside * np.arange(len(_OUTWARDS_M) - 1)).max(axis=1)
        near_m, far_m = _OUTWARDS_M[last, None], _OUTWARDS_M[last + 1, None]
        for _ in range(_HALVINGS):
            middle_m = (near_m + far_m) / 2
            inside = holds_at(middle_m)
            near_m, far_m = np.where(inside, middle_m, near_m), np.where(inside, far_m, middle_m)
        rings = (starts + rays * near_m).reshape(*angles.shape, 2)
        around = shapely.make_valid(shapely.polygons(rings), method="structure")
        parts = shapely.get_parts(shapely.union_all([*around, layout.pool.outline]))
        return shapely.multipolygons(parts[shapely.area(parts) > 0])


@lru_cache(maxsize=4096)
def _row(layout: Layout, upright: PoolFire, sector: Sector | None) -> FlameRow:
    return FlameRow(layout, upright, sector)


@lru_cache(maxsize=1024)
def _fluxes(flame: Profile) -> Array:
    return flame.factor(HEAT_FLUX, compiled.KNOTS_M)


def _depth_m(ground: BaseGeometry, x: Array, y: Array) -> Array:
    """Distance to the edge: positive inside, and negative outside."""
    depth_m = np.empty(len(x))
    compiled.depths(np.array(x, dtype=float), np.array(y, dtype=float), edges_of(ground), depth_m)
    return depth_m


@dataclass(frozen=True)
class RowHarm(Harm):
    """Its profiles are those of one flame of the row, so no table against distance gives its lethality."""

    @cached_property
    def rows(self) -> tuple[FlameRow, ...]:
        """By way."""
        assert isinstance(self.profile, PoolFire)
        sectors = (None, *(replace(each, share=1.0) for each in self.sectors))
        return tuple(_row(layout_of(self.shape), self.profile, sector) for sector in sectors)

    @property
    def reach_m(self) -> float:
        return max(row.reach_m for row in self.rows)

    @property
    def radius_m(self) -> float:
        return max(row.safe_beyond_m for row in self.rows)

    def in_way(self, way: int) -> "RowHarm":
        return replace(self, sectors=(replace(self.sectors[way - 1], share=1.0),) if way else ())

    def for_people(self, people: People) -> Harm:
        # Only the upright flame's edition gives the probit.
        return replace(self, profile=self.profile and self.profile.for_people(people))

    def lethality(self, x: Array, y: Array) -> Array:
        mean: Array = self.way_shares @ np.array([row.lethality(x, y) for row in self.rows])
        return mean
