"""The files of `georisk place`: the allowed ground, and its map."""

from pathlib import Path
from typing import Any

import numpy as np
import shapely
from shapely.affinity import translate

from georisk.language import problem_lines
from georisk.messages import N
from georisk.siting.placing import AllowedPlaces
from georisk.writers.folder import replacing
from georisk.writers.geojson import write_allowed
from georisk.writers.placement import answer, rules, verdict_tables, warnings_of
from georisk.writers.sketch import Kind, Sketch, Thing, sketch
from georisk.writers.summary import as_json
from georisk.writers.web.page import MapPage

# The allowed ground is the darkest, and the outlines differ, so that no colour has to be told from another.
_ALLOWED = Kind(N("Allowed for its centre"), "#005a41", "#5cc4a4", weight=2, fill_opacity=0.65)
_RULED_OUT = {
    "workers": Kind(N("Over the limit for workers"), "#8a5f00", "#f7e8a6", 1, (2, 3), 0.65),
    "residents": Kind(N("Over the limit for residents"), "#d55e00", "#f6d5bb", 1, (6, 3), 0.65),
    "social": Kind(N("Over the limit for the social risk"), "#8e3f6b", "#e6c3dc", 1, (8, 3, 2, 3), 0.65),
}
_OUTLINE = Kind(N("Its outline at the nearest place"), "#0033cc", weight=2.5, dashes=(6, 4))
_MOVE = Kind(N("The move of its centre"), "#0033cc", weight=2)
_CENTRE = Kind(N("Its centre"), "#0033cc", "#0033cc", fill_opacity=1)


def write_placement(folder: Path, places: AllowedPlaces, summary: dict[str, Any]) -> list[Path]:
    with replacing(folder) as scratch:
        write_allowed(
            scratch / "allowed.geojson", places.allowed, places.group.head.id, places.group.site.frame
        )
        _write_map(scratch / "allowed.html", places)
        (scratch / "allowed.json").write_text(as_json(summary), "utf-8", newline="\n")
        return sorted(folder / file.name for file in scratch.iterdir())


def _write_map(path: Path, places: AllowedPlaces) -> None:
    group, site, say = places.group, places.group.site, places.group.site.language
    grounds = {_RULED_OUT[name]: ground for name, ground in places.ruled_out.items()}
    grounds[_ALLOWED] = places.allowed
    things: Sketch = {kind: [Thing(each, say(kind.name))] for kind, each in grounds.items() if each.area}
    things |= sketch(places.now, say)
    lines = list(answer(places))
    centres = [Thing(shapely.Point(group.anchor), group.head.id, (say("Where it stands now"),))]
    if places.nearest and places.nearest.distance_m:
        there = np.ravel(site.frame.to_ground(*np.array([places.nearest.at]).T))
        shapes = shapely.get_parts(translate(group.footprint, *(there - group.anchor)))
        if outlines := [Thing(each, group.head.id) for each in shapes if each.length]:
            things[_OUTLINE] = outlines
        things[_MOVE] = [Thing(shapely.LineString([group.anchor, there]), group.head.id, (lines[0],))]
        centres.append(Thing(shapely.Point(there), group.head.id, (say("At the nearest place"),)))
    things[_CENTRE] = centres
    page = MapPage(site, things, say)
    page.draw_the_site()
    page.write(
        path,
        "place.html",
        places=places,
        answer=lines,
        rules=list(rules(places)),
        tables=list(verdict_tables(places)),
        warnings=problem_lines(warnings_of(places), say),
    )
