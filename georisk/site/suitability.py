"""Whether the method can follow a substance where an item uses it."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from georisk.errors import GeoriskError
from georisk.language import term
from georisk.messages import Heading, Key, Message, reason
from georisk.method import fuel, phases
from georisk.method.edition import Edition
from georisk.method.outcomes import EXPLOSION, FLASH_FIRE, JET_FIRE, NO_FIRE, OUTCOMES, POOL_FIRE, Outcome
from georisk.method.phases import FLASHING, GASEOUS, State
from georisk.method.substances import ANTOINE, Substance
from georisk.physics.constants import ZERO_CELSIUS_K
from georisk.site.equipment.base import Equipment
from georisk.site.equipment.event_checks import event_faults
from georisk.site.equipment.item_events import OUTSIDE_FIRE, events_of
from georisk.site.events import Tree
from georisk.site.settings import Climate
from georisk.site.sources import StatedScenario

_CRITICAL = ("critical_pressure_kpa", "critical_temperature_k")
_FLASH = ("boiling_point_c", "heat_capacity_kj_kg_k", "latent_heat_kj_kg")
_BOILING_RANGE = ("boiling_point_c", "critical_temperature_k")
_DATA_AT_C = 20
_OWN_VALUE = Message("A {table} table can give your own.", table=Heading("[[substance]]"))


@dataclass
class Suitability:
    errors: list[Message] = field(default_factory=list)
    doubts: list[Message] = field(default_factory=list)


def for_equipment(
    item: Equipment,
    substance: Substance,
    climate: Climate,
    trees: Mapping[str, Tree] | None,
    edition: Edition,
    *,
    is_valid: bool,
) -> Suitability:
    """An item with faulty keys has only its substance checked."""
    if not substance.is_liquid and substance.kind != "gas":
        return Suitability(
            [
                Message(
                    'substance "{substance}" is a {kind}, but equipment holds liquids and gases. '
                    'A cloud of dust is a {table} with {key} = "explosion".',
                    substance=substance.id,
                    kind=term(substance.kind),
                    table=Heading("[[scenario]]"),
                    key=Key("outcome", typed=True),
                )
            ]
        )
    try:
        state = item.state(substance, climate)
        events = events_of(item, substance, state, edition) if is_valid else []
    except GeoriskError as error:
        return Suitability([reason(error)])

    outcomes = _outcomes(item, substance, state, trees or {})
    keys = [*_outflow_keys(item, state), *_needs(outcomes, substance, climate, edition)]
    can_burst = any(event.name == OUTSIDE_FIRE and event.listed for event in events)
    if edition.fireball_is_flashed_mass and state.phase == "liquid" and can_burst:
        keys += _FLASH
    if (
        substance.is_liquid
        and state.phase not in GASEOUS
        and any(OUTCOMES[each].is_cloud for each in outcomes)
    ):
        keys += ("molar_mass_kg_kmol", *ANTOINE)
    result = _having(keys, substance, state.temperature_c)
    if is_valid:
        result.errors += event_faults(item, events, state, trees)
    if substance.id == "lng" and state.phase == "gas":
        result.errors.append(
            Message(
                '"lng" is no liquid at {temperature:g} °C and this pressure. Give its {key}, or use '
                '"methane" for the gas.',
                temperature=state.temperature_c,
                key=Key("temperature_c", typed=True),
            )
        )
    result.doubts += (
        *state.doubts,
        *_cold_liquid_doubts(substance, state),
        *item.key_doubts(substance, state, edition),
    )
    return result


def for_outcome(
    item: StatedScenario, substance: Substance, climate: Climate, edition: Edition
) -> Suitability:
    outcome, temperature_c = item.outcome, climate.temperature_c
    is_dust_cloud = substance.kind == "dust" and OUTCOMES[outcome].takes_dust
    if not (substance.is_liquid or substance.kind == "gas" or is_dust_cloud):
        return Suitability(
            [
                Message(
                    'substance "{substance}" is a {kind}, for which the method has no {outcome}. '
                    "It covers liquids, gases, and the explosion of a dust.",
                    substance=substance.id,
                    kind=term(substance.kind),
                    outcome=term(outcome),
                )
            ]
        )
    result = _having(_needs([outcome], substance, climate, edition), substance, temperature_c)
    if item.evaporation_s and not edition.vapour_zone_takes_time:
        result.doubts.append(
            Message("{key} has no effect under {edition}.", key=Key("evaporation_s"), edition=edition.name)
        )
    is_pool_vapour = substance.is_liquid and edition.vapour_zone_takes_time
    if outcome == FLASH_FIRE and is_pool_vapour and phases.boils(substance, temperature_c):
        result.doubts.append(
            Message(
                '"{substance}" boils at {temperature:g} °C, but its zone is that of an evaporating pool.',
                substance=substance.id,
                temperature=temperature_c,
            )
        )
    if outcome == JET_FIRE and item.phase == "gas" and substance.is_liquid:
        result.doubts.append(
            Message(
                '"{substance}" is a liquid, but its jet is that of a compressed gas.', substance=substance.id
            )
        )
    return result


def _outcomes(
    item: Equipment, substance: Substance, state: State, trees: Mapping[str, Tree]
) -> list[Outcome]:
    """Those that its own trees or the standard ones may give it."""
    branches = (branch for name in item.tree_ids if name in trees for branch in trees[name].branches)
    outcomes: list[Outcome] = [branch.outcome for branch in branches if branch.outcome != NO_FIRE]
    if state.phase in GASEOUS:
        outcomes = [outcome for outcome in outcomes if not OUTCOMES[outcome].needs_liquid]
    else:
        outcomes.append(POOL_FIRE)
    if state.phase != "liquid" or (
        "flash_point_c" in substance and fuel.forms_cloud(substance, state.temperature_c)
    ):
        outcomes += [FLASH_FIRE, EXPLOSION]
    return outcomes


def _outflow_keys(item: Equipment, state: State) -> Iterator[str]:
    if state.phase == "liquid":
        yield from ("liquid_density_kg_m3", "flash_point_c")
        return
    yield "molar_mass_kg_kmol"
    yield from ANTOINE if state.saturation_pressure_kpa else ()
    if state.phase == "gas":
        yield "gamma"
    if state.phase in FLASHING:
        yield from ("liquid_density_kg_m3", *_FLASH)
    if state.phase in ("vapour", "liquefied_gas") or item.lets_out_vapour:
        yield from _CRITICAL


def _needs(outcomes: Iterable[str], substance: Substance, climate: Climate, edition: Edition) -> list[str]:
    return [
        key for each in outcomes for key in fuel.needs(each, substance, edition, windy=bool(climate.wind))
    ]


def _cold_liquid_doubts(substance: Substance, state: State) -> Iterator[Message]:
    if state.phase != "liquefied_gas":
        return
    if substance.id == "methane":
        yield Message('liquefied natural gas explodes more readily than methane. Its substance is "lng".')
    density = substance.properties.get("liquid_density_kg_m3")
    # The built-in densities are for 20 °C wherever the gas can be liquid there.
    is_warm_value = "critical_temperature_k" in substance and (
        substance["critical_temperature_k"] > _DATA_AT_C + ZERO_CELSIUS_K
    )
    if density and density.basis != "stated" and is_warm_value and state.temperature_c < -_DATA_AT_C:
        yield Message(
            '{key} of "{substance}" is {density:g}, at {warm} °C. At {cold:g} °C it is denser, so masses are '
            "understated. {remedy}",
            key=Key("liquid_density_kg_m3"),
            substance=substance.id,
            density=density.value,
            warm=_DATA_AT_C,
            cold=state.temperature_c,
            remedy=_OWN_VALUE,
        )


def _having(keys: list[str], substance: Substance, temperature_c: float) -> Suitability:
    keys = list(dict.fromkeys(keys))
    if "antoine_a" in substance and "boiling_point_c" not in substance and "latent_heat_kj_kg" not in keys:
        keys = [key for key in keys if key != "boiling_point_c"]
    if absent := [key for key in keys if key not in substance]:
        return Suitability([substance.lacks(absent)])
    if all(key in substance for key in _BOILING_RANGE) and (
        substance["boiling_point_c"] + ZERO_CELSIUS_K >= substance["critical_temperature_k"]
    ):
        return Suitability(
            [
                Message(
                    'substance "{substance}" boils above its critical temperature. '
                    "Check that {boiling} is in "
                    "°C, and {critical} in kelvins.",
                    substance=substance.id,
                    boiling=Key("boiling_point_c"),
                    critical=Key("critical_temperature_k"),
                )
            ]
        )
    doubts = [
        Message(
            '{key} of "{substance}" is {value:g}, which is {doubt} and unconfirmed. {remedy}',
            key=Key(key),
            substance=substance.id,
            value=substance[key],
            doubt=doubt,
            remedy=_OWN_VALUE,
        )
        for key in keys
        if (doubt := substance.properties[key].doubt)
    ]
    if "antoine_a" in keys:
        doubts += phases.extrapolation(substance, temperature_c)
    if substance.warns:
        doubts.append(
            Message('on the data of "{substance}": {note}', substance=substance.id, note=substance.note)
        )
    return Suitability(doubts=doubts)
