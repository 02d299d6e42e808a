"""The readings that a result lists, and their agreement with the docs."""

import ast
import pickle
import re
from pathlib import Path

import pytest
from shapely import Point, box

import georisk
from georisk.method.editions import vniipo_2010
from georisk.method.notation import forms
from georisk.method.readings import all_readings
from georisk.method.steps import Trace
from georisk.progress import silent
from georisk.resources import read_table
from georisk.risk.findings import Findings
from georisk.risk.readings import readings
from sample_buildings import SMOKE, STAIRS, blast, building, empty, house, room
from sample_buildings import fire as room_fire
from sample_sites import (
    BURNING_TANK,
    CLIMATE,
    bund,
    home,
    jet,
    machine,
    pipe,
    quiet,
    rose,
    stated,
    tank,
    vessel,
)

DOCS = Path(__file__).parents[2] / "docs"
MARKER = re.compile(r"<!-- reading: ([\w ]+) -->")
ALONE = {"escalation": "none"}
YARD = box(-30, -30, 30, 30)


def literals(node):
    if isinstance(node, ast.IfExp):
        return literals(node.body) + literals(node.orelse)
    return [node.value] if isinstance(node, ast.Constant) else []


def recorded_in(file):
    """The ids that a file assumes, or that a function named `…_readings` yields."""
    for node in ast.walk(ast.parse(file.read_text("utf-8"))):
        if isinstance(node, ast.Call):
            if getattr(node.func, "id", getattr(node.func, "attr", "")) in ("assume", "assumed", "assuming"):
                yield from (text for each in node.args for text in literals(each))
        elif isinstance(node, ast.FunctionDef) and node.name.endswith("_readings"):
            given = (each.value for each in ast.walk(node) if isinstance(each, ast.Yield))
            yield from (text for each in given for text in literals(each))


@pytest.fixture
def listed(load):
    """The ids of a site's readings."""
    ids = {row["text"]: row["id"] for row in read_table("readings")}
    return lambda **tables: {ids[each.text] for each in readings(Findings(load(**tables), silent))}


def test_each_id_stands_once_in_the_docs():
    marked = (ids for page in DOCS.rglob("*.md") for ids in MARKER.findall(page.read_text("utf-8")))
    assert sorted(" ".join(marked).split()) == sorted(all_readings())


def test_each_flagged_passage_ends_with_its_ids():
    for page in DOCS.rglob("*.md"):
        for passage in re.split(r"\n\n|\n(?=- )", page.read_text("utf-8")):
            ends_with_ids = bool(re.search(rf"{MARKER.pattern}\s*\Z", passage))
            assert passage.count("**Reading:**") == len(MARKER.findall(passage)) == ends_with_ids, passage


def test_ids_and_texts_are_distinct_and_topics_stay_together():
    rows = read_table("readings")
    assert len({row["id"] for row in rows}) == len({row["text"] for row in rows}) == len(rows)
    topics = [row["topic"] for row in rows]
    assert topics == sorted(topics, key=topics.index)


def test_each_id_is_recorded_in_the_source_or_has_a_formula():
    recorded = {id_ for file in Path(georisk.__file__).parent.rglob("*.py") for id_ in recorded_in(file)}
    by_formula = {id_ for id_, each in all_readings().items() if each.formulas}
    assert recorded | by_formula == set(all_readings())


def test_the_table_names_only_known_formulas():
    named = {formula for each in all_readings().values() for formula in each.formulas}
    assert named - {key.split(".")[0] for key in forms()} == set()


def test_a_reading_travels_with_its_step_and_does_not_change_it():
    trace = Trace(vniipo_2010())
    trace.given("area_m2", 1.0)
    before = trace.steps
    trace.assume("open_pool")
    trace.assume("overflow")
    assert (trace.steps, repr(trace.steps)) == (before, repr(before))
    assert pickle.loads(pickle.dumps(trace.steps))[0].readings == ("open_pool", "overflow")
    # Others may share the steps that it began with.
    assert before[0].readings == ()


