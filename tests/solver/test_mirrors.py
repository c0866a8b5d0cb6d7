"""A solve on one side of its mirror planes gives what the whole gives."""
import pytest
from bodies import assert_agree, box, cylinder, pair, up

MAGNET = box([8, 6, 4], polarization=up(1.2))
ON_ITS_SIDE = {"axis": [0, 1, 0], "angle": 90}
COIL = {"shape": "racetrack", "size": [12, 10, 4], "corner_radius": 0, "thickness": 2}
TWINS = {
    name: box([4, 5, 3], [3 * side, 1, 7], polarization=[0.7, 0.2 * side, side], group="b")
    for name, side in (("left", -1), ("right", 1))
}
CASES = {
    "twins": ("x", {"bodies": {"a": box([8, 6, 4], polarization=[1, 0, 0]), **TWINS}}),
    "thin gap": ("x", pair(MAGNET, box([6, 6, 3], [0, 2, 3.55], polarization=up(-1)))),
    "contact": ("xy", pair(MAGNET, box([6, 4, 3], up(3.5), polarization=up(1)))),
    "core": (
        "yz",
        pair(
            box([14, 4, 4], [3, 0, 0], mu_r=500),
            {**COIL, "rotate": ON_ITS_SIDE, "turns": 200, "current": 1},
        ),
    ),
    "crossed": (
        "xz",
        pair(
            cylinder(3, 2, mu_r=5),
            {**cylinder(3, 4, inner_radius=3, turns=100, current=2), "center": [0, 9, 0]},
            applied_field=up(0.05),
        ),
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_a_side_agrees_with_the_whole(magref, name):
    planes, case = CASES[name]
    case = {**case, "tolerance": 1e-2, "probes": [[-9, -5, -6], [0, 0, -7]]}
    side, whole = (magref.point({**case, "symmetry": use}) for use in ("auto", "none"))
    assert side["mirrors"] == list(planes) and whole["mirrors"] == []
    assert side["elements"] < whole["elements"]
    for key in ("force", "torque"):
        assert_agree(side["bodies"]["b"], whole["bodies"]["b"], key)
    for probes in zip(side["probes"], whole["probes"]):
        assert_agree(*probes, "B")
    for coil in whole["coils"]:
        for key in ("flux_linkage", "inductance", "coupling"):
            assert_agree(side["coils"][coil], whole["coils"][coil], key)


def test_a_mirror_must_hold_at_every_time_step(magref):
    case = {
        "bodies": {
            "coil": {**COIL, "turns": 100, "rotate": ON_ITS_SIDE},
            "iron": box([3] * 3, mu_r=50),
        },
        "applied_field": ["0.1 * (1 - t)", "0.2 * t", 0],
        "time": {"until": 1, "steps": 2},
        "tolerance": 1e-2,
    }
    coil = magref.json("simulate", case)["points"][0]["coils"]["coil"]
    first, middle, last = coil["flux_linkage"]
    assert first > 1e-4 and [middle / first, last / first] == pytest.approx([0.5, 0], abs=0.01)
