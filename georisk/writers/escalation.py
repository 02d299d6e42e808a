"""`escalation.csv`: what lights what."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from georisk.consequences.shape import Array
from georisk.risk.findings import Findings
from georisk.scenarios.scenario import Scenario
from georisk.writers.table import lines_of, write_lines

_COLUMNS = ("scenario", "source", "lights", "reached", "by_blast", "chance", "frequency_per_year")


def write_escalation(path: Path, findings: Findings) -> None:
    """A refinery has a million rows, so each name is quoted once, and a scenario's rows are made together."""
    names = np.array(
        [lines_of([[each.item.id]])[:-2] for each in findings.accidents.escalation.equipment], object
    )
    texts = [lines_of([_COLUMNS])]
    for scenario, items, numbers in _by_scenario(findings):
        line = (
            lines_of([[scenario.id, scenario.source]])[:-2].replace("%", "%%") + ",%s" + ",%.10g" * 4 + "\r\n"
        )
        texts.append(line * len(items) % tuple(np.column_stack([names[items], numbers]).ravel().tolist()))
    write_lines(path, texts)


def rows(findings: Findings) -> Iterator[tuple[Any, ...]]:
    equipment = findings.accidents.escalation.equipment
    for scenario, items, numbers in _by_scenario(findings):
        for item, own in zip(items.tolist(), numbers.tolist(), strict=True):
            yield scenario.id, scenario.source, equipment[item].item.id, *own


def _by_scenario(findings: Findings) -> Iterator[tuple[Scenario, NDArray[np.int32], Array]]:
    """The items that it lights, and a row of numbers for each."""
    for scenario in findings.scenarios:
        if fallout := findings.accidents.escalation.fallout.get(scenario.effect):
            numbers = np.zeros((4, len(fallout.items)))
            numbers[:2, fallout.direct] = fallout.reached, fallout.blasted
            numbers[2:] = fallout.lit, scenario.frequency_per_year * fallout.lit * fallout.counted
            yield scenario, fallout.items, numbers.T
