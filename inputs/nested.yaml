title: Two nested stacks in series, in a background field that rises and trips

tape:
  width: 4 mm
  layers:
    - {material: rebco, thickness: 2 um}
    - {material: hastelloy, thickness: 50 um}
    - {material: copper, thickness: 40 um}
  shunt: {material: copper, width: 40 um}
  superconductor: {critical_current: 150 A}

magnet:
  pancakes: 2
  turns: 60
  inner_radius: 20 mm
  gap: 1 mm
  contact: {resistance: 70 uOhm cm2, conductance: 2e3}
  terminals:
    thickness: 2 mm
    material: copper
    contact: {resistance: 70 uOhm cm2, conductance: 2e3}
  nested:
    - {pancakes: 3, turns: 50, inner_radius: 35 mm, width: 6 mm}

model: {effective_turns: 7}
mesh: {azimuthal: 32, axial: 3}

source:
  current: [[0, 0], [60, 0], [160, 200]]
  background_field: [[0, 0], [60, 2 T], [200, 2 T], [210, 0]]
cooling: {temperature: 4.2 K, bores: helium, faces: helium}
time: {end: 240 s}
