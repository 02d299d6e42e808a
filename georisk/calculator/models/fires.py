"""Pool fires, jet fires and flames in wind."""

from dataclasses import dataclass, replace

from georisk.calculator.case import CalcModel, Case
from georisk.calculator.models.shared import (
    AIR_DENSITY,
    GUIDE,
    LETHAL_RADII,
    METHOD,
    PEOPLE,
    POOL_SIZE,
    TEMPERATURE,
    THE_METHOD,
    distance,
    follow,
    pool_area_m2,
    pool_diameter_m,
)
from georisk.calculator.options import Option, choice
from georisk.calculator.substance import FLAME, substance_options
from georisk.consequences.jet_fire import Jet, jet_profiles
from georisk.consequences.pool_fire import pool_fire_profile, tilted_profile
from georisk.consequences.profile import HEAT_FLUX
from georisk.errors import GeoriskError
from georisk.messages import Message, joined, verbatim
from georisk.method import fuel as burning
from georisk.method import outcomes, phases
from georisk.physics import dragged_flame, evaporation, pool_fire, tilted_flame

_WIND = Option("wind_m_s", Message("Speed of the wind"), low=0, high=60)
_BURNING = (
    "burning_rate_kg_m2_s",
    "heat_of_combustion_kj_kg",
    "latent_heat_kj_kg",
    "heat_capacity_kj_kg_k",
    "boiling_point_c",
    "molar_mass_kg_kmol",
)
_HARM = ("heat_flux_kw_m2", "exposure_s", "probit", "lethality", *LETHAL_RADII)


@dataclass(frozen=True)
class _Air:
    temperature_c: float
    air_density_kg_m3: float | None


def _pool_fire(case: Case) -> None:
    fuel, area_m2 = case.fluid, pool_area_m2(case)
    density_kg_m3 = case.get("air_density_kg_m3")
    # With the air's density given, only a computed burning rate needs its temperature.
    is_needed = not density_kg_m3 or (fuel.flame == "pure_liquid" and "burning_rate_kg_m2_s" not in fuel)
    air = _Air(case["temperature_c"] if is_needed else 0.0, density_kg_m3)
    wind_m_s = case.or_else("wind_m_s", 0)
    needed = burning.needs(outcomes.POOL_FIRE, fuel, case.edition, windy=bool(wind_m_s))
    if absent := [
        key
        for key in dict.fromkeys(needed)
        if key not in fuel and (key != "boiling_point_c" or "antoine_a" not in fuel)
    ]:
        hint = "" if fuel.flame else Message("--flame can name a row of the table.")
        raise GeoriskError(joined([fuel.lacks(absent), hint]))
    tilted = tilted_profile(case.edition, fuel, area_m2, air, wind_m_s) if wind_m_s else None
    profile = tilted or pool_fire_profile(case.edition, fuel, area_m2, air)
    at_m = case.get("distance_m")
    if case.at_most_one("distance_m", "centre_distance_m") == "centre_distance_m":
        case.add(profile.steps)
        sizes = {**case.pick("centre_distance_m"), "diameter_m": profile.diameter_m}
        at_m = max(case["centre_distance_m"] - profile.diameter_m / 2, 0.0)
        case.trace.given("distance_m", at_m, by="from_the_edge", **sizes)
    origin = Message("from the pool's edge, downwind" if tilted else "from the pool's edge")
    follow(case, profile, origin, at_m, HEAT_FLUX)
    if at_m == 0:
        case.notes.append(Message("That place is in the flame, where death is certain."))
    is_tabulated = any(
        step.name == "emissive_power_kw_m2" and step.formula == "flame_table" for step in profile.steps
    )
    if is_tabulated and not 10 <= round(profile.diameter_m, 6) <= 50:
        case.notes.append(
            Message("The table of flames runs from 10 to 50 m. Beyond that, the method takes its nearer end.")
        )
    if tilted:
        case.notes.append(
            Message("This holds in the 90° sector downwind. Elsewhere the flame is that of still air.")
        )
    elif wind_m_s:
        case.notes.append(Message("The wind is too light to tilt this flame: its scaled speed is below 1."))


