"""Holds magref against Magpylib's own fields and forces, on seeded random scenes with mu_r = 1.

Run it with a Python that has magref and Magpylib 6.
"""

import argparse
import warnings
from dataclasses import dataclass
from typing import Any

import magpylib as magpy
import numpy as np
from scipy.spatial.transform import Rotation

import magref

MM = 1e-3
STEPS = 3  # of a path
# getFT cuts a target into cells, and differentiates over a step. Both are refined together.
LEVELS = ((60, 4e-3 * MM), (480, 2e-3 * MM), (3840, 1e-3 * MM))


@dataclass
class Agreement:
    """Each is the largest distance from Magpylib's answer, over what is allowed."""

    field: float  # allowed: our stated error
    force: float  # allowed: ours, and how far getFT moves between its levels
    torque: float
    force_distance: float  # the same distance, over the force
    converged: bool


def direction(random: np.random.Generator) -> Any:
    vector = random.normal(size=3)
    return vector / np.linalg.norm(vector)


def turn(random: np.random.Generator) -> Rotation:
    return Rotation.from_quat(random.normal(size=4))


def magnet(random: np.random.Generator, radius: float) -> Any:
    """It fits in a ball of this radius about the origin."""
    common = {"polarization": random.uniform(0.4, 1.4) * direction(random)}
    common["orientation"] = turn(random) if random.random() < 0.8 else None
    kind, slope = random.integers(4), random.uniform(0.3, 1.0)
    outer, height = radius * np.cos(slope), 2 * radius * np.sin(slope)
    if kind == 0:
        sides = random.uniform(0.3, 1, 3)
        return magpy.magnet.Cuboid(dimension=2 * radius * sides / np.linalg.norm(sides), **common)
    if kind == 1:
        return magpy.magnet.Cylinder(dimension=(2 * outer, height), **common)
    if kind == 2:
        return magpy.magnet.Sphere(diameter=2 * radius, **common)
    inner = outer * random.choice([0, random.uniform(0.3, 0.7)], p=[0.2, 0.8])
    start = random.uniform(-180, 0)
    span = random.choice([360, random.uniform(40, 300)], p=[0.2, 0.8])
    return magpy.magnet.CylinderSegment(
        dimension=(inner, outer, height, start, start + span), **common
    )


def part(random: np.random.Generator, radius: float) -> Any:
    """One magnet, or two in collections that are nested and turned."""
    if random.random() < 0.65:
        return magnet(random, radius)
    left, right = (magnet(random, 0.46 * radius).move((x * radius, 0, 0)) for x in (-0.53, 0.53))
    inner = magpy.Collection(right, position=right.position).rotate(turn(random))
    return magpy.Collection(left, inner).rotate(turn(random))


def scene(seed: int) -> dict[str, Any]:
    """Parts keep to balls that do not meet, and the sensor lies outside them all."""
    random = np.random.default_rng(seed)
    radii, axis = random.uniform(4, 9, 3) * MM, direction(random)
    aside = np.cross(axis, direction(random))
    aside /= np.linalg.norm(aside)
    fixed, moving = part(random, radii[0]), part(random, radii[1])
    moving.move(axis * (radii[0] + radii[1]) * random.uniform(1.03, 1.6))
    pixels = [random.uniform(0, 1 * MM) * direction(random) for _ in range(random.integers(1, 4))]
    place = aside * (max(radii[:2]) + random.uniform(1.5, 6) * MM)
    sensor = magpy.Sensor(position=place, orientation=turn(random), pixel=pixels)
    objects = {"fixed": fixed, "moving": moving, "sensor": sensor}
    if random.random() < 0.25:
        objects["third"] = part(random, radii[2]).move(-axis * (radii[0] + radii[2]) * 1.2)
        sensor.move(aside * radii[2] / 2)
    path = random.random()
    if path < 0.15:
        moving.move(np.outer(np.arange(STEPS), axis) * 2 * MM, start=0)
    elif path < 0.3:
        angles = np.linspace(0, random.uniform(30, 200), STEPS)
        moving.rotate_from_angax(angles, direction(random), start=0)
        sensor.rotate_from_angax(angles, axis, anchor=0, start=0)
    return objects


def field_ratio(objects: dict[str, Any], results: magref.Results) -> float:
    """getB answers in the sensor's frame, and magref in the global one."""
    sensor = objects["sensor"]
    sources = [item for item in objects.values() if item is not sensor]
    local = np.reshape(magpy.getB(sources, sensor, sumup=True), results.B.shape)
    theirs = local @ np.swapaxes(sensor.orientation.as_matrix(), -1, -2)
    return float(np.max(np.linalg.norm(results.B - theirs, axis=-1) / results.B_error))


def judge(seed: int, tolerance: float) -> Agreement:
    objects = scene(seed)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", magref.FlaggedWarning)  # its errors must hold all the same
        results = magref.solve(magref.from_magpylib(objects), tol=tolerance)
    sources = [objects[name] for name in ("fixed", "third") if name in objects]
    levels = np.array(  # [level, force or torque, step, axis]
        [
            np.sum(
                magpy.getFT(sources, objects["moving"], meshing=cells, eps=eps, squeeze=False),
                axis=(1, 3),
            )
            for cells, eps in LEVELS
        ]
    )
    their_doubt = np.linalg.norm(levels[:-1] - levels[-1], axis=-1).max(axis=0)
    ours = np.array([results.force("moving"), results.torque("moving")])
    our_doubt = np.array([results.force_error("moving"), results.torque_error("moving")])
    distance = np.linalg.norm(ours - levels[-1], axis=-1)
    force, torque = np.max(distance / (our_doubt + their_doubt), axis=1)
    relative = np.max(distance[0] / np.linalg.norm(ours[0], axis=-1))
    return Agreement(field_ratio(objects, results), force, torque, relative, results.converged)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scenes", type=int, default=50)
    parser.add_argument("--first-seed", type=int, default=100)
    options = parser.parse_args()
    found = []
    for seed in range(options.first_seed, options.first_seed + options.scenes):
        tolerance = 1e-3 if seed % 3 else 1e-4
        found.append(one := judge(seed, tolerance))
        print(
            f"seed {seed} at {tolerance:.0e}: field {one.field:.2f}, force {one.force:.2f} "
            f"({one.force_distance:.1e} apart), torque {one.torque:.2f}"
            + "; not converged" * (not one.converged),
            flush=True,
        )
    worst = np.max([(one.field, one.force, one.torque) for one in found], axis=0)
    print("worst distance over allowed: field {:.2f}, force {:.2f}, torque {:.2f}".format(*worst))
    distances = [one.force_distance for one in found]
    print(f"forces apart: median {np.median(distances):.1e}, most {max(distances):.1e}")
    raise SystemExit(0 if np.all(worst <= 1) else 1)


if __name__ == "__main__":
    main()
