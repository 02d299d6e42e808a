"""Upright tanks at about atmospheric pressure."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, Literal

from pydantic import Field
from shapely.geometry.base import BaseGeometry

from georisk.errors import GeoriskError
from georisk.messages import Message
from georisk.method.phases import State, boiling_point_c, boils, state_of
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
    feed_faults,
    overfilled,
)
from georisk.site.equipment.target import Body, Target
from georisk.site.settings import Climate

_WIDEST_TANK_M = 200
_LEAST_OF_THE_SHELL = 0.5
_MOST_REFRIGERATED_KPA = 2 * ATMOSPHERE_KPA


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
    def sizes(self) -> tuple[str, ...]:
        return Message("{volume} m³", volume=float(round(self.volume_m3))), Message(
            "{diameter} m across", diameter=round(self.shell_diameter_m, 1)
        )

    def target(self) -> Target:
        return Target(Body.around(self.centre, self.shell_diameter_m / 2), burns_as="surface")

    def _size_faults(self, key: str, volume_m3: float | None, height_m: float | None) -> Iterator[str]:
        if self.shell_diameter_m > _WIDEST_TANK_M:
            yield f"its outline is {self.shell_diameter_m:.0f} m across, wider than any tank. Redraw it."
        elif height_m and (volume_m3 or 0) > self.area_m2 * height_m * CAPACITY_SLACK:
            yield (
                f"{key} is {volume_m3:g}, but a tank of {self.shell_diameter_m:.4g} m by "
                f"{height_m:g} m holds {self.area_m2 * height_m:.5g} m³. Correct the contents or the size."
            )


class Tank(UprightTank):
    """An upright tank of liquid at about atmospheric pressure. A point needs diameter_m."""

    type: Literal["tank"] = Field(description=TYPE)
    height_m: Positive = Field(le=100, description="Height of the shell")
    roof: Literal["fixed", "floating"] = Field(description='The roof, "fixed" or "floating"')

    @property
    def full_m3(self) -> float:
        return self.area_m2 * self.height_m

    @property
    def sizes(self) -> tuple[str, ...]:
        return (*super().sizes, Message("fixed roof" if self.roof == "fixed" else "floating roof"))

    def target(self) -> Target:
        return replace(super().target(), is_lit_by_its_bund=True)

    def state(self, substance: Substance, climate: Climate) -> State:
        temperature_c = self._temperature_c(climate.temperature_c)
        others = 'Under pressure it is a "vessel"; liquefied by cold, a "refrigerated_tank".'
        if not substance.is_liquid:
            raise GeoriskError(f'substance "{substance.id}" is a gas, which a "tank" cannot hold. {others}')
        if boils(substance, temperature_c):
            raise GeoriskError(
                f'substance "{substance.id}" boils at {temperature_c:g} °C, so a "tank" cannot hold it. '
                f"If it is kept cooler, give its temperature_c. {others}"
            )
        return State("liquid", temperature_c, None)

    def faults(self, known: Known) -> Iterator[str]:
        yield from super().faults(known)
        if known("feed_kg_s", "isolation_s") and (self.feed_kg_s is None) != (self.isolation_s is None):
            yield "feed_kg_s and isolation_s go together. Give both, or neither."
        if not known("diameter_m") or not (self.diameter_m or known("geometry")):
            return
        if self.shell_diameter_m:
            yield from self._size_faults("contents_m3", self.contents_m3, self.height_m)
        else:
            yield "diameter_m is missing. Give it, or draw the tank as a polygon."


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
    def has_known_shape(self) -> bool:
        return bool(self.diameter_m or self.height_m or self.outline_diameter_m)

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
                f'substance "{substance.id}" is a liquid, but a "refrigerated_tank" holds a liquefied gas. '
                'Use a "tank" with its temperature_c.'
            )
        temperature_c = self._temperature_c(boiling_point_c(substance))
        pressure_kpa = absolute_kpa(self.pressure_gauge_kpa, self.pressure_abs_kpa)
        state = state_of(substance, temperature_c, pressure_kpa, "liquid")
        if (state.pressure_abs_kpa or 0) > _MOST_REFRIGERATED_KPA:
            raise GeoriskError(
                f'"{substance.id}" at {temperature_c:g} °C is liquid only from {state.pressure_abs_kpa:.0f} '
                'kPa absolute, which is too much for such a tank. Check temperature_c, or use a "vessel".'
            )
        return state

    def faults(self, known: Known) -> Iterator[str]:
        yield from super().faults(known)
        yield from at_most_one(self, "pressure_gauge_kpa", "pressure_abs_kpa")
        yield from feed_faults(self.feed_kg_s, self.isolation_s, known)
        if not known("geometry", "diameter_m", "height_m", "capacity_m3"):
            return
        if not self.full_m3:
            yield "capacity_m3 is missing. Give it, or both diameter_m and height_m."
            return
        yield from self._size_faults("capacity_m3", self.capacity_m3, self.height_m)
        yield from overfilled(self.contents_m3, self.full_m3)
        shell_m3 = self.area_m2 * (self.height_m or 0)
        if self.full_m3 < _LEAST_OF_THE_SHELL * shell_m3:
            yield (f"capacity_m3 is {self.capacity_m3:g}, but its shell holds {shell_m3:.5g} m³. Check both.")
