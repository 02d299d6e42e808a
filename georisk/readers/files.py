"""Local files and the members of archives, as bytes. No other library is given a user's path to resolve."""

import gzip
import hashlib
import io
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from georisk.errors import GeoriskError
from georisk.messages import Key, Message, reason
from georisk.os_errors import os_reason
from georisk.readers.inbox import Inbox
from georisk.readers.keys import shown
from georisk.readers.limits import EXPORT_LESS, MOST_BYTES, within

_NOT_LOCAL = re.compile(r"\w[\w+]+://|/vsi|//")
_UTF8_NAMES = 0x800


@dataclass(frozen=True)
class File:
    name: str
    read: Callable[[], bytes]
    beside: Callable[[str], bytes | None]
    """The file of the same name with another suffix, in any case."""

    @property
    def suffix(self) -> str:
        return PurePosixPath(self.name).suffix.lower()

    @property
    def stem(self) -> str:
        return PurePosixPath(self.name).stem


def path_faults(path: str) -> Iterator[Message]:
    if _NOT_LOCAL.match(path.replace("\\", "/")):
        yield Message(
            "{key} is {path}, but only local files are read. Copy it here.", key=Key("path"), path=shown(path)
        )


def local_path(path: str, inbox: Inbox) -> Path:
    return inbox.folder / path.replace("\\", "/")


@contextmanager
def _opening(path: Path) -> Iterator[None]:
    try:
        if not path.is_file():
            raise GeoriskError(
                Message('there is no file "{path}". Check its name and its folder.', path=str(path))
            )
        yield
    except OSError as error:
        text = Message('"{path}" cannot be read: {cause}.', path=str(path), cause=os_reason(error))
        raise GeoriskError(text) from None


def note_hash(path: Path, inbox: Inbox) -> None:
    """For a file that is too large to be read whole."""
    with _opening(path), path.open("rb") as stream:
        inbox.hashes[inbox.name_of(path)] = hashlib.file_digest(stream, "sha256").hexdigest()


def read_bytes(path: Path, inbox: Inbox) -> bytes:
    with _opening(path):
        within(path.stat().st_size, MOST_BYTES, Message("bytes"), EXPORT_LESS)
        content = path.read_bytes()
    inbox.hashes[inbox.name_of(path)] = hashlib.sha256(content).hexdigest()
    return content


def local_file(path: Path, inbox: Inbox) -> File:
    """A gzipped file is given unpacked."""

    def beside(suffix: str) -> bytes | None:
        wanted = f"{path.stem}{suffix}"
        with _opening(path):
            found = [each for each in path.parent.iterdir() if each.name.lower() == wanted.lower()]
        return (
            read_bytes(min(found, key=lambda each: (each.stem != path.stem, each)), inbox) if found else None
        )

    content = read_bytes(path, inbox)
    if content.startswith(b"\x1f\x8b"):
        content = _gunzipped(content)
    return File(re.sub(r"(?i)\.gz$", "", path.name), lambda: content, beside)


def _gunzipped(content: bytes) -> bytes:
    # Its stated size wraps at 4 GB, so it is measured first.
    size = 0
    with _unpacking(), gzip.GzipFile(fileobj=io.BytesIO(content)) as stream:
        while piece := stream.read(1 << 24):
            size += len(piece)
            within(size, MOST_BYTES, Message("bytes or more once unpacked"), EXPORT_LESS)
        return gzip.decompress(content)


@contextmanager
def _unpacking() -> Iterator[None]:
    try:
        yield
    except (zipfile.BadZipFile, zlib.error, OSError, EOFError, ValueError, RuntimeError) as error:
        text = Message(
            "it cannot be unpacked ({cause}). Save it again, with no password.", cause=reason(error)
        )
        raise GeoriskError(text) from None


def members(content: bytes) -> list[File]:
    """The files of a zip archive."""
    with _unpacking():
        archive = zipfile.ZipFile(io.BytesIO(content))
    size = sum(each.file_size for each in archive.infolist())
    within(size, MOST_BYTES, Message("bytes once unpacked"), EXPORT_LESS)
    entries = {_name(each): each for each in archive.infolist() if not each.is_dir()}
    by_lower_case = {name.lower(): entry for name, entry in entries.items()}

    def unpacked(entry: zipfile.ZipInfo) -> bytes:
        with _unpacking(), archive.open(entry) as stream:
            return stream.read(entry.file_size + 1)

    def member(name: str) -> File:
        def beside(suffix: str) -> bytes | None:
            entry = by_lower_case.get(name.lower().removesuffix(PurePosixPath(name.lower()).suffix) + suffix)
            return unpacked(entry) if entry else None

        return File(name, lambda: unpacked(entries[name]), beside)

    return [member(name) for name in entries if not name.startswith("__MACOSX/")]


def _name(entry: zipfile.ZipInfo) -> str:
    if entry.flag_bits & _UTF8_NAMES:
        return entry.filename
    # Russian Windows writes names in its DOS page, and does not say so.
    try:
        raw = entry.filename.encode("cp437")
    except UnicodeEncodeError:
        return entry.filename
    try:
        return raw.decode()
    except UnicodeDecodeError:
        return raw.decode("cp866")
