"""How a substance burns: which formulas apply to it, and which properties they need."""

from dataclasses import replace
from typing import cast

from georisk.method.edition import Edition
from georisk.method.outcomes import BLEVE, EXPLOSION, FLASH_FIRE, POOL_FIRE
from georisk.method.steps import Trace
from georisk.method.substances import ANTOINE, Substance
from georisk.physics import cloud_explosion, pool_fire

_CLASS_1 = "class_1_regimes"
_HYDROGEN_POWER = "liquid_hydrogen_power_kw_m2"
_FOR_BURNING_RATE = (
    "heat_of_combustion_kj_kg",
    "latent_heat_kj_kg",
    "heat_capacity_kj_kg_k",
    "boiling_point_c",
)


def forms_cloud(substance: Substance, temperature_c: float) -> bool:
    """Whether a spilled liquid gives a cloud that can burn."""
    return substance.kind == "flammable_liquid" or temperature_c > substance["flash_point_c"]


def needs(outcome: str, substance: Substance, edition: Edition, *, windy: bool) -> list[str]:
    """The properties that an outcome is computed from."""
    if outcome == EXPLOSION:
        return ["fuel_class", "beta" if "beta" in substance else "heat_of_combustion_kj_kg"]
    if outcome == FLASH_FIRE:
        return [
            "lfl_percent",
            "molar_mass_kg_kmol",
            *(ANTOINE if substance.is_liquid and edition.vapour_zone_takes_time else ()),
        ]
    if outcome != POOL_FIRE:
        return ["boiling_point_c"] if outcome == BLEVE else []
    keys = ["molar_mass_kg_kmol", "boiling_point_c"] if windy else []
    if substance.flame == "pure_liquid" and "burning_rate_kg_m2_s" not in substance:
        keys += _FOR_BURNING_RATE
    elif substance.flame not in edition.flames:
        keys.append("burning_rate_kg_m2_s")
    if not has_flame(substance, edition):
        keys.append("emissive_power_kw_m2")
    elif substance.flame == "pure_liquid" and "emissive_power_kw_m2" not in substance:
        keys.append("heat_of_combustion_kj_kg")
    return keys


def burning_rate(substance: Substance, temperature_c: float, trace: Trace) -> float:
    name = "burning_rate_kg_m2_s"
    row = trace.edition.flames.get(substance.flame or "")
    if name not in substance and row is not None:
        return trace.note(name, row.burning_rate_kg_m2_s, "flame_table", flame=substance.flame)
    if name not in substance and substance.flame == "pure_liquid":
        inputs = substance.pick(*_FOR_BURNING_RATE)
        rate = trace.number(name, pool_fire.pure_burning_rate, **inputs, temperature_c=temperature_c)
        if substance["boiling_point_c"] < temperature_c:
            trace.assume("no_subcooling")
        return rate
    return _property(substance, name, trace)


def emissive_power(
    substance: Substance, diameter_m: float, flame_height_m: float, burning_rate_kg_m2_s: float, trace: Trace
) -> float:
    name = "emissive_power_kw_m2"
    if name in substance or not has_flame(substance, trace.edition):
        return _property(substance, name, trace)
    if substance.flame == "oil_product":
        return trace.number(name, pool_fire.oil_emissive_power, diameter_m=diameter_m)
    if substance.flame == "pure_liquid":
        return trace.number(
            name,
            pool_fire.pure_emissive_power,
            diameter_m=diameter_m,
            flame_height_m=flame_height_m,
            burning_rate_kg_m2_s=burning_rate_kg_m2_s,
            **substance.pick("heat_of_combustion_kj_kg"),
        )
    row, inputs = trace.edition.flames[str(substance.flame)], {}
    if not row.emissive_powers_kw_m2:
        inputs = {_HYDROGEN_POWER: trace.edition.values[_HYDROGEN_POWER]}
        row = replace(row, emissive_powers_kw_m2=cast(tuple[float, ...], inputs[_HYDROGEN_POWER]))
    power_kw_m2 = row.emissive_power_kw_m2(diameter_m)
    return trace.note(
        name, power_kw_m2, "flame_table", flame=substance.flame, diameter_m=diameter_m, **inputs
    )


def has_flame(substance: Substance, edition: Edition) -> bool:
    """Whether the edition gives the power of its pool's flame."""
    return substance.flame in (*edition.flames, "oil_product", "pure_liquid")


def regime(substance: Substance, congestion: int, trace: Trace) -> int:
    fuel_class = int(substance["fuel_class"])
    found, inputs = trace.edition.regimes[fuel_class, congestion], {}
    if fuel_class == 1 and _CLASS_1 in trace.edition.values:
        inputs = {_CLASS_1: trace.edition.values[_CLASS_1]}
        found = cast(tuple[int, ...], inputs[_CLASS_1])[congestion - 1]
    return trace.note("regime", found, "regime", fuel_class=fuel_class, congestion=congestion, **inputs)


def beta(substance: Substance, trace: Trace) -> float:
    if "beta" in substance:
        listed = _property(substance, "beta", trace)
        if trace.edition.has_own_betas and substance.properties["beta"].source.startswith("VNIIPO manual"):
            trace.assume("manual_beta")
        return listed
    return trace.number("beta", cloud_explosion.beta_from_heat, **substance.pick("heat_of_combustion_kj_kg"))


def _property(substance: Substance, name: str, trace: Trace) -> float:
    return trace.given(name, substance[name], by="property", source=substance.properties[name].source)
