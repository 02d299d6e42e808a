"""Reads `site.toml`, and reports every problem in it at once."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

from pyproj.exceptions import ProjError
from shapely.geometry.base import BaseGeometry

from georisk.errors import GeoriskError, Origin, Problem, SiteError, about
from georisk.language import Language
from georisk.messages import Heading, Key, Message, joined, reason, some_of
from georisk.method.edition import Edition
from georisk.method.editions import EDITIONS
from georisk.readers.buildings import check_buildings
from georisk.readers.encoding import decode
from georisk.readers.files import read_bytes
from georisk.readers.geometry import from_wkt
from georisk.readers.gis.population import read_population
from georisk.readers.gis.systems import SiteSystem
from georisk.readers.gis.tie import Tie, tied_system
from georisk.readers.inbox import Inbox, Row
from georisk.readers.items import of_type, validate_rows
from georisk.readers.keys import FILL_IN, Checked, key_meant, key_suggestion, shown, validate
from georisk.readers.layer import Layer
from georisk.readers.layers import read_layer
from georisk.readers.limits import MOST_ROWS, MOST_SOURCES, within
from georisk.readers.places import entry_address, entry_place, table_origin
from georisk.readers.placing import BURNING, SOURCES, first_drawing, place
from georisk.readers.plan import Plan, read_plan
from georisk.readers.substances import check_substances, resolve_substances
from georisk.readers.toml import parse_toml
from georisk.readers.weather.weather import with_weather
from georisk.site import checks, extent
from georisk.site.base import Item, Model
from georisk.site.buildings.buildings import Building, BurningObject
from georisk.site.drawing import Backdrop
from georisk.site.equipment.base import Equipment
from georisk.site.equipment.tanks import UprightTank
from georisk.site.events import Tree
from georisk.site.frame import LOCAL, Frame, parse_crs
from georisk.site.model import ROLES, TABLES, Site
from georisk.site.people import Area, Boundary, Residential, Worker
from georisk.site.settings import Climate, Header, Limits, Settings
from georisk.site.sources import Bund, StatedScenario

M = TypeVar("M", bound=Model)

Layers = list[tuple[Layer, Origin]]
OnPlaced = Callable[[list[Row], SiteSystem, Frame | None], None]

SITE_FILE = "site.toml"

_SECTIONS = (*TABLES, *ROLES, "layer", "tie", "plan")
_NOTHING_BURNS = Message(
    "nothing here can burn. Add an {equipment}, a {scenario}, a {building} or a {burning_object}.",
    **{role: Heading(f"[[{role}]]") for role in ("equipment", "scenario", "building", "burning_object")},
)
_PLACE_A_TANK = Message("Nothing here can burn yet. Place a tank, or other equipment.")
_OF_LAYERS = (".xlsx", ".xls", ".ods", ".csv", ".dxf", ".geojson", ".gpkg", ".shp", ".kml", ".kmz")


def site_file_of(path: Path) -> Path:
    return path / SITE_FILE if path.is_dir() else path


def read_site(path: Path, edition: Edition | None = None) -> Site:
    """`edition` takes the place of the file's own method."""
    file = site_file_of(path)
    inbox, top = Inbox(file.parent), Origin(file.name)
    if file.suffix.lower() in _OF_LAYERS:
        text = Message("it is a layer, not a site file. Name site.toml, or the folder that holds it.")
        raise SiteError([top.says(text)])
    try:
        toml, encoding = decode(read_bytes(file, inbox))
    except GeoriskError as error:
        raise SiteError([Problem(file.name if inbox.hashes else "", "", reason(error))]) from None
    inbox.note(top, Message("TOML in {encoding}", encoding=encoding))
    return read_tables(parse_toml(toml, file.name), file, inbox, edition)


