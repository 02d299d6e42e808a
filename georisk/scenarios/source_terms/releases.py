"""What each event of an item lets out."""

import math
from dataclasses import dataclass

from georisk.method import phases
from georisk.method.phases import GASEOUS, Phase, State
from georisk.method.steps import Step, Trace
from georisk.method.substances import Substance
from georisk.physics import evaporation, outflow
from georisk.physics.constants import HOUR_S
from georisk.physics.overtopping import overtopping_share
from georisk.scenarios.source_terms import clouds, flows
from georisk.site.equipment.base import Equipment
from georisk.site.equipment.item_events import VAPOUR_LEAK, VENTING, ItemEvent
from georisk.site.equipment.machines import Machine
from georisk.site.equipment.pipelines import Pipeline, TrunkPipeline
from georisk.site.equipment.tanks import RefrigeratedTank, UprightTank
from georisk.site.equipment.vessels import Vessel
from georisk.site.sources import Bund

_VAPOUR_SPACE_MATTERS = 0.1


@dataclass(frozen=True)
class Release:
    event: ItemEvent
    phase: Phase
    """Of what leaves."""
    mass_kg: float
    flow_kg_s: float | None
    """The first flow. None where it has none, or it is not known."""
    steps: tuple[Step, ...]
    overtopping: float = 0.0


