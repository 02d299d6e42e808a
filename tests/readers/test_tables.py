"""Equipment lists as engineers keep them. Each must give the site that a clean file gives."""

import datetime

import pytest
import shapely
import xlwt
from pytest import approx

from georisk import GeoriskError
from georisk.readers.encoding import decode
from georisk.readers.tables.numbers import Spelling
from sample_files import TABLE_WRITERS, notes_of, warnings_of, write_table
from sample_sites import PETROL, pipe, stated, tank

CLEAN = [
    tank("РВС-1", 1200.5, -20, diameter_m=22.8, height_m=12, contents_m3=None, fill=0.85, roof="floating"),
    {
        "id": "Е-1",
        "type": "vessel",
        "substance": "propane",
        "geometry": shapely.Point(1300, 40),
        "capacity_m3": 1200,
        "fill": 0.5,
        "pressure_gauge_kpa": 1600,
    },
    pipe([(0, 0), (50, 0)], "Т-1", diameter_mm=200, pressure_gauge_kpa=400, isolation_s=120),
]
RUSSIAN = [
    ["Перечень оборудования"],
    [],
    [
        *(
            "№ п/п",
            "ПОЗИЦИЯ",
            "Тип  оборудования",
            "Продукт",
            "Х, м",
            "У, м",
            "WKT",
            "Диаметр D, м",
            "Высота (м)",
        ),
        *(
            "Объем, м³",
            "Заполнение, %",
            "Крыша",
            "Давление, МПа (изб.)",
            "Время отключения, мин",
            "Примечание",
        ),
    ],
    list(range(1, 16)),
    [
        1,
        "РВС-1 ",
        "резервуар",
        "Бензин АИ-93 (зимний)",
        "1 200,5",
        "−20",
        "",
        "22,8",
        12,
        "",
        85,
        "Плавающая",
        "—",
        "",
        "новый",
    ],
    [],
    [2, "Е-1", "Емкость", "ПРОПАН", 1300, 40, "", "", "", "1,2·10³", "50 %", "-", "1,6", "", ""],
    [
        3,
        "Т-1",
        "Трубопровод",
        "бензин  аи-93 зимний",
        "",
        "",
        "LINESTRING (0 0, 50 0)",
        "200 мм",
        "",
        "",
        "",
        "",
        "0,4",
        2,
        "",
    ],
    ["", "Итого", "", "", "", "", "", "", "", 1200, "", "", "", "", ""],
]
HEADER = ["id", "x", "y", "fill"]
DEFAULTS = {key: tank()[key] for key in ("type", "substance", "diameter_m", "height_m", "roof")} | {
    "fill": 0.3
}


def items(site):
    return [
        item.model_dump() | {"substance": site.substances[item.substance].id, "geometry": item.geometry.wkt}
        for item in site.equipment
    ]


@pytest.fixture
def table(tmp_path):
    def tables(rows, suffix=".csv", options=None, **keys):
        path = write_table(tmp_path / f"list{suffix}", rows, **options or {})
        return {"layer": [{"role": "equipment", "path": path, "defaults": DEFAULTS} | keys]}

    return tables


@pytest.mark.parametrize(
    ("suffix", "options"),
    [
        *((suffix, {}) for suffix in TABLE_WRITERS),
        (".csv", {"separator": ",", "encoding": "utf-8-sig"}),
        (".csv", {"separator": "\t", "encoding": "utf-16"}),
        (".csv", {"separator": "\t", "encoding": "utf-16-le"}),
        (".csv", {"encoding": "cp1251"}),
        (".csv", {"encoding": "cp866"}),
    ],
)
def test_a_russian_list_gives_the_clean_site(load, table, suffix, options):
    rows = RUSSIAN
    if options.get("encoding", "").startswith("cp"):
        plain = str.maketrans({"³": "^3", "−": "-", "—": "-", "·": "*"})
        rows = [[str(cell).translate(plain).replace("м^3", "м3") for cell in row] for row in rows]
    site = load(**table(rows, suffix, options, defaults={}, x_is_north=False))
    assert items(site) == items(load(equipment=CLEAN))
    assert [each.text for each in site.warnings if "list" in each.file and not each.place] == [
        "row 9 (Итого) is taken for a total, and left out.",
        'columns that are not used: "№ п/п", "Примечание".',
    ]
    assert "header in row 3" in notes_of(site)


