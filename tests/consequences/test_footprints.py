"""A harm that the product does not have, an ellipse downwind, against brute force everywhere it is used."""

import json
import math
from dataclasses import replace

import numpy as np
import pytest
import rasterio
import shapely
from pytest import approx
from shapely import affinity

from georisk.consequences.footprint import Footprint
from georisk.consequences.harm import FootprintHarm, InWind, RadialHarm, Sector
from georisk.consequences.profile import HEAT_FLUX, OVERPRESSURE
from georisk.messages import verbatim
from georisk.method.steps import Trace
from georisk.scenarios.effects import Scene
from georisk.scenarios.zones import zones
from sample_buildings import building, empty
from sample_sites import flash, home, quiet, rose

LONG_M, SHORT_M, FREQUENCY = 100, 25, 1e-4
# A calm, then winds from the west and the south: where each ellipse points, and its share.
WAYS = {180: 0.2, 90: 0.5, 0: 0.3}
CLIMATE = rose(0.2, (270, 5, 0.5), (180, 5, 0.3))


def spread(x, y, towards_deg):
    """0 at the ellipse's centre and 1 on its edge. Its near end is at the origin."""
    sine, cosine = math.sin(math.radians(towards_deg)), math.cos(math.radians(towards_deg))
    return np.hypot((x * sine + y * cosine - LONG_M) / LONG_M, (x * cosine - y * sine) / SHORT_M)


def killed(at):
    """It falls from 1 to a half, and then jumps to nothing."""
    return np.where(at <= 1, 1 - np.maximum(at, 0) ** 2 / 2, 0.0)


def mean_lethality(x, y):
    return sum(share * killed(spread(x, y, towards)) for towards, share in WAYS.items())


class Ellipse(Footprint):
    """Its heat falls evenly from 30 kW/m² at the centre to nothing at the edge."""

    quantity, peak = HEAT_FLUX, 30
    steps, reach_m = (), 2 * LONG_M

    def __init__(self, edition, source, towards_deg):
        self.edition, self.source, self.towards_deg = edition, source, towards_deg
        self.name = verbatim(f"{towards_deg}°")

    def lethality(self, x, y, shift_m=0.0):
        return killed(spread(x, y, self.towards_deg) + np.asarray(shift_m) / SHORT_M)

    def ground_above(self, quantity, threshold):
        return (
            self._within(1 - threshold / self.peak)
            if quantity == self.quantity and threshold < self.peak
            else None
        )

    def _within(self, share):
        upright = affinity.scale(shapely.Point(0, LONG_M).buffer(share, 256), SHORT_M, LONG_M)
        return affinity.rotate(upright, -self.towards_deg, origin=(0, 0))

    @property
    def bounds(self):
        return self._within(1.001).bounds

    def steps_at(self, x, y):
        trace = Trace(self.edition)
        trace.given("lethality", float(self.lethality(np.array([x]), np.array([y]))[0]))
        return trace.steps

    def for_people(self, people):
        theirs = self.edition.vulnerability[people]
        return self if (theirs.heat if self.quantity == HEAT_FLUX else theirs.blast) else None


@pytest.fixture
def with_ellipses(assess, monkeypatch):
    """The flash fire of a stated scenario becomes the ellipses."""
    usual = Scene.flash_fire

    def drifting(scene, *arguments):
        scene = replace(scene, weathers=tuple(WAYS.values()))
        calm, *windy = (Ellipse(scene.site.edition, scene.pool.places[0].shape, each) for each in WAYS)
        winds = (InWind(scene.weathers[wind], wind, each) for wind, each in enumerate(windy, start=1))
        return replace(usual(scene, *arguments), harms=((1.0, FootprintHarm(calm, tuple(winds))),))

    monkeypatch.setattr(Scene, "flash_fire", drifting)
    source = flash(shapely.Point(0, 0), 10, FREQUENCY)
    return lambda **tables: assess(climate=CLIMATE, scenario=[source], **tables)


def points(count, seed=0):
    return np.random.default_rng(seed).uniform(-210, 210, (2, count))