@dataclass(frozen=True)
class Releaser:
    """Works out one event. The user's own flow or mass takes the place of the computed one."""

    item: Equipment
    substance: Substance
    state: State
    event: ItemEvent
    trace: Trace
    warnings: list[str]

    def release(self, bund: Bund | None) -> Release:
        state, item = self.state, self.item
        known = {key: value for key, value in vars(state).items() if value is not None}
        known = {key: value for key, value in known.items() if key not in ("phase", "doubts")}
        self.trace.given("phase", self._leaving, by="state", **known)
        overtopping = 0.0
        flow_kg_s: float | None
        if self.event.kind == "vent":
            assert isinstance(item, UprightTank)
            flow_kg_s, mass_kg = self._vented(item)
        elif isinstance(item, UprightTank):
            flow_kg_s, mass_kg = self._from_tank(item)
            overtopping = self._over_the_wall(item, bund) if bund and self._leaving != "vapour" else 0.0
        elif isinstance(item, Vessel):
            flow_kg_s, mass_kg = self._from_vessel(item)
        else:
            assert isinstance(item, Pipeline | Machine)
            flow_kg_s, mass_kg = self._until_shut(item)
        return Release(self.event, self._leaving, mass_kg, flow_kg_s, self.trace.steps, overtopping)

    @property
    def _leaving(self) -> Phase:
        if self.event.kind == "vent" or (
            isinstance(self.item, RefrigeratedTank) and self.event.name == VAPOUR_LEAK
        ):
            return "vapour"
        if isinstance(self.item, Vessel) and self.event.kind == "hole":
            return "vapour" if (self.event.own.phase or self.item.phase) == "vapour" else self.state.phase
        return self.state.phase

    @property
    def _mass_name(self) -> str:
        return "released_kg" if self._leaving in GASEOUS else "liquid_kg"

    def _flow(self, hole_mm: float | None, head_m: float = 0.0) -> float | None:
        substance, state = self.substance, self.state
        if self.event.own.flow_kg_s:
            return self.trace.given("flow_kg_s", self.event.own.flow_kg_s)
        if hole_mm is None or not (state.pressure_abs_kpa or head_m):
            return None
        if isinstance(self.item, UprightTank) and self._leaving != "vapour":
            return flows.liquid_flow_kg_s(substance, state, hole_mm, head_m, self.trace)
        is_two_phase = flows.is_two_phase(substance, state, self._leaving)
        if is_two_phase and (state.pressure_abs_kpa or 0) > substance["critical_pressure_kpa"]:
            self.warnings.append(
                f'its pressure is above the critical pressure of "{substance.id}", beyond the range of '
                "its formulas. They are used all the same; an event's flow_kg_s can replace them."
            )
        return flows.flow_kg_s(substance, state, self._leaving, hole_mm, head_m, self.trace)

    def _mass(self, volume_m3: float, feed_kg_s: float | None, isolation_s: float | None) -> float:
        if self.event.own.mass_kg:
            return self.trace.given(self._mass_name, self.event.own.mass_kg)
        trace = Trace(self.trace.edition)
        density_kg_m3 = flows.density_kg_m3(self.substance, self.state, trace)
        self.trace.steps += tuple(step for step in trace.steps if step not in self.trace.steps)
        if isolation_s is None or feed_kg_s is None:
            return self.trace.number(
                self._mass_name, outflow.tank_release, volume_m3=volume_m3, density_kg_m3=density_kg_m3
            )
        return self.trace.number(
            self._mass_name,
            outflow.pipe_release,
            flow_kg_s=feed_kg_s,
            isolation_s=isolation_s,
            contents_m3=volume_m3,
            density_kg_m3=density_kg_m3,
        )

    def _within_an_hour(self, mass_kg: float, flow_kg_s: float | None) -> float:
        if self.event.own.mass_kg or flow_kg_s is None or flow_kg_s * HOUR_S >= mass_kg:
            return mass_kg
        return self.trace.given(
            self._mass_name, flow_kg_s * HOUR_S, by="reading", flow_kg_s=flow_kg_s, time_s=HOUR_S
        )

    def _feed(self, item: UprightTank | Vessel, flow_kg_s: float | None) -> float | None:
        if item.isolation_s and not (item.feed_kg_s or flow_kg_s or self.event.own.mass_kg):
            self.warnings.append(
                "nothing tells how much its pipes feed into a rupture until they are shut, so that releases "
                "its contents alone. Give feed_kg_s or nozzle_mm."
            )
        return item.feed_kg_s or flow_kg_s

    def _from_tank(self, tank: UprightTank) -> tuple[float | None, float]:
        event, hole_mm = self.event, self.event.hole_mm
        if self._leaving == "vapour" and hole_mm is None and not event.own.flow_kg_s:
            events = self.trace.edition.equipment_events[tank.type]
            hole_mm = min(each.hole_mm for each in events if each.hole_mm)
            self.warnings.append(
                f"the table gives no hole for its vapour_leak, so that is its smallest, {hole_mm:g} mm. "
                "Give nozzle_mm, or the event's hole_mm."
            )
        head_m = tank.depth_m - (event.own.hole_height_m or 0.0)
        flow_kg_s = self._flow(hole_mm, head_m) if event.kind == "hole" or tank.isolation_s else None
        volume_m3 = tank.volume_m3 * (head_m / tank.depth_m)
        mass_kg = self._mass(volume_m3, self._feed(tank, flow_kg_s), tank.isolation_s)
        if self._leaving == "vapour":
            return flow_kg_s, self._within_an_hour(mass_kg, flow_kg_s)
        if event.kind != "hole":
            return None, mass_kg
        if not (
            event.own.flow_kg_s or event.own.mass_kg or tank.isolation_s or self.state.pressure_gauge_kpa
        ):
            decline_kg_s2 = self.trace.number(
                "flow_decline_kg_s2",
                outflow.flow_decline,
                hole_mm=hole_mm,
                density_kg_m3=self.substance["liquid_density_kg_m3"],
                tank_area_m2=tank.area_m2,
                discharge=self.trace.edition.liquid_discharge,
            )
            self.trace.number("drain_s", outflow.drain_time, flow_kg_s=flow_kg_s, decline_kg_s2=decline_kg_s2)
        return flow_kg_s, mass_kg

    def _over_the_wall(self, tank: UprightTank, bund: Bund) -> float:
        radius_m = tank.shell_diameter_m / 2
        gap_m = max(tank.centre.distance(bund.geometry.boundary) - radius_m, 0.0)
        if self.event.kind == "collapse":
            if bund.overtopping is not None:
                return bund.overtopping
            # To the millimetre, so that equal tanks share one solution.
            sizes_m = {"liquid_depth_m": tank.depth_m, "tank_radius_m": radius_m, "gap_m": gap_m}
            sizes_m = {name: float(f"{size_m:.5g}") for name, size_m in sizes_m.items()}
            return self.trace.number("overtopping", overtopping_share, **sizes_m, wall_height_m=bund.height_m)
        if not (height_m := self.event.own.hole_height_m):
            return 0.0
        lowest_m = self.trace.number(
            "clearing_height_m",
            outflow.clearing_height,
            wall_height_m=bund.height_m,
            gap_m=gap_m,
            discharge=self.trace.edition.liquid_discharge,
        )
        return self.trace.note(
            "overtopping",
            float(height_m >= lowest_m),
            "clearing_height",
            hole_height_m=height_m,
            clearing_height_m=lowest_m,
        )

    def _vented(self, tank: UprightTank) -> tuple[float, float]:
        own, trace, temperature_c = self.event.own, self.trace, self.state.temperature_c
        time_s = own.duration_s or HOUR_S
        if own.mass_kg:
            mass_kg = trace.given("vapour_kg", own.mass_kg)
        elif self.event.name == VENTING:
            mass_kg = trace.number(
                "vapour_kg",
                evaporation.vented_mass,
                volume_m3=tank.full_m3,
                density_kg_m3=trace.number(
                    "vapour_density_kg_m3",
                    evaporation.vapour_density,
                    **self.substance.pick("molar_mass_kg_kmol"),
                    temperature_c=temperature_c,
                ),
                saturation_pressure_kpa=phases.vapour_pressure(self.substance, temperature_c, trace),
            )
        else:
            saturation_kpa = phases.vapour_pressure(self.substance, temperature_c, trace)
            rate_kg_m2_s = clouds.evaporation_rate(self.substance, saturation_kpa, trace)
            surface = {"area_m2": tank.area_m2, "rate_kg_m2_s": rate_kg_m2_s}
            mass_kg = trace.number("vapour_kg", evaporation.evaporated_mass, **surface, time_s=time_s)
        return trace.note(
            "flow_kg_s", mass_kg / time_s, "evaporated_mass", vapour_kg=mass_kg, time_s=time_s
        ), mass_kg

    def _from_vessel(self, vessel: Vessel) -> tuple[float | None, float]:
        holds_gas = self.state.phase in GASEOUS
        volume_m3 = vessel.capacity_m3 if holds_gas else vessel.volume_m3
        if self.event.kind == "outside_fire":
            return None, self._mass(volume_m3, None, None)
        if not holds_gas:
            self._check_vapour_space(vessel)
        head_m = (vessel.height_m or 0.0) * vessel.volume_m3 / vessel.capacity_m3
        flow_kg_s = self._flow(self.event.hole_mm, head_m)
        mass_kg = self._mass(volume_m3, self._feed(vessel, flow_kg_s), vessel.isolation_s)
        return flow_kg_s, self._within_an_hour(mass_kg, flow_kg_s) if self.event.kind == "hole" else mass_kg

    def _check_vapour_space(self, vessel: Vessel) -> None:
        if (pressure_kpa := self.state.saturation_pressure_kpa) is None:
            return
        vapour_kg = (vessel.capacity_m3 - vessel.volume_m3) * outflow.gas_density(
            self.substance["molar_mass_kg_kmol"], pressure_kpa, self.state.temperature_c
        )
        if vapour_kg > _VAPOUR_SPACE_MATTERS * vessel.volume_m3 * self.substance["liquid_density_kg_m3"]:
            self.warnings.append(
                f"its releases count the liquid alone, but the vapour above it weighs {vapour_kg:.0f} kg or "
                "more. An event's mass_kg can include it."
            )

    def _until_shut(self, item: Pipeline | Machine) -> tuple[float | None, float]:
        flow_kg_s = self._flow(self.event.hole_mm)
        if isinstance(item, Machine):
            volume_m3 = item.capacity_m3
        else:
            length_m = (isinstance(item, TrunkPipeline) and item.shut_in_length_m) or item.geometry.length
            volume_m3 = item.release_m3 or math.pi / 4 * (item.diameter_mm / 1000) ** 2 * length_m
        mass_kg = self._mass(volume_m3, flow_kg_s, item.isolation_s)
        # Kilometres of pipe would take days to empty through a puncture.
        is_held = isinstance(item, TrunkPipeline) and not item.release_m3
        return flow_kg_s, self._within_an_hour(mass_kg, flow_kg_s) if is_held else mass_kg