def test_an_unknown_id_is_refused():
    trace = Trace(vniipo_2010())
    trace.given("area_m2", 1.0)
    with pytest.raises(KeyError, match="open_poll"):
        trace.assume("open_poll")


def test_a_stated_pool_fire_rests_on_no_reading(listed):
    assert listed(scenario=[stated("pool_fire", YARD)]) == set()


def test_the_air_and_the_wind(listed):
    fire = [stated("pool_fire", YARD)]
    assert listed(scenario=fire, climate={"temperature_c": 20}) == {"air_density"}
    assert listed(scenario=fire, climate=rose(0.2, (0, 8, 0.8))) == {"weather_of_a_fire", "tilted_escape"}
    # Too light to tilt the flame.
    assert listed(scenario=fire, climate=rose(0.2, (0, 0.5, 0.8))) == {"weather_of_a_fire"}


def test_what_never_happens_brings_no_reading(listed):
    assert listed(scenario=[stated("pool_fire", YARD), jet(20, frequency=0)]) == set()


def test_a_jet(listed):
    upright = {"upright_jet", "upright_jet_power"}
    assert listed(scenario=[jet(20)]) == {"jet_direction", "jet_band", *upright}
    assert listed(scenario=[jet(20, jet_towards=90, horizontal_jet_share=1)]) == {"jet_band"}
    assert listed(scenario=[jet(20, horizontal_jet_share=0)]) == upright


def test_people(listed):
    fire, homes = [stated("pool_fire", YARD)], [home(box(100, 0, 200, 50)) | {"presence": 0.5}]
    assert listed(scenario=fire, residential=homes, method="mchs-533") == {
        "area_risk",
        "even_people",
        "presence",
    }
    homes = [home(box(100, 0, 200, 50)), home(box(150, 0, 250, 50), id="H2")]
    assert listed(scenario=fire, residential=homes) == {"area_risk", "even_people", "overlapping_zones"}


def test_only_what_varies_is_several_accidents(listed):
    homes = [home(box(100, 0, 200, 50))]
    assert "separate_accidents" in listed(scenario=[jet(20)], residential=homes)
    assert "separate_accidents" not in listed(scenario=[jet(20, horizontal_jet_share=0)], residential=homes)


def test_a_shared_wall(listed):
    def beside(west_m):
        bunds = [bund(YARD), bund(box(west_m, -30, 90, 30), id="B2")]
        return listed(equipment=[tank()], bund=bunds, area=[{"id": "A", "geometry": YARD.wkt}])

    assert beside(30) - beside(31) == {"shared_wall"}


def test_a_tank_on_open_ground(listed):
    assert listed(equipment=[tank()], settings=ALONE) == {
        "cloud_in_a_calm",
        "tank_size",
        "liquid_discharge",
        "hole_at_the_base",
        "open_pool",
        "death_on_the_pool",
    }
    assert "cloud_in_a_calm" not in listed(equipment=[tank()], climate=CLIMATE | {"cloud_share": 0.5})


def test_a_bund(listed):
    about_bunds = {"open_pool", "pool_in_a_bund", "overflow", "overtopping", "overtopping_integral"}
    assert listed(equipment=[tank()], bund=[bund(YARD)]) & about_bunds == {"pool_in_a_bund"}
    # 700 m³ in 20 × 20 × 1 m.
    low = bund(box(-10, -10, 10, 10), height_m=1, overtopping=None)
    assert listed(equipment=[tank()], bund=[low]) & about_bunds == about_bunds - {
        "open_pool",
        "pool_in_a_bund",
    }


def test_escalation(listed):
    def row(gap_m, **keys):
        return listed(equipment=[tank(events=BURNING_TANK), quiet("T2", 10 + gap_m, **keys)])

    assert row(500) == {"target_distance"}
    assert row(1) == {"target_distance", "lit_tank", "waves"}
    assert row(1, deluge=0.9) - row(1) == {"likeliest_chain"}


