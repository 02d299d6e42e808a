"""From written keys and values to a model, with every problem put in plain words."""

import json
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any, Generic, TypeVar, cast, get_args

from pydantic import ValidationError, create_model
from pydantic_core import ErrorDetails
from shapely.geometry.base import BaseGeometry

from georisk.errors import Origin, Problem, nearest, suggestion
from georisk.key_names import name_and_unit
from georisk.language import RUSSIAN
from georisk.messages import Key, Message, N, quoted, reason, verbatim
from georisk.site.base import Item, Model, geometry_name, leaves_of, meaning_of
from georisk.vocabulary import choices, plain, term

M = TypeVar("M", bound=Model, covariant=True)

_LONGEST_VALUE = 60
_MOST_KEYS_LISTED = 3
_NUMBER = N("must be a plain number, such as 12.5.")
_WHOLE = N("must be a whole number.")
_TABLE = N("must be a table, such as {{ key = value }}.")
_FLAG = N("must be true or false.")
_MUST_BE = {
    "greater_than": N("must be above {gt:g}."),
    "greater_than_equal": N("must be at least {ge:g}."),
    "less_than": N("must be below {lt:g}."),
    "less_than_equal": N("must be at most {le:g}."),
    "finite_number": N("must be a finite number."),
    "float_parsing": _NUMBER,
    "float_type": _NUMBER,
    "int_parsing": _WHOLE,
    "int_type": _WHOLE,
    "int_from_float": _WHOLE,
    "string_type": N("must be text in quotes."),
    "dict_type": _TABLE,
    "model_type": _TABLE,
    "tuple_type": N("must be a list in square brackets."),
    "bool_parsing": _FLAG,
    "bool_type": _FLAG,
    "too_short": N("must be a list of at least {min_length}."),
    "too_long": N("must be a list of at most {max_length}."),
}
FILL_IN = Message("Fill this in.")
CHOOSE = Message("Choose one from the list.")


def shown(value: Any) -> Message:
    """A value much as the user wrote it. A number keeps its point, so that it can be found in the file."""
    if isinstance(value, BaseGeometry):
        return Message("a {geometry}", geometry=geometry_name(value.geom_type))
    text = json.dumps(value, ensure_ascii=False, default=str)
    is_text = text.startswith('"')
    text = text[1:-1] if is_text else text
    text = text if len(text) <= _LONGEST_VALUE else f"{text[:_LONGEST_VALUE]}…"
    return quoted(text) if is_text else verbatim(text)


def _in_russian(key: str, choice: str) -> tuple[str, ...]:
    """The ways to write it. The last is how results print it."""
    return *choices().get(key, {}).get(choice, ()), RUSSIAN.term(choice)


def spelt_like(text: str, key: str, ours: Iterable[str]) -> list[str]:
    """The choices for that key as they can be typed: in Russian, for one who wrote `text` in it."""
    return [each if text.isascii() else _in_russian(key, each)[0] for each in ours]


def _chosen(model: type[Model], key: str, value: Any) -> Any:
    """Our word for a choice that is written in Russian. Any other value comes back as it is."""
    if not isinstance(value, str) or value.isascii() or key not in model.model_fields:
        return value
    ours = (each for each in leaves_of(model.model_fields[key].annotation) if isinstance(each, str))
    meant = [each for each in ours if each.isascii() and plain(value) in map(plain, _in_russian(key, each))]
    return meant[0] if len(meant) == 1 else value


def key_meant(word: str, keys: Iterable[str]) -> str | None:
    """The key that a word is a slip for, or whose Russian name it is."""
    if word.isascii():
        return nearest(word, keys)
    by_name = {
        name: key
        for key in keys
        for name in (*term(key).russian, RUSSIAN.term(key), RUSSIAN.message(name_and_unit(key)[0]))
    }
    return by_name.get(nearest(word.replace("_", " "), by_name) or "") or nearest(word, keys)


def key_suggestion(word: str, keys: Iterable[str], most_listed: int = _MOST_KEYS_LISTED) -> Message:
    known = [str(key) for key in keys]
    return suggestion(word if word.isascii() else key_meant(word, known) or word, known, most_listed)


@dataclass(frozen=True)
class Checked(Generic[M]):
    """A model with its faulty keys left out, so that the rest of it can still be checked."""

    model: M
    bad_keys: frozenset[str]
    is_valid: bool

    def known(self, *keys: str) -> bool:
        return self.bad_keys.isdisjoint(keys)


