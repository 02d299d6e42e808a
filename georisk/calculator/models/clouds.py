"""The flammable zone of a cloud outdoors, and its flash fire."""

from dataclasses import replace

from georisk.calculator.case import CalcModel, Case, Curves
from georisk.calculator.models.shared import (
    LECTURE,
    METHOD,
    TEMPERATURE,
    THE_METHOD,
    distance,
    mass,
    measuring,
    warn_below_flash_point,
)
from georisk.calculator.options import Option
from georisk.calculator.substance import substance_options
from georisk.consequences.flash_fire import FlashFire, flash_fire_profile
from georisk.errors import GeoriskError
from georisk.messages import Message, joined
from georisk.method import phases
from georisk.method.substances import ANTOINE
from georisk.physics import evaporation, flammable_zone
from georisk.physics.constants import HOUR_S

_PRINTED_EXPONENT = 0.33
_BY_THE_METHOD = Message("the zone is the method's")
_MASS = mass(Message("Mass of the gas or vapour in the cloud")).required()
_TEMPERATURE = replace(TEMPERATURE, help=Message("The design temperature"), low=-260, high=600, default=None)
_EVAPORATION = Option(
    "evaporation_s", Message("For a liquid, how long it has evaporated"), high=HOUR_S, default=HOUR_S
)
_VAPOUR = ("molar_mass_kg_kmol", "lfl_percent", *ANTOINE)


def _flash_fire(case: Case) -> None:
    fuel, mass_kg = case.fluid, case["mass_kg"]
    if fuel.is_liquid and case.edition.vapour_zone_takes_time:
        if case.given.keys() & {"exponent", "density_at_boiling_point"}:
            raise GeoriskError(
                Message(
                    "--exponent and --density-at-boiling-point belong to the formula for gases, but "
                    "{edition} has another for a liquid's vapour. Use --method mchs-404.",
                    edition=case.edition.name,
                )
            )
        _check_pool(case, case["temperature_c"])
        profile = _zone(case, mass_kg, case["temperature_c"], case["evaporation_s"])
    else:
        at_boiling = case.get("density_at_boiling_point")
        temperature_c = phases.boiling_point_c(fuel) if at_boiling else case["temperature_c"]
        if not _TEMPERATURE.allows(temperature_c):
            raise GeoriskError(
                Message(
                    '"{substance}" would boil at {temperature_c:.0f} °C. Check its Antoine constants.',
                    substance=fuel.id,
                    temperature_c=temperature_c,
                )
            )
        warn_below_flash_point(case, temperature_c)
        profile = _zone(case, mass_kg, temperature_c, HOUR_S, case["exponent"])
        if case.value("vapour_density_kg_m3") < evaporation.air_density(case.given.get("temperature_c", 20)):
            case.warnings.append(
                Message(
                    '"{substance}" is lighter than air, but the formula is for a cloud that lies on the '
                    "ground.",
                    substance=fuel.id,
                )
            )
    if (at_m := case.get("distance_m")) is not None:
        case.add(step for step in profile.steps_at(at_m) if step.formula != "measured")
    case.curves = Curves(_origin(case), profile.radius_m, {"lethality": profile.lethality}, at_m=at_m)
    case.notes.append(measuring(_origin(case)))
    case.notes.append(Message("The air is still, with a wind of 1 m/s at most."))


def _origin(case: Case) -> Message:
    if case.edition.zone_from_centre:
        return Message("from the source's centre, or from the edge of a pool that the zone does not cover")
    return Message("from the source, or from the edge of its pool")


def _check_pool(case: Case, temperature_c: float) -> None:
    phases.saturation_kpa_of(case.fuel, temperature_c)
    warn_below_flash_point(case, temperature_c)
    if phases.boils(case.fuel, temperature_c):
        case.warnings.append(
            Message(
                '"{substance}" boils at {temperature_c:g} °C, but its zone is that of an evaporating pool.',
                substance=case.fuel.id,
                temperature_c=temperature_c,
            )
        )


