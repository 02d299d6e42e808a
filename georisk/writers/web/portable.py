"""The scenarios as plain tables, from which a web page adds up the risk at a point with no formulas."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry, BaseMultipartGeometry

from georisk.consequences import compiled
from georisk.consequences.harm import EDGE_M, Array, Harm, Sector, Shape
from georisk.consequences.profile import HEAT_FLUX, Profile
from georisk.consequences.row import FlameRow, RowHarm
from georisk.field.tables import tabulate
from georisk.physics import probits
from georisk.scenarios.scenario import Effect, Scenario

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
        names = "effects", "harms", "sectors", "geometries", "tables", "rows"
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
        def make() -> dict[str, Any]:
            if isinstance(harm, RowHarm):
                ways = zip(harm.way_shares.tolist(), harm.rows, strict=True)
                rows = [[share, self._row(row)] for share, row in ways if share]
                return {"shape": self._shape(harm.shape, harm), "rows": rows}
            found: dict[str, Any] = {
                "shape": self._shape(harm.shape, harm),
                "radius": round(harm.radius_m, 3),
            }
            if harm.profile:
                found["table"] = self._lethality(harm.profile)
            if harm.sectors:
                found["sectors"] = self._once("sectors", harm.sectors, lambda: self._sectors(harm.sectors))
                found["apex"] = (harm.shape.apex - self._origin_of(harm)).round(3).tolist()
            if harm.certain_on:
                found["certain"] = self._shape(harm.certain_on, harm)
            if harm.route:
                found["route"] = self._geometry(harm.route, self._origin)
            return found

        return self._once("harms", harm, make)

    def _origin_of(self, harm: Harm) -> Array:
        return np.zeros(2) if harm.route else self._origin

    def _shape(self, shape: Shape, harm: Harm) -> list[float]:
        return [self._geometry(shape.core, self._origin_of(harm)), round(shape.margin_m + EDGE_M, 6)]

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

    def _row(self, row: FlameRow) -> int:
        def make() -> dict[str, Any]:
            unsafe = row.ground_above(probits.SAFE_FLUX_KW_M2).simplify(0.01)
            return {
                "flames": self._geometry(shapely.multipoints(row.layout.centres), self._origin),
                "radius": row.layout.width_m / 2,
                "upright": self._flux(row.upright),
                "tilted": row.sector and [*_wedge(row.sector), self._flux(row.sector.profile)],
                "unsafe": self._geometry(unsafe, self._origin),
                "burn": self._burn(row.upright.edition.heat_probit),
            }

        return self._once("rows", row, make)

    def _burn(self, heat_probit: Callable[..., Any]) -> list[int]:
        """The probit is a term in the flux plus one in the way to run; then the lethality of a probit."""
        flux_kw_m2, escape_m = np.geomspace(1e-6, 1e4, 200), np.r_[0, np.geomspace(0.1, 1e5, 2000)]
        at_once_s, probit = probits.exposure_time(0.0), np.linspace(1e-9, 14, 2000)
        by_escape = heat_probit(1.0, probits.exposure_time(escape_m)) - heat_probit(1.0, at_once_s)
        tables: dict[str, Callable[[], Any]] = {
            "flux": lambda: _broken_line(np.log(flux_kw_m2), heat_probit(flux_kw_m2, at_once_s), 1e-4),
            "escape": lambda: _broken_line(escape_m, by_escape, 1e-4),
            "death": lambda: _logarithms(probit, np.asarray(probits.lethality(probit)), 1e-3),
        }
        return [self._once("tables", (name, heat_probit), make) for name, make in tables.items()]


def _wedge(sector: Sector) -> tuple[float | None, float]:
    return None if sector.towards_deg is None else sector.edges_deg[0], sector.width_deg
