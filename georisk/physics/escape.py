"""The chance of death in a burning building (paragraphs 2.6.5 to 2.6.14). Times are in seconds."""

import math

BEST, WORST = 0.999, 0.001
"""The chances of leaving by the routes in good time, and too late."""
MARGIN = 0.8
"""The share of the blocking time that people may use."""


def fire_frequency_by_area(per_m2_year: float, area_m2: float) -> float:
    """Fires a year (table П2.3)."""
    return per_m2_year * area_m2


def fire_frequency_by_power(factor: float, exponent: float, area_m2: float) -> float:
    """Fires a year in a large room (П2.1).

    >>> round(fire_frequency_by_power(0.00006, 0.9, 100_000), 3)
    1.897
    """
    return float(factor * area_m2**exponent)


def start_by_area(area_m2: float) -> float:
    """Time until people notice a fire in their own room, where things block the view (Order 533, 11)."""
    return 5 + 0.01 * area_m2


def route_chance(walking_s: float, start_s: float, blocking_s: float) -> float:
    """Chance of leaving by the routes (formulas 6 and 7). It is never above that of leaving in good time.

    >>> route_chance(6, 30, 319), route_chance(20, 30, 40), route_chance(32, 0, 40)
    (0.999, 0.4, 0.001)
    """
    if walking_s >= MARGIN * blocking_s:
        return WORST
    if walking_s + start_s <= MARGIN * blocking_s:
        return BEST
    return min((MARGIN * blocking_s - walking_s) / start_s, BEST)


def time_margin(
    walking_s: float, start_s: float, blocking_s: float, walking_spread: float, blocking_spread: float
) -> float:
    """The time to spare, in standard deviations (Order 533, formula 8). Each spread is a share of its time.

    >>> time_margin(100, 10, 100, 0.3, 0.4)
    -0.6
    """
    deviation_s = math.hypot(walking_spread * walking_s, blocking_spread * blocking_s)
    return (MARGIN * blocking_s - walking_s - start_s) / deviation_s


def normal_route_chance(time_margin: float) -> float:
    """Chance of leaving by the routes, where the times scatter normally (Order 533, formula 7).

    >>> round(normal_route_chance(1), 4)
    0.8413
    """
    return math.erfc(-time_margin / math.sqrt(2)) / 2


def escape_chance(route_chance: float, other_exit_chance: float) -> float:
    """Chance of leaving by the routes or by any other exit (formula 5).

    >>> round(escape_chance(0.999, 0.03), 5)
    0.99903
    """
    return 1 - (1 - route_chance) * (1 - other_exit_chance)


def any_protection(
    suppression: float, detection: float, warning: float, smoke_control: float, barriers: float
) -> float:
    """Chance that some system protects people (formula 8). Detection and warning count only together.

    >>> round(any_protection(0.6, 0.8, 0.8, 0, 0), 3)
    0.856
    """
    return 1 - (1 - suppression) * (1 - detection * warning) * (1 - smoke_control) * (1 - barriers)


def protection_apart(suppression: float, detection: float, warning: float, smoke_control: float) -> float:
    """The same where suppression starts by itself (Order 533, formula 9).

    >>> round(protection_apart(0.9, 0.8, 0.8, 0.8), 4)
    0.9768
    """
    return 1 - (1 - suppression) * (1 - detection * (1 - (1 - smoke_control) * (1 - warning)))


def protection_by_detection(
    suppression: float, detection: float, warning: float, smoke_control: float
) -> float:
    """The same where detection starts everything (Order 533, formula 10).

    >>> round(protection_by_detection(0.9, 0.8, 0.8, 0.8), 4)
    0.7968
    """
    return detection * (1 - (1 - suppression) * (1 - smoke_control) * (1 - warning))


def room_lethality(escape_chance: float, protection: float) -> float:
    """Chance of death in a room (formula 4)."""
    return (1 - escape_chance) * (1 - protection)
