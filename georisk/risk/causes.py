"""Which equipment makes the risk at some points, and which homes bear the social risk."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import shapely

from georisk.consequences.shape import Array
from georisk.field.field import Field
from georisk.field.quadtree import sketch_of
from georisk.field.triangles import Triangles
from georisk.method.vulnerability import People
from georisk.risk.individual import Peak
from georisk.risk.potential import field_of
from georisk.risk.social.social import Social
from georisk.scenarios.build import Accidents
from georisk.scenarios.escalation.secondary import ESCALATION
from georisk.scenarios.scenario import Effect, Scenario
from georisk.site.people import Residential

Causes = dict[str, float]
"""Risk a year by the id of its source, largest first and none that is zero."""

# A zone is sampled in pieces no wider than this share of their distance from the nearest accident.
_PIECE_PER_DISTANCE = 0.02
_SMALLEST_PIECE_M = 1.0
_MOST_PIECES = 200_000
_FINEST_SQUARE_M = 64.0


def ranked(risks: Causes) -> Causes:
    return dict(sorted((each for each in risks.items() if each[1] > 0), key=lambda each: -each[1]))


def causes_at(scenarios: Sequence[Scenario], peaks: Sequence[Peak], people: People) -> list[Causes]:
    if not peaks:
        return []
    by_source: dict[str, list[Scenario]] = defaultdict(list)
    for scenario in scenarios:
        by_source[scenario.source].append(scenario)
    x, y = np.array([(peak.x, peak.y) for peak in peaks]).T
    risks = np.array([field_of(own, people).at(x, y) for own in by_source.values()]).reshape(-1, len(peaks))
    sources, orders = np.array(list(by_source), dtype=object), np.argsort(-risks.T, axis=1, kind="stable")
    return [
        dict(zip(sources[order[:count]].tolist(), own[order[:count]].tolist(), strict=True))
        for own, order, count in zip(risks.T, orders, np.count_nonzero(risks > 0, axis=0), strict=True)
    ]


def social_causes(social: Social, scenarios: Sequence[Scenario]) -> Causes:
    """A chain of fires belongs to the item on which it starts."""
    risks: Causes = defaultdict(float)
    for scenario, risk_per_year in zip(scenarios, social.risk_by_scenario, strict=True):
        risks[scenario.source] += risk_per_year
    return ranked(risks)


def social_by_zone(social: Social, accidents: Accidents, zones: Sequence[Residential]) -> Array:
    """Each scenario's part of the social risk, shared among the zones by its mean deaths in each."""
    from scipy.spatial import KDTree

    weights = _weights(social, accidents)
    whole = Field(
        (weight * share, harm) for effect, weight in weights.items() for share, harm in effect.harms
    )
    if not whole.cores:
        return np.zeros(len(zones))
    sources = KDTree(whole.source_points)
    field = sketch_of(whole, shapely.total_bounds([zone.geometry for zone in zones]), _FINEST_SQUARE_M)
    triangles, people = Triangles.of([zone.geometry for zone in zones]), [zone.head_count for zone in zones]
    found = np.zeros(len(zones))
    while len(triangles):
        x, y, radius_m = triangles.circles
        allowed_m = np.maximum(_PIECE_PER_DISTANCE * sources.query(np.c_[x, y])[0], _SMALLEST_PIECE_M)
        is_coarse = (radius_m > allowed_m) & (len(triangles) < _MOST_PIECES)
        is_coarse[is_coarse] = field.at_most(x[is_coarse], y[is_coarse], radius_m[is_coarse]) > 0
        fine = np.flatnonzero(~is_coarse)
        found += np.bincount(
            triangles.zone[fine], triangles.share[fine] * field.at(x[fine], y[fine]), len(zones)
        )
        triangles = triangles[is_coarse].halved()
    found *= people
    return found * (social.risk_per_year / found.sum()) if found.any() else found


def _weights(social: Social, accidents: Accidents) -> dict[Effect, float]:
    """For each effect, the social risk that one of its deaths stands for."""
    scenarios, escalation = accidents.scenarios, accidents.escalation
    index_of = {each.item.id: index for index, each in enumerate(escalation.equipment)}
    fires = [each for each in scenarios if each.event == ESCALATION]
    items = np.array([index_of[each.source] for each in fires], int)
    # A pipe that is lit has a fire for each of its parts.
    shares = np.array([each.frequency_per_year for each in fires])
    shares = shares / np.bincount(items, shares)[items]
    fire_deaths = np.array([social.mean_deaths[each.effect] for each in fires])

    weights: dict[Effect, float] = defaultdict(float)
    fire_weights = np.zeros(len(fires))
    for scenario, risk_per_year in zip(scenarios, social.risk_by_scenario, strict=True):
        if risk_per_year <= 0:
            continue
        by_item = np.zeros(len(index_of))
        if fallout := escalation.fallout.get(scenario.effect):
            by_item[fallout.items] = fallout.lit
        lit = by_item[items] * shares
        if deaths := social.mean_deaths[scenario.effect] + lit @ fire_deaths:
            weights[scenario.effect] += risk_per_year / deaths
            fire_weights += lit * (risk_per_year / deaths)
    return weights | {each.effect: weight for each, weight in zip(fires, fire_weights.tolist(), strict=True)}
