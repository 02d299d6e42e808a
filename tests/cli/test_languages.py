"""How the terminal's language is chosen, and that nothing in it escapes the catalogue."""

import json
import logging
import re
import zipfile

import pytest

import georisk
from georisk.api.examples import example_names
from georisk.cli.app import COMMANDS
from georisk.cli.speech import say
from georisk.cli.terminal import progress_bar
from georisk.messages import Message
from pseudo_language import bare_english
from sample_sites import SITES

STARTER = (SITES / "starter" / "site.toml").read_text("utf-8")
KEYS = ("deluge", "ignition", "participation", "phase", "presence")
TYPED = ("georisk", *COMMANDS, *example_names())


def site_in(folder, line, text=STARTER, encoding="utf-8"):
    folder.mkdir(exist_ok=True)
    (folder / "site.toml").write_text(f"{line}\n{text}", encoding, errors="replace")
    return folder


def language_of(messages):
    return {"Error": "en", "Ошибка": "ru"}[messages.partition(":")[0]]


@pytest.mark.parametrize(
    ("option", "variable", "stated", "expected"),
    [
        (None, None, None, "en"),
        (None, None, "ru", "ru"),
        (None, "ru", None, "ru"),
        (None, "ru_RU.UTF-8", "en", "ru"),
        (None, "en_US", "ru", "en"),
        (None, "", "ru", "ru"),
        ("RU", "en", "en", "ru"),
        ("en", "ru", "ru", "en"),
        ("ru", "de", None, "ru"),
        ("", "ru", None, "ru"),
    ],
)
def test_the_option_outranks_the_variable_which_outranks_the_site(
    command, monkeypatch, tmp_path, option, variable, stated, expected
):
    if variable is not None:
        monkeypatch.setenv("GEORISK_LANG", variable)
    flags = [] if option is None else ["--lang", option]
    line = f'language = "{stated}"' if stated else ""
    status, _, messages = command("validate", site_in(tmp_path, f"{line}\nwrong = 1"), *flags)
    assert (status, language_of(messages)) == (2, expected)
    status, output, _ = command("validate", site_in(tmp_path, line), *flags)
    assert (status, "The site is valid" in output) == (0, expected == "en")


@pytest.mark.parametrize(
    "arguments",
    [
        "--lang ru run --help",
        "run --lang ru --help",
        "run --help --lang=ru",
        "--help --lang ru",
        "--lang ru -h",
    ],
)
def test_the_option_may_stand_anywhere(command, arguments):
    status, output, _ = command(*arguments.split())
    assert (status, output.startswith("Вызов: georisk")) == (0, True)


@pytest.mark.parametrize(
    ("variable", "arguments", "words"),
    [
        ("", "verify --lang de", '--lang is "de", but must be en or ru.'),
        ("", "verify --lang", "--lang needs a value: en or ru."),
        ("", "--lang --help", "--lang needs a value: en or ru."),
        ("russian", "verify", 'GEORISK_LANG is "russian", but must be en or ru.'),
        ("ru", "verify --lang de", "--lang: задано «de», а допустимы только en или ru."),
    ],
)
def test_a_bad_language_is_refused(command, monkeypatch, variable, arguments, words):
    monkeypatch.setenv("GEORISK_LANG", variable)
    status, output, messages = command(*arguments.split())
    assert (status, output, words in messages) == (2, "", True)


@pytest.mark.parametrize(
    ("line", "encoding"),
    [
        ('language = "ru"\nname = «Склад»', "utf-8"),
        ("language = ru", "utf-8-sig"),
        ("language='ru'  # русский\n[[", "cp1251"),
        ('language = "ru"\n= 1', "utf-16"),
    ],
)
def test_a_site_that_is_not_even_toml_is_answered_in_its_language(command, tmp_path, line, encoding):
    status, _, messages = command("check", site_in(tmp_path, line, encoding=encoding))
    assert (status, language_of(messages)) == (2, "ru")


@pytest.mark.parametrize(
    "arguments",
    [
        "run . --cell-m 0",
        "run --cell-m x .",
        "run . --levels 5",
        "at . 1",
        "check . --method x",
        "place . T9",
    ],
)
def test_so_are_its_other_errors(command, tmp_path, arguments):
    site_in(tmp_path, 'language = "ru"')
    status, _, messages = command(*arguments.split())
    assert (status, language_of(messages)) == (2, "ru")


def test_a_line_that_is_commented_out_chooses_nothing(command, tmp_path):
    assert language_of(command("check", site_in(tmp_path, '# language = "ru"\n[['))[2]) == "en"


def test_compare_names_the_side_that_is_wrong_in_its_language(command, tmp_path):
    sides = site_in(tmp_path / "a", ""), site_in(tmp_path / "b", 'language = "ru"\nwrong = 1')
    assert command("compare", *sides)[2].startswith("Ошибка: B: site.toml: ")


def test_python_reads_no_variable(monkeypatch):
    monkeypatch.setenv("GEORISK_LANG", "ru")
    assert georisk.load_site(SITES / "starter").language.code == "en"


