"""Other projects' files. Each is read as its own project says, or is refused with its cause."""

import csv
import math

import pyogrio
import pytest
import rasterio
import shapely
from pyproj import Transformer
from pytest import approx

from georisk import GeoriskError
from georisk.readers.files import local_file
from georisk.readers.formats import read_records
from georisk.readers.inbox import Inbox
from georisk.readers.layer import Layer
from sample_files import warnings_of
from sample_sites import flash, tank


@pytest.fixture
def formats(outside_data):
    return outside_data / "formats"


@pytest.fixture
def read(formats):
    def records(name, **keys):
        layer = Layer(role="area", path=name, **keys)
        return read_records(local_file(formats / name, Inbox(formats)), layer, with_geodata=True)

    return records


@pytest.mark.parametrize(
    ("name", "layer", "count", "column", "first"),
    [
        ("shp/no_cpg/rus-windows-1251.shp", None, 2, "TEXT", "Кириллица"),
        ("shp/with_cpg/rus-windows-1251.shp", None, 2, "TEXT", "Кириллица"),
        ("shp/shapefile-point-utf8.zip", None, 1, "unicode", "Значимость"),
        ("shp/shapefile-point-win1251.zip", None, 1, "unicode", "Значимость"),
        ("shp/two-layers.zip", "layer2", 2, "name_line", "Line one"),
        ("mapinfo/tab-win1251.TAB", None, 3, "Поле_А", "Значение А"),
        ("mapinfo/win1251.mif", None, 3, "Поле_Д", "Значение Д"),
        ("mapinfo/small_ntf.mif", None, 2, "OWNER", "Shiffer"),
        ("gpkg/mixed_crs.gpkg", "oregon_2269", 1, "NAME", "Oregon"),
        ("kml/Albania.kmz", None, 63, "Name", "KE-839"),
        ("kml/google_samples.kml", "google campus", 4, "Name", "Building 40"),
    ],
)
def test_text_and_system(read, name, layer, count, column, first):
    records = read(name, layer=layer)
    assert (len(records.rows), records.rows[0].cells[column][: len(first)]) == (count, first)
    assert records.crs.is_projected or records.crs.is_geographic


@pytest.mark.parametrize(
    "name", ["mapinfo/all_geoms.tab", "mapinfo/small_nonearth.mif", "gpkg/null_crs_gdal.gpkg"]
)
def test_files_with_no_system(read, name):
    records = read(name)
    assert (records.crs, records.crs_fault) == (None, None)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    "name", ["LWPOLYLINE-OCS", "block-basepoint", "circle", "closed_polyline_with_bulge"]
)
def test_a_drawings_lines_are_where_gdal_has_them(read, formats, name):
    ours = [row.geometry for row in read(f"dxf/{name}.dxf", units="m").rows]
    ours = shapely.GeometryCollection([each.boundary if each.area else each for each in ours])
    theirs = shapely.GeometryCollection(
        list(pyogrio.read_dataframe(formats / f"dxf/{name}.dxf", force_2d=True).geometry)
    )
    assert ours.length == approx(theirs.length, rel=1e-3)
    assert ours.hausdorff_distance(theirs) < 1e-3 * math.dist(ours.bounds[:2], ours.bounds[2:])


def test_what_gdal_would_lose_of_a_drawing(read):
    assert read("dxf/closed_polyline_with_bulge.dxf", units="m", layer="test").rows[0].geometry.area > 0
    block = read("dxf/attrib.dxf", units="mm").rows[0]
    assert (block.cells["MYATT1"], block.cells["MYATTCONSTANT"]) == ("super test", "Constant attribute")
    assert (block.is_circle, block.geometry.area) == (True, approx(math.pi * 0.05**2))
    assert read("dxf/zcad_by_trace_cp1251.dxf", units="mm", layer="plan").format == "DXF in cp1251"


def test_geodata_puts_the_houses_of_parliament_in_westminster(load, formats):
    layer = {"role": "area", "path": str(formats / "dxf/houses_of_parliament_georeferenced.dxf")}
    site = load(crs="EPSG:4326", scenario=[flash(shapely.Point(-0.1256, 51.4983), 9)], layer=[layer])
    # The file gives that place as its marker, on the building's south-west corner.
    assert site.areas[0].geometry.distance(site.scenarios[0].geometry) < 15
    assert site.areas[0].geometry.area == approx(3e4, rel=0.1)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("dxf/assorted.dxf", "256QSW"),
        ("dxf/hatch.dxf", "missing ENDSEC"),
        ("dxf/lwpolyline_smooth.dxf", "missing 'AcDbPolyline'"),
        ("dxf/circle.dxf", "does not say what its unit is"),
        ("dxf/bin_dxf_r2000.dxf", "only texts"),
        ("geojson/srs_name.geojson", "a crs of its own"),
        ("gpkg/mixed_crs.gpkg", "oregon_2269"),
        ("gpkg/null_crs_gdal.gpkg", "look like degrees"),
        ("shp/two-layers.zip", "layer1"),
        ("msk.csv", "no geometry"),
    ],
)
def test_refusals(load, formats, name, words):
    layer = {"role": "area", "path": str(formats / name)}
    with pytest.raises(GeoriskError, match=words):
        load(crs="EPSG:32637", equipment=[tank(x=450_000, y=6_150_000)], layer=[layer])


def test_the_head_count_of_a_raster_in_mollweide(load, formats):
    with rasterio.open(path := formats / "raster/GHS_POP_2015_1km_mollweide.tif") as raster:
        total = raster.read(1, masked=True).sum()
        place = Transformer.from_crs(raster.crs.to_wkt(), 4326, always_xy=True).transform(*raster.xy(15, 21))
    site = load(
        crs="EPSG:4326",
        scenario=[flash(shapely.Point(place), 9)],
        layer=[{"role": "residential", "path": str(path)}],
    )
    assert sum(each.people for each in site.residential) == approx(total, rel=1e-12)
    # The projection keeps areas, though on a sphere.
    assert [each.geometry.area for each in site.residential] == approx(
        [1e6] * len(site.residential), rel=0.005
    )


def test_an_images_world_file_and_prj(load, formats):
    # The world file's first pixel, by the system of the .prj.
    place = Transformer.from_crs(32633, 4326, always_xy=True).transform(347671.1016, 5196940.1822)
    site = load(
        crs="EPSG:4326",
        scenario=[flash(shapely.Point(place), 9)],
        plan={"path": str(formats / "raster/Pk50095.png")},
    )
    assert site.backdrop.to_ground(0.5 / 273, 0.5 / 245) == approx(
        site.scenarios[0].geometry.coords[0], abs=0.01
    )


def test_russian_local_systems(load, errors, formats):
    for name, crs in list(csv.reader((formats / "msk.csv").read_text("utf-8").splitlines()))[1:]:
        x = float(crs.split("+x_0=")[1].split()[0]) + 20_000
        y = 450_000 if x > 1e6 else 9000
        site = load(crs=crs, equipment=[tank(x=x, y=y)])
        assert 40 < site.frame.lonlat[1] < 60
        assert ("GOST's signs" in warnings_of(site)) == ("flipped" in name)
        if x > 1e6:
            assert "swapped it would fit" in errors(crs=crs, equipment=[tank(x=y, y=x)])[0]