def cells(ground, side_m=0.1):
    west, south, east, north = ground.bounds
    x, y = np.meshgrid(
        np.arange(west + side_m / 2, east, side_m), np.arange(south + side_m / 2, north, side_m)
    )
    return x.ravel(), y.ravel()


def test_the_field_and_its_explanation(with_ellipses):
    result, (x, y) = with_ellipses(), points(5000)
    assert np.count_nonzero(mean_lethality(x, y)) > 400
    assert result.risk_at(x, y) == approx(FREQUENCY * mean_lethality(x, y), rel=1e-9, abs=0)
    # Half way to the edge of the ellipse that points east.
    assert result.explain(150, 0)["risk"] == approx(FREQUENCY * 0.5 * 0.875)


def test_the_bounds_hold_and_find_the_peak_and_the_contour(with_ellipses):
    result = with_ellipses(residential=[home(shapely.box(60, 10, 300, 40))])
    field, (x, y), radius_m = result._findings.field, points(3000), np.full(3000, 8.0)
    most, least = field.at_most(x, y, radius_m), field.at_least(x, y, radius_m)
    for angle in np.linspace(0, 2 * math.pi, 24):
        near = FREQUENCY * mean_lethality(x + 8 * math.sin(angle), y + 8 * math.cos(angle))
        assert np.all((least <= near * (1 + 1e-9)) & (near <= most * (1 + 1e-9)))
    assert field.bounds == approx((-25, -200, 200, 200), abs=0.2)
    # The zone's nearest point to the centre is 0.4 of the way to the edge.
    peak = result.summary["residential"][0]["individual_risk"]
    assert peak == approx(FREQUENCY * 0.5 * (1 - 0.4**2 / 2), rel=1e-3)
    (area_m2,) = result.contours([FREQUENCY * 0.41]).area_m2
    is_inside = mean_lethality(*cells(shapely.box(-30, -30, 200, 30))) >= 0.41
    assert area_m2 == approx(is_inside.sum() * 0.1**2, rel=0.01)


def test_each_wind_kills_its_own_number(with_ellipses):
    east, north = shapely.box(120, -10, 220, 30), shapely.box(-5, 50, 5, 70)
    social = with_ellipses(residential=[home(east, 80, "E"), home(north, 5, "N")]).summary["social"]
    by_east = 80 * killed(spread(*cells(east), 90)).mean()
    by_north = 5 * killed(spread(*cells(north), 0)).mean()
    assert social["max_deaths"] == approx(by_east, rel=0.01)
    assert social["risk"] == approx(0.5 * FREQUENCY)
    assert dict(social["fn"])[math.floor(by_north)] == approx(0.8 * FREQUENCY)


def test_its_zones_cover_every_wind(with_ellipses):
    findings = with_ellipses()._findings
    found = {zone.threshold: zone for zone in zones(findings.scenarios, findings.site.edition)}
    assert set(found) == {
        each.value for each in findings.site.edition.thresholds if each.quantity == HEAT_FLUX
    }
    x, y = cells(shapely.box(-30, -200, 200, 200), 0.25)
    for threshold, zone in found.items():
        share = 1 - threshold / 30
        is_inside = np.min([spread(x, y, each) for each in WAYS], axis=0) <= share
        assert zone.ground.area == approx(is_inside.sum() * 0.25**2, rel=2e-3)
        assert zone.distance_m == approx(LONG_M * (1 + share), rel=1e-4)


