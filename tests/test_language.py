"""The catalogue is whole and current, and numbers are written as each language has them."""

import re
from collections import Counter
from string import Formatter

import catalogue as found
import pytest
from shapely import box

import georisk
from georisk.errors import GeoriskError, Problem, as_lines
from georisk.language import ENGLISH, RUSSIAN, Language, catalogue, problem_lines, sections, translated
from sample_sites import SITES, bund, tank

SECTIONS = sections()
# These hold parts of text that the code puts together. The words of "outside" are other libraries'.
IN_PARTS = ("words", "references", "sources", "defaults", "places", "warnings", "building_parts")
LATIN_NAMES = {"chemicals", "Heat", "Atlas", "Engineering", "ToolBox"}


def fields(text):
    return {field for _, field, _, _ in Formatter().parse(text) if field is not None}


def is_template(english):
    return bool(re.search(r"\{\d", english))


def stale():
    whole = {*found.exact(), *found.written().splitlines()}
    written = found.written() + found.written().replace("_", " ")

    def is_written(english):
        words = " : ".join(words for words, *_ in Formatter().parse(english))
        return all(clause.strip() in written for clause in re.split(r'[.,:;()\[\]"?%]', words))

    return [
        english
        for name, section in SECTIONS.items()
        for english in section
        if name != "outside" and english not in whole
        if not ((name in IN_PARTS or is_template(english)) and is_written(english))
    ]


def test_all_that_is_said_has_an_entry():
    assert len(found.exact()) > 400
    assert {text: where for text, where in found.exact().items() if text not in catalogue()} == {}


def test_every_term_and_message_comes_out_in_russian():
    texts = [*map(ENGLISH.term, found.terms()), *found.messages()]
    assert [each for each in texts if translated(each) is None] == []
    # A field that is kept as it is must not have swallowed English.
    left = {word for each in texts for word in re.findall(r"\b[A-Za-z][a-z]{2,}\w*", translated(each))}
    assert {word for word in left if "_" not in word} <= {*LATIN_NAMES, "key"}


def test_no_entry_is_stale():
    assert stale() == []


def test_no_entry_is_repeated():
    counts = Counter(english for section in SECTIONS.values() for english in section)
    assert [english for english, count in counts.items() if count > 1] == []


def test_both_sides_have_the_same_fields():
    for english, russian in catalogue().items():
        assert fields(english) == fields(russian), english
        if is_template(english):
            assert fields(english) == set(map(str, range(len(fields(english))))), english
            assert set(re.findall(r"\{\d+:(.*?)\}", english)) <= set("ntwl"), english
            assert not re.search(r"\{\d+:", russian), english


def test_both_sides_have_the_same_decimals():
    """With a comma in Russian. Numbers of formulas, clauses and standards keep their points."""
    cited = r"(?:П|\bп\. |раздел[а-я]* |СП |ГОСТ Р |paragraph |section |SP |GOST R |: 0,)[\d.,]+"
    for english, russian in catalogue().items():
        numbers = re.findall(r"\d+\.\d+", re.sub(cited, "", english))
        assert all(each.replace(".", ",") in russian for each in numbers), english
        assert not re.search(r"\d\.\d|\de-?\d", re.sub(cited, "", russian)), english


def test_no_word_mixes_the_two_alphabets():
    mixed = re.compile(r"[a-zA-Z][а-яёА-ЯЁ]|[а-яёА-ЯЁ][a-zA-Z]")
    assert [each for each in catalogue().values() if mixed.search(each)] == []


@pytest.mark.parametrize(
    ("value", "english", "russian"),
    [
        (7.3e-9, "7.3e-9", "7,3·10⁻⁹"),
        (1e-6, "1e-6", "1·10⁻⁶"),
        (8.516e11, "8.516e11", "8,516·10¹¹"),
        (0.0285, "0.0285", "0,0285"),
        (-12.8, "-12.8", "−12,8"),
        (101300.0, "101300", "101300"),
        (0.0, "0", "0"),
    ],
)
def test_numbers(value, english, russian):
    assert (ENGLISH.number(value), RUSSIAN.number(value)) == (english, russian)


