"""Blocking, walking, explosions in a room and burning objects, each without a site."""

import math
import re
import subprocess
import sys

import pytest
from pytest import approx
from scipy.integrate import solve_ivp

from georisk import GeoriskError
from georisk.method import burning_objects
from georisk.method.editions import mchs_533, vniipo_2010
from georisk.method.rooms.blocking import Enclosure, Growth, blocking_time
from georisk.method.rooms.fire_loads import LOAD_PROPERTIES, fire_load
from georisk.method.rooms.room_blast import atoms, overpressure_in_room
from georisk.method.rooms.walking import Segment, flow_along, flow_column, walking_time
from georisk.method.steps import Trace
from georisk.method.substances import find_substance
from georisk.resources import read_table

MANUAL = vniipo_2010()
SHOP = Enclosure(area_m2=300, height_m=4, temperature_c=20)


def times(room=SHOP, load="furniture", growth=None, edition=MANUAL, **more):
    trace = Trace(edition)
    blocking_time(room, fire_load([load]), growth or Growth("circle"), trace, **more)
    return {step.name: step.value for step in trace.steps}


def test_blocking_times_by_hand():
    # V = 960; Z = 0.425 exp(0.595) = 0.77054; B = 0.353 × 960/(0.45 × 0.95 × 14.4) = 55.049;
    # A = 1.05 × 0.014 × 0.015² = 3.3075e-6; B/A = 1.66437e7.
    found = times()
    assert found["heat_time_s"] == approx((1.66437e7 * math.log(1 + 50 / (293 * 0.77054))) ** (1 / 3), 1e-4)
    smoke = 960 * math.log(15.75) / (20 * 55.049 * 84 * 0.77054)
    assert found["smoke_time_s"] == approx((-1.66437e7 * math.log(1 - smoke)) ** (1 / 3), 1e-4)
    acid = 960 * 23e-6 / (55.049 * 0.0036 * 0.77054)
    assert found["hcl_time_s"] == approx((-1.66437e7 * math.log(1 - acid)) ** (1 / 3), 1e-4)
    assert found["co2_time_s"] == math.inf  # 960 × 0.11 is more than 55.049 × 1.55 × 0.77054
    assert found["blocking_s"] == found["smoke_time_s"]
    assert times(flux_time_s=12)["blocking_s"] == 12


@pytest.mark.parametrize(
    ("growth", "burning_kg_s"),
    [
        (Growth("circle"), lambda t: 0.014 * math.pi * (0.015 * t) ** 2),
        (Growth("strip", strip_width_m=3), lambda t: 0.014 * 3 * 2 * 0.015 * t),
        (Growth("pool", pool_area_m2=5), lambda t: 0.014 * 5),
        (Growth("growing_pool", pool_area_m2=9, boiling_point_c=160), lambda t: 0.126 * (t / 360) ** 0.5),
        (Growth("jet", flow_kg_s=0.02), lambda t: 0.02),
    ],
)
def test_oxygen_time_is_that_of_the_room_s_mass_balance(growth, burning_kg_s):
    """The fire takes oxygen, and the air that it expands carries more away."""
    found = times(growth=growth)

    def change(t, oxygen):
        return -burning_kg_s(t) * (1.29 / 960 + oxygen / 55.049)

    left = solve_ivp(change, (0, found["oxygen_time_s"]), [0.27], rtol=1e-8, atol=1e-12).y[0, -1]
    assert 0.27 - (0.27 - left) * 0.77054 == approx(0.226, abs=3e-4)  # the manual rounds π/3 and 2/3


