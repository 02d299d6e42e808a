"""The wind rose, and the field with sectors."""

import math

import numpy as np
import pyproj
import pytest
import shapely
from pytest import approx

import by_hand
from sample_sites import CLIMATE, bund, jet, pipe, rose, stated, tank

POOL = shapely.box(-10, -10, 10, 10)
FIRE = [stated("pool_fire", POOL)]
EIGHT = rose(0.2, *((45 * i, 3 + i % 3, 0.03 + 0.02 * i) for i in range(8)))


def from_edge(x, y):
    return POOL.distance(shapely.Point(x, y))


def test_a_north_wind_moves_risk_south(assess):
    result = assess(scenario=FIRE, climate=rose(0.3, ("N", 6, 0.7)))
    still, tilted = by_hand.pool_fire(12, 400), by_hand.pool_fire(12, 400, wind=6)
    assert tilted > 20 * still
    assert result.risk_at([0, 22, -22], [22, 0, 0]) == approx(1e-5 * still, rel=1e-3, abs=0)
    assert result.risk_at(0, -22) == approx(1e-5 * (0.3 * still + 0.7 * tilted), rel=1e-3)
    (found,) = result.explain(0, -22, steps=True)["contributions"]
    assert found["heat_flux_kw_m2"] == approx(by_hand.tilted_flux(12, 400, 6), rel=1e-5)
    cases = [(step["value"], step["inputs"]["chance"]) for step in found["steps"] if step["name"] == "case"]
    assert cases == [("wind from 0° at 6 m/s", approx(0.7)), ("upright flame", approx(0.3))]
    assert not any("upright all year" in text for text in result.warnings)


@pytest.mark.parametrize(("name", "degrees"), [("S", 180), ("ююз", 202.5), ("south-east", 135), (170, 170)])
def test_a_sector_is_ninety_degrees_and_wraps_at_north(assess, name, degrees):
    result = assess(scenario=FIRE, climate=rose(0, (name, 6, 1)))
    for off, wind in (-45.1, 0), (-44.9, 6), (0, 6), (44.9, 6), (45.1, 0):
        x, y = (
            24 * math.sin(math.radians(degrees + 180 + off)),
            24 * math.cos(math.radians(degrees + 180 + off)),
        )
        assert result.risk_at(x, y) == approx(
            1e-5 * by_hand.pool_fire(from_edge(x, y), 400, wind), rel=1e-3, abs=0
        )


def test_an_even_rose_gives_the_same_risk_on_the_lines_between_its_sectors(assess):
    result = assess(scenario=FIRE, climate=rose(0.2, *((45 * i, 5, 0.1) for i in range(8))))
    expected = 1e-5 * (0.8 * by_hand.pool_fire(12, 400) + 0.2 * by_hand.pool_fire(12, 400, 5))
    for x, y in (0, 22), (22, 0), (0, -22), (-22, 0), (1, 22):
        assert (result.risk_at(x, y), result.explain(x, y)["risk"]) == approx((expected, expected), rel=1e-3)


def test_a_light_wind_tilts_nothing(assess):
    result = assess(scenario=FIRE, climate=rose(0, (0, 1.5, 1)))
    assert result.risk_at(0, -15) == approx(1e-5 * by_hand.pool_fire(5, 400), rel=1e-3)


def test_a_fire_at_once_meets_any_weather_and_a_later_one_only_wind(assess):
    result = assess(equipment=[tank()], bund=[bund(POOL, overtopping=0)], climate=rose(0.4, (0, 6, 0.6)))
    found = {each["scenario"]: each["risk"] for each in result.explain(0, -25)["contributions"]}
    still, tilted = by_hand.pool_fire(15, 400), by_hand.pool_fire(15, 400, 6)
    expected = 5e-6 * (0.2 * (0.4 * still + 0.6 * tilted) + 0.8 * 0.6 * 0.24 * tilted)
    assert found["T/rupture/pool_fire"] == approx(expected, rel=1e-4)


@pytest.mark.parametrize(
    ("crs", "lon", "lat"), [(32637, 43, 69), (3413, 60, 70), (4326, 43, 69), (2065, 15, 50)]
)
def test_north_is_true_north(assess, crs, lon, lat):
    """The grids are turned by 3.7° and 105°, and the last is a mirror image."""
    to_crs, earth = pyproj.Transformer.from_crs(4326, crs, always_xy=True), pyproj.Geod(ellps="WGS84")

    def point(bearing_deg):
        return to_crs.transform(*earth.fwd(lon, lat, bearing_deg, 30)[:2])

    fire = jet(40, *to_crs.transform(lon, lat), jet_towards="NE", horizontal_jet_share=1)
    result = assess(crs=f"EPSG:{crs}", scenario=[fire])
    assert [result.risk_at(*point(each)) for each in (29.9, 30.1, 59.9, 60.1)] == [0, 1e-5, 1e-5, 0]

    pool = stated("pool_fire", shapely.Polygon([point(each) for each in range(0, 360, 10)]))
    result = assess(crs=f"EPSG:{crs}", scenario=[pool], climate=rose(0, ("W", 8, 1)))
    risks = [
        result.risk_at(*to_crs.transform(*earth.fwd(lon, lat, each, 45)[:2]))
        for each in (44.8, 45.2, 134.8, 135.2)
    ]
    assert min(risks[1:3]) > 5 * max(risks[0], risks[3])


