"""What `data/readings.csv` asks about buildings and burning objects, beyond their steps."""

from collections.abc import Iterator

from georisk.method.rooms.fire_loads import fire_load
from georisk.method.steps import Step
from georisk.physics.escape import BEST, MARGIN
from georisk.risk.findings import Findings
from georisk.site.buildings.rooms import EXPLOSIVE

Described = tuple[tuple[Step, ...], dict[str, object]]
"""The steps of one case, and whether each further fact holds."""


def indoor_cases(findings: Findings) -> Iterator[Described]:
    """One for each building, each room with each fire, and each zone of a burning object."""
    rules = findings.site.edition.rooms
    for interior in findings.interiors:
        sheltered = interior.building.sheltered and findings.scenarios
        walked = tuple(step for leg in interior.legs for step in leg.steps)
        yield walked, {"site=sheltered": sheltered, "site=room_fires": interior.fires}
        rooms = {room.id: room for room in interior.building.rooms}
        for room, each in ((risk.room, part) for risk in interior.rooms for part in risk.exposures):
            if not each.fire.frequency_per_year:
                continue
            source, steps = rooms[each.fire.room], each.fire.steps + each.steps
            values = {step.name: step.value for step in steps}
            is_late = (
                each.times and each.times.start_s + each.times.walking_s > MARGIN * each.times.blocking_s
            )
            stated = (fire for fire in source.fire if fire.blocking_s is None and each.fire.kind == "fire")
            yield (
                steps,
                {
                    "room=explosion": each.fire.kind == "explosion",
                    "room=other": room is not source,
                    "room=below": room.floor < source.floor,
                    "room=late": is_late and values.get("route_chance") == BEST,
                    "room=not_explosive": source.category not in EXPLOSIVE,
                    "room=warned": source.warning and source.detection and source.area_m2 >= 100,
                    "room=has_warning": source.detection and room.warning and each.fire.kind == "fire",
                    "room=protected": each.protection,
                    "room=noted_load": any(fire_load(fire.load).notes for fire in stated),
                    "edition=grades_visibility": rules.grades_visibility,
                    "edition=detection_starts_systems": rules.detection_starts_systems,
                    "edition=starts_by_area": rules.starts_by_area,
                    "edition=borrows_blocking": findings.site.edition.doubts("blocking"),
                },
            )
    for found in findings.burning_objects:
        yield from ((found.steps + zone.reach.steps, {}) for zone in found.zones)
