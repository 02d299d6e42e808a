"""Buildings and burning objects in the site file and in the results."""

import json
import re
import tomllib

import pyogrio
import pytest
import shapely
from pytest import approx

import georisk
from georisk.api.load import describe_site
from sample_buildings import SMOKE, STAIRS, blast, building, empty, fire, house, room
from sample_sites import SITES, flash, home, tank

POINT = shapely.Point(0, 0)


def shares(*values):
    return [fire(id=index, frequency_per_year=None, share=share) for index, share in enumerate(values)]


@pytest.mark.parametrize(
    ("rooms", "keys", "message"),
    [
        ([], {}, r'building "H": room is \[\], but must be filled in'),
        (["A"], {}, "room must be a list of tables"),
        ([room(id=None)], {}, 'room of building "H": id is missing'),
        ([room(area_m2=None, area=9)], {}, 'room "A": unknown key "area". Did you mean "area_m2"'),
        ([room(), room()], {}, r'room "A": id "A" is already used \(site.toml, building "H"\)'),
        ([room("yard")], {}, r'id "yard" is already used \(site.toml, area "yard"\)'),
        ([room(category="B")], {}, 'category is "B", but'),
        ([room(normal_escape=True, category="В1")], {}, "normal_escape is only for"),
        ([room(width_m=20)], {}, "too long for the shorter side"),
        ([room(walking_s=None)], {}, "it has no way out"),
        ([room(), empty(walking_s=None)], {"segment": STAIRS}, "both walking_s and a segment"),
        ([room(walking_s=None)], {"segment": STAIRS}, 'segment "bench" of building "H": room names "B"'),
        ([room()], {"segment": [{"id": "door", "kind": "door", "width_m": 90}]}, "Is it in centimetres"),
        ([room()], {"use": "ofice"}, 'no such use. Did you mean "office"'),
        ([room()], {"warning": 80}, "must be true, false, or a chance"),
        ([room()], {"suppression": True}, "suppressant is missing"),
        ([room(fire=shares(None))], {}, "use is missing"),
        ([room(fire=shares(0.5, 0.4))], {"use": "office"}, "They add up to 0.9"),
        ([room(fire=shares(1, None))], {"use": "office"}, "needs a share"),
        ([room(fire=[fire(), fire()])], {}, "two of its fires have the same id"),
        ([room(fire=fire(share=1))], {}, 'fire of room "A": both frequency_per_year and share'),
        ([room(fire=fire(blocking_s=None))], {}, "load or blocking_s is missing"),
        ([room(fire=fire(load="furnture"))], {}, 'Did you mean "furniture"'),
        ([room(fire=fire(spread="jet"))], {}, "flow_kg_s is missing"),
        ([room(fire=fire(pool_area_m2=3))], {}, 'means nothing for the spread "circle"'),
        ([room(fire=fire(spread="pool", pool_area_m2=201))], {}, "the room has 200 m²"),
        ([room(fire=fire(others_blocking_s={"Z": 9}))], {}, 'names "Z", which is no room'),
        ([room(fire=fire(others_blocking_s={"A": 9}))], {}, "names its own"),
        ([room(explosion=blast(substance="zzz"))], {}, 'explosion of room "A": unknown substance'),
        ([room(explosion=blast(release_s=9))], {}, "go together"),
    ],
)
def test_a_faulty_building_gives_one_error(errors, rooms, keys, message):
    (line,) = errors(building=[building(*rooms, **keys)], area=[{"id": "yard", "geometry": POINT}])
    assert re.search(message, line), line


def test_presence_names_a_room_or_an_area(errors):
    worker = {"id": "W", "presence": {"hall": 0.1}}
    (line,) = errors(building=[building(room("Hall 1"))], worker=[worker])
    assert line.endswith('which is no area or room. Did you mean "Hall 1"?')


def test_every_calculation_that_fails_is_reported(assess):
    rooms = (
        room(height_m=7, fire=fire(blocking_s=None, load="car")),
        room("B", height_m=None, explosion=blast()),
        room("C", fire=fire(spread="jet", flow_kg_s=1)),
        room("D", use="printing", fire=shares(None)),
    )
    door = {"id": "door", "kind": "door", "width_m": 1}
    with pytest.raises(georisk.SiteError) as caught:
        assess(method="mchs-533", building=[building(*rooms), building(room("E"), id="G", segment=[door])])
    expected = ["up to 6 m", "no height_m", "the jet's phase", "over 10000 m²", "nothing leads to"]
    assert all(words in line for words, line in zip(expected, str(caught.value).splitlines(), strict=True))


