# Make the mesh first: gmsh -3 sphere.geo
title: Metal sphere in an alternating field, two skin depths in radius
physics: magnetic

materials:
  metal: {resistivity: 1e-8, conductivity: 400, heat_capacity: 1.7e6}

mesh:
  file: sphere.msh
  unit: mm
  blocks:
    air: air
    sphere: {role: conductor, material: metal}

source:
  alternating: {frequency: 100 Hz, field: 10 mT}
cooling: {temperature: 77 K}
time: {end: 15 ms}
output: {times: [5 ms, 10 ms]}
