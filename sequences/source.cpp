#include "sequences/source.hpp"

#include "support/text/input_error.hpp"

namespace cbs {

u64 Request::largest() const {
  if (sizes.empty()) refuse("the number of points is missing; give it with -n, as in -n 1024");
  return sizes.back();
}

void Source::set_dimensions(size_t count) {
  most_dimensions = count;
  defaults.set("dimensions", std::to_string(count));
}

bool Source::has_factors() const {
  if (family == nullptr) return is_halton || has_stated_factors;
  return !family->traits.survives_scrambling && name != family->traits.name;
}

void Source::require(const Request& request) const {
  if (request.dimensions > most_dimensions) {
    refuse("{} has {} dimensions, and {} were asked for; lower -s{}", name, most_dimensions, request.dimensions,
           for_more_dimensions.empty() ? "" : ", or " + for_more_dimensions);
  }
  if (request.base && !takes_base) refuse("--base does not apply to {}; leave it out", name);
}

Source source_of(PointSet points) {
  Source source;
  source.set_dimensions(points.dimensions());
  source.points = [whole = std::make_shared<const PointSet>(std::move(points))](const Request& request) {
    return make_point_set(request.dimensions, whole->size, [&](size_t j) { return whole->coordinates[j]; });
  };
  return source;
}

Source source_of(std::function<Construction(const Request&)> construction, const Family* family) {
  Source source;
  source.points = [construction](const Request& request) { return construction(request).points(); };
  source.construction = std::move(construction);
  source.family = family;
  source.is_halton = family->traits.permutes_digits;
  source.has_chosen_scramble = family->traits.is_scramble;
  source.randomization = family->traits.randomization;
  source.extensible = family->traits.is_sequence;
  return source;
}

Source source_of(Construction construction) {
  const auto whole = std::make_shared<const Construction>(std::move(construction));
  const auto leading = [whole](const Request& request) {
    Construction part{whole->family,  whole->common_base,
                      whole->lattice, {whole->coefficients.data(), whole->coefficients.data() + request.dimensions},
                      whole->net,     whole->polynomial};
    if (!part.is_lattice() || request.sizes.empty()) return part;
    LatticeShape& shape = part.lattice;
    if (request.largest() > shape.modulus) {
      refuse("this lattice has {} points, and {} were asked for; lower -n", shape.modulus, request.largest());
    }
    if (request.sizes.front() < shape.modulus) shape = shape.for_a_part();
    return part;
  };
  Source source = source_of(leading, whole->family);
  source.set_dimensions(whole->coefficients.size());
  if (whole->is_lattice()) {
    source.defaults.set("points", std::to_string(whole->lattice.modulus));
    source.extensible = whole->lattice.order == LatticeOrder::radical_inverse;
  }
  if (whole->polynomial != 0) source.defaults.set("points", std::to_string(whole->family->size(*whole)));
  if (whole->interlacing() > 1) source.randomization = "interlaced-linear";
  return source;
}

}  // namespace cbs
