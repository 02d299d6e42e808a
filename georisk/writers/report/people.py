"""The report's maps, its risks to people, and its conclusion."""

from georisk.risk.causes import Causes, social_causes
from georisk.risk.verdicts import Verdict
from georisk.vocabulary import plain
from georisk.writers import conclusion as words
from georisk.writers.figures.curves import fn_figure
from georisk.writers.figures.plan import map_figure, site_view, whole_view
from georisk.writers.labels import scenario_name
from georisk.writers.points import contribution_headings, exposure
from georisk.writers.report.document import Cell, Document, Mark, Number, Row
from georisk.writers.report.study import NamedPoint, ReportStudy

_MOST_CONTRIBUTIONS = 15
_M2_PER_HA = 10_000


def _mark(doc: Document, ok: bool | None) -> Cell:
    return Mark(ok, words.verdict_word(ok, doc.say))


def _verdict_cells(doc: Document, verdict: Verdict) -> tuple[Cell, ...]:
    limit = verdict.limit.per_year
    return doc.risk(verdict.risk_per_year, limit), doc.risk(limit), _mark(doc, verdict.ok)


def _shares(doc: Document, causes: Causes) -> str:
    return words.shares(causes, sum(causes.values()), doc.say)


def risk_maps(doc: Document, study: ReportStudy) -> None:
    say, site, contours = doc.say, study.site, study.contours
    doc.heading(say("Maps of the potential risk"))
    if not contours:
        doc.text(say("No level is reached."))
        return
    doc.text(say("Each contour holds the ground where the potential risk a year is at least its level."))
    views = {
        say("Potential risk a year around the site"): whole_view(study.sketch, contours),
        say("Potential risk a year on the site"): site_view(site),
    }
    for caption, view in views.items():
        doc.figure(caption, map_figure(site, study.sketch, contours, view, say))
    rows = (
        (doc.risk(level), doc.number(ground.area / _M2_PER_HA))
        for level, ground in reversed(contours.items())
    )
    doc.table(say("Contours"), (say("Potential risk, 1/year"), say("Area, ha")), rows)


def _contributions(doc: Document, study: ReportStudy, spot: NamedPoint | None) -> None:
    if spot is None or not spot.contributions:
        return
    say, total = doc.say, sum(each.risk_per_year for each in spot.contributions)
    rows = (
        (
            scenario_name(each.scenario, say),
            doc.risk(each.scenario.frequency_per_year),
            exposure(each, say),
            doc.number(each.lethality, 3),
            doc.risk(each.risk_per_year),
            doc.share(each.risk_per_year, total),
        )
        for each in spot.contributions
    )
    point = {"id": spot.id, "place": study.place(spot.peak.x, spot.peak.y), "risk": say.risk(total)}
    doc.text(say('At the worst point of "{id}" ({place}), the scenarios add up to {risk} a year.', **point))
    caption = say('The potential risk at the worst point of "{id}", by scenario', id=spot.id)
    doc.table(caption, (*contribution_headings(say), say("Share, %")), rows, most=_MOST_CONTRIBUTIONS)
    if any(step.formula == "mean" for each in spot.contributions for step in each.steps):
        doc.text(
            say(
                "Where an accident has several cases, the exposure is that of the one that adds most, "
                "and the lethality is their mean."
            )
        )


def workers(doc: Document, study: ReportStudy) -> None:
    say, findings = doc.say, study.findings
    doc.heading(say("Risk to workers"))
    areas = (
        (
            name,
            doc.risk(peak.risk_per_year),
            study.place(peak.x, peak.y),
            _shares(doc, findings.area_causes[name]),
        )
        for name, peak in findings.areas.items()
    )
    if findings.areas:
        doc.text(say("A work area counts with the highest potential risk anywhere in it."))
    headings = say("Work area"), say("Potential risk, 1/year"), say("Worst point"), say("Main sources")
    doc.table(say("Work areas"), headings, areas, by=1)
    _contributions(doc, study, study.worst_area)
    if not study.site.workers:
        doc.text(say("No worker is given, so the risk to workers is not assessed."))
    rows = (
        (
            worker.id,
            " + ".join(
                f"{doc.stated(stay.presence)} × {say.risk(stay.potential_risk_per_year)} ({stay.place})"
                for stay in worker.stays
            ),
            *_verdict_cells(doc, worker),
        )
        for worker in findings.verdicts.workers
    )
    columns = say("Worker"), say("Share of the year × potential risk"), *words.verdict_headings(say)[1:]
    doc.table(say("Individual risk of workers"), columns, rows, by=2)


