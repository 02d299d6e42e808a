"""Signs of swapped axes, a mistyped coordinate or the wrong unit. Any of them can make a site pass."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from georisk.errors import Origin, Problem
from georisk.messages import Key, Message

_SMALLEST_M = 0.1
_LONGEST_STRETCH_GAPS = 10
_IF_REAL = Message(
    "If the distance is real, raise {key}.", key=Key("settings", "max_gap_km", named="max_gap_km", typed=True)
)


@dataclass(frozen=True)
class Located:
    role: str
    origin: Origin
    geometry: BaseGeometry

    @property
    def span_m(self) -> float:
        west, south, east, north = self.geometry.bounds
        return float(max(east - west, north - south))

    @property
    def longest_stretch_km(self) -> float:
        """Of a line, between two vertices."""
        lines = shapely.get_parts(self.geometry) if shapely.get_dimensions(self.geometry) == 1 else ()
        return max((np.hypot(*np.diff(line.coords, axis=0).T).max() / 1000 for line in lines), default=0.0)


def tiny_items(items: Sequence[Located]) -> Iterator[Problem]:
    for item in items:
        if 0 < item.span_m < _SMALLEST_M:
            yield item.origin.says(
                Message(
                    "it is less than {size:g} m across. If its coordinates are degrees, their crs must "
                    'say so, as "EPSG:4326" does.',
                    size=_SMALLEST_M,
                )
            )


def vast_items(items: Sequence[Located], max_gap_km: float) -> Iterator[Problem]:
    for item in items:
        size_km = item.span_m / 1000 if item.geometry.area else item.longest_stretch_km
        if size_km > max_gap_km * (1 if item.geometry.area else _LONGEST_STRETCH_GAPS):
            yield item.origin.says(
                Message(
                    "it spans {size:.0f} km, so a vertex is probably mistyped. {remedy}",
                    size=size_km,
                    remedy=_IF_REAL,
                )
            )


def long_stretches(items: Sequence[Located], max_gap_km: float) -> Iterator[Problem]:
    for item in items:
        if (stretch_km := item.longest_stretch_km) > max_gap_km:
            yield item.origin.says(
                Message("it runs straight for {length:.0f} km. Is a vertex mistyped?", length=stretch_km)
            )


def far_items(items: Sequence[Located], max_gap_km: float) -> Iterator[Problem]:
    """Items that no chain of shorter gaps joins to the rest. So a whole swapped layer is caught too."""
    geometries = np.array([item.geometry for item in items])
    groups, left = [], np.arange(len(items))
    while len(left):
        group, newest, left = [items[left[0]]], left[:1], left[1:]
        while len(newest) and len(left):
            tree = shapely.STRtree(geometries[newest])
            near = tree.query_nearest(geometries[left], max_gap_km * 1000, all_matches=False)[0]
            newest, left = left[near], np.delete(left, near)
            group += (items[index] for index in newest)
        groups.append(group)

    # The site itself is the group with the most kinds of item; among equals, the one that comes first.
    groups.sort(key=lambda group: -len({item.role for item in group}))
    for item in (item for group in groups[1:] for item in group):
        other = groups[0][0].origin
        yield item.origin.says(
            Message(
                "it lies more than {gap:g} km from the rest of the site ({file}, {place}). "
                "The axes of one are probably swapped: easting or longitude comes first, unless a layer has "
                "x_is_north = true. {remedy}",
                gap=max_gap_km,
                file=other.file,
                place=other.place,
                remedy=_IF_REAL,
            )
        )
