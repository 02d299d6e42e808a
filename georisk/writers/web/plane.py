"""The plane of a web map: Web Mercator in degrees at the equator, or a local plan as it is."""

from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from georisk.site.frame import Array, Frame, Move
from georisk.writers.sketch import Bounds

_DEGREE = 6
_SAMPLES = 15


def to_plane(frame: Frame) -> Move:
    def move(x: Array, y: Array) -> tuple[Array, Array]:
        lon, lat = frame.to_lonlat(x, y)
        return (lon, np.degrees(np.arcsinh(np.tan(np.radians(lat))))) if frame.crs else (x, y)

    return move


def corners(bounds: Bounds, frame: Frame) -> list[list[float]]:
    """Of a box on the plane, as Leaflet takes them."""
    west, south, east, north = bounds
    if frame.crs:
        south, north = np.degrees(np.arctan(np.sinh(np.radians([south, north])))).tolist()
    return [[south, west], [north, east]]


def samples(bounds: Bounds) -> Array:
    west, south, east, north = bounds
    return np.array(list(product(np.linspace(west, east, _SAMPLES), np.linspace(south, north, _SAMPLES))))


@dataclass(frozen=True)
class PlaneFit:
    """A smooth move as a polynomial, which a page can carry. It is true to a millimetre over 100 km."""

    centre: Array
    size: float
    terms: Array
    """By the power of x, the power of y, and the axis."""

    @classmethod
    def of(cls, sources: Array, targets: Array) -> "PlaneFit":
        centre, size = sources.mean(axis=0), float(np.ptp(sources, axis=0).max()) / 2
        x, y = ((sources - centre) / size).T
        powers = np.polynomial.polynomial.polyvander2d(x, y, [_DEGREE, _DEGREE])
        terms = np.linalg.lstsq(powers, targets - targets.mean(axis=0))[0]
        terms[0] += targets.mean(axis=0)
        return cls(centre, size, terms.reshape(_DEGREE + 1, _DEGREE + 1, 2))

    def on_grid(self, x: Array, y: Array) -> tuple[Array, Array]:
        """With a row for each y."""
        across, down = (
            np.polynomial.polynomial.polyvander((each - centre) / self.size, _DEGREE)
            for each, centre in zip((x, y), self.centre, strict=True)
        )
        return down @ self.terms[..., 0].T @ across.T, down @ self.terms[..., 1].T @ across.T

    @property
    def record(self) -> dict[str, Any]:
        return {"centre": self.centre.tolist(), "size": self.size, "terms": self.terms.tolist()}
