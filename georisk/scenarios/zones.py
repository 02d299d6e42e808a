"""Consequence zones: the ground that each distinct fire or explosion can reach at the method's thresholds."""

import math
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import assert_never

import numpy as np
import shapely
from shapely.geometry import Point
from shapely.geometry.base import BaseGeometry

from georisk.consequences.footprint import FLAME, FLAMMABLE
from georisk.consequences.harm import FootprintHarm, Harm, RadialHarm
from georisk.consequences.lines import segments
from georisk.consequences.profile import Profile, find_distances
from georisk.consequences.shape import EDGE_M, Array
from georisk.messages import Message
from georisk.method.edition import Edition
from georisk.method.outcomes import FLASH_FIRE
from georisk.parallel import on_threads, slices
from georisk.scenarios.scenario import Scenario, profiles_of

# A chord then lies within 0.04 % of its arc.
_ARC_SEGMENTS = 32
_DECIMALS = 8
_GROUPS_AT_ONCE = 64
_IS_FLAMMABLE = Message("The cloud is above its lower flammable limit")
_IS_IN_FLAME = Message("Death is certain in the flame")

Arc = tuple[float, float, float]
"""Its first bearing and its width in degrees, and a distance."""


@dataclass(frozen=True)
class Zone:
    scenarios: tuple[Scenario, ...]
    quantity: str
    threshold: float | None
    meaning: Message
    distance_m: float
    """The farthest, measured as the scenario's reach is."""
    ground: BaseGeometry


def zones(scenarios: Sequence[Scenario], edition: Edition) -> Iterator[Zone]:
    """A zone covers every place, direction and wind that its accident can have. Wider ones come first."""
    groups: dict[object, list[Scenario]] = {}
    for scenario in (each for each in scenarios if each.effect.harms and each.frequency_per_year):
        forms = (_form(harm) for _, harm in scenario.effect.harms)
        groups.setdefault((scenario.effect.outcome, frozenset(forms)), []).append(scenario)
    profiles = profiles_of(group[0].effect for group in groups.values())
    for quantity, threshold in {each.quantity: each.value for each in edition.thresholds}.items():
        find_distances((each for each in profiles if quantity in each.ZONES), quantity, threshold)
    every = list(groups.values())
    for found in on_threads(
        _zones_of, edition, [every[part] for part in slices(len(every), _GROUPS_AT_ONCE)]
    ):
        yield from found


def _form(harm: Harm) -> Hashable:
    """All that its zones depend on."""
    match harm:
        case RadialHarm():
            wedges = ((each.towards_deg, each.profile) for each in harm.sectors)
            return harm.shape, harm.profile, harm.route, *wedges
        case FootprintHarm():
            return harm.footprints
    assert_never(harm)


def _zones_of(edition: Edition, groups: list[list[Scenario]]) -> list[Zone]:
    every = []
    for group in groups:
        effect, found = group[0].effect, []
        harms = _joined([harm for _, harm in effect.harms if isinstance(harm, RadialHarm)])
        footprints = [
            each for _, harm in effect.harms if isinstance(harm, FootprintHarm) for each in harm.footprints
        ]
        profiles = dict.fromkeys(profile for harm in harms for profile in harm.profiles)
        by_edge = list(zip(*(_distances_m(each, edition) for each in profiles), strict=True))
        for edge, (quantity, threshold, meaning) in enumerate(_edges(edition)):
            reached = [
                (each.farthest_m(ground), ground)
                for each in footprints
                if (ground := each.ground_above(quantity, threshold))
            ]
            if profiles and by_edge[edge].count(None) < len(profiles):
                distances_m = dict(zip(profiles, by_edge[edge], strict=True))
                reached += _radial_grounds(harms, distances_m, effect.is_from_centre)
            if reached:
                ground = _union(list({id(ground): ground for _, ground in reached}.values()))
                farthest_m = max(distance_m for distance_m, _ in reached)
                name = effect.outcome if quantity == FLAME and effect.outcome == FLASH_FIRE else quantity
                found.append(Zone(tuple(group), name, threshold, meaning, farthest_m, ground))
        every += sorted(found, key=lambda zone: -zone.distance_m)
    return every


def _radial_grounds(
    harms: list[RadialHarm], distances_m: dict[Profile, float | None], is_from_centre: bool
) -> list[tuple[float, BaseGeometry]]:
    figures = [(harm, arcs) for harm in harms if (arcs := _arcs(harm, distances_m))]
    farthest = [
        max(each[2] for each in arcs) + is_from_centre * harm.shape.margin_m for harm, arcs in figures
    ]
    return [(max(farthest), _ground(*each)) for each in _outermost(figures)]


def _joined(harms: list[RadialHarm]) -> list[RadialHarm]:
    """Stretches of a pipe that burn alike are one route."""
    if len(harms) <= 2:
        return harms
    routes: dict[RadialHarm, list[BaseGeometry]] = {}
    for harm in (each for each in harms if each.route):
        routes.setdefault(replace(harm, route=None), []).extend(shapely.get_parts(harm.route))
    merged = (shapely.line_merge(shapely.multilinestrings(each)).simplify(EDGE_M) for each in routes.values())
    on_routes = [replace(harm, route=route) for harm, route in zip(routes, merged, strict=True)]
    return [each for each in harms if not each.route] + on_routes


def _outermost(figures: list[tuple[RadialHarm, tuple[Arc, ...]]]) -> list[tuple[RadialHarm, tuple[Arc, ...]]]:
    """The two flames of a jet give round zones about one place, and the larger holds the other."""
    if len(figures) == 2 and all(arcs[0][1] == 360 for _, arcs in figures):
        (first, _), (second, _) = figures
        if first.shape.core is second.shape.core and first.route is second.route:
            return [max(figures, key=lambda each: each[0].shape.margin_m + each[1][0][2])]
    return figures


