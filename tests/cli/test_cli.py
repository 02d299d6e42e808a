import json
import os
import subprocess
import sys

import pytest
import shapely
from pytest import approx

from sample_sites import SITES, flash, home, tank, write_site

FARM = SITES / "tank-farm"


def as_a_process(*arguments, **environment):
    line = [sys.executable, *map(str, arguments)]
    return subprocess.run(line, capture_output=True, env=os.environ | environment, check=False)


def test_a_new_user_starts_validates_and_runs(command, tmp_path):
    assert command("init", "mine")[0] == 0
    status, output, messages = command("validate", "mine")
    assert (status, "valid" in output, "Warning" in output, "Warning" in messages) == (0, True, False, True)
    status, output, _ = command("run", "mine/site.toml", "--cell-m", 50)
    assert (status, "Every limit is met." in output, "holds only if" in output) == (0, True, True)
    assert (tmp_path / "outputs" / "mine" / "map.html").is_file()


def test_init_overwrites_nothing(command, tmp_path):
    (tmp_path / "site.toml").write_text("mine")
    status, _, messages = command("init", ".", "--example", "fuel-depot")
    assert (status, "already has site.toml" in messages) == (2, True)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["mine"]


def test_the_method_can_be_overridden(command):
    depot = SITES / "fuel-depot"
    status, output, _ = command("check", depot)
    assert (status, "mchs-533" in output, "Unconfirmed values used: the cubic" in output) == (0, True, True)
    status, output, _ = command("check", depot, "--method", "mchs-404")
    assert (status, "mchs-404" in output, "Unconfirmed" in output) == (1, True, False)
    # 200 m from the bund is inside the manual's flash fire, and outside the orders'.
    outputs = (command("at", FARM, "450000,6150231", *flag)[1] for flag in ((), ("--method", "mchs-533")))
    assert ["leak_25mm/flash_fire" in output for output in outputs] == [True, False]
    assert "mchs-404" in command("run", FARM, "--method", "mchs-404", "--cell-m", 200, "--levels", "1e-4")[1]


def test_only_check_exits_with_1_on_an_exceeded_limit(command, tmp_path):
    write_site(
        tmp_path,
        scenario=[flash(shapely.Point(0, 0), 10)],
        residential=[home(shapely.Point(0, 0), id="[red]x")],
    )
    status, output, _ = command("check", ".")
    assert (status, "FAILS" in output, "[red]x" in output, "not assessed" in output) == (1, True, True, True)
    assert command("run", ".", "-o", "out", "--cell-m", 50)[0] == 0
    assert command("check", ".", "--json")[1] == (tmp_path / "out" / "summary.json").read_text("utf-8")
    assert command("check", FARM)[0] == 0


@pytest.mark.parametrize("levels", [["1e-6", "2.5e-8"], ["1e-6,2.5e-8"], ["1e-6", "--levels", "2.5e-8"]])
def test_levels_in_each_spelling(command, tmp_path, levels):
    assert command("run", "--levels", *levels, FARM, "-o", "out", "--cell-m", 500)[0] == 0
    features = json.loads((tmp_path / "out" / "contours.geojson").read_text())["features"]
    assert [each["properties"]["level"] for each in features] == [2.5e-8, 1e-6]


def test_at_takes_negative_coordinates(command, tmp_path):
    write_site(tmp_path, equipment=[tank(x=-100, y=-200)])
    status, output, _ = command("at", ".", "-100,-272", "--json", "-9e3,0")
    near, far = json.loads(output)
    risks = [each["risk"] for each in near["contributions"]]
    assert (status, near["x"], near["y"], near["risk"]) == (0, -100, -272, approx(sum(risks)))
    assert risks == sorted(risks, reverse=True)
    assert min(risks) > 0
    assert {"heat_flux_kw_m2", "overpressure_kpa", "impulse_pa_s"} < set().union(*near["contributions"])
    assert far == {"x": -9000, "y": 0, "risk": 0, "contributions": []}


