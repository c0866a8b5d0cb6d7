"""fit and simulate."""
import json

import numpy as np
import pytest
from bodies import MU0, assert_agree, assert_holds, box, cylinder, pair, sphere, up
from scipy.optimize import brentq

LAW = {
    "E": 200e9,
    "nu": 0.34,
    "alpha": [600, 150, 135],
    "beta": [-5e5],
    "gamma": [5e8],
    "b_max": 1.6,
}
B = np.linspace(0.05, 1.6, 32)
STRESSES = [-20, -10, 0, 5, 15, 25]


def h_along(b, stress):
    e = 2 / 3 * 1.34 * stress / 200e9
    return 2 * b * (600 + 300 * b**2 + 405 * b**4 - 5e5 * e + 5e8 * e**2)


def long_table(magref, noise=0):
    rng = np.random.default_rng(4)
    rows = [
        f"{s},{b},{h_along(b, s * 1e6) * (1 + noise * rng.normal())}" for s in STRESSES for b in B
    ]
    (magref.folder / "long.csv").write_text("\n".join(["stress (MPa),B (T),H (A/m)", *rows]))
    return magref.folder / "long.csv"


def assert_is_the_law(result):
    for kind in ("alpha", "beta", "gamma"):
        assert result["magnetoelastic"][kind] == pytest.approx(LAW[kind], rel=1e-7)


def test_clean_curves_give_back_their_coefficients(magref):
    result = magref.json(
        "fit", long_table(magref), "--young", "200 GPa", "--poisson", 0.34, "--out", "out"
    )
    assert_is_the_law(result)
    assert (
        result["rms_relative_error"] < 1e-10
        and result["difference_error"] < 1e-8
        and not result["warnings"]
    )
    assert (magref.folder / "out/fit.svg").exists()


@pytest.mark.parametrize("heading", ["H (A/m) at {} MPa", "H_{}MPa", "{} MPa", "H [{} MPa] (A/m)"])
def test_a_column_for_each_stress(magref, heading):
    rows = [["B (T)"] + [heading.format(s) for s in STRESSES]] + [
        [b] + [h_along(b, s * 1e6) for s in STRESSES] for b in B
    ]
    (magref.folder / "wide.csv").write_text("\n".join(";".join(map(str, row)) for row in rows))
    assert_is_the_law(magref.json("fit", magref.folder / "wide.csv"))


@pytest.mark.parametrize("terms", [[], ["--terms", "14,4,4"]])
def test_a_noisy_fit_is_monotone_and_serves_as_a_material(magref, terms):
    result = magref.json("fit", long_table(magref, 0.02), *terms)
    law, b = result["magnetoelastic"], np.linspace(0, 1.6, 400)
    for stress in np.linspace(-20e6, 25e6, 10):
        e = 2 / 3 * 1.34 * stress / 200e9
        h = sum(
            2 * i * c * e ** (i * k) * b ** (2 * i - 1)
            for k, kind in enumerate(("alpha", "beta", "gamma"))
            for i, c in enumerate(law[kind], 1)
        )
        assert (np.diff(h) > 0).all()
    assert 0.015 < result["rms_relative_error"] < 0.025
    (magref.folder / "steel.json").write_text(json.dumps(result))
    body = sphere(1, material="m", stress={"axis": [1, 2, 3], "value": 25e6})
    magref.run(
        "check", {"materials": {"m": {"magnetoelastic": "steel.json"}}, "bodies": {"a": body}}
    )


def test_measured_curves(magref):
    path = magref.root.parent / "shared/data/stress/rasilo_measured_BH_stress.csv"
    if not path.exists():
        pytest.skip("the public data files are not here")
    options = ("--young", 183e9, "--b-range", "0.1,1.5")
    for stresses in ("0,15MPa", "-35MPa,0"):
        assert (
            magref.json("fit", path, *options, "--stress-range", stresses)["rms_relative_error"]
            < 0.05
        )
    assert "cannot follow" in magref.json("fit", path, *options)["warnings"][0]


