"""What is said of a command line that cannot be read."""

from collections.abc import Iterable

from georisk.cli import speech
from georisk.errors import GeoriskError, nearest
from georisk.messages import Counted, Message, joined


def misuse(command: str, fault: Message) -> GeoriskError:
    """`command` is what stands between `georisk` and the options, if anything does."""
    line = " ".join(filter(None, ("georisk", command, "--help")))
    return GeoriskError(joined([fault, Message("See `{command}`.", command=line)]))


def unknown_option(command: str, option: str, known: Iterable[str]) -> GeoriskError:
    name = command.rpartition(" ")[2] or "georisk"
    if match := nearest(option, (*known, speech.OPTION, "--help")):
        fault = Message(
            "{command} has no option {option}, but it has {match}.", command=name, option=option, match=match
        )
    else:
        fault = Message("{command} has no option {option}.", command=name, option=option)
    return misuse(command, fault)


def wrong_count(command: str, option: str, count: int) -> GeoriskError:
    """`count` is how many values the option takes."""
    if count == 0:
        return misuse(command, Message("{option} takes no value.", option=option))
    if count == 1:
        return misuse(command, Message("{option} needs a value.", option=option))
    return misuse(
        command,
        Counted(
            "{option} needs {count} value.", "{option} needs {count} values.", option=option, count=count
        ),
    )
