"""A room, and the fires and explosions that start in it."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    StrictBool,
    ValidatorFunctionWrapHandler,
    WrapValidator,
)

from georisk.errors import GeoriskError, Origin, about
from georisk.language import term
from georisk.messages import Key, Message, all_of, reason
from georisk.method.named import find_named, name_suggestion
from georisk.method.phases import Outflow
from georisk.method.rooms.blocking import COMPLETENESS, HEAT_LOSS, Spread
from georisk.method.rooms.fire_frequency import uses
from georisk.method.rooms.fire_loads import LOAD_PROPERTIES, fire_load
from georisk.site.base import Item, Known, Model, NotNegative, Number, Positive, Share, Text, as_list, whole
from georisk.site.equipment.base import SUBSTANCE

EXPLOSIVE = ("А", "Б")
_MILD = ("В3", "В4", "Г", "Д")
_DAY_S = 86_400
_SHARES_ROUNDING = 1e-3
_OR_CHANCE = "true for one that meets the codes, or the chance that it works"
_OF_THE_LOAD = "in place of the load's"
_SPREAD_KEYS = {
    "circle": (),
    "strip": ("strip_width_m",),
    "pool": ("pool_area_m2",),
    "growing_pool": ("pool_area_m2", "settling_s", "boiling_point_c"),
    "jet": ("flow_kg_s", "phase"),
}


def _one_message(value: Any, validate: ValidatorFunctionWrapHandler) -> Any:
    try:
        return validate(value)
    except ValueError:
        raise ValueError(
            Message(
                "must be true, false, or a chance from 0 to 1.",
                brief=Message("Choose yes or no, or type a chance from 0 to 1."),
            )
        ) from None


def _known_use(name: str) -> str:
    try:
        return find_named(name, uses(), "use").names[0]
    except GeoriskError:
        raise ValueError(
            Message("the tables have no such use. {remedy}", remedy=name_suggestion(name, uses()))
        ) from None


def _in_cyrillic(value: Any) -> Any:
    """A Latin B alone is left to fail: it may mean Б or В."""
    if not isinstance(value, str) or (text := value.strip().upper()) == "B":
        return value
    return text.translate(str.maketrans("AB", "АВ"))


System = Annotated[StrictBool | Share, WrapValidator(_one_message)]
Seconds = Annotated[NotNegative, Field(le=_DAY_S)]
SomeSeconds = Annotated[Positive, Field(le=_DAY_S)]
Category = Annotated[Literal["А", "Б", "В1", "В2", "В3", "В4", "Г", "Д"], BeforeValidator(_in_cyrillic)]


class Fittings(Model):
    """What a building says for all its rooms. A room may say otherwise."""

    use: Annotated[Text, AfterValidator(_known_use)] | None = Field(
        None, description=Message("What gives the frequency of fires: {names}", names=", ".join(uses()))
    )
    temperature_c: Number | None = Field(
        None, ge=-60, le=100, description="Of the air before a fire; if absent, the design temperature"
    )
    humid: bool | None = Field(
        None,
        description="Under Order 533, whether the air is 10 % water vapour or more; if absent, it may be",
    )
    emergency_exits: System = Field(
        False, description="True if there are exits besides the routes, or the chance of leaving by them"
    )
    start_s: Seconds | None = Field(
        None, description="Time from a fire's start until people set off, from drills, in place of the rules"
    )
    respirators_s: SomeSeconds | None = Field(
        None, description="Time to put on respirators, where people must. With no data, Order 533 says 60"
    )
    detection: System = Field(False, description=f"A fire alarm system: {_OR_CHANCE}")
    warning: System = Field(False, description=f"A system that warns people and guides them: {_OR_CHANCE}")
    warning_type: Annotated[int, Field(ge=1, le=5), whole] | None = Field(
        None, description="Under Order 533, its type. From type 2 people need to see less far"
    )
    warning_s: Seconds | None = Field(None, description="Time from a fire's start until the warning sounds")
    preparation_s: Seconds | None = Field(
        None, description="Under Order 533, time for duties between that and setting off. With no data, 30"
    )
    smoke_control: System = Field(
        False, description=f"Smoke control of the room and its routes: {_OR_CHANCE}"
    )
    suppression: System = Field(False, description=f"Automatic suppression: {_OR_CHANCE}")
    suppressant: Literal["water", "foam", "gas", "powder", "aerosol"] | None = Field(
        None, description="What it releases. Only water and foam protect the people of the fire's own room"
    )
    suppression_inspected: bool = Field(
        False, description="Before Order 533, true if an independent body checks that it works"
    )
    suppression_by_detection: bool = Field(
        False, description="Under Order 533, true if it is started by the fire alarm system"
    )
    suppression_s: Seconds | None = Field(
        None,
        description="Under Order 533, time from a fire's start until it acts. Without this it counts as 0",
    )
    barriers: Share | None = Field(
        None,
        description="Before Order 533, the chance that barriers keep fire from the safe zone of the routes",
    )


class Accident(Model):
    """What a room's fires and explosions share."""

    id: Text | None = Field(None, description="Its name. It is needed where a room has several of a kind")
    others_blocking_s: dict[str, SomeSeconds] = Field(
        {}, description="When it blocks the ways out of other rooms, such as { office = 320 }"
    )
    walking_s: dict[str, SomeSeconds] = Field(
        {}, description="Walking times of rooms whose usual way it cuts off, such as { office = 95 }"
    )
    origin: Origin = Field(default=Origin(), exclude=True, repr=False)

    @property
    def named_rooms(self) -> dict[str, list[str]]:
        return {"others_blocking_s": list(self.others_blocking_s), "walking_s": list(self.walking_s)}


