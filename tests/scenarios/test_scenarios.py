"""Tanks and pipes of liquid, under bund escalation. Expected values are worked by hand."""

import itertools
import math

import numpy as np
import pytest
import shapely
from pytest import approx
from scipy.integrate import quad

import by_hand
import georisk
from georisk.method.editions import vniipo_2010
from georisk.scenarios.event_trees import cloudless_tree, standard_tree
from sample_sites import CLIMATE, bund, pipe, stated, tank

SQUARE = shapely.box(-50, -50, 50, 50)
CENTRE = shapely.Point(0, 0)
# The columns for two phases: now, later, blast.
SMALL, MEDIUM, LARGE, RUPTURE = (
    (0.005, 0.005, 0.08),
    (0.035, 0.036, 0.24),
    (0.15, 0.176, 0.6),
    (0.2, 0.24, 0.6),
)


@pytest.fixture
def assess(assess):
    return lambda settings=None, **tables: assess(
        settings={"escalation": "bund"} | (settings or {}), **tables
    )


def by_id(result):
    return result.scenarios.set_index("id")


def by_event(result):
    return result.scenarios.groupby("event").frequency_per_year.sum().to_dict()


def ignited(row):
    now, later = row[:2]
    return now + (1 - now) * later


def pool_of(result, scenario_id):
    (scenario,) = (each for each in result._findings.scenarios if each.id == scenario_id)
    ((_, harm),) = scenario.effect.harms
    return harm.shape.outline


def test_each_tree_adds_up_to_one():
    for ignition in vniipo_2010().ignition.values():
        for cloud_share in (0, 1, *np.random.default_rng(1).random(5)):
            for tree in (
                standard_tree(ignition, cloud_share, "fireball", "pool_fire"),
                cloudless_tree(ignition),
            ):
                assert sum(branch.chance for branch in tree) == approx(1, abs=1e-12)
                assert min(branch.chance for branch in tree) >= 0


@pytest.mark.parametrize("tanks", [1, 2, 3, 4, 24])
def test_escalation_loses_no_frequency_and_lists_few_branches(assess, tanks):
    deluges = np.random.default_rng(tanks).random(tanks).tolist()
    farm = [tank(f"T{i}", 15 * i, 0, deluge=deluge) for i, deluge in enumerate(deluges)]
    result = assess(equipment=farm, bund=[bund(shapely.box(-10, -10, 15 * tanks, 10))])
    assert by_event(result) == approx(
        {
            # 8.9 m of petrol gives 3.0 kg/s through 25 mm, and 48 kg/s through 100 mm.
            "leak_25mm": tanks * 8.8e-5 * ignited(MEDIUM),
            "leak_100mm": tanks * 1.2e-5 * ignited(MEDIUM),
            "rupture": tanks * 5e-6 * ignited(RUPTURE),
            "tank_fire": tanks * 9e-5,
            "vent_fire": tanks * 9e-5,
        },
        rel=1e-12,
        abs=0,
    )
    assert by_id(result).frequency_per_year["T0/tank_fire/pool_fire"] == approx(
        9e-5 * math.prod(deluges[1:]), rel=1e-12, abs=0
    )
    assert len(result.scenarios) <= 45 * tanks
    assert result.scenarios.id.is_unique


def test_a_bund_of_mixed_tanks_burns_as_its_worst_lit_liquid(assess):
    liquids = [
        "diesel-summer",
        "diesel-summer",
        "gasoline-ai93-winter",
        "diesel-summer",
        "gasoline-ai93-winter",
    ]
    deluges = [0.9, 0.6, 0.8, 0.5, 0.95]
    farm = [tank(f"T{i}", 15 * i - 30, 0, substance=liquids[i], deluge=deluges[i]) for i in range(5)]
    table = assess(equipment=farm, bund=[bund(SQUARE)]).scenarios
    fires = table[(table.source == "T0") & (table.event == "tank_fire") & (table.lights != "")]

    expected = dict.fromkeys(liquids, 0)
    for lit in itertools.product([False, True], repeat=4):
        if any(lit):
            chance = math.prod(1 - p if burns else p for burns, p in zip(lit, deluges[1:], strict=True))
            expected[liquids[2] if lit[1] or lit[3] else liquids[0]] += 9e-5 * chance
    assert fires.groupby("substance").frequency_per_year.sum().to_dict() == approx(expected, rel=1e-12, abs=0)
    assert set(fires.area_m2) == {10_000}


