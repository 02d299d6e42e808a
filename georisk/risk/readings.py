"""The readings that a result rests on, gathered from the code that took them."""

from collections.abc import Iterator

from georisk.method.readings import Reading, all_readings, assumed
from georisk.method.steps import Step
from georisk.risk.buildings.indoors import shelter_readings
from georisk.risk.findings import Findings
from georisk.risk.individual import peak_readings
from georisk.risk.social.social import social_readings
from georisk.scenarios.scenario import profiles_of

__all__ = ["Reading", "readings"]


def readings(findings: Findings) -> list[Reading]:
    """Those of what can happen, in the order of the table, which keeps each topic together."""
    site, scenarios = findings.site, [each for each in findings.scenarios if each.frequency_per_year]
    profiles = profiles_of(each.effect for each in scenarios)
    steps = [step for each in scenarios for step in each.steps]
    steps += (step for each in profiles for step in each.steps)
    steps += _other_steps(findings)
    taken = {id_ for step in steps for id_ in step.readings}
    taken.update(id_ for each in profiles for id_ in each.readings)
    if scenarios:
        taken.update(assumed(*peak_readings(site, scenarios), *social_readings(site, scenarios)))
        taken.update(assumed(*shelter_readings(site), *findings.presence_readings()))
    formulas = {step.formula for step in steps}
    return [each for id_, each in all_readings().items() if id_ in taken or each.formulas & formulas]


def _other_steps(findings: Findings) -> Iterator[Step]:
    """Those of buildings and burning objects."""
    for interior in findings.interiors:
        yield from (step for leg in interior.legs for step in leg.steps)
        for exposure in (each for room in interior.rooms for each in room.exposures):
            if exposure.fire.frequency_per_year:
                yield from exposure.fire.steps + exposure.steps
    for found in findings.burning_objects:
        yield from (step for zone in found.zones for step in found.steps + zone.reach.steps)
