"""`map.html` in a real browser, with no network."""

import base64
import io
import math
import re

import numpy as np
import pytest
from PIL import Image
from pyproj import Transformer
from pytest import approx
from shapely import Point, box

from georisk.scenarios.zones import zones
from georisk.writers.web.risk_map import write_map
from sample_buildings import SMOKE, building, house, room
from sample_sites import bund, flash, home, jet, pipe, rose, stated, tank, vessel

MARKUP = "<img src=x onerror=alert(1)></script>{{ 7*191 }} $x$ & Ёж"


def map_of(result, folder, levels=(1e-8, 1e-6)):
    findings, path = result._findings, folder / "map.html"
    found = list(zones(findings.scenarios, findings.site.edition))
    write_map(path, findings, result._ground_above(levels), found)
    return path.as_uri()


def click_at(page, lat, lng):
    """With the mouse, on a view that has the place in its middle. Gives the risk, and where it fell."""
    page.evaluate(
        "([lat, lng]) => { map.closePopup(); map.setView([lat, lng], map.getMaxZoom() - 3, {animate: "
        "false}); map.once('click', e => { window.fell = e.latlng; }); }",
        [lat, lng],
    )
    size = page.evaluate("map.getSize()")
    page.mouse.click(size["x"] / 2, size["y"] / 2)
    fell = page.evaluate("fell")
    return float(page.locator(".explained").last.get_attribute("data-risk")), fell["lat"], fell["lng"]


def toggle(page, name):
    page.hover(".leaflet-control-layers")
    page.locator(".leaflet-control-layers label", has_text=name).click()


def test_a_click_on_the_tank_farm_gives_what_at_gives(tab, tank_farm, tmp_path):
    page = tab(map_of(tank_farm, tmp_path))
    to_lonlat = Transformer.from_crs(32637, 4326, always_xy=True)
    for x, y in (450000, 6150010), (450070, 6150000), (450000, 6150231), (450000, 6153031):
        risk, lat, lng = click_at(page, *to_lonlat.transform(x, y)[::-1])
        record = tank_farm.explain(*to_lonlat.transform(lng, lat, direction="INVERSE"))
        assert risk == approx(record["risk"], rel=0.02, abs=0)
    text = page.locator(".explained").last.inner_text()
    assert float(re.search(r"[\d.]+e-\d+", text)[0]) == approx(record["risk"], rel=0.02, abs=0)
    assert record["contributions"][0]["scenario"] in text


def test_the_pages_tables_hold_every_kind_of_harm(tab, assess, tmp_path):
    gas = {"substance": "methane", "pressure_gauge_kpa": 2000, "isolation_s": 120}
    result = assess(
        method="mchs-533",
        climate=rose(0.2, (270, 7, 0.5), (45, 4, 0.3)),
        settings={"escalation": "none"},
        bund=[bund(box(-25, -20, 25, 20))],
        equipment=[
            tank(),
            pipe([(-24, 18), (-20, 18)], release_m3=3),
            pipe([(100, -40), (100, 0), (140, 30)], "gas", jet_towards=90, **gas),
            vessel(x=-150, y=100),
        ],
        scenario=[jet(40, -100, -80), stated("pool_fire", box(0, 100, 70, 106), 1e-3, "ditch")],
    )
    page = tab(map_of(result, tmp_path, [1e-4]))
    points = [
        (35, 108),
        (72, 101),
        (104, -20),
        (27, 3),
        (-19, 17),
        (-130, -70),
        (-100, 140),
        (400, 0),
        (160, 35),
    ]
    for x, y in points:
        in_page = page.evaluate("([x, y]) => risksAt(tables, ...fitted(moves.toGround, x, y))", [x, y])
        exact = {each["scenario"]: each["risk"] for each in result.explain(x, y)["contributions"]}
        expected = [exact.get(name, 0) for name in page.evaluate("names")]
        assert in_page == approx(expected, rel=0.02, abs=1e-5 * sum(expected))
    assert click_at(page, 0, 50_000)[0] == 0


