# Benchmark 1 of the HTS Modelling Workgroup. Make the mesh first: gmsh -3 tape.geo
title: 1 mm of a 300 A tape, at 70 % of its critical current and 50 Hz
physics: magnetic

mesh:
  file: tape.msh
  unit: mm
  blocks:
    air: air
    tape:
      role: superconductor
      material: rebco
      superconductor: {law: constant, critical_current_density: 2.5e10, n: 25}
  side_sets: {front: inlet, back: outlet}

source:
  alternating: {frequency: 50 Hz, current: 210 A}
cooling: {temperature: 77 K}
time: {end: 20 ms}
output: {times: [5 ms, 10 ms, 15 ms]}