@pytest.mark.parametrize(
    ("method", "keys", "words"),
    [
        ("vniipo-2010", {"fire": None}, "no fire starts in it"),
        ("vniipo-2010", {"area_m2": 1800}, "its footprint has 400 m²"),
        ("vniipo-2010", {"area_m2": 20}, "its rooms cover 20 m² of its 400 m²"),
        ("vniipo-2010", {"walking_s": 1.5}, "Is it in minutes?"),
        ("vniipo-2010", {"category": "a"}, "no [[building.room.explosion]]"),
        ("vniipo-2010", {"category": "Д", "explosion": blast()}, "it gives 6.05 kPa"),
        ("vniipo-2010", {"humid": True}, "no effect under vniipo-2010: humid"),
        ("vniipo-2010", {"warning_s": 9}, "no room has warning: warning_s"),
        ("vniipo-2010", {"warning": 0.8}, "no room has detection"),
        ("vniipo-2010", {"warning": 0.8, "detection": True}, "it has no warning_s"),
        ("vniipo-2010", {"smoke_control": True}, "has no figure for it"),
        ("vniipo-2010", {"fire": fire(load="car")}, "as blocking_s is given: load"),
        ("vniipo-2010", {"fire": fire(load="car", blocking_s=None), "width_m": 5}, "sizes differ 10 times"),
        ("vniipo-2010", {"fire": shares(None), "use": "other"}, "used all the same"),
        ("mchs-533", {"fire": fire(load="car", blocking_s=None)}, "no closed formulas"),
        ("mchs-533", {"fire": shares(None), "use": "office", "category": "Б", "explosion": []}, "leaks"),
        ("mchs-533", {"explosion": blast(ignition_s=9)}, "no effect under mchs-533: ignition_s"),
        ("mchs-533", {"suppression": True, "suppressant": "foam"}, "Give suppression_s"),
    ],
)
def test_a_doubtful_room_gives_one_warning(assess, method, keys, words):
    (line,) = assess(method=method, building=[building(room(**keys))]).warnings
    assert words in line


def test_a_way_from_an_upper_floor_needs_stairs(assess):
    rooms = empty("A", walking_s=None, floor=3), empty(walking_s=None, floor=3)
    assert assess(building=[building(*rooms, segment=STAIRS)]).warnings == []
    forgotten = [STAIRS[0], STAIRS[1] | {"to": None}, *STAIRS[2:]]
    (line,) = assess(building=[building(*rooms, segment=forgotten)]).warnings
    assert 'it starts on floor 3, but its way out ends at "bench" with no stairs' in line


@pytest.mark.parametrize(
    ("x", "sheltered", "warns"), [(60, True, True), (70, True, False), (60, False, False)]
)
def test_a_building_in_a_pool_fire_gets_a_warning(assess, x, sheltered, warns):
    # 700 m³ spread over 14,000 m², which is 66.8 m in radius.
    result = assess(equipment=[tank()], building=[building(empty(), x=x, sheltered=sheltered)])
    assert any('its footprint meets "T"' in line for line in result.warnings) == warns


def test_validate_shows_the_times_and_the_defaults_in_use(load):
    site = load(building=[building(room(walking_s=None), empty(walking_s=None), segment=STAIRS)])
    counts, sections, warnings = describe_site(site)
    assert counts.endswith("buildings: 1, rooms: 2")
    assert sections['Building "H"'] == [
        'room "A": 200 m², walked out of in 98.6 s',
        'room "B": 200 m², walked out of in 96.1 s',
        'a queue before "door" costs 48.6 s',
        "A/fire: 0.001 a year, blocks its room in 100.0 s",
    ]
    assert "hall = false: A, B" in sections["Defaults"]
    assert not any("heat_loss" in line for line in sections["Defaults"])
    assert ["as soon as its own" in line for line in warnings] == [True]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"material": None}, "material or heat_release_kw_m2 is missing"),
        ({"material": "wod"}, 'Did you mean "wood"'),
        ({"height_m": None}, "height_m is missing"),
        ({"geometry": POINT}, "needs its outline"),
        ({"geometry": POINT, "type": "tank"}, "diameter_m is missing"),
        ({"stack_factor": 2}, "means nothing for a building"),
        (SMOKE | {"wind_m_s": None}, "also needs wind_m_s."),
        (SMOKE | {"wind_m_s": 0}, "at least 0.1"),
        (SMOKE | {"toxicant": "clorine"}, 'Did you mean "chlorine"'),
    ],
)
def test_a_faulty_burning_object_gives_one_error(errors, keys, message):
    (line,) = errors(burning_object=[house(**keys)])
    assert message in line


