"""The command `georisk calc`, its plots, and its page of the docs."""

import json
import re
import shlex
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from typed_words import typed_words

import georisk
from calc_cases import MODELS, calc, options_of, sound_answers
from georisk.calculator.options import flag
from georisk.calculator.plot import draw
from georisk.calculator.solve import solve
from georisk.cli.app import main
from georisk.language import ENGLISH
from pseudo_language import bare_english

PAGE = (Path(__file__).parents[2] / "docs" / "reference" / "calc.md").read_text("utf-8")
PETROL = "flash-fire --method mchs-404 --substance gasoline-ai93-summer --mass-kg 10 --temperature-c 61"


@pytest.fixture
def command(capsys, monkeypatch, tmp_path):
    """Gives the status, the output and the messages."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("signal.signal", lambda *_: None)

    def run(line):
        monkeypatch.setattr(sys, "argv", ["georisk", "calc", *shlex.split(line)])
        with pytest.raises(SystemExit) as ending:
            main()
        return ending.value.code, *capsys.readouterr()

    return run


def test_json_is_what_python_gives(command):
    status, output, messages = command(f"{PETROL} --json")
    assert (status, messages) == (0, "")
    assert json.loads(output) == calc(PETROL)


def test_the_text_has_steps_with_units_and_the_warnings_go_apart(command):
    status, output, messages = command("downwind-zone --flow-kg-s 8 --wind-m-s 2")
    assert status == 0
    assert "(lecture; recalled and not confirmed)" in output
    assert "X = 40·√(G/w_0) = 40·√(8/2) = 80 m" in output
    assert (messages.startswith("Warning: "), "Warning" in output) == (True, False)


def test_russian(command):
    _, output, messages = command(
        "tnt --substance пропан --mass-kg 1000 --distance-m 50 --lang ru --plot a.svg"
    )
    assert re.search(r"Тротиловый эквивалент +455,8 кг +tnt_mass_kg", output)
    assert messages.startswith("Предупреждение: константа 3180")
    assert "Расстояние от центра облака, м" in Path("a.svg").read_text("utf-8")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("flashfire", 'Did you mean "flash-fire"'),
        ("--json", "name the model before --json"),
        ("pain-time --heat-flux 5", "but it has --heat-flux-kw-m2"),
        ("pain-time --heat-flux-kw-m2", "needs a value"),
        ("pain-time --heat-flux-kw-m2 -1e2", "must be above 0"),
        ("pain-time --heat-flux-kw-m2 nan", "must be a number"),
        ("pain-time --heat-flux-kw-m2 5 --heat-flux-kw-m2 6", "is given 2 times"),
        ("pain-time --heat-flux-kw-m2 5 --lang de", "must be en or ru"),
        ("pain-time --heat-flux-kw-m2 5 --plot a.png", "no curve against distance"),
        ("pain-time 5", "follows no option"),
        ("pain-time --json=1", "takes no value"),
        ("pain-time --heat-flux-kw-m2 --json", "needs a value"),
        (f"{PETROL} --plot a.txt", "must end in one of"),
        (f"{PETROL} --plot absent/a.svg", "cannot be written"),
    ],
)
def test_bad_input_gives_status_2_and_no_result(command, pseudo, tmp_path, line, words):
    status, output, messages = command(line)
    assert (status, output, list(tmp_path.iterdir())) == (2, "", [])
    assert words in messages
    if "--lang" not in line:
        assert bare_english(command(f"{line} --lang ru")[2], line, "georisk calc") == []


@pytest.mark.parametrize("name", MODELS)
def test_a_models_help_has_no_bare_english(command, pseudo, name):
    status, output, _ = command(f"{name} --help --lang ru")
    assert (status, bare_english(output, typed_words(MODELS[name]))) == (0, [])


def test_help_lists_every_model_and_every_option(command):
    listing = command("")[1]
    for name, model in MODELS.items():
        assert f"  {name} " in listing
        status, output, _ = command(f"{name} --help")
        assert status == 0
        assert {flag(each) for each in model.option} <= set(output.split())


def test_no_model_loads_a_heavy_library():
    lines = [[name, *shlex.split(model.example)] for name, model in MODELS.items()]
    script = f"""
import contextlib, sys
from georisk.cli.app import main
for line in {lines}:
    sys.argv[1:] = ["calc", *line]
    with contextlib.suppress(SystemExit):
        main()
print(*sys.modules)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, encoding="utf-8", check=True)
    assert done.stdout.count("\nResults\n") == len(MODELS)
    loaded = set(done.stdout.splitlines()[-1].split())
    heavy = "numba scipy shapely pyproj pyogrio rasterio geopandas pandas folium matplotlib pydantic"
    assert ("numpy" in loaded, loaded & set(heavy.split())) == (True, set())


def test_a_model_has_curves_just_where_it_offers_a_plot():
    assert all(each.model.plots == bool(each.curves) for each in sound_answers())


@pytest.mark.parametrize("name", [name for name, model in MODELS.items() if model.plots])
def test_a_plots_marks_lie_on_its_curves(name):
    model = MODELS[name]
    options = options_of(model, model.example) | ({"distance_m": 5} if name == "flash-fire" else {})
    marks = 0
    for panel in draw(solve(model, options), ENGLISH).axes:
        (x, y), *points = (line.get_data() for line in panel.lines)
        for (at_m,), (value,) in points:
            # A mark may stand on a jump.
            around = y[np.searchsorted(x, at_m) - 1 :][:2]
            assert around.min() - 1e-9 <= value <= around.max() + 1e-9
            assert panel.get_ylim()[0] <= value <= panel.get_ylim()[1] < 10_000
            marks += 1
    assert marks


def test_python_writes_a_plot(tmp_path):
    georisk.calc("flash-fire", substance="propane", mass_kg=10, temperature_c=20, plot=tmp_path / "a.png")
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")


def test_the_docs_list_every_model_and_its_plot():
    rows = re.findall(r"^\| `([a-z][a-z-]+)`( ∿)? \|", PAGE.partition("## JSON")[0], re.MULTILINE)
    assert [(name, bool(mark)) for name, mark in rows] == [
        (name, each.plots) for name, each in MODELS.items()
    ]
    flags = {flag(name) for model in MODELS.values() for name in model.option}
    assert set(re.findall(r"--[a-z][a-z0-9-]+", PAGE)) <= flags | {"--json", "--plot", "--lang", "--help"}


def test_the_docs_examples_are_true(command):
    examples = re.findall(r"^\$ georisk calc (.+)\n((?:[^$`].*\n)+)", PAGE.replace("\\\n", ""), re.MULTILINE)
    assert len(examples) == PAGE.count("$ georisk") > 0
    for line, shown in examples:
        status, output, _ = command(line)
        printed = iter(each.split() for each in output.splitlines())
        assert status == 0
        assert all(each.split() in printed for each in shown.splitlines() if each != "…"), output
    (code,) = re.findall(r"```python\n(.+?)```", PAGE, re.DOTALL)
    *lines, last = code.strip().splitlines()
    expression, _, value = last.partition("  # ")
    exec("\n".join(lines), names := {})
    assert eval(expression, names) == approx(float(value), abs=0.005)