def _edges(edition: Edition) -> Iterator[tuple[str, float | None, Message]]:
    for each in edition.thresholds:
        yield each.quantity, each.value, each.meaning
    yield FLAMMABLE, None, _IS_FLAMMABLE
    yield FLAME, None, _IS_IN_FLAME


@lru_cache(maxsize=4096)
def _distances_m(profile: Profile, edition: Edition) -> tuple[float | None, ...]:
    """To each of those edges. A sooty flame may be dimmer than a threshold at its edge, never within it."""
    to_thresholds_m = (
        (profile.distance_to(each.quantity, each.value) or profile.flame_m)
        if each.quantity in profile.ZONES
        else None
        for each in edition.thresholds
    )
    return *to_thresholds_m, profile.flammable_m, profile.flame_m


def _arcs(harm: RadialHarm, distances_m: dict[Profile, float | None]) -> tuple[Arc, ...]:
    """The farthest that it reaches in each direction."""
    around = [harm.profile, *(each.profile for each in harm.sectors if each.towards_deg is None)]
    around_m = max(
        (each_m for each in around if each and (each_m := distances_m[each]) is not None), default=-1.0
    )
    wedges = tuple(
        (each.towards_deg - each.width_deg / 2, each.width_deg, distance_m)
        for each in harm.sectors
        if each.towards_deg is not None and (distance_m := distances_m[each.profile]) is not None
        if distance_m > around_m
    )
    if not wedges:
        return ((0.0, 360.0, around_m),) if around_m >= 0 else ()
    return _farthest(wedges, around_m)


@lru_cache(maxsize=4096)
def _farthest(wedges: tuple[Arc, ...], around_m: float) -> tuple[Arc, ...]:
    firsts_deg, widths_deg, distances_m = np.array(wedges).T
    edges_deg = np.unique((np.append(firsts_deg, firsts_deg + widths_deg) % 360).round(_DECIMALS) % 360)
    middles_deg = edges_deg + np.diff(edges_deg, append=edges_deg[0] + 360) / 2
    is_covered = (middles_deg[:, None] - firsts_deg) % 360 < widths_deg
    farthest_m = np.where(is_covered, distances_m, around_m).max(axis=1)
    if not (is_new := farthest_m != np.roll(farthest_m, 1)).any():
        return ((0.0, 360.0, float(farthest_m[0])),)
    edges_deg = edges_deg[is_new]
    arcs = np.column_stack([edges_deg, np.diff(edges_deg, append=edges_deg[0] + 360), farthest_m[is_new]])
    return tuple((first, width, distance_m) for first, width, distance_m in arcs.tolist() if distance_m >= 0)


def _ground(harm: RadialHarm, arcs: tuple[Arc, ...]) -> BaseGeometry:
    core, arcs = harm.shape.core, tuple((*each[:2], each[2] + harm.shape.margin_m) for each in arcs)
    if isinstance(core, Point) and not harm.route:
        if not any(each[2] for each in arcs):
            return shapely.Polygon()
        ground = shapely.polygons(_outline(arcs) + harm.shape.apex)
        # Wedges that meet only at their apex are not one ring.
        is_one = len(arcs) == 1 or (
            sum(each[1] for each in arcs) > 360 - 1e-6 and all(each[2] for each in arcs)
        )
        return ground if is_one else shapely.make_valid(ground, method="structure", keep_collapsed=False)
    # All around, it reaches as far as the shortest arc does.
    is_all_around = sum(width_deg for _, width_deg, _ in arcs) > 360 - 1e-6
    least_m = min(radius_m for *_, radius_m in arcs) if is_all_around else -1.0
    parts = [shapely.buffer(harm.route or core, least_m, quad_segs=_ARC_SEGMENTS)] if is_all_around else []
    for first_deg, width_deg, radius_m in (each for each in arcs if each[2] > least_m):
        if not harm.route:
            far_m = 2 * (harm.shape.radius_m + radius_m + 1)
            wedge = shapely.polygons(_outline(((first_deg, width_deg, far_m),), 45.0) + harm.shape.apex)
            parts.append(core.buffer(radius_m, quad_segs=_ARC_SEGMENTS).intersection(wedge))
            continue
        # A convex figure that is drawn along a straight line covers the hull of its two ends.
        count = math.ceil(width_deg / 180)
        starts, ends = segments(harm.route)
        for number in range(count):
            corners = _outline(((first_deg + number * width_deg / count, width_deg / count, radius_m),))
            both = np.concatenate([starts[:, None] + corners, ends[:, None] + corners], axis=1)
            parts += shapely.convex_hull(shapely.linestrings(both)).tolist()
    return _union(parts)


@lru_cache(maxsize=4096)
def _outline(arcs: tuple[Arc, ...], step_deg: float = 90 / _ARC_SEGMENTS) -> Array:
    """About the origin, to which it returns wherever there is no arc."""
    parts = []
    for (first_deg, width_deg, radius_m), (next_deg, *_) in zip(arcs, (*arcs[1:], arcs[0]), strict=True):
        angles = np.radians(first_deg + np.linspace(0, width_deg, math.ceil(width_deg / step_deg) + 1))
        parts.append(
            radius_m * np.column_stack([np.sin(angles), np.cos(angles)])[: -1 if width_deg == 360 else None]
        )
        if abs((first_deg + width_deg - next_deg + 180) % 360 - 180) > 1e-6:
            parts.append(np.zeros((1, 2)))
    return np.concatenate(parts)


def _union(parts: list[BaseGeometry]) -> BaseGeometry:
    return parts[0] if len(parts) == 1 else shapely.union_all(parts)
