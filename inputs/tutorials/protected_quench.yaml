# docs/tutorials/protected_quench.md explains this deck.
title: A heater quenches one pancake of a stack at 4.2 K

tape:
  width: 4 mm
  layers:
    - {material: rebco, thickness: 1.7 um}
    - {material: hastelloy, thickness: 43.6 um}
    - {material: copper, thickness: 24.7 um, rrr: 100}
  shunt: {material: copper, rrr: 100, width: 24.7 um}
  superconductor:
    law: succi
    critical_current: 625 A
    at: {temperature: 20 K, field: 12 T}

magnet:
  pancakes: 3
  turns: 50
  inner_radius: 30 mm
  gap: 1 mm
  contact: {resistance: 500 uOhm cm2, conductance: 2e3}
  terminals:
    thickness: 2 mm
    material: copper
    contact: {resistance: 1e-6, conductance: 1e6}

model: {effective_turns: 18}
mesh: {azimuthal: 16, axial: 3, axial_grading: 2}

source:
  current: [[0, 0], [600, 800]]
heaters:
  - {pancake: 3, from: 24, to: 26, power: 400 W, start: 700 s, end: 700.01 s}
probes:
  - {name: top, quantity: voltage, pancake: 3}
  - {name: bottom, quantity: voltage, pancake: 1}
circuit:
  detection:  # A bridge: the two end pancakes have the same voltage in a ramp
    - {probe: top, minus: bottom, threshold: 100 mV, discrimination_time: 10 ms}
  protection_delay: 5 ms
  dump_resistance: 20 mOhm
cooling: {temperature: 4.2 K, lead_ends: adiabatic, bores: helium}
time: {end: 720 s}
output: {times: [700, 700.01, 700.03, 700.05, 700.1, 700.2, 700.5, 701]}
