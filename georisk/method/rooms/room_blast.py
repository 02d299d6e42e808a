"""The overpressure of an explosion in a room: which formula a substance takes."""

import re

from georisk.errors import GeoriskError
from georisk.language import term
from georisk.messages import Key, Message
from georisk.method.steps import Trace
from georisk.method.substances import Substance
from georisk.physics import evaporation, room_explosion
from georisk.physics.constants import ATMOSPHERE_KPA

_HALOGENS = ("F", "Cl", "Br", "I")
_ATOM = re.compile(r"([A-Z][a-z]?)(\d*)")


def atoms(formula: str) -> dict[str, int] | None:
    """The counts for Cst. None for a mixture's mean formula, or for elements that Cst does not cover."""
    if not formula or _ATOM.sub("", formula):
        return None
    counts = dict.fromkeys(("C", "H", "O", "N", *_HALOGENS), 0)
    for element, count in _ATOM.findall(formula):
        if element not in counts:
            return None
        counts[element] += int(count or 1)
    halogens = sum(counts[each] for each in _HALOGENS)
    return {"carbon": counts["C"], "hydrogen": counts["H"], "oxygen": counts["O"], "halogens": halogens}


def overpressure_in_room(
    substance: Substance,
    mass_kg: float,
    free_volume_m3: float,
    temperature_c: float,
    trace: Trace,
    *,
    participation: float | None = None,
    max_pressure_kpa: float | None = None,
    air_changes_per_h: float = 0.0,
    release_s: float = 0.0,
    atmosphere_kpa: float = ATMOSPHERE_KPA,
) -> float:
    """kPa, from the mass of gas, vapour or dust that enters the room's air."""
    if air_changes_per_h:
        fan = {"air_changes_per_h": air_changes_per_h, "release_s": release_s}
        mass_kg = trace.number("room_mass_kg", room_explosion.ventilated_mass, mass_kg=mass_kg, **fan)
    cloud = {
        "mass_kg": mass_kg,
        "participation": _participation(substance, participation, trace),
        "free_volume_m3": free_volume_m3,
        "atmosphere_kpa": atmosphere_kpa,
    }
    counts = atoms(substance.formula) if substance.kind == "gas" or substance.is_liquid else None
    if counts is None:
        if max_pressure_kpa is not None:
            raise GeoriskError(
                Message(
                    '"{id}" takes the formula for mixtures, which has no use for {key}.',
                    id=substance.id,
                    key=Key("max_pressure_kpa"),
                )
            )
        return trace.number(
            "room_overpressure_kpa",
            room_explosion.mixture_room_overpressure,
            **cloud,
            **substance.pick("heat_of_combustion_kj_kg"),
            air_density_kg_m3=float(evaporation.air_density(temperature_c)),
            temperature_c=temperature_c,
        )
    if max_pressure_kpa is not None and max_pressure_kpa <= atmosphere_kpa:
        raise GeoriskError(
            Message(
                "{key} is absolute, so it must be above {least:g}.",
                key=Key("max_pressure_kpa"),
                least=atmosphere_kpa,
            )
        )
    vapour = {**substance.pick("molar_mass_kg_kmol"), "temperature_c": temperature_c}
    return trace.number(
        "room_overpressure_kpa",
        room_explosion.room_overpressure,
        **cloud,
        density_kg_m3=trace.number("vapour_density_kg_m3", evaporation.vapour_density, **vapour),
        stoichiometric_percent=trace.number(
            "stoichiometric_percent", room_explosion.stoichiometric_percent, **counts
        ),
        max_pressure_kpa=max_pressure_kpa or room_explosion.MAX_PRESSURE_KPA,
    )


def _participation(substance: Substance, stated: float | None, trace: Trace) -> float:
    if stated is not None:
        return trace.given("participation", stated)
    if substance.kind != "gas" and not substance.is_liquid:
        raise GeoriskError(
            Message(
                '"{id}" is a {kind}, so its {key} must be given.',
                id=substance.id,
                kind=term(substance.kind),
                key=Key("participation", typed=True),
            )
        )
    share = 1.0 if substance.formula == "H2" else 0.5 if substance.kind == "gas" else 0.3
    return trace.note("participation", share, "room_participation", substance=substance.id)
