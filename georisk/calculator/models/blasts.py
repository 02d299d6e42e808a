"""Fireballs, bursting vessels and the explosions of clouds."""

from dataclasses import dataclass, replace

import numpy as np

from georisk.calculator.case import CalcModel, Case
from georisk.calculator.models.shared import (
    CLOUD_CENTRE,
    LETHAL_RADII,
    METHOD,
    PEOPLE,
    TEMPERATURE,
    THE_METHOD,
    distance,
    follow,
    mass,
    refuse_above_critical,
)
from georisk.calculator.options import Option, choice
from georisk.calculator.substance import SUBSTANCE, substance_options
from georisk.consequences.explosion import explosion_profile
from georisk.consequences.fireball import Bleve, bleve_profile, burst_temperature_c, fireball_profile
from georisk.consequences.profile import DOSE, HEAT_FLUX, OVERPRESSURE, last_distance
from georisk.errors import GeoriskError
from georisk.messages import Message, verbatim
from georisk.method import phases
from georisk.method.substances import ANTOINE
from georisk.physics import burns
from georisk.physics.constants import ATMOSPHERE_KPA

_UNDER_THE_BALL = Message("from the ground under the ball's centre")
_VESSEL_CENTRE = Message("from the vessel's centre")
CLOUD = mass(Message("Mass of the fuel in the whole cloud"))
PARTICIPATION = Option(
    "participation", Message("Share of the cloud's mass that takes part"), high=1, default=0.1
)
_BALL_TIME = (
    Option("fireball_time_factor", Message("Factor of the ball's time"), absent=verbatim("0.92"), high=10),
    Option(
        "fireball_time_exponent", Message("Exponent of the ball's time"), absent=verbatim("0.303"), high=1
    ),
)
_BALL = ("fireball_diameter_m", "fireball_height_m", "exposure_s", HEAT_FLUX, DOSE)


@dataclass(frozen=True)
class _Relief:
    relief_gauge_kpa: float | None
    relief_abs_kpa: float | None
    burst_temperature_c: float | None


def _fireball(case: Case) -> None:
    powers_kw_m2 = case.edition.fireball_powers_kw_m2
    flame = case.fluid.flame if "substance" in case.given else None
    ball = fireball_profile(case.edition, flame, case["mass_kg"])
    if "emissive_power_kw_m2" in case.given:
        case.add(step for step in ball.steps if step.name != "emissive_power_kw_m2")
        ball = replace(ball, steps=(), emissive_power_kw_m2=case.stated("emissive_power_kw_m2"))
    elif "substance" not in case.given and len(powers_kw_m2) > 1:
        case.notes.append(
            Message(
                "With no --substance, it is neither LNG nor hydrogen, which {edition} treats apart.",
                edition=case.edition.name,
            )
        )
    follow(case, ball, _UNDER_THE_BALL, case.get("distance_m"), HEAT_FLUX, DOSE)
    blisters_m = last_distance(
        lambda distance_m: np.asarray(
            burns.second_degree_probit(ball.factor(HEAT_FLUX, distance_m), ball.exposure_s) >= 5
        )
    )
    case.trace.note("blisters_m", blisters_m, "second_degree_probit")
    case.notes.append(
        Message(
            "The lecture's formula for the radii of deaths and blisters is lost, so they come from the "
            "probits."
        )
    )


def _vessel_burst(case: Case) -> None:
    fuel, mass_kg = case.fluid, case["mass_kg"]
    names = ("relief_gauge_kpa", "relief_abs_kpa", "burst_temperature_c")
    air_c = 0.0
    if case.at_most_one(*names) is None:
        air_c = case["temperature_c"]
        refuse_above_critical(case, air_c)
        if phases.saturation_kpa_of(fuel, air_c) < ATMOSPHERE_KPA:
            raise GeoriskError(
                Message(
                    '"{substance}" has no pressure of its own at {air_c:g} °C. Give --relief-gauge-kpa or '
                    "--burst-temperature-c.",
                    substance=fuel.id,
                    air_c=air_c,
                )
            )
    relief = _Relief(*map(case.get, names))
    temperature_c = burst_temperature_c(relief, fuel, None, air_c, case.trace, case.warnings)
    ball_kg = case.or_else("fireball_kg", mass_kg)
    if ball_kg > mass_kg:
        raise GeoriskError(
            Message("--fireball-kg is more than --mass-kg, which is all that the vessel holds.")
        )
    profile = bleve_profile(case.edition, fuel, mass_kg, ball_kg, temperature_c)
    if not isinstance(profile, Bleve):
        raise GeoriskError(
            Message(
                '"{substance}" boils at {boiling_point_c:.4g} °C, so a burst at {temperature_c:.4g} °C '
                "gives no wave. Check the relief pressure or the temperature, or use `georisk calc "
                "fireball`.",
                substance=fuel.id,
                boiling_point_c=phases.boiling_point_c(fuel),
                temperature_c=temperature_c,
            )
        )
    follow(case, profile, _VESSEL_CENTRE, case.get("distance_m"), OVERPRESSURE, DOSE)


