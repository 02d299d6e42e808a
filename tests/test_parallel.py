"""Work on several threads, and the first run's notice."""

import threading

import numba
import pytest
import shapely

from georisk import jit
from georisk.cli.terminal import progress_bar
from georisk.parallel import meanwhile, on_threads
from georisk.progress import silent
from random_sites import crowded
from sample_sites import home, vessel


def test_no_file_depends_on_the_number_of_threads(assess, monkeypatch, tmp_path):
    tables = crowded(9) | {
        "equipment": [vessel(), vessel("W", 30)],
        "residential": [home(shapely.box(90, 0, 300, 90))],
    }
    files = []
    for threads in (1, 3):
        monkeypatch.setattr(numba.config, "NUMBA_NUM_THREADS", threads)
        written = assess(name="site", **tables).write(tmp_path / str(threads), cell_m=4, levels=[1e-6, 1e-3])
        # The others hold the time, or names that are drawn at random.
        files.append(
            {
                each.name: each.read_bytes()
                for each in written
                if each.suffix not in (".gpkg", ".dxf", ".html")
            }
        )
    assert {"risk.tif", "summary.json", "zones.geojson", "escalation.csv"} < files[0].keys()
    assert [name for name in files[0] if files[0][name] != files[1][name]] == []


def test_work_on_the_side_reports_in_order_and_its_error_arrives(monkeypatch):
    monkeypatch.setattr(numba.config, "NUMBA_NUM_THREADS", 2)
    seen = []

    def work(report):
        report("stage", 0, 2)
        report("stage", 1, 2)
        raise OSError("the disk is full")

    with (
        pytest.raises(OSError, match="disk"),
        meanwhile(work, lambda *each: seen.append((*each, threading.current_thread())), on_threads),
    ):
        pass
    assert seen == [("stage", done, 2, threading.current_thread()) for done in (0, 1)]


def test_work_on_the_side_stops_when_the_block_is_interrupted(monkeypatch):
    monkeypatch.setattr(numba.config, "NUMBA_NUM_THREADS", 2)
    finished = []

    def work(report):
        for done in range(1000):
            threading.Event().wait(0.01)
            report("stage", done, 1000)
        finished.append(True)

    with pytest.raises(KeyboardInterrupt), meanwhile(work, silent, on_threads):
        raise KeyboardInterrupt
    assert not finished


def test_compiling_is_announced_once(monkeypatch, capfd):
    monkeypatch.setattr(jit._NOTICE, "is_given", False)
    with progress_bar():
        assert (numba.njit(lambda: 1)(), numba.njit(lambda: 2)()) == (1, 2)
    assert capfd.readouterr() == ("", "Compiling for this computer. It takes a few seconds, once.\n")
