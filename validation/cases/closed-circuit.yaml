# A stressed steel tube around a wire. H = I / (2 pi r) whatever the material, so the pickup's linkage
# follows from one equation at each radius.
length_unit: mm
model: planar
depth: 30
materials:
  steel: {magnetoelastic: {E: 200e9, nu: 0.34, alpha: [600, 150, 135], beta: [-5e5], gamma: [5e8], b_max: 1.6}}
bodies:
  tube: {shape: cylinder, radius: 11, inner_radius: 10, material: steel,
         stress: {axis: [0, 0, 1], value: 40 MPa * sin(2 * pi * 11 * t)}}
  wire: {shape: cylinder, radius: 2, turns: 1, current: 130}
  inside: {shape: box, size: [1, 1], center: [8, 0], turns: 50, group: pickup}
  outside: {shape: box, size: [1, 1], center: [13, 0], turns: -50, group: pickup}
time: {until: 1 / 11, steps: 60}
checks:
  - run: simulate
    expect:
      - {name: "RMS voltage", result: coils.pickup.voltage_rms, value: 1.123271e-03, within: 0.005,
         kind: exact, source: "the one-dimensional solution, by root finding and quadrature"}
