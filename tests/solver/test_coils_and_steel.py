"""Coils, saturating steel, contact, CAD solids and grades."""
import subprocess

import numpy as np
import pytest
from bodies import (
    CUBES,
    CUBES_FORCE,
    MU0,
    assert_agree,
    assert_holds,
    box,
    cylinder,
    pair,
    sphere,
    up,
)

STEEL = {
    "steel": {
        "bh": {
            "H": [100, 250, 600, 2100, 10000, 43000, 135000],
            "B": [0.05, 0.4, 1, 1.5, 1.8, 2.1, 2.3],
        }
    }
}


def coil(z=0, current=0.5, **keys):
    return cylinder(11, 10, z, **{"inner_radius": 8, "turns": 300, "current": current, **keys})


@pytest.mark.parametrize("inner", [8, 11])
def test_linkage_inductance_and_coupling_match_the_bessel_integrals(magref, inner):
    case = pair(coil(inner_radius=inner), cylinder(5, 8, 6, magnetization=up(1e6)), tolerance=1e-6)
    point = magref.json("compare", case)["points"][0]
    ours, exact = point["coils"]["a"], point["models"]["bessel"]["coils"]["a"]
    alone = magref.json("analytic", {"bodies": {"a": coil(current=1, inner_radius=inner)}})[
        "points"
    ][0]
    assert_holds(ours, "flux_linkage", exact["flux_linkage"], 1e-6)
    assert_holds(ours, "coupling", exact["coupling"])
    assert_holds(ours, "inductance", alone["models"]["bessel"]["coils"]["a"]["flux_linkage"])


def test_force_per_ampere_is_the_slope_of_the_linkage(magref):
    case = pair(
        coil("z", 1e-3),
        cylinder(5, 8, 6, magnetization=up(1e6)),
        sweep={"z": [-0.01, 0, 0.01]},
        tolerance=1e-8,
    )
    below, at, above = magref.json("solve", case)["points"]
    slope = (above["coils"]["a"]["flux_linkage"] - below["coils"]["a"]["flux_linkage"]) / 2e-5
    assert at["bodies"]["a"]["force"][2] / 1e-3 == pytest.approx(slope, rel=1e-5)


def test_a_two_wire_line(magref):
    case = pair(
        cylinder(1, 1, center=[-5, 0], turns=3, current=2),
        cylinder(1, 1, center=[5, 0], turns=-3, current=2),
        model="planar",
        depth=1000,
        tolerance=1e-6,
    )
    result = magref.json("solve", case)
    assert_holds(
        result["points"][0]["bodies"]["b"], "force", [MU0 * 36 / (2 * np.pi * 0.01), 0, 0], 1e-6
    )
    assert (
        result["points"][0]["coils"]["b"]["inductance"] is None
        and "return side" in result["warnings"][0]
    )
    for body in case["bodies"].values():
        body["group"] = "line"
    line, inductance = magref.point(case)["coils"]["line"], 9 * MU0 / np.pi * (np.log(10) + 0.25)
    assert_holds(line, "inductance", inductance)
    assert_holds(line, "flux_linkage", 2 * inductance, 1e-6)


def test_a_net_current_beside_a_soft_rod_and_in_an_applied_field(magref):
    wire = cylinder(1, 1, center=[10, 0], turns=1, current=50)
    point = magref.point(
        pair(cylinder(6, 1, mu_r=9), wire, model="planar", depth=1000, tolerance=1e-6)
    )
    images = 0.8 * (
        1 / 0.0064 - 1 / 0.01
    )  # one at radius^2 / distance, and its opposite at the centre
    assert_holds(point["bodies"]["b"], "force", [-MU0 * 2500 / (2 * np.pi) * images, 0, 0], 1e-6)
    assert point["coils"]["b"]["flux_linkage"] is None
    point = magref.point(
        {"bodies": {"b": wire}, "model": "planar", "depth": 1000, "applied_field": [0.2, 0]}
    )
    assert_holds(point["bodies"]["b"], "force", [0, 10, 0], 1e-4)
    assert "third_law" not in point