@pytest.mark.parametrize(
    ("text", "number"),
    [
        *(
            (text, 1.2e-5)
            for text in ("1,2·10⁻⁵", "1.2e-5", "1,2Е-05", "1,2 × 10^-5", "1.2*10**-5", "1,2х10-5", "0,000012")
        ),
        *(
            (text, 1234567.5)
            for text in ("1 234 567,5", "1\xa0234\u202f567.5", "1,234,567.5", "1.234.567,5", "1'234'567.5")
        ),
        ("10⁻⁶", 1e-6),
        ("−,5", -0.5),
        ("0,125", 0.125),
        ("1.250", 1.25),
        ("1,250·10⁻²", 0.0125),
        *(
            (text, None)
            for text in (
                "1,250",
                "12 5",
                "2x105",
                "1-2",
                "10-5",
                "1,2,3",
                "<5",
                "5..",
                "12 м",
                "1e999",
                "nan",
            )
        ),
    ],
)
def test_numbers_as_people_type_them(text, number):
    if number is not None:
        assert Spelling().number(text) == number
        return
    with pytest.raises(GeoriskError):
        Spelling().number(text)


def test_other_numbers_tell_what_three_decimals_mean():
    assert Spelling.of(["22,8", "1,250"]).number("1,250") == 1.25
    for cells, text in (["22,8"], "1.250"), (["22.8"], "1,250"), (["22.8", "0,5"], "1,250"):
        with pytest.raises(GeoriskError, match=r"could be 1250 or 1\.250"):
            Spelling.of(cells).number(text)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("ДТ", "cp1251"),
        ("Ёмкость №1, t °С", "cp1251"),
        ("Резервуар", "cp866"),
        ("Zürich Straße dépôt", "cp1252"),
    ],
)
def test_a_few_words_are_enough_for_the_code_page(text, encoding):
    assert decode(text.encode(encoding)) == (text, encoding)


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        (["Широта", "Долгота"], ["55,5", "38,2"]),
        (["lat", "LON"], ["55°30′00″ N", "38° 12' E"]),
        *(
            (["Координаты"], [cell])
            for cell in ("55.5, 38.2", "55,5; 38,2", "55,5 38,2", "55°30′ с. ш. 38°12′ в. д.", "N55.5 E38.2")
        ),
    ],
)
def test_latitude_comes_first(load, table, headings, cells):
    site = load(crs="EPSG:4326", **table([["id", *headings], ["T", *cells]]))
    assert site.frame.lonlat == approx((38.2, 55.5), abs=1e-9)


def test_x_for_north(errors, load, table):
    rows, crs = [["Позиция", "X", "Y"], ["T", 6150000, 7450000]], "EPSG:28407"
    assert load(crs=crs, **table(rows, x_is_north=True)).equipment[0].centre.coords[0] == (7450000, 6150000)
    (line,) = errors(crs=crs, **table(rows))
    assert "x_is_north = true" in line
    assert "surveyors write X for north" in warnings_of(load(**table([rows[0], ["T", 10, 20]])))


def test_a_header_of_two_rows_with_merged_cells_and_formulas(load, table):
    def then(book, sheet):
        sheet.merge_range("A1:A2", "Позиция")
        sheet.merge_range("B1:C1", "Координаты")
        sheet.merge_range("E3:E4", "Гексан")
        sheet.write_formula("D3", "=5*2400", None, 12000)

    rows = [["", "", "", "Диаметр", "Продукт"], ["", "X", "Y", "мм"], ["A", 0, 0], ["B", 50, 0, 8000]]
    site = load(**table(rows, ".xlsx", {"then": then}))
    assert [(each["id"], each["diameter_m"], each["substance"]) for each in items(site)] == [
        ("A", 12, "hexane"),
        ("B", 8, "hexane"),
    ]


