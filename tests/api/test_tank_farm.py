"""The manual's worked example on the map. Its printed figures are in test_verify.py.

The figures here are the method's formulas evaluated directly, in a calculation made apart from georisk.
"""

import pytest
import shapely
from pytest import approx

from sample_sites import SITES


@pytest.mark.parametrize(
    ("x", "y", "risk"),
    [
        (449974.55, 6150000, 2.84e-4),
        (450000, 6150000, 1.136e-4),
        (450000, 6150041, 1.358e-5),
        (450000, 6150231, 4.285e-6),
        (450300, 6150000, 3.611e-6),
        (450000, 6151031, 1.085e-7),
    ],
)
def test_potential_risk(tank_farm, x, y, risk):
    assert tank_farm.risk_at(x, y) == approx(risk, rel=0.002)
    assert tank_farm.explain(x, y)["risk"] == approx(risk, rel=0.002)


def test_verdicts(tank_farm):
    summary = tank_farm.summary
    (allotments,), (operator,) = summary["residential"], summary["workers"]
    assert allotments["individual_risk"] == approx(7.29e-9, rel=0.002)
    assert allotments["at"] == approx([450000, 6153031], abs=1)
    assert (allotments["people"], allotments["limit"], allotments["ok"]) == (180, 1e-8, True)
    assert operator == {
        "places": [
            {
                "id": "farm",
                "building": None,
                "presence": 0.12,
                "potential_risk": approx(3.41e-5 / 0.12, rel=0.002),
                "risk": approx(3.41e-5, rel=0.002),
            }
        ],
        "id": "operator",
        "individual_risk": approx(3.41e-5, rel=0.002),
        "limit": 1e-4,
        "ok": True,
    }
    assert summary["social"]["max_deaths"] == approx(8.52, rel=0.002)
    assert (summary["social"]["risk"], summary["social"]["ok"]) == (0, True)
    assert (summary["scenarios"], summary["ok"]) == (70, True)


@pytest.mark.parametrize(
    ("level", "distance_m"),
    [(1e-4, 31), (1e-5, 47.7), (1e-6, 365.1), (1e-7, 1098), (1e-8, 2811), (1e-9, 4463)],
)
def test_contours_due_north(tank_farm, level, distance_m):
    ground = tank_farm.contours().set_index("level").geometry[level]
    north = shapely.LineString([(450000, 6150000), (450000, 6160000)])
    assert ground.intersection(north).length == approx(distance_m, abs=1)


def test_a_point_is_explained_by_the_manuals_own_steps(tank_farm):
    def steps(x, y, scenario):
        found = tank_farm.explain(x, y, steps=True)["contributions"]
        (entry,) = (each for each in found if each["scenario"] == scenario)
        return entry, {step["name"]: step for step in entry["steps"]}

    entry, by_name = steps(450000, 6150231, "T1/leak_25mm/explosion")
    assert entry["overpressure_kpa"] == approx(18.7, abs=0.05)
    assert entry["impulse_pa_s"] == approx(1435, rel=0.01)
    assert by_name["scaled_distance"]["reference"] == "П4.39"
    assert by_name["lethality"]["value"] == entry["lethality"]

    # In the overtopped pool the blast's own lethality, 0.99, gives way to certain death.
    entry, by_name = steps(450160, 6150000, "T1/rupture/explosion")
    assert (entry["lethality"], by_name["lethality"]["value"]) == (1, 1)


def test_the_unrounded_probit_20_m_from_a_tank_fire(tank_farm):
    (fire,) = (each for each in tank_farm._findings.scenarios if each.id == "T1/tank_fire/pool_fire")
    steps = {step.name: step.value for step in fire.effect.harms[0][1].profile.steps_at(20.0)}
    assert steps["probit"] == approx(-0.16, abs=0.005)


def test_the_example_is_the_reference_site(outside_data):
    reference = outside_data / "sites" / "tank-farm" / "site.toml"
    assert (SITES / "tank-farm" / "site.toml").read_text("utf-8") == reference.read_text("utf-8")