def test_no_escalation_lights_nothing(assess):
    farm = [tank("A", -20, 0, escalation="none"), tank("B", 20, 0)]
    table = assess(equipment=farm, bund=[bund(SQUARE)]).scenarios
    assert set(table[table.source == "A"].lights) == {""}
    assert "A" in set(table[table.source == "B"].lights)


@pytest.mark.parametrize(("height_m", "leak"), [(5.72, 5e-4), (5.74, 8.8e-5)])
def test_the_shell_and_not_the_contents_makes_a_tank_large(assess, height_m, leak):
    # 10 m across, 450 m³ is 5.73 m high.
    result = assess(equipment=[tank(height_m=height_m, contents_m3=100)])
    assert by_event(result)["leak_25mm"] == approx(leak * ignited(MEDIUM))


def test_a_rim_fire_is_listed_but_harms_nobody(assess):
    farm = [tank("A", -20, 0, roof="floating"), tank("B", 20, 0)]
    result = assess(equipment=farm, bund=[bund(SQUARE)])
    rim = by_id(result).loc["A/rim_fire/pool_fire"]
    assert (rim.frequency_per_year, rim.reach_m, rim.lights) == (4.6e-3, 0, "")
    assert by_event(result)["tank_fire"] == approx(9.3e-4 + 9e-5)
    assert not any("rim" in each["scenario"] for each in result.explain(-20, 0)["contributions"])


def test_a_tank_on_open_ground(assess):
    result = assess(equipment=[tank()])
    for r in (0, 5.5, 40, 67, 70, 150, 330, 900):
        expected = (
            1e-4 * by_hand.open_spill(r, 700, *MEDIUM)
            + 5e-6 * by_hand.open_spill(r, 700, *RUPTURE)
            + 1.8e-4 * by_hand.pool_fire(r - 5, 25 * math.pi)
        )
        assert result.risk_at(0.6 * r, -0.8 * r) == approx(expected, rel=1e-3, abs=0)


def test_an_outline_gives_the_centre_and_the_diameter(assess):
    outline = tank(geometry=shapely.box(10, 20, 20, 30), diameter_m=None, contents_m3=None, fill=0.5)
    result = assess(equipment=[outline])
    fire = by_id(result).loc["T/tank_fire/pool_fire"]
    assert (fire.area_m2, fire.mass_kg) == approx((100, 500 * 750))
    assert pool_of(result, "T/tank_fire/pool_fire").centroid.coords[0] == approx((15, 25))


@pytest.mark.parametrize(
    ("keys", "outcomes", "row"),
    [
        ({"substance": "transformer-oil"}, {"pool_fire"}, (0.05, 0.061)),
        (
            {"substance": "transformer-oil", "temperature_c": 170},
            {"pool_fire", "flash_fire", "explosion"},
            (0.05, 0.061),
        ),
        ({"substance": "diesel-summer"}, {"pool_fire", "flash_fire", "explosion"}, (0.05, 0.061)),
        ({"substance": "acetone"}, {"pool_fire", "flash_fire", "explosion"}, RUPTURE),
    ],
)
def test_the_liquid_chooses_the_tree_and_the_column(assess, keys, outcomes, row):
    result = assess(equipment=[tank(**keys)])
    assert set(result.scenarios.outcome) == outcomes
    assert by_event(result)["rupture"] == approx(5e-6 * ignited(row))


def test_cloud_share_replaces_the_calm(assess):
    # The manual's own illustration under table П3.1: 0.023 and 0.015.
    table = by_id(assess(equipment=[tank()], climate=CLIMATE | {"cloud_share": 0.2}))
    assert table.frequency_per_year["T/rupture/explosion"] / 5e-6 == approx(0.023, abs=5e-4)
    assert table.frequency_per_year["T/rupture/flash_fire"] / 5e-6 == approx(0.015, abs=5e-4)


