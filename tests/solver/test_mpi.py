"""The same answers under mpirun."""
import json
import os
import re
import select
import subprocess

import pytest
from bodies import CUBES, assert_agree, box, cylinder, distance, pair, sphere, up


def on_ranks(magref, ranks, command, case, *options):
    launcher = [
        "mpirun",
        "--allow-run-as-root",
        "--oversubscribe",
        "--bind-to",
        "none",
        "--mca",
        "btl",
        "self,vader",
        "-np",
        ranks,
    ]
    return subprocess.run(
        map(str, [*launcher, magref.program, command, magref.write(case), "--json", *options]),
        cwd=magref.folder,
        capture_output=True,
        text=True,
        timeout=400,
    )


STEEL = {"steel": {"bh": {"H": [100, 600, 2100, 43000], "B": [0.1, 1, 1.5, 2.1]}}}
CASES = {
    "linear": {**CUBES, "probes": [[0, 2, 7]], "tolerance": 3e-4},
    "nonlinear": pair(
        cylinder(9, 6, inner_radius=6, turns=500, current=30),
        box([5, 5, 8], up(8), material="steel"),
        materials=STEEL,
        tolerance=1e-3,
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_one_solve_on_one_two_and_four_ranks(magref, name):
    alone = magref.point(CASES[name])
    for ranks in (2, 4):
        done = on_ranks(magref, ranks, "solve", CASES[name], "--out", ranks)
        assert done.returncode == 0, done.stderr
        shared = json.loads(done.stdout)["points"][0]
        ours, theirs = shared["bodies"]["b"], alone["bodies"]["b"]
        assert distance(ours["force"], theirs["force"]) < 0.3 * theirs["force_error"]
        assert_agree(ours, theirs, "force_maxwell")
        for probe, other in zip(shared["probes"], alone["probes"]):
            assert_agree(probe, other, "B")
        for coil in shared["coils"]:
            assert_agree(shared["coils"][coil], alone["coils"][coil], "flux_linkage")
            assert_agree(shared["coils"][coil], alone["coils"][coil], "inductance")
        assert len(list((magref.folder / str(ranks)).glob("fields_rank*.vtk"))) == ranks


@pytest.mark.parametrize("name", CASES)
def test_on_one_mesh_the_ranks_state_the_same_errors(magref, name):
    """What the iteration leaves differs with the ranks, and may steer a refinement elsewhere."""
    options = ("--max-unknowns", 100, "--", "-ksp_rtol", 1e-9, "-ksp_atol", 0)
    alone = magref.point(CASES[name], *options, status=1)["bodies"]["b"]
    for ranks in (2, 4):
        done = on_ranks(magref, ranks, "solve", CASES[name], *options)
        shared = json.loads(done.stdout)["points"][0]["bodies"]["b"]
        assert distance(shared["force"], alone["force"]) < 1e-3 * alone["force_error"]
        assert shared["force_error"] == pytest.approx(alone["force_error"], rel=1e-2)


@pytest.mark.parametrize("whole", [[], ["-whole_matrix"]])
def test_options_put_algebraic_multigrid_at_the_bottom(magref, whole):
    case = {**CUBES, "tolerance": 3e-2}
    options = [*whole, "-bottom_pc_type", "gamg", "-bottom_ksp_view"]
    done = on_ranks(magref, 2, "solve", case, "--", *options)
    assert done.returncode == 0 and "type: gamg" in done.stderr and "mpiaij" in done.stderr
    shared = json.loads(done.stdout)["points"][0]
    rows = max(map(int, re.findall(r"rows=(\d+)", done.stderr)))
    assert (rows == shared["unknowns"]) == bool(whole)
    assert_agree(shared["bodies"]["b"], magref.point(case)["bodies"]["b"], "force")


def test_a_sweep_across_ranks(magref):
    case = pair(sphere(2, polarization=up(1)), sphere(1, "z", mu_r=7), sweep={"z": [4, 5, 6, 7, 8]})
    assert json.loads(on_ranks(magref, 3, "solve", case, "--out", "out").stdout) == magref.json(
        "solve", case
    )


def test_bad_input_ends_every_rank_with_one_message(magref):
    done = on_ranks(magref, 2, "solve", pair(sphere(2, mu_r=2), sphere(-1, 5)))
    assert done.returncode == 2 and done.stderr.count("case.yaml:1:") == 1 and not done.stdout


def test_results_wait_until_the_launcher_has_read_the_warnings(magref):
    """Open MPI 5 would join half a line of either stream to the other."""
    case = magref.write(pair(cylinder(2, 2, polarization=up(1)), cylinder(2, 2, 4, mu_r=9)))
    with subprocess.Popen(
        [magref.program, "solve", case, "--json", "--max-unknowns", "100", "--tol", "1e-7"],
        cwd=magref.folder,
        env={**os.environ, "PMIX_RANK": "0", "OMPI_COMM_WORLD_SIZE": "1"},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
    ) as program:
        select.select([program.stderr], [], [])
        assert not select.select([program.stdout], [], [], 0.3)[0]
        first = os.read(program.stderr.fileno(), 1 << 16)
        assert first.startswith(b"warning: ") and first.endswith(b"\n")
        assert not json.loads(program.communicate()[0])["converged"]
