"""Between the user's coordinates, metres on the ground, and longitude and latitude."""

import math
import re
import threading
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TypeVar

import numpy as np
import shapely
from pyproj import CRS, Proj, Transformer
from pyproj.exceptions import CRSError
from pyproj.transformer import AreaOfInterest, TransformerGroup

from georisk.errors import GeoriskError
from georisk.messages import Key, Message, Numeral
from georisk.physics.constants import Array as Array

LOCAL = "local"
WGS84 = "EPSG:4326"
LARGEST_COORDINATE = 1e9

_SCALE_TOLERANCE = 0.001
# Unlike pyproj's other transformers, one from a group is not safe to share among threads.
_SHIFTING = threading.Lock()

Move = Callable[[Array, Array], tuple[Array, Array]]
Affine = tuple[float, float, float, float, float, float]
"""a, b, c, d, e and f of x' = a x + b y + c, y' = d x + e y + f."""
Geometries = TypeVar("Geometries")


def unmoved(x: Array, y: Array) -> tuple[Array, Array]:
    return x, y


def affine(terms: Affine) -> Move:
    a, b, c, d, e, f = terms
    return lambda x, y: (a * x + b * y + c, d * x + e * y + f)


def inverse(terms: Affine) -> Affine:
    a, b, c, d, e, f = np.linalg.inv(np.reshape([*terms, 0, 0, 1], (3, 3)))[:2].ravel().tolist()
    return a, b, c, d, e, f


def extent_note(points: Array) -> Message:
    (west, south), (east, north) = points.min(axis=0), points.max(axis=0)
    decimals = 5 if max(east - west, north - south) < 1 else 1
    left, right, bottom, top = (Numeral(str(round(each, decimals))) for each in (west, east, south, north))
    return Message(
        "extent: x from {left} to {right}, y from {bottom} to {top}",
        left=left,
        right=right,
        bottom=bottom,
        top=top,
    )


def crs_note(crs: CRS | None) -> Message:
    """None is the site's own."""
    return Message("crs: {name}", name=name_of(crs)) if crs else Message("crs: that of the site")


def name_of(crs: CRS) -> str:
    """Short enough for a message."""
    if code := crs.to_authority(min_confidence=100):
        return f"{':'.join(code)} ({crs.name})"
    if crs.name not in ("unknown", "unnamed"):
        return crs.name
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)
        return crs.to_proj4().removesuffix(" +type=crs")


def moved(geometries: Geometries, move: Move) -> Geometries:
    """A geometry, or an array of them, with every vertex moved."""
    result: Geometries = shapely.transform(geometries, move, interleaved=False)
    return result


def parse_crs(text: str) -> CRS | None:
    """The system of that name, or None for `local`."""
    if text.lower() == LOCAL:
        return None
    if re.search(r"=\S*(://|/vsi)", text):
        raise GeoriskError(
            Message(
                '{key} is "{text}", but only local files are read. Leave out that grid.',
                key=Key("crs"),
                text=text,
            )
        )
    try:
        crs = CRS.from_user_input(text).to_2d()
    except CRSError:
        crs = None
    if crs is None or not (crs.is_projected or crs.is_geographic):
        raise GeoriskError(
            Message(
                '{key} is "{text}", which is no known map system. Give a code such as "EPSG:32637" or '
                '"EPSG:4326", a PROJ string, or "local" for a plan in metres.',
                key=Key("crs"),
                text=text,
            )
        )
    return crs


@dataclass(frozen=True)
class DatumShift:
    """One operation between two systems. It is fixed for the site, so that all points move alike."""

    transformer: Transformer

    @classmethod
    def best(cls, source: CRS, target: CRS, lon: float, lat: float) -> "DatumShift":
        with warnings.catch_warnings():
            # pyproj warns of grids that it could download; `description` says what is used instead.
            warnings.simplefilter("ignore", UserWarning)
            near = AreaOfInterest(lon, lat, lon, lat)
            found = TransformerGroup(source, target, always_xy=True, area_of_interest=near).transformers
        if not found:
            raise GeoriskError(
                Message(
                    'PROJ has no way from "{source}" to "{target}". Use one system.',
                    source=source.name,
                    target=target.name,
                )
            )
        return cls(found[0])

    @property
    def description(self) -> str:
        # That is PROJ's name for whatever a PROJ string defines.
        return self.transformer.description.replace("unknown", "the given system")

    @property
    def is_guess(self) -> bool:
        return "ballpark" in self.description.lower()