@pytest.mark.parametrize(
    ("room", "visibility_m", "critical_c"),
    [
        ({"area_m2": 99, "humid": False}, 5, 90),
        ({"area_m2": 100}, 20, 60),
        ({"area_m2": 100, "warning_type": 1}, 20, 60),
        ({"area_m2": 100, "warning_type": 2, "humid": True}, 10, 60),
    ],
)
def test_order_533_has_its_own_critical_values(room, visibility_m, critical_c):
    trace = Trace(mchs_533())
    blocking_time(
        Enclosure(height_m=4, temperature_c=20, **room), fire_load(["car"]), Growth("circle"), trace
    )
    inputs = {step.name: step.inputs for step in trace.steps}
    assert inputs["smoke_time_s"]["visibility_m"] == visibility_m
    assert inputs["heat_time_s"]["critical_temperature_c"] == critical_c
    assert inputs["co2_time_s"]["limit_kg_m3"] == 0.09


@pytest.mark.parametrize(
    ("case", "message"),
    [
        ({"room": Enclosure(300, 6.5, 20)}, "hold up to 6 m"),
        ({"room": Enclosure(300, 4, 20, platform_m=2.5)}, "breathe at 4.2 m"),
        ({"room": Enclosure(300, 4, 70)}, "already blocks"),
        ({"room": Enclosure(300, 4, 20, free_volume_m3=1300)}, "holds 1200 m³"),
        ({"room": Enclosure(300, 4, 20, illuminance_lx=3)}, "too dark"),
        ({"load": "gasoline"}, 'no flame_speed_m_s. For a liquid, the spread is "pool"'),
        (
            {"load": "kerosene", "growth": Growth("pool", 4)},
            "no co_kg_kg. Its yield of CO is printed as 3.34",
        ),
        ({"load": "furnture"}, 'Did you mean "furniture"'),
        ({"growth": Growth("strip")}, "needs strip_width_m"),
        ({"growth": Growth("growing_pool", 4)}, "needs settling_s"),
    ],
)
def test_a_blocking_time_that_cannot_be_found(case, message):
    with pytest.raises(GeoriskError, match=message):
        times(**case)


def test_a_load_is_made_of_several_rows():
    load = fire_load(["pine", "Древесина", "wood-bars"], {"flame_speed_m_s": 0.02})
    values = [load.properties[key].value for key in LOAD_PROPERTIES]
    assert values == [13.8, 145, 0.039, 0.02, 1.15, 1.51, 0.024, 0]


def walk(*segments, edition=MANUAL, starts=()):
    return walking_time(flow_along(segments, edition), Trace(edition), starts)


def test_a_free_flow_by_hand():
    # D = 0.1: 80 m/min and q = 8. The door takes 16/1.2 = 13.3. The corridor: q = 10, half way from 80 to 60.
    # The stairs: q = 16/1.6 = 10, at 95 − 27 × 0.5/4.1 = 91.707.
    assert walk(
        Segment("aisle", "level", 2, 10, 16, "door"),
        Segment("door", "door", 1.2, to="corridor"),
        Segment("corridor", "level", 1.6, 35, to="stairs"),
        Segment("stairs", "stairs_down", 1.6, 12),
    ) == approx(7.5 + 30 + 720 / 91.707, 1e-5)


def test_flows_merge_and_queue_by_hand():
    # 16 and 24 m²/min meet in a 2.5 m corridor: q = 16, 40 m/min. The 1 m door passes 6.25 m²/min, so the
    # 6 m² of people lose 6 × (1/6.25 − 1/40) = 0.81 min. The stairs up: q = 5, at 60 − 7 × 2/2.3 = 53.913.
    route = (
        Segment("stairs", "stairs_up", 1.25, 9),
        Segment("near", "level", 2, 10, 16, "corridor"),
        Segment("far", "level", 2, 10, 32, "corridor"),
        Segment("corridor", "level", 2.5, 20, to="door"),
        Segment("door", "door", 1, to="stairs"),
    )
    rest_s = 30 + 48.6 + 540 / 53.913
    assert walk(*route) == approx(10 + rest_s, 1e-5)
    assert walk(*route, starts=["near"]) == approx(7.5 + rest_s, 1e-5)


