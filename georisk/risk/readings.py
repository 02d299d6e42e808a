"""The readings that a result rests on.

Each scenario that can happen is described by facts, which `data/readings.csv` asks for. A step gives
`formula`, `formula.name` and `formula:input`. `gives=key` says that the site file gives a key, and
`has=key` that its value is not 0.
"""

from collections.abc import Iterable, Iterator
from itertools import combinations

from georisk.consequences.explosion import Explosion
from georisk.consequences.profile import Profile
from georisk.consequences.strips import form_of
from georisk.method.phases import FLASHING
from georisk.method.readings import Reading, all_readings
from georisk.method.steps import Step, Trace
from georisk.physics import cloud_explosion
from georisk.physics.boiling import ALL_CLOUD_FROM
from georisk.risk.buildings.indoor_facts import indoor_cases
from georisk.risk.findings import Findings
from georisk.scenarios.frequencies import EquipmentScenarios
from georisk.scenarios.scenario import Effect, Scenario
from georisk.scenarios.source_terms import clouds
from georisk.site.base import Model
from georisk.site.equipment.machines import Machine
from georisk.site.equipment.pipelines import Pipeline
from georisk.site.equipment.pressurised import Pressurised
from georisk.site.equipment.tanks import Tank, UprightTank
from georisk.site.equipment.vessels import Vessel
from georisk.site.model import Site

__all__ = ["Reading", "readings"]

_FAMILIES = {"tank": UprightTank, "vessel": Vessel, "pipe": Pipeline, "pressurised": Pressurised}
_RULES = ("has_presence", "liquid_jet_bore_share", "fireball_is_flashed_mass")
# Outside every flame, where a profile takes all its formulas.
_FAR_M = 1e5


def readings(findings: Findings) -> list[Reading]:
    """In the order of the table, which keeps each topic together."""
    described = _described(findings)
    return [
        reading
        for reading, conditions in all_readings().items()
        if any(condition.holds(facts) for condition in conditions for facts in described)
    ]


def _described(findings: Findings) -> set[frozenset[str]]:
    site = findings.site
    equipment = {each.item.id: each for each in findings.accidents.escalation.equipment}
    stated = {each.id: each for each in site.scenarios}
    everywhere, by_profile = frozenset(_of_site(site)), dict[Profile, frozenset[str]]()
    described = set()
    for scenario in (each for each in findings.scenarios if each.frequency_per_year):
        facts = {*everywhere, *_of_steps(scenario.steps), *_of_scenario(scenario, site)}
        for profile in _profiles(scenario.effect):
            if profile not in by_profile:
                by_profile[profile] = frozenset(_of_profile(profile))
            facts |= by_profile[profile]
        if scenario.source in equipment:
            facts.update(_of_equipment(equipment[scenario.source], scenario, "event_tree" in facts))
        else:
            facts.update(_given(stated[scenario.source]))
        described.add(frozenset(facts))
    for steps, holding in indoor_cases(findings):
        described.add(frozenset((*_of_steps(steps), *_holding(holding))))
    return described


def _profiles(effect: Effect) -> list[Profile]:
    """The first and last places have all the kinds: a horizontal and an upright jet, a circle and a row."""
    return [profile for _, harm in (*effect.harms[:1], *effect.harms[-1:]) for profile in harm.profiles]


def _holding(facts: dict[str, object]) -> Iterator[str]:
    return (fact for fact, holds in facts.items() if holds)


def _given(*models: Model) -> Iterator[str]:
    for model in models:
        for key in model.model_fields_set:
            value = getattr(model, key)
            yield from _holding({f"gives={key}": value is not None, f"has={key}": value})


