"""The unconfirmed values that a result rests on."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from georisk.consequences.explosion import Explosion
from georisk.consequences.profile import OVERPRESSURE
from georisk.messages import Message, joined
from georisk.method.unconfirmed import UNCONFIRMED, Value
from georisk.scenarios.scenario import Scenario
from georisk.site.model import Site

_SHARES = np.geomspace(1e-4, 1, 200)


@dataclass(frozen=True)
class Reliance:
    setting: str
    value: Value
    is_own: bool

    @property
    def quantity(self) -> Message:
        """What it is, in words."""
        return UNCONFIRMED[self.setting].quantity

    @property
    def doubt(self) -> Message:
        return UNCONFIRMED[self.setting].doubt

    @property
    def text(self) -> Message:
        """With its value, and the key of [settings] that changes it."""
        numbers = self.value if isinstance(self.value, tuple) else (self.value,)
        # A `Key` would name the quantity a second time.
        return Message(
            "{quantity} is {value} (key {key})",
            quantity=self.quantity,
            value=joined(numbers, ", ", ".10g"),
            key=self.setting,
        )

    def __str__(self) -> str:
        return self.text


def reliances(site: Site, scenarios: Sequence[Scenario]) -> list[Reliance]:
    """Those that some formula has taken, which the steps show. The user's own are listed in any edition."""
    effects = dict.fromkeys(each.effect for each in scenarios if each.frequency_per_year)
    profiles = dict.fromkeys(
        profile for each in effects for _, harm in each.harms[:2] for profile in harm.profiles
    )
    steps = [step for effect in effects for step in effect.steps]
    steps += (step for profile in profiles for step in profile.steps)
    # The formulas for a distance are the same for all profiles of a kind.
    kinds = {type(profile): profile for profile in profiles}
    steps += (step for profile in kinds.values() for step in profile.steps_at(1.0))
    taken, own = {name for step in steps for name in step.inputs}, site.settings.own_values
    explosions = [each for each in profiles if isinstance(each, Explosion)]
    return [
        Reliance(name, site.edition.values[name], name in own)
        for name, each in UNCONFIRMED.items()
        if name in taken and (name in site.edition.unconfirmed or name in own)
        if not each.rivals or any(_changes(blast, name, each.rivals) for blast in explosions)
    ]


def _changes(explosion: Explosion, name: str, rivals: Sequence[float]) -> bool:
    """Whether another value would change a death, or the pressure within a zone."""
    weakest_kpa = min(each.value for each in explosion.edition.thresholds if each.quantity == OVERPRESSURE)
    reaches_m = {
        "lethality": explosion.reach_m,
        OVERPRESSURE: explosion.distance_to(OVERPRESSURE, weakest_kpa),
    }
    others = (replace(explosion, edition=explosion.edition.with_values({name: each})) for each in rivals)
    return any(
        np.any(explosion.factor(quantity, reach_m * _SHARES) != other.factor(quantity, reach_m * _SHARES))
        for other in others
        for quantity, reach_m in reaches_m.items()
        if reach_m
    )
