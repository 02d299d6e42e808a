import sys
from collections import Counter
from itertools import groupby
from typing import TYPE_CHECKING

from georisk.cli.help import table_lines
from georisk.cli.speech import say
from georisk.cli.terminal import OUR_FAULT, print_table, progress_bar
from georisk.messages import Message, Numeral, joined
from georisk.progress import tracked
from georisk.version import __version__

if TYPE_CHECKING:
    from georisk.api.verify import Figure

_RULES = {
    "digits": (Message("digits"), Message("ours agrees to the last printed digit.")),
    "cut off": (
        Message("cut off"),
        Message("the same, but the source drops the next digit and does not round."),
    ),
    "1 %": ("1 %", Message("ours is within 1 %; the source computes this figure from rounded ones.")),
    "upper bound": (
        Message("upper bound"),
        Message("the source makes a cautious estimate by hand; ours is no higher, and at least half of it."),
    ),
    "by hand": (
        Message("by hand"),
        Message(
            "the published figure does not follow from the source's own inputs, and a note says why. Ours "
            "agrees to the last digit with what those inputs give."
        ),
    ),
}
_STAGE = Message("Recomputing")
_AGREES, _EXPLAINED, _DIFFERS = Message("agrees"), Message("see note"), Message("DIFFERS")


def verify() -> None:
    """Recompute published figures, and print ours beside them."""
    with progress_bar(_STAGE) as progress:
        from georisk.api.verify import figures

        results = [(figure, figure.compute()) for figure in tracked(figures(), _STAGE, progress)]
    print(say("georisk {version} against published figures", version=__version__))
    for group, members in groupby(results, key=lambda result: result[0].group):
        _print_group(group, list(members))
    counts = Counter(_verdict(figure, ours) for figure, ours in results)
    print(*table_lines([(Message("The rules"), list(_RULES.values()))]), "", sep="\n")
    print(
        say(
            "{agreeing} of {count} figures agree, {explained} are misprinted or rounded in their source, and "
            "{failed} failed.",
            agreeing=counts[_AGREES],
            count=len(results),
            explained=counts[_EXPLAINED],
            failed=counts[_DIFFERS],
        )
    )
    if counts[_DIFFERS]:
        sys.exit(OUR_FAULT)


def _verdict(figure: "Figure", ours: float) -> str:
    if not figure.holds(ours):
        return _DIFFERS
    return _EXPLAINED if figure.by_hand else _AGREES


def _print_group(group: str, results: list[tuple["Figure", float]]) -> None:
    print(f"\n{say.message(group)}\n")
    print_table(
        (say("Quantity"), say("Published"), say("Ours"), say("Rule"), say("Result"), say("Source")),
        (
            (
                figure.title,
                Numeral(figure.published),
                Numeral(f"{ours:.3e}" if "e" in figure.published else f"{ours:.6g}"),
                joined([_RULES[figure.rule][0], Numeral(figure.by_hand)], ": "),
                _verdict(figure, ours),
                figure.source,
            )
            for figure, ours in results
        ),
    )
    if notes := [joined([figure.title, figure.note], ": ") for figure, _ in results if figure.note]:
        print("", *(f"  {say.message(note)}" for note in notes), sep="\n")
