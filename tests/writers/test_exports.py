"""GeoPackage and KML, read back by GDAL."""

import math

import ezdxf
import pyogrio
import pytest
import shapely
from pytest import approx

from sample_sites import flash, home

NAME = '=<b>&"Ё"</b>]]>'


@pytest.mark.parametrize(
    ("crs", "x", "y"), [("EPSG:28407", 7_450_000, 6_150_000), ("EPSG:4326", 38.2, 55.5), ("local", 0, 0)]
)
def test_each_export_has_the_contour_in_place_and_names_as_text(assess, tmp_path, crs, x, y):
    centre, out = shapely.Point(x, y), tmp_path / "out"
    out.mkdir()
    (out / "contours.kml").write_text("of an earlier site")
    result = assess(
        crs=crs, name=NAME, scenario=[flash(centre, 100, id=NAME)], residential=[home(centre, 3, NAME)]
    )
    result.write(out, cell_m=50, levels=[1e-6])
    expected = result.contours([1e-6])
    (ground,) = expected.geometry

    contours = pyogrio.read_dataframe(out / "results.gpkg", layer="contours")
    assert (contours.level[0], contours.geometry[0].symmetric_difference(ground).area) == (1e-6, 0)
    assert contours.crs.is_engineering if crs == "local" else contours.crs == crs
    homes = pyogrio.read_dataframe(out / "results.gpkg", layer="residential")
    assert homes[["id", "people", "individual_risk", "ok"]].values.tolist() == [
        [NAME, 3, approx(1e-5), False]
    ]
    assert list(pyogrio.read_dataframe(out / "results.gpkg", layer="zones").scenario) == [NAME] * 2

    (ring,) = ezdxf.readfile(out / "contours.dxf").modelspace().query("LWPOLYLINE")
    drawn = shapely.Polygon(ring.get_points("xy"))
    assert drawn.area == approx(math.pi * 100**2, rel=2e-3)
    assert drawn.centroid.coords[0] == approx((0, 0) if crs == "EPSG:4326" else (x, y), abs=0.1)

    if crs == "local":
        assert not (out / "contours.kml").exists()
        return
    (kml,) = pyogrio.read_dataframe(out / "contours.kml", layer="contours").to_crs(expected.crs).geometry
    assert kml.symmetric_difference(ground).area < 1e-4 * ground.area
    assert list(pyogrio.read_dataframe(out / "contours.kml", layer="equipment").Name) == [NAME]
