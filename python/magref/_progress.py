from __future__ import annotations

import sys
import time

QUIET_SECONDS = 1.0  # so that a loop of quick runs leaves no trace


def in_notebook() -> bool:
    return "ipykernel" in sys.modules or "marimo" in sys.modules


class Progress:
    """One line on standard error, written over as the run goes on."""

    def __init__(self, wanted: bool | None) -> None:
        watched = in_notebook() or (sys.stderr is not None and sys.stderr.isatty())
        self.shown = watched if wanted is None else wanted
        self._start = time.monotonic() + (0 if wanted else QUIET_SECONDS)
        self._width = 0

    def show(self, line: str) -> None:
        if time.monotonic() >= self._start:
            print("\r" + line.ljust(self._width), end="", file=sys.stderr, flush=True)
            self._width = len(line)

    def clear(self) -> None:
        if self._width:
            print("\r" + " " * self._width + "\r", end="", file=sys.stderr, flush=True)
            self._width = 0