def _jet_fire(case: Case) -> None:
    fuel = case.fluid
    phase = case.or_else("phase", "liquid") if fuel.is_liquid else case["phase"]
    is_by_hole = case.edition.hydrogen is not None and fuel.flame == "hydrogen"
    jet = Jet(fuel, case["flow_kg_s"], phase, case["hole_mm"] if is_by_hole else None)
    if jet.hole_mm and jet.flow_kg_s > jet.hole_mm**2:
        raise GeoriskError(
            Message(
                "{flow_kg_s:g} kg/s cannot pass a hole of {hole_mm:g} mm. Is --hole-mm in metres?",
                flow_kg_s=jet.flow_kg_s,
                hole_mm=jet.hole_mm,
            )
        )
    if fuel.is_liquid and phase == "gas":
        case.warnings.append(
            Message('"{substance}" is a liquid, but its jet is that of a compressed gas.', substance=fuel.id)
        )
    elif fuel.is_liquid and not case.edition.liquid_jet_bore_share:
        case.warnings.append(
            Message(
                "{edition} gives a liquid no jet fire unless it is above its boiling point.",
                edition=case.edition.name,
            )
        )
    is_warmed = phase != "gas" and case.edition.computes_jet_power and fuel.flame == "pure_liquid"
    horizontal, upright = jet_profiles(case.edition, jet, case["temperature_c"] if is_warmed else 0.0)
    at_m = case.get("distance_m")
    if case["direction"] == "horizontal":
        case.add(horizontal.steps)
        jet.width_m(horizontal.length_m, case.trace)
        follow(case, horizontal, Message("from the hole, within the jet's sector of 30°"), at_m, HEAT_FLUX)
        case.notes.append(
            Message("The method gives no heat beyond one and a half lengths, so the weaker zones end there.")
        )
        return
    case.add(upright.steps)
    if at_m is not None:
        sizes = {"centre_distance_m": at_m, "diameter_m": upright.diameter_m}
        at_m = case.trace.given(
            "distance_m", max(at_m - upright.diameter_m / 2, 0.0), by="from_the_edge", **sizes
        )
    follow(
        case,
        upright,
        Message("from the flame's side, which is half its width from the hole"),
        at_m,
        HEAT_FLUX,
    )


def _flame_tilt(case: Case) -> None:
    fuel, trace, wind_m_s = case.fluid, case.trace, case["wind_m_s"]
    if case.one_of("area_m2", "diameter_m") == "area_m2":
        diameter_m = pool_diameter_m(case, case["area_m2"])
    else:
        diameter_m = case["diameter_m"]
    if case.at_most_one("estimate_burning_rate", "burning_rate_kg_m2_s") and case.get(
        "estimate_burning_rate"
    ):
        liquid = fuel.pick("liquid_density_kg_m3", "heat_of_combustion_kj_kg", "latent_heat_kj_kg")
        rate_kg_m2_s = trace.number("burning_rate_kg_m2_s", dragged_flame.estimated_burning_rate, **liquid)
    else:
        rate_kg_m2_s = burning.burning_rate(fuel, case["temperature_c"], trace)
    air_kg_m3 = case.get("air_density_kg_m3") or case.air_density(case["temperature_c"])
    boiling = {**fuel.pick("molar_mass_kg_kmol"), "temperature_c": phases.boiling_point_c(fuel)}
    vapour_kg_m3 = trace.number("boiling_vapour_density_kg_m3", evaporation.vapour_density, **boiling)
    pool = {"diameter_m": diameter_m, "burning_rate_kg_m2_s": rate_kg_m2_s}
    scaled = trace.number(
        "scaled_wind", tilted_flame.scaled_wind, wind_m_s=wind_m_s, **pool, vapour_density_kg_m3=vapour_kg_m3
    )
    trace.number("tilt_deg", dragged_flame.guide_tilt, scaled_wind=scaled)

    pool["air_density_kg_m3"] = air_kg_m3
    if scaled < 1:
        trace.number("flame_length_m", pool_fire.flame_height, **pool)
        case.notes.append(Message("The scaled wind is below 1, so the length is that of still air."))
    else:
        scaled_rate = trace.number("scaled_burning_rate", dragged_flame.scaled_burning_rate, **pool)
        length_m = trace.number(
            "flame_length_m", dragged_flame.guide_flame_length, **pool, scaled_wind=scaled
        )
        for what, value, (low, high) in (
            (Message("the scaled burning rate"), scaled_rate, dragged_flame.SCALED_RATE_RANGE),
            (
                Message("the flame's length over its diameter"),
                length_m / diameter_m,
                dragged_flame.SLENDERNESS_RANGE,
            ),
        ):
            if not low <= value <= high:
                case.warnings.append(
                    Message(
                        "{what} is {value:.3g}, but Thomas's formula holds from {low:g} to {high:g}.",
                        what=what,
                        value=value,
                        low=low,
                        high=high,
                    )
                )

    wind = {"wind_m_s": wind_m_s, "diameter_m": diameter_m}
    if fuel.is_liquid:
        densities = {"vapour_density_kg_m3": vapour_kg_m3, "air_density_kg_m3": air_kg_m3}
        ratio = trace.number("drag_ratio", dragged_flame.fuel_drag, **wind, **densities)
    else:
        ratio = trace.number("drag_ratio", dragged_flame.liquefied_gas_drag, **wind)
    trace.given(
        "dragged_radius_m",
        ratio * diameter_m / 2,
        by="dragged_radius",
        drag_ratio=ratio,
        diameter_m=diameter_m,
    )


