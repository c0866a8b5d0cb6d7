"""A case on standard input, and parameters that pick from a list."""

import json

import numpy as np
import pytest
from bodies import MU0, pair, sphere, up

SIZES = pair(
    sphere("r", polarization=up(1)),
    sphere(2, "z", polarization=up(1)),
    parameters={
        "r": {"by": "size", "values": [3, "1/4 in", "2 * 2", 1]},
        "z": {"by": "3 - size", "values": [10, 11, 12, 13]},
    },
    sweep={"size": [0, 1, 2, 3]},
)


def forces(document):
    return [p["models"]["dipole"]["bodies"]["b"]["force"][2] for p in document["points"]]


def pull(radius, z):
    volumes = (4 / 3 * np.pi) ** 2 * (2e-6 * np.array(radius)) ** 3
    return -1.5 / (np.pi * MU0) * volumes / (1e-3 * np.array(z)) ** 4


def test_listed_parameters_change_together(magref):
    found = magref.json("analytic", SIZES, "--models", "dipole")
    assert forces(found) == pytest.approx(pull([3, 6.35, 4, 1], [13, 12, 11, 10]))
    pinned = magref.json("analytic", SIZES, "--models", "dipole", "--set", "r=5", "--set", "size=1")
    assert forces(pinned) == pytest.approx(pull([5], [12]))


def test_listed_poses_are_no_motion_even_in_a_line(magref):
    assert not magref.json("analytic", SIZES, "--set", "r=5").get("motion")


@pytest.mark.parametrize(
    "r, sweep, words",
    [
        ({"by": "size", "values": [1, 2]}, [0, 2], "no value where 'size' is 2"),
        ({"by": "size", "values": [1, 2]}, [0.5], "no value where 'size' is 0.5"),
        ({"by": "size", "values": [1, 2]}, {"from": 0, "to": 1}, "no value where 'size' is"),
        ({"by": "r", "values": [1, 2]}, [0], "in terms of itself"),
        ({"by": "size", "values": []}, [0], "needs an index and a list"),
        ({"values": [1]}, [0], "needs an index and a list"),
        ({"by": "size", "values": [[1]]}, [0], "give one number or formula"),
        ({"by": "size", "values": ["1 T"]}, [0], "'r'"),
        ({"from": 1, "to": 2}, [0], "under 'sweep'"),
    ],
)
def test_a_bad_list_is_refused(magref, r, sweep, words):
    case = {**SIZES, "parameters": {"r": r, "z": 20}, "sweep": {"size": sweep}}
    message = magref.run("check", case, status=2).stderr
    assert message.startswith("case.yaml:1: ") and words in message


def test_a_piped_case_is_read_like_a_file(magref):
    text = json.dumps({"length_unit": "mm", **SIZES})
    options = ("--json", "--tol", 1e-2, "--progress", "--quiet", "--out", "out", "--no-fields")
    done = magref.run("compare", None, "-", *options, input=text)
    assert forces(json.loads(done.stdout)) == pytest.approx(pull([3, 6.35, 4, 1], [13, 12, 11, 10]))
    assert "progress: 4 of 4 points, about 0 s left" in done.stderr.splitlines()
    written = {path.suffix for path in (magref.folder / "out").iterdir()}
    assert written == {".json", ".csv", ".svg", ".html"}
    assert magref.run("check", None, "-", input="\n\nbody: 1", status=2).stderr.startswith(
        "<stdin>:3"
    )
    assert "name a file" in magref.run("fit", None, "-", input="", status=2).stderr
