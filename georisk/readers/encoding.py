"""Bytes to text, in the encodings that Russian Windows and its programs write."""

import codecs
import re
from collections.abc import Sequence

from georisk.errors import GeoriskError
from georisk.messages import Message

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_SAMPLE_BYTES = 100_000
_CYRILLIC_IN_UTF8 = re.compile(rb"(?:\xd0[\x90-\xbf]|\xd1[\x80-\x8f]){3}")
_NOT_ASCII = re.compile(r"[^\W\d_]*[^\x00-\x7f][^\W\d_]*")
_RUSSIAN = re.compile(r"[«»„“”№°·–—…\xa0]?(?:[А-ЯЁ]*[а-яё]*|[CF])[«»“”…]?")
_MOSTLY = 0.8


def known_encoding(name: str) -> str:
    try:
        b"".decode(name)
        return codecs.lookup(name).name
    except (LookupError, ValueError):
        text = Message('"{name}" is no known encoding. Give one such as "utf-8" or "cp1251".', name=name)
        raise GeoriskError(text) from None


def decode(
    content: bytes, stated: str | None = None, declared: str | None = None, errors: str = "strict"
) -> tuple[str, str]:
    """The text and its encoding. `stated` is the user's word. `declared`, the file's, can be wrong."""
    marked = next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)
    name = marked or (stated and known_encoding(stated)) or _unmarked(content, declared)
    try:
        return content.decode(name, errors).lstrip("\ufeff"), name.removesuffix("-sig")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        text = Message(
            "line {line} is not {encoding} text, as the rest is. Save it as UTF-8.",
            line=line,
            encoding=name.removesuffix("-sig").upper(),
        )
        raise GeoriskError(text) from None


def in_encoding(kind: str, encoding: str) -> Message:
    return Message("{format} in {encoding}", format=kind, encoding=encoding)


def encoding_of_cells(cells: Sequence[bytes], declared: str | None) -> str:
    """For cells of a fixed width, which may end in half a letter."""
    try:
        texts = [codecs.utf_8_decode(cell, "strict", False)[0] for cell in cells]
        if not all(map(str.isascii, texts)) or all(map(bytes.isascii, cells)):
            return "utf-8"
    except UnicodeDecodeError:
        pass
    return _code_page(b"\n".join(cells), declared)


def _unmarked(content: bytes, declared: str | None) -> str:
    start = content[:2000]
    if start.count(0) > len(start) / 20:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        content.decode()
    except UnicodeDecodeError:
        # UTF-8 with a stray byte is an error at that byte, and no code page.
        is_mixed = not _is_telling(declared) and _CYRILLIC_IN_UTF8.search(content)
        return "utf-8" if is_mixed else _code_page(content, declared)
    return "utf-8"


def _is_telling(declared: str | None) -> bool:
    """Programs write the Western page, or UTF-8, whatever the text is."""
    return declared not in (None, "cp1252", "iso8859-1", "utf-8")


def _code_page(content: bytes, declared: str | None) -> str:
    if declared and _is_telling(declared):
        return declared
    sample = b"\n".join(line for line in content.splitlines() if not line.isascii())[:_SAMPLE_BYTES]
    # A few words are too few for statistics, but enough to see that they are Russian.
    for name in ("cp1251", "cp866"):
        found = _NOT_ASCII.findall(sample.decode(name, "replace"))
        if sum(bool(_RUSSIAN.fullmatch(word)) for word in found) >= _MOSTLY * len(found):
            return name
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=["cp1251", "cp1252", "cp866", "koi8_r"]).best()
    return codecs.lookup(best.encoding).name if best else "cp1252"
