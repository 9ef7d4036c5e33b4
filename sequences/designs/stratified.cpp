#include "sequences/designs/stratified.hpp"

#include "support/machine/memory.hpp"

namespace cbs {

PointSet stratified_points(u32 base, u64 n, RandomKey key) {
  require_memory(8.0 * static_cast<double>(n));
  const u128 whole = power(base, full_precision(base));
  std::vector<u64> values{key[0][0].below(whole)};
  values.reserve(n);
  // The first b^m points hold one cell of level m each. Each later point up to b^(m+1) joins one of them, in a part of
  // its cell that no other has taken.
  for (u64 elders = 1; values.size() < n; elders *= base) {
    const auto part = static_cast<u64>(whole / elders / base);
    for (u64 turn = 0; turn + 1 < base && values.size() < n; ++turn) {
      for (u64 elder = 0; elder < elders && values.size() < n; ++elder) {
        const u64 elder_part = values[elder] / part;
        const u64 own = (elder_part % base + 1 + key[elders][elder].permute(turn, base - 1)) % base;
        values.push_back((elder_part - elder_part % base + own) * part + key[0][values.size()].below(part));
      }
    }
  }
  return {{formula_coordinate(base, whole, [values = std::move(values)](u64 i) { return values[i]; })}, n};
}

}  // namespace cbs
