"""What the editor shows of a draft, and what its gestures and forms do to one."""

import io
import re
import shutil

import numpy as np
import pytest
import rasterio
import shapely
from PIL import Image
from pyproj import Geod, Transformer
from pytest import approx

import georisk
from georisk.api.editing import changes, plans
from georisk.api.editing.allowed import where_may_it_go
from georisk.api.editing.chart import geometry_in
from georisk.api.editing.draft import Draft, value_at
from georisk.api.editing.forms import GENERAL, form_of, model_at
from georisk.api.editing.shapes import carried_by, items_of, left_behind, own_shapes
from georisk.api.editing.study import Study, SupersededError
from georisk.api.editing.typing_in import as_typed, corners_in, number_in, value_of
from georisk.errors import GeoriskError
from georisk.language import ENGLISH, RUSSIAN
from georisk.site.buildings.buildings import RouteSegment
from georisk.site.buildings.rooms import Fire, Room, RoomExplosion
from georisk.site.events import OwnBranch, OwnEvent
from georisk.site.model import ROLES, TABLES
from georisk.siting.moving import group_named
from sample_sites import SITES


@pytest.fixture
def example(tmp_path):
    return lambda name: Draft(shutil.copytree(SITES / name, tmp_path / name))


def studied(draft, stages=1, last=None):
    study = Study(draft, last)
    for stage in study.stages[:stages]:
        study.run(stage)
    return study


def shape(draft, *address):
    return geometry_in(value_at(draft.tables, address))


def test_the_tank_farm_has_the_verdicts_and_contours_of_its_file(example, tank_farm):
    study = studied(example("tank-farm"), 3)
    people = *tank_farm.summary["workers"], *tank_farm.summary["residential"]
    assert [row.risk for row in study.verdicts.rows[:2]] == [
        ENGLISH.risk(each["individual_risk"]) for each in people
    ]
    theirs = tank_farm.contours().to_crs(4326)
    assert [each["name"] for each in study.contours] == [ENGLISH.risk(level) for level in theirs.level]
    for ours, ground in zip(study.contours, theirs.geometry, strict=True):
        corners = [corner for part in ours["parts"] for corner in part[0]]
        assert shapely.MultiPoint(corners).bounds == approx(ground.bounds, abs=1e-6)


def test_a_new_study_shows_no_result_of_the_last_and_can_be_ended(example):
    draft = example("tank-farm")
    last = studied(draft, 3)
    changes.set_value(draft, ("equipment", 0, "diameter_m"), "wide")
    study = studied(draft, 3, last)
    assert (study.verdicts, study.contours, study.explain((450000, 6150000))) == (None, None, None)
    assert len(own_shapes(draft.tables, study.chart)) == 6
    draft.undo()
    study = studied(draft, 1, study)
    study.cancel()
    with pytest.raises(SupersededError):
        study.stages[1]()


def test_a_bund_takes_what_place_would_move_with_it(example):
    for name, roles in ("tank-farm", {"equipment": 3, "area": 1}), ("starter", {"equipment": 1}):
        draft = example(name)
        chart, before = studied(draft).chart, georisk.load_site(draft.file)
        members = group_named(before, "B1").members
        assert {role: len(items) for role, items in members.items() if items} == {"bund": 1, **roles}
        was = {address: shape(draft, *address) for address, _ in items_of(draft.tables)}
        x, y = was["bund", 0].centroid.coords[0]
        changes.move(draft, ("bund", 0), (x, y), (x + 100.25, y - 30), chart)
        for address, item in items_of(draft.tables):
            if was[address] is not None:
                moves = item["id"] in [each.id for each in members.get(address[0], ())]
                shift = shapely.get_coordinates(shape(draft, *address)) - shapely.get_coordinates(
                    was[address]
                )
                assert np.allclose(shift, (100.25, -30) if moves else 0, rtol=0, atol=1e-6), address


