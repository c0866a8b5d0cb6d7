# The bistable cantilever: peak lateral forces by each model, and the count of wells.
length_unit: mm
parameters:
  h: 10     # the clear gap at rest
  y: 0      # the tip's deflection
  mu_r: 1
  l: 120
  # The tip's pose, from eqs. 3, 4 and 8 of the paper.
  reach: 12 * l^3 / (pi^2 * y^2 + 12 * l^2)
  phase: pi * reach / (2 * l)
  tilt: asin(pi * y * sin(phase) / (2 * l * (1 - cos(phase)))) * 180 / pi
bodies:
  fixed: {shape: box, size: [10, 10, 10], polarization: [0, 0, 1.41], mu_r: mu_r}
  tip:
    shape: box
    size: [10, 10, 10]
    center: [0, y, 15 + h + l - reach - 5 * cosd(tilt)]
    rotate: {axis: [1, 0, 0], angle: tilt}
    polarization: [0, 0, -1.41]
    mu_r: mu_r
forces_on: [tip]
sweep:
  y: {from: -50, to: 50, points: 401}
device: {kind: cantilever, body: tip, stiffness: 6.35}
checks:
  - run: analytic --set h=5 --models dipole,improved_dipole,current_midpoint,charge
    expect:
      - {name: "peak at h = 5, charge", result: motion.3.largest_sampled_force, value: 5.949, uncertainty: 0.0005, within: 1e-08,
         kind: exact, source: "Zhang, Liao, Bowen, Wang and Cao (2023), recomputed by closed forms"}
      - {name: "peak at h = 5, dipole", result: motion.0.largest_sampled_force, value: 5.949 * 1.101, within: 0.0008,
         kind: exact, source: "Zhang, Liao, Bowen, Wang and Cao (2023), recomputed by closed forms"}
      - {name: "peak at h = 5, improved_dipole", result: motion.1.largest_sampled_force, value: 5.949 * 2.83, within: 0.002,
         kind: exact, source: "Zhang, Liao, Bowen, Wang and Cao (2023), recomputed by closed forms"}
      - {name: "peak at h = 5, current_midpoint", result: motion.2.largest_sampled_force, value: 5.949 * 0.927, within: 0.0008,
         kind: exact, source: "Zhang, Liao, Bowen, Wang and Cao (2023), recomputed by closed forms"}
  - run: analytic --set h=10 --models dipole,improved_dipole,current_midpoint,charge
    expect:
      - {name: "peak at h = 10, charge", result: motion.3.largest_sampled_force, value: 1.984, uncertainty: 0.0005, within: 1e-08,
         kind: exact, source: "Zhang, Liao, Bowen, Wang and Cao (2023), recomputed by closed forms"}
      - {name: "peak at h = 10, dipole", result: motion.0.largest_sampled_force, value: 1.984 * 1.033, within: 0.0008,
         kind: exact, source: "Zhang, Liao, Bowen, Wang and Cao (2023), recomputed by closed forms"}
      - {name: "peak at h = 10, improved_dipole", result: motion.1.largest_sampled_force, value: 1.984 * 1.625, within: 0.0008,
         kind: exact, source: "Zhang, Liao, Bowen, Wang and Cao (2023), recomputed by closed forms"}
      - {name: "peak at h = 10, current_midpoint", result: motion.2.largest_sampled_force, value: 1.984 * 0.984, within: 0.0008,
         kind: exact, source: "Zhang, Liao, Bowen, Wang and Cao (2023), recomputed by closed forms"}
      - {name: "stable states", result: motion.3.stable_states, value: 2,
         kind: exact, source: "Zhang, Liao, Bowen, Wang and Cao (2023), recomputed by closed forms"}
  - run: analytic --set h=15 --models dipole,improved_dipole,current_midpoint,charge
    expect:
      - {name: "peak at h = 15, charge", result: motion.3.largest_sampled_force, value: 0.8197, uncertainty: 5e-05, within: 1e-08,
         kind: exact, source: "Zhang, Liao, Bowen, Wang and Cao (2023), recomputed by closed forms"}
      - {name: "peak at h = 15, dipole", result: motion.0.largest_sampled_force, value: 0.8197 * 1.014, within: 0.0008,
         kind: exact, source: "Zhang, Liao, Bowen, Wang and Cao (2023), recomputed by closed forms"}
      - {name: "peak at h = 15, improved_dipole", result: motion.1.largest_sampled_force, value: 0.8197 * 1.332, within: 0.0008,
         kind: exact, source: "Zhang, Liao, Bowen, Wang and Cao (2023), recomputed by closed forms"}
      - {name: "peak at h = 15, current_midpoint", result: motion.2.largest_sampled_force, value: 0.8197 * 1.029, within: 0.0008,
         kind: exact, source: "Zhang, Liao, Bowen, Wang and Cao (2023), recomputed by closed forms"}
  - run: analytic --set h=20 --models dipole,improved_dipole,current_midpoint,charge
    expect:
      - {name: "peak at h = 20, charge", result: motion.3.largest_sampled_force, value: 0.3944, uncertainty: 5e-05, within: 1e-08,
         kind: exact, source: "Zhang, Liao, Bowen, Wang and Cao (2023), recomputed by closed forms"}
      - {name: "peak at h = 20, dipole", result: motion.0.largest_sampled_force, value: 0.3944 * 1.007, within: 0.0008,
         kind: exact, source: "Zhang, Liao, Bowen, Wang and Cao (2023), recomputed by closed forms"}
      - {name: "peak at h = 20, improved_dipole", result: motion.1.largest_sampled_force, value: 0.3944 * 1.21, within: 0.0008,
         kind: exact, source: "Zhang, Liao, Bowen, Wang and Cao (2023), recomputed by closed forms"}
      - {name: "peak at h = 20, current_midpoint", result: motion.2.largest_sampled_force, value: 0.3944 * 1.064, within: 0.0008,
         kind: exact, source: "Zhang, Liao, Bowen, Wang and Cao (2023), recomputed by closed forms"}
