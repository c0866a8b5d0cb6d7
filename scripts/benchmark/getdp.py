"""The peer: GetDP with the tuned third-order models in scripts/getdp."""

import shutil
import tempfile
from pathlib import Path

from benchmark.timing import ONE_CORE, ROOT, Run, run

# For each model: the mesh density of each level, and the matrix entries to reserve in a row.
DENSITIES = {
    "A": (0.5, 0.7, 1, 1.5, 2.2, 4),
    "B": (0.75, 1, 1.25, 1.6, 2, 3),
    "C": (0.7, 1, 1.3, 1.7, 2.2, 2.8),
}
ROW_ENTRIES = {"A": 70, "B": 600, "C": 600}
DIRECT = "-ksp_type preonly -pc_type cholesky -pc_factor_mat_solver_type cholmod"
ITERATIVE = "-ksp_type cg -pc_type sor -ksp_rtol 1e-8 -ksp_error_if_not_converged"
QUICK_START = {
    "LC_ALL": "C",
    "OMP_NUM_THREADS": "1",
    "OPENBLAS_NUM_THREADS": "1",
    "OMPI_MCA_ess_singleton_isolated": "1",
    "OMPI_MCA_btl": "self",
    "OMPI_MCA_pml": "ob1",
}


def solve(model: str, level: int, half: bool = False) -> Run:
    """Meshes and solves; the output is the force's three components."""
    numbers = f"-setnumber n {DENSITIES[model][level - 1]} -setnumber half {int(half)}"
    meshing = f"gmsh {model}.geo -{2 if model == 'A' else 3} -v 2 {numbers}"
    solving = (
        f"getdp {model}.pro -solve Run -pos Force -bin -v 3 {numbers} "
        f"-petsc_prealloc {ROW_ENTRIES[model]} {DIRECT if model == 'A' else ITERATIVE}"
    )
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(ROOT / "scripts/getdp", folder, dirs_exist_ok=True)
        runs = [
            run(*ONE_CORE, *line.split(), folder=folder, environment=QUICK_START)
            for line in (meshing, solving)
        ]
        force = (Path(folder) / "force.txt").read_text().split()[1:4]
    return Run(
        sum(one.seconds for one in runs), max(one.megabytes for one in runs), " ".join(force), ""
    )
