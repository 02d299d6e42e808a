"""The report's first sections: the site, the method and the input data."""

from collections import Counter
from typing import Any

import shapely

from georisk.language import Language
from georisk.method.expressions import figure
from georisk.method.phases import State
from georisk.method.row_names import row_name
from georisk.site.base import Model
from georisk.site.frame import name_of
from georisk.writers.conclusion import LIMIT_WORDS
from georisk.writers.figures.plan import map_figure, site_view
from georisk.writers.labels import key_heading, key_name, key_unit
from georisk.writers.report.document import Cell, Document, Row
from georisk.writers.report.study import ReportStudy
from georisk.writers.sketch import FAILING, OBJECT_ZONES, PASSING, WORST, substance_name

_IN_COLUMNS = ("id", "type", "outcome", "substance", "geometry", "events")
# Keys whose text is one of our own words, and not the user's.
_CHOICES = (
    "roof",
    "phase",
    "ground",
    "ignition",
    "escalation",
    "wet_crossing",
    "outcome",
    "workers",
    "residents",
    "social",
    "spread",
    "kind",
    "flame",
    "suppressant",
    "terrain",
    "atmosphere",
)


def value_text(key: str, value: Any, say: Language) -> str:
    if isinstance(value, bool):
        return say("yes") if value else say("no")
    if isinstance(value, str):
        return say.term(value) if key in _CHOICES else str(row_name(key, value, say))
    if isinstance(value, dict):
        return say.listed([f"{value_text(key, each, say)} ({name})" for name, each in value.items()])
    numbers = value if isinstance(value, tuple | list) else [value]
    if all(isinstance(each, str) for each in numbers):
        return ", ".join(value_text(key, each, say) for each in numbers) or say("none")
    return f"{say.listed([figure(each, say) for each in numbers])} {key_unit(key, say)}".strip()


def given_keys(model: Model, without: tuple[str, ...] = _IN_COLUMNS) -> dict[str, Any]:
    keys = (key for key in model.file_keys() if key in model.model_fields_set and key not in without)
    return {key: getattr(model, key) for key in keys if getattr(model, key) is not None}


def described(values: dict[str, Any], say: Language) -> str:
    return "; ".join(f"{key_name(key, say)}: {value_text(key, each, say)}" for key, each in values.items())


def the_site(doc: Document, study: ReportStudy) -> None:
    say, site, frame = doc.say, study.site, study.site.frame
    doc.heading(say("The site"))
    doc.text(
        say('This report assesses the risk from fires and explosions at the site "{name}".', name=site.name)
    )
    counts = {
        **{
            say.term(kind).capitalize(): count
            for kind, count in Counter(each.type for each in site.equipment).items()
        },
        say("Stated scenarios"): len(site.scenarios),
        say("Bunds"): len(site.bunds),
        say("Buildings"): len(site.buildings),
        say("Rooms"): sum(len(each.room) for each in site.buildings),
        say("Burning objects"): len(site.burning_objects),
        say("Work areas"): len(site.areas),
        say("Workers"): len(site.workers),
        say("Residential zones"): len(site.residential),
        say("Residents"): round(sum(zone.head_count for zone in site.residential)),
    }
    rows = ((name, doc.number(count)) for name, count in counts.items() if count)
    doc.table(say("What the site holds"), (say("Item"), say("Number")), rows)
    if frame.crs is None or frame.is_plan:
        system = say("Coordinates are metres on the site's own plan, x and then y.")
    else:
        system = say("Coordinates are in {crs}, with easting or longitude first.", crs=name_of(frame.crs))
    doc.text(system, say("Distances are metres on the ground."))
    results = PASSING, FAILING, WORST, *OBJECT_ZONES.values()
    things = {kind: each for kind, each in study.sketch.items() if kind not in results}
    doc.figure(say("Plan of the site"), map_figure(site, things, {}, site_view(site), say))


def the_method(doc: Document, study: ReportStudy) -> None:
    say, edition = doc.say, study.site.edition
    doc.heading(say("The method and its edition"))
    doc.text(
        say("The method is this: {title} ({name}).", title=say.message(edition.title), name=edition.name),
        say(
            "Formulas, tables and paragraphs are cited by its numbers. One that is taken from another text "
            "names that text."
        ),
    )
    doc.bullets(
        [
            say(
                "The potential risk at a point is the sum, over all scenarios, of the scenario's frequency "
                "times the conditional probability of death there."
            ),
            say(
                "A worker's individual risk is the sum, over the places where they work, of the potential "
                "risk there times the share of the year spent there."
            ),
            say(
                "A resident's individual risk is the highest potential risk in their zone, times the share "
                "of the year that they are there."
            ),
            say(
                "The social risk is the frequency of accidents that kill ten or more people in the "
                "residential zones."
            ),
        ]
    )
    doc.text(say("The ground is taken as flat, nothing outdoors shields anything, and clouds do not drift."))
    bases = {"normal": say("Law 123-FZ, article 93"), "relaxed": say("Law 123-FZ, article 93, on conditions")}
    rows = (
        (
            say(LIMIT_WORDS[people].everyone),
            doc.risk(limit.per_year),
            bases.get(limit.basis, say("Stated in the site file.")),
        )
        for people, limit in study.findings.limits.items()
    )
    doc.table(say("Limits"), (say("Who"), say("Limit, 1/year"), say("Basis")), rows)


