"""`georisk compare`: verdicts side by side, the scenarios behind a change, and one map."""

import json
from collections import defaultdict

import pytest
from pyproj import Transformer
from pytest import approx
from shapely import Point, box

import georisk
from georisk.api.compare import comparison_passages
from sample_buildings import building, fire, room
from sample_sites import SITES, flash, home, stated, write_site

MARKUP = "<img src=x onerror=alert(1)></script>{{ 7*191 }} & Ёж"
HOME = home(Point(0, 0), 20)


def changes(entry):
    return {each.get("scenario") or each["room"]: each["change"] for each in entry["scenarios"]}


def tables(comparison):
    return [each.rows for each in comparison_passages(comparison) if not isinstance(each, str)]


def test_changes_by_hand(load):
    """A flash fire kills all in its circle, so each adds its whole frequency or nothing."""

    def site(*scenarios):
        staff = {
            "area": [{"id": "A", "geometry": Point(0, 1)}],
            "worker": [{"id": "W", "presence": {"A": 0.25}}],
        }
        return load(scenario=[flash(Point(9, 0), 50, 2e-9, "same"), *scenarios], residential=[HOME], **staff)

    a = site(flash(Point(30, 0), 50, 1e-5, "moved"), flash(Point(0, 9), 50, 3e-7, "removed"))
    b = site(flash(Point(90, 0), 50, 1e-5, "moved"), flash(Point(0, 9), 50, 5e-9, "added"))
    comparison = georisk.compare(a, b)
    summary, expected = comparison.summary, {"moved": -1e-5, "removed": -3e-7, "added": 5e-9}
    for entry, share in (summary["residential"][0], 1), (summary["social"], 1), (summary["workers"][0], 0.25):
        assert (entry["a"]["risk"], entry["b"]["risk"]) == approx((share * 1.0302e-5, share * 7e-9), rel=1e-9)
        assert (entry["a"]["ok"], entry["b"]["ok"]) == (False, True)
        assert list(changes(entry)) == list(expected)
        assert changes(entry) == approx({id: share * each for id, each in expected.items()}, rel=1e-9, abs=0)
        assert abs(entry["rest"]) < 1e-18
    assert tables(comparison)[2] == [
        ("moved", "1e-5", "0", "-1e-5"),
        ("removed", "3e-7", "0", "-3e-7"),
        ("added", "0", "5e-9", "+5e-9"),
        ("The rest", "2e-9", "2e-9", "0"),
        ("In all", "1.03e-5", "7e-9", "-1.03e-5"),
    ]


def test_the_rest_is_what_is_not_listed(load):
    def site(factor):
        fires = [flash(Point(9, 0), 50, factor * count * 1e-7, f"S{count}") for count in range(1, 13)]
        return load(scenario=fires, residential=[HOME])

    entry = georisk.compare(site(1), site(3)).summary["residential"][0]
    assert list(changes(entry)) == [f"S{count}" for count in range(12, 4, -1)]
    assert (entry["rest"], entry["change"]) == approx((2e-7 * (1 + 2 + 3 + 4), 2e-7 * 78), rel=1e-9)


def test_two_editions_add_up_as_the_formulas_do():
    """`explain` works each scenario out by its formulas, with none of the tables that `compare` reads."""
    sites = (georisk.load_site(SITES / "fuel-depot", method=each) for each in ("mchs-404", "mchs-533"))
    a, b = map(georisk.assess, sites)
    summary = georisk.compare(a, b).summary
    # The first zone is East village, and the operator's year is shared between two areas.
    for key, places, shares in ("residential", "residential", [1]), ("workers", "areas", [0.04, 0.18]):
        entry, expected = summary[key][0], defaultdict(float)
        for sign, side in (-1, a), (1, b):
            for share, place in zip(shares, side.summary[places], strict=False):
                for each in side.explain(*place["at"])["contributions"]:
                    expected[each["scenario"]] += sign * share * each["risk"]
        whole = b.summary[key][0]["individual_risk"] - a.summary[key][0]["individual_risk"]
        listed = changes(entry)
        unlisted = [change for id, change in expected.items() if id not in listed]
        assert len(listed) == 8
        for each in entry["scenarios"]:
            tabled = 0.001 * (each["a"] + each["b"])
            assert each["change"] == approx(expected[each["scenario"]], abs=tabled)
        assert sum(listed.values()) + entry["rest"] == approx(whole, rel=1e-12, abs=0)
        assert entry["rest"] == approx(sum(unlisted), abs=0.002 * abs(whole))
        assert max(map(abs, unlisted), default=0) <= 1.005 * min(map(abs, listed.values()))


def test_a_rooms_own_fires_and_the_blast_from_outside(assess):
    def site(frequency, x):
        blast = stated("explosion", Point(x, 0), substance="propane", mass_kg=300, participation=1)
        house = building(room(fire=[fire(frequency_per_year=frequency)]))
        return assess(scenario=[blast], building=[house], worker=[{"id": "W", "presence": {"A": 0.2}}])

    a, b = site(1e-3, 20), site(2e-3, -50_000)
    own = a.summary["workers"][0]["individual_risk"] - 0.2 * a.summary["buildings"][0]["outdoor_risk"]
    (entry,) = georisk.compare(a, b).summary["workers"]
    assert changes(entry) == approx({"A": own, "S": -0.2 * 1e-5}, rel=0.005)