def _of_site(site: Site) -> Iterator[str]:
    yield from _given(site.settings)
    yield from (f"edition={rule}" for rule in _RULES if getattr(site.edition, rule))
    homes = combinations((each.geometry for each in site.residential if each.geometry.area), 2)
    bunds = combinations((each.geometry for each in site.bunds), 2)
    yield from _holding(
        {
            "gives=cloud_share": site.climate.cloud_share is not None,
            "site=areas": site.areas,
            "site=residential": site.residential,
            "site=presence": any((each.presence or 1) < 1 for each in site.residential),
            "site=wind": site.climate.windy_share,
            "site=overlapping_zones": any(a.intersects(b) and not a.touches(b) for a, b in homes),
            "site=shared_wall": any(a.intersects(b) for a, b in bunds),
        }
    )


def _of_steps(steps: Iterable[Step]) -> Iterator[str]:
    for step in steps:
        inputs = step.inputs
        yield from (step.formula, f"{step.formula}.{step.name}")
        yield from (f"{step.formula}:{name}" for name in inputs)
        if step.formula == "state":
            yield f"phase={step.value}"
        elif step.formula == "ignition":
            yield f"ignition={inputs['rule']}"
        elif step.name == "outside_m3" and inputs["volume_m3"] > inputs["bund_capacity_m3"]:
            yield "overflows"
        elif step.formula == "pure_burning_rate" and inputs["boiling_point_c"] < inputs["temperature_c"]:
            yield "boils_in_air"
        elif step.name == "beta" and str(inputs.get("source")).startswith("VNIIPO manual"):
            yield "manual_beta"


def _of_profile(profile: Profile) -> Iterator[str]:
    yield from _of_steps(profile.steps + profile.steps_at(_FAR_M))
    if isinstance(profile, Explosion):
        if (profile.flame_speed_m_s or 0) > cloud_explosion.FASTEST_DEFLAGRATION_M_S:
            yield "fast_deflagration"
        if (
            cloud_explosion.scaled_distance(profile.reach_m, profile.energy_j)
            > cloud_explosion.DETONATION_FIT_END
        ):
            yield "beyond_the_fit"


def _of_scenario(scenario: Scenario, site: Site) -> Iterator[str]:
    effect, edition = scenario.effect, site.edition
    substance = next(each for each in site.substances.values() if each.id == effect.substance)
    yield from (f"event={scenario.event}", f"outcome={effect.outcome}", f"own_item={scenario.own_item}")
    yield f"substance={substance.id}"
    yield from _holding(
        {
            "is_liquid": substance.is_liquid,
            "own_ball_power": substance.flame and substance.flame in edition.fireball_powers_kw_m2,
            "on_a_pool": effect.area_m2,
            "spreads": scenario.spreads,
            "lights": scenario.spreads and scenario.lights,
            "has_neighbours": any(each.id != scenario.source for each in site.equipment[:2]),
            "long_outline": edition.has_rows_of_flames
            and effect.outcome == "pool_fire"
            and any(form_of(harm.shape).ratio >= site.settings.long_pool_ratio for _, harm in effect.harms),
        }
    )


def _of_equipment(equipment: EquipmentScenarios, scenario: Scenario, by_standard_tree: bool) -> Iterator[str]:
    item, state, edition = equipment.item, equipment.state, equipment.site.edition
    bunds = [part.bund for part in equipment.parts if part.bund]
    yield from (f"type={item.type}", f"holds={state.phase}", *_given(item, *bunds))
    yield from (family for family, model in _FAMILIES.items() if isinstance(item, model))
    if isinstance(item, Pipeline) and item.diameter_mm not in edition.pipe_events:
        yield "between_rows"
    if isinstance(item, Tank) and bunds:
        names = {each.substance for each in equipment.tanks_by_bund[bunds[0].id]}
        if len({equipment.site.substances[name].id for name in names}) > 1:
            yield "mixed_bund"
    if by_standard_tree and scenario.phase in FLASHING:
        share = clouds.flashed_share(equipment.substance, state.temperature_c, Trace(edition))
        yield from _holding({"all_flashes": share >= ALL_CLOUD_FROM})
    if event := equipment.events.get(scenario.event):
        yield from (f"kind={event.kind}", *_given(event.own))
        if isinstance(item, Machine) and event.listed and (event.listed.hole_mm or 0) > item.nozzle_mm:
            yield "wider_than_nozzle"
