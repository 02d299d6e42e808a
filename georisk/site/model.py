"""The whole site."""

from collections.abc import Mapping
from functools import cached_property

import shapely
from pydantic import InstanceOf
from shapely.geometry.base import BaseGeometry

from georisk.errors import Problem
from georisk.language import Language
from georisk.method.edition import Edition
from georisk.method.substances import Substance
from georisk.site.base import Item, Model
from georisk.site.buildings.buildings import Building, BurningObject
from georisk.site.drawing import Drawing, Picture
from georisk.site.equipment.base import Equipment
from georisk.site.equipment.machines import Compressor, Hose, Pump
from georisk.site.equipment.pipelines import Pipeline, TrunkPipeline
from georisk.site.equipment.tanks import RefrigeratedTank, Tank
from georisk.site.equipment.vessels import Vessel
from georisk.site.events import Tree
from georisk.site.frame import Frame
from georisk.site.people import Area, Boundary, Residential, Worker
from georisk.site.settings import Climate, Limits, Settings
from georisk.site.sources import Bund, StatedScenario
from georisk.site.substance import OwnSubstance

TABLES: dict[str, type[Model]] = {"climate": Climate, "settings": Settings, "limits": Limits}
EQUIPMENT: dict[str, type[Equipment]] = {
    "tank": Tank,
    "refrigerated_tank": RefrigeratedTank,
    "vessel": Vessel,
    "reactor": Vessel,
    "pump": Pump,
    "compressor": Compressor,
    "hose": Hose,
    "pipeline": Pipeline,
    "trunk_pipeline": TrunkPipeline,
}
ROLES: dict[str, tuple[type[Item], ...]] = {
    "boundary": (Boundary,),
    "bund": (Bund,),
    "equipment": tuple(dict.fromkeys(EQUIPMENT.values())),
    "tree": (Tree,),
    "scenario": (StatedScenario,),
    "substance": (OwnSubstance,),
    "building": (Building,),
    "burning_object": (BurningObject,),
    "residential": (Residential,),
    "area": (Area,),
    "worker": (Worker,),
}
"""The site's lists, with the models that their rows may have."""


class Site(Model):
    """A site that has passed every check. Its geometry is in metres on the ground; see `frame`."""

    name: str
    edition: InstanceOf[Edition]
    language: InstanceOf[Language]
    frame: InstanceOf[Frame]
    climate: Climate
    settings: Settings
    limits: Limits
    boundaries: tuple[Boundary, ...]
    bunds: tuple[Bund, ...]
    equipment: tuple[InstanceOf[Equipment], ...]
    trees: Mapping[str, Tree]
    scenarios: tuple[StatedScenario, ...]
    buildings: tuple[Building, ...]
    burning_objects: tuple[BurningObject, ...]
    residential: tuple[Residential, ...]
    areas: tuple[Area, ...]
    workers: tuple[Worker, ...]
    substances: Mapping[str, InstanceOf[Substance]]
    """By the names that the items use."""
    inputs: Mapping[str, str]
    """The SHA-256 of each file that was read, by its path from the site's folder."""
    notes: Mapping[InstanceOf[str], tuple[InstanceOf[str], ...]]
    """What was read from each file, and how. These are messages, which a plain `str` field would drop."""
    backdrop: InstanceOf[Picture] | BaseGeometry | None
    drawing: InstanceOf[Drawing] | None
    warnings: tuple[InstanceOf[Problem], ...]

    def __repr__(self) -> str:
        return f"<Site {self.name!r}>"

    @property
    def sources(self) -> tuple[Equipment | StatedScenario, ...]:
        return (*self.equipment, *self.scenarios)

    @cached_property
    def footprint(self) -> BaseGeometry:
        """Everything that can burn."""
        burning = [item.footprint for item in (*self.sources, *self.burning_objects)]
        return shapely.GeometryCollection([*burning, *(item.geometry for item in self.buildings)])


def bund_around(item: Equipment, bunds: tuple[Bund, ...]) -> Bund | None:
    centre = item.centre
    return next((bund for bund in bunds if bund.geometry.intersects(centre)), None)
