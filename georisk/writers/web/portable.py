"""The scenarios as plain tables, from which a web page adds up the risk at a point with no formulas."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any, assert_never

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry, BaseMultipartGeometry

from georisk.consequences import compiled
from georisk.consequences.footprint import Footprint
from georisk.consequences.harm import FootprintHarm, Harm, RadialHarm, Sector
from georisk.consequences.profile import HEAT_FLUX, Profile
from georisk.consequences.row import RowOfFlames, probit_parts
from georisk.consequences.shape import EDGE_M, Array, Shape
from georisk.field.tables import tabulate
from georisk.method.vulnerability import Probit
from georisk.scenarios.scenario import Effect, Scenario
from georisk.writers.web.samples import sampled

_LETHALITY_TOLERANCE = 2e-3
# Lethality changes up to twenty times as fast as the flux does.
_FLUX_TOLERANCE = 1e-4
_NOTHING = 1e-13
_PER_M = 1000


def packed(geometry: BaseGeometry, origin: Array, per_m: float) -> list[list[int]]:
    """Each ring, line or point as whole steps in x and y, the first of them from `origin`."""
    lines = [geometry]
    if isinstance(geometry, BaseMultipartGeometry) or shapely.get_num_interior_rings(geometry):
        parts = shapely.get_parts(geometry)
        lines = shapely.get_rings(parts) if geometry.area else parts
    whole = (np.rint((shapely.get_coordinates(line) - origin) * per_m).astype(np.int64) for line in lines)
    return [
        points[0].tolist() + (points[1:] - points[:-1]).ravel().tolist() for points in whole if len(points)
    ]


def portable(scenarios: Sequence[Scenario], origin: Array) -> dict[str, Any]:
    """Lists that refer to each other by position. `templates/risk.js` reads them."""
    packer = _Packer(origin)
    listed = [[each.frequency_per_year, packer.effect(each.effect)] for each in scenarios]
    return {"scenarios": listed, "perMetre": _PER_M, **packer.lists}


def _broken_line(knots: Array, values: Array, tolerance: float) -> list[list[float]]:
    # Stretched so far, a point's distance from a chord is its error in value, even at a jump.
    stretch = 1e13
    kept = shapely.get_coordinates(
        shapely.linestrings(knots * stretch, values).simplify(tolerance, preserve_topology=False)
    )
    return [[float(f"{each:.7g}") for each in kept[:, 0] / stretch], kept[:, 1].round(5).tolist()]


def _logarithms(knots: Array, values: Array, tolerance: float) -> list[list[float]]:
    return _broken_line(knots, np.log(np.maximum(values, _NOTHING)), tolerance)


class _Packer:
    def __init__(self, origin: Array) -> None:
        self._origin = origin
        names = "effects", "harms", "sectors", "geometries", "tables", "footprints"
        self.lists: dict[str, list[Any]] = {name: [] for name in names}
        self._positions: dict[tuple[str, Hashable], int] = {}

    def effect(self, effect: Effect) -> int:
        return self._once(
            "effects",
            effect,
            lambda: [[float(f"{share:.6g}"), self._harm(each)] for share, each in effect.harms],
        )

    def _once(self, name: str, key: Hashable, make: Callable[[], Any]) -> int:
        if (name, key) not in self._positions:
            self.lists[name].append(make())
            self._positions[name, key] = len(self.lists[name]) - 1
        return self._positions[name, key]

    def _harm(self, harm: Harm) -> int:
        match harm:
            case RadialHarm():
                return self._once("harms", harm, lambda: self._radial(harm))
            case FootprintHarm():
                ways = [[share, self._footprint(each)] for share, each in harm.happening]
                return self._once("harms", harm, lambda: {"footprints": ways})
        assert_never(harm)

    def _radial(self, harm: RadialHarm) -> dict[str, Any]:
        origin = np.zeros(2) if harm.route else self._origin
        found: dict[str, Any] = {"shape": self._shape(harm.shape, origin), "radius": round(harm.radius_m, 3)}
        if harm.profile:
            found["table"] = self._lethality(harm.profile)
        if harm.sectors:
            found["sectors"] = self._once("sectors", harm.sectors, lambda: self._sectors(harm.sectors))
            found["apex"] = (harm.shape.apex - origin).round(3).tolist()
        if harm.certain_on:
            found["certain"] = self._shape(harm.certain_on, origin)
        if harm.route:
            found["route"] = self._geometry(harm.route, self._origin)
        return found

    def _footprint(self, footprint: Footprint) -> int:
        def make() -> dict[str, Any]:
            # Samples serve for any footprint. A row of flames has a far smaller form that is exact.
            if isinstance(footprint, RowOfFlames):
                people = footprint.upright.vulnerability
                if isinstance(people.heat, Probit) and people.in_flame == 1:
                    return self._row(footprint, people.heat)
            return sampled(footprint, self._origin)

        return self._once("footprints", footprint, make)

    def _shape(self, shape: Shape, origin: Array) -> list[float]:
        return [self._geometry(shape.core, origin), round(shape.margin_m + EDGE_M, 6)]

    def _geometry(self, geometry: BaseGeometry, origin: Array) -> int:
        return self._once("geometries", (geometry, *origin), lambda: packed(geometry, origin, _PER_M))

    def _sectors(self, sectors: Sequence[Sector]) -> list[list[float | None]]:
        return [[each.share, *_wedge(each), self._lethality(each.profile)] for each in sectors]

    def _lethality(self, profile: Profile) -> int:
        def make() -> list[list[float]]:
            table = tabulate(profile)
            knots_m, values = table.knots_m[:-1], table.values[:-1]
            return _logarithms(knots_m, values, _LETHALITY_TOLERANCE) if len(knots_m) > 1 else [[], []]

        return self._once("tables", profile, make)

    def _flux(self, flame: Profile) -> int:
        knots_m = compiled.KNOTS_M
        return self._once(
            "tables",
            (HEAT_FLUX, flame),
            lambda: _logarithms(knots_m, flame.factor(HEAT_FLUX, knots_m), _FLUX_TOLERANCE),
        )

    def _row(self, row: RowOfFlames, heat: Probit) -> dict[str, Any]:
        return {
            "pool": self._shape(row.source, self._origin),
            "flames": self._geometry(shapely.multipoints(row.layout.centres), self._origin),
            "radius": row.layout.width_m / 2,
            "upright": self._flux(row.upright),
            "tilted": row.sector and [*_wedge(row.sector), self._flux(row.sector.profile)],
            "unsafe": self._geometry(row.unsafe.simplify(0.01), self._origin),
            "burn": [self._probit_part(heat, name) for name in ("flux", "escape", "death")],
        }

    def _probit_part(self, heat: Probit, name: str) -> int:
        line, tolerance = (_logarithms, 1e-3) if name == "death" else (_broken_line, 1e-4)
        return self._once("tables", (name, heat), lambda: line(*probit_parts(heat)[name], tolerance))


def _wedge(sector: Sector) -> tuple[float | None, float]:
    return None if sector.towards_deg is None else sector.edges_deg[0], sector.width_deg
