"""Times georisk, and prints a Markdown table. It fails if a raster is wrong."""

import argparse
import json
import math
import os
import platform
import shutil
import sys
import tempfile
import time
from collections.abc import Iterator
from functools import cache
from itertools import chain
from pathlib import Path

from measure import Use, python

import sites

HERE = Path(__file__).parent
AGREEMENT = 1e-3
BUDGET_S = 600

Rows = Iterator[str]


def row(case: str, use: Use) -> str:
    cells = (
        case,
        f"{'' if use.is_whole else 'stopped at '}{use.wall_s:.{1 + (use.wall_s < 1)}f} s",
        f"{use.cpu_s:.{1 + (use.cpu_s < 1)}f} s",
        f"{use.peak_mb:.0f} MB",
    )
    return f"| {' | '.join(cells)} |"


class Cases:
    """Each public method is a case."""

    def __init__(self, scratch: Path, vernier: Path | None) -> None:
        self._scratch, self._vernier = scratch, vernier
        self._results = scratch / "results"
        self._notes: list[str] = []
        self._agrees = True
        self._run = cache(self._run_once)

    def _georisk(self, *arguments: object, limit_s: float = 30, repeats: int = 1, **environment: str) -> Use:
        uses = (python("-m", "georisk", *arguments, limit_s=limit_s, **environment) for _ in range(repeats))
        return sorted(uses)[repeats // 2]

    def _run_once(self, site: Path, *options: object, limit_s: float = 30, repeats: int = 1) -> Use:
        shutil.rmtree(self._results, ignore_errors=True)
        return self._georisk("run", site, "-o", self._results, *options, limit_s=limit_s, repeats=repeats)

    def _warm(self, site: Path) -> Use:
        use = python(HERE / "warm.py", site, limit_s=60)
        return Use(*json.loads(use.output), use.peak_mb) if use.is_whole else use

    def _farms(self, copies: int) -> Path:
        return sites.tank_farms(self._scratch / f"farms-{copies}", copies)

    def start(self) -> Rows:
        yield row("`georisk --help`", self._georisk("--help", repeats=5))
        run, empty = ("run", sites.TANK_FARM, "-o", self._results), str(self._scratch / "compiled")
        first, later = (self._georisk(*run, NUMBA_CACHE_DIR=empty) for _ in range(2))
        if "Compiling" not in first.errors or "Compiling" in later.errors:
            self._notes.append("The first run, and only that, should have said that it was compiling.")
        extra = Use(first.wall_s - later.wall_s, first.cpu_s - later.cpu_s, first.peak_mb, first.is_whole)
        yield row("Compiling, on the first run", extra)

    def tank_farm(self) -> Rows:
        yield row("Tank farm, `run`", self._run(sites.TANK_FARM, repeats=3))
        yield row("Tank farm, verdicts and contours in a running process", self._warm(sites.TANK_FARM))

    def vernier(self) -> Rows:
        if not self._vernier:
            self._notes.append("Vernier was left out: GEORISK_TEST_DATA names no folder with sites/vernier.")
            return
        yield row("Vernier, `run`", self._run(self._vernier))
        yield row("Vernier, `check`", self._georisk("check", self._vernier, repeats=3))
        yield row("Vernier, verdicts and contours in a running process", self._warm(self._vernier))
        windy = sites.with_winds(self._scratch / "windy", self._vernier)
        yield row("Vernier with 16 winds, `check`", self._georisk("check", windy, limit_s=60))

    def farms(self) -> Rows:
        site = self._farms(100)
        use = self._run(site, limit_s=60)
        if not use.is_whole:
            yield row("100 tank farms, `run`", use)
            return
        found = json.loads(python(HERE / "baseline.py", site, self._results / "risk.tif", limit_s=300).output)
        baseline_s = found["scenarios"] * found["cells"] / found["rate"]
        yield row("100 tank farms, `run`", use)
        self._agrees = found["worst"] <= AGREEMENT
        self._notes.append(
            f"The 100 tank farms are {found['scenarios']:,} scenarios on {found['cells']:,} cells. Plain "
            f"NumPy does {found['rate'] / 1e6:.1f} million scenario-cells a second and would take "
            f"{baseline_s:.0f} s, so the whole run has {baseline_s / use.wall_s:.0f} times its rate. At "
            f"{found['compared']:,} sampled cells the two differ by at most {found['worst']:.3%}, and "
            f"{AGREEMENT:.1%} is allowed."
        )

    def refinery(self) -> Rows:
        site = sites.refinery(self._scratch / "refinery")
        yield row("Refinery, `run`", self._run(site, limit_s=110))

    def scaling(self) -> Rows:
        def ten_times(what: str, small: Use, large: Use) -> str:
            text = f"Ten times the {what}: {large.wall_s / small.wall_s:.1f} times as long"
            return row(text, large)

        few, many = self._run(self._farms(10)), self._run(self._farms(100), limit_s=60)
        yield ten_times("items, from 10 tank farms", few, many)
        fine = self._run(sites.TANK_FARM, "--cell-m", _cell_m(40e6))
        yield ten_times("cells, from 4 million", self._run(sites.TANK_FARM, repeats=3), fine)
        towns = (sites.town(self._scratch / f"town-{homes}", homes) for homes in (2_000, 20_000))
        yield ten_times("homes, from 2,000", *map(self._run, towns))

    def region(self) -> Rows:
        use = self._run(sites.TANK_FARM, "--cell-m", _cell_m(400e6), limit_s=60)
        yield row("A grid of 400 million cells, `run`", use)

    def long_shapes(self) -> Rows:
        line, ditch = sites.trunk_line(self._scratch / "line"), sites.ditch(self._scratch / "ditch")
        short = sites.trunk_line(self._scratch / "short", 10)
        yield row("A 99 km oil line, `check`", self._georisk("check", line, limit_s=60))
        yield row("10 km of it, `run`", self._run(short, limit_s=150))
        yield row(
            "A ditch of 300 m by 1 m under Order 533, `check`", self._georisk("check", ditch, limit_s=60)
        )


def _cell_m(cells: float) -> float:
    """For the tank farm, whose lowest contour fits a square of this side."""
    return round(sites.TANK_FARM_SIDE_M / math.sqrt(cells), 4)


def main() -> None:
    names = [name for name in vars(Cases) if not name.startswith("_")]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=f"any of {', '.join(names)}; else all")
    chosen = parser.parse_args().cases or names
    if unknown := set(chosen) - set(names):
        parser.error(f"no case is named {', '.join(unknown)}. Use any of: {', '.join(names)}.")
    data = os.environ.get("GEORISK_TEST_DATA")
    vernier = Path(data, "sites", "vernier") if data and Path(data, "sites", "vernier").is_dir() else None

    start = time.monotonic()
    print(f"{os.cpu_count()} cores, {platform.system()}, Python {platform.python_version()}.\n")
    print("| Case | Time | CPU time | Peak memory |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory(prefix="georisk-benchmark-") as scratch:
        cases = Cases(Path(scratch), vernier)
        # So that the compiled code is cached.
        cases._run_once(sites.EXAMPLES / "fuel-depot", "--cell-m", 100, limit_s=300)
        cases._georisk("check", sites.EXAMPLES / "lpg-station", limit_s=300)
        for line in chain.from_iterable(getattr(cases, name)() for name in chosen):
            print(line, flush=True)
            if chosen is names and time.monotonic() - start > BUDGET_S:
                cases._notes.append(f"It stopped after {BUDGET_S} s. Name any cases that are missing.")
                break
    for note in cases._notes:
        print(f"\n{note}")
    if not cases._agrees:
        sys.exit("The raster does not agree with the formulas.")


if __name__ == "__main__":
    main()
