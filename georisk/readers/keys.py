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
from georisk.site.base import Model

M = TypeVar("M", bound=Model, covariant=True)

_LONGEST_VALUE = 60
_NUMBER = "a plain number, such as 12.5"
_WHOLE = "a whole number"
_MUST_BE = {
    "greater_than": "above {gt:g}",
    "greater_than_equal": "at least {ge:g}",
    "less_than_equal": "at most {le:g}",
    "finite_number": "a finite number",
    "float_parsing": _NUMBER,
    "float_type": _NUMBER,
    "int_parsing": _WHOLE,
    "int_type": _WHOLE,
    "int_from_float": _WHOLE,
    "string_type": "text in quotes",
    "dict_type": "a table, such as {{ key = value }}",
    "model_type": "a table, such as {{ key = value }}",
    "tuple_type": "a list in square brackets",
    "bool_parsing": "true or false",
    "bool_type": "true or false",
    "too_short": "a list of at least {min_length}",
    "too_long": "a list of at most {max_length}",
}


def shown(value: Any) -> str:
    """A value much as the user wrote it."""
    if isinstance(value, BaseGeometry):
        return f"a {value.geom_type.upper()}"
    text = json.dumps(value, ensure_ascii=False, default=str)
    return text if len(text) <= _LONGEST_VALUE else f"{text[:_LONGEST_VALUE]}…"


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
    values = {key: value for key, value in written.items() if key in keys}
    bad = set(reported)
    for key in written:
        if key not in keys:
            errors.append(origin.says(f"unknown key {shown(key)}. {suggestion(key, keys)}"))
            if (meant := nearest(key, keys)) and meant not in values:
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
                errors.append((origin_of or {}).get(key, origin).says(_explain(error, model)))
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


def _explain(error: ErrorDetails, model: type[Model]) -> str:
    path = [part for part in error["loc"] if part != "[key]"]
    # Entries of a list are counted from 1, as people count them.
    key = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in path)[1:]
    field = model.model_fields[str(path[0])]
    if len(path) > 2 and (inner := _nested(field.annotation)):
        if error["type"] == "extra_forbidden":
            return f"unknown key {shown(key)}. {suggestion(str(path[2]), inner.file_keys())}"
        field = next(each for name, each in inner.model_fields.items() if (each.alias or name) == path[2])
    meaning = field.description
    context = error.get("ctx", {})
    if error["type"] == "missing":
        return f"{key} is missing. Add it. {meaning}."
    start = f"{key} is {shown(error['input'])}, but"
    if error["type"] == "literal_error":
        choices = re.findall(r"'([^']*)'", context["expected"])
        return f"{start} this version has no such choice. {suggestion(str(error['input']), choices)}"
    if error["type"] == "value_error":
        cause = str(context["error"])
        return f"{start} {cause}" if cause.endswith((".", "?")) else f"{start} {cause}."
    if error["type"] == "too_short" and context["min_length"] == 1:
        return f"{start} must be filled in. {meaning}."
    if error["type"] in _MUST_BE:
        return f"{start} must be {_MUST_BE[error['type']].format(**context)}. {meaning}."
    return f"{start} is not valid: {error['msg']}. {meaning}."
