"""What a Russian message names can be written back in those words."""

import tomllib

import pytest

import georisk
from georisk.api.examples import init_site
from georisk.key_names import heading_of
from georisk.language import RUSSIAN, error_lines
from georisk.readers.tables.headings import columns_for
from georisk.site.model import ROLES
from sample_buildings import SMOKE, house
from sample_sites import SITES, home, tank, vessel

MODELS = [model for role, models in ROLES.items() for model in models if role != "building"]


@pytest.mark.parametrize("model", MODELS, ids=lambda model: model.__name__)
def test_the_name_of_each_key_is_a_heading_for_it(model):
    keys = model.file_keys()
    for key in keys:
        (column,) = columns_for([RUSSIAN.message(heading_of(key))], keys, loosely=True, cut_short=False)
        assert (column.key, column.doubt) == (key, None)


def test_such_a_heading_may_have_another_unit(load, tmp_path):
    table = tmp_path / "list.csv"
    table.write_text(
        "Позиция;Геометрия;Расчётное время отключения, мин;Вероятность эффективной работы орошения\n"
        "Е-1;POINT (0 0);2;0,95\n",
        "utf-8",
    )
    defaults = {key: value for key, value in vessel().items() if key not in ("id", "geometry")}
    (item,) = load(layer=[{"role": "equipment", "path": str(table), "defaults": defaults}]).equipment
    assert (item.isolation_s, item.deluge) == (120, 0.95)


def test_a_choice_may_be_written_as_results_print_it(load, errors):
    written = {"ground": "бетон", "ignition": "по расходу", "escalation": RUSSIAN.term("bund")}
    settings = load(settings=written, equipment=[tank()]).settings
    assert (settings.ground, settings.ignition, settings.escalation) == ("paved", "by-flow", "bund")
    (line,) = errors(settings={"ground": "щебень"}, equipment=[tank()])
    assert line.endswith("Use one of: Неспланированный грунт, Спланированный грунт, Бетон.")


def test_a_russian_key_or_table_is_matched_by_its_meaning(errors):
    (line,) = errors(equipment=[tank(diameter_m=None, диаметр=10)])
    assert line.endswith('Did you mean "diameter_m"?')
    assert errors(**{'"оборудование"': [tank()]})[0].endswith('Did you mean "equipment"?')


def test_no_other_gas_is_guessed_from_a_similar_name(errors):
    (line,) = errors(burning_object=[house(**SMOKE | {"toxicant": "оксид углерода"})])
    assert ("Угарный газ" in line, "Did you mean" in line) == (True, False)


def test_a_russian_name_before_an_equals_sign_needs_quotes(tmp_path):
    (tmp_path / "site.toml").write_text("[[worker]]\npresence = { насосная = 0.2 }\n", "utf-8")
    with pytest.raises(georisk.SiteError) as caught:
        georisk.load_site(tmp_path)
    assert error_lines(caught.value, RUSSIAN)[0].endswith('слева от знака =, например "насосная" = 0.2.')


@pytest.mark.parametrize("geometry", [[], ["POINT (0 0)"], [0, 0], 5, {"x": 1}, True])
def test_a_geometry_that_is_no_text_is_refused(errors, geometry):
    lines = errors(equipment=[tank()], residential=[home(geometry)])
    assert [line for line in lines if "not WKT" in line] == lines != []


def test_a_workbook_is_not_taken_for_the_site_file(tmp_path):
    init_site(tmp_path, workbook=True)
    with pytest.raises(georisk.SiteError, match="or the folder that holds it"):
        georisk.load_site(next(tmp_path.glob("*.xlsx")))


def test_the_russian_starter_is_the_english_one_with_other_comments(tmp_path):
    init_site(tmp_path, language="ru")
    text = (tmp_path / "site.toml").read_text("utf-8")
    assert "повторяемость штиля" in text
    english = tomllib.loads((SITES / "starter" / "site.toml").read_text("utf-8"))
    assert tomllib.loads(text) == english | {"language": "ru"}
