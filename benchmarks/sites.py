"""Large sites for the benchmarks, written as users write them. The same arguments give the same files."""

import json
import math
import random
import shutil
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import shapely
from shapely.affinity import translate

EXAMPLES = Path(__file__).parent.parent / "sites"
TANK_FARM = EXAMPLES / "tank-farm"
TANK_FARM_SIDE_M = 9110

Table = dict[str, Any]

_FARMS_APART_M = 700
_EAST, _NORTH = 450_000, 6_150_000
_BLOCK_M = 600, 500
_BUILT_M = 400
_HOMES_APART_M = 30
_TOWN_FROM_FENCE_M = 500
_HOMES = {"role": "residential", "path": "homes.geojson", "defaults": {"people": 3}}

# Diameters and heights of standard tanks of 1,000 to 10,000 m³.
_TANKS_M = (10.4, 12), (15.2, 12), (19, 12), (22.8, 12), (28.5, 18)
_STORED = "gasoline-ai93-summer", "diesel-summer", "kerosene-ko22", "toluene", "benzene"
_LIQUIDS = "gasoline-ai93-summer", "diesel-summer", "hexane", "propane", "n-butane"


def tank_farms(folder: Path, copies: int) -> Path:
    """Copies of the example, each with its bund, its worker and its homes, on a square lattice."""
    site = tomllib.loads((TANK_FARM / "site.toml").read_text("utf-8"))
    for role in ("bund", "equipment", "area", "worker", "residential"):
        site[role] = [_copy(row, number, copies) for number in range(copies) for row in site[role]]
    return _write(folder, site | {"name": f"{copies} tank farms"})


def _copy(row: Table, number: int, copies: int) -> Table:
    north, east = (_FARMS_APART_M * each for each in divmod(number, math.ceil(math.sqrt(copies))))
    row = row | {"id": f"{row['id']}-{number}"}
    if "geometry" in row:
        return row | {"geometry": translate(shapely.from_wkt(row["geometry"]), east, north)}
    return row | {"presence": {f"{area}-{number}": share for area, share in row["presence"].items()}}


def town(folder: Path, homes: int) -> Path:
    """The tank farm, with homes from 500 m east of it."""
    site = tomllib.loads((TANK_FARM / "site.toml").read_text("utf-8"))
    _write_homes(folder, homes)
    return _write(folder, site | {"layer": [_HOMES]})


def with_winds(folder: Path, original: Path) -> Path:
    """A copy of a site, with a rose of 16 directions and 4 speeds."""
    site = tomllib.loads((original / "site.toml").read_text("utf-8"))
    _write(folder, site | {"climate": _climate()})
    for layer in site["layer"]:
        shutil.copyfile(original / layer["path"], folder / layer["path"])
    return folder


def refinery(folder: Path, blocks: int = 25, homes: int = 20_000) -> Path:
    """Each block has 40 items, of which 6 are 800 m of pipe. A town begins 500 m from the fence."""
    chance, across = random.Random(0), math.ceil(math.sqrt(blocks))
    site: Table = {"bund": [], "equipment": [], "area": [], "worker": []}
    for block in range(blocks):
        row, column = divmod(block, across)
        for role, item in _block(chance):
            x, y = _EAST - _BUILT_M - column * _BLOCK_M[0], _NORTH + (row - across / 2) * _BLOCK_M[1]
            place = {"id": f"{block + 1}-{item['id']}", "geometry": translate(item["geometry"], x, y)}
            site[role].append(item | place)
        site["worker"].append({"id": f"operator {block + 1}", "presence": {f"{block + 1}-unit": 0.05}})
    _write_homes(folder, homes)
    heading = {"format": 1, "name": "Refinery", "method": "mchs-533", "crs": "EPSG:32637"}
    tables = {"climate": _climate(), "settings": {"escalation": "threshold"}, "layer": [_HOMES]}
    return _write(folder, heading | tables | site)


