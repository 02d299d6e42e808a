"""The weather that an accident meets."""

from functools import lru_cache

from georisk.method.outcomes import Weather
from georisk.site.settings import Climate

Weathers = tuple[float, ...]
"""The chance of a calm, and then of each line of the wind rose. A weather is a position in it."""


@lru_cache(maxsize=64)
def weathers(climate: Climate, kind: Weather) -> Weathers:
    windy = {"any": climate.windy_share, "wind": float(climate.windy_share > 0), "calm": 0.0}[kind]
    total = sum(wind.share for wind in climate.wind) or 1.0
    return (1 - windy, *(windy * wind.share / total for wind in climate.wind))
