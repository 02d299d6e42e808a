"""What leaves equipment: through a hole, or over a wall."""

from dataclasses import replace

from georisk.calculator.case import CalcModel, Case
from georisk.calculator.models.shared import METHOD, TEMPERATURE, THE_METHOD
from georisk.calculator.options import Option, choice
from georisk.calculator.substance import substance_options
from georisk.errors import GeoriskError
from georisk.language import term
from georisk.messages import Message
from georisk.method import phases
from georisk.method.phases import GASEOUS, State
from georisk.method.substances import ANTOINE
from georisk.physics import outflow, shallow_water
from georisk.physics.constants import ATMOSPHERE_KPA
from georisk.scenarios.source_terms import flows

# Below this, a pressure is more often one in bar or MPa than a real one.
_SUSPECT_BELOW_KPA = 200
_WALL = Option("wall_height_m", Message("Height of the bund's wall"), high=30)
_GAP = Option("gap_m", Message("The shortest gap between the tank's shell and the wall"), low=0, high=1000)
_TANK = Option("tank_diameter_m", Message("Diameter of the upright tank"), low=0.5, high=200)


def _outflow(case: Case) -> None:
    fuel, trace, hole_mm = case.fluid, case.trace, case["hole_mm"]
    state = _state(case)
    is_two_phase = flows.is_two_phase(fuel, state, state.phase)
    as_liquid = not is_two_phase and state.phase != "gas"
    is_pumped = state.phase == "liquefied_gas" and state.pressure_abs_kpa != state.saturation_pressure_kpa
    head_m = case["head_m"] if as_liquid or is_pumped else 0.0
    if not (head_m or state.pressure_gauge_kpa):
        raise GeoriskError(
            Message(
                "nothing drives the {phase} out. Give --head-m or a pressure."
                if as_liquid
                else "nothing drives the {phase} out. Give a pressure or a higher --temperature-c.",
                phase=term(state.phase),
            )
        )
    if is_two_phase and (state.pressure_abs_kpa or 0) > fuel["critical_pressure_kpa"]:
        case.warnings.append(
            Message(
                'the pressure is above the critical pressure of "{substance}", beyond the range of the '
                "formulas.",
                substance=fuel.id,
            )
        )
    own = "liquid_discharge" if as_liquid else "gas_discharge"
    discharge = case.or_else("discharge", getattr(case.edition, own))
    if "discharge" in case.given:
        trace.edition = replace(case.edition, liquid_discharge=discharge, gas_discharge=discharge)
    flow_kg_s = flows.flow_kg_s(fuel, state, state.phase, hole_mm, head_m, trace)

    if as_liquid and "tank_diameter_m" in case.given:
        _drain(case, state, flow_kg_s, discharge)
    elif time_s := case.get("time_s"):
        trace.given(
            "released_kg", flow_kg_s * time_s, by="steady_release", flow_kg_s=flow_kg_s, time_s=time_s
        )
        case.notes.append(
            Message("The flow is taken to stay as it began, however little the equipment holds.")
        )
    if as_liquid and case.given.keys() & {"wall_height_m", "gap_m"}:
        wall = case.pick("wall_height_m", "gap_m")
        trace.number("clearing_height_m", outflow.clearing_height, **wall, discharge=discharge)


def _state(case: Case) -> State:
    name = case.at_most_one("pressure_gauge_kpa", "pressure_abs_kpa")
    pressure_kpa = case[name] + ATMOSPHERE_KPA * (name == "pressure_gauge_kpa") if name else None
    state = phases.state_of(case.fuel, case["temperature_c"], pressure_kpa, case.get("phase"))
    case.warnings += state.doubts
    if state.saturation_pressure_kpa:
        phases.vapour_pressure(case.fuel, state.temperature_c, case.trace)
    if pressure_kpa and ATMOSPHERE_KPA < pressure_kpa < _SUSPECT_BELOW_KPA and state.phase in GASEOUS:
        case.warnings.append(
            Message(
                "the pressure is only {gauge_kpa:.3g} kPa above the atmosphere's. 1 MPa is 1000 kPa, and 1 "
                "bar is 100.",
                gauge_kpa=pressure_kpa - ATMOSPHERE_KPA,
            )
        )
    case.trace.given("phase", state.phase, by="state", temperature_c=state.temperature_c)
    return state


