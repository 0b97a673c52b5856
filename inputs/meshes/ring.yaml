# Make the mesh first: gmsh -3 ring.geo
title: Shorted ring, whose current decays after the field around it is switched off
physics: magnetic

materials:
  metal: {resistivity: 1e-8, conductivity: 400, heat_capacity: 1.7e6}

mesh:
  file: ring.msh
  unit: mm
  blocks:
    air: air
    ring: {role: conductor, material: metal}

source:
  background_field: [[0, 10 mT], [1 ms, 0]]
cooling: {temperature: 77 K}
time: {end: 12 ms}
output: {times: [4 ms]}
