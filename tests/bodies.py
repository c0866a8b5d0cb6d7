"""Short ways to write bodies, and to hold results against their stated errors."""
import numpy as np

MU0 = 4e-7 * np.pi


def box(size, center=(0, 0, 0), **keys):
    return {"shape": "box", "size": size, "center": center, **keys}


def cylinder(radius, height, z=0, **keys):
    return {"shape": "cylinder", "radius": radius, "height": height, "center": [0, 0, z], **keys}


def sphere(radius, z=0, **keys):
    return {"shape": "sphere", "radius": radius, "center": [0, 0, z], **keys}


def up(value):
    return [0, 0, value]


def pair(a, b, **keys):
    return {"bodies": {"a": a, "b": b}, **keys}


DISCS = pair(
    cylinder(6.5, 5, magnetization=up(1.15e6)), cylinder(6.5, 5, 15, magnetization=up(-1.15e6))
)
DISCS_FORCE = 3.717705553123
CUBES = pair(
    box([10] * 3, polarization=up(1.41)), box([10] * 3, [0, 5, 20], polarization=up(-1.41))
)
CUBES_FORCE = [0, 1.75485283095, 3.38121154184]


def distance(a, b):
    return np.linalg.norm(np.subtract(a, b))


def assert_holds(result, key, expected, tolerance=None, slack=0):
    """The truth lies within the stated error, which lies within the tolerance."""
    error = result[key + "_error"]
    assert distance(result[key], expected) <= error + slack
    assert tolerance is None or error <= 1.001 * tolerance * np.linalg.norm(expected)


def assert_agree(first, second, key="force"):
    assert_holds(first, key, second[key], slack=second[key + "_error"])