def test_an_item_beats_its_bund_and_a_bund_beats_the_site(assess):
    farm = [
        tank("A", -20, 0, contents_m3=10),
        tank("B", 20, 0, contents_m3=10, ground="rough"),
        tank("C", 500, 0, contents_m3=10),
    ]
    areas = by_id(
        assess(equipment=farm, bund=[bund(SQUARE, ground="paved")], settings={"escalation": "none"})
    ).area_m2
    assert [areas[f"{name}/leak_25mm/pool_fire"] for name in "ABC"] == [1500, 50, 200]


def test_a_thin_pool_dries_before_the_hour(assess):
    # On 150 m² for each m³ this liquid lies 0.67 kg to the square metre, and would lose 2.5 kg in an hour.
    own = {"id": "light", "like": "pentane", "liquid_density_kg_m3": 100}
    table = by_id(
        assess(substance=[own], equipment=[tank(substance="light", temperature_c=30, ground="paved")])
    )
    assert table.mass_kg["T/rupture/flash_fire"] == approx(700 * 100)


def test_a_wall_cuts_a_small_spill_which_keeps_its_area(assess):
    wall = shapely.box(0, -100, 200, 100)
    result = assess(
        equipment=[tank(x=6, contents_m3=100)], bund=[bund(wall)], settings={"escalation": "none"}
    )
    pool = pool_of(result, "T/leak_25mm/pool_fire")
    assert pool.area == approx(2000)
    assert wall.covers(pool)
    # A disc of 32.0 m less the segment 6 m from its centre: 3217 − (1024 acos(0.1875) − 6 × 31.43) = 1990.
    assert pool.bounds[2] - 6 == approx(32.1, abs=0.1)


@pytest.mark.parametrize(
    ("event", "overtopping", "outside_m3"),
    [("leak_25mm", 0.4, 300), ("rupture", 0.1, 300), ("rupture", 0.6, 420)],
)
def test_what_a_bund_cannot_hold_spreads_outside(assess, event, overtopping, outside_m3):
    walls = [bund(shapely.box(-10, -10, 10, 10), height_m=1, overtopping=overtopping)]
    pool = pool_of(
        assess(equipment=[tank()], bund=walls, settings={"escalation": "none"}), f"T/{event}/pool_fire"
    )
    band_m = (-80 + math.sqrt(80**2 + 4 * math.pi * 20 * outside_m3)) / (2 * math.pi)
    assert pool.bounds[2] == approx(10 + band_m, abs=0.01)


def test_a_spill_does_not_jump_to_the_other_arm_of_its_bund(assess):
    wall = shapely.box(0, 0, 60, 90).difference(shapely.box(20, 15, 30, 91))
    result = assess(
        equipment=[tank(x=12, y=80, contents_m3=40)], bund=[bund(wall)], settings={"escalation": "none"}
    )
    pool = pool_of(result, "T/leak_25mm/pool_fire")
    assert (pool.area, pool.bounds[2]) == approx((800, 20))


def test_a_tanks_pipes_feed_its_release(assess):
    spilled = by_id(assess(equipment=[tank(feed_kg_s=250, isolation_s=300)])).loc["T/rupture/pool_fire"]
    assert (spilled.mass_kg, spilled.area_m2) == approx((800 * 750, 800 * 20))


def test_a_concave_bund_is_widened_by_area(assess):
    wall = SQUARE.difference(shapely.box(-20, 10, 20, 60)).difference(shapely.box(-40, -40, -30, -30))
    pool = pool_of(assess(equipment=[tank()], bund=[bund(wall)]), "T/rupture/pool_fire")
    assert pool.area == approx(wall.area + 20 * 0.4 * 700)
    assert pool.covers(wall)


@pytest.mark.parametrize("pressure", [{"pressure_gauge_kpa": 300}, {"pressure_abs_kpa": 401.3}])
def test_a_pipe_under_pressure(assess, pressure):
    result = assess(equipment=[pipe([(0, 0), (100, 0)], diameter_mm=200, isolation_s=120, **pressure)])
    # 0.62 × sqrt(2 × 750 × 300000) = 13152 kg/s through a square metre: 1.6, 6.5, 26 and 103 kg/s.
    assert by_event(result) == approx(
        {
            "leak_12.5mm": 1.9e-4 * ignited(MEDIUM),
            "leak_25mm": 7.9e-5 * ignited(MEDIUM),
            "leak_50mm": 3.1e-5 * ignited(MEDIUM),
            "leak_100mm": 1.3e-5 * ignited(LARGE),
            "rupture": 2.5e-6 * ignited(RUPTURE),
        }
    )
    assert by_id(result).mass_kg["P/rupture/pool_fire"] == approx(
        math.pi / 100 * (13152 * 120 + 100 * 750), rel=1e-4
    )


