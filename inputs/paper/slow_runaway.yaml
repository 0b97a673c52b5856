# Section 5.5 of Denis et al. 2026. Its second case has magnet.contact.resistance: 8e-9.
# The paper's ramp ends at 625 A. This one goes on, since at 625 A the cold lead ends hold the first case below 300 K.
title: 50-turn pancake with a long defect, ramped at 0.01 A/s until it runs away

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
    critical_current: 625 A
    at: {temperature: 10 K, field: 2.25 T}
    n: 30

magnet:
  turns: 50
  inner_radius: 40 mm
  contact: {resistance: 4e-9, conductance: 2e3}
  defects: [{from: 24.6, to: 25.4}]
  terminals:
    thickness: 3 mm
    material: copper
    rrr: 100
    contact: {resistance: 1.12e-9, conductance: 2e3}

model: {method: extra, effective_turns: 10}
mesh: {azimuthal: 40, axial: 3}

source:
  current: [[0, 0], [100000, 1000]]
cooling: {temperature: 10 K, lead_ends: fixed}
time: {end: 100000 s, stop_at_temperature: 300 K}
output: {times: [50000 s], crossings: [90 K]}