def test_a_bund_of_two_liquids(listed):
    def farm(**keys):
        tanks = [tank(events=BURNING_TANK), quiet("T2", 15, **keys)]
        return listed(equipment=tanks, bund=[bund(YARD)], settings={"escalation": "bund"})

    assert (farm(), farm(substance="toluene")) == (set(), {"worst_liquid"})


def test_a_pipe(listed):
    def line(method="vniipo-2010", **keys):
        return listed(equipment=[pipe([(0, 0), (20, 0)], release_m3=1, **keys)], method=method)

    assert {"unknown_flow", "along_the_pipe", "rupture_as_a_hole", "no_liquid_jet"} <= line()
    assert line(diameter_mm=200) - line() == {"pipe_row"}
    assert line() - line(pressure_gauge_kpa=500) == {"unknown_flow"}
    by_order = line("mchs-533", pressure_gauge_kpa=500)
    assert {"liquid_jet", "zone_origin"} <= by_order
    assert "no_liquid_jet" not in by_order


def test_a_vessel_of_liquefied_gas(listed):
    manual = listed(equipment=[vessel()], settings=ALONE)
    assert {"saturated", "berthelot", "hole_below_liquid", "relief_pressure", "whole_fireball"} <= manual
    assert not {"ideal_gas", "pumped_flow", "flashed_fireball", "tank_size", "own_fire"} & manual
    own = vessel(relief_gauge_kpa=1800, pressure_abs_kpa=1500)
    order = listed(equipment=[own], settings=ALONE, method="mchs-533")
    assert {"flashed_fireball", "pumped_flow"} <= order
    assert not {"whole_fireball", "relief_pressure"} & order


def test_a_compressor(listed):
    manual = listed(equipment=[machine("compressor")])
    assert {"ideal_gas", "jet_flash"} <= manual
    assert not {"holes_over_nozzle", "steady_jet", "open_pool", "death_on_the_pool"} & manual
    order = listed(equipment=[machine("compressor", nozzle_mm=20)], method="mchs-533")
    assert {"holes_over_nozzle", "steady_jet"} <= order


def test_stated_clouds_and_balls(listed):
    def one(outcome, method="vniipo-2010", **keys):
        return listed(scenario=[stated(outcome, Point(0, 0), mass_kg=1000, **keys)], method=method)

    assert (one("flash_fire"), one("flash_fire", evaporation_s=900)) == ({"stated_flash"}, set())
    assert one("fireball", substance="methane") == {"under_the_ball"}
    assert one("fireball", "mchs-533", substance="methane") == {
        "under_the_ball",
        "stated_fireball",
        "methane_fireball",
    }


def test_buildings_and_burning_objects(listed):
    def of(*rooms, method="vniipo-2010", **keys):
        return listed(method=method, building=[building(*rooms, **keys)]) - {"fires_stay_inside"}

    assert of(room()) == set()
    assert of(room(fire=room_fire(blocking_s=62.49)), empty(floor=0)) == {
        "route_cap",
        "other_rooms",
        "floors_below",
    }
    assert of(room(walking_s=None), empty(walking_s=None), segment=STAIRS) > {"all_at_once", "flow_rows"}
    oil = room_fire(blocking_s=None, load="crude-oil", spread="pool", pool_area_m2=1)
    assert of(room(fire=oil, hall=True, detection=True, warning=True), method="mchs-533") == {
        *("blocking_constants", "borrowed_blocking", "failed_warning", "load_errata", "order_533_systems")
    }
    assert of(empty("A", explosion=blast()), empty()) == {"any_category", "wrecked_rooms", "unseen_leak"}
    assert "blast_alone" in listed(building=[building(empty())], scenario=[stated("pool_fire", YARD)])
    assert listed(burning_object=[house(**SMOKE)]) == {"from_the_outline", "object_size", "smoke_all_round"}