def test_a_core_of_mu_10000_agrees_between_models(magref):
    case = pair(coil(), cylinder(5, 24, 4, mu_r=1e4), probes=[[1, 0, 2]])
    spatial, turned = magref.point(case, "--model", "3d", "--tol", 1e-2), magref.point(
        case, "--tol", 1e-6
    )
    assert_agree(spatial["bodies"]["b"], turned["bodies"]["b"])
    assert_agree(spatial["probes"][0], turned["probes"][0], "B")
    for key in ("flux_linkage", "inductance", "coupling"):
        assert_agree(spatial["coils"]["a"], turned["coils"]["a"], key)


def test_a_closed_core_through_a_racetrack_in_3d(magref):
    core = cylinder(14, 4, inner_radius=10, mu_r=1e6)
    track = {
        "shape": "racetrack",
        "size": [9, 9, 2],
        "corner_radius": 0.5,
        "thickness": 1,
        "turns": 10,
        "current": 1e-4,
        "center": [12, 0, 0],
        "rotate": {"axis": [1, 0, 0], "angle": -90},
    }
    point = magref.point(pair(core, track, forces_on=[], tolerance=1e-3))
    toroid = 1e6 * MU0 * 100 * 4e-3 / (2 * np.pi) * np.log(1.4)
    assert_holds(
        point["coils"]["b"], "flux_linkage", 1e-4 * toroid, 1e-3, slack=2e-4 * 1e-4 * toroid
    )  # the leakage


def test_a_round_racetrack_is_a_cylindrical_coil(magref):
    track = {
        "shape": "racetrack",
        "size": [22, 22, 10],
        "corner_radius": 11,
        "thickness": 3,
        "turns": 300,
        "current": 0.5,
    }
    assert_holds(
        magref.point(pair(track, cylinder(5, 8, 6, magnetization=up(1e6)), tolerance=1e-3))[
            "bodies"
        ]["b"],
        "force",
        up(-0.446332928),
    )


def test_leaving_the_table_warns_and_failing_newton_is_no_result(magref):
    case = {
        "bodies": {"a": sphere(5, material="steel")},
        "materials": STEEL,
        "applied_field": up(1.5),
        "probes": [up(0)],
    }
    assert "beyond the end of the B-H table" in magref.json("solve", case)["warnings"][0]
    done = magref.run("solve", case, "--", "-snes_max_it", 1, status=3)
    assert "did not converge" in done.stderr and not done.stdout


@pytest.mark.parametrize("model, tolerance", [("axisymmetric", 1e-6), ("3d", 5e-3)])
def test_touching_cylinders(magref, model, tolerance):
    case = pair(
        cylinder(5, 6, polarization=up(1.2)),
        cylinder(3, 4, 5, polarization=up(1.2)),
        model=model,
        tolerance=tolerance,
    )
    point = magref.json("compare", case, "--models", "bessel")["points"][0]
    assert_holds(
        point["bodies"]["b"], "force", point["models"]["bessel"]["bodies"]["b"]["force"], tolerance
    )
    assert point["bodies"]["b"]["force_maxwell"] is None and point["third_law"]["ok"]


@pytest.mark.parametrize("model", ["axisymmetric", "3d"])
def test_touching_spheres(magref, model):
    body = magref.point(
        pair(
            sphere(5, polarization=up(1)),
            sphere(5, 10, polarization=up(1)),
            model=model,
            tolerance=3e-3,
        )
    )["bodies"]["b"]
    assert_holds(body, "force", up(-1e4 / 960), 3e-3)
    assert body["force_maxwell"] is None


def test_contact_with_steel_is_the_limit_of_a_closing_gap(magref):
    case = pair(
        cylinder(5, 5, "2.5 + gap", polarization=up(1.2)),
        cylinder(12, 3, -1.5, material="steel"),
        materials=STEEL,
        sweep={"gap": [0, 1e-3, 2e-3]},
    )
    closed, near, further = (
        point["bodies"]["a"]["force"][2] for point in magref.json("solve", case)["points"]
    )
    assert closed < near < further and closed == pytest.approx(2 * near - further, rel=1e-3)


def test_a_gap_of_a_thousandth_keeps_the_mesh_small(magref):
    case = pair(
        box([10] * 3, polarization=up(1)),
        box([8, 6, 5], [3, 1, 7.51], polarization=up(1)),
        tolerance=3e-3,
    )
    point = magref.json("compare", case, "--models", "charge", "--max-unknowns", 250000)["points"][
        0
    ]
    assert_holds(
        point["bodies"]["b"], "force", point["models"]["charge"]["bodies"]["b"]["force"], 3e-3
    )


