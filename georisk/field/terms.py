"""Harms on one shape, merged into one term of the risk sum."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from shapely.geometry import LineString
from shapely.geometry.base import BaseGeometry

from georisk.consequences.harm import RadialHarm
from georisk.consequences.lines import segments
from georisk.consequences.profile import Profile
from georisk.consequences.shape import EDGE_M, Shape
from georisk.field.tables import ProfileTable, tabulate, tabulate_all, weighted_sum

_MANY_KNOTS = 4000

Recipe = tuple[Profile, float, float | None]
"""All that a table depends on: its profile, its shape's margin, and a radius of certain death."""
Layer = tuple[Recipe | None, tuple[tuple[float, tuple[float, float], float, Recipe], ...]]
"""A table for all around, and the sectors that replace it: their shares, edges, widths and tables."""
Mix = tuple[tuple[float, Layer], ...]


@dataclass(frozen=True)
class Term:
    """`weight × table(distance from core)`. For a straight line, that is integrated along it."""

    core: BaseGeometry
    table: ProfileTable
    weight: float
    mask: Shape | None = None
    """Ground on which the term is its whole weight."""
    apex: tuple[float, float] | None = None
    """Where the arcs of its table meet. On a line they meet at each leak."""


def table_of(harm: RadialHarm, profile: Profile) -> ProfileTable:
    """Lethality by one of a harm's profiles against distance from the core of its shape."""
    return _table(_recipe(harm, profile))


def mask_of(harm: RadialHarm) -> Shape | None:
    """Its ground of certain death, unless its tables hold that."""
    return harm.certain_on if _certain_m(harm) is None else None


def merge(harms: Iterable[tuple[float, RadialHarm]]) -> list[Term]:
    """From harms with their frequencies: a term for each distinct shape, and one for its sectors."""
    groups: dict[
        tuple[BaseGeometry, Shape | None, BaseGeometry | None, tuple[float, float] | None], dict[Layer, float]
    ]
    groups = defaultdict(lambda: defaultdict(float))
    happening = [pair for pair in harms if pair[0]]
    tabulate_all(profile for _, harm in happening for profile in harm.profiles)
    for frequency, harm in happening:
        mask = mask_of(harm)
        for share, layer in _layers(harm):
            apex = harm.shape.apex if layer[1] else None
            groups[harm.shape.core, mask, harm.route, apex][layer] += frequency * share

    terms = []
    for (core, mask, route, apex), frequencies in groups.items():
        total = sum(frequencies.values())
        mix = tuple((float(f"{each / total:.12g}"), layer) for layer, each in frequencies.items())
        table = _mixed(mix, route is not None)
        if route is None:
            terms.append(Term(core, table, total, mask, apex))
        else:
            terms += (
                Term(LineString(ends), table, total / route.length)
                for ends in zip(*segments(route), strict=True)
            )
    return terms


def _layers(harm: RadialHarm) -> Iterator[tuple[float, Layer]]:
    if harm.points_anywhere:
        # Averaged over its directions, such a sector is round.
        (sector,) = harm.sectors
        yield sector.share * sector.width_deg / 360, (_recipe(harm, sector.profile), ())
    else:
        around = _recipe(harm, harm.profile) if harm.profile else None
        margin_m, certain_m = harm.shape.margin_m, _certain_m(harm)
        wedges = tuple(
            (each.share, each.edges_deg, each.width_deg, (each.profile, margin_m, certain_m))
            for each in harm.sectors
        )
        yield 1.0, (around, wedges)


@lru_cache(maxsize=2048)
def _mixed(mix: Mix, on_a_line: bool) -> ProfileTable:
    """Shapes with the same mix of harms, such as the pools along one pipe, share a table."""
    edges_deg = tuple(sorted({edge for _, (_, wedges) in mix for _, edges, *_ in wedges for edge in edges}))
    middles_deg = (
        np.array(edges_deg) + np.diff(edges_deg, append=edges_deg[0] + 360) / 2 if edges_deg else 0.0
    )
    weights: dict[Recipe, np.ndarray] = defaultdict(lambda: np.zeros(np.shape(middles_deg)))
    for share, (around, wedges) in mix:
        beside = np.ones(np.shape(middles_deg))
        for own, (first_deg, _), width_deg, recipe in wedges:
            chance = own * ((middles_deg - first_deg) % 360 < width_deg)
            weights[recipe] += share * chance
            beside -= chance
        if around:
            weights[around] += share * np.maximum(beside.round(12), 0.0)
    table = weighted_sum(np.array(list(weights.values())).T, [_table(each) for each in weights], edges_deg)
    is_large = bool(edges_deg) or len(table.knots_m) > _MANY_KNOTS
    return table.thinned(2 if on_a_line else 1) if on_a_line or is_large else table


def _certain_m(harm: RadialHarm) -> float | None:
    mask = harm.certain_on
    return mask.margin_m if mask is not None and mask.core == harm.shape.core else None


def _recipe(harm: RadialHarm, profile: Profile) -> Recipe:
    return profile, harm.shape.margin_m, _certain_m(harm)


@lru_cache(maxsize=4096)
def _table(recipe: Recipe) -> ProfileTable:
    profile, margin_m, certain_m = recipe
    table = tabulate(profile).widened(margin_m + EDGE_M)
    return table if certain_m is None else table.certain_within(certain_m + EDGE_M)
