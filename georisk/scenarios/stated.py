"""A scenario that the user states."""

from typing import assert_never

from georisk.consequences.fireball import burst_temperature_c
from georisk.consequences.flash_fire import flash_fire_profile
from georisk.consequences.jet_fire import Jet
from georisk.consequences.shape import Shape
from georisk.language import term
from georisk.messages import Key, Message
from georisk.method.outcomes import BLEVE, EXPLOSION, FIREBALL, FLASH_FIRE, JET_FIRE, OUTCOMES, POOL_FIRE
from georisk.method.steps import Trace
from georisk.physics.constants import HOUR_S
from georisk.scenarios.effects import Scene
from georisk.scenarios.scenario import STATED, Effect, Scenario
from georisk.scenarios.source_terms.pools import no_pool, pool_on
from georisk.scenarios.weather import weathers
from georisk.site.model import Site
from georisk.site.sources import StatedScenario


def stated_scenario(item: StatedScenario, site: Site, warnings: list[Message]) -> Scenario:
    warnings += (
        Message("{key} has no effect on a stated {outcome}.", key=Key(key), outcome=term(item.outcome))
        for key in item.unused_keys
    )
    counting = Trace(site.edition)
    counting.given("frequency_per_year", item.frequency_per_year)
    effect = _effect(item, site, counting, warnings)
    can_light = site.settings.for_item(item).escalation == "threshold"
    if can_light and site.equipment:
        counting.assume("target_distance")
    is_jet = item.outcome == JET_FIRE
    return Scenario(
        id=item.id,
        source=item.id,
        part=item.id,
        event=STATED,
        frequency_per_year=item.frequency_per_year,
        frequency_steps=counting.steps,
        effect=effect,
        phase=(is_jet and item.phase) or "",
        flow_kg_s=item.flow_kg_s if is_jet else None,
        spreads=can_light,
    )


def _effect(item: StatedScenario, site: Site, counting: Trace, warnings: list[Message]) -> Effect:
    substance, air_c = site.substances[item.substance], site.climate.temperature_c
    met = weathers(site.climate, OUTCOMES[item.outcome].usual_weather)
    on_its_ground = Scene(site, substance, pool_on(Shape(item.geometry), item.geometry.area), met)
    centre = no_pool(item.geometry.centroid)
    if item.outcome == POOL_FIRE:
        return on_its_ground.pool_fire(None)
    if item.outcome == JET_FIRE:
        assert item.flow_kg_s is not None
        return Scene(site, substance, centre, met).jet_fire(
            Jet(substance, item.flow_kg_s, str(item.phase), item.hole_mm), item
        )
    assert item.mass_kg is not None
    if item.outcome == EXPLOSION:
        return on_its_ground.explosion(item.mass_kg, site.settings.for_item(item))
    if item.outcome == FLASH_FIRE:
        time_s = (item.evaporation_s or HOUR_S) if substance.is_liquid else None
        if time_s and site.edition.vapour_zone_takes_time and not item.evaporation_s:
            counting.assume("stated_flash")
        profile = flash_fire_profile(site.edition, substance, item.mass_kg, air_c, time_s)
        return on_its_ground.flash_fire(profile, item.mass_kg)
    if site.edition.fireball_is_flashed_mass:
        counting.assume("stated_fireball")
    if item.outcome == FIREBALL:
        return Scene(site, substance, centre, met).fireball(item.mass_kg)
    if item.outcome == BLEVE:
        trace = Trace(site.edition)
        temperature_c = burst_temperature_c(item, substance, None, air_c, trace, warnings)
        if temperature_c < air_c and not substance.is_liquid:
            warnings.append(
                Message(
                    "it bursts at {temperature:.0f} °C, which is colder than the air, so its wave is weak or "
                    "none. Check its relief pressure or {key}.",
                    temperature=temperature_c,
                    key=Key("burst_temperature_c"),
                )
            )
        return Scene(site, substance, centre, met, trace.steps).bleve(
            item.mass_kg, item.mass_kg, temperature_c
        )
    assert_never(item.outcome)
