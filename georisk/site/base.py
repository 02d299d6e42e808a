"""What the site's models share: their configuration and the types of their keys."""

import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar, Literal, get_args, get_origin

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field
from pydantic.fields import FieldInfo
from shapely.geometry.base import BaseGeometry

from georisk.errors import Origin
from georisk.messages import Key, Message, all_of, either, verbatim

POINT = ("Point",)
LINE = ("LineString", "MultiLineString")
POLYGON = ("Polygon", "MultiPolygon")

_NEXT_TO_NOTHING = 1e-30
_KINDS = {
    "Point": Message("POINT"),
    "MultiPoint": Message("MULTIPOINT"),
    "LineString": Message("LINESTRING"),
    "MultiLineString": Message("MULTILINESTRING"),
    "Polygon": Message("POLYGON"),
    "MultiPolygon": Message("MULTIPOLYGON"),
    "GeometryCollection": Message("GEOMETRYCOLLECTION"),
}


def geometry_name(kind: str) -> Message:
    """For shapely's `geom_type`."""
    return _KINDS.get(kind) or verbatim(kind.upper())


def leaves_of(annotation: Any) -> list[Any]:
    """The plain types and the literal values that a type is made of."""
    if hasattr(annotation, "__metadata__"):
        return leaves_of(annotation.__origin__)
    if get_origin(annotation) is Literal:
        return list(get_args(annotation))
    return [leaf for each in get_args(annotation) for leaf in leaves_of(each)] or [annotation]


def meaning_of(field: FieldInfo) -> Message:
    """Its description, which the catalogue holds whole unless it was made as a message."""
    return field.description if isinstance(field.description, Message) else Message(field.description or "")


def _a_quantity(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError(Message("must be a number."))
    if isinstance(value, float) and 0 < value < _NEXT_TO_NOTHING:
        raise ValueError(Message("that is too small to compute with. Check its exponent."))
    return value


def _as_text(value: Any) -> Any:
    return str(value) if isinstance(value, int) and not isinstance(value, bool) else value


def as_list(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


def _one_line(text: str) -> str:
    if not text.strip():
        raise ValueError(Message("must not be empty."))
    if any(unicodedata.category(character) in ("Cc", "Cs") for character in text):
        raise ValueError(Message("must be one line of printable text."))
    return text.strip()


@dataclass(frozen=True)
class _OneKindOf:
    kinds: tuple[str, ...]

    def __call__(self, geometry: BaseGeometry) -> BaseGeometry:
        if geometry.geom_type not in self.kinds:
            raise ValueError(Message("must be a {kinds}.", kinds=either(map(geometry_name, self.kinds))))
        return geometry


def geometry_of(*kinds: str) -> AfterValidator:
    return AfterValidator(_OneKindOf(kinds))


Text = Annotated[str, BeforeValidator(_as_text), AfterValidator(_one_line)]
Number = Annotated[float, BeforeValidator(_a_quantity)]
Positive = Annotated[float, Field(gt=0), BeforeValidator(_a_quantity)]
NotNegative = Annotated[float, Field(ge=0), BeforeValidator(_a_quantity)]
Share = Annotated[float, Field(ge=0, le=1), BeforeValidator(_a_quantity)]
Coordinates = Annotated[
    tuple[Annotated[Number, Field(ge=-1e9, le=1e9)], ...], Field(min_length=2, max_length=2)
]
whole = BeforeValidator(_a_quantity)
"""For an int, so that true does not pass as 1."""
OneToFour = Annotated[int, Field(ge=1, le=4), whole]


Known = Callable[..., bool]
"""Tells whether the named keys are all free of errors of their own."""


class Model(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, arbitrary_types_allowed=True)

    ONE_OF: ClassVar[tuple[str, ...]] = ()
    """Keys of which exactly one is given."""

    @classmethod
    def file_keys(cls) -> list[str]:
        """The keys that a site file may hold."""
        return [field.alias or key for key, field in cls.model_fields.items() if not field.exclude]

    def faults(self, known: Known) -> Iterator[Message]:
        """Keys that are each valid but do not fit together. A check reads only keys that are `known`."""
        if self.ONE_OF and known(*self.ONE_OF):
            given = [key for key in self.ONE_OF if getattr(self, key) is not None]
            if not given:
                yield Message(
                    "{keys} is missing. Give one of them.",
                    keys=either(Key(key, typed=True) for key in self.ONE_OF),
                    brief=Message("Fill in one of these two."),
                )
            elif len(given) > 1:
                yield Message("both {keys} are given. Keep one of them.", keys=all_of(map(Key, given)))


class Item(Model):
    """A row of one of the site's lists."""

    id: Text = Field(description="A name that no other item of this kind has")
    origin: Origin = Field(default=Origin(), exclude=True, repr=False)