class Fire(Accident):
    """A fire that starts in this room. Give its `load` for the closed formulas, or else its `blocking_s`."""

    frequency_per_year: NotNegative | None = Field(
        None, le=1000, description="How often it happens; if absent, by the room's use and area"
    )
    share: Share | None = Field(
        None, description="Its share of the frequency by use and area, where several fires divide that"
    )
    blocking_s: SomeSeconds | None = Field(
        None, description="When it blocks the ways out of its own room, from a zone or field model"
    )
    load: Annotated[tuple[Text, ...], BeforeValidator(as_list)] = Field(
        (), description="What burns: a fire load, or a list in which the first that has a property gives it"
    )
    spread: Spread = Field("circle", description="How it grows: over solids, on a pool, or as a jet")
    strip_width_m: Positive | None = Field(
        None, le=1000, description="Width of a strip, across the flame's way"
    )
    pool_area_m2: Positive | None = Field(None, description="Area of a pool")
    settling_s: SomeSeconds | None = Field(None, description="Time until a growing pool burns steadily")
    boiling_point_c: Number | None = Field(
        None, ge=-273, le=1000, description="Of a growing pool's liquid. Before Order 533, it gives that time"
    )
    flow_kg_s: Positive | None = Field(None, le=1000, description="Flow of a jet")
    phase: Outflow | None = Field(
        None, description="What a jet is. Order 533 needs it for the flame's length"
    )
    flux_time_s: SomeSeconds | None = Field(
        None, description="Time until the routes get 1.4 kW/m², or 2.5 under Order 533. No formula gives it"
    )
    heat_loss: NotNegative = Field(HEAT_LOSS, le=0.99, description="Share of the heat that the walls take")
    completeness: Share = Field(COMPLETENESS, gt=0, description="Completeness of burning")
    worst_case: bool = Field(
        False,
        description="For `normal_escape`: true if it is the room's worst fire, or takes in all its load",
    )
    heat_of_combustion_mj_kg: Positive | None = Field(None, le=150, description=f"Lower heat, {_OF_THE_LOAD}")
    burning_rate_kg_m2_s: Positive | None = Field(None, le=1, description=f"Burning rate, {_OF_THE_LOAD}")
    flame_speed_m_s: Positive | None = Field(None, le=5, description=f"Speed over a surface, {_OF_THE_LOAD}")
    smoke_np_m2_kg: NotNegative | None = Field(None, le=10_000, description=f"Smoke made, {_OF_THE_LOAD}")
    oxygen_kg_kg: NotNegative | None = Field(None, le=10, description=f"Oxygen used, {_OF_THE_LOAD}")
    co2_kg_kg: NotNegative | None = Field(None, le=4, description=f"Yield of CO2, {_OF_THE_LOAD}")
    co_kg_kg: NotNegative | None = Field(None, le=4, description=f"Yield of CO, {_OF_THE_LOAD}")
    hcl_kg_kg: NotNegative | None = Field(None, le=1, description=f"Yield of HCl, {_OF_THE_LOAD}")

    @property
    def own_load(self) -> dict[str, float]:
        return {key: getattr(self, key) for key in LOAD_PROPERTIES if getattr(self, key) is not None}

    def faults(self, known: Known) -> Iterator[Message]:
        if self.frequency_per_year is not None and self.share is not None:
            keys = all_of([Key("frequency_per_year"), Key("share")])
            yield Message("both {keys} are given. Keep one of them.", keys=keys)
        if known("load", "blocking_s", *LOAD_PROPERTIES) and not (
            self.load or self.own_load or self.blocking_s
        ):
            yield Message(
                "{key} or {other} is missing. Name what burns, or state when it blocks the room.",
                key=Key("load", typed=True),
                other=Key("blocking_s", typed=True),
            )
        try:
            fire_load(self.load)
        except GeoriskError as error:
            yield about(Key("load"), reason(error))
        if not known("spread"):
            return
        own, spread = _SPREAD_KEYS[self.spread], term(self.spread)
        if own and known(own[0]) and getattr(self, own[0]) is None:
            yield Message(
                '{key} is missing. The spread "{spread}" needs it.',
                key=Key(own[0], typed=True),
                spread=spread,
            )
        for key in dict.fromkeys(key for keys in _SPREAD_KEYS.values() for key in keys):
            if key not in own and getattr(self, key) is not None:
                yield Message(
                    '{key} means nothing for the spread "{spread}". Change {other}, or leave it out.',
                    key=Key(key),
                    spread=spread,
                    other=Key("spread"),
                )


