"""The scenarios that escalation adds, and what it changes in the others."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from georisk.consequences.shape import Array
from georisk.messages import N, some_of
from georisk.method.outcomes import JET_FIRE
from georisk.method.steps import Trace, assuming
from georisk.scenarios.escalation.escalation import Escalation
from georisk.scenarios.scenario import Scenario
from georisk.site.equipment.item_events import OUTSIDE_FIRE

ESCALATION = N("escalation")

_SOURCES_IN_STEPS = 5


def with_secondary_fires(scenarios: Sequence[Scenario], escalation: Escalation) -> list[Scenario]:
    if not escalation.fallout:
        return list(scenarios)
    ids = [each.item.id for each in escalation.equipment]
    by_spot = escalation.lit_per_year.sum(axis=0)
    computed = dict(
        zip(ids, np.bincount(escalation.targets.item_of, by_spot, len(ids)).tolist(), strict=True)
    )
    # A vessel bursts at least as often as a neighbour's outside fire bursts it.
    from_next_door = np.zeros(len(ids))
    for each in (
        each for each in scenarios if each.event == OUTSIDE_FIRE and each.effect in escalation.fallout
    ):
        burst = escalation.fallout[each.effect]
        np.maximum.at(from_next_door, burst.items, each.frequency_per_year * burst.lit)
    primaries, names = [], np.array(ids, dtype=object)
    for scenario in scenarios:
        if scenario.event == OUTSIDE_FIRE:
            least_per_year = float(from_next_door[ids.index(scenario.source)])
            scenario = _lacking(scenario, least_per_year, computed[scenario.source], escalation)
            if computed[scenario.source] and not scenario.frequency_per_year:
                continue
        if fallout := escalation.fallout.get(scenario.effect):
            steps, lights = scenario.frequency_steps, _likeliest_first(names[fallout.items], fallout.lit)
            if scenario.effect.varies:
                steps = assuming(steps, "one_weather")
            if scenario.event == OUTSIDE_FIRE:
                steps = assuming(steps, "outside_fire")
            scenario = replace(scenario, lights=lights, frequency_steps=steps)
        primaries.append(scenario)
    return [*primaries, *_secondary_fires(primaries, escalation)]


def _lacking(
    outside_fire: Scenario, least_per_year: float, computed_per_year: float, escalation: Escalation
) -> Scenario:
    trace = Trace(escalation.equipment[0].site.edition, outside_fire.frequency_steps[:-1])
    total_per_year = outside_fire.frequency_per_year
    if least_per_year > total_per_year * (1 + 1e-9):
        total_per_year = trace.given("from_a_neighbour_per_year", least_per_year, by="reading")
    lacking = max(total_per_year - computed_per_year, 0.0)
    trace.given(
        "frequency_per_year",
        lacking,
        by="reading",
        event_frequency_per_year=total_per_year,
        computed_per_year=computed_per_year,
    )
    return replace(outside_fire, frequency_per_year=lacking, frequency_steps=trace.steps)


def _likeliest_first(ids: NDArray[np.object_], chances: Array) -> str:
    order = np.argsort(-chances.round(15), kind="stable")
    return some_of(ids[order[chances[order] != 0]].tolist())


def _secondary_fires(primaries: Sequence[Scenario], escalation: Escalation) -> Iterator[Scenario]:
    """One for each item that is lit, or each part of a pipe, summed over all the accidents that light it."""
    lit_by: dict[str, Array] = defaultdict(lambda: np.zeros(len(escalation.equipment)))
    for each in (each for each in primaries if each.effect in escalation.fallout):
        fallout = escalation.fallout[each.effect]
        lit_by[each.source][fallout.items] += each.frequency_per_year * fallout.lit * fallout.counted
    sources, from_source = np.array(list(lit_by), dtype=object), np.array(list(lit_by.values()))

    lit_at, spots = escalation.with_outside_fires(primaries).T, escalation.targets.spots
    by_part: dict[tuple[int, str], list[int]] = {}
    for index in np.flatnonzero(lit_at.any(axis=1)).tolist():
        by_part.setdefault((spots[index].item, spots[index].part.label), []).append(index)
    for (item, label), indices in by_part.items():
        equipment = escalation.equipment[item]
        frequency_per_year = float(lit_at[indices].sum())
        met = tuple((lit_at[indices].sum(axis=0) / frequency_per_year).tolist())
        fires = [equipment.fire_when_lit(spots[index].part, met) for index in indices]
        harms = tuple(
            (share * float(lit_at[index].sum()) / frequency_per_year, harm)
            for index, (effect, _) in zip(indices, fires, strict=True)
            for share, harm in effect.harms
        )
        effect, release = fires[0]
        trace = Trace(equipment.site.edition)
        _count(frequency_per_year, sources, from_source[:, item], trace)
        trace.assume("waves", "target_distance")
        if equipment.item.deluge or effect.outcome == JET_FIRE:
            trace.assume("likeliest_chain")
        if effect.has_other_ways:
            trace.assume("one_weather")
        yield Scenario(
            id=f"{label}/{ESCALATION}/{effect.outcome}",
            source=equipment.item.id,
            part=label,
            event=ESCALATION,
            frequency_per_year=frequency_per_year,
            frequency_steps=trace.steps,
            effect=replace(effect, harms=harms),
            phase=equipment.state.phase,
            flow_kg_s=release.flow_kg_s if release else None,
            lit_by=_likeliest_first(sources, from_source[:, item]),
        )


def _count(frequency_per_year: float, sources: NDArray[np.object_], by_source: Array, trace: Trace) -> None:
    largest = np.argsort(-by_source, kind="stable")[: np.count_nonzero(by_source)]
    parts = [
        trace.note("lit_per_year", float(by_source[source]), "threshold_escalation", by=sources[source])
        for source in largest[:_SOURCES_IN_STEPS]
    ]
    if len(rest := largest[_SOURCES_IN_STEPS:]):
        total = float(by_source[rest].sum())
        parts.append(trace.note("lit_per_year", total, "threshold_escalation", other_sources=len(rest)))
    share = frequency_per_year / float(by_source.sum())
    inputs = {} if share > 1 - 1e-9 else {"share_in_this_part": share}
    trace.note(
        "frequency_per_year",
        frequency_per_year,
        "threshold_escalation",
        parts_per_year=tuple(parts),
        **inputs,
    )
