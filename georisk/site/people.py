"""Who is at risk, and where."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import Field
from shapely.geometry.base import BaseGeometry

from georisk.messages import Key, Message
from georisk.method.edition import Edition
from georisk.method.vulnerability import People
from georisk.site.base import POINT, POLYGON, Item, Known, NotNegative, Share, geometry_of

_M2_PER_HA = 10_000


class Boundary(Item):
    """The site's own ground. It is drawn on the map, and a population raster puts nobody on it."""

    geometry: Annotated[BaseGeometry, geometry_of(*POLYGON)] = Field(description="The ground")


class Residential(Item):
    """A residential zone, or one home. Its people are spread evenly over it."""

    ONE_OF = ("people", "people_per_ha")

    geometry: Annotated[BaseGeometry, geometry_of(*POINT, *POLYGON)] = Field(
        description="The zone, or a point for people who are all in one place"
    )
    people: NotNegative | None = Field(
        None, description="The mean number of people. Give this or the density"
    )
    people_per_ha: NotNegative | None = Field(None, description="People on each hectare")
    presence: Share | None = Field(
        None,
        gt=0,
        description="Under the orders, the share of the year that people are there; "
        "if absent, 1, as homes must have",
    )

    @property
    def head_count(self) -> float:
        if self.people_per_ha is None:
            return self.people or 0.0
        return float(self.people_per_ha * self.geometry.area / _M2_PER_HA)

    def faults(self, known: Known) -> Iterator[Message]:
        yield from super().faults(known)
        if self.people_per_ha is not None and known("geometry") and not self.geometry.area:
            yield Message(
                "{key} is given for a point. Give {other} instead.",
                key=Key("people_per_ha"),
                other=Key("people", typed=True),
            )


class Area(Item):
    """A place where people work. Its risk is the highest anywhere in it."""

    geometry: Annotated[BaseGeometry, geometry_of(*POINT, *POLYGON)] = Field(description="The place")
    open_ground: bool = Field(
        False,
        description="True only where no building or structure stands. Blast then takes a milder "
        "probit, except under Order 533",
    )
    firefighters_only: bool = Field(
        False,
        description="True only where everyone must wear a firefighter's clothing. Under Order 533, "
        "heat then takes a milder probit",
    )

    def people(self, edition: Edition) -> People:
        marked: dict[People, bool] = {"open_ground": self.open_ground, "firefighters": self.firefighters_only}
        return next((people for people in edition.people_outdoors if marked.get(people)), "anyone")


class Worker(Item):
    """One worker, one job, or a visitor."""

    presence: dict[str, Share] = Field(
        min_length=1,
        description="Share of the whole year spent in each area or room, such as { farm = 0.12 }. "
        "Forty hours a week is 0.24",
    )

    def faults(self, known: Known) -> Iterator[Message]:
        if known("presence") and (total := round(sum(self.presence.values()), 9)) > 1:
            yield Message(
                "{key} adds up to {total:g}, more than a whole year. Lower it to 1.",
                key=Key("presence"),
                total=total,
            )
