"""The method's tables, errors and warnings come in the user's language."""

import pickle

import pytest

from georisk.errors import GeoriskError
from georisk.language import ENGLISH, RUSSIAN
from georisk.messages import reason
from georisk.method import burning_objects, phases, screening
from georisk.method.citations import Citation
from georisk.method.editions import EDITIONS, edition_named, mchs_533
from georisk.method.notation import USERS_TEXT, forms, quantities
from georisk.method.readings import all_readings
from georisk.method.rooms.blocking import Enclosure, Growth, blocking_time, shape_doubts
from georisk.method.rooms.fire_frequency import room_frequency, uses
from georisk.method.rooms.fire_loads import fire_load, fire_loads
from georisk.method.rooms.room_blast import overpressure_in_room
from georisk.method.rooms.walking import Segment, flow_along
from georisk.method.steps import Trace
from georisk.method.substances import find_substance
from georisk.method.unconfirmed import UNCONFIRMED
from georisk.risk.unconfirmed import Reliance
from pseudo_language import bare_english

ORDER = mchs_533()


def texts_of_the_tables():
    for edition in (each() for each in EDITIONS.values()):
        yield from (edition.title, *edition.references.values(), *edition.borrowed.values())
        yield from (each.meaning for each in edition.thresholds)
        yield from (each.conditions for each in edition.limits.values())
        for substance in edition.substances:
            yield from (substance.source, substance.note)
            yield from (text for each in substance.properties.values() for text in (each.source, each.doubt))
    for load in fire_loads().values():
        yield from (*load.notes, *load.warnings, *(each.source for each in load.properties.values()))
    yield from (each.note for each in burning_objects.materials().values())
    yield from (each.meaning for each in (*burning_objects.critical_fluxes(), *screening.damage_levels()))
    yield from (text for each in screening.provenances().values() for text in (each.text, each.warning))
    yield from (text for each in all_readings().values() for text in (each.topic, each.text))
    yield from (text for each in UNCONFIRMED.values() for text in (each.quantity, each.doubt))
    yield from (text for each in quantities().values() for text in (each.label, each.unit))
    yield from (form.note for each in forms().values() for form in each)


def test_every_text_of_the_tables_is_translated_and_keeps_its_english(pseudo):
    texts = [each for each in dict.fromkeys(texts_of_the_tables()) if each and each != USERS_TEXT]
    assert len(texts) > 1500
    assert [each for each in texts if ENGLISH.message(each) != each] == []
    assert [each for each in texts if bare_english(RUSSIAN.message(each))] == []


@pytest.mark.parametrize(
    ("english", "russian"),
    [
        ("manual, appendix 4, paragraph 29", "Пособие, приложение 4, п. 29"),
        ("manual, section 3.2.6", "Пособие, раздел 3.2.6"),
        ("Order 533, П3.17-П3.22", "приказ № 533, П3.17–П3.22"),
        ("SP 12.13130, appendix А", "СП 12.13130, приложение А"),
        (
            "VNIIPO manual, table П1.3 («Мебель; ткани, 0.5»)",
            "Пособие ВНИИПО, таблица П1.3 («Мебель; ткани, 0.5»)",
        ),
        (
            "chemicals 1.5.2, CRC Handbook, liquid at -2.5 °C; CAS 74-86-2",
            "библиотека chemicals 1.5.2, справочник CRC, жидкость при −2,5 °C; CAS 74-86-2",
        ),
        (
            "Mean by mass over the composition in table П1.2 (toluene 21.5 %, acetone 78.5 %)",
            "Среднее по массе для состава из таблицы П1.2 (толуол 21,5 %, ацетон 78,5 %)",
        ),
    ],
)
def test_a_citation_gives_a_value_its_comma_and_leaves_a_places_number_alone(english, russian):
    for each in Citation(english), pickle.loads(pickle.dumps(Citation(english))):
        assert (each, RUSSIAN.message(each)) == (english, russian)