def test_layers_toggle_and_zones_show(tab, assess, tmp_path):
    homes = [
        home(box(40, -5, 50, 5), 30, "near"),
        home(box(-90, -5, -80, 5), 10, "west"),
        home(Point(500, 0), 5, "far"),
    ]
    page = tab(map_of(assess(scenario=[flash(Point(0, 0), 100)], residential=homes), tmp_path))
    drawn = {
        "Homes over the limit": 'path[fill="#e31a1c"]',
        "Homes within the limit": 'path[fill="#6baed6"]',
        "Worst point of a failing zone": 'path[fill="#ffff33"]',
        "Risk contours": ".line-label",
        "Potential risk": ".leaflet-image-layer",
    }
    for name, selector in drawn.items():
        counts = [page.locator(f".folium-map {selector}").count()]
        for _ in range(2):
            toggle(page, name)
            counts.append(page.locator(f".folium-map {selector}").count())
        assert counts[0] == counts[2] > counts[1] == 0, name
    toggle(page, "Where the social risk falls")
    assert page.locator("#social").is_visible()
    page.mouse.move(*page.evaluate("Object.values(map.latLngToContainerPoint([3, 47]))"))
    assert "Bears 75 % of the social risk" in page.locator(".leaflet-tooltip").last.inner_text()

    page.select_option("#accident", label="S")
    assert "100 m: Death is certain in the flame" in page.inner_text("#zones")
    assert page.evaluate("zoneLayer.getBounds().toBBoxString().split(',').map(Number)") == approx(
        [-100, -100, 100, 100], abs=0.3
    )
    assert page.locator("aside img").evaluate("image => image.naturalWidth") > 100
    assert "the main sources are S (100 %)" in page.inner_text("aside")


def test_markup_in_a_name_stays_text(tab, assess, tmp_path):
    tables = {
        "scenario": [flash(Point(0, 0), 50, id=MARKUP)],
        "residential": [home(box(9, 9, 30, 30), id=MARKUP)],
    }
    page = tab(map_of(assess(name=MARKUP, language="ru", **tables), tmp_path))
    page.select_option("#accident", label=MARKUP)
    click_at(page, 20, 20)
    for selector in "h1", "aside table", ".explained", ".leaflet-tooltip":
        assert MARKUP in page.locator(selector).last.inner_text()
    assert "1·10⁻⁵" in page.inner_text(".explained")
    assert page.locator('img[src="x"]').count() == 0


@pytest.mark.parametrize(("crs", "lon", "lat"), [("EPSG:32637", 47.5, 69.3), ("EPSG:4326", 179.999, 69.3)])
def test_the_raster_lies_on_the_contours_in_the_far_north(tab, assess, tmp_path, crs, lon, lat):
    """The flash fire is a disc of 2 km on the ground, 8.5° from the zone's meridian, or across 180°."""
    from pyproj import Geod

    centre = Point(Transformer.from_crs(4326, crs, always_xy=True).transform(lon, lat))
    page = tab(map_of(assess(crs=crs, scenario=[flash(centre, 2000)]), tmp_path))
    address, (south, west, north, east) = page.evaluate(
        """() => { let found; map.eachLayer(each => { if (each instanceof L.ImageOverlay) found ??= each; });
        const box = found.getBounds();
        return [found.getElement().src, [box.getSouth(), box.getWest(), box.getNorth(), box.getEast()]]; }"""
    )
    opacity = np.array(Image.open(io.BytesIO(base64.b64decode(address.split(",")[1]))).convert("RGBA"))[
        ..., 3
    ]

    def mercator(lat):
        return math.asinh(math.tan(math.radians(lat)))

    for bearing in range(0, 360, 30):
        for distance_m, is_in in (1990, True), (2010, False):
            x, y, _ = Geod(ellps="WGS84").fwd(lon, lat, bearing, distance_m)
            row = (mercator(north) - mercator(y)) / (mercator(north) - mercator(south)) * opacity.shape[0]
            column = (x - west) % 360 / (east - west) * opacity.shape[1]
            assert (opacity[int(row), int(column)] > 0) == is_in
    assert click_at(page, lat + 0.0178, lon)[0] == approx(1e-5)
    assert click_at(page, lat + 0.0181, lon)[0] == 0


def test_buildings_and_the_zones_of_burning_objects_show(tab, assess, tmp_path):
    result = assess(building=[building(room(), x=-300)], burning_object=[house(**SMOKE)])
    page = tab(map_of(result, tmp_path))
    page.hover('.folium-map path[fill="#c9b8a3"]')
    # A fire of 1e-3 a year, from which all but 0.001 × 0.999 get out.
    assert "A: 9.99e-7 a year" in page.locator(".leaflet-tooltip").last.inner_text()
    page.select_option("#accident", label="O")
    # The guide's formula 44: 0.282 × sqrt(10 × 4 × 260/1.5).
    assert "23.5 m: 1.5 kW/m²" in page.inner_text("#zones")
    assert "adds nothing to the risk" in page.inner_text("#zones")
    assert page.locator('.folium-map path[stroke="#555555"]').count() == 2
