"""Small buildings for tests, written as users write them."""

import shapely


def fire(**keys):
    return {"frequency_per_year": 1e-3, "blocking_s": 100} | keys


def room(id="A", **keys):
    return {"id": id, "area_m2": 200, "height_m": 4, "walking_s": 20, "fire": [fire()]} | keys


def empty(id="B", **keys):
    """A room in which nothing burns."""
    return room(id, **{"fire": []} | keys)


def blast(**keys):
    return {"frequency_per_year": 1e-5, "substance": "propane", "mass_kg": 2} | keys


def building(*rooms, id="H", x=0, **keys):
    return {"id": id, "geometry": shapely.box(x, -20, x + 10, 20), "room": list(rooms)} | keys


def house(id="O", **keys):
    """The first exercise of the teaching guide."""
    outline = shapely.box(0, 0, 6, 10)
    return {"id": id, "type": "building", "geometry": outline, "height_m": 4, "material": "wood"} | keys


SMOKE = {
    "toxicant": "ammonia",
    "toxic_mass_kg": 300,
    "wind_m_s": 1,
    "terrain": "built_up",
    "atmosphere": "inversion",
}
STAIRS = [
    {"id": "desks", "room": "A", "people": 32, "length_m": 10, "width_m": 2, "to": "corridor"},
    {"id": "bench", "room": "B", "people": 16, "length_m": 10, "width_m": 2, "to": "corridor"},
    {"id": "corridor", "length_m": 20, "width_m": 2.5, "to": "door"},
    {"id": "door", "kind": "door", "width_m": 1, "to": "stairs"},
    {"id": "stairs", "kind": "stairs_up", "length_m": 9, "width_m": 1.25},
]
