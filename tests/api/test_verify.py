from dataclasses import replace

import pytest

from georisk.api.verify import figures

FIGURES = figures()


@pytest.mark.parametrize("figure", FIGURES, ids=lambda figure: figure.title.strip())
def test_published_figure(figure):
    assert figure.source
    assert figure.holds(figure.compute())


@pytest.mark.parametrize(
    ("rule", "inside", "outside"),
    [
        ("digits", (2.15e-5, 2.25e-5), (2.149e-5, 2.251e-5)),
        ("cut off", (2.2e-5, 2.299e-5), (2.199e-5, 2.301e-5)),
        ("1 %", (2.18e-5, 2.22e-5), (2.17e-5, 2.23e-5)),
        ("upper bound", (1.1e-5, 2.25e-5), (0.0, 2.26e-5)),
        ("by hand", (3.136e-5, 3.144e-5), (2.2e-5, 3.134e-5, 3.146e-5)),
    ],
)
def test_each_rule_refuses_a_wrong_figure(rule, inside, outside):
    figure = replace(FIGURES[0], published="2.2e-5", rule=rule, by_hand="3.14e-5")
    assert all(map(figure.holds, inside))
    assert not any(map(figure.holds, (*outside, float("nan"))))


def test_a_source_is_said_to_err_only_where_it_does_and_with_the_reason():
    erring = [figure for figure in FIGURES if figure.by_hand]
    assert erring == [figure for figure in FIGURES if figure.rule == "by hand"] != []
    for figure in erring:
        assert figure.by_hand in figure.note
        assert not replace(figure, rule="digits").holds(float(figure.by_hand))


def test_all_seventy_frequencies_are_held():
    assert len({figure.subject for figure in FIGURES if figure.title.startswith("No. ")}) == 70


def test_the_guides_table_2_is_held_whole():
    assert len({figure.inputs for figure in FIGURES if figure.subject == "ignition-time"}) == 9 * 5
