"""All the scenarios of a site."""

from dataclasses import dataclass

from georisk.errors import GeoriskError, Problem, SiteError
from georisk.messages import Heading, Message, reason
from georisk.method.outcomes import POOL_FIRE
from georisk.progress import Progress, silent, tracked
from georisk.scenarios.escalation.escalation import Escalation
from georisk.scenarios.escalation.secondary import with_secondary_fires
from georisk.scenarios.frequencies import EquipmentScenarios
from georisk.scenarios.scenario import Scenario
from georisk.scenarios.stated import stated_scenario
from georisk.site.equipment.base import Equipment
from georisk.site.model import Site, bund_around
from georisk.site.sources import StatedScenario

_NO_WIND = Message(
    "Flames are taken as upright all year, since {table} has no wind rose. "
    "Wind tilts a flame, and raises the harm close to it many times over.",
    table=Heading("[climate]"),
)


@dataclass(frozen=True)
class Accidents:
    scenarios: list[Scenario]
    """In the order of the site's items, and then the secondary fires."""
    escalation: Escalation
    warnings: list[Problem]


def build_scenarios(site: Site, progress: Progress = silent) -> Accidents:
    tanks_by_bund: dict[str, list[Equipment]] = {}
    for tank in site.equipment:
        if (
            (target := tank.target())
            and target.is_lit_by_its_bund
            and (bund := bund_around(tank, site.bunds))
        ):
            tanks_by_bund.setdefault(bund.id, []).append(tank)

    items = site.sources
    texts: dict[str, list[Message]] = {item.id: [] for item in items}
    equipment = {
        item.id: EquipmentScenarios(item, site, tanks_by_bund, texts[item.id]) for item in site.equipment
    }
    scenarios: list[Scenario] = []
    problems: list[Problem] = []
    for item in tracked(items, Message("Building scenarios"), progress):
        try:
            if isinstance(item, StatedScenario):
                scenarios.append(stated_scenario(item, site, texts[item.id]))
            else:
                scenarios += equipment[item.id]
        except GeoriskError as error:
            problems.append(item.origin.says(reason(error)))
    if not (scenarios or problems or site.buildings or site.burning_objects):
        problems.append(
            Problem("", "", Message("nothing here can burn: every branch of every tree is no_fire."))
        )
    if problems:
        raise SiteError(problems)

    escalation = Escalation(site, list(equipment.values()), scenarios, progress)
    scenarios = with_secondary_fires(scenarios, escalation)
    for scenario in scenarios:
        profiles = (profile for _, harm in scenario.effect.harms[:1] for profile in harm.profiles)
        texts[scenario.source] += scenario.effect.doubts
        texts[scenario.source] += filter(None, (profile.doubt for profile in profiles))
    warnings = [item.origin.says(text) for item in items for text in dict.fromkeys(texts[item.id])]
    if not site.climate.wind and any(each.effect.outcome == POOL_FIRE for each in scenarios):
        warnings.append(Problem("", "", _NO_WIND))
    return Accidents(scenarios, escalation, warnings)
