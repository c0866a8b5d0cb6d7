"""The report's figures, and what a notebook shows."""

from __future__ import annotations

import html
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

DETAILS = ("field_map_linear", "mesh", "geometry_2", "geometry_3", "refinement")  # on request only
MOST_ROWS = 12


@dataclass(frozen=True)
class Figure:
    """A notebook shows it as a picture."""

    svg: str = field(repr=False)

    def _repr_svg_(self) -> str:
        return self.svg


def read_figures(folder: Path) -> dict[str, Figure]:
    """In the report's order. A file that the report lacks is of an earlier run."""
    report = (folder / "report.html").read_text(encoding="utf-8", errors="replace")
    found = []
    for path in folder.glob("*.svg"):
        svg = path.read_text(encoding="utf-8", errors="replace")
        found.append((report.find(f"<figure>{svg}</figure>"), path.stem, svg))
    return {name: Figure(svg) for at, name, svg in sorted(found) if at >= 0}


def _text(name: str, value: Any) -> str:
    digits = 2 if name.endswith("_error") else 7
    return f"{value:.{digits}g}" if isinstance(value, float) else str(value)


def _row(tag: str, texts: Iterable[str]) -> str:
    return "<tr>" + "".join(f"<{tag}>{html.escape(text)}</{tag}>" for text in texts) + "</tr>"


def page(remarks: list[str], table: Mapping[str, Any], figures: Mapping[str, Figure]) -> str:
    rows = list(zip(*table.values()))
    parts = [f"<p>{html.escape(remark)}</p>" for remark in remarks]
    parts += ["<div style='overflow-x: auto'><table>", _row("th", table)]
    parts += [_row("td", map(_text, table, row)) for row in rows[:MOST_ROWS]] + ["</table></div>"]
    if len(rows) > MOST_ROWS:
        parts.append(f"<p>The first {MOST_ROWS} of {len(rows)} rows; table() has all.</p>")
    for name, figure in figures.items():
        if name not in DETAILS:
            parts.append(f"<div style='display: inline-block; max-width: 100%'>{figure.svg}</div>")
    return "\n".join(parts)