@pytest.mark.parametrize(
    ("write", "words"),
    [
        (lambda book, sheet: sheet.write_formula("D2", "=1/0", None, "#DIV/0!"), "a formula's error"),
        (lambda book, sheet: sheet.write_formula("D2", "=1/2", None, ""), "no saved value"),
        (
            lambda book, sheet: sheet.write_datetime(
                "D2", datetime.date(2026, 5, 1), book.add_format({"num_format": "d.m"})
            ),
            "is a date",
        ),
        (lambda book, sheet: sheet.write("XFD1048576", 1), "the limit is 50,000,000"),
        (
            lambda book, sheet: book.add_worksheet("Насосы").write_row("A1", HEADER),
            'the sheets "Лист1", "Насосы"',
        ),
    ],
)
def test_a_workbooks_traps_never_fall_to_a_default(errors, table, write, words):
    (line,) = errors(**table([HEADER, ["T", 0, 0]], ".xlsx", {"then": write}))
    assert words in line


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (
            [HEADER, [], ["Т-3", 0, 0, "много"]],
            'list.xlsx, sheet "Лист1", row 3 (Т-3): column "fill" has "много", but it must',
        ),
        ([["id", "x", "y", "Заполнение, %"], ["T", 0, 0, 0.85]], "could be a share or a per cent"),
        ([["id", "x", "y", "Продукт"], ["T", 0, 0, "ДТ"]], 'fits several: "diesel-summer"'),
        ([["id", "x", "y", "Продукт"], ["T", 0, 0, "суг"]], '"propane" (Пропан), "n-butane"'),
        (
            [
                ["id", "x", "y", "Тип", "Объём, м3", "Продукт", "Давление изб."],
                ["T", 0, 0, "Сосуд", 9, "пропан", 2],
            ],
            "has no unit",
        ),
        ([["id", "x", "y", "Высота, м", "height_m"], ["T", 0, 0, 9, 8]], "they differ"),
        ([[*HEADER, "fill"], ["T", 0, 0, 0.5, 0.6]], "two columns are headed"),
        ([HEADER, ["T", 0, "", 0.5]], 'column "y" is empty'),
        ([["id", "fill"], ["T", 0.5]], "no columns of x and y"),
        ([["id", "lat", "lon"], ["T", 55, 38]], "Tie the plan"),
        ([["id", "lat", "lon"], ["T", "38°E", "55°N"]], "is no longitude"),
        ([["foo", "bar"], [1, 2]], "a known heading"),
        ([HEADER], "no rows"),
        (
            [HEADER, ["A", 0, 0, 1], [], [*HEADER, "roof"], ["B", 50, 0, 1, "fixed"]],
            "rows 1 and 4 both start a table",
        ),
        ([HEADER, ["Парк № 1"], ["A", 0, 0, 1]], "if it is a caption"),
    ],
)
def test_a_mistake_gets_one_clear_error(errors, table, rows, words):
    (line,) = errors(**table(rows, ".xlsx"))
    assert words in line


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("id,x,y,fill,deluge\nT,10,5,20,0.5,\n", "row 2 has 6 cells"),
        ('id;x;y\nT;"10;5\n', "row 2 has a quotation mark"),
        ("<html><table>", "neither a workbook"),
    ],
)
def test_a_broken_text_table(errors, table, tmp_path, text, words):
    tables = table([])
    (tmp_path / "list.csv").write_text(text)
    (line,) = errors(**tables)
    assert words in line


def test_a_small_file_that_unfolds_past_the_limit_is_refused(errors, table):
    assert "the limit is" in errors(**table([HEADER], ".ods", {"repeats": 900_000_000}))[0]


def test_too_many_items_are_refused_before_they_are_checked(errors, table):
    (line,) = errors(**table([HEADER[:3], *([f"T{n}", n * 20, 0] for n in range(20_001))]))
    assert "20,001 items" in line


def test_where_compares_a_text_tables_numbers(load, table):
    rows = [["id", "x", "y", "Возраст"], ["A", 0, 0, "9,5"], ["B", 50, 0, "10,5"]]
    assert [each.id for each in load(**table(rows, where='"Возраст" > 10')).equipment] == ["B"]


def test_a_stated_column_keeps_the_unit_of_its_heading(load, table):
    rows = [["Бирка", "x", "y", "Габарит по верху, мм"], ["A", 0, 0, 11920]]
    site = load(**table(rows, columns={"id": "бирка", "height_m": "Габарит по верху, мм"}))
    assert (site.equipment[0].id, site.equipment[0].height_m) == ("A", 11.92)


