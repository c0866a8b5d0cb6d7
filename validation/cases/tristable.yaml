# The tri-stable cantilever rig.
length_unit: mm
parameters:
  h: 12     # the clear gap at rest
  d: 10     # the clear space between the fixed magnets
  l: 120
  # The tip's pose, from eqs. 3, 4 and 8 of the paper.
  reach: 12 * l^3 / (pi^2 * y^2 + 12 * l^2)
  phase: pi * reach / (2 * l)
  tilt: asin(pi * y * sin(phase) / (2 * l * (1 - cos(phase)))) * 180 / pi
bodies:
  left: {shape: box, size: [10, 10, 10], center: [0, -5 - d / 2, 0], polarization: [0, 0, 1.46]}
  right: {shape: box, size: [10, 10, 10], center: [0, 5 + d / 2, 0], polarization: [0, 0, 1.46]}
  tip:
    shape: box
    size: [10, 10, 4]
    center: [0, y, 9 + h + l - reach - 2 * cosd(tilt)]
    rotate: {axis: [1, 0, 0], angle: tilt}
    polarization: [0, 0, -1.46]
forces_on: [tip]
sweep:
  y: {from: -50, to: 50, points: 51}
device: {kind: cantilever, body: tip, stiffness: 6.35}
checks:
  - run: analytic --models charge
    expect:
      - {name: "stable states", result: motion.0.stable_states, value: 3,
         kind: exact, source: "Zhang, Liao, Bowen, Wang and Cao (2023), recomputed by closed forms, on a grid of 0.25 mm"}
      - {name: "unstable at y", result: motion.0.equilibria.3.at, value: 7.7, uncertainty: 0.25,
         kind: exact, source: "Zhang, Liao, Bowen, Wang and Cao (2023), recomputed by closed forms, on a grid of 0.25 mm"}
      - {name: "outer well at y", result: motion.0.equilibria.4.at, value: 28.5, uncertainty: 0.25,
         kind: exact, source: "Zhang, Liao, Bowen, Wang and Cao (2023), recomputed by closed forms, on a grid of 0.25 mm"}
