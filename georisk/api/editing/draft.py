"""The site file as it is being edited. It may be unfinished or wrong, but it is always TOML."""

import codecs
import copy
import json
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from tomlkit.exceptions import TOMLKitError

from georisk.errors import GeoriskError
from georisk.language import LANGUAGES, Language
from georisk.messages import Message, joined, reason
from georisk.method.editions import EDITIONS
from georisk.readers.encoding import decode
from georisk.readers.files import read_bytes
from georisk.readers.inbox import Inbox
from georisk.readers.site_file import SITE_FILE
from georisk.readers.toml import parse_toml
from georisk.site.frame import LOCAL
from georisk.site.settings import FORMAT
from georisk.writers.own_files import add_file, replace_file
from georisk.writers.toml_text import Address as Address
from georisk.writers.toml_text import TomlText

Tables = dict[str, Any]

_NEW = f'format = {FORMAT}\nmethod = "{next(iter(EDITIONS))}"\ncrs = "{LOCAL}"\n'
_MOST_UNDONE = 500
_CANNOT = Message(
    "This part of the site file is written in a way that the editor cannot change. Nothing was changed."
)


class ChangedMeanwhileError(GeoriskError):
    """The file is no longer the one that the draft was made from."""


def value_at(tables: Any, address: Address) -> Any:
    """None where there is none."""
    for step in address:
        if isinstance(step, str) and isinstance(tables, dict):
            tables = tables.get(step)
        elif isinstance(step, int) and isinstance(tables, list) and 0 <= step < len(tables):
            tables = tables[step]
        else:
            return None
    return tables


def entries_at(tables: Tables, address: Address) -> list[tuple[Address, Tables]]:
    """The tables in a list. A lone table, which a room may have for its fire, counts as a list of one."""
    found = value_at(tables, address)
    if isinstance(found, dict):
        return [(address, found)]
    listed = enumerate(found) if isinstance(found, list) else ()
    return [((*address, index), each) for index, each in listed if isinstance(each, dict)]


class Change:
    """Edits that are made, and undone, together. They go into the text and into the plain tables alike."""

    def __init__(self, text: str, tables: Tables) -> None:
        self.text, self.tables = TomlText(text), copy.deepcopy(tables)

    def put(self, address: Address, value: Any) -> None:
        """None takes the key out."""
        if value is None:
            self.remove(address)
        elif repr(value) != repr(value_at(self.tables, address)):
            self._holder(address)[address[-1]] = copy.deepcopy(value)
            self.text.put(address, value)

    def append(self, address: Address, entry: Tables) -> Address:
        if isinstance(found := value_at(self.tables, address), dict) or found == []:
            self.remove(address)
            if found:
                self.append(address, found)
        entries = self._holder(address).setdefault(address[-1], [])
        entries.append(copy.deepcopy(entry))
        self.text.append(address, entry)
        return (*address, len(entries) - 1)

    def remove(self, address: Address) -> None:
        if value_at(self.tables, address) is None:
            return
        # A list or an inner table goes with its last entry. An item stays, however empty.
        while address[1:] and len(self._holder(address)) == 1 and isinstance(address[-2], str):
            if len(address) == 2 and isinstance(address[-1], str):
                break
            address = address[:-1]
        del self._holder(address)[address[-1]]
        self.text.remove(address)

    def rename(self, address: Address, name: str) -> None:
        holder = self._holder(address)
        holder[name] = holder.pop(address[-1])
        self.text.rename(address, name)

    def _holder(self, address: Address) -> Any:
        holder: Any = self.tables
        for step in address[:-1]:
            holder = holder.setdefault(step, {}) if isinstance(step, str) else holder[step]
        return holder


