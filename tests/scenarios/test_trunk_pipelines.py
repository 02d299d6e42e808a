"""Trunk pipelines: Order 533, paragraphs 57 to 59 and appendix 6."""

import math

import pytest
import shapely
from pytest import approx

import by_hand
import georisk
from sample_sites import PETROL, home, pipe, steps_of

JETS = [{"id": "jets", "branches": [{"outcome": "jet_fire", "chance": 1}]}]
OIL = {"substance": PETROL, "base_frequency_per_m_year": 2e-7}


def trunk(points=((0, 0), (2000, 0)), id="P", **keys):
    """With a wall of 6 mm and no cover, only the diameter's multipliers differ from 1."""
    gas = {
        "substance": "methane",
        "pressure_gauge_kpa": 5400,
        "isolation_s": 120,
        "wall_mm": 6,
        "depth_m": 0.5,
    }
    return pipe(points, id, **{"type": "trunk_pipeline", "diameter_mm": 500} | gas | keys)


def per_metre(result, event):
    return steps_of(result, f"P/{event}/explosion")["event_frequency_per_year"] / 2000


GROUND, OPERATOR = math.exp(-0.00156 * 226), math.exp(-0.004 * 236)


@pytest.mark.parametrize("method", ["mchs-404", "mchs-533"])
def test_a_gas_line_fails_by_six_causes(assess, method):
    result = assess(method=method, equipment=[trunk()])
    expected = [
        13.2 + 10.6 + 15.2 + 1.8 * GROUND + 3 * OPERATOR + 6.5,
        26.6 + 4.7 + 0.2 + 2.2 * GROUND + 1.6 * OPERATOR + 0.2,
        9.7 + 1.2 + 3.3 * GROUND,
    ]
    assert [per_metre(result, each) / 1.4e-9 for each in ("puncture", "hole", "rupture")] == approx(expected)
    flows = [steps_of(result, f"P/{each}/jet_fire")["flow_kg_s"] for each in ("puncture", "hole", "rupture")]
    assert [flow / flows[0] for flow in flows] == approx([1, (50 / 20) ** 2, (500 / 20) ** 2])
    assert any("appendix 6 of Order 404" in text for text in result.warnings) == (method == "mchs-404")


@pytest.mark.parametrize(
    ("keys", "factors"),
    [
        ({"wall_mm": 12}, (math.exp(-1.65), 1, 0.3, 1)),
        ({"wall_mm": 4}, (math.exp(0.55), 1, 2, 1)),
        ({"wall_mm": 10, "depth_m": 1}, (0.93 * math.exp(-1.1), 1, 1, 1)),
        ({"depth_m": 1.2, "under_a_road": True}, (1.46, 1, 1, 1)),
        ({"improved_materials": True, "improved_protection": True}, (1, 0.07, 0.16, 1)),
        ({"wet_crossing": "swamp"}, (1, 1, 1, 2)),
        ({"wet_crossing": "water"}, (1, 1, 1, 5)),
        ({"wet_crossing": "water", "drilled": True}, (0, 1, 1, 1)),
    ],
)
def test_each_multiplier(assess, keys, factors):
    shares = 13.2, 10.6, 15.2, 1.8 * GROUND
    expected = sum(map(math.prod, zip(shares, factors, strict=True))) + 3 * OPERATOR + 6.5
    assert per_metre(assess(method="mchs-533", equipment=[trunk(**keys)]), "puncture") / 1.4e-9 == approx(
        expected
    )


def test_an_oil_line_has_its_own_holes_and_shares(assess):
    result = assess(method="mchs-533", equipment=[trunk(**OIL)])
    assert per_metre(result, "crack") / 2e-9 == approx(26.2 + 4.6 + 0.2 + 2.2 * GROUND + 1.6 * OPERATOR + 0.2)
    full_bore_kg_s = 0.62 * math.pi / 16 * math.sqrt(2 * 750 * 5.4e6)
    flows = [steps_of(result, f"P/{each}/jet_fire")["flow_kg_s"] for each in ("puncture", "crack", "rupture")]
    assert flows == approx([share * full_bore_kg_s for share in (0.0072, 0.0448, 0.179)])