def residents(doc: Document, study: ReportStudy) -> None:
    say, findings = doc.say, study.findings
    doc.heading(say("Risk to residents"))
    if not study.site.residential:
        doc.text(say("No residential zone is given, so the risk to residents is not assessed."))
        return
    doc.text(say("A zone counts with the highest potential risk anywhere in it, its edge included."))
    rows = (
        (
            each.id,
            doc.number(each.zone.head_count),
            study.place(each.peak.x, each.peak.y),
            doc.stated(each.presence),
            *_verdict_cells(doc, each),
        )
        for each in findings.verdicts.residents
    )
    headings = (
        say("Zone"),
        say("People"),
        say("Worst point"),
        say("Share of the year"),
        *words.verdict_headings(say)[1:],
    )
    doc.table(say("Individual risk of residents"), headings, rows, most=40, by=4)
    _contributions(doc, study, study.worst_home)


def social_risk(doc: Document, study: ReportStudy) -> None:
    say, findings, verdict = doc.say, study.findings, study.findings.verdicts.social
    doc.heading(say("Social risk"))
    if verdict is None:
        doc.text(say("No residential zone is given, so the social risk is not assessed."))
        return
    social, limit = verdict.found, verdict.limit.per_year
    figures = {"risk": say.risk(social.risk_per_year, limit), "limit": say.risk(limit)}
    doc.text(
        say("An accident's deaths are the conditional probability of death, summed over all residents."),
        say(
            "Each place of a leak, each direction of a jet and each wind is an accident of its own, and a "
            "chain of fires is one accident."
        ),
    )
    doc.text(
        say("The frequency of ten or more deaths is {risk} a year, against a limit of {limit}.", **figures),
        say("Deaths in the worst accident: {most}.", most=words.deaths(social.max_deaths, say)),
    )
    if social.section:
        doc.text(
            say('The social risk is that of the worst section, "{section}".', section=social.section),
            say("Accidents on other sections have no part in it, and their last column below is empty."),
        )
    if social.fn:
        doc.figure(say("F-N curve"), fn_figure(verdict, say))
        steps = ((doc.number(count), doc.risk(per_year)) for count, per_year in social.fn)
        doc.table(say("F-N curve"), (say("Deaths, N"), say("Frequency of N or more, 1/year")), steps, most=15)
    else:
        doc.text(say("No accident kills as many as one person, so the F-N curve is empty."))
    found = zip(findings.scenarios, social.max_deaths_by_scenario, social.risk_by_scenario, strict=True)
    elsewhere = {
        item.id
        for item in study.site.equipment
        if item.hazard_section and plain(item.hazard_section) != plain(social.section or "")
    }
    rows: list[Row] = [
        (
            scenario_name(each, say),
            doc.risk(each.frequency_per_year),
            Number(most, words.deaths(most, say) if most >= 1 else say.number(most, 2)),
            "" if each.source in elsewhere else doc.risk(per_year),
        )
        for each, most, per_year in sorted(found, key=lambda each: (-each[2], -each[1]))
        if most and each.frequency_per_year
    ]
    headings = (
        say("Scenario"),
        say("Frequency, 1/year"),
        say("Most deaths"),
        say("Frequency of ten or more, 1/year"),
    )
    doc.table(say("Scenarios that reach residents"), headings, rows, most=_MOST_CONTRIBUTIONS)
    if social.risk_per_year:
        sources = _shares(doc, social_causes(social, findings.scenarios))
        doc.text(
            say("The main sources are {sources}", sources=sources) + ".",
            say(
                "The next table shares each scenario's part among the zones, by the people that it kills "
                "in each."
            ),
        )
        zones = sorted(
            zip(findings.social_by_zone.tolist(), study.site.residential, strict=True),
            key=lambda each: -each[0],
        )
        parts = (
            (zone.id, doc.number(zone.head_count), doc.share(part, social.risk_per_year))
            for part, zone in zones
            if part
        )
        doc.table(
            say("Where the social risk falls"), (say("Zone"), say("People"), say("Share, %")), parts, most=10
        )


def conclusion(doc: Document, study: ReportStudy) -> None:
    say, findings, verdicts = doc.say, study.findings, study.findings.verdicts
    doc.heading(say("Conclusion"))
    doc.text(words.conclusion(verdicts, say), is_strong=True)
    rows = (
        (each.who, each.risk, each.limit, _mark(doc, each.ok)) for each in words.verdict_rows(verdicts, say)
    )
    doc.table(say("Verdicts"), words.verdict_headings(say), rows)
    for line in (*words.main_sources(findings, say), *words.remarks(findings, say)):
        doc.text(line)
    doc.text(say("The next section lists all that these figures rest on."))
    for role in say("Prepared by"), say("Checked by"):
        doc.text(f"{role}: {'_' * 36}  {say('Date')}: {'_' * 14}")
