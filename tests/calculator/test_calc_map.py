"""A calculation and a site give the same figures."""

import math

import numpy as np
import pytest
from pytest import approx
from shapely import Point, box

import georisk
from georisk.method.editions import EDITIONS
from sample_buildings import building, fire, room
from sample_sites import CLIMATE, PETROL, bund, stated, steps_of, tank, vessel

POOL = {"substance": PETROL, "area_m2": 1600, "temperature_c": 37, "air_density_kg_m3": 1.15}
PROPANE = {"substance": "propane", "mass_kg": 5000}
JET = {"substance": "propane", "phase": "liquid", "flow_kg_s": 30}
# What a site states, the same as options, and distances.
OUTCOMES = {
    "pool_fire": ({}, POOL, (1, 4)),
    "flash_fire": (PROPANE, PROPANE | {"temperature_c": 37}, (96, 99)),
    "explosion": (PROPANE, PROPANE, (60, 250)),
    "fireball": (PROPANE, PROPANE, (60, 170)),
    "bleve": (PROPANE, PROPANE | {"temperature_c": 37}, (20, 170)),
    "jet_fire": (JET, JET, (5, 50, 60)),
}


def lethality(outcome, method, options, distance_m):
    def of(**more):
        return georisk.calc(outcome, method=method, distance_m=distance_m, **options, **more)["lethality"]

    # A site's jet is level with a chance of 0.67, and then covers 30° of the circle.
    return 0.67 / 12 * of() + 0.33 * of(direction="upright") if outcome == "jet_fire" else of()


@pytest.mark.parametrize("method", EDITIONS)
def test_the_risk_on_the_map_is_the_frequency_times_the_lethality(assess, method):
    places = dict(zip(OUTCOMES, range(0, 120_000, 20_000), strict=True))
    shapes = {outcome: Point(0, y) for outcome, y in places.items()} | {"pool_fire": box(-40, -20, 0, 20)}
    scenarios = [stated(name, shapes[name], 1e-3, name, **keys) for name, (keys, *_) in OUTCOMES.items()]
    result = assess(method=method, scenario=scenarios)
    for outcome, (_, options, distances_m) in OUTCOMES.items():
        if outcome == "flash_fire":
            reach_m = georisk.calc(outcome, method=method, **options)["flash_radius_m"]
            distances_m = (reach_m - 0.01, reach_m + 0.01)
        shares = [lethality(outcome, method, options, each) for each in distances_m]
        on_the_map = result.risk_at(np.array(distances_m, float), np.full(len(shares), places[outcome]))
        assert on_the_map == approx(1e-3 * np.array(shares), rel=2e-3), outcome
        assert shares[0] > max(shares[-1], 1e-3), outcome


@pytest.mark.parametrize("method", EDITIONS)
def test_releases_are_those_of_a_sites_equipment(assess, method):
    walls = bund(box(-20, -20, 20, 20), overtopping=None)
    result = assess(method=method, equipment=[tank(), vessel(x=5000)], bund=[walls])
    leak = steps_of(result, "T/leak_25mm/flash_fire") | steps_of(result, "T/leak_25mm/pool_fire")
    petrol = {"substance": PETROL, "temperature_c": CLIMATE["temperature_c"]}
    wall = {"tank_diameter_m": 10, "contents_m3": 700, "gap_m": 15, "wall_height_m": 3}
    for model, options, name, steps in (
        ("outflow", petrol | {"hole_mm": 25, "head_m": 700 / (25 * math.pi)}, "flow_kg_s", leak),
        (
            "outflow",
            {"substance": "propane", "hole_mm": 25},
            "flow_kg_s",
            steps_of(result, "V/leak_25mm/jet_fire"),
        ),
        ("evaporation", petrol | {"area_m2": 1600}, "vapour_kg", leak),
        ("flash-fire", petrol | {"mass_kg": leak["vapour_kg"]}, "flash_radius_m", leak),
        ("overtopping", wall, "overtopping", steps_of(result, "T/rupture/pool_fire")),
    ):
        assert georisk.calc(model, method=method, **options)[name] == approx(steps[name], rel=1e-6), model


def test_a_rooms_times_and_an_objects_zones_are_those_of_a_site(assess):
    ways = [
        {"id": "aisle", "room": "A", "people": 60, "length_m": 20, "width_m": 2, "to": "exit"},
        {"id": "exit", "kind": "door", "width_m": 1},
    ]
    hall = room(area_m2=200, height_m=4, walking_s=None, fire=[fire(blocking_s=None, load="furniture")])
    stack = {"id": "S", "type": "stack", "geometry": box(100, 0, 108, 6), "height_m": 2.5, "material": "wood"}
    summary = assess(building=[building(hall, segment=ways)], burning_object=[stack]).summary
    (found,) = summary["buildings"][0]["rooms"][0]["contributions"]
    enclosure = {"area_m2": 200, "height_m": 4, "load": "furniture", "temperature_c": 37}
    assert (
        georisk.calc("blocking-time", method="vniipo-2010", **enclosure)["blocking_s"] == found["blocking_s"]
    )
    segments = ["level,length_m=20,width_m=2,people=60", "door,width_m=1"]
    assert (
        georisk.calc("evacuation", method="vniipo-2010", segment=segments)["walking_s"] == found["walking_s"]
    )
    zones = georisk.calc("burning-object", object="stack", length_m=8, height_m=2.5, material="wood")["zones"]
    reach_m = {each["threshold"]: each["distance_m"] for each in zones}
    drawn = {each["threshold"]: each["distance_m"] for each in summary["burning_objects"][0]["zones"]}
    assert len(drawn) == 7
    assert drawn == {flux: round(reach_m[flux], 2) for flux in drawn}
