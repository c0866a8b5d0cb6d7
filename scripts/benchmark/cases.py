"""The cases that the benchmark times, in millimetres, and their exact forces in newtons."""

import math
from typing import Any


def box(size: list[float], center: list[Any], polarization: list[float], **more: Any) -> Any:
    return {"shape": "box", "size": size, "center": center, "polarization": polarization, **more}


def disc(center: list[Any], magnetization: float) -> Any:
    return {
        "shape": "cylinder",
        "radius": 6.5,
        "height": 5,
        "center": center,
        "magnetization": [0, 0, magnetization],
    }


def pair(fixed: Any, moving: Any, **more: Any) -> Any:
    return {"bodies": {"fixed": fixed, "moving": moving}, "forces_on": ["moving"], **more}


def cubes(offset: Any, **more: Any) -> Any:
    return pair(
        box([10] * 3, [0, 0, 0], [0, 0, 1.41]),
        box([10] * 3, [0, offset, 20], [0, 0, -1.41], **more),
    )


def offsets(case: Any, points: int) -> Any:
    return {**case, "sweep": {"y": {"from": 0, "to": 25, "points": points}}}


def halbach_ring(count: int, radius: float) -> Any:
    """Cubes of 10 mm, whose polarization turns twice in one round."""
    bodies = {}
    for i in range(count):
        angle = 2 * math.pi * i / count
        x, y = math.cos(angle), math.sin(angle)
        turn = {"axis": [0, 0, 1], "angle": math.degrees(angle)}
        bodies[f"cube{i}"] = box(
            [10] * 3, [radius * x, radius * y, 0], [1.3 * x, 1.3 * y, 0], rotate=turn
        )
    return {"bodies": bodies}


def halbach_row(count: int) -> Any:
    """Cubes of 10 mm, 1 mm apart. A slant in their polarization leaves no mirror plane."""
    turns = ([1.2, 0.3, 0], [0, 0.3, 1.2], [-1.2, 0.3, 0], [0, 0.3, -1.2])
    return {
        "bodies": {f"cube{i}": box([10] * 3, [11 * i, 0, 0], turns[i % 4]) for i in range(count)}
    }


def halbach_stack(layers: int, count: int) -> Any:
    """Rings of 12 mm cubes, as in a low-field MRI magnet, and 1000 probes in their bore."""
    cube = box(
        [12] * 3,
        [f"{4 * count} * {part}(360 * k / {count})" for part in ("cosd", "sind")]
        + [f"20 * (j - {layers / 2})"],
        [1.3, 0, 0],
        repeat={"j": layers, "k": count},
        rotate={"axis": [0, 0, 1], "angle": f"720 * k / {count}"},
    )
    grid = {"from": [-100] * 3, "to": [100] * 3, "points": [10] * 3}
    return {"bodies": {"cube": cube}, "forces_on": [], "probes": [grid]}


FIELD_MAP = {
    "tolerance": 1e-3,
    "bodies": {
        "magnet": box([10] * 3, [0, 0, 0], [0, 0, 1.3], mu_r=1.05),
        "keeper": {"shape": "box", "size": [20, 20, 2], "center": [0, 0, -6.5], "mu_r": 1000},
    },
    "probes": [[x, y, 7] for x in range(-20, 21) for y in range(-20, 21)],
}
DISCS = pair(disc([0, 0, 0], 1.15e6), disc([0, 0, 15], -1.15e6))
OFFSET_DISCS = pair(disc([0, 0, 0], 1.15e6), disc([0, "y", 15], -1.15e6))
BAR = [12.5, 12.5, 25]
SPRING = {
    "bodies": {
        "left": box(BAR, [-12.85, 0, 0], [0, 0, 1.39]),
        "right": box(BAR, [12.85, 0, 0], [0, 0, -1.39]),
        "moving": box(BAR, [0, 0, 5], [1.39, 0, 0]),
    },
    "forces_on": ["moving"],
}
# name, case, tolerance, GetDP's model and level, exact force
PEER_ROWS = [
    ("discs", DISCS, 1e-6, "A", 5, (0.0, 0.0, 3.717705553123)),
    ("cubes", cubes(5), 1e-4, "B", 4, (0.0, 1.75485283095, 3.38121154184)),
    ("cubes", cubes(5), 1e-5, "B", 6, (0.0, 1.75485283095, 3.38121154184)),
    ("spring", SPRING, 1e-4, "C", 4, (0.0, 0.0, 49.450311508)),
]
