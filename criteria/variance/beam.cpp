#include "criteria/variance/beam.hpp"

#include <algorithm>

#include "support/machine/parallel.hpp"

namespace cbs {
namespace {

constexpr size_t kLastWideColumn = 9;
/// Each part starts from at least this many paths, if there are as many.
constexpr size_t kPathsPerPart = 16;

/// A path's growth at one size foretells that at the next, so it counts for this much more while paths are compared.
constexpr double kForesight = 0.5;

Path path_of(std::span<const u64> numbers) {
  Path path;
  for (size_t c = numbers.size(); c-- > 0;) {
    path.inverse[c] = u32{1} << c;
    for (size_t later = c + 1; later < numbers.size(); ++later)
      path.inverse[c] ^= static_cast<u32>(numbers[later] >> (later - c) & 1) * path.inverse[later];
  }
  return path;
}

}  // namespace

void Beam::prepare(const VarianceState& state, std::span<const u64> given, BeamShape shape, size_t threads) {
  const size_t columns = terms_.size();
  parallel_for(columns - given.size(), columns < 12 ? 1 : threads,
               [&](size_t i, size_t) { state.fill_terms(columns - 1 - i, terms_[columns - 1 - i]); });
  shape_ = shape;
  dealt_.assign(1, path_of(given));
  for (dealt_columns_ = given.size();
       dealt_columns_ < columns && dealt_.size() < std::min(shape.width, kPathsPerPart * shape.parts);
       ++dealt_columns_) {
    dealt_ = extended(dealt_, dealt_columns_, shape.width);
  }
}

std::vector<Path> Beam::extended(const std::vector<Path>& paths, size_t column, size_t width) const {
  const bool is_last = column + 1 == terms_.size();

  const auto weight = static_cast<float>(settings_.size_weights[column + 1]);
  const float emphasis = is_last ? weight : weight + static_cast<float>(kForesight);
  Selection selection(
      is_last ? 1 : std::max<size_t>(width >> (std::max(column + 1, kLastWideColumn) - kLastWideColumn), 1));
  for (u32 parent = 0; parent < paths.size(); ++parent)
    offer_extensions(terms_[column], paths[parent], parent, emphasis, selection);

  std::vector<Path> longer;
  for (const Extension& extension : std::move(selection).sorted()) {
    longer.push_back(longer_path(paths[extension.parent], column, extension.bits));
    longer.back().score += weight * extension.growth;
  }
  return longer;
}

Path Beam::best_of(size_t part) const {
  std::vector<Path> paths;
  for (size_t i = part % dealt_.size(); i < dealt_.size(); i += shape_.parts) paths.push_back(dealt_[i]);
  for (size_t column = dealt_columns_; column < terms_.size(); ++column)
    paths = extended(paths, column, ceil_div(shape_.width, shape_.parts));
  return paths.front();
}

std::vector<u64> Beam::direction_numbers(const Path& path) const {
  // Row l is column l alone, less the later rows in that column's sum.
  const size_t columns = terms_.size();
  std::vector<u32> rows(columns);
  for (size_t l = columns; l-- > 0;) {
    rows[l] = u32{1} << l;
    for (size_t later = l + 1; later < columns; ++later) rows[l] ^= (path.inverse[l] >> later & 1) * rows[later];
  }
  std::vector<u64> numbers(columns);
  for (size_t c = 0; c < columns; ++c) {
    for (size_t l = 0; l <= c; ++l) numbers[c] = 2 * numbers[c] + (rows[l] >> c & 1);
  }
  return numbers;
}

}  // namespace cbs
