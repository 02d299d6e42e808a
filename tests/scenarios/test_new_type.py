"""A type of equipment that exists only here is one class, one row of `EQUIPMENT` and its frequency rows."""

import math
from typing import Annotated, Literal

import pytest
from pydantic import Field
from pytest import approx
from shapely.geometry.base import BaseGeometry

import by_hand
from georisk.api.editing.forms import form_of
from georisk.language import ENGLISH
from georisk.messages import Message
from georisk.method.editions import vniipo_2010
from georisk.method.phases import State
from georisk.method.tables import Event
from georisk.site.base import POINT, Positive, geometry_of
from georisk.site.equipment.base import TYPE, Equipment
from georisk.site.equipment.inventory import InTank
from georisk.site.equipment.item_events import row_events
from georisk.site.equipment.target import Body, Target
from georisk.site.model import EQUIPMENT, ROLES
from georisk.writers.sketch import sketch
from sample_sites import BURNING_TANK, TANK_M2, only, tank


class Tub(Equipment):
    """An open tub, which fails once in so many batches."""

    FAMILY = "tank"
    RATE_KEY = "frequency_per_operation"

    type: Literal["tub"] = Field(description=TYPE)
    geometry: Annotated[BaseGeometry, geometry_of(*POINT)] = Field(description="Its centre")
    diameter_m: Positive = Field(description="Width of the tub")
    depth_m: Positive = Field(description="Depth of its liquid")
    operations_per_year: Positive = Field(description="Batches a year")

    @property
    def sizes(self):
        return (Message("{diameter} m across", diameter=self.diameter_m),)

    def state(self, substance, climate):
        return State("liquid", self._temperature_c(climate.temperature_c), None)

    def listed_events(self, substance, state, edition):
        return row_events("tub", edition, rupture="collapse")

    def frequency_factors(self, part):
        return {"operations_per_year": self.operations_per_year}

    def inventory(self):
        surface_m2 = math.pi / 4 * self.diameter_m**2
        volume_m3 = surface_m2 * self.depth_m
        return InTank(self.centre, self.diameter_m / 2, surface_m2, self.depth_m, volume_m3, volume_m3)

    def target(self):
        return Target(Body.around(self.centre, self.diameter_m / 2), burns_as="surface")


@pytest.fixture(autouse=True)
def tubs(monkeypatch):
    monkeypatch.setitem(EQUIPMENT, "tub", Tub)
    # This entry is made from EQUIPMENT as the module loads.
    monkeypatch.setitem(ROLES, "equipment", tuple(dict.fromkeys(EQUIPMENT.values())))
    rows = Event("leak_25mm", 25, 2e-6), Event("rupture", None, 1e-7)
    monkeypatch.setitem(vniipo_2010().equipment_events, "tub", rows)


def tub(x=0, **keys):
    """4π m² by 2 m of oil at 880 kg/m³. It is below its flash point, so it makes no cloud."""
    held = {"substance": "transformer-oil", "diameter_m": 4, "depth_m": 2, "operations_per_year": 50}
    return {"id": "U", "type": "tub", "geometry": f"POINT ({x} 0)", **held} | keys


def frequencies(result):
    return dict(zip(result.scenarios.id, result.scenarios.frequency_per_year, strict=True))


# The leak lets out 1.68 kg/s, which table П3.1 calls medium. Figure П3.1 then joins both ignitions.
BY_HAND = {
    "U/leak_25mm/pool_fire": 2e-6 * 50 * (0.015 + 0.985 * 0.015),
    "U/rupture/pool_fire": 1e-7 * 50 * (0.05 + 0.95 * 0.061),
}
# The pool of its leak lies around it, and lights what it still holds.
BY_HAND["U/escalation/pool_fire"] = BY_HAND["U/leak_25mm/pool_fire"]


def test_from_toml_it_gives_the_scenarios_worked_by_hand(assess):
    result = assess(equipment=[tub()], settings={"ground": "graded"})
    assert frequencies(result) == approx(BY_HAND, rel=1e-12, abs=0)
    leak = result.scenarios.set_index("id").loc["U/leak_25mm/pool_fire"]
    flow_kg_s = 0.62 * 880 * math.pi / 4 * 0.025**2 * math.sqrt(2 * 9.81 * 2)
    assert leak.flow_kg_s == approx(flow_kg_s, rel=1e-3)
    assert (leak.mass_kg, leak.area_m2) == approx((8 * math.pi * 880, 8 * math.pi * 20))


def test_from_a_table_it_gives_the_same(assess, tmp_path):
    path = tmp_path / "tubs.csv"
    path.write_text(
        "id,type,substance,x,y,diameter_m,depth_m,operations_per_year\nU,tub,transformer-oil,0,0,4,2,50\n"
    )
    result = assess(layer=[{"role": "equipment", "path": str(path)}])
    assert frequencies(result) == approx(BY_HAND, rel=1e-12, abs=0)


def test_its_events_take_the_keys_of_its_rate(assess, errors):
    result = assess(equipment=[tub(events={"rupture": {"frequency_per_operation": 3e-7}})])
    assert frequencies(result)["U/rupture/pool_fire"] == approx(3 * BY_HAND["U/rupture/pool_fire"], abs=0)
    (line,) = errors(equipment=[tub(events={"rupture": {"frequency_per_m_year": 1e-7}})])
    assert line.endswith("It takes: frequency_per_year, frequency_per_operation, mass_kg, tree.")


def test_a_neighbour_lights_it_and_it_burns_over_its_surface(assess):
    # Its wall is 3 m from the burning tank's, and then 30 m.
    assert by_hand.flux(3, TANK_M2) > 15 > by_hand.flux(30, TANK_M2)
    sound = only("rupture", 0, "leak_25mm")
    near, far = (
        assess(equipment=[tank(events=BURNING_TANK), tub(x, deluge=0.9, events=sound)]).scenarios.set_index(
            "id"
        )
        for x in (10, 37)
    )
    lit = near.loc["U/escalation/pool_fire"]
    assert (lit.frequency_per_year, lit.area_m2) == approx((1e-4 * 0.1, 4 * math.pi), rel=1e-9, abs=0)
    assert lit.lit_by == "T"
    assert "U/escalation/pool_fire" not in far.index


def test_the_editor_has_a_form_for_it():
    fields = {each.address[-1]: each for each in form_of({"equipment": [tub()]}, ("equipment", 0), ENGLISH)}
    assert "tub" in fields["type"].choices
    depth = fields["depth_m"]
    assert (depth.value, depth.unit, depth.hint, depth.is_required) == (2, "m", "Depth of its liquid", True)
    assert "roof" not in fields


def test_it_is_on_the_map(assess):
    things = sketch(assess(equipment=[tub()])._findings, ENGLISH)
    found = [(kind.name, thing.lines[-1]) for kind in things for thing in things[kind] if thing.title == "U"]
    assert found == [("Tanks", "tub, 4 m across")]


def test_it_is_in_the_report(assess, tmp_path):
    assess(equipment=[tub()]).report(tmp_path)
    page = (tmp_path / "report.html").read_text("utf-8")
    for text in (">Tub<", "Depth: 2 m", *BY_HAND):
        assert text in page