def test_an_unconfirmed_value_is_named_in_words_with_the_key_that_sets_it():
    text = Reliance("detonation_pressure_cubic", 0.0285, False).text
    assert (
        text == "the cubic coefficient of a detonation's pressure is 0.0285 (key detonation_pressure_cubic)"
    )
    assert RUSSIAN.message(text).endswith("давления детонации = 0,0285 (ключ detonation_pressure_cubic)")
    assert "1; 1; 2; 3" in RUSSIAN.message(Reliance("class_1_regimes", (1, 1, 2, 3), True).text)


def substance(name):
    return find_substance(name, ORDER.substances)


def state(name, *conditions, **keys):
    return phases.state_of(substance(name), *conditions, **keys)


def blocking(load="furniture", growth=None, **keys):
    room = Enclosure(**{"area_m2": 300, "height_m": 4, "temperature_c": 20} | keys)
    return blocking_time(room, fire_load([load]), growth or Growth("circle"), Trace(ORDER))


def walk(*segments):
    return flow_along([Segment(*each) for each in segments], ORDER)


def blast(name, **keys):
    return overpressure_in_room(substance(name), 10, 500, 20, Trace(ORDER), **keys)


REFUSED = [
    lambda: edition_named("533"),
    lambda: substance("метанн"),
    lambda: substance("бензин"),
    lambda: substance("sugar")["boiling_point_c"],
    lambda: state("acetone", 20, None, "gas"),
    lambda: state("methane", 20, 500, "liquid"),
    lambda: state("methane", 20, None),
    lambda: state("propane", 20, 3000, "vapour"),
    lambda: state("propane", 20, 150, fill=0.8),
    lambda: state("propane", -260, 150),
    lambda: blocking("мебел"),
    lambda: blocking("gasoline"),
    lambda: blocking("kerosene", Growth("pool", 4)),
    lambda: blocking(growth=Growth("strip")),
    lambda: blocking(height_m=9),
    lambda: blocking(platform_m=3),
    lambda: blocking(temperature_c=95),
    lambda: blocking(illuminance_lx=3),
    lambda: blocking(free_volume_m3=5000),
    lambda: room_frequency("printing", 50, Trace(ORDER), []),
    lambda: room_frequency("склад чего-то", 50, Trace(ORDER), []),
    lambda: blast("sugar"),
    lambda: blast("gasoline-b70", max_pressure_kpa=700),
    lambda: blast("acetone", max_pressure_kpa=90),
    lambda: walk(("а", "level", 1, 5, 1), ("а", "level", 1, 5, 1)),
    lambda: walk(("а", "level", 1, 5, 1, "б")),
    lambda: walk(("а", "level", 1, 5, 0, "б"), ("б", "level", 1, 5, 0, "а")),
    lambda: walk(("а", "level", 0.6, 5, 1)),
    lambda: walk(("а", "level", 1, 0, 1)),
    lambda: walk(("а", "door", 1, 0, 1)),
    lambda: walk(("а", "level", 1, 2, 17)),
    lambda: burning_objects.fire_size("stack", 9, None, Trace(ORDER)),
    lambda: burning_objects.heat_release("вата", Trace(ORDER)),
]
# What the user types.
TYPED = (
    "like fill phase participation reflectance strip",
    *(each.id for each in ORDER.substances),
    *(*fire_loads(), *uses(), *burning_objects.materials()),
)


@pytest.mark.parametrize("refused", REFUSED)
def test_an_error_is_translated(pseudo, refused):
    with pytest.raises(GeoriskError) as caught:
        refused()
    assert bare_english(RUSSIAN.message(reason(caught.value)), *TYPED) == []


def test_a_warning_is_translated(pseudo):
    warnings = [
        *state("propane", 20, 150).doubts,
        *state("propane", 20, 600, fill=0.8).doubts,
        *phases.extrapolation(substance("acetone"), -80),
        *shape_doubts(3000, 4),
    ]
    room_frequency("printing", 50, Trace(edition_named("vniipo-2010")), warnings)
    assert [bare_english(RUSSIAN.message(each), *TYPED) for each in warnings] == [[]] * 5
