"""The catalogue is whole and current, and numbers are written as each language has them."""

import copy
import pickle
import re
import subprocess
import sys
from pathlib import Path
from string import Formatter

import pytest
from babel.messages.pofile import read_po
from shapely import box

import georisk
from georisk.errors import GeoriskError, Origin, Problem, SiteError, as_lines
from georisk.language import ENGLISH, RUSSIAN, Language, error_lines, problem_lines
from georisk.messages import Counted, Key, Message, joined, quoted, some_of
from georisk.method.citations import Citation
from pseudo_language import bare_english
from sample_sites import SITES, bund, tank

LOCALE = Path(__file__).parents[1] / "data" / "locale"


@pytest.fixture(scope="module")
def entries():
    """The English and the Russian of each; for a count, its plural with each Russian form."""
    pairs = []
    for path in LOCALE.glob("ru/*.po"):
        with path.open("rb") as file:
            for each in filter(lambda each: each.id, read_po(file, abort_invalid=True)):
                pairs += (
                    [(each.id[1], form) for form in each.string]
                    if each.pluralizable
                    else [(each.id, each.string)]
                )
    assert len(pairs) > 2000
    return pairs


def fields(text):
    """Braces that hold no name are text, as in `{ key = value }`."""
    return {(name, spec) for _, name, spec, _ in Formatter().parse(text) if name and name.isidentifier()}


def test_the_catalogues_are_whole_current_and_compiled():
    done = subprocess.run(
        [sys.executable, LOCALE / "update.py", "--check"], capture_output=True, encoding="utf-8"
    )
    assert done.returncode == 0, done.stdout + done.stderr


def test_both_sides_have_the_same_fields(entries):
    assert [english for english, russian in entries if fields(english) != fields(russian)] == []


def test_both_sides_have_the_same_decimals(entries):
    """With a comma in Russian. Numbers of formulas and clauses, and those to be typed, keep their points."""
    cited = r"\{[^{}]*\}|(?:П|\bп\. |раздел[а-я]* |СП |ГОСТ Р |paragraph |section |SP |GOST R |: 0,)[\d.,]+"
    for english, russian in entries:
        numbers = re.findall(r"\d+\.\d+", re.sub(cited, "", english))
        assert all(each in russian or each.replace(".", ",") in russian for each in numbers), english


def test_no_word_mixes_the_two_alphabets(entries):
    mixed = re.compile(r"[a-zA-Z][а-яёА-ЯЁ]|[а-яёА-ЯЁ][a-zA-Z]")
    assert [russian for _, russian in entries if mixed.search(russian)] == []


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
        ("by-flow", "по расходу"),
        ("my_site.toml", "my_site.toml"),
    ],
)
def test_terms(english, russian):
    assert RUSSIAN.term(english) == russian


def test_plain_text_is_the_users_and_is_never_translated():
    assert (RUSSIAN.message("tank"), RUSSIAN.message(Message("tank"))) == ("tank", "резервуар")


@pytest.mark.parametrize(
    "name", ["tank", "row 1.5", "{0} {x}", 'a", "b', "A. It is 2.5 and 3 more", "<b>\\1\n"]
)
def test_users_text_comes_through(name):
    assert problem_lines([Problem(name, "", quoted(name))], RUSSIAN) == [f"{name}: «{name}»"]


def test_a_problem_of_many_rows_is_one_line():
    text = joined([Key("diameter_m"), 1.5], " = ")
    problems = [Problem("a.xlsx", Message("row {number}", number=row), text) for row in range(1, 9)]
    assert problem_lines(problems, RUSSIAN) == [
        "a.xlsx, строка 1, строка 2, строка 3 и ещё 5: «Диаметр, м» = 1,5"
    ]
    assert (
        problem_lines(problems, ENGLISH)
        == as_lines(problems)
        == ["a.xlsx, row 1, row 2, row 3 and 5 more: diameter_m = 1.5"]
    )


@pytest.mark.parametrize(
    ("file", "is_typed", "shown"),
    [("site.toml", False, True), ("a.xlsx", False, False), ("a.xlsx", True, True)],
)
def test_a_key_is_given_only_where_the_user_must_find_or_type_it(file, is_typed, shown):
    problem = Origin(file).says(Key("diameter_m", typed=is_typed))
    assert problem_lines([problem], RUSSIAN) == [f"{file}: «Диаметр, м»" + " (diameter_m)" * shown]
    assert (problem.text, problem.keys) == ("diameter_m", (("diameter_m",),))


def test_numbers_in_a_list_are_not_run_together():
    assert RUSSIAN.message(joined([-0.21, 1.0, 2e-7], ", ", "g")) == "−0,21; 1; 2·10⁻⁷"
    assert RUSSIAN.message(some_of(["1.5", "2"])) == "1.5, 2"


def values_needed(count):
    return Counted(
        "{option} needs {count} value.", "{option} needs {count} values.", option="-x", count=count
    )


@pytest.mark.parametrize(("count", "ending"), [(1, "е"), (3, "я"), (11, "й"), (21, "е"), (25, "й")])
def test_russian_has_three_forms_for_a_count(count, ending):
    assert values_needed(count) == f"-x needs {count} value{'s' * (count > 1)}."
    assert RUSSIAN.message(values_needed(count)) == f"после -x нужно {count} значени{ending}."


@pytest.mark.parametrize("copied", [lambda each: pickle.loads(pickle.dumps(each)), copy.deepcopy])
def test_a_message_survives_pickling(copied, load):
    with pytest.raises(SiteError) as caught:
        load(equipment=[tank(diameter_m=-1.5, roof="flat", hieght_m=3)])
    other = GeoriskError(joined([Citation("manual, appendix 4"), values_needed(2)]))
    for error in caught.value, other:
        assert str(copied(error)) == str(error)
        assert error_lines(copied(error), RUSSIAN) == error_lines(error, RUSSIAN) != str(error).splitlines()
    assert [each.keys for each in copied(caught.value).problems] == [
        each.keys for each in caught.value.problems
    ]


def test_a_sites_warning(load):
    site = load(equipment=[tank("Р-1", 100)], bund=[bund(box(-20, -20, 20, 20), overtopping=None)])
    assert (
        "site.toml, оборудование «Р-1»: находится вне обвалований, поэтому проливы растекаются по открытой "
        "местности." in problem_lines(site.warnings, RUSSIAN)
    )


def test_the_pseudo_language_shows_what_missed_the_catalogue(pseudo):
    text = joined([Message("tank"), Message("no such entry"), f"{Message('vessel')}"])
    assert bare_english(RUSSIAN.message(text)) == ["entry", "such", "vessel"]


def test_the_guard_sees_what_a_site_warns_of(said):
    site = georisk.load_site(SITES / "tank-farm")
    assert set(said) >= {each.text for each in site.warnings} != set()
