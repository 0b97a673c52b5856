# docs/tutorials/outsert_quench.md explains this deck.
title: An insert whose outsert quenches

tape:
  width: 4 mm
  layers:
    - {material: rebco, thickness: 1.5 um}
    - {material: hastelloy, thickness: 50 um}
    - {material: copper, thickness: 20 um, rrr: 50}
  shunt: {material: copper, rrr: 50, width: 20 um}
  superconductor: {law: succi, critical_current: 400 A, at: {temperature: 4.2 K, field: 15 T}}

magnet:
  pancakes: 4
  turns: 150
  inner_radius: 20 mm
  gap: 0.5 mm
  contact: {time_constant: 0.3 s, conductance: 2e3}
  terminals: {kind: tape, resistance: 20 nOhm}

circuit:
  elements:
    - {name: insert, kind: magnet, between: [a, b]}
    - {name: insert_supply, kind: supply, between: [a, b], current: [[0, 0], [300, 0], [500, 200]]}
    - name: outsert
      kind: coil
      between: [c, d]
      inner_radius: 50 mm
      outer_radius: 110 mm
      height: 250 mm
      offset: 5 mm
      turns: 24000
      resistance: [[600, 0], [600.5, 6]]
    - {name: outsert_supply, kind: supply, between: [s, d], current: [[0, 0], [300, 100]]}
    - {name: breaker, kind: switch, between: [s, c], opens: 600 s}
    - {name: diode, kind: diode, between: [d, c], forward_voltage: 2 V}

cooling: {temperature: 4.2 K, lead_ends: adiabatic, faces: 500 W/m2/K}
mesh: {tolerance: 0.1}
time: {end: 620 s}