def _drain(case: Case, state: State, flow_kg_s: float, discharge: float) -> None:
    if state.pressure_gauge_kpa:
        raise GeoriskError(
            Message("--tank-diameter-m is for a tank that drains by its head alone, with no pressure.")
        )
    trace, diameter_m = case.trace, case["tank_diameter_m"]
    if case["hole_mm"] >= 1000 * diameter_m:
        raise GeoriskError(Message("--hole-mm is as wide as the tank. Check its unit."))
    area_m2 = outflow.hole_area_m2(1000 * diameter_m)
    decline_kg_s2 = trace.number(
        "flow_decline_kg_s2",
        outflow.flow_decline,
        hole_mm=case["hole_mm"],
        density_kg_m3=case.fuel["liquid_density_kg_m3"],
        tank_area_m2=trace.given("tank_area_m2", area_m2, by="circle_area", tank_diameter_m=diameter_m),
        discharge=discharge,
    )
    falling = {"flow_kg_s": flow_kg_s, "decline_kg_s2": decline_kg_s2}
    drain_s = trace.number("drain_s", outflow.drain_time, **falling)
    trace.number(
        "released_kg", outflow.drained_mass, time_s=min(case.or_else("time_s", drain_s), drain_s), **falling
    )


def _overtopping(case: Case) -> None:
    radius_m = case["tank_diameter_m"] / 2
    area_m2 = outflow.hole_area_m2(2000 * radius_m)
    if case.one_of("liquid_depth_m", "contents_m3") == "contents_m3":
        contents_m3 = case["contents_m3"]
        tank = case.pick("contents_m3", "tank_diameter_m")
        depth_m = case.trace.given("liquid_depth_m", contents_m3 / area_m2, by="depth_in_tank", **tank)
        if depth_m > case.model.option["liquid_depth_m"].high:
            raise GeoriskError(
                Message(
                    "--contents-m3 would stand {depth_m:.0f} m deep in that tank. Check both.",
                    depth_m=depth_m,
                )
            )
    else:
        depth_m = case["liquid_depth_m"]
        tank = case.pick("liquid_depth_m", "tank_diameter_m")
        contents_m3 = case.trace.given("contents_m3", depth_m * area_m2, by="volume_in_tank", **tank)
    # Rounded as a site's are, to give the very same share.
    sizes_m = {"liquid_depth_m": depth_m, "tank_radius_m": radius_m, "gap_m": case["gap_m"]}
    sizes_m = {name: float(f"{size_m:.5g}") for name, size_m in sizes_m.items()}
    share = case.trace.number(
        "overtopping", shallow_water.overtopping_share, **sizes_m, **case.pick("wall_height_m")
    )
    case.trace.given(
        "outside_m3", share * contents_m3, by="thrown_over", overtopping=share, contents_m3=contents_m3
    )


OUTFLOW = CalcModel(
    "outflow",
    Message("Flow of a liquid, gas or liquefied gas through a hole"),
    THE_METHOD,
    Message(
        "The substance, its temperature and its pressure decide the phase. A liquefied gas with no pressure "
        "is at that of its own vapour."
    ),
    _outflow,
    (
        METHOD,
        Option("hole_mm", Message("Diameter of the hole"), high=3000).required(),
        replace(TEMPERATURE, help=Message("Temperature in the equipment"), low=-260, high=600),
        Option("pressure_gauge_kpa", Message("Pressure above the atmosphere's"), low=0, high=100_000),
        Option(
            "pressure_abs_kpa",
            Message("The absolute pressure, in place of that"),
            low=ATMOSPHERE_KPA,
            high=100_000,
        ),
        Option("head_m", Message("Height of the liquid above the hole"), low=0, high=100, default=0),
        choice(
            "phase", Message("What leaves; vapour is that above a liquefied gas"), "gas", "vapour", "liquid"
        ),
        Option(
            "discharge",
            Message("Discharge coefficient"),
            absent=Message("0.62 for a liquid and else 0.8"),
            high=1,
        ),
        Option("time_s", Message("How long it flows, to give the mass"), high=1e7),
        replace(_TANK, help=Message("Diameter of an open, upright tank, whose flow then falls as it drains")),
        replace(
            _WALL, help=Message("Height of the bund's wall, to give the lowest hole whose jet clears it")
        ),
        _GAP,
        *substance_options(
            *("liquid_density_kg_m3", "molar_mass_kg_kmol", "gamma", "boiling_point_c", *ANTOINE),
            *("critical_pressure_kpa", "critical_temperature_k"),
            kinds=("liquid", "gas"),
        ),
    ),
    ("phase", "outflow", "flow_kg_s", "drain_s", "released_kg", "clearing_height_m"),
    "--substance propane --hole-mm 25 --temperature-c 20",
)

OVERTOPPING = CalcModel(
    "overtopping",
    Message("Share of a ruptured tank's liquid that goes over the bund wall"),
    THE_METHOD,
    Message(
        "A wave of shallow water in one dimension, followed for 60 s. The share does not count what a bund "
        "that is too small cannot hold."
    ),
    _overtopping,
    (
        METHOD,
        _TANK.required(),
        Option("liquid_depth_m", Message("Depth of the liquid in the tank"), high=60),
        Option("contents_m3", Message("Its volume, in place of the depth"), high=1e6),
        _GAP.required(),
        _WALL.required(),
    ),
    ("overtopping", "outside_m3"),
    "--tank-diameter-m 34.2 --contents-m3 10000 --gap-m 13.9 --wall-height-m 3.5",
)
