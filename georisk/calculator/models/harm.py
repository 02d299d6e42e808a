"""What a known heat flux or pressure wave does."""

import math
from dataclasses import replace
from statistics import NormalDist

import numpy as np

from georisk.calculator.case import CalcModel, Case
from georisk.calculator.models.shared import EXPOSURE, GUIDE, HEAT_FLUX, METHOD, PEOPLE, THE_METHOD, people_of
from georisk.calculator.options import Option
from georisk.errors import GeoriskError
from georisk.messages import Message, joined, reason
from georisk.method import screening
from georisk.method.burning_objects import critical_fluxes
from georisk.method.named import find_named
from georisk.method.vulnerability import Blast, Heat, factor_of
from georisk.physics import burns, fireball, probits

_HEAT = ("heat_flux_kw_m2", "exposure_s")
_BLAST = ("overpressure_kpa", "impulse_pa_s")
_TANK = "tank"
_MATERIALS = {**screening.ignitables(), _TANK: screening.Ignitable((_TANK, "резервуар"), math.nan)}


def _probit(case: Case) -> None:
    trace = case.trace
    loads = [names for names in (_HEAT, _BLAST) if case.given.keys() & names]
    a_load = [name for name in (*_HEAT, *_BLAST) if name in case.given][:1]
    if case.at_most_one("probit", "lethality", *a_load) is None:
        raise GeoriskError(
            Message(
                "give --heat-flux-kw-m2 with --exposure-s, or --overpressure-kpa with --impulse-pa-s, or "
                "both; or else --probit or --lethality."
            )
        )
    if "lethality" in case.given:
        share = case.stated("lethality")
        trace.given("probit", 5 + NormalDist().inv_cdf(share), by="inverse_probit", lethality=share)
        return
    if "probit" in case.given:
        trace.number("lethality", probits.lethality, probit=case.stated("probit"))
        return
    people, shares = case.edition.vulnerability[people_of(case)], {}
    for names in loads:
        exposure = (Heat if names == _HEAT else Blast)(**case.pick(*names))
        share = float(people.lethality(exposure, trace, is_one_of_several=len(loads) > 1))
        shares[f"by_{factor_of(exposure)}"] = share
    if loads[1:]:
        trace.number("lethality", probits.either_kills, **shares)
    if _BLAST in loads:
        probit = trace.number("collapse_probit", probits.collapse_probit, **case.pick(*_BLAST))
        trace.number("collapse_chance", probits.lethality, probit=probit)


def _beside_table_8(case: Case) -> None:
    """The guide's own observations, which its formulas do not always match."""
    flux_kw_m2 = case["heat_flux_kw_m2"]
    rows = sorted(
        (row for row in critical_fluxes() if row.target == "people"), key=lambda row: row.flux_kw_m2
    )
    if flux_kw_m2 <= rows[0].flux_kw_m2:
        case.warnings.append(
            Message(
                "the guide's table 8 has up to {end_kw_m2:g} kW/m² as safe for any time, so the formulas "
                "are beyond their range.",
                end_kw_m2=rows[0].flux_kw_m2,
            )
        )
        return
    if flux_kw_m2 > rows[-1].flux_kw_m2:
        case.warnings.append(
            Message(
                "the guide's table 8 ends at {end_kw_m2:g} kW/m², so nothing there confirms this time.",
                end_kw_m2=rows[-1].flux_kw_m2,
            )
        )
        return
    row = min(rows[1:], key=lambda row: abs(row.flux_kw_m2 - flux_kw_m2))
    case.notes.append(
        Message(
            "The guide's table 8 has, at {flux_kw_m2:g} kW/m²: {meaning}.",
            flux_kw_m2=row.flux_kw_m2,
            meaning=row.meaning,
        )
    )


def _pain_time(case: Case) -> None:
    case.trace.number("pain_s", burns.pain_time, **case.pick("heat_flux_kw_m2"))
    _beside_table_8(case)


def _burn_time(case: Case) -> None:
    trace, flux = case.trace, case.pick("heat_flux_kw_m2")
    trace.number("first_degree_s", burns.first_degree_time, **flux)
    trace.number("second_degree_s", burns.second_degree_time, **flux)
    case.warnings.append(
        Message(
            "the guide's tables disagree: its table 8 has blisters three to five times as soon as these "
            "times from its table 1."
        )
    )
    _beside_table_8(case)
    if "exposure_s" not in case.given:
        return
    load = case.pick(*_HEAT)
    trace.apply(
        "burn_degree", burns.burn_degree, dose_kj_m2=trace.number("dose_kj_m2", fireball.dose, **load)
    )
    case.notes.append(
        Message(
            "The guide's degrees by dose have no lower end, and are far stricter than its probits. The "
            "method has the three degrees at 120, 220 and 320 kJ/m²."
        )
    )
    for formula, probit_name, name in (
        (burns.first_degree_probit, "first_degree_probit", "first_degree_chance"),
        (burns.second_degree_probit, "second_degree_probit", "second_degree_chance"),
        (probits.heat_probit, "probit", "lethality"),
    ):
        trace.number(name, probits.lethality, probit=trace.number(probit_name, formula, **load))


