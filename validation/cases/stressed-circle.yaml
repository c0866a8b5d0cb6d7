# A stressed rod in a field at an angle to the stress. Inside, B is uniform and B + mu0 H = 2 B0,
# so B is chosen, and H and the applied field follow from the free energy.
length_unit: mm
materials:
  steel: {magnetoelastic: {E: 200e9, nu: 0.34, alpha: [600, 150, 135], beta: [-5e5], gamma: [5e8], b_max: 1.6}}
model: planar
depth: 10
parameters:
  bx: 0.8
  by: 0.6
  e: 2 / 3 * 1.34 * 25e6 / 200e9  # the deviatoric strain along x; across, it is half that and negative
  plain: 600 + 2 * 150 + 3 * 135
  hx: 2 * bx * (plain - 5e5 * e + 5e8 * e^2)
  hy: 2 * by * (plain + 5e5 * e / 2 + 5e8 * e^2 / 4)
applied_field: [(bx + mu0 * hx) / 2, (by + mu0 * hy) / 2]
bodies:
  rod: {shape: cylinder, radius: 5, material: steel, stress: {axis: [1, 0, 0], value: 25 MPa}}
probes: [[1, 2]]
checks:
  - run: solve --tol 1e-7
    expect:
      - {name: "B", result: probes.0.B, value: [bx, by, 0],
         kind: exact, source: "the uniform solution"}
      - {name: "torque", result: bodies.rod.torque, value: [0, 0, (by * hx - bx * hy) * -pi * 25e-6 * 0.01],
         kind: exact, source: "the uniform solution"}
