"""The models that sites do not use, against calculations by hand and other routes to the same answer."""

import math

import pytest
from pytest import approx
from scipy.integrate import quad, solve_ivp
from scipy.optimize import brentq

from calc_cases import calc

PETROL = "flash-fire --method mchs-404 --substance gasoline-ai93-summer --mass-kg 10"
ZONE = ("lfl_radius_m", "lfl_height_m", "flash_radius_m")
METHANE_KG_M3 = 0.66672  # 16.04/(22.413 × 1.0734)
ROOM = "--length-m 12 --width-m 6 --height-m 4 --free-volume-m3 240"


def values(line, *names):
    found = calc(line)
    return [found[name] for name in names]


@pytest.mark.parametrize(
    ("options", "printed"),
    [
        ("--temperature-c 61", ("10.74", "0.358", "12.89")),
        ("--temperature-c 61 --exponent 0.333", ("10.77", "0.359", "12.924")),
        # ρ = 98.2/(22.413 × (1 + 0.00367 × 95)) = 3.2487, and ∛(10/(3.2487 × 1.06)) = 1.42669
        ("--density-at-boiling-point --boiling-point-c 95 --exponent 1/3", ("11.13", "0.371", "13.35")),
        # Its Antoine constants boil it at 92.4 °C: ρ = 3.2719, and (10/(3.2719 × 1.06))^0.33 = 1.41829
        ("--density-at-boiling-point", ("11.06", "0.369", "13.28")),
    ],
)
def test_the_flash_fire_of_the_teaching_texts(options, printed):
    found = values(f"{PETROL} {options}", *ZONE)
    assert [round(each, len(text.partition(".")[2])) for each, text in zip(found, printed, strict=True)] == [
        *map(float, printed)
    ]


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("spill --volume-m3 6 --rule lecture", {"area_m2": 6000 * 0.15}),
        ("spill --volume-m3 6 --rule lecture --solution", {"area_m2": 6000 * 0.10}),
        ("spill --volume-m3 6 --rule lecture --indoors", {"area_m2": 6000}),
        ("spill --volume-m3 6 --rule lecture --indoors --solution", {"area_m2": 3000}),
        ("spill --mass-kg 4500 --liquid-density-kg-m3 750 --rule guide", {"area_m2": 4500 / (0.05 * 750)}),
        ("spill --volume-m3 6 --bund-area-m2 40", {"area_m2": 40, "pool_depth_m": 0.15}),
        # B = 100/(1.8329 × 2.3) = 23.721, and B^0.33 = 2.8431
        (
            "flammable-zone --substance propane --mass-kg 100 --temperature-c 20",
            {"lfl_radius_m": 14.6 * 2.8431, "lfl_height_m": 0.33 * 2.8431},
        ),
        (
            "flammable-zone --substance propane --mass-kg 1e-6 --temperature-c 20",
            dict.fromkeys(ZONE[:2], 0.3),
        ),
        # The manual's own cloud, whose radius is 222.6 m
        (
            "flammable-zone --substance gasoline-ai93-winter --mass-kg 9680 --temperature-c 37",
            {"lfl_radius_m": 222.6, "lfl_height_m": 222.6 * 0.12 / 3.2},
        ),
        ("downwind-zone --flow-kg-s 8 --wind-m-s 2", {"downwind_length_m": 80}),
        # The manual has 3.744 kg/m³ and 39.3 kPa.
        (
            "tank-breathing --substance gasoline-ai93-winter --filling-m3-h 200 --time-s 900 "
            "--temperature-c 37",
            {"vapour_kg": 50 * 3.744 * 39.3 / 101.3},
        ),
        (
            "tank-breathing --substance diesel-summer --filling-m3-h 200 --temperature-c 25",
            dict.fromkeys(ZONE, 0),
        ),
        ("tnt --substance propane --mass-kg 1000", {"tnt_mass_kg": 0.4 / 0.9 * 46_353 / 4520 * 100}),
        ("tnt --substance acetone --mass-kg 1000", {"tnt_mass_kg": 0.3 / 0.9 * 31_360 / 4520 * 100}),
        # u* = 5/∛(0.06 × 9.81 × 20/3.2719) = 3.263; cos θ = 0.75 × 0.56018
        # L = 55 × 20 × 0.0035573^0.67 × 3.263^−0.2; r*/r = 0.12742^0.069 × (3.2719/1.2042)^0.48
        (
            "flame-tilt --substance gasoline-ai93-summer --diameter-m 20 --wind-m-s 5",
            {
                "tilt_deg": math.degrees(math.acos(0.75 * 0.56018)),
                "flame_length_m": 1100 * 0.0035573**0.67 * 3.263**-0.2,
                "dragged_radius_m": 10 * 0.12742**0.069 * (3.2719 / 1.2042) ** 0.48,
            },
        ),
        (
            "flame-tilt --substance gasoline-ai93-summer --diameter-m 20 --wind-m-s 0",
            {"tilt_deg": 0, "flame_length_m": 42 * 20 * 0.0035573**0.61, "drag_ratio": 1},
        ),
        ("flame-tilt --substance propane --diameter-m 20 --wind-m-s 5", {"drag_ratio": 1.5 * 0.12742**0.069}),
        ("pain-time --heat-flux-kw-m2 3.5", {"pain_s": 21.38}),  # 10^1.33
        # 10,000^1.15 = 39,811 and 10,000^1.33 = 208,930
        ("burn-time --heat-flux-kw-m2 10", {"first_degree_s": 13.815, "second_degree_s": 41.641}),
        ("ignition-time --material tank --heat-flux-kw-m2 26.2", {"time_to_ignite_s": 12.5}),
        # η = 3.5, Ps = 10^(6.37551 − 1281.721/257.088) = 24.546 kPa; 50 l cover 50 m²
        (
            "room-evaporation --substance acetone --volume-m3 0.05 --temperature-c 20 --air-speed-m-s 0.2 "
            "--time-s 600 --air-changes-per-h 6",
            {"room_mass_kg": 3.5e-6 * 58.08**0.5 * 24.546 * 50 * 600 / 2},
        ),
        # C0 = 3770 × 0.2/(0.66672 × 240) = 4.7121; s = √ln(1.38 × 4.7121/5.28) = 0.45639
        (
            f"room-zone --substance methane {ROOM} --mass-kg 0.2",
            {"zone_length_m": 1.1314 * 12 * 0.45639, "zone_height_m": 0.0253 * 4 * 0.45639},
        ),
        # Toluene: Ps = 2.9086 kPa, Cs = 2.8713 %, mean 100/(3.8299 × 240) = 0.10879 %
        # C0 = 2.8713 × (0.10879/2.8713)^0.41 = 0.75035; 1.25 C0 is under its limit of 1.27 %.
        (
            f"room-zone --substance toluene {ROOM} --mass-kg 1",
            {"peak_percent": 0.75035, "zone_length_m": 0, "participation": 0},
        ),
        # ρ_air = 353/293.15
        (
            "room-overpressure --heat-of-combustion-kj-kg 44000 --kind liquid --mass-kg 10 "
            "--free-volume-m3 500",
            {"room_overpressure_kpa": 10 * 44e6 * 101.3 * 0.3 / (3 * 500 * 353 * 1010)},
        ),
        # B = 353 × 0.001 × 640/(0.45 × 0.95 × 14.4) = 36.699, A = 1.05 × 0.014 × 0.015², Z = 0.425 e^0.595
        (
            "blocking-time --method vniipo-2010 --area-m2 200 --height-m 4 --load furniture",
            {"heat_time_s": (36.699 / 3.3075e-6 * math.log(1 + 50 / (293 * 0.77054))) ** (1 / 3)},
        ),
        # D = 0.1 gives 80 m/min and 8 m/min, which a door of 1 m passes as 16, with no queue.
        (
            "evacuation --segment level,length_m=20,width_m=2,people=32 --segment door,width_m=1",
            {"walking_s": 60 * 20 / 80},
        ),
    ],
)
def test_by_hand(line, expected):
    assert values(line, *expected) == approx([*expected.values()], rel=1e-3)