def _block(chance: random.Random) -> Iterator[tuple[str, Table]]:
    """Two bunds of four tanks, a process unit east of them, and the pipes between."""
    for bund, south in enumerate((30, 170)):
        yield "bund", {"id": f"B{bund}", "geometry": shapely.box(20, south, 120, south + 100), "height_m": 2}
        (diameter_m, height_m), substance = chance.choice(_TANKS_M), chance.choice(_STORED)
        tank = {"type": "tank", "substance": substance, "diameter_m": diameter_m, "height_m": height_m}
        tank |= {"fill": 0.85, "roof": chance.choice(("fixed", "floating")), "deluge": 0.95}
        for number in range(4):
            centre = shapely.Point(45 + number % 2 * 50, south + 25 + number // 2 * 50)
            yield "equipment", tank | {"id": f"T{bund}{number}", "geometry": centre}

    kinds = ["pump"] * 12 + ["vessel"] * 9 + ["compressor"] * 2 + ["hose"] * 2 + ["reactor"]
    chance.shuffle(kinds)
    for number, kind in enumerate(kinds):
        x, y = 220 + number % 5 * 25 + chance.uniform(-5, 5), 80 + number // 5 * 25 + chance.uniform(-5, 5)
        item = {"id": f"{kind}{number}", "type": kind, "geometry": shapely.Point(x, y)}
        yield "equipment", item | _process_keys(kind, chance)
    yield "area", {"id": "unit", "geometry": shapely.box(205, 65, 335, 220)}

    for number in range(6):
        y, bend_m = 40 + number * 42, chance.uniform(60, 75)
        route = [(130, y), (130 + bend_m, y), (130 + bend_m, y + 20), (130 + 800 / 6 - 20, y + 20)]
        pipe = {"id": f"L{number}", "type": "pipeline", "geometry": shapely.LineString(route)}
        pipe |= {"substance": chance.choice(_LIQUIDS), "diameter_mm": chance.choice((100, 150, 250))}
        yield "equipment", pipe | {"pressure_gauge_kpa": 1600, "isolation_s": 120}


def _process_keys(kind: str, chance: random.Random) -> Table:
    flow = {"pressure_gauge_kpa": chance.choice((1600, 2500)), "isolation_s": chance.choice((12, 120))}
    if kind == "pump":
        return flow | {"substance": chance.choice(_LIQUIDS), "nozzle_mm": chance.choice((50, 80, 100))}
    if kind == "hose":
        return flow | {"substance": chance.choice(_LIQUIDS), "nozzle_mm": 50, "operations_per_year": 300}
    if kind == "compressor":
        return flow | {"substance": chance.choice(("methane", "hydrogen")), "nozzle_mm": 150}
    held = {"substance": chance.choice(("propane", "n-butane")), "capacity_m3": chance.choice((10, 25, 50))}
    return held | {"fill": 0.8, "relief_gauge_kpa": 1800, "deluge": 0.95}


def trunk_line(folder: Path, length_km: int = 99) -> Path:
    """Oil, with a bend every kilometre and a village every ten."""
    route = [(_EAST + 1000 * km, _NORTH + 100 * (km % 2)) for km in range(length_km + 1)]
    line = {"id": "line", "type": "trunk_pipeline", "geometry": shapely.LineString(route), "diameter_mm": 700}
    line |= {"substance": "gasoline-ai93-summer", "pressure_gauge_kpa": 5000, "isolation_s": 300}
    villages = [
        {"id": f"village {number}", "geometry": shapely.box(x, y + 200, x + 600, y + 600), "people": 400}
        for number, (x, y) in enumerate(route[5::10], start=1)
    ]
    heading = {"format": 1, "name": "Trunk line", "method": "mchs-533", "crs": "EPSG:32637"}
    line |= {"shut_in_length_m": 20_000, "wall_mm": 9, "depth_m": 1, "base_frequency_per_m_year": 1.8e-7}
    return _write(folder, heading | {"climate": _climate(), "equipment": [line], "residential": villages})


def ditch(folder: Path) -> Path:
    """300 m by 1 m, which Order 533 burns as 300 flames."""
    fire = {"id": "ditch", "outcome": "pool_fire", "frequency_per_year": 1e-4}
    fire |= {"substance": "gasoline-ai93-summer", "geometry": shapely.box(0, 0, 300, 1)}
    homes = {"id": "homes", "geometry": shapely.box(100, 6, 200, 60), "people": 200}
    heading = {"format": 1, "name": "Ditch", "method": "mchs-533", "crs": "local"}
    return _write(folder, heading | {"climate": _climate(), "scenario": [fire], "residential": [homes]})


def _climate() -> Table:
    wind = [{"from": 22.5 * turn, "speed_m_s": 3 + turn // 4, "share": 0.055} for turn in range(16)]
    return {"temperature_c": 35, "calm": 0.12, "wind": wind}


def _write_homes(folder: Path, count: int) -> None:
    across = math.ceil(math.sqrt(count))
    features = []
    for number in range(count):
        row, column = divmod(number, across)
        x = _EAST + _TOWN_FROM_FENCE_M + column * _HOMES_APART_M
        y = _NORTH + (row - across // 2) * _HOMES_APART_M
        outline = shapely.geometry.mapping(shapely.box(x, y, x + 12, y + 9))
        features.append({"type": "Feature", "properties": {"id": f"H{number}"}, "geometry": outline})
    crs = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::32637"}}
    folder.mkdir(parents=True, exist_ok=True)
    layer = {"type": "FeatureCollection", "crs": crs, "features": features}
    (folder / "homes.geojson").write_text(json.dumps(layer), "utf-8")


def _write(folder: Path, site: Table) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "site.toml").write_text(
        "".join(f"{key} = {_toml(each)}\n" for key, each in site.items()), "utf-8"
    )
    return folder


def _toml(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{json.dumps(key)} = {_toml(each)}" for key, each in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_toml, value)) + "]"
    return json.dumps(value.wkt if isinstance(value, shapely.Geometry) else value)
