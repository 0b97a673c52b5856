#pragma once

#include <algorithm>

#include "io/deck/key.hpp"

/// What the files that declare keys share.
namespace volute::deck {

inline Quantity length() { return {"length", "m", "4 mm"}; }
inline Quantity duration() { return {"time", "s", "5 min"}; }
inline Quantity temperature() { return {"temperature", "K", "77 K"}; }
inline Quantity current() { return {"current", "A", "200 A"}; }
inline Quantity flux_density() { return {"flux density", "T", "15 T"}; }
inline Quantity voltage() { return {"voltage", "V", "100 mV"}; }
inline Quantity resistance() { return {"resistance", "Ohm", "50 mOhm"}; }
inline Quantity force() { return {"force", "N", "20 N"}; }
inline Quantity power() { return {"power", "W", "1.5 W"}; }
inline Quantity angle() { return {"angle", "rad", "90 degrees"}; }
inline Quantity contact_resistance() { return {"contact resistance", "Ohm m2", "70 uOhm cm2"}; }
inline Quantity conductance() { return {"heat transfer coefficient", "W/m2/K", "2 kW/m2/K"}; }

/// The names are in the order of the enumerators.
template <class Enum>
Choice choice(Enum& value, std::vector<std::string> names, double* number = nullptr) {
  return {std::move(names), [&value] { return static_cast<std::size_t>(value); },
          [&value](std::size_t i) { value = static_cast<Enum>(i); }, number};
}

inline Choice name_choice(std::string& value, const std::vector<std::string>& names) {
  return {names, [&] { return static_cast<std::size_t>(std::find(names.begin(), names.end(), value) - names.begin()); },
          [&](std::size_t i) { value = names[i]; }};
}

template <class T>
Section section(T& value, Keys (*keys)(T&)) {
  return {[&value, keys] { return keys(value); }, {}};
}

template <class T>
Section section(std::optional<T>& value, Keys (*keys)(T&)) {
  return {[&value, keys] { return keys(value ? *value : value.emplace()); }, [&value] { return value.has_value(); }};
}

template <class T>
List list(std::vector<T>& values, Keys (*keys)(T&)) {
  return {[&values] { return values.size(); },
          [&values, keys](std::size_t i) {
            values.resize(std::max(values.size(), i + 1));
            return keys(values[i]);
          }};
}

template <class T>
Named named(std::map<std::string, T>& values, Keys (*keys)(T&)) {
  return {[&values] {
            std::vector<std::string> names;
            names.reserve(values.size());
            for (const auto& entry : values) names.push_back(entry.first);
            return names;
          },
          [&values, keys](const std::string& name) { return keys(values[name]); }};
}

Key material_key(MaterialChoice& m);
Key rrr_key(MaterialChoice& m);
Key pancake_key(int& pancake);
Key tape_name_key(std::string& name, const char* absence);
Key resistance_key(Choice insulated_or_number);
Key conductance_key(Target value);
Keys factor_keys(Curve& of_temperature, Curve& of_field);
Keys contact_keys(Contact& c);
Key cooling_key(const char* name, SurfaceCooling& s, const char* meaning);
Key delay_key(const char* name, double& delay, const char* meaning);
/// Rows that may be a log, and the key of their tolerance, which must be read first.
Rows waveform(Curve& curve, Rows::Scalar scalar, Thinning thinning);
Key tolerance_key(const Rows& rows, const char* meaning);
Key from_key(double& from);
Key to_key(double& to);
/// `critical` is the key of the value to which the law is scaled. Only a tape, which has a width, may have a table.
Keys superconductor_keys(Superconductor& s, Key critical, const double* width);

/// `absence` says what leaving one out means, or is null for the magnet's own.
Keys construction_keys(Construction& c, const char* absence);
Keys contact_change_keys(ContactChange& c);
Keys magnet_keys(Deck& deck);
Keys mesh_keys(MeshOptions& m);
Keys circuit_keys(Circuit& c);
Keys heater_keys(Heater& h);
Keys probe_keys(Probe& p);
Keys cooling_keys(Cooling& c);

}  // namespace volute::deck
