"""One site in many systems. Ground distances are laid out along geodesics, apart from our projections."""

import json

import numpy as np
import pytest
import rasterio
import shapely
from pyproj import Geod, Transformer
from pytest import approx

import by_hand
import georisk
from sample_sites import flash, home, stated, tank

GEOD = Geod(ellps="WGS84")
MSK = (
    "+proj=tmerc +lon_0=38.48333333333 +x_0=2250000 +y_0=-5712900.566 +ellps=krass "
    "+towgs84=23.57,-140.95,-79.8,0,0.35,0.79,-0.22 +units=m"
)
PLACES = [
    ("EPSG:4326", 38.2, 55.5),
    ("EPSG:4326", 88.2, 69.3),
    ("EPSG:4326", 179.999, 65.0),
    ("EPSG:3857", 38.2, 55.5),
    ("EPSG:3857", 10.0, 0.0),
    ("EPSG:32660", 179.999, 65.0),
    ("EPSG:32637", 38.2, 55.5),
    ("EPSG:32637", 45.0, 45.0),
    ("EPSG:32734", 18.5, -33.9),
    ("EPSG:28407", 38.2, 55.5),
    ("EPSG:2263", -73.9, 40.7),
    ("EPSG:27572", 2.5, 46.8),
    (MSK, 38.2, 55.5),
]


@pytest.mark.parametrize(("crs", "lon", "lat"), PLACES)
def test_distances_are_metres_on_the_ground_and_exports_land_in_place(assess, tmp_path, crs, lon, lat):
    to_crs = Transformer.from_crs(4326, crs, always_xy=True).transform

    def at(bearing, distance_m):
        return to_crs(*GEOD.fwd(lon, lat, bearing, distance_m)[:2])

    fires = [
        stated("explosion", shapely.Point(at(0, 0)), mass_kg=5000),
        flash(shapely.Point(at(0, 0)), 100, 1e-3, "F"),
    ]
    result = assess(crs=crs, scenario=fires, residential=[home(shapely.Point(at(45, 200)))])
    for bearing in (0, 90, 200):
        inner, outer = (1e-5 * by_hand.explosion(300 * scale, 5000) for scale in (0.999, 1.001))
        assert outer < result.risk_at(*at(bearing, 300)) < inner
    assert shapely.Point(result.summary["residential"][0]["at"]).distance(shapely.Point(at(45, 200))) < 1e-6

    result.write(tmp_path / "out", cell_m=5, levels=[1e-4])
    (feature,) = json.loads((tmp_path / "out" / "contours.geojson").read_text())["features"]
    outline = shapely.geometry.shape(feature["geometry"])
    lons, lats = shapely.get_coordinates(outline).T
    assert outline.is_valid
    assert np.abs(lons).max() <= 180
    off_the_cut = np.abs(lons) < 180
    assert GEOD.inv(lons, lats, np.full_like(lons, lon), np.full_like(lats, lat))[2][off_the_cut] == approx(
        100, abs=0.3
    )

    with rasterio.open(tmp_path / "out" / "risk-site.tif") as raster:
        to_raster = Transformer.from_crs(4326, raster.crs.to_wkt(), always_xy=True).transform
        for bearing in (0, 270):
            points = [to_raster(*GEOD.fwd(lon, lat, bearing, distance_m)[:2]) for distance_m in (98.5, 101.5)]
            assert [value[0] > 1e-3 for value in raster.sample(points)] == [True, False]
    assert result.contours([1e-4]).crs == crs


def test_the_datum_shift_is_recorded_and_a_guess_is_a_warning(assess):
    known = assess(crs="EPSG:28407", equipment=[tank(x=7450000, y=6150000)])
    assert "Pulkovo 1942 to WGS 84" in known.summary["transformation"]["to_wgs84"]
    assert not any("datum" in warning for warning in known.warnings)
    guessed = assess(crs="+proj=tmerc +lon_0=39 +ellps=krass", equipment=[tank(y=6150000)])
    assert any("no datum shift is known" in warning for warning in guessed.warnings)


def test_coordinates_that_cannot_be_in_their_system(errors):
    assert "is no place" in errors(crs="EPSG:4326", equipment=[tank(x=450000, y=6150000)])[0]
    assert "outside the area" in errors(crs="EPSG:32637", equipment=[tank(x=6150000, y=450000)])[0]


def test_a_point_that_is_nowhere_is_refused_and_a_distant_one_is_flagged(tank_farm):
    with pytest.raises(georisk.GeoriskError, match="no place"):
        tank_farm.risk_at([0, float("nan")], 0)
    assert "km from the site" in tank_farm.explain(6150000, 450000)["warning"]


@pytest.mark.parametrize(("crs", "x", "y"), [("EPSG:3857", 20037400, 9600000), ("EPSG:4326", -179.999, 65)])
def test_a_raster_that_straddles_180_degrees_stays_small(assess, tmp_path, crs, x, y):
    assess(crs=crs, scenario=[flash(shapely.Point(x, y), 100)]).write(tmp_path / "out", cell_m=50)
    with rasterio.open(tmp_path / "out" / "risk-site.tif") as raster:
        assert raster.shape == approx((400, 400), abs=2)
        assert next(raster.sample([(x, y)])) == np.float32(1e-5)