def test_a_packed_segment_is_walked_at_the_last_row():
    # 24 m²/min meet 1 m of stairs: 7.2 m/min pass, and people go down at 8 m/min.
    route = Segment("hall", "level", 2, 10, 32, "stairs"), Segment("stairs", "stairs_down", 1, 8)
    assert walk(*route) == approx(10 + 240 * (1 / 7.2 - 1 / 24) + 60)


def test_one_person_in_a_wide_hall_makes_no_queue():
    assert walk(Segment("hall", "level", 30, 50, 1, "door"), Segment("door", "door", 0.8)) == approx(30)


def test_capacities_are_the_manual_s():
    kinds = ("level", "door", "stairs_down", "stairs_up")
    assert [flow_column(kind).capacity_m_min for kind in kinds] == [16.5, 19.6, 16, 11]


@pytest.mark.parametrize(
    ("route", "message"),
    [
        ([Segment("a", "level", 1, 5, 1, "b")], "no such segment"),
        ([Segment("a", "level", 1, 5, 1)] * 2, "two segments"),
        ([Segment("a", "level", 1, 5, to="b"), Segment("b", "level", 1, 5, to="a")], "in a circle"),
        ([Segment("a", "level", 1, 5)], "has no people"),
        ([Segment("a", "level", 1, 0, 1)], "length_m above 0"),
        ([Segment("a", "door", 1, 0, 1)], "nothing leads to"),
        ([Segment("a", "level", 1, 5, 1, "b"), Segment("b", "door", 1, 0.3)], "has no length"),
        ([Segment("a", "level", 1, 5, 1, "b"), Segment("b", "level", 1, 5, 2)], "people of its own"),
        ([Segment("a", "level", 1, 2, 17)], "cover 2.125 m²"),
        ([Segment("a", "level", 0.6, 5, 1)], "no route under 0.7 m"),
    ],
)
def test_a_route_that_cannot_be_walked(route, message):
    with pytest.raises(GeoriskError, match=message):
        walk(*route, edition=mchs_533())


def blast(name, *numbers, **more):
    return overpressure_in_room(find_substance(name, MANUAL.substances), *numbers, Trace(MANUAL), **more)


def test_the_acetone_store_of_the_manual_to_sp_12():
    assert blast("acetone", 63.264, 345.6, 32, max_pressure_kpa=572, atmosphere_kpa=101) == approx(75.7, 1e-3)


def test_room_overpressures_by_hand():
    # Hydrogen at 0 °C: 0.089948 kg/m³, Cst = 100/3.42, z = 1. Six changes an hour for 600 s halve the mass.
    expected_kpa = 798.7 * 0.5 / (1000 * 0.089948) * 3.42 / 3
    assert blast("hydrogen", 1, 1000, 0, air_changes_per_h=6, release_s=600) == approx(expected_kpa, 1e-4)
    # A mixture: the air's density times its temperature is 353.
    expected_kpa = 10 * 43641e3 * 101.3 * 0.3 / (3 * 500 * 353 * 1010)
    assert blast("gasoline-ai93-summer", 10, 500, 20) == approx(expected_kpa)
    with pytest.raises(GeoriskError, match="participation must be given"):
        blast("sugar", 10, 500, 20)


def test_which_formulas_give_a_stoichiometric_share():
    assert atoms("C2H3Cl") == {"carbon": 2, "hydrogen": 3, "oxygen": 0, "halogens": 1}
    assert [atoms(formula) for formula in ("CS2", "C7.024H13.706", "")] == [None] * 3


def test_the_guide_s_first_exercise():
    trace = Trace(MANUAL)
    size_m = burning_objects.fire_size("building", 10, 4, trace)
    power = burning_objects.heat_release("Древесина", trace)
    zones = burning_objects.heat_zones(size_m, power, burning_objects.critical_fluxes(), MANUAL)
    reach_m = {zone.threshold: zone.reach_m for zone in zones}
    assert (reach_m[1.5], reach_m[14]) == approx((23.48, 7.686), 1e-3)  # 0.282 sqrt(40 × 260/q)
    smoke = burning_objects.smoke_zones("ammonia", 300, 1, "built_up", "inversion", MANUAL)
    assert [zone.reach_m for zone in smoke] == approx([16.45, 76.36], 1e-3)  # 34.2/3.3 × (2 and 20)^(2/3)
    assert burning_objects.fire_size("stack", 8, 2, trace) == 8
    assert burning_objects.fire_size("tank", 10, None, trace) == 8


