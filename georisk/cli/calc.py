"""`georisk calc`. A model's options and help come from its row of the table.

They are read here, since typer takes a quarter of a second to build a command.
"""

import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

from georisk.cli.help import COMMON_OPTIONS, HelpRow, asks_for_help, help_text, with_facts
from georisk.cli.speech import say
from georisk.cli.terminal import printable, warn
from georisk.cli.usage import misuse, unknown_option, wrong_count
from georisk.errors import GeoriskError
from georisk.messages import Counted, Message, joined

if TYPE_CHECKING:
    from georisk.api.calc import CalcModel, Option

_METAVARS = {"number": " N", "whole": " N", "choice": " WORD", "text": " TEXT", "switch": ""}


def calc(arguments: list[str]) -> None:
    """Work out one fire, explosion or formula, with no site."""
    from georisk.api.calc import answer_to, calculation_lines, calculation_record, model_named

    name, *rest = arguments or ["--help"]
    if asks_for_help([name]):
        print(_list_of_models())
        return
    if name.startswith("-"):
        raise GeoriskError(Message("name the model before {option}. `georisk calc` lists them.", option=name))
    model = model_named(name)
    if asks_for_help(rest):
        print(_help(model))
        return
    values = _read(model, rest)
    as_json, plot = values.pop("json", False), values.pop("plot", None)
    answer = answer_to(model, values, None if plot is None else Path(plot), say.language)
    if as_json:
        print(
            json.dumps(calculation_record(answer), ensure_ascii=False, indent=2, allow_nan=False), flush=True
        )
    else:
        print(*map(printable, calculation_lines(answer, say.language)), sep="\n", flush=True)
    warn(answer.warnings)
    if plot:
        print(say("Wrote {file}", file=printable(plot)), file=sys.stderr)


def _list_of_models() -> str:
    from georisk.api.calc import groups

    return help_text(
        "georisk calc MODEL [OPTIONS] [--json] [--plot FILE] [--lang en|ru]",
        [
            Message("Work out one fire, explosion or formula, with no site."),
            Message("`georisk calc MODEL --help` gives its options and an example."),
        ],
        [(group, [(model.name, model.title) for model in models]) for group, models in groups().items()],
    )


def _help(model: "CalcModel") -> str:
    options: list[HelpRow] = [_row(each) for each in model.options if not each.is_of_the_substance]
    options.append(("--json", Message("Print the results, steps and warnings as JSON.")))
    if model.plots:
        options.append(("--plot FILE", Message("Draw it against distance, as PNG, SVG or PDF.")))
    options += [
        ("--lang en|ru", Message("The language of the text, warnings and plot; else en.")),
        COMMON_OPTIONS[-1],
    ]
    text = help_text(
        f"georisk calc {model.name} [OPTIONS]",
        [
            joined([model.title, model.about], ". "),
            joined([Message("Source: {source}", source=model.source), "."], ""),
        ],
        [
            (Message("Options"), options),
            (Message("The substance"), [_row(each) for each in model.options if each.is_of_the_substance]),
        ],
    )
    return f"{text}\n\n{say('Example')}:\n  georisk calc {model.name} {model.example}"


def _row(option: "Option") -> HelpRow:
    from georisk.api.calc import flag

    return flag(option.name) + _METAVARS[option.kind], with_facts(option.sentence, _facts(option))


def _facts(option: "Option") -> Iterator[Message]:
    yield option.allowed
    if option.is_required:
        yield Message("required")
    if option.default is not None:
        yield Message("default: {value}", value=option.shown_default)
    if option.absent:
        yield Message("if absent: {value}", value=option.absent)
    if option.repeats:
        yield Message("may be repeated")


def _read(model: "CalcModel", arguments: list[str]) -> dict[str, Any]:
    """Values stay text, and the table's own checks read them, as they do in Python."""
    from georisk.api.calc import flag

    command, names = f"calc {model.name}", {flag(name): name for name in (*model.option, "json", "plot")}
    switches = {"json", *(each.name for each in model.options if each.kind == "switch")}
    found: dict[str, list[Any]] = {}
    rest = iter(arguments)
    for argument in rest:
        typed, has_value, value = argument.partition("=")
        if not typed.startswith("-"):
            fault = Message(
                '"{word}" follows no option. Put a name that has spaces in quotes.', word=argument
            )
            raise misuse(command, fault)
        if typed not in names:
            raise unknown_option(command, typed, names)
        if names[typed] in switches:
            if has_value:
                raise wrong_count(command, typed, 0)
            found[names[typed]] = [True]
            continue
        if not has_value and (value := next(rest, "--")).startswith("--"):
            raise wrong_count(command, typed, 1)
        found.setdefault(names[typed], []).append(value)
    repeating = {each.name for each in model.options if each.repeats}
    for name, texts in found.items():
        if len(texts) > 1 and name not in repeating:
            raise GeoriskError(
                Counted(
                    "{option} is given {count} time. Give it once.",
                    "{option} is given {count} times. Give it once.",
                    option=flag(name),
                    count=len(texts),
                )
            )
    # In the table's order, so that the answer does not depend on the order of typing.
    return {
        name: found[name] if name in repeating else found[name][0] for name in names.values() if name in found
    }
