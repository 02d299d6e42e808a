"""Upright tanks at about atmospheric pressure."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Annotated, ClassVar, Literal

from pydantic import Field
from shapely.geometry.base import BaseGeometry

from georisk.errors import GeoriskError
from georisk.messages import Key, Message, all_of, either
from georisk.method.edition import Edition
from georisk.method.phases import Phase, State, boiling_point_c, boils, state_of
from georisk.method.readings import assumed
from georisk.method.substances import Substance
from georisk.physics.constants import ATMOSPHERE_KPA
from georisk.site.base import (
    POINT,
    Known,
    NotNegative,
    Number,
    Positive,
    Share,
    geometry_of,
)
from georisk.site.equipment.base import (
    ABSOLUTE,
    CAPACITY_SLACK,
    FEED,
    GAUGE,
    ISOLATION,
    TYPE,
    Equipment,
    absolute_kpa,
    at_most_one,
    event_key,
    feed_faults,
    overfilled,
)
from georisk.site.equipment.inventory import InTank, Inventory
from georisk.site.equipment.item_events import OPEN_SURFACE, VAPOUR_LEAK, VENTING, ItemEvent, Kind, row_events
from georisk.site.equipment.target import Body, Target
from georisk.site.settings import Climate

_WIDEST_TANK_M = 200
_LEAST_OF_THE_SHELL = 0.5
_MOST_REFRIGERATED_KPA = 2 * ATMOSPHERE_KPA
_OTHER_STORES = Message('Under pressure it is a "vessel"; liquefied by cold, a "refrigerated_tank".')


class UprightTank(Equipment):
    FAMILY = "tank"
    IS_ROUND = True
    ONE_OF = ("contents_m3", "fill")

    geometry: Annotated[BaseGeometry, geometry_of(*POINT, "Polygon")] = Field(
        description="The centre, or an outline, which gives the centre and the diameter of equal area"
    )
    diameter_m: Positive | None = Field(None, le=_WIDEST_TANK_M, description="Diameter of the shell")
    contents_m3: Positive | None = Field(None, description="Volume of the liquid. Give this or fill")
    fill: Share | None = Field(None, gt=0, description="Share of the tank that is full, from 0 to 1")
    feed_kg_s: Positive | None = Field(None, le=10_000, description=FEED)
    isolation_s: NotNegative | None = Field(None, description=ISOLATION)

    @property
    def outline_diameter_m(self) -> float:
        # To a micrometre, so that equal circles are equal tanks wherever they stand.
        return round(math.sqrt(4 * self.geometry.area / math.pi), 6)

    @property
    def shell_diameter_m(self) -> float:
        return self.diameter_m or self.outline_diameter_m

    @property
    def area_m2(self) -> float:
        return math.pi / 4 * self.shell_diameter_m**2

    @property
    def full_m3(self) -> float:
        raise NotImplementedError

    @property
    def volume_m3(self) -> float:
        return self.contents_m3 or self.full_m3 * (self.fill or 0)

    @property
    def depth_m(self) -> float:
        return self.volume_m3 / self.area_m2

    @property
    def footprint(self) -> BaseGeometry:
        return self.centre.buffer(self.shell_diameter_m / 2)

    @property
    def sizes(self) -> tuple[Message, ...]:
        return Message("{volume} m³", volume=float(round(self.volume_m3))), Message(
            "{diameter} m across", diameter=round(self.shell_diameter_m, 1)
        )

    def target(self) -> Target:
        return Target(Body.around(self.centre, self.shell_diameter_m / 2), burns_as="surface")

    def inventory(self) -> Inventory:
        return InTank(
            centre=self.centre,
            radius_m=self.shell_diameter_m / 2,
            surface_m2=self.area_m2,
            depth_m=self.depth_m,
            liquid_m3=self.volume_m3,
            capacity_m3=self.full_m3,
            feed_kg_s=self.feed_kg_s,
            isolation_s=self.isolation_s,
        )

    def event_keys(self, event: ItemEvent, state: State) -> tuple[str, ...]:
        return ("hole_height_m",) if event.kind == "hole" and event.name != VAPOUR_LEAK else ()

    def hole_faults(self, event: ItemEvent) -> Iterator[Message]:
        if (event.own.hole_height_m or 0) >= self.depth_m:
            yield Message(
                "{key} is {height:g}, but the liquid is {depth:.3g} m deep. Lower it.",
                key=event_key(event, "hole_height_m"),
                height=event.own.hole_height_m,
                depth=self.depth_m,
            )

    def _size_faults(self, key: str, volume_m3: float | None, height_m: float | None) -> Iterator[Message]:
        if self.shell_diameter_m > _WIDEST_TANK_M:
            yield Message(
                "its outline is {diameter:.0f} m across, wider than any tank. Redraw it.",
                diameter=self.shell_diameter_m,
            )
        elif height_m and (volume_m3 or 0) > self.area_m2 * height_m * CAPACITY_SLACK:
            yield Message(
                "{key} is {volume:g}, but a tank of {diameter:.4g} m by {height:g} m holds "
                "{capacity:.5g} m³. Correct the contents or the size.",
                key=Key(key),
                volume=volume_m3,
                diameter=self.shell_diameter_m,
                height=height_m,
                capacity=self.area_m2 * height_m,
            )


class Tank(UprightTank):
    """An upright tank of liquid at about atmospheric pressure. A point needs diameter_m."""

    UNLISTED_EVENTS: ClassVar[Mapping[str, Kind]] = {VENTING: "vent", OPEN_SURFACE: "vent"}

    type: Literal["tank"] = Field(description=TYPE)
    height_m: Positive = Field(le=100, description="Height of the shell")
    roof: Literal["fixed", "floating"] = Field(description='The roof, "fixed" or "floating"')

    @property
    def full_m3(self) -> float:
        return self.area_m2 * self.height_m

    @property
    def sizes(self) -> tuple[Message, ...]:
        return (*super().sizes, Message("fixed roof" if self.roof == "fixed" else "floating roof"))

    def target(self) -> Target:
        return replace(super().target(), is_lit_by_its_bund=True)

    def state(self, substance: Substance, climate: Climate) -> State:
        temperature_c = self._temperature_c(climate.temperature_c)
        if not substance.is_liquid:
            raise GeoriskError(
                Message(
                    'substance "{substance}" is a gas, which a "tank" cannot hold. {others}',
                    substance=substance.id,
                    others=_OTHER_STORES,
                )
            )
        if boils(substance, temperature_c):
            raise GeoriskError(
                Message(
                    'substance "{substance}" boils at {temperature:g} °C, so a "tank" cannot hold it. '
                    "If it is kept cooler, give its {key}. {others}",
                    substance=substance.id,
                    temperature=temperature_c,
                    key=Key("temperature_c", typed=True),
                    others=_OTHER_STORES,
                )
            )
        return State("liquid", temperature_c, None)

    def listed_events(self, substance: Substance, state: State, edition: Edition) -> Iterable[ItemEvent]:
        shell, roof = edition.tank_rows(self.full_m3, self.roof)
        size = {"capacity_m3": self.full_m3}
        for event in row_events(shell, edition, rupture="collapse"):
            yield replace(event, chosen_by=size, readings=assumed("tank_size"))
        for fire in edition.equipment_events[roof]:
            yield ItemEvent(fire.name, "roof_fire", fire, roof, chosen_by=size)

    def leaving(self, event: ItemEvent, state: State) -> Phase:
        return "vapour" if event.kind == "vent" else state.phase

    def faults(self, known: Known) -> Iterator[Message]:
        yield from super().faults(known)
        if known("feed_kg_s", "isolation_s") and (self.feed_kg_s is None) != (self.isolation_s is None):
            keys = all_of((Key("feed_kg_s", typed=True), Key("isolation_s", typed=True)))
            yield Message("{keys} go together. Give both, or neither.", keys=keys)
        if not known("diameter_m") or not (self.diameter_m or known("geometry")):
            return
        if self.shell_diameter_m:
            yield from self._size_faults("contents_m3", self.contents_m3, self.height_m)
        else:
            yield Message(
                "{key} is missing. Give it, or draw the tank as a polygon.", key=Key("diameter_m", typed=True)
            )


class RefrigeratedTank(UprightTank):
    """A single-walled tank of gas that cold keeps liquid.

    Give capacity_m3 with its diameter or its height, or those two alone.
    """

    type: Literal["refrigerated_tank"] = Field(description=TYPE)
    temperature_c: Number | None = Field(
        None, ge=-260, le=100, description="Temperature of the liquid; if absent, its boiling point"
    )
    capacity_m3: Positive | None = Field(None, le=500_000, description="Volume of the tank")
    height_m: Positive | None = Field(None, le=100, description="Height of the shell")
    pressure_gauge_kpa: NotNegative | None = Field(
        None, le=100, description=f"{GAUGE}; if absent, that at which its liquid boils"
    )
    pressure_abs_kpa: Number | None = Field(
        None, ge=ATMOSPHERE_KPA, le=_MOST_REFRIGERATED_KPA, description=ABSOLUTE
    )
    nozzle_mm: Number | None = Field(None, ge=2, le=3000, description="Bore of its widest connection")

    @property
    def bore_mm(self) -> float | None:
        return self.nozzle_mm

    @property
    def lets_out_vapour(self) -> bool:
        return True

    @property
    def shell_diameter_m(self) -> float:
        if drawn_m := super().shell_diameter_m:
            return drawn_m
        cube_m3 = 4 * self.full_m3 / math.pi
        return math.sqrt(cube_m3 / self.height_m) if self.height_m else math.cbrt(cube_m3)

    @property
    def full_m3(self) -> float:
        return self.capacity_m3 or math.pi / 4 * super().shell_diameter_m ** 2 * (self.height_m or 0)

    def state(self, substance: Substance, climate: Climate) -> State:
        if substance.is_liquid:
            raise GeoriskError(
                Message(
                    'substance "{substance}" is a liquid, but a "refrigerated_tank" holds a liquefied gas. '
                    'Use a "tank" with its {key}.',
                    substance=substance.id,
                    key=Key("temperature_c", typed=True),
                )
            )
        temperature_c = self._temperature_c(boiling_point_c(substance))
        pressure_kpa = absolute_kpa(self.pressure_gauge_kpa, self.pressure_abs_kpa)
        state = state_of(substance, temperature_c, pressure_kpa, "liquid")
        if (state.pressure_abs_kpa or 0) > _MOST_REFRIGERATED_KPA:
            raise GeoriskError(
                Message(
                    '"{substance}" at {temperature:g} °C is liquid only from {pressure:.0f} kPa absolute, '
                    'which is too much for such a tank. Check {key}, or use a "vessel".',
                    substance=substance.id,
                    temperature=temperature_c,
                    pressure=state.pressure_abs_kpa,
                    key=Key("temperature_c"),
                )
            )
        return state

    def listed_events(self, substance: Substance, state: State, edition: Edition) -> Iterable[ItemEvent]:
        return row_events(self.type, edition, rupture="collapse")

    def leaving(self, event: ItemEvent, state: State) -> Phase:
        return "vapour" if event.name == VAPOUR_LEAK else state.phase

    def assumptions(self, state: State, edition: Edition) -> Iterator[Message]:
        if not (self.diameter_m or self.height_m or self.outline_diameter_m):
            yield Message(
                "its shape is unknown, so it is taken to be as high as it is wide, {size:.3g} m. "
                "Give {keys}.",
                size=self.shell_diameter_m,
                keys=either((Key("diameter_m", typed=True), Key("height_m", typed=True))),
            )

    def faults(self, known: Known) -> Iterator[Message]:
        yield from super().faults(known)
        yield from at_most_one(self, "pressure_gauge_kpa", "pressure_abs_kpa")
        yield from feed_faults(self.feed_kg_s, self.isolation_s, known)
        if not known("geometry", "diameter_m", "height_m", "capacity_m3"):
            return
        if not self.full_m3:
            yield Message(
                "{key} is missing. Give it, or both {keys}.",
                key=Key("capacity_m3", typed=True),
                keys=all_of((Key("diameter_m", typed=True), Key("height_m", typed=True))),
            )
            return
        yield from self._size_faults("capacity_m3", self.capacity_m3, self.height_m)
        yield from overfilled(self.contents_m3, self.full_m3)
        shell_m3 = self.area_m2 * (self.height_m or 0)
        if self.full_m3 < _LEAST_OF_THE_SHELL * shell_m3:
            yield Message(
                "{key} is {capacity:g}, but its shell holds {shell:.5g} m³. Check both.",
                key=Key("capacity_m3"),
                capacity=self.capacity_m3,
                shell=shell_m3,
            )
