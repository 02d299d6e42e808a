"""A long, narrow pool as a row of flames whose fluxes add up (Order 533, appendix 3, paragraph 33)."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cached_property, lru_cache

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from georisk.consequences import compiled
from georisk.consequences.footprint import FLAME, Footprint
from georisk.consequences.harm import UPRIGHT, FootprintHarm, InWind, Sector
from georisk.consequences.lines import edges_of
from georisk.consequences.pool_fire import PoolFire
from georisk.consequences.profile import HEAT_FLUX, Profile
from georisk.consequences.shape import EDGE_M, Array, Shape
from georisk.consequences.strips import Layout, layout_of
from georisk.messages import Message
from georisk.method.steps import Step, Trace
from georisk.method.vulnerability import People, Probit
from georisk.physics import probits
from georisk.physics.constants import Floats

_OUTWARDS_M = np.geomspace(0.01, 1e5, 60)
_HALVINGS = 14
_ARC_SEGMENTS = 32
_FLAMES_IN_STEPS = 12


_ONE_FLAME = Message("one flame of the row")


class RowOfFlames(Footprint):
    """The flames in one weather. Each is tilted in its own sector downwind."""

    def __init__(self, pool: Shape, upright: PoolFire, sector: Sector | None) -> None:
        self.source, self.upright, self.sector, self.edition = pool, upright, sector, upright.edition
        self._flame = sector.profile if sector else upright
        self.name, self.steps = sector.name if sector else UPRIGHT, self._flame.steps
        self._grounds: dict[float, BaseGeometry] = {}

    @cached_property
    def layout(self) -> Layout:
        return layout_of(self.source)

    @property
    def curves(self) -> Mapping[Profile, tuple[Message, ...]]:
        return {self._flame: (_ONE_FLAME, self.name) if self.sector else (_ONE_FLAME,)}

    def for_people(self, people: People) -> Footprint | None:
        # The tilted flame gives only its flux.
        upright = self.upright.for_people(people)
        return _row(self.source, upright, self.sector) if upright else None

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
        return np.array([_fluxes(self.upright), _fluxes(self._flame)]), np.c_[np.sin(angles), np.cos(angles)]

    def ground_above(self, quantity: str, threshold: float | None) -> BaseGeometry | None:
        if quantity == HEAT_FLUX and threshold:
            return self._heated(threshold)
        return _outline(self.source) if quantity == FLAME else None

    def _heated(self, flux_kw_m2: float) -> BaseGeometry:
        """The pool, and the ground around it that gets at least this."""
        if flux_kw_m2 not in self._grounds:
            self._grounds[flux_kw_m2] = self._ground_where(lambda x, y: self.heat_flux(x, y) >= flux_kw_m2)
        return self._grounds[flux_kw_m2]

    def lethality(self, x: Array, y: Array, shift_m: Floats = 0.0) -> Array:
        pool, shifts_m = self.source, np.broadcast_to(shift_m, x.shape)
        on_the_pool = _depth_m(pool.core, x, y) + pool.margin_m + EDGE_M >= shifts_m
        lethality, off = np.full(len(x), self.upright.vulnerability.in_flame), np.flatnonzero(~on_the_pool)
        x, y, shifts_m = x[off], y[off], shifts_m[off]
        escape_m = np.maximum(_depth_m(self.unsafe, x, y) - shifts_m, 0.0)
        lethality[off] = self.upright.killed_running(
            self.heat_flux(x, y, shifts_m), escape_m, Trace(self.edition)
        )
        return lethality

    @cached_property
    def reach_m(self) -> float:
        return self.farthest_m(self._ground_where(lambda x, y: self.lethality(x, y) > 0))

    def steps_at(self, x: float, y: float) -> tuple[Step, ...]:
        """By the formulas themselves."""
        point, trace = (np.array([x]), np.array([y])), Trace(self.edition)
        if not (distance_m := float(self.source.distance_m(*point)[0])):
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
                profile = self._flame if is_tilted[flame] else self.upright
                _, *steps = profile.steps_at(float(gaps_m[flame]))
                last = next(index for index, step in enumerate(steps) if step.name == HEAT_FLUX)
                trace.steps += tuple(steps[:last])
                inputs |= steps[last].inputs
            trace.note("one_flames_flux_kw_m2", float(fluxes[flame]), "heat_flux", **inputs)
        if len(rest := order[_FLAMES_IN_STEPS:]):
            trace.note("other_flames_flux_kw_m2", float(fluxes[rest].sum()), "heat_flux", flames=len(rest))
        flux_kw_m2 = trace.note(HEAT_FLUX, float(fluxes.sum()), "row_of_flames", flames=len(fluxes))
        escape_m = max(float(_depth_m(self.unsafe, *point)[0]), 0.0)
        self.upright.killed_running(
            flux_kw_m2, trace.note("escape_distance_m", escape_m, "escape_distance"), trace
        )
        return trace.steps

    @property
    def unsafe(self) -> BaseGeometry:
        """The ground that people run out of."""
        return self._heated(probits.SAFE_FLUX_KW_M2)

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
        parts = shapely.get_parts(shapely.union_all([*around, self.source.outline]))
        return shapely.multipolygons(parts[shapely.area(parts) > 0])


_row = lru_cache(maxsize=4096)(RowOfFlames)


def row_harm(pool: Shape, upright: PoolFire, sectors: tuple[Sector, ...]) -> FootprintHarm:
    """From one of its flames, upright and as each wind tilts it."""
    winds = (
        InWind(each.share, each.wind, _row(pool, upright, replace(each, share=1.0)))
        for each in sectors
        if each.wind is not None
    )
    return FootprintHarm(_row(pool, upright, None), tuple(winds))


def probit_parts(heat: Probit) -> dict[str, tuple[Array, Array]]:
    """As curves: a term in the flux's logarithm, a term in the way to run, and the lethality of their sum."""
    flux_kw_m2, escape_m = np.geomspace(1e-6, 1e4, 200), np.r_[0, np.geomspace(0.1, 1e5, 2000)]
    at_once_s, probit = probits.exposure_time(0.0), np.linspace(1e-9, 14, 2000)
    by_escape = heat.formula(1.0, probits.exposure_time(escape_m)) - heat.formula(1.0, at_once_s)
    return {
        "flux": (np.log(flux_kw_m2), np.asarray(heat.formula(flux_kw_m2, at_once_s))),
        "escape": (escape_m, np.asarray(by_escape)),
        "death": (probit, np.asarray(probits.lethality(probit))),
    }


@lru_cache(maxsize=1024)
def _outline(pool: Shape) -> BaseGeometry:
    return shapely.buffer(pool.core, pool.margin_m, quad_segs=_ARC_SEGMENTS)


@lru_cache(maxsize=1024)
def _fluxes(flame: Profile) -> Array:
    return flame.factor(HEAT_FLUX, compiled.KNOTS_M)


def _depth_m(ground: BaseGeometry, x: Array, y: Array) -> Array:
    """Distance to the edge: positive inside, and negative outside."""
    depth_m = np.empty(len(x))
    compiled.depths(np.array(x, dtype=float), np.array(y, dtype=float), edges_of(ground), depth_m)
    return depth_m
