"""Gas and vapour in a room: how it builds up, and the pressure of its explosion."""

from dataclasses import replace

from georisk.calculator.case import CalcModel, Case
from georisk.calculator.models.shared import AIR_CHANGES, LECTURE, TEMPERATURE, mass
from georisk.calculator.options import Option
from georisk.calculator.substance import substance_options
from georisk.errors import GeoriskError
from georisk.messages import Message
from georisk.method.rooms.room_blast import atoms, overpressure_in_room
from georisk.physics import room_explosion, room_gas
from georisk.physics.constants import ATMOSPHERE_KPA, HOUR_S

ROOM_TEMPERATURE = replace(TEMPERATURE, help=Message("Temperature in the room"))
FREE_VOLUME = Option(
    "free_volume_m3", Message("Volume of the room less its equipment, often taken as 80 %"), high=1e7
)
FLOW = Option("flow_kg_s", Message("Flow of a steady leak, which `outflow` gives"), high=1000)

_TWO_LEVELS = ("lower_opening_m2", "upper_opening_m2", "rise_m")
_ONE_OPENING = ("opening_width_m", "opening_height_m")
_OPENINGS = (
    replace(
        TEMPERATURE,
        name="outside_temperature_c",
        help=Message("Temperature outside, for the openings"),
        default=None,
    ),
    Option("lower_opening_m2", Message("Area of the lower of two openings"), high=1000),
    Option("upper_opening_m2", Message("Area of the upper opening"), high=1000),
    Option("rise_m", Message("Height between the centres of the two openings"), high=200),
    Option("opening_width_m", Message("Width of a single opening, in place of two"), high=100),
    Option("opening_height_m", Message("Height of the single opening"), high=100),
    Option(
        "discharge",
        Message(
            "Discharge coefficient of the openings. The lecture gives none, so the default is a sharp edge's"
        ),
        high=1,
        default=0.62,
    ),
)


def _openings(case: Case) -> list[str]:
    """The first given option of each way to describe them."""
    given = ([name for name in names if name in case.given][:1] for names in (_TWO_LEVELS, _ONE_OPENING))
    return [name for names in given for name in names]


def _through_openings(case: Case) -> float:
    first = case.at_most_one(*_openings(case))
    if first is None:
        raise GeoriskError(
            Message(
                "the openings are missing. Give --lower-opening-m2, --upper-opening-m2 and --rise-m, or "
                "--opening-width-m and --opening-height-m."
            )
        )
    inside_kg_m3 = case.air_density(case["temperature_c"], "inside_kg_m3")
    outside_kg_m3 = case.air_density(case["outside_temperature_c"], "outside_kg_m3")
    air = {"inside_kg_m3": inside_kg_m3, "outside_kg_m3": outside_kg_m3, **case.pick("discharge")}
    case.notes.append(Message("Only the difference of temperatures moves the air. Wind is not counted."))
    if first in _ONE_OPENING:
        return case.trace.number(
            "air_exchange_m3_s", room_gas.one_opening_exchange, **case.pick(*_ONE_OPENING), **air
        )
    lower_m2, upper_m2, rise_m = case.pick(*_TWO_LEVELS).values()
    outlet_m2, inlet_m2 = (upper_m2, lower_m2) if inside_kg_m3 < outside_kg_m3 else (lower_m2, upper_m2)
    openings = {"outlet_m2": outlet_m2, "inlet_m2": inlet_m2, "rise_m": rise_m}
    return case.trace.number("air_exchange_m3_s", room_gas.two_level_exchange, **openings, **air)


def _air_exchange(case: Case) -> None:
    _through_openings(case)


def _exchange_m3_s(case: Case) -> float:
    name = case.at_most_one("air_exchange_m3_s", "air_changes_per_h", *_openings(case))
    if name == "air_changes_per_h":
        room = case.pick("air_changes_per_h", "free_volume_m3")
        exchange_m3_s = room["air_changes_per_h"] * room["free_volume_m3"] / HOUR_S
        return float(case.trace.given("air_exchange_m3_s", exchange_m3_s, by="changes_of_air", **room))
    return (
        float(case["air_exchange_m3_s"]) if name in (None, "air_exchange_m3_s") else _through_openings(case)
    )


