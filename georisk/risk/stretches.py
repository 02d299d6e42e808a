"""An accident on a pipe, place by place."""

from dataclasses import dataclass

import numpy as np
import shapely

from georisk.scenarios.scenario import Effect

_STRETCHES = 20


@dataclass(frozen=True)
class Stretch:
    along_m: float
    """From the pipe's start to its middle."""
    distance_m: float
    share: float
    """Of the pipe's length."""
    lethality: float


def stretches(effect: Effect, x: float, y: float) -> list[Stretch]:
    """Equal parts of what is in reach of the point. There are none unless the effect keeps to one route."""
    route, *others = {harm.route for _, harm in effect.harms}
    if route is None or others:
        return []
    point = shapely.Point(x, y)
    in_reach = route.intersection(point.buffer(max(harm.extent_m for _, harm in effect.harms), 64))
    if not in_reach.length:
        return []
    places = shapely.line_interpolate_point(
        in_reach, (np.arange(_STRETCHES) + 0.5) / _STRETCHES, normalized=True
    )
    offsets = (x, y) - shapely.get_coordinates(places)
    lethality = sum(share * harm.lethality(*offsets.T) for share, harm in effect.harms)
    share = in_reach.length / route.length / _STRETCHES
    found = zip(
        shapely.line_locate_point(route, places), np.hypot(*offsets.T), np.asarray(lethality), strict=True
    )
    return [Stretch(along_m, distance_m, share, each) for along_m, distance_m, each in sorted(found)]
