"""What equipment and its scenarios say, in another language."""

import pytest
import shapely

import georisk
from georisk.language import RUSSIAN, Language
from georisk.messages import reason
from georisk.method.notation import quantities, with_unit
from georisk.scenarios.build import build_scenarios
from georisk.siting.moving import group_named
from pseudo_language import bare_english
from sample_sites import PETROL, bund, home, machine, pipe, stated, tank, vessel

LINE = [(0, 0), (100, 0)]
YARD = shapely.box(-20, -20, 60, 20)
ORIGIN = shapely.Point(0, 0)
# Ids and choices, which a message repeats as they were typed.
TYPED = "methane propane lng rupture venting mchs vniipo"
COLD = {"id": "R", "type": "refrigerated_tank", "substance": "lng", "geometry": ORIGIN, "fill": 0.5}
GAS = {"substance": "methane", "pressure_gauge_kpa": 5000, "isolation_s": 120}
TRUNK = pipe(LINE, type="trunk_pipeline", wall_mm=6, depth_m=1, **GAS)


def ending_in(outcome, item):
    return {
        "equipment": [item | {"tree": "E"}],
        "tree": [{"id": "E", "branches": [{"outcome": outcome, "chance": 1}]}],
    }


def with_event(item, name, **keys):
    return {"equipment": [item | {"events": {name: keys}}]}


def alone(item, **tables):
    return {"equipment": [item], **tables}


# By a part of the English, so that each case is known to reach its message.
CASES = {
    "a tank of 10 m by 10 m": alone(tank(contents_m3=5000)),
    "or draw the tank": alone(tank(diameter_m=None)),
    "go together": alone(tank(feed_kg_s=3)),
    'which a "tank" cannot hold': alone(tank(substance="propane")),
    "If it is kept cooler": alone(tank(temperature_c=150)),
    "or both diameter_m and height_m": alone(COLD),
    "its shape is unknown": alone(COLD | {"capacity_m3": 100}),
    "no hole for its vapour_leak": alone(COLD | {"capacity_m3": 100}),
    "too much for such a tank": alone(
        COLD | {"capacity_m3": 100, "substance": "propane", "temperature_c": 20}
    ),
    "so it needs fill or contents_m3": alone(vessel(fill=None)),
    "so it needs nozzle_mm": alone(vessel(fill=None, substance="methane", pressure_abs_kpa=5000)),
    "both contents_m3 and fill": alone(vessel(contents_m3=3)),
    "Correct one of them": alone(vessel(fill=None, contents_m3=300)),
    "is given with no isolation_s": alone(vessel(feed_kg_s=3)),
    "does not boil at this": alone(vessel(substance=PETROL, pressure_gauge_kpa=500, phase="vapour")),
    "nothing tells how much": alone(vessel(isolation_s=120)),
    "count the liquid alone": alone(vessel(fill=0.05)),
    "taken as concrete": alone(vessel(temperature_c=-30, pressure_abs_kpa=300)),
    "a pump cannot move": alone(machine("pump")),
    "its pressure is missing": alone(machine("pump", substance=PETROL, pressure_abs_kpa=None)),
    "its pressure is only": alone(machine("compressor", pressure_abs_kpa=110)),
    "since it holds a liquid": alone(machine("pump", substance=PETROL, jet_towards=90)),
    "the size of a release is unknown": alone(pipe(LINE)),
    "its flow is unknown": alone(pipe(LINE, release_m3=3)),
    "this thinner pipe": alone(pipe(LINE, release_m3=3, diameter_mm=20)),
    "has no trunk pipelines": alone(TRUNK),
    "a line of liquid needs it": alone(TRUNK | {"substance": PETROL}, method="mchs-533"),
    "between its valves": alone(TRUNK, method="mchs-533"),
    "lights a buried line": alone(TRUNK | {"deluge": 0.5, "shut_in_length_m": 5}, method="mchs-533"),
    "more than half of its bore": alone(TRUNK | {"wall_mm": 90}, method="mchs-533"),
    "means nothing for this event": with_event(tank(), "tank_fire", hole_mm=5),
    "is no event of this item": with_event(tank(), "leak_26mm", hole_mm=5),
    "has no frequency in the tables": with_event(tank(), "venting", mass_kg=5),
    "Lower it": with_event(tank(), "leak_25mm", hole_height_m=50),
    "wider than the pipe's bore": with_event(pipe(LINE, release_m3=3), "rupture", hole_mm=500),
    "a hole in this vessel": with_event(vessel(), "leak_25mm", phase="gas"),
    "which is no tree": alone(tank(tree="E")),
    "Is a branch missing": alone(
        tank(), tree=[{"id": "E", "branches": [{"outcome": "bleve", "chance": 0.5}]}]
    ),
    "the method has none for a liquid": ending_in("jet_fire", tank()),
    "that event has no hole": ending_in("jet_fire", vessel()),
    "that event releases a gas": ending_in("pool_fire", machine("compressor")),
    "it holds no liquid": ending_in("bleve", machine("compressor")),
    "nothing here can burn": ending_in("no_fire", machine("compressor")),
    "below its working": alone(vessel(burst_temperature_c=0)),
    "takes its pool as a POLYGON": {"scenario": [stated("pool_fire", ORIGIN)]},
    "mass_kg is missing": {"scenario": [stated("fireball", ORIGIN)]},
    "has no effect on a stated": {"scenario": [stated("pool_fire", YARD, mass_kg=5)]},
    "has no wind rose": alone(tank()),
    "would have two walls": alone(tank(), bund=[bund(YARD), bund(YARD, "C")]),
    "entered twice": {"equipment": [tank(), tank("U", 3)]},
    "crosses the wall": alone(tank(x=58), bund=[bund(YARD)]),
    "people of each are counted": alone(tank(), residential=[home(YARD), home(YARD.buffer(5), id="G")]),
}