POOL_FIRE = CalcModel(
    "pool-fire",
    Message("Heat and deaths around a pool or tank fire"),
    THE_METHOD,
    Message(
        "The pool is a circle. Under Order 533 a site burns a long, narrow pool as a row of flames, which is "
        "hotter close by."
    ),
    _pool_fire,
    (
        METHOD,
        *POOL_SIZE,
        distance(Message("from the pool's edge")),
        replace(distance(Message("from its centre, in place of that")), name="centre_distance_m"),
        replace(
            _WIND,
            help=Message("Speed of a wind that blows from the fire towards the person"),
            absent=verbatim("0"),
        ),
        TEMPERATURE,
        AIR_DENSITY,
        PEOPLE,
        Option(
            "wind_exponent",
            Message("Exponent of the wind in the flame's length"),
            absent=verbatim("-0.21"),
            low=-1,
            high=1,
        ),
        *substance_options("emissive_power_kw_m2", *_BURNING),
        FLAME,
    ),
    (
        "diameter_m",
        "flame_height_m",
        "flame_length_m",
        "tilt_deg",
        "emissive_power_kw_m2",
        "view_factor",
        *_HARM,
    ),
    "--substance gasoline-ai93-winter --diameter-m 34.2 --distance-m 20 --temperature-c 37",
    plots=True,
)

JET_FIRE = CalcModel(
    "jet-fire",
    Message("Flame of a jet, with its heat and deaths"),
    THE_METHOD,
    Message(
        "This is one jet that points at the person, or one that stands upright. A site also weighs the "
        "chance of each direction."
    ),
    _jet_fire,
    (
        METHOD,
        Option("flow_kg_s", Message("Flow of the jet, which `outflow` gives"), high=100_000).required(),
        choice(
            "phase",
            Message("What leaves: gas if it is compressed, or the vapour or liquid of a liquefied gas"),
            "gas",
            "vapour",
            "liquid",
        ),
        choice("direction", Message("How the jet points"), "horizontal", "upright", default="horizontal"),
        distance(Message("from the hole")),
        Option("hole_mm", Message("Diameter of the hole, which hydrogen needs under Order 533"), high=3000),
        TEMPERATURE,
        PEOPLE,
        *substance_options(kinds=("gas", "liquid")),
        FLAME,
    ),
    ("jet_length_m", "jet_width_m", "emissive_power_kw_m2", *_HARM),
    "--substance methane --phase gas --flow-kg-s 5 --distance-m 30",
    plots=True,
)

FLAME_TILT = CalcModel(
    "flame-tilt",
    Message("Tilt, length and drag of a pool's flame in wind, by the guide"),
    GUIDE,
    Message(
        "The drag is that of a pool with no walls. For the heat, and for the method's own tilt, use "
        "`pool-fire`."
    ),
    _flame_tilt,
    (
        *POOL_SIZE,
        _WIND.required(),
        TEMPERATURE,
        AIR_DENSITY,
        Option(
            "estimate_burning_rate", Message("Take the rate from formula 37, and not from a table"), "switch"
        ),
        *substance_options(*_BURNING, "liquid_density_kg_m3", kinds=("liquid", "gas")),
        FLAME,
    ),
    ("burning_rate_kg_m2_s", "scaled_wind", "tilt_deg", "flame_length_m", "drag_ratio", "dragged_radius_m"),
    "--substance gasoline-ai93-summer --diameter-m 20 --wind-m-s 5",
)
