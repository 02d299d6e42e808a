"""An event tree, drawn as the manual draws them: forks from left to right, and the outcomes in a column."""

import textwrap
from collections.abc import Sequence
from itertools import groupby

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from georisk.language import Language
from georisk.method.outcomes import NO_FIRE
from georisk.scenarios.event_trees import Branch
from georisk.writers.figures.paper import SERIES, TEXT_WIDTH_IN, sheet
from georisk.writers.labels import capitalised

_ROW_IN = 0.42
_ROOT, _ENDS = 0.03, 0.76
_LETTERS_ACROSS = 115


def tree_figure(branches: Sequence[Branch], say: Language) -> Figure:
    with sheet(TEXT_WIDTH_IN, _ROW_IN * (len(branches) + 0.2)) as figure:
        axes = figure.add_axes((0, 0, 1, 1), xlim=(0, 1), ylim=(len(branches) - 0.5, -0.7))
        axes.set_axis_off()
        width = (_ENDS - _ROOT) / max(len(each.forks) for each in branches)
        middle = _forks(axes, list(enumerate(branches)), 0, width, say)
        axes.plot(
            [0.005, _ROOT], [middle, middle], color="black", linewidth=0.8, marker="o", markevery=[0], ms=4
        )
        for row, branch in enumerate(branches):
            colour = "#555555" if branch.outcome == NO_FIRE else SERIES[0]
            axes.text(
                _ENDS + 0.01,
                row,
                capitalised(say.term(branch.outcome)),
                va="bottom",
                color=colour,
                weight="bold",
                fontsize=7.5,
            )
            axes.text(_ENDS + 0.01, row + 0.08, f"P = {say.number(branch.chance, 5)}", va="top", fontsize=7.5)
        return figure


def _forks(axes: Axes, rows: list[tuple[int, Branch]], depth: int, width: float, say: Language) -> float:
    """Draws what follows a node, and gives the node's height."""
    left, heights = _ROOT + depth * width, []

    def fork_of(row: tuple[int, Branch]) -> object:
        # Forks of a user's tree have no names, so equal chances need not be one fork.
        return row[1].forks[depth] if row[1].forks[depth].name else row[0]

    for _, group in groupby(rows, key=fork_of):
        alike = list(group)
        row, branch = alike[0]
        is_last = len(branch.forks) == depth + 1
        height = row if is_last else _forks(axes, alike, depth + 1, width, say)
        axes.plot([left, _ENDS if is_last else left + width], [height, height], color="black", linewidth=0.8)
        name = textwrap.fill(say.message(branch.forks[depth].name), int(_LETTERS_ACROSS * width))
        axes.text(left + 0.008, height - 0.04, name, va="bottom", fontsize=7, linespacing=0.95)
        axes.text(
            left + 0.008, height + 0.07, say.number(branch.forks[depth].chance, 5), va="top", fontsize=7
        )
        heights.append(height)
    axes.plot([left, left], [heights[0], heights[-1]], color="black", linewidth=0.8)
    return (heights[0] + heights[-1]) / 2
