"""Errors must hold where the field is singular, and where one result is zero beside another."""
import itertools

import pytest
from bodies import MU0, assert_agree, assert_holds, box, cylinder, pair, up


def pot_magnet(mu_r):
    """The lid reaches past the pole's rim and the cup's, where the flux crowds."""
    cup = [[0, -3], [5, -3], [5, 2], [3.5, 2], [3.5, -2], [0, -2]]
    bodies = {
        "cup": {"shape": "revolve", "outline": cup, "mu_r": mu_r, "group": "pot"},
        "magnet": cylinder(2, 2, -1, polarization=up(1), group="pot"),
        "pole": cylinder(2, 2, 1, mu_r=mu_r, group="pot"),
        "lid": cylinder(5, 1, "2.5 + gap", mu_r=mu_r),
    }
    return {"bodies": bodies, "parameters": {"gap": 0}, "forces_on": ["lid"]}


def on_lid(magref, mu_r, *options, status=0):
    return magref.point(pot_magnet(mu_r), *options, status=status)["bodies"]["lid"]


def test_iron_on_iron_is_the_limit_of_a_closing_gap(magref):
    """The force falls short of its limit by the cube root of the gap."""
    wide, narrow = (
        on_lid(magref, 200, "--tol", 1e-3, "--set", f"gap={gap}")["force"][2]
        for gap in (8e-5, 1e-5)
    )
    for options in (("--tol", 0.1), ("--tol", 1e-2), ("--tol", 0.1, "--model", "3d")):
        assert_holds(on_lid(magref, 200, *options), "force", up(2 * narrow - wide), slack=0.03)


def test_a_tolerance_out_of_reach_at_an_iron_contact_is_flagged(magref):
    results = [on_lid(magref, 2000, "--tol", 0.1)]
    results += [on_lid(magref, 2000, "--tol", tolerance, status=1) for tolerance in (1e-3, 1e-6)]
    for first, second in itertools.combinations(results, 2):
        assert_agree(first, second)


def test_a_pin_that_fits_its_bore(magref):
    case = pair(
        cylinder(6, 2, inner_radius=4, polarization=up(1)), cylinder(4, 6, 1, polarization=up(1))
    )
    spatial, turned = (
        magref.point(case, "--tol", 1e-2, "--model", model)["bodies"]["b"]
        for model in ("3d", "axisymmetric")
    )
    assert_agree(spatial, turned)


def test_a_probe_very_near_an_edge(magref):
    case = {"bodies": {"a": box([4] * 3, polarization=up(1))}, "probes": [[2.0001, 0, 2.0001]]}
    point = magref.json("compare", case, "--tol", 0.1, "--models", "charge")["points"][0]
    assert_holds(point["probes"][0], "B", point["models"]["charge"]["probes"][0]["B"])


@pytest.mark.parametrize("tolerance", [3e-2, 5e-3])
@pytest.mark.parametrize("polarization", [up(1), [0.48, 0.36, 0.8]])
def test_a_torque_beside_no_force(magref, tolerance, polarization):
    case = {"bodies": {"a": box([4] * 3, polarization=polarization)}, "applied_field": [0, 0.1, 0]}
    torque = [64e-9 * 0.1 / MU0 * part for part in (-polarization[2], 0, polarization[0])]
    assert_holds(magref.point(case, "--tol", tolerance)["bodies"]["a"], "torque", torque)


def test_layers_along_a_round_contact(magref):
    """They bend by more than their thickness, and must still be parted the right way."""
    case = pair(cylinder(3, 4, -2, polarization=up(1.2)), cylinder(6, 2, 1, mu_r=4000))
    spatial = magref.point({**case, "forces_on": ["b"]}, "--tol", 4e-3, "--model", "3d")
    assert_agree(spatial["bodies"]["b"], magref.point(case)["bodies"]["b"])
