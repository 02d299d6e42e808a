"""The risk in rooms, against the manual's example and calculations by hand."""

import math
import tomllib

import pytest
import shapely
from pytest import approx
from scipy.stats import norm

import georisk
from georisk.method.editions import EDITIONS
from georisk.resources import DATA
from georisk.risk.buildings.indoors import worker_risk
from printed import check_steps, english_in
from sample_buildings import SMOKE, STAIRS, blast, building, empty, fire, house, room
from sample_sites import SITES, stated

MANUAL, ORDER = "vniipo-2010", "mchs-533"


@pytest.fixture
def first(assess):
    """What the building's first fire means for each room."""

    def found(*rooms, method=MANUAL, **keys):
        (result,) = assess(method=method, building=[building(*rooms, **keys)]).summary["buildings"]
        return {each["id"]: each["contributions"][0] for each in result["rooms"]}

    return found


@pytest.mark.parametrize("method", EDITIONS)
def test_the_manual_s_control_building(method):
    summary = georisk.assess(georisk.load_site(SITES / "control-building", method=method)).summary
    rooms, (worker,) = summary["buildings"][0]["rooms"], summary["workers"]
    assert [each["potential_risk"] for each in rooms] == approx([2.2e-5 * 116 * 0.001 * 0.97] * 2)
    for each, starts_s in zip(rooms, ([0, 30], [30, 0]), strict=True):
        parts = each["contributions"]
        assert [part["start_s"] for part in parts] == starts_s
        # The manual rounds each frequency to two digits, and each lethality to one.
        rounded = sum(float(f"{p['frequency_per_year']:.1e}") * round(p["lethality"], 3) for p in parts)
        assert rounded == approx(2.57e-6)
    assert f"{worker['individual_risk']:.1e}" == "4.5e-07"
    assert [f"{place['risk']:.0e}" for place in worker["places"]] == ["4e-07", "5e-08"]
    assert (summary["ok"], summary["warnings"]) == (True, [])


@pytest.mark.parametrize(
    ("blocking_s", "by_routes"), [(25, 0.001), (40, 0.4), (62.49, 0.999), (62.5, 0.999), (500, 0.999)]
)
def test_the_chance_of_escape(first, blocking_s, by_routes):
    # 20 s of walking after 30 s: (0.8 × 40 − 20)/30 = 0.4
    for exits, other in (False, 0.001), (True, 0.03), (0.5, 0.5):
        found = first(room(fire=[fire(blocking_s=blocking_s)], emergency_exits=exits))["A"]
        assert found["risk"] == approx(1e-3 * (1 - by_routes) * (1 - other))


WARNED = {"detection": True, "warning": 0.8}


@pytest.mark.parametrize(
    ("method", "keys", "starts_s"),
    [
        (MANUAL, {}, [30, 30, 120, 120]),
        (MANUAL, WARNED, [30, 30, 120, 120]),
        (MANUAL, WARNED | {"warning_s": 12}, [12] * 4),
        (MANUAL, {"warning": 0.8, "warning_s": 12}, [30, 30, 120, 120]),
        (MANUAL, {"start_s": 45, "respirators_s": 60}, [105] * 4),
        (ORDER, {}, [7, 30, 120, 120]),
        (ORDER, WARNED, [7, 30, 120, 120]),
        (ORDER, {"start_s": 90}, [90] * 4),
        (ORDER, WARNED | {"warning_s": 12}, [7, 42, 42, 42]),
        (ORDER, WARNED | {"warning_s": 4, "preparation_s": 0}, [4] * 4),
    ],
)
def test_when_people_set_off(first, method, keys, starts_s):
    rooms = room(), empty("beside"), empty("above", floor=2), empty("below", floor=0)
    assert [each["start_s"] for each in first(*rooms, method=method, **keys).values()] == starts_s


def test_a_stated_start_holds_in_a_hall_too(first):
    assert first(room(hall=True, start_s=90))["A"]["start_s"] == 90


@pytest.mark.parametrize(
    ("keys", "own", "lethality"),
    [
        # The cloud burns after 35 s, and the walk takes 20 s.
        (WARNED | {"warning_s": 10}, {}, 1),
        ({"start_s": 10}, {}, 1),
        ({}, {"start_s": 10}, 0),
        ({"start_s": 100}, {"ignition_s": 110}, 1),
    ],
)
def test_only_a_gas_alarm_gets_people_away_from_a_leak(first, keys, own, lethality):
    leaking = empty("A", explosion=[blast(**{"ignition_s": 35} | own)])
    assert first(leaking, **keys)["A"]["lethality"] == lethality


