"""A scenario: one branch of one event tree."""

from collections.abc import Iterable
from dataclasses import dataclass

from georisk.consequences.harm import Harm
from georisk.consequences.profile import Profile
from georisk.language import term
from georisk.messages import Message, N
from georisk.method.outcomes import OUTCOMES, OutcomeTraits, OwnItem
from georisk.method.steps import Step
from georisk.method.vulnerability import People
from georisk.scenarios.event_trees import Branch
from georisk.scenarios.weather import Weathers

Harms = tuple[tuple[float, Harm], ...]
"""The places and forms that an accident can take, each with its share of the frequency."""

STATED = N("stated")
"""The event of a scenario that the user states."""


@dataclass(frozen=True, eq=False)
class Effect:
    """What an outcome does, however often it happens."""

    outcome: str
    substance: str
    harms: Harms
    steps: tuple[Step, ...]
    weathers: Weathers
    mass_kg: float | None = None
    """The liquid of a pool fire or a fireball, or the fuel in a cloud."""
    area_m2: float | None = None
    doubts: tuple[Message, ...] = ()

    @property
    def traits(self) -> OutcomeTraits:
        return OUTCOMES[self.outcome]

    @property
    def is_from_centre(self) -> bool:
        return self.traits.is_from_centre

    @property
    def has_other_ways(self) -> bool:
        """Whether a wind or a jet's direction tells one of its accidents from another."""
        return any(harm.has_other_ways for _, harm in self.harms)

    @property
    def varies(self) -> bool:
        """Whether that or the place does."""
        return (
            self.has_other_ways
            or len(self.harms) > 1
            or any(harm.route is not None for _, harm in self.harms)
        )

    def harms_for(self, people: People) -> Harms:
        """With their vulnerability, and without those that cannot harm them."""
        if people == "anyone":
            return self.harms
        return tuple((share, own) for share, harm in self.harms if (own := harm.for_people(people)))

    @property
    def reach_m(self) -> float:
        reaches_m = (harm.reach_m + self.is_from_centre * harm.shape.margin_m for _, harm in self.harms)
        return max(reaches_m, default=0.0)


def profiles_of(effects: Iterable[Effect]) -> list[Profile]:
    return list(
        dict.fromkeys(each for effect in effects for _, harm in effect.harms for each in harm.profiles)
    )


@dataclass(frozen=True)
class Scenario:
    id: str
    source: str
    part: str
    """The source; for a pipe that crosses a wall, a message that also names the part."""
    event: str
    frequency_per_year: float
    frequency_steps: tuple[Step, ...]
    effect: Effect
    phase: str = ""
    flow_kg_s: float | None = None
    lights: str = ""
    """The items that it may set on fire. Any words among their ids make it a message."""
    lit_by: str = ""
    """For a secondary fire, the items whose accidents start it."""
    spreads: bool = False
    """Whether it lights what it reaches, by the thresholds."""
    own_item: OwnItem = "spent"
    tree: tuple[Branch, ...] = ()
    """All the branches of its release's tree."""

    @property
    def steps(self) -> tuple[Step, ...]:
        return self.frequency_steps + self.effect.steps

    @property
    def title(self) -> str:
        """What its id says, as a message."""
        if self.event == STATED and self.id == self.source:
            return self.id
        event, outcome = term(self.event), term(self.effect.outcome)
        title = Message("{part}: {event}, {outcome}", part=self.part, event=event, outcome=outcome)
        # Only under bund escalation does what it lights tell one scenario from another.
        if self.spreads or not self.lights:
            return title
        return Message("{scenario}; lights {tanks}", scenario=title, tanks=self.lights)
