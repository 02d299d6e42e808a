"""DXF in, and DXF out."""

import math

import ezdxf
import numpy as np
import pytest
import shapely
from ezdxf.render import forms
from pytest import approx

from sample_files import notes_of, warnings_of
from sample_sites import PETROL, bund, flash, pipe, tank

TANKS = {"substance": PETROL, "height_m": 10, "contents_m3": 700, "roof": "fixed"}
SQUARE = [(-30, -20), (60, -20), (60, 20), (-30, 20)]


@pytest.fixture
def drawn(tmp_path):
    """Draws, and gives the keys of a layer that reads the drawing."""

    def layer(draw, units=6, version="R2010", then=None, fmt="asc", **keys):
        document = ezdxf.new(version, units=units)
        document.encoding = "cp1251"
        draw(document.modelspace(), document)
        document.saveas(path := tmp_path / "plan.dxf", fmt=fmt)
        if then:
            path.write_bytes(then(path.read_bytes()))
        return {"role": "equipment", "path": str(path), "defaults": TANKS} | keys

    return layer


def farm(scale):
    def draw(space, document):
        on = {name: {"layer": name} for name in ("Резервуары", "Обвалование", "Трубы")}
        space.add_circle((0, 0, 7), 5 * scale, on["Резервуары"])
        space.add_text("Т-1", dxfattribs=on["Резервуары"])
        block = document.blocks.new("РВС", base_point=(1, 1))
        block.add_circle((1, 1), 0.1)
        block.add_circle((1, 1), 0.5)
        # Mirrored, so that its coordinates are those of a plane seen from below.
        turned = on["Резервуары"] | {"xscale": -12 * scale, "yscale": 12 * scale, "rotation": 30}
        placed = space.add_blockref("РВС", (30 * scale, 0), turned)
        for tag, text in ("ПОЗИЦИЯ", "Т-2"), ("ВЫСОТА_М", "11,5"):
            placed.add_attrib(tag, text)
        corners = np.array(SQUARE) * scale
        space.add_lwpolyline(corners, close=True, dxfattribs=on["Обвалование"])
        space.add_hatch(dxfattribs=on["Обвалование"]).paths.add_polyline_path(corners)
        space.add_lwpolyline([(60 * scale, 0), (90 * scale, 0)], close=True, dxfattribs=on["Трубы"])

    return draw


@pytest.mark.parametrize(
    ("units", "scale", "version", "fmt"),
    [(6, 1, "R2000", "asc"), (4, 1000, "R2018", "asc"), (2, 1 / 0.3048, "R2010", "bin")],
)
def test_a_drawing_gives_the_clean_site_and_takes_its_contours_back(
    assess, drawn, tmp_path, units, scale, version, fmt
):
    tanks = drawn(farm(scale), units, version, fmt=fmt, layer="резервуары")
    line = {"type": "pipeline", "substance": PETROL, "diameter_mm": 100, "release_m3": 2}
    layers = [
        tanks,
        tanks | {"role": "bund", "layer": "Обвалование", "defaults": {"height_m": 2, "overtopping": 0.3}},
        tanks | {"layer": "Трубы", "defaults": line},
    ]
    read = assess(layer=layers)
    clean = assess(
        equipment=[tank(), tank("Т-2", 30, diameter_m=12, height_m=11.5), pipe([(60, 0), (90, 0)], **line)],
        bund=[bund(shapely.Polygon(SQUARE), height_m=2, overtopping=0.3)],
    )
    x = np.linspace(-200, 200, 38)
    assert read.risk_at(x, 3) == approx(clean.risk_at(x, 3), rel=1e-6, abs=0)
    assert read.summary["equipment"][1]["id"] == "Т-2"

    read.write(tmp_path / "out", cell_m=100, levels=[1e-6])
    back = ezdxf.readfile(tmp_path / "out" / "contours.dxf")
    (ring,) = back.modelspace().query('LWPOLYLINE[layer=="RISK_1E-6"]')
    assert (back.units, ring.closed, back.audit().errors) == (units, True, [])
    assert (
        shapely.Polygon(np.array(ring.get_points("xy")) / scale).hausdorff_distance(
            clean.contours([1e-6]).geometry[0]
        )
        < 0.5
    )


def test_a_text_in_a_circle_can_name_it(load, drawn):
    site = load(layer=[drawn(farm(1), layer="Резервуары", columns={"id": "text"})])
    assert site.equipment[0].id == "Т-1"
    assert 'default type = "tank" for 2 circles' in notes_of(site)
    assert "no rows: 1 TEXT" in notes_of(site)


def test_a_header_that_says_cp1251_of_utf8(load, drawn):
    def relabelled(content):
        assert b"ANSI_1251" in content
        return content.decode("cp1251").encode()

    assert (
        load(layer=[drawn(farm(1), version="R2000", then=relabelled, layer="Резервуары")]).equipment[1].id
        == "Т-2"
    )


def test_arcs_blocks_and_lone_hatches(load, drawn):
    def draw(space, document):
        # A 40 m square with a half circle on one side.
        space.add_lwpolyline([(0, 0, 0), (40, 0, 1), (40, 40, 0), (0, 40, 0)], "xyb", close=True)
        space.add_polyline2d([(100, 0), (110, 0), (110, 10), (100, 0)])
        document.blocks.new("дом").add_lwpolyline([(0, 0), (5, 0), (5, 4), (0, 4)], close=True)
        document.blocks.new("улица").add_blockref("дом", (0, 0)).grid((1, 2), (0, 10))
        space.add_blockref("улица", (200, 0), {"xscale": 2, "yscale": 2})
        hatch = space.add_hatch()
        for ring in shapely.box(300, 0, 330, 30), shapely.box(310, 10, 320, 20):
            hatch.paths.add_polyline_path(ring.exterior.coords)

    homes = drawn(draw, role="residential", defaults={"people": 1})
    zones = load(layer=[homes], scenario=[flash(shapely.Point(0, 0), 9)]).residential
    assert [each.geometry.area for each in zones] == approx([1600 + 200 * math.pi, 50, 80, 80, 800], rel=2e-4)
    assert [each.geometry.bounds[0] for each in zones[2:4]] == approx([200, 220])