def test_a_law_that_is_not_convex_is_refused_saying_where(magref):
    case = {
        "materials": {"m": {"magnetoelastic": {**LAW, "alpha": [600, -150]}}},
        "bodies": {"a": sphere(1, material="m")},
    }
    assert "not convex at |B| = 0.8" in magref.run("check", case, status=2).stderr


def test_the_inverted_law_in_3d_agrees_with_axisymmetry(magref):
    ball = sphere(4, 9, material="m", stress={"axis": up(1), "value": 1e8})
    case = pair(
        cylinder(5, 6, polarization=up(1.3)), ball, materials={"m": {"magnetoelastic": LAW}}
    )
    assert_agree(
        magref.point(case, "--model", "3d", "--tol", 3e-3)["bodies"]["b"],
        magref.point(case)["bodies"]["b"],
    )


def test_a_closed_circuit_follows_its_one_dimensional_solution(magref):
    """A steel tube around a wire: H = I / (2 pi r). The stress is along z, across B."""
    tube = cylinder(
        11,
        1,
        inner_radius=10,
        material="m",
        stress={"axis": up(1), "value": "40 MPa * sin(2 * pi * 11 * t)"},
    )
    bodies = {
        "tube": tube,
        "wire": cylinder(2, 1, turns=1, current=130),
        "inside": box([1, 1], [8, 0], turns=50, group="pickup"),
        "outside": box([1, 1], [13, 0], turns=-50, group="pickup"),
    }
    case = {
        "model": "planar",
        "depth": 30,
        "materials": {"m": {"magnetoelastic": LAW}},
        "bodies": bodies,
        "time": {"until": "1 / 11", "steps": 60},
    }
    point = magref.json("simulate", case)["points"][0]
    radii = 0.0105 + 0.0005 * np.polynomial.legendre.leggauss(2)[0]

    def linkage(t):
        across = -0.5 * 40e6 * np.sin(2 * np.pi * 11 * t)
        return (
            50
            * 0.03
            * 0.001
            * np.mean(
                [brentq(lambda b: h_along(b, across) - 130 / (2 * np.pi * r), 0, 2) for r in radii]
            )
        )

    exact = np.array([(linkage(t - 1e-6) - linkage(t + 1e-6)) / 2e-6 for t in point["time"]])
    pickup = point["coils"]["pickup"]
    assert abs(pickup["voltage"] - exact).max() <= pickup["voltage_error"] < 0.12 * abs(exact).max()
    assert_holds(pickup, "voltage_rms", np.sqrt(np.mean(exact[1:] ** 2)), 5e-3)


def test_a_changing_current_and_a_moving_magnet(magref):
    coil = cylinder(11, 10, inner_radius=8, turns=300, current="2 * t")
    point = magref.json("simulate", {"bodies": {"a": coil}, "time": {"until": 1, "steps": 4}})[
        "points"
    ][0]
    inductance = magref.json("analytic", {"bodies": {"a": {**coil, "current": 1}}})["points"][0][
        "models"
    ]["bessel"]["coils"]["a"]["flux_linkage"]
    assert point["coils"]["a"]["voltage"] == pytest.approx([-2 * inductance] * 5, rel=1e-4)
    case = pair(
        {**coil, "current": 0},
        cylinder(5, 8, "6 + 100 * (t - 1e-3)", polarization=up(MU0 * 1e6)),
        time={"until": 2e-3, "steps": 2},
        tolerance=1e-7,
    )
    voltage = magref.json("simulate", case)["points"][0]["coils"]["a"]["voltage"]
    assert np.mean(voltage[1:]) == pytest.approx(
        0.1 * 0.446332928 / 0.5, rel=2e-4
    )  # speed times force per ampere


def test_the_harvesters_voltage_rises_peaks_and_falls(magref):
    text = (
        (magref.root / "examples/steel-harvester.yaml")
        .read_text()
        .replace("steps: 100", "steps: 12")
    )
    text = text[: text.index("sweep:")] + "sweep: {current: [0.05, 0.3, 3.5]}"
    low, middle, high = (
        p["coils"]["pickup"]["voltage_rms"] for p in magref.json("simulate", text)["points"]
    )
    assert low < middle / 2 > high
