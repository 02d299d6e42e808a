"""`summary.json`: the verdicts, and what they rest on."""

import json
from itertools import islice
from typing import Any

from georisk.errors import as_lines
from georisk.risk.findings import Findings
from georisk.risk.individual import Peak
from georisk.risk.verdicts import SocialVerdict, Verdict, WorkerVerdict, ZoneVerdict
from georisk.site.model import Site
from georisk.version import __version__
from georisk.writers.buildings import building_record, object_record, stay_record
from georisk.writers.conclusion import CAUSES_NAMED

FORMAT = 1

Record = dict[str, Any]


def summary_of(findings: Findings) -> Record:
    site = findings.site
    return {
        "format": FORMAT,
        **outcome_record(findings),
        "unconfirmed": unconfirmed_records(findings),
        **people_record(findings),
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
        "limits": limits_record(findings),
        "settings": site.settings.model_dump(mode="json", exclude_none=True)
        | {name: _plain(value) for name, value in site.edition.values.items()},
        "climate": site.climate.model_dump(mode="json", by_alias=True, exclude_none=True),
        "version": __version__,
        "inputs": inputs_record(site),
        "transformation": {
            "to_wgs84": site.frame.to_wgs84.description if site.frame.to_wgs84 else None,
            "layers": dict(site.frame.layer_shifts),
            "true_north_deg": site.frame.north_deg,
            "local_projection": site.frame.projection,
            "tie": site.frame.crs.srs if site.frame.crs and site.frame.is_plan else None,
        },
    }


def site_record(site: Site) -> Record:
    return {"name": site.name, "method": site.edition.name, "crs": site.frame.name}


def outcome_record(findings: Findings) -> Record:
    return site_record(findings.site) | {
        "scenarios": len(findings.scenarios),
        "ok": findings.verdicts.ok,
        "warnings": as_lines(findings.all_warnings),
    }


def people_record(findings: Findings) -> Record:
    verdicts = findings.verdicts
    return {
        "residential": [_zone(each, findings) for each in verdicts.residents],
        "social": _social(verdicts.social, findings),
        "workers": [_worker(each, findings) for each in verdicts.workers],
        "areas": [
            {"id": area, "potential_risk": peak.risk_per_year, "at": place_of(peak, findings.site)}
            for area, peak in findings.areas.items()
        ],
    }


def limits_record(findings: Findings) -> Record:
    return {
        name: {
            "limit": limit.per_year,
            "basis": limit.basis,
            "conditions": limit.conditions,
            "lawful": limit.is_lawful,
        }
        for name, limit in findings.limits.items()
    }


def unconfirmed_records(findings: Findings) -> list[Record]:
    return [
        {"setting": each.setting, "value": _plain(each.value), "own": each.is_own, "doubt": each.doubt}
        for each in findings.unconfirmed
    ]


def inputs_record(site: Site) -> Record:
    return {file: {"sha256": sha256} for file, sha256 in site.inputs.items()}


def verdict_record(verdict: Verdict) -> Record:
    return {"limit": verdict.limit.per_year, "ok": verdict.ok}


def place_of(peak: Peak, site: Site) -> list[float]:
    return list(site.frame.point_in_crs(peak.x, peak.y))


def _zone(verdict: ZoneVerdict, findings: Findings) -> Record:
    return {
        "id": verdict.id,
        "people": verdict.zone.head_count,
        "individual_risk": verdict.risk_per_year,
        "presence": verdict.presence,
        "at": place_of(verdict.peak, findings.site),
        **verdict_record(verdict),
        **_causes(verdict, findings),
    }


def _worker(verdict: WorkerVerdict, findings: Findings) -> Record:
    return {
        "id": verdict.id,
        "individual_risk": verdict.risk_per_year,
        **verdict_record(verdict),
        "places": [stay_record(stay) for stay in verdict.stays],
        **_causes(verdict, findings),
    }


def _social(verdict: SocialVerdict | None, findings: Findings) -> Record:
    if verdict is None:
        limit = findings.limits["social"].per_year
        return {"risk": None, "limit": limit, "ok": None, "max_deaths": None, "section": None, "fn": []}
    return {
        "risk": verdict.risk_per_year,
        **verdict_record(verdict),
        "max_deaths": verdict.found.max_deaths,
        "section": verdict.found.section,
        "fn": [list(step) for step in verdict.found.fn],
        **_causes(verdict, findings),
    }


def _causes(verdict: Verdict, findings: Findings) -> Record:
    if not verdict.fails:
        return {}
    named = islice(findings.failure_causes[verdict].items(), CAUSES_NAMED)
    return {"causes": [{"source": source, "risk": risk} for source, risk in named]}


def _plain(value: Any) -> Any:
    return list(value) if isinstance(value, tuple) else value


def plain_copy(record: Record) -> Record:
    """For a user's own code, with ordinary text in place of messages."""
    copy: Record = json.loads(json.dumps(record))
    return copy


def as_json(document: Any) -> str:
    return json.dumps(document, ensure_ascii=False, indent=2, allow_nan=False) + "\n"
