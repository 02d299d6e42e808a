"""Under the pseudo-language, no result holds English. The sites' own names are Russian."""

import html
import json
import re

import pytest
from matplotlib.figure import Figure
from matplotlib.text import Text
from shapely import Point, box

import georisk
from georisk.api.compare import comparison_passages, comparison_warnings
from georisk.api.place import placement_passages, placement_warnings
from georisk.api.wording import points_of, verdicts_of, warnings_of
from georisk.language import RUSSIAN, error_lines
from georisk.site.base import Model
from georisk.writers.worked import Rows
from pseudo_language import bare_english
from sample_buildings import SMOKE, blast, building, empty, fire, house, room
from sample_sites import QUIET_VESSEL, bund, flash, home, jet, only, pipe, rose, stated, tank, vessel

# The program, and the functions of formulas.
NOT_ENGLISH = "georisk exp min max sin cos arccos arctg arctan"


def a_bit_of_everything(**changes):
    rooms = (
        room("Цех", fire=[fire(blocking_s=None, load="cables-and-wires", frequency_per_year=None)]),
        empty("Склад", explosion=[blast()]),
    )
    leaking = QUIET_VESSEL | only("leak_25mm", 1e-5) | only("outside_fire", 1e-6)
    return {
        "name": "Объект",
        "language": "ru",
        "method": "mchs-533",
        "climate": rose(0.5, (270, 6, 0.5)),
        "equipment": [
            tank("Р1", deluge=0.5),
            tank("Р2", 18, roof="floating"),
            pipe([(-10, 12), (-60, 12)], "Т1", release_m3=5),
            vessel("Е1", 0, 70, events=leaking),
        ],
        "bund": [bund(box(-20, -20, 40, 20), "О1")],
        "scenario": [jet(20, 0, -90, id="Ф1"), stated("pool_fire", box(90, 0, 100, 10), id="П1")],
        "building": [building(*rooms, id="Корпус", use="machine_shop", x=120)],
        "burning_object": [house("Сарай", geometry=box(200, 0, 206, 10), **SMOKE)],
        "residential": [home(box(-40, 100, 40, 140), 300, "Посёлок"), home(Point(3000, 0), 3, "Хутор")],
        "area": [{"id": "Двор", "geometry": Point(-30, 30)}],
        "worker": [{"id": "Оператор", "presence": {"Двор": 0.2, "Цех": 0.1}}],
        "limits": {"workers": "relaxed", "social": 1e-3},
    } | changes


def in_a_page(path):
    """What a reader can come upon: the text, the tooltips, the layers, and what the script shows."""
    page = path.read_text("utf-8")
    shown = re.findall(r'"(?:text|name|note)": ?("(?:[^"\\]|\\.)*")', page)
    lists = re.findall(r'(?:names = |"meanings":)(\[.*?"\])', page)
    layers = re.findall(r'^\s*(".*") : \w+_[0-9a-f]{32},$', page, re.MULTILINE)
    texts = [re.sub(r"(?s)<(script|style)\b.*?</\1>", "", page), *map(json.loads, shown + layers)]
    texts += (each for found in lists for each in json.loads(found))
    return html.unescape(re.sub("<[^>]*>", " ", "\n".join(texts).replace("</td>", "\n")))


def in_passages(passages):
    rows = (
        row
        for each in passages
        for row in ([each.headings, *each.rows] if isinstance(each, Rows) else [[each]])
    )
    return "\n".join(" ".join(row) for row in rows)


def keys_of(model):
    return set(model.model_fields).union(*map(keys_of, model.__subclasses__()))


def assert_no_english(text):
    """Apart from checksums, and from keys in brackets or in cells of their own."""
    keys = keys_of(Model)
    text = re.sub(rf"\b[0-9a-f]{{64}}\b|\(({'|'.join(keys)})\)", "", text)
    lines = set(map(str.strip, text.splitlines())) - keys
    english = sorted(line for line in lines if bare_english(line, NOT_ENGLISH))
    assert not english, "\n".join(english)


@pytest.fixture
def in_figures(monkeypatch):
    """Gathers the texts of all figures as they are saved."""
    texts, save = [], Figure.savefig

    def noting(figure, *given, **options):
        texts.extend(each.get_text() for each in figure.findobj(Text))
        return save(figure, *given, **options)

    monkeypatch.setattr(Figure, "savefig", noting)
    return texts


