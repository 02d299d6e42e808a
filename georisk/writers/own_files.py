"""Writes a site's own files. Each is whole or absent, whatever stops the program."""

import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path

from georisk.errors import GeoriskError
from georisk.messages import Message
from georisk.os_errors import os_reason


def replace_file(path: Path, content: bytes) -> None:
    """A link stays a link, and the file keeps its permissions."""
    target = path.resolve()
    with _reporting(path):
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(Message("it is read-only"))
        target.parent.mkdir(parents=True, exist_ok=True)
        scratch = target.with_name(f".georisk-{uuid.uuid4().hex}")
        try:
            with scratch.open("xb") as stream:
                stream.write(content)
                stream.flush()
                os.fsync(stream.fileno())
            if target.exists():
                shutil.copymode(target, scratch)
            scratch.replace(target)
        finally:
            scratch.unlink(missing_ok=True)


def add_file(wanted: Path, content: bytes) -> Path:
    """Overwrites nothing: where another file has that name, a number is added to it."""
    names = (wanted.with_stem(f"{wanted.stem}-{number}") if number > 1 else wanted for number in count(1))
    with _reporting(wanted):
        path = next(each for each in names if not os.path.lexists(each) or _holds(each, content))
    if not path.exists():
        replace_file(path, content)
    return path


def _holds(path: Path, content: bytes) -> bool:
    return path.is_file() and not path.is_symlink() and path.read_bytes() == content


@contextmanager
def _reporting(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise GeoriskError(
            Message('"{path}" cannot be written: {reason}.', path=str(path), reason=os_reason(error))
        ) from error
