"""The editor's server and page, used as a person would use them."""

import http.client
import json
import re
import signal
import socket
import subprocess
import sys
import tomllib
from contextlib import contextmanager
from types import SimpleNamespace
from urllib.parse import urlsplit

import pytest
import shapely
from PIL import Image, ImageDraw
from playwright.sync_api import expect
from pytest import approx

import georisk
from georisk.language import ENGLISH, RUSSIAN

PATIENCE_MS = 90_000
MARKUP = "<img src=x onerror=alert(1)> `${alert(2)}` {{ 7*7 }}"
DEPOT = f"""\
# A depot with a home close by.
format = 1
name = "{MARKUP}"
method = "vniipo-2010"
crs = "local"

[climate]
temperature_c = 30  # from the climate code
calm = 0.1

[[boundary]]
id = "fence"
geometry = "POLYGON ((-300 -40, 40 -40, 40 40, -300 40, -300 -40))"

[[scenario]]
id = "{MARKUP}"
outcome = "pool_fire"
frequency_per_year = 1e-4
substance = "diesel-summer"
geometry = "POLYGON ((-15 -15, 15 -15, 15 15, -15 15, -15 -15))"

[[layer]]
role = "residential"
path = "homes.csv"
"""
HOMES = 'id,geometry,people\n<b>dacha</b>,"POLYGON ((16 -10, 60 -10, 60 10, 16 10, 16 -10))",4\n'


@contextmanager
def editor(path):
    command = [sys.executable, "-m", "georisk", "edit", str(path), "--no-browser"]
    process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, encoding="utf-8")
    try:
        served = SimpleNamespace(folder=path, address=re.search(r"http\S+", process.stdout.readline())[0])
        yield served
    finally:
        process.send_signal(signal.SIGTERM)
        output, errors = process.communicate(timeout=60)
    served.output = output
    assert (process.returncode, errors) == (0, "")


@pytest.fixture(scope="module")
def depot(tmp_path_factory):
    folder = tmp_path_factory.mktemp("depot")
    (folder / "site.toml").write_text(DEPOT, "utf-8")
    (folder / "homes.csv").write_text(HOMES, "utf-8")
    with editor(folder) as served:
        yield served


class Person:
    def __init__(self, page):
        self.page = page
        page.set_default_timeout(PATIENCE_MS)
        # A click waits until its target has stopped moving.
        page.add_style_tag(
            content="*, ::before, ::after { transition: none !important; animation: none !important }"
        )

    def sees(self, selector, text=""):
        expect(self.page.locator(selector).filter(has_text=text).first).to_be_visible(timeout=PATIENCE_MS)

    def sees_no(self, selector):
        expect(self.page.locator(selector)).to_have_count(0, timeout=PATIENCE_MS)

    def presses(self, name):
        self.page.get_by_role("button", name=name, exact=True).last.click()

    def takes(self, tool):
        self.page.locator(".tools").get_by_role("button", name=tool).click()
        self.sees(".drawing")

    def pixel(self, x, y):
        return self.page.evaluate(
            """([x, y]) => {
                const point = chart.map.latLngToContainerPoint([y, x]);
                const box = chart.map.getContainer().getBoundingClientRect();
                return [box.left + point.x, box.top + point.y];
            }""",
            [x, y],
        )

    def clicks(self, *places):
        for place in places:
            self.page.mouse.click(*self.pixel(*place))

    def drags(self, start, end):
        self.page.mouse.move(*self.pixel(*start))
        self.page.mouse.down()
        self.page.mouse.move(*self.pixel(*end), steps=4)
        self.page.mouse.up()

    def types(self, **values):
        for key, text in values.items():
            field = self.page.locator(f"[data-key={key}] input")
            field.fill(text)
            field.press("Enter")

    def gives_corners(self, text):
        self.page.locator(".field.corners textarea").fill(text)
        self.page.keyboard.press("Tab")

    def chooses(self, key, option):
        self.page.locator(f"[data-key={key}] .q-select").click()
        self.page.get_by_role("option", name=option, exact=True).click()


