"""A magnetic spring, shaped by SciPy. A disc magnet rides through a ring magnet; the ring's bore
and height are chosen so that the force stays as near 10 N as it can along 4 mm of stroke."""

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import least_squares

import magref

WANTED = 10.0  # N
START = {"bore": 8, "height": 10, "start": 3}  # mm
case = {
    "length_unit": "mm",
    "parameters": START,
    "bodies": {
        "ring": {
            "shape": "cylinder",
            "inner_radius": "bore",
            "radius": 12,
            "height": "height",
            "material": "N42",
            "direction": [0, 0, 1],
        },
        "slider": {
            "shape": "cylinder",
            "radius": 5,
            "height": 10,
            "center": [0, 0, "start + stroke"],
            "material": "N42",
            "direction": [0, 0, 1],
        },
    },
    "forces_on": ["slider"],
    "sweep": {"stroke": np.linspace(0, 4, 4)},
}


def solve(design: NDArray[np.float64]) -> magref.Results:
    settings = dict(zip(START, design))
    return magref.solve(case, set=settings, tol=1e-4, figures=False)


def misses(design: NDArray[np.float64]) -> NDArray[np.float64]:
    return solve(design).force("slider")[:, 2] - WANTED


# Each design has its own mesh, so the slopes need steps that move the force by far more than its
# error; SciPy's default of 1e-8 would see the noise alone.
best = least_squares(
    misses, list(START.values()), bounds=([5.5, 3, 0.5], [11, 20, 12]), diff_step=1e-2, max_nfev=8
)
results = solve(best.x)
print("bore {:.2f} mm, height {:.2f} mm, start {:.2f} mm".format(*best.x))
for stroke, force, error in zip(
    results.parameter("stroke"), results.force("slider"), results.force_error("slider")
):
    print(f"{stroke:5.2f} mm  {force[2]:.4f} +- {error:.1g} N")
