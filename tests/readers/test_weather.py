"""Wind roses and weather archives."""

import datetime
import gzip

import pytest
from pytest import approx

from sample_files import warnings_of, write_table
from sample_sites import tank

NAMES = ["С", "СВ", "В", "ЮВ", "Ю", "ЮЗ", "З", "СЗ"]
PER_CENT = [10, 5, 5, 10, 20, 25, 15, 10]
SPEEDS = [3, 3, 2.5, 3, 4, 5, 5, 4]
WITH_CALMS = [0.8 * each for each in PER_CENT]
LAYOUTS = {
    "a handbook's": [
        ["Повторяемость направлений ветра и штилей, %"],
        ["", *NAMES, "Штиль"],
        ["Повторяемость, %", *PER_CENT, 20],
        ["Скорость, м/с", *SPEEDS],
    ],
    "in one cell": [
        [*NAMES, "Штиль"],
        [*(f"{a}/{b}".replace(".", ",") for a, b in zip(PER_CENT, SPEEDS, strict=True)), 20],
    ],
    "by months": [
        ["Месяц", *NAMES, "Штиль"],
        ["Январь", *[12.5] * 8, 3],
        ["Год", *PER_CENT, 20],
        ["Скорость", *SPEEDS],
    ],
    "down the side": [
        ["Румб", "Повторяемость, %", "Скорость, м/с"],
        *zip(NAMES, WITH_CALMS, SPEEDS, strict=True),
        ["Штиль", 20],
        ["Итого", 100],
    ],
    "with speeds for each period": [
        ["Станция", "Месяц", *NAMES],
        *(["Казань", "Январь", *[12.5] * 8], ["", "Скорость", *[9] * 8]),
        *(["Казань", "Год", *PER_CENT], ["", "Скорость", *SPEEDS], ["Штиль", "", 20]),
    ],
    "under a merged heading": [
        ["Месяц", "Направление ветра", *[""] * 7, "Штиль"],
        ["", *NAMES],
        *(["Год", *PER_CENT, 20], ["Скорость", *SPEEDS]),
    ],
    "in shares": [
        ["from", "speed, km/h", "share"],
        *([45 * n, round(3.6 * SPEEDS[n], 6), WITH_CALMS[n] / 100] for n in range(8)),
        ["calm", "", 0.2],
    ],
}


@pytest.fixture
def weather(tmp_path):
    def tables(rows, suffix=".csv", keys=None, options=None, **climate):
        path = write_table(tmp_path / f"wind{suffix}", rows, **options or {})
        return {
            "equipment": [tank()],
            "climate": {"temperature_c": 35, "wind": {"path": path} | keys if keys else path} | climate,
        }

    return tables


def winds(site):
    return {(each.from_deg, each.speed_m_s): each.share for each in site.climate.wind}


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_same_rose(load, weather, layout, suffix):
    site = load(**weather(LAYOUTS[layout], suffix))
    assert site.climate.calm == 0.2
    assert winds(site) == approx({(45 * n, SPEEDS[n]): 0.8 * PER_CENT[n] / 100 for n in range(8)})


def test_a_rose_by_classes_of_speed(load, weather):
    rows = [
        ["м/с", "N", "E", "S", "W", "Calm"],
        ["1-3", 10, 10, 20, "", 10],
        ["4–6", 0, 5, 5, 30],
        [">7", "", "", "", 10],
    ]
    expected = {
        (0, 2): 0.1,
        (90, 2): 0.1,
        (180, 2): 0.2,
        (90, 5): 0.05,
        (180, 5): 0.05,
        (270, 5): 0.3,
        (270, 7): 0.1,
    }
    assert winds(load(**weather(rows))) == approx(expected)


