"""The flow of people along a route (appendix 5, part II). As in table П5.1, speeds are in metres a minute.

An intensity times a width is a flow: the area of people that passes in a minute.
"""

from georisk.physics.constants import Floats

PERSON_M2 = 0.125
"""The floor that one person covers (П5.15)."""
WIDE_DOOR_M = 1.6
MINUTE_S = 60.0


def crowd_density(people: Floats, person_m2: float, length_m: Floats, width_m: Floats) -> Floats:
    """Share of a first segment's floor that people cover (П5.15).

    >>> crowd_density(16, 0.125, 10, 2)
    0.1
    """
    return people * person_m2 / (length_m * width_m)


def people_flow(intensity_m_min: Floats, width_m: Floats) -> Floats:
    """What a segment passes on to the next, m²/min. Flows that merge add up (П5.16, П5.22)."""
    return intensity_m_min * width_m


def flow_intensity(inflow_m2_min: Floats, width_m: Floats) -> Floats:
    """Intensity on a later segment, m/min (П5.16, П5.22)."""
    return inflow_m2_min / width_m


def segment_time(length_m: Floats, speed_m_min: Floats) -> Floats:
    """Time to walk a segment, s (П5.14, П5.17).

    >>> segment_time(10, 100)
    6.0
    """
    return MINUTE_S * length_m / speed_m_min


def narrow_door_intensity(width_m: Floats) -> Floats:
    """Intensity in a door under 1.6 m wide with a queue before it, m/min (note to table П5.1).

    >>> narrow_door_intensity(1.6)
    8.5
    """
    return 2.5 + 3.75 * width_m


def queue_delay(
    people: Floats, person_m2: float, intensity_m_min: Floats, width_m: Floats, inflow_m2_min: Floats
) -> Floats:
    """Time lost before a segment that passes less than arrives, s (П5.19).

    >>> round(queue_delay(40, 0.125, 6.25, 1, 24), 1)
    35.5
    """
    return MINUTE_S * people * person_m2 * (1 / (intensity_m_min * width_m) - 1 / inflow_m2_min)


def queue_time(people: Floats, person_m2: float, intensity_m_min: Floats, width_m: Floats) -> Floats:
    """How long that queue lasts, s (П5.20).

    >>> queue_time(40, 0.125, 6.25, 1)
    48.0
    """
    return MINUTE_S * people * person_m2 / (intensity_m_min * width_m)
