"""A local plan tied to the earth, and a plan as the map's backdrop."""

import base64
import io
import json
import math
import re

import ezdxf
import numpy as np
import pyogrio
import pytest
import rasterio
import shapely
from PIL import Image
from pyproj import Geod, Transformer
from pytest import approx
from scipy import ndimage

from sample_files import warnings_of, write_tiff
from sample_sites import flash, jet, write_layer

GEOD = Geod(ellps="WGS84")
FIRE = [flash(shapely.Point(100, 200), 50)]


def on_earth(x, y, lon=88.2, lat=69.3):
    """The plan's y points 30° east of north, and its (100, 200) is at the given place."""
    return list(
        GEOD.fwd(lon, lat, 30 + math.degrees(math.atan2(x - 100, y - 200)), math.hypot(x - 100, y - 200))[:2]
    )


def tie(*points, change=lambda x, y: [x, y]):
    return {
        "crs": "EPSG:4326",
        "points": [{"plan": change(*each), "map": on_earth(*each)} for each in points],
    }


THREE = (100, 200), (900, 250), (300, -600)


@pytest.mark.parametrize("keys", [{"tie": tie(*THREE)}, {"tie": tie(THREE[0]), "north_deg": 330}])
def test_a_tied_plan_takes_and_gives_layers_on_the_earth(assess, tmp_path, keys):
    homes = write_layer(tmp_path / "homes.geojson", [(shapely.Point(on_earth(-1500, 700)), {"people": 3})])
    northwards = jet(40, 100, 200, jet_towards="N", horizontal_jet_share=1)
    result = assess(
        scenario=[flash(shapely.Point(-400, 0), 50), northwards],
        layer=[{"role": "residential", "path": homes}],
        **keys,
    )
    assert (result.summary["crs"], result.summary["residential"][0]["at"]) == (
        "local",
        approx([-1500, 700], abs=0.01),
    )
    assert result.risk_at([100 - 15, 100], [200 + 26, 230]).tolist() == approx([1e-5, 0])

    result.write(out := tmp_path / "out", cell_m=50, levels=[1e-6])
    for name, options in (
        ("contours.geojson", {}),
        ("contours.kml", {"layer": "contours"}),
        ("results.gpkg", {"layer": "contours"}),
    ):
        (ground,) = pyogrio.read_dataframe(out / name, **options).to_crs(4326).geometry
        assert [ground.contains(shapely.Point(on_earth(x, 0))) for x in (-449, -451)] == [True, False]
    with rasterio.open(out / "risk-site.tif") as raster:
        x, y = Transformer.from_crs(4326, raster.crs.to_wkt(), always_xy=True).transform(*on_earth(-448, 0))
        assert (x, y, next(raster.sample([(x, y)]))[0]) == approx((-448, 0, 1e-5), abs=0.01)


def test_north_on_a_plan_with_no_tie(assess):
    result = assess(north_deg=90, scenario=[jet(40, jet_towards="N", horizontal_jet_share=1)])
    assert result.risk_at([30, 0], [0, 30]).tolist() == approx([1e-5, 0])


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"tie": tie(*THREE, change=lambda x, y: [y, x])}, "mirror image"),
        ({"tie": tie(*THREE, change=lambda x, y: [1000 * x, 1000 * y])}, "must be in metres"),
        ({"tie": tie(*THREE, (0, 0), change=lambda x, y: [x or 400, y])}, "point 4 is"),
        ({"tie": tie(THREE[0])}, "give north_deg"),
        ({"tie": tie(THREE[0], THREE[0])}, "under 10 m apart"),
        ({"tie": tie(*THREE), "crs": "EPSG:32645"}, 'only for crs = "local"'),
        ({"tie": tie(*THREE) | {"points": [{"plan": [1], "map": [1, 2]}]}}, "points[1].plan is [1]"),
    ],
)
def test_a_bad_tie_gets_one_clear_error(errors, keys, words):
    (line,) = errors(scenario=FIRE, **keys)
    assert words in line


def marked():
    """White, with a black spot whose middle is 150 pixels from the left and 50 from the top."""
    pixels = np.full((300, 400), 255, np.uint8)
    pixels[46:54, 146:154] = 0
    return pixels


