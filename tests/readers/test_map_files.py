"""GeoPackage, Shapefile, KML and MapInfo."""

import gzip
import json
import sqlite3
import struct
import zipfile
from contextlib import closing

import pytest
import shapely
from pyproj import Transformer
from pytest import approx

from sample_files import notes_of, warnings_of, write_gis, zipped
from sample_sites import flash, home, write_layer

UTM = "EPSG:32637"
FIRE = {"crs": UTM, "scenario": [flash(shapely.Point(450_000, 6_150_000), 50)]}
YARD = shapely.box(450_100, 6_150_000, 450_200, 6_150_050).difference(
    shapely.box(450_110, 6_150_010, 450_120, 6_150_020)
)
HOMES = [
    (YARD, {"id": "Дом № 1", "people_per_ha": 40.5}),
    (shapely.box(450_300, 6_150_000, 450_400, 6_150_100), {"id": "Ёлки", "people_per_ha": 12.0}),
]


def layer(path, **keys):
    return FIRE | {"layer": [{"role": "residential", "path": str(path)} | keys]}


def assert_homes(site, within_m=0.01):
    assert [each.id for each in site.residential] == ["Дом № 1", "Ёлки"]
    assert [each.head_count for each in site.residential] == approx([40.5 * 0.49, 12], rel=2e-3)
    assert site.residential[0].geometry.hausdorff_distance(YARD) < within_m


def in_system(crs):
    move = Transformer.from_crs(UTM, crs, always_xy=True).transform
    return [
        (shapely.force_3d(shapely.transform(each, move, interleaved=False), 150), cells)
        for each, cells in HOMES
    ]


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    ("name", "crs", "options"),
    [
        ("homes.gpkg", "EPSG:3857", {}),
        ("homes.gpkg", "EPSG:28407", {}),
        ("homes.shp", "EPSG:4326", {}),
        ("homes.shp", UTM, {"encoding": "cp1251"}),
        ("homes.tab", UTM, {"driver": "MapInfo File", "encoding": "cp1251"}),
        ("homes.mif", UTM, {"driver": "MapInfo File", "encoding": "cp1251"}),
        ("homes.mif", UTM, {"driver": "MapInfo File", "encoding": "utf-8"}),
    ],
)
def test_each_format_gives_the_same_homes(load, tmp_path, name, crs, options):
    (tmp_path / "set").mkdir()
    path = write_gis(tmp_path / "set" / name, in_system(crs), crs, **options)
    (tmp_path / "set" / "homes.cpg").unlink(missing_ok=True)
    assert_homes(site := load(**layer(path)))
    files = list((tmp_path / "set").iterdir())
    assert len(site.inputs) == 1 + len(files)
    assert options.get("encoding", "") in notes_of(site)
    assert_homes(
        load(**layer(zipped(tmp_path / "homes.zip", {f"Дома/{each.name.upper()}": each for each in files})))
    )


def kml(encoding="UTF-8"):
    def ring(side, line):
        points = " ".join(f"{x!r},{y!r},{z}" for x, y, z in line.coords)
        inside = f"<LinearRing><coordinates>{points}</coordinates></LinearRing>"
        return f"<{side}BoundaryIs>{inside}</{side}BoundaryIs>"

    marks = "".join(
        f'<Placemark id="0A{len(each.interiors)}"><name>{cells["id"]}</name><ExtendedData>'
        f'<Data name="people_per_ha"><value>{str(cells["people_per_ha"]).replace(".", ",")}</value></Data>'
        f"</ExtendedData><Polygon>{ring('outer', each.exterior)}"
        f"{''.join(ring('inner', hole) for hole in each.interiors)}</Polygon></Placemark>"
        for each, cells in in_system("EPSG:4326")
    )
    other = "<Placemark><Point><coordinates>38,55</coordinates></Point></Placemark>"
    return (
        f'<?xml version="1.0" encoding="{encoding}"?><kml xmlns="http://www.opengis.net/kml/2.2"><Document>'
        f"<Folder><name>Жильё</name>{marks}</Folder><Folder><name>Прочее</name>{other}</Folder></Document></kml>"
    ).encode(encoding)


