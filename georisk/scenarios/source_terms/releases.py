"""What each event of an item lets out."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import assert_never

from georisk.messages import Key, Message, either
from georisk.method import phases
from georisk.method.phases import GASEOUS, Phase, State
from georisk.method.steps import Step, Trace
from georisk.method.substances import Substance
from georisk.physics import evaporation, outflow
from georisk.physics.constants import HOUR_S
from georisk.physics.overtopping import overtopping_share
from georisk.scenarios.source_terms import clouds, flows
from georisk.site.equipment.inventory import InLine, InTank, Inventory, InVessel
from georisk.site.equipment.item_events import VENTING, ItemEvent
from georisk.site.sources import Bund

_VAPOUR_SPACE_MATTERS = 0.1
_UNKNOWN_FEED = Message(
    "nothing tells how much its pipes feed into a rupture until they are shut, so that releases its "
    "contents alone. Give {keys}.",
    keys=either((Key("feed_kg_s", typed=True), Key("nozzle_mm", typed=True))),
)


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

    inventory: Inventory
    substance: Substance
    state: State
    event: ItemEvent
    leaving: Phase
    trace: Trace
    warnings: list[Message]

    def release(self, bund: Bund | None, own_readings: Iterable[str]) -> Release:
        known = {key: value for key, value in vars(self.state).items() if value is not None}
        known = {key: value for key, value in known.items() if key not in ("phase", "doubts", "readings")}
        self.trace.given("phase", self.leaving, by="state", **known)
        self.trace.assume(*self.state.readings, *own_readings)
        overtopping = 0.0
        flow_kg_s: float | None
        match held := self.inventory:
            case InTank():
                flow_kg_s, mass_kg = (
                    self._vented(held) if self.event.kind == "vent" else self._from_tank(held)
                )
                if bund and self.leaving != "vapour":
                    overtopping = self._over_the_wall(held, bund)
            case InVessel():
                flow_kg_s, mass_kg = self._from_vessel(held)
            case InLine():
                flow_kg_s, mass_kg = self._until_shut(held)
            case _:
                assert_never(held)
        return Release(self.event, self.leaving, mass_kg, flow_kg_s, self.trace.steps, overtopping)

    @property
    def _mass_name(self) -> str:
        return "released_kg" if self.leaving in GASEOUS else "liquid_kg"

    def _flow(self, hole_mm: float | None, head_m: float = 0.0) -> float | None:
        substance, state = self.substance, self.state
        if self.event.own.flow_kg_s:
            return self.trace.given("flow_kg_s", self.event.own.flow_kg_s)
        if hole_mm is None or not (state.pressure_abs_kpa or head_m):
            return None
        if isinstance(self.inventory, InTank) and self.leaving != "vapour":
            return flows.liquid_flow_kg_s(substance, state, hole_mm, head_m, self.trace)
        is_two_phase = flows.is_two_phase(substance, state, self.leaving)
        if is_two_phase and (state.pressure_abs_kpa or 0) > substance["critical_pressure_kpa"]:
            self.warnings.append(
                Message(
                    'its pressure is above the critical pressure of "{substance}", beyond the range of its '
                    "formulas. They are used all the same; an event's {key} can replace them.",
                    substance=substance.id,
                    key=Key("flow_kg_s", typed=True),
                )
            )
        return flows.flow_kg_s(substance, state, self.leaving, hole_mm, head_m, self.trace)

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
        if not isinstance(self.inventory, InLine):
            self.trace.assume("an_hour")
        return self.trace.given(
            self._mass_name, flow_kg_s * HOUR_S, by="reading", flow_kg_s=flow_kg_s, time_s=HOUR_S
        )

    def _feed(self, store: InTank | InVessel, flow_kg_s: float | None) -> float | None:
        if store.isolation_s and not (store.feed_kg_s or flow_kg_s or self.event.own.mass_kg):
            self.warnings.append(_UNKNOWN_FEED)
        if store.isolation_s is not None and flow_kg_s and not (store.feed_kg_s or self.event.own.mass_kg):
            self.trace.assume("feed")
        return store.feed_kg_s or flow_kg_s

    def _from_tank(self, tank: InTank) -> tuple[float | None, float]:
        event, hole_mm = self.event, self.event.hole_mm
        if self.leaving == "vapour" and hole_mm is None and not event.own.flow_kg_s:
            events = self.trace.edition.equipment_events[event.row]
            hole_mm = min(each.hole_mm for each in events if each.hole_mm)
            self.warnings.append(
                Message(
                    "the table gives no hole for its vapour_leak, so that is its smallest, {hole:g} mm. "
                    "Give {nozzle}, or the event's {key}.",
                    hole=hole_mm,
                    nozzle=Key("nozzle_mm", typed=True),
                    key=Key("hole_mm", typed=True),
                )
            )
        if self.leaving == "vapour" and not (event.own.hole_mm or event.own.flow_kg_s):
            self.trace.assume("vapour_leak_hole")
        head_m = tank.depth_m - (event.own.hole_height_m or 0.0)
        flow_kg_s = self._flow(hole_mm, head_m) if event.kind == "hole" or tank.isolation_s else None
        volume_m3 = tank.liquid_m3 * (head_m / tank.depth_m)
        mass_kg = self._mass(volume_m3, self._feed(tank, flow_kg_s), tank.isolation_s)
        if self.leaving == "vapour":
            return flow_kg_s, self._within_an_hour(mass_kg, flow_kg_s)
        if event.kind != "hole":
            return None, mass_kg
        self.trace.assume("hole_at_the_base")
        if not (
            event.own.flow_kg_s or event.own.mass_kg or tank.isolation_s or self.state.pressure_gauge_kpa
        ):
            decline_kg_s2 = self.trace.number(
                "flow_decline_kg_s2",
                outflow.flow_decline,
                hole_mm=hole_mm,
                density_kg_m3=self.substance["liquid_density_kg_m3"],
                tank_area_m2=tank.surface_m2,
                discharge=self.trace.edition.liquid_discharge,
            )
            self.trace.number("drain_s", outflow.drain_time, flow_kg_s=flow_kg_s, decline_kg_s2=decline_kg_s2)
        return flow_kg_s, mass_kg

    def _over_the_wall(self, tank: InTank, bund: Bund) -> float:
        gap_m = max(tank.centre.distance(bund.geometry.boundary) - tank.radius_m, 0.0)
        if self.event.kind == "collapse":
            if bund.overtopping is not None:
                return bund.overtopping
            # To the millimetre, so that equal tanks share one solution.
            sizes_m = {"liquid_depth_m": tank.depth_m, "tank_radius_m": tank.radius_m, "gap_m": gap_m}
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

    def _vented(self, tank: InTank) -> tuple[float, float]:
        own, trace, temperature_c = self.event.own, self.trace, self.state.temperature_c
        time_s = own.duration_s or HOUR_S
        if own.mass_kg:
            mass_kg = trace.given("vapour_kg", own.mass_kg)
        elif self.event.name == VENTING:
            mass_kg = trace.number(
                "vapour_kg",
                evaporation.vented_mass,
                volume_m3=tank.capacity_m3,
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
            surface = {"area_m2": tank.surface_m2, "rate_kg_m2_s": rate_kg_m2_s}
            mass_kg = trace.number("vapour_kg", evaporation.evaporated_mass, **surface, time_s=time_s)
        return trace.note(
            "flow_kg_s", mass_kg / time_s, "evaporated_mass", vapour_kg=mass_kg, time_s=time_s
        ), mass_kg

    def _from_vessel(self, vessel: InVessel) -> tuple[float | None, float]:
        holds_gas = self.state.phase in GASEOUS
        volume_m3 = vessel.capacity_m3 if holds_gas else vessel.liquid_m3
        if not (holds_gas or self.event.own.mass_kg):
            self.trace.assume("liquid_alone")
        if self.event.kind == "outside_fire":
            return None, self._mass(volume_m3, None, None)
        if not holds_gas:
            self._check_vapour_space(vessel)
        flow_kg_s = self._flow(self.event.hole_mm, vessel.head_m)
        if not vessel.head_m and self.trace.has_used(outflow.liquid_flow):
            self.trace.assume("vessel_head")
        mass_kg = self._mass(volume_m3, self._feed(vessel, flow_kg_s), vessel.isolation_s)
        return flow_kg_s, self._within_an_hour(mass_kg, flow_kg_s) if self.event.kind == "hole" else mass_kg

    def _check_vapour_space(self, vessel: InVessel) -> None:
        if (pressure_kpa := self.state.saturation_pressure_kpa) is None:
            return
        vapour_kg = (vessel.capacity_m3 - vessel.liquid_m3) * outflow.gas_density(
            self.substance["molar_mass_kg_kmol"], pressure_kpa, self.state.temperature_c
        )
        if vapour_kg > _VAPOUR_SPACE_MATTERS * vessel.liquid_m3 * self.substance["liquid_density_kg_m3"]:
            self.warnings.append(
                Message(
                    "its releases count the liquid alone, but the vapour above it weighs {mass:.0f} kg or "
                    "more. An event's {key} can include it.",
                    mass=vapour_kg,
                    key=Key("mass_kg", typed=True),
                )
            )

    def _until_shut(self, line: InLine) -> tuple[float | None, float]:
        if line.empties_slowly and not self.event.own.mass_kg:
            self.trace.assume("trunk_release")
        flow_kg_s = self._flow(self.event.hole_mm)
        mass_kg = self._mass(line.contents_m3, flow_kg_s, line.isolation_s)
        return flow_kg_s, self._within_an_hour(mass_kg, flow_kg_s) if line.empties_slowly else mass_kg
