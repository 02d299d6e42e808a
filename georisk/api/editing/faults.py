"""The reader's errors and warnings in the editor's words, each error at the field that it is about."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from georisk.api.editing.draft import Address, Tables, value_at
from georisk.api.editing.forms import GENERAL, model_at, title_of
from georisk.api.editing.names import as_a_sentence, label_of, labelled
from georisk.errors import GeoriskError, Problem, merged
from georisk.language import Language, error_lines
from georisk.messages import Heading, Key
from georisk.site.model import ROLES


@dataclass(frozen=True)
class Fault:
    table: Address | None
    """Whose form shows it. None for an error that no form can put right."""
    fields: tuple[Address, ...]
    text: str
    """As it reads beside its field."""
    line: str
    """As it reads in a list of all."""


def faults_of(problems: Iterable[Problem], tables: Tables, say: Language) -> list[Fault]:
    every = list(problems)
    found = (_fault(each, table, tables, say) for each in every if (table := _form_of(each)) is not None)
    lines = lines_of((each for each in every if _form_of(each) is None), say)
    return [*dict.fromkeys(found), *(Fault(None, (), line, line) for line in lines)]


def lines_of(problems: Iterable[Problem], say: Language) -> list[str]:
    """What has no form is put right in its file, so it keeps the file's name and its words."""
    shortened = (
        each if _form_of(each) is None else replace(each, file="", text=each.brief or each.text)
        for each in problems
    )
    return [_line(each, say) for each in merged(shortened)]


def _line(problem: Problem, say: Language) -> str:
    if not problem.file:
        return as_a_sentence(labelled(say).message(problem.line))
    if problem.file.lower().endswith(".toml"):
        return say.message(problem.line)

    # A layer's keys are its own columns, but the site file's headings are still the editor's to name.
    def label(name: Key | Heading) -> str:
        return (labelled(say) if isinstance(name, Heading) else replace(say, shows_keys=False)).message(name)

    return replace(say, labels=label).message(problem.line)


def error_text(error: GeoriskError, say: Language) -> str:
    return " ".join(error_lines(error, labelled(say)))


def _form_of(problem: Problem) -> Address | None:
    address = problem.address
    is_an_item = address is not None and len(address) > 1 and address[0] in ROLES
    return address if is_an_item or address in (*GENERAL, ("plan",)) else None


def _fault(problem: Problem, table: Address, tables: Tables, say: Language) -> Fault:
    model, written = model_at(tables, table), value_at(tables, table)
    keys = {*(model.file_keys() if model else ()), *(written if isinstance(written, dict) else ())}
    paths = [path for path in problem.keys if path[0] in keys]
    fields = tuple((*table, *path) for path in paths)
    in_words = labelled(say, table[0] if table else None)
    whole = as_a_sentence(in_words.message(problem.text))
    line = text = as_a_sentence(in_words.message(problem.brief)) if problem.brief else whole
    if problem.brief and paths[1:]:
        line = whole
    elif problem.brief and paths:
        key = str(paths[0][2] if paths[0][2:] else paths[0][0])
        is_known = model is None or paths[0][0] in model.file_keys()
        label = label_of(key, say, fields[0][0]) if is_known else key
        line = f"{label}: {text[0].lower()}{text[1:]}"
    if paths and paths[0][0] == "events" and paths[0][2:]:
        # Each event has a form of its own.
        table = fields[0][:-1]
    if not (table or fields):
        return Fault(None, (), text, line)
    return Fault(table, fields, text, f"{title_of(tables, table, say)}. {line}")
