"""The scenarios of one item of equipment."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import get_args

from shapely.geometry.base import BaseGeometry

from georisk.consequences.shape import Shape
from georisk.messages import Key, Message
from georisk.method.outcomes import BLEVE, OUTCOMES, POOL_FIRE, OwnItem, Weather
from georisk.method.phases import FLASHING, GASEOUS, State
from georisk.method.steps import Step, Trace, assuming
from georisk.method.substances import Substance
from georisk.method.tables import Ignition
from georisk.scenarios import event_trees
from georisk.scenarios.effects import Scene
from georisk.scenarios.escalation.bund_escalation import Spread, spreads
from georisk.scenarios.outcomes import Outcomes, surface_of
from georisk.scenarios.scenario import Effect, Scenario
from georisk.scenarios.source_terms.pools import parts_by_bund, pool_on
from georisk.scenarios.source_terms.releases import Release, Releaser
from georisk.scenarios.weather import Weathers, weathers
from georisk.site.equipment.base import Equipment
from georisk.site.equipment.inventory import Inventory
from georisk.site.equipment.item_events import OUTSIDE_FIRE, RIM_FIRE, RUPTURE, ItemEvent, events_of
from georisk.site.equipment.target import Target
from georisk.site.model import Site, bund_around
from georisk.site.settings import Settings
from georisk.site.sources import Bund

_NO_SPREAD = Spread(1.0, ())
_PART_OF_THE_BUND = Message(
    "a spill covers only part of its bund. The tanks that its fire lights are listed, but under bund "
    "escalation they add nothing to its harm."
)
_UNKNOWN_FLOW = Message(
    "with no pressure its flow is unknown, so every leak takes the highest chance of ignition. "
    "Give {key} to have ignition by flow.",
    key=Key("pressure_gauge_kpa", typed=True),
)


@dataclass(frozen=True)
class Part:
    """An item, or as much of a pipe as lies in one bund or in none."""

    label: str
    bund: Bund | None
    source: BaseGeometry


def _label(line: Equipment, bund: Bund | None) -> Message:
    if bund is None:
        return Message("{item} (open ground)", item=line.id)
    return Message("{item} (in {bund})", item=line.id, bund=bund.id)


@dataclass
class EquipmentScenarios:
    item: Equipment
    site: Site
    tanks_by_bund: dict[str, list[Equipment]]
    warnings: list[Message]

    @property
    def substance(self) -> Substance:
        return self.site.substances[self.item.substance]

    @cached_property
    def state(self) -> State:
        return self.item.state(self.substance, self.site.climate)

    @cached_property
    def events(self) -> dict[str, ItemEvent]:
        return {
            event.name: event for event in events_of(self.item, self.substance, self.state, self.site.edition)
        }

    @cached_property
    def inventory(self) -> Inventory:
        return self.item.inventory()

    @cached_property
    def target(self) -> Target | None:
        return self.item.target()

    @cached_property
    def parts(self) -> list[Part]:
        item = self.item
        if not item.IS_LINE:
            return [Part(item.id, bund_around(item, self.site.bunds), item.centre)]
        found = parts_by_bund(item.geometry, self.site.bunds)
        return [Part(_label(item, bund) if found[1:] else item.id, bund, lines) for bund, lines in found]

    def __iter__(self) -> Iterator[Scenario]:
        self.warnings += self.item.assumptions(self.state, self.site.edition)
        for part in self.parts:
            for event in self.events.values():
                if event.kind == "roof_fire":
                    yield from self._roof_fire(part, event)
                elif event.kind == "outside_fire":
                    yield self._outside_fire(part, event)
                else:
                    yield from self._from_release(part, event)

    def settings(self, part: Part) -> Settings:
        return self._settings[part.label]

    @cached_property
    def _settings(self) -> dict[str, Settings]:
        return {part.label: self.site.settings.for_item(part.bund, self.item) for part in self.parts}

    @cached_property
    def _weathers(self) -> dict[Weather, Weathers]:
        return {kind: weathers(self.site.climate, kind) for kind in get_args(Weather)}

    def fire_when_lit(self, part: Part, weathers: Weathers) -> tuple[Effect, Release | None]:
        """What it does when a neighbour's accident reaches it."""
        if self._burns_as_a_surface:
            fire = self._surface_fire(weathers)
            return replace(fire, steps=assuming(fire.steps, "lit_tank")), None
        outcomes = self._outcomes(part, self.events.get(OUTSIDE_FIRE) or self.events[RUPTURE])
        if OUTSIDE_FIRE in self.events:
            fire = outcomes.effect(BLEVE, weathers)
            steps = assuming(fire.steps, "lit_vessel", "outside_fire")
        else:
            fire = outcomes.effect(outcomes.fire_at_once, weathers)
            steps = assuming(
                fire.steps, "lit_pipe" if self.item.IS_LINE else "lit_machine", *outcomes.readings
            )
        return replace(fire, steps=steps), outcomes.release

    @property
    def _burns_as_a_surface(self) -> bool:
        return self.target is not None and self.target.burns_as == "surface"

    def _frequency(self, part: Part, event: ItemEvent, trace: Trace) -> float:
        name, item, own = "event_frequency_per_year", self.item, event.own
        if own.frequency_per_year is not None:
            share = part.source.length / item.geometry.length if item.IS_LINE else 1.0
            inputs = (
                {"stated_per_year": own.frequency_per_year, "share_of_the_item": share} if share < 1 else {}
            )
            return trace.given(name, own.frequency_per_year * share, by="stated", **inputs)
        stated: float | None = getattr(own, item.RATE_KEY)
        rate = item.listed_rate(event, trace) if stated is None else stated
        factors = item.frequency_factors(part.source)
        frequency_per_year = rate * math.prod(factors.values())
        inputs = {item.RATE_KEY: rate, **factors} if factors else {}
        if stated is not None:
            return trace.given(name, frequency_per_year, by="stated", **inputs)
        if event.kind == "outside_fire":
            return trace.note(name, frequency_per_year, "outside_fire", **inputs)
        doubts = self.site.edition.doubts(event.row)
        self.warnings += doubts
        rule = "borrowed_frequency" if doubts else event.rule
        trace.note(
            name, frequency_per_year, rule, row=event.row, event=event.name, **event.chosen_by, **inputs
        )
        trace.assume(*event.readings)
        return frequency_per_year

    def _outcomes(self, part: Part, event: ItemEvent) -> Outcomes:
        item, held, state, trace = self.item, self.inventory, self.state, Trace(self.site.edition)
        releaser = Releaser(
            held, self.substance, state, event, item.leaving(event, state), trace, self.warnings
        )
        release = releaser.release(part.bund, item.release_readings(event, state))
        return Outcomes(
            self.site, self.settings(part), item, held, state, release, part.source, part.bund, self.warnings
        )

    def _from_release(self, part: Part, event: ItemEvent) -> Iterator[Scenario]:
        counting = Trace(self.site.edition)
        frequency_per_year = self._frequency(part, event, counting)
        if self.item.IS_LINE:
            counting.assume("along_the_pipe")
        if event.kind == "vent":
            counting.assume("venting")
        outcomes = self._outcomes(part, event)
        cloud_share = self.site.climate.chance_of_cloud
        assert cloud_share is not None  # A site with equipment has it.
        if own_tree := event.own.tree or self.item.tree:
            branches = event_trees.own_tree(self.site.trees[own_tree])
        else:
            ignition = self._ignition(outcomes.release, outcomes.settings, counting)
            branches = outcomes.standard_tree(ignition, cloud_share)
            counting.assume(*outcomes.readings)
            cloud = {"cloud_share": cloud_share} if any(each.weather == "calm" for each in branches) else {}
            if cloud and self.site.climate.cloud_share is None:
                counting.assume("cloud_in_a_calm")

        is_standing = event.kind == "hole" and (self._burns_as_a_surface or OUTSIDE_FIRE in self.events)
        for outcome, (chance, met) in event_trees.fires(branches, self._weathers).items():
            effect = outcomes.effect(outcome, met)
            trace = Trace(self.site.edition, counting.steps)
            ways = tuple(each.chances for each in branches if each.outcome == outcome)
            if own_tree:
                trace.given("branch_chance", chance, by="stated", tree=own_tree, outcome=outcome, ways=ways)
            else:
                trace.note(
                    "branch_chance",
                    chance,
                    "event_tree",
                    outcome=outcome,
                    **vars(ignition),
                    **cloud,
                    ways=ways,
                )
            on_the_ground = outcome == POOL_FIRE and event.kind != "vent"
            own_item = OUTCOMES[outcome].leaking_item if is_standing else "spent"
            if own_item != "spent" and outcomes.settings.escalation == "threshold":
                trace.assume("own_fire")
            if outcome == POOL_FIRE and not on_the_ground:
                ends = self._tank_fire_ends(part, effect)
            else:
                exposed = self._exposed(part, spare_self=own_item != "exposed") if on_the_ground else []
                ends = [(spread, effect) for spread in (spreads([exposed]) if exposed else [_NO_SPREAD])]
                if exposed and part.bund and (effect.area_m2 or 0) < part.bund.geometry.area:
                    self.warnings.append(_PART_OF_THE_BUND)
            for spread, end in ends:
                factors, release, tree = (frequency_per_year, chance), outcomes.release, tuple(branches)
                yield self._scenario(part, event, factors, spread, end, trace.steps, release, own_item, tree)

    def _ignition(self, release: Release, settings: Settings, trace: Trace) -> Ignition:
        edition = self.site.edition
        if release.event.name == RUPTURE:
            size = RUPTURE
            if release.event.kind == "hole":
                trace.assume("rupture_as_a_hole")
        elif settings.ignition == "highest":
            size = "large"
        elif release.flow_kg_s is None:
            size = "large"
            self.warnings.append(_UNKNOWN_FLOW)
            trace.assume("unknown_flow")
        else:
            size = edition.flow_class(release.flow_kg_s)
        if release.phase in GASEOUS:
            column = "gas"
        elif release.phase in FLASHING:
            column = "two_phase"
        else:
            column = edition.liquid_phase(self.substance["flash_point_c"])
        flow = {} if release.flow_kg_s is None else {"flow_kg_s": release.flow_kg_s}
        trace.note("ignition_row", f"{size}, {column}", "ignition", rule=settings.ignition, **flow)
        return edition.ignition[size, column]

    def _outside_fire(self, part: Part, event: ItemEvent) -> Scenario:
        trace = Trace(self.site.edition)
        frequency_per_year = self._frequency(part, event, trace)
        effect = self._outcomes(part, event).effect(BLEVE, self._weathers["any"])
        return self._scenario(part, event, (frequency_per_year,), _NO_SPREAD, effect, trace.steps)

    def _surface_fire(self, weathers: Weathers) -> Effect:
        pool, liquid_kg = surface_of(self.inventory, self.substance)
        return Scene(self.site, self.substance, pool, weathers).pool_fire(liquid_kg)

    @cached_property
    def _roof_fire_ends(self) -> list[tuple[Spread, Effect]]:
        return self._tank_fire_ends(self.parts[0], self._surface_fire(self._weathers["any"]))

    def _roof_fire(self, part: Part, event: ItemEvent) -> Iterator[Scenario]:
        trace = Trace(self.site.edition)
        frequency_per_year = self._frequency(part, event, trace)
        if event.name == RIM_FIRE:
            trace.assume("rim_fire")
        rim = Effect(POOL_FIRE, self.substance.id, (), (), self._weathers["any"])
        for spread, effect in [(_NO_SPREAD, rim)] if event.name == RIM_FIRE else self._roof_fire_ends:
            yield self._scenario(part, event, (frequency_per_year,), spread, effect, trace.steps)

    def _tank_fire_ends(self, part: Part, alone: Effect) -> list[tuple[Spread, Effect]]:
        def bund_fire(lit: Sequence[Equipment]) -> Effect:
            """The whole bund, burning with the worst of the liquids that are alight."""
            assert part.bund is not None
            trace = Trace(self.site.edition)
            ground = part.bund.geometry
            floor = pool_on(Shape(ground), trace.note("area_m2", ground.area, "bund_pool"))
            liquids = dict.fromkeys(self.site.substances[each.substance] for each in (self.item, *lit))
            if len({each.id for each in liquids}) > 1:
                trace.assume("worst_liquid")
            scenes = (Scene(self.site, each, floor, alone.weathers, trace.steps) for each in liquids)
            return max((scene.pool_fire(None) for scene in scenes), key=lambda fire: fire.reach_m)

        groups: dict[float, list[Equipment]] = {}
        for neighbour in self._exposed(part, spare_self=True):
            groups.setdefault(bund_fire([neighbour]).reach_m, []).append(neighbour)
        return [
            (spread, bund_fire(spread.tanks) if spread.tanks else alone)
            for spread in spreads([groups[reach_m] for reach_m in sorted(groups, reverse=True)])
        ]

    def _exposed(self, part: Part, *, spare_self: bool) -> list[Equipment]:
        if part.bund is None or self.settings(part).escalation != "bund":
            return []
        return [
            tank
            for tank in self.tanks_by_bund.get(part.bund.id, [])
            if not (spare_self and tank is self.item)
        ]

    def _scenario(
        self,
        part: Part,
        event: ItemEvent,
        factors: tuple[float, ...],
        spread: Spread,
        effect: Effect,
        steps: tuple[Step, ...],
        release: Release | None = None,
        own_item: OwnItem = "spent",
        tree: tuple[event_trees.Branch, ...] = (),
    ) -> Scenario:
        trace = Trace(self.site.edition, steps)
        can_light = self.settings(part).escalation == "threshold"
        if can_light and effect.harms and len(self.site.equipment) > 1:
            trace.assume("target_distance")
        if spread.tanks or spread.chance < 1:
            lights = spread.label or "—"
            factors += (trace.note("escalation_chance", spread.chance, "bund_escalation", lights=lights),)
        frequency_per_year = trace.note(
            "frequency_per_year", math.prod(factors), "scenario_frequency", factors=factors
        )
        return Scenario(
            id=f"{part.label}/{event.name}/{effect.outcome}"
            + (f"/lights {spread.label}" if spread.tanks else ""),
            source=self.item.id,
            part=part.label,
            event=event.name,
            frequency_per_year=frequency_per_year,
            frequency_steps=trace.steps,
            effect=effect,
            phase=(release or self.state).phase,
            flow_kg_s=release.flow_kg_s if release else None,
            lights=spread.label,
            spreads=can_light,
            own_item=own_item,
            tree=tree,
        )
