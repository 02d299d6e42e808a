"""What the readers say of an engineer's files, in Russian and under a language with no letters."""

import errno
import pickle

import ezdxf
import numpy as np
import pytest
import shapely

import georisk
from georisk.language import RUSSIAN, Language, problem_lines
from georisk.os_errors import os_reason
from georisk.progress import silent
from georisk.risk.findings import Findings
from georisk.writers.contents import counts, sections
from pseudo_language import bare_english
from sample_files import write_table, write_tiff, write_xlsx
from sample_sites import CLIMATE, SITES, tank, write_layer

PETROL = "Бензин АИ-93 (зимний)"
SOUND = {
    "Тип": "резервуар",
    "Продукт": PETROL,
    "Восток, м": 0,
    "Север, м": 0,
    "Диаметр D, м": 22.8,
    "Высота стенки, м": 12,
    "Заполнение, %": 85,
    "Крыша": "стационарная",
    "Давление, МПа (изб.)": "",
    "Объём, м³": "",
    "Геометрия": "",
}
VESSEL = {"Тип": "ёмкость", "Продукт": "пропан", "Крыша": "", "Объём, м³": 50}
SLIPS = [
    {"Диаметр D, м": "22,8х12"},
    {"Высота стенки, м": -12},
    {"Высота стенки, м": True},
    {"Высота стенки, м": "12 т"},
    {"Заполнение, %": 0.85},
    {"Заполнение, %": 850},
    {"Север, м": ""},
    {"Восток, м": 7_450_000},
    {"Тип": "резевуар"},
    {"Крыша": "плавающяя"},
    {"Диаметр D, м": ""},
    {"Геометрия": "POLYGON ((0 0, 9 9))"},
    VESSEL | {"Давление, МПа (изб.)": -1.6},
]
ROSE = ["", "С", "В", "Ю", "З", "Штиль"]
ROSES = [
    [ROSE, ["Год", 25, 25, 25, 25, 10]],
    [ROSE, ["Год", 25, "много", 25, 25, 10], ["Скорость", 3, 3, 3, 3, ""]],
    [ROSE, ["Год", 25, 5, 25, 25, 1], ["Скорость", 3, 3, 3, 3, ""]],
    [ROSE, ["Январь", 25, 25, 25, 25, 10], ["Июль", 25, 25, 25, 25, 10]],
    [["Дата", "DD", "Ff"], ["01.01.2020", "С", 999]],
    [["Дата", "DD", "Ff"], ["01.01.2020", "туда", 3]],
    [["что", "где"], [1, 2]],
]


@pytest.fixture
def problems(load):
    def found(**tables):
        with pytest.raises(georisk.SiteError) as caught:
            load(**tables)
        return caught.value.problems

    return found


@pytest.fixture
def slips(problems, tmp_path):
    rows = [
        [f"Р-{number}", *(SOUND | {"Восток, м": 50 * number} | slip).values()]
        for number, slip in enumerate(SLIPS, start=1)
    ]
    write_xlsx(path := tmp_path / "перечень.xlsx", [["Позиция", *SOUND], *rows])
    return problems(layer=[{"role": "equipment", "path": str(path)}])


def test_each_slip_in_a_list_is_told_with_no_english(pseudo, slips):
    assert len({each.place for each in slips}) == len(SLIPS)
    assert bare_english("\n".join(problem_lines(slips, RUSSIAN)), "true") == []


@pytest.mark.parametrize(
    ("place", "words"),
    [
        ("строка 2 (Р-1)", "в столбце «Диаметр D, м» — «22,8х12»: нужно одно число"),
        ("строка 3 (Р-2)", "См. столбец «Высота стенки, м»."),
        ("строка 8 (Р-7)", "не заполнена ячейка в столбце «Север, м»"),
        ("строка 12 (Р-11)", "«Диаметр, м»"),
        ("строка 14 (Р-13)", "См. столбец «Давление, МПа (изб.)»."),
    ],
)
def test_an_error_names_the_column_as_it_is_headed(slips, place, words):
    (line,) = [
        each for each in problem_lines(slips, RUSSIAN) if f"перечень.xlsx, лист «Лист1», {place}:" in each
    ]
    assert words in line


def test_a_lists_errors_keep_the_order_of_its_rows(slips):
    rows = [each.place.values["number"] for each in slips]
    assert rows == sorted(rows)


def test_a_lists_errors_survive_pickling(slips):
    assert problem_lines(pickle.loads(pickle.dumps(slips)), RUSSIAN) == problem_lines(slips, RUSSIAN)


@pytest.mark.parametrize("rows", ROSES)
def test_a_faulty_rose_is_told_with_no_english(pseudo, problems, tmp_path, rows):
    climate = CLIMATE | {"wind": write_table(tmp_path / "роза.csv", rows)}
    (line,) = problem_lines(problems(climate=climate, equipment=[tank("Р-1", 0, 0)]), RUSSIAN)
    assert bare_english(line, "wind path period") == []


def test_faulty_drawings_and_maps_are_told_with_no_english(pseudo, problems, tmp_path):
    for name, units in ("без единиц", 0), ("чертёж", 4):
        drawing = ezdxf.new(units=units)
        drawing.modelspace().add_circle((0, 0), 5, {"layer": "Резервуары"})
        drawing.modelspace().add_line((0, 0), (90_000, 0), {"layer": "Ограда"})
        drawing.saveas(tmp_path / f"{name}.dxf")
    for name in "план.dwg", "план.pdf", "дома.shp", "дома.dbf", "дома.tif":
        (tmp_path / name).write_text("не то", "utf-8")
    write_layer(tmp_path / "градусы.geojson", [(shapely.Point(37.6, 55.7), {})])
    write_tiff(tmp_path / "люди.tif", np.array([[-9999.0]]), 0, 0, 100)
    keys = [
        *(
            {"path": each}
            for each in ("без единиц.dxf", "чертёж.dxf", "градусы.geojson", "люди.tif", "нет.csv")
        ),
        *({"path": each} for each in ("план.dwg", "план.pdf", "дома.shp", "дома.dbf", "дома.tif")),
        *({"path": "чертёж.dxf", "layer": each} for each in ("Резервуары", "Ограда", "Насосы")),
    ]
    layers = [each | {"role": "residential", "path": str(tmp_path / each["path"])} for each in keys]
    lines = problem_lines(problems(equipment=[tank("Р-1", 0, 0)], layer=layers), RUSSIAN)
    assert len(lines) >= len(layers)
    assert bare_english("\n".join(lines), "layer units people Shapefile") == []


@pytest.mark.parametrize("name", ["control-building", "fuel-depot", "lpg-station", "tank-farm"])
def test_all_that_was_read_is_told_with_no_english(pseudo, name):
    site = georisk.load_site(SITES / name)
    findings, frame = Findings(site, silent), site.frame
    texts = [counts(findings), *(each for top, lines in sections(findings).items() for each in (top, *lines))]
    files = (each for each in (SITES / name).iterdir() if each.suffix in (".toml", ".csv", ".geojson"))
    own = [each.read_text("utf-8") for each in files]
    if frame.crs:
        own += frame.crs.name, frame.to_wgs84.description, frame.projection or ""
    say = Language("ru", shows_keys=False)
    assert bare_english("\n".join(map(say.message, texts)), *own) == []


def test_the_systems_reason_is_translated_where_it_is_a_common_one():
    assert RUSSIAN.message(os_reason(OSError(errno.ENOSPC, "in any words"))) == "на диске нет места"
    assert RUSSIAN.message(os_reason(OSError(errno.ELOOP, "Too many links"))) == "Too many links"