def validate(
    model: type[M],
    written: Mapping[str, Any],
    origin: Origin,
    errors: list[Problem],
    reported: Iterable[str] = (),
    origin_of: Mapping[str, Origin] | None = None,
) -> Checked[M]:
    """Adds every problem to `errors`.

    Keys in `reported` have had their error. `origin_of` is for keys that were written somewhere else.
    """
    errors_before = len(errors)
    keys = model.file_keys()
    values = {key: _chosen(model, key, value) for key, value in written.items() if key in keys}
    bad = set(reported)
    for key in written:
        if key not in keys:
            errors.append(_unknown(Key(key), keys, origin))
            if (meant := key_meant(key, keys)) and meant not in values:
                bad.add(meant)
    if "origin" in model.model_fields:
        values["origin"] = origin

    try:
        result = model.model_validate(values)
    except ValidationError as failure:
        for error in failure.errors():
            key = str(error["loc"][0])
            if error["type"] == "too_short" and key in bad:
                continue  # Its only entry was faulty, and that has been said.
            if error["type"] != "missing" or key not in bad:
                errors.append(_explain(error, model, (origin_of or {}).get(key, origin)))
            bad.add(key)
        good = {key: value for key, value in values.items() if key not in bad}
        result = cast(M, _with_nothing_required(model).model_validate(good))
    errors += map(origin.says, result.faults(lambda *keys: bad.isdisjoint(keys)))
    return Checked(result, frozenset(bad), not bad and len(errors) == errors_before)


@cache
def _with_nothing_required(model: type[Model]) -> type[Model]:
    required: dict[str, Any] = {
        key: (field.rebuild_annotation(), None)
        for key, field in model.model_fields.items()
        if field.is_required()
    }
    return create_model(model.__name__, __base__=model, **required)


def _nested(annotation: Any) -> type[Model] | None:
    """The model of a key's entries, if it has one."""
    if isinstance(annotation, type) and issubclass(annotation, Model):
        return annotation
    return next(filter(None, map(_nested, get_args(annotation))), None)


def _unknown(key: Key, known: list[str], origin: Origin) -> Problem:
    remedy = key_suggestion(str(key.path[-1]), known)
    # It has no name in words, so `key` only tells a form where it is.
    text = Message("unknown key {name}. {remedy}", name=shown(str(key)), remedy=remedy, key=key)
    return origin.says(text, Message("There is no such key. Remove it."))


def _explain(error: ErrorDetails, model: type[Model], origin: Origin) -> Problem:
    first, *rest = (part for part in error["loc"] if part != "[key]")
    name = outer = str(first)
    field = model.model_fields[outer]
    if rest[1:] and (inner := _nested(field.annotation)):
        if error["type"] == "extra_forbidden":
            return _unknown(Key(outer, *rest), inner.file_keys(), origin)
        name = str(rest[1])
        field = next(each for own, each in inner.model_fields.items() if (each.alias or own) == name)
    # The words alone would not tell which entry is meant.
    key = Key(outer, *rest, named=name, typed=bool(rest) or error["type"] == "missing")
    if error["type"] == "missing":
        text = Message("{key} is missing. Add it. {meaning}.", key=key, meaning=meaning_of(field))
        return origin.says(text, FILL_IN)

    context, value = error.get("ctx", {}), shown(error["input"])
    if error["type"] == "literal_error":
        written, known = str(error["input"]), re.findall(r"'([^']*)'", context["expected"])
        if not rest or (issubclass(model, Item) and outer != "events"):
            known = spelt_like(written, name, known)
        cause = Message("this version has no such choice. {remedy}", remedy=suggestion(written, known))
        return origin.says(
            Message("{key} is {value}, but {cause}", key=key, value=value, cause=cause), CHOOSE
        )
    if error["type"] == "value_error":
        cause = reason(context["error"])
        return origin.says(
            Message("{key} is {value}, but {cause}", key=key, value=value, cause=cause),
            cause.values.get("brief", cause),
        )
    if error["type"] == "too_short" and context["min_length"] == 1:
        cause, brief = Message("must be filled in."), FILL_IN
    elif error["type"] in _MUST_BE:
        cause = brief = Message(_MUST_BE[error["type"]], **context, key=key)
    else:
        brief = Message("This value cannot be used.")
        cause = Message("is not valid: {reason}.", reason=error["msg"])
    text = Message(
        "{key} is {value}, but {cause} {meaning}.",
        key=key,
        value=value,
        cause=cause,
        meaning=meaning_of(field),
    )
    return origin.says(text, brief)
