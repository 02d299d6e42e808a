"""The report's analysis of the hazards, and its frequencies."""

from collections.abc import Iterable, Sequence

from georisk.language import Language
from georisk.messages import N
from georisk.scenarios.escalation.secondary import ESCALATION
from georisk.scenarios.event_trees import Branch
from georisk.scenarios.scenario import Scenario
from georisk.writers import escalation
from georisk.writers.figures.trees import tree_figure
from georisk.writers.labels import scenario_name, zone_origin
from georisk.writers.report.document import Document, Row
from georisk.writers.report.study import ReportStudy

_MOST_TREES_DRAWN = 12
_MOST_BRANCHES_DRAWN = 18
_ESCALATION = {
    "threshold": N(
        "An accident sets fire to the equipment that is in its flame, or gets 15 kW/m² or 10 kPa from it, "
        "unless a deluge saves it from the heat. Each item that is lit is one more scenario."
    ),
    "bund": N(
        "A fire in a bund sets fire to each tank there whose deluge fails. So does a burning tank, and two "
        "burning tanks count as a fire of the whole bund. Each way in which that can happen is a scenario of "
        "its own."
    ),
    "none": N("Where the site file says so, an accident sets fire to no other equipment."),
}

Tree = tuple[Branch, ...]


def _trees(scenarios: Sequence[Scenario]) -> dict[Tree, list[Scenario]]:
    found: dict[Tree, list[Scenario]] = {}
    for scenario in (each for each in scenarios if each.tree):
        found.setdefault(scenario.tree, []).append(scenario)
    return found


def _events(scenarios: Iterable[Scenario], say: Language) -> str:
    sources: dict[str, dict[str, None]] = {}
    for each in scenarios:
        sources.setdefault(each.event, {})[each.source] = None
    return "; ".join(f"{say.term(event)} ({say.some_of(ids)})" for event, ids in sources.items())


def hazard_analysis(doc: Document, study: ReportStudy) -> None:
    say, scenarios = doc.say, study.findings.scenarios
    doc.heading(say("Analysis of the hazards"))
    by_outcome: dict[str, list[Scenario]] = {}
    for each in scenarios:
        by_outcome.setdefault(each.effect.outcome, []).append(each)
    doc.text(say("A scenario is an initiating event, and one of the fires or explosions that may follow it."))
    rows = (
        (
            say.term(outcome).capitalize(),
            doc.number(len(alike)),
            doc.risk(sum(each.frequency_per_year for each in alike)),
            say.some_of(dict.fromkeys(each.source for each in alike)),
        )
        for outcome, alike in by_outcome.items()
    )
    doc.table(
        say("Kinds of accident"),
        (say("Outcome"), say("Scenarios"), say("Frequency, 1/year"), say("Sources")),
        rows,
    )
    if trees := _trees(scenarios):
        _event_trees(doc, trees)
    equipment = study.findings.accidents.escalation.equipment
    if equipment:
        doc.heading(say("Escalation"), 2)
        for rule in dict.fromkeys(
            each.settings(part).escalation for each in equipment for part in each.parts
        ):
            doc.text(say(_ESCALATION[rule]))
        names = {each.id: scenario_name(each, say) for each in scenarios}
        links = (
            (names[scenario], item, doc.number(chance), doc.risk(per_year))
            for scenario, _, item, _, _, chance, per_year in escalation.rows(study.findings)
        )
        headings = say("Scenario"), say("Lights"), say("Chance"), say("Frequency, 1/year")
        doc.table(say("What lights what"), headings, links, most=20, by=3)


def _event_trees(doc: Document, trees: dict[Tree, list[Scenario]]) -> None:
    say = doc.say
    doc.heading(say("Event trees"), 2)
    doc.text(
        say("Each fork has its conditional probability under it, and P is their product along a branch."),
        say("Branches that end in the same outcome are one scenario."),
    )
    drawable = [tree for tree in trees if len(tree) <= _MOST_BRANCHES_DRAWN]
    drawn = sorted(drawable, key=lambda tree: -sum(each.frequency_per_year for each in trees[tree]))[
        :_MOST_TREES_DRAWN
    ]
    for number, (tree, scenarios) in enumerate(trees.items(), start=1):
        if tree in drawn:
            caption = say("Event tree {number}: {events}", number=number, events=_events(scenarios, say))
            doc.figure(caption, tree_figure(tree, say))
    rows = (
        (
            doc.number(number),
            " × ".join(
                f"{say.message(fork.name)} {say.number(fork.chance, 5)}".strip() for fork in branch.forks
            ),
            say.term(branch.outcome),
            doc.number(branch.chance, 5),
        )
        for number, tree in enumerate(trees, start=1)
        for branch in tree
        if tree not in drawn
    )
    headings = say("Tree"), say("Branch"), say("Outcome"), say("Chance")
    doc.table(say("The rarer event trees"), headings, rows)


def frequencies(doc: Document, study: ReportStudy) -> None:
    say, findings = doc.say, study.findings
    doc.heading(say("Frequencies"))
    numbers = {tree: number for number, tree in enumerate(_trees(findings.scenarios), start=1)}
    events: dict[tuple[str, str], Row] = {}
    for each in (each for each in findings.scenarios if each.event != ESCALATION):
        for step in (step for step in each.frequency_steps if step.name == "event_frequency_per_year"):
            events[each.part, each.event] = (
                say.message(each.part),
                say.term(each.event),
                doc.risk(step.value),
                say.message(step.reference) or say("Stated in the site file."),
                doc.number(numbers.get(each.tree)),
            )
    doc.text(
        say(
            "A scenario's frequency is that of its initiating event, times the conditional probability of "
            "its outcome."
        )
    )
    headings = say("Equipment"), say("Event"), say("Frequency, 1/year"), say("Source"), say("Tree")
    doc.table(say("Initiating events"), headings, events.values(), by=2)

    def chances(scenario: Scenario) -> str:
        found = (
            step.value
            for step in scenario.frequency_steps
            if step.name in ("branch_chance", "escalation_chance")
        )
        return " × ".join(say.number(each) for each in found)

    from_the_centre = any(zone_origin(each, say) for each in findings.scenarios)
    rows = (
        (
            doc.number(number),
            scenario_name(each, say),
            chances(each),
            doc.risk(each.frequency_per_year),
            doc.number(each.effect.mass_kg),
            doc.number(each.effect.area_m2),
            doc.number(round(each.effect.reach_m, 1)),
            *[zone_origin(each, say)] * from_the_centre,
        )
        for number, each in enumerate(findings.scenarios, start=1)
    )
    columns = (
        say("No."),
        say("Scenario"),
        say("Chance"),
        say("Frequency, 1/year"),
        say("Mass, kg"),
        say("Area, m²"),
        say("Reach, m"),
        *[say("Measured from")] * from_the_centre,
    )
    doc.text(
        say("The mass is the liquid of a pool fire or a fireball, or the fuel in a cloud."),
        say(
            "The reach is the farthest that anyone dies: from the pool's edge for a pool fire or a flash "
            "fire, and otherwise from the centre."
        ),
    )
    if from_the_centre:
        doc.text(
            say("A flash fire that covers its pool is measured from the centre, as the last column says.")
        )
    doc.table(say("Scenarios"), columns, rows, by=3)
