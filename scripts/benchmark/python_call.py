"""What a call of the Python package adds to the program's own time."""

import json
import os
import statistics
import subprocess
import tempfile
import time
from functools import partial
from typing import Any, Callable

import numpy as np

import magref

Case = dict[str, Any]
DISC: Case = {"shape": "cylinder", "radius": 6.5, "height": 5, "polarization": [0, 0, 1.4]}
DISCS: Case = {
    "length_unit": "mm",
    "bodies": {"lower": DISC, "upper": {**DISC, "center": [0, 0, 7]}},
}
MAP: Case = {
    **DISCS,
    "probes": [{"from": [-20, -20, 12], "to": [20, 20, 12], "points": [41, 41, 1]}],
}
CURVE: Case = {
    **DISCS,
    "bodies": {"lower": DISC, "upper": {**DISC, "center": [0, 0, "z"]}},
    "sweep": {"z": np.linspace(6, 30, 100).tolist()},
}


def seconds(task: Callable[[], Any]) -> float:
    start = time.perf_counter()
    task()
    return time.perf_counter() - start


def from_python(command: str, case: Any, options: dict[str, str]) -> Any:
    results = getattr(magref, command)(case, **options)
    return results.force("upper"), results.B


def compare(label: str, command: str, case: Any, **options: str) -> None:
    """The two take turns, so that a change in the machine's speed meets both."""
    with tempfile.NamedTemporaryFile("w", suffix=".yaml") as file:
        json.dump(case, file)
        file.flush()
        words = [os.environ["MAGREF_PROGRAM"], command, file.name, "--json"]
        words += [f"--{name}={value}" for name, value in options.items()]
        alone = partial(subprocess.run, words, check=True, stdout=subprocess.DEVNULL)
        call = partial(from_python, command, case, options)
        pairs = [(seconds(alone), seconds(call)) for _ in range(25)]
    own = statistics.median(first for first, _ in pairs)
    added = statistics.median(second - first for first, second in pairs)
    print(f"{label:40} the program {1e3 * own:6.1f} ms; a call adds {1e3 * added:5.1f} ms")


compare("solve, two discs", "solve", DISCS)
compare("charge model, 100 points", "analytic", CURVE, models="charge")
compare("charge model, 1,681 probes", "analytic", MAP, models="charge")
