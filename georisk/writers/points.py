"""The risk at a point in words."""

from collections.abc import Iterator, Sequence
from typing import Any

from georisk.language import Language
from georisk.risk.contributions import Contribution
from georisk.writers.labels import key_unit, scenario_name
from georisk.writers.worked import Rows, worked_lines

_MOST_LISTED = 10
_FACTORS = ("heat_flux_kw_m2", "overpressure_kpa", "impulse_pa_s")


def exposure(found: Contribution, say: Language) -> str:
    values = {step.name: step.value for step in found.main_steps}
    if found.main_steps and found.main_steps[-1].formula == "certain_death":
        return say("in the flame")
    return say.listed(
        [f"{say.number(float(values[key]))} {key_unit(key, say)}" for key in _FACTORS if key in values]
    )


def contribution_headings(say: Language) -> tuple[str, ...]:
    return say("Scenario"), say("Frequency"), say("Exposure"), say("Lethality"), say("Risk")


def passages(
    record: dict[str, Any], found: Sequence[Contribution], with_steps: bool, say: Language
) -> Iterator[str | Rows]:
    place = f"{record['x']:.12g}, {record['y']:.12g}"
    yield from (
        "",
        say("Potential risk at {place}: {risk} a year", place=place, risk=say.risk(record["risk"])),
        "",
    )
    listed, rest = found[:_MOST_LISTED], found[_MOST_LISTED:]
    rows = [
        (
            scenario_name(each.scenario, say),
            say.risk(each.scenario.frequency_per_year),
            exposure(each, say),
            say.number(each.lethality, 3),
            say.risk(each.risk_per_year),
        )
        for each in listed
    ]
    if rest:
        total = say.risk(sum(each.risk_per_year for each in rest))
        rows.append((say("{count} more (see --json)", count=len(rest)), "", "", "", total))
    if rows:
        yield Rows(contribution_headings(say), rows)
    for each in listed if with_steps else ():
        name = scenario_name(each.scenario, say)
        yield from ("", name, "=" * len(name), *worked_lines(each.all_steps, say))