def test_the_damage_radii_of_a_tonne_of_propane():
    # ∛455.8 = 7.6959 and (1 + (3180/455.8)²)^(1/6) = 1.9173, times 3.8, 5.6, 9.6, 28 and 56
    zones = calc("tnt --substance propane --mass-kg 1000")["zones"]
    assert [round(each["distance_m"], 1) for each in zones] == [15.3, 22.5, 38.5, 112.4, 224.8]


@pytest.mark.parametrize(
    ("flux", "name", "chance"), [(4, "first_degree_chance", 0.10), (12, "second_degree_chance", 0.50)]
)
def test_the_corrected_probits_give_the_chances_in_the_guides_text(flux, name, chance):
    assert calc(f"burn-time --heat-flux-kw-m2 {flux} --exposure-s 30")[name] == approx(chance, abs=0.03)


def test_boiling_off_is_the_integral_of_the_heat_from_the_ground():
    def kg_m2_s(time_s):
        return math.sqrt(1.3 * 840 * 2000 / (math.pi * time_s)) * 60 / 400e3

    found = calc("boil-off --boiling-point-c -40 --latent-heat-kj-kg 400 --area-m2 9 --temperature-c 20")
    assert found["vapour_kg"] == approx(9 * quad(kg_m2_s, 0, 3600)[0])