def test_a_site_in_degrees_keeps_its_sizes_when_dragged(tmp_path):
    draft = Draft(tmp_path)
    changes.set_value(draft, ("crs",), "EPSG:4326")
    changes.add_item(draft, changes.TOOLS["bund"], [(30, 60), (30.002, 60.001)], studied(draft).chart)
    changes.add_item(draft, changes.TOOLS["tank"], [(30.001, 60.0005)], studied(draft).chart)

    def area_m2():
        return abs(Geod(ellps="WGS84").geometry_area_perimeter(shape(draft, "bund", 0))[0])

    before = area_m2()
    # A shift in degrees would make it 0.3 % smaller.
    changes.move(draft, ("bund", 0), (30.001, 60.0005), (30.001, 60.1005), studied(draft).chart)
    assert area_m2() == approx(before, rel=1e-4)
    assert shape(draft, "equipment", 0).coords[0] == approx((30.001, 60.1005), abs=1e-8)


def test_a_click_on_the_earth_lands_in_the_sites_own_system(example):
    draft = example("tank-farm")
    chart = studied(draft).chart
    place = Transformer.from_crs(32637, 4326, always_xy=True).transform(450123.45, 6150067.89)
    copied = changes.copy_item(draft, ("equipment", 0), place, chart)
    original = draft.tables["equipment"][0]
    assert value_at(draft.tables, copied) == original | {
        "id": "T3",
        "geometry": "POINT (450123.45 6150067.89)",
    }


def test_a_corner_is_moved_added_and_removed_and_the_others_stay(example):
    draft = example("starter")
    chart, bund = studied(draft).chart, ("bund", 0)
    changes.reshape(draft, bund, (0, 0, 0), (-25.004, -20), False, chart)
    changes.reshape(draft, bund, (0, 0, 4), (-30, 0), True, chart)
    changes.reshape(draft, bund, (0, 0, 2), None, False, chart)
    assert draft.tables["bund"][0]["geometry"] == "POLYGON ((-25 -20, 20 -20, -20 20, -30 0, -25 -20))"
    with pytest.raises(GeoriskError, match="A line needs two points"):
        changes.reshape(draft, ("equipment", 1), (0, 0, 0), None, False, chart)


def test_an_outline_that_crosses_itself_stays_on_the_map_with_its_error(example):
    draft = example("starter")
    changes.reshape(draft, ("bund", 0), (0, 0, 0), (40, 0), False, studied(draft).chart)
    study = studied(draft)
    assert [fault.fields for fault in study.faults] == [(("bund", 0, "geometry"),)]
    assert "B1" in [each["name"] for each in own_shapes(draft.tables, study.chart)]


def test_layers_are_shown_left_behind_and_watched(example):
    draft = example("fuel-depot")
    study, site = studied(draft), georisk.load_site(draft.file)
    own = [item["id"] for _, item in items_of(draft.tables)]
    theirs = [each.id for each in (*site.equipment, *site.residential) if each.id not in own]
    assert sorted(each["name"] for each in study.layers.shapes) == sorted(theirs) != []
    stands_in = {each.id for each in group_named(site, site.bunds[0].id).members["equipment"]}
    assert (
        set(left_behind(draft.tables, ("bund", 0), study.layers.rows, study.chart))
        == stands_in - set(own)
        != set()
    )
    assert all(address[0] != "layer" for address in carried_by(draft.tables, ("bund", 0), study.chart))
    assert not study.is_outdated
    (draft.file.parent / "homes.geojson").unlink()
    assert study.is_outdated
    assert "homes.geojson" in studied(draft, last=study).faults[0].line


