"""Finds all the text that needs translating: in the source, the templates, the models and the tables."""

import ast
import gc
import importlib
import inspect
import pkgutil
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from unittest.mock import patch

import jinja2.ext

import georisk
from georisk.key_names import name_and_unit
from georisk.language import term
from georisk.messages import Message

PACKAGE = Path(georisk.__file__).parent

_CALLS = ("say", "N", "Message")
_MAKERS = ("georisk.messages", "georisk.language", "georisk.key_names")
# The values of steps that stand in no table, and the events that no table lists.
_STEP_WORDS = "choked", "subcritical", "stated", "escalation"

Id = str | tuple[str, str]
"""A text, or its singular and its plural."""


def _texts(node: ast.expr) -> list[str]:
    if isinstance(node, ast.IfExp):
        return _texts(node.body) + _texts(node.orelse)
    return [node.value] if isinstance(node, ast.Constant) and isinstance(node.value, str) else []


def in_python(file: Path) -> Iterator[Id]:
    """Babel's own extractor would run together the two texts of `say(a if … else b)`."""
    for call in ast.walk(ast.parse(file.read_text("utf-8"))):
        if isinstance(call, ast.Call) and call.args:
            name, texts = getattr(call.func, "id", getattr(call.func, "attr", "")), _texts(call.args[0])
            if name in _CALLS:
                yield from texts
            elif name == "Counted":
                yield from zip(texts, _texts(call.args[1]), strict=True)
            elif name == "term":
                yield from _terms(*texts)
            elif name == "find_named":
                yield from _terms(*_texts(call.args[-1]))
            elif name in ("Key", "heading_of"):
                named = [text for each in call.keywords if each.arg == "named" for text in _texts(each.value)]
                yield from _names(*(named or texts))


def in_a_template(file: Path) -> Iterator[Id]:
    with file.open("rb") as source:
        for _, _, found, _ in jinja2.ext.babel_extract(source, ["say"], [], {"silent": "false"}):
            yield from filter(None, found[:1] if isinstance(found, tuple) else [found])


def _terms(*keys: str) -> list[str]:
    return [part.msgid for each in map(term, keys) if isinstance(each, Message) for part in each.walk()]


def _names(*keys: str) -> list[str]:
    return [str(each) for key in keys for each in name_and_unit(key)]


def _choices(annotation: Any) -> list[str]:
    from georisk.site.base import leaves_of

    return [each for each in leaves_of(annotation) if isinstance(each, str)]


def _subclasses(model: type) -> Iterator[Any]:
    for each in model.__subclasses__():
        yield from (each, *_subclasses(each)) if each.__module__.startswith("georisk.") else ()


def _file_of(module: str) -> str:
    return module.removeprefix("georisk.").replace(".", "/") + ".py"


def in_the_data() -> list[tuple[Id, str]]:
    """The messages that are made as the modules and the method's tables load.

    A table is loaded by a cached function that takes no arguments.
    """
    found: list[tuple[Id, str]] = []
    make = Message._of.__func__

    def noting(cls: type, english: str, msgid: str, values: Any, **more: Any) -> Any:
        frame = sys._getframe(1)
        while frame.f_globals["__name__"] in _MAKERS:
            frame = frame.f_back
        text = (msgid, more["plural"]) if "plural" in more else msgid
        file = _file_of(frame.f_globals["__name__"])
        found.extend((each, file) for each in (_names(more["named"]) if "named" in more else [text]))
        return make(cls, english, msgid, values, **more)

    with patch.object(Message, "_of", classmethod(noting)):
        for each in pkgutil.walk_packages(georisk.__path__, "georisk."):
            if each.name != "georisk.__main__":
                for loader in list(vars(importlib.import_module(each.name)).values()):
                    if hasattr(loader, "cache_info") and not inspect.signature(loader).parameters:
                        loader()
        # These are taken apart, into the messages that need translating, only when they are read.
        for each in gc.get_objects():
            if type(each).__name__ == "Citation":
                list(each.walk())
    return found


def in_the_models() -> Iterator[tuple[Id, str]]:
    """The name, the description and the choices of each key."""
    from georisk.site.base import Model

    for model in _subclasses(Model):
        for key, about in model.model_fields.items():
            if not about.exclude and about.description:
                texts = [*_names(key, about.alias or key), *_terms(*_choices(about.annotation))]
                if not isinstance(about.description, Message):
                    texts.append(about.description)
                # The lists of defaults quote the rule by itself.
                texts.append(about.description.partition("if absent, ")[2])
                yield from ((text, _file_of(model.__module__)) for text in texts)


def in_the_method() -> Iterator[tuple[Id, str]]:
    """The words of the method's tables that reach `term`, `name_and_unit` or a symbol as variables."""
    from georisk.method import notation, phases, substances
    from georisk.method.editions import EDITIONS
    from georisk.method.rooms.fire_loads import LOAD_PROPERTIES

    words = [
        word for each in (phases.Phase, substances.Kind, substances.FlameKind) for word in _choices(each)
    ]
    words += _STEP_WORDS
    keys = list(LOAD_PROPERTIES)
    for edition in (each() for each in EDITIONS.values()):
        tables = (*edition.equipment_events.values(), *edition.pipe_events.values())
        words += [*edition.equipment_events, *edition.trunk_holes]
        words += [event.name for events in tables for event in events]
        words += [hole.event for holes in edition.trunk_holes.values() for hole in holes]
        words += [word for cell in edition.ignition for word in cell]
        keys += [key for each in edition.substances for key in each.properties]
    yield from ((text, "method/tables.py") for text in (*_terms(*set(words)), *_names(*set(keys))))

    symbols = [each.symbol for each in notation.quantities().values()]
    symbols += [name for forms in notation.forms().values() for form in forms for name in form.where]
    # One letter is no word, and two capitals are a formula or a numeral.
    yield from (
        (word, "method/notation.py")
        for each in symbols
        for word in re.findall(r"_(?:[a-z]{2}|[A-Z]{3}).*", each)
    )


def extracted() -> dict[Id, set[str]]:
    """Each text, with the files that have it. It must run in a process that has loaded nothing yet."""
    found = [*in_the_data(), *in_the_models(), *in_the_method()]
    for file in sorted([*PACKAGE.rglob("*.py"), *PACKAGE.rglob("templates/*.html")]):
        extract = in_python if file.suffix == ".py" else in_a_template
        found += [(each, file.relative_to(PACKAGE).as_posix()) for each in extract(file)]
    files: dict[Id, set[str]] = {}
    for text, file in found:
        if text:
            files.setdefault(text if isinstance(text, tuple) else str(text), set()).add(file)
    return files
