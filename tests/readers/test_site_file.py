import codecs
import re
import subprocess
import sys

import pytest
import shapely

import georisk
from georisk.language import RUSSIAN, error_lines
from georisk.messages import Key
from pseudo_language import bare_english
from sample_sites import CLIMATE, SITES, bund, flash, home, pipe, stated, tank

SQUARE = shapely.box(-50, -50, 50, 50)
LINE = [(0, 0), (9, 0)]


def test_every_problem_is_reported_at_once_and_only_once(errors):
    lines = errors(
        method="vniipo",
        settings={"ground": "gravel"},
        equipment=[
            tank("T1", diameter_m=None, diamter_m=10),
            tank("T2", 30, 0, diameter_m=22.8, height_m=12, contents_m3=50_000, deluge=95),
            tank("T3", geometry="POINT (1)", substance="gasolin-ai93-winter"),
        ],
        worker=[{"id": "W", "presence": {"yard": 0.1}}],
    )
    assert lines == [
        'site.toml: method is "vniipo", but this version has no such method. Did you mean "vniipo-2010"?',
        'site.toml, [settings]: ground is "gravel", but this version has no such choice. '
        'Did you mean "graded"?',
        'site.toml, equipment "T1": unknown key "diamter_m". Did you mean "diameter_m"?',
        'site.toml, equipment "T2": deluge is 95, but must be at most 1. '
        "Chance that the water deluge works, from 0 to 1.",
        'site.toml, equipment "T2": contents_m3 is 50000, but a tank of 22.8 m by 12 m holds 4899.4 m³. '
        "Correct the contents or the size.",
        lines[5],
        lines[6],
        'site.toml, worker "W": presence names "yard", which is no area. Add an [[area]] with that id.',
    ]
    assert lines[5].startswith('site.toml, equipment "T3": geometry is "POINT (1)", which is not WKT')
    assert '"gasolin-ai93-winter". Did you mean "gasoline-ai93-winter"' in lines[6]


def test_one_bad_key_hides_no_other_problem(errors):
    lines = errors(
        climate={"temperature_c": 30, "calm": 10},
        bund=[bund(SQUARE, overtopping=38)],
        equipment=[tank(type="tnak", roof=None, substance="propane", contents_m3=1e6)],
    )
    causes = ["calm is 10", "overtopping is 38", '"tnak"', "roof is missing", "holds 785.4", "is a gas"]
    assert [cause in line for cause, line in zip(causes, lines, strict=True)] == [True] * 6


def one(**keys):
    return {"equipment": [tank(**keys)]}