def test_at_explains_in_words(command):
    output = command("at", FARM, "450000,6150231", "--explain")[1]
    for words in ("4.29e-6 a year", "T1/leak_25mm/explosion", "18.68 kPa", "П4.44", "more (see --json)"):
        assert words in output


def test_substances(command):
    assert len(command("substances")[1].splitlines()) == 2 + 126
    output = command("substances", "бензин аи-93 (зимний)")[1]
    for words in ("gasoline-ai93-winter", "95.3", "table П1.2, row 4", "typical, unconfirmed"):
        assert words in output
    assert len(command("substances", "дизельное")[1].splitlines()) == 2 + 2


def test_verify_prints_each_figure_and_fails_on_a_wrong_one(command, monkeypatch):
    status, output, _ = command("verify")
    assert (status, "DIFFERS" in output, "VNIIPO manual, 3.2.5" in output) == (0, False, True)
    monkeypatch.setattr("georisk.physics.flammable_zone.gas_zone_height", lambda **cloud: 0.5)
    status, output, _ = command("verify")
    assert (status, "DIFFERS" in output) == (3, True)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("run", "absent"), "there is no file"),
        (("run", FARM, "--levels", "2,5e-6"), "below 1"),
        (("run", FARM, "--cell-m", "0"), "above 0"),
        (("run", FARM, "-o", FARM / "site.toml"), "cannot be written"),
        (("at", FARM, "450000"), "X,Y"),
        (("at", FARM, "1,2", "--jsno"), "--jsno"),
        (("at", FARM, "nan,0"), "no place"),
        (("init", "new", "--example", "tankfarm"), 'Did you mean "tank-farm"?'),
        (("check", FARM, "--method", "533"), "mchs-533"),
        (("substances", "metane"), 'Did you mean "methane"'),
    ],
)
def test_bad_input_exits_with_2_and_no_traceback(command, arguments, words):
    status, output, messages = command(*arguments)
    assert (status, output, "Traceback" in messages) == (2, "", False)
    assert words in messages


def test_a_crash_is_not_taken_for_an_exceeded_limit(command, monkeypatch):
    monkeypatch.setattr("georisk.api.load.read_site", lambda *_: 1 / 0)
    assert command("check", FARM)[0] == 3


def test_the_summary_is_the_same_at_any_number_of_threads_and_in_any_console():
    command = "-m", "georisk", "check", SITES / "fuel-depot", "--json", "--method", "mchs-404"
    alone = as_a_process(*command, NUMBA_NUM_THREADS="1", PYTHONHASHSEED="1", PYTHONIOENCODING="cp1252")
    many = as_a_process(*command, NUMBA_NUM_THREADS="5", PYTHONHASHSEED="2")
    assert (alone.returncode, alone.stdout) == (1, many.stdout)
    assert "РВС-1" in json.loads(alone.stdout)["warnings"][1]


def test_help_loads_no_heavy_library():
    imported = as_a_process("-X", "importtime", "-m", "georisk", "--help").stderr.decode()
    assert "typer" in imported
    assert not any(name in imported for name in ("numpy", "numba", "shapely", "pydantic"))


def test_the_kernel_is_compiled_once(tank_farm):
    tank_farm.risk_at(0, 0)
    code = (
        "import sys, georisk; from georisk.field.kernel import add_up;"
        "georisk.assess(georisk.load_site(sys.argv[1])).summary;"
        "print(len(add_up.stats.cache_hits), len(add_up.stats.cache_misses))"
    )
    assert as_a_process("-c", code, FARM).stdout.split() == [b"1", b"0"]


def test_validate_says_what_it_read_from_a_new_workbook(command):
    assert command("init", "mine", "--xlsx", "--lang", "ru")[0] == 0
    status, output, _ = command("validate", "mine", "--lang", "en")
    said = [
        "TOML in utf-8",
        "XLSX; 2 of 2 rows as equipment",
        '"Высота, м" is height_m',
        "not tied to the earth",
    ]
    said += [
        "extent: x from -150.0 to 150.0, y from -60.0 to 850.0",
        "participation = 0.1",
        "deluge = 0: T1, P1",
    ]
    assert (status, [each for each in said if each not in output]) == (0, [])