def test_a_scan_gets_its_scale_and_items_follow_a_new_one(tmp_path):
    draft, pixels = Draft(tmp_path), [(100, 250), (400, 650)]
    Image.new("RGB", (800, 700)).save(content := io.BytesIO(), "PNG")
    scan = plans.Scan.of_upload("scan.png", content.getvalue())
    # The points are 500 pixels apart, so a pixel is 2 m.
    plans.put_plan(draft, scan, pixels, plans.places_by_distance(pixels, 1000))
    study = studied(draft)
    assert np.ravel(study.underlay.shape["bounds"]) == approx([-900, -200, 500, 1400])
    changes.add_item(draft, changes.TOOLS["tank"], [(600, -200)], study.chart)
    assert studied(draft, last=study).underlay is study.underlay

    scan = plans.Scan.of_draft(draft)
    assert plans.can_carry_items(draft, scan)
    plans.put_plan(draft, scan, pixels, plans.places_by_distance(pixels, 250), study.chart)
    assert draft.tables["equipment"][0]["geometry"] == "POINT (150 -50)"
    with pytest.raises(GeoriskError, match="too close"):
        plans.places_by_distance([(0, 0), (3, 4)], 100)


def test_only_traced_items_follow_a_new_scale_unasked(tmp_path):
    draft, pixels = Draft(tmp_path), [(100, 250), (400, 650)]
    scan = plans.Scan("scan.png", None)
    for places, is_traced in (
        ([(5000, 0), (5600, -800)], False),
        ([(0, 0), (1000, 0)], False),
        (plans.places_by_distance(pixels, 777), True),
    ):
        plans.put_plan(draft, scan, pixels, places)
        assert plans.is_all_traced(draft) == is_traced
    changes.add_entry(draft, ("layer",))
    assert not plans.is_all_traced(draft)


def test_a_geotiff_gives_a_blank_site_its_system_and_needs_points_on_a_local_one(example, tmp_path):
    grid = {"crs": "EPSG:32637", "transform": rasterio.Affine(2, 0, 500000, 0, -2, 6150000)}
    with rasterio.open(
        tmp_path / "a.tif", "w", width=40, height=30, count=1, dtype="uint8", **grid
    ) as raster:
        raster.write(np.ones((1, 30, 40), "uint8"))
    scan = plans.Scan.of_upload("a.tif", (tmp_path / "a.tif").read_bytes())
    draft = Draft(tmp_path / "new")
    assert not plans.needs_points(draft, scan)
    plans.put_plan(draft, scan)
    assert draft.tables["crs"] == "EPSG:32637"
    (_, west), (north, _) = studied(draft).underlay.shape["bounds"]
    assert (west, north) == approx(
        Transformer.from_crs(32637, 4326, always_xy=True).transform(500000, 6150000), abs=1e-6
    )

    draft = example("starter")
    assert plans.needs_points(draft, scan)
    plans.put_plan(draft, scan, [(0, 0), (40, 0)], [(0, 0), (80, 0)])
    assert (draft.tables["crs"], studied(draft).faults) == ("local", [])


def test_a_doubt_about_the_plan_is_shown_as_check_shows_it(example):
    draft = example("starter")
    Image.new("RGB", (400, 400)).save(draft.file.with_name("scan.png"))
    points = [((0, 400), (-200, -200)), ((400, 400), (200, -200)), ((0, 0), (-200, 212))]
    changes.set_value(
        draft,
        ("plan",),
        {"path": "scan.png", "points": [{"pixel": list(pixel), "at": list(at)} for pixel, at in points]},
    )
    draft.save()
    (theirs,) = (str(each) for each in georisk.load_site(draft.file).warnings if each.file == "scan.png")
    assert [line for line in studied(draft, 2).verdicts.warnings if "scan.png" in line] == [theirs]


def test_layers_stay_where_they_are_when_the_frame_follows_the_equipment(example):
    draft = example("fuel-depot")
    last = studied(draft)
    for number in range(8):
        changes.copy_item(draft, ("scenario", 0), (49.405, 55.5 + number * 0.001), last.chart)
    study = studied(draft, last=last)
    assert study.chart.frame.projection != last.chart.frame.projection
    assert left_behind(draft.tables, ("bund", 1), study.layers.rows, study.chart) == ["РВС-4", "РВС-5"]


