"""An archive of weather observations, such as one from rp5.ru, made into a rose."""

import re
from collections import Counter
from collections.abc import Sequence
from datetime import date
from typing import Any

import numpy as np

from georisk.errors import GeoriskError
from georisk.messages import Key, Message, joined, reason
from georisk.readers.keys import shown
from georisk.readers.records import Record, Records, row_place
from georisk.readers.tables.cells import CellError
from georisk.readers.tables.headings import Column, columns_note, named
from georisk.readers.tables.sheets import shown_cell
from georisk.readers.weather.rose import Weather, check_not_codes, is_calm
from georisk.site.compass import degrees_of
from georisk.vocabulary import plain, term

CALM_BELOW_M_S = 0.5
CLASS_EDGES_M_S = (3, 6)

_KEYS = {
    str(each): each
    for each in (
        Key("from", named="wind_direction"),
        Key("speed_m_s", named="wind_speed_m_s"),
        Key("air_c", named="air_temperature_c"),
        Key("highest_c", named="highest_temperature_c"),
        Key("time", named="date_and_time"),
    )
}
_RANGES = {"speed_m_s": (0, 75), "air_c": (-90, 60), "highest_c": (-90, 60)}
_SECTOR_DEG = 22.5
_LEAST_ROWS = 100
_VARIABLE = re.compile(r"переменн|variable|vrb")
_DATE = re.compile(r"\d{4}[-./](\d\d?)[-./]\d|\d\d?\.(\d\d?)\.\d{2}")
_NOT_OBSERVED = ("nan", "na", "n a", "null", "m", "нет данных")
# A month with less than this of its due is taken to be missing.
_LEAST_OF_A_MONTH = 0.4


def _column(heading: str) -> Column | None:
    if plain(heading).startswith(("местное время", "local time")):
        return Column(heading, "time")
    # At rp5.ru, FF in capitals is a gust.
    return next(filter(None, (named(heading, key) for key in _KEYS if heading != "FF")), None)


def is_heading(text: str) -> bool:
    return _column(text) is not None


def is_archive(records: Records) -> bool:
    keys = {column.key for column in map(_column, records.columns) if column}
    is_long = bool({"time", "air_c"} & keys) or len(records.rows) >= _LEAST_ROWS
    return "from" in keys and is_long and not any(named(each, "share") for each in records.columns)


def read_archive(records: Records) -> Weather:
    columns: dict[str, Column] = {}
    for column in filter(None, map(_column, records.columns)):
        if columns.setdefault(column.key, column) is not column and column.key != "time":
            raise GeoriskError(
                Message(
                    "both {first} and {second} could be {key}. Keep one.",
                    first=shown(columns[column.key].heading),
                    second=shown(column.heading),
                    key=_KEYS[column.key],
                )
            )
    if "speed_m_s" not in columns:
        raise GeoriskError(
            Message('it has no column of the wind\'s speed. Head one "speed_m_s", «Скорость, м/с» or "Ff".')
        )
    records.notes.append(columns_note((each.heading, _KEYS[key]) for key, each in columns.items()))

    winds: list[tuple[float, float]] = []
    temperatures_c: list[float] = []
    calms, observed = 0, []
    for row in records.rows:
        speed_m_s, *air_c = (_number(row, columns.get(key), records) for key in _RANGES)
        temperatures_c += (each for each in air_c if each is not None)
        direction = _cell(row, columns["from"])
        if is_calm(direction) or (speed_m_s is not None and speed_m_s < CALM_BELOW_M_S):
            calms += 1
        elif direction is None or speed_m_s is None:
            continue
        else:
            winds.append((_bearing_deg(direction, row), speed_m_s))
        observed.append(row)
    if len(observed) < _LEAST_ROWS or all(np.isnan(from_deg) for from_deg, _ in winds):
        raise GeoriskError(
            Message(
                "it has {count} observations of wind, too few for a rose. Take a year or more.",
                count=len(observed),
            )
        )
    check_not_codes({from_deg for from_deg, _ in winds if from_deg > 0})
    if not (columns["speed_m_s"].unit or columns["speed_m_s"].heading == "Ff"):
        records.warnings.append(
            Message("its speeds have no unit, and are read as m/s. Add the unit to the heading.")
        )
    if gaps := len(records.rows) - len(observed):
        records.warnings.append(
            Message(
                "{gaps} of its {count} rows lack the wind, and are left out of the rose.",
                gaps=gaps,
                count=len(records.rows),
            )
        )
    if doubt := _seasons_doubt(observed, columns.get("time")):
        records.warnings.append(doubt)
    kind = Message("an archive of {count} observations", count=len(observed))
    return Weather(kind, _rose(*np.array(winds).T), calms / len(observed), max(temperatures_c, default=None))


def _cell(row: Record, column: Column | None) -> Any:
    cell = row.cells.get(column.heading) if column else None
    return None if isinstance(cell, str) and plain(cell) in _NOT_OBSERVED else cell


def _number(row: Record, column: Column | None, records: Records) -> float | None:
    if column is None or (cell := _cell(row, column)) is None:
        return None
    least, most = _RANGES[column.key]
    try:
        number = records.spelling.number(cell, term(column.key).unit, column.unit)
        if not least <= number <= most:
            raise GeoriskError(
                Message(
                    "must be from {least} to {most}. Leave a missing value empty.", least=least, most=most
                )
            )
    except GeoriskError as error:
        fault = reason(CellError(column, cell, reason(error)))
        raise GeoriskError(joined([row_place(row.number), fault], ": ")) from None
    return number


def _bearing_deg(direction: Any, row: Record) -> float:
    """NaN for a wind that has no steady direction."""
    if _VARIABLE.match(plain(str(direction))):
        return np.nan
    if (from_deg := degrees_of(str(direction))) is None:
        raise GeoriskError(
            Message(
                "row {row}: {cell} is no direction. Write degrees or a compass name.",
                row=row.number,
                cell=shown_cell(direction),
            )
        )
    return from_deg


def _rose(from_deg: Any, speeds_m_s: Any) -> dict[tuple[float, float], float]:
    """Sixteen directions in three classes of speed. A class has one mean speed, and so makes one flame."""
    winds: dict[tuple[float, float], float] = {}
    classes, is_steady = np.digitize(speeds_m_s, CLASS_EDGES_M_S), ~np.isnan(from_deg)
    sectors = np.floor(np.nan_to_num(from_deg) / _SECTOR_DEG + 0.5).astype(int) % 16
    for each in np.unique(classes):
        counts = np.bincount(sectors[(classes == each) & is_steady], minlength=16)
        spread = counts if counts.any() else np.ones(16)
        counts = counts + np.sum((classes == each) & ~is_steady) * spread / spread.sum()
        speed_m_s = round(float(speeds_m_s[classes == each].mean()), 1)
        winds |= {(sector * _SECTOR_DEG, speed_m_s): float(count) for sector, count in enumerate(counts)}
    return dict(sorted(winds.items()))


def _seasons_doubt(rows: Sequence[Record], column: Column | None) -> Message | None:
    months: Counter[int] = Counter()
    for cell in (_cell(row, column) for row in rows):
        if isinstance(cell, date):
            months[cell.month] += 1
        elif found := _DATE.match(str(cell)):
            months[int(found[1] or found[2])] += 1
    if not months:
        return Message("it has no dates that can be read, so nothing shows that it covers whole years.")
    if thin := [
        str(month) for month in range(1, 13) if months[month] < _LEAST_OF_A_MONTH * months.total() / 12
    ]:
        return Message(
            "it has few or no observations in month {months}, so it may not stand for the year.",
            months=joined(thin, ", "),
        )
    return None