def test_the_site_file_can_give_the_calm_the_speed_and_the_month(load, weather):
    rows = [["Месяц", *NAMES], ["Январь", *[12.5] * 8], ["Июль", *PER_CENT]]
    site = load(**weather(rows, keys={"period": "июль", "speed_m_s": 4}, calm=0.5))
    assert winds(site) == approx({(45 * n, 4): PER_CENT[n] / 200 for n in range(8)})


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([[*NAMES, "Штиль"], [*PER_CENT, 20]], "no speed"),
        ([NAMES, ["12/4"] * 7 + ["16/4"]], "no calms"),
        ([[*NAMES, "Штиль"], ["9/4"] * 8 + [10]], "add up to 72"),
        ([["", *NAMES], ["Январь", *PER_CENT], ["Июль", *PER_CENT]], 'which of "Январь", "Июль"'),
        ([["from", "speed", "share"], ["СX", 4, 1]], '"СX" is no direction'),
        ([[*NAMES, "Штиль"] * 2, [*PER_CENT, 12] * 2], "two columns are headed"),
        ([["Румб", "Скорость", "Доля"], *([n + 1, 4, 0.125] for n in range(8))], "they are codes"),
        ([["Румб", "Скорость", "Доля"], ["С", 4, 0.5], [3, 4, 0.5]], '"3" is no direction'),
        ([["Дата", "DD", "Ff"], *(["01.01.2020", n % 36 + 1, 4] for n in range(100))], "they are codes"),
        ([["from", "speed", "share"], ["N", 4, -1]], "at least 0"),
        ([["Дата", "DD", "Ff"], ["01.01.2020", "С", 4]], "too few"),
        ([["Дата", "DD", "Ff"], ["01.01.2020", "С", 999]], 'row 2: column "Ff" has "999"'),
    ],
)
def test_a_mistake_gets_one_clear_error(errors, weather, rows, words):
    (line,) = errors(**weather(rows))
    assert words in line


OBSERVED = [
    *[("Штиль, безветрие", 0)] * 2,
    *[("Ветер, дующий с западо-северо-запада", 4)] * 2,
    ("Ветер, дующий с западо-северо-запада", 5),
    ("Ветер, дующий с юга", 3),
    ("Переменное направление", 4),
    ("Ветер, дующий с востоко-юго-востока", 1),
    *[("Ветер, дующий с севера", 9)] * 2,
    ("", ""),
]
DAYS = [datetime.date(2024, 1, 1) + datetime.timedelta(n) for n in range(363)]
RP5 = [
    *[["# Метеостанция Казань, Россия, WMO_ID=27595, выборка с 01.01.2024"]] * 5,
    ["#"],
    ["Местное время в Казани", "T", "Po", "U", "DD", "Ff", "ff10", "Tx"],
    *(
        [f"{day:%d.%m.%Y} 15:00", 31.4 if n == 200 else -2.5, 750.1, 80, *OBSERVED[n % 11], 20, ""]
        for n, day in enumerate(DAYS)
    ),
]


@pytest.mark.parametrize("form", ["cp1251", "utf-16", "gzip", "xls"])
def test_an_rp5_archive(load, weather, tmp_path, form):
    tables = weather(RP5, ".xls" if form == "xls" else ".csv", temperature_c=None)
    # Its rows end in a separator, and its header does not.
    lines = [
        row[0] if len(row) == 1 else ";".join(f'"{cell}"' for cell in row) + ";" * (n > 6)
        for n, row in enumerate(RP5)
    ]
    if form != "xls":
        text = "\r\n".join(lines)
        (tmp_path / "wind.csv").write_bytes(
            gzip.compress(text.encode()) if form == "gzip" else text.encode(form)
        )
    site = load(**tables)
    assert (site.climate.calm, site.climate.temperature_c) == (0.2, 31.4)
    # The variable wind goes to the others of its class, three parts to one.
    assert winds(site) == approx({(292.5, 4): 0.375, (180, 4): 0.125, (112.5, 1): 0.1, (0, 9): 0.2})
    assert "33 of its 363 rows lack the wind" in warnings_of(site)
    assert "month" not in warnings_of(site)


def test_an_hourly_archive_in_other_units_of_one_summer(load, weather):
    rows = [["time", "temperature_2m (°C)", "wind_speed_10m (km/h)", "wind_direction_10m (°)"]]
    rows += (
        [f"{day}T12:00", 38, *((18, 355), (18, 11), (18, 12), (1, 200))[n % 4]]
        for n, day in enumerate(DAYS[140:260])
    )
    site = load(**weather(rows, options={"separator": ","}))
    assert (site.climate.calm, site.climate.temperature_c) == (0.25, 35)
    assert winds(site) == approx({(0, 5): 0.5, (22.5, 5): 0.25})
    assert "in month 1, 2, 3, 4, 10, 11, 12" in warnings_of(site)
    assert "it reaches 38 °C" in warnings_of(site)


def test_a_title_gives_the_unit_and_a_heading_the_scale_of_the_calms(load, weather):
    rows = [
        ["Скорость в км/ч"],
        ["", "N", "E", "S", "W", "Штиль, %"],
        ["0-36", 0.5, 0, 0, 0, "0,8"],
        ["36-72", 0, 0.5],
    ]
    assert winds(load(**weather(rows, ".xlsx"))) == approx({(0, 5): 0.496, (90, 15): 0.496})