@pytest.mark.parametrize("gap, tolerance", [(0.1, 3e-3), (0, 5e-2)])
def test_a_cylinder_lying_over_a_plate(magref, gap, tolerance):
    rod = cylinder(3, 8, 5 + gap, rotate={"axis": [1, 0, 0], "angle": 90}, polarization=[0, 1.2, 0])
    case = pair(box([20, 20, 4], polarization=up(1.2)), rod, tolerance=tolerance)
    point = magref.json("compare", case, "--models", "charge")["points"][0]
    exact = point["models"]["charge"]["bodies"]["b"]["force"]
    assert_holds(point["bodies"]["b"], "force", exact, 1.02 * tolerance)
    assert (point["bodies"]["b"]["force_maxwell"] is None) == (gap == 0)


def export(magref, name, geometry):
    (magref.folder / "solid.geo").write_text(f'SetFactory("OpenCASCADE");\n{geometry}\n')
    subprocess.run(
        ["gmsh", "solid.geo", "-0", "-o", name, "-v", "0"],
        cwd=magref.folder,
        check=True,
        capture_output=True,
    )
    return magref.folder / name


@pytest.mark.parametrize("name, side", [("mm.step", 10), ("metres.stp", 0.01), ("bare.brep", 10)])
def test_a_box_from_a_file(magref, name, side):
    path = export(
        magref, name, f"Box(1) = {{{-side / 2}, {-side / 2}, {-side / 2}, {side}, {side}, {side}}};"
    )
    if "metres" in name:
        path.write_text(path.read_text().replace(".MILLI.", "$"))
    solid = {"shape": "file", "path": name, "center": [0, 5, 20], "polarization": up(-1.41)}
    body = magref.point(pair(CUBES["bodies"]["a"], solid, tolerance=1e-3))["bodies"]["b"]
    assert_holds(body, "force", CUBES_FORCE, 1e-3)
    assert_holds(body, "torque", [9.09549945e-3, 0, 0])


def test_a_curved_solid_from_a_file(magref):
    export(
        magref,
        "ring.step",
        "Cylinder(1) = {0,0,-2,0,0,4,6}; Cylinder(2) = {0,0,-2,0,0,4,3};"
        "BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};",
    )
    pose = {"center": [1, 2, 12], "rotate": {"axis": [1, 0, 0], "angle": 20}, "polarization": up(1)}
    exact = magref.json(
        "analytic", pair(CUBES["bodies"]["a"], cylinder(6, 4, inner_radius=3, **pose))
    )["points"][0]["models"]["charge"]
    body = magref.point(
        pair(CUBES["bodies"]["a"], {"shape": "file", "path": "ring.step", **pose}, tolerance=1e-3)
    )["bodies"]["b"]
    assert_holds(body, "force", exact["bodies"]["b"]["force"], 1e-3)


def test_faulty_solids_exit_2(magref):
    whole = export(magref, "box.step", "Box(1) = {0,0,0,1,1,1};").read_text()
    export(magref, "open.step", "Box(1) = {0,0,0,1,1,1}; Delete{Volume{1}; Surface{1};}")
    (magref.folder / "short.step").write_text(whole[: len(whole) // 2])
    (magref.folder / "holed.step").write_text(whole[:900] + whole[1500:])
    (magref.folder / "text.step").write_text("not a solid")
    for name in ("open.step", "short.step", "holed.step", "text.step", "missing.step"):
        done = magref.run(
            "solve", {"bodies": {"a": {"shape": "file", "path": name, "mu_r": 5}}}, status=2
        )
        assert done.stderr.startswith("case.yaml:1: ") and name in done.stderr and not done.stdout


def test_a_grade_states_its_remanence_and_spread(magref):
    case = {"bodies": {"a": sphere(5, material="N42", direction=up(3))}, "probes": [up(0)]}
    result = magref.json("solve", case)
    assert result["grades"]["N42"] == {"Br": 1.3, "Br_range": [1.28, 1.32], "mu_r": 1.05}
    assert_holds(result["points"][0]["probes"][0], "B", up(2.6 / 3.05))
    assert "1.28 to 1.32 T" in magref.run("solve", case).stdout