def mean_percent(case: Case, mass_kg: float, density_kg_m3: float, free_volume_m3: float) -> float:
    room = {"mass_kg": mass_kg, "density_kg_m3": density_kg_m3, "free_volume_m3": free_volume_m3}
    percent = case.trace.number("mean_percent", room_gas.mean_percent, **room)
    if percent > 100:
        raise GeoriskError(
            Message(
                "{mass_kg:.4g} kg of it takes up {gas_m3:.4g} m³, which is more than the room's "
                "{free_volume_m3:.4g} m³. Check the mass, or the flow and the time.",
                mass_kg=mass_kg,
                gas_m3=mass_kg / density_kg_m3,
                free_volume_m3=free_volume_m3,
            )
        )
    return percent


def _room_gas(case: Case) -> None:
    fuel, trace, volume_m3 = case.fluid, case.trace, case["free_volume_m3"]
    if fuel.is_liquid:
        case.warnings.append(
            Message(
                '"{substance}" is a liquid, so the mass or flow must be that of its vapour alone.',
                substance=fuel.id,
            )
        )
    density_kg_m3 = case.vapour_density(case["temperature_c"])
    mass_kg = case.get("mass_kg")
    if case.one_of("flow_kg_s", "mass_kg") == "flow_kg_s":
        leak = {"flow_kg_s": case["flow_kg_s"], "air_exchange_m3_s": _exchange_m3_s(case)}
        if leak["flow_kg_s"] < density_kg_m3 * leak["air_exchange_m3_s"]:
            trace.number("steady_percent", room_gas.steady_percent, **leak, density_kg_m3=density_kg_m3)
        leak["free_volume_m3"] = volume_m3
        trace.number(
            "time_to_lfl_s",
            room_gas.time_to_lfl,
            **leak,
            density_kg_m3=density_kg_m3,
            **fuel.pick("lfl_percent"),
        )
        if time_s := case.get("time_s"):
            mass_kg = trace.number("room_mass_kg", room_gas.built_up_mass, **leak, time_s=time_s)
    if mass_kg:
        percent = mean_percent(case, mass_kg, density_kg_m3, volume_m3)
        trace.given(
            "share_of_lfl",
            percent / fuel["lfl_percent"],
            by="share_of_lfl",
            mean_percent=percent,
            **fuel.pick("lfl_percent"),
        )
    case.notes.append(
        Message("The air is taken as well mixed. Near the leak it is flammable far sooner: see `room-zone`.")
    )


def _room_overpressure(case: Case) -> None:
    fuel = replace(case.fuel, formula="") if case.get("mixture") else case.fuel
    counts = atoms(fuel.formula) if fuel.is_liquid or fuel.kind == "gas" else None
    if "chemical_formula" in case.given and not (
        counts and 0 < room_explosion.stoichiometric_percent(**counts) < 100
    ):
        raise GeoriskError(
            Message(
                '--chemical-formula is "{chemical_formula}", but must be that of a gas or liquid fuel of C, '
                "H, O, N, F, Cl, Br and I, such as C3H6O. Leave it out with --mixture.",
                chemical_formula=case["chemical_formula"],
            )
        )
    changes = case.get("air_changes_per_h")
    overpressure_kpa = overpressure_in_room(
        fuel,
        **case.pick("mass_kg", "free_volume_m3", "temperature_c"),
        trace=case.trace,
        participation=case.get("participation"),
        max_pressure_kpa=case["max_pressure_kpa"] if counts else None,
        air_changes_per_h=changes or 0.0,
        release_s=case["release_s"] if changes else 0.0,
        atmosphere_kpa=case["atmosphere_kpa"],
    )
    case.or_else("participation", case.value("participation"))
    if counts:
        mass_kg = case.value("room_mass_kg") or case["mass_kg"]
        percent = mean_percent(case, mass_kg, case.value("vapour_density_kg_m3"), case["free_volume_m3"])
        is_short_of_air = percent * case.value("participation") > case.value("stoichiometric_percent")
    else:
        is_short_of_air = 3 * overpressure_kpa > room_explosion.MAX_PRESSURE_KPA - case["atmosphere_kpa"]
    if is_short_of_air:
        case.warnings.append(
            Message("the room has too little air to burn that much, so the formula overstates the pressure.")
        )


