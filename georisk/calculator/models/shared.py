"""Options and sources that several models have, and the working out of a profile."""

from functools import partial
from typing import cast

import numpy as np

from georisk.calculator.case import DETONATION_KPA, CalcZone, Case, Curves
from georisk.calculator.options import Option, choice
from georisk.consequences.profile import OVERPRESSURE, Profile, last_distance
from georisk.errors import GeoriskError
from georisk.messages import Message, either
from georisk.method.editions import EDITIONS
from georisk.method.fuel import forms_cloud
from georisk.method.vulnerability import People
from georisk.physics import pool_fire
from georisk.physics.constants import ZERO_CELSIUS_K

THE_METHOD = Message("The MChS method, by the same formulas as the map")
LECTURE = Message(
    "The lecture «Прогнозування наслідків вибуху газо-пароповітряної суміші», whose formulas are lost"
)
GUIDE = Message(
    "The Kostroma teaching guide «Прогнозирование и оценка последствий аварий, связанных с пожарами»"
)

METHOD = choice("method", Message("The edition"), *EDITIONS, default=next(iter(EDITIONS)))
PEOPLE = choice(
    "people", Message("Whose probit is taken"), "anyone", "open_ground", "firefighters", default="anyone"
)
TEMPERATURE = Option(
    "temperature_c", Message("The design temperature of the air"), low=-90, high=100, default=20
)
HEAT_FLUX = Option("heat_flux_kw_m2", Message("The heat flux that arrives"), high=2000)
EXPOSURE = Option("exposure_s", Message("Time of exposure to the heat"), high=86_400)
POOL_SIZE = (
    Option("area_m2", Message("Area of the pool"), high=1e7),
    Option("diameter_m", Message("Its diameter, in place of the area"), high=3500),
)
AIR_DENSITY = Option(
    "air_density_kg_m3",
    Message("Density of the air"),
    absent=Message("353 over the temperature in K"),
    low=0.5,
    high=2.5,
)
AIR_SPEED = Option("air_speed_m_s", Message("Speed of the air in the room"), low=0, high=10, default=0)
AIR_CHANGES = Option("air_changes_per_h", Message("Changes of air by forced ventilation"), low=0, high=1000)
CLOUD_CENTRE = Message("from the cloud's centre")
LETHAL_RADII = {"deaths_50_percent_m": 0.5, "deaths_1_percent_m": 0.01}


def mass(help: Message, high: float = 1e10) -> Option:
    return Option("mass_kg", help, high=high)


def distance(measured_from: Message) -> Option:
    return Option(
        "distance_m",
        Message("Where to give the harm, {from_where}", from_where=measured_from),
        low=0,
        high=1e6,
    )


def measuring(measured_from: Message) -> Message:
    return Message("Distances are {from_where}.", from_where=measured_from)


def pool_area_m2(case: Case) -> float:
    if case.one_of("area_m2", "diameter_m") == "area_m2":
        return float(case["area_m2"])
    return float(
        case.trace.given(
            "area_m2", np.pi / 4 * case["diameter_m"] ** 2, by="circle_area", **case.pick("diameter_m")
        )
    )


def pool_diameter_m(case: Case, area_m2: float) -> float:
    return case.trace.number("diameter_m", pool_fire.pool_diameter, area_m2=area_m2)


def refuse_above_critical(case: Case, temperature_c: float) -> None:
    fuel = case.fuel
    if "critical_temperature_k" in fuel and temperature_c + ZERO_CELSIUS_K >= fuel["critical_temperature_k"]:
        raise GeoriskError(
            Message(
                '"{substance}" has no liquid at {temperature_c:g} °C, which is above its critical '
                "temperature of {critical_c:.0f} °C. Give the liquid's own temperature.",
                substance=fuel.id,
                temperature_c=temperature_c,
                critical_c=fuel["critical_temperature_k"] - ZERO_CELSIUS_K,
            )
        )


def warn_below_flash_point(case: Case, temperature_c: float) -> None:
    fuel = case.fuel
    if fuel.is_liquid and "flash_point_c" in fuel and temperature_c < fuel["flash_point_c"]:
        counts = (
            Message("A site counts its cloud all the same.")
            if forms_cloud(fuel, temperature_c)
            else Message("A site gives it no cloud.")
        )
        case.warnings.append(
            Message(
                '"{substance}" is below its flash point of {flash_point_c:g} °C, so its vapour may be too '
                "lean to burn. {counts}",
                substance=fuel.id,
                flash_point_c=fuel["flash_point_c"],
                counts=counts,
            )
        )


def warn_close_to_the_centre(case: Case) -> None:
    if (case.value(OVERPRESSURE) or 0) > DETONATION_KPA and case.value("regime") is None:
        case.warnings.append(
            Message(
                "the wave's formula grows without bound towards the centre, and is beyond its range this "
                "close. Even a detonating cloud has only about {detonation_kpa:.0f} kPa.",
                detonation_kpa=DETONATION_KPA,
            )
        )


def people_of(case: Case) -> People:
    people = case["people"]
    if people not in case.edition.people_outdoors:
        raise GeoriskError(
            Message(
                "{edition} has no probit for --people {people}. Use {known}, or another --method.",
                edition=case.edition.name,
                people=people,
                known=either(case.edition.people_outdoors),
            )
        )
    return cast(People, people)


def follow(case: Case, profile: Profile, measured_from: Message, at_m: float | None, *plotted: str) -> None:
    """A profile's own steps, those at a distance, its zones and its curves."""
    theirs = profile.for_people(people_of(case))
    assert theirs is not None, "people outdoors are harmed by every factor"
    profile = theirs
    case.add(profile.steps)
    case.unshown += profile.steps_at(1.0)
    case.warnings += filter(None, [profile.doubt])
    if at_m is not None:
        case.add(step for step in profile.steps_at(at_m) if step.formula != "measured")
    for name, share in LETHAL_RADII.items():
        found_m = last_distance(lambda distance_m, share=share: profile.lethality(distance_m) >= share)  # type: ignore[misc]
        case.trace.given(name, found_m, by="solved")
    case.zones += (
        CalcZone(each.quantity, each.value, each.meaning, profile.distance_to(each.quantity, each.value))
        for each in case.edition.thresholds
        if each.quantity in profile.ZONES
    )
    warn_close_to_the_centre(case)
    case.notes.append(measuring(measured_from))
    reach_m = max(case.value("deaths_1_percent_m"), *(each.distance_m or 0 for each in case.zones))
    curves = {name: partial(profile.factor, name) for name in plotted}
    case.curves = Curves(measured_from, reach_m, {**curves, "lethality": profile.lethality}, at_m=at_m)