def test_the_map_knows_how_a_tied_plan_is_turned(example):
    draft = example("starter")
    changes.set_value(draft, ("north_deg",), 30)
    assert studied(draft).chart.turn_deg == 0
    changes.set_value(draft, ("tie",), {"crs": "EPSG:4326", "points": [{"plan": [0, 0], "map": [37, 55]}]})
    assert studied(draft).chart.turn_deg == approx(30, abs=0.01)


def test_messages_name_buttons_and_not_the_files_headings(example):
    draft = example("control-building")
    changes.set_value(draft, ("building", 0, "room", 0, "walking_s"), None)
    (fault,) = studied(draft).faults
    assert "“Segment”" in fault.text
    assert "[" not in fault.text
    changes.set_value(draft, ("building", 0, "room", 0, "id"), "[[area]] walking_s")
    assert '"[[area]] walking_s"' in studied(draft).faults[0].text
    draft.undo()
    draft.undo()
    with pytest.raises(GeoriskError, match="Draw the site boundary first"):
        where_may_it_go(
            study := studied(draft), draft.tables, ("building", 0), "control-building", study.chart
        )
    with pytest.raises(GeoriskError, match="with no unit"):
        number_in("500 m", draft.say)


def test_a_plan_that_check_would_refuse_gives_no_verdict(example):
    draft = example("tank-farm")
    changes.set_value(draft, ("plan", "path"), "gone.png")
    study = studied(draft, 2)
    assert (study.verdicts, [fault.table for fault in study.faults]) == (None, [("plan",)])


FIRE = ("building", 0, "room", 1, "fire", 0)


@pytest.mark.parametrize(
    ("name", "address", "value", "english", "russian"),
    [
        (
            "starter",
            ("equipment", 0, "fill"),
            90,
            "Must be at most 1.",
            "Значение должно быть не больше 1.",
        ),
        ("starter", ("equipment", 0, "height_m"), "1,200", "a plain number", "Нужно число"),
        ("starter", ("equipment", 0, "roof"), None, "Fill this in.", "Нужно заполнить."),
        ("starter", ("equipment", 0, "fill"), None, "one of these two", "одно из двух"),
        (
            "starter",
            ("equipment", 0, "contents_m3"),
            5,
            "“Volume of the contents” and “Fill”",
            "Оставьте одно",
        ),
        ("starter", ("equipment", 0, "substance"), "propane", "is a gas", "«propane» — газ"),
        ("starter", ("equipment", 1, "isolation_s"), None, "size of a release", "выброса неизвестен"),
        ("starter", ("equipment", 0, "events", "rupture", "mass_kg"), -1, "above 0", "больше 0"),
        ("starter", ("equipment", 0, "colour"), "red", "no such key", "Такого параметра нет"),
        ("starter", ("climate", "wind", 2, "from"), "up", "degrees from north", "румб"),
        ("starter", ("climate", "calm"), 0.5, "add up to 1.4", "вместе это 1,4"),
        ("starter", ("limits", "social"), 5, "Choose a limit", "Выберите значение"),
        ("starter", ("crs",), "EPSG:1", "no known map system", "неизвестна"),
        ("starter", ("worker", 0, "presence", "pumps"), 2, "at most 1", "не больше 1"),
        ("control-building", (*FIRE, "blocking_s"), -1, "Must be", "Значение должно быть"),
    ],
)
def test_an_error_is_at_its_field(example, name, address, value, english, russian):
    draft = example(name)
    changes.set_value(draft, address, value)
    for code, words in ("en", english), ("ru", russian):
        changes.set_value(draft, ("language",), code)
        (fault,) = studied(draft).faults
        assert address in fault.fields
        assert words in fault.text
        assert any(
            address[: len(each.address)] == each.address
            for each in form_of(draft.tables, fault.table, draft.say)
        )


