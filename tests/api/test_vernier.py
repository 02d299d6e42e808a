"""Real outlines of 94 tanks and 2,032 homes, checked by routes that avoid the tables and the searches."""

from itertools import pairwise

import numpy as np
import pytest
import shapely
from pytest import approx

import georisk


@pytest.fixture(scope="module")
def site(outside_data):
    return georisk.load_site(outside_data / "sites" / "vernier")


@pytest.fixture(scope="module")
def result(site):
    return georisk.assess(site)


def test_every_row_arrives_and_no_bund_lists_every_combination(site, result):
    assert (len(site.equipment), len(site.bunds), len(result.summary["residential"])) == (94, 19, 2032)
    assert len(result.scenarios) < 94 * 45


def test_the_worst_points_agree_with_the_formulas(result):
    ranked = sorted(result.summary["residential"], key=lambda zone: -zone["individual_risk"])
    for zone in ranked[::400]:
        assert result.explain(*zone["at"])["risk"] == approx(zone["individual_risk"], rel=1e-3, abs=0)


@pytest.mark.parametrize("outcome", ["explosion", "flash_fire"])
def test_the_most_deaths_agree_with_a_count_on_a_lattice(site, result, outcome):
    table = result.scenarios
    worst = table[table.outcome == outcome].max_deaths.idxmax()
    ((_, harm),) = result._findings.scenarios[worst].effect.harms
    places, people = [], []
    for zone in site.residential:
        west, south, east, north = zone.geometry.bounds
        step = min(np.sqrt(zone.geometry.area) / 12, 2)
        x, y = (each.ravel() for each in np.mgrid[west:east:step, south:north:step])
        inside = shapely.contains_xy(zone.geometry, x, y)
        places.append(np.c_[x, y][inside])
        people.append(np.full(inside.sum(), zone.head_count / inside.sum()))
    counted = harm.lethality(*np.concatenate(places).T) @ np.concatenate(people)
    assert table.max_deaths[worst] == approx(counted, rel=0.01)


def test_the_contours_part_the_homes_as_the_verdicts_do(site, result, tmp_path):
    result.write(tmp_path, cell_m=50)
    table = result.contours()
    assert table.is_valid.all()
    assert all(outer.covers(inner) for outer, inner in pairwise(table.geometry))
    limit = table.set_index("level").geometry[1e-8]
    surely, possibly = limit.buffer(-1), limit.buffer(1)
    for zone, verdict in zip(site.residential, result.summary["residential"], strict=True):
        assert not zone.geometry.intersects(surely) if verdict["ok"] else zone.geometry.intersects(possibly)


def test_thresholds_add_one_scenario_for_each_tank(site):
    result = georisk.assess(
        site.model_copy(update={"settings": site.settings.model_copy(update={"escalation": "threshold"})})
    )
    table = result.scenarios
    assert (len(table), (table.event == "escalation").sum()) == (94 * 12, 94)
    assert result.summary["social"]["fn"][0][1] <= table[table.event != "escalation"].frequency_per_year.sum()
