// Results about settled coordinates, kept from one step to the next.
#pragma once

#include <map>
#include <utility>

#include "criteria/counting/cells.hpp"
#include "support/machine/parallel.hpp"

namespace cbs {

/// What is known of settled coordinates, alone and in pairs. It serves every open coordinate whose window holds them.
template <class Value>
class SettledCache {
 public:
  /// One value per projection, valid until the second step from now. make(projection) runs on threads for the new
  /// ones. What a step has not asked for is forgotten.
  template <class Make>
  std::vector<const Value*> get(std::span<const CellsPtr> settled, std::span<const Projection> projections, size_t step,
                                size_t threads, Make make) {
    if (std::exchange(step_, step) != step) previous_ = std::exchange(current_, {});
    std::vector<const Value*> values;
    std::vector<std::pair<Value*, const Projection*>> missing;
    for (const Projection& projection : projections) {
      const CellsPtr& first = settled[projection.front()];
      const CellsPtr& last = settled[projection.back()];
      const Key key{first.get(), last.get()};
      if (auto kept = previous_.extract(key)) current_.insert(std::move(kept));
      const auto [place, is_new] = current_.try_emplace(key);
      Entry& entry = place->second;
      if (is_new) {
        entry.of = {first, last};
        missing.emplace_back(&entry.value, &projection);
      }
      values.push_back(&entry.value);
    }
    parallel_for(missing.size(), threads, [&](size_t i, size_t) { *missing[i].first = make(*missing[i].second); });
    return values;
  }

 private:
  using Key = std::pair<const Cells*, const Cells*>;
  struct Entry {
    std::array<CellsPtr, 2> of;  // keeps the addresses in the key from being reused
    Value value;
  };

  size_t step_ = 0;
  std::map<Key, Entry> current_;
  std::map<Key, Entry> previous_;
};

}  // namespace cbs
