# A magnetized sphere pulls a soft one.
length_unit: mm
bodies:
  a: {shape: sphere, radius: 5, polarization: [0, 0, 1.2]}
  b: {shape: sphere, radius: 8, center: [0, 0, 15], mu_r: 200}
checks:
  - run: solve --tol 1e-7
    expect:
      - {name: "force, tol 1e-7", result: bodies.b.force, value: [0, 0, -2.59179483], uncertainty: 5e-09,
         kind: exact, source: "multipole series"}
  - run: solve --model 3d
    expect:
      - {name: "force, 3d", result: bodies.b.force, value: [0, 0, -2.59179483], uncertainty: 5e-09,
         kind: exact, source: "multipole series"}
