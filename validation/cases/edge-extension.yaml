# The field of a cube on the extension of one of its edges.
length_unit: mm
bodies:
  a: {shape: box, size: [10, 10, 10], polarization: [0, 0, 1]}
probes: [[5, 5, 15]]
checks:
  - run: solve
    expect:
      - {name: "B", result: probes.0.B, value: [0.01394119, 0.01394119, 0.02564311], uncertainty: 1e-08,
         kind: exact, source: "closed form for charged rectangles"}
  - run: analytic
    expect:
      - {name: "B, charge", result: models.charge.probes.0.B, value: [0.01394119, 0.01394119, 0.02564311], uncertainty: 1e-08, within: 1e-08,
         kind: exact, source: "closed form for charged rectangles"}
      - {name: "B, current", result: models.current.probes.0.B, value: [0.01394119, 0.01394119, 0.02564311], uncertainty: 1e-08, within: 1e-08,
         kind: exact, source: "closed form for charged rectangles"}
