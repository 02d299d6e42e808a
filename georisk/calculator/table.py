"""The table of models, in the groups and the order in which they are listed.

Each has the module of `models/` that holds its row. Only that one is loaded, to keep the start short.
"""

from importlib import import_module

from georisk.calculator.case import CalcModel
from georisk.errors import GeoriskError, nearest
from georisk.messages import Message, joined

_GROUPS = {
    Message("Releases"): {
        "outflow": "releases",
        "overtopping": "releases",
        "spill": "pools",
        "evaporation": "pools",
        "boil-off": "pools",
    },
    Message("Clouds"): dict.fromkeys(
        ("flash-fire", "flammable-zone", "downwind-zone", "tank-breathing"), "clouds"
    ),
    Message("Fires"): {
        "pool-fire": "fires",
        "flame-tilt": "fires",
        "jet-fire": "fires",
        "fireball": "blasts",
        "burning-object": "objects",
        "smoke-depth": "objects",
    },
    Message("Explosions"): {"vessel-burst": "blasts", "cloud-explosion": "blasts", "tnt": "charges"},
    Message("Harm"): dict.fromkeys(("probit", "pain-time", "burn-time", "ignition-time"), "harm"),
    Message("Rooms"): {
        "room-evaporation": "room_spill",
        "air-exchange": "rooms",
        "room-gas": "rooms",
        "room-zone": "room_zone",
        "room-overpressure": "rooms",
        "blocking-time": "buildings",
        "evacuation": "buildings",
    },
}
_MODULE_OF = {name: module for group in _GROUPS.values() for name, module in group.items()}
_ALSO_CALLED = {"bleve": "vessel-burst", "explosion": "cloud-explosion", "probits": "probit"}


def groups() -> dict[Message, list[CalcModel]]:
    return {group: list(map(model_named, names)) for group, names in _GROUPS.items()}


def model_named(name: str) -> CalcModel:
    """A site's outcome, such as `pool_fire`, names its model too."""
    wanted = _ALSO_CALLED.get(name, name).replace("_", "-")
    if wanted not in _MODULE_OF:
        related = (each for each in _MODULE_OF if wanted and (each in wanted or wanted in each))
        match = next(related, None) or nearest(wanted, _MODULE_OF)
        sentences = (
            Message('there is no model "{name}".', name=name),
            Message('Did you mean "{choice}"?', choice=match) if match else "",
            Message("`georisk calc` lists them all."),
        )
        raise GeoriskError(joined(sentences))
    module = import_module(f"georisk.calculator.models.{_MODULE_OF[wanted]}")
    model: CalcModel = getattr(module, wanted.replace("-", "_").upper())
    return model