def spot_on_the_map(page, is_mercator):
    data, bounds = re.search(
        r'base64,([^"]+)",\s*(\[\[.*?\]\])', page[page.index("imageOverlay(\n") :]
    ).groups()
    pixels = np.asarray(Image.open(io.BytesIO(base64.b64decode(data))).convert("RGBA"))
    is_inside = ndimage.binary_erosion(pixels[..., 3] == 255, iterations=3)
    row, column = np.add(ndimage.center_of_mass(np.maximum(240.0 - pixels[..., 0], 0) * is_inside), 0.5)
    flat = Transformer.from_crs(4326, 3857 if is_mercator else 4326, always_xy=True).transform
    (west, south), (east, north) = (flat(x, y) for y, x in json.loads(bounds))
    place = west + column / pixels.shape[1] * (east - west), north - row / pixels.shape[0] * (north - south)
    return flat(*place, direction="INVERSE")


@pytest.mark.parametrize("form", ["world file", "GeoTIFF", "points"])
def test_an_image_lies_true_far_north_and_off_the_meridian(assess, tmp_path, form):
    crs, x, y = "EPSG:32645", 660_000, 7_700_000
    Image.fromarray(marked()).save(tmp_path / "plan.png")
    plan = {"path": str(tmp_path / "plan.png")}
    if form == "GeoTIFF":
        plan["path"] = write_tiff(tmp_path / "plan.tif", marked(), x - 1500, y + 500, 10, crs)
    elif form == "points":
        plan |= {
            "crs": crs,
            "points": [
                {"pixel": [0, 0], "at": [x - 1500, y + 500]},
                {"pixel": [400, 300], "at": [x + 2500, y - 2500]},
            ],
        }
    else:
        (tmp_path / "plan.PGW").write_text(f"10\n0\n0\n-10,0\n{x - 1495}\n{y + 495}\n")
        (tmp_path / "plan.prj").write_text(rasterio.CRS.from_string(crs).to_wkt())
    place = Transformer.from_crs(crs, 4326, always_xy=True).transform(x, y)
    assess(crs="EPSG:4326", scenario=[flash(shapely.Point(place), 50)], plan=plan).write(
        tmp_path / "out", cell_m=50
    )
    found = spot_on_the_map((tmp_path / "out" / "map.html").read_text("utf-8"), True)
    assert GEOD.inv(*place, *found)[2] < 2


def test_a_turned_image_on_a_plan_with_no_tie(assess, tmp_path):
    Image.fromarray(marked()).convert("1").save(tmp_path / "plan.bmp")
    points = [{"pixel": [0, 50], "at": [20, -100]}, {"pixel": [400, 50], "at": [20, 100]}]
    result = assess(scenario=FIRE, plan={"path": str(tmp_path / "plan.bmp"), "points": points})
    result.write(tmp_path / "out", cell_m=50)
    assert spot_on_the_map((tmp_path / "out" / "map.html").read_text("utf-8"), False) == approx(
        (20, -25), abs=0.1
    )
    assert any("none of the equipment stands on it" in each for each in result.warnings)


def test_a_drawing_shows_the_layers_that_are_on(load, tmp_path):
    document = ezdxf.new(units=4)
    document.layers.add("off").off()
    document.modelspace().add_lwpolyline([(0, 0), (300_000, 0), (300_000, 400_000)], close=True)
    document.modelspace().add_line((0, 0), (90_000, 900_000), {"layer": "off"})
    document.saveas(path := tmp_path / "plan.dxf")
    site = load(scenario=[flash(shapely.Point(50, 50), 50)], plan={"path": str(path)})
    assert (site.backdrop.length, warnings_of(site)) == (approx(1200), "")
    assert load(scenario=FIRE, plan={"path": str(path), "layers": ["OFF"]}).backdrop.bounds == (0, 0, 90, 900)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({}, "nothing places it"),
        (
            {"points": [{"pixel": [0, 0], "at": [0, 0]}, {"pixel": [500, 0], "at": [9, 0]}]},
            "outside the image",
        ),
        ({"units": "mm"}, "only for a drawing"),
    ],
)
def test_a_bad_plan_gets_one_clear_error(errors, tmp_path, keys, words):
    Image.fromarray(marked()).save(tmp_path / "plan.jpg")
    (line,) = errors(scenario=FIRE, plan={"path": str(tmp_path / "plan.jpg")} | keys)
    assert words in line
