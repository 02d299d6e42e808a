"""Writes reference/site-file.md from the models that validate a site. With `-`, it prints the page."""

import inspect
import sys
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

from pydantic.fields import FieldInfo

from georisk.method.rooms.fire_loads import LOAD_PROPERTIES, FireLoad, fire_loads
from georisk.readers.gis.tie import ControlPoint, Tie
from georisk.readers.layer import Layer
from georisk.readers.plan import PixelPoint, Plan
from georisk.readers.weather.weather import WindFile
from georisk.site.base import Model
from georisk.site.buildings.buildings import Building, RouteSegment
from georisk.site.buildings.rooms import Fire, Fittings, Room, RoomExplosion
from georisk.site.equipment.base import Equipment
from georisk.site.equipment.pressurised import Pressurised
from georisk.site.events import OwnBranch, OwnEvent
from georisk.site.model import EQUIPMENT, ROLES, TABLES
from georisk.site.settings import Choices, Header, Wind

INTRODUCTION = """\
# The site file

<!-- Made by `make reference` from the models. Edit those, not this page. -->

A site is a [TOML](https://toml.io) file, usually `site.toml` in a folder of its own, in UTF-8, UTF-16 or
cp1251. Each key carries its unit. An unknown key is an error.

`geometry` is WKT in the site's `crs`, always with easting or longitude first: `POINT (10 20)`,
`LINESTRING (0 0, 50 0)`, `POLYGON ((0 0, 50 0, 50 30, 0 0))`. Polygons may have holes. Heights, as in
`POINT Z (10 20 5)`, are dropped.

Distances are metres on the ground. A projected `crs` whose scale at the site is within 0.1 % of true is used
as it is. Any other (degrees, Web Mercator, feet) is computed in a transverse Mercator projection centred on
the site. Results are given in `crs`.
"""
SIGNS = {"gt": "above", "ge": "from", "le": "up to"}


def allowed(annotation: Any, rules: list[Any]) -> list[str]:
    """The choices, bounds and kinds of geometry that a type allows."""
    words = []
    for rule in rules:
        words += [f"{sign} {getattr(rule, key):g}" for key, sign in SIGNS.items() if hasattr(rule, key)]
        words += [kind.upper() for kind in getattr(getattr(rule, "func", None), "kinds", ())]
        if isinstance(rule, FieldInfo):
            words += allowed(None, rule.metadata)
    if get_origin(annotation) is Literal:
        words += [f"`{choice}`" for choice in get_args(annotation)]
    elif hasattr(annotation, "__metadata__"):
        words = allowed(annotation.__origin__, list(annotation.__metadata__)) + words
    else:
        words = [word for part in get_args(annotation) for word in allowed(part, [])] + words
    return words


def row(key: str, field: FieldInfo) -> str:
    words = allowed(field.annotation, field.metadata)
    if "above 0" in words and "from 0" in words:
        words.remove("from 0")
    words.sort(key=lambda word: word.startswith("up to"))
    default = (
        "required"
        if field.is_required()
        else ""
        if field.default in (None, {}, ())
        else f"`{str(field.default).lower()}`"
    )
    return f"| `{key}` | {', '.join(words)} | {default} | {field.description} |"


def section(title: str, model: type[Model], shared: tuple[type[Model], ...] = (Choices,)) -> str:
    """The keys of the `shared` models are described elsewhere."""
    fields = {field.alias or key: field for key, field in model.model_fields.items() if not field.exclude}
    elsewhere = [
        key
        for base in shared
        if issubclass(model, base)
        for key, field in base.model_fields.items()
        if key in fields
        and (key != "type" or model is Pressurised)
        and fields[key].description == field.description
    ]
    first = [key for key in ("id", "type", "geometry", "role") if key in fields]
    keys = [key for key in dict.fromkeys([*first, *fields]) if key not in elsewhere]
    lines = [
        f"## {title}",
        "",
        inspect.getdoc(model) or "",
        "",
        "| Key | Values | Default | Meaning |",
        "|---|---|---|---|",
    ]
    lines += [row(key, fields[key]) for key in keys if fields[key].description]
    if any(key in Choices.model_fields for key in elsewhere) and shared == (Choices,):
        lines += ["", "It may also set its own `[settings]`, from `ground` to `pool_air_speed_m_s`."]
    if Fittings in shared:
        lines += ["", "It also has the keys of a building or a room."]
    if issubclass(model, Pressurised) and Pressurised in shared:
        lines += ["", "It also has the keys of all equipment under pressure."]
    return "\n".join(lines) + "\n"


def equipment_sections() -> list[str]:
    sections = [
        section("`[[equipment]]`", Equipment),
        section("Equipment under pressure", Pressurised, (Equipment,)),
    ]
    for model in ROLES["equipment"]:
        kinds = " or ".join(f'`"{kind}"`' for kind, each in EQUIPMENT.items() if each is model)
        sections.append(section(f"`type` {kinds}", model, (Equipment, Pressurised)))
    return [*sections, section("`[equipment.events.NAME]`", OwnEvent)]


def building_sections() -> list[str]:
    parts = {"room.fire": Fire, "room.explosion": RoomExplosion, "segment": RouteSegment}
    return [
        section("`[[building]]`", Building, (Fittings,)),
        section("Keys of a building or a room", Fittings),
        section("`[[building.room]]`", Room, (Fittings,)),
        *(section(f"`[[building.{name}]]`", model) for name, model in parts.items()),
        load_section(),
    ]


def load_section() -> str:
    def line(load: FireLoad) -> str:
        values = (
            f"{load.properties[key].value:g}" if key in load.properties else "" for key in LOAD_PROPERTIES
        )
        return f"| `{load.names[0]}` | {load.names[1]} | {' | '.join(values)} |"

    lines = [
        "## Fire loads",
        "",
        "From the manual's tables П1.3 to П1.7. The Russian names in `data/fire_loads.csv` work too.",
        "",
        "| `load` | Is | MJ/kg | Smoke, Np m²/kg | Burns, kg/(m² s) | Flame, m/s | O2 | CO2 | CO | HCl |",
        "|---" * 10 + "|",
    ]
    return "\n".join([*lines, *map(line, fire_loads().values())]) + "\n"


def page() -> str:
    sections = [section("At the top", Header)]
    for name, model in TABLES.items():
        sections.append(section(f"`[{name}]`", model))
        sections += (
            [section("A line of `wind`", Wind), section("`wind` as a file", WindFile)]
            if name == "climate"
            else []
        )
    for role, models in ROLES.items():
        own = {"equipment": equipment_sections, "building": building_sections}.get(role)
        sections += own() if own else [section(f"`[[{role}]]`", models[0])]
        sections += [section("One of its `branches`", OwnBranch)] if role == "tree" else []
    files = {
        "`[[layer]]`": Layer,
        "`[tie]`": Tie,
        "One of the tie's `points`": ControlPoint,
        "`[plan]`": Plan,
        "One of the plan's `points`": PixelPoint,
    }
    return "\n".join([INTRODUCTION, *sections, *(section(*each) for each in files.items())])


if __name__ == "__main__":
    if sys.argv[1:] == ["-"]:
        sys.stdout.buffer.write(page().encode())
    else:
        (Path(__file__).parent / "reference" / "site-file.md").write_text(page(), "utf-8", newline="\n")
