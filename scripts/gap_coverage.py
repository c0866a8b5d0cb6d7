#!/usr/bin/python3
"""Checks stated 3-D errors at sharp edges of iron, in thin gaps and in contact.

Seeded random coaxial devices are held against the axisymmetric model at a far tighter tolerance.
Exits 1 unless every case is covered.
"""
import argparse
import json
import math
import random
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from os import cpu_count
from pathlib import Path
from statistics import median
from typing import Any

KINDS = ("magnet", "pot", "solenoid", "magnets")


def log_uniform(rng: random.Random, low: float, high: float) -> float:
    return math.exp(rng.uniform(math.log(low), math.log(high)))


def disc(radius: float, top: float, height: float, **keys: Any) -> Any:
    center = [0, 0, top - height / 2]
    return {"shape": "cylinder", "radius": radius, "height": height, "center": center, **keys}


def puller(rng: random.Random, kind: str, mu_r: float) -> Any:
    """Its face is at z = 0."""
    radius, height = rng.uniform(2, 4), rng.uniform(2, 5)
    if kind == "solenoid":
        coil = {"inner_radius": radius + 1, "turns": 100, "current": 2, "group": "puller"}
        return {
            "core": disc(radius, 0, height + 2, mu_r=mu_r, group="puller"),
            "coil": disc(radius + 3, -1, height, **coil),
        }
    bodies = {"magnet": disc(radius, 0, height, polarization=[0, 0, 1.2], group="puller")}
    if kind == "pot":
        inner, outer, floor = radius + 1, radius + rng.uniform(2, 3), -height - rng.uniform(1, 2)
        cup = [[0, floor], [outer, floor], [outer, 0], [inner, 0], [inner, -height], [0, -height]]
        bodies["cup"] = {"shape": "revolve", "outline": cup, "mu_r": mu_r, "group": "puller"}
    return bodies


def plate_force(program: str, case: Any, *options: Any) -> Any:
    with tempfile.NamedTemporaryFile("w", suffix=".yaml") as file:
        json.dump(case, file)
        file.flush()
        words = [program, "solve", file.name, "--json", "--jobs", 1, *options]
        done = subprocess.run([str(word) for word in words], capture_output=True, text=True)
    return json.loads(done.stdout)["points"][0]["bodies"]["plate"] if done.stdout else None


def run_case(options: argparse.Namespace, index: int) -> float:
    """The true error over the stated one; infinite if the case cannot be solved."""
    rng, kind = random.Random(f"{options.seed} {index}"), KINDS[index % len(KINDS)]
    mu_r, tolerance = log_uniform(rng, 20, 5000), log_uniform(rng, 3e-3, 0.1)
    gap, height = log_uniform(rng, 5e-3, 2) * (rng.random() > 0.2), rng.uniform(1, 3)
    bodies = puller(rng, kind, mu_r)
    made_of: Any = {"polarization": [0, 0, 1]} if kind == "magnets" else {"mu_r": mu_r}
    bodies["plate"] = disc(rng.uniform(4, 9), gap + height, height, **made_of)
    case = {"length_unit": "mm", "bodies": bodies, "forces_on": ["plate"]}
    exact = plate_force(options.program, case, "--tol", 1e-5)
    ours = plate_force(
        options.program, case, "--model", "3d", "--tol", tolerance, "--max-unknowns", 100000
    )
    ratio = math.inf
    if exact and ours:
        miss = math.dist(ours["force"], exact["force"])
        ratio = miss / (ours["force_error"] + exact["force_error"])
    print(
        f"{index:3} {kind:8} mu_r {mu_r:6.0f}, gap {gap:.3f} mm, tolerance {tolerance:.1e}: "
        f"true/stated {ratio:.2f}",
        flush=True,
    )
    return ratio


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", default=str(Path(__file__).parent.parent / "build/magref"))
    parser.add_argument("--seed", type=int, default=2, help="1 was used for calibration")
    parser.add_argument("--cases", type=int, default=80)
    options = parser.parse_args()
    with ThreadPoolExecutor(cpu_count()) as pool:
        ratios = list(pool.map(partial(run_case, options), range(options.cases)))
    print(
        f"\n{sum(ratio <= 1 for ratio in ratios)} of {len(ratios)} cases covered; "
        f"worst true/stated {max(ratios):.2f}; median over-estimate {1 / median(ratios):.1f}"
    )
    return int(max(ratios) > 1)


if __name__ == "__main__":
    sys.exit(main())
