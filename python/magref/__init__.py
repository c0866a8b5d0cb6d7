"""Reference magnet forces and fields, with error estimates.

    results = magref.solve(case, tol=1e-4, set={"gap": 2})
    results.force("upper"), results.force_error("upper")

Each function runs the `magref` program, and gives its answer as NumPy arrays.
"""

from ._commands import analytic, check, compare, converge, design, fit, simulate, solve, validate
from ._errors import ComputeError, FlaggedWarning, InputError, MagrefError
from ._figures import Figure
from ._magpylib import from_magpylib
from ._results import Results

__all__ = [
    "ComputeError",
    "Figure",
    "FlaggedWarning",
    "InputError",
    "MagrefError",
    "Results",
    "analytic",
    "check",
    "compare",
    "converge",
    "design",
    "fit",
    "from_magpylib",
    "simulate",
    "solve",
    "validate",
]


def __getattr__(name: str) -> str:
    if name != "__version__":
        raise AttributeError(f"module 'magref' has no attribute {name!r}")
    from importlib.metadata import version  # slow to import, and seldom needed

    return version("magref")
