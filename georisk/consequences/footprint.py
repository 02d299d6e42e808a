"""A footprint: what one accident does in one weather, where no curve against distance can say it."""

from abc import ABC, abstractmethod
from collections.abc import Mapping

import shapely
from shapely.geometry.base import BaseGeometry

from georisk.consequences.profile import Profile
from georisk.consequences.shape import Shape
from georisk.messages import Message
from georisk.method.edition import Edition
from georisk.method.steps import Step
from georisk.method.vulnerability import People
from georisk.physics.constants import Array, Floats

FLAME = "flame"
FLAMMABLE = "flammable"

Box = tuple[float, float, float, float]
"""West, south, east and north."""

# A reach that was found along rays may be a little more between them.
_REACH_SLACK = 1.1


class Footprint(ABC):
    """Equal accidents share one instance. Coordinates are flat arrays, in metres on the ground."""

    edition: Edition
    source: Shape
    """Where the accident is. Distances are given from its edge."""
    name: Message
    """Among the other weathers of its accident."""
    steps: tuple[Step, ...]
    """What holds at every point."""

    @abstractmethod
    def lethality(self, x: Array, y: Array, shift_m: Floats = 0.0) -> Array:
        """With a shift, no less than the most (if it is negative), or no more than the least, that near."""

    @abstractmethod
    def ground_above(self, quantity: str, threshold: float | None) -> BaseGeometry | None:
        """Where a quantity is at least that much; or, with no threshold, its `FLAME` or `FLAMMABLE` ground.

        None if there is no such ground.
        """

    @abstractmethod
    def steps_at(self, x: float, y: float) -> tuple[Step, ...]:
        """By the formulas themselves. The last is the lethality."""

    @abstractmethod
    def for_people(self, people: People) -> "Footprint | None":
        """The same with their vulnerability. None if it cannot harm them."""

    @property
    @abstractmethod
    def reach_m(self) -> float:
        """The farthest distance at which anyone dies."""

    @property
    def radius_m(self) -> float:
        """Surely nobody dies farther from the core of its source."""
        return self.source.margin_m + _REACH_SLACK * self.reach_m + 1

    @property
    def bounds(self) -> Box:
        """Nobody dies outside it. A narrow footprint is read faster if it gives a closer box."""
        west, south, east, north = self.source.core.bounds
        return west - self.radius_m, south - self.radius_m, east + self.radius_m, north + self.radius_m

    @property
    def curves(self) -> Mapping[Profile, tuple[Message, ...]]:
        """The profiles that it is built from, if any, each with the words that tell it from the whole."""
        return {}

    def farthest_m(self, ground: BaseGeometry) -> float:
        return float(self.source.distance_m(*shapely.get_coordinates(ground).T).max())
