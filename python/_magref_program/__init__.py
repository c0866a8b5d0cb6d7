"""Holds the compiled program. It stands apart from `magref`, so that the command starts without
loading NumPy."""

from __future__ import annotations

import importlib.util
import os
import signal
import sys

_FOLDER = os.path.dirname(os.path.abspath(__file__))


def path() -> str:
    return os.environ.get("MAGREF_PROGRAM") or os.path.join(_FOLDER, "bin", "magref")


def _gmsh_from_pypi() -> str | None:
    """A wheel's program names its Gmsh in a file; pip puts that library above `gmsh.py`."""
    try:
        with open(os.path.join(_FOLDER, "gmsh-library"), encoding="ascii") as file:
            name = file.read().strip()
    except FileNotFoundError:
        return None
    module = importlib.util.find_spec("gmsh")
    folder = module.origin if module and module.origin else _FOLDER
    for _ in range(4):
        folder = os.path.dirname(folder)
        for library in (os.path.join(folder, name), os.path.join(folder, "lib", name)):
            if os.path.isfile(library):
                return library
    return None


def environment() -> dict[str, str]:
    variables = dict(os.environ)
    if not variables.get("MAGREF_GMSH_LIBRARY") and (library := _gmsh_from_pypi()):
        variables["MAGREF_GMSH_LIBRARY"] = library
    return variables


def main() -> None:
    """The `magref` command: this process becomes the program."""
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # Python ignores it, and exec would keep that
    try:
        os.execve(path(), ["magref", *sys.argv[1:]], environment())
    except OSError as error:
        print(f"cannot start {path()}: {error.strerror}; install magref again", file=sys.stderr)
        sys.exit(3)
