"""Eddy currents and loads in simulate."""

import numpy as np
import pytest
from bodies import MU0, assert_agree, assert_holds, box, cylinder, pair, sphere, up
from exact.eddy import respond, sphere_moment

LAW = {"E": 2e11, "nu": 0.34, "alpha": [600, 150, 135], "beta": [-5e5], "b_max": 1.6}
COIL = cylinder(11, 10, inner_radius=8, turns=300)
SINE = "sin(2 * pi * 1000 * t)"
OMEGA = 2000 * np.pi


def simulate(magref, case, *options, status=0):
    return magref.json("simulate", case, *options, status=status)["points"][0]


def linkages_per_ampere(magref, driven, *others):
    bodies = {str(i): coil for i, coil in enumerate([{**driven, "current": 1}, *others])}
    point = magref.json("analytic", {"bodies": bodies}, "--models", "bessel")["points"][0]
    return [coil["flux_linkage"] for coil in point["models"]["bessel"]["coils"].values()]


@pytest.mark.parametrize("seed", range(3))
def test_a_sphere_follows_its_exact_response_from_the_start(magref, seed):
    rng = np.random.default_rng(seed)
    mu_r, phase, scale = 30**seed, rng.uniform(0, 6), 10 ** rng.uniform(-1, 1)
    conductivity = rng.uniform(1e7, 1e8) / mu_r
    case = pair(
        sphere(10 * scale, mu_r=mu_r, conductivity=conductivity / scale**2),
        cylinder(12 * scale, 2 * scale, inner_radius=12 * scale, turns=1),
        applied_field=up(f"sin({OMEGA} * t + {phase})"),
        time={"until": 1.3e-3, "steps": 30},
        tolerance=1e-3,
    )
    point = simulate(magref, case)

    def linkage(s):
        moment = sphere_moment(s, 0.01, mu_r, conductivity)
        return np.pi * 1e-6 * scale**2 * (144 + 1000 * moment / np.sqrt(145))

    exact, rate = respond(linkage, OMEGA, phase, np.array(point["time"][1:]))
    sheet = point["coils"]["b"]
    assert abs(sheet["flux_linkage"][1:] - exact).max() <= sheet["flux_linkage_error"]
    assert abs(sheet["voltage"][1:] + rate).max() <= sheet["voltage_error"]
    assert sheet["flux_linkage_error"] < 1.1e-3 * abs(exact).max()
    assert point["energy"]["imbalance"] < 1e-3


def test_two_loaded_coils_match_their_phasors(magref):
    near, far = ({**COIL, "center": up(z)} for z in (11, 23))
    own, of_near, of_far = linkages_per_ampere(magref, COIL, near, far)
    between = linkages_per_ampere(magref, near, far)[1]
    bodies = {
        "drive": {**COIL, "current": SINE},
        "near": {**near, "resistance": 4, "load": 6},
        "far": {**far, "load": 30},
    }
    point = simulate(magref, {"bodies": bodies, "time": {"until": 6e-3, "steps": 90}})
    impedance = np.diag([10, 30]) + 1j * OMEGA * np.array([[own, between], [between, own]])
    phasors = np.linalg.solve(impedance, -1j * OMEGA * np.array([of_near, of_far]))
    late = np.exp(1j * OMEGA * np.array(point["time"][45:]))
    for name, phasor, load in zip(("near", "far"), phasors, (6, 30)):
        coil = point["coils"][name]
        assert abs(coil["current"][45:] - (phasor * late).imag).max() <= coil["current_error"]
        assert_holds(coil, "mean_power", load * abs(phasor) ** 2 / 2, 1e-3)
    assert point["energy"]["imbalance"] < 1e-4 and "current" not in point["coils"]["drive"]


@pytest.mark.parametrize("seed", range(2))
def test_voltage_and_current_hold_beside_the_kinks_of_a_triangle_wave(magref, seed):
    """Between kinks the voltage relaxes toward that of the open coil, in the time L / R."""
    rng = np.random.default_rng(seed)
    phase, lag = rng.uniform(-1, 1), 10 ** rng.uniform(-5.7, -4.7)
    case = {
        "bodies": {"a": {**COIL, "load": linkages_per_ampere(magref, COIL)[0] / lag}},
        "applied_field": up(f"0.01 * asin(sin({OMEGA} * t + {phase}))"),
        "time": {"until": 2e-3, "steps": 34},
        "tolerance": 0.03,
    }
    point = simulate(magref, case)
    area = 300 * np.pi * (11**2 + 11 * 8 + 8**2) / 3 * 1e-6
    kinks = np.r_[0, (np.pi * np.arange(0.5, 5) - phase) / OMEGA]
    jumps = -0.01 * OMEGA * area * np.array([1, -2, 2, -2, 2, -2])
    since = np.maximum(np.subtract.outer(point["time"], kinks), 0)
    coil = point["coils"]["a"]
    exact = -np.expm1(-since / lag) @ jumps
    assert abs(coil["voltage"] - exact).max() <= coil["voltage_error"]
    assert abs(coil["current"] - exact / case["bodies"]["a"]["load"]).max() <= coil["current_error"]