@pytest.mark.parametrize(
    "arguments",
    [
        ("check", SITES / "starter"),
        ("at", SITES / "starter", "0,0", "--explain"),
        ("calc", "tnt", "--substance", "propane", "--mass-kg", 9),
    ],
)
def test_json_stays_english(command, arguments):
    _, english, _ = command(*arguments, "--json")
    _, russian, messages = command(*arguments, "--json", "--lang", "ru")
    assert json.loads(russian) == json.loads(english)
    assert messages.startswith("Предупреждение: ")


@pytest.mark.parametrize("example", example_names())
def test_init_gives_a_site_in_the_chosen_language(command, tmp_path, example):
    status, output, _ = command("init", "new", "--example", example, "--lang", "ru")
    assert (status, output.startswith("Записан файл")) == (0, True)
    assert georisk.load_site(tmp_path / "new").language.code == "ru"


@pytest.mark.parametrize("code", ["en", "ru"])
def test_the_editor_starts_a_new_site_in_the_chosen_language(command, monkeypatch, code):
    monkeypatch.setattr("georisk.editor.server.serve", lambda draft, _, announce: announce(draft.say.code))
    status, output, _ = command("edit", "new", "--no-browser", "--lang", code)
    assert (status, output.splitlines()[0].split()[-1], "The editor" in output) == (0, code, code == "en")


def test_a_russian_workbook_explains_its_columns_in_russian(command, pseudo, tmp_path):
    command("init", "new", "--xlsx", "--lang", "ru")
    with zipfile.ZipFile(tmp_path / "new" / "site.xlsx") as book:
        comments = "".join(book.read(name).decode() for name in book.namelist() if "comments" in name)
    texts = re.findall(r"<t[^>]*>([^<]+)</t>", comments)
    assert len(texts) > 20
    assert bare_english(" ".join(texts), "farm") == []


@pytest.mark.parametrize("name", ["", *COMMANDS])
def test_no_help_has_bare_english(command, pseudo, name):
    status, output, _ = command(*name.split(), "--help", "--lang", "ru")
    models = re.findall(r"^  ([a-z]+) ", output, re.MULTILINE) if name == "calc" else []
    assert (status, "--lang en|ru" in output) == (0, True)
    assert bare_english(output, *TYPED, *models, "anyone") == []
    assert not re.search("OPTIONS|SITE|DIR|NAME|COMMAND", output)


@pytest.mark.parametrize(
    ("arguments", "english"),
    [
        ("rn", 'there is no command "rn". Did you mean "run"? See `georisk --help`.'),
        ("--verison", "georisk has no option --verison, but it has --version."),
        ("run", "the argument SITE is missing. See `georisk run --help`."),
        ("place x", "the argument ID is missing."),
        ("at x", "the argument X,Y... is missing."),
        ("run x y", '"y" is one argument too many.'),
        ("verify y", '"y" is one argument too many.'),
        ("run x --lan", "run has no option --lan, but it has --lang."),
        ("run x -q", "run has no option -q."),
        ("run x -o", "-o needs a value."),
        ("run x --cell-m 2,5", "--cell-m must be a number, with a decimal point"),
        ("run x --levels 5", '--levels is "5"'),
        ("check x --json=1", "--json takes no value."),
        ("compare x --methods y", "--methods needs 2 values."),
        ("compare x", "nothing to compare"),
        ("edit x --port y", "--port must be a whole number."),
        ("edit x --port 0", "--port is 0, but must be from 1 to 65535."),
        ("at x y", '"y" is neither a point'),
        ("init x --example y", 'there is no example "y"'),
        ("run x --scheduler y", "must be a host and a port"),
        ("substances qqq", 'unknown substance "qqq"'),
        ("validate x", "there is no file"),
    ],
)
def test_a_wrong_command_line_is_explained_in_either_language(command, pseudo, arguments, english):
    status, output, messages = command(*arguments.split())
    assert (status, output, english in messages) == (2, "", True), messages
    status, output, messages = command("--lang", "ru", *arguments.split())
    assert (status, output, bare_english(messages, *TYPED, "qqq")) == (2, "", [])


@pytest.mark.parametrize(
    ("arguments", "own"),
    [
        (("init", "x", "--xlsx"), ""),
        (("substances", "gasoline-ai93-winter"), "beta"),
        (("substances", "дизельное"), ""),
        (("validate", SITES / "starter"), " ".join((*re.findall(r'= (".*?")', STARTER), *KEYS))),
        (("verify",), ""),
    ],
)
def test_no_output_has_bare_english(command, pseudo, arguments, own):
    status, output, messages = command(*arguments, "--lang", "ru")
    assert (status, bare_english(output + messages, *TYPED, own)) == (0, [])


def test_the_notice_of_a_crash_is_translated(command, monkeypatch):
    monkeypatch.setattr("georisk.api.load.read_site", lambda *_: 1 / 0)
    status, _, messages = command("check", "x", "--lang", "ru")
    assert (status, messages.splitlines()[-1].startswith("Ошибка: это сбой")) == (3, True)


def test_stages_and_notices_are_translated(capsys, monkeypatch):
    monkeypatch.setenv("TTY_COMPATIBLE", "1")
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("TERM", "xterm")
    say.choose(["--lang", "ru"])
    with progress_bar() as progress:
        logging.getLogger("georisk").info(Message("Print the version."))
        progress(Message("Recomputing"), 0, 1)
    shown = capsys.readouterr().err
    assert [each in shown for each in ("Чтение объекта", "Показать номер", "Пересчёт")] == [True] * 3