def _zone(
    case: Case, mass_kg: float, temperature_c: float, time_s: float, exponent: float = _PRINTED_EXPONENT
) -> FlashFire:
    """The map's own profile, unless the exponent is another; and the height, which the map has no use for."""
    fuel, trace = case.fuel, case.trace
    if exponent == _PRINTED_EXPONENT:
        profile = flash_fire_profile(
            case.edition, fuel, mass_kg, temperature_c, time_s if fuel.is_liquid else None
        )
        case.add(profile.steps)
    else:
        case.vapour_density(temperature_c)
    density_kg_m3 = case.value("vapour_density_kg_m3")
    cloud = {
        "mass_kg": mass_kg,
        "density_kg_m3": density_kg_m3,
        **fuel.pick("lfl_percent"),
        "exponent": exponent,
    }
    if exponent != _PRINTED_EXPONENT:
        radius_m = trace.number("lfl_radius_m", flammable_zone.gas_zone_radius, **cloud)
        flash_m = trace.number("flash_radius_m", flammable_zone.flash_fire_radius, lfl_radius_m=radius_m)
        profile = FlashFire(case.edition, (), flash_m, radius_m)
    if fuel.is_liquid and case.edition.vapour_zone_takes_time:
        trace.number("lfl_height_m", flammable_zone.vapour_zone_height, lfl_radius_m=profile.lfl_radius_m)
    else:
        trace.number("lfl_height_m", flammable_zone.gas_zone_height, **cloud)
    return profile


def _flammable_zone(case: Case) -> None:
    fuel, trace, temperature_c = case.fluid, case.trace, case["temperature_c"]
    cloud = {
        **case.pick("mass_kg"),
        "density_kg_m3": case.vapour_density(temperature_c),
        **fuel.pick("lfl_percent"),
    }
    if fuel.is_liquid:
        _check_pool(case, temperature_c)
        radius_m = trace.number(
            "lfl_radius_m",
            flammable_zone.vapour_zone_radius,
            **cloud,
            saturation_pressure_kpa=phases.vapour_pressure(fuel, temperature_c, trace),
            time_s=case["evaporation_s"],
        )
        trace.number("lfl_height_m", flammable_zone.vapour_zone_height, lfl_radius_m=radius_m)
    else:
        trace.number("lfl_radius_m", flammable_zone.older_gas_zone_radius, **cloud)
        trace.number("lfl_height_m", flammable_zone.older_gas_zone_height, **cloud)
    for name in ("lfl_radius_m", "lfl_height_m"):
        if case.value(name) < flammable_zone.LEAST_ZONE_M:
            trace.note(name, flammable_zone.LEAST_ZONE_M, "least_zone")
    case.notes.append(Message("The radius is from the outside of the equipment or the pool."))


def _downwind_zone(case: Case) -> None:
    case.trace.number(
        "downwind_length_m", flammable_zone.downwind_length, **case.pick("flow_kg_s", "wind_m_s")
    )
    if case["wind_m_s"] < 1:
        case.warnings.append(
            Message(
                "the length grows without bound as the wind drops. Below 1 m/s, use `georisk calc "
                "flash-fire`."
            )
        )


def _tank_breathing(case: Case) -> None:
    trace, temperature_c, filling = case.trace, case["temperature_c"], case.pick("filling_m3_h", "time_s")
    fuel = case.liquid(temperature_c, Message("A tank that breathes holds none such."))
    saturation = {"saturation_pressure_kpa": phases.vapour_pressure(fuel, temperature_c, trace)}
    percent = trace.number("saturated_percent", flammable_zone.saturated_percent, **saturation)
    volume_m3 = filling["filling_m3_h"] * filling["time_s"] / HOUR_S
    vapour_kg = trace.number(
        "vapour_kg",
        evaporation.vented_mass,
        volume_m3=trace.note("volume_m3", volume_m3, "breathed_volume", **filling),
        density_kg_m3=case.vapour_density(temperature_c),
        **saturation,
    )
    if percent < fuel["lfl_percent"]:
        for name in ("lfl_radius_m", "lfl_height_m", "flash_radius_m"):
            trace.note(name, 0.0, "no_zone", saturated_percent=percent, **fuel.pick("lfl_percent"))
        case.notes.append(
            Message("The vapour is below its lower flammable limit even in the tank, so there is no zone.")
        )
        return
    _zone(case, vapour_kg, temperature_c, filling["time_s"])
    if filling["time_s"] > HOUR_S:
        case.warnings.append(
            Message("the method counts a cloud's growth for an hour at most, and this one is longer.")
        )
    case.notes.append(
        Message(
            "The lecture's own formula for the radius is lost. This zone is the method's, from the expelled "
            "mass."
        )
    )