class Draft:
    """`path` is a site file or its folder. Neither need exist yet: a new site is in `language`."""

    def __init__(self, path: Path, language: str = "en") -> None:
        self._new_text = _NEW if language == "en" else f'{_NEW}language = "{language}"\n'
        is_a_file = path.is_file() or (path.suffix.lower() == ".toml" and not path.is_dir())
        self.file = path.absolute() if is_a_file else path.absolute() / SITE_FILE
        self._past: list[str] = []
        self._future: list[str] = []
        self._content: bytes | None = None
        self._load()

    @property
    def say(self) -> Language:
        code = self.tables.get("language")
        return Language(code if code in LANGUAGES else "en")

    @property
    def name(self) -> str:
        return str(self.tables.get("name") or self.file.resolve().parent.name)

    @property
    def is_changed(self) -> bool:
        return self.text != self._saved_text

    @property
    def is_saved(self) -> bool:
        """Whether the file on the disk is this draft."""
        return self._content is not None and not self.is_changed and not self.is_overtaken

    @property
    def is_overtaken(self) -> bool:
        """Whether something else has changed the file. One that is gone can be written again."""
        try:
            return self._on_disk() not in (self._content, None)
        except GeoriskError:
            return True

    @property
    def can_undo(self) -> bool:
        return bool(self._past)

    @property
    def can_redo(self) -> bool:
        return bool(self._future)

    @contextmanager
    def changing(self) -> Iterator[Change]:
        """All of the edits are made, or none. The new text must read back as what was meant."""
        change = Change(self.text, self.tables)
        try:
            yield change
            text = str(change.text)
            is_true = _plain(tomllib.loads(text)) == _plain(change.tables)
        except (TOMLKitError, tomllib.TOMLDecodeError, LookupError, TypeError, AttributeError) as error:
            raise GeoriskError(_CANNOT) from error
        if not is_true:
            raise GeoriskError(_CANNOT)
        if _plain(change.tables) != _plain(self.tables):
            self._past, self._future = [*self._past[-_MOST_UNDONE:], self.text], []
            self._take(text)

    def undo(self) -> None:
        if self._past:
            self._future.append(self.text)
            self._take(self._past.pop())

    def redo(self) -> None:
        if self._future:
            self._past.append(self.text)
            self._take(self._future.pop())

    def save(self) -> None:
        if self.is_overtaken:
            raise ChangedMeanwhileError(
                Message(
                    '"{file}" has changed since it was opened, and was left as it is.', file=str(self.file)
                )
            )
        if self.is_changed or self._on_disk() is None:
            replace_file(self.file, content := self._encoded())
            self._content, self._saved_text = content, self.text

    def save_copy(self) -> Path:
        """Beside the site file, so that its layers and its plan are still found."""
        return add_file(self.file.with_name(f"{self.file.stem}-unsaved.toml"), self._encoded())

    def reload(self) -> None:
        """Takes the file as it now is. Undo brings the draft back."""
        before = self.text
        self._load()
        self._past, self._future = [*self._past, before], []

    def _load(self) -> None:
        content = self._on_disk()
        try:
            written = self._new_text if content is None else decode(content)[0]
        except GeoriskError as error:
            raise GeoriskError(joined([self.file.name, reason(error)], ": ")) from None
        parse_toml(written, self.file.name)
        self._content, self._has_a_mark = content, (content or b"").startswith(codecs.BOM_UTF8)
        self._line_end = "\r\n" if 2 * written.count("\r\n") > written.count("\n") else "\n"
        self._take(written.replace("\r\n", "\n"))
        self._saved_text = self.text

    def _take(self, text: str) -> None:
        self.text: str = text
        self.tables: Tables = tomllib.loads(text)

    def _on_disk(self) -> bytes | None:
        return read_bytes(self.file, Inbox(self.file.parent)) if self.file.exists() else None

    def _encoded(self) -> bytes:
        return self.text.replace("\n", self._line_end).encode("utf-8-sig" if self._has_a_mark else "utf-8")


def _plain(tables: Tables) -> str:
    """For comparing, since nan is not equal to itself."""
    return json.dumps(tables, sort_keys=True, default=str)
