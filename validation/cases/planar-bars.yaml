# Two endless bars, polarized at right angles.
length_unit: mm
model: planar
depth: 20
bodies:
  a: {shape: box, size: [10, 4], polarization: [0, 1.2]}
  b: {shape: box, size: [6, 8], center: [3, 9], polarization: [1.2, 0]}
checks:
  - run: solve --tol 1e-8
    expect:
      - {name: "force, tol 1e-8", result: bodies.b.force, value: [9.04193518, -7.96925703, 0], uncertainty: 1e-08,
         kind: exact, source: "converged quadrature of the charge model"}
  - run: analytic
    expect:
      - {name: "force, charge", result: models.charge.bodies.b.force, value: [9.04193518, -7.96925703, 0], uncertainty: 1e-08, within: 1e-08,
         kind: exact, source: "converged quadrature of the charge model"}
      - {name: "force, current", result: models.current.bodies.b.force, value: [9.04193518, -7.96925703, 0], uncertainty: 1e-08, within: 1e-08,
         kind: exact, source: "converged quadrature of the charge model"}
