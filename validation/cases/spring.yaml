# The magnetic spring (a) of Baninajar, Bird and Albarran (2021).
length_unit: mm
parameters: {z: 0, mu_r: 1}
bodies:
  left: {shape: box, size: [12.5, 12.5, 25], center: [-12.85, 0, 0], polarization: [0, 0, 1.39], mu_r: mu_r}
  right: {shape: box, size: [12.5, 12.5, 25], center: [12.85, 0, 0], polarization: [0, 0, -1.39], mu_r: mu_r}
  centre: {shape: box, size: [12.5, 12.5, 25], center: [0, 0, z], polarization: [1.39, 0, 0], mu_r: mu_r}
forces_on: [centre]
checks:
  - run: solve --set z=0
    slow: true
    expect:
      - {name: "force at z = 0", result: bodies.centre.force, value: [0, 0, 98.1190765], uncertainty: 1e-07,
         kind: exact, source: "closed form of Akoun and Yonnet (1984)"}
  - run: analytic --set z=0
    expect:
      - {name: "force at z = 0, charge", result: models.charge.bodies.centre.force, value: [0, 0, 98.1190765], uncertainty: 1e-07, within: 1e-08,
         kind: exact, source: "closed form of Akoun and Yonnet (1984)"}
      - {name: "force at z = 0, current", result: models.current.bodies.centre.force, value: [0, 0, 98.1190765], uncertainty: 1e-07, within: 1e-08,
         kind: exact, source: "closed form of Akoun and Yonnet (1984)"}
  - run: solve --set z=5
    expect:
      - {name: "force at z = 5", result: bodies.centre.force, value: [0, 0, 49.4503115], uncertainty: 1e-07,
         kind: exact, source: "closed form of Akoun and Yonnet (1984)"}
  - run: analytic --set z=5
    expect:
      - {name: "force at z = 5, charge", result: models.charge.bodies.centre.force, value: [0, 0, 49.4503115], uncertainty: 1e-07, within: 1e-08,
         kind: exact, source: "closed form of Akoun and Yonnet (1984)"}
      - {name: "force at z = 5, current", result: models.current.bodies.centre.force, value: [0, 0, 49.4503115], uncertainty: 1e-07, within: 1e-08,
         kind: exact, source: "closed form of Akoun and Yonnet (1984)"}
  - run: solve --set z=12.5
    slow: true
    expect:
      - {name: "force at z = 12.5", result: bodies.centre.force, value: [0, 0, 9.7513789], uncertainty: 1e-07,
         kind: exact, source: "closed form of Akoun and Yonnet (1984)"}
  - run: analytic --set z=12.5
    expect:
      - {name: "force at z = 12.5, charge", result: models.charge.bodies.centre.force, value: [0, 0, 9.7513789], uncertainty: 1e-07, within: 1e-08,
         kind: exact, source: "closed form of Akoun and Yonnet (1984)"}
      - {name: "force at z = 12.5, current", result: models.current.bodies.centre.force, value: [0, 0, 9.7513789], uncertainty: 1e-07, within: 1e-08,
         kind: exact, source: "closed form of Akoun and Yonnet (1984)"}
  - run: solve --set mu_r=1.04
    expect:
      - {name: "peak force, mu_r = 1.04", result: bodies.centre.force, value: [0, 0, 95.70], uncertainty: 0.01,
         kind: solver, source: "GetDP and a separate solver agree"}
      - {name: "the paper's peak force", result: bodies.centre.force, value: [0, 0, 98.12], within: 5e-3,
         kind: misprint, source: "Baninajar, Bird and Albarran (2021), table 3",
         why: "it holds for mu_r = 1, not for the stated 1.04"}
