"""A cloud's explosion as a charge of TNT."""

from dataclasses import replace
from functools import partial

from georisk.calculator.case import CalcModel, CalcZone, Case, Curves
from georisk.calculator.models.blasts import CLOUD, PARTICIPATION
from georisk.calculator.models.shared import (
    CLOUD_CENTRE,
    LECTURE,
    distance,
    warn_close_to_the_centre,
)
from georisk.calculator.options import Option, choice
from georisk.calculator.substance import substance_options
from georisk.consequences.profile import OVERPRESSURE
from georisk.messages import Message
from georisk.method import screening
from georisk.physics import probits, tnt, vessel_burst


def _tnt(case: Case) -> None:
    trace = case.trace
    charge_kg = (
        case.stated("tnt_mass_kg") if case.one_of("mass_kg", "tnt_mass_kg") != "mass_kg" else _charge_kg(case)
    )
    if at_m := case.get("distance_m"):
        charge = {"distance_m": at_m, "reduced_mass_kg": charge_kg}
        probit = trace.number(
            "probit",
            probits.blast_probit,
            overpressure_kpa=trace.number(OVERPRESSURE, vessel_burst.burst_overpressure, **charge),
            impulse_pa_s=trace.number("impulse_pa_s", vessel_burst.burst_impulse, **charge),
        )
        trace.number("lethality", probits.lethality, probit=probit)
        warn_close_to_the_centre(case)
    for level in screening.damage_levels():
        radius_m = trace.number(
            "damage_radius_m", tnt.damage_radius, tnt_mass_kg=charge_kg, damage_factor=level.factor
        )
        case.zones.append(CalcZone(OVERPRESSURE, level.overpressure_kpa, level.meaning, radius_m))
    case.notes.append(
        Message(
            "The zones are the damage radii. They come from a formula of their own, which does not agree "
            "with that for the overpressure."
        )
    )
    wave = {OVERPRESSURE: vessel_burst.burst_overpressure, "impulse_pa_s": vessel_burst.burst_impulse}
    curves = {name: partial(formula, reduced_mass_kg=charge_kg) for name, formula in wave.items()}
    case.curves = Curves(
        CLOUD_CENTRE,
        30 * charge_kg ** (1 / 3),
        curves,
        marks_zones=False,
        from_m=charge_kg ** (1 / 3),
        at_m=at_m,
    )


def _charge_kg(case: Case) -> float:
    cloud = {**case.pick("mass_kg", "participation"), **case.fluid.pick("heat_of_combustion_kj_kg")}
    if case["rule"] == "sp-12":
        return case.trace.number("tnt_mass_kg", tnt.plain_tnt_mass, **cloud)
    efficiency = tnt.VAPOUR_EFFICIENCY if case.fuel.is_liquid else tnt.GAS_EFFICIENCY
    case.trace.note("wave_efficiency", efficiency, "wave_efficiency")
    return case.trace.number("tnt_mass_kg", tnt.tnt_mass, **cloud, wave_efficiency=efficiency)


TNT = CalcModel(
    "tnt",
    Message("TNT equivalent of a cloud, its pressure wave and its damage radii"),
    LECTURE,
    Message(
        "The lecture counts 0.4 of a gas's energy, and 0.3 of a vapour's, against 0.9 of TNT's. SP 12.13130 "
        "leaves that out. Sites use `cloud-explosion`."
    ),
    _tnt,
    (
        CLOUD,
        Option("tnt_mass_kg", Message("The charge itself, in place of a cloud"), high=1e10),
        PARTICIPATION,
        choice("rule", Message("Whose equivalent is taken"), "lecture", "sp-12", default="lecture"),
        replace(distance(CLOUD_CENTRE), low=0.01),
        *substance_options("heat_of_combustion_kj_kg", kinds=("gas", "liquid")),
    ),
    ("tnt_mass_kg", OVERPRESSURE, "impulse_pa_s", "probit", "lethality"),
    "--substance propane --mass-kg 1000 --distance-m 50",
    plots=True,
)
