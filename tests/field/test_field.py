"""Seeded properties of the field, on random sites."""

import numpy as np
import pytest
import shapely
from pytest import approx
from shapely import affinity

from random_sites import by_formulas, random_plant, random_points, random_scenarios, star
from sample_sites import flash, home, pipe, tank

SEEDS = range(4)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_kernel_equals_the_formulas(assess, seed):
    rng = np.random.default_rng(seed)
    plant = random_plant(rng)
    result = assess(**plant)
    # Points from a micron to metres off each flame's edge, where the profiles are steepest.
    edges = [
        item["geometry"].buffer(gap)
        for item in plant["scenario"] + plant["bund"]
        for gap in (0, 3e-6, 1e-3, 0.1, 2)
    ]
    x, y = np.c_[np.array(random_points(rng, 3000)), shapely.get_coordinates(edges).T]
    expected = by_formulas(result, x, y)
    assert (expected > 1e-10).sum() > 2000
    assert result.risk_at(x, y) == approx(expected, rel=1e-3, abs=0)


@pytest.mark.parametrize("seed", SEEDS)
def test_risk_is_linear_in_frequency(assess, seed):
    rng = np.random.default_rng(seed)
    scenarios, factors = random_scenarios(rng), rng.uniform(0, 5, 5).tolist()
    scaled = [
        each | {"frequency_per_year": each["frequency_per_year"] * k}
        for each, k in zip(scenarios, factors, strict=True)
    ]
    x, y = random_points(rng, 500)
    parts = sum(k * assess(scenario=[each]).risk_at(x, y) for each, k in zip(scenarios, factors, strict=True))
    assert parts.max() > 1e-7
    assert assess(scenario=scaled).risk_at(x, y) == approx(parts, rel=1e-9, abs=0)


@pytest.mark.parametrize("seed", SEEDS)
def test_moving_and_turning_a_site_moves_and_turns_its_field(assess, seed):
    rng = np.random.default_rng(seed)
    plant = random_plant(rng)
    plant["equipment"].append(pipe([(-100, -90), (0, -120), (90, -80)], release_m3=10))
    plant["residential"] = [home(star(rng, 200, 100, 90))]
    angle, shift = rng.uniform(0, 360), rng.uniform(-5e6, 5e6, 2)

    def move(geometry):
        return affinity.translate(affinity.rotate(geometry, angle, origin=(0, 0)), *shift)

    here = assess(**plant)
    there = assess(
        **{role: [row | {"geometry": move(row["geometry"])} for row in rows] for role, rows in plant.items()}
    )
    x, y = random_points(rng, 500)
    moved = shapely.get_coordinates(move(shapely.multipoints(np.c_[x, y])))
    assert there.risk_at(*moved.T) == approx(here.risk_at(x, y), rel=2e-3, abs=1e-13)
    assert there.summary["social"]["max_deaths"] == approx(here.summary["social"]["max_deaths"], rel=0.01)
    risks = [each.summary["residential"][0]["individual_risk"] for each in (here, there)]
    assert risks[0] == approx(risks[1], rel=2e-3)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_bounds_hold_everywhere_in_their_circles(assess, seed):
    rng = np.random.default_rng(seed)
    plant = random_plant(rng)
    plant["equipment"].append(pipe([(-100, -90), (90, -80)], release_m3=10))
    field = assess(**plant)._findings.field
    x, y = random_points(rng, 3000)
    radius = np.exp(rng.uniform(-4, 5, len(x)))
    angle, way = rng.uniform(0, 2 * np.pi, len(x)), radius * np.minimum(rng.uniform(0, 2, len(x)), 1)
    risk = field.at(x + way * np.cos(angle), y + way * np.sin(angle))
    assert np.all(field.at_least(x, y, radius) <= risk * (1 + 1e-12))
    assert np.all(field.at_most(x, y, radius) >= risk * (1 - 1e-12))


def test_a_point_gets_the_same_number_alone_and_in_a_crowd(assess):
    rng = np.random.default_rng(5)
    result = assess(equipment=[tank(), pipe([(10, 0), (300, 90)], release_m3=3)])
    x, y = random_points(rng, 5000)
    assert result.risk_at(x, y)[:100].tolist() == [
        result.risk_at(*point) for point in zip(x[:100], y[:100], strict=True)
    ]


def test_scenarios_on_one_shape_cost_one_term(tank_farm):
    # The bund, two tanks, and the blast with each of its two pools.
    assert len(tank_farm._findings.field.terms) == 5


def test_risk_at_keeps_the_shape_of_its_arguments(assess):
    result = assess(scenario=[flash(shapely.Point(0, 0), 10)])
    assert type(result.risk_at(0, 0)) is float
    assert result.risk_at([[0], [20]], [0, 5, 1e5]).tolist() == [[1e-5, 1e-5, 0], [0, 0, 0]]
    assert result.risk_at([], []).shape == (0,)
