"""The program's JSON as columns, named as in its CSV files."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

Row = dict[str, Any]
Columns = dict[str, NDArray[Any]]
VECTORS = ("force", "force_maxwell", "torque", "residual", "at", "B", "H")
LEFT_OUT = ("parameters", "probes", "magnets", "adaptive", "ladders", "force_virtual_work")


def _add(row: Row, prefix: str, entry: Mapping[str, Any]) -> None:
    """Numbers, texts and vectors; a series in time has no place in a row."""
    for key, value in entry.items():
        if key in LEFT_OUT:
            continue
        if key in ("bodies", "coils", "models"):
            for name, item in value.items():
                _add(row, f"{prefix}{name}.", item)
        elif isinstance(value, dict):
            _add(row, f"{prefix}{key}.", value)
        elif key in VECTORS:
            row.update(zip((f"{prefix}{key}_{axis}" for axis in "xyz"), value or [None] * 3))
        elif not isinstance(value, list):
            row[prefix + key] = value


def _beside_parameters(point: Mapping[str, Any], row: Row) -> Row:
    """A parameter keeps its name; a result of the same name gains a trailing underscore."""
    parameters = point.get("parameters", {})
    return {**parameters, **{key + "_" * (key in parameters): row[key] for key in row}}


def _columns(rows: list[Row]) -> Columns:
    columns = {}
    for name in dict.fromkeys(name for row in rows for name in row):
        values = [row.get(name) for row in rows]
        if all(type(value) in (int, float, type(None)) for value in values):
            columns[name] = np.array(values, dtype=float if None in values else None)
        else:
            columns[name] = np.array(values, dtype=bool if set(values) <= {True, False} else object)
    return columns


def point_table(points: Iterable[Mapping[str, Any]]) -> Columns:
    rows = []
    for point in points:
        row: Row = {}
        _add(row, "", point)
        rows.append(_beside_parameters(point, row))
    return _columns(rows)


def record_table(records: Iterable[Mapping[str, Any]]) -> Columns:
    """For a fit's curves, a front of designs, or the suite's checks."""
    return _columns(
        [
            _beside_parameters(
                record, {key: v for key, v in record.items() if not isinstance(v, (list, dict))}
            )
            for record in records
        ]
    )


def probe_table(points: Iterable[Mapping[str, Any]]) -> Columns:
    rows = []
    for point in points:
        sources = {"": point, **{f"{name}.": m for name, m in point.get("models", {}).items() if m}}
        by_probe: dict[int, Row] = {}
        for prefix, source in sources.items():
            for i, probe in enumerate(source.get("probes", ())):
                row = by_probe.setdefault(i, {"probe": i + 1, **dict(zip("xyz", probe["at"]))})
                _add(row, prefix, {key: probe[key] for key in probe if key != "at"})
        rows += [_beside_parameters(point, row) for row in by_probe.values()]
    return _columns(rows)