def input_data(doc: Document, study: ReportStudy) -> None:
    doc.heading(doc.say("Input data"))
    _climate(doc, study)
    if settings := given_keys(study.site.settings):
        doc.heading(doc.say("Settings of the calculation"), 2)
        rows = (
            (key_name(key, doc.say), key, value_text(key, each, doc.say)) for key, each in settings.items()
        )
        headings = doc.say("Quantity"), doc.say("Key"), doc.say("Value")
        doc.table(doc.say("Settings of the calculation"), headings, rows)
    if study.site.substances:
        _substances(doc, study)
    if study.site.equipment or study.site.scenarios:
        _equipment(doc, study)


def _climate(doc: Document, study: ReportStudy) -> None:
    say, climate = doc.say, study.site.climate
    doc.heading(say("Climate"), 2)
    values = {
        say("Design temperature, °C"): climate.temperature_c,
        say("Share of the year with no wind"): climate.calm,
        say("Chance that the weather lets a cloud form"): climate.chance_of_cloud,
        key_heading("air_density_kg_m3", say): climate.air_density_kg_m3,
    }
    rows = ((name, doc.stated(value)) for name, value in values.items() if value is not None)
    doc.table(say("Climate"), (say("Quantity"), say("Value")), rows)
    winds = (
        [doc.stated(each) for each in (wind.from_deg, wind.speed_m_s, wind.share)] for wind in climate.wind
    )
    doc.table(say("Wind rose"), (say("Wind from, °"), say("Speed, m/s"), say("Share of the year")), winds)
    if not climate.wind:
        doc.text(say("No wind rose is given, so flames stand upright all year."))


def _substances(doc: Document, study: ReportStudy) -> None:
    say = doc.say
    doc.heading(say("Substances"), 2)
    for name in {each.id: name for name, each in study.site.substances.items()}.values():
        substance = study.site.substances[name]
        is_own = substance not in study.site.edition.substances
        rows: list[Row] = [
            (key_name(key, say), value_text(key, value, say), say.message(substance.source) if is_own else "")
            for key, value in (("kind", substance.kind), ("flame", substance.flame))
            if value
        ]
        rows += (
            (
                key_heading(key, say),
                doc.stated(each.value),
                say.message(each.source),
            )
            for key, each in substance.properties.items()
        )
        caption = say("Properties: {substance}", substance=substance_name(study.site, name, say))
        doc.table(caption, (say("Property"), say("Value"), say("Source")), rows)


def _state(state: State, say: Language) -> str:
    values = {"temperature_c": round(state.temperature_c, 2), "pressure_abs_kpa": state.pressure_abs_kpa}
    return say.listed(
        [
            say.term(state.phase),
            *(value_text(key, each, say) for key, each in values.items() if each is not None),
        ]
    )


def _equipment(doc: Document, study: ReportStudy) -> None:
    say, site = doc.say, study.site
    doc.heading(say("Equipment"), 2)

    def where(item: Any) -> Cell:
        geometry = item.geometry
        if geometry.length and not geometry.area:
            return say("{length} m long", length=round(geometry.length, 1))
        place = study.place(*geometry.centroid.coords[0])
        return f"{place} ({say('{area} m²', area=round(geometry.area, 1))})" if geometry.area else place

    items: list[Row] = [
        (
            f"{each.item.id} ({say.term(each.item.type)})",
            f"{substance_name(site, each.item.substance, say)}: {_state(each.state, say)}",
            where(each.item),
            ", ".join(part.bund.id for part in each.parts if part.bund),
            described(given_keys(each.item), say),
        )
        for each in study.findings.accidents.escalation.equipment
    ]
    headings = say("Name"), say("Contents"), say("Place"), say("Bund"), say("Given in the site file")
    doc.table(say("Equipment"), headings, items, most=40)
    vertices = (
        (item.id, doc.number(number), study.place(x, y))
        for item in site.equipment
        if item.geometry.length and not item.geometry.area
        for number, (x, y) in enumerate(shapely.get_coordinates(item.geometry).tolist(), start=1)
    )
    doc.table(say("Vertices of the pipes"), (say("Name"), say("No."), say("Place")), vertices, most=20)
    stated = (
        (
            each.id,
            say.term(each.outcome),
            substance_name(site, each.substance, say),
            where(each),
            described(given_keys(each), say),
        )
        for each in site.scenarios
    )
    columns = say("Name"), say("Outcome"), say("Substance"), say("Place"), say("Given in the site file")
    doc.table(say("Stated scenarios"), columns, stated, most=40)
    bunds = (
        (each.id, doc.number(each.geometry.area, 5), described(given_keys(each), say)) for each in site.bunds
    )
    doc.table(say("Bunds"), (say("Name"), say("Area, m²"), say("Given in the site file")), bunds, most=40)
