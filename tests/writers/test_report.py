"""The report, the printed map, and the causes of a failed verdict."""

import hashlib
import html
import math
import re
import zipfile

import docx
import pytest
from PIL import Image
from pytest import approx
from python_calamine import CalamineWorkbook
from shapely import Point, box

import georisk
from georisk.language import ENGLISH
from georisk.method.notation import worked
from georisk.method.steps import Step
from georisk.risk.stretches import stretches
from georisk.writers.conclusion import conclusion, conditions, main_sources
from sample_buildings import SMOKE, STAIRS, blast, building, empty, fire, house, room
from sample_sites import BURNING_TANK, QUIET_VESSEL, SITES, flash, home, jet, pipe, rose, stated, tank, vessel

SECTIONS = [
    "The site",
    "The method and its edition",
    "Input data",
    "Analysis of the hazards",
    "Frequencies",
    "Hazard fields",
    "Maps of the potential risk",
    "Risk to workers",
    "Risk to residents",
    "Social risk",
    "Conclusion",
    "What the result rests on",
]
MARKUP = "=1+1 <b>$x$</b> {id} {{ 7*191 }} & Ёж"


class Report:
    def __init__(self, result, folder):
        self.files = [file.name for file in result.report(folder)]
        self.word = docx.Document(folder / "report.docx")
        self.xml = zipfile.ZipFile(folder / "report.docx").read("word/document.xml").decode()
        self.page = (folder / "report.html").read_text("utf-8")
        self.book = CalamineWorkbook.from_path(folder / "tables.xlsx")
        self.text = "\n".join(
            html.unescape(re.sub("<[^>]+>", "", line)) for line in re.findall("<w:p[ >].*?</w:p>", self.xml)
        )

    def styled(self, style):
        return [each.text for each in self.word.paragraphs if each.style.name == style]

    def sheet(self, caption):
        (name,) = (row[0] for row in self.book.get_sheet_by_index(0).to_python() if row[1] == caption)
        return self.book.get_sheet_by_name(name).to_python()[2:]


@pytest.fixture(scope="module")
def farm(tank_farm, tmp_path_factory):
    return Report(tank_farm, tmp_path_factory.mktemp("report"))


def test_word_has_real_headings_captions_and_contents(farm):
    assert farm.files == ["report.docx", "report.html", "tables.xlsx"]
    assert farm.styled("Heading 1") == [f"{number} {title}" for number, title in enumerate(SECTIONS, start=1)]
    for word, count in ("Table", len(farm.word.tables)), ("Figure", len(farm.word.inline_shapes)):
        numbers = [int(each.split()[1]) for each in farm.styled("Caption") if each.startswith(word)]
        assert numbers == list(range(1, count + 1))
        assert farm.xml.count(f"SEQ {word} ") == count
    assert 'TOC \\o "1-3"' in farm.xml
    assert re.findall(r"PAGEREF (\w+)", farm.xml) == re.findall(
        r'bookmarkStart [^>]*w:name="(\w+)"', farm.xml
    )


def test_the_page_says_what_word_says(farm):
    page = html.unescape(re.sub("<[^>]+>", "", farm.page))
    assert [
        line
        for line in farm.text.splitlines()
        if line not in page and "SEQ" not in line and "PAGEREF" not in line and "_" * 9 not in line
    ] == []
    assert farm.page.count("<img") == len(farm.word.inline_shapes)
    assert not re.search(r'(src|href)="http', farm.page)


def test_each_hazard_is_worked_with_the_manuals_numbers(farm):
    assert [each.partition(": ")[2] for each in farm.styled("Heading 3")] == [
        "pool fire",
        "explosion",
        "flash fire",
    ]
    # Section 3.2.5 has a pool of 83,000 m², 39.3 kPa, and 8.5e11 J or 1.0e13 J.
    assert "F = Fbund + Fout = 6999.8 + 76000 = 83000 m²" in farm.text
    assert re.search(
        r"Pressure of the saturated vapour \(П4\.68\.1\)\n(.*\n){4}Ps = 10x = \S+ = 39\.2[5-9]\d kPa",
        farm.text,
    )
    assert re.search(r"E = 2·Z·M·β·4\.4e7 = 2·1·11\d{4}·1·4\.4e7 = 1\.0\d*e13 J", farm.text)


