"""Runs whole processes, and measures their wall time and peak memory."""

import json
import os
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Callable

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = ROOT / "build/magref"
ONE_CORE = ("taskset", "-c", max(os.sched_getaffinity(0)))
TWO_CORES = ("taskset", "-c", ",".join(map(str, sorted(os.sched_getaffinity(0))[-2:])))


class TimedOut(Exception):
    pass


@dataclass
class Run:
    seconds: float
    megabytes: float  # of the largest process
    output: str
    errors: str

    def points(self) -> Any:
        return json.loads(self.output)["points"]


def run(*command: Any, folder: Any = None, environment: Any = None) -> Run:
    """Exit code 1 only flags a result, so callers look at `converged`."""
    with tempfile.NamedTemporaryFile("r") as usage:
        start = time.perf_counter()
        done = subprocess.run(
            [str(word) for word in ("/usr/bin/time", "-o", usage.name, "-f", "%M", *command)],
            cwd=folder,
            env={**os.environ, **(environment or {})},
            capture_output=True,
            text=True,
        )
        seconds = time.perf_counter() - start
        if done.returncode == 124:  # of `timeout`
            raise TimedOut
        if done.returncode > 1:
            raise SystemExit(f"{command} failed: {done.stderr}")
        return Run(seconds, int(usage.read().split()[-1]) / 1024, done.stdout, done.stderr)


def mpirun(ranks: int) -> tuple[Any, ...]:
    local = ("--allow-run-as-root", "--oversubscribe", "--mca", "btl", "self,vader")
    return ("mpirun", *local, "-np", ranks)


def magref(
    command: str, case: Any, *options: Any, launcher: Any = ONE_CORE, program: Path = PROGRAM
) -> Run:
    """The case is a path, an example's name, or the entries of a file in millimetres."""
    with tempfile.NamedTemporaryFile("w", suffix=".yaml") as file:
        if isinstance(case, dict):
            json.dump({"length_unit": "mm", **case}, file)
            file.flush()
            case = Path(file.name)
        path = case if isinstance(case, Path) else ROOT / "examples" / f"{case}.yaml"
        return run(*launcher, program, command, path, "--json", *options)


def median_run(measure: Callable[[], Run]) -> Run:
    """Of as many runs as fit in about ten seconds; nine at most."""
    runs = [measure()]
    while len(runs) < 9 and (len(runs) + 2) * runs[0].seconds < 10:
        runs += [measure(), measure()]
    return sorted(runs, key=lambda one: one.seconds)[len(runs) // 2]
