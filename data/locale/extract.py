"""All the text that needs Russian, found in the source, the templates and the data."""

import ast
import re
from functools import cache
from pathlib import Path
from typing import Literal, get_args, get_origin

from georisk.method.editions import EDITIONS
from georisk.method.notation import USERS_TEXT, forms, quantities
from georisk.method.phases import Phase
from georisk.method.rooms.fire_loads import fire_loads
from georisk.method.substances import FlameKind, Kind, built_in_substances
from georisk.method.tables import Ignition
from georisk.method.unconfirmed import UNCONFIRMED
from georisk.resources import DATA, read_table
from georisk.scenarios import event_trees
from georisk.site.buildings.buildings import RouteSegment
from georisk.site.buildings.rooms import Fire, Room, RoomExplosion
from georisk.site.equipment import item_events
from georisk.site.events import OwnBranch, OwnEvent
from georisk.site.model import ROLES, TABLES
from georisk.writers.labels import name_and_unit

PACKAGE = Path(__file__).parent.parent / "georisk"
PARTS = OwnBranch, OwnEvent, Room, RouteSegment, Fire, RoomExplosion
MODELS = (*TABLES.values(), *(model for models in ROLES.values() for model in models), *PARTS)

_IN_A_TEMPLATE = re.compile(r"""\bsay\(\s*("(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')""")


@cache
def _nodes():
    """The calls and the texts of each module, docstrings apart."""
    found = {}
    for file in sorted(PACKAGE.rglob("*.py")):
        nodes = list(ast.walk(ast.parse(file.read_text("utf-8"))))
        docstrings = {id(each.value) for each in nodes if isinstance(each, ast.Expr)}
        found[file] = [
            each
            for each in nodes
            if isinstance(each, ast.Call) or (isinstance(each, ast.Constant) and id(each) not in docstrings)
        ]
    return found


def _texts(node):
    if isinstance(node, ast.IfExp):
        return _texts(node.body) + _texts(node.orelse)
    return [node.value] if isinstance(node, ast.Constant) and isinstance(node.value, str) else []


def _first_arguments(*names):
    for file, nodes in _nodes().items():
        for call in (each for each in nodes if isinstance(each, ast.Call) and each.args):
            if getattr(call.func, "id", getattr(call.func, "attr", "")) in names:
                yield from ((text, file) for text in _texts(call.args[0]))


def _in_templates():
    for file in sorted(PACKAGE.rglob("templates/**/*")):
        if file.suffix in (".html", ".j2", ".jinja", ".js"):
            yield from (
                (ast.literal_eval(each), file) for each in _IN_A_TEMPLATE.findall(file.read_text("utf-8"))
            )


@cache
def exact():
    """What is passed to `say`, with where it comes from."""
    every_form = [form for found in forms().values() for form in found]
    symbols = [each.symbol for each in quantities().values()] + [
        name for each in every_form for name in each.where
    ]
    readings = read_table("readings")
    keys = [key for model in MODELS for key, field in model.model_fields.items() if not field.exclude]
    keys += [key for each in built_in_substances() for key in each.properties]
    groups = {
        "keys": [name_and_unit(key)[0] for key in dict.fromkeys(keys)],
        "quantities": [each.label for each in quantities().values()],
        "units": [
            each.unit
            for each in quantities().values()
            if re.search("[a-zA-Z]", each.unit) and each.unit not in (USERS_TEXT, "°C")
        ],
        "subscripts": [word for each in symbols for word in re.findall(r"_[a-zA-Z]{3,}.*", each)],
        "notes": [each.note for each in every_form if each.note],
        "readings": [row[key] for key in ("topic", "text") for row in readings],
        "method": [
            *(edition().title for edition in EDITIONS.values()),
            *(each.meaning for edition in EDITIONS.values() for each in edition().thresholds),
            *(row["conditions"] for row in read_table("limits")),
            *(each.doubt for each in UNCONFIRMED.values()),
        ],
    }
    said = (*_first_arguments("say", "N"), *_in_templates())
    return {text: file.relative_to(PACKAGE).as_posix() for text, file in said} | {
        text: group for group, texts in groups.items() for text in texts
    }


def _choices(annotation):
    if get_origin(annotation) is Literal:
        return [each for each in get_args(annotation) if isinstance(each, str)]
    return [choice for each in get_args(annotation) for choice in _choices(each)]


def terms():
    """What is passed to `say.term`."""
    found = [
        choice
        for model in MODELS
        for each in model.model_fields.values()
        for choice in _choices(each.annotation)
    ]
    found += [*ROLES, *get_args(Phase), *get_args(Kind), *get_args(FlameKind)]
    found += [value for name, value in vars(item_events).items() if name.isupper() and isinstance(value, str)]
    found += [
        fork.name for each in event_trees.standard_tree(Ignition(0, 0, 0), 0, "", "") for fork in each.forks
    ]
    found += ["stated", "escalation", "choked", "subcritical", "centre", "edge", "centre or edge"]
    found += [
        "horizontal jet",
        "jet of gas",
        "upright flame",
        "wind from 22.5° at 5.5 m/s",
        "the nearest to this point",
    ]
    for edition in (each() for each in EDITIONS.values()):
        found += [
            *edition.equipment_events,
            *edition.trunk_holes,
            *(f"{row:g} mm" for row in edition.pipe_events),
        ]
        tables = (*edition.equipment_events.values(), *edition.pipe_events.values())
        found += [event.name for events in tables for event in events]
        found += [hole.event for holes in edition.trunk_holes.values() for hole in holes]
        found += [", ".join(cell) for cell in edition.ignition]
    return list(dict.fromkeys([*found, *(text for text, _ in _first_arguments("term"))]))


def messages():
    """What is passed to `say.message`, apart from warnings, which `conftest.py` checks as they arise."""
    found = [row["source"] for table in ("limits", "zone_thresholds") for row in read_table(table)]
    found += [row["meaning"] for row in read_table("critical_fluxes")]
    found += [each.source for load in fire_loads().values() for each in load.properties.values()]
    found += [text for load in fire_loads().values() for text in load.warnings]
    found += ["Lethal toxic dose downwind", "Threshold toxic dose downwind"]
    for edition in (each() for each in EDITIONS.values()):
        found += [*edition.references.values(), *edition.borrowed.values()]
        for substance in edition.substances:
            found += [
                substance.source,
                substance.note,
                *(each.source for each in substance.properties.values()),
            ]
    for field in (field for model in MODELS for field in model.model_fields.values()):
        if rule := (field.description or "").partition("if absent, ")[2] * (field.default is None):
            found += [rule, f"no key ({rule})"]
    return list(dict.fromkeys(filter(None, [*found, *(text for text, _ in _first_arguments("message"))])))


@cache
def written():
    """Every text of the source and of the tables, as one."""
    texts = [text for nodes in _nodes().values() for node in nodes for text in _texts(node)]
    texts += [file.read_text("utf-8") for file in DATA.glob("*.csv") if file.stem != "readings"]
    return "\n".join(dict.fromkeys(line for text in texts for line in text.splitlines()))
