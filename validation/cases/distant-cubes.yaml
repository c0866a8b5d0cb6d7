# Two cubes 300 sizes apart, where the closed form cancels in double precision.
length_unit: mm
bodies:
  a: {shape: box, size: [10, 10, 10], polarization: [0, 0, 1]}
  b: {shape: box, size: [10, 10, 10], center: [0, 0, 3000], polarization: [0, 0, 1]}
checks:
  - run: solve --tol 1e-3
    slow: true
    expect:
      - {name: "force, tol 1e-3", result: bodies.b.force, value: [0, 0, -4.6907955e-9], uncertainty: 5e-17,
         kind: exact, source: "closed form of Akoun and Yonnet (1984) in extended precision"}
  - run: analytic
    expect:
      - {name: "force, charge", result: models.charge.bodies.b.force, value: [0, 0, -4.6907955e-9], uncertainty: 5e-17, within: 1e-08,
         kind: exact, source: "closed form of Akoun and Yonnet (1984) in extended precision"}
      - {name: "force, current", result: models.current.bodies.b.force, value: [0, 0, -4.6907955e-9], uncertainty: 5e-17, within: 1e-08,
         kind: exact, source: "closed form of Akoun and Yonnet (1984) in extended precision"}
