"""Runs NGSolve on the cases of ngsolve_peer.py, and searches for its fastest settings."""

import json
import math
import random
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from benchmark.timing import ONE_CORE, ROOT, Run, TimedOut, run

PYTHON = ROOT / "build/peers/bin/python"
FOUND = Path(__file__).parent / "ngsolve_settings.json"
CHOICES: dict[str, list[Any]] = {
    "order": [3, 4, 5, 6],
    "size": [3, 4.5, 6, 10],
    "layers": [0, 1, 2, 3],
    "solver": ["bddc", "cholesky"],
    "grading": [0.3, 0.4, 0.5, 0.7],
    "shrink": [0.15, 0.3],
    "plateau": [0.1, 0.2, 0.3],
    "all_edges": [True, False],
    "radius": [150, 300, 600],
    "accuracy": [1e-5, 1e-4, 1e-3],
}
START = dict(zip(CHOICES, (4, 6, 1, "bddc", 0.4, 0.15, 0.3, True, 300, 1e-4)))


@dataclass
class Goal:
    force: tuple[float, float, float]  # N
    error: float  # relative; the most that counts as reaching it

    def error_of(self, force: list[float]) -> float:
        return math.dist(force, self.force) / math.hypot(*self.force)


# The first two are exact. The others are magref's, to 3e-6 and 1.5e-4; NGSolve tends to the same.
GOALS = {
    "cubes": Goal((0, 1.75485283095, 3.38121154184), 1e-4),
    "spring": Goal((0, 0, 49.450311508), 1e-4),
    "cube-on-plate": Goal((0, 0, -13.344607), 1e-4),
    "saturated-plate": Goal((-0.0379, -0.0249, -33.4313), 1e-3),
}


def solve(case: str, settings: Any, most_seconds: float = 600) -> Run:
    script = Path(__file__).parent / "ngsolve_peer.py"
    command = ("timeout", most_seconds, *ONE_CORE, PYTHON, "-B", script, case, json.dumps(settings))
    return run(*command, environment={"OPENBLAS_NUM_THREADS": "1"})


def neighbour(settings: Any, chance: random.Random) -> Any:
    """With one to three settings moved to the next choice."""
    moved = dict(settings)
    for name in chance.sample(list(CHOICES), chance.randint(1, 3)):
        place = CHOICES[name].index(moved[name])
        places = [p for p in (place - 1, place + 1) if 0 <= p < len(CHOICES[name])]
        moved[name] = CHOICES[name][chance.choice(places)]
    return moved


def search(case: str, trials: int) -> None:
    """Goes on from the best settings so far, and records every trial beside them."""
    found = json.loads(FOUND.read_text()) if FOUND.exists() else {}
    tried = found.setdefault(case, [])
    goal, chance = GOALS[case], random.Random(len(tried))
    for _ in range(trials):
        best = best_of(tried, goal) if tried else None
        settings = START
        while best and settings in (trial["settings"] for trial in tried):
            settings = neighbour(best["settings"], chance)
        limit = 1.1 * best["seconds"] if best and best["error"] <= goal.error else 60
        try:
            done = solve(case, settings, limit)
            error = float(f"{goal.error_of(json.loads(done.output)['force']):.2g}")
            tried.append({"settings": settings, "seconds": round(done.seconds, 2), "error": error})
        except TimedOut:
            tried.append({"settings": settings, "seconds": None, "error": None})
        print(case, tried[-1], flush=True)
        lists = (
            f'"{name}": [\n' + ",\n".join(map(json.dumps, rows)) + "]"
            for name, rows in found.items()
        )
        FOUND.write_text("{" + ",\n".join(lists) + "}\n")


def best_of(tried: list[Any], goal: Goal) -> Any:
    """The fastest that reaches the goal; failing that, the nearest."""
    done = [trial for trial in tried if trial["seconds"]]
    return min(done, key=lambda trial: (max(trial["error"], goal.error), trial["seconds"]))


def best_settings(case: str) -> Any:
    return best_of(json.loads(FOUND.read_text())[case], GOALS[case])["settings"]
