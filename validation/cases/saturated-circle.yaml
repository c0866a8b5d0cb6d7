# An endless rod that a field across it saturates. Inside, B + mu0 H = 2 B0.
length_unit: mm
materials:
  steel: {bh: team20-steel.csv}
model: planar
depth: 10
parameters: {B0: (2 + mu0 * 26300) / 2}
applied_field: [0.6 * B0, 0.8 * B0]
bodies:
  rod: {shape: cylinder, radius: 5, material: steel}
probes: [[1, 2]]
checks:
  - run: solve --tol 1e-6
    expect:
      - {name: "B", result: probes.0.B, value: [1.2, 1.6, 0],
         kind: exact, source: "the uniform field inside solves one equation; the applied field puts it on a point of the table"}
