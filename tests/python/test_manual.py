"""The Python of the README, the manual and the examples runs as written."""

import re
import runpy

import numpy as np
import pytest
from conftest import ROOT

pytestmark = [pytest.mark.usefixtures("package"), pytest.mark.filterwarnings("error")]


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_snippets(page):
    names = {}
    for snippet in re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(), re.DOTALL):
        exec(snippet, names)
        assert names["results"].converged
    assert names["results"].force("upper")[0, 2] < 0  # the last pair attracts


def test_a_magpylib_model_is_right_until_it_leaves_things_out(capsys):
    runpy.run_path(ROOT / "examples/check_magpylib.py")
    misses = re.findall(r"off by (\S+)% in the force", capsys.readouterr().out)
    ideal, permeable, steel = map(float, misses)
    assert ideal < 0.1 and 2 < permeable < steel


def test_the_spring_comes_nearer_its_aim():
    names = runpy.run_path(ROOT / "examples/optimise_spring.py")
    assert np.linalg.norm(names["best"].fun) < 0.5 * np.linalg.norm(
        names["misses"](names["START"].values())
    )
