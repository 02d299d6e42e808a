"""What an edition says about rooms."""

from collections.abc import Mapping
from dataclasses import dataclass, replace


@dataclass(frozen=True)
class RoomRules:
    critical_temperature_c: float
    humid_temperature_c: float | None
    """The critical temperature of air with 10 % of water vapour or more, if the edition has one."""
    critical_flux_kw_m2: float
    toxic_limits_kg_m3: Mapping[str, float]
    grades_visibility: bool
    """Whether the visibility that blocks a route depends on the room's area and its warning system."""
    narrowest_route_m: float

    def visibility_m(self, area_m2: float, warning_type: int | None) -> float:
        """For a warning system, the distance that holds when it fails."""
        if self.grades_visibility and area_m2 < 100:
            return 5
        return 10 if self.grades_visibility and (warning_type or 0) >= 2 else 20


MANUAL_ROOMS = RoomRules(
    critical_temperature_c=70,  # appendix 5, part I, as are the next three
    humid_temperature_c=None,
    critical_flux_kw_m2=1.4,
    toxic_limits_kg_m3={"co2": 0.11, "co": 1.16e-3, "hcl": 23e-6},
    grades_visibility=False,
    narrowest_route_m=0,
)

ORDER_533_ROOMS = replace(
    MANUAL_ROOMS,
    critical_temperature_c=90,  # appendix 5, paragraph 3, as are the next two
    humid_temperature_c=60,
    critical_flux_kw_m2=2.5,
    toxic_limits_kg_m3={**MANUAL_ROOMS.toxic_limits_kg_m3, "co2": 0.09},  # paragraph 6
    grades_visibility=True,  # paragraph 4
    narrowest_route_m=0.7,  # paragraph 7
)
