"""What burns in a room: tables П1.3 to П1.7."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache

from georisk.messages import Message
from georisk.method.citations import Citation
from georisk.method.named import find_named, names_of
from georisk.method.substances import Property
from georisk.resources import read_table

LOAD_PROPERTIES = (
    "heat_of_combustion_mj_kg",
    "smoke_np_m2_kg",
    "burning_rate_kg_m2_s",
    "flame_speed_m_s",
    "oxygen_kg_kg",
    "co2_kg_kg",
    "co_kg_kg",
    "hcl_kg_kg",
)


@dataclass(frozen=True)
class FireLoad:
    names: tuple[str, ...]
    """Its id first."""
    properties: Mapping[str, Property]
    """A row of П1.3 has them all. The other tables give a few each."""
    notes: tuple[Message, ...] = ()
    warnings: tuple[Message, ...] = ()
    """The notes that matter to a result."""


@cache
def fire_loads() -> dict[str, FireLoad]:
    """Rows of several tables that are for one material make one load."""
    rows: dict[str, list[dict[str, str]]] = {}
    for row in read_table("fire_loads"):
        rows.setdefault(row["id"], []).append(row)
    return {
        id_: FireLoad(
            names_of(own[0]),
            {
                key: Property(float(row[key]), "manual", Citation(row["source"]))
                for row in own
                for key in LOAD_PROPERTIES
                if row[key]
            },
            tuple(Citation(row["note"]) for row in own if row["note"]),
            tuple(
                Message('fire load "{load}": {note}', load=Message(id_), note=Citation(row["note"]))
                for row in own
                if row["warn"]
            ),
        )
        for id_, own in rows.items()
    }


def fire_load(names: Iterable[str], stated: Mapping[str, float] | None = None) -> FireLoad:
    """Each property as stated, or else from the first of the named loads that has it."""
    loads = [find_named(name, fire_loads(), "fire load") for name in names]
    properties = {key: value for load in reversed(loads) for key, value in load.properties.items()}
    properties |= {key: Property(value, "stated", "") for key, value in (stated or {}).items()}
    return FireLoad(
        (" + ".join(load.names[0] for load in loads),),
        properties,
        tuple(note for load in loads for note in load.notes),
        tuple(warning for load in loads for warning in load.warnings),
    )
