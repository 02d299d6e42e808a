"""A command whose arguments typer reads from its function's signature. Its help and errors are ours."""

import inspect
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, get_args, get_type_hints

import typer
from typer.main import get_command

from georisk.cli.help import COMMON_OPTIONS, HelpRow, as_typed, asks_for_help, help_text, with_facts
from georisk.cli.speech import say
from georisk.cli.usage import misuse, unknown_option, wrong_count
from georisk.errors import GeoriskError
from georisk.messages import Message

# Older typers raise click's errors, and newer ones those of a private copy of click.
_UsageError: Any = typer.BadParameter.__base__


@dataclass(frozen=True)
class Command:
    function: Callable[..., None]
    about: Message
    prepared: Callable[[list[str]], list[str]] = list
    """Rewrites the arguments that typer could not read as they are typed."""
    takes_negatives: bool = False
    """Whether an argument may begin with a minus sign, as an option does."""

    def __call__(self, arguments: list[str]) -> None:
        name = self.function.__name__
        app = typer.Typer(add_completion=False, rich_markup_mode=None)
        settings = {"allow_extra_args": True, "ignore_unknown_options": self.takes_negatives}
        app.command(context_settings=settings, add_help_option=False)(self.function)
        reader: Any = get_command(app)
        if asks_for_help(arguments):
            self._follow_any_site(arguments)
            print(self._help(reader.params))
            return
        try:
            context = reader.make_context(name, self.prepared(arguments))
        except _UsageError as error:
            self._follow_any_site(arguments)
            raise self._refusal(error, reader.params) from None
        if self._takes_a_site and (site := context.params[reader.params[0].name]):
            say.follow(Path(site))
        # An older typer with a newer click lets a missing argument through.
        for parameter in reader.params:
            if parameter.required and context.params[parameter.name] is None:
                raise misuse(name, _missing(parameter))
        if context.args:
            fault = Message(
                '"{word}" is one argument too many. Put a name that has spaces in quotes.',
                word=context.args[0],
            )
            raise misuse(name, fault)
        with context:
            reader.invoke(context)

    @property
    def _takes_a_site(self) -> bool:
        """As its first argument."""
        return next(iter(inspect.signature(self.function).parameters), None) in ("site", "a")

    def _follow_any_site(self, arguments: list[str]) -> None:
        """For a line that is not read, where it is not known which word is the site."""
        if self._takes_a_site:
            any(say.follow(Path(each)) for each in arguments if each)

    def _help(self, parameters: list[Any]) -> str:
        arguments = [each for each in parameters if _is_an_argument(each)]
        options = [self._row(each) for each in parameters if not _is_an_argument(each)]
        return help_text(
            " ".join(("georisk", self.function.__name__, "[OPTIONS]", *(each.metavar for each in arguments))),
            [self.about],
            [
                (Message("Arguments"), list(map(self._row, arguments))),
                (Message("Options"), [*options, *COMMON_OPTIONS]),
            ],
        )

    def _row(self, parameter: Any) -> HelpRow:
        names = "" if _is_an_argument(parameter) else ", ".join(sorted(parameter.opts, key=len))
        # Typer's own copy of the help is plain text.
        _, declared = get_args(get_type_hints(self.function, include_extras=True)[parameter.name])
        return " ".join(filter(None, (names, parameter.metavar))), with_facts(
            declared.help, _facts(parameter)
        )

    def _refusal(self, error: Any, parameters: list[Any]) -> GeoriskError:
        name = self.function.__name__
        options = {typed: each for each in parameters if not _is_an_argument(each) for typed in each.opts}
        if typed := getattr(error, "option_name", None):
            if typed not in options:
                return unknown_option(name, typed, options)
            return wrong_count(name, typed, 0 if options[typed].is_flag else options[typed].nargs)
        if (parameter := getattr(error, "param", None)) is None:
            return misuse(name, Message("the command line cannot be read ({reason}).", reason=str(error)))
        called = as_typed(parameter.metavar) if _is_an_argument(parameter) else max(parameter.opts, key=len)
        kind = get_type_hints(self.function)[parameter.name]
        if type(error).__name__ == "MissingParameter":
            fault = _missing(parameter)
        elif int in get_args(kind):
            fault = Message("{option} must be a whole number.", option=called)
        elif float in get_args(kind):
            fault = Message(
                "{option} must be a number, with a decimal point if it has a fraction.", option=called
            )
        else:
            fault = Message("there is no permission to read the path given as {name}.", name=called)
        return misuse(name, fault)


def _is_an_argument(parameter: Any) -> bool:
    return bool(parameter.param_type_name == "argument")


def _missing(argument: Any) -> Message:
    return Message("the argument {name} is missing.", name=as_typed(argument.metavar))


def _facts(parameter: Any) -> Iterator[Message]:
    if parameter.required:
        yield Message("required")
    elif isinstance(parameter.default, str):
        yield Message("default: {value}", value=parameter.default)
