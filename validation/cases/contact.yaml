# Two cubes that attract, closing to contact.
length_unit: mm
parameters: {gap: 0}
bodies:
  a: {shape: box, size: [10, 10, 10], polarization: [0, 0, 1]}
  b: {shape: box, size: [10, 10, 10], center: [0, 0, 10 + gap], polarization: [0, 0, 1]}
checks:
  - run: analytic --set gap=0
    expect:
      - {name: "force at gap 0, charge", result: models.charge.bodies.b.force, value: [0, 0, -32.378633], uncertainty: 5e-07, within: 1e-08,
         kind: exact, source: "closed form of Akoun and Yonnet (1984)"}
      - {name: "force at gap 0, current", result: models.current.bodies.b.force, value: [0, 0, -32.378633], uncertainty: 5e-07, within: 1e-08,
         kind: exact, source: "closed form of Akoun and Yonnet (1984)"}
  - run: analytic --set gap=0.1
    expect:
      - {name: "force at gap 0.1, charge", result: models.charge.bodies.b.force, value: [0, 0, -30.042903], uncertainty: 5e-07, within: 1e-08,
         kind: exact, source: "closed form of Akoun and Yonnet (1984)"}
      - {name: "force at gap 0.1, current", result: models.current.bodies.b.force, value: [0, 0, -30.042903], uncertainty: 5e-07, within: 1e-08,
         kind: exact, source: "closed form of Akoun and Yonnet (1984)"}
  - run: analytic --set gap=1
    expect:
      - {name: "force at gap 1, charge", result: models.charge.bodies.b.force, value: [0, 0, -20.35971], uncertainty: 5e-07, within: 1e-08,
         kind: exact, source: "closed form of Akoun and Yonnet (1984)"}
      - {name: "force at gap 1, current", result: models.current.bodies.b.force, value: [0, 0, -20.35971], uncertainty: 5e-07, within: 1e-08,
         kind: exact, source: "closed form of Akoun and Yonnet (1984)"}
  - run: solve --set gap=0 --tol 0.001
    expect:
      - {name: "force at gap 0", result: bodies.b.force, value: [0, 0, -32.378633], uncertainty: 5e-07,
         kind: exact, source: "closed form of Akoun and Yonnet (1984)"}
  - run: solve --set gap=0.1 --tol 0.0001
    expect:
      - {name: "force at gap 0.1", result: bodies.b.force, value: [0, 0, -30.042903], uncertainty: 5e-07,
         kind: exact, source: "closed form of Akoun and Yonnet (1984)"}
  - run: solve --set gap=1 --tol 0.0001
    expect:
      - {name: "force at gap 1", result: bodies.b.force, value: [0, 0, -20.35971], uncertainty: 5e-07,
         kind: exact, source: "closed form of Akoun and Yonnet (1984)"}
