"""A wind-rose table, with its directions down the side or along the top."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass
from typing import Any

from georisk.errors import GeoriskError
from georisk.messages import Key, Message, Numeral, joined, quoted, reason
from georisk.readers.keys import shown
from georisk.readers.records import Records, row_place
from georisk.readers.tables.headings import Column, named
from georisk.readers.tables.numbers import ShownAsPerCent, Spelling, has_a_unit
from georisk.readers.tables.sheets import HEADER_WITHIN, shown_cell
from georisk.site.compass import degrees_of
from georisk.vocabulary import Unit, plain, spellings, unit_named, words

_CALM = re.compile(r"(повторяемость )?(штил[ьие]\w*|безветрие|calms?)\b.*")
_TOTAL = re.compile(r"(итого|всего|сумма|total|sum|all)\b.*")
_SPEED = r"(\d+(?:[.,]\d+)?)"
_CLASS = re.compile(
    rf"(?i)([<>≤≥]=?|до|более|свыше)? ?{_SPEED}(?: ?(?:[-–—…]|\.\.\.?) ?{_SPEED}|\+)? ?(?:м/с|m/s)?"
)
_YEAR = ("год", "за год", "годовая", "year", "annual")
_LEAST_DIRECTIONS = 4
_LARGEST_CODE = 36
# Handbooks round each direction to a whole per cent.
_ROUNDING = 0.03
_OTHER_UNITS = {"km/h": Message("km/h"), "kn": Message("kn"), "mph": Message("mph")}


@dataclass(frozen=True)
class Weather:
    kind: Message
    winds: dict[tuple[float, float], float]
    """How often each direction and speed is, on any scale."""
    calm: float | None
    highest_c: float | None = None


@dataclass(frozen=True, eq=False)
class _Line:
    """A row or a column that is no direction."""

    labels: tuple[str, ...]
    cells: list[Any]
    """In the order of the directions."""

    @property
    def name(self) -> Message:
        return quoted(joined(self.labels, ", "))

    def named(self, key: str) -> Column | None:
        return next(filter(None, (named(label, key) for label in self.labels)), None)

    @property
    def class_speed(self) -> float | None:
        return next((speed for speed in map(_class_speed, self.labels) if speed is not None), None)


def is_calm(cell: Any) -> bool:
    return bool(_CALM.fullmatch(plain(str(cell))))


def is_heading(text: str) -> bool:
    return _is_a_compass_name(text) or is_calm(text) or bool(named(text, "share")) or plain(text) in _YEAR


def _is_a_compass_name(text: str) -> bool:
    return degrees_of(text) is not None and not text[0].isdigit()


def speed_unit(rows: list[list[Any]]) -> Unit | None:
    """The one that a title or a label names, for speeds that have none of their own."""
    texts = {f" {words(cell)} " for row in rows[:HEADER_WITHIN] for cell in row if isinstance(cell, str)}
    return next(
        (unit for spelt, unit in spellings("speed").items() if any(f" {spelt} " in each for each in texts)),
        None,
    )


def check_not_codes(numbers: set[float]) -> None:
    if len(numbers) >= _LEAST_DIRECTIONS and max(numbers) <= _LARGEST_CODE:
        raise GeoriskError(
            Message(
                "its directions go up to only {most:g}, so they are codes. Write degrees or names.",
                most=max(numbers),
            )
        )


def read_rose(
    records: Records, period: str | None, speed_m_s: float | None, own_calm: float | None, unit: Unit | None
) -> Weather:
    directions, lines = _grid(records)
    _check_directions(directions, records)
    shares, speeds = _chosen(lines, period)
    if unused := [line.name for line in lines if line not in (*shares, speeds)]:
        records.warnings.append(Message("lines that are not used: {lines}.", lines=joined(unused, ", ")))
    column = speeds.named("speed_m_s") if speeds else None
    reader = _Numbers(records.spelling, column.unit if column and column.unit else unit)

    winds: dict[tuple[float, float], float] = defaultdict(float)
    calms, calm_is_per_cent, stated_is_used = [], False, False
    for line in shares:
        class_speed = (
            line.class_speed
            if sum(each.class_speed != 0 for each in shares) > 1 or line.class_speed == 0
            else None
        )
        for index, (direction, cell) in enumerate(zip(directions, line.cells, strict=True)):
            if cell is None:
                continue
            place = Message("{direction} in {line}", direction=direction, line=line.name)
            # Some handbooks print how often and how fast in one cell.
            often, *fast = map(str.strip, cell.split("/", 1)) if isinstance(cell, str) else [cell]
            written = (
                fast[0] if fast else speeds.cells[index] if speeds and class_speed is None else class_speed
            )
            speed = None if written is None else reader.speed_m_s(written, direction)
            if is_calm(direction) or speed == 0:
                calms.append(reader.weight(often, place))
                calm_is_per_cent |= "%" in "".join((direction, *line.labels)) or has_a_unit(often)
            elif weight := reader.weight(often, place):
                stated_is_used |= speed is None
                if not (speed := speed or speed_m_s):
                    raise GeoriskError(
                        Message(
                            "it gives {direction} no speed. Add the speeds, or write "
                            "wind = {{ path = …, speed_m_s = 4 }}.",
                            direction=direction,
                        )
                    )
                winds[degrees_of(direction) or 0.0, speed] += weight
    if speed_m_s and not stated_is_used:
        raise GeoriskError(
            Message("it has speeds of its own, so {key} must be left out.", key=Key("speed_m_s"))
        )
    calm, how = _calm_share(sum(winds.values()), sum(calms) if calms else None, calm_is_per_cent, own_calm)
    kind = [Message("a rose of {count} winds", count=len(winds)), how]
    if reader.unit and reader.unit.name != "m_s":
        kind.append(Message("with speeds in {unit}", unit=_OTHER_UNITS[reader.unit.name]))
    return Weather(joined(kind, ", "), winds, calm)


@dataclass(frozen=True)
class _Numbers:
    spelling: Spelling
    unit: Unit | None

    def weight(self, cell: Any, place: Message) -> float:
        """As the table shows it."""
        number = self._read(cell.strip(" %") if isinstance(cell, str) else cell, place)
        return 100 * number if isinstance(cell, ShownAsPerCent) else number

    def speed_m_s(self, cell: Any, direction: str) -> float:
        place = Message("the speed of {direction}", direction=direction)
        return self._read(cell, place, unit_named("m_s"), self.unit)

    def _read(self, cell: Any, place: Message, *units: Unit | None) -> float:
        try:
            if (number := self.spelling.number(cell, *units)) < 0:
                raise GeoriskError(Message("must be at least 0."))
        except GeoriskError as error:
            text = Message(
                "{place} is {cell}, but it {cause}", place=place, cell=shown_cell(cell), cause=reason(error)
            )
            raise GeoriskError(text) from None
        return number


def _grid(records: Records) -> tuple[list[str], list[_Line]]:
    columns, rows = records.columns, [row.cells for row in records.rows]
    across = list(filter(_is_a_compass_name, columns))
    if len(across) < _LEAST_DIRECTIONS:
        side = next((each for each in columns if named(each, "from")), columns[0])
        lines = [
            _Line(tuple(dict.fromkeys((each, *each.split(", ")))), [row.get(each) for row in rows])
            for each in columns
            if each != side
        ]
        return ["" if row.get(side) is None else str(row[side]) for row in rows], lines
    across += filter(is_calm, columns)
    others = [each for each in columns if each not in across and not _TOTAL.fullmatch(plain(each))]
    if strays := [
        each for each in others if columns.index(each) > columns.index(across[0]) and len(each) < 4
    ]:
        raise GeoriskError(
            Message(
                '{name} is no direction. Write a name in one alphabet, as "NW" or "СЗ".',
                name=shown(strays[0]),
            )
        )
    if (count := len(set(map(degrees_of, across)) - {None})) not in (4, 8, 16):
        raise GeoriskError(
            Message(
                "its header has {count} directions, but a rose has 4, 8 or 16. Check their names.",
                count=count,
            )
        )
    return across, [
        _Line(
            tuple(str(row[each]) for each in others if row.get(each) is not None)
            or (row_place(record.number),),
            [row.get(each) for each in across],
        )
        for row, record in zip(rows, records.rows, strict=True)
    ]


def _check_directions(directions: list[str], records: Records) -> None:
    found = {each: degrees_of(each) for each in directions if not is_calm(each)}
    check_not_codes({degrees for each, degrees in found.items() if degrees and each[0].isdigit()})
    for direction, degrees in found.items():
        # A 3 for a З is no direction of any rose.
        if degrees is None or (degrees % 5 and abs((degrees + 1) % 11.25 - 1) > 0.5):
            raise GeoriskError(
                Message(
                    '{name} is no direction of a rose. Write a name as "NW" or "СЗ", '
                    "or degrees down the side.",
                    name=shown(direction),
                )
            )
    counts = Counter(found[each] for each in directions if each in found)
    if len(twice := [each for each in found if counts[found[each]] > 1]) < len(counts) / 2 and twice:
        records.warnings.append(
            Message("{name} stands twice, and most directions once. Is it a slip?", name=shown(twice[0]))
        )


def _chosen(lines: list[_Line], period: str | None) -> tuple[list[_Line], _Line | None]:
    """Those that say how often the wind blows, and the one that says how fast."""
    lines = [line for line in lines if not _TOTAL.fullmatch(plain(line.labels[0]))]
    speeds = [line for line in lines if line.named("speed_m_s") and line.class_speed is None]
    every = [line for line in lines if line not in speeds]
    wanted = (plain(period),) if period else _YEAR
    in_period = [line for line in every if any(plain(label) in wanted for label in line.labels)]
    shares = in_period if period else in_period or every
    calms = [line for line in (shares if len(shares) > 1 else every) if line.class_speed == 0]
    shares = [line for line in shares if line not in calms]
    # Months may be numbered, and that is no class of speed.
    if len(shares) > 1 and all(line.class_speed and not line.labels[-1].isdigit() for line in shares):
        return shares + calms, None
    if len(shares := [line for line in shares if line.named("share")] or shares) != 1 or len(calms) > 1:
        raise GeoriskError(
            Message(
                'it is not clear which of {lines} is the rose. Head one "share" or «Год», '
                'or choose it with wind = {{ path = …, period = "…" }}.',
                lines=joined((line.name for line in every), ", ") or Message("its lines"),
            )
        )
    if len(speeds) > 1:
        own = [line for line in speeds if set(line.labels) & set(shares[0].labels)]
        follows = [line for line in lines[lines.index(shares[0]) + 1 :][:1] if line in speeds]
        if len(speeds := own or (follows if len(speeds) == len(every) - len(calms) else [])) != 1:
            raise GeoriskError(
                Message("it is not clear which speeds go with {line}. Keep one period.", line=shares[0].name)
            )
    return shares + calms, speeds[0] if speeds else None


def _class_speed(label: str) -> float | None:
    """The middle of a class such as 2-3, or the bound of an open one."""
    if is_calm(label):
        return 0.0
    if not (found := _CLASS.fullmatch(label)):
        return None
    speeds = [float(each.replace(",", ".")) for each in found.groups()[1:] if each]
    return sum(speeds) / (2 if (found[1] or "-")[0] in "<≤дД" else len(speeds))


def _calm_share(
    winds: float, calm: float | None, is_per_cent: bool, own_calm: float | None
) -> tuple[float | None, Message]:
    """The directions add up to the whole either with the calms, or, as handbooks print them, without."""
    for whole, scale in (1, Message("in shares")), (100, Message("in per cent")):
        share = own_calm if calm is None else calm / (100 if is_per_cent else whole)
        with_calms, without = abs(winds / whole + (share or 0) - 1), abs(winds / whole - 1)
        if min(with_calms, without) <= _ROUNDING and (share or 0) < 1:
            how = Message(
                "{scale} that add up with the calms"
                if with_calms <= without
                else "{scale} that add up without the calms",
                scale=scale,
            )
            return None if calm is None else share, how
    raise GeoriskError(
        Message(
            "its directions add up to {winds:.4g}, and its calms are {calms}. "
            "The directions must make 1 or 100, with the calms or without them.",
            winds=winds,
            calms=Message("not given") if calm is None else Numeral(f"{calm:.4g}"),
        )
    )
