# TEAM problem 20 at 3000 ampere-turns. Measured: 54.4 N.
length_unit: mm
materials:
  steel: {bh: ../../../examples/team20-steel.csv}
tolerance: 5e-3
bodies:
  yoke:
    shape: prism
    outline: [[-63.5, 0], [63.5, 0], [63.5, 150], [13.5, 150], [13.5, 125], [38.5, 125], [38.5, 25],
              [-38.5, 25], [-38.5, 125], [-13.5, 125], [-13.5, 150], [-63.5, 150]]
    height: 25
    rotate: {axis: [1, 0, 0], angle: 90}
    material: steel
  pole: {shape: box, size: [25, 10, 98.5], center: [0, 0, 75.75], material: steel}
  coil: {shape: racetrack, size: [75, 75, 96.6], corner_radius: 23, thickness: 18, center: [0, 0, 75],
         turns: 1000, current: 3}
forces_on: [pole]
probes: [[0, 0, 25.75]]
