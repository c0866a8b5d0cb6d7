# A cube, and a plate turned by 30 degrees.
length_unit: mm
bodies:
  a: {shape: box, size: [10, 10, 10], polarization: [0, 0, 1.46]}
  b: {shape: box, size: [10, 10, 4], center: [0, 6, 16], rotate: {axis: [1, 0, 0], angle: 30}, polarization: [0, 0, -1.46]}
checks:
  - run: solve
    expect:
      - {name: "force, finite elements", result: bodies.b.force, value: [0, 2.13197241, 1.38088317], uncertainty: 1e-08,
         kind: exact, source: "converged quadrature of the charge model"}
      - {name: "torque", result: bodies.b.torque, value: [1.50724852e-2, 0, 0], uncertainty: 1e-10,
         kind: exact, source: "converged quadrature of the charge model"}
  - run: analytic
    expect:
      - {name: "force, charge", result: models.charge.bodies.b.force, value: [0, 2.13197241, 1.38088317], uncertainty: 1e-08, within: 1e-08,
         kind: exact, source: "converged quadrature of the charge model"}
      - {name: "force, current", result: models.current.bodies.b.force, value: [0, 2.13197241, 1.38088317], uncertainty: 1e-08, within: 1e-08,
         kind: exact, source: "converged quadrature of the charge model"}
  - run: analytic
    expect:
      - {name: "torque, charge", result: models.charge.bodies.b.torque, value: [1.50724852e-2, 0, 0], uncertainty: 1e-10, within: 1e-08,
         kind: exact, source: "converged quadrature of the charge model"}
      - {name: "torque, current", result: models.current.bodies.b.torque, value: [1.50724852e-2, 0, 0], uncertainty: 1e-10, within: 1e-08,
         kind: exact, source: "converged quadrature of the charge model"}