def test_a_thin_pipe_warns_and_has_no_hole_wider_than_itself(assess):
    result = assess(
        equipment=[pipe([(0, 0), (10, 0)], diameter_mm=20, pressure_gauge_kpa=50, isolation_s=300)]
    )
    assert by_event(result) == approx(
        {"leak_12.5mm": 5.7e-5 * ignited(SMALL), "rupture": 1.4e-5 * ignited(RUPTURE)}
    )
    assert any('"P"' in warning and "50 mm" in warning for warning in result.warnings)


def test_an_unknown_flow_takes_the_highest_row_and_says_so(assess):
    result = assess(equipment=[pipe([(0, 0), (100, 0)], release_m3=5)])
    assert by_event(result)["leak_12.5mm"] == approx(1.9e-4 * ignited(LARGE))
    assert any("flow is unknown" in warning for warning in result.warnings)


def test_a_pipe_is_split_at_walls_and_counted_once_on_a_shared_one(assess):
    walls = [bund(shapely.box(0, 0, 30, 20), "A"), bund(shapely.box(0, -20, 50, 0), "B")]
    twin = shapely.MultiLineString([[(0, 0), (100, 0)], [(0, 0), (100, 0)]])
    table = by_id(assess(equipment=[pipe([], geometry=twin, release_m3=100)], bund=walls))
    per_metre = 2.5e-8 * 0.8 * 0.12 * 0.24 * 0.6
    for part, length_m, area_m2 in (("in A", 60, 600), ("in B", 40, 1000), ("open ground", 100, 2000)):
        row = table.loc[f"P ({part})/rupture/explosion"]
        assert (row.frequency_per_year / per_metre, row.area_m2) == approx((length_m, area_m2))


@pytest.mark.parametrize(
    ("x", "y"),
    [(200, 0), (123.4, 7), (200, 15), (200, 60), (200, 130), (-5, 3), (430, 0), (-86, 0), (150, 11.2)],
)
def test_a_pipe_equals_its_line_integral(assess, x, y):
    result = assess(
        equipment=[pipe([(0, 0), (150, 0), (400, 0)], release_m3=20)], settings={"ignition": "highest"}
    )

    def per_metre(along):
        r = math.hypot(x - along, y)
        return 3.13e-6 * by_hand.open_spill(r, 20, *LARGE) + 2.5e-8 * by_hand.open_spill(r, 20, *RUPTURE)

    expected = np.mean([per_metre(along) for along in np.arange(0.02, 400, 0.04)]) * 400
    assert result.risk_at(x, y) == approx(expected, rel=0.002, abs=0)
    assert result.explain(x, y)["risk"] == approx(expected, rel=0.003, abs=0)


def test_two_pipes_on_one_line_give_twice_the_risk(assess):
    line = [(0, 0), (900, 0)]
    one = assess(equipment=[pipe(line, release_m3=5)]).risk_at(400, 9)
    both = assess(equipment=[pipe([], geometry=shapely.MultiLineString([line, line]), release_m3=5)])
    assert (both.risk_at(400, 9), both.explain(400, 9)["risk"]) == approx((2 * one, 2 * one), rel=1e-3)


def test_leaks_beside_a_wall_keep_the_pipes_whole_frequency(assess):
    # A bund 4 m wide and 100 m long: 2 m³ wets 40 m² of it, wherever it leaks. That is a disc of
    # radius r = 5.13 m, since 4 sqrt(r² − 4) + 2 r² asin(2/r) = 40.
    result = assess(
        equipment=[pipe([(20, 2), (80, 2)], release_m3=2)], bund=[bund(shapely.box(0, 0, 100, 4))]
    )
    (fire,) = (
        each for each in result.explain(50, 2)["contributions"] if each["scenario"] == "P/rupture/pool_fire"
    )
    beside, _ = quad(lambda r: by_hand.pool_fire(r, 40), 0.001, 25)
    assert fire["lethality"] == approx((10.26 + 2 * beside) / 60, rel=0.02)