@dataclass(frozen=True, eq=False, repr=False)
class Frame:
    """The site's `crs`, and the plane in which its distances are true metres."""

    crs: CRS | None = None
    to_ground: Move = unmoved
    from_ground: Move = unmoved
    projection: str | None = None
    """The local projection, where `crs` itself cannot serve as the ground."""
    to_wgs84: DatumShift | None = None
    lonlat: tuple[float, float] = (0.0, 0.0)
    north_deg: float = 0.0
    """Where true north points on the ground, clockwise from the y axis."""
    layer_shifts: Mapping[str, str] = field(default_factory=dict)
    """How each file in another system was brought into `crs`."""
    is_plan: bool = False
    """Whether `crs` is the projection that was made for a local plan that is tied to the earth."""

    @property
    def name(self) -> str:
        return self.crs.to_string() if self.crs and not self.is_plan else LOCAL

    def to_lonlat(self, x: Array, y: Array) -> tuple[Array, Array]:
        """From the ground to WGS 84, with no jump at 180°. A local plan stays as it is."""
        if self.to_wgs84 is None:
            return x, y
        in_crs = self.from_ground(x, y)
        with _SHIFTING:
            lon, lat = self.to_wgs84.transformer.transform(*in_crs)
        return _near(lon, self.lonlat[0]), lat

    def point_in_crs(self, x: float, y: float) -> tuple[float, float]:
        east, north = self.from_ground(np.array([x]), np.array([y]))
        if self.crs and self.crs.is_geographic and abs(east[0]) > 180:
            east = _near(east, 0)
        return float(east[0]), float(north[0])


def frame_at(crs: CRS, x: float, y: float) -> Frame:
    """The frame for a site around (x, y), which are in `crs`."""
    geodetic, ellipsoid = crs.geodetic_crs, crs.ellipsoid
    assert geodetic is not None
    assert ellipsoid is not None
    # `force_over` keeps a site that straddles 180° in one piece.
    unproject = Transformer.from_crs(
        crs.source_crs if crs.is_bound else crs, geodetic, always_xy=True, force_over=True
    )
    degrees = math.degrees(geodetic.axis_info[0].unit_conversion_factor)

    def to_degrees(x: Array, y: Array) -> tuple[Array, Array]:
        lon, lat = unproject.transform(x, y)
        return lon * degrees, lat * degrees

    lon, lat = Transformer.from_crs(crs, WGS84, always_xy=True).transform(x, y)
    lonlat = (float(_near(np.array(lon), 0)), lat)
    to_wgs84 = DatumShift.best(crs, CRS(WGS84), *lonlat)
    own_lon, own_lat = (float(each[0]) for each in to_degrees(np.array([x]), np.array([y])))
    projection = (
        f"+proj=tmerc +lon_0={own_lon:.6f} +lat_0={own_lat:.6f} +k=1 "
        f"+a={ellipsoid.semi_major_metre} +b={ellipsoid.semi_minor_metre:.4f}"
    )
    local = Proj(projection)

    def to_ground(x: Array, y: Array) -> tuple[Array, Array]:
        east, north = local(*to_degrees(x, y))
        return east, north

    def from_ground(x: Array, y: Array) -> tuple[Array, Array]:
        lon, lat = local(x, y, inverse=True)
        return unproject.transform(_near(lon, own_lon) / degrees, lat / degrees, direction="INVERSE")

    # Measured, as Web Mercator misstates its scale. The local projection's y is true north here.
    east, north = to_ground(x + np.array([0.0, 1, 0]), y + np.array([0.0, 0, 1]))
    stretch = np.array([east[1:] - east[0], north[1:] - north[0]])
    if crs.is_projected and _is_true_to_scale(stretch):
        north_deg = round(math.degrees(math.atan2(*np.linalg.solve(stretch, [0.0, 1.0]))), 4)
        return Frame(crs, to_wgs84=to_wgs84, lonlat=lonlat, north_deg=north_deg)
    return Frame(crs, to_ground, from_ground, projection, to_wgs84, lonlat)


def _is_true_to_scale(stretch: Array) -> bool:
    """Whether a unit is a metre in every direction, and clockwise on the map is clockwise on the ground."""
    scales = np.linalg.svd(stretch, compute_uv=False)
    return bool(np.all(np.abs(1 / scales - 1) <= _SCALE_TOLERANCE) and np.linalg.det(stretch) > 0)


def _near(lon: Array, centre: float) -> Array:
    return lon - 360 * np.round((lon - centre) / 360)
