"""`summary.json`: the verdicts, and what they rest on."""

import json
from typing import Any

from georisk.errors import as_lines
from georisk.risk.causes import Causes, social_causes
from georisk.risk.findings import Findings
from georisk.risk.individual import Peak
from georisk.version import __version__
from georisk.writers.buildings import building_record, object_record, stay_record

FORMAT = 1

_CAUSES_NAMED = 3


def summary_of(findings: Findings) -> dict[str, Any]:
    site, limits = findings.site, findings.limits

    def verdict(people: str, risk_per_year: float) -> dict[str, Any]:
        return {"limit": limits[people].per_year, "ok": limits[people].allows(risk_per_year)}

    def place(peak: Peak) -> list[float]:
        return list(site.frame.point_in_crs(peak.x, peak.y))

    residential = [
        {
            "id": zone.id,
            "people": zone.head_count,
            "individual_risk": peak.risk_per_year * findings.presence(zone),
            "presence": findings.presence(zone),
            "at": place(peak),
            **verdict("residents", peak.risk_per_year * findings.presence(zone)),
        }
        for zone, peak in zip(site.residential, findings.homes.values(), strict=True)
    ]
    workers = [
        {
            "id": worker,
            "individual_risk": each.risk_per_year,
            **verdict("workers", each.risk_per_year),
            "places": [stay_record(stay) for stay in each.stays],
        }
        for worker, each in findings.worker_risks.items()
    ]
    social: dict[str, Any] = {"risk": None, "limit": limits["social"].per_year, "ok": None}
    social |= {"max_deaths": None, "section": None, "fn": []}
    if found := findings.social:
        social |= {"risk": found.risk_per_year, **verdict("social", found.risk_per_year)}
        social |= {
            "max_deaths": found.max_deaths,
            "section": found.section,
            "fn": [list(step) for step in found.fn],
        }
        if not social["ok"]:
            social["causes"] = cause_records(social_causes(found, findings.scenarios))
    failing = [
        (zone, entry) for zone, entry in zip(site.residential, residential, strict=True) if not entry["ok"]
    ]
    for (_, entry), causes in zip(failing, findings.home_causes([zone for zone, _ in failing]), strict=True):
        entry["causes"] = cause_records(causes)
    for worker, entry in zip(site.workers, workers, strict=True):
        if not entry["ok"]:
            entry["causes"] = cause_records(findings.worker_causes(worker))

    return {
        "format": FORMAT,
        "name": site.name,
        "method": site.edition.name,
        "crs": site.frame.name,
        "scenarios": len(findings.scenarios),
        "ok": all(each["ok"] is not False for each in (*residential, social, *workers)),
        "warnings": as_lines(findings.all_warnings),
        "unconfirmed": [
            {"setting": each.setting, "value": _plain(each.value), "own": each.is_own, "doubt": each.doubt}
            for each in findings.unconfirmed
        ],
        "residential": residential,
        "social": social,
        "workers": workers,
        "areas": [
            {"id": area, "potential_risk": peak.risk_per_year, "at": place(peak)}
            for area, peak in findings.areas.items()
        ],
        "buildings": [building_record(each, site.frame) for each in findings.buildings.values()],
        "burning_objects": [object_record(each) for each in findings.burning_objects],
        "equipment": [
            {
                "id": each.item.id,
                "type": each.item.type,
                "substance": each.substance.id,
                "phase": each.state.phase,
                "temperature_c": each.state.temperature_c,
                "pressure_abs_kpa": each.state.pressure_abs_kpa,
                "own_figures": {
                    name: own.model_dump(exclude_none=True) for name, own in each.item.events.items()
                },
            }
            for each in findings.accidents.escalation.equipment
        ],
        "limits": {
            people: {
                "limit": limit.per_year,
                "basis": limit.basis,
                "conditions": limit.conditions,
                "lawful": limit.is_lawful,
            }
            for people, limit in limits.items()
        },
        "settings": site.settings.model_dump(mode="json", exclude_none=True)
        | {name: _plain(value) for name, value in site.edition.values.items()},
        "climate": site.climate.model_dump(mode="json", by_alias=True, exclude_none=True),
        "version": __version__,
        "inputs": {file: {"sha256": sha256} for file, sha256 in site.inputs.items()},
        "transformation": {
            "to_wgs84": site.frame.to_wgs84.description if site.frame.to_wgs84 else None,
            "layers": dict(site.frame.layer_shifts),
            "true_north_deg": site.frame.north_deg,
            "local_projection": site.frame.projection,
            "tie": site.frame.crs.srs if site.frame.crs and site.frame.is_plan else None,
        },
    }


def cause_records(causes: Causes) -> list[dict[str, Any]]:
    return [{"source": source, "risk": risk} for source, risk in list(causes.items())[:_CAUSES_NAMED]]


def _plain(value: Any) -> Any:
    return list(value) if isinstance(value, tuple) else value


def as_json(document: Any) -> str:
    return json.dumps(document, ensure_ascii=False, indent=2, allow_nan=False) + "\n"
