title: Insulated 50-turn pancake, charged at 77 K

tape:
  width: 4 mm
  layers:
    - {material: rebco, thickness: 2 um}
    - {material: hastelloy, thickness: 80 um}
    - {material: copper, thickness: 40 um}
  superconductor: {critical_current: 230 A}

magnet:
  turns: 50
  inner_radius: 40 mm
  co_winding: {material: kapton, thickness: 25 um}
  contact: {resistance: insulated, conductance: 2e3}
  terminals:
    thickness: 3 mm
    material: copper
    contact: {resistance: insulated, conductance: 2e3}

model: {effective_turns: 10}
mesh: {azimuthal: 40, axial: 3}

source:
  current: [[0, 0], [2, 60]]
cooling: {temperature: 77 K}
time: {end: 4 s}
