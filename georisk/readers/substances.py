"""The substances that a site's items name."""

from collections.abc import Sequence

from georisk.errors import GeoriskError, Origin, about
from georisk.messages import Key, Message, reason
from georisk.method.edition import Edition
from georisk.method.substances import Substance, find_substance
from georisk.readers.inbox import Inbox
from georisk.readers.items import of_type
from georisk.readers.keys import Checked
from georisk.site import suitability
from georisk.site.base import Item
from georisk.site.buildings.buildings import Building
from georisk.site.buildings.rooms import RoomExplosion
from georisk.site.equipment.base import Equipment
from georisk.site.events import Tree
from georisk.site.settings import Climate
from georisk.site.sources import StatedScenario
from georisk.site.substance import OwnSubstance
from georisk.vocabulary import plain


def resolve_substances(
    drafts: Sequence[Checked[Item]], edition: Edition, inbox: Inbox
) -> dict[str, Substance]:
    """The substance for each name that an item uses. The site's own come before the built-in ones."""

    def find(key: str, name: str, among: Sequence[Substance], origin: Origin) -> Substance | None:
        try:
            return find_substance(name, among)
        except GeoriskError as error:
            inbox.errors.append(origin.says(about(Key(key), reason(error))))
            return None

    own: dict[Substance, Origin] = {}
    broken = set()
    for draft in drafts:
        if isinstance(item := draft.model, OwnSubstance):
            like = find("like", item.like, edition.substances, item.origin) if item.like else None
            if draft.is_valid and (like or not item.like):
                own[item.based_on(like)] = item.origin
            elif draft.known("id"):
                broken.add(plain(item.id))

    found: dict[str, Substance] = {}
    users: list[Equipment | StatedScenario | RoomExplosion] = [*of_type(drafts, Equipment, "substance")]
    users += of_type(drafts, StatedScenario, "substance")
    rooms = (room for building in of_type(drafts, Building, "room") for room in building.room)
    users += (explosion for room in rooms for explosion in room.explosion)
    for user in users if "substance" not in inbox.unread_roles else ():
        is_new = user.substance not in found and plain(user.substance) not in broken
        if is_new and (
            substance := find("substance", user.substance, [*own, *edition.substances], user.origin)
        ):
            found[user.substance] = substance
    for unused in (substance for substance in own if substance not in found.values()):
        inbox.warnings.append(own[unused].says(Message("no item names it, so its values are not used.")))
    return found


def check_substances(
    drafts: Sequence[Checked[Item]],
    substances: dict[str, Substance],
    climate: Climate,
    edition: Edition,
    inbox: Inbox,
) -> None:
    trees = {tree.id: tree for tree in of_type(drafts, Tree)}
    all_read = "tree" not in inbox.unread_roles and all(
        draft.is_valid for draft in drafts if isinstance(draft.model, Tree)
    )
    for draft in drafts:
        item = draft.model
        if not isinstance(item, Equipment | StatedScenario) or item.substance not in substances:
            continue
        substance = substances[item.substance]
        if isinstance(item, Equipment) and draft.known(*item.STATE_KEYS):
            found = suitability.for_equipment(
                item, substance, climate, trees if all_read else None, edition, is_valid=draft.is_valid
            )
            _report(found, item.origin, inbox)
        elif isinstance(item, StatedScenario) and draft.known("outcome"):
            _report(suitability.for_outcome(item, substance, climate, edition), item.origin, inbox)
    named = {name for item in of_type(drafts, Equipment, "tree", "events") for name in item.tree_ids}
    inbox.warnings += (
        tree.origin.says(Message("no item names it, so it is not used."))
        for tree in trees.values()
        if tree.id not in named
    )


def _report(found: suitability.Suitability, origin: Origin, inbox: Inbox) -> None:
    for problem in map(origin.says, found.errors):
        # An error that names no key is one of the substance itself.
        inbox.errors.append(problem if problem.keys else origin.says(about(Key("substance"), problem.text)))
    inbox.warnings += map(origin.says, found.doubts)
