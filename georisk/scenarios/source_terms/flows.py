"""The flow through a hole, and the density of what flows."""

from georisk.errors import GeoriskError
from georisk.messages import Key, Message, N, all_of
from georisk.method import phases
from georisk.method.phases import Phase, State
from georisk.method.steps import Trace
from georisk.method.substances import Substance
from georisk.physics import outflow
from georisk.physics.constants import ATMOSPHERE_KPA, ZERO_CELSIUS_K

# At the critical point itself, the equation gives 0.65.
_LEAST_COMPRESSIBILITY = 0.5


def density_kg_m3(substance: Substance, state: State, trace: Trace) -> float:
    """Of what the equipment holds."""
    if state.phase == "vapour":
        return _vapour_density_kg_m3(substance, state, trace)
    if state.phase == "gas":
        density = _ideal_density_kg_m3(substance, state.pressure_abs_kpa, state.temperature_c, trace)
        trace.assume("ideal_gas")
        return density
    return substance["liquid_density_kg_m3"]


def liquid_flow_kg_s(
    substance: Substance, state: State, hole_mm: float, head_m: float, trace: Trace
) -> float:
    found_kg_s = _unflashed_kg_s("flow_kg_s", substance, state, hole_mm, head_m, trace)
    if state.phase != "liquid":
        trace.assume("flows_as_liquid")
    return found_kg_s


def _unflashed_kg_s(
    name: str, substance: Substance, state: State, hole_mm: float, head_m: float, trace: Trace
) -> float:
    return trace.number(
        name,
        outflow.liquid_flow,
        hole_mm=hole_mm,
        density_kg_m3=substance["liquid_density_kg_m3"],
        head_m=head_m,
        pressure_gauge_kpa=state.pressure_gauge_kpa,
        discharge=trace.edition.liquid_discharge,
    )


def flow_kg_s(
    substance: Substance, state: State, leaving: Phase, hole_mm: float, head_m: float, trace: Trace
) -> float:
    """From equipment under pressure."""
    if leaving == "gas":
        return _gas_flow_kg_s(substance, state, hole_mm, trace)
    if not is_two_phase(substance, state, leaving):
        return liquid_flow_kg_s(substance, state, hole_mm, head_m, trace)
    reduced = _reduced(substance, state.pressure_abs_kpa, state.temperature_c)
    trace.note(
        "reduced_pressure",
        reduced["reduced_pressure"],
        "reduced_state",
        pressure_abs_kpa=state.pressure_abs_kpa,
        **substance.pick("critical_pressure_kpa"),
    )
    vapour_kg_s = trace.number(
        "flow_kg_s" if leaving == "vapour" else "vapour_flow_kg_s",
        outflow.vapour_phase_flow,
        hole_mm=hole_mm,
        reduced_pressure=reduced["reduced_pressure"],
        **substance.pick("molar_mass_kg_kmol", "critical_pressure_kpa", "critical_temperature_k"),
        discharge=trace.edition.gas_discharge,
    )
    if leaving == "vapour":
        return vapour_kg_s
    is_pumped = (state.pressure_abs_kpa or 0) > (state.saturation_pressure_kpa or 0)
    flashing_kg_s = trace.number(
        "flashing_flow_kg_s" if is_pumped else "flow_kg_s",
        outflow.liquid_phase_flow,
        vapour_flow_kg_s=vapour_kg_s,
        **substance.pick("liquid_density_kg_m3"),
        vapour_density_kg_m3=_vapour_density_kg_m3(substance, state, trace),
        **reduced,
    )
    if not is_pumped:
        return flashing_kg_s
    # Far above the vapour pressure П4.16 would pass the flow of a liquid that does not flash at all.
    unflashed_kg_s = _unflashed_kg_s("unflashed_flow_kg_s", substance, state, hole_mm, head_m, trace)
    trace.assume("pumped_flow")
    return trace.given(
        "flow_kg_s",
        min(flashing_kg_s, unflashed_kg_s),
        by="reading",
        flashing_flow_kg_s=flashing_kg_s,
        unflashed_flow_kg_s=unflashed_kg_s,
    )


def is_two_phase(substance: Substance, state: State, leaving: Phase) -> bool:
    """Whether П4.15-16 give the flow. A gas that is kept below its boiling point flows as any liquid."""
    return leaving == "vapour" or (
        leaving == "liquefied_gas" and state.temperature_c > phases.boiling_point_c(substance)
    )


def _gas_flow_kg_s(substance: Substance, state: State, hole_mm: float, trace: Trace) -> float:
    assert state.pressure_abs_kpa is not None
    density = density_kg_m3(substance, state, trace)
    ratio = trace.number("choking_ratio", outflow.choking_ratio, **substance.pick("gamma"))
    is_choked = ATMOSPHERE_KPA / state.pressure_abs_kpa < ratio
    trace.note("outflow", N("choked") if is_choked else N("subcritical"), "choking_ratio")
    return trace.number(
        "flow_kg_s",
        outflow.choked_gas_flow if is_choked else outflow.subcritical_gas_flow,
        hole_mm=hole_mm,
        pressure_abs_kpa=state.pressure_abs_kpa,
        density_kg_m3=density,
        **substance.pick("gamma"),
        discharge=trace.edition.gas_discharge,
    )


def _ideal_density_kg_m3(
    substance: Substance, pressure_abs_kpa: float | None, temperature_c: float, trace: Trace
) -> float:
    assert pressure_abs_kpa is not None
    inputs = substance.pick("molar_mass_kg_kmol") | {
        "pressure_abs_kpa": pressure_abs_kpa,
        "temperature_c": temperature_c,
    }
    return trace.given("gas_density_kg_m3", float(outflow.gas_density(**inputs)), by="ideal_gas", **inputs)


def _vapour_density_kg_m3(substance: Substance, state: State, trace: Trace) -> float:
    """A pump raises the liquid's pressure, but no vapour is denser than the saturated one."""
    assert state.pressure_abs_kpa is not None
    pressure_kpa = min(state.pressure_abs_kpa, state.saturation_pressure_kpa or state.pressure_abs_kpa)
    ideal_kg_m3 = _ideal_density_kg_m3(substance, pressure_kpa, state.temperature_c, trace)
    reduced = _reduced(substance, pressure_kpa, state.temperature_c)
    factor = float(outflow.vapour_compressibility(**reduced))
    if not _LEAST_COMPRESSIBILITY < factor <= 1:
        raise GeoriskError(
            Message(
                'the vapour pressure of "{substance}", {pressure:.0f} kPa, does not fit its {keys}. '
                "Check them, and their units.",
                substance=substance.id,
                pressure=pressure_kpa,
                keys=all_of((Key("critical_pressure_kpa"), Key("critical_temperature_k"))),
            )
        )
    trace.given("compressibility", factor, by="berthelot", **reduced)
    return trace.given(
        "saturated_density_kg_m3",
        ideal_kg_m3 / factor,
        by="berthelot",
        gas_density_kg_m3=ideal_kg_m3,
        compressibility=factor,
    )


def _reduced(substance: Substance, pressure_abs_kpa: float | None, temperature_c: float) -> dict[str, float]:
    assert pressure_abs_kpa is not None
    return {
        "reduced_pressure": pressure_abs_kpa / substance["critical_pressure_kpa"],
        "reduced_temperature": (temperature_c + ZERO_CELSIUS_K) / substance["critical_temperature_k"],
    }
