"""Which system a file's coordinates are in, and whether they can be in it."""

import math
from dataclasses import dataclass

import numpy as np
from pyproj import CRS, Transformer

from georisk.errors import GeoriskError
from georisk.messages import Heading, Key, Message
from georisk.site.frame import WGS84, Array, parse_crs

_CRS = Key("crs", typed=True)
ORDER = Message("Check {key}, and put easting or longitude first.", key=_CRS)

_FAR_DEGREES = 10
_OUTSIDE_DEGREES = 1
# A zone of 6° is 334 km wide on each side at most. The next zone's false easting is 1,000 km away.
_FROM_THE_MERIDIAN_M = 600_000
_FALSE_EASTING = "8806"
_PULKOVO_ROTATIONS = (0, 0.35, 0.79)


@dataclass(frozen=True)
class SiteSystem:
    crs: CRS | None
    """None for a plan that is not tied to the earth."""
    is_plan: bool
    is_known: bool = True
    """False where the site's own is in error."""

    def own(self, crs: CRS) -> CRS:
        if self.is_known and self.crs is None:
            raise GeoriskError(
                Message(
                    'it is in "{crs}", but the site is a local plan. Tie the plan to the earth with {tie}; '
                    'or, if the file holds the plan\'s own metres, give it crs = "local".',
                    crs=crs.name,
                    tie=Heading("[tie]"),
                )
            )
        return crs

    def for_degrees(self, stated: str | None) -> CRS:
        """Of columns of latitude and longitude."""
        known = (parse_crs(stated) if stated else None, self.crs)
        return self.own(next((crs for crs in known if crs and crs.is_geographic), CRS(WGS84)))

    def for_file(
        self, stated: str | None, named: CRS | None, points: Array, means_degrees: bool
    ) -> CRS | None:
        """None for the site's own."""
        if stated:
            crs = parse_crs(stated)
            if crs is None and self.is_known and not self.is_plan:
                raise GeoriskError(
                    Message("its crs is local, but the site's is not. Give the system that it is really in.")
                )
            return crs and self.own(crs)
        could_be_degrees = bool(np.all(np.abs(points) <= (360, 90)))
        if named or (means_degrees and could_be_degrees):
            return self.own(named or CRS(WGS84))
        if not self.is_known:
            return None
        in_degrees = bool(self.crs and self.crs.is_geographic)
        if (in_degrees and np.abs(points).max() > 360) or (
            means_degrees and not (self.is_plan or in_degrees)
        ):
            raise GeoriskError(
                Message(
                    "it names no crs, which means degrees, but holds {value:.10g}. "
                    "Give its {key}, and put easting or longitude first."
                    if means_degrees
                    else "it names no crs, which here means degrees, but holds {value:.10g}. "
                    "Give its {key}, and put easting or longitude first.",
                    value=np.abs(points).max(),
                    key=_CRS,
                )
            )
        # Small numbers are usual on a plan, but not all within a metre.
        if could_be_degrees and not in_degrees and (not self.is_plan or 0 < np.ptp(points, axis=0).max() < 1):
            raise GeoriskError(
                Message(
                    'it names no crs, and its coordinates look like degrees. Give its {key}: "EPSG:4326" '
                    "for GPS or a web map, or the site's own if that is right.",
                    key=_CRS,
                )
            )
        return None


def check_place(crs: CRS, x: float, y: float, whose: Message) -> Message | None:
    """Raises where the point cannot be in that system, and gives a warning where it is unlikely."""
    outside, where = _outside_degrees(crs, x, y)
    if outside <= _OUTSIDE_DEGREES:
        return None
    remedy = ORDER
    if _outside_degrees(crs, y, x)[0] <= _OUTSIDE_DEGREES:
        remedy = Message(
            "With its two coordinates swapped it would fit: easting or longitude comes first. "
            "For a file whose X is north, give x_is_north = true."
        )
    text = Message(
        "{whose} lies at ({x:.10g} {y:.10g}), {where}. {remedy}",
        whose=whose,
        x=x,
        y=y,
        where=where,
        remedy=remedy,
    )
    if outside > _FAR_DEGREES:
        raise GeoriskError(text)
    return text


def _outside_degrees(crs: CRS, x: float, y: float) -> tuple[float, Message | None]:
    lon, lat = Transformer.from_crs(crs, WGS84, always_xy=True).transform(x, y)
    if not (abs(lon) <= 360 and abs(lat) <= 90):
        return math.inf, Message('which is no place in "{crs}"', crs=crs.name)
    outside, text = 0.0, None
    if area := crs.area_of_use:
        half_width = ((area.east - area.west) % 360 or 360) / 2
        beside = abs((lon - area.west - half_width + 180) % 360 - 180) - half_width
        outside = max(beside, area.south - lat, lat - area.north)
        text = Message(
            'at longitude {lon:.2f} and latitude {lat:.2f}, outside the area of "{crs}" '
            "(longitude {west:g} to {east:g}, latitude {south:g} to {north:g})",
            lon=lon,
            lat=lat,
            crs=crs.name,
            west=area.west,
            east=area.east,
            south=area.south,
            north=area.north,
        )
    if (area is None or outside > _OUTSIDE_DEGREES) and (
        off_m := _from_the_meridian_m(crs, x)
    ) > _FROM_THE_MERIDIAN_M:
        return math.inf, text or Message(
            "{distance:.0f} km from the middle of its zone", distance=off_m / 1000
        )
    return outside, text


def _from_the_meridian_m(crs: CRS, x: float) -> float:
    projected = crs.source_crs if crs.is_bound else crs
    operation = projected.coordinate_operation if projected else None
    if operation is None or operation.method_name != "Transverse Mercator":
        return 0.0
    middle_m = sum(
        float(each.value) * each.unit_conversion_factor
        for each in operation.params
        if each.code == _FALSE_EASTING
    )
    return float(abs(x * crs.axis_info[0].unit_conversion_factor - middle_m))


def doubt_of(crs: CRS) -> Message | None:
    """GOST gives Pulkovo's rotations with the other sign than PROJ's +towgs84 takes, and both circulate."""
    shift = list(crs.coordinate_operation.towgs84) if crs.is_bound and crs.coordinate_operation else []
    if len(shift) == 7 and np.allclose(shift[3:6], np.negative(_PULKOVO_ROTATIONS), atol=0.08):
        return Message(
            "the rotations in +towgs84 have GOST's signs, but PROJ takes the opposite ones: 0,0.35,0.79. "
            "That moves the site by some 25 m against anything in another system."
        )
    return None
