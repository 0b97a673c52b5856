title: Graded stack of no-insulation, metal-insulation and insulated pancakes at 20 K

tape: &tape
  width: 4 mm
  layers:
    - {material: rebco, thickness: 2 um}
    - {material: hastelloy, thickness: 50 um}
    - {material: copper, thickness: 40 um}
  shunt: {material: copper, width: 40 um}
  superconductor: {critical_current: 150 A}

tapes:
  strong:
    <<: *tape
    width: 6 mm
    superconductor: {critical_current: 280 A}

magnet:
  pancakes: 4
  turns: 80
  inner_radius: 25 mm
  gap: 1 mm
  contact: {resistance: 70 uOhm cm2, conductance: 2e3}
  terminals:
    thickness: 3 mm
    material: copper
    contact: {resistance: 70 uOhm cm2, conductance: 2e3}
  graded:
    # The ends meet the most perpendicular field, and get the stronger tape and a wider bore.
    - {pancakes: [1, 4], tape: strong, turns: 50.5, inner_radius: 27 mm}
    - pancakes: [1]
      co_winding: {material: stainless_steel, thickness: 30 um}
      contact: {resistance: 10 mOhm cm2}
    - {pancakes: [2], gap: 3 mm}
    - pancakes: [4]
      co_winding: {material: kapton, thickness: 25 um}
      contact: {resistance: insulated}

model: {effective_turns: 8}
mesh: {azimuthal: 32, axial: 3}

source:
  current: [[0, 0], [100, 200]]
cooling: {temperature: 20 K, bores: 500}
time: {end: 150 s}
