"""The 25 exercises of the Kostroma teaching guide, which prints no answers."""

import math

import pytest
from pytest import approx

import georisk

# What burns and its a (or D), b and h in m; the neighbour and its minutes; the air; the gas; the wind.
TABLE = """
 1 house      6 10   4  wood        10  inversion  ammonia         1
 2 firewood   7  6   2  wood        10  convection nitrogen-oxides 2
 3 timber     8  6 2.5  wood        10  isothermal sulfur-dioxide  3
 4 kerosene  10  -   5  combustible  3  inversion  carbon-monoxide 4
 5 fuel-oil  15  -   8  combustible  3  convection phosgene        5
 6 crude-oil 20  -   6  combustible  3  isothermal chlorine        1
 7 gasoline  22  -  10  flammable    3  inversion  ammonia         2
 8 house     10 10   6  wood         4  convection nitrogen-oxides 3
 9 firewood  10  4   2  wood        10  isothermal sulfur-dioxide  4
10 timber    12  6   3  wood         4  inversion  carbon-monoxide 5
11 kerosene   4  -   3  combustible  3  convection phosgene        1
12 fuel-oil   5  -   6  combustible  3  isothermal chlorine        2
13 crude-oil  6  -   5  combustible  3  inversion  ammonia         3
14 gasoline   7  -   7  combustible  3  convection nitrogen-oxides 4
15 house      8  8   4  wood        10  isothermal sulfur-dioxide  5
16 firewood  10  6   2  wood        10  inversion  carbon-monoxide 1
17 timber    12  -   2  wood        10  convection phosgene        2
18 kerosene  12  -   6  combustible  3  isothermal chlorine        3
19 fuel-oil  14  -   8  wood        10  inversion  ammonia         4
20 crude-oil 15  -   8  combustible  3  convection nitrogen-oxides 5
21 gasoline  17  -  10  combustible  3  isothermal sulfur-dioxide  1
22 house      4  4   3  wood         4  inversion  carbon-monoxide 2
23 firewood   4  4   2  wood         4  convection phosgene        3
24 timber     5  5   3  wood        10  isothermal chlorine        4
25 crude-oil 20  -  10  combustible  3  inversion  ammonia         5
"""
EXERCISES = {int(number): row for number, *row in map(str.split, TABLE.strip().splitlines())}
SOLIDS = {"house": ("building", "wood"), "firewood": ("stack", "wood"), "timber": ("stack", "sawn-timber")}
# Table 8 has no row for wood in 4 minutes. That for 5 gives a longer distance than it would.
IGNITING = {("wood", "10"): 14, ("wood", "4"): 17.5, ("flammable", "3"): 35, ("combustible", "3"): 41}

FLAMES = {"house": 260, "firewood": 260, "timber": 150}
FLAMES |= {"kerosene": 1520, "fuel-oil": 1300, "crude-oil": 874, "gasoline": 1780}
STABILITY = {"inversion": 1, "isothermal": 1.5, "convection": 2}
DOSES = {"ammonia": (150, 15), "carbon-monoxide": (60, 25), "nitrogen-oxides": (3, 1.5)}
DOSES |= {"sulfur-dioxide": (70, 1.8), "phosgene": (6, 0.2), "chlorine": (6, 0.6)}


def answers(number):
    """Metres: safe for people; blisters in 40 s; safe for the neighbour; lethal dose; threshold dose."""
    what, a, b, h, neighbour, minutes, air, gas, wind = EXERCISES[number]
    if what in SOLIDS:
        kind, material = SOLIDS[what]
        fire = {"object": kind, "material": material, "length_m": longer_side(a, b), "height_m": h}
    else:
        fire = {"object": "tank", "material": what, "diameter_m": a}
    heat = georisk.calc("burning-object", **fire)
    smoke = georisk.calc(
        "smoke-depth", toxicant=gas, toxic_mass_kg=300, wind_m_s=wind, atmosphere=air, terrain="built_up"
    )
    assert heat["warnings"] == smoke["warnings"] == []
    reach_m = {zone["threshold"]: zone["distance_m"] for zone in heat["zones"]}
    fluxes = 1.5, 4.2, IGNITING[neighbour, minutes]
    return [*(reach_m[each] for each in fluxes), smoke["lethal_depth_m"], smoke["threshold_depth_m"]]


def longer_side(a, b):
    """Exercise 17 has no width."""
    return max(float(each) for each in (a, b) if each != "-")


@pytest.mark.parametrize("number", range(1, 26))
def test_each_distance_gives_back_its_flux_or_dose(number):
    what, a, b, h, neighbour, minutes, air, gas, wind = EXERCISES[number]
    face_m = math.sqrt(longer_side(a, b) * float(h))
    size_m = {"house": face_m, "firewood": 2 * face_m, "timber": 2 * face_m}.get(what, 0.8 * float(a))
    *heat_m, lethal_m, threshold_m = answers(number)
    fluxes = [FLAMES[what] * (0.282 * size_m / each) ** 2 for each in heat_m]
    assert fluxes == approx([1.5, 4.2, IGNITING[neighbour, minutes]])
    spread = STABILITY[air] * float(wind)
    assert [300 / spread * (34.2 / (3.3 * each)) ** 1.5 for each in (lethal_m, threshold_m)] == approx(
        DOSES[gas]
    )


@pytest.mark.parametrize(
    ("number", "by_hand"),
    [
        # A house: 0.282 × √(10 × 4) = 1.7835, times √(260/1.5) = 13.166, √61.9 = 7.868, √18.57 = 4.309.
        # Ammonia: 34.2/3.3 = 10.364, times (300/150)^⅔ = 1.587 and (300/15)^⅔ = 7.368.
        (1, [23.5, 14.0, 7.7, 16.5, 76.4]),
        # Sawn timber: 0.282 × 2√(8 × 2.5) = 2.5223, times √100, √35.71 = 5.976, √10.71 = 3.273.
        # SO2: 300/(1.5 × 3) = 66.67; 10.364 times (66.67/70)^⅔ = 0.968 and (66.67/1.8)^⅔ = 11.111.
        (3, [25.2, 15.1, 8.3, 10.0, 115.2]),
        # Kerosene: 0.282 × 0.8 × 10 = 2.256, times √1013.3 = 31.83, √361.9 = 19.02, √(1520/41) = 6.089.
        # CO: 300/4 = 75; 10.364 times (75/60)^⅔ = 1.160 and (75/25)^⅔ = 2.080.
        (4, [71.8, 42.9, 13.7, 12.0, 21.6]),
        # Gasoline: 0.282 × 0.8 × 22 = 4.9632, times √1186.7 = 34.45, √423.8 = 20.59, √(1780/35) = 7.131.
        # Ammonia: 300/2 = 150; 10.364 times 1 and 10^⅔ = 4.642.
        (7, [171.0, 102.2, 35.4, 10.4, 48.1]),
        # Firewood: 0.282 × 2√(4 × 2) = 1.5952, times 13.166, 7.868, √(260/17.5) = 3.854.
        # Phosgene: 300/(2 × 3) = 50; 10.364 times (50/6)^⅔ = 4.110 and 250^⅔ = 39.685.
        (23, [21.0, 12.6, 6.1, 42.6, 411.3]),
    ],
)
def test_by_hand(number, by_hand):
    assert [round(each, 1) for each in answers(number)] == by_hand
