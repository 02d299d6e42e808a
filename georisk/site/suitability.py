"""Whether the method can follow a substance where an item uses it."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from georisk.errors import GeoriskError
from georisk.method import fuel, phases
from georisk.method.edition import Edition
from georisk.method.phases import FLASHING, GASEOUS, State
from georisk.method.substances import ANTOINE, Substance
from georisk.physics.constants import ATMOSPHERE_KPA, ZERO_CELSIUS_K
from georisk.site.equipment.base import Equipment
from georisk.site.equipment.item_events import can_burst, carried, event_faults, events_of
from georisk.site.equipment.pipelines import TrunkPipeline
from georisk.site.equipment.pressurised import Jets, Pressurised
from georisk.site.equipment.tanks import RefrigeratedTank
from georisk.site.equipment.vessels import Vessel
from georisk.site.events import Tree
from georisk.site.settings import Climate
from georisk.site.sources import StatedScenario

_CRITICAL = ("critical_pressure_kpa", "critical_temperature_k")
_FLASH = ("boiling_point_c", "heat_capacity_kj_kg_k", "latent_heat_kj_kg")
_BOILING_RANGE = ("boiling_point_c", "critical_temperature_k")
_DATA_AT_C = 20
# Below this, a pressure is more often one in bar or MPa than a real one.
_SUSPECT_BELOW_KPA = 200


@dataclass
class Suitability:
    errors: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)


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
                f'substance "{substance.id}" is a {substance.kind}, but equipment holds liquids and gases. '
                'A cloud of dust is a [[scenario]] with outcome = "explosion".'
            ]
        )
    try:
        state = item.state(substance, climate)
    except GeoriskError as error:
        return Suitability([str(error)])

    if isinstance(item, TrunkPipeline) and is_valid and (faults := _trunk_faults(item, state, edition)):
        return Suitability([faults])
    own_trees = [trees[name] for name in item.tree_ids if trees and name in trees]
    outcomes = [branch.outcome for tree in own_trees for branch in tree.branches]
    if state.phase in GASEOUS:
        outcomes = [outcome for outcome in outcomes if outcome not in ("pool_fire", "bleve")]
    else:
        outcomes.append("pool_fire")
    if state.phase != "liquid" or (
        "flash_point_c" in substance and fuel.forms_cloud(substance, state.temperature_c)
    ):
        outcomes += ["flash_fire", "explosion"]
    keys = [*_outflow_keys(item, state), *_needs(outcomes, substance, climate, edition)]
    if edition.fireball_is_flashed_mass and state.phase == "liquid" and can_burst(item, substance, state):
        keys += _FLASH
    if substance.is_liquid and state.phase not in GASEOUS and {"flash_fire", "explosion"} & {*outcomes}:
        keys += ("molar_mass_kg_kmol", *ANTOINE)
    result = _having(keys, substance, state.temperature_c)
    if is_valid:
        result.errors += event_faults(item, events_of(item, substance, state, edition), state, trees)
    if substance.id == "lng" and state.phase == "gas":
        result.errors.append(
            f'"lng" is no liquid at {state.temperature_c:g} °C and this pressure. Give its temperature_c, or '
            'use "methane" for the gas.'
        )
    result.doubts += (
        *state.doubts,
        *_cold_liquid_doubts(substance, state),
        *_key_doubts(item, substance, state, edition),
    )
    return result


def for_outcome(
    item: StatedScenario, substance: Substance, climate: Climate, edition: Edition
) -> Suitability:
    outcome, temperature_c = item.outcome, climate.temperature_c
    is_dust_cloud = substance.kind == "dust" and outcome == "explosion"
    if not (substance.is_liquid or substance.kind == "gas" or is_dust_cloud):
        return Suitability(
            [
                f'substance "{substance.id}" is a {substance.kind}, for which the method has no {outcome}. '
                "It covers liquids, gases, and the explosion of a dust."
            ]
        )
    result = _having(_needs([outcome], substance, climate, edition), substance, temperature_c)
    if item.evaporation_s and not edition.vapour_zone_takes_time:
        result.doubts.append(f"evaporation_s has no effect under {edition.name}.")
    is_pool_vapour = substance.is_liquid and edition.vapour_zone_takes_time
    if outcome == "flash_fire" and is_pool_vapour and phases.boils(substance, temperature_c):
        result.doubts.append(
            f'"{substance.id}" boils at {temperature_c:g} °C, but its zone is that of an evaporating pool.'
        )
    if outcome == "jet_fire" and item.phase == "gas" and substance.is_liquid:
        result.doubts.append(f'"{substance.id}" is a liquid, but its jet is that of a compressed gas.')
    return result


def _trunk_faults(item: TrunkPipeline, state: State, edition: Edition) -> str | None:
    if not edition.trunk_holes:
        return f'{edition.name} has no trunk pipelines. Use mchs-533 or mchs-404, or type = "pipeline".'
    if carried(state) not in edition.trunk_base_per_m_year and item.base_frequency_per_m_year is None:
        return (
            "base_frequency_per_m_year is missing, and a line of liquid needs it. Our copy of Order 533 "
            "gives 1.8e-9, but that is 80 times less than for gas, and is unconfirmed. Give your own."
        )
    return None


def _key_doubts(item: Equipment, substance: Substance, state: State, edition: Edition) -> Iterator[str]:
    if isinstance(item, Pressurised) and item.pressure_kpa and item.pressure_kpa < _SUSPECT_BELOW_KPA:
        yield (
            f"its pressure is only {item.pressure_kpa - ATMOSPHERE_KPA:.3g} kPa above the atmosphere's. "
            "1 MPa is 1000 kPa, and 1 bar is 100."
        )
    idle = [*Jets.model_fields] if state.phase == "liquid" and edition.liquid_jet_bore_share is None else []
    if isinstance(item, Vessel):
        idle += [] if can_burst(item, substance, state) or item.tree_ids else item.BURST_KEYS
        idle += ["height_m"] if state.phase in GASEOUS else []
    for key in (key for key in idle if getattr(item, key, None) is not None):
        yield f"{key} has no effect, since it holds a {state.phase.replace('_', ' ')}."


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
    above_the_liquid = isinstance(item, Vessel) and "vapour" in (
        item.phase,
        *(own.phase for own in item.events.values()),
    )
    if state.phase in ("vapour", "liquefied_gas") or above_the_liquid or isinstance(item, RefrigeratedTank):
        yield from _CRITICAL


def _needs(outcomes: Iterable[str], substance: Substance, climate: Climate, edition: Edition) -> list[str]:
    return [
        key for each in outcomes for key in fuel.needs(each, substance, edition, windy=bool(climate.wind))
    ]


def _cold_liquid_doubts(substance: Substance, state: State) -> Iterator[str]:
    if state.phase != "liquefied_gas":
        return
    if substance.id == "methane":
        yield 'liquefied natural gas explodes more readily than methane. Its substance is "lng".'
    density = substance.properties.get("liquid_density_kg_m3")
    # The built-in densities are for 20 °C wherever the gas can be liquid there.
    is_warm_value = "critical_temperature_k" in substance and (
        substance["critical_temperature_k"] > _DATA_AT_C + ZERO_CELSIUS_K
    )
    if density and density.basis != "stated" and is_warm_value and state.temperature_c < -_DATA_AT_C:
        yield (
            f'liquid_density_kg_m3 of "{substance.id}" is {density.value:g}, at {_DATA_AT_C} °C. At '
            f"{state.temperature_c:g} °C it is denser, so masses are understated. A [[substance]] table can "
            "give your own."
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
                f'substance "{substance.id}" boils above its critical temperature. Check that '
                "boiling_point_c is in °C, and critical_temperature_k in kelvins."
            ]
        )
    doubts = [
        f'{key} of "{substance.id}" is {substance[key]:g}, which is {doubt} and unconfirmed. '
        "A [[substance]] table can give your own."
        for key in keys
        if (doubt := substance.properties[key].doubt)
    ]
    if "antoine_a" in keys:
        doubts += phases.extrapolation(substance, temperature_c)
    if substance.warns:
        doubts.append(f'on the data of "{substance.id}": {substance.note}')
    return Suitability(doubts=doubts)
