# A sphere that an applied field saturates. Inside, B + 2 mu0 H = 3 B0.
length_unit: mm
materials:
  steel: {bh: team20-steel.csv}

applied_field: [0, 0, (2 + 2 * mu0 * 26300) / 3]
bodies:
  ball: {shape: sphere, radius: 5, material: steel}
probes: [[1, 0, 2]]
checks:
  - run: solve --tol 1e-6
    expect:
      - {name: "B, axisymmetric", result: probes.0.B, value: [0, 0, 2],
         kind: exact, source: "the uniform field inside solves one equation; the applied field puts it on a point of the table"}
  - run: solve --model 3d
    expect:
      - {name: "B, 3d", result: probes.0.B, value: [0, 0, 2],
         kind: exact, source: "the uniform field inside solves one equation; the applied field puts it on a point of the table"}