def read_tables(
    document: dict[str, Any],
    file: Path,
    inbox: Inbox,
    edition: Edition | None = None,
    on_placed: OnPlaced | None = None,
) -> Site:
    """`on_placed` is given the rows once they are on the ground, even those of a site with errors."""
    top = Origin(file.name, address=())
    header = _header(document, top, inbox)
    climate = _table(Climate, "climate", document, top, inbox)
    settings = _table(Settings, "settings", document, top, inbox)
    limits = _table(Limits, "limits", document, top, inbox)
    system = _system(header, document, top, inbox)
    layers = list(_layers(document, top, inbox))
    rows = _rows(document, layers, system, top, inbox)
    frame = _frame(header, system, rows, top, inbox)
    backdrop = None
    if frame and (
        sources := [row.geometry for row in rows if row.role in BURNING and row.geometry is not None]
    ):
        rows += _population(layers, rows, frame, system, inbox)
        backdrop = _plan(document, top, sources, frame, system, inbox)
    _check_counts(rows, top)
    if on_placed:
        on_placed(rows, system, frame)
    items = validate_rows(rows, inbox)

    # With the method itself in error, the substances can still be checked against any edition.
    edition = edition or EDITIONS[header.model.method if header.known("method") else next(iter(EDITIONS))]()
    own_values = settings.model.own_values
    for name in (name for name in own_values if name not in edition.values):
        text = Message("{key} has no effect under {method}.", key=Key(name), method=edition.name)
        inbox.warnings.append(table_origin(top.file, "settings").says(text))
    edition = edition.with_values({name: own_values[name] for name in own_values if name in edition.values})
    substances = resolve_substances(items, edition, inbox)
    if climate.known("temperature_c"):
        check_substances(items, substances, climate.model, edition, inbox)
    has_equipment = any(row.role == "equipment" for row in rows)
    if has_equipment and climate.known("calm", "cloud_share") and climate.model.chance_of_cloud is None:
        text = Message(
            "{key} is missing. Add it: the share of the year with no wind, from 0 to 1.",
            key=Key("calm", typed=True),
        )
        inbox.errors.append(table_origin(top.file, "climate").says(text, FILL_IN))
    if not any(row.role in BURNING for row in rows) and inbox.unread_roles.isdisjoint(BURNING):
        inbox.errors.append(top.says(_NOTHING_BURNS, _PLACE_A_TANK))
    check_buildings(items, edition, inbox)
    if frame:
        _check_layout(rows, items, settings, edition, inbox)

    if inbox.errors or frame is None:
        raise SiteError(_by_item(inbox.errors, rows))
    return Site(
        name=header.model.name or file.resolve().parent.name,
        edition=edition,
        language=Language(header.model.language),
        drawing=first_drawing(frame, inbox),
        frame=replace(frame, layer_shifts=inbox.shifts),
        climate=climate.model,
        settings=settings.model,
        limits=limits.model,
        boundaries=of_type(items, Boundary),
        bunds=of_type(items, Bund),
        equipment=of_type(items, Equipment),
        trees={tree.id: tree for tree in of_type(items, Tree)},
        scenarios=of_type(items, StatedScenario),
        buildings=of_type(items, Building),
        burning_objects=of_type(items, BurningObject),
        residential=of_type(items, Residential),
        areas=of_type(items, Area),
        workers=of_type(items, Worker),
        substances=substances,
        inputs=inbox.hashes,
        notes={name: tuple(texts) for name, texts in inbox.notes.items()},
        backdrop=backdrop,
        warnings=tuple(dict.fromkeys(inbox.warnings)),
    )


def _header(document: dict[str, Any], top: Origin, inbox: Inbox) -> Checked[Header]:
    keys = {}
    for key, value in document.items():
        if key in _SECTIONS:
            continue
        if isinstance(value, dict | list) and key not in Header.file_keys():
            text = Message(
                "unknown table {name}. {remedy}",
                name=shown(key),
                remedy=key_suggestion(key, _SECTIONS, len(_SECTIONS)),
            )
            inbox.errors.append(top.says(text))
            inbox.unread_roles.add(key_meant(key, _SECTIONS) or key)
        else:
            keys[key] = value
    return validate(Header, keys, top, inbox.errors)


