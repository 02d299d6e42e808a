"""A site's lists as a workbook to fill in, and the site file that reads it."""

import io
import re
import tomllib
from typing import Any, Literal, get_args, get_origin

import shapely
import xlsxwriter

from georisk.language import Language
from georisk.messages import Message
from georisk.method.substances import built_in_substances
from georisk.site.base import meaning_of
from georisk.site.model import ROLES
from georisk.vocabulary import choices, term

WORKBOOK = "site.xlsx"

_SHEETS = {
    "equipment": ("Equipment", "Оборудование"),
    "bund": ("Bunds", "Обвалования"),
    "residential": ("Homes", "Жилые зоны"),
    "area": ("Work areas", "Рабочие зоны"),
    "worker": ("Workers", "Работники"),
}
_USUAL_KEYS = {
    "equipment": (
        *(
            "type",
            "substance",
            "diameter_m",
            "height_m",
            "roof",
            "capacity_m3",
            "fill",
            "contents_m3",
            "deluge",
        ),
        *(
            "pressure_gauge_kpa",
            "temperature_c",
            "diameter_mm",
            "nozzle_mm",
            "isolation_s",
            "operations_per_year",
        ),
    ),
    "bund": ("height_m", "overtopping"),
    "residential": ("people", "people_per_ha"),
}
_PLACES = {
    "easting": Message("A point's coordinate to the east, in the site's crs"),
    "northing": Message("A point's coordinate to the north"),
    "geometry": Message(
        "A line or an outline as WKT, such as LINESTRING (0 0, 50 0). Leave it empty for a point"
    ),
}
_READY_ROWS = 2000
_HEADER_POINTS = 46


def as_workbook(site_file: str, language: str) -> tuple[str, bytes]:
    """Items with tables of their own, such as events, stay in the site file."""
    kept: list[str] = []
    moved: dict[str, list[dict[str, Any]]] = {role: [] for role in _SHEETS}
    for block in re.split(r"\n\n(?=(?:#.*\n)*\[(?!\w+\.))", site_file):
        tables = tomllib.loads(block)
        role = next(iter(tables), "")
        if role in _SHEETS and not any(
            isinstance(each, dict) for key, each in tables[role][0].items() if key != "presence"
        ):
            moved[role].append(_cells(tables[role][0], language))
        else:
            kept.append(block)
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"strings_to_formulas": False, "strings_to_urls": False}) as book:
        substances = "Вещества" if language == "ru" else "Substances"
        for role, rows in (each for each in moved.items() if each[1]):
            name = _SHEETS[role][language == "ru"]
            _write_sheet(book, name, role, rows, language, substances)
            kept.append(f'[[layer]]\nrole = "{role}"\npath = "{WORKBOOK}"\nlayer = "{name}"\n')
        sheet = book.add_worksheet(substances)
        for row, each in enumerate(built_in_substances()):
            sheet.write_row(row, 0, (each.name_ru, each.id) if language == "ru" else (each.id, each.name_en))
        sheet.set_column(0, 1, 40)
    return "".join(
        f"{block.rstrip()}\n\n" for block in kept if block.strip()
    ).rstrip() + "\n", content.getvalue()


def _cells(item: dict[str, Any], language: str) -> dict[str, Any]:
    cells = dict(item)
    if cells.get("geometry", "").startswith("POINT"):
        cells["easting"], cells["northing"] = shapely.from_wkt(cells.pop("geometry")).coords[0]
    if isinstance(cells.get("presence"), dict):
        cells["presence"] = "; ".join(f"{area}: {share}" for area, share in item["presence"].items())
    names = {each.id: each.name_ru for each in built_in_substances()} if language == "ru" else {}
    if "substance" in cells:
        cells["substance"] = names.get(cells["substance"], cells["substance"])
    return {key: _spelt(key, value, language) for key, value in cells.items()}


def _spelt(key: str, value: Any, language: str) -> Any:
    return choices().get(key, {}).get(value, (value,))[0] if language == "ru" else value


def _write_sheet(
    book: Any, name: str, role: str, rows: list[dict[str, Any]], language: str, substances: str
) -> None:
    sheet = book.add_worksheet(name)
    bold = book.add_format(
        {"bold": True, "bg_color": "#E7EEF7", "text_wrap": True, "valign": "top", "bottom": 1}
    )
    usual = _USUAL_KEYS.get(role, ())
    places = () if role == "worker" else ("geometry",) if role == "bund" else tuple(_PLACES)
    given = (key for row in rows for key in row if key not in places)
    keys = list(dict.fromkeys(("id", *usual[:2], *places[:-1], *usual, *given, *places[-1:])))
    for column, key in enumerate(keys):
        fields = [model.model_fields[key] for model in ROLES[role] if key in model.model_fields]
        heading = term(key).russian_heading if language == "ru" else key
        sheet.write(0, column, heading, bold)
        about = _PLACES.get(key) or meaning_of(fields[0])
        sheet.write_comment(0, column, Language(language).message(about), {"x_scale": 2})
        sheet.write_column(1, column, [row.get(key) for row in rows])
        widest = max(map(len, (*heading.split(), *(str(row.get(key, "")) for row in rows))))
        # As text, so that a name such as 1-2 does not become a date.
        sheet.set_column(
            column, column, max(widest + 3, 11), book.add_format({"num_format": "@"}) if key == "id" else None
        )
        offered = list(
            dict.fromkeys(
                _spelt(key, each, language) for field in fields for each in _choices(field.annotation)
            )
        )
        source = f"='{substances}'!$A$1:$A${len(built_in_substances())}" if key == "substance" else offered
        if source:
            rule = {"validate": "list", "source": source, "show_error": False}
            sheet.data_validation(1, column, _READY_ROWS, column, rule)
    sheet.set_row(0, _HEADER_POINTS if language == "ru" else None)
    sheet.freeze_panes(1, 1)


def _choices(annotation: Any) -> list[str]:
    parts = get_args(annotation)
    return (
        list(parts)
        if get_origin(annotation) is Literal
        else [each for part in parts for each in _choices(part)]
    )
