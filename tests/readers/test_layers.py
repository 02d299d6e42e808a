import hashlib

import pytest
import shapely
from pyproj import Transformer
from pytest import approx

from sample_sites import PETROL, tank, write_layer

DEFAULTS = {
    "type": "tank",
    "substance": PETROL,
    "diameter_m": 10,
    "height_m": 10,
    "fill": 0.5,
    "roof": "fixed",
}
HERE, THERE = shapely.Point(38.2, 55.5), shapely.Point(38.201, 55.5)


@pytest.fixture
def site(tmp_path):
    """The tables of a site in UTM whose equipment is one layer."""

    def tables(features, members=None, **keys):
        write_layer(tmp_path / "tanks.geojson", features, **members or {})
        layer = {"role": "equipment", "path": "../tanks.geojson", "defaults": DEFAULTS} | keys
        return {"crs": "EPSG:32637", "layer": [layer]}

    return tables


def test_cells_columns_and_defaults(load, site, tmp_path):
    features = [
        (
            HERE,
            {"Номер": 9007199254740993, "H": "12.5", "Roof ": "floating", "contents_m3": 300, "owner": "x"},
        ),
        (THERE, {"Номер": None, "H": None, "Roof ": " "}),
        (
            shapely.LineString([HERE, THERE]),
            {"Номер": "P", "type": "pipeline", "diameter_mm": 100, "release_m3": 2},
        ),
    ]
    loaded = load(**site(features, columns={"id": "Номер", "height_m": "H"}))
    first, second, line = loaded.equipment
    assert (first.id, first.height_m, first.roof, first.volume_m3) == (
        "9007199254740993",
        12.5,
        "floating",
        300,
    )
    assert (second.id, second.height_m, second.roof, second.fill) == (
        "../tanks.geojson row 2",
        10,
        "fixed",
        0.5,
    )
    # A thousandth of a degree at 55.5° N is 63.2 m.
    assert line.geometry.length == approx(63.2, abs=0.1)
    assert first.centre.coords[0] == approx(Transformer.from_crs(4326, 32637).transform(55.5, 38.2), abs=1e-6)
    assert any('not used: "owner"' in str(warning) for warning in loaded.warnings)
    assert (
        loaded.inputs["../tanks.geojson"]
        == hashlib.sha256((tmp_path / "tanks.geojson").read_bytes()).hexdigest()
    )


def test_where_chooses_rows_which_keep_their_numbers(load, site):
    features = [(HERE, {"use": "water"}), (HERE, {"use": None}), (THERE, {"use": "бензин"})]
    loaded = load(**site(features, where="use IS NULL OR use = 'бензин'"))
    assert [item.origin.place for item in loaded.equipment] == ["row 2", "row 3"]
    assert "../tanks.geojson: no layer's where takes row 1." in map(str, loaded.warnings)


@pytest.mark.parametrize(
    "keys",
    [
        {"crs": "EPSG:32637"},
        {"members": {"crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::32637"}}}},
    ],
)
def test_a_layer_in_metres(load, site, keys):
    assert load(**site([(shapely.Point(450000, 6150000), {})], **keys)).equipment[0].centre.x == 450000


@pytest.mark.parametrize(
    ("features", "keys", "words"),
    [
        (
            [(HERE, {"id": "A"}), (THERE, {"id": "Б-3", "fill": 80})],
            {},
            "tanks.geojson, row 2 (Б-3): fill is 80",
        ),
        ([(HERE, {}), (None, {})], {}, "row 2: geometry is missing"),
        ([(HERE, {"roof": "flat"})] * 50, {}, 'row 3 and 47 more: roof is "flat"'),
        (
            [(HERE, {})] * 50,
            {"defaults": DEFAULTS | {"fill": 85}},
            "site.toml, layer 1, defaults: fill is 85",
        ),
        (
            [(HERE, {}), (shapely.Point(38.2, 45.5), {}), (shapely.Point(38.2, 45.501), {})],
            {},
            "probably swapped",
        ),
        ([(HERE, {"name": "A"})], {"columns": {"id": "nmae"}}, 'no column "nmae". Did you mean "name"?'),
        ([(HERE, {})], {"defaults": {"hieght_m": 3}}, 'Did you mean "height_m"?'),
        ([(HERE, {"fill": 0.1, "FILL": 0.9})], {}, "Rename one"),
        ([(HERE, {"use": "oil"})], {"where": "use = 'gas'"}, "keeps no row"),
        ([(HERE, {"use": "oil"})], {"where": "usage = 'oil'"}, "not an SQL condition on its columns (use)"),
        ([], {}, "no rows"),
        ([(shapely.Point(450000, 6150000), {})], {}, "names no crs"),
        ([(HERE, {})], {"layer": "pumps"}, 'its only layer is "tanks"'),
        ([(HERE, {})], {"path": "absent.geojson"}, "there is no file"),
        ([(HERE, {})], {"path": "//server/tanks.shp"}, "only local files"),
        ([(HERE, {})], {"path": "/vsizip/a.zip/tanks.geojson"}, "only local files"),
    ],
)
def test_a_mistake_in_a_layer_gets_one_clear_error(errors, site, features, keys, words):
    (line,) = errors(**site(features, **keys))
    assert words in line


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("{\n,", "line 2"),
        ("[]", "FeatureCollection"),
        ('{"type": "Feature", "properties": {"a": 1, "a": 2}}', "twice"),
    ],
)
def test_a_broken_file(errors, site, tmp_path, text, words):
    tables = site([])
    (tmp_path / "tanks.geojson").write_text(text)
    (line,) = errors(**tables)
    assert words in line


def test_a_local_plan_does_not_take_degrees_for_metres(errors, load, site):
    (line,) = errors(**site([(HERE, {})]) | {"crs": "local"})
    assert 'crs = "local"' in line
    assert load(**site([(HERE, {})], crs="local") | {"crs": "local"}).equipment[0].centre == HERE


def test_a_layer_of_homes_with_swapped_axes_never_passes(errors, tmp_path):
    homes = [(shapely.Point(55.5 + i / 1000, 38.2), {"people": 3}) for i in range(20)]
    layer = {"role": "residential", "path": write_layer(tmp_path / "homes.geojson", homes)}
    (line,) = errors(
        crs="EPSG:4326", equipment=[tank("A", 38.2, 55.5), tank("B", 38.201, 55.5)], layer=[layer]
    )
    assert "probably swapped" in line
