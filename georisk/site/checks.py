"""Checks of the layout, which need more than one item. Geometry is in metres here."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from georisk.errors import Problem
from georisk.messages import Key, Message, joined, quoted, some_of
from georisk.method.edition import Edition
from georisk.site.equipment.base import Equipment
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
            Message(
                'it overlaps bund "{bund}", so a spill would have two walls. Draw them apart.',
                bund=bunds[first].id,
            )
        )


def tank_warnings(tanks: Sequence[UprightTank], bunds: tuple[Bund, ...]) -> Iterator[Problem]:
    footprints = [tank.footprint for tank in tanks]
    for first, second in _overlaps(footprints):
        yield tanks[second].origin.says(
            Message('it overlaps tank "{tank}". Is one entered twice?', tank=tanks[first].id)
        )
    for wall in bunds:
        if wall.overtopping and not any(bund_around(tank, (wall,)) for tank in tanks):
            yield wall.origin.says(
                Message(
                    "{key} has no effect: it is for ruptured tanks, and none stands here.",
                    key=Key("overtopping"),
                )
            )
    for tank, footprint in zip(tanks, footprints, strict=True):
        bund = bund_around(tank, bunds)
        if bund is None and bunds:
            yield tank.origin.says(
                Message("it stands in none of the bunds, so its spills spread over open ground.")
            )
        if bund and footprint.difference(bund.geometry).area > _SLIVER * footprint.area:
            yield tank.origin.says(
                Message('it crosses the wall of bund "{bund}", and is taken to stand inside.', bund=bund.id)
            )
        outline_m = tank.outline_diameter_m
        if outline_m and abs(tank.shell_diameter_m / outline_m - 1) > _DIAMETER_MISMATCH:
            yield tank.origin.says(
                Message(
                    "{key} is {diameter:g} and is used, but its outline is {outline:.3g} m across.",
                    key=Key("diameter_m"),
                    diameter=tank.diameter_m,
                    outline=outline_m,
                )
            )


def edition_warnings(
    areas: Sequence[Area], zones: Sequence[Residential], edition: Edition
) -> Iterator[Problem]:
    for area in areas:
        for key, people in ("open_ground", "open_ground"), ("firefighters_only", "firefighters"):
            if getattr(area, key) and people not in edition.vulnerability:
                yield area.origin.says(
                    Message(
                        "{key} has no effect: {edition} has no such probit.",
                        key=Key(key),
                        edition=edition.name,
                    )
                )
    for zone in (zone for zone in zones if zone.presence not in (None, 1)):
        if not edition.has_presence:
            yield zone.origin.says(
                Message(
                    "{key} has no effect: under {edition}, residents are always there.",
                    key=Key("presence"),
                    edition=edition.name,
                )
            )
        else:
            text = Message(
                "its risk is multiplied by {key}, {share:g}. Homes must have 1.",
                key=Key("presence"),
                share=zone.presence,
            )
            yield zone.origin.says(joined((text, *edition.doubts("presence"))))


def open_ground_warnings(
    areas: Sequence[Area], equipment: Sequence[Equipment], edition: Edition
) -> Iterator[Problem]:
    structures = [item for item in equipment if not item.IS_LINE]
    for area in (area for area in areas if area.people(edition) == "open_ground"):
        if names := [quoted(item.id) for item in structures if area.geometry.intersects(item.footprint)]:
            yield area.origin.says(
                Message(
                    "it is marked as open ground, but holds {items}. "
                    "The manual allows that probit only where "
                    "no building or structure stands.",
                    items=some_of(names),
                )
            )


def zone_warnings(zones: Sequence[Residential]) -> Iterator[Problem]:
    overlapped: dict[int, list[str]] = {}
    for pair in _overlaps([zone.geometry for zone in zones]):
        smaller, larger = sorted(pair, key=lambda index: zones[index].geometry.area)
        overlapped.setdefault(larger, []).append(quoted(zones[smaller].id))
    for index, names in overlapped.items():
        yield zones[index].origin.says(
            Message("it overlaps {zones}. The people of each are counted.", zones=some_of(names))
        )


def _overlaps(polygons: list[BaseGeometry]) -> list[tuple[int, int]]:
    array = np.array(polygons, dtype=object)
    first, second = shapely.STRtree(array).query(array, predicate="intersects")
    first, second = first[first < second], second[first < second]
    shared = shapely.area(shapely.intersection(array[first], array[second]))
    sizes = np.sort([shapely.area(array[first]), shapely.area(array[second])], axis=0)
    # A point within a zone counts too.
    real = ((sizes[0] == 0) & (sizes[1] > 0)) | (shared > _SLIVER * sizes[0])
    return sorted(zip(first[real].tolist(), second[real].tolist(), strict=True))
