# The two crossed plates of Akoun and Yonnet (1984).
length_unit: mm
bodies:
  a: {shape: box, size: [20, 12, 6], polarization: [0, 0, 0.38]}
  b: {shape: box, size: [12, 20, 6], center: [-4, -4, 8], polarization: [0, 0, 0.38]}
checks:
  - run: solve
    expect:
      - {name: "force, finite elements", result: bodies.b.force, value: [0.58835582, 0.58835582, -1.77364039], uncertainty: 1e-08,
         kind: exact, source: "closed form of Akoun and Yonnet (1984)"}
  - run: analytic
    expect:
      - {name: "force, charge", result: models.charge.bodies.b.force, value: [0.58835582, 0.58835582, -1.77364039], uncertainty: 1e-08, within: 1e-08,
         kind: exact, source: "closed form of Akoun and Yonnet (1984)"}
      - {name: "force, current", result: models.current.bodies.b.force, value: [0.58835582, 0.58835582, -1.77364039], uncertainty: 1e-08, within: 1e-08,
         kind: exact, source: "closed form of Akoun and Yonnet (1984)"}
