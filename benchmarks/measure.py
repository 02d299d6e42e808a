"""Runs a Python command as a process of its own, and measures it. Needs Unix."""

import os
import subprocess
import sys
import tempfile
import threading
import time
from dataclasses import dataclass
from pathlib import Path

# An installed package has its bytecode.
_ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}


@dataclass(frozen=True, order=True)
class Use:
    wall_s: float
    cpu_s: float
    peak_mb: float
    is_whole: bool = True
    """False if it was stopped at its time limit."""
    output: str = ""
    errors: str = ""


def python(*arguments: object, limit_s: float, **environment: str) -> Use:
    command = [sys.executable, *map(str, arguments)]
    with tempfile.TemporaryDirectory() as folder:
        output, errors = Path(folder, "output"), Path(folder, "errors")
        with output.open("wb") as to_output, errors.open("wb") as to_errors:
            start = time.perf_counter()
            process = subprocess.Popen(
                command, stdout=to_output, stderr=to_errors, env=_ENVIRONMENT | environment
            )
        timer = threading.Timer(limit_s, process.terminate)
        timer.daemon = True
        timer.start()
        _, status, usage = os.wait4(process.pid, 0)
        wall_s = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        timer.cancel()
        texts = output.read_text("utf-8"), errors.read_text("utf-8")
    # `check` ends with 1 where a limit is exceeded.
    if wall_s < limit_s and process.returncode not in ((0, 1) if "check" in command else (0,)):
        sys.exit(f"{' '.join(command)} ended with status {process.returncode}:\n{texts[1]}")
    peak_mb = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
    return Use(wall_s, usage.ru_utime + usage.ru_stime, peak_mb, wall_s < limit_s, *texts)
