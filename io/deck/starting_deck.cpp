#include "io/deck/starting_deck.hpp"

namespace volute::deck {
namespace {

// Prose has two hashes, and an example one. Each run of example lines must be valid alone, and with all the others.
constexpr const char* body = R"(
## A small no-insulation coil in liquid nitrogen, which is charged, held and suddenly discharged.
##   volute check FILE    validates this deck, and prints the magnet's inductance, time constant and Ic margin
##   volute run FILE      simulates it, into results/; then open report.html there
##   volute keys          describes every key
## A bare number is SI, and any number may have a unit. To use an example below, remove the "# " from its lines.
title: My first coil

## Leave out heat, and stay at cooling.temperature:
# physics: magnetic

tape:
  width: 4 mm
  layers:  ## Exactly one is rebco
    - {material: rebco, thickness: 2 um}
    - {material: hastelloy, thickness: 50 um}
    - {material: copper, thickness: 40 um, rrr: 50}
  shunt: {material: copper, rrr: 50, width: 40 um}  ## The plating on both edges, which joins the tape's faces
  superconductor:
    law: succi  ## Jc(T, B); fleiter depends on the field's angle too
    critical_current: 150 A  ## The law is scaled to this
    at: {temperature: 77 K, field: 0 T}
    n: 30

magnet:
  turns: 20
  inner_radius: 20 mm
  contact: {resistance: 10 uOhm cm2, conductance: 2 kW/m2/K}  ## Between turns; the resistance may be "insulated"
  terminals:  ## The rings inside and outside the winding
    thickness: 2 mm
    material: copper
    contact: {resistance: 1 uOhm cm2, conductance: 2 kW/m2/K}
  ## A stack, whose pancakes count from 1 at the bottom:
  # pancakes: 2
  # gap: 1 mm
  ## Metal insulation:
  # co_winding: {material: stainless_steel, thickness: 30 um}
  ## A length of tape that loses most of its Jc. Turns count from 0 at the bore:
  # defects:
  #   - {pancake: 1, from: 10.4, to: 10.6, jc_factor: 0.2, start: 12 s}
  ## Ic along the tape as its supplier measured it, in rows [m, A] or a CSV file:
  # along_tape:
  #   - {pancake: 1, critical_current: [[0, 150], [1, 140], [3, 155]]}

## The mesh follows the solution, and the run says how large its error is. To measure that: volute study FILE --converge
mesh: {tolerance: 0.05}  ## The relative error that it may leave in the peak temperature rise, and in the heat

source:
  current: [[0, 0], [10 s, 50 A], [15 s, 50 A], [15.01 s, 0]]  ## Linear between rows; or a CSV file's name
  ## An outer magnet's field, along the axis:
  # background_field: 50 mT

## A supply that opens on a quench, or at a set time, and leaves a resistor across the magnet:
# circuit:
#   detection: [{threshold: 20 mV, discrimination_time: 10 ms}]
#   open_at: 14 s
#   dump_resistance: 50 mOhm

## Heat, spread over a length of tape:
# heaters:
#   - {pancake: 1, from: 5, to: 5.5, power: 0.5 W, start: 11 s, end: 12 s}

## Further columns of series.csv:
# probes:
#   - {quantity: field, name: hall, component: z, at: {z: 10 mm}}
#   - {quantity: temperature, name: middle, at: {pancake: 1, turn: 10.5}}
#   - {quantity: voltage, name: inner_half, from: {turn: 0}, to: {turn: 10}}

cooling:
  temperature: 77 K  ## Of the start, and of the coolant
  lead_ends: fixed  ## Or adiabatic, or cryocooler
  ## A bath on the flat faces: nitrogen, helium, or a coefficient such as 500 W/m2/K:
  # faces: nitrogen

time:
  end: 18 s
  ## End a runaway early:
  # stop_at_temperature: 300 K

## When fields and turn profiles are written:
# output:
#   times: [10 s, 15 s]
)";

}  // namespace

std::string starting_deck(const std::string& schema_file) {
  return "# yaml-language-server: $schema=./" + schema_file + body;
}

}  // namespace volute::deck