class RoomExplosion(Accident):
    """A cloud of gas, vapour or dust that burns in this room."""

    frequency_per_year: NotNegative = Field(le=1000, description="How often a cloud forms and is lit")
    substance: Text = Field(description=SUBSTANCE)
    mass_kg: Positive = Field(le=1e6, description="Mass of the gas, vapour or dust that enters the air")
    participation: Share | None = Field(
        None,
        gt=0,
        description="Share that takes part; if absent, 1 for hydrogen, 0.5 for gas, 0.3 for vapour",
    )
    max_pressure_kpa: Number | None = Field(
        None,
        ge=110,
        le=3000,
        description="Of one substance's explosion in a closed vessel. With no data, 900",
    )
    air_changes_per_h: Positive | None = Field(
        None, le=1000, description="Of forced ventilation that will run"
    )
    release_s: Positive | None = Field(None, le=3600, description="How long the release lasts, for that")
    ignition_s: Seconds | None = Field(
        None,
        description="Before Order 533, time from the release to ignition. People who are out by then live",
    )
    start_s: Seconds | None = Field(
        None, description="Time from the release until people set off, where a gas alarm warns them"
    )
    reaches: Annotated[tuple[Text, ...], BeforeValidator(as_list)] | None = Field(
        None, description="Other rooms that it wrecks; if absent, all from 12 kPa, and none below"
    )

    @property
    def named_rooms(self) -> dict[str, list[str]]:
        return super().named_rooms | {"reaches": list(self.reaches or ())}

    def faults(self, known: Known) -> Iterator[Message]:
        if known("air_changes_per_h", "release_s") and bool(self.air_changes_per_h) != bool(self.release_s):
            yield Message(
                "{key} and {other} go together. Give both, or neither.",
                key=Key("air_changes_per_h", typed=True),
                other=Key("release_s", typed=True),
            )