def test_it_lists_what_the_result_rests_on(farm, tank_farm):
    sha256 = hashlib.sha256((SITES / "tank-farm" / "site.toml").read_bytes()).hexdigest()
    assert farm.sheet("Input files") == [["site.toml", sha256]]
    assert ["overtopping", "0.38", "B1"] in [row[1:] for row in farm.sheet("Overrides")]
    assert ["deluge", "0", "P1"] in [row[1:] for row in farm.sheet("Defaults")]
    assert [row[1] for row in farm.sheet("Warnings")] == tank_farm.summary["warnings"]
    assert "750 kg/m³" in [row[1] for row in farm.sheet("Unconfirmed values")]
    assert any("0.62" in row[1] for row in farm.sheet("Readings"))
    assert "The raised limit for workers holds only if" in farm.text
    assert f"georisk {tank_farm.summary['version']}" in farm.text


def test_a_large_site_in_russian_keeps_its_names_and_its_long_tables(assess, tmp_path):
    homes = [home(box(30 + 3 * n, 0, 32 + 3 * n, 2), 4, f"H{n}") for n in range(119)] + [
        home(Point(5, 5), 1, MARKUP)
    ]
    result = assess(
        name=MARKUP,
        language="ru",
        method="mchs-533",
        climate=rose(0.2, *((from_deg, speed, 0.2) for from_deg in (250, 280) for speed in (5, 9))),
        scenario=[
            flash(Point(0, 0), 50, 7.3e-9, MARKUP),
            jet(20, 0, 300),
            stated("pool_fire", box(0, -400, 20, -380)),
        ],
        equipment=[
            vessel("V", 0, 9000, events=QUIET_VESSEL | {"outside_fire": {"frequency_per_year": 1e-10}})
        ],
        residential=homes,
    )
    report = Report(result, tmp_path)
    assert "7,3·10⁻⁹" in report.text
    assert not re.search(
        r"\de-\d|[a-z]{4,} [a-z]{3,} [a-z]{3,}", re.sub(r"\b[0-9a-f]{64}\b", "", report.text)
    )
    assert report.styled("Title") == [MARKUP]
    assert MARKUP in html.unescape(report.page)
    assert "<b>$x$" not in report.page
    assert max(len(table.rows) for table in report.word.tables) < 91
    sheets = (report.book.get_sheet_by_name(name).to_python()[2:] for name in report.book.sheet_names)
    (rows,) = (rows for rows in sheets if len(rows) == len(homes))
    assert (rows[-1][0], rows[-1][4]) == (MARKUP, approx(7.3e-9))


def test_the_printed_map_is_a4_at_200_dpi(assess, tmp_path):
    assess(name=MARKUP, scenario=[flash(Point(0, 0), 100, id=MARKUP)]).write(tmp_path, cell_m=50)
    image = Image.open(tmp_path / "map.png").convert("RGB")
    assert [side / 200 * 25.4 for side in image.size] == approx([297, 210], abs=0.3)
    # The disc is in the band of 1e-5, (112, 36, 122) at 45 % on white, and the map's corner is bare.
    assert image.getpixel((1000, 1000)) == approx((191, 156, 195), abs=2)
    assert image.getpixel((100, 200)) == (255, 255, 255)


def test_a_failed_verdict_names_what_adds_most(assess):
    sources = [
        flash(Point(0, 0), 50, 1e-6, "small"),
        flash(Point(10, 0), 50, 3e-6, "large"),
        flash(Point(900, 0), 50, 1e-3, "far"),
    ]
    result = assess(
        scenario=sources,
        residential=[home(Point(20, 0), 12), home(Point(500, 0), 12, "safe")],
        area=[{"id": "yard", "geometry": Point(-45, 0)}, {"id": "post", "geometry": Point(900, 0)}],
        worker=[{"id": "W", "presence": {"yard": 0.5, "post": 0.002}}],
    )
    summary = result.summary
    assert summary["workers"][0]["causes"] == [
        {"source": "far", "risk": approx(2e-6)},
        {"source": "small", "risk": approx(5e-7)},
    ]
    assert "causes" not in summary["residential"][1]
    assert main_sources(result._findings) == [
        "Worker W: the main sources are far (80 %), small (20 %).",
        "Residents of H: the main sources are large (75 %), small (25 %).",
        "Ten or more deaths: the main sources are large (75 %), small (25 %).",
    ]


def test_the_social_risk_falls_on_those_whom_its_accidents_kill(assess):
    # The second fire is far more frequent, but kills only nine.
    fires = [flash(Point(0, 0), 50, 1e-6), flash(Point(900, 0), 50, 1e-3, "other")]
    homes = [
        home(Point(20, 0), 9, "A"),
        home(box(-60, -1, -40, 1), 6, "half in"),
        home(Point(900, 0), 9, "C"),
    ]
    assert assess(scenario=fires, residential=homes)._findings.social_by_zone == approx(
        [0.75e-6, 0.25e-6, 0], rel=0.02
    )