AIR_EXCHANGE = CalcModel(
    "air-exchange",
    Message("Air that passes through a room's openings by itself"),
    LECTURE,
    Message(
        "The openings are at two levels, or there is one. The flow is that of the room's air as it leaves."
    ),
    _air_exchange,
    (ROOM_TEMPERATURE, _OPENINGS[0].required(), *_OPENINGS[1:]),
    ("air_exchange_m3_s",),
    "--temperature-c 20 --outside-temperature-c 0 --opening-width-m 1 --opening-height-m 2",
)

ROOM_GAS = CalcModel(
    "room-gas",
    Message("Gas that builds up in a room, and the time to its lower flammable limit"),
    LECTURE,
    Message(
        "The exchange of air is stated, or comes from the openings. With enough of it, the limit is never "
        "reached."
    ),
    _room_gas,
    (
        FREE_VOLUME.required(),
        FLOW,
        Option("time_s", Message("How long it leaks, to give the mass and the concentration"), high=1e7),
        mass(Message("Mass of the gas in the room, in place of a leak"), 1e7),
        ROOM_TEMPERATURE,
        Option("air_exchange_m3_s", Message("Flow of air through the room"), low=0, high=1e5, default=0),
        replace(AIR_CHANGES, help=Message("Changes of the free volume's air, in place of that")),
        *_OPENINGS,
        *substance_options("molar_mass_kg_kmol", "lfl_percent", kinds=("gas", "liquid")),
    ),
    ("air_exchange_m3_s", "steady_percent", "time_to_lfl_s", "room_mass_kg", "mean_percent", "share_of_lfl"),
    "--substance methane --free-volume-m3 240 --flow-kg-s 0.01 --air-exchange-m3-s 0.1 --time-s 600",
)

ROOM_OVERPRESSURE = CalcModel(
    "room-overpressure",
    Message("Overpressure of an explosion in a room"),
    Message("SP 12.13130, appendix А, as the lecture on explosions gives it"),
    Message(
        "One compound of C, H, O, N and halogens goes by its stoichiometric concentration. A mixture, a "
        "dust or anything else goes by its heat of combustion."
    ),
    _room_overpressure,
    (
        mass(Message("Mass of the gas, vapour or dust that enters the room's air"), 1e7).required(),
        FREE_VOLUME.required(),
        ROOM_TEMPERATURE,
        Option(
            "participation",
            Message("Share that takes part, which `room-zone` gives"),
            absent=Message("1 for hydrogen, 0.5 for a gas and 0.3 for a vapour"),
            low=0,
            high=1,
        ),
        Option(
            "max_pressure_kpa",
            Message("The substance's highest pressure of explosion, absolute"),
            low=110,
            high=3000,
            default=room_explosion.MAX_PRESSURE_KPA,
        ),
        Option(
            "atmosphere_kpa",
            Message("The pressure before the explosion"),
            low=50,
            high=109,
            default=ATMOSPHERE_KPA,
        ),
        AIR_CHANGES,
        Option(
            "release_s",
            Message("With ventilation, how long the release lasts; 0 if it is sudden"),
            low=0,
            high=HOUR_S,
        ),
        Option("mixture", Message("Take the formula for mixtures, whatever the substance"), "switch"),
        *substance_options("molar_mass_kg_kmol", "heat_of_combustion_kj_kg", kinds=("gas", "liquid", "dust")),
        Option("chemical_formula", Message("Its formula, such as C3H6O"), "text", is_of_the_substance=True),
    ),
    ("room_mass_kg", "participation", "stoichiometric_percent", "room_overpressure_kpa"),
    "--substance acetone --mass-kg 63.264 --free-volume-m3 345.6 --temperature-c 32 --max-pressure-kpa 572",
)
