# The uniform field inside a sphere with recoil permeability.
length_unit: mm
bodies:
  a: {shape: sphere, radius: 5, polarization: [0, 0, 1.2], mu_r: 1.05}
probes: [[1, 0, 2]]
checks:
  - run: solve --tol 1e-7
    expect:
      - {name: "B, axisymmetric", result: probes.0.B, value: [0, 0, 2 * 1.2 / 3.05],
         kind: exact, source: "B = 2 J / (mu_r + 2)"}
  - run: solve --model 3d
    expect:
      - {name: "B, 3d", result: probes.0.B, value: [0, 0, 2 * 1.2 / 3.05],
         kind: exact, source: "B = 2 J / (mu_r + 2)"}