def test_a_verdict_that_only_one_site_has(load):
    fires = {"scenario": [flash(Point(9, 0), 50)]}
    staff = {"area": [{"id": "A", "geometry": Point(0, 1)}], "worker": [{"id": "W", "presence": {"A": 0.25}}]}
    comparison = georisk.compare(load(**fires, **staff), load(**fires, residential=[HOME]))
    summary = comparison.summary
    assert (summary["workers"][0]["b"], summary["residential"][0]["a"], summary["social"]["a"]) == (None,) * 3
    assert summary["residential"][0]["change"] is None
    assert tables(comparison) == [
        [
            ["Worker W", "2.5e-6", "FAILS", "", "not assessed", "1e-6", ""],
            ["Residents of H", "", "not assessed", "1e-5", "FAILS", "1e-8", ""],
            ["Ten or more deaths", "", "not assessed", "1e-5", "FAILS", "1e-7", ""],
        ]
    ]


def test_a_verdict_that_turns_is_shown_among_many(load):
    homes = [home(Point(0, y), 1, f"H{y}") for y in range(20)] + [home(Point(200, 0), 1, "far")]
    a, b = (
        load(scenario=[flash(Point(5, 0), 50), flash(Point(205, 0), 50, each, "X")], residential=homes)
        for each in (1e-9, 1e-7)
    )
    comparison = georisk.compare(a, b)
    assert tables(comparison)[0][1][0] == "Residents of far"
    assert "The other verdicts (13) are in comparison.json." in comparison_passages(comparison)


def test_a_raised_limit_turns_a_verdict_with_no_change(load):
    a, b = (
        load(scenario=[flash(Point(9, 0), 50, 5e-8)], residential=[HOME], limits={"residents": each})
        for each in ("normal", "relaxed")
    )
    (verdicts,) = tables(georisk.compare(a, b))
    assert verdicts[1] == ["Residents of H", "5e-8", "FAILS", "5e-8", "passes", "1e-8 / 1e-6", "0"]


def at(crs, x, y, **tables):
    point = Point(Transformer.from_crs(32637, crs, always_xy=True).transform(x, y))
    return {"crs": f"EPSG:{crs}", "scenario": [flash(point, 50)], "residential": [home(point, 1)]} | tables


@pytest.mark.parametrize("crs", [4326, 28407])
def test_two_systems_share_a_map(load, tab, tmp_path, crs):
    a, b = load(**at(32637, 450000, 6150000, name=MARKUP)), load(**at(crs, 450300, 6150000))
    georisk.compare(a, b).write(tmp_path)
    page = tab((tmp_path / "comparison.html").as_uri())
    assert f"A: {MARKUP}" in page.inner_text("aside")
    page.select_option("#level", label="1e-6")
    shown = page.evaluate(
        "labelled.filter(each => map.hasLayer(each.layer)).map(({text, layer}) => "
        "[text, layer.getBounds().getCenter(), layer.getLayers()[0].options.dashArray])"
    )
    assert [(text, dashes) for text, _, dashes in shown] == [("A 1e-6", None), ("B 1e-6", "8 7")]
    metres = Transformer.from_crs(4326, 32637, always_xy=True)
    for (_, centre, _), x in zip(shown, (450000, 450300), strict=True):
        assert metres.transform(centre["lng"], centre["lat"]) == approx((x, 6150000), abs=0.5)


@pytest.mark.parametrize(
    ("other", "message"),
    [
        ({"scenario": [flash(Point(0, 0), 50)]}, r"B is a local plan.*Give B a \[tie\]"),
        (at(32637, 450000, 5000000), "more than 100 km apart"),
    ],
)
def test_sites_that_cannot_share_a_map(load, tmp_path, other, message):
    comparison = georisk.compare(load(**at(32637, 450000, 6150000)), load(**other))
    with pytest.raises(georisk.GeoriskError, match=message):
        comparison.write(tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_the_command(command, tmp_path):
    for name, x in ("old", 30), ("new", 300):
        (tmp_path / name).mkdir()
        write_site(tmp_path / name, scenario=[flash(Point(x, 0), 50)], residential=[home(box(-5, -5, 5, 5))])
    status, output, _ = command("compare", "old", "new", "--lang", "ru")
    assert (status, "Социальный риск: из чего складывается изменение" in output) == (0, True)
    assert (tmp_path / "outputs" / "old-vs-new" / "comparison.html").is_file()

    status, output, _ = command("compare", "old", "--methods", "mchs-404", "mchs-533", "--json", "-o", "out")
    summary = json.loads(output)
    assert (status, summary["a"]["method"], summary["b"]["method"]) == (0, "mchs-404", "mchs-533")
    assert summary == json.loads((tmp_path / "out" / "comparison.json").read_text("utf-8"))

    status, _, messages = command("compare", "old")
    assert (status, "--methods" in messages) == (2, True)
    write_site(tmp_path / "new", scenario=[flash(Point(0, 0), 50, -1)])
    status, _, messages = command("compare", "old", "new")
    assert (status, messages.startswith("Error: B: site.toml")) == (2, True)
