"""`wind` as a file: a wind-rose table or a weather archive, made into the keys of `[climate]`."""

from typing import Any

from pydantic import Field

from georisk.errors import GeoriskError, Origin
from georisk.messages import Heading, Key, Message, joined, reason
from georisk.readers.files import local_file, local_path, members
from georisk.readers.inbox import Inbox
from georisk.readers.keys import validate
from georisk.readers.layer import Source
from georisk.readers.tables.sheets import read_sheet
from georisk.readers.tables.tables import records_of, scorer
from georisk.readers.weather import archive, rose
from georisk.site.base import Positive, Text

_GIVEN_BY_A_FILE = ("calm", "temperature_c")
_SAME_CALM = 0.005
_CLIMATE = Heading("[climate]")
_TEMPERATURE = Key("temperature_c", typed=True)


class WindFile(Source):
    """`wind = "rose.csv"`, or a table of these keys. See [the layouts](input-files.md#weather)."""

    layer: Text | None = Field(None, description="The sheet, where the workbook has several")
    period: Text | None = Field(
        None, description='The row or column of a rose that has several, such as "Июль"'
    )
    speed_m_s: Positive | None = Field(None, le=60, description="The speed of a rose that gives none")


def with_weather(
    table: dict[str, Any], origin: Origin, inbox: Inbox
) -> tuple[dict[str, Any], tuple[str, ...]]:
    """The table with what its file gives, and the keys that may be absent for an error already reported."""
    written = table.get("wind")
    if not (isinstance(written, str) or (isinstance(written, dict) and "from" not in written)):
        return table, ()
    table = {key: value for key, value in table.items() if key != "wind"}
    origin = Origin(origin.file, joined([origin.place, Key("wind")], ", "))
    source = validate(
        WindFile, {"path": written} if isinstance(written, str) else written, origin, inbox.errors
    )
    try:
        if source.is_valid:
            return _merged(table, source.model, inbox), ()
    except GeoriskError as error:
        inbox.errors.append(origin.says(joined([source.model.path, reason(error)], ": ")))
    return table, tuple(key for key in _GIVEN_BY_A_FILE if key not in table)


def _is_heading(text: str) -> bool:
    return archive.is_heading(text) or rose.is_heading(text)


def _merged(table: dict[str, Any], source: WindFile, inbox: Inbox) -> dict[str, Any]:
    path = local_path(source.path, inbox)
    file, origin = local_file(path, inbox), Origin(inbox.name_of(path))
    if file.suffix == ".zip":
        if len(inside := members(file.read())) != 1:
            raise GeoriskError(Message("the archive must hold one table. Unpack it, and name that."))
        file = inside[0]
    sheet = read_sheet(file, source.layer, source.encoding, scorer(_is_heading))
    records = records_of(
        sheet,
        _is_heading,
        Message("from, speed_m_s and share; N, NE, E …; or DD, Ff and T"),
        merged_numbers=False,
    )
    if not records.rows:
        raise GeoriskError(Message("it has no rows under its header."))
    own_calm, own_c = (
        each if type(each) in (int, float) else None for each in map(table.get, _GIVEN_BY_A_FILE)
    )
    if archive.is_archive(records):
        if source.period or source.speed_m_s:
            raise GeoriskError(
                Message(
                    "it is an archive, so {period} and {speed} must be left out.",
                    period=Key("period"),
                    speed=Key("speed_m_s"),
                )
            )
        found = archive.read_archive(records)
    else:
        found = rose.read_rose(
            records, source.period, source.speed_m_s, own_calm, rose.speed_unit(sheet.rows)
        )
    inbox.note(origin, joined([records.format, found.kind], "; "), *records.notes)
    warnings = records.warnings

    calm = found.calm if own_calm is None else own_calm
    if calm is None:
        raise GeoriskError(
            Message(
                "it has no calms. Add them to it, or give {key} in {table}.",
                key=Key("calm", typed=True),
                table=_CLIMATE,
            )
        )
    if found.calm is not None and abs(calm - found.calm) > _SAME_CALM:
        warnings.append(
            Message(
                "its calm is {found:.3g}, but that of {table}, {own:g}, is used.",
                found=found.calm,
                table=_CLIMATE,
                own=calm,
            )
        )
    inbox.note(origin, Message("calm: {share:.3g}", share=calm))
    derived: dict[str, Any] = {"calm": round(calm, 12)}
    if found.highest_c is not None and "temperature_c" not in table:
        derived["temperature_c"] = found.highest_c
        warnings.append(
            Message(
                "the design temperature is its highest, {highest:g} °C. The absolute maximum of the "
                "climate code may be higher; if so, give {key}.",
                highest=found.highest_c,
                key=_TEMPERATURE,
            )
        )
    elif own_c is not None and found.highest_c is not None and found.highest_c > own_c:
        warnings.append(
            Message(
                "it reaches {highest:g} °C, above {key}, {own:g}, which is used.",
                highest=found.highest_c,
                key=_TEMPERATURE,
                own=own_c,
            )
        )
    inbox.warnings += map(origin.says, warnings)

    total = sum(found.winds.values())
    derived["wind"] = [
        {"from": from_deg, "speed_m_s": speed_m_s, "share": round((1 - calm) * weight / total, 12)}
        for (from_deg, speed_m_s), weight in found.winds.items()
        if weight and 0 <= calm <= 1
    ]
    return derived | table
