"""How often a trunk pipeline fails (Order 533, appendix 6)."""

from typing import TYPE_CHECKING

from georisk.method.steps import Trace
from georisk.physics import trunk_pipeline
from georisk.site.equipment.item_events import ItemEvent

if TYPE_CHECKING:
    from georisk.site.equipment.pipelines import TrunkPipeline


def frequency_per_m_year(pipe: "TrunkPipeline", event: ItemEvent, trace: Trace) -> float:
    name = "base_frequency_per_m_year"
    if pipe.base_frequency_per_m_year is None:
        base = trace.note(name, trace.edition.trunk_base_per_m_year[event.row], "trunk_base_frequency")
    else:
        base = trace.given(name, pipe.base_frequency_per_m_year)
    wall, bore, drilled = (
        {"wall_mm": pipe.wall_mm},
        {"diameter_mm": pipe.diameter_mm},
        {"is_drilled": pipe.drilled},
    )
    factors = (
        trace.number(
            "outside_force_factor",
            trunk_pipeline.outside_force_factor,
            **wall | drilled,
            depth_m=pipe.depth_m,
            under_a_road=pipe.under_a_road,
        ),
        trace.number(
            "defect_factor", trunk_pipeline.defect_factor, improved_materials=pipe.improved_materials
        ),
        trace.number(
            "corrosion_factor",
            trunk_pipeline.corrosion_factor,
            **wall,
            improved_protection=pipe.improved_protection,
        ),
        trace.number(
            "ground_movement_factor",
            trunk_pipeline.ground_movement_factor,
            **bore | drilled,
            wet_crossing=pipe.wet_crossing,
        ),
        trace.number("operator_factor", trunk_pipeline.operator_factor, **bore),
        1.0,
    )
    (hole,) = (each for each in trace.edition.trunk_holes[event.row] if each.event == event.name)
    return trace.number(
        "frequency_per_m_year",
        trunk_pipeline.failure_frequency,
        base_per_m_year=base,
        shares_percent=hole.causes_percent,
        factors=factors,
    )
