"""What one release does under each outcome of its tree."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import assert_never

from shapely.geometry.base import BaseGeometry

from georisk.consequences.fireball import burst_temperature_c
from georisk.consequences.flash_fire import FlashFire, flash_fire_profile
from georisk.consequences.jet_fire import Jet
from georisk.consequences.shape import Shape
from georisk.errors import GeoriskError
from georisk.language import term
from georisk.messages import Heading, Key, Message
from georisk.method import fuel
from georisk.method.outcomes import BLEVE, EXPLOSION, FIREBALL, FLASH_FIRE, JET_FIRE, POOL_FIRE, Outcome
from georisk.method.phases import FLASHING, GASEOUS, State
from georisk.method.readings import assumed
from georisk.method.steps import Step, Trace, assuming
from georisk.method.substances import Substance
from georisk.method.tables import Ignition
from georisk.physics.boiling import ALL_CLOUD_FROM, ground_boiling
from georisk.physics.constants import HOUR_S
from georisk.scenarios import event_trees
from georisk.scenarios.effects import Scene
from georisk.scenarios.scenario import Effect
from georisk.scenarios.source_terms import clouds
from georisk.scenarios.source_terms.clouds import Vapour
from georisk.scenarios.source_terms.pools import Pool, disc_radius_m, no_pool, pool_on, spill
from georisk.scenarios.source_terms.releases import Release
from georisk.scenarios.weather import Weathers, weathers
from georisk.site.equipment.base import Equipment
from georisk.site.equipment.inventory import InLine, InTank, Inventory, InVessel
from georisk.site.equipment.pressurised import Jets
from georisk.site.equipment.vessels import Burst
from georisk.site.model import Site
from georisk.site.settings import Settings
from georisk.site.sources import Bund

_GROUND_KEYS = ("ground_conductivity_w_m_k", "ground_heat_capacity_j_kg_k", "ground_density_kg_m3")
_ON_CONCRETE = Message(
    "its pool boils on ground that is taken as concrete, since the method gives no values. "
    "Give {conductivity}, {heat_capacity} and {density}.",
    conductivity=Key("ground_conductivity_w_m_k", typed=True),
    heat_capacity=Key("ground_heat_capacity_j_kg_k", typed=True),
    density=Key("ground_density_kg_m3", typed=True),
)


@dataclass(frozen=True)
class _Cloud:
    mass_kg: float
    pool: Pool
    vapour: Vapour | None
    """The part that comes from a liquid's surface."""
    steps: tuple[Step, ...]


def surface_of(tank: Inventory, substance: Substance) -> tuple[Pool, float]:
    """The pool that a tank's liquid is, and its mass."""
    assert isinstance(tank, InTank)  # Nothing else has vents or a roof, or burns as a surface.
    pool = pool_on(Shape(tank.centre, tank.radius_m), tank.surface_m2)
    return pool, tank.liquid_m3 * substance["liquid_density_kg_m3"]


