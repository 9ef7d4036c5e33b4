#include "criteria/profiles/p_alpha_settings.hpp"

#include <algorithm>
#include <cmath>
#include "sequences/families/lattice.hpp"
#include "sequences/families/polynomial_lattice.hpp"
#include "support/text/input_error.hpp"

namespace cbs {

std::vector<Wide> DigitalKernel::by_width(size_t digits) const {
  const Wide decay = levels.decay;
  // Level 0 adds this where the first digit is 0, and takes it away elsewhere.
  const Wide lacking = levels.symmetric ? 1 - decay : Wide(0);
  std::vector<Wide> values(digits + 1, 1 - lacking);
  Wide deeper = 2 - decay;
  for (size_t width = digits; width > 0; --width, deeper *= decay)
    values[width] = 1 - deeper + (width == digits ? lacking : -lacking);
  for (Wide& value : values) value /= is_variance ? Wide(1) : 1 - decay;
  return values;
}

double DigitalKernel::largest_factor() const {
  return coordinate_weight *
         to_double(pow(1 + by_width(0).front() * component_weight, static_cast<int>(interlacing)) - 1);
}

u64 lattice_generator(const Coordinate& coordinate, u64 size) {
  const auto* lattice = dynamic_cast<const LatticeCoordinate*>(&coordinate);
  if (lattice == nullptr)
    refuse("the p-alpha criterion is for lattices and base-2 nets only; choose max, mean or gain");
  if (lattice->shape().modulus % size != 0) {
    refuse("{} of this lattice's {} points do not make a lattice; give -n a size that divides {}", size,
           lattice->shape().modulus, lattice->shape().modulus);
  }
  return lattice->generator() % size;
}

std::vector<u64> leading_generators(const PointSet& points, size_t end, u64 size) {
  std::vector<u64> generators;
  for (const CoordinatePtr& coordinate : std::span(points.coordinates).first(end)) {
    if (const auto* polynomial = dynamic_cast<const PolynomialCoordinate*>(coordinate.get())) {
      generators.insert(generators.end(), polynomial->generators().begin(), polynomial->generators().end());
    } else {
      generators.push_back(lattice_generator(*coordinate, size));
    }
  }
  return generators;
}

bool cuts_natural_order(const PointSet& points, const PAlphaSettings& settings) {
  const auto* lattice = dynamic_cast<const LatticeCoordinate*>(points.coordinates.front().get());
  return lattice != nullptr && lattice->shape().order != LatticeOrder::radical_inverse &&
         settings.sizes.front() < lattice->shape().modulus;
}

void require_p_alpha(const PAlphaSettings& settings) {
  if (!settings.digital && settings.alpha != 2 && settings.alpha != 4 && settings.alpha != 6)
    refuse("--alpha must be 2, 4 or 6, not {}", settings.alpha);
  // w(0) is at most pi^2 / 3, and squares of such sums must stay within doubles.
  const double largest = settings.digital ? settings.digital->largest_factor() : (settings.tent ? 1 : 3.3);
  const bool has_window = settings.tent && settings.window != kAll;
  const long double total = has_window ? std::pow(1.0L + std::ranges::max(settings.product), settings.window + 1)
                                       : settings.whole_total(settings.product.size(), largest);
  if (!(total < 1e140)) {
    refuse("with these --weights the merit of {} dimensions passes 1e140; use weights that decay",
           settings.product.size());
  }
}

int most_cancelled_bits(const PAlphaSettings& settings) {
  const int bits = static_cast<int>(floor_log(2, settings.modulus() - 1) + 1) * static_cast<int>(settings.alpha);
  // A profile with a tent kernel has a floor, below which no bit matters.
  return settings.tent ? std::min(bits, kFinestGrid - kKeptBits) : bits;
}

bool starts_wide(const PAlphaSettings& settings) { return most_cancelled_bits(settings) + kKeptBits > kFinestGrid; }

}  // namespace cbs
