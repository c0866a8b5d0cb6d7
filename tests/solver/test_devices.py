"""What makes real devices quick, counted in unknowns and iterations."""

import re

import pytest
from bodies import CUBES, assert_holds, box, cylinder, pair, sphere, up

SHEETS = pair(
    box([50, 20, 0.3], up(0), polarization=up(0.2)),
    box([50, 20, 0.3], [3, 2, 0.8], polarization=up(0.2)),
    tolerance=1e-3,
)
RINGS = pair(
    cylinder(20, 6, inner_radius=16, polarization=up(1.3)),
    {**cylinder(15, 6, inner_radius=11, polarization=up(1.3)), "center": [0.3, 0, 0.5]},
    tolerance=1e-3,
)


def exact(magref, case):
    points = magref.json("analytic", case, "--models", "charge")["points"]
    return [point["models"]["charge"] for point in points]


@pytest.mark.parametrize("case", [SHEETS, RINGS], ids=["sheets", "rings"])
def test_thin_bodies_and_round_gaps_need_few_unknowns(magref, case):
    point = magref.point(case, "--max-unknowns", 120_000)
    assert_holds(
        point["bodies"]["b"], "force", exact(magref, case)[0]["bodies"]["b"]["force"], 1e-3
    )


def test_a_looser_tolerance_takes_fewer_unknowns(magref):
    counts = [magref.point(CUBES, "--tol", 10.0**-digits)["unknowns"] for digits in (1, 3, 4, 5)]
    assert counts == sorted(set(counts))


def test_what_the_iteration_leaves_in_a_step_is_not_chased_with_finer_cells(magref):
    bar = [12.5, 12.5, 25]
    bodies = {
        "left": box(bar, [-12.85, 0, 0], polarization=up(1.39)),
        "right": box(bar, [12.85, 0, 0], polarization=up(-1.39)),
        "moving": box(bar, up(5), polarization=[1.39, 0, 0]),
    }
    case = {"bodies": bodies, "forces_on": ["moving"], "symmetry": "none", "tolerance": 1.5e-4}
    point = magref.point(case, "--max-unknowns", 200_000)
    known = exact(magref, case)[0]["bodies"]["moving"]["force"]
    assert_holds(point["bodies"]["moving"], "force", known, 1.5e-4)


def test_the_forces_in_a_ring_of_close_cubes_need_few_unknowns(magref):
    cube = box(
        [10, 10, 10],
        ["18.3 * cosd(45 * k)", "18.3 * sind(45 * k)", 0],
        polarization=[1.3, 0, 0],
        repeat={"k": 8},
        rotate={"axis": [0, 0, 1], "angle": "45 * k"},
    )
    case = {"bodies": {"cube": cube}, "tolerance": 1e-4}
    point = magref.point(case, "--max-unknowns", 250_000)
    for name, known in exact(magref, case)[0]["bodies"].items():
        assert_holds(point["bodies"][name], "force", known["force"], 1e-4)


def test_a_sweep_meets_its_tolerance_where_its_pilot_needed_closer_curves(magref):
    """A probe near a sphere feels the ripple of its bent cells."""
    case = pair(
        sphere(8, polarization=[0.3, 0.1, -0.25]),
        box([3, 3, 7], [-5, "12 + 2 * step", -7], polarization=up(-0.8)),
        probes=[[0.5, -5.5, -11]],
        sweep={"step": [0, 1, 2]},
        tolerance=1e-4,
    )
    for point, known in zip(magref.json("solve", case)["points"], exact(magref, case)):
        assert point["converged"]
        assert_holds(point["probes"][0], "B", known["probes"][0]["B"])


def test_threads_change_no_digit(magref):
    """In steel, and large enough for two domains."""
    steel = {"bh": {"H": [100, 600, 2100, 43000], "B": [0.1, 1, 1.5, 2.1]}}
    case = pair(
        box([10, 10, 10], [3, 2, 6], polarization=up(1.3)),
        box([30, 30, 2], up(-1), material="steel"),
        materials={"steel": steel},
        probes=[[0, 0, 14]],
        tolerance=5e-3,
    )
    alone = magref.json("solve", case, "--jobs", 1)
    assert alone["points"][0]["unknowns"] > 30_000
    assert magref.json("solve", case, "--jobs", 2) == alone


def test_a_map_of_the_field_holds_across_mirrors(magref):
    """The spheres of the probes near the planes x = 0 and y = 0 reach through them."""
    grid = {"from": [-9, -6, 7], "to": [9, 12, 7], "points": [7, 7, 1]}
    magnet = box([10, 10, 10], up(0), polarization=[1.3, 0, 0])
    case = {
        "bodies": {"a": magnet},
        "forces_on": [],
        "probes": [grid, [1, 1, 2]],
        "tolerance": 1e-4,
    }
    point = magref.point(case, "--max-unknowns", 100_000)
    for probe, known in zip(point["probes"], exact(magref, case)[0]["probes"]):
        assert_holds(probe, "B", known["B"])


def test_iterations_do_not_grow_with_the_mesh(magref):
    def most_iterations(count):
        cube = box([10, 10, 10], ["12 * k", 0, 0], polarization=[1, 0.3, 0.5], repeat={"k": count})
        case = {"bodies": {"cube": cube}, "forces_on": ["cube_0"], "tolerance": 0.03}
        done = magref.run("solve", case, "--json", "--", "-ksp_converged_reason", "-ksp_atol", 1e-5)
        return max(map(int, re.findall(r"iterations (\d+)", done.stderr)))

    assert 5 < most_iterations(16) <= 1.3 * most_iterations(2)


@pytest.mark.parametrize("gap", [0.4, 4])
def test_the_pull_on_a_cones_tip_is_that_of_the_axisymmetric_model(magref, gap):
    outline = [[0, gap], [3, gap + 7], [3, gap + 11], [0, gap + 11]]
    cone = {"shape": "revolve", "outline": outline, "mu_r": 30}
    case = pair(cylinder(2.5, 4, -2, polarization=up(1.2)), cone)
    reference = magref.point(case, "--tol", 1e-6)["bodies"]["b"]["force"]
    point = magref.point(case, "--model", "3d", "--tol", 1e-3)
    assert_holds(point["bodies"]["b"], "force", reference, 1e-3)