class Room(Fittings, Item):
    """A room in which people stay or a fire can start. Passages are segments, and need not be rooms."""

    id: Text = Field(description="A name that no other room and no area has. A worker's presence names it")
    area_m2: Positive = Field(le=1e6, description="Its floor")
    height_m: Positive | None = Field(None, le=200, description="Its height, which most formulas need")
    width_m: Positive | None = Field(None, description="Its shorter side. Order 533 needs it for a jet")
    free_volume_m3: Positive | None = Field(
        None, description="Less its contents; if absent, 80 % of the whole"
    )
    floor: Annotated[int, Field(ge=-20, le=200), whole] = Field(1, description="The storey that it is on")
    category: Category | None = Field(None, description="Its category of fire and explosion hazard")
    hall: bool = Field(False, description="True if everyone in it would see a fire in it at once")
    walking_s: SomeSeconds | None = Field(
        None, description="Time to walk out from its farthest point. Give this, or segments that start in it"
    )
    platform_m: NotNegative = Field(0, description="Height of the highest place where people stand")
    floor_drop_m: NotNegative = Field(0, description="Difference in height of a sloping floor")
    visibility_m: Positive | None = Field(
        None, le=100, description="How far people must see; if absent, as the edition says"
    )
    illuminance_lx: Positive = Field(50, le=100_000, description="Light on the routes")
    reflectance: Share = Field(0.3, gt=0, description="Of things on the routes")
    normal_escape: bool = Field(
        False, description="True to take formulas 7 and 8 of Order 533. Only for categories В3, В4, Г and Д"
    )
    holds_drills: bool = Field(
        False, description="For those: true if only trained staff who have drills may enter"
    )
    fire: tuple[Fire, ...] = Field((), description="Its fires. Write `fire = []` if nothing in it can burn")
    explosion: tuple[RoomExplosion, ...] = Field((), description="Its explosions")

    def faults(self, known: Known) -> Iterator[Message]:
        if self.normal_escape and known("category") and self.category not in _MILD:
            yield Message(
                "{key} is only for a room whose category is one of {categories}.",
                key=Key("normal_escape"),
                categories=", ".join(_MILD),
            )
        if known("area_m2") and (self.width_m or 0) ** 2 > self.area_m2 * 1.01:
            yield Message(
                "{key} is {width:g}, too long for the shorter side of {area:g} m².",
                key=Key("width_m"),
                width=self.width_m,
                area=self.area_m2,
            )
        for kind, accidents in ("fire", self.fire), ("explosion", self.explosion):
            if len({each.id for each in accidents}) < len(accidents):
                yield Message(
                    "two of its fires have the same id, or none. Give each its own."
                    if kind == "fire"
                    else "two of its explosions have the same id, or none. Give each its own."
                )
        for fire in self.fire if known("area_m2") else ():
            if (fire.pool_area_m2 or 0) > self.area_m2:
                yield Message(
                    "{key} is {pool:g}, but the room has {area:g} m².",
                    key=Key("pool_area_m2"),
                    pool=fire.pool_area_m2,
                    area=self.area_m2,
                )
        shares = [each.share for each in self.fire if each.frequency_per_year is None]
        total = sum(share or 0 for share in shares)
        if shares not in ([], [None]) and (None in shares or abs(total - 1) > _SHARES_ROUNDING):
            yield Message(
                "each of its fires with no {frequency} needs a {share}, and these must add up to 1. "
                "They add up to {total:.4g}.",
                frequency=Key("frequency_per_year"),
                share=Key("share", typed=True),
                total=total,
            )