def test_a_block_on_another_layer_is_not_lost_in_silence(load, drawn):
    def draw(space, document):
        space.add_circle((0, 0), 5, {"layer": "T"})
        document.blocks.new("РВС").add_circle((0, 0), 5, {"layer": "T"})
        space.add_blockref("РВС", (50, 0)).add_attrib("ID", "A")

    assert 'block "РВС" draws on it' in warnings_of(load(layer=[drawn(draw, layer="T")]))


def nested(space, document):
    document.blocks.new("0").add_circle((0, 0), 1)
    for depth in range(1, 5):
        document.blocks.new(str(depth)).add_blockref(str(depth - 1), (0, 0)).grid((10, 10), (5, 5))
    space.add_blockref("4", (0, 0))


def circular(space, document):
    document.blocks.new("A").add_blockref("A", (0, 0))
    space.add_blockref("A", (0, 0))


@pytest.mark.parametrize(
    ("draw", "keys", "words"),
    [
        (farm(1), {}, 'the layers "Резервуары", "Обвалование", "Трубы"'),
        (farm(1), {"layer": "Насосы"}, 'its layers are "Резервуары"'),
        (farm(1), {"layer": "Резервуары", "units": 0}, "does not say what its unit is"),
        (farm(1), {"layer": "Резервуары", "units": 4}, 'Give units = "m" if it is drawn in metres'),
        (farm(1), {"then": lambda content: content[: len(content) // 2]}, "damaged DXF"),
        (
            lambda space, _: forms.cube().render_mesh(space),
            {"defaults": TANKS | {"type": "tank", "diameter_m": 10}},
            "a MESH cannot be read",
        ),
        (nested, {}, "100,000,000 entities"),
        (circular, {}, "holds itself"),
    ],
)
def test_a_mistake_gets_one_clear_error(errors, drawn, draw, keys, words):
    (line,) = errors(layer=[drawn(draw, **keys)])
    assert words in line


def test_a_surveyors_drawing_in_another_system_gets_its_contours_in_its_own(assess, drawn, tmp_path):
    layer = drawn(
        lambda space, _: space.add_circle((6_150_000, 7_450_000), 5), 4, crs="EPSG:28407", x_is_north=True
    )
    result = assess(crs="EPSG:4326", layer=[layer | {"units": "m"}])
    result.write(tmp_path / "out", cell_m=100, levels=[1e-6])
    (ring,) = ezdxf.readfile(tmp_path / "out" / "contours.dxf").modelspace().query("LWPOLYLINE")
    assert shapely.Polygon(ring.get_points("xy")).centroid.coords[0] == approx(
        (6_150_000, 7_450_000), abs=0.1
    )


def test_a_block_stands_for_its_main_shape(load, drawn):
    def draw(space, document):
        arcs, states, line, mark = (document.blocks.new(name) for name in "ABCD")
        for start in (0, 180):
            arcs.add_arc((0, 0), 10, start, start + 180)
        arcs.add_circle((8, 0), 0.4)
        states.add_circle((0, 0), 5)
        states.add_circle((0, 0), 20, {"invisible": 1})
        line.add_line((0, 0), (200, 0))
        line.add_line((200, 0), (200, 300))
        line.add_circle((200, 0), 0.6)
        mark.add_line((-1, 0), (1, 0))
        mark.add_line((0, -1), (0, 1))
        own = {"type": "pipeline", "diameter_mm": "100", "release_m3": "2"}
        for x, name, cells in (0, "A", {}), (50, "B", {}), (100, "C", own), (-50, "D", {"diameter_m": "12"}):
            placed = space.add_blockref(name, (x, 0))
            for tag, text in ({"type": "tank"} | cells).items():
                placed.add_attrib(tag, text)

    arcs, states, line, mark = load(layer=[drawn(draw)]).equipment
    assert (arcs.shell_diameter_m, states.shell_diameter_m, line.geometry.length) == approx(
        (20, 10, 500), rel=1e-3
    )
    assert mark.geometry == shapely.Point(-50, 0)


def test_a_smoothed_polyline_is_its_curve_and_not_its_frame(load, drawn):
    def draw(space, _):
        line = space.add_polyline2d([], dxfattribs={"flags": 4})
        for points, flags in ([(0, 0), (30, 400), (60, 0)], 16), ([(0, 0), (30, 40), (60, 0)], 8):
            line.append_vertices(points, {"flags": flags})

    keys = {"type": "pipeline", "substance": PETROL, "diameter_mm": 100, "release_m3": 2}
    assert load(layer=[drawn(draw, defaults=keys)]).equipment[0].geometry.length == 100


def test_a_block_of_blocks_is_never_one_tank(errors, drawn):
    def draw(space, document):
        document.blocks.new("T").add_circle((0, 0), 5)
        document.blocks.new("Парк").add_blockref("T", (0, 0)).add_attrib("ID", "A")
        space.add_blockref("Парк", (0, 0)).add_attrib("TYPE", "tank")

    assert 'block "Парк" holds other blocks' in errors(layer=[drawn(draw)])[0]