@pytest.mark.parametrize(("quantity", "peak", "saved"), [(HEAT_FLUX, 30, 0.9), (OVERPRESSURE, 20, 0.0)])
def test_it_lights_what_it_covers_and_its_chain_is_counted(with_ellipses, monkeypatch, quantity, peak, saved):
    """Either threshold is half way to the edge. A deluge is no help against a blast."""
    monkeypatch.setattr(Ellipse, "quantity", quantity)
    monkeypatch.setattr(Ellipse, "peak", peak)
    tanks = [quiet("in", 100, 15, deluge=0.9), quiet("out", 20, 100)]
    # Outside the ellipse, but for those on the tank's own roof.
    on_the_tank = home(shapely.box(99, 14, 101, 16), 12)
    result = with_ellipses(settings={"escalation": "threshold"}, equipment=tanks, residential=[on_the_tank])
    lit = result.scenarios.query("event == 'escalation'").set_index("source").frequency_per_year
    assert lit.to_dict() == approx({"in": FREQUENCY * 0.5 * (1 - saved)})
    # The ellipse alone kills 12 × 0.82 of them, which is under ten.
    assert result.summary["social"]["risk"] == approx(FREQUENCY * 0.5 * (1 - saved))


@pytest.mark.parametrize(("quantity", "share"), [(HEAT_FLUX, 0), (OVERPRESSURE, 0.5)])
def test_only_its_blast_reaches_indoors(with_ellipses, monkeypatch, quantity, share):
    monkeypatch.setattr(Ellipse, "quantity", quantity)
    rooms = with_ellipses(building=[building(empty(), x=95)])._findings.rooms
    assert rooms["B"].outdoor_risk_per_year == approx(share * FREQUENCY, rel=1e-3, abs=0)


def test_the_raster_the_report_and_the_web_map(with_ellipses, tab, tmp_path):
    result = with_ellipses()
    result.write(tmp_path, cell_m=5, levels=[1e-6])
    with rasterio.open(tmp_path / "risk.tif") as raster:
        assert raster.read(1, masked=True).sum() * 25 == approx(
            FREQUENCY * 0.75 * math.pi * LONG_M * SHORT_M, rel=0.02
        )
    assert len(json.loads((tmp_path / "zones.geojson").read_text("utf-8"))["features"]) > 3
    result.report(tmp_path)
    assert "Worked calculation: flash fire" in (tmp_path / "report.html").read_text("utf-8")

    x, y = points(3000, seed=1)
    page = tab((tmp_path / "map.html").as_uri())
    script = "points => points.map(each => risksAt(tables, ...fitted(moves.toGround, ...each))[0])"
    in_page, exact = np.array(page.evaluate(script, np.c_[x, y].tolist())), FREQUENCY * mean_lethality(x, y)
    # Within 0.3 m of the jump, the page may give the higher side.
    is_clear = np.min([np.abs(spread(x, y, each) - 1) for each in WAYS], axis=0) > 0.3 / SHORT_M
    assert in_page[is_clear] == approx(exact[is_clear], rel=0.02, abs=0)
    assert np.all(in_page >= 0.98 * exact)


@pytest.fixture
def with_wedges(assess, monkeypatch):
    """A flash fire of 100 m becomes a wedge of 60° downwind, with nothing around it."""
    usual = Scene.flash_fire

    def site(winds, **tables):
        def wedges(scene, profile, *arguments):
            sectors = tuple(
                Sector(share, towards, 60, profile, verbatim("wedge"), wind)
                for wind, (towards, share) in zip(winds, list(WAYS.items())[1:], strict=True)
            )
            harm = RadialHarm(scene.pool.places[0].shape, None, sectors=sectors)
            return replace(usual(scene, profile, *arguments), harms=((1.0, harm),))

        monkeypatch.setattr(Scene, "flash_fire", wedges)
        return assess(climate=CLIMATE, scenario=[flash(shapely.Point(0, 0), 100, FREQUENCY)], **tables)

    return site


def test_every_sector_of_a_harm_kills(with_wedges):
    homes = [home(shapely.box(50, -5, 60, 5), 4, "E"), home(shapely.box(-5, 50, 5, 60), 30, "N")]
    social = with_wedges((1, 2), residential=homes).summary["social"]
    assert (social["max_deaths"], social["risk"]) == approx((30, 0.3 * FREQUENCY))


def test_sectors_that_no_wind_tells_apart_are_refused(with_wedges):
    with pytest.raises(ValueError, match="a harm of their own"):
        with_wedges((None, None)).risk_at(0, 50)