def _table(model: type[M], name: str, document: dict[str, Any], top: Origin, inbox: Inbox) -> Checked[M]:
    table = document.get(name, {})
    if not isinstance(table, dict):
        text = Message("{name} must be one table. Head it [{name}], with single brackets.", name=name)
        inbox.errors.append(top.says(text))
        inbox.unread_roles.add(name)
        table = {}
    reported = model.file_keys() if name in inbox.unread_roles else ()
    origin = table_origin(top.file, name)
    table, unread = with_weather(table, origin, inbox) if model is Climate else (table, ())
    return validate(model, table, origin, inbox.errors, (*reported, *unread))


def _entries(name: str, document: dict[str, Any], top: Origin, inbox: Inbox) -> list[dict[str, Any]]:
    entries = document.get(name, [])
    if isinstance(entries, list) and all(isinstance(entry, dict) for entry in entries):
        return entries
    text = Message("{name} must be a list. Head each entry [[{name}]], with double brackets.", name=name)
    inbox.errors.append(top.says(text))
    inbox.unread_roles.update(ROLES if name == "layer" else [name])
    return [entries] if isinstance(entries, dict) else []


def _system(header: Checked[Header], document: dict[str, Any], top: Origin, inbox: Inbox) -> SiteSystem:
    unknown = SiteSystem(None, is_plan=True, is_known=False)
    tie = _table(Tie, "tie", document, top, inbox) if "tie" in document else None
    with _reporting(top, inbox):
        if not header.known("crs", "north_deg"):
            return unknown
        crs, north_deg = parse_crs(header.model.crs), header.model.north_deg
        if crs and (tie or north_deg is not None):
            text = Message(
                '{extra} is only for {key} = "{local}". Leave it out.',
                extra=Heading("[tie]") if tie else Key("north_deg"),
                key=Key("crs"),
                local=LOCAL,
            )
            raise GeoriskError(text)
        if tie is None:
            return SiteSystem(crs, is_plan=crs is None)
        with _reporting(origin := table_origin(top.file, "tie"), inbox):
            if tie.is_valid:
                return SiteSystem(tied_system(tie.model, north_deg, origin, inbox), is_plan=True)
    return unknown


@contextmanager
def _reporting(origin: Origin, inbox: Inbox, path: str = "") -> Iterator[None]:
    """An error ends the block, but not the reading."""
    try:
        yield
    except GeoriskError as error:
        inbox.errors.append(origin.says(joined([path, reason(error)], ": ")))
    except ProjError as error:
        text = Message("its coordinates cannot be converted. Check their system. {reason}", reason=str(error))
        inbox.errors.append(origin.says(joined([path, text], ": ")))


def _layers(document: dict[str, Any], top: Origin, inbox: Inbox) -> Iterator[tuple[Layer, Origin]]:
    for number, values in enumerate(_entries("layer", document, top, inbox), start=1):
        address = entry_address(("layer",), document["layer"], number - 1)
        origin = Origin(top.file, Message("layer {number}", number=number), address)
        if (layer := validate(Layer, values, origin, inbox.errors)).is_valid:
            yield layer.model, origin
        else:
            inbox.unread_roles.update([layer.model.role] if layer.known("role") else SOURCES)


