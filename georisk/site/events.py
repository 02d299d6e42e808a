"""The user's own figures for an event, and their own event trees."""

import math
from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from georisk.messages import Key, Message
from georisk.method.outcomes import Outcome, Weather
from georisk.method.phases import Outflow
from georisk.site.base import Item, Known, Model, NotNegative, Positive, Share, Text, as_list

FREQUENCY_KEYS = ("frequency_per_year", "frequency_per_m_year", "frequency_per_operation")

_ROUNDING = 1e-6


class OwnEvent(Model):
    """Your own figures for one event of an item, such as `[equipment.events.leak_25mm]`.

    A name that the tables lack adds a leak, which needs a frequency and `hole_mm`. A tank's `venting` and
    `open_surface` happen only if they are given a frequency. A vessel's `outside_fire` is its bleve.
    """

    frequency_per_year: NotNegative | None = Field(None, le=1000, description="For the whole item")
    frequency_per_m_year: NotNegative | None = Field(None, le=1, description="For a metre of a pipeline")
    frequency_per_operation: Share | None = Field(None, description="For one use of a hose")
    hole_mm: Positive | None = Field(None, le=3000, description="Diameter of the hole")
    hole_height_m: NotNegative | None = Field(
        None, description="Height of a tank's hole above its base. Only the liquid above it drains"
    )
    phase: Outflow | None = Field(
        None, description="Whether a vessel's hole is below its liquid, or above it in the vapour"
    )
    flow_kg_s: Positive | None = Field(None, le=100_000, description="The first flow")
    mass_kg: Positive | None = Field(None, le=1e9, description="All that is released")
    duration_s: Positive | None = Field(
        None, le=3600, description="How long a tank's vapour goes on; if absent, 3600"
    )
    tree: Text | None = Field(None, description="The id of the [[tree]] that this event follows")

    @property
    def given(self) -> list[str]:
        return [key for key in type(self).model_fields if getattr(self, key) is not None]


class OwnBranch(Model):
    """One end of a tree. Branches that end in the same outcome are one scenario."""

    outcome: Literal[Outcome, "no_fire"] = Field(description="What happens")
    chance: Annotated[tuple[Share, ...], BeforeValidator(as_list)] = Field(
        min_length=1, description="Its chance, or the chances along its way, such as [0.8, 0.24]"
    )
    weather: Weather | None = Field(
        None, description="What its fire meets; if absent, a calm for a cloud and any weather for the rest"
    )


class Tree(Item):
    """An event tree of your own. Equipment, or one of its events, names it in place of the standard one."""

    branches: tuple[OwnBranch, ...] = Field(min_length=1, description="Its ends, whose chances add up to 1")

    def faults(self, known: Known) -> Iterator[Message]:
        if not known("branches"):
            return
        total = sum(math.prod(branch.chance) for branch in self.branches)
        if abs(total - 1) > _ROUNDING:
            remedy = (
                Message('Is a branch missing, such as {key} = "no_fire"?', key=Key("outcome", typed=True))
                if total < 1
                else Message("Lower them.")
            )
            yield Message(
                "its branches add up to {total:.7g}, but must add up to 1. {remedy}",
                total=total,
                remedy=remedy,
            )