MISTAKES = [
    ({"format": 2}, "format is 2, but this version reads format 1"),
    ({"method": None}, "method is missing"),
    ({"crs": "EPSG:99999"}, 'crs is "EPSG:99999"'),
    ({"crs": "EPSG:5703"}, "no known map system"),
    ({"climate": {"temperature_c": 310, "calm": 0.1}}, "temperature_c is 310"),
    ({"climate": {"temperature_c": 30}}, "calm is missing"),
    ({"climate": CLIMATE | {"calm": 12}}, "calm is 12"),
    ({"limits": {"workers": "lax"}}, 'workers is "lax", but must be "normal", "relaxed", or a risk'),
    ({"limits": {"social": True}}, "social is true"),
    (
        {"equipment": None, "equipments": [tank()]},
        'unknown table "equipments". Did you mean "equipment"?',
    ),
    ({"equipment": tank()}, "double brackets"),
    ({"equipment": []}, "nothing here can burn"),
    ({"equipment": [tank(), tank(x=30)]}, 'id "T" is already used'),
    ({"scenario": [flash(SQUARE, 5, id="T")]}, 'id "T" is already used'),
    (one(id=None), "equipment number 1: id is missing"),
    (one(id="a\x1b[2Jb"), "one line of printable text"),
    (one(type="tnak"), 'Did you mean "tank"?'),
    (one(height_m=True), "height_m is true, but must be a number"),
    (one(height_m="12,5"), 'height_m is "12,5", but must be a plain number'),
    (one(height_m=float("nan")), "height_m is NaN"),
    (one(height_m=-1), "must be above 0"),
    (one(diameter_m=None), "diameter_m is missing"),
    (one(fill=0.5), "both contents_m3 and fill"),
    (one(contents_m3=None), "contents_m3 or fill is missing"),
    (one(roof=None), "roof is missing"),
    (
        one(substance="бензин"),
        'fits several: "gasoline-ai93-summer" (Бензин АИ-93 (летний)), "gasoline-ai93-w',
    ),
    (one(substance="propane"), "is a gas"),
    (one(substance="pentane"), "boils at 37 °C"),
    (
        one(substance="sec-butyl-acetate"),
        "antoine_a, antoine_b, antoine_c. Give the value in a [[substance]]",
    ),
    (one(geometry="LINESTRING (0 0, 1 1)"), "geometry is a LINESTRING, but must be a POINT or POLYGON"),
    (one(geometry="POINT (450 000 6150000)"), "more than two numbers"),
    (one(geometry="POINT EMPTY"), "empty"),
    (one(geometry="POINT (nan 0)"), "no map has"),
    (one(geometry="POLYGON ((0 0, 9 9, 9 0, 0 9, 0 0))"), "Self-intersection[4.5 4.5]"),
    (one(geometry="POLYGON ((0 0, 9 9, 9 0))"), "must end on its first point"),
    ({"equipment": [pipe(LINE, pressure_gauge_kpa=200)]}, "size of a release is unknown"),
    ({"equipment": [pipe(LINE, isolation_s=120)]}, "its pressure is missing"),
    ({"equipment": [pipe(LINE, release_m3=1, isolation_s=120)]}, "both release_m3 and isolation_s"),
    ({"equipment": [pipe(LINE, release_m3=1, diameter_mm=0.9)]}, "in millimetres"),
    ({"bund": [bund(SQUARE), bund(shapely.box(0, 0, 90, 90), "C")]}, 'it overlaps bund "B"'),
    ({"scenario": [stated("pool_fire", shapely.Point(0, 0))]}, "takes its pool as a POLYGON"),
    ({"scenario": [stated("explosion", SQUARE)]}, "mass_kg is missing"),
    ({"residential": [home(shapely.Polygon([(0, 0), (90, 0), (9, 5e7)]))]}, "spans 50000 km"),
    ({"equipment": [pipe([(0, 0), (0, 5e6)], release_m3=1)]}, "a vertex is probably mistyped"),
    ({"residential": [home(shapely.box(38.2, 55.5, 38.21, 55.51))]}, "If its coordinates are degrees"),
    ({"residential": [home("MULTIPOLYGON (EMPTY, ((0 0, 9 0, 9 9, 0 0)))")]}, "empty part"),
    (one(geometry=shapely.box(0, 0, 300, 300), diameter_m=None), "339 m across"),
    (one(diameter_m=1e-300), "too small"),
    (one(substance=True), "substance is true"),
    ({"crs": True}, "crs is true"),
    ({"climate": None, "climat": CLIMATE}, 'Did you mean "climate"?'),
    ({"substance": [{"id": "Mine", "like": "acetone", "bta": 1}], **one(substance="mine")}, '"beta"'),
    ({"area": [{"geometry": SQUARE}], "worker": [{"id": "W", "presence": {"a": 0.1}}]}, "id is missing"),
    (
        {"settings": {"max_gap_km": 500, "ground": "x"}, "residential": [home(shapely.Point(0, 2e5))]},
        "ground",
    ),
    ({"scenario": [stated("flash_fire", SQUARE, mass_kg=5, substance="sugar")]}, "is a dust"),
    ({"residential": [home(SQUARE, None)]}, "people or people_per_ha is missing"),
    ({"residential": [home(shapely.Point(0, 0), None) | {"people_per_ha": 9}]}, "given for a point"),
    (
        {
            "area": [{"id": "a", "geometry": SQUARE}, {"id": "b", "geometry": SQUARE}],
            "worker": [{"id": "W", "presence": {"a": 0.6, "b": 0.6}}],
        },
        "adds up to 1.2",
    ),
    ({"substance": [{"id": "mine", "like": "acetone", "antoine_a": 6}]}, "all three"),
    (
        {"substance": [{"id": "mine", "like": "aceton"}], **one(substance="mine")},
        'Did you mean "acetone"',
    ),
    (
        {"equipment": [tank("A"), tank("B", 30), tank("far", 200_000)]},
        '"far": it lies more than 100 km from the rest of the site',
    ),
    (
        {
            "residential": [home(shapely.Point(0, 5e5 + i), id=str(i)) for i in range(9)],
            "bund": [bund(SQUARE)],
        },
        "and 6 more: it lies more than 100 km from the rest",
    ),
]