@pytest.mark.parametrize("heading", [90, 17])
def test_a_pipe_in_the_wind_equals_its_line_integral(assess, heading):
    along, right = (np.array([math.sin(a), math.cos(a)]) for a in np.radians([heading, heading + 90]))
    tree = {"id": "fire", "branches": [{"outcome": "pool_fire", "chance": 1}]}
    route = pipe([0 * along, 3 * along, 300 * along], release_m3=20, tree="fire")
    result = assess(equipment=[route], tree=[tree], climate=EIGHT)
    for start, across in (150, 14), (150, -14), (150, 2), (1, -25), (-15, 6), (310, 0.5):
        point = start * along + across * right
        total = 0.0
        for leak in np.arange(max(start - 70, 0) + 0.025, min(start + 70, 300), 0.05):
            x, y = point - leak * along
            edge = math.hypot(x, y) - math.sqrt(400 / math.pi)
            winds = [wind for wind in EIGHT["wind"] if by_hand.is_downwind(x, y, wind["from"])]
            total += (1 - sum(wind["share"] for wind in winds)) * by_hand.pool_fire(edge, 400)
            total += sum(wind["share"] * by_hand.pool_fire(edge, 400, wind["speed_m_s"]) for wind in winds)
        expected = 3.155e-6 * 0.05 * total
        assert (result.risk_at(*point), result.explain(*point)["risk"]) == approx(
            (expected, expected), rel=0.004
        )
    assert result.risk_at(*150 * along) == approx(result.explain(*150 * along)["risk"], rel=0.002)


def windy_plant(rng):
    corners = rng.uniform(-60, 60, (3, 2)).tolist()
    gas = {
        "substance": "methane",
        "pressure_abs_kpa": 900,
        "isolation_s": 5,
        "jet_towards": rng.uniform(0, 360),
    }
    return {
        "climate": EIGHT,
        "settings": {"escalation": "none"},
        "scenario": [
            stated("pool_fire", shapely.box(-30, -30, 20, 10).difference(shapely.box(-20, -20, 30, 0))),
            jet(50, *rng.uniform(-40, 40, 2).tolist(), jet_towards=rng.uniform(0, 360)),
        ],
        "equipment": [
            pipe([(-80, 0), (80, 0), (80, 3), (83, 5)], "east", release_m3=4),
            pipe(corners, "bent", **gas),
        ],
    }


@pytest.mark.parametrize("seed", range(3))
def test_the_bounds_hold_with_sectors_and_close_in_on_the_field(assess, seed):
    rng = np.random.default_rng(seed)
    field = assess(**windy_plant(rng))._findings.field
    x, y = rng.uniform(-100, 100, (2, 6000))
    y[:1000], x[1000:1500] = 0, x[1000:1500] / 20 + 80
    radius = np.exp(rng.uniform(-5, 4, len(x)))
    angle, way = rng.uniform(0, 2 * np.pi, len(x)), radius * np.minimum(rng.uniform(0, 2, len(x)), 1)
    risk = field.at(x + way * np.cos(angle), y + way * np.sin(angle))
    assert np.all(field.at_least(x, y, radius) <= risk * (1 + 1e-12))
    assert np.all(field.at_most(x, y, radius) >= risk * (1 - 1e-12))
    tiny = np.full(len(x), 1e-5)
    assert np.mean(field.at_most(x, y, tiny)[1000:] <= 1.001 * field.at_least(x, y, tiny)[1000:]) > 0.999


def test_contours_and_peaks_follow_the_sectors(assess):
    rng = np.random.default_rng(7)
    yard = shapely.box(-70, -40, 90, 40)
    result = assess(**windy_plant(rng), area=[{"id": "yard", "geometry": yard}])
    x, y = rng.uniform(-120, 120, (2, 40_000))
    risks = result.risk_at(x, y)
    for level, ground in result.contours([1e-7, 3e-6])[["level", "geometry"]].values:
        assert np.all(risks[shapely.contains_xy(ground.buffer(-0.7), x, y)] >= level)
        assert np.all(risks[~shapely.contains_xy(ground.buffer(0.7), x, y)] < level)
    assert result.summary["areas"][0]["potential_risk"] >= risks[shapely.contains_xy(yard, x, y)].max()


@pytest.mark.parametrize(
    ("climate", "words"),
    [
        (rose(0.1, (0, 5, 0.5), (180, 5, 0.5)), "add up to 1.1, but must add up to 1"),
        (rose(None, (0, 5, 0.8)), "calm (none) and the shares of wind (0.8)"),
        (rose(0.1, (0, 5, 0.5), (180, 5, 40)), "wind[2].share is 40, but must be at most 1"),
        (rose(0.1, ("NX", 5, 0.9)), 'wind[1].from is "NX", but must be degrees from north'),
        (rose(0.1, (400, 5, 0.9)), "wind[1].from is 400"),
        (rose(0.1, (0, None, 0.9)), "wind[1].speed_m_s is missing"),
        (CLIMATE | {"wind": 5}, "wind is 5, but must be a list"),
    ],
)
def test_a_faulty_rose_gets_one_clear_error(errors, climate, words):
    (line,) = errors(scenario=FIRE, climate=climate)
    assert line.startswith("site.toml, [climate]")
    assert words in line
