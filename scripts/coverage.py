#!/usr/bin/python3
"""Checks that stated errors hold, on seeded random cases with exact answers.

Exits 1 unless at least 99 % of the cases are covered, no true error is more than twice the stated
one, and the median over-estimate of the force error is at most 20-fold.
"""
import argparse
import json
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # before numpy loads

import numpy as np  # noqa: E402
from exact.pairs import DEPTH, Pair, random_pair  # noqa: E402
from exact.solids import norm  # noqa: E402
from exact.steel import SteelBall, random_steel_ball  # noqa: E402

MODELS = ("3d", "mirrored", "axisymmetric", "planar")  # the second is 3-D with mirror planes
JUDGED = ("force", "torque", "probe")


@dataclass
class Outcome:
    model: str
    line: str
    converged: bool = False
    checks_hold: bool = False
    ratios: dict[str, list[float]] = field(default_factory=dict)  # true over stated error

    def worst(self) -> float:
        """A case that could not be solved counts as a miss."""
        return max((r for kind in JUDGED for r in self.ratios.get(kind, [])), default=float("inf"))


def random_case(seed: int, number: int, model: str) -> Pair | SteelBall:
    """Of ten cases in a model, two have a coil and one has saturating steel."""
    rng, mirrored = np.random.default_rng([seed, MODELS.index(model), number]), model == "mirrored"
    model = "3d" if mirrored else model
    if number % 10 == 9:
        return random_steel_ball(rng, model, mirrored)
    return random_pair(rng, model, number % 5 == 2, mirrored)


def case_text(case: Pair | SteelBall) -> str:
    """JSON, which is also YAML."""
    entries = {
        "length_unit": "m",
        "model": case.model,
        "tolerance": case.tolerance,
        **case.entries(),
    }
    if case.model == "planar":
        entries["depth"] = DEPTH
    if case.probe is not None:
        entries["probes"] = [case.probe.tolist()]
    return json.dumps(entries)


def measure(case: Pair | SteelBall, point: dict[str, Any]) -> dict[str, list[float]]:
    ratios: dict[str, list[float]] = {kind: [] for kind in (*JUDGED, "maxwell")}
    for name, (force, torque) in case.wrenches().items():
        body = point["bodies"][name]
        ratios["force"].append(norm(body["force"] - force) / body["force_error"])
        ratios["maxwell"].append(norm(body["force_maxwell"] - force) / body["force_maxwell_error"])
        if case.model != "axisymmetric":
            ratios["torque"].append(norm(body["torque"] - torque) / body["torque_error"])
    for probe in point["probes"]:
        ratios["probe"].append(norm(probe["B"] - case.probe_field()) / probe["B_error"])
    return ratios


def run_case(options: argparse.Namespace, index: int) -> Outcome:
    model = options.models[index % len(options.models)]
    case = random_case(options.seed, index // len(options.models), model)
    case.tolerance = max(case.tolerance, options.tightest_3d if case.model == "3d" else 0)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(options.keep or folder) / f"case{index}.yaml"
        path.write_text(case_text(case))
        done = subprocess.run(
            [options.program, "solve", path, "--json", "--max-unknowns", str(options.max_unknowns)],
            capture_output=True,
            text=True,
        )
    line = f"{index:4} {case.label():66}"
    if done.returncode > 1:
        return Outcome(model, f"{line} FAILED: {done.stderr.strip()}")
    result = json.loads(done.stdout)
    point, ratios = result["points"][0], measure(case, result["points"][0])
    line += (
        f"{''.join(point['mirrors']):3}{point['unknowns']:8} unknowns; true/stated "
        + ", ".join(f"{kind} {max(values):.2f}" for kind, values in ratios.items() if values)
    )
    checks_hold = not any("do not trust" in warning for warning in result["warnings"])
    line += ("" if point["converged"] else "; at the limit") + ("" if checks_hold else "; FLAGGED")
    return Outcome(model, line, point["converged"], checks_hold, ratios)


def summarize(outcomes: list[Outcome]) -> bool:
    print("\nmodel         quantity  values  covered  worst true/stated  median stated/true")
    for model in (*MODELS, "all"):
        for kind in (*JUDGED, "maxwell"):
            values = [
                r for o in outcomes if model in (o.model, "all") for r in o.ratios.get(kind, [])
            ]
            if values:
                share = 100 * sum(r <= 1 for r in values) / len(values)
                print(
                    f"{model:13} {kind:8} {len(values):7} {share:6.1f} % "
                    f"{max(values):18.2f} {1 / median(values):19.1f}"
                )
    covered = sum(o.worst() <= 1 for o in outcomes)
    worst = max(o.worst() for o in outcomes)
    over = 1 / median(r for o in outcomes for r in o.ratios.get("force", []))
    print(
        f"\n{covered} of {len(outcomes)} cases covered; worst true/stated {worst:.2f}; "
        f"median over-estimate {over:.1f}; "
        f"{sum(o.converged for o in outcomes)} reached their tolerance; "
        f"{sum(not o.checks_hold for o in outcomes)} flagged by a check"
    )
    return covered >= 0.99 * len(outcomes) and worst <= 2 and over <= 20


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", default=str(Path(__file__).parent.parent / "build/magref"))
    parser.add_argument("--seed", type=int, default=2, help="1 was used for calibration")
    parser.add_argument("--cases", type=int, default=240, help="the models take turns")
    parser.add_argument("--models", nargs="+", default=MODELS, choices=MODELS)
    parser.add_argument("--tightest-3d", type=float, default=1e-6, help="loosen tighter 3-D cases")
    parser.add_argument("--max-unknowns", type=int, default=600000)
    parser.add_argument("--keep", metavar="DIR", help="leave the case files in this folder")
    options = parser.parse_args()
    outcomes = []
    with ProcessPoolExecutor() as pool:
        for outcome in pool.map(partial(run_case, options), range(options.cases)):
            print(outcome.line, flush=True)
            outcomes.append(outcome)
    return 0 if summarize(outcomes) else 1


if __name__ == "__main__":
    sys.exit(main())
