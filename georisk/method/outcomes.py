"""The fires and explosions that an accident can end in, and what sets each apart."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Final, Literal

Outcome = Literal["pool_fire", "jet_fire", "flash_fire", "explosion", "fireball", "bleve"]
Weather = Literal["any", "wind", "calm"]
OwnItem = Literal["exposed", "standing", "spent"]
"""What can light the item that an accident starts from: the accident, only a later fire, or nothing."""

POOL_FIRE: Final = "pool_fire"
JET_FIRE: Final = "jet_fire"
FLASH_FIRE: Final = "flash_fire"
EXPLOSION: Final = "explosion"
FIREBALL: Final = "fireball"
BLEVE: Final = "bleve"
NO_FIRE: Final = "no_fire"
"""A branch can end in it too, but it makes no scenario."""


@dataclass(frozen=True)
class OutcomeTraits:
    is_cloud: bool = False
    has_ball: bool = False
    has_blast: bool = False
    needs_liquid: bool = False
    takes_dust: bool = False
    is_from_centre: bool = True
    """Whether its reach is given from the centre, and not from the pool's edge."""
    leaking_item: OwnItem = "spent"
    """What becomes of a tank or vessel that leaks. It is still full while its pool or its jet burns."""
    needed_keys: tuple[str, ...] = ("mass_kg",)
    optional_keys: tuple[str, ...] = ()
    """Both of a stated scenario."""

    @property
    def usual_weather(self) -> Weather:
        return "calm" if self.is_cloud else "any"


OUTCOMES: Mapping[str, OutcomeTraits] = {
    POOL_FIRE: OutcomeTraits(needs_liquid=True, is_from_centre=False, leaking_item="exposed", needed_keys=()),
    JET_FIRE: OutcomeTraits(
        # A jet points away from its item.
        leaking_item="standing",
        needed_keys=("flow_kg_s", "phase"),
        optional_keys=("jet_towards", "horizontal_jet_share", "hole_mm"),
    ),
    FLASH_FIRE: OutcomeTraits(is_cloud=True, is_from_centre=False, optional_keys=("evaporation_s",)),
    EXPLOSION: OutcomeTraits(
        is_cloud=True, has_blast=True, takes_dust=True, optional_keys=("congestion", "participation")
    ),
    FIREBALL: OutcomeTraits(has_ball=True),
    BLEVE: OutcomeTraits(
        has_ball=True,
        has_blast=True,
        needs_liquid=True,
        optional_keys=("relief_gauge_kpa", "relief_abs_kpa", "burst_temperature_c"),
    ),
}
