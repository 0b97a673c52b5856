# docs/tutorials/quench_energy.md explains this deck, and the study that uses it.
title: A heat pulse in a small pancake at 30 K

tape:
  width: 4 mm
  layers:
    - {material: rebco, thickness: 1.7 um}
    - {material: hastelloy, thickness: 43.6 um}
    - {material: copper, thickness: 24.7 um, rrr: 100}
  shunt: {material: copper, rrr: 100, width: 24.7 um}
  superconductor:
    law: succi
    critical_current: 150 A

magnet:
  turns: 20
  inner_radius: 25 mm
  contact: {resistance: 100 uOhm cm2, conductance: 2e3}
  terminals:
    thickness: 3 mm
    material: copper
    contact: {resistance: 1e-6, conductance: 1e4}

model: {effective_turns: 7}
mesh: {azimuthal: 12, axial: 1, air: {growth: 1.8}}

source:
  current: [[0, 0], [100, 500]]
heaters:
  - {from: 10.25, to: 10.5, power: 50 W, start: 150 s, end: 150.01 s}
cooling: {temperature: 30 K, lead_ends: fixed}
time: {end: 170 s, stop_at_temperature: 250 K, tolerance: 3e-3}
output: {times: [], fields: false}