@pytest.mark.parametrize("encoding", ["UTF-8", "windows-1251"])
def test_a_kml_folder_is_chosen_by_name(load, errors, tmp_path, encoding):
    (path := tmp_path / "homes.kml").write_bytes(kml(encoding))
    for each in path, zipped(tmp_path / "homes.kmz", {"doc.kml": path}):
        assert_homes(site := load(**layer(each, layer="жилье")))
        assert not site.warnings
        assert 'the layers "Жильё", "Прочее"' in errors(**layer(each))[0]


@pytest.mark.filterwarnings("ignore")
def test_a_file_that_names_no_system(load, errors, tmp_path):
    site = load(**layer(write_gis(tmp_path / "metres.shp", HOMES, None)))
    assert_homes(site)
    assert "taken to be in the site's" in warnings_of(site)
    path = write_gis(tmp_path / "degrees.shp", in_system("EPSG:4326"), None)
    assert "look like degrees" in errors(**layer(path))[0]
    assert "look like degrees" in errors(**layer(path) | {"crs": "local"})[0]
    assert_homes(load(**layer(path, crs="EPSG:4326")))
    turned = [(shapely.transform(each, lambda points: points[:, ::-1]), cells) for each, cells in HOMES]
    assert_homes(load(**layer(write_gis(tmp_path / "turned.shp", turned, None), x_is_north=True)))


def test_a_repaired_ring_is_reported(load, tmp_path):
    corners = [[450_000 + x, 6_150_100 + y] for x, y in ((0, 0), (100, 0), (100, 100), (0, 100))]
    rings = [corners, [corners[index] for index in (0, 2, 1, 3, 0)]]
    features = [
        {
            "type": "Feature",
            "properties": {"people_per_ha": 8},
            "geometry": {"type": "Polygon", "coordinates": [ring]},
        }
        for ring in rings
    ]
    (path := tmp_path / "homes.geojson.gz").write_bytes(
        gzip.compress(json.dumps({"type": "FeatureCollection", "features": features}).encode())
    )
    site = load(**layer(path, crs=UTM))
    assert [each.head_count for each in site.residential] == approx([8, 4])
    assert "row 1: its ring was open" in warnings_of(site)
    assert "row 2: its outline was repaired: Self-intersection[450050 6150150]" in warnings_of(site)


def test_openstreetmaps_tags_keep_their_own_meaning(load, tmp_path):
    tags = {"name": "Дом", "type": "multipolygon", "population": "900", "height": "12"}
    path = write_layer(tmp_path / "osm.geojson", [(each, tags) for each, _ in in_system("EPSG:4326")])
    site = load(**layer(path, defaults={"people": 3}))
    assert [each.people for each in site.residential] == [3, 3]
    assert '"name", "type", "population", "height"' in warnings_of(site)


def test_a_home_within_a_zone_is_a_warning(load):
    site = load(**FIRE, residential=[home(YARD), home(shapely.Point(450_150, 6_150_030), id="P")])
    assert 'it overlaps "P"' in warnings_of(site)


