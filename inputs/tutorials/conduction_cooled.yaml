# docs/tutorials/conduction_cooled.md explains this deck.
title: A conduction-cooled double pancake of real tape, ramped to its limit

tape:
  width: 4 mm
  layers:
    - {material: rebco, thickness: 1 um}
    - {material: hastelloy, thickness: 50 um}
    - {material: silver, thickness: 4 um, rrr: 20}
    - {material: copper, thickness: 40 um, rrr: 50}
  shunt: {material: copper, rrr: 50, width: 40 um}
  superconductor: {law: table, table: superpower_ap.csv}

magnet:
  pancakes: 2
  turns: 40
  inner_radius: 25 mm
  gap: 1 mm
  contact: {resistance: 70 uOhm cm2, conductance: 2e3}
  terminals:
    thickness: 3 mm
    material: copper
    contact: {resistance: 1e-8, conductance: 1e4}
  along_tape:  # Both pancakes come from one reel
    - {pancake: 1, critical_current: reel.csv}
    - {pancake: 2, critical_current: reel.csv, start: 7 m}

model: {effective_turns: 10}
mesh: {azimuthal: 20, axial: 5, axial_grading: 2}

source:
  current: [[0, 0], [2400, 1200]]
cooling:
  temperature: 20 K
  lead_ends: adiabatic
  bores: cryocooler
  cryocooler: {model: rde_418d4, static_load: 16.05 W, cold_mass: {material: copper, volume: 200 cm3}}
probes:
  - {name: lower, quantity: voltage, pancake: 1}
  - {name: upper, quantity: voltage, pancake: 2}
  - {name: screening, quantity: screening_field}
time: {end: 2400 s, stop_at_temperature: 60 K}
