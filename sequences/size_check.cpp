#include "sequences/size_check.hpp"

#include "sequences/bad_pairs.hpp"
#include "sequences/families/design.hpp"
#include "sequences/families/polynomial_lattice.hpp"
#include "sequences/row_space.hpp"
#include "support/text/input_error.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

std::string size_text(u64 size) {
  return std::has_single_bit(size) && size > 65536 ? fmt::format("2^{}", floor_log(2, size)) : std::to_string(size);
}

}  // namespace

std::optional<std::string> past_search(const Source& source, size_t dimensions, u64 end) {
  const bool longer_exists = end <= u64{1} << 32;
  const auto warning = [&](const std::string& what, u64 points) {
    return fmt::format(
        "{} was searched for up to {} points, and past them it can have thousands of times the variance of Joe and "
        "Kuo's numbers; take {}",
        what, size_text(points),
        longer_exists ? "sobol:long, which was searched to 2^32, or lengthen this table with search --extend"
                      : "theirs, which are the source sobol");
  };
  const Source::Searched& searched = source.searched;
  if (searched.points != 0 && end > searched.points && dimensions > searched.kept)
    return warning(source.name, searched.points);
  for (const auto& [j, points] : searched.shorter) {
    if (j < dimensions && end > points) return warning(fmt::format("coordinate {} of {}", j + 1, source.name), points);
  }
  return std::nullopt;
}

SizeCheck::SizeCheck(const Source& source, const DrawOptions& how, Request request) : source_(source) {
  request.base = how.base;
  request.dimensions = how.own_dimensions(request.dimensions);
  request_ = request;
  if (source.is_matrices) net_ = source.points(request);
  if (source.family == &design_family()) {
    // One that is searched on the spot has just the points that are asked for.
    if (source.defaults.has("points")) whole_size_ = source.points(request).size;
  } else if (source.family == &polynomial_family()) {
    request.dimensions = 1;
    whole_size_ = source.points(request).size;
  } else if (source.is_matrices) {
    base_ = net_.coordinates.front()->base();
  } else if (source.family != nullptr && !source.is_halton) {
    // One coordinate tells all but a Faure base, which depends on their number.
    if (!source.takes_base) request.dimensions = 1;
    const Construction construction = source.construction(request);
    is_lattice_ = construction.is_lattice();
    if (!is_lattice_) {
      // A Faure table is searched for sizes of its own.
      if (construction.common_base == 0 || !source.defaults.has("criterion")) base_ = construction.base(0);
    } else if (const LatticeShape shape = construction.lattice.for_a_part();
               shape.order == LatticeOrder::radical_inverse) {
      base_ = shape.prime;
    } else {
      whole_size_ = shape.modulus;
    }
  }
  // These take a number of points of their own from the source.
  if (how.fold || how.map == "drop") base_ = whole_size_ = 0;
}

std::optional<std::string> SizeCheck::imbalance(u64 count) const {
  if (count < whole_size_)
    return fmt::format(
        "{} is not embedded: {} of its {} points cover only part of the cube; take them all, or the source design",
        source_.name, count, whole_size_);
  if (base_ == 0 || count == 0) return std::nullopt;
  // A few nets, one after another, are as balanced as one. A few parts of a lattice are no lattice.
  const auto unit = static_cast<u64>(power(base_, floor_log(base_, count)));
  const char* kind = is_lattice_ ? "lattice" : "net";
  if (is_lattice_ ? count == unit : count % unit == 0) return std::nullopt;
  const u64 below = is_lattice_ ? unit : count / unit * unit;
  return fmt::format(
      "{} points of {} are no whole {}, which can make the error many times larger; take {} or {}, since its balance "
      "needs {} of {}; for exactly {} points, take the source design",
      count, source_.name, kind, size_text(below), size_text(is_lattice_ ? unit * base_ : below + unit),
      is_lattice_ || base_ == 2 ? "a power" : "a small multiple of a power", base_, count);
}

std::optional<std::string> SizeCheck::misalignment(u64 start, u64 count) const {
  if (base_ == 0 || count == 0) return std::nullopt;
  const auto unit = static_cast<u64>(power(base_, floor_log(base_, count)));
  if (start % unit == 0) return std::nullopt;
  return fmt::format(
      "{} points of {} from index {} are no whole {}, which can make the error many times larger; start at 0 or at a "
      "multiple of {}, and randomize the points if the origin is in the way",
      count, source_.name, start, is_lattice_ ? "lattice" : "net", size_text(unit));
}

std::optional<std::string> SizeCheck::bad_pair(u64 count) const {
  // A sequence's first few points are only ever looked at, and have too little room to keep any coordinates apart.
  constexpr u64 kFewestInUse = 16;
  if (count < (whole_size_ != 0 ? std::max<u64>(whole_size_, 3) : kFewestInUse) || (base_ == 0 && whole_size_ == 0))
    return std::nullopt;
  if (is_lattice_) {
    const u64 points = base_ == 0 ? whole_size_ : static_cast<u64>(power(base_, digit_count(base_, count - 1)));
    return repeated_column_warning(source_, source_.construction(request_), points);
  }
  if (base_ > 2 || source_.family == &design_family()) return std::nullopt;
  return empty_quadrant_warning(source_, source_.is_matrices ? net_ : source_.points(request_), count);
}

std::optional<std::string> SizeCheck::overreach(u64 end) const {
  return net_.coordinates.empty() ? past_search(source_, request_.dimensions, end)
                                  : repetition(std::min(end, net_.size));
}

std::optional<std::string> SizeCheck::repetition(u64 end) const {
  std::vector<const GeneratingMatrix*> matrices;
  for (const CoordinatePtr& coordinate : net_.coordinates) matrices.push_back(matrix_of(*coordinate));
  const u32 base = matrices.front()->base;
  const size_t columns = digit_count(base, std::max<u64>(end, 1) - 1);
  const auto warning = [&](const std::string& what, size_t rank) {
    return fmt::format(
        "{} has singular matrices: among its first {} points, {}, of which only {} are distinct; check the file's "
        "layout and --bit-order",
        source_.name, power(base, columns), what, power(base, rank));
  };
  if (const size_t rank = joint_rank(matrices, columns); rank < columns) return warning("it repeats points", rank);
  // Good nets have coordinates that lack a digit or two.
  constexpr size_t kUsualLack = 4;
  for (size_t j = 0; j < matrices.size(); ++j) {
    const size_t rank = joint_rank({&matrices[j], 1}, columns);
    if (rank + std::min(kUsualLack, columns / 2) < std::min(columns, matrices[j]->rows))
      return warning(fmt::format("coordinate {} repeats values", j + 1), rank);
  }
  return std::nullopt;
}

}  // namespace cbs
