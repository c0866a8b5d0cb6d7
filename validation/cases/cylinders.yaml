# Two unequal cylinders that repel.
length_unit: mm
bodies:
  a: {shape: cylinder, radius: 20, height: 40, polarization: [0, 0, 1.3]}
  b: {shape: cylinder, radius: 15, height: 30, center: [0, 0, 50], polarization: [0, 0, -1.3]}
checks:
  - run: solve --tol 1e-8
    expect:
      - {name: "force, tol 1e-8", result: bodies.b.force, value: [0, 0, 111.4896456], uncertainty: 5e-08,
         kind: exact, source: "converged quadrature of the charge model"}
  - run: analytic
    expect:
      - {name: "force, charge", result: models.charge.bodies.b.force, value: [0, 0, 111.4896456], uncertainty: 5e-08, within: 1e-08,
         kind: exact, source: "converged quadrature of the charge model"}
      - {name: "force, current", result: models.current.bodies.b.force, value: [0, 0, 111.4896456], uncertainty: 5e-08, within: 1e-08,
         kind: exact, source: "converged quadrature of the charge model"}
      - {name: "force, bessel", result: models.bessel.bodies.b.force, value: [0, 0, 111.4896456], uncertainty: 5e-08, within: 1e-08,
         kind: exact, source: "converged quadrature of the charge model"}
