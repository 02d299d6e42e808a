"""The one verdict: what it says, what it costs, and that `place` and the summary never part over it."""

import dataclasses

import pytest
from pytest import approx
from shapely import Point, box

import georisk
from georisk.risk import findings as findings_module
from georisk.siting.clearance import free_shifts
from georisk.siting.moving import group_named
from georisk.siting.trials import Trials, exceeded
from sample_sites import flash, home

FENCE = [{"id": "fence", "geometry": box(-20, -20, 20, 20)}]
LOOSE = {"workers": 1e-3, "residents": 1e-3, "social": 1e-3}


def all_in_one_flash(frequency, **limits):
    """Wherever it stands inside the fence, it kills everyone. So each of the three risks is its frequency."""
    return {
        "scenario": [flash(Point(0, 0), 300, frequency)],
        "residential": [home(Point(100, 0), 12)],
        "area": [{"id": "yard", "geometry": Point(0, 100)}],
        "worker": [{"id": "W", "presence": {"yard": 1}}],
        "boundary": FENCE,
        "limits": LOOSE | limits,
    }


@pytest.mark.parametrize("limit", ["workers", "residents", "social"])
@pytest.mark.parametrize(("excess", "passes"), [(-2e-9, True), (0, True), (0.9e-9, True), (1.1e-9, False)])
def test_place_and_the_summary_agree_at_the_edge_of_a_limit(load, limit, excess, passes):
    site = load(**all_in_one_flash(1e-6 * (1 + excess), **{limit: 1e-6}))
    failing = [] if passes else [limit]
    result, found = georisk.assess(site), georisk.place(site, "S")
    assert result.summary["ok"] is found.summary["now"]["ok"] is passes
    assert list(result._findings.verdicts.failing) == found.summary["prevented_by"] == failing
    assert found.nearest == ((0, 0) if passes else None)
    assert found.allowed.area == approx(found.summary["free_m2"] if passes else 0, abs=0.1)


@pytest.mark.parametrize("limit", ["workers", "residents", "social"])
@pytest.mark.parametrize(("excess", "passes"), [(0, True), (0.9e-9, True), (1.1e-9, False)])
def test_a_trial_that_assesses_anew_agrees_at_the_edge_of_a_limit(assess, limit, excess, passes):
    result = assess(**all_in_one_flash(1e-6 * (1 + excess), **{limit: 1e-6}))
    now = result._findings
    group = group_named(now.site, "S")
    trials = Trials(group, now, free_shifts(group))
    # As if it lit other equipment, so that the trial can take no shortcut.
    trials.coupled = box(-20, -20, 20, 20)
    assert result.summary["ok"] is passes
    assert exceeded(trials.loads((3.0, 4.0))) == ([] if passes else [limit])


def test_each_limit_has_its_own_verdicts(assess):
    verdicts = assess(**all_in_one_flash(2e-6, workers=1e-6, social=4e-6))._findings.verdicts
    assert verdicts.loads == approx({"workers": 2, "residents": 2e-3, "social": 0.5})
    assert {name: [each.id for each in held] for name, held in verdicts.failing.items()} == {"workers": ["W"]}
    assert (verdicts.ok, verdicts.is_assessed, verdicts.is_lawful) == (False, True, False)
    with pytest.raises(dataclasses.FrozenInstanceError):
        verdicts.workers[0].risk_per_year = 0


def test_a_site_with_nobody_exceeds_no_limit_but_is_not_assessed(assess):
    verdicts = assess(scenario=[flash(Point(0, 0), 300)])._findings.verdicts
    assert (verdicts.ok, verdicts.is_assessed, verdicts.social, verdicts.loads) == (True, False, None, {})


def test_causes_are_sought_only_for_what_fails_and_only_when_asked(assess, monkeypatch):
    asked, causes_at = [], findings_module.causes_at
    monkeypatch.setattr(
        findings_module, "causes_at", lambda *given: asked.extend(given[1]) or causes_at(*given)
    )
    tables = all_in_one_flash(2e-6, residents=1e-6)
    tables["residential"].append(home(Point(900, 0), 1, "far"))
    findings = assess(**tables)._findings
    assert not findings.individual_verdicts.ok
    assert "social" not in vars(findings)
    (failing,) = findings.verdicts.failing["residents"]
    assert asked == []
    assert findings.failure_causes == {failing: {"S": approx(2e-6)}}
    assert asked == [failing.peak]


def test_the_summary_holds_only_ordinary_values(assess):
    def kinds(value):
        inner = value.values() if isinstance(value, dict) else value if isinstance(value, list) else []
        return {type(value)}.union(*map(kinds, inner))

    result = assess(**all_in_one_flash(2e-6, workers="relaxed"))
    assert result.summary["limits"]["workers"]["conditions"]
    for record in result.summary, result.explain(5e5, 0), result.explain(10, 0, steps=True):
        assert kinds(record) <= {dict, list, str, float, int, bool, type(None)}
