"""Brings the catalogues up to date with the source, and compiles them. `make messages` runs it.

With --check it writes nothing, and lists what is missing, unused or not compiled.
"""

import gettext
import sys
from collections.abc import Iterator
from pathlib import Path

from babel.messages import Catalog
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po

from extract import Id, extracted
from georisk.language import LANGUAGES

HERE = Path(__file__).parent

# A text goes into the first catalogue one of whose folders has it.
DOMAINS = {
    "results": ("writers/", "siting/"),
    "input": ("readers/", "site/"),
    "method": ("method/", "consequences/", "scenarios/", "risk/", "physics/"),
    "calculator": ("calculator/",),
    "editor": ("editor/", "api/editing/"),
    "commands": ("",),
}
_FILES_NAMED = 3


def _domain(files: set[str]) -> str:
    return next(name for name, folders in DOMAINS.items() if any(each.startswith(folders) for each in files))


def stored(code: str) -> dict[str, Catalog]:
    found = {}
    for path in sorted((HERE / code).glob("*.po")):
        with path.open("rb") as file:
            found[path.stem] = read_po(file, locale=code, abort_invalid=True)
    return found


def wanted(code: str, texts: dict[Id, set[str]], earlier: dict[str, Catalog]) -> dict[str, Catalog]:
    """A translation follows its text from one catalogue to another."""
    known = {
        each.id: each for catalog in earlier.values() for each in catalog if each.id and any(each.string)
    }
    catalogs = {}
    for domain in DOMAINS:
        catalogs[domain] = Catalog(
            code, project="georisk", header_comment=f"# georisk: {domain}", fuzzy=False
        )
        if domain in earlier:
            catalogs[domain].mime_headers = earlier[domain].mime_headers
    for text, files in sorted(texts.items(), key=lambda each: (min(each[1]), str(each[0]))):
        old, places = known.get(text), [(file, None) for file in sorted(files)[:_FILES_NAMED]]
        entry = catalogs[_domain(files)].add(text, old.string if old else None, places)
        entry.flags = {"python-brace-format"} if "{" in str(text) else set()
        if old:
            entry.user_comments, entry.flags = old.user_comments, entry.flags | (old.flags & {"fuzzy"})
    return catalogs


def write(code: str, catalogs: dict[str, Catalog]) -> None:
    (HERE / code).mkdir(exist_ok=True)
    for domain, catalog in catalogs.items():
        with (HERE / code / f"{domain}.po").open("wb") as file:
            write_po(file, catalog, width=110)
        with (HERE / code / f"{domain}.mo").open("wb") as file:
            write_mo(file, catalog)


def faults(code: str, texts: dict[Id, set[str]]) -> Iterator[str]:
    translated = set()
    for domain, catalog in stored(code).items():
        with (HERE / code / f"{domain}.mo").open("rb") as file:
            compiled = gettext.GNUTranslations(file)
        for entry in (each for each in catalog if each.id and any(each.string) and not each.fuzzy):
            if entry.id not in texts or entry.id in translated:
                yield f"{code}/{domain}.po has no use for {entry.id!r}"
            translated.add(entry.id)
            if entry.pluralizable:
                is_compiled = {compiled.ngettext(*entry.id, count) for count in range(200)} == set(
                    entry.string
                )
            else:
                is_compiled = compiled.gettext(entry.id) == entry.string
            if not is_compiled:
                yield f"{code}/{domain}.mo is out of date for {entry.id!r}"
    yield from (
        f"{code}/{_domain(texts[each])}.po lacks {each!r}" for each in texts if each not in translated
    )


def main() -> int:
    texts, found = extracted(), []
    for code in LANGUAGES[1:]:
        if "--check" not in sys.argv:
            write(code, wanted(code, texts, stored(code)))
        found += faults(code, texts)
    print(*found, f"{len(texts)} texts, {len(found)} faults", sep="\n")
    return int(bool(found))


if __name__ == "__main__":
    sys.exit(main())
