# Make the mesh first: gmsh -3 tape.geo
title: 1 mm of a 300 A tape in a perpendicular field of 20 mT at 50 Hz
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
  # The ports carry no net current here, but let the screening currents run on beyond the slice.
  side_sets: {front: inlet, back: outlet}

source:
  alternating: {frequency: 50 Hz, field: 20 mT}
cooling: {temperature: 77 K}
time: {end: 20 ms}
output: {times: [5 ms, 10 ms, 15 ms]}