def test_the_lists_with_no_geometry(assess, tmp_path):
    sheets = {
        "substance": [["id", "Аналог"], ["ДТ", "ДТ летнее"]],
        "tree": [
            ["id", "Исход", "Вероятность"],
            ["пожар", "Пожар пролива", "0,25"],
            ["пожар", "Без горения", "75 %"],
        ],
        "area": [["id", "x", "y", "Открытая местность"], ["двор", 500, 0, "Нет"]],
        "worker": [["Наименование", "Присутствие"], ["оператор", "двор: 20 %"]],
        "scenario": [
            ["id", "Исход", "Частота, год⁻¹", "Вещество", "x", "y", "Масса, т"],
            ["S", "огненный шар", "1,2·10⁻⁵", PETROL, 480, 0, "2,5"],
        ],
    }
    layers = [
        {"role": role, "path": write_table(tmp_path / f"{role}.csv", rows)} for role, rows in sheets.items()
    ]
    branches = [{"outcome": "pool_fire", "chance": 0.25}, {"outcome": "no_fire", "chance": 0.75}]
    clean = assess(
        equipment=[tank(substance="diesel-summer", tree="пожар")],
        tree=[{"id": "пожар", "branches": branches}],
        area=[{"id": "двор", "geometry": shapely.Point(500, 0)}],
        worker=[{"id": "оператор", "presence": {"двор": 0.2}}],
        scenario=[stated("fireball", shapely.Point(480, 0), 1.2e-5, mass_kg=2500)],
    )
    read = assess(equipment=[tank(substance="дт", tree="пожар")], layer=layers)
    assert read.summary["workers"] == clean.summary["workers"]
    assert read.risk_at(9, 0) == clean.risk_at(9, 0) > 0


@pytest.mark.parametrize(
    ("heading", "key", "words"),
    [
        ("Давление, МПа (кгс/см2)", "pressure_gauge_kpa", "no one unit"),
        ("Р раб., МПа (абс.)", "pressure_gauge_kpa", "its heading says pressure_abs_kpa"),
        ("Количество, т", "contents_m3", "no one unit"),
        ("Запас, 10³, м3", "contents_m3", "no one unit"),
    ],
)
def test_a_stated_column_in_a_doubtful_unit(errors, table, heading, key, words):
    (line,) = errors(**table([["id", "x", "y", heading], ["A", 0, 0, 0.7]], columns={key: heading}))
    assert words in line


def test_a_group_heading_gives_its_unit(load, table):
    rows = [
        ["id", "x", "y", "Объём, тыс. м3", "", "Тип", "Высота", "Кол-во"],
        ["", "", "", "Объём продукта", "Прочее", "", "мм", "шт."],
    ]
    site = load(**table([*rows, ["A", 0, 0, "0,7", 1, "РВС-1000", 9000, 1]]))
    assert (site.equipment[0].contents_m3, site.equipment[0].height_m) == (700, 9)


def test_per_cent_formats_captions_and_other_sheets(load, table):
    def then(book, sheet):
        sheet.merge_range("A2:D2", "Парк № 1")
        sheet.write("D3", 0.85, book.add_format({"num_format": "0.0%"}))
        sheet.set_row(3, options={"hidden": True})
        book.add_worksheet("Справка").write("A1", "Заполните первый лист")

    rows = [["id", "x", "y", "Заполнение, %"], [], ["A", 0, 0], ["B", 50, 0, 70]]
    site = load(**table(rows, ".xlsx", {"then": then}))
    assert [each.fill for each in site.equipment] == [0.85, 0.7]
    assert all(
        each in warnings_of(site) for each in ("for a caption", "hidden rows are read too: row 4", "Справка")
    )


def test_an_error_in_xls_or_ods_is_no_empty_cell(errors, table, tmp_path):
    tables = table([], ".xls")
    sheet = (book := xlwt.Workbook()).add_sheet("A")
    for column, cells in enumerate(zip(HEADER, ["T", 0, 0, None], strict=True)):
        sheet.write(0, column, cells[0])
        sheet.write(1, column, cells[1]) if column < 3 else sheet.row(1).set_cell_error(column, "#DIV/0!")
    book.save(str(tmp_path / "list.xls"))
    assert "a formula's error" in errors(**tables)[0]
    assert "a formula's error" in errors(**table([HEADER, ["T", 0, 0, ZeroDivisionError]], ".ods"))[0]
