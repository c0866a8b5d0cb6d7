# A weak force: two spheres ten diameters apart.
length_unit: mm
bodies:
  a: {shape: sphere, radius: 5, polarization: [0, 0, 1]}
  b: {shape: sphere, radius: 5, center: [0, 0, 100], polarization: [0, 0, 1]}
checks:
  - run: solve
    expect:
      - {name: "force, finite elements", result: bodies.b.force, value: [0, 0, -1 / 960],
         kind: exact, source: "the dipole force, which is exact for spheres"}
  - run: solve --model 3d
    slow: true
    expect:
      - {name: "force, 3d", result: bodies.b.force, value: [0, 0, -1 / 960],
         kind: exact, source: "the dipole force, which is exact for spheres"}
  - run: analytic
    expect:
      - {name: "force, dipole", result: models.dipole.bodies.b.force, value: [0, 0, -1 / 960], within: 1e-08,
         kind: exact, source: "the dipole force, which is exact for spheres"}
      - {name: "force, charge", result: models.charge.bodies.b.force, value: [0, 0, -1 / 960], within: 1e-08,
         kind: exact, source: "the dipole force, which is exact for spheres"}
      - {name: "force, current", result: models.current.bodies.b.force, value: [0, 0, -1 / 960], within: 1e-08,
         kind: exact, source: "the dipole force, which is exact for spheres"}
