#include "sequences/designs/fold.hpp"

#include <algorithm>
#include <array>

#include "support/text/input_error.hpp"

namespace cbs {
namespace {

struct NamedFold {
  std::string_view name;
  FoldKind kind;
};
constexpr std::array<NamedFold, 3> kFolds{
    {{"reflection", FoldKind::reflection}, {"box", FoldKind::box}, {"monomial", FoldKind::monomial}}};

size_t fold_count(FoldKind kind, size_t dimensions, size_t m) {
  if (kind == FoldKind::reflection) return 1;
  return kind == FoldKind::box ? dimensions : m + 1;
}

/// Copy c of the net has been through the folds whose bits are set in c.
class FoldedCoordinate final : public Coordinate {
 public:
  /// `cell_widths` has one entry per fold: the width of the cells it reflects in, or 0 if it leaves this coordinate.
  FoldedCoordinate(CoordinatePtr net, u128 whole, u64 first, u64 net_size, std::vector<u128> cell_widths)
      : Coordinate(net->base(), whole),
        net_(std::move(net)),
        first_(first),
        net_size_(net_size),
        widths_(std::move(cell_widths)) {}

  void numerators(u64 first, std::span<u64> out) const override {
    while (!out.empty()) {
      const std::span<u64> run = out.first(std::min<size_t>(out.size(), net_size_ - first % net_size_));
      net_->cells(first_ + first % net_size_, denominator(), run);
      for (size_t fold = 0; fold < widths_.size(); ++fold) {
        const u128 width = widths_[fold];
        if (width == 0 || (first / net_size_ >> fold & 1) == 0) continue;
        for (u64& value : run) value = static_cast<u64>(value + width - 1 - 2 * (value % width));
      }
      first += run.size();
      out = out.subspan(run.size());
    }
  }

 private:
  CoordinatePtr net_;
  u64 first_;
  u64 net_size_;
  std::vector<u128> widths_;
};

}  // namespace

FoldKind fold_kind(std::string_view name) { return find_named(kFolds, name, "fold").kind; }

size_t net_exponent(FoldKind kind, u32 base, size_t dimensions, u64 n) {
  if (kind == FoldKind::monomial && dimensions != 2)
    refuse("monomial folds are for two dimensions; use -s 2 or --fold box");
  if (kind == FoldKind::box && dimensions > 40)
    refuse("box folds multiply the points by 2^s; use at most 40 dimensions");
  const auto size = [&](size_t m) { return power(base, m) << fold_count(kind, dimensions, m); };
  size_t m = 0;
  while (size(m) < n) ++m;
  if (size(m) == n) return m;
  refuse("no net in base {} has {} points after this fold; the nearest is -n {}", base, n,
         static_cast<u64>(m > 0 && n - size(m - 1) <= size(m) - n ? size(m - 1) : size(m)));
}

PointSet folded(const PointSet& net, FoldKind kind, u64 first, size_t m) {
  const size_t dimensions = net.dimensions();
  const u32 base = net.coordinates.front()->base();
  const size_t precision = full_precision(base);
  const size_t folds = fold_count(kind, dimensions, m);
  const auto net_size = static_cast<u64>(power(base, m));
  return make_point_set(dimensions, net_size << folds, [&](size_t j) {
    std::vector<u128> widths;
    for (size_t fold = 0; fold < folds; ++fold) {
      // The m digits are shared as evenly as they can be, the earlier coordinates taking the extra ones.
      size_t kept = (m + dimensions - 1 - j) / dimensions;
      if (kind == FoldKind::monomial) kept = j == 0 ? fold : m - fold;
      widths.push_back(kind == FoldKind::box && fold != j ? 0 : power(base, precision - kept));
    }
    return std::make_shared<FoldedCoordinate>(net.coordinates[j], power(base, precision), first, net_size, widths);
  });
}

}  // namespace cbs
