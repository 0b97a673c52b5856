# pancake_50.yaml on the kind of mesh that the paper uses.
title: 50-turn pancake in tetrahedral air

tape:
  width: 4 mm
  layers:
    - {material: rebco, thickness: 2 um}
    - {material: hastelloy, thickness: 100 um}
    - {material: copper, thickness: 40 um, rrr: 100}
    - {material: tin, thickness: 5 um}
  shunt: {material: copper, rrr: 100, width: 40 um}
  superconductor:
    law: succi
    critical_current: 230 A
    at: {temperature: 77 K, field: 0 T}
    n: 30

magnet:
  turns: 50
  inner_radius: 40 mm
  contact: {resistance: 1.12e-9, conductance: 2e3}
  terminals:
    thickness: 3 mm
    material: copper
    rrr: 100
    contact: {resistance: 1.12e-9, conductance: 2e3}

model: {method: extra, effective_turns: 10}
mesh: {azimuthal: 40, axial: 3, air: tetrahedral}

source:
  current: [[0, 0], [120, 85], [180, 85], [180.01, 0]]
cooling: {temperature: 77 K, lead_ends: fixed}
time: {end: 240 s}
