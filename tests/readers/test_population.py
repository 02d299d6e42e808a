"""People from a raster."""

import numpy as np
import pytest
import shapely
from pytest import approx

from sample_files import warnings_of, write_tiff
from sample_sites import flash, home

PEOPLE = np.array([[10, 0, -200, 7.5], [40, 20, np.nan, 2.5]])


@pytest.fixture
def raster(tmp_path):
    """Cells of 100 m from (0, 200), and a flash fire that covers the first column."""

    def tables(people=PEOPLE, **keys):
        path = write_tiff(tmp_path / "people.tif", people, 0, 200, 100, nodata=-200)
        fire = flash(shapely.box(-50, -50, 80, 250), 20)
        return {"scenario": [fire], "layer": [{"role": "residential", "path": path, "crs": "local"} | keys]}

    return tables


def test_each_cell_is_a_zone(assess, raster):
    summary = assess(**raster()).summary
    assert [each["people"] for each in summary["residential"]] == [10, 7.5, 40, 20, 2.5]
    assert summary["social"]["max_deaths"] == approx(50, rel=0.01)


def test_a_density_and_a_reach(load, raster):
    site = load(**raster(cells="people_per_km2", within_km=0.1))
    assert [each.people for each in site.residential] == approx([0.1, 0.4, 0.2])
    assert "beyond 0.1 km are not counted" in warnings_of(site)


def test_the_boundary_moves_people_and_loses_none(load, raster):
    fence = shapely.box(-60, -60, 130, 100)
    site = load(**raster(), boundary=[{"id": "B", "geometry": fence}])
    assert sum(each.people for each in site.residential) == 80
    assert max(each.geometry.intersection(fence).area for each in site.residential) == 0
    assert "40.0 people inside the boundary are moved" in warnings_of(site)


def test_homes_that_are_counted_twice_are_a_warning(load, raster):
    assert 'overlaps "H"' in warnings_of(load(**raster(), residential=[home(shapely.box(310, 10, 330, 30))]))


@pytest.mark.parametrize(
    ("people", "keys", "words"),
    [
        (np.array([[1, -9999.0]]), {}, "column 2 holds -9999 people"),
        (np.array([[1, 32767]], np.int16), {}, "holds 32767 people"),
        (np.zeros((2, 2)), {}, "no cell of it has people"),
        (np.ones((3, 2, 2)), {}, "one band"),
        (np.ones((1001, 1000), np.float32), {}, "the limit is 1,000,000"),
        (PEOPLE, {"role": "bund"}, "a raster can give only people"),
    ],
)
def test_a_mistake_gets_one_clear_error(errors, raster, people, keys, words):
    (line,) = errors(**raster(people, **keys))
    assert words in line
