"""Where a group may go, as `allowed.json` and in words."""

from collections.abc import Iterator, Sequence

from georisk.errors import Problem, as_lines
from georisk.language import Language
from georisk.messages import N
from georisk.risk.findings import Findings
from georisk.siting.clearance import CLEARANCE_M, is_on_the_site, too_near
from georisk.siting.placing import AllowedPlaces, Position, decimals_of
from georisk.version import __version__
from georisk.writers.conclusion import conclusion, conditions, verdict_table
from georisk.writers.summary import (
    FORMAT,
    Record,
    inputs_record,
    limits_record,
    people_record,
    site_record,
    unconfirmed_records,
)
from georisk.writers.worked import Rows

_M2_PER_HA = 10_000
_LIMITS = {
    "workers": N("the limit for workers"),
    "residents": N("the limit for residents"),
    "social": N("the limit for the social risk"),
}


def warnings_of(places: AllowedPlaces) -> list[Problem]:
    """Those of the site as it is, and any that the nearest place adds."""
    there = places.nearest.findings.all_warnings if places.nearest else ()
    return list(dict.fromkeys((*places.now.all_warnings, *there)))


def placement_summary(places: AllowedPlaces) -> Record:
    group, spot, site = places.group, places.nearest, places.group.site
    now, nearest = _assessed(places.now), None
    if spot:
        nearest = {
            "at": list(spot.at),
            "shift": _shift(places, spot),
            "distance_m": round(spot.distance_m, 1),
        }
        nearest |= _assessed(spot.findings) if spot.distance_m else now
    return {
        "format": FORMAT,
        **site_record(site),
        "id": group.head.id,
        "role": group.role,
        "moves": {role: [each.id for each in items] for role, items in group.members.items() if items},
        "within": group.within.id if group.within else None,
        "clearance_m": CLEARANCE_M,
        "anchor": list(_anchor(places)),
        "free_m2": round(places.free.area, 1),
        "allowed_m2": round(places.allowed.area, 1),
        "ruled_out_m2": {name: round(ground.area, 1) for name, ground in places.ruled_out.items()},
        "prevented_by": places.prevented_by,
        "fails_without": places.fails_without,
        "nearest": nearest,
        "now": now,
        "warnings": as_lines(warnings_of(places)),
        "version": __version__,
        "inputs": inputs_record(site),
    }


def _assessed(findings: Findings) -> Record:
    return {
        "ok": findings.verdicts.ok,
        **people_record(findings),
        "limits": limits_record(findings),
        "unconfirmed": unconfirmed_records(findings),
    }


def _anchor(places: AllowedPlaces) -> tuple[float, float]:
    return places.group.site.frame.point_in_crs(*places.group.anchor)


def _shift(places: AllowedPlaces, spot: Position) -> list[float]:
    decimals = decimals_of(places.group.site.frame) + 1
    return [round(new - old, decimals) for new, old in zip(spot.at, _anchor(places), strict=True)]


def answer(places: AllowedPlaces) -> Iterator[str]:
    group, spot, say = places.group, places.nearest, places.group.site.language
    id_, decimals = group.head.id, decimals_of(group.site.frame)

    def point(at: Sequence[float]) -> str:
        # With decimal points in either language, as a site file has them.
        return "({}, {})".format(*(f"{round(each, decimals) + 0.0:.{decimals}f}" for each in at))

    if spot is None:
        yield from _why_not(places, say)
    elif not spot.distance_m:
        yield say("{id} may stay where it is, with its centre at {at}.", id=id_, at=point(_anchor(places)))
    else:
        yield say(
            "The nearest place for {id} is {distance} m away: its centre goes from {old} to {new}.",
            id=id_,
            distance=round(spot.distance_m, 1),
            old=point(_anchor(places)),
            new=point(spot.at),
        )
        x, y = (f"{each + 0.0:+.{decimals + 1}f}" for each in _shift(places, spot))
        yield say("Add {x} to each x and {y} to each y. A full assessment there passes.", x=x, y=y)
    if places.allowed.area:
        yield say(
            "Its centre may lie on {allowed}, of the {free} where it has room.",
            allowed=_area(places.allowed.area, say),
            free=_area(places.free.area, say),
        )
        for name, ground in places.ruled_out.items():
            yield say("Ruled out by {limit}: {area}.", area=_area(ground.area, say), limit=say(_LIMITS[name]))
    elif spot:
        yield say("No other place was found for it.")
    if spot is None or spot.distance_m:
        yield say("As it stands now: {conclusion}", conclusion=conclusion(places.now.verdicts, say))
        if not is_on_the_site(group):
            yield say("It is not wholly inside the boundary now.")
        if near := too_near(group):
            yield say("It is now less than {gap} m from {ids}.", gap=CLEARANCE_M, ids=say.some_of(near))


def _area(area_m2: float, say: Language) -> str:
    if area_m2 < _M2_PER_HA:
        return say("{area} m²", area=say.number(round(area_m2, 1), 2))
    return say("{area} ha", area=say.number(area_m2 / _M2_PER_HA))


def _why_not(places: AllowedPlaces, say: Language) -> Iterator[str]:
    id_, names = places.group.head.id, places.prevented_by
    limits = say(" and ").join(say(_LIMITS[name]) for name in names)
    if not names:
        yield say("There is no place for {id}: it has no room, whatever the risk.", id=id_)
        return
    yield say("There is no place for {id}. It is prevented by {limits}.", id=id_, limits=limits)
    if places.fails_without:
        yield say("The rest of the site fails even without it, so moving it cannot be enough.")


def rules(places: AllowedPlaces) -> Iterator[str]:
    group, say = places.group, places.group.site.language
    others = [each.id for items in group.members.values() for each in items if each is not group.head]
    crossing = say.some_of([each.id for each in group.crossing])
    if others:
        yield say("These move with it: {ids}.", ids=", ".join(others))
    if group.within:
        yield say("It stays inside bund {bund}. To go farther, place the bund.", bund=group.within.id)
    elif crossing and group.role == "bund":
        yield say(
            "Pipes that cross its wall stay where they are, and may cross it anywhere: {ids}.", ids=crossing
        )
    elif crossing:
        yield say("It may cross only the bunds that it crosses now: {ids}.", ids=crossing)
    yield say(
        "It moves without turning, inside the boundary and {gap} m clear of other equipment, stated "
        "scenarios, bund walls, buildings and homes. Pipes to it are not rerouted.",
        gap=CLEARANCE_M,
    )
    yield say("The separation distances of the fire codes are not checked.")
    findings = places.nearest.findings if places.nearest else places.now
    if findings.verdicts.ok and not (findings.verdicts.workers and findings.verdicts.residents):
        yield conclusion(findings.verdicts, say)
    yield from conditions(findings, say)


def verdict_tables(places: AllowedPlaces) -> Iterator[tuple[str, Rows]]:
    """With their titles."""
    say = places.group.site.language
    yield say("Where it stands now"), verdict_table(places.now.verdicts, say)
    if places.nearest and places.nearest.distance_m:
        yield say("At the nearest place"), verdict_table(places.nearest.findings.verdicts, say)