def _cloud_explosion(case: Case) -> None:
    fuel = case.fuel if case.fuel.kind == "dust" else case.fluid
    profile = explosion_profile(
        case.edition, fuel, *case.pick("mass_kg", "participation", "congestion").values()
    )
    if any(fuel.properties[key].basis != "stated" for key in ("fuel_class", "beta") if key in fuel):
        case.warnings += case.edition.doubts("explosion")
    follow(case, profile, CLOUD_CENTRE, case.get("distance_m"), OVERPRESSURE)


FIREBALL = CalcModel(
    "fireball",
    Message("Size, heat and deaths of a fireball"),
    THE_METHOD,
    Message(
        "The mass is used as it is given. Under Order 533, that of equipment is what flashes, which "
        "`evaporation` gives."
    ),
    _fireball,
    (
        METHOD,
        mass(Message("Mass of the fuel in the ball")).required(),
        distance(_UNDER_THE_BALL),
        PEOPLE,
        Option(
            "emissive_power_kw_m2", Message("Surface emissive power, in place of the edition's"), high=500
        ),
        *_BALL_TIME,
        replace(
            SUBSTANCE,
            is_of_the_substance=False,
            help=Message("The fuel. Order 533 has powers of their own for LNG and hydrogen"),
        ),
    ),
    (*_BALL, "emissive_power_kw_m2", "probit", "lethality", *LETHAL_RADII, "blisters_m"),
    "--method vniipo-2010 --mass-kg 254000 --distance-m 500",
    plots=True,
)

VESSEL_BURST = CalcModel(
    "vessel-burst",
    Message("Pressure wave and fireball of a vessel that bursts in a fire (BLEVE)"),
    THE_METHOD,
    Message(
        "The liquid boils at the relief valve's pressure. If that is not given, it is 1.25 times the "
        "pressure of the liquid's own vapour."
    ),
    _vessel_burst,
    (
        METHOD,
        mass(Message("Mass of the liquid in the vessel")).required(),
        Option("relief_gauge_kpa", Message("Set pressure of the relief valve"), high=100_000),
        Option("relief_abs_kpa", Message("The same, absolute"), low=ATMOSPHERE_KPA, high=100_000),
        Option(
            "burst_temperature_c",
            Message("The liquid's temperature at the burst, in place of that pressure"),
            low=-260,
            high=600,
        ),
        replace(
            TEMPERATURE,
            help=Message("The working temperature, for a vessel with no stated relief pressure"),
            low=-260,
            high=600,
        ),
        Option(
            "fireball_kg", Message("Mass of the fuel in the ball"), absent=Message("all of it"), high=1e10
        ),
        distance(_VESSEL_CENTRE),
        PEOPLE,
        *_BALL_TIME,
        *substance_options("boiling_point_c", *ANTOINE, "critical_temperature_k"),
    ),
    (
        *("burst_temperature_c", "reduced_mass_kg", OVERPRESSURE, "impulse_pa_s", *_BALL),
        *("lethality_by_blast", "lethality_by_heat", "lethality", *LETHAL_RADII),
    ),
    "--substance propane --mass-kg 10000 --relief-gauge-kpa 1800 --distance-m 100",
    plots=True,
)

CLOUD_EXPLOSION = CalcModel(
    "cloud-explosion",
    Message("Pressure wave and deaths from a cloud of gas, vapour or dust"),
    THE_METHOD,
    Message("The fuel's class and the congestion decide whether it detonates, and else how fast it burns."),
    _cloud_explosion,
    (
        METHOD,
        CLOUD.required(),
        distance(CLOUD_CENTRE),
        Option(
            "congestion",
            Message("Congestion, from 1 (long pipes and cavities) to 4 (open). A tank farm is 3"),
            "whole",
            low=1,
            high=4,
            default=3,
        ),
        PARTICIPATION,
        PEOPLE,
        Option(
            "detonation_pressure_cubic",
            Message("An unconfirmed term of Order 533's detonation pressure"),
            absent=verbatim("0.0285"),
            low=0,
            high=1,
        ),
        Option(
            "detonation_impulse_cubic",
            Message("An unconfirmed term of Order 533's detonation impulse close by"),
            absent=verbatim("0.4818"),
            low=0,
            high=1,
        ),
        Option(
            "detonation_impulse_square",
            Message("An unconfirmed term of Order 533's detonation impulse far off"),
            absent=verbatim("0.0108"),
            low=0,
            high=1,
        ),
        choice(
            "class_1_regimes",
            Message("Order 533's regimes for fuels of class 1"),
            "1,1,1,2",
            "1,1,2,3",
            absent=Message("the first"),
        ),
        *substance_options("fuel_class", "beta", "heat_of_combustion_kj_kg", kinds=("gas", "liquid", "dust")),
    ),
    (
        "energy_j",
        "regime",
        "flame_speed_m_s",
        OVERPRESSURE,
        "impulse_pa_s",
        "probit",
        "lethality",
        *LETHAL_RADII,
    ),
    "--substance propane --mass-kg 1000 --distance-m 100",
    plots=True,
)
