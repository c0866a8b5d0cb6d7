# Two cubes that repel, offset to one side.
length_unit: mm
parameters: {mu_r: 1}
bodies:
  a: {shape: box, size: [10, 10, 10], polarization: [0, 0, 1.41], mu_r: mu_r}
  b: {shape: box, size: [10, 10, 10], center: [0, 5, 20], polarization: [0, 0, -1.41], mu_r: mu_r}
checks:
  - run: solve
    expect:
      - {name: "force, finite elements", result: bodies.b.force, value: [0, 1.754852831, 3.381211542], uncertainty: 1e-09,
         kind: exact, source: "closed form of Akoun and Yonnet (1984)"}
      - {name: "torque", result: bodies.b.torque, value: [9.09549945e-3, 0, 0], uncertainty: 1e-11,
         kind: exact, source: "converged quadrature of the charge model"}
  - run: solve --tol 1e-6
    slow: true
    expect:
      - {name: "force, tol 1e-6", result: bodies.b.force, value: [0, 1.754852831, 3.381211542], uncertainty: 1e-09,
         kind: exact, source: "closed form of Akoun and Yonnet (1984)"}
  - run: analytic
    expect:
      - {name: "force, charge", result: models.charge.bodies.b.force, value: [0, 1.754852831, 3.381211542], uncertainty: 1e-09, within: 1e-08,
         kind: exact, source: "closed form of Akoun and Yonnet (1984)"}
      - {name: "force, current", result: models.current.bodies.b.force, value: [0, 1.754852831, 3.381211542], uncertainty: 1e-09, within: 1e-08,
         kind: exact, source: "closed form of Akoun and Yonnet (1984)"}
  - run: solve --set mu_r=1.05
    expect:
      - {name: "force, mu_r = 1.05", result: bodies.b.force, value: [0, 1.6848, 3.2505], uncertainty: 2e-4,
         kind: solver, source: "a separate high-order finite-element solver"}
