"""The report's last section: every default, override, reading, doubt and warning, and the files read."""

from collections.abc import Iterator
from typing import Any

from georisk.language import Language, problem_lines
from georisk.method.rooms.fire_loads import LOAD_PROPERTIES
from georisk.risk.readings import readings
from georisk.site.base import Model
from georisk.site.model import Site
from georisk.site.settings import Choices
from georisk.version import __version__
from georisk.writers.contents import Default, defaults
from georisk.writers.labels import capitalised, key_name
from georisk.writers.report.document import Document, Row
from georisk.writers.report.inputs import given_keys, value_text
from georisk.writers.report.study import ReportStudy
from georisk.writers.sketch import substance_name

# Keys of an item that take the place of something that the method would give.
_OVERRIDING = (
    *Choices.model_fields,
    "tree",
    "overtopping",
    "horizontal_jet_share",
    "jet_towards",
    "burst_temperature_c",
    "base_frequency_per_m_year",
    "open_ground",
    "firefighters_only",
    "presence",
)
_OF_BUILDINGS = ("sheltered", "person_m2")
_IN_ROOMS = (
    *LOAD_PROPERTIES,
    "frequency_per_year",
    "blocking_s",
    "others_blocking_s",
    "walking_s",
    "start_s",
    "preparation_s",
    "free_volume_m3",
    "visibility_m",
    "illuminance_lx",
    "reflectance",
    "heat_loss",
    "completeness",
    "participation",
    "max_pressure_kpa",
    "reaches",
)


def basis(doc: Document, study: ReportStudy) -> None:
    say, site = doc.say, study.site
    doc.heading(say("What the result rests on"))
    columns = say("Quantity"), say("Key"), say("Value"), say("Applies to")

    doc.heading(say("Defaults"), 2)
    doc.text(say("The site file does not give these, so the program took them."))
    doc.table(say("Defaults"), columns, (_default_row(each, say) for each in defaults(site)))

    doc.heading(say("Overrides"), 2)
    own = list(_override_rows(site, say))
    doc.text(
        say("The site file gives these in place of the method's or the program's own.")
        if own
        else say("There are none.")
    )
    doc.table(say("Overrides"), columns, own)

    doc.heading(say("Readings"), 2)
    doc.text(say("A reading is the program's decision where the method is silent or misprinted."))
    found = ((say(each.topic), say(each.text)) for each in readings(study.findings))
    doc.table(say("Readings"), (say("Topic"), say("Reading")), found)

    doc.heading(say("Unconfirmed values"), 2)
    doubts = list(_doubts(study, say))
    doc.text(
        say("No official text has confirmed these. Check them before you rely on the result.")
        if doubts
        else say("There are none.")
    )
    doc.table(say("Unconfirmed values"), (say("Quantity"), say("Value"), say("Doubt")), doubts)

    doc.heading(say("Warnings"), 2)
    warnings = problem_lines(study.findings.all_warnings, say)
    if not warnings:
        doc.text(say("There are none."))
    doc.table(
        say("Warnings"),
        (say("No."), say("Warning")),
        ((doc.number(n), line) for n, line in enumerate(warnings, start=1)),
    )

    doc.heading(say("The program and its input files"), 2)
    doc.text(
        say("georisk {version}. The program is not certified.", version=__version__),
        say(
            "No official copy of Order 404 or Order 533 was seen. The same files and the same version give "
            "the same figures."
        ),
    )
    doc.table(say("Input files"), (say("File"), "SHA-256"), site.inputs.items())
    if shift := site.frame.to_wgs84:
        doc.text(say("The transformation to WGS 84 is this: {operation}.", operation=shift.description))


def _default_row(default: Default, say: Language) -> Row:
    value = say(default.rule) if default.value is None else value_text(default.key, default.value, say)
    where = say.some_of(default.ids) if default.ids else say("The whole site")
    return key_name(default.key, say), default.key, value, where


def _override_rows(site: Site, say: Language) -> Iterator[Row]:
    takers: dict[tuple[str, str], list[str]] = {}
    for where, key, value in _overrides(site, say):
        takers.setdefault((key, value_text(key, value, say)), []).append(where)
    for (key, value), places in takers.items():
        yield key_name(key, say), key, value, ", ".join(places)


def _overrides(site: Site, say: Language) -> Iterator[tuple[str, str, Any]]:
    def changed(model: Model) -> dict[str, Any]:
        fields = type(model).model_fields
        return {key: value for key, value in given_keys(model).items() if value != fields[key].default}

    climate = {
        key: value
        for key, value in given_keys(site.climate).items()
        if key in ("cloud_share", "air_density_kg_m3")
    }
    for key, value in (climate | changed(site.settings) | changed(site.limits)).items():
        yield say("The whole site"), key, value
    for item in (*site.sources, *site.bunds, *site.areas, *site.residential):
        yield from ((item.id, key, value) for key, value in changed(item).items() if key in _OVERRIDING)
    for item in site.equipment:
        for event, own in item.events.items():
            yield from ((f"{item.id} ({say.term(event)})", key, value) for key, value in changed(own).items())
    for building in site.buildings:
        for room in building.rooms:
            for part in (room, *room.fire, *room.explosion):
                yield from ((room.id, key, each) for key, each in changed(part).items() if key in _IN_ROOMS)
        yield from (
            (building.id, key, each) for key, each in changed(building).items() if key in _OF_BUILDINGS
        )
    for substance in {each.id: each for each in site.substances.values()}.values():
        if substance not in site.edition.substances:
            sorts = ("kind", substance.kind), ("flame", substance.flame)
            yield from ((substance.id, key, value) for key, value in sorts if value)
        stated = (each for each in substance.properties.items() if each[1].basis == "stated")
        yield from ((substance.id, key, each.value) for key, each in stated)


def _doubts(study: ReportStudy, say: Language) -> Iterator[Row]:
    site = study.site
    for each in study.findings.unconfirmed:
        own = f"{say('Stated in the site file.')} " if each.is_own else ""
        quantity = f"{capitalised(say.message(each.quantity))} ({each.setting})"
        yield quantity, value_text(each.setting, each.value, say), own + say.message(each.doubt)
    for name in {each.id: name for name, each in site.substances.items()}.values():
        for key, found in site.substances[name].properties.items():
            if found.doubt:
                quantity = f"{substance_name(site, name, say)}: {key_name(key, say)}"
                yield quantity, value_text(key, found.value, say), say.message(found.source)
    if any(each.effect.traits.has_ball for each in study.findings.scenarios):
        doses = [each.value for each in site.edition.thresholds if each.quantity == "dose_kj_m2"]
        doubt = say(
            "Attributed to GOST R 12.3.047, whose text was not read. They draw zones, and change no risk."
        )
        yield say("Doses at the edges of a fireball's zones"), value_text("dose_kj_m2", doses, say), doubt