@pytest.fixture
def problems(load):
    """The errors of a site, or else its warnings."""

    def of(tables):
        try:
            site = load(**tables)
            return [*site.warnings, *build_scenarios(site).warnings]
        except georisk.SiteError as error:
            return error.problems

    return of


@pytest.mark.parametrize("english", CASES)
def test_an_error_or_a_warning_has_no_bare_english(problems, pseudo, english):
    (text,) = {each.text for each in problems(CASES[english]) if english in each.text}
    assert (
        bare_english(
            Language("ru", shows_keys=False).message(text), TYPED, "events fill tree type phase outcome"
        )
        == []
    )


def test_a_problem_names_the_key_at_fault_first(problems):
    (problem,) = problems(with_event(tank(), "tank_fire", hole_mm=5))
    assert problem.keys[0] == ("events", "tank_fire", "hole_mm")


def test_in_russian_a_size_has_its_label_and_a_decimal_comma(problems):
    (problem,) = problems(alone(tank(diameter_m=7.5)))
    assert (
        "(contents_m3): задано 700, но резервуар диаметром 7,5 м и высотой 10 м вмещает 441,79 м³"
        in RUSSIAN.message(problem.text)
    )


def test_an_unknown_item_cannot_be_moved(load, pseudo):
    with pytest.raises(georisk.GeoriskError, match="is no equipment") as caught:
        group_named(load(**alone(tank())), "77")
    assert bare_english(RUSSIAN.message(reason(caught.value))) == []


def test_a_scenarios_title_says_what_its_id_does(load):
    # Ids that look like our own words stay as they are.
    tanks = [tank(name, 12 * place, deluge=0.5) for place, name in enumerate(("in A", "B", "C", "D"))]
    line = pipe([(0, 10), (100, 10)], release_m3=3)
    site = load(equipment=[*tanks, line], bund=[bund(YARD, "wall")], settings={"escalation": "bund"})
    titles = {each.id: RUSSIAN.message(each.title) for each in build_scenarios(site).scenarios}
    assert titles["P (open ground)/leak_12.5mm/explosion"].startswith(
        "P (вне обвалования): разгерметизация 12,5 мм, "
    )
    assert titles["P (in wall)/rupture/pool_fire/lights in A or any of 3 more"].endswith(
        "пожар пролива; эскалация на in A или любой из остальных (3)"
    )


@pytest.mark.parametrize("method", ["mchs-533", "vniipo-2010"])
def test_titles_forks_and_the_words_of_steps_have_no_bare_english(load, pseudo, method):
    items = [
        tank(events={name: {"frequency_per_year": 1e-4} for name in ("venting", "open_surface")}),
        tank("F", 12, roof="floating", height_m=5, contents_m3=300, substance="diesel-summer"),
        COLD | {"capacity_m3": 100, "geometry": shapely.Point(300, 0)},
        vessel("V", 600, events={"leak_5mm": {"phase": "vapour"}}),
        vessel("W", 900, type="reactor", substance=PETROL, temperature_c=150),
        machine("compressor", "K", 1200),
        machine("hose", "H", 1500, operations_per_year=5, pressure_abs_kpa=150),
        machine("pump", "N", 1800, substance=PETROL),
        pipe([(0, 10), (100, 10)], release_m3=3),
    ]
    if method == "mchs-533":
        oil = {"id": "O", "substance": PETROL, "base_frequency_per_m_year": 1e-7}
        items += TRUNK | {"id": "G"}, TRUNK | oil
    site = load(equipment=items, bund=[bund(YARD, escalation="bund")], method=method)
    texts = set()
    for scenario in build_scenarios(site).scenarios:
        texts |= {RUSSIAN.message(text) for text in (scenario.title, scenario.lights, scenario.lit_by)}
        texts |= {RUSSIAN.message(fork.name) for branch in scenario.tree for fork in branch.forks}
        for step in scenario.steps:
            values = {step.name: step.value, **step.inputs}
            texts |= {
                with_unit(value, quantities()[name], RUSSIAN)
                for name, value in values.items()
                if isinstance(value, str)
            }
    assert bare_english(" ".join(texts)) == []
