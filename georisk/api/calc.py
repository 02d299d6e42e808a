"""One formula or one accident, with no site."""

from os import PathLike
from pathlib import Path
from typing import Any

from georisk.calculator.case import CalcModel
from georisk.calculator.options import Option, flag
from georisk.calculator.printing import calculation_lines, calculation_record
from georisk.calculator.solve import Answer, solve
from georisk.calculator.table import groups, model_named
from georisk.errors import GeoriskError
from georisk.language import ENGLISH, Language
from georisk.messages import Message

__all__ = [
    "CalcModel",
    "Option",
    "answer_to",
    "calc",
    "calculation_lines",
    "calculation_record",
    "flag",
    "groups",
    "model_named",
]

_PICTURES = (".png", ".svg", ".pdf")


def calc(model: str, /, *, plot: str | PathLike[str] | None = None, **options: Any) -> dict[str, Any]:
    """What `georisk calc MODEL --json` prints. An option such as `--mass-kg` is the keyword `mass_kg`.

    `plot` is a file for the curves against distance.
    """
    return calculation_record(answer_to(model_named(model), options, None if plot is None else Path(plot)))


def answer_to(
    model: CalcModel, options: dict[str, Any], plot: Path | None, say: Language = ENGLISH
) -> Answer:
    if plot is not None and not model.plots:
        raise GeoriskError(
            Message("{name} has no curve against distance, so it takes no --plot.", name=model.name)
        )
    if plot is not None and plot.suffix.lower() not in _PICTURES:
        raise GeoriskError(
            Message(
                '--plot is "{file}", but must end in one of {endings}.',
                file=str(plot),
                endings=", ".join(_PICTURES),
            )
        )
    answer = solve(model, options)
    if plot is not None:
        from georisk.calculator.plot import write_curves

        write_curves(answer, plot, say)
    return answer
