"""Orders 404 and 533, where they differ from the manual. Expected values are worked by hand."""

import ast
import math
from pathlib import Path

import pytest
import shapely
from pytest import approx

import by_hand
import georisk
from georisk.method.editions import EDITIONS
from sample_sites import PETROL, bund, flash, home, jet, machine, pipe, rose, stated, steps_of, tank, vessel

CENTRE = shapely.Point(0, 0)
POOL = shapely.box(-10, -10, 10, 10)
LINE = [(0, 0), (100, 0)]
ORDERS = ("mchs-404", "mchs-533")
DETONATION = ["detonation_pressure_cubic", "detonation_impulse_cubic", "detonation_impulse_square"]


def ball(outcome="fireball", **keys):
    return stated(outcome, CENTRE, **{"substance": "propane", "mass_kg": 20_000} | keys)


def detonation(rx, cubic=0.0285):
    """Scaled pressure and impulse."""
    if rx < 0.2:
        return 18.6, 0.53
    x, fall = math.log(min(rx, 50)), min(1, 50 / rx)
    near, far = -3.3228 - 1.3689 * x - 0.9057 * x**2 - 0.4818 * x**3, -3.2656 - 0.9641 * x - 0.0108 * x**2
    return math.exp(-0.9278 - 1.5415 * x + 0.1953 * x**2 - cubic * x**3) * fall, math.exp(
        near if rx < 0.8 else far
    ) * fall


def capped_wave(r, mass, regime, cubic=0.0285):
    length = (0.2 * mass * 44e6 / 101_300) ** (1 / 3)
    pressure, impulse = detonation(r / length, cubic)
    cap = 101_300 * pressure, 101_300 * length * impulse / 340
    return cap if regime == 1 else tuple(map(min, cap, by_hand.wave(r, mass, regime)))


def test_the_flammable_zone_of_the_manuals_spill_from_its_printed_inputs():
    cloud = 9677, 3.744, 1.1
    assert EDITIONS["vniipo-2010"]().vapour_zone_radius(*cloud, 39.3, 3600) == approx(222.6, abs=0.05)
    assert [EDITIONS[each]().vapour_zone_radius(*cloud) for each in ORDERS] == approx([101, 101], abs=0.05)


@pytest.mark.parametrize("method", EDITIONS)
def test_the_manual_measures_it_from_the_edge_and_the_orders_from_the_centre(assess, method):
    spill = stated("flash_fire", shapely.box(-56.45, -31, 56.45, 31), mass_kg=9677)
    result = assess(method=method, scenario=[spill])
    from_centre_m = 1.2 * 7.8 * (9677 / by_hand.DENSITY / 1.1) ** 0.33
    reach_m = from_centre_m if method in ORDERS else 56.45 + by_hand.flash_radius(9677)
    assert result.risk_at([reach_m - 0.001, reach_m + 0.001], 0).tolist() == [1e-5, 0]
    assert not any("about as wide as its pool" in text for text in result.warnings)


@pytest.mark.parametrize("method", ORDERS)
@pytest.mark.parametrize(("radius_m", "reach_m"), [(49.9, 40 + 1.2 * 49.9), (50.1, 1.2 * 50.1)])
def test_a_zone_that_does_not_cover_its_pool_starts_at_the_edge(assess, method, radius_m, reach_m):
    mass_kg = by_hand.DENSITY * 1.1 * (radius_m / 7.8) ** (1 / 0.33)
    result = assess(
        method=method, scenario=[stated("flash_fire", shapely.box(-40, -30, 40, 30), mass_kg=mass_kg)]
    )
    assert result.risk_at([reach_m - 0.01, reach_m + 0.01], 0).tolist() == [1e-5, 0]
    assert any('"S"' in text and "about as wide as its pool" in text for text in result.warnings)


@pytest.mark.parametrize(
    ("method", "diameter_m", "flux"),
    [("vniipo-2010", 312.0, 12.9), ("mchs-404", 370.0, 22.8), ("mchs-533", 370.0, 22.8)],
)
def test_a_fireball_of_254_tonnes_at_500_m(assess, method, diameter_m, flux):
    result = assess(method=method, scenario=[ball(mass_kg=254_000)])
    (found,) = result.explain(500, 0)["contributions"]
    assert (steps_of(result, "S")["fireball_diameter_m"], found["heat_flux_kw_m2"]) == approx(
        (diameter_m, flux), abs=0.05
    )


