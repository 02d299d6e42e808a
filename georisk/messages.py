"""Text that is made before its language is known.

A message is its English, so it can be compared, sorted and written to a file like any text. It also keeps its
template and values, from which a `Language` words it. Adding to it, or putting it into an f-string, gives
plain text that stays English: use `joined`, or pass it as a value of another message.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from numbers import Integral, Real
from typing import Any, Self

from georisk.numerals import number_text

_NAMES_SHOWN = 3


def N(english: str) -> str:
    """Marks a template that is filled in later, so that it reaches the catalogue."""
    return english


class Message(str):
    """`Message("it holds {volume:g} m³", volume=2.5)`.

    A value that is a message is translated, a number is set in the language's way, and other text stays as it
    is. So a user's own words come through whatever they hold.
    """

    msgid: str
    values: Mapping[str, Any]

    def __new__(cls, msgid: str, /, **values: Any) -> Self:
        return cls._of(filled(msgid, values), msgid, values)

    @classmethod
    def _of(cls, english: str, msgid: str, values: Mapping[str, Any], **more: Any) -> Self:
        message = str.__new__(cls, english)
        vars(message).update(msgid=msgid, values=values, **more)
        return message

    def __reduce__(self) -> tuple[Any, ...]:
        return str.__new__, (type(self), str(self)), vars(self)

    def walk(self) -> Iterator["Message"]:
        """It, and all the messages in it."""
        yield self
        for value in self.values.values():
            if isinstance(value, Message):
                yield from value.walk()


class Counted(Message):
    """`Counted("{count} row", "{count} rows", count=2)`. Each language has its own forms for a count."""

    plural: str

    def __new__(cls, msgid: str, plural: str, /, *, count: int, **values: Any) -> Self:
        values["count"] = count
        return cls._of(filled(msgid if count == 1 else plural, values), msgid, values, plural=plural)


class Key(Message):
    """A key of the site file, or a path of keys and positions such as `wind[2].share`.

    In English it is the key. Other languages name its quantity in words, and add the key where the user must
    find it or type it: in a problem of a TOML file, and always if it is `typed`. `named` is the key whose
    words are used, where that is not the first of the path.
    """

    path: tuple[str | int, ...]
    named: str
    typed: bool

    def __new__(cls, key: str, /, *inner: str | int, named: str = "", typed: bool = False) -> Self:
        # Entries of a list are counted from 1, as people count them.
        text = key + "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in inner)
        return cls._of(text, "", {}, path=(key, *inner), named=named or key, typed=typed)


class Heading(Message):
    """A table of the site file as it is typed, such as `[[area]]`. The editor has its own word for each."""

    def __new__(cls, typed: str, /) -> Self:
        return cls._of(typed, "", {})


class Joined(Message):
    """See `joined`."""

    separator: str


def joined(parts: Iterable[object], separator: str = " ", spec: str = "") -> Message:
    """Sentences, names or numbers in a row, without the empty ones. `spec` is the format of the numbers."""
    values = {
        f"part{position}": Numeral(format(part, spec)) if spec and isinstance(part, Real) else part
        for position, part in enumerate(parts)
        if part != ""
    }
    texts = (each if isinstance(each, str) else filled("{part}", {"part": each}) for each in values.values())
    return Joined._of(separator.join(texts), "", values, separator=separator)


class Numeral(Message):
    """A number that is already written in English."""

    def __new__(cls, text: str, /) -> Self:
        return cls._of(text, "", {})


def verbatim(text: str) -> Message:
    """Text that no catalogue holds, such as a file's name or another library's reason."""
    return joined([text])


def reason(error: BaseException) -> Message:
    """What an error says. Only our own can be translated."""
    first = error.args[0] if error.args else None
    return first if isinstance(first, Message) else verbatim(str(error))


def quoted(text: str) -> Message:
    return Message('"{text}"', text=text)


def either(parts: Iterable[str]) -> Message:
    """a or b or c"""
    first, *rest = parts
    return Message("{first} or {second}", first=first, second=either(rest)) if rest else verbatim(first)


def all_of(parts: Iterable[str]) -> Message:
    """a and b and c"""
    first, *rest = parts
    return Message("{first} and {second}", first=first, second=all_of(rest)) if rest else verbatim(first)


def some_of(names: Iterable[str]) -> Message:
    """The names, cut short when there are many."""
    every = list(names)
    if len(every) <= _NAMES_SHOWN + 2:
        return joined(every, ", ")
    shown = joined(every[:_NAMES_SHOWN], ", ")
    return Message("{names} and {count} more", names=shown, count=len(every) - _NAMES_SHOWN)


class _Number:
    def __init__(self, value: Any, localised: Callable[[str], str]) -> None:
        self._value, self._localised = value, localised

    def __format__(self, spec: str) -> str:
        is_as_given = spec or isinstance(self._value, Integral)
        return self._localised(format(self._value, spec) if is_as_given else number_text(self._value))


def filled(template: str, values: Mapping[str, Any], localised: Callable[[str], str] = str) -> str:
    """A template with no values is taken as it stands, braces and all."""
    if not values:
        return str(template)
    numbers = {
        name: _Number(value, localised)
        for name, value in values.items()
        if not isinstance(value, (str, bool)) and isinstance(value, Real)
    }
    return template.format_map({**values, **numbers} if numbers else values)