def test_a_site_is_built_from_a_scan_and_moved_until_it_passes(tab, tmp_path):
    scan = Image.new("RGB", (1000, 700), "white")
    ImageDraw.Draw(scan).line([(100, 600), (900, 600)], "black", 3)
    scan.save(tmp_path / "Генплан №1.png")
    folder = tmp_path / "new" / "site"

    with editor(folder) as served:
        user = Person(page := tab(served.address))
        user.sees(".fault", "Nothing here can burn yet")
        with page.expect_file_chooser() as chooser:
            user.presses("Load a plan")
        chooser.value.set_files(tmp_path / "Генплан №1.png")
        user.sees(".scan.drawing")
        user.clicks((100, -600), (900, -600))
        assert not folder.exists()
        page.get_by_label("Distance, m").fill("800,0")
        user.presses("Set the scale")
        user.sees_no(".scan")
        user.sees("img.plan")
        user.sees_no(".q-dialog")

        user.takes("Tank")
        user.clicks((100, 200))
        user.sees("[data-key=height_m]", "Fill this in.")
        page.locator("[data-key=substance] .q-select").click()
        page.keyboard.type("93 (summer")
        expect(page.get_by_role("option")).to_have_text(["Gasoline AI-93 (summer)"], timeout=PATIENCE_MS)
        page.keyboard.press("Enter")
        user.sees_no("[data-key=substance] .q-field--error, .q-menu")
        user.chooses("roof", "fixed")
        user.types(diameter_m="20", height_m="12,5", fill="90")
        user.sees("[data-key=fill]", "Must be at most 1.")
        user.types(fill="0,9")

        user.takes("Bund")
        user.clicks((60, 160), (140, 160), (140, 240), (60, 240), (60, 160))
        user.sees(".sidebar .title", "B1")
        user.gives_corners("")
        expect(page.locator(".field.corners textarea")).to_have_value(re.compile(r"\d"), timeout=PATIENCE_MS)
        user.gives_corners("10,20")
        user.types(height_m="2", overtopping="0")
        user.sees_no("[data-key=height_m] .q-field--error")
        user.sees(".field.corners", "The item has not moved.")

        user.takes("Homes")
        user.clicks((-60, 150), (40, 260))
        page.keyboard.press("Enter")
        user.types(people="60")

        page.locator(".fault", has_text="Climate").first.click()
        user.types(temperature_c="35", calm="0,1")
        user.sees(".banner.fails", "The limit is exceeded")
        user.sees(".legend", "1e-8")

        user.drags((75, 175), (725, 375))
        user.sees(".banner.passes")
        user.sees(".legend", "1e-8")
        user.presses("Undo")
        user.sees(".banner.fails")
        page.keyboard.press("Control+y")
        user.sees(".banner.passes")

        user.clicks((750, 335))
        user.sees(".at .risk")
        risk, place = page.locator(".at .risk").inner_text(), page.locator(".at > .faint").inner_text()
        shown = page.locator(".verdict .figures").all_inner_texts()
        page.keyboard.press("Control+s")
        user.sees(".state", re.compile("^Saved"))
        saved = (folder / "site.toml").read_text("utf-8")

        user.sees(".sidebar", "The whole site")
        page.locator(".line", has_text="T1").click()
        user.presses("Delete")
        user.sees(".state", "Not saved")
        user.sees(".banner.unfinished")
        user.sees_no(".contour")
        page.close()

    assert sorted(each.name for each in folder.iterdir()) == [
        "site-unsaved.toml",
        "site.toml",
        "Генплан _1.png",
    ]
    assert "site-unsaved.toml" in served.output
    assert "equipment" not in tomllib.loads((folder / "site-unsaved.toml").read_text("utf-8"))
    assert (folder / "site.toml").read_text("utf-8") == saved

    # A click is true to a pixel of the screen, which is 1.4 m here.
    site = georisk.load_site(folder)
    assert site.equipment[0].centre.coords[0] == approx((750, 400), abs=4)
    assert site.bunds[0].geometry.bounds == approx((710, 360, 790, 440), abs=4)
    assert (site.equipment[0].height_m, site.equipment[0].fill) == (12.5, 0.9)

    command = [sys.executable, "-m", "georisk", "check", str(folder), "--json"]
    summary = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    figures = summary["residential"][0]["individual_risk"], summary["social"]["risk"]
    assert [each.partition(" a year")[0] for each in shown] == [ENGLISH.risk(each) for each in figures]
    expected = georisk.assess(site).risk_at(*map(float, place.split(",")))
    assert float(risk.split()[2]) == approx(expected, rel=0.01)
    assert min(expected, figures[0]) > 0