@pytest.mark.parametrize(("tables", "words"), MISTAKES)
def test_a_mistake_gets_one_clear_error(errors, tables, words):
    (line,) = errors(**one() | tables)
    assert line.startswith("site.toml")
    assert words in line


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"equipment": [tank("A"), tank("B", 3)]}, 'overlaps tank "A"'),
        ({"bund": [bund(shapely.box(-2, -50, 50, 50))]}, "crosses the wall"),
        ({"bund": [bund(shapely.box(20, 20, 50, 50))]}, "none of the bunds"),
        (one(geometry=SQUARE), "its outline is 113 m across"),
        (one(substance="diesel-summer"), "hold from 60 to 240 °C"),
        (one(substance="methyl-ethyl-ketone"), "Antoine A is printed as 7.02453"),
        (one(substance="butyl-acetate"), "taken by analogy and unconfirmed"),
        (one(), "750, which is a typical value and unconfirmed"),
        (one(), "upright all year"),
        ({"residential": [home(SQUARE, id="a"), home(SQUARE.buffer(9), id="b")]}, '"b": it overlaps "a"'),
        ({"scenario": [stated("pool_fire", SQUARE, mass_kg=5)]}, "mass_kg has no effect"),
        ({"substance": [{"id": "my petrol", "like": "acetone"}]}, "no item names it"),
    ],
)
def test_a_doubt_gets_a_warning(assess, tables, words):
    assert any(words in warning for warning in assess(**one() | tables).summary["warnings"])


@pytest.mark.parametrize("name", ["gasoline-ai93-winter", "Gasoline-AI93-winter", "АИ-93 зимний"])
def test_a_stated_property_replaces_the_typical_one_under_any_of_its_names(assess, name):
    own = {"id": name, "like": "gasoline-ai93-winter", "liquid_density_kg_m3": 720}
    result = assess(substance=[own], **one(substance="БЕНЗИН  аи-93 (зимнии\u0306)"))
    assert result.scenarios.mass_kg[0] == 700 * 720
    assert not any("typical" in warning for warning in result.warnings)


def test_a_distant_item_is_allowed_by_max_gap_km(load):
    site = load(equipment=[tank("A"), tank("B", 200_000)], settings={"max_gap_km": 250})
    assert len(site.equipment) == 2


@pytest.mark.parametrize(
    "resave",
    [
        lambda text: codecs.BOM_UTF8 + text.encode(),
        lambda text: text.replace("\n", "\r\n").encode(),
        lambda text: text.encode("utf-16"),
    ],
)
def test_a_file_saved_on_windows_reads_the_same(tmp_path, tank_farm, resave):
    (tmp_path / "site.toml").write_bytes(resave((SITES / "tank-farm" / "site.toml").read_text("utf-8")))
    assert georisk.assess(georisk.load_site(tmp_path)).scenarios.equals(tank_farm.scenarios)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (None, "there is no file"),
        (b'path = "C:\\Users"', "with / in place"),
        (b"id = 1\nid = 2\n", '"id = 2" is not valid TOML.*double brackets'),
        (b"format = 1\nname = 1,5", "line 2"),
        ('name = "Склад"\n'.encode() + b"# \xff", "line 2 .* UTF-8"),
    ],
)
def test_a_file_that_cannot_be_read(tmp_path, content, words):
    if content:
        (tmp_path / "site.toml").write_bytes(content)
    with pytest.raises(georisk.SiteError, match=words):
        georisk.load_site(tmp_path)