def every_form(draft):
    """Of a draft with one of everything, as the buttons add it."""
    for tool in changes.TOOLS.values():
        changes.add_item(draft, tool)
    waiting = [*GENERAL, *(address for address, _ in items_of(draft.tables))]
    for address in waiting:
        fields = form_of(draft.tables, address, draft.say)
        yield address, fields
        for field in (field for field in fields if field.kind in ("rows", "parts")):
            is_named = field.address[-1] == "events"
            waiting.append(
                (*field.address, "rupture") if is_named else changes.add_entry(draft, field.address)
            )


def test_every_key_of_every_model_has_a_field_in_russian(tmp_path):
    draft, seen = Draft(tmp_path), set()
    changes.set_value(draft, ("language",), "ru")
    for address, fields in every_form(draft):
        seen.add(model := model_at(draft.tables, address))
        assert {field.address[-1] for field in fields} == set(model.file_keys()) - {"format"}
        for field in fields:
            assert field.kind not in ("kept", "unknown")
            assert all(re.search("[а-я]", text) for text in (field.label, field.hint) if text), field
            assert not re.search(r"\[\[|`|[a-z]_[a-z]", field.hint), field
    assert seen >= {*TABLES.values(), *(model for models in ROLES.values() for model in models)}
    assert seen >= {OwnBranch, OwnEvent, Room, RouteSegment, Fire, RoomExplosion}


@pytest.mark.parametrize("value", [None, -1, 0.5, 1e7, "ъ"])
def test_in_russian_no_error_has_english_or_a_key(tmp_path, pseudo, value):
    """Of a draft with one of everything, where each number is left out or is wrong."""
    draft = Draft(tmp_path)
    changes.set_value(draft, ("language",), "ru")
    numbers = [field for _, fields in every_form(draft) for field in fields if field.kind == "number"]
    with draft.changing() as change:
        for field in numbers:
            change.put(field.address, value)
    faults = studied(draft).faults
    assert len(faults) > len(changes.TOOLS)
    assert [each.line for each in faults if re.search("[A-Za-z]{3}", each.line + each.text)] == []


def test_a_wind_rose_in_a_file_is_left_alone(example):
    draft = example("tank-farm")
    changes.set_value(draft, ("climate", "wind"), "rose.csv")
    assert [
        field.kind for field in form_of(draft.tables, ("climate",), ENGLISH) if field.text == "rose.csv"
    ] == ["kept"]


@pytest.mark.parametrize(
    ("typed", "english", "russian"),
    [
        ("12,5", 12.5, 12.5),
        (" 12.5 ", 12.5, 12.5),
        ("10 000", 10000, 10000),
        ("1,200", "1,200", 1.2),
        ("1.200", 1.2, 1.2),
        ("−1,5·10⁻⁵", -1.5e-5, -1.5e-5),
        ("90 %", "90 %", "90 %"),
        ("", None, None),
    ],
)
def test_numbers_as_people_type_them(typed, english, russian):
    assert [value_of(typed, "number", say) for say in (ENGLISH, RUSSIAN)] == [english, russian]


@pytest.mark.parametrize("say", [ENGLISH, RUSSIAN])
def test_what_a_field_shows_reads_back_the_same(say):
    for number in (0, 100, 1.125, 1e-6, 1.4e-10, 2.5e20, 6150000.25, 0.1 + 0.2):
        assert value_of(as_typed(number, say), "number", say) == number
    assert value_of(as_typed([0.8, 0.24], say), "numbers", say) == [0.8, 0.24]
    assert corners_in("1,5 -2\n\n3.25, 4\n5;6", say) == [[1.5, -2], [3.25, 4], [5, 6]]
    with pytest.raises(GeoriskError, match="two numbers"):
        corners_in("10,20", say)