@pytest.mark.parametrize(("method", "powers"), [("mchs-404", [350, 350, 350]), ("mchs-533", [350, 450, 330])])
def test_the_power_of_each_fuels_fireball(assess, method, powers):
    balls = [ball(id=name, substance=name) for name in ("propane", "lng", "hydrogen")]
    result = assess(method=method, scenario=balls)
    assert [steps_of(result, each["id"])["emissive_power_kw_m2"] for each in balls] == powers


def test_under_533_a_vessels_fireball_is_what_flashes(assess):
    def balls_kg(method, item):
        result = assess(method=method, equipment=[item], settings={"escalation": "none"})
        steps = [steps_of(result, f"V/{name}") for name in ("rupture/fireball", "outside_fire/bleve")]
        return [(each["fireball_diameter_m"] / 6.48) ** (1 / 0.325) for each in steps], steps[1][
            "reduced_mass_kg"
        ]

    at_20_c, at_22_c = (1 - math.exp(-2.672 * superheat / 425.1) for superheat in (62.1, 64.1))
    wave_kg = 1000 * 19_956 * 64.1 / 4.52e6
    cool = vessel(burst_temperature_c=22)
    assert balls_kg("mchs-404", cool) == (approx([19_956, 19_956]), approx(wave_kg))
    assert balls_kg("mchs-533", cool) == (approx([19_956 * at_20_c, 19_956 * at_22_c]), approx(wave_kg))
    # From a share of 0.35, all of it is carried into the cloud.
    assert balls_kg("mchs-533", vessel(temperature_c=35))[0] == approx([19_956, 19_956])


def test_a_vessel_that_hardly_flashes_burns_as_its_pool(assess):
    table = assess(
        method="mchs-533", equipment=[vessel(substance="n-butane", temperature_c=-0.4, pressure_abs_kpa=300)]
    ).scenarios
    assert set(table[table.event == "rupture"].outcome) == {"pool_fire", "flash_fire", "explosion"}


@pytest.mark.parametrize(("fuel_class", "congestion", "regime"), [(1, 3, 1), (1, 4, 2), (3, 2, 3), (3, 3, 4)])
def test_under_533_a_deflagration_is_capped_by_the_detonation(assess, fuel_class, congestion, regime):
    own = {"id": "fuel", "like": PETROL, "fuel_class": fuel_class}
    blast = stated("explosion", CENTRE, substance="fuel", mass_kg=2e5, congestion=congestion)
    result = assess(method="mchs-533", substance=[own], scenario=[blast])
    for r in (0, 50, 53, 120, 206, 208, 600, 1500):
        (found,) = result.explain(r, 0)["contributions"]
        expected = capped_wave(r, 2e5, regime)
        assert (1000 * found["overpressure_kpa"], found["impulse_pa_s"]) == approx(expected)
        assert result.risk_at(r, 0) == approx(1e-5 * by_hand.crushed(*expected), rel=1e-3, abs=0)
    assert capped_wave(1500, 2e5, 2)[0] < by_hand.wave(1500, 2e5, 2)[0] / 2


def test_under_404_it_is_not(assess):
    (found,) = assess(
        method="mchs-404", scenario=[stated("explosion", CENTRE, mass_kg=2e5, congestion=1)]
    ).explain(1500, 0)["contributions"]
    assert (1000 * found["overpressure_kpa"], found["impulse_pa_s"]) == approx(by_hand.wave(1500, 2e5, 2))


@pytest.mark.parametrize(("method", "beta"), [("mchs-404", 1.05), ("mchs-533", 1)])
def test_each_edition_has_its_own_beta(assess, method, beta):
    result = assess(method=method, scenario=[ball("explosion", mass_kg=1000)])
    assert steps_of(result, "S")["energy_j"] == approx(2 * 100 * 44e6 * beta)


def test_a_fuel_that_533_does_not_list_keeps_its_class_by_analogy(assess):
    result = assess(method="mchs-533", scenario=[ball("explosion", substance="diesel-summer")])
    assert steps_of(result, "S")["regime"] == 5
    assert any("fuel_class" in text and "by analogy" in text for text in result.warnings)


@pytest.mark.parametrize(("phase", "power"), [("gas", 33), ("liquid", 80)])
def test_a_jet_of_hydrogen(assess, phase, power):
    own = {"id": "mine", "like": "hydrogen"}
    fire = jet(1, substance="mine", phase=phase, flow_kg_s=2, hole_mm=25)
    steps = steps_of(assess(method="mchs-533", substance=[own], scenario=[fire]), "J")
    length_m = 54 * 0.05**0.312
    assert (steps["jet_length_m"], steps["jet_width_m"], steps["emissive_power_kw_m2"]) == approx(
        (length_m, 0.17 * length_m, power)
    )