def test_the_best_load_matches_the_coils_impedance(magref):
    matched = np.hypot(5, OMEGA * linkages_per_ampere(magref, COIL)[0])
    case = {
        "bodies": {"a": {**COIL, "resistance": 5, "load": "r"}},
        "applied_field": up(f"0.01 * {SINE}"),
        "time": {"until": 4e-3, "steps": 40},
        "sweep": {"r": [matched / 1.3, matched, matched * 1.3, 0]},
        "tolerance": 1e-3,
    }
    result = magref.json("simulate", case, "--out", "out")
    assert result["best"]["parameters"]["r"] == pytest.approx(matched)
    assert result["points"][-1]["coils"]["a"]["mean_power"] == 0
    assert (magref.folder / "out/power.svg").exists()


def stressed_ball(conductivity=0, **pickup):
    ball = sphere(5, material="m", stress={"axis": up(1), "value": f"5e7 * {SINE}"})
    return pair(
        {**ball, "conductivity": conductivity},
        cylinder(8, 4, inner_radius=6, turns=100, **pickup),
        materials={"m": {"magnetoelastic": {**LAW, "alpha": [60000], "beta": [-5e6]}}},
        applied_field=up(0.3),
        time={"until": 2e-3, "steps": 24},
        tolerance=0.03,
    )


def test_a_load_on_stressed_steel_agrees_in_3d_and_keeps_the_energy(magref):
    case = stressed_ball(load=1)
    flat, spatial = simulate(magref, case), simulate(magref, case, "--model", "3d")
    assert_agree(flat["coils"]["b"], spatial["coils"]["b"], "mean_power")
    assert max(flat["energy"]["imbalance"], spatial["energy"]["imbalance"]) < 5e-3
    assert spatial["energy"]["taken_in"] == pytest.approx(flat["energy"]["taken_in"], rel=0.05)


def test_a_poor_conductor_gives_the_static_voltage(magref):
    static, induced = (simulate(magref, stressed_ball(value)) for value in (0, 100))
    assert_agree(static["coils"]["b"], induced["coils"]["b"], "voltage_rms_second_half")
    assert "energy" not in static and induced["eddy_loss"] > 0


def test_a_loss_holds_where_the_coils_leave_an_iron_rods_corners_coarse(magref):
    stress = {"axis": up(1), "value": "3e7 * sin(97 * t + 5.2)"}
    case = {
        "bodies": {
            "a": cylinder(4.87, 30.4, material="m", conductivity=3.5e5, stress=stress),
            "b": cylinder(14, 24, inner_radius=10, turns=200, current=1.6),
            "c": cylinder(7.58, 5.06, inner_radius=5.37, turns=200, center=up(0.25)),
        },
        "materials": {"m": {"magnetoelastic": {**LAW, "gamma": [5e8]}}},
        "time": {"until": 0.08, "steps": 42},
    }
    assert_agree(*(simulate(magref, case, "--tol", tol) for tol in (3e-3, 1e-4)), "eddy_loss")


def test_a_loss_needs_no_coil(magref):
    case = {
        "bodies": {"a": sphere(1, conductivity=1e6)},
        "applied_field": up(SINE),
        "time": {"until": 2e-3, "steps": 40},
    }
    moment = sphere_moment(1j * OMEGA, 1e-3, 1, 1e6)
    assert_holds(
        simulate(magref, case), "eddy_loss", -OMEGA * np.pi * 1e-9 / MU0 * moment.imag, 1e-3
    )


def planar_bar(**keys):
    return {
        "model": "planar",
        "depth": 20,
        "tolerance": 1e-2,
        "bodies": {
            "bar": box([20, 100], [0, 0], **keys),
            "left": box([2, 9], [-12, 0], turns=1, current="sin(2 * pi * 11 * t)", group="coil"),
            "right": box([2, 9], [12, 0], turns=-1, current="sin(2 * pi * 11 * t)", group="coil"),
        },
        "time": {"until": "1 / 11", "steps": 40},
    }


def test_eddy_currents_that_a_model_cannot_hold_flag_the_run(magref):
    done = magref.run("simulate", planar_bar(mu_r=150, conductivity=5e6), status=1)
    assert (
        "EDDY CURRENTS LEFT OUT" in done.stdout and "skin depth is 5.5 mm at 11 Hz" in done.stderr
    )
    assert not magref.json("simulate", planar_bar(mu_r=150, conductivity=1e4))["warnings"]


def test_a_thin_plate_counts_as_a_shorted_turn(magref):
    plate = cylinder(20, 0.3, 8, conductivity=58e6)
    case = pair({**COIL, "current": SINE}, plate, time={"until": 1e-3, "steps": 8}, tolerance=0.1)
    assert "'b'" in magref.json("simulate", case, "--model", "3d", status=1)["warnings"][0]


