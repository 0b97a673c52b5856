title: Racetrack double pancake, charged at 77 K

tape:
  width: 4 mm
  layers:
    - {material: rebco, thickness: 2 um}
    - {material: hastelloy, thickness: 50 um}
    - {material: copper, thickness: 40 um}
  shunt: {material: copper, width: 40 um}
  superconductor: {critical_current: 230 A}

magnet:
  pancakes: 2
  turns: 60
  inner_radius: 25 mm
  straight_length: 120 mm
  gap: 1 mm
  contact: {resistance: 70 uOhm cm2, conductance: 2e3}
  terminals:
    thickness: 3 mm
    material: copper
    contact: {resistance: 70 uOhm cm2, conductance: 2e3}

model: {effective_turns: 8}
mesh: {azimuthal: 32, axial: 3}

source:
  current: [[0, 0], [60, 50]]
cooling: {temperature: 77 K, faces: nitrogen}
time: {end: 100 s}
