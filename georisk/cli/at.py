from typing import Annotated

import typer

import georisk
from georisk.cli.speech import say
from georisk.cli.terminal import (
    MethodOption,
    SiteArgument,
    print_passages,
    progress_bar,
    report_warnings,
)
from georisk.messages import Message


def at(
    site: SiteArgument,
    points: Annotated[list[str], typer.Argument(metavar="X,Y...", help=Message("Points in the site's crs."))],
    json: Annotated[bool, typer.Option("--json", help=Message("Print every scenario, as JSON."))] = False,
    explain: Annotated[
        bool, typer.Option("--explain", help=Message("Show each scenario's calculation."))
    ] = False,
    people: Annotated[
        str,
        typer.Option(
            metavar="WHO", help=Message("open_ground or firefighters, for an area that is marked so.")
        ),
    ] = "anyone",
    method: MethodOption = None,
) -> None:
    """Give the risk at points, and the scenarios behind it."""
    from georisk.api.wording import as_json, points_of

    coordinates = [_point(text) for text in points]
    with progress_bar() as progress:
        result = georisk.assess(say.load(site, method), progress=progress)
        found = list(points_of(result, coordinates, steps=explain, people=people))
    records = [point.record for point in found]
    report_warnings(result, *(each["warning"] for each in records if "warning" in each), with_social=False)
    if json:
        print(as_json(records), end="")
    else:
        print_passages(passage for point in found for passage in point.passages)


def _point(text: str) -> tuple[float, float]:
    try:
        x, y = map(float, text.split(","))
    except ValueError:
        raise georisk.GeoriskError(
            Message(
                '"{text}" is neither a point nor an option. Write X,Y with decimal points and no space, '
                "such as 450000.5,6150231.",
                text=text,
            )
        ) from None
    return x, y
