"""What is printed for a step is what the engine computed."""

import tomllib
from dataclasses import replace

import pytest

import georisk
from georisk.language import ENGLISH, RUSSIAN
from georisk.method.editions import EDITIONS, vniipo_2010
from georisk.method.expressions import Setter, as_text, parsed
from georisk.method.notation import worked
from georisk.method.steps import Trace
from georisk.physics import pool_fire
from georisk.resources import DATA
from georisk.risk.contributions import contributions
from printed import check_steps, english_in
from sample_sites import QUIET_VESSEL, SITES, bund, machine, pipe, rose, stated, tank, vessel

EXAMPLES = ("tank-farm", "fuel-depot", "lpg-station", "gas-compressor")
SQUARE = "POLYGON ((-40 -40, 40 -40, 40 40, -40 40, -40 -40))"
DITCH = "POLYGON ((0 300, 60 300, 60 305, 0 305, 0 300))"


def steps_of_each_kind(result):
    findings, kinds = result._findings, {}
    for scenario in findings.scenarios:
        kinds.setdefault(tuple((step.formula, step.name) for step in scenario.steps), scenario)
    outcomes = {}
    for scenario in kinds.values():
        yield from scenario.steps
        for _, harm in scenario.effect.harms[:2]:
            outcomes |= dict.fromkeys(harm.profiles[:2], scenario.effect.outcome)
    for profile, outcome in outcomes.items():
        yield from profile.steps
        past_the_fits_m = [30_000.0] * (outcome == "explosion")
        for distance_m in (0.0, 2.0, 0.3 * profile.reach_m, 0.9 * profile.reach_m, *past_the_fits_m):
            for variant in dict.fromkeys(map(profile.for_people, findings.site.edition.people_outdoors)):
                yield from variant.steps_at(distance_m)
    for x, y in (findings.site.sources[0].geometry.centroid.coords[0], (0, 280)):
        for each in contributions(list(kinds.values()), x + 14, y + 17, "anyone"):
            yield from each.all_steps


def rare_cases(assess, method):
    """What the examples lack."""
    events = {
        "venting": {"frequency_per_year": 1e-4},
        "open_surface": {"frequency_per_year": 1e-4},
        "leak_25mm": {"hole_height_m": 5},
    }
    cold = {"type": "refrigerated_tank", "substance": "propane", "capacity_m3": 500, "fill": 0.8}
    point = "POINT (900 0)"
    tables = {
        "equipment": [
            tank(events=events),
            pipe([(30, 0), (90, 0)], release_m3=5, events={"rupture": {"frequency_per_year": 1e-5}}),
            {"id": "cold", "geometry": "POINT (500 0)", **cold},
            vessel("A", 7000, 0, events=QUIET_VESSEL | {"outside_fire": {"frequency_per_year": 1e-4}}),
            vessel("B", 7010, 0, events=QUIET_VESSEL),
            pipe([(25, 302), (27, 302)], id="in the ditch", release_m3=6),
            vessel("hot", 2000, 0, relief_gauge_kpa=6000),
            machine("compressor", "C", 800, 0, substance="methane", pressure_abs_kpa=130),
            machine("compressor", "H", 850, 0, substance="hydrogen", pressure_abs_kpa=900),
        ],
        "scenario": [
            stated("explosion", point, id="detonation", substance="hydrogen", mass_kg=90, congestion=1),
            stated("explosion", point, id="dust", substance="flour", mass_kg=90),
            stated("pool_fire", DITCH, id="ditch", substance="own"),
            stated("pool_fire", SQUARE, id="oil", substance="oil"),
        ],
        "substance": [
            {"id": "own", "like": "hexane", "flame": "pure_liquid"},
            {"id": "oil", "like": "diesel-summer", "flame": "oil_product", "burning_rate_kg_m2_s": 0.04},
            {"id": "flour", "kind": "dust", "heat_of_combustion_kj_kg": 17000, "fuel_class": 4},
        ],
    }
    line = {"type": "trunk_pipeline", "substance": "methane", "pressure_abs_kpa": 5000, "isolation_s": 120}
    for y, wall_mm, depth_m, crossing in (4000, 4, 0.9, "water"), (5000, 12, 2, "swamp"):
        keys = {"wall_mm": wall_mm, "depth_m": depth_m, "wet_crossing": crossing, "under_a_road": y == 4000}
        if method != "vniipo-2010":
            tables["equipment"].append(pipe([(0, y), (50, y)], id=crossing, **line, **keys))
    return assess(
        method=method, bund=[bund(SQUARE), bund(DITCH, id="D")], climate=rose(0.2, (270, 6, 0.8)), **tables
    )


def test_every_printed_formula_gives_its_steps_value_and_is_translated(assess, pseudo):
    results = [rare_cases(assess, method) for method in EDITIONS]
    results += (georisk.assess(georisk.load_site(SITES / name)) for name in EXAMPLES)
    steps = (step for result in results for step in steps_of_each_kind(result))
    # Most steps recur in many scenarios.
    distinct = {repr(replace(step, reference="")): step for step in steps}.values()
    seen = check_steps(distinct)
    keys = tomllib.loads((DATA / "notation" / "outdoor.toml").read_text("utf-8"))["formulas"]
    met = {key for formula, name, _ in seen for key in (formula, f"{formula}.{name}")}
    assert ", ".join(sorted(keys.keys() - met)) == ""
    ids = [each.id for result in results for each in result._findings.site.sources]
    assert english_in(distinct, *ids) == []


@pytest.mark.parametrize(
    ("formula", "english", "russian"),
    [
        ("a - (b - a)", "2.5 − (−3 − 2.5)", "2,5 − (−3 − 2,5)"),
        ("a / (a * a)", "2.5/(2.5·2.5)", "2,5/(2,5·2,5)"),
        ("1 / a * a", "(1/2.5)·2.5", "(1/2,5)·2,5"),
        ("b**2 / c", "(−3)²/(7.3e-9)", "(−3)²/(7,3·10⁻⁹)"),
        ("max(a, 1) + atan(a)", "max(2.5, 1) + atan(2.5)", "max(2,5; 1) + arctg(2,5)"),
        ("a**(1 / 3) if b < 0 else c", "2.5^(1/3)", "2,5^(1/3)"),
    ],
)
def test_numbers_are_set_so_that_they_read_one_way(formula, english, russian):
    values = {"a": 2.5, "b": -3, "c": 7.3e-9}
    assert [as_text(Setter(values, say)(parsed(formula))) for say in (ENGLISH, RUSSIAN)] == [english, russian]


def test_a_step_shows_its_number_formula_numbers_and_result():
    trace = Trace(vniipo_2010())
    diameter_m = trace.number("diameter_m", pool_fire.pool_diameter, area_m2=7000)
    inputs = {"diameter_m": diameter_m, "burning_rate_kg_m2_s": 0.06, "air_density_kg_m3": 1.15}
    trace.number("flame_height_m", pool_fire.flame_height, **inputs)
    diameter, height = worked(trace.steps, ENGLISH)
    # √(4 × 7000/π) = √8912.68 = 94.407
    assert (diameter.reference, as_text(diameter.line)) == ("П4.60", "d = √(4·F/π) = √(4·7000/π) = 94.407 m")
    assert [each.label for each in height.givens] == ["Burning rate", "Density of the air"]
