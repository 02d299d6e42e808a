"""`escalation.csv`: what lights what."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from georisk.risk.findings import Findings
from georisk.writers.table import write_table

_COLUMNS = ("scenario", "source", "lights", "reached", "by_blast", "chance", "frequency_per_year")


def write_escalation(path: Path, findings: Findings) -> None:
    write_table(path, _COLUMNS, rows(findings))


def rows(findings: Findings) -> Iterator[tuple[Any, ...]]:
    escalation = findings.accidents.escalation
    for scenario in findings.scenarios:
        if fallout := escalation.fallout.get(scenario.effect):
            direct = np.zeros((2, len(fallout.items)))
            direct[:, fallout.direct] = fallout.reached, fallout.blasted
            per_year = scenario.frequency_per_year * fallout.lit * fallout.counted
            numbers = np.vstack([direct, fallout.lit, per_year]).T.tolist()
            for item, own in zip(fallout.items.tolist(), numbers, strict=True):
                yield scenario.id, scenario.source, escalation.equipment[item].item.id, *own
