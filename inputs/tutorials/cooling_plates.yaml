# docs/tutorials/cooling_plates.md explains this deck.
title: A conduction-cooled stack, wound two in hand, with copper plates

tape:
  width: 4 mm
  layers:
    - {material: rebco, thickness: 1.5 um}
    - {material: hastelloy, thickness: 50 um}
    - {material: copper, thickness: 40 um, rrr: 50}
  shunt: {material: copper, rrr: 50, width: 40 um}
  superconductor: {law: succi, critical_current: 400 A, at: {temperature: 20 K, field: 3 T}}

magnet:
  pancakes: 4
  turns: 80
  tapes_in_hand: 2
  inner_radius: 30 mm
  outer_radius: 45 mm
  gap: 1 mm
  contact: {resistance: 2000 uOhm cm2, conductance: 2e3}
  tape_contact: {resistance: 10 uOhm cm2}
  terminals: {kind: tape, resistance: 50 nOhm}
  plates:
    - {above: [0, 2, 4], material: copper, rrr: 50, thickness: 0.8 mm, slit: false, cooling: cryocooler}

source:
  current: [[0, 0], [60, 400]]
circuit: {open_at: 100 s, dump_resistance: 0.2 Ohm}
cooling:
  temperature: 20 K
  lead_ends: adiabatic
  cryocooler: {model: rde_418d4, static_load: 16.05 W, cold_mass: {material: copper, volume: 200 cm3}}
mesh: {tolerance: 0.1}
time: {end: 105 s}