def test_these_formulas_load_no_heavy_library():
    modules = ", ".join(
        f"georisk.method.{m}"
        for m in ("rooms.blocking", "rooms.walking", "burning_objects", "rooms.room_blast")
    )
    code = f"import sys, {modules}; print({{'shapely', 'pyproj', 'pydantic', 'numba'}} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def printed(folder, name, first, last):
    """The numbers of a source between two of its phrases."""
    text = (folder / "sources" / f"{name}.txt").read_text(encoding="utf-8")
    start = text.index(first)
    part = text[start : text.index(last, start)]
    return [float(number.replace(",", ".")) for number in re.findall(r"\d+(?:,\d+)?", part)]


def assert_printed_in_order(rows, numbers):
    """Each row stands in the source unbroken, and after the row before it."""
    at = 0
    assert rows
    for row in rows:
        starts = [start for start in range(at, len(numbers)) if numbers[start : start + len(row)] == row]
        assert starts, f"{row} is not in the source"
        at = starts[0] + len(row)


@pytest.mark.parametrize(
    ("table", "end"), [("1.3", "П1.4"), ("1.4", "П1.5"), ("1.5", "П1.6"), ("1.6", "П1.7"), ("1.7", "П2.1")]
)
def test_fire_loads_are_as_printed(outside_data, table, end):
    numbers = printed(outside_data, "vniipo-manual-2010", f"Таблица П{table}\n", f"Таблица {end}\n")
    keys = ("co_kg_kg", "co2_kg_kg", "oxygen_kg_kg", "hcl_kg_kg") if table == "1.7" else LOAD_PROPERTIES
    rows = [
        [float(row[key]) for key in keys["table П1." in row["note"] :] if float(row[key] or 0)]
        for row in read_table("fire_loads")
        if row["source"].endswith(table)
    ]
    assert_printed_in_order([row for row in rows if row], numbers)


def test_the_other_tables_are_as_printed(outside_data):
    def rows(table, *keys):
        return [[float(row[key]) for key in keys] for row in read_table(table) if row[keys[0]]]

    def manual(first, last):
        return printed(outside_data, "vniipo-manual-2010", first, last)

    def guide(first, last):
        return printed(outside_data, "fires-teaching-guide", first, last)

    flow = rows("people_flow", *list(read_table("people_flow")[0])[:-1])
    assert_printed_in_order(flow, manual("Таблица П5.1\n", "П р и м"))
    by_area = [[round(value * 1e5, 1), 10, 5] for (value,) in rows("building_frequencies", "per_m2_year")]
    assert_printed_in_order(by_area, manual("Таблица П2.3\n", "Следует"))
    laws = manual("Характеристика здания", "Использование")
    assert sorted(rows("building_frequencies", "factor", "exponent")) == sorted(
        [list(pair) for pair in zip(laws[::2], laws[1::2], strict=True)]
    )
    burning = rows(
        "burning_materials", "burning_rate_kg_m2_s", "heat_of_combustion_kj_kg", "heat_release_kw_m2"
    )
    assert_printed_in_order(burning, guide("Таблица 7", "Таблица 8"))
    fluxes = [
        [flux.flux_kw_m2, *map(float, re.findall(r"\d+(?:\.\d+)?", flux.meaning))]
        for flux in burning_objects.critical_fluxes()
    ]
    assert_printed_in_order(fluxes, guide("Таблица 8", "Таблица 9"))
    doses = rows("toxic_doses", "lethal_mg_min_l", "threshold_mg_min_l")
    assert_printed_in_order(doses, guide("Таблица 9", "задача"))
