"""Finding where an item may go."""

import os
from functools import cached_property
from pathlib import Path
from typing import Any

from shapely.geometry.base import BaseGeometry

from georisk.language import Language, problem_lines
from georisk.progress import Progress, silent
from georisk.site.model import Site
from georisk.siting.placing import AllowedPlaces, find_places
from georisk.writers import placement as words
from georisk.writers.geojson import off_the_ground
from georisk.writers.summary import plain_copy
from georisk.writers.worked import Rows


def place(site: Site, id: str, *, progress: Progress | None = None) -> "Placement":
    """Where an item, a stated scenario, or a bund with all that stands in it may go within the boundary."""
    if not isinstance(site, Site):
        raise TypeError(f"place takes what load_site returns, not {type(site).__name__}")
    return Placement(find_places(site, id, progress or silent))


class Placement:
    """The answer of `place`. Coordinates are in the site's `crs`."""

    def __init__(self, places: AllowedPlaces) -> None:
        self._places = places
        self._site = places.group.site

    def __repr__(self) -> str:
        return f"<Placement of {self._places.group.head.id!r}: {self._places.allowed.area:.0f} m² allowed>"

    @property
    def allowed(self) -> BaseGeometry:
        """The (Multi)Polygon in which the anchor may lie. It is empty if there is no such ground."""
        return off_the_ground(self._places.allowed, self._site.frame.from_ground)

    @property
    def anchor(self) -> tuple[float, float]:
        """The centroid of the item or the bund, where it is now."""
        return self._site.frame.point_in_crs(*self._places.group.anchor)

    @property
    def nearest(self) -> tuple[float, float] | None:
        """The nearest place for the anchor, which a full assessment has passed; the anchor if it may stay."""
        return self._places.nearest.at if self._places.nearest else None

    @property
    def summary(self) -> dict[str, Any]:
        """As in `allowed.json`."""
        return plain_copy(self._summary)

    def write(self, folder: str | os.PathLike[str]) -> list[Path]:
        """Writes `allowed.geojson`, `allowed.html` and `allowed.json`. If it fails, earlier ones stay."""
        from georisk.writers.web.place_map import write_placement

        return write_placement(Path(folder), self._places, self._summary)

    @cached_property
    def _summary(self) -> dict[str, Any]:
        return words.placement_summary(self._places)


def placement_lines(placement: Placement) -> list[str]:
    """The answer, and then the rules that it rests on, in the site's language."""
    return [*words.answer(placement._places), *words.rules(placement._places)]


def placement_passages(placement: Placement) -> list[str | Rows]:
    """The same for a terminal, with the verdicts."""
    places = placement._places
    passages: list[str | Rows] = ["", *words.answer(places)]
    for title, table in words.verdict_tables(places):
        passages += ["", title, table]
    return [*passages, "", *words.rules(places)]


def placement_language(placement: Placement) -> Language:
    return placement._site.language


def placement_warnings(placement: Placement) -> list[str]:
    return problem_lines(words.warnings_of(placement._places), placement_language(placement))