def test_a_stress_that_changes_in_part_of_a_body_is_seen(magref):
    value = "max(-pos_y, 0) * 1e5 * sin(2 * pi * 11 * t)"
    case = planar_bar(material="m", conductivity=5e6, stress={"axis": [0, 1, 0], "value": value})
    case["materials"] = {"m": {"magnetoelastic": LAW}}
    case["bodies"]["left"]["current"] = case["bodies"]["right"]["current"] = 1
    assert "at 11 Hz" in magref.json("simulate", case, status=1)["warnings"][0]


def test_a_short_keeps_the_linkage(magref):
    case = {"bodies": {"a": {**COIL, "load": 0}}, "applied_field": up(f"0.01 * {SINE}")}
    point = simulate(magref, {**case, "time": {"until": 1e-3, "steps": 20}}, "--tol", 1e-3)
    peak = 300 * 91e-6 * np.pi * 0.01 / linkages_per_ampere(magref, COIL)[0]
    exact, coil = -peak * np.sin(OMEGA * np.array(point["time"])), point["coils"]["a"]
    assert abs(coil["current"] - exact).max() <= coil["current_error"] < 0.02 * peak


@pytest.mark.parametrize("key", ["load", "resistance"])
def test_a_circuit_that_changes_in_time_is_refused(magref, key):
    case = {"bodies": {"a": {**COIL, "load": 1, key: "1 + t"}}, "time": {"until": 1, "steps": 4}}
    assert "changes with t" in magref.run("simulate", case, status=2).stderr


def test_a_stressed_steel_with_no_conductivity_gets_a_warning(magref):
    case = planar_bar(material="m", stress={"axis": [0, 1, 0], "value": 1e6})
    case["materials"] = {"m": {"magnetoelastic": LAW}}
    assert "a typical steel's 5 MS/m" in magref.json("simulate", case)["warnings"][0]
    case["bodies"]["bar"]["conductivity"] = 0
    assert not magref.json("simulate", case)["warnings"]


def test_a_moving_magnet_flags_a_conductor_and_refuses_a_load(magref):
    magnet = cylinder(3, 4, f"10 + {SINE}", polarization=up(1))
    case = pair(magnet, COIL, time={"until": 1e-3, "steps": 8}, tolerance=1e-2)
    case["bodies"]["plate"] = cylinder(9, 3, 20, conductivity="58 MS/m")
    assert "bodies stand still" in magref.json("simulate", case, status=1)["warnings"][0]
    case["bodies"]["b"] = {**COIL, "load": 5}
    assert "device: {kind: tube}" in magref.run("simulate", case, status=2).stderr


@pytest.mark.parametrize(
    "body, cause",
    [
        ({**COIL, "load": 5, "current": 1}, "remove 'current' or 'load'"),
        ({**COIL, "load": -5}, "give zero or more"),
        ({**COIL, "conductivity": 1e6}, "give its 'resistance'"),
        (sphere(1, conductivity="5 ohm"), "conductivity"),
        (sphere(1, mu_r=2, load=5), "belongs to a coil"),
    ],
)
def test_a_bad_circuit_is_refused(magref, body, cause):
    message = magref.run("check", {"bodies": {"a": body}}, status=2).stderr
    assert message.startswith("case.yaml:1: ") and cause in message


def test_a_time_limit_gives_a_flagged_answer_that_holds(magref):
    case = pair(sphere(4, conductivity=1e7), COIL, applied_field=up(SINE), tolerance=1e-8)
    case["time"] = {"until": 2e-3, "steps": 20}
    result = magref.json("simulate", case, "--max-seconds", 0.01, status=1)
    assert "--max-seconds" in result["warnings"][0]
    assert_agree(result["points"][0], simulate(magref, case, "--tol", 1e-4), "eddy_loss")


def test_measured_voltages_are_set_beside_ours(magref):
    inductance = linkages_per_ampere(magref, COIL)[0]
    case = {
        "bodies": {"a": {**COIL, "current": "rate * t"}},
        "time": {"until": 1, "steps": 4},
        "sweep": {"rate": [1, 2]},
    }
    rows = f"V (mV);rate\n{2e3 * inductance};2\n{5e3 * inductance};4\n"
    (magref.folder / "v.csv").write_text(rows)
    measured = magref.json("simulate", case, "--measured", "v.csv", "--out", "out")["measured"]
    errors = [point["relative_error"] for point in measured["points"]]
    assert errors == pytest.approx([0, -0.2], abs=1e-4) and measured["coil"] == "a"
    assert (magref.folder / "out/measured.svg").exists()
    (magref.folder / "v.csv").write_text("rate,V (mV)\n1,2\n2,-3\n")
    done = magref.run("simulate", case, "--measured", "v.csv", status=2)
    assert done.stderr.startswith("v.csv:3: ")
