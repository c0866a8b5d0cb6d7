"""`pip install` from the source, into a new environment."""

import json
import os
import subprocess
import venv

from conftest import ROOT


def test_the_installed_package_solves_and_validates_outside_the_checkout(tmp_path):
    variables = {
        name: value
        for name, value in os.environ.items()
        if name not in ("PYTHONPATH", "MAGREF_PROGRAM")
    }

    def run(tool, *words):
        command = [tmp_path / "new/bin" / tool, *words]
        return subprocess.check_output(command, cwd=tmp_path, env=variables, text=True)

    venv.create(tmp_path / "new", with_pip=True, symlinks=True)
    # Without optimization it builds in a third of the time.
    run("pip", "install", "--quiet", "--config-settings", "cmake.build-type=Debug", ROOT)
    (share,) = tmp_path.glob("new/lib/*/site-packages/_magref_program/share/magref")
    assert json.loads(run("magref", "validate", share / "validation/soft-sphere.yaml", "--json"))[
        "passed"
    ]
    script = f"""
import magref
case = {str(share / "examples/discs.yaml")!r}
results = magref.solve(case, tol=0.1, set={{"gap": 2}}, model="3d", petsc="-ksp_type cg")
print("magref", magref.__version__, results.converged)
"""
    assert run("python", "-c", script) == run("magref", "--version").strip() + " True\n"