@pytest.mark.parametrize(
    "changes", [{}, {"method": "vniipo-2010", "settings": {"escalation": "bund"}}], ids=["533", "manual"]
)
def test_the_report_the_maps_and_the_terminal(pseudo, load, in_figures, tmp_path, changes):
    stages = set()
    site = load(**a_bit_of_everything(**changes))
    result = georisk.assess(site, progress=lambda stage, *_: stages.add(RUSSIAN.message(stage)))
    result.report(tmp_path)
    result.write(tmp_path, cell_m=100, levels=[1e-6])
    points = list(points_of(result, [(125, 0), (5e5, 0)], steps=True, people="anyone"))
    texts = [
        *(in_a_page(tmp_path / name) for name in ("report.html", "map.html")),
        in_passages([*verdicts_of(result), *warnings_of(result), *points[0].passages]),
        *(RUSSIAN.message(each.record["warning"]) for each in points),
        *in_figures,
        *stages,
    ]
    assert "Оператор" in texts[0]
    assert "Сарай" in texts[1]
    assert_no_english("\n".join(texts))


def test_a_comparison(pseudo, load, tmp_path):
    a = a_bit_of_everything(equipment=[tank("Р1")])
    b = a | {"equipment": [tank("Р1", 10)], "worker": None, "scenario": [flash(Point(0, 90), 60, id="В1")]}
    found = georisk.compare(load(**a), load(**b))
    found.write(tmp_path)
    lines = in_passages([*comparison_passages(found), *comparison_warnings(found)])
    assert "В1" in lines
    assert_no_english(f"{lines}\n{in_a_page(tmp_path / 'comparison.html')}")


@pytest.mark.parametrize("radius_m", [20, 90, 900], ids=["stays", "moves", "has no place"])
def test_a_placement(pseudo, load, tmp_path, radius_m):
    stages = set()
    site = load(
        name="Объект",
        language="ru",
        scenario=[flash(Point(0, 0), radius_m, id="В1")],
        residential=[home(Point(70, 0), 20, "Посёлок")],
        boundary=[{"id": "Забор", "geometry": box(-60, -60, 60, 60)}],
    )
    found = georisk.place(site, "В1", progress=lambda stage, *_: stages.add(RUSSIAN.message(stage)))
    found.write(tmp_path)
    lines = in_passages([*placement_passages(found), *placement_warnings(found), *stages])
    assert "Посёлок" in lines
    assert_no_english(f"{lines}\n{in_a_page(tmp_path / 'allowed.html')}")


def test_the_errors(pseudo, load, tmp_path):
    tables = {"name": "Объект", "scenario": [flash(Point(0, 0), 20, id="В1")]}
    site, fenced = load(**tables), load(boundary=[{"id": "Забор", "geometry": box(-9, -9, 9, 9)}], **tables)
    far = load(**tables | {"scenario": [flash(Point(9e5, 0), 20)]})
    on_earth = load(crs="EPSG:32637", **tables | {"scenario": [flash(Point(5e5, 6e6), 20)]})
    result, out = georisk.assess(site), tmp_path / "итог"
    (out / "report.html").mkdir(parents=True)
    (tmp_path / "файл").touch()
    for refused in (
        lambda: georisk.place(site, "В1"),
        lambda: georisk.place(fenced, "В1"),
        lambda: georisk.compare(site, far).write(out),
        lambda: georisk.compare(site, on_earth).write(out),
        lambda: result.write(out, cell_m=-1),
        lambda: result.write(out, cell_m=1e-4),
        lambda: result.write(tmp_path / "файл"),
        lambda: result.report(out),
        lambda: result.contours([0]),
        lambda: result.contours([]),
        lambda: result.risk_at(1e12, 0),
        lambda: georisk.assess(on_earth).risk_at(1e12, 0),
        lambda: result.risk_at(0, 0, people="ёж"),
    ):
        with pytest.raises(georisk.GeoriskError) as caught:
            refused()
        (line,) = error_lines(caught.value, RUSSIAN)
        assert bare_english(line, "anyone crs") == [], line
