# Make the mesh first: gmsh -3 winding.geo
title: 50-turn pancake on a G10 former, meshed in Gmsh

tape:
  width: 4 mm
  layers:
    - {material: rebco, thickness: 2 um}
    - {material: hastelloy, thickness: 100 um}
    - {material: copper, thickness: 45 um}
  shunt: {material: copper, width: 40 um}
  superconductor: {critical_current: 230 A}

mesh:
  file: winding.msh
  unit: mm
  blocks:
    air: air
    former: {role: solid, material: g10}
    rings: {role: conductor, material: copper}
    coil:
      role: winding
      spiral: {inner_radius: 40 mm}
      contact: {resistance: 1.12e-9, conductance: 2e3}
  side_sets:
    inner_top: inlet
    outer_top: outlet
    joints: {role: contact, resistance: 1.12e-9, conductance: 2e3}
    rim: bores

source:
  current: [[0, 0], [60, 60]]
cooling: {temperature: 77 K, bores: nitrogen}
time: {end: 120 s}
