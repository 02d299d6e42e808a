"""Buildings and burning objects, as `summary.json` gives them."""

import math
from typing import Any

from georisk.risk.buildings.indoors import BuildingRisk, RoomTotal, Stay
from georisk.risk.buildings.rooms import Exposure
from georisk.scenarios.object_zones import ZONES_ONLY, ObjectFire, ObjectZone
from georisk.site.frame import Frame


def building_record(found: BuildingRisk, frame: Frame) -> dict[str, Any]:
    building = found.interior.building
    return {
        "id": building.id,
        "potential_risk": max(room.risk_per_year for room in found.rooms),
        "outdoor_risk": found.outdoor.risk_per_year,
        "at": list(frame.point_in_crs(found.outdoor.x, found.outdoor.y)),
        "sheltered": building.sheltered,
        "unsheltered_risk": found.unsheltered.risk_per_year,
        "fires": [
            {
                "id": fire.id,
                "room": fire.room,
                "kind": fire.kind,
                "frequency_per_year": fire.frequency_per_year,
                "blocking_s": fire.blocking_s,
                "overpressure_kpa": fire.overpressure_kpa,
                "wrecks": list(fire.wrecks),
            }
            for fire in found.interior.fires
        ],
        "rooms": [_room(room) for room in found.rooms],
    }


def _room(total: RoomTotal) -> dict[str, Any]:
    inside = total.inside
    return {
        "id": inside.room.id,
        "area_m2": inside.room.area_m2,
        "walking_s": inside.walking_s,
        "fire_risk": inside.fire_risk_per_year,
        "potential_risk": total.risk_per_year,
        "contributions": [_exposure(each) for each in inside.exposures],
    }


def _exposure(exposure: Exposure) -> dict[str, Any]:
    times = exposure.times
    return {
        "fire": exposure.fire.id,
        "frequency_per_year": exposure.fire.frequency_per_year,
        "blocking_s": times.blocking_s if times and math.isfinite(times.blocking_s) else None,
        "start_s": times and times.start_s,
        "walking_s": times and times.walking_s,
        "escape": exposure.escape_chance,
        "protection": exposure.protection,
        "lethality": exposure.lethality,
        "risk": exposure.risk_per_year,
    }


def stay_record(stay: Stay) -> dict[str, Any]:
    return {
        "id": stay.place,
        "building": stay.building,
        "presence": stay.presence,
        "potential_risk": stay.potential_risk_per_year,
        "risk": stay.risk_per_year,
    }


def object_record(fire: ObjectFire) -> dict[str, Any]:
    zones = [reach_record(zone) for zone in fire.zones]
    return {"id": fire.item.id, "type": fire.item.type, "note": ZONES_ONLY, "zones": zones}


def reach_record(zone: ObjectZone) -> dict[str, Any]:
    reach = zone.reach
    return {
        "quantity": reach.quantity,
        "threshold": reach.threshold,
        "meaning": reach.meaning,
        "distance_m": round(reach.reach_m, 2),
        "target": reach.target,
    }
