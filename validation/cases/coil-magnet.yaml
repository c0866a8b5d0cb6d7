# A magnet partly inside a thick coil.
length_unit: mm
parameters: {current: 0.5}
bodies:
  coil: {shape: cylinder, radius: 11, inner_radius: 8, height: 10, turns: 300, current: current}
  magnet: {shape: cylinder, radius: 5, height: 8, center: [0, 0, 6], magnetization: [0, 0, 1e6]}
checks:
  - run: solve --tol 1e-7
    expect:
      - {name: "force, axisymmetric", result: bodies.magnet.force, value: [0, 0, -0.446332928], uncertainty: 5e-10,
         kind: exact, source: "converged quadrature over current loops"}
      - {name: "coupling = force per ampere, axisymmetric", result: coils.coil.coupling, value: [0, 0, 0.446332928 / 0.5], uncertainty: 1e-09,
         kind: exact, source: "converged quadrature over current loops"}
  - run: solve --tol 1e-7 --set current=0
    expect:
      - {name: "linkage at 0 A, axisymmetric", result: coils.coil.flux_linkage, value: 0.0077503633, uncertainty: 5e-11,
         kind: exact, source: "converged quadrature over current loops"}
  - run: solve --model 3d
    expect:
      - {name: "force, 3d", result: bodies.magnet.force, value: [0, 0, -0.446332928], uncertainty: 5e-10,
         kind: exact, source: "converged quadrature over current loops"}
      - {name: "coupling = force per ampere, 3d", result: coils.coil.coupling, value: [0, 0, 0.446332928 / 0.5], uncertainty: 1e-09,
         kind: exact, source: "converged quadrature over current loops"}
  - run: solve --model 3d --set current=0
    expect:
      - {name: "linkage at 0 A, 3d", result: coils.coil.flux_linkage, value: 0.0077503633, uncertainty: 5e-11,
         kind: exact, source: "converged quadrature over current loops"}
  - run: analytic
    expect:
      - {name: "force, current", result: models.current.bodies.magnet.force, value: [0, 0, -0.446332928], uncertainty: 5e-10, within: 1e-08,
         kind: exact, source: "converged quadrature over current loops"}
      - {name: "force, bessel", result: models.bessel.bodies.magnet.force, value: [0, 0, -0.446332928], uncertainty: 5e-10, within: 1e-08,
         kind: exact, source: "converged quadrature over current loops"}
  - run: analytic --set current=0
    expect:
      - {name: "linkage at 0 A, bessel", result: models.bessel.coils.coil.flux_linkage, value: 0.0077503633, uncertainty: 5e-11, within: 1e-08,
         kind: exact, source: "converged quadrature over current loops"}
