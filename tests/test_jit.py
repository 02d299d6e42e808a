"""Compiled code is never stale, and needs no place to be kept."""

import importlib
import inspect
import os
import pkgutil
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from numba.core.dispatcher import Dispatcher

import georisk
from georisk import jit

PACKAGE = Path(georisk.__file__).parent
OUTER = """
from georisk import jit
from georisk.field.called import factor

@jit.loop
def times(x):
    return factor() * x

print(times(1.0), sum(times.stats.cache_hits.values()))
"""
INNER = """
from georisk import jit

@jit.inner
def factor():
    return {}
"""


@pytest.fixture
def copy(tmp_path):
    """Of the package, with one more loop that calls a function of another file."""
    package = shutil.copytree(PACKAGE, tmp_path / "georisk", ignore=shutil.ignore_patterns("__pycache__"))
    (package / "field" / "calling.py").write_text(OUTER)
    (package / "field" / "called.py").write_text(INNER.format(2.0))
    return package


def run(copy, before="", **environment):
    code = f"import logging; logging.basicConfig(level='INFO')\n{before}\nimport georisk.field.calling"
    usual = {key: value for key, value in os.environ.items() if key != "NUMBA_CACHE_DIR"}
    done = subprocess.run(
        [sys.executable, "-B", "-c", code],
        cwd=copy.parent,
        env=usual | environment,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    return *done.stdout.split(), done.stderr


def test_a_change_to_a_called_file_or_to_the_version_compiles_anew(copy):
    assert [run(copy)[:2], run(copy)[:2]] == [("2.0", "0"), ("2.0", "1")]
    (copy / "field" / "called.py").write_text(INNER.format(3.0))
    assert run(copy)[:2] == ("3.0", "0")
    (copy / "version.py").write_text('__version__ = "99"\n')
    assert run(copy)[:2] == ("3.0", "0")


def test_with_nowhere_to_keep_it_the_run_goes_on_and_says_so(copy):
    # No folder can be made where a file is, even by an administrator.
    blocked = copy / "field" / "__pycache__"
    blocked.touch()
    elsewhere = "from numba.misc import appdirs; appdirs.user_cache_dir = lambda *_, **__: " + repr(
        str(blocked)
    )
    value, hits, messages = run(copy, elsewhere, NUMBA_CACHE_DIR=str(blocked))
    assert (value, hits, "every run takes" in messages) == ("2.0", "0", True)


def test_a_full_disk_does_not_stop_the_run(copy):
    full = "from numba.core import caching\ndef save(*_): raise OSError(28, 'full')\n"
    assert run(copy, full + "caching.IndexDataCacheFile.save = save")[:2] == ("2.0", "0")


def test_the_key_covers_all_that_is_compiled_and_all_its_constants():
    names = [each.name for each in pkgutil.walk_packages(georisk.__path__, "georisk.")]
    modules = [importlib.import_module(name) for name in names if name != "georisk.__main__"]
    loops = {
        each.py_func for module in modules for each in vars(module).values() if isinstance(each, Dispatcher)
    }
    covered = jit.compiled_files()
    assert len(loops) > 20
    assert [each.__name__ for each in loops if Path(inspect.getfile(each)) not in covered] == []
    sources = "\n".join(file.read_text("utf-8") for file in covered)
    assigned = {
        name for line in sources.splitlines() if " = " in line for name in line.split(" = ")[0].split(", ")
    }
    read = {
        name
        for each in loops
        for name in each.__code__.co_names
        if isinstance(each.__globals__.get(name), int | float | tuple | np.generic | np.ndarray)
    }
    assert "EDGE_M" in read
    assert read - assigned == set()
