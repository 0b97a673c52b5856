# Constant properties and poorly conducting terminals, so that an axisymmetric model gives the same answer.
title: 50-turn pancake with constant properties
physics: magnetic

materials:
  metal: {resistivity: 8e-9, conductivity: 150, heat_capacity: 1.6e6}
  alloy: {resistivity: 1e-6, conductivity: 10, heat_capacity: 1.6e6}

tape:
  width: 4 mm
  layers:
    - {material: rebco, thickness: 2 um}
    - {material: metal, thickness: 145 um}
  superconductor: {law: constant, critical_current: 140 A, n: 30}

magnet:
  turns: 50
  inner_radius: 40 mm
  contact: {resistance: 1.12e-9, conductance: 2e3}
  terminals:
    thickness: 3 mm
    material: alloy
    contact: {resistance: 1e-6, conductance: 2e3}

model: {method: reference}
mesh: {azimuthal: 40, axial: 3}

source:
  current: [[0, 0], [100, 100], [160, 100], [160.1, 0]]
cooling: {temperature: 77 K}
time: {end: 200 s}
