from collections import Counter
from itertools import groupby
from typing import TYPE_CHECKING

import typer

from georisk.cli.terminal import OUR_FAULT, print_table, progress_bar
from georisk.progress import tracked
from georisk.version import __version__

if TYPE_CHECKING:
    from georisk.api.verify import Figure

_RULES = """
The rules:
  digits       ours agrees to the last printed digit.
  cut off      the same, but the source drops the next digit and does not round.
  1 %          ours is within 1 %; the source computes this figure from rounded ones.
  upper bound  the source makes a cautious estimate by hand; ours is no higher, and at least half of it.
  by hand      the published figure does not follow from the source's own inputs, and a note says why. Ours
               agrees to the last digit with what those inputs give."""
_AGREES, _EXPLAINED, _DIFFERS = "agrees", "see note", "DIFFERS"


def verify() -> None:
    """Recompute published figures, and print ours beside them."""
    with progress_bar() as progress:
        from georisk.api.verify import figures

        results = [(figure, figure.compute()) for figure in tracked(figures(), "Recomputing", progress)]
    print(f"georisk {__version__} against published figures")
    for group, members in groupby(results, key=lambda result: result[0].group):
        _print_group(group, list(members))
    counts = Counter(_verdict(figure, ours) for figure, ours in results)
    print(_RULES, end="\n\n")
    print(
        f"{counts[_AGREES]} of {len(results)} figures agree, {counts[_EXPLAINED]} are misprinted or rounded "
        f"in their source, and {counts[_DIFFERS] or 'none'} failed."
    )
    if counts[_DIFFERS]:
        raise typer.Exit(OUR_FAULT)


def _verdict(figure: "Figure", ours: float) -> str:
    if not figure.holds(ours):
        return _DIFFERS
    return _EXPLAINED if figure.by_hand else _AGREES


def _print_group(group: str, results: list[tuple["Figure", float]]) -> None:
    print(f"\n{group}\n")
    print_table(
        ("Figure", "Published", "Ours", "Rule", "Result", "Source"),
        (
            (
                figure.title,
                figure.published,
                f"{ours:.3e}" if "e" in figure.published else f"{ours:.6g}",
                f"{figure.rule}: {figure.by_hand}" if figure.by_hand else figure.rule,
                _verdict(figure, ours),
                figure.source,
            )
            for figure, ours in results
        ),
    )
    if notes := [f"  {figure.title}: {figure.note}" for figure, _ in results if figure.note]:
        print("", *notes, sep="\n")