def _ignition_time(case: Case) -> None:
    trace, flux = case.trace, case.pick("heat_flux_kw_m2")
    if case.one_of("material", "critical_flux_kw_m2") == "material":
        try:
            row = find_named(case["material"], _MATERIALS, "material")
        except GeoriskError as error:
            raise GeoriskError(
                joined(
                    [
                        reason(error),
                        Message(
                            "For any other, give --critical-flux-kw-m2. The guide's rows for rubber, "
                            "plywood and five more repeat straw's values by mistake."
                        ),
                    ]
                )
            ) from None
        if row is _MATERIALS[_TANK]:
            _tank_ignition(case)
            return
        critical_kw_m2 = trace.note(
            "ignition_flux_kw_m2",
            row.critical_flux_kw_m2,
            "ignition_flux",
            ignitable=row.names[0],
        )
    else:
        critical_kw_m2 = trace.given("ignition_flux_kw_m2", case["critical_flux_kw_m2"])
    constants = case.pick("ignition_factor", "ignition_exponent")
    time_s = trace.number(
        "time_to_ignite_s", burns.ignition_time, **flux, ignition_flux_kw_m2=critical_kw_m2, **constants
    )
    if math.isfinite(time_s) and not 20 <= flux["heat_flux_kw_m2"] <= 200:
        case.warnings.append(Message("the guide applies formula 30 from 20 to 200 kW/m² only."))


def _tank_ignition(case: Case) -> None:
    flux_kw_m2, (fluxes_kw_m2, times_s) = case["heat_flux_kw_m2"], screening.tank_ignition()
    if flux_kw_m2 < fluxes_kw_m2[0]:
        raise GeoriskError(
            Message(
                "--heat-flux-kw-m2 is {flux_kw_m2:g}, but the guide's table 3 has no time for a tank below "
                "{end_kw_m2:g} kW/m².",
                flux_kw_m2=flux_kw_m2,
                end_kw_m2=fluxes_kw_m2[0],
            )
        )
    time_s = float(np.interp(flux_kw_m2, fluxes_kw_m2, times_s))
    case.trace.note("time_to_ignite_s", time_s, "tank_ignition_time", heat_flux_kw_m2=flux_kw_m2)
    if flux_kw_m2 > fluxes_kw_m2[-1]:
        case.warnings.append(
            Message(
                "table 3 ends at {end_kw_m2:g} kW/m², so the true time is shorter than this.",
                end_kw_m2=fluxes_kw_m2[-1],
            )
        )
    elif flux_kw_m2 < fluxes_kw_m2[1]:
        case.warnings.append(
            Message("table 3 has only a least time at its weakest flux, so the true time is longer.")
        )


PROBIT = CalcModel(
    "probit",
    Message("Probits, and the chance of death by heat or by a pressure wave"),
    THE_METHOD,
    Message("It also turns a probit into a chance, and back. A probit of 0 or less gives no deaths."),
    _probit,
    (
        METHOD,
        HEAT_FLUX,
        EXPOSURE,
        Option("overpressure_kpa", Message("Overpressure of the wave"), high=1e5),
        Option("impulse_pa_s", Message("Its impulse"), high=1e7),
        PEOPLE,
        Option("probit", Message("A probit, to turn into a chance"), low=-100, high=100),
        Option("lethality", Message("A chance, to turn into a probit"), low=1e-6, high=0.999999),
    ),
    (
        *("probit", "heat_probit", "blast_probit", "lethality_by_heat", "lethality_by_blast", "lethality"),
        *("collapse_probit", "collapse_chance"),
    ),
    "--overpressure-kpa 18.7 --impulse-pa-s 1435",
)

PAIN_TIME = CalcModel(
    "pain-time",
    Message("Time until a heat flux is hardly bearable"),
    GUIDE,
    Message("That is when bare skin passes 45 °C."),
    _pain_time,
    (HEAT_FLUX.required(),),
    ("pain_s",),
    "--heat-flux-kw-m2 10",
)

BURN_TIME = CalcModel(
    "burn-time",
    Message("Time to a burn, and the chance of each degree"),
    GUIDE,
    Message(
        "The guide misprints all three of its probits. With the flux in kW/m², their constants are −12.03, "
        "−15.34 and −12.8."
    ),
    _burn_time,
    (
        HEAT_FLUX.required(),
        replace(EXPOSURE, help=Message("Time of exposure, to give the dose and the chances")),
    ),
    (
        *("first_degree_s", "second_degree_s", "dose_kj_m2", "burn_degree"),
        *("first_degree_chance", "second_degree_chance", "lethality"),
    ),
    "--heat-flux-kw-m2 12 --exposure-s 30",
)

IGNITION_TIME = CalcModel(
    "ignition-time",
    Message("Time until a heat flux sets a material or a tank on fire"),
    GUIDE,
    Message(
        "The guide takes the constants of wood for every material. It prints the factor as 4300, but "
        "computes its table 2 with 4360. A tank of an oil product is read off its table 3."
    ),
    _ignition_time,
    (
        HEAT_FLUX.required(),
        Option(
            "material", Message("What is heated; a Russian name works too"), "text", choices=tuple(_MATERIALS)
        ),
        Option(
            "critical_flux_kw_m2", Message("The least flux that ignites it, in place of a material"), high=200
        ),
        Option("ignition_factor", Message("A in formula 30"), high=1e6, default=burns.IGNITION_FACTOR),
        Option("ignition_exponent", Message("n in formula 30"), high=5, default=burns.IGNITION_EXPONENT),
    ),
    ("ignition_flux_kw_m2", "time_to_ignite_s"),
    "--material pine --heat-flux-kw-m2 20",
)
