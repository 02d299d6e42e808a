"""The examples with gas: the tables and the searches against the formulas themselves."""

import numpy as np
import pytest
from pytest import approx

import georisk
from georisk.api.examples import example_names
from georisk.method.editions import EDITIONS
from sample_sites import SITES


@pytest.fixture(scope="module", params=["lpg-station", "gas-compressor"])
def result(request):
    return georisk.assess(georisk.load_site(SITES / request.param))


def test_the_worst_point_of_every_zone_agrees_with_the_formulas(result):
    for zone in result.summary["residential"]:
        assert result.explain(*zone["at"])["risk"] == approx(zone["individual_risk"], rel=2e-3, abs=0)
    area = result.summary["areas"][0]
    assert result.explain(*area["at"])["risk"] == approx(area["potential_risk"], rel=2e-3, abs=0)


def test_the_curve_falls_and_its_sampling_settled(result):
    frequencies = [frequency for _, frequency in result.summary["social"]["fn"]]
    assert frequencies
    assert np.all(np.diff(frequencies) <= 0)
    assert result.summary["warnings"] == result.warnings


def test_every_scenario_has_its_own_id_and_finite_figures(result):
    table = result.scenarios
    assert table.id.is_unique
    assert np.isfinite(table[["frequency_per_year", "reach_m", "max_deaths"]].to_numpy()).all()


@pytest.mark.parametrize("method", EDITIONS)
@pytest.mark.parametrize("name", example_names())
def test_every_example_runs_under_every_edition(name, method):
    summary = georisk.assess(georisk.load_site(SITES / name, method=method)).summary
    assert summary["method"] == method
    assert all(1e-8 < worker["individual_risk"] < 1e-3 for worker in summary["workers"])


def test_all_but_the_manuals_own_follow_the_order_in_force():
    methods = {name: georisk.load_site(SITES / name).edition.name for name in example_names()}
    assert methods == dict.fromkeys(methods, "mchs-533") | dict.fromkeys(
        ("tank-farm", "control-building"), "vniipo-2010"
    )