def test_hydrogen_equipment_takes_each_events_hole(assess):
    result = assess(method="mchs-533", equipment=[machine("compressor", substance="hydrogen")])
    steps = steps_of(result, "M/leak_50mm/flash_fire")
    assert steps["flash_radius_m"] == approx(54 * (steps["flow_kg_s"] * 0.05) ** 0.312)


def test_a_liquid_under_pressure_burns_as_a_jet_up_to_a_fifth_of_the_bore(assess):
    line = pipe(LINE, pressure_gauge_kpa=300, isolation_s=120)
    result = assess(method="mchs-533", equipment=[line, tank(x=5000)])
    table = result.scenarios.set_index("id")
    # 50 mm is 11 % of a bore of 150 mm, and 100 mm is 44 %.
    assert list(table[table.outcome == "jet_fire"].event) == ["leak_12.5mm", "leak_25mm", "leak_50mm"]
    chances = table.frequency_per_year[["P/leak_25mm/jet_fire", "P/leak_25mm/pool_fire"]] / 7.9e-5
    assert list(chances) == approx([0.035, 0.965 * 0.88 * 0.036])
    steps = steps_of(result, "P/leak_25mm/jet_fire")
    assert (steps["jet_length_m"], steps["emissive_power_kw_m2"]) == approx((15 * 6.456**0.4, 60), rel=1e-3)
    assert "jet_fire" not in set(assess(method="mchs-404", equipment=[line]).scenarios.outcome)


def test_an_oil_with_no_row_takes_the_formula_for_its_upright_jet(assess):
    pump = machine("pump", substance="transformer-oil", events={"leak_25mm": {"flow_kg_s": 32}})
    result = assess(method="mchs-533", equipment=[pump])
    clear = math.exp(-0.12 * 9)
    assert steps_of(result, "M/leak_25mm/jet_fire")["emissive_power_kw_m2"] == approx(
        140 * clear + 20 * (1 - clear)
    )
    assert result.scenarios.set_index("id").frequency_per_year["M/leak_25mm/pool_fire"] == approx(
        5.1e-4 * 0.985 * 0.015
    )


@pytest.mark.parametrize("source", [ball(), ball("bleve", burst_temperature_c=-42.1)])
def test_firefighters_take_their_own_probit(assess, source):
    place = shapely.Point(250, 0)
    areas = [
        {"id": "suited", "geometry": place, "firefighters_only": True},
        {"id": "plain", "geometry": place},
    ]
    result = assess(method="mchs-533", scenario=[source], area=areas)
    d = 6.48 * 20_000**0.325
    flux = 350 * d**2 / (4 * (d**2 + 250**2)) * math.exp(-7e-4 * (math.hypot(250, d) - d / 2))
    load = 2.56 * math.log(0.92 * 20_000**0.303 * flux ** (4 / 3))
    expected = [1e-5 * by_hand.chance(constant + load) for constant in (-13.65, -12.8)]
    assert [each["potential_risk"] for each in result.summary["areas"]] == approx(expected, rel=1e-3)
    assert result.explain(250, 0, people="firefighters")["risk"] == approx(expected[0], rel=1e-5)


def test_firefighters_are_spared_by_a_tilted_flame_too(assess):
    result = assess(method="mchs-533", scenario=[stated("pool_fire", POOL)], climate=rose(0, ("N", 6, 1)))
    seconds = 5 + (by_hand.safe_line(by_hand.tilted_flux, 400, 6) - 12) / 5
    expected = by_hand.chance(-13.65 + 2.56 * math.log(seconds * by_hand.tilted_flux(12, 400, 6) ** (4 / 3)))
    assert result.risk_at(0, -22, people="firefighters") == approx(1e-5 * expected, rel=1e-3)


@pytest.mark.parametrize(
    ("method", "key", "people"),
    [("mchs-533", "open_ground", "open_ground"), ("mchs-404", "firefighters_only", "firefighters")],
)
def test_a_probit_that_the_edition_lacks_is_not_taken(assess, method, key, people):
    result = assess(
        method=method,
        scenario=[ball("bleve")],
        area=[{"id": "A", "geometry": shapely.Point(250, 0), key: True}],
    )
    assert result.summary["areas"][0]["potential_risk"] == result.risk_at(250, 0)
    assert any(f"{key} has no effect" in text for text in result.warnings)
    with pytest.raises(georisk.GeoriskError, match="has no probit"):
        result.risk_at(250, 0, people=people)