def _rows(
    document: dict[str, Any], layers: Layers, system: SiteSystem, top: Origin, inbox: Inbox
) -> list[Row]:
    rows = []
    for role, models in ROLES.items():
        for position, values in enumerate(_entries(role, document, top, inbox)):
            address = entry_address((role,), document[role], position)
            row = Row(role, Origin(top.file, entry_place(role, values, position), address), dict(values))
            rows.append(row)
            if "geometry" in values and "geometry" in models[0].model_fields:
                try:
                    row.geometry = from_wkt(row.values.pop("geometry"))
                except GeoriskError as error:
                    inbox.refuse_geometry(row, about(Key("geometry"), reason(error)))

    for layer, origin in (each for each in layers if not each[0].is_raster):
        count = len(rows)
        with _reporting(origin, inbox, layer.path):
            rows += read_layer(layer, origin, system, inbox)
        if len(rows) == count:
            inbox.unread_roles.add(layer.role)
        _check_counts(rows, top)
    for file, numbers in inbox.rows_left_out.items():
        if numbers:
            left_out = some_of(Message("row {number}", number=number) for number in sorted(numbers))
            text = Message("no layer's {key} takes {rows}.", key=Key("where", typed=True), rows=left_out)
            inbox.warnings.append(Origin(file).says(text))
    return rows


def _check_counts(rows: list[Row], top: Origin) -> None:
    try:
        within(
            len(rows),
            MOST_ROWS,
            Message("rows in all"),
            Message("Leave out those that are far from the site."),
        )
        count = sum(row.role in SOURCES for row in rows)
        within(count, MOST_SOURCES, Message("items of equipment and scenarios"), Message("Split the site."))
    except GeoriskError as error:
        raise SiteError([top.says(reason(error))]) from None


def _population(layers: Layers, rows: list[Row], frame: Frame, system: SiteSystem, inbox: Inbox) -> list[Row]:
    found = []
    for layer, origin in (each for each in layers if each[0].is_raster):
        with _reporting(origin, inbox, layer.path):
            found += read_population(layer, origin, rows, frame, system, inbox)
    return found


def _plan(
    document: dict[str, Any],
    top: Origin,
    sources: list[BaseGeometry],
    frame: Frame,
    system: SiteSystem,
    inbox: Inbox,
) -> Backdrop | None:
    if "plan" in document and (plan := _table(Plan, "plan", document, top, inbox)).is_valid:
        with _reporting(table_origin(top.file, "plan"), inbox, plan.model.path):
            return read_plan(plan.model, sources, frame, system, inbox)
    return None


def _frame(
    header: Checked[Header], system: SiteSystem, rows: list[Row], top: Origin, inbox: Inbox
) -> Frame | None:
    frame = place(rows, system, top, inbox) if system.is_known else None
    if frame and frame.crs is None:
        frame = replace(frame, north_deg=header.model.north_deg or 0.0)
    for row in rows if frame is None else ():
        if row.role == "equipment" and row.geometry is not None and row.geometry.area:
            # An outline that is not in metres would give a tank a false size, and false errors.
            row.drop_geometry()
    return frame


def _check_layout(
    rows: list[Row], items: list[Checked[Item]], settings: Checked[Settings], edition: Edition, inbox: Inbox
) -> None:
    located = [
        extent.Located(row.role, row.origin, row.geometry)
        for row in rows
        if row.geometry is not None and not row.is_cell
    ]
    inbox.errors += extent.tiny_items(located)
    if settings.known("max_gap_km"):
        inbox.errors += extent.far_items(located, settings.model.max_gap_km)
        inbox.errors += extent.vast_items(located, settings.model.max_gap_km)
        inbox.warnings += extent.long_stretches(located, settings.model.max_gap_km)
    inbox.errors += checks.overlapping_bunds(of_type(items, Bund, "geometry"))
    inbox.warnings += checks.open_ground_warnings(of_type(items, Area), of_type(items, Equipment), edition)
    inbox.warnings += checks.edition_warnings(of_type(items, Area), of_type(items, Residential), edition)
    inbox.warnings += checks.tank_warnings(of_type(items, UprightTank), of_type(items, Bund))
    inbox.warnings += checks.zone_warnings(of_type(items, Residential))


def _by_item(errors: list[Problem], rows: list[Row]) -> list[Problem]:
    """The file's own errors first, then each item's together."""
    position = {row.origin: index for index, row in enumerate(rows)}
    return sorted(errors, key=lambda error: position.get(Origin(error.file, error.place), -1))
