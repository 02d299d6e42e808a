"""A record's cells as the values of our keys."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any, get_args, get_origin

from georisk.errors import GeoriskError, suggestion
from georisk.messages import Key, Message, reason
from georisk.readers.keys import shown
from georisk.readers.layer import Layer
from georisk.readers.records import Record, Records
from georisk.readers.tables.headings import Column, columns_for, stated
from georisk.readers.tables.numbers import has_a_unit
from georisk.readers.tables.sheets import Unreadable, shown_cell
from georisk.site.base import Model
from georisk.site.model import EQUIPMENT
from georisk.vocabulary import choice, plain, term, words

_TRUTH = {"да": True, "истина": True, "есть": True, "нет": False, "ложь": False}


class CellError(GeoriskError):
    def __init__(self, column: Column, cell: Any, cause: Message) -> None:
        super().__init__(
            Message(
                "column {heading} has {cell}, but it {cause}",
                heading=shown(column.heading),
                cell=shown_cell(cell),
                cause=cause,
            )
        )


class Cells:
    """Reads the rows of one layer, and keeps count of what it used."""

    def __init__(self, layer: Layer, records: Records, rows: Sequence[Record]) -> None:
        self._layer, self._records = layer, records
        headings = records.columns
        self._stated = [stated(_heading(name, headings), key) for key, name in layer.columns.items()]
        self._free = [each for each in headings if each not in {column.heading for column in self._stated}]
        self._for_model = cache(self._columns_of)
        self._id = self._id_column(rows)
        self._type = self.columns(["type"]) if "type" in layer.keys else []
        self.used: dict[Column, None] = {}
        self.idle: Counter[str] = Counter()
        """Cells that a row's type has no use for, by heading."""

    def columns(self, keys: Sequence[str]) -> list[Column]:
        records, free = self._records, [key for key in keys if key not in self._layer.columns]
        cut_short = records.format.startswith("Shapefile")
        found = columns_for(self._free, free, loosely=records.is_table, cut_short=cut_short)
        first: dict[str, Column] = {}
        for column in (each for each in found if not each.rank):
            if first.setdefault(column.key, column) is not column:
                raise GeoriskError(
                    Message(
                        "both {first} and {second} could be {key}. Rename one.",
                        first=shown(first[column.key].heading),
                        second=shown(column.heading),
                        key=Key(column.key),
                    )
                )
        return [each for each in self._stated if each.key in keys] + found

    @property
    def known_headings(self) -> set[str]:
        of_models = (column for model in self._layer.models for column in self._for_model(model)[0])
        return {each.heading for each in (*of_models, *self._id, *self._stated)}

    def model_of(self, record: Record) -> type[Model]:
        models = self._layer.models
        written = next(
            filter(None, (filled(record, each) for each in self._type)), self._layer.defaults.get("type")
        )
        return EQUIPMENT.get(choice("type", str(written)), models[0]) if len(models) > 1 else models[0]

    def values(
        self, record: Record, model: type[Model]
    ) -> tuple[dict[str, Any], dict[str, Message], dict[str, str]]:
        """With an error for each key that cannot be read, and the heading that gave each other key."""
        values: dict[str, Any] = {}
        errors: dict[str, Message] = {}
        headings: dict[str, str] = {}
        own, foreign = self._for_model(model)
        for column in (*self._id, *own):
            if (cell := filled(record, column)) is None:
                continue
            self.used[column] = None
            try:
                value = self.value(cell, column, _kind(model, column.key))
            except CellError as error:
                errors[column.key] = reason(error)
                continue
            if values.setdefault(column.key, value) != value:
                errors[column.key] = Message(
                    "both {first} and {second} give {key}, and they differ. Choose one in {columns}.",
                    first=shown(headings[column.key]),
                    second=shown(column.heading),
                    key=Key(column.key),
                    columns=Key("columns", typed=True),
                )
            headings[column.key] = column.heading
        for column in (each for each in foreign if filled(record, each) is not None):
            if words(column.heading) == words(column.key):
                values[column.key] = filled(record, column)  # The model says that it has no such key.
            else:
                self.idle[column.heading] += 1
        return {key: value for key, value in values.items() if key not in errors}, errors, headings

    def value(self, cell: Any, column: Column, kind: type) -> Any:
        if isinstance(cell, Unreadable):
            raise CellError(
                column, cell, Message("needs a value. Correct it in a spreadsheet program, and save that.")
            )
        if kind is bool and isinstance(cell, str):
            return _TRUTH.get(plain(cell), cell)
        if kind is str:
            return f"{cell:.15g}" if isinstance(cell, float) else cell
        if kind is dict and isinstance(cell, str) and column.key == "presence":
            return dict(self._shares(cell, column))
        is_a_name = column.key == "jet_towards" and str(cell)[0].isalpha()
        return (
            self._number(cell, column)
            if kind in (float, tuple) and not is_a_name and type(cell) is not list
            else cell
        )

    def _number(self, cell: Any, column: Column) -> float:
        unit, has_its_own = term(column.key).unit, has_a_unit(cell)
        if unit and unit.measures == "pressure" and column.rank and not (column.unit or has_its_own):
            raise CellError(column, cell, Message("has no unit. Add kPa, MPa or bar to the heading."))
        try:
            number = self._records.spelling.number(cell, unit, column.unit)
        except GeoriskError as error:
            raise CellError(column, cell, reason(error)) from None
        # A spreadsheet keeps the 85 % that it shows as 0.85.
        if column.unit and column.unit.name == "%" and 0 < number <= 0.01 and not has_its_own:
            raise CellError(
                column,
                cell,
                Message("could be a share or a per cent. If it is a share, take the % out of the heading."),
            )
        return number

    def _shares(self, cell: str, column: Column) -> Iterator[tuple[str, float]]:
        pairs = [re.fullmatch(r"(.+?) *[:=] *([^:=]+)", each.strip()) for each in cell.strip("; ").split(";")]
        if len({each[1] for each in pairs if each}) < len(pairs):
            raise CellError(
                column, cell, Message('must name each area once, as in "pumps: 0.2; rack: 0.05".')
            )
        return ((each[1], self._number(each[2], column)) for each in pairs if each)

    def _columns_of(self, model: type[Model]) -> tuple[list[Column], list[Column]]:
        """Those of its keys, and those of keys that only other types have."""
        keys = [key for key in self._layer.keys if key != "id"]
        own = self.columns([key for key in keys if key in model.file_keys()])
        others = (column for key in keys if key not in model.file_keys() for column in self.columns([key]))
        return own, list(
            {each.heading: each for each in others if each.heading not in {c.heading for c in own}}.values()
        )

    def _id_column(self, rows: Sequence[Record]) -> list[Column]:
        """The best of those whose cells all differ."""
        candidates = sorted(self.columns(["id"]), key=lambda each: each.rank)
        for column in candidates:
            cells = [str(cell) for row in rows if (cell := filled(row, column)) is not None]
            if not column.rank or self._layer.role == "tree" or 0 < len(set(cells)) == len(cells):
                return [column]
        return candidates[:1] if self._records.is_table else []


def filled(record: Record, column: Column) -> Any:
    cell = record.cells.get(column.heading)
    return cell.strip() or None if isinstance(cell, str) else cell


def _heading(name: str, headings: list[str]) -> str:
    alike = [name] if name in headings else [each for each in headings if words(each) == words(name)]
    if len(alike) != 1:
        remedy = suggestion(name, headings) if headings else Message("It has none at all.")
        raise GeoriskError(
            Message("it has no column {heading}. {remedy}", heading=shown(name), remedy=remedy)
        )
    return alike[0]


@cache
def _kind(model: type[Model], key: str) -> type:
    """What a key's value is, as far as a cell must be made into it."""

    def kinds(annotation: Any) -> Iterator[Any]:
        yield get_origin(annotation) or annotation
        for part in get_args(annotation):
            yield from kinds(part)

    found = list(kinds(model.model_fields[key].annotation)) if key in model.model_fields else [str]
    found += [float] * (int in found)
    return next((kind for kind in (dict, tuple, bool, float) if kind in found), str)
