"""Whether a pool is a long strip, and where its flames then stand."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from georisk.consequences.shape import Array, Shape

_STRAIGHT_FILLS = 0.6
# Three equal arms meet in a circle of 1.25 times their width, and four in one of 1.41.
_WIDEST_OVER_MEAN = 1.5
_SLICES_PER_FLAME = 12
_MOST_RAYS_ON_A_SIDE = 61
_RAYS_ON_AN_END = 31
_RAYS_FROM_A_FLAME = 36


@dataclass(frozen=True, eq=False)
class Layout:
    pool: Shape
    length_m: float
    width_m: float
    along: Array | None
    """A unit vector. None if the strip bends or forks."""
    centres: Array

    @property
    def fans(self) -> tuple[Array, Array]:
        """The starts and bearings, in radians, of rays that go around the strip, or around each flame."""
        if self.along is None:
            angles = np.linspace(0, 2 * math.pi, _RAYS_FROM_A_FLAME, endpoint=False)
            return np.repeat(self.centres[:, None], len(angles), 1), np.tile(angles, (len(self.centres), 1))
        sides = np.linspace(0, 1, min(6 * len(self.centres) + 1, _MOST_RAYS_ON_A_SIDE))
        fan = np.linspace(-90, 90, _RAYS_ON_AN_END + 2)[1:-1]
        shares = np.r_[sides, np.ones(len(fan)), sides[::-1], np.zeros(len(fan))]
        turns_deg = np.r_[np.full(len(sides), -90), fan, np.full(len(sides), 90), 180 + fan]
        starts = self.centres[0] + shares[:, None] * (self.centres[-1] - self.centres[0])
        return starts[None], math.atan2(*self.along) + np.radians(turns_deg)[None]


@dataclass(frozen=True)
class Proportions:
    """A strip of the pool's area. A straight one is as long as its rectangle; a bent one has its outline."""

    length_m: float
    width_m: float
    is_straight: bool
    widest_m: float

    @property
    def ratio(self) -> float:
        return self.length_m / self.width_m * (1 + 1e-9)

    def is_a_row(self, least_ratio: float) -> bool:
        """A long outline is not enough: it may be that of one broad pool with a tail."""
        is_even = self.widest_m <= _WIDEST_OVER_MEAN * self.width_m
        return self.ratio >= least_ratio and (
            is_even or self.length_m * self.width_m >= least_ratio * self.widest_m**2
        )


@lru_cache(maxsize=4096)
def form_of(pool: Shape) -> Proportions:
    if not pool.core.area:
        return Proportions(1.0, 1.0, True, 1.0)
    outline = pool.outline
    _, long, short = _rectangle(outline)
    length_m = math.hypot(*long)
    is_solid = outline.geom_type == "Polygon" and not outline.interiors
    if is_solid and outline.area >= _STRAIGHT_FILLS * length_m * math.hypot(*short):
        return Proportions(length_m, outline.area / length_m, True, outline.area / length_m)
    quarter_m = outline.length / 4
    length_m = quarter_m + math.sqrt(max(quarter_m**2 - outline.area, 0.0))
    width_m = outline.area / length_m
    widest_m = 2 * shapely.maximum_inscribed_circle(outline, width_m / 100).length
    return Proportions(length_m, width_m, False, widest_m)


@lru_cache(maxsize=4096)
def layout_of(pool: Shape) -> Layout:
    form, outline = form_of(pool), pool.outline
    count = max(round(form.length_m / form.width_m), 1)
    if not form.is_straight:
        return Layout(pool, form.length_m, form.width_m, None, _equal_pieces(outline, count, form.width_m))
    corner, long, short = _rectangle(outline)
    starts = corner + np.arange(count)[:, None] / count * long
    slabs = shapely.polygons(
        starts[:, None] + np.array([0 * long, long / count, long / count + short, short])
    )
    pieces = shapely.intersection(slabs, outline)
    centres = shapely.get_coordinates(shapely.centroid(pieces[shapely.area(pieces) > 0]))
    return Layout(pool, form.length_m, form.width_m, long / form.length_m, centres)


def _rectangle(outline: BaseGeometry) -> tuple[Array, Array, Array]:
    """A corner of the smallest one around it, and its long and short sides."""
    corners = shapely.get_coordinates(outline.minimum_rotated_rectangle)[:4]
    if math.dist(*corners[:2]) < math.dist(*corners[1:3]):
        corners = np.roll(corners, 1, axis=0)
    return corners[0], corners[1] - corners[0], corners[3] - corners[0]


def _equal_pieces(outline: BaseGeometry, count: int, width_m: float) -> Array:
    """The centres of pieces that are cut off one by one, from the tips inwards."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import dijkstra
    from scipy.spatial import KDTree

    fine = shapely.segmentize(outline, width_m / _SLICES_PER_FLAME)
    slices = shapely.get_parts(shapely.constrained_delaunay_triangles(fine))
    points, left_m2 = shapely.get_coordinates(shapely.centroid(slices)), shapely.area(slices)
    tree = KDTree(points)
    near = csr_array(tree.sparse_distance_matrix(tree, 0.75 * width_m, output_type="coo_matrix"))
    walk_m = dijkstra(near, indices=[int(np.argmax(dijkstra(near, indices=[0])))])[0]
    centres = []
    for _ in range(count):
        tip = points[np.argmax(np.where(left_m2 > 0, walk_m, -1))]
        order = np.argsort(np.hypot(*(points - tip).T), kind="stable")
        before_m2 = np.cumsum(left_m2[order]) - left_m2[order]
        taken_m2 = np.clip(outline.area / count - before_m2, 0, left_m2[order])
        centres.append(np.average(points[order], axis=0, weights=taken_m2))
        left_m2[order] -= taken_m2
    return np.array(centres)
