# The coil of the manual's figures. Its tape is far thicker than a real one, so that single turns can be seen.
tape:
  width: 6 mm
  layers:
    - {material: rebco, thickness: 2 um}
    - {material: copper, thickness: 998 um}
  superconductor: {critical_current: 100 A}

magnet:
  turns: 10
  inner_radius: 10 mm
  gap: 3 mm
  contact: {resistance: 1e-9, conductance: 2e3}
  terminals:
    thickness: 2 mm
    lead_length: 7 mm
    material: copper
    contact: {resistance: 1e-9, conductance: 2e3}

model: {method: extra, effective_turns: 5}
mesh: {azimuthal: 16, axial: 3, air: {size: 2}}

source:
  current: [[0, 0], [1, 10]]
cooling: {temperature: 77 K}
time: {end: 1 s}
