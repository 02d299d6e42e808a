"""What moves when an item is moved, and the site as it then is."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar, cast

import shapely
from shapely.affinity import translate
from shapely.geometry.base import BaseGeometry

from georisk.errors import GeoriskError, nearest
from georisk.messages import Message, some_of
from georisk.site.base import Model
from georisk.site.equipment.base import Equipment
from georisk.site.model import Site, bund_around
from georisk.site.sources import Bund, StatedScenario

M = TypeVar("M", bound=Model)
Shift = tuple[float, float]
"""Metres along x and y on the ground, from where a thing stands now."""

LISTS = {
    "bund": "bunds",
    "equipment": "equipment",
    "scenario": "scenarios",
    "building": "buildings",
    "burning_object": "burning_objects",
    "area": "areas",
}
"""The roles that can move, with the site's list of each."""

# Outlines traced from a plan overlap a little.
_SLACK_M = 0.1


@dataclass(frozen=True)
class Group:
    """An item, or a bund with all that stands in it. It keeps its shape and does not turn."""

    site: Site
    role: str
    head: Equipment | StatedScenario | Bund

    @cached_property
    def anchor(self) -> tuple[float, float]:
        centre = self.head.geometry.centroid
        return centre.x, centre.y

    @cached_property
    def members(self) -> dict[str, list[Any]]:
        """By role, the head included."""
        found: dict[str, list[Any]] = {role: [] for role in LISTS}
        if isinstance(self.head, Bund):
            for role in (role for role in LISTS if role != "bund"):
                items = getattr(self.site, LISTS[role])
                found[role] = [each for each in items if _stands_in(each, self.head, self.site)]
        return found | {self.role: [self.head]}

    @property
    def solids(self) -> list[Any]:
        """All its members that take up room."""
        return [each for role, items in self.members.items() if role != "area" for each in items]

    @cached_property
    def footprint(self) -> BaseGeometry:
        return shapely.union_all([footprint_of(each) for each in self.solids])

    @cached_property
    def within(self) -> Bund | None:
        """The bund that it stands in, and must stay in."""
        bunds = () if isinstance(self.head, Bund) else self.site.bunds
        return next((bund for bund in bunds if _stands_in(self.head, bund, self.site)), None)

    @cached_property
    def crossing(self) -> list[Any]:
        """The bunds whose walls this pipe crosses, or the pipes that cross this bund's wall."""
        others: list[Any] = []
        if isinstance(self.head, Bund):
            others = [each for each in self.site.equipment if each.IS_LINE]
        elif isinstance(self.head, Equipment) and self.head.IS_LINE and not self.within:
            others = list(self.site.bunds)
        met = (each for each in others if each.geometry.intersects(self.head.geometry))
        return [each for each in met if not self.holds(each)]

    def holds(self, item: Any) -> bool:
        return id(item) in self._identities

    def moved(self, shift: Shift) -> Site:
        """The whole site, with the group moved."""
        return self._site_of(lambda each: shifted(each, shift) if self.holds(each) else each)

    @cached_property
    def alone(self) -> Site:
        return self._site_of(lambda each: each if self.holds(each) else None)

    @cached_property
    def rest(self) -> Site:
        return self._site_of(lambda each: None if self.holds(each) else each)

    @cached_property
    def _identities(self) -> set[int]:
        return {id(each) for items in self.members.values() for each in items}

    def _site_of(self, change: Callable[[Any], Any]) -> Site:
        lists = {name: tuple(filter(None, map(change, getattr(self.site, name)))) for name in LISTS.values()}
        return changed(self.site, **lists)


def group_named(site: Site, id_: str) -> Group:
    roles = ("equipment", "scenario", "bund")
    every = [(role, item) for role in roles for item in getattr(site, LISTS[role])]
    found = [Group(site, role, item) for role, item in every if item.id == id_.strip()]
    if found[1:]:
        raise GeoriskError(
            Message('"{id}" is the id of both a bund and an item. Rename one of them.', id=id_)
        )
    if found:
        return found[0]
    ids = [item.id for _, item in every]
    remedy = Message("Use one of: {choices}.", choices=some_of(ids)) if ids else Message("The site has none.")
    if match := nearest(id_, ids):
        remedy = Message('Did you mean "{choice}"?', choice=match)
    raise GeoriskError(
        Message(
            '"{id}" is no equipment, stated scenario or bund of this site. {remedy}', id=id_, remedy=remedy
        )
    )


def changed(model: M, **values: Any) -> M:
    """Unlike `model_copy`, it leaves behind what was cached from the old values."""
    kept = {key: getattr(model, key) for key in type(model).model_fields}
    return cast(M, type(model).model_construct(model.model_fields_set, **kept | values))


def shifted(item: Any, shift: Shift) -> Any:
    return changed(item, geometry=translate(item.geometry, *shift))


def footprint_of(item: Any) -> BaseGeometry:
    return getattr(item, "footprint", item.geometry)


def _stands_in(item: Any, bund: Bund, site: Site) -> bool:
    if isinstance(item, Equipment) and not item.IS_LINE:
        return bund_around(item, site.bunds) is bund
    return bool(bund.geometry.buffer(_SLACK_M).covers(item.geometry))