@pytest.mark.parametrize(
    ("keys", "size_m", "power"),
    [
        ({"geometry": shapely.affinity.rotate(shapely.box(0, 0, 6, 10), 30)}, 40**0.5, 260),
        ({"length_m": 12}, 48**0.5, 260),
        ({"type": "stack", "material": "sawn-timber"}, 2 * 40**0.5, 150),
        (
            {"type": "stack", "stack_factor": 1.75, "material": None, "heat_release_kw_m2": 99},
            1.75 * 40**0.5,
            99,
        ),
        ({"type": "tank", "geometry": POINT, "diameter_m": 10, "material": "Керосин"}, 8, 1520),
        ({"type": "tank", "geometry": POINT.buffer(5, 64), "material": "gasoline"}, 8, 1780),
    ],
)
def test_zones_of_heat(assess, keys, size_m, power):
    (found,) = assess(burning_object=[house(**keys)]).summary["burning_objects"]
    expected = {flux: 0.282 * size_m * (power / flux) ** 0.5 for flux in (1.5, 4.2, 11, 14, 17.5, 35, 41)}
    assert {zone["threshold"]: zone["distance_m"] for zone in found["zones"]} == approx(expected, abs=0.01)


def test_a_burning_object_is_drawn_and_adds_nothing_to_the_risk(assess, tmp_path):
    tables = {"scenario": [flash(POINT, 30)], "residential": [home(shapely.Point(10, 5))]}
    plain, result = assess(**tables), assess(burning_object=[house(**SMOKE)], **tables)
    assert all(result.summary[key] == plain.summary[key] for key in ("residential", "social", "scenarios"))
    assert "adds nothing to any risk" in result.warnings[-1]
    result.write(tmp_path / "out", cell_m=20, levels=[1e-6])
    features = json.loads((tmp_path / "out" / "zones.geojson").read_text("utf-8"))["features"]
    assert [each["properties"]["in_risk"] for each in features] == [True] * 2 + [False] * 9
    widest = features[2]
    assert (widest["properties"]["threshold"], widest["properties"]["source"]) == (15, "O")
    assert shapely.geometry.shape(widest["geometry"]).bounds == approx(
        (-76.36, -76.36, 82.36, 86.36), abs=0.01
    )
    layer = pyogrio.read_dataframe(tmp_path / "out" / "results.gpkg", layer="zones")
    assert (
        layer.note.notna().tolist() == layer.frequency_per_year.isna().tolist() == (~layer.in_risk).tolist()
    )


def test_the_examples_of_the_manual_page_write_every_result(assess, tmp_path):
    """Neither has an outdoor scenario."""
    page = (SITES.parent / "docs" / "guide" / "buildings.md").read_text("utf-8")
    tables = tomllib.loads("".join(re.findall(r"```toml\n(.*?)```", page, re.DOTALL)))
    result = assess(residential=[home(shapely.Point(70, 0))], **tables)
    assert result.summary["workers"][0]["individual_risk"] == approx(0.2 * 300 * 0.6e-5 * 0.000999)
    assert (result.summary["social"]["risk"], result.risk_at(5, 5), len(result.contours())) == (0, 0, 0)
    assert list(result.scenarios.frequency_per_year) == []
    assert "so the risk in areas and residential zones is 0" in result.warnings[-1]
    result.write(tmp_path / "out", cell_m=20)
    layers = pyogrio.list_layers(tmp_path / "out" / "results.gpkg")[:, 0]
    assert sorted(layers) == ["buildings", "burning_objects", "residential", "zones"]
    assert (tmp_path / "out" / "scenarios.csv").read_text("utf-8").startswith("id,source,event,")


def test_a_point_on_a_building_is_said_to_be_outdoors(assess):
    result = assess(building=[building(room())])
    assert 'on building "H", but this is the risk outdoors' in result.explain(5, 0)["warning"]
    assert "warning" not in result.explain(-5, 0)
