"""`run --scheduler` with a real scheduler and two workers, each a process of its own on loopback."""

import json
import os
import socket
import subprocess
import sys
import time
from contextlib import contextmanager

import numpy as np
import pytest
import rasterio
import shapely
from distributed import Client

import georisk
from georisk.api import cluster
from georisk.api.assessment import assess_with
from georisk.field.grid import block_values
from georisk.progress import silent
from sample_sites import home, rose, vessel, write_site

LOOPBACK = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"


@contextmanager
def started(folder, workers):
    """The scheduler's address, and the processes, its own first."""
    file, processes = folder / "scheduler.json", []

    def start(module, *arguments):
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        line = [sys.executable, "-m", f"distributed.cli.{module}", *LOOPBACK, "--scheduler-file", file]
        environment = os.environ | {"DASK_TEMPORARY_DIRECTORY": str(folder)}
        processes.append(subprocess.Popen([*line, *arguments], env=environment, **quiet))

    try:
        start("dask_scheduler", "--port", "0")
        for _ in range(workers):
            start("dask_worker", "--no-nanny", "--nthreads", "1")
        while not (file.exists() and file.read_text().endswith("}")):
            assert processes[0].poll() is None, "the scheduler did not start"
            time.sleep(0.05)
        address = json.loads(file.read_text())["address"]
        if workers:
            with Client(address, set_as_default=False) as client:
                client.wait_for_workers(workers, timeout=120)
        yield address, processes
    finally:
        for process in processes:
            process.kill()
            process.wait()


@pytest.fixture(scope="module")
def two_workers(tmp_path_factory):
    with started(tmp_path_factory.mktemp("cluster"), 2) as found:
        yield found


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """In degrees, so that the projection travels too; with jets, tilted flames and a social risk."""
    return write_site(
        tmp_path_factory.mktemp("site"),
        crs="EPSG:4326",
        climate=rose(0.4, (270, 6, 0.6)),
        equipment=[vessel("V", 38, 55), vessel("W", 38.0005, 55)],
        residential=[home(shapely.box(38.001, 55, 38.002, 55.001), 300)],
    )


@pytest.fixture(scope="module")
def local(site, tmp_path_factory):
    folder = tmp_path_factory.mktemp("local")
    georisk.assess(georisk.load_site(site)).write(folder, cell_m=0.3, levels=[1e-7])
    return folder


def assert_same(folder, local):
    for name in ("risk.tif", "risk-site.tif"):
        with rasterio.open(folder / name) as found, rasterio.open(local / name) as expected:
            assert found.transform == expected.transform
            assert expected.read().max() > 1e-6
            assert np.array_equal(found.read(), expected.read())
    assert json.loads((local / "summary.json").read_text())["social"]["risk"] > 0
    for name in ("summary.json", "scenarios.csv"):
        assert (folder / name).read_bytes() == (local / name).read_bytes()


def test_a_cluster_gives_the_results_of_a_local_run(command, two_workers, site, local, tmp_path):
    address, _ = two_workers
    options = "--cell-m", 0.3, "--levels", "1e-7", "-o", tmp_path
    assert command("run", site, "--scheduler", address, *options)[0] == 0
    assert_same(tmp_path, local)
    with Client(address, set_as_default=False) as client:
        done = client.run(lambda dask_worker: dask_worker.state.executed_count)
    assert (len(done), min(done.values()) > 2) == (2, True)


def test_another_version_on_the_workers_is_refused(command, two_workers, site, monkeypatch):
    monkeypatch.setattr(cluster, "__version__", "0.0.1")
    status, _, messages = command("run", site, "--scheduler", two_workers[0])
    assert status == 2
    assert messages.count(f"has georisk {georisk.__version__}, but this machine has 0.0.1") == 3


def test_a_worker_that_joins_late_checks_its_own_version():
    with pytest.raises(georisk.GeoriskError, match=r"a worker has georisk .*, but this machine has 0\.0\.1"):
        cluster._on_a_worker("0.0.1", "name", b"", b"")


def test_the_run_survives_a_worker_that_dies(two_workers, site, local, tmp_path):
    address, (_, victim, _) = two_workers

    with cluster.connected(address) as on_the_cluster:

        def mapper(work, shared, parts):
            for done, result in enumerate(on_the_cluster(work, shared, parts)):
                if work is block_values and not done:
                    assert len(parts) > 3 or victim.poll() is not None
                    victim.kill()
                yield result

        assess_with(georisk.load_site(site), silent, mapper).write(tmp_path, cell_m=0.3, levels=[1e-7])
    assert victim.poll() is not None
    assert_same(tmp_path, local)


def test_no_workers_and_a_scheduler_that_dies_are_errors(tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "_FIRST_WORKER_S", 0.1)
    monkeypatch.setattr(cluster, "_CONNECTING_S", 2)
    with started(tmp_path, 0) as (address, (scheduler,)):
        with pytest.raises(georisk.GeoriskError, match="has had no workers"), cluster.connected(address):
            pass
        monkeypatch.setattr(cluster._Cluster, "check", lambda _: scheduler.kill())
        with pytest.raises(georisk.GeoriskError, match="stopped answering"), cluster.connected(address) as on:
            list(on(pow, 2, [3]))


def test_an_unreachable_scheduler_is_an_error(command, site, monkeypatch, tmp_path):
    monkeypatch.setattr(cluster, "_CONNECTING_S", 0.3)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
    status, output, messages = command("run", site, "--scheduler", address)
    assert (status, output, len(messages.splitlines())) == (2, "", 1)
    assert f'no dask scheduler answers at "{address}"' in messages
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("address", ["", "127.0.0.1", "tcp://127.0.0.1:", "127.0.0.1:99999"])
def test_an_address_needs_a_host_and_a_port(command, site, address):
    status, _, messages = command("run", site, "--scheduler", address)
    assert (status, "must be a host and a port" in messages) == (2, True)


def test_the_missing_extra_is_named(command, site, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    status, _, messages = command("run", site, "--scheduler", "")
    assert (status, 'pip install "georisk[cluster]"' in messages) == (2, True)