def test_under_order_533_a_pool_with_no_settling_time_is_steady_at_once(first):
    def blocking_s(method, **keys):
        pool = fire(blocking_s=None, load="diesel", pool_area_m2=1, **keys)
        return first(room(fire=[pool]), method=method)["A"]["blocking_s"]

    growing = {"spread": "growing_pool", "boiling_point_c": 200}
    assert blocking_s(ORDER, **growing) == blocking_s(ORDER, spread="pool")
    assert blocking_s(MANUAL, **growing) > 2 * blocking_s(MANUAL, spread="pool")


WATER = {"suppression": True, "suppressant": "water"}
ALL = WATER | {"detection": True, "warning": True, "smoke_control": True}


@pytest.mark.parametrize(
    ("method", "keys", "own", "other"),
    [
        (MANUAL, WATER, 0.6, 0.6),
        (MANUAL, WATER | {"suppression_inspected": True}, 0.95, 0.95),
        (MANUAL, WATER | {"suppressant": "gas"}, 0, 0.5),
        (MANUAL, WARNED, 0, 0.64),
        (MANUAL, {"detection": True, "warning": True, "smoke_control": True}, 0, 0),
        (MANUAL, WATER | WARNED | {"smoke_control": 0.5, "barriers": 0.9}, 0.98, 1 - 0.4 * 0.36 * 0.05),
        (ORDER, ALL | {"suppression_s": 10}, 0.9, 1 - 0.1 * (1 - 0.8 * 0.96)),
        (ORDER, ALL | {"suppression_s": 10, "suppression_by_detection": True}, 0, 0.8 * (1 - 0.1 * 0.04)),
        # The hall is empty after 20 s, and the other room after 50 s.
        (ORDER, WATER | {"suppression_s": 20}, 0, 0.9),
        (ORDER, WATER | {"suppression_s": 50}, 0, 0),
        (ORDER, WATER | {"suppression_s": 80, "start_s": 200}, 0, 0),
        (ORDER, WATER, 0, 0),
        (ORDER, {"smoke_control": True, "barriers": 0.9}, 0, 0),
    ],
)
def test_protective_systems(first, method, keys, own, other):
    found = first(room(hall=True), empty(), method=method, **keys)
    assert (found["A"]["protection"], found["B"]["protection"]) == approx((own, other))
    assert found["B"]["lethality"] == approx((1 - found["B"]["escape"]) * (1 - other))


def test_suppression_is_that_of_the_fire_s_room_and_a_room_overrules_its_building(first):
    assert first(room(suppression=False), empty(), **WATER)["B"]["protection"] == 0
    assert first(room(), empty(suppression=False), **WATER)["B"]["protection"] == approx(0.6)
    assert first(room(), **WARNED)["A"]["protection"] == approx(0.64)  # It is no hall.


@pytest.mark.parametrize(
    ("method", "use", "area_m2", "per_year"),
    [
        (MANUAL, "office", 1000, 1.2e-2),
        (MANUAL, "office", 1001, 6e-5 * 1001**0.9),
        (MANUAL, "Электростанции", 5000, 0.11),
        (MANUAL, "printing", 100, 7e-4 * 100**0.91),
        (ORDER, "office", 20_000, 0.24),
        (ORDER, "printing", 20_000, 7e-4 * 20_000**0.91),
    ],
)
def test_frequency_by_use_and_area(first, method, use, area_m2, per_year):
    fires = [
        fire(id=name, frequency_per_year=None, share=share) for name, share in (("a", 0.25), ("b", 0.75))
    ]
    found = first(room(area_m2=area_m2, fire=fires), method=method, use=use)["A"]
    assert (found["fire"], found["frequency_per_year"]) == ("A/fire/a", approx(per_year / 4))


def test_a_building_worked_out_from_its_load_and_its_routes(first):
    # The times are those of test_room_formulas.py: smoke blocks the room, and both rooms queue at the door.
    shop = room(area_m2=300, walking_s=None, fire=[fire(blocking_s=None, load="furniture")])
    found = first(shop, empty(walking_s=None), segment=STAIRS, temperature_c=20)
    assert [each["blocking_s"] for each in found.values()] == approx([85.72] * 2, 1e-3)
    assert [each["walking_s"] for each in found.values()] == approx([98.616, 96.116], 1e-4)
    assert found["A"]["lethality"] == approx(0.999**2)