def test_a_chains_social_risk_belongs_to_where_it_starts(assess):
    # The tank's fire reaches nobody, but bursts the vessel, whose fireball kills the crowd.
    equipment = [tank(events=BURNING_TANK), vessel("V", 6, 0, events=QUIET_VESSEL)]
    result = assess(
        equipment=equipment, residential=[home(Point(70, 0), 40), home(Point(5000, 0), 40, "far")]
    )
    assert result.summary["social"]["causes"] == [{"source": "T", "risk": approx(1e-4)}]
    assert result._findings.social_by_zone == approx([1e-4, 0])


def test_the_control_building_is_worked_as_in_the_manual(tmp_path):
    report = Report(georisk.assess(georisk.load_site(SITES / "control-building")), tmp_path)
    # Section 3.1: 2.2e-5 a square metre, and 1 - (1 - 0.999)(1 - 0.03) of the people get out.
    assert "2.2e-5·72 = 0.001584 1/year" in report.text
    assert "1 − (1 − 0.999)·(1 − 0.03) = 0.99903" in report.text
    by_hand = 2.2e-5 * (72 + 44) * 0.001 * 0.97
    assert [row[4] for row in report.sheet("Potential risk in rooms")] == approx([by_hand] * 2)
    assert 'Building "control-building": the potential risk is up to 2.48e-6 a year' in report.text


def test_rooms_routes_and_burning_objects_come_out_in_russian(assess, tmp_path):
    burning = room(
        walking_s=None, fire=[fire(blocking_s=None, load="cables-and-wires", frequency_per_year=None)]
    )
    rooms = burning, empty(walking_s=None, explosion=[blast()])
    result = assess(
        name="Цех",
        language="ru",
        building=[building(*rooms, use="machine_shop", segment=STAIRS, x=100)],
        burning_object=[house(**SMOKE)],
    )
    report = Report(result, tmp_path)
    assert not re.search(r"\de-\d|[a-z]{4,} [a-z]{3,}", re.sub(r"\b[0-9a-f]{64}\b", "", report.text))
    assert [row[0] for row in report.sheet("Пути эвакуации")] == [f"H: {each['id']}" for each in STAIRS]
    assert "Время задержки движения" in report.text
    # The guide's formula 44 for 10 m by 4 m of wood, at 260 kW/m².
    reaches_m = {row[1]: row[3] for row in report.sheet("Зоны горящих объектов")}
    assert reaches_m["1,5 кВт/м²"] == approx(0.282 * 40**0.5 * (260 / 1.5) ** 0.5, abs=0.05)
    assert "на риск и выводы они не влияют" in report.text


def test_a_limit_above_the_law_s_is_no_verdict_by_the_law(assess):
    tables = {"scenario": [flash(Point(0, 0), 50, 1e-5)], "residential": [home(Point(9, 0), 1)]}
    result = assess(limits={"residents": 1e-3}, **tables)
    summary, findings = result.summary, result._findings
    assert (summary["ok"], summary["limits"]["residents"]["lawful"]) == (True, False)
    assert conclusion(findings.verdicts).endswith("so this is no verdict by the law.")
    assert conditions(findings) == []
    assert "law" not in conclusion(assess(limits={"residents": 1e-6}, **tables)._findings.verdicts)


def test_an_input_is_shown_again_when_it_changes_back():
    steps = [Step("distance_m", 1.0, "stated", "", {"tilted": each}) for each in (True, True, False, True)]
    assert [len(each.givens) for each in worked(steps, ENGLISH)] == [1, 0, 1, 1]


def test_the_places_along_a_pipe_add_up_to_its_mean(assess):
    gas = {"substance": "methane", "pressure_gauge_kpa": 2000, "isolation_s": 120}
    result = assess(equipment=[pipe([(-900, 0), (900, 0)], **gas)])
    means = {each["scenario"]: each["lethality"] for each in result.explain(100, 15)["contributions"]}
    (burst,) = (each for each in result._findings.scenarios if each.id.endswith("rupture/explosion"))
    found = stretches(burst.effect, 100, 15)
    assert sum(each.share * each.lethality for each in found) == approx(means[burst.id], rel=0.1)
    assert [each.distance_m for each in found] == approx(
        [math.hypot(each.along_m - 1000, 15) for each in found]
    )
