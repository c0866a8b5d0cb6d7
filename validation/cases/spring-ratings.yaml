# The ratings of the springs of Baninajar, Bird and Albarran (2021), by the charge model.
length_unit: mm
parameters:
  z: 0
  mu_r: 1            # the paper states 1.04, but its figures follow from 1
  width_height: 0.5  # of the centre magnet
  depth_width: 1     # of the centre magnet
  width_ratio: 1     # side magnets over the centre one
  depth_ratio: 1
  w: 25 * width_height
  d: w * depth_width
  x: w / 2 + 0.35 + w * width_ratio / 2
bodies:
  left: {shape: box, size: [w * width_ratio, d * depth_ratio, 25], center: [-x, 0, 0], polarization: [0, 0, 1.39], mu_r: mu_r}
  right: {shape: box, size: [w * width_ratio, d * depth_ratio, 25], center: [x, 0, 0], polarization: [0, 0, -1.39], mu_r: mu_r}
  centre: {shape: box, size: [w, d, 25], center: [0, 0, z], polarization: [1.39, 0, 0], mu_r: mu_r}
forces_on: [centre]
device: {kind: spring, density: 7500}
stroke: [0, 12.5]
sweep:
  z: {from: 0, to: 20, points: 17}
checks:
  - run: analytic --models charge
    expect:
      - {name: "(a) peak", result: motion.0.spring.peak_force, value: 98.5, within: 0.005,
         kind: published, source: "Baninajar, Bird and Albarran (2021), table 3"}
      - {name: "(a) pre-load", result: motion.0.spring.preload, value: 9.7, within: 0.01,
         kind: published, source: "Baninajar, Bird and Albarran (2021), table 3"}
      - {name: "(a) J/kg", result: motion.0.spring.energy_per_mass, value: 6.64, within: 0.002,
         kind: published, source: "Baninajar, Bird and Albarran (2021), table 3"}
      - {name: "(a) stiffness", result: motion.0.spring.stiffness, value: 5170, within: 0.05,
         kind: misprint, source: "Baninajar, Bird and Albarran (2021), table 3",
         why: "a line through z = 0 to 12.5 mm gives about 7 kN/m"}
  - run: analytic --models charge --set width_height=1 --set depth_width=3 --set width_ratio=0.5
    expect:
      - {name: "(b) peak", result: motion.0.spring.peak_force, value: 1118.3, within: 0.005,
         kind: published, source: "Baninajar, Bird and Albarran (2021), table 3"}
      - {name: "(b) pre-load", result: motion.0.spring.preload, value: 225.7, within: 0.005,
         kind: published, source: "Baninajar, Bird and Albarran (2021), table 3"}
      - {name: "(b) J/kg", result: motion.0.spring.energy_per_mass, value: 12.15, within: 0.002,
         kind: published, source: "Baninajar, Bird and Albarran (2021), table 3"}
  - run: analytic --models charge --set width_height=1 --set depth_width=0.57 --set width_ratio=0.5
    expect:
      - {name: "(c) peak", result: motion.0.spring.peak_force, value: 127.2, within: 0.02,
         kind: misprint, source: "Baninajar, Bird and Albarran (2021), table 3",
         why: "the printed ratios give 135.4 N"}
      - {name: "(c) pre-load", result: motion.0.spring.preload, value: 15.0, within: 0.02,
         kind: misprint, source: "Baninajar, Bird and Albarran (2021), table 3",
         why: "the printed ratios give 18.8 N"}
