#include "physics/thermal/boiling.hpp"

namespace volute {
namespace {

// Rises above the bath, on CoolingLaw's curve for helium [K].
constexpr double crisis = CoolingLaw::helium_crisis, before_peak = 0.47, after_crisis = 0.6;
constexpr double film_at_peak_flux = 12;

template <class Value>
double largest(const char* label, int count, const Value& value) {
  double most = 0;
  Kokkos::parallel_reduce(
      label, Range(0, count), KOKKOS_LAMBDA(int node, double& own) { own = ::fmax(own, value(node)); },
      Kokkos::Max<double>(most));
  return std::max(most, 0.0);
}

Vector wetted_areas(const HeatForm& form) {
  const Array<Lump> lumps = form.lumps;
  const Array<PartLaws> parts = form.laws.parts;
  const bool bores = form.laws.bores.kind == CoolingLaw::Kind::helium,
             faces = form.laws.faces.kind == CoolingLaw::Kind::helium;
  Vector areas("boiling::wetted", lumps.extent(0));
  Kokkos::parallel_for(
      "boiling::wetted", Range(0, lumps.extent_int(0)), KOKKOS_LAMBDA(int node) {
        const bool rim = parts(lumps(node).rim_part).rim.kind == CoolingLaw::Kind::helium;
        areas(node) = (rim ? lumps(node).rim_area : 0) + (bores ? lumps(node).bore_area : 0) +
                      (faces ? lumps(node).face_area : 0);
      });
  return areas;
}

}  // namespace

Boiling::Boiling(const HeatForm& form, const std::function<void(const Vector&)>& complete)
    : wetted_(wetted_areas(form)) {
  complete(wetted_);
}

bool Boiling::changes_between(const Vector& rise, const Vector& other) const {
  const Vector wetted = wetted_;
  return largest(
             "boiling::changes", wetted.extent_int(0), KOKKOS_LAMBDA(int node) {
               return wetted(node) > 0 && (rise(node) > crisis) != (other(node) > crisis) ? 1.0 : 0.0;
             }) > 0;
}

double Boiling::hold_at_peak(const Vector& before, const Vector& rise) const {
  const Vector wetted = wetted_;
  return largest(
      "boiling::hold", wetted.extent_int(0), KOKKOS_LAMBDA(int node) {
        const double low = ::fmin(before(node), rise(node)), high = ::fmax(before(node), rise(node));
        if (wetted(node) == 0 || high < before_peak || low > after_crisis) return 0.0;
        if (low < before_peak && high > before_peak) rise(node) = before_peak;
        return high - low;
      });
}

double Boiling::max_beyond_film(const Vector& values, const Vector& rise) const {
  return largest(
      "boiling::max_beyond_film", values.extent_int(0),
      KOKKOS_LAMBDA(int node) { return rise(node) > film_at_peak_flux ? ::fabs(values(node)) : 0.0; });
}

}  // namespace volute