@pytest.mark.parametrize("exchange", [0, 0.1, 0.3])
def test_gas_builds_up_as_its_balance_has_it(exchange):
    def flammable(_, mass_kg):
        return 100 * mass_kg[0] / (METHANE_KG_M3 * 240) - 5.28

    balance = solve_ivp(
        lambda _, kg: 0.01 - exchange * kg / 240, (0, 2e4), [0], t_eval=[600], events=flammable, rtol=1e-8
    )
    leak = f"--flow-kg-s 0.01 --time-s 600 --air-exchange-m3-s {exchange}"
    found = calc(f"room-gas --substance methane --free-volume-m3 240 {leak}")
    assert found["room_mass_kg"] == approx(balance.y[0, 0], rel=1e-4)
    assert found["time_to_lfl_s"] == (None if exchange == 0.3 else approx(balance.t_events[0][0], rel=1e-4))


@pytest.mark.parametrize("outside_c", [-10, 35])
def test_as_much_air_enters_as_leaves(outside_c):
    inside, outside = 353 / 293.15, 353 / (273.15 + outside_c)

    def out_kg_m2_s(height_m, neutral_m):
        excess_pa = (outside - inside) * 9.81 * (height_m - neutral_m)
        return math.copysign(
            0.62 * math.sqrt(2 * (inside if excess_pa > 0 else outside) * abs(excess_pa)), excess_pa
        )

    def two_levels(neutral_m):
        return 1 * out_kg_m2_s(0, neutral_m), 2 * out_kg_m2_s(3, neutral_m)

    def one_opening(neutral_m):
        return [1.5 * quad(out_kg_m2_s, *ends, (neutral_m,))[0] for ends in ((0, neutral_m), (neutral_m, 3))]

    for flows, options in (
        (two_levels, "--lower-opening-m2 1 --upper-opening-m2 2 --rise-m 3"),
        (one_opening, "--opening-width-m 1.5 --opening-height-m 3"),
    ):
        neutral_m = brentq(lambda at_m, flows=flows: sum(flows(at_m)), 0, 3)
        found = calc(f"air-exchange --outside-temperature-c {outside_c} {options}")
        assert found["air_exchange_m3_s"] == approx(max(flows(neutral_m)) / inside)


@pytest.mark.parametrize("speed", [0, 0.2])
def test_the_zone_is_at_the_source_of_ignition_when_its_time_says(speed):
    leak = f"room-zone --substance methane {ROOM} --flow-kg-s 0.001 --air-speed-m-s {speed}"
    time_s = calc(f"{leak} --ignition-distance-m 4")["time_to_source_s"]
    assert calc(f"{leak} --time-s {time_s}")["zone_length_m"] == approx(4)


@pytest.mark.parametrize(("mass_kg", "is_open"), [(0.18, True), (0.3, False)])
def test_the_share_that_explodes(mass_kg, is_open):
    peak = 3770 * mass_kg / (METHANE_KG_M3 * 240)
    root = math.sqrt(math.log(1.38 * peak / 5.28))
    assert (1.1314 * root <= 0.5) == is_open
    floor_m2 = 72 * (math.pi * (1.1314 * root) ** 2 if is_open else 1)
    share = 5e-3 / mass_kg * METHANE_KG_M3 * (peak + 5.28 / 1.38) * floor_m2 * 0.0253 * 4 * root
    found = calc(f"room-zone --substance methane {ROOM} --mass-kg {mass_kg}")
    assert found["participation"] == approx(share, rel=1e-3)


def test_a_vapours_zone_in_moving_air():
    # Toluene, as above: 4 kg make 0.43517 %.
    root = math.sqrt(0.5 * math.log(1.27 * 2.8713 * (0.43517 / 2.8713) ** 0.46 / 1.27))
    line = f"room-zone --substance toluene {ROOM} --mass-kg 4 --time-s 1800 --air-speed-m-s 0.1"
    sizes_m = values(line, "zone_length_m", "zone_width_m", "zone_height_m")
    assert sizes_m == approx([1.1958 * 12 * root, 1.1958 * 6 * root, 0.3536 * 4 * root], rel=1e-3)
