"""The parts of the benchmark that follow one solve across sizes, orders, cores and ranks."""

import re
from functools import partial
from statistics import mean

from benchmark import cases
from benchmark.rivals import DEVICES
from benchmark.timing import TWO_CORES, Run, magref, median_run, mpirun

LARGE = ("--tol", 1e-2, "--max-unknowns", 4_000_000, "--max-seconds", 3000)
# magref asks more digits of a longer row, so solves are compared at the same gain.
FOUR_DIGITS = ("--", "-ksp_converged_reason", "-ksp_rtol", 1e-4, "-ksp_atol", 0)
LOGGED = (*FOUR_DIGITS, "-log_view")
SMALL_ROW, LARGE_ROW = cases.halbach_row(29), cases.halbach_row(290)


def iterations(run: Run) -> list[int]:
    return [int(count) for count in re.findall(r"converged .* iterations (\d+)", run.errors)]


def seconds_for_a_solve(run: Run) -> float:
    """From PETSc's log."""
    _, count, _, seconds, *_ = re.findall(r"^KSPSolve.*", run.errors, re.M)[0].split()
    return float(seconds) / int(count)


def describe(task: str, run: Run, remark: str = "") -> None:
    point = run.points()[0]
    print(
        f"{task:34} {point['unknowns']:9} unknowns {run.seconds:8.2f} s {run.megabytes:6.0f} MB  "
        f"{remark}{'; NOT CONVERGED' * (not point['converged'])}",
        flush=True,
    )


def growth() -> None:
    """Ten times the bodies, at one tolerance; then the large case on eight ranks."""
    plain, logged = [], []
    for name, row in (("29 cubes", SMALL_ROW), ("290 cubes", LARGE_ROW)):
        logged.append(magref("solve", row, *LARGE, *LOGGED))
        plain.append(median_run(partial(magref, "solve", row, *LARGE)))
        describe(
            f"a row of {name}",
            plain[-1],
            f"{seconds_for_a_solve(logged[-1]):.4f} s for a linear solve, of "
            f"{mean(iterations(logged[-1])):.1f} iterations",
        )
    shared = magref("solve", LARGE_ROW, *LARGE, *LOGGED, launcher=mpirun(8))
    describe(
        "on eight ranks",
        shared,
        f"{shared.megabytes / plain[-1].megabytes:.2f} of one rank's memory; "
        f"{mean(iterations(shared)):.1f} iterations",
    )


def orders() -> None:
    """The most iterations that any solve takes to gain four digits, as the orders rise."""
    for tolerance in (1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6):
        run = magref("solve", cases.cubes(5), "--tol", tolerance, *FOUR_DIGITS)
        remark = f"order {run.points()[0]['order']}; at most {max(iterations(run))} iterations"
        describe(f"the cubes at {tolerance:.0e}", run, remark)


def cores() -> None:
    for name, case, tolerance in (
        ("a row of 24 cubes", cases.halbach_row(24), 1e-3),
        ("the spring at 1e-6", cases.SPRING, 1e-6),
        ("magnet-in-sleeve at 1e-3", DEVICES / "magnet-in-sleeve.yaml", 1e-3),
    ):
        solve = partial(magref, "solve", case, "--tol", tolerance)
        one = solve()
        describe(name, one)
        for label, launcher in (("two cores", TWO_CORES), ("two ranks", mpirun(2))):
            two = solve(launcher=launcher)
            describe(f"  on {label}", two, f"{one.seconds / two.seconds:.2f} times as fast")


def tolerances() -> None:
    for name in ("thin-magnets", "ring-bearing", "saturated-plate"):
        for tolerance in (1e-1, 1e-2, 1e-3, 3e-4):
            run = magref("solve", DEVICES / f"{name}.yaml", "--tol", tolerance)
            describe(f"{name} at {tolerance:.0e}", run)
