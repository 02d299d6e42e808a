"""What an item holds and what feeds it, which is all that a release needs to know of it."""

from dataclasses import dataclass

from shapely.geometry import Point


@dataclass(frozen=True)
class InTank:
    """A liquid that drains by its own head."""

    centre: Point
    radius_m: float
    surface_m2: float
    depth_m: float
    liquid_m3: float
    capacity_m3: float
    feed_kg_s: float | None = None
    isolation_s: float | None = None


@dataclass(frozen=True)
class InVessel:
    """A store under pressure. A gas fills its whole capacity."""

    liquid_m3: float
    capacity_m3: float
    head_m: float
    feed_kg_s: float | None = None
    isolation_s: float | None = None


@dataclass(frozen=True)
class InLine:
    """A flow that goes on until it is shut off, and then what lies between the valves."""

    contents_m3: float
    bore_mm: float
    isolation_s: float | None
    empties_slowly: bool = False
    """Whether a hole may not let it all out within the hour that counts."""


Inventory = InTank | InVessel | InLine
