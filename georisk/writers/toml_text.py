"""Changes to TOML text that leave its comments, order and spelling as they are.

Given a whole file, tomlkit gathers the entries of each list in one place, and takes the comment above a
heading for the end of the table before. So the text is cut at its headings, and tomlkit edits each part.
"""

import re
import tomllib
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import tomlkit
from tomlkit.items import Array

Address = tuple[str | int, ...]
"""The keys, and the positions in lists, that lead to a value."""

_LINES = re.compile(r"[^\n]*\n")


@dataclass
class _Section:
    address: Address
    gap: str = ""
    """Blank lines, and comments that they set apart."""
    heading: str = ""
    """With the comment right above it."""
    body: str = ""

    def is_within(self, address: Address) -> bool:
        return self.address[: len(address)] == address


class TomlText:
    """Valid TOML, with lines that end in a line feed."""

    def __init__(self, text: str) -> None:
        self._sections, self._tail = _sections(text if text.endswith("\n") or not text else f"{text}\n")

    def __str__(self) -> str:
        return "".join(each.gap + each.heading + each.body for each in self._sections) + self._tail

    def put(self, address: Address, value: Any) -> None:
        owner = self._owner(address[:-1])
        rest = address[len(owner.address) :]
        document = tomlkit.parse(owner.body)
        is_a_table = isinstance(value, dict)
        if rest[1:] and rest[0] not in document:
            has_sections = any(each.is_within((*owner.address, rest[0])) for each in self._sections)
            if has_sections or is_a_table or not owner.address:
                table, keys = (address, value) if is_a_table else (address[:-1], {str(address[-1]): value})
                self._add(table, keys, "[{}]")
                return
        holder: Any = document
        for step in rest[:-1]:
            if isinstance(step, str) and step not in holder:
                holder[step] = tomlkit.inline_table()
            holder = holder[step]
        holder[rest[-1]] = _inline(value)
        owner.body = document.as_string()

    def append(self, address: Address, entry: dict[str, Any]) -> None:
        """To a list of tables, in the style that the list has. A new list gets headings."""
        owner = self._owner(address[:-1])
        rest = address[len(owner.address) :]
        holder: Any = (document := tomlkit.parse(owner.body))
        if rest[0] not in document:
            count = len({each.address[len(address)] for each in self._sections if each.is_within(address)})
            self._add((*address, count), entry, "[[{}]]")
            return
        for step in rest[:-1]:
            holder = holder[step]
        if rest[-1] in holder:
            holder[rest[-1]].append(_inline(entry))
        else:
            holder[rest[-1]] = _inline([entry])
        owner.body = document.as_string()

    def remove(self, address: Address) -> None:
        """A table goes with the comment right above it."""
        if gone := [each for each in self._sections if each.is_within(address)]:
            for section in gone:
                section.gap = section.gap if section.gap.strip() else ""
                section.heading = section.body = ""
            self._sections, self._tail = _sections(str(self))
            return
        owner = self._owner(address[:-1])
        holder: Any = (document := tomlkit.parse(owner.body))
        for step in address[len(owner.address) : -1]:
            holder = holder[step]
        del holder[address[-1]]
        owner.body = document.as_string()

    def rename(self, address: Address, name: str) -> None:
        """A key keeps its place and its comment. The parser tells it from words that look like it."""
        owner, old = self._owner(address[:-1]), str(address[-1])
        spellings = "|".join(map(re.escape, (tomlkit.key(old).as_string(), f'"{old}"', f"'{old}'")))
        for found in re.finditer(rf"(?:{spellings})(?=\s*=)", owner.body):
            body = owner.body[: found.start()] + tomlkit.key(name).as_string() + owner.body[found.end() :]
            with suppress(tomllib.TOMLDecodeError, LookupError):
                holder: Any = tomllib.loads(body)
                for step in address[len(owner.address) : -1]:
                    holder = holder[step]
                if name in holder and old not in holder:
                    owner.body = body
                    return
        raise KeyError(old)

    def _owner(self, address: Address) -> _Section:
        around = (each for each in self._sections if address[: len(each.address)] == each.address)
        return max(around, key=lambda each: len(each.address))

    def _add(self, address: Address, values: dict[str, Any], brackets: str) -> None:
        name = ".".join(tomlkit.key(step).as_string() for step in address if isinstance(step, str))
        body = "".join(
            f"{tomlkit.key(key).as_string()} = {_inline(value).as_string()}\n"
            for key, value in values.items()
        )
        kin = address[:-1]
        while not any(each.is_within(kin) for each in self._sections):
            kin = kin[:-1]
        # After its nearest kin; but a table of the whole site goes before the lists.
        after = max(
            index
            for index, each in enumerate(self._sections)
            if each.is_within(kin) and (address[1:] or not each.address[1:])
        )
        while self._sections[after + 1 :] and _continues(self._sections[after + 1], self._sections[after]):
            after += 1
        self._sections.insert(after + 1, _Section(address, "\n", f"{brackets.format(name)}\n", body))


def _continues(section: _Section, before: _Section) -> bool:
    """Whether it is a part of the same table, as `[[climate.wind]]` is of `[climate]`."""
    return len(before.address) == 1 and section.is_within(before.address)


def _inline(value: Any) -> Any:
    if isinstance(value, dict):
        pairs = (
            f"{tomlkit.key(key).as_string()} = {_inline(each).as_string()}" for key, each in value.items()
        )
        return tomlkit.value(f"{{ {', '.join(pairs)} }}" if value else "{}")
    if isinstance(value, list):
        array: Array = tomlkit.array()
        array.extend(map(_inline, value))
        return array.multiline(any(isinstance(each, dict) for each in value))
    return tomlkit.item(value)


def _is_whole(text: str) -> bool:
    try:
        tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        return False
    return True


def _sections(text: str) -> tuple[list[_Section], str]:
    """With the comments that stand apart at the end, which belong to no table."""
    sections = [_Section(())]
    counts: Counter[Address] = Counter()
    lines: list[str] = []
    for line in _LINES.findall(text):
        # A bracket may also start a line within a list or a long text.
        if not (line.lstrip().startswith("[") and _is_whole("".join(lines))):
            lines.append(line)
            continue
        sections[-1].body, gap, comment = _parted(lines)
        sections.append(_Section(_address_of(line, counts), gap, comment + line))
        lines = []
    sections[-1].body, tail, _ = _parted([*lines, "\n"])
    return sections, tail[:-1]


def _parted(lines: list[str]) -> tuple[str, str, str]:
    """A table's own lines, the gap after them, and the comment on the next table."""
    comment = len(lines)
    while (
        comment and lines[comment - 1].lstrip().startswith("#") and _is_whole("".join(lines[: comment - 1]))
    ):
        comment -= 1
    end = comment
    for index in reversed(range(comment)):
        if not lines[index].strip():
            end = index
        elif not (lines[index].lstrip().startswith("#") and _is_whole("".join(lines[:index]))):
            break
    return "".join(lines[:end]), "".join(lines[end:comment]), "".join(lines[comment:])


def _address_of(heading: str, counts: Counter[Address]) -> Address:
    address: Address = ()
    table: Any = tomllib.loads(heading)
    while table:
        ((key, table),) = table.items()
        address += (key,)
        if isinstance(table, list):
            counts[address] += 1
            table = table[0]
        if counts[address]:
            address += (counts[address] - 1,)
    return address