def test_a_risk_is_told_from_its_limit():
    assert RUSSIAN.risk(7.3049e-9, 1e-8) == "7,3·10⁻⁹"
    assert RUSSIAN.risk(1.0004e-8, 1e-8) == "1,0004·10⁻⁸"
    assert RUSSIAN.listed(["1,5", "2"]) == "1,5; 2"


def test_an_unknown_language_is_an_error():
    with pytest.raises(GeoriskError, match='"de", but must be en or ru'):
        Language("de")


@pytest.mark.parametrize(
    ("english", "russian"),
    [
        ("leak_12.5mm", "разгерметизация 12,5 мм"),
        ("large, two_phase", "большой расход (более 50 кг/с), двухфазная среда"),
        ("wind from 22.5° at 5 m/s", "ветер с направления 22,5°, 5 м/с"),
        ("manual, appendix 4, paragraph 29", "Пособие, приложение 4, п. 29"),
        ("Order 533, П3.17-П3.22", "приказ № 533, П3.17–П3.22"),
        ("VNIIPO manual, table П1.3 («Ацетон»)", "Пособие ВНИИПО, таблица П1.3 («Ацетон»)"),
        ("my_site.toml", "my_site.toml"),
    ],
)
def test_terms(english, russian):
    assert RUSSIAN.term(english) == russian


def test_text_with_a_part_that_has_no_russian_stays_whole():
    for english in ("tank, and something else", "wind from north° at 5 m/s", "manual, chapter 3"):
        assert RUSSIAN.message(english) == english


@pytest.mark.parametrize(
    "name", ["tank", "row 1.5", "{0} {x}", 'a", "b', "A. It is 2.5 and 3 more", "<b>\\1\n"]
)
def test_users_text_comes_through(name):
    problem = Problem("tank", f'equipment "{name}"', f'it overlaps tank "{name}". Is one entered twice?')
    assert problem_lines([problem], RUSSIAN) == [
        f"tank, оборудование «{name}»: пересекается с резервуаром «{name}». Не введён ли резервуар дважды?"
    ]


def test_warnings_of_many_rows_are_one_line():
    text = "shut_in_length_m is only 1.5. Is it in kilometres?"
    problems = [Problem('a.xlsx, sheet "pump"', f"row {row} (hose)", text) for row in range(1, 9)]
    assert problem_lines(problems, RUSSIAN) == [
        "a.xlsx, лист «pump», строка 1 (hose), строка 2 (hose), строка 3 (hose) и ещё 5: "
        "значение shut_in_length_m равно всего 1,5. Не задано ли оно в километрах?"
    ]
    assert problem_lines(problems, ENGLISH) == as_lines(problems)


def test_names_and_numbers_in_a_list():
    assert RUSSIAN.message('it overlaps "gas", "1.5", "C" and 4 more. The people of each are counted.') == (
        'пересекается с зонами: "gas", "1.5", "C" и ещё 4. Учтены люди каждой из зон.'
    )
    english = "wind_exponent = -0.21; class_1_regimes = [1, 1, 1, 2]"
    assert RUSSIAN.message(english) == "wind_exponent = −0,21; class_1_regimes = [1; 1; 1; 2]"


def test_a_sites_warning(load):
    site = load(equipment=[tank("Р-1", 100)], bund=[bund(box(-20, -20, 20, 20), overtopping=None)])
    assert (
        "site.toml, оборудование «Р-1»: находится вне обвалований, поэтому проливы растекаются по открытой "
        "местности." in problem_lines(site.warnings, RUSSIAN)
    )


def test_the_guard_sees_what_a_site_warns_of(warned):
    site = georisk.load_site(SITES / "tank-farm")
    assert warned == list(site.warnings) != []
