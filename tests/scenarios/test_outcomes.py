"""The table of outcomes agrees with the site file and with what is computed."""

from typing import get_args

import pytest
import shapely

from georisk.consequences.profile import OVERPRESSURE
from georisk.method.outcomes import OUTCOMES, Outcome
from georisk.scenarios.build import build_scenarios
from georisk.scenarios.scenario import profiles_of
from georisk.site.sources import StatedScenario
from sample_sites import stated

VALUES = {"mass_kg": 5000, "flow_kg_s": 10, "phase": "vapour"}


def test_every_outcome_has_a_row_whose_keys_exist():
    assert tuple(OUTCOMES) == get_args(Outcome)
    keys = {key for each in OUTCOMES.values() for key in (*each.needed_keys, *each.optional_keys)}
    assert keys <= set(StatedScenario.file_keys())


@pytest.mark.parametrize("outcome", OUTCOMES)
def test_the_needed_keys_are_enough_and_a_blast_has_an_overpressure(load, outcome):
    keys = {key: VALUES[key] for key in OUTCOMES[outcome].needed_keys}
    site = load(scenario=[stated(outcome, shapely.box(0, 0, 10, 10), substance="propane", **keys)])
    (scenario,) = build_scenarios(site).scenarios
    assert scenario.effect.outcome == outcome
    assert (
        any(OVERPRESSURE in each.ZONES for each in profiles_of([scenario.effect]))
        == OUTCOMES[outcome].has_blast
    )
