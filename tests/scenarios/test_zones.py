"""`zones.geojson`, against distances from the second calculation."""

import json
import math

import pytest
import shapely
from pytest import approx
from scipy.optimize import brentq

import by_hand
from sample_sites import jet, pipe, rose, stated, tank

CENTRE = shapely.Point(0, 0)
POOL = shapely.box(-10, -10, 10, 10)


@pytest.fixture
def zones(assess, tmp_path):
    def of(scenario_id, **tables):
        assess(**tables).write(tmp_path / "out", cell_m=100, levels=[1])
        features = json.loads((tmp_path / "out" / "zones.geojson").read_bytes())["features"]
        found = [(each["properties"], shapely.geometry.shape(each["geometry"])) for each in features]
        assert all(ground.is_valid for _, ground in found)
        own = [(cells, ground) for cells, ground in found if scenario_id in cells["scenarios"]]
        return {(cells["quantity"], cells["threshold"]): (cells, ground) for cells, ground in own}

    return of


def distance_to(value_at, threshold):
    return brentq(lambda r: value_at(r) - threshold, 0.01, 5000)


def test_a_pool_fires_zones_lie_around_its_edge(zones):
    found = zones("S", scenario=[stated("pool_fire", POOL)])
    assert list(found) == [*(("heat_flux_kw_m2", q) for q in (1.4, 4.2, 7, 10.5)), ("flame", None)]
    for threshold in 1.4, 4.2, 7, 10.5:
        cells, ground = found["heat_flux_kw_m2", threshold]
        r = distance_to(lambda r: by_hand.flux(r, 400), threshold)
        assert cells["distance_m"] == approx(r, abs=0.006)
        assert ground.area == approx(400 + 80 * r + math.pi * r**2, rel=1e-3)


def test_wind_stretches_them_downwind(zones):
    _, ground = zones("S", scenario=[stated("pool_fire", POOL)], climate=rose(0.5, ("N", 8, 0.5)))[
        "heat_flux_kw_m2", 10.5
    ]
    still, tilted = (distance_to(lambda r, w=wind: by_hand.tilted_flux(r, 400, w), 10.5) for wind in (0, 8))
    assert (ground.bounds[1], ground.bounds[3]) == approx((-10 - tilted, 10 + still), abs=0.01)


def test_a_blast_has_only_the_zones_that_it_reaches(zones):
    found = zones("S", scenario=[stated("explosion", POOL, mass_kg=5000)])
    assert [threshold for _, threshold in found] == [3, 5, 12, 28]
    for (_, threshold), (_, ground) in found.items():
        assert ground.bounds[2] == approx(
            distance_to(lambda r: by_hand.wave(r, 5000)[0], 1000 * threshold), abs=0.01
        )


def test_a_bleve_has_doses_and_overpressures(zones):
    found = zones(
        "S", scenario=[stated("bleve", CENTRE, substance="propane", mass_kg=9000, burst_temperature_c=57.9)]
    )
    assert len(found) == 9
    dose_m = distance_to(lambda r: by_hand.fireball_flux(r, 9000) * 0.92 * 9000**0.303, 220)
    blast_m = distance_to(lambda r: by_hand.burst(r, 9000, 100)[0], 53_000)
    assert (
        found["dose_kj_m2", 220][0]["distance_m"],
        found["overpressure_kpa", 53][0]["distance_m"],
    ) == approx((dose_m, blast_m), abs=0.006)


def test_a_flash_fire_has_its_cloud_and_its_fire(zones):
    found = zones("S", scenario=[stated("flash_fire", POOL, mass_kg=500)])
    radius = by_hand.flash_radius(500)
    assert {name: ground.bounds[2] for (name, _), (_, ground) in found.items()} == approx(
        {"flash_fire": 10 + radius, "flammable": 10 + radius / 1.2}, abs=0.01
    )


@pytest.mark.parametrize(("towards", "share"), [(None, 1), ("E", 1 / 12)])
def test_a_jets_zone_covers_every_direction_that_it_can_have(zones, towards, share):
    found = zones("J", scenario=[jet(40, jet_towards=towards, horizontal_jet_share=1)])
    areas = [
        found[key][1].area for key in (("flame", None), ("heat_flux_kw_m2", 10.5), ("heat_flux_kw_m2", 7))
    ]
    assert areas == approx([share * math.pi * r**2 for r in (40, 40, 60)], rel=1e-3)


def test_a_pipes_zone_runs_along_it_and_equal_fires_share_one(zones):
    line = pipe([(0, 0), (300, 0)], release_m3=20)
    cells, ground = zones("P/rupture/pool_fire", equipment=[line], climate=rose(0.5, ("N", 8, 0.5)))[
        "heat_flux_kw_m2", 10.5
    ]
    still, tilted = (
        distance_to(lambda r, w=wind: by_hand.tilted_flux(r, 400, w), 10.5) + math.sqrt(400 / math.pi)
        for wind in (0, 8)
    )
    section = ground.intersection(shapely.LineString([(150, -999), (150, 999)]))
    assert (section.bounds[1], section.bounds[3]) == approx((-tilted, still), abs=0.02)
    assert len(cells["scenarios"]) == 5


def test_a_secondary_fire_shares_the_zone_of_the_same_tank_fire(zones):
    cells, _ = zones("T/escalation/pool_fire", equipment=[tank()])["flame", None]
    assert cells["scenarios"] == ["T/tank_fire/pool_fire", "T/vent_fire/pool_fire", "T/escalation/pool_fire"]
    assert cells["frequency_per_year"] == approx(1.8e-4 + 1e-4 * 0.0655712)
