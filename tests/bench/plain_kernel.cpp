// The benchmark's yardstick: a `max` search as one would first write it. One histogram per vector k, on one thread, and
// a candidate is dropped as soon as it has lost, the k that dropped the last one being tried first. It takes the
// settings of a search as key=value, and prints the factors.

#include <algorithm>
#include <iostream>

#include "criteria/shape.hpp"
#include "search/plan.hpp"

namespace cbs {
namespace {

using Column = std::vector<u16>;

class PlainKernel {
 public:
  explicit PlainKernel(const Plan& plan)
      : plan_(plan), construction_(plan.initial()), n_(plan.sample().largest()), depth_(floor_log(2, n_)) {
    cells_.resize(n_);
    SettingsReader reader(plan.settings());
    scope_ = read_scope(reader, plan.sample(), plan.dimensions());
    if (scope_.order > 3) throw std::invalid_argument("the plain kernel counts projections of up to three coordinates");
    for (size_t order = 1; order <= scope_.order; ++order) {
      for_each_shape(order, {1, kAll, depth_}, [&](const Shape& k) { shapes_[order].push_back(k); });
    }
  }

  u64 choose(const Step& step) {
    const std::vector<Projection> companions = scope_.companions(step.j, step.j + 1, depth_);
    u64 floor = 0;
    for (const Projection& others : companions) {
      if (!plan_.settings().has("inherit") || others.empty()) continue;
      for (const Shape& k : shapes_[others.size()]) floor = std::max(floor, scaled_pairs(others, k));
    }
    std::vector<Projection> projections = companions;
    std::vector<std::pair<const Projection*, const Shape*>> counts;
    for (Projection& projection : projections) {
      projection.push_back(step.j);
      for (const Shape& k : shapes_[projection.size()]) counts.emplace_back(&projection, &k);
    }
    // The finest cells expose a candidate soonest.
    std::ranges::stable_sort(counts, std::greater(), [](const auto& count) { return level_of(*count.second); });
    columns_.emplace_back(n_);
    u64 best = ~u64{0};
    u64 winner = 0;
    for (const u64 candidate : plan_.candidates(construction_, step).list()) {
      if (best == floor) break;
      fill_column(step.j, candidate);
      u64 value = floor;
      for (auto count = counts.begin(); count != counts.end() && value < best; ++count) {
        value = std::max(value, scaled_pairs(*count->first, *count->second));
        if (value >= best) std::rotate(counts.begin(), count, count + 1);
      }
      if (value < best) std::tie(best, winner) = std::tie(value, candidate);
    }
    fill_column(step.j, winner);
    plan_.apply(step, {winner, 0}, construction_);
    return winner;
  }

 private:
  void fill_column(size_t j, u64 candidate) {
    std::vector<u64> cells(n_);
    construction_.coordinate(j, Coefficients{candidate})->cells(scope_.sample.start, u64{1} << depth_, cells);
    std::copy(cells.begin(), cells.end(), columns_[j].begin());
  }

  /// 2^|k| M_2(k).
  u64 scaled_pairs(const Projection& projection, const Shape& k) {
    const auto column = [&](size_t c) { return columns_[projection[std::min(c, projection.size() - 1)]].data(); };
    const u16* __restrict first = column(0);
    const u16* __restrict second = column(1);
    const u16* __restrict third = column(2);
    u16* __restrict cells = cells_.data();
    const std::array<u32, 3> bits{k[0], k[1], k[2]};
    for (u32 i = 0, n = static_cast<u32>(n_), depth = static_cast<u32>(depth_); i < n; ++i) {
      const u32 coarse = u32{first[i]} >> (depth - bits[0]) << bits[1] | u32{second[i]} >> (depth - bits[1]);
      cells[i] = static_cast<u16>(coarse << bits[2] | u32{third[i]} >> (depth - bits[2]));
    }
    const u32 level = bits[0] + bits[1] + bits[2];
    counts_.assign(size_t{1} << level, 0);
    u64 pairs = 0;
    for (const u16 cell : cells_) pairs += counts_[cell]++;
    return 2 * pairs << level;
  }

  const Plan& plan_;
  Construction construction_;
  u64 n_;
  size_t depth_;
  Scope scope_;
  std::array<std::vector<Shape>, kLargestOrder + 1> shapes_;  // by order
  std::vector<Column> columns_;
  Column cells_;
  std::vector<u32> counts_;
};

}  // namespace
}  // namespace cbs

int main(int argc, char** argv) try {
  cbs::Settings settings;
  for (const std::string& word : std::vector<std::string>(argv + 1, argv + argc)) {
    settings.set(word.substr(0, word.find('=')), word.substr(word.find('=') + 1));
  }
  const cbs::Plan plan(settings, nullptr);
  if (plan.sample().largest() >= 1 << 17) throw std::invalid_argument("the plain kernel holds 16 bits of a coordinate");
  cbs::PlainKernel kernel(plan);
  for (const cbs::Step& step : plan.steps()) std::cout << kernel.choose(step) << "\n";
} catch (const std::exception& error) {
  std::cerr << error.what() << "\n";
  return 2;
}