FLASH_FIRE = CalcModel(
    "flash-fire",
    Message("Flammable zone and flash fire of a cloud"),
    THE_METHOD,
    Message(
        "The orders take the formula for gases for a vapour too. Two teaching texts vary it: one computes "
        "with the exponent 0.333, and the other has 1/3 and the density at the boiling point."
    ),
    _flash_fire,
    (
        METHOD,
        _MASS,
        _TEMPERATURE,
        Option(
            "exponent",
            Message("Exponent of the formula for gases, such as 0.333 or 1/3"),
            low=0.3,
            high=0.4,
            default=_PRINTED_EXPONENT,
        ),
        Option(
            "density_at_boiling_point", Message("Take the vapour's density at the boiling point"), "switch"
        ),
        replace(_EVAPORATION, help=Message("For a liquid under vniipo-2010, how long it has evaporated")),
        distance(Message("from the source")),
        *substance_options(*_VAPOUR, "boiling_point_c", kinds=("gas", "liquid")),
    ),
    ("vapour_density_kg_m3", "lfl_radius_m", "lfl_height_m", "flash_radius_m", "lethality"),
    "--method mchs-404 --substance gasoline-ai93-summer --mass-kg 10 --temperature-c 61",
    plots=True,
)

FLAMMABLE_ZONE = CalcModel(
    "flammable-zone",
    Message("Flammable zone of a cloud, in the lecture's older form"),
    LECTURE,
    Message(
        "A gas's zone is nearly twice as wide as the method's, which `flash-fire` gives. No size is under "
        "0.3 m."
    ),
    _flammable_zone,
    (_MASS, _TEMPERATURE.required(), _EVAPORATION, *substance_options(*_VAPOUR, kinds=("gas", "liquid"))),
    ("lfl_radius_m", "lfl_height_m"),
    "--substance propane --mass-kg 100 --temperature-c 20",
)

DOWNWIND_ZONE = CalcModel(
    "downwind-zone",
    Message("Length of the flammable zone downwind of a leak of liquefied gas"),
    LECTURE,
    Message("A rough estimate, which is the same for every liquefied gas."),
    _downwind_zone,
    (
        Option("flow_kg_s", Message("Flow of the liquefied gas"), high=100_000).required(),
        Option("wind_m_s", Message("Speed of the wind"), high=60).required(),
    ),
    ("downwind_length_m",),
    "--flow-kg-s 2.6 --wind-m-s 3",
)

TANK_BREATHING = CalcModel(
    "tank-breathing",
    Message("Vapour that a tank breathes out as it is filled, and its zone"),
    joined([LECTURE, _BY_THE_METHOD], "; "),
    Message(
        "The air that leaves is saturated. There is no zone while that is below the lower flammable limit."
    ),
    _tank_breathing,
    (
        METHOD,
        Option("filling_m3_h", Message("Rate at which the liquid is pumped in"), high=100_000).required(),
        Option("time_s", Message("Time of filling"), high=86_400, default=HOUR_S),
        replace(_TEMPERATURE, help=Message("Temperature of the liquid")).required(),
        *substance_options(*_VAPOUR),
    ),
    ("saturated_percent", "vapour_kg", "lfl_radius_m", "lfl_height_m", "flash_radius_m"),
    "--substance gasoline-ai93-summer --filling-m3-h 200 --temperature-c 25",
)
