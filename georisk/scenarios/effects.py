"""Each outcome's profile, put in its places."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from georisk.consequences.explosion import explosion_profile
from georisk.consequences.fireball import bleve_profile, fireball_profile
from georisk.consequences.flash_fire import FlashFire, jet_flash_profile
from georisk.consequences.harm import Harm, RadialHarm, Sector
from georisk.consequences.jet_fire import Jet, jet_profiles
from georisk.consequences.pool_fire import PoolFire, pool_fire_profile, tilted_profile
from georisk.consequences.profile import Profile
from georisk.consequences.row import row_harm
from georisk.consequences.shape import Shape
from georisk.consequences.strips import form_of, layout_of
from georisk.messages import Message
from georisk.method.edition import Edition
from georisk.method.outcomes import BLEVE, EXPLOSION, FIREBALL, FLASH_FIRE, JET_FIRE, POOL_FIRE
from georisk.method.steps import Step, Trace, assuming
from georisk.method.substances import Substance
from georisk.physics import jet_fire, tilted_flame
from georisk.scenarios.scenario import Effect, Harms
from georisk.scenarios.source_terms.pools import Place, Pool, thinned
from georisk.scenarios.weather import Weathers
from georisk.site.equipment.pressurised import Jets
from georisk.site.model import Site
from georisk.site.settings import Climate, Settings

_NEAR_THE_SWITCH = 1.25
_SWITCH = Message(
    "a flammable zone is about as wide as its pool. A wider one is measured from the pool's centre and a "
    "narrower one from its edge, so a little less vapour can give a much larger flash fire."
)
_NEARLY_LONG = Message(
    "a pool is nearly long enough to burn as a row of flames, which is far hotter close by. It burns as a "
    "circle; a smaller long_pool_ratio makes it a row."
)
_UNEVEN = Message(
    "a pool has a long outline, but is mostly broad, so it burns as a circle and not as a row of flames. "
    "That understates the heat beside any narrow part of it."
)
_HORIZONTAL, _OF_GAS = Message("horizontal jet"), Message("jet of gas")
_CENTRE, _EDGE, _EITHER = Message("centre"), Message("edge"), Message("centre or edge")
_ROWS_PER_LENGTH = 20


@lru_cache(maxsize=1024)
def _wind_name(from_deg: float, speed_m_s: float) -> Message:
    return Message("wind from {direction:g}° at {speed:g} m/s", direction=from_deg, speed=speed_m_s)


@lru_cache(maxsize=4096)
def _flame(
    edition: Edition,
    substance: Substance,
    area_m2: float,
    climate: Climate,
    weathers: Weathers,
    north_deg: float,
) -> tuple[PoolFire, tuple[Sector, ...]]:
    """Upright, and as each wind tilts it."""
    fire = edition, substance, area_m2, climate
    sectors = tuple(
        Sector(
            share=weathers[weather],
            towards_deg=wind.from_deg + 180 + north_deg,
            width_deg=tilted_flame.SECTOR_DEG,
            profile=tilted,
            name=_wind_name(wind.from_deg, wind.speed_m_s),
            wind=weather,
        )
        for weather, wind in enumerate(climate.wind, start=1)
        if weathers[weather] and (tilted := tilted_profile(*fire, wind.speed_m_s))
    )
    return pool_fire_profile(*fire), sectors


@dataclass(frozen=True)
class Scene:
    """What burns, where, and in what weather."""

    site: Site
    substance: Substance
    pool: Pool
    """With no area where nothing is spilled."""
    weathers: Weathers
    steps: tuple[Step, ...] = ()

    def pool_fire(self, liquid_kg: float | None) -> Effect:
        edition, least = self.site.edition, self.site.settings.long_pool_ratio
        forms = [form_of(each.shape) for each in self.pool.places]
        doubts: list[Message] = []
        rows: list[Place] = []
        circles: list[Place] = []
        for place, form in zip(self.pool.places, forms, strict=True):
            is_row = edition.has_rows_of_flames and form.is_a_row(least)
            (rows if is_row else circles).append(place)
            if form.ratio >= least and not is_row:
                doubts += edition.doubts("long_pool") or (_UNEVEN,) * edition.has_rows_of_flames
        longest = max(each.ratio for each in forms)
        if edition.has_rows_of_flames and least / _NEAR_THE_SWITCH <= longest < least:
            doubts.append(_NEARLY_LONG)

        trace = Trace(edition)
        harms: list[tuple[float, Harm]] = []
        if circles:
            profile, sectors = self._flame(self.pool.area_m2)
            harms += [
                (each.share, RadialHarm(each.shape, profile, None, each.route, sectors)) for each in circles
            ]
            trace.steps += profile.steps
        if rows:
            is_thinned = len(rows) > 1
            rows = thinned(rows, form_of(rows[0].shape).length_m / _ROWS_PER_LENGTH)
            flames = [self._flame(math.pi / 4 * form_of(each.shape).width_m ** 2) for each in rows]
            harms += [
                (each.share, row_harm(each.shape, profile, sectors))
                for each, (profile, sectors) in zip(rows, flames, strict=True)
            ]
            if len(self.pool.places) > 1:
                trace.note("share_as_rows", sum(each.share for each in rows), "row_of_flames")
            middle = len(rows) // 2
            layout = layout_of(rows[middle].shape)
            sizes_m = {"pool_length_m": layout.length_m, "pool_width_m": layout.width_m}
            trace.note("flames_in_a_row", len(layout.centres), "row_of_flames", **sizes_m)
            trace.note(
                "flame_area_m2", math.pi / 4 * layout.width_m**2, "row_of_flames", pool_width_m=layout.width_m
            )
            if is_thinned:
                trace.assume("rows_along_a_pipe")
            trace.steps += flames[middle][0].steps
        if edition.has_rows_of_flames and longest >= least:
            trace.assume("long_pool")
        if self.site.climate.windy_share:
            trace.assume("weather_of_a_fire")
        return self._effect(POOL_FIRE, tuple(harms), trace.steps, liquid_kg, tuple(dict.fromkeys(doubts)))

    def _flame(self, area_m2: float) -> tuple[PoolFire, tuple[Sector, ...]]:
        site = self.site
        return _flame(
            site.edition, self.substance, area_m2, site.climate, self.weathers, site.frame.north_deg
        )

    def flash_fire(self, profile: FlashFire, mass_kg: float) -> Effect:
        if not (self.site.edition.zone_from_centre and self.pool.area_m2 and profile.lfl_radius_m):
            return self._effect(FLASH_FIRE, self._from_the_edge(profile), profile.steps, mass_kg)
        radii_m = np.array([each.shape.radius_m for each in self.pool.places])
        covers = profile.lfl_radius_m >= radii_m
        harms = tuple(
            (each.share, RadialHarm(each.shape.centre if covered else each.shape, profile, None, each.route))
            for each, covered in zip(self.pool.places, covers, strict=True)
        )
        trace = Trace(self.site.edition, profile.steps)
        origin = _CENTRE if covers.all() else _EITHER if covers.any() else _EDGE
        trace.note("measured_from", origin, "zone_origin", pool_radius_m=float(radii_m.max()))
        is_near = np.any(np.abs(np.log(profile.lfl_radius_m / radii_m)) <= math.log(_NEAR_THE_SWITCH))
        return self._effect(FLASH_FIRE, harms, trace.steps, mass_kg, (_SWITCH,) if is_near else ())

    def explosion(self, mass_kg: float, settings: Settings) -> Effect:
        profile = explosion_profile(
            self.site.edition, self.substance, mass_kg, settings.participation, settings.congestion
        )
        harms = tuple(
            (
                each.share,
                RadialHarm(each.shape.centre, profile, each.shape if self.pool.area_m2 else None, each.route),
            )
            for each in self.pool.places
        )
        is_own = all(
            self.substance.properties[key].basis == "stated"
            for key in ("fuel_class", "beta")
            if key in self.substance
        )
        doubts = () if is_own else self.site.edition.doubts("explosion")
        steps = assuming(profile.steps, "death_on_the_pool") if self.pool.area_m2 else profile.steps
        return self._effect(EXPLOSION, harms, steps, mass_kg, doubts)

    def jet_fire(self, jet: Jet, jets: Jets) -> Effect:
        horizontal, upright = jet_profiles(self.site.edition, jet, self.site.climate.temperature_c)
        trace = Trace(self.site.edition, upright.steps)
        if jets.horizontal_jet_share is None:
            share = trace.note("horizontal_share", self.site.edition.horizontal_jet_share, "jet_rule")
        else:
            share = trace.given("horizontal_share", jets.horizontal_jet_share)
        if share < 1:
            trace.assume("upright_jet")
        else:
            # The steps still show an upright flame, but nothing rests on it.
            trace.steps = tuple(replace(step, readings=()) for step in trace.steps)
        if share:
            trace.assume("jet_band")
            if jets.jet_towards is None:
                trace.assume("jet_direction")
        harms = self._in_a_jet(horizontal, jets, _HORIZONTAL, share) + tuple(
            (
                each.share * (1 - share),
                RadialHarm(Shape(each.shape.core, upright.diameter_m / 2), upright, None, each.route),
            )
            for each in self.pool.places
        )
        return self._effect(JET_FIRE, tuple(each for each in harms if each[0]), trace.steps, None)

    def jet_flash_fire(self, jet: Jet, jets: Jets, mass_kg: float) -> Effect:
        profile = jet_flash_profile(self.site.edition, jet)
        return self._effect(FLASH_FIRE, self._in_a_jet(profile, jets, _OF_GAS, 1.0), profile.steps, mass_kg)

    def fireball(self, mass_kg: float) -> Effect:
        profile = fireball_profile(self.site.edition, self.substance.flame, mass_kg)
        return self._ball(FIREBALL, profile, mass_kg)

    def bleve(self, mass_kg: float, ball_kg: float, temperature_c: float) -> Effect:
        profile = bleve_profile(self.site.edition, self.substance, mass_kg, ball_kg, temperature_c)
        return self._ball(BLEVE, profile, mass_kg)

    def _ball(self, outcome: str, profile: Profile, mass_kg: float) -> Effect:
        trace, flame = Trace(self.site.edition, profile.steps), self.substance.flame
        if self.substance.id == "methane" and flame and flame in trace.edition.fireball_powers_kw_m2:
            trace.assume("methane_fireball")
        return self._effect(outcome, self._from_the_edge(profile), trace.steps, mass_kg)

    def _from_the_edge(self, profile: Profile | None, sectors: tuple[Sector, ...] = ()) -> Harms:
        return tuple(
            (each.share, RadialHarm(each.shape, profile, None, each.route, sectors))
            for each in self.pool.places
        )

    def _in_a_jet(self, profile: Profile, jets: Jets, name: Message, share: float) -> Harms:
        towards_deg = None if jets.jet_towards is None else jets.jet_towards + self.site.frame.north_deg
        sector = Sector(1.0, towards_deg, jet_fire.SECTOR_DEG, profile, name)
        return tuple((share * each, harm) for each, harm in self._from_the_edge(None, (sector,)))

    def _effect(
        self,
        outcome: str,
        harms: Harms,
        steps: tuple[Step, ...],
        mass_kg: float | None,
        doubts: tuple[Message, ...] = (),
    ) -> Effect:
        names = {step.name for step in self.steps}
        steps = self.steps + tuple(each for each in steps if each.name not in names or each not in self.steps)
        return Effect(
            outcome,
            self.substance.id,
            harms,
            steps,
            self.weathers,
            mass_kg,
            self.pool.area_m2 or None,
            doubts,
        )