def test_a_fire_may_state_the_times_of_other_rooms(first):
    found = first(room(fire=[fire(others_blocking_s={"B": 75}, walking_s={"B": 45})]), empty(), empty("C"))
    assert [(each["blocking_s"], each["walking_s"]) for each in found.values()] == [
        (100, 20),
        (75, 45),
        (100, 20),
    ]
    assert found["B"]["escape"] == approx(1 - 0.5 * 0.999)


@pytest.mark.parametrize(
    ("holds_drills", "worst", "deviation_s"), [(False, False, math.hypot(6, 12)), (True, True, 2)]
)
def test_order_533_s_normal_escape(first, holds_drills, worst, deviation_s):
    keys = {"category": "B4", "normal_escape": True, "holds_drills": holds_drills}
    mild = room(fire=[fire(blocking_s=40, worst_case=worst)], **keys)
    assert first(mild, method=ORDER)["A"]["lethality"] == approx(0.999 * norm.sf((32 - 20 - 7) / deviation_s))
    assert first(mild)["A"]["lethality"] == approx(0.999 * 0.6)


@pytest.mark.parametrize(
    ("keys", "is_certain"),
    [
        # 12.5 G^0.4 passes half the height at 0.01024 kg/s.
        ({"spread": "jet", "phase": "gas", "flow_kg_s": 0.0102}, False),
        ({"spread": "jet", "phase": "gas", "flow_kg_s": 0.0103}, True),
        # Thomas's flame of petrol at 37 °C: 3.97 m on 1.15 m², and 4.03 m on 1.2 m².
        ({"spread": "pool", "load": "gasoline", "pool_area_m2": 1.15}, False),
        ({"spread": "pool", "load": "gasoline", "pool_area_m2": 1.2}, True),
        ({"spread": "pool", "burning_rate_kg_m2_s": 1e-4, "pool_area_m2": 99}, False),
        ({"spread": "pool", "burning_rate_kg_m2_s": 1e-4, "pool_area_m2": 100}, True),
    ],
)
def test_flames_that_fill_a_room_under_order_533(first, keys, is_certain):
    rooms = room(width_m=10, fire=[fire(**keys)]), empty()
    found = first(*rooms, method=ORDER)
    assert [each["lethality"] for each in found.values()] == approx([1 if is_certain else 0.000999, 0.000999])
    assert first(*rooms)["A"]["lethality"] == approx(0.000999)


@pytest.mark.parametrize(
    ("method", "keys", "lethalities"),
    [
        # 798.7 × 0.5/(640 × 1.7322) × 25.2/3 = 3.026 kPa for each kg of propane, so 12 kPa at 3.97 kg.
        (MANUAL, {"mass_kg": 3.9}, [1, 0.000999]),
        (MANUAL, {"mass_kg": 4}, [1, 1]),
        (MANUAL, {"mass_kg": 4, "air_changes_per_h": 8, "release_s": 120}, [1, 0.000999]),
        (MANUAL, {"mass_kg": 4, "reaches": [], "others_blocking_s": {"B": 1}}, [1, 0.999**2]),
        (MANUAL, {"reaches": "B"}, [1, 1]),
        (MANUAL, {"reaches": "B", "ignition_s": 50}, [1, 1]),
        (MANUAL, {"reaches": "B", "ignition_s": 51}, [0, 1]),
        (ORDER, {"reaches": "B", "ignition_s": 600}, [1, 1]),
    ],
)
def test_an_explosion_in_a_room(first, method, keys, lethalities):
    rooms = empty("A", hall=True, explosion=[blast(**keys)]), empty(walking_s=40)
    assert [each["lethality"] for each in first(*rooms, method=method, **WATER).values()] == approx(
        lethalities
    )


