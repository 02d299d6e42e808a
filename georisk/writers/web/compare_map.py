"""The files of `georisk compare`: both sites' contours on one map."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import shapely
from pyproj.enums import TransformDirection
from shapely.geometry.base import BaseGeometry

from georisk.errors import GeoriskError
from georisk.language import Language
from georisk.messages import Heading, Key, Message, N
from georisk.site.frame import Array, Frame, Move, unmoved
from georisk.site.model import Site
from georisk.writers.comparison import SIDES, Pair
from georisk.writers.folder import replacing
from georisk.writers.geojson import off_the_ground
from georisk.writers.sketch import FAILING, PASSING, WORST, Kind, Sketch, Thing, sketch
from georisk.writers.summary import as_json
from georisk.writers.web.page import MapPage

Contours = dict[float, BaseGeometry]

# Okabe and Ito's blue and vermilion, which the colour-blind can tell apart. B's dashes let A show through.
_LINES = Kind("", "#0072b2", weight=2.5), Kind("", "#d55e00", weight=2.5, dashes=(8, 7))
_ONLY = (
    Kind(N("Only in A, or as it is in A"), "#0072b2", "#9ecae1", weight=1.5, fill_opacity=0.35),
    Kind(N("Only in B, or as it is in B"), "#d55e00", "#fdbe85", 1.5, (4, 3), 0.35),
)
_HOMES = {
    (True, True): replace(PASSING, line="#555555", fill="#d9d9d9"),
    (False, False): FAILING,
    (False, True): Kind(N("Homes over the limit in A only"), "#003c5f", "#0072b2", weight=1.5),
    (True, False): Kind(N("Homes over the limit in B only"), "#6b2f00", "#e69f00", 1.5, (4, 3)),
}
_SAME_M = 0.05


def onto_one_map(a: Site, b: Site) -> Move:
    """From B's ground to A's."""
    if (a.frame.crs is None) != (b.frame.crs is None):
        plan, other = ("A", "B") if a.frame.crs is None else ("B", "A")
        raise GeoriskError(
            Message(
                "{plan} is a local plan and {other} has a place on the earth, so they cannot share a map. "
                "Give {plan} a {tie}, or give both one {crs}.",
                plan=plan,
                other=other,
                tie=Heading("[tie]"),
                crs=Key("crs", typed=True),
            )
        )
    move = unmoved if a.frame.crs is None else _between(a.frame, b.frame)
    gap_km = a.footprint.distance(off_the_ground(b.footprint.envelope, move)) / 1000
    if not gap_km <= a.settings.max_gap_km:
        raise GeoriskError(
            Message(
                "A and B lie more than {gap:g} km apart, so they cannot share a map. "
                "Check their {crs}. If the distance is real, raise {key} in A.",
                gap=a.settings.max_gap_km,
                crs=Key("crs"),
                key=Key("settings", "max_gap_km", named="max_gap_km", typed=True),
            )
        )
    return move


def _between(a: Frame, b: Frame) -> Move:
    def move(x: Array, y: Array) -> tuple[Array, Array]:
        if a.crs == b.crs:
            return a.to_ground(*b.from_ground(x, y))
        assert a.to_wgs84 is not None
        back = TransformDirection.INVERSE
        return a.to_ground(*a.to_wgs84.transformer.transform(*b.to_lonlat(x, y), direction=back))

    return move


def write_comparison(folder: Path, pair: Pair, contours: Sequence[Contours], move: Move) -> list[Path]:
    with replacing(folder) as scratch:
        _write_map(scratch / "comparison.html", pair, contours, move)
        (scratch / "comparison.json").write_text(as_json(pair.record), "utf-8", newline="\n")
        return sorted(folder / file.name for file in scratch.iterdir())


def _write_map(path: Path, pair: Pair, contours: Sequence[Contours], move: Move) -> None:
    say, moves = pair.say, (unmoved, move)
    sketches = [
        {
            kind: [replace(each, geometry=off_the_ground(each.geometry, onto)) for each in things]
            for kind, things in sketch(findings, say).items()
            if kind is not WORST
        }
        for findings, onto in zip(pair.findings, moves, strict=True)
    ]
    page = MapPage(pair.findings[0].site, _joined(*sketches), say)
    levels = sorted({level for each in contours for level in each}, reverse=True)
    layers = []
    for side, kind, found, onto in zip(SIDES, _LINES, contours, moves, strict=True):
        group = page.group(_contours_name(side, say))
        for level, ground in found.items():
            title = say("Potential risk of {risk} a year or more", risk=say.risk(level))
            thing = Thing(off_the_ground(ground, onto), f"{side.upper()}: {title}")
            page.outline(kind, thing, f"{side.upper()} {say.risk(level)}", group)
            layers.append((group.get_name(), levels.index(level)))
    page.draw_the_site()
    verdicts, left_out = pair.verdict_table()
    page.write(
        path,
        "compare.html",
        pair=pair,
        verdicts=verdicts,
        left_out=left_out,
        lines=[(kind, _contours_name(side, say)) for side, kind in zip(SIDES, _LINES, strict=True)],
        levels=[say.risk(level) for level in levels],
        layers=layers,
    )


def _contours_name(side: str, say: Language) -> str:
    return say("Risk contours of {side}", side=side.upper())


def _joined(a: Sketch, b: Sketch) -> Sketch:
    """What both have alike is drawn once, as on any map. The rest takes its site's colour."""

    def key(kind: Kind, thing: Thing) -> tuple[Kind, str]:
        return PASSING if kind is FAILING else kind, thing.title

    of_b = {key(kind, thing): (kind, thing) for kind, things in b.items() for thing in things}
    found: Sketch = {kind: [] for kind in _ONLY}
    for kind, thing in ((kind, thing) for kind, things in a.items() for thing in things):
        other_kind, other = of_b.get(key(kind, thing), (kind, None))
        if other is None or shapely.hausdorff_distance(thing.geometry, other.geometry) > _SAME_M:
            found[_ONLY[0]].append(replace(thing, title=f"A: {thing.title}"))
            continue
        del of_b[key(kind, thing)]
        lines = tuple(Pair.by_side([list(thing.lines), list(other.lines)]))
        shown = _HOMES[kind is PASSING, other_kind is PASSING] if kind in (PASSING, FAILING) else kind
        found.setdefault(shown, []).append(replace(thing, lines=lines))
    found[_ONLY[1]] = [replace(thing, title=f"B: {thing.title}") for _, thing in of_b.values()]
    for kind in _ONLY:
        found[kind].sort(key=lambda thing: -thing.geometry.area)
    return {kind: things for kind, things in found.items() if things}