@dataclass(frozen=True)
class Outcomes:
    site: Site
    settings: Settings
    """Those of the site, with the bund's and the item's own."""
    item: Equipment
    inventory: Inventory
    state: State
    release: Release
    source: BaseGeometry
    """The point of the release, or the lines along which it may be."""
    bund: Bund | None
    warnings: list[Message]
    readings: set[str] = field(default_factory=set)
    """Those by which it has chosen outcomes. A choice has no step, so whoever asks for it records them."""

    @property
    def _substance(self) -> Substance:
        return self.site.substances[self.item.substance]

    @cached_property
    def fire_at_once(self) -> Outcome:
        event, phase = self.release.event, self.release.phase
        if event.kind == "vent":
            return POOL_FIRE
        if phase in GASEOUS:
            return JET_FIRE
        if event.kind == "collapse":
            is_ball = isinstance(self.inventory, InVessel) and phase != "liquid" and self._is_ball_worse
            return FIREBALL if is_ball else POOL_FIRE
        if self._substance.is_liquid and self.site.edition.liquid_jet_bore_share:
            if self.release.flow_kg_s is not None and not isinstance(self.inventory, InTank):
                self.readings.update(assumed("liquid_jet"))
            leaves_no_pool = self._is_all_cloud and self.release.flow_kg_s is not None
            return JET_FIRE if self._is_liquid_jet or leaves_no_pool else POOL_FIRE
        if phase == "liquid":
            if not isinstance(self.inventory, InTank):
                self.warnings.extend(self.site.edition.doubts("liquid_jet"))
                self.readings.update(assumed("no_liquid_jet"))
            return POOL_FIRE
        is_narrow = (event.hole_mm or 0) <= self.site.edition.widest_liquid_jet_mm
        return JET_FIRE if is_narrow or self._is_all_cloud else POOL_FIRE

    def standard_tree(self, ignition: Ignition, cloud_share: float) -> list[event_trees.Branch]:
        if self.state.phase == "liquid" and not fuel.forms_cloud(self._substance, self.state.temperature_c):
            return event_trees.cloudless_tree(ignition, self.fire_at_once)
        in_wind = self.fire_at_once
        if self.release.phase not in GASEOUS and not self._is_all_cloud:
            in_wind = POOL_FIRE
        elif self._is_all_cloud and self.release.event.kind == "collapse":
            in_wind = FLASH_FIRE
        return event_trees.standard_tree(ignition, cloud_share, self.fire_at_once, in_wind)

    @property
    def _is_liquid_jet(self) -> bool:
        share = self.site.edition.liquid_jet_bore_share
        if not share or self.release.flow_kg_s is None:
            return False
        match held := self.inventory:
            case InTank():
                return False
            case InVessel():
                return True
            case InLine():
                return ((self.release.event.hole_mm or held.bore_mm) / held.bore_mm) ** 2 <= share
            case _:
                assert_never(held)

    @property
    def _is_ball_worse(self) -> bool:
        """Where only what flashes makes the ball, the pool that is left may reach farther."""
        if not self.site.edition.fireball_is_flashed_mass or self._is_all_cloud:
            return True
        self.readings.update(assumed("ball_or_pool"))
        if not self._flash[0]:
            return False
        ball, pool = (
            self.effect(each, weathers(self.site.climate, "calm")) for each in (FIREBALL, POOL_FIRE)
        )
        return ball.reach_m >= pool.reach_m + disc_radius_m(pool.area_m2 or 0)

    def _ball_kg(self, burst_c: float | None, trace: Trace) -> float:
        """With no burst in a fire, the liquid flashes at its own temperature."""
        mass_kg = self.release.mass_kg
        if not self.site.edition.fireball_is_flashed_mass or self.release.phase in GASEOUS:
            trace.assume("whole_fireball")
            return mass_kg
        if (temperature_c := burst_c) is None:
            temperature_c = self.state.temperature_c
            trace.assume("flash_temperature")
        share = clouds.flashed_share(self._substance, temperature_c, trace)
        if not share:
            raise GeoriskError(
                Message(
                    "under {edition} a fireball is what flashes, and none of it does at "
                    "{temperature:.0f} °C. Use a pool_fire, or check the temperatures.",
                    edition=self.site.edition.name,
                    temperature=temperature_c,
                )
            )
        ball_kg = mass_kg if share >= ALL_CLOUD_FROM else share * mass_kg
        return trace.note("fireball_kg", ball_kg, "fireball_mass", flashed_share=share, liquid_kg=mass_kg)

    def effect(self, outcome: Outcome, met: Weathers) -> Effect:
        release = self.release

        def scene(pool: Pool, steps: tuple[Step, ...]) -> Scene:
            return Scene(self.site, self._substance, pool, met, steps)

        trace = Trace(self.site.edition, release.steps)
        is_gas_jet = release.phase in GASEOUS and release.event.kind == "hole"
        if outcome == JET_FIRE or (outcome == FLASH_FIRE and is_gas_jet):
            if self.state.phase == "superheated_liquid":
                trace.assume("superheated_jet")
            hole = scene(no_pool(self.source), trace.steps)
            if outcome == JET_FIRE:
                return hole.jet_fire(*self._jet)
            return hole.jet_flash_fire(*self._jet, release.mass_kg)
        if outcome == FIREBALL:
            ball_kg = self._ball_kg(None, trace)
            return scene(no_pool(self.source), trace.steps).fireball(ball_kg)
        if outcome == BLEVE:
            temperature_c = self._burst_temperature_c(trace)
            ball_kg = self._ball_kg(temperature_c, trace)
            return scene(no_pool(self.source), trace.steps).bleve(release.mass_kg, ball_kg, temperature_c)
        if outcome == POOL_FIRE:
            pool, liquid_kg, steps = self._spill
            return scene(pool, steps).pool_fire(liquid_kg)
        cloud = self._cloud
        trace.steps = cloud.steps
        if outcome == FLASH_FIRE:
            zone = self._widest_zone(cloud, trace)
            return scene(cloud.pool, trace.steps).flash_fire(zone, cloud.mass_kg)
        if outcome == EXPLOSION:
            is_own_share = "participation" in self.settings.model_fields_set
            if is_gas_jet and self.site.edition.has_smaller_jet_clouds and not is_own_share:
                trace.assume("steady_jet")
            return scene(cloud.pool, trace.steps).explosion(cloud.mass_kg, self.settings)
        assert_never(outcome)

    def _widest_zone(self, cloud: _Cloud, trace: Trace) -> FlashFire:
        zones: list[tuple[float, float, float | None]] = []
        if self.state.phase != "liquid":
            zones.append((cloud.mass_kg, self.site.climate.temperature_c, None))
        if cloud.vapour and self._substance.is_liquid:
            zones.append((cloud.vapour.mass_kg, cloud.vapour.temperature_c, cloud.vapour.time_s))
        if len(zones) > 1:
            trace.assume("superheated_flash")
        profiles = (flash_fire_profile(self.site.edition, self._substance, *zone) for zone in zones)
        return max(profiles, key=lambda each: each.reach_m)

    @property
    def _jet(self) -> tuple[Jet, Jets]:
        release = self.release
        if release.phase == "liquid" and not self.site.edition.liquid_jet_bore_share:
            raise GeoriskError(
                Message(
                    "its tree gives {event} a jet_fire, but the method has none for a liquid below its "
                    "boiling point. Use a pool_fire, or state the jet as a {table}.",
                    event=release.event.name,
                    table=Heading("[[scenario]]"),
                )
            )
        if release.flow_kg_s is None:
            raise GeoriskError(
                Message(
                    "its tree gives {event} a jet_fire, but that event has no hole. "
                    "Give {key}, or give the event a tree of its own.",
                    event=release.event.name,
                    key=Key("nozzle_mm", typed=True),
                )
            )
        outflow = release.phase if release.phase in GASEOUS else "liquid"
        jet = Jet(self._substance, release.flow_kg_s, outflow, release.event.hole_mm)
        return jet, self.item if isinstance(self.item, Jets) else Jets()

    def _burst_temperature_c(self, trace: Trace) -> float:
        if self.state.phase in GASEOUS:
            raise GeoriskError(
                Message("its tree has a bleve, but it holds no liquid. Use a fireball or an explosion.")
            )
        keys = self.item if isinstance(self.item, Burst) else Burst()
        state = self.state
        found_c = burst_temperature_c(
            keys, self._substance, state.pressure_abs_kpa, state.temperature_c, trace, self.warnings
        )
        if found_c < state.temperature_c:
            raise GeoriskError(
                Message(
                    "it would burst at {burst:.0f} °C, below its working {working:g} °C. "
                    "Check its relief pressure or {key}.",
                    burst=found_c,
                    working=state.temperature_c,
                    key=Key("burst_temperature_c"),
                )
            )
        return found_c

    @cached_property
    def _flash(self) -> tuple[float, tuple[Step, ...]]:
        trace = Trace(self.site.edition, self.release.steps)
        if self.release.phase not in FLASHING:
            return 0.0, trace.steps
        self.warnings.extend(self.site.edition.doubts("flashing"))
        share = clouds.flashed_share(self._substance, self.state.temperature_c, trace)
        return share, assuming(trace.steps, "flash_temperature")

    @property
    def _is_all_cloud(self) -> bool:
        if self._flash[0] < ALL_CLOUD_FROM:
            return False
        self.readings.update(assumed("no_pool"))
        return True

    @cached_property
    def _spill(self) -> tuple[Pool, float, tuple[Step, ...]]:
        """The pool, and the mass of its liquid."""
        release, substance = self.release, self._substance
        if release.event.kind == "vent":
            return *surface_of(self.inventory, substance), release.steps
        if release.phase in GASEOUS:
            raise GeoriskError(
                Message(
                    "its tree gives {event} a pool_fire, but that event releases a {phase}. "
                    "Use a jet_fire, or give the event a tree of its own.",
                    event=release.event.name,
                    phase=term(release.phase),
                )
            )
        share, steps = self._flash
        trace = Trace(self.site.edition, steps)
        liquid_kg = (1 - share) * release.mass_kg
        if share:
            trace.note("pool_kg", liquid_kg, "flashed_share", flashed_share=share, liquid_kg=release.mass_kg)
        liquid = {"liquid_kg": liquid_kg, **substance.pick("liquid_density_kg_m3")}
        volume_m3 = trace.given(
            "volume_m3", liquid_kg / liquid["liquid_density_kg_m3"], by="spilled_volume", **liquid
        )
        pool = spill(self.source, volume_m3, self.bund, release.overtopping, self.settings.ground, trace)
        return pool, liquid_kg, trace.steps

    @cached_property
    def _cloud(self) -> _Cloud:
        release = self.release
        if release.event.kind == "vent":
            vapour = Vapour(release.mass_kg, release.event.own.duration_s or HOUR_S, self.state.temperature_c)
            return _Cloud(release.mass_kg, self._spill[0], vapour, release.steps)
        if release.phase in GASEOUS:
            return _Cloud(release.mass_kg, no_pool(self.source), None, release.steps)
        if self._is_all_cloud:
            trace = Trace(self.site.edition, self._flash[1])
            trace.note("cloud_kg", release.mass_kg, "all_cloud", flashed_share=self._flash[0])
            return _Cloud(release.mass_kg, no_pool(self.source), None, trace.steps)

        pool, liquid_kg, steps = self._spill
        vapour, trace = self._pool_vapour(pool, liquid_kg, steps)
        if not (flashed_kg := release.mass_kg - liquid_kg):
            return _Cloud(vapour.mass_kg, pool, vapour, trace.steps)
        parts = {"flashed_kg": flashed_kg, "vapour_kg": vapour.mass_kg}
        mass_kg = trace.note("cloud_kg", flashed_kg + vapour.mass_kg, "all_cloud", **parts)
        return _Cloud(mass_kg, pool, vapour, trace.steps)

    def _pool_vapour(self, pool: Pool, liquid_kg: float, steps: tuple[Step, ...]) -> tuple[Vapour, Trace]:
        substance, ground_c = self._substance, self.site.climate.temperature_c
        trace, temperature_c = Trace(self.site.edition, steps), self.state.temperature_c
        if self.release.phase not in FLASHING:
            return clouds.evaporate(substance, pool.area_m2, liquid_kg, temperature_c, trace), trace
        stated = self.settings.model_fields_set
        if ground_c > substance["boiling_point_c"] and stated.isdisjoint(_GROUND_KEYS):
            self.warnings.append(_ON_CONCRETE)
        vapour = clouds.vapour_after_flashing(
            substance, pool.area_m2, liquid_kg, temperature_c, ground_c, self.settings, trace
        )
        trace.assume("boiling_pool")
        if trace.has_used(ground_boiling):
            if not stated.issuperset(_GROUND_KEYS):
                trace.assume("concrete")
            if self.settings.pool_air_speed_m_s:
                trace.assume("air_at_20")
            elif "pool_air_speed_m_s" not in stated:
                trace.assume("still_air")
        return vapour, trace