@pytest.mark.parametrize(
    ("method", "share", "words"),
    [
        ("mchs-533", 0.25, "multiplied by presence, 0.25"),
        ("mchs-404", 0.25, "recalled"),
        ("vniipo-2010", 1, "has no effect"),
    ],
)
def test_presence_scales_the_individual_risk_but_not_the_deaths(assess, method, share, words):
    result = assess(
        method=method, scenario=[flash(CENTRE, 50, 3e-8)], residential=[home(CENTRE, 12) | {"presence": 0.25}]
    )
    (zone,) = result.summary["residential"]
    assert (zone["individual_risk"], zone["ok"]) == (approx(3e-8 * share, abs=1e-20), share < 1)
    assert result.summary["social"]["risk"] == 3e-8
    assert [words in text for text in result.warnings] == ([True] if words else [])


@pytest.mark.parametrize(
    ("method", "tables", "expected"),
    [
        (
            "mchs-533",
            {"scenario": [stated("pool_fire", POOL), ball(id="B")], "climate": rose(0, (0, 6, 1))},
            [],
        ),
        ("mchs-533", {"scenario": [ball("explosion")]}, DETONATION),
        ("mchs-533", {"scenario": [ball("explosion", frequency=0)]}, []),
        (
            "mchs-533",
            {"scenario": [ball("explosion", substance="hydrogen")]},
            [*DETONATION, "class_1_regimes"],
        ),
        (
            "mchs-533",
            {"scenario": [stated("pool_fire", POOL, substance="hydrogen")]},
            ["liquid_hydrogen_power_kw_m2"],
        ),
        ("mchs-533", {"scenario": [jet(9, substance="hydrogen", phase="liquid", hole_mm=5)]}, []),
        ("mchs-404", {"scenario": [ball("explosion"), stated("pool_fire", POOL, id="P")]}, []),
        ("mchs-404", {"scenario": [stated("pool_fire", POOL)], "climate": rose(0, (0, 1, 1))}, []),
        (
            "mchs-404",
            {"scenario": [stated("pool_fire", POOL)], "climate": rose(0, (0, 6, 1))},
            ["wind_exponent"],
        ),
        ("mchs-404", {"scenario": [ball("bleve")]}, ["fireball_time_factor", "fireball_time_exponent"]),
        ("vniipo-2010", {"equipment": [vessel()], "climate": rose(0.1, (0, 6, 0.9))}, []),
        (
            "vniipo-2010",
            {"scenario": [ball()], "settings": {"fireball_time_factor": 1}},
            ["fireball_time_factor"],
        ),
    ],
)
def test_a_result_lists_the_unconfirmed_values_that_it_uses_and_no_others(assess, method, tables, expected):
    summary = assess(method=method, **tables).summary
    assert [each["setting"] for each in summary["unconfirmed"]] == expected
    assert sum("rests on unconfirmed values" in text for text in summary["warnings"]) == bool(expected)


def test_each_unconfirmed_value_can_be_changed(assess):
    def run(scenario, **settings):
        result = assess(method="mchs-533", scenario=[scenario], settings=settings, climate=rose(0, (0, 6, 1)))
        (found,) = result.explain(0, -22, steps=True)["contributions"]
        assert {each["setting"] for each in result.summary["unconfirmed"] if each["own"]} == set(settings)
        return {step["name"]: step["value"] for step in found["steps"]}

    blast = stated("explosion", CENTRE, substance="hydrogen", mass_kg=50)
    x = math.log(run(blast)["scaled_distance"])
    assert run(blast, detonation_pressure_cubic=0.4818)["scaled_pressure"] == approx(
        detonation(math.exp(x), 0.4818)[0]
    )
    assert run(blast, detonation_impulse_square=0)["scaled_impulse"] == approx(math.exp(-3.2656 - 0.9641 * x))
    near = blast | {"mass_kg": 500}
    x = math.log(run(near)["scaled_distance"])
    assert run(near, detonation_impulse_cubic=0)["scaled_impulse"] == approx(
        math.exp(-3.3228 - 1.3689 * x - 0.9057 * x**2)
    )
    assert (run(blast)["regime"], run(blast, class_1_regimes=[1, 1, 2, 3])["regime"]) == (1, 2)
    assert run(ball(), fireball_time_factor=0.852, fireball_time_exponent=0.26)["exposure_s"] == approx(
        0.852 * 20_000**0.26
    )
    usual, other = run(stated("pool_fire", POOL)), run(stated("pool_fire", POOL), wind_exponent=0.21)
    assert other["flame_length_m"] == approx(usual["flame_length_m"] * usual["scaled_wind"] ** 0.42)
    cold = stated("pool_fire", shapely.Point(0, -11).buffer(10, 256), substance="hydrogen")
    assert run(cold, liquid_hydrogen_power_kw_m2=[150, 120, 100, 90, 80])["emissive_power_kw_m2"] == approx(
        120, rel=1e-4
    )