def test_a_site_with_a_layer_is_explained_placed_and_saved(tab, depot):
    user, file = Person(page := tab(depot.address)), depot.folder / "site.toml"
    user.sees(".banner.fails")
    assert page.locator(".bar .name").inner_text() == MARKUP
    user.sees(".verdict", "Residents of <b>dacha</b>")
    before = georisk.assess(georisk.load_site(depot.folder)).summary["residential"][0]["individual_risk"]
    user.sees(".verdict .figures", f"{ENGLISH.risk(before)} a year")

    user.clicks((30, 0))
    user.sees(".elsewhere", "It is edited in homes.csv, row 2")
    user.sees_no(".sidebar input")
    user.takes("Bund")
    user.clicks((8, -13), (40, 13), (40, 13))
    user.sees(".sidebar .title", "B1")
    user.gives_corners("0 -14\n64 14")
    user.sees(".field.corners", "1792 m²")
    user.clicks((30, 0))
    user.sees(".elsewhere")
    page.keyboard.press("Control+z")
    page.keyboard.press("Control+z")
    user.sees(".banner.fails")
    user.clicks((5, 5))
    user.sees(".at", "Potential risk 1e-4 a year")
    user.sees(".sidebar .title", MARKUP)
    user.presses("Show the calculation")
    user.sees(".working-out", "Death is certain")
    page.keyboard.press("Escape")
    user.sees_no(".q-dialog")

    user.drags((-15, 15), (-15, 25))
    user.sees(".field.corners", re.compile(r"10[45]\d(\.\d)? m²"))
    page.keyboard.press("Control+z")
    user.sees(".field.corners", "900 m²")

    user.presses("Where may this go?")
    user.sees("path.allowed")
    user.presses("Move it to the nearest place")
    user.sees(".banner.passes")
    user.sees_no("path.allowed")

    file.write_text(theirs := DEPOT.replace("calm = 0.1", "calm = 0.2"), "utf-8")
    user.presses("Save")
    user.sees(".q-dialog", "changed by another program")
    assert file.read_text("utf-8") == theirs
    user.presses("Cancel")
    user.sees_no(".q-dialog")
    file.write_text(DEPOT, "utf-8")

    user.presses("Русский")
    user.sees(".verdict.passes", "Население зоны «<b>dacha</b>»")
    user.sees(".leaflet-control-scale", re.compile(r"\d м$"))
    user.presses("Отчёт")
    user.presses("Сохранить и продолжить")
    user.sees("a.file", "report.html")
    report = page.request.get(depot.address + page.locator("a.file", has_text="html").get_attribute("href"))
    assert RUSSIAN("Report on the assessment of fire risk") in report.text()
    assert (depot.folder / "outputs" / "report.docx").is_file()

    moved = tomllib.loads(text := file.read_text("utf-8"))["scenario"][0]["geometry"]
    was = tomllib.loads(DEPOT)["scenario"][0]["geometry"]
    assert text == DEPOT.replace(was, moved).replace('"local"\n', '"local"\nlanguage = "ru"\n')
    assert shapely.from_wkt(moved).area == approx(900)

    page.keyboard.press("Escape")
    (depot.folder / "homes.csv").write_text(HOMES.replace("16 ", "-290 "), "utf-8")
    user.sees(".banner.fails")


def status(served, path, method="GET", body=None, **headers):
    connection = http.client.HTTPConnection(urlsplit(served.address).netloc, timeout=60)
    try:
        connection.request(method, path, body, {key.replace("_", "-"): each for key, each in headers.items()})
        return connection.getresponse().status
    finally:
        connection.close()


SOCKET = "_nicegui_ws/socket.io/?EIO=4&transport=websocket"
UPGRADE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec_WebSocket_Version": "13",
    "Sec_WebSocket_Key": "MDEyMzQ1Njc4OWFiY2RlZg==",
}


def test_only_the_right_token_host_and_origin_get_in(depot):
    home = urlsplit(depot.address)
    own, other_port = f"http://{home.netloc}", f"http://127.0.0.1:{home.port + 1}"
    for route, method, headers, admitted in [
        ("", "GET", {}, 200),
        ("static/chart.js", "GET", {}, 200),
        (SOCKET, "GET", UPGRADE, 101),
        ("_nicegui_ws/socket.io/?EIO=4&transport=polling", "GET", {}, 200),
        # NiceGUI itself answers that there is no such page to upload to.
        ("_nicegui/client/none/upload/1", "POST", {}, 404),
    ]:
        path = home.path + route
        assert status(depot, path, method, **headers, Origin=own) == admitted
        assert status(depot, path, method, **headers, Host=f"localhost:{home.port}") == admitted
        for wrong in ("/", f"{home.path[:-2]}/", f"{home.path[:-1]}x/", "/%D1%8F/"):
            assert status(depot, wrong + route, method, **headers) == 403
        for host in (f"example.test:{home.port}", "127.0.0.1"):
            assert status(depot, path, method, **headers, Host=host) == 403
        for origin in ("http://example.test", "null", other_port):
            assert status(depot, path, method, **headers, Origin=origin) == 403


def test_no_route_gives_a_file_by_its_path(depot):
    home = urlsplit(depot.address).path
    for route in ("results/site.toml", "results/..%2Fsite.toml", "pictures/homes.csv", "static/../guard.py"):
        assert status(depot, home + route) == 404
    assert status(depot, home, "POST", Content_Length=str(10**10)) == 413


def test_it_listens_on_loopback_alone():
    from georisk.editor.server import _listening

    with _listening(0) as listener:
        host, port = listener.getsockname()
        assert (listener.family, host) == (socket.AF_INET, "127.0.0.1")
        with pytest.raises(georisk.GeoriskError, match=f"port {port} cannot be used"):
            _listening(port)


def test_without_the_extra_it_says_how_to_get_it(tmp_path):
    script = "import sys; sys.modules['nicegui'] = None; from georisk.cli.app import main; main()"
    command = [sys.executable, "-c", script]
    done = subprocess.run([*command, "edit", str(tmp_path)], capture_output=True, text=True)
    assert done.returncode == 2
    assert 'pip install "georisk[editor]"' in done.stderr
    assert "edit" in subprocess.run([*command, "--help"], capture_output=True, text=True, check=True).stdout
