"""How long work reports on itself."""

from collections.abc import Callable, Collection, Iterator
from typing import TypeVar

from georisk.messages import Message

T = TypeVar("T")

Progress = Callable[[Message, int, int], None]
"""Called with the stage's name, which reads as English, the parts done, and the parts in all."""


def silent(stage: str, done: int, total: int) -> None:
    """Progress that nobody watches."""


def tracked(parts: Collection[T], stage: Message, progress: Progress) -> Iterator[T]:
    for done, part in enumerate(parts):
        progress(stage, done, len(parts))
        yield part
    if parts:
        progress(stage, len(parts), len(parts))