POINTER = b"<OGRVRTDataSource><SrcDataSource>other.csv</SrcDataSource></OGRVRTDataSource>"


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        *(
            (f"a{suffix}", POINTER, "whatever its name says")
            for suffix in (".gpkg", ".shp", ".kml", ".tab", ".mif")
        ),
        ("a.tab", b'!table\nDefinition Table\n File "b.tif"\n Type "RASTER"', "only points at other tables"),
        ("a.shp", b"\0\0\x27\x0a", '"a.shx" is missing'),
        ("a.gpkg", b"SQLite format 3\0" + bytes(200), "damaged GeoPackage"),
        ("a.kml", b"<kml><Document>", "damaged KML"),
        ("a.dbf", b"", 'Name the main one, "a.shp"'),
        ("a.dwg", b"AC1032", "Export it as DXF"),
        ("a.dxf", b"AC1032", "Export it as DXF"),
        ("a.zip", b"PK", "cannot be unpacked"),
        ("a.pdf", b"%PDF", "no kind of file that is read"),
        ("a.tif", b"<VRTDataset/>", "no TIFF file"),
    ],
)
def test_a_file_that_cannot_be_used_says_why(errors, tmp_path, name, content, words):
    (tmp_path / name).write_bytes(content)
    (line,) = errors(**layer(tmp_path / name))
    assert words in line


def test_an_archive_is_measured_before_it_is_unpacked(errors, tmp_path):
    with zipfile.ZipFile(path := tmp_path / "big.zip", "w") as archive:
        archive.writestr("a.shp", b"x")
    content = bytearray(path.read_bytes())
    struct.pack_into("<I", content, content.index(b"PK\1\2") + 24, 3_000_000_000)
    path.write_bytes(content)
    assert "3,000,000,000 bytes once unpacked" in errors(**layer(path))[0]


@pytest.mark.parametrize(
    "path", ["https://localhost/a.csv", "/vsizip/a.zip/a.shp", "zip://a.zip", "\\\\localhost\\a.csv"]
)
def test_only_local_files_are_opened(errors, path):
    climate = {"temperature_c": 30, "wind": path}
    lines = errors(**layer(path), plan={"path": path}, climate=climate)
    assert lines[0].startswith("site.toml, [climate], wind, layer 1, [plan]: path is")
    assert "only local files" in lines[0]


def test_a_kml_folder_includes_those_under_it(load, tmp_path):
    (path := tmp_path / "a.kml").write_bytes(
        kml().replace(b"</Folder><Folder>", b"<Folder>").replace(b"</Document>", b"</Folder></Document>")
    )
    assert (
        len(
            load(
                crs="EPSG:4326",
                scenario=[flash(shapely.Point(38, 55), 9)],
                layer=[{"role": "area", "path": str(path), "layer": "Жильё"}],
            ).areas
        )
        == 3
    )


def test_edits_that_a_gis_has_not_yet_merged_are_read(load, tmp_path):
    path = write_gis(tmp_path / "homes.gpkg", HOMES, UTM, SPATIAL_INDEX="NO")
    with closing(sqlite3.connect(path)) as database:
        database.executescript("PRAGMA journal_mode = WAL; UPDATE homes SET people_per_ha = 500")
        assert load(**layer(path)).residential[1].people_per_ha == 500


MIF = 'Version 300\nCoordSys Nonearth Units "m" Bounds (0, 0) (9e6, 9e6)\nColumns 1\n people Integer\nData\n'


def test_mapinfos_labels_are_no_homes_and_a_cut_file_is_refused(load, errors, tmp_path):
    (path := tmp_path / "a.mif").write_text(
        MIF + 'Point 450100 6150000\nText "A"\n450100 6150000 450110 6150005\n'
    )
    (tmp_path / "a.mid").write_text("10\n10\n")
    assert [each.people for each in load(**layer(path)).residential] == [10]
    for rows in "10\n", "10\n" * 3:
        (tmp_path / "a.mid").write_text(rows)
        assert "Export it again" in errors(**layer(path))[0]


@pytest.mark.filterwarnings("ignore")
def test_a_prj_with_a_russian_name_in_cp1251(load, tmp_path):
    path, prj = write_gis(tmp_path / "a.shp", HOMES, UTM), tmp_path / "a.prj"
    prj.write_text(prj.read_text().replace("WGS_1984_UTM_Zone_37N", "Зона_37"), "cp1251")
    assert_homes(load(**layer(path)))
