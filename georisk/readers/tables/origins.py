"""Where a table's row was written, down to its columns."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from georisk.errors import Origin, Problem
from georisk.messages import Key, Message, joined
from georisk.readers.keys import shown
from georisk.vocabulary import words


@dataclass(frozen=True, eq=False)
class RowOrigin(Origin):
    """A problem with a key also names its column, as the user sees their own headings and not our keys."""

    headings: Mapping[str, str] = field(default_factory=dict, repr=False)

    def says(self, text: Message, brief: Message | None = None) -> Problem:
        problem = super().says(text, brief)
        keys = dict.fromkeys(str(each.path[0]) for each in problem.line.walk() if isinstance(each, Key))
        own = [shown(self.headings[key]) for key in keys if words(self.headings.get(key, key)) != words(key)]
        if not own:
            return problem
        pointer = Message(
            "See columns {headings}." if own[1:] else "See column {headings}.", headings=joined(own, ", ")
        )
        return replace(problem, text=joined([text, pointer]))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Origin) and (self.file, self.place) == (other.file, other.place)

    __hash__ = Origin.__hash__
