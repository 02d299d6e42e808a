"""The field of potential risk that some scenarios make."""

from collections.abc import Iterable

from georisk.field.field import Field
from georisk.method.vulnerability import People
from georisk.scenarios.scenario import Scenario


def field_of(scenarios: Iterable[Scenario], people: People = "anyone") -> Field:
    return Field(
        (scenario.frequency_per_year * share, harm)
        for scenario in scenarios
        for share, harm in scenario.effect.harms_for(people)
    )
