"""One calculation, as JSON and as text for a terminal."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from georisk.calculator.options import flag
from georisk.calculator.solve import Answer
from georisk.language import ENGLISH, Language
from georisk.method.expressions import as_text
from georisk.method.notation import plain, plain_inputs, quantities, with_unit, worked
from georisk.method.row_names import row_name
from georisk.writers.worked import worked_lines


def calculation_record(answer: Answer) -> dict[str, Any]:
    """The results stand at the top, beside what they rest on."""
    record = {
        "model": answer.model.name,
        "method": answer.edition and answer.edition.name,
        **{name: plain(value) for name, value in answer.results.items()},
        "zones": [vars(zone) for zone in answer.zones],
        "warnings": list(answer.warnings),
        "notes": list(answer.notes),
        "source": answer.model.source,
        "inputs": dict(answer.given),
        "defaults": dict(answer.defaults),
        "substance": answer.substance,
        "properties": {name: vars(each) for name, each in answer.properties.items()},
        "steps": [
            {
                "name": each.step.name,
                "value": plain(each.step.value),
                "unit": quantities()[each.step.name].unit.replace("text", ""),
                "label": each.label,
                "reference": each.reference or None,
                "inputs": plain_inputs(each.step),
                "line": as_text(each.line),
            }
            for each in worked(answer.steps, ENGLISH)
        ],
    }
    return {name: _finite(value) for name, value in record.items()}


def _finite(value: Any) -> Any:
    """JSON has no ∞, which is a time that never comes or the probit of no harm."""
    if isinstance(value, dict):
        return {name: _finite(each) for name, each in value.items()}
    if isinstance(value, list):
        return [_finite(each) for each in value]
    return None if isinstance(value, float) and math.isinf(value) else value


def calculation_lines(answer: Answer, say: Language) -> Iterator[str]:
    """The results come last, where a terminal leaves them in view."""
    yield say(answer.model.title)
    yield say("Source: {source}", source=say.message(answer.model.source))
    if answer.edition:
        yield say("Edition: {title}", title=say.message(answer.edition.title))
    options, known = answer.model.option, quantities()
    defaults = [
        (f"{flag(name)} {value if isinstance(value, str) else f'{value:.7g}'}", say(options[name].help))
        for name, value in answer.defaults.items()
    ]
    yield from _section(say("Defaults taken"), defaults)
    properties = [
        (
            f"{say(known[name].label)} {known[name].symbol}",
            with_unit(each.value, known[name], say),
            say.message(each.source),
        )
        for name, each in answer.properties.items()
    ]
    substance = row_name("substance", answer.substance, say)
    yield from _section(say("Properties of {substance}", substance=substance), properties)
    yield from _section(say("Steps"), [(line,) for line in worked_lines(answer.steps, say)])
    yield from _section(say("Notes"), [(say.message(note),) for note in answer.notes])
    zones = [
        (
            with_unit(zone.threshold, known[zone.quantity], say),
            f"{say.number(zone.distance_m)} {say('m')}" if zone.distance_m else say("nowhere"),
            say.message(zone.meaning),
        )
        for zone in answer.zones
    ]
    yield from _section(say("Zones"), zones)
    results = [
        (say(known[name].label), _result(name, value, say), name) for name, value in answer.results.items()
    ]
    yield from _section(say("Results"), results)


def _result(name: str, value: Any, say: Language) -> str:
    quantity = quantities()[name]
    if value == math.inf:
        return say("never")
    # Four digits. The step has five, for whoever recomputes it.
    return with_unit(value if isinstance(value, str) else _rounded(float(value)), quantity, say)


def _rounded(value: float) -> float:
    return float(round(value)) if 1e4 <= abs(value) < 1e7 else float(f"{value:.4g}")


def _section(heading: str, rows: Sequence[Sequence[str]]) -> Iterator[str]:
    if rows:
        yield from ("", heading)
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        for row in rows:
            yield "  " + "  ".join(map(str.ljust, row, widths)).rstrip()
