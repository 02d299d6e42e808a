"""`georisk calc`. Only the command of the model that is named is built, from its row of the table.

argparse reads its options, since typer takes a quarter of a second to build a command.
"""

import argparse
import json
import re
import shutil
import sys
import textwrap
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn

import typer

from georisk.cli.terminal import printable, report
from georisk.errors import GeoriskError, nearest
from georisk.language import Language

if TYPE_CHECKING:
    from georisk.api.calc import CalcModel, Option

# Everything after `calc`, --help too, is left for the model's own command.
SETTINGS = {"ignore_unknown_options": True, "allow_extra_args": True, "help_option_names": []}
_METAVARS = {"number": "N", "whole": "N", "choice": "WORD", "text": "TEXT"}
_NEGATIVE = re.compile(r"-(\.?\d|inf|nan)", re.IGNORECASE)


def calc(context: typer.Context) -> None:
    """Work out one fire, explosion or formula, with no site."""
    run(context.args)


def run(arguments: list[str]) -> None:
    from georisk.api.calc import answer_to, calculation_lines, calculation_record, model_named

    name, *rest = arguments or ["--help"]
    if name in ("--help", "-h"):
        _list_models()
        return
    if name.startswith("-"):
        raise GeoriskError(f"name the model before {name}. `georisk calc` lists them.")
    model = model_named(name)
    values = _read(model, rest)
    as_json, plot, code = (values.pop(name) for name in ("json", "plot", "lang"))
    say = Language("en" if code is None else code)
    answer = answer_to(model, values, None if plot is None else Path(plot), say)
    if as_json:
        print(
            json.dumps(calculation_record(answer), ensure_ascii=False, indent=2, allow_nan=False), flush=True
        )
    else:
        print(*map(printable, calculation_lines(answer, say)), sep="\n", flush=True)
    report("Warning", map(say.message, answer.warnings), say("Warning"))
    if plot:
        print(say("Wrote {file}", file=printable(plot)), file=sys.stderr)


def _list_models() -> None:
    from georisk.api.calc import groups

    print("Usage: georisk calc MODEL [OPTIONS] [--json] [--plot FILE] [--lang en|ru]\n")
    print("  Work out one fire, explosion or formula, with no site.")
    print("  `georisk calc MODEL --help` gives its options and an example.")
    for group, models in groups().items():
        print(f"\n{group}:", *(f"  {model.name:18} {model.title}" for model in models), sep="\n")


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        message = re.sub(r"^argument (\S+): expected one argument", r"\1 needs a value", message)
        raise GeoriskError(f"{message}. See `{self.prog} --help`.")


class _Help(argparse.RawDescriptionHelpFormatter):
    def __init__(self, prog: str) -> None:
        super().__init__(prog, max_help_position=36)

    def _split_lines(self, text: str, width: int) -> list[str]:
        return textwrap.wrap(text, width, break_on_hyphens=False)


def _parser(model: "CalcModel") -> _Parser:
    """Values stay text, and the table's own checks read them, as they do in Python."""
    from georisk.api.calc import flag

    width = shutil.get_terminal_size().columns - 2
    paragraphs = f"{model.title}. {model.about}", f"Source: {model.source}."
    parser = _Parser(
        f"georisk calc {model.name}",
        usage="%(prog)s [OPTIONS]",
        description="\n\n".join(textwrap.fill(each, width, break_on_hyphens=False) for each in paragraphs),
        epilog=f"example:\n  georisk calc {model.name} {model.example}",
        formatter_class=_Help,
        allow_abbrev=False,
    )
    parser.add_argument("--json", action="store_true", help="Print the results, steps and warnings as JSON.")
    plot = "Draw it against distance, as PNG, SVG or PDF." if model.plots else argparse.SUPPRESS
    parser.add_argument("--plot", action="append", metavar="FILE", help=plot)
    parser.add_argument(
        "--lang",
        action="append",
        metavar="en|ru",
        help="The language of the text, warnings and plot; else en.",
    )
    of_the_substance = parser.add_argument_group("the substance")
    for option in model.options:
        group = of_the_substance if option.is_of_the_substance else parser
        if option.kind == "switch":
            group.add_argument(flag(option.name), action="store_true", help=_help(option))
        else:
            group.add_argument(
                flag(option.name), action="append", metavar=_METAVARS[option.kind], help=_help(option)
            )
    return parser


def _help(option: "Option") -> str:
    facts = (
        option.allowed,
        "required" * option.is_required,
        f"default: {option.shown_default}" * (option.default is not None),
        f"if absent: {option.absent}" * bool(option.absent),
        "may be repeated" * option.repeats,
    )
    return (f"{option.help}." + f" [{'; '.join(filter(None, facts))}]" * any(facts)).replace("%", "%%")


def _read(model: "CalcModel", arguments: list[str]) -> dict[str, Any]:
    from georisk.api.calc import flag

    joined: list[str] = []
    for argument in arguments:
        # argparse would take -1e2 for an option.
        is_a_value = _NEGATIVE.match(argument) and joined and re.fullmatch(r"--[^=]+", joined[-1])
        joined.append(f"{joined.pop()}={argument}" if is_a_value else argument)
    parser = _parser(model)
    found, unknown = parser.parse_known_args(joined)
    if unknown:
        word = unknown[0].partition("=")[0]
        if not word.startswith("-"):
            parser.error(f'"{unknown[0]}" follows no option. Put a name that has spaces in quotes')
        match = nearest(word, map(flag, vars(found)))
        parser.error(f"{model.name} has no option {word}" + f", but it has {match}" * bool(match))
    values = vars(found)
    for name, texts in values.items():
        if isinstance(texts, list) and not (name in model.option and model.option[name].repeats):
            if len(texts) > 1:
                raise GeoriskError(f"{flag(name)} is given {len(texts)} times. Give it once.")
            values[name] = texts[0]
    return values
