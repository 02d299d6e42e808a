"""Checks of the layout, which need more than one item. Geometry is in metres here."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from georisk.errors import Problem
from georisk.messages import some_of
from georisk.method.edition import Edition
from georisk.site.equipment.base import Equipment
from georisk.site.equipment.pipelines import Pipeline
from georisk.site.equipment.tanks import UprightTank
from georisk.site.model import bund_around
from georisk.site.people import Area, Residential
from georisk.site.sources import Bund

# Outlines traced from a plan overlap a little.
_SLIVER = 0.01
_DIAMETER_MISMATCH = 0.1


def overlapping_bunds(bunds: tuple[Bund, ...]) -> Iterator[Problem]:
    for first, second in _overlaps([bund.geometry for bund in bunds]):
        yield bunds[second].origin.says(
            f'it overlaps bund "{bunds[first].id}", so a spill would have two walls. Draw them apart.'
        )


def tank_warnings(tanks: Sequence[UprightTank], bunds: tuple[Bund, ...]) -> Iterator[Problem]:
    footprints = [tank.footprint for tank in tanks]
    for first, second in _overlaps(footprints):
        yield tanks[second].origin.says(f'it overlaps tank "{tanks[first].id}". Is one entered twice?')
    for wall in bunds:
        if wall.overtopping and not any(bund_around(tank, (wall,)) for tank in tanks):
            yield wall.origin.says(
                "overtopping has no effect: it is for ruptured tanks, and none stands here."
            )
    for tank, footprint in zip(tanks, footprints, strict=True):
        bund = bund_around(tank, bunds)
        if bund is None and bunds:
            yield tank.origin.says("it stands in none of the bunds, so its spills spread over open ground.")
        if bund and footprint.difference(bund.geometry).area > _SLIVER * footprint.area:
            yield tank.origin.says(f'it crosses the wall of bund "{bund.id}", and is taken to stand inside.')
        outline_m = tank.outline_diameter_m
        if outline_m and abs(tank.shell_diameter_m / outline_m - 1) > _DIAMETER_MISMATCH:
            yield tank.origin.says(
                f"diameter_m is {tank.diameter_m:g} and is used, but its outline is {outline_m:.3g} m across."
            )


def edition_warnings(
    areas: Sequence[Area], zones: Sequence[Residential], edition: Edition
) -> Iterator[Problem]:
    for area in areas:
        for key, people in ("open_ground", "open_ground"), ("firefighters_only", "firefighters"):
            if getattr(area, key) and people not in edition.other_probits:
                yield area.origin.says(f"{key} has no effect: {edition.name} has no such probit.")
    for zone in (zone for zone in zones if zone.presence not in (None, 1)):
        if not edition.has_presence:
            yield zone.origin.says(
                f"presence has no effect: under {edition.name}, residents are always there."
            )
        else:
            text = f"its risk is multiplied by presence, {zone.presence:g}. Homes must have 1."
            yield zone.origin.says(" ".join((text, *edition.doubts("presence"))))


def open_ground_warnings(
    areas: Sequence[Area], equipment: Sequence[Equipment], edition: Edition
) -> Iterator[Problem]:
    structures = [item for item in equipment if not isinstance(item, Pipeline)]
    for area in (area for area in areas if area.people(edition) == "open_ground"):
        if names := [f'"{item.id}"' for item in structures if area.geometry.intersects(item.footprint)]:
            yield area.origin.says(
                f"it is marked as open ground, but holds {some_of(names)}. The manual allows that probit "
                "only where no building or structure stands."
            )


def zone_warnings(zones: Sequence[Residential]) -> Iterator[Problem]:
    overlapped: dict[int, list[str]] = {}
    for pair in _overlaps([zone.geometry for zone in zones]):
        smaller, larger = sorted(pair, key=lambda index: zones[index].geometry.area)
        overlapped.setdefault(larger, []).append(f'"{zones[smaller].id}"')
    for index, names in overlapped.items():
        yield zones[index].origin.says(f"it overlaps {some_of(names)}. The people of each are counted.")


def _overlaps(polygons: list[BaseGeometry]) -> list[tuple[int, int]]:
    array = np.array(polygons, dtype=object)
    first, second = shapely.STRtree(array).query(array, predicate="intersects")
    first, second = first[first < second], second[first < second]
    shared = shapely.area(shapely.intersection(array[first], array[second]))
    sizes = np.sort([shapely.area(array[first]), shapely.area(array[second])], axis=0)
    # A point within a zone counts too.
    real = ((sizes[0] == 0) & (sizes[1] > 0)) | (shared > _SLIVER * sizes[0])
    return sorted(zip(first[real].tolist(), second[real].tolist(), strict=True))
