"""What an edition says about rooms."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from georisk.resources import read_table


@dataclass(frozen=True)
class RoomRules:
    critical_temperature_c: float
    humid_temperature_c: float | None
    """The critical temperature of air that may hold 10 % of water vapour or more, if there is one."""
    critical_flux_kw_m2: float
    toxic_limits_kg_m3: Mapping[str, float]
    grades_visibility: bool
    """Whether the visibility that blocks a route depends on the room's area and its warning system."""
    settles_by_boiling_point: bool
    """Whether a pool's settling time may be found so. If not, a pool burns steadily from the start."""
    narrowest_route_m: float

    power_law_above_m2: float
    power_law_is_last_resort: bool
    """Whether `a F^b` is only for a use with no frequency by area, and barred in smaller rooms."""
    tables_cover_leaks: bool
    """Whether the tables' frequency may stand for all the fires of a room of category А or Б."""

    preparation_s: float | None
    """What is added to a warning's response time, if anything is."""
    starts_by_area: bool
    """Whether a fire's own room starts by its area, where it is no hall."""
    has_normal_escape: bool

    system_chances: Mapping[str, float]
    """That a system which meets the codes works. One with no entry needs the user's figure."""
    detection_starts_systems: bool
    """Whether smoke control hangs on detection, as suppression may. Barriers then do not count."""
    suppression_must_be_timely: bool

    flames_can_fill_a_room: bool
    """Whether a long jet, or a wide or tall pool fire, kills everyone in its room."""
    explosion_spares_those_out: bool

    def visibility_m(self, area_m2: float, warning_type: int | None) -> float:
        """For a warning system, the distance that holds when it fails."""
        if self.sees_by_warning(area_m2):
            return 10 if (warning_type or 0) >= 2 else 20
        return 5 if self.grades_visibility else 20

    def sees_by_warning(self, area_m2: float) -> bool:
        """Whether that distance depends on the room's warning system."""
        return self.grades_visibility and area_m2 >= 100

    @property
    def idle_keys(self) -> tuple[str, ...]:
        """The keys of a building or a room that have no effect under these rules."""
        used = {
            "humid": self.humid_temperature_c is not None,
            "warning_type": self.grades_visibility,
            "preparation_s": self.preparation_s is not None,
            "normal_escape": self.has_normal_escape,
            "suppression_inspected": "inspected_suppression" in self.system_chances,
            "suppression_by_detection": self.detection_starts_systems,
            "suppression_s": self.suppression_must_be_timely,
            "barriers": not self.detection_starts_systems,
        }
        return tuple(key for key, is_used in used.items() if not is_used)


def manual_rooms() -> RoomRules:
    return RoomRules(
        critical_temperature_c=70,  # appendix 5, part I, as are the next four
        humid_temperature_c=None,
        critical_flux_kw_m2=1.4,
        toxic_limits_kg_m3={"co2": 0.11, "co": 1.16e-3, "hcl": 23e-6},
        grades_visibility=False,
        settles_by_boiling_point=True,
        narrowest_route_m=0,
        power_law_above_m2=1000,  # under table П2.4
        power_law_is_last_resort=False,
        tables_cover_leaks=True,
        preparation_s=None,
        starts_by_area=False,
        has_normal_escape=False,
        system_chances=_system_chances("manual"),
        detection_starts_systems=False,
        suppression_must_be_timely=False,
        flames_can_fill_a_room=False,
        explosion_spares_those_out=True,  # appendix 5, part I
    )


def order_533_rooms() -> RoomRules:
    manual = manual_rooms()
    return replace(
        manual,
        critical_temperature_c=90,  # appendix 5, paragraph 3, as are the next two
        humid_temperature_c=60,
        critical_flux_kw_m2=2.5,
        toxic_limits_kg_m3={**manual.toxic_limits_kg_m3, "co2": 0.09},  # appendix 5, paragraph 6
        grades_visibility=True,  # appendix 5, paragraph 4
        settles_by_boiling_point=False,  # appendix 5, paragraph 2
        narrowest_route_m=0.7,  # appendix 5, paragraph 7
        power_law_above_m2=10_000,  # appendix 1, paragraphs 9 and 11
        power_law_is_last_resort=True,
        tables_cover_leaks=False,  # appendix 1, paragraph 12
        preparation_s=30,  # formula 12
        starts_by_area=True,  # formula 11
        has_normal_escape=True,  # formulas 7 and 8
        system_chances=_system_chances("order_533"),
        detection_starts_systems=True,  # formulas 9 and 10
        suppression_must_be_timely=True,  # П2.2
        flames_can_fill_a_room=True,  # paragraph 46
        explosion_spares_those_out=False,  # paragraph 47
    )


def _system_chances(text: str) -> dict[str, float]:
    return {row["system"]: float(row["chance"]) for row in read_table("fire_systems") if row["text"] == text}
