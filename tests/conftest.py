import os
import shutil
import sys
import tempfile
from pathlib import Path

import pytest

import georisk
from georisk import language
from georisk.cli.app import main
from georisk.errors import GeoriskError, Problem
from georisk.messages import Message
from pseudo_language import Blots
from sample_sites import SITES, write_site

_RUSSIAN = Blots(language.catalogue("ru"))


@pytest.fixture(autouse=True)
def no_language_from_the_shell(monkeypatch):
    monkeypatch.delenv("GEORISK_LANG", raising=False)


@pytest.fixture
def load(tmp_path):
    """Loads a local site made of the given tables."""
    return lambda **tables: georisk.load_site(write_site(Path(tempfile.mkdtemp(dir=tmp_path)), **tables))


@pytest.fixture
def assess(load):
    return lambda **tables: georisk.assess(load(**tables))


@pytest.fixture
def errors(load):
    """The lines of the error that a site gives."""

    def lines(**tables):
        with pytest.raises(georisk.SiteError) as caught:
            load(**tables)
        return str(caught.value).splitlines()

    return lines


@pytest.fixture
def command(capsys, monkeypatch, tmp_path):
    """Runs a command in a scratch folder, and gives its status, its output and its messages."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("signal.signal", lambda *_: None)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["georisk", *map(str, arguments)])
        with pytest.raises(SystemExit) as ending:
            main()
        return ending.value.code, *capsys.readouterr()

    return run


@pytest.fixture(scope="session")
def tank_farm():
    return georisk.assess(georisk.load_site(SITES / "tank-farm"))


@pytest.fixture(scope="session")
def outside_data():
    if not os.environ.get("GEORISK_TEST_DATA"):
        pytest.skip("GEORISK_TEST_DATA does not name a folder of other projects' data")
    return Path(os.environ["GEORISK_TEST_DATA"])


@pytest.fixture(scope="session")
def browser():
    from playwright.sync_api import sync_playwright

    path = os.environ.get("GEORISK_CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
    if not path:
        stop = pytest.fail if os.environ.get("GEORISK_NEEDS_BROWSER") else pytest.skip
        stop("Chromium is not on PATH, and GEORISK_CHROMIUM does not name it")
    quiet = "gpu", "quic", "background-networking", "component-update", "sync"
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(
            executable_path=path, args=["--no-first-run", *(f"--disable-{each}" for each in quiet)]
        )
        yield chromium
        chromium.close()


@pytest.fixture
def tab(browser):
    """Opens an address. Any error in the page, or any request to elsewhere, is stopped and fails the test."""
    context, faults = browser.new_context(viewport={"width": 1400, "height": 900}), []

    def open_tab(address):
        home = "/".join(address.split("/")[:3]) + "/"

        def refuse(route):
            faults.append(f"request to {route.request.url}")
            route.abort()

        page = context.new_page()
        page.route(lambda url: url.startswith("http") and not url.startswith(home), refuse)
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
        page.goto(address)
        return page

    yield open_tab
    context.close()
    assert faults == []


@pytest.fixture
def pseudo(monkeypatch):
    """Blots out all that Russian has an entry for. Any English that is left came by no catalogue."""
    russian = language.catalogue("ru")
    monkeypatch.setattr(language, "catalogue", lambda code: Blots(russian if code == "ru" else None))


@pytest.fixture(autouse=True)
def said(monkeypatch):
    """The product's errors and warnings in this test. Each must be a message that has its Russian."""
    texts = []

    def noting(build, text_of):
        def built(self, *arguments, **keys):
            build(self, *arguments, **keys)
            if sys._getframe(1).f_globals["__name__"].startswith("georisk."):
                texts.extend(text_of(self))

        return built

    monkeypatch.setattr(Problem, "__init__", noting(Problem.__init__, lambda problem: [problem.text]))
    monkeypatch.setattr(GeoriskError, "__init__", noting(Exception.__init__, lambda error: error.args))
    yield texts
    assert [each for each in texts if not isinstance(each, Message)] == []
    sentences = {part for text in texts for part in text.walk() if len(part.msgid.split()) > 3}
    assert [each.msgid for each in sentences if not _RUSSIAN.has(each)] == []
