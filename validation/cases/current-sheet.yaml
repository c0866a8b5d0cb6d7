# The solenoid of Avila Bernal and Linares Garcia (2012).
length_unit: mm
bodies:
  coil: {shape: cylinder, radius: 400, inner_radius: 400, height: 1000, turns: 1000, current: 1 mA}
probes: [[0, 0, 0]]
checks:
  - run: solve --tol 1e-7
    expect:
      - {name: "B at the centre, axisymmetric", result: probes.0.B, value: [0, 0, 9.81268686e-7], uncertainty: 5e-16,
         kind: exact, source: "closed form on the axis"}
  - run: solve --model 3d
    expect:
      - {name: "B at the centre, 3d", result: probes.0.B, value: [0, 0, 9.81268686e-7], uncertainty: 5e-16,
         kind: exact, source: "closed form on the axis"}
  - run: analytic
    expect:
      - {name: "B at the centre, current", result: models.current.probes.0.B, value: [0, 0, 9.81268686e-7], uncertainty: 5e-16, within: 1e-08,
         kind: exact, source: "closed form on the axis"}
      - {name: "B at the centre, bessel", result: models.bessel.probes.0.B, value: [0, 0, 9.81268686e-7], uncertainty: 5e-16, within: 1e-08,
         kind: exact, source: "closed form on the axis"}