def test_a_step_cites_its_own_edition_or_says_whose_number_it_is(assess):
    def references(method):
        hose = machine("hose", substance="propane", pressure_abs_kpa=900, operations_per_year=9)
        result = assess(method=method, equipment=[hose], scenario=[ball()])
        found = result.explain(9, 0, steps=True)["contributions"]
        return {
            step["name"]: step["reference"]
            for each in found
            if each["scenario"] in ("S", "M/rupture/jet_fire")
            for step in each["steps"]
        }

    names = "jet_length_m", "fireball_diameter_m", "event_frequency_per_year"
    assert {method: [references(method)[name] for name in names] for method in EDITIONS} == {
        "vniipo-2010": ["П4.71", "П4.64", "table П2.1"],
        "mchs-404": ["manual, П4.71", "Order 533, П3.64", "manual, table П2.1"],
        "mchs-533": ["П3.70", "П3.64", "manual, table П2.1"],
    }


@pytest.mark.parametrize(
    ("method", "tables", "words"),
    [
        ("mchs-404", {"equipment": [vessel(type="reactor")]}, "frequencies of a reactor was not found"),
        ("mchs-404", {"equipment": [vessel()]}, "the share that flashes was not found"),
        (
            "mchs-404",
            {"scenario": [stated("pool_fire", shapely.box(0, 0, 90, 9))]},
            "long, narrow pool was not found",
        ),
        (
            "mchs-404",
            {"scenario": [ball()], "settings": {"class_1_regimes": [1, 1, 2, 3]}},
            "has no effect under mchs-404",
        ),
        (
            "mchs-533",
            {"scenario": [stated("flash_fire", POOL, mass_kg=9, evaporation_s=60)]},
            "evaporation_s has no effect",
        ),
        ("mchs-533", {"equipment": [tank()], "bund": [bund(POOL)]}, "rests on unconfirmed values"),
    ],
)
def test_a_rule_from_another_text_is_marked(assess, method, tables, words):
    assert any(words in text for text in assess(method=method, **tables).warnings)


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"scenario": [jet(9, substance="hydrogen")]}, "a jet of hydrogen depends on its hole. Give hole_mm"),
        ({"scenario": [jet(30, substance="hydrogen", hole_mm=0.02)]}, "Is hole_mm in metres"),
        ({"scenario": [ball()], "settings": {"class_1_regimes": [1, 1, 2]}}, "must be a list of at least 4"),
        ({"scenario": [ball()], "residential": [home(CENTRE) | {"presence": 50}]}, "presence is 50"),
    ],
)
def test_a_mistake_gets_one_clear_error(assess, tables, words):
    with pytest.raises(georisk.SiteError, match=words) as caught:
        assess(method="mchs-533", **tables)
    assert len(caught.value.problems) == 1


def test_nothing_outside_the_method_asks_which_edition_it_is():
    package = Path(georisk.__file__).parent
    for file in (each for each in package.rglob("*.py") if each.parent.name != "method"):
        for node in ast.walk(ast.parse(file.read_text("utf-8"))):
            if isinstance(node, ast.Compare):
                text = ast.unparse(node)
                assert "edition.name" not in text, file
                assert not any(name in text for name in EDITIONS), file


def test_a_liquid_that_all_flashes_leaves_no_pool(assess):
    hot = {"substance": "n-hexane", "temperature_c": 160, "pressure_abs_kpa": 1500, "diameter_mm": 150}
    table = assess(method="mchs-533", equipment=[pipe([(0, 0), (50, 0)], isolation_s=120, **hot)]).scenarios
    assert set(table.query("event == 'rupture'").outcome) == {"jet_fire", "flash_fire", "explosion"}


def test_a_slow_flame_that_no_detonation_caps_stays_quiet(assess):
    slow = stated("explosion", CENTRE, substance="methane", mass_kg=100, congestion=4)
    assert assess(method="mchs-533", scenario=[slow]).summary["unconfirmed"] == []