def problems_of(load, **tables):
    with pytest.raises(georisk.SiteError) as caught:
        load(**tables)
    return caught.value


def test_a_long_list_is_cut_and_a_short_one_is_whole(errors):
    (key,) = errors(**one(zzz=1))
    assert re.fullmatch(r'.*unknown key "zzz"\. Use one of: \w+, \w+, \w+ and \d+ more\.', key)
    (choice,) = errors(**one(roof="zzz"))
    assert choice.endswith("Use one of: fixed, floating.")
    (rivals,) = errors(substance=[{"id": "mine", "like": "acetone", "antoine_d": 1}], **one(substance="mine"))
    assert sorted(re.findall(r'"(antoine_[abc])"', rivals)) == ["antoine_a", "antoine_b", "antoine_c"]


@pytest.mark.parametrize(
    ("key", "written", "offered"),
    [("type", "Резервуор", "Резервуар"), ("type", "tnak", "tank"), ("roof", "плавучая", "Плавающая")],
)
def test_a_choice_that_is_offered_can_be_typed(load, key, written, offered):
    (line,) = error_lines(problems_of(load, **one(**{key: written})), RUSSIAN)
    assert f'имелось в виду "{offered}"?' in line
    assert load(**one(**{key: offered})).equipment


def test_a_problem_knows_its_table_and_its_keys(load):
    wind = [{"from": "N", "speed_m_s": 3, "share": 9}]
    error = problems_of(
        load, climate=CLIMATE | {"wind": wind}, equipment=[tank("A"), tank("B", 30, fill=0.5, colour="red")]
    )
    assert [(each.address, each.keys) for each in error.problems] == [
        (("climate",), (("wind", 0, "share"),)),
        (("equipment", 1), (("colour",),)),
        (("equipment", 1), (("contents_m3",), ("fill",))),
    ]


def test_in_russian_a_quantity_has_its_name_its_key_and_its_value_as_typed(load):
    (line,) = error_lines(problems_of(load, **one(height_m=-1.5)), RUSSIAN)
    assert line.startswith("site.toml, оборудование «T»: «Высота, м» (height_m): задано -1.5, но ")


@pytest.mark.parametrize(
    ("content", "remedy"),
    [
        ("a = 1,5", "decimal point"),
        ("a = 1\na = 2\n", "stands twice"),
        ('a = "C:\\Users"', "backslash"),
        ('a = "b\nc = 1', "Close the text"),
        ("a = [1 2]", "Close each bracket"),
        ("[[area]\n", "Close each bracket"),
        ("a = [1,", "ends too soon"),
    ],
)
def test_a_slip_of_syntax_gets_its_remedy_and_is_translated(tmp_path, pseudo, content, remedy):
    (tmp_path / "site.toml").write_text(content)
    with pytest.raises(georisk.SiteError, match=remedy) as caught:
        georisk.load_site(tmp_path)
    assert bare_english(error_lines(caught.value, RUSSIAN)[0], content) == []


@pytest.mark.parametrize(("tables", "words"), MISTAKES)
def test_no_mistake_is_told_in_bare_english(load, pseudo, tables, words):
    error = problems_of(load, **one() | tables)
    messages = [part for each in error.problems for part in each.line.walk()]
    typed = [str(each) for each in messages if isinstance(each, Key)]
    offered = re.findall(r'"[^"]*"|Use one of: [^.]*', str(error))
    assert bare_english(" ".join(error_lines(error, RUSSIAN)), repr(tables).lower(), *typed, *offered) == []


def test_the_reference_matches_the_models():
    docs = SITES.parent / "docs"
    made = subprocess.run(
        [sys.executable, docs / "make_site_file.py", "-"], capture_output=True, check=True
    ).stdout
    assert made.decode() == (docs / "reference" / "site-file.md").read_text("utf-8"), "run `make reference`"
