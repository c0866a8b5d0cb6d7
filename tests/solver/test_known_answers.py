"""Solves with closed-form answers, and with answers from other solvers."""
import numpy as np
import pytest
from bodies import (
    CUBES,
    CUBES_FORCE,
    DISCS,
    DISCS_FORCE,
    assert_holds,
    box,
    cylinder,
    pair,
    sphere,
    up,
)
from exact import sections, solids

SOFT_SPHERE = pair(sphere(5, polarization=up(1.2)), sphere(8, 15, mu_r=200))


def spring(z):
    size = [12.5, 12.5, 25]
    return {
        "bodies": {
            "left": box(size, [-12.85, 0, 0], polarization=up(1.39)),
            "right": box(size, [12.85, 0, 0], polarization=up(-1.39)),
            "b": box(size, up(z), polarization=[1.39, 0, 0]),
        },
        "forces_on": ["b"],
    }


CYLINDERS = pair(
    cylinder(20, 40, polarization=up(1.3)), cylinder(15, 30, 50, polarization=up(-1.3))
)
TURNED = pair(
    box([10] * 3, polarization=up(1.46)),
    box([10, 10, 4], [0, 6, 16], polarization=up(-1.46), rotate={"axis": [1, 0, 0], "angle": 30}),
)
SPATIAL = {
    "discs": (DISCS, up(DISCS_FORCE), None),
    "cubes": (CUBES, CUBES_FORCE, [9.09549945e-3, 0, 0]),
    "spring at 0": (spring(0), up(98.1190765), None),
    "spring at 5": (spring(5), up(49.4503115), None),
    "spring at 12.5": (spring(12.5), up(9.7513789), None),
    "Akoun and Yonnet": (
        pair(
            box([20, 12, 6], polarization=up(0.38)),
            box([12, 20, 6], [-4, -4, 8], polarization=up(0.38)),
        ),
        [0.58835582, 0.58835582, -1.77364039],
        None,
    ),
    "turned box": (TURNED, [0, 2.13197241, 1.38088317], [1.50724852e-2, 0, 0]),
    "cylinders": (CYLINDERS, up(111.4896456), None),
    "distant spheres": (
        pair(sphere(5, polarization=up(1)), sphere(5, 100, polarization=up(1))),
        up(-1 / 960),
        None,
    ),
    "soft sphere": (SOFT_SPHERE, up(-2.59179483), None),
}


@pytest.mark.parametrize("name", SPATIAL)
def test_forces_in_3d(magref, name):
    case, force, torque = SPATIAL[name]
    body = magref.point(case, "--model", "3d")["bodies"]["b"]
    assert_holds(body, "force", force, 1e-4)
    assert_holds(body, "force_maxwell", force)
    if torque:
        assert_holds(body, "torque", torque)


def solid(shape, half, center, polarization):
    return solids.Solid(
        shape, np.array(half) * 1e-3, np.array(polarization, float), np.array(center) * 1e-3
    )


def test_2d_to_eight_digits(magref):
    cylinders = solids.wrench(
        solid("cylinder", [20, 20, 20], up(0), up(1.3)),
        solid("cylinder", [15, 15, 15], up(50), up(-1.3)),
    )[0]
    bars = sections.wrench(
        solid("box", [5, 2, 1], up(0), [0, 1.2, 0]),
        solid("box", [3, 4, 1], [3, 9, 0], [1.2, 0, 0]),
        0.02,
    )[0]
    assert cylinders[2] == pytest.approx(111.4896456, abs=1e-7)
    assert bars[:2] == pytest.approx([9.04193518, -7.96925703], abs=1e-8)
    planar = pair(
        box([10, 4], polarization=[0, 1.2]),
        box([6, 8], [3, 9], polarization=[1.2, 0]),
        model="planar",
        depth=20,
    )
    for case, force in ((DISCS, up(DISCS_FORCE)), (CYLINDERS, cylinders), (planar, bars)):
        assert_holds(magref.point(case, "--tol", 1e-8)["bodies"]["b"], "force", force, 1e-8)


def test_soft_sphere_in_axisymmetry(magref):
    assert_holds(
        magref.point(SOFT_SPHERE, "--tol", 1e-7)["bodies"]["b"],
        "force",
        up(-2.59179483),
        1e-7,
        1e-8,
    )


@pytest.mark.parametrize("model", ["3d", "axisymmetric"])
def test_field_inside_a_sphere(magref, model):
    case = {
        "bodies": {"a": sphere(5, polarization=up(1.2), mu_r=1.05)},
        "probes": [[1, 0.5, 2]],
        "model": model,
    }
    assert_holds(magref.point(case)["probes"][0], "B", up(2.4 / 3.05), 1e-4)


@pytest.mark.parametrize("model", ["3d", "axisymmetric"])
def test_soft_sphere_in_an_applied_field(magref, model):
    case = {
        "bodies": {"a": sphere(5, mu_r=100)},
        "applied_field": up(0.1),
        "probes": [[1, 0, 1]],
        "model": model,
    }
    assert_holds(magref.point(case)["probes"][0], "B", up(0.1 * 300 / 102), 1e-4)


def test_torque_of_an_applied_field(magref):
    case = {"bodies": {"a": box([4, 5, 6], polarization=up(1.2))}, "applied_field": [0.1, 0, 0]}
    assert_holds(
        magref.point(case)["bodies"]["a"],
        "torque",
        [0, 1.2 * 120e-9 * 0.1 / (4e-7 * np.pi), 0],
        1e-4,
    )


@pytest.mark.parametrize("tolerance", [1e-4, 1e-6])
def test_fields_on_and_just_off_a_round_surface(magref, tolerance):
    points = np.array(
        [
            [r * np.sin(a), 0, r * np.cos(a)]
            for r in (5, 5.005, 5.1)
            for a in np.arange(0.1, 3, 0.37)
        ]
    )
    case = {
        "bodies": {"a": sphere(5, polarization=up(1))},
        "probes": points,
        "tolerance": tolerance,
    }
    for probe, exact in zip(
        magref.point(case)["probes"], solids.dipole_field(np.array(up(4 / 3 * np.pi * 125)), points)
    ):
        assert_holds(probe, "B", exact)
