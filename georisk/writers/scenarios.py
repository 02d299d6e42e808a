"""`scenarios.csv`, and the risk at a point, scenario by scenario."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from georisk.method.notation import plain
from georisk.method.steps import Step
from georisk.risk.contributions import Contribution
from georisk.risk.findings import Findings
from georisk.writers.table import write_table

COLUMNS = (
    *(
        "id",
        "source",
        "event",
        "outcome",
        "frequency_per_year",
        "mass_kg",
        "area_m2",
        "reach_m",
        "max_deaths",
    ),
    *("substance", "phase", "flow_kg_s", "lights", "lit_by"),
)

_FACTORS = ("distance_m", "heat_flux_kw_m2", "dose_kj_m2", "overpressure_kpa", "impulse_pa_s")


def scenario_rows(findings: Findings) -> list[dict[str, Any]]:
    most_deaths = findings.social.max_deaths_by_scenario if findings.social else None
    return [
        {
            "id": scenario.id,
            "source": scenario.source,
            "event": scenario.event,
            "outcome": scenario.effect.outcome,
            "frequency_per_year": scenario.frequency_per_year,
            "mass_kg": scenario.effect.mass_kg,
            "area_m2": scenario.effect.area_m2,
            "reach_m": scenario.effect.reach_m,
            "max_deaths": most_deaths[index] if most_deaths else None,
            "substance": scenario.effect.substance,
            "phase": scenario.phase,
            "flow_kg_s": scenario.flow_kg_s,
            "lights": str(scenario.lights),
            "lit_by": str(scenario.lit_by),
        }
        for index, scenario in enumerate(findings.scenarios)
    ]


def write_scenarios(path: Path, findings: Findings) -> None:
    write_table(path, COLUMNS, ([row[name] for name in COLUMNS] for row in scenario_rows(findings)))


def point_record(x: float, y: float, found: list[Contribution], *, with_steps: bool) -> dict[str, Any]:
    return {
        "x": x,
        "y": y,
        "risk": float(sum(each.risk_per_year for each in found)),
        "contributions": [
            {
                "scenario": each.scenario.id,
                "source": each.scenario.source,
                "outcome": each.scenario.effect.outcome,
                "frequency_per_year": each.scenario.frequency_per_year,
                "lethality": each.lethality,
                "risk": each.risk_per_year,
                **{step.name: plain(step.value) for step in each.main_steps if step.name in _FACTORS},
                **({"steps": _step_records(each.scenario.steps + each.steps)} if with_steps else {}),
            }
            for each in found
        ],
    }


def _step_records(steps: Iterable[Step]) -> list[dict[str, Any]]:
    return [
        {
            "name": step.name,
            "value": plain(step.value),
            "reference": step.reference or None,
            "inputs": {name: plain(value) for name, value in step.inputs.items()},
        }
        for step in steps
    ]