@pytest.mark.parametrize(
    ("fuel_class", "congestion", "regime"), [(1, 1, 1), (3, 1, 2), (3, 2, 3), (3, 3, 4), (3, 4, 5), (4, 4, 6)]
)
def test_a_stated_explosion_in_each_regime(assess, fuel_class, congestion, regime):
    own = {"id": "fuel", "like": "gasoline-ai93-winter", "fuel_class": fuel_class}
    blast = stated("explosion", CENTRE, substance="fuel", mass_kg=20_000, congestion=congestion)
    result = assess(substance=[own], scenario=[blast])
    for r in (0, 20, 30, 100, 250):
        (found,) = result.explain(r, 0)["contributions"]
        assert (1000 * found["overpressure_kpa"], found["impulse_pa_s"]) == approx(
            by_hand.wave(r, 20_000, regime)
        )
        assert result.risk_at(r, 0) == approx(1e-5 * by_hand.explosion(r, 20_000, regime), rel=1e-3, abs=0)


def test_a_stated_explosion_is_certain_on_its_pool(assess):
    result = assess(scenario=[stated("explosion", shapely.box(-400, -5, 400, 5), mass_kg=100)])
    assert result.risk_at([399, 399, 0], [5, 5.01, 30]) == approx(
        [1e-5, 0, 1e-5 * by_hand.explosion(30, 100)], rel=1e-3, abs=0
    )


def test_a_stated_flash_fire_of_vapour_is_measured_from_the_edge(assess):
    result = assess(scenario=[stated("flash_fire", SQUARE, mass_kg=500, evaporation_s=900)])
    edge = 50 + by_hand.flash_radius(500, 900)
    assert result.risk_at([edge - 0.001, edge + 0.001], 0).tolist() == [1e-5, 0]


def test_a_stated_pool_fire_takes_its_polygon(assess):
    (found,) = assess(scenario=[stated("pool_fire", SQUARE)]).explain(53, 54)["contributions"]
    assert (found["heat_flux_kw_m2"], found["lethality"]) == approx(
        (by_hand.flux(5, 10_000), by_hand.pool_fire(5, 10_000)), rel=1e-4
    )


@pytest.mark.parametrize(
    ("substance", "power"), [("kerosene-ko20", 56.14), ("ethanol", 70.1), ("propane", 80)]
)
def test_each_kind_of_flame(assess, substance, power):
    # Ethanol: L/d = 42 (0.033/(1.15 × 9.905))^0.61 = 1.1888, so 0.4 × 0.033 × 30562 / 5.755 = 70.1.
    pool = shapely.box(0, 0, 25, math.pi)
    (found,) = assess(scenario=[stated("pool_fire", pool, substance=substance)]).explain(1, 1, steps=True)[
        "contributions"
    ]
    steps = {step["name"]: step["value"] for step in found["steps"]}
    assert steps["emissive_power_kw_m2"] == approx(power, abs=0.1)


def test_a_cloud_past_the_formulas_warns_and_then_is_refused(assess):
    assert any(
        "500 m/s" in text for text in assess(scenario=[stated("explosion", CENTRE, mass_kg=5e6)]).warnings
    )
    with pytest.raises(georisk.SiteError, match=r'scenario "S".*Check the size'):
        assess(scenario=[stated("explosion", CENTRE, mass_kg=1e9)])


def test_every_built_in_liquid_runs_or_names_what_it_lacks(load):
    lacking = set()
    for substance in (each for each in vniipo_2010().substances if each.is_liquid):
        try:
            site = load(equipment=[tank(substance=substance.id)], climate={"temperature_c": 15, "calm": 0.1})
        except georisk.SiteError:
            lacking.add(substance.id)
            continue
        assert 1.8e-4 < georisk.assess(site).explain(0, 0)["risk"] < 3e-4
    # The manual prints no Antoine constants for the one, and the other has no known heat of evaporation.
    assert lacking == {"sec-butyl-acetate", "divinyl-ether"}