def test_a_release_is_what_lies_between_the_valves_but_an_hours_flow_at_most(assess):
    table = assess(method="mchs-533", equipment=[trunk(shut_in_length_m=30_000)]).scenarios.set_index("id")
    small, large = table.loc["P/puncture/explosion"], table.loc["P/rupture/explosion"]
    density = 5501.3 * 16.04 / (8.31 * 310.15)
    assert small.mass_kg == approx(3600 * small.flow_kg_s)
    assert large.mass_kg == approx(120 * large.flow_kg_s + math.pi / 16 * 30_000 * density)


def only_ruptures(points, id="P", **keys):
    events = {"puncture": {"frequency_per_year": 0}, "hole": {"frequency_per_year": 0}}
    events["rupture"] = {"frequency_per_m_year": 1e-8, "flow_kg_s": 32}
    return trunk(points, id, events=events, tree="jets", horizontal_jet_share=1, escalation="none", **keys)


def test_the_risk_is_the_integral_along_a_route_of_100_km(assess):
    result = assess(method="mchs-533", equipment=[only_ruptures([(-5e4, 0), (5e4, 0)])], tree=JETS)
    total = sum(by_hand.horizontal_jet(math.hypot(0.01 * i - 79.995, 30), 50) for i in range(16_000))
    assert result.risk_at([-31_000, 7], 30) == approx(1e-8 * 0.01 * total / 12, rel=1e-3, abs=0)


@pytest.mark.parametrize(
    ("sections", "chords_m", "worst"),
    [((None, None), 140, None), (("west", "east"), 80, "east"), (("one", "one"), 140, "one")],
)
def test_the_social_risk_is_that_of_the_worst_section(assess, sections, chords_m, worst):
    routes = [(-2000, 0), (0, 0)], [(0, 0), (2000, 0)]
    lines = [only_ruptures(route, f"P{i}", section=sections[i]) for i, route in enumerate(routes)]
    homes = [home(shapely.Point(-1000, 40), 40, "A"), home(shapely.Point(1000, 30), 40, "B")]
    social = assess(method="mchs-533", equipment=lines, tree=JETS, residential=homes).summary["social"]
    assert (social["risk"], social["section"]) == (approx(1e-8 * chords_m / 12, rel=0.01), worst)


@pytest.mark.parametrize(
    ("method", "keys", "words"),
    [
        ("vniipo-2010", {}, "has no trunk pipelines"),
        ("mchs-533", {"substance": PETROL}, "base_frequency_per_m_year is missing"),
        ("mchs-533", {"wall_mm": None}, "wall_mm is missing"),
    ],
)
def test_a_mistake_gets_one_clear_error(load, method, keys, words):
    with pytest.raises(georisk.SiteError, match=words) as caught:
        load(method=method, equipment=[trunk(**keys)])
    assert len(caught.value.problems) == 1


def test_a_buried_line_is_not_lit_so_cutting_it_changes_nothing(assess):
    line = {"shut_in_length_m": 4000, "tree": "jets"}
    whole = assess(method="mchs-533", tree=JETS, equipment=[trunk([(-2000, 0), (2000, 0)], **line)])
    halves = [trunk([(x, 0), (0, 0)], str(x), **line) for x in (-2000, 2000)]
    cut = assess(method="mchs-533", tree=JETS, equipment=halves)
    assert cut.risk_at(0, 50) == approx(whole.risk_at(0, 50), rel=1e-3)
    above = assess(method="mchs-533", tree=JETS, equipment=[halves[0], halves[1] | {"depth_m": 0}])
    assert list(above.scenarios.query("event == 'escalation'").source) == ["2000"]


def test_a_line_with_no_length_between_valves_warns(assess):
    for keys, count in ({}, 1), ({"shut_in_length_m": 9000}, 0):
        warnings = assess(method="mchs-533", equipment=[trunk(**keys)]).warnings
        assert sum("only its own 2000 m empty" in each for each in warnings) == count


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"drilled": True, "depth_m": 0}, "above ground"),
        ({"wall_mm": 90, "diameter_mm": 100}, "half of its bore"),
    ],
)
def test_keys_that_cannot_go_together(errors, keys, words):
    (line,) = errors(method="mchs-533", equipment=[trunk(**keys)])
    assert words in line