def test_only_blast_reaches_people_indoors(assess):
    cloud = stated("explosion", shapely.Point(0, 0), id="cloud", substance="propane", mass_kg=5000)
    keys = {"substance": "propane", "mass_kg": 20_000, "burst_temperature_c": 50}
    sources = [cloud, stated("bleve", shapely.Point(0, 0), id="vessel", **keys)]
    sources.append(stated("pool_fire", shapely.box(20, -9, 45, 9), id="pool"))
    result = assess(
        scenario=sources,
        building=[building(room(), x=50), building(room("shed"), id="open", x=50, sheltered=False)],
        area=[{"id": "yard", "geometry": shapely.Point(0, 60)}],
        worker=[{"id": "W", "presence": {"A": 0.2, "yard": 0.1}}],
    )
    parts = {each["scenario"]: each for each in result.explain(50, 0)["contributions"]}

    def by_blast(part):
        wave = (17.5 / part["overpressure_kpa"]) ** 8.4 + (290 / part["impulse_pa_s"]) ** 9.3
        return 1e-5 * norm.cdf(-0.26 * math.log(wave))

    blast_risk, inside = by_blast(parts["cloud"]) + by_blast(parts["vessel"]), 1e-3 * 0.000999
    walled, shed = result.summary["buildings"]
    assert by_blast(parts["vessel"]) < 0.9 * parts["vessel"]["risk"]
    assert walled["rooms"][0]["potential_risk"] == approx(inside + blast_risk, 2e-3)
    assert walled["at"] == approx([50, 0], abs=1)
    assert shed["outdoor_risk"] == walled["unsheltered_risk"] == approx(result.risk_at(50, 0), 2e-3)
    expected = 0.2 * (inside + blast_risk) + 0.1 * result.risk_at(0, 60)
    assert result.summary["workers"][0]["individual_risk"] == approx(expected, 2e-3)
    causes = {each["source"]: each["risk"] for each in result.summary["workers"][0]["causes"]}
    assert (causes["H"], sum(causes.values())) == approx((0.2 * inside, expected), 2e-3)


def every_step(findings):
    for each in findings.buildings.values():
        yield from (part.steps for part in (*each.interior.legs, *each.interior.fires, *each.rooms))
        for inside in each.interior.rooms:
            yield from (inside.walking_steps, inside.steps, *(part.steps for part in inside.exposures))
    for each in findings.site.workers:
        worker = worker_risk(each, findings.areas, findings.rooms, findings.site.edition)
        yield from (worker.steps, *(stay.steps for stay in worker.stays))
    for each in findings.burning_objects:
        yield from (each.steps, *(zone.reach.steps for zone in each.zones))


def test_every_printed_formula_gives_its_steps_value_and_is_translated(assess, pseudo):
    burning = [
        {"load": "furniture", "flux_time_s": 300},
        {"load": "raw-cotton", "spread": "strip", "strip_width_m": 2, "flame_speed_m_s": 0.01},
        {"load": "diesel", "spread": "pool", "pool_area_m2": 1},
        {"load": "diesel", "spread": "growing_pool", "pool_area_m2": 100, "boiling_point_c": 200},
        {"load": "acetone", "spread": "jet", "flow_kg_s": 0.1, "phase": "liquid"},
    ]
    fires = [each | {"id": index, "share": 0.2} for index, each in enumerate(burning)]
    explosions = [
        blast(id="late", ignition_s=60, air_changes_per_h=8, release_s=100),
        blast(id="mixed", substance="gasoline-b70"),
    ]
    wide = [STAIRS[0] | {"room": "hall", "to": "down"}, {"id": "down", "kind": "stairs_down", "width_m": 1}]
    wide[1]["length_m"] = 5
    tables = {
        "building": [
            building(
                room(walking_s=None, fire=fires, width_m=10, explosion=explosions, warning_s=9),
                room(
                    "B", walking_s=None, category="Д", normal_escape=True, respirators_s=60, suppression_s=5
                ),
                room("C", suppression_by_detection=True, fire=[fire(others_blocking_s={"B": 140})]),
                segment=STAIRS,
                use="office",
                **ALL,
            ),
            building(
                room("hall", hall=True, walking_s=None, suppressant="gas", suppression=True, **WARNED),
                room("mill", area_m2=20_000, fire=[fire(frequency_per_year=None, blocking_s=40)]),
                room("edge", fire=[fire(blocking_s=62.49)]),
                id="shed",
                sheltered=False,
                segment=wide,
                use="printing",
            ),
        ],
        "burning_object": [house(**SMOKE), house("S", type="stack", length_m=9), house("T", type="tank")],
        "area": [{"id": "yard", "geometry": shapely.Point(0, 60)}],
        "worker": [{"id": "W", "presence": {"A": 0.2, "yard": 0.1}}],
    }
    seen = set()
    for method in MANUAL, ORDER:
        for steps in every_step(assess(method=method, **tables)._findings):
            seen |= check_steps(steps)
            assert english_in(steps, *(each["id"] for each in (*STAIRS, *wide))) == []
    keys = tomllib.loads((DATA / "notation" / "buildings.toml").read_text("utf-8"))["formulas"]
    met = {key for formula, name, _ in seen for key in (formula, f"{formula}.{name}")}
    assert ", ".join(sorted(keys.keys() - met)) == ""
