// The benchmark's yardstick: a `max` search as one would first write it. One histogram per vector k, on one thread, and
// a candidate is dropped as soon as it has lost. It takes the settings of a search as key=value, and prints the
// factors.

#include <algorithm>
#include <iostream>

#include "criteria/counting/shape.hpp"
#include "search/plan.hpp"

namespace cbs {
namespace {

using Column = std::vector<u16>;

class PlainKernel {
 public:
  explicit PlainKernel(const Plan& plan)
      : plan_(plan), construction_(plan.initial()), n_(plan.sample().largest()), depth_(floor_log(2, n_)) {
    SettingsReader reader(plan.settings());
    scope_ = read_scope(reader, plan.sample(), plan.dimensions());
    // The finest cells expose a candidate soonest.
    for (size_t order = 1; order <= scope_.order; ++order) {
      for_each_shape(order, {1, kAll, depth_}, [&](const Shape& k) { shapes_[order].push_back(k); });
      std::ranges::stable_sort(shapes_[order], std::greater(), level_of);
    }
  }

  u64 choose(const Step& step) {
    const std::vector<Projection> companions = scope_.companions(step.j, step.j + 1, depth_);
    u64 floor = 0;
    for (const Projection& others : companions) {
      if (plan_.settings().has("inherit") && !others.empty()) floor = std::max(floor, largest(others, ~u64{0}));
    }
    columns_.emplace_back(n_);
    u64 best = ~u64{0};
    u64 winner = 0;
    for (const u64 candidate : plan_.candidates(construction_, step)) {
      if (best == floor) break;
      fill_column(step.j, candidate);
      u64 value = floor;
      for (auto others = companions.begin(); others != companions.end() && value < best; ++others) {
        Projection projection = *others;
        projection.push_back(step.j);
        value = std::max(value, largest(projection, best));
      }
      if (value < best) std::tie(best, winner) = std::tie(value, candidate);
    }
    fill_column(step.j, winner);
    plan_.apply(step, winner, construction_);
    return winner;
  }

 private:
  void fill_column(size_t j, u64 candidate) {
    std::vector<u64> cells(n_);
    construction_.coordinate(j, Coefficients{candidate})->cells(scope_.sample.start, u64{1} << depth_, cells);
    std::copy(cells.begin(), cells.end(), columns_[j].begin());
  }

  /// The largest 2^|k| M_2(k), or any that reaches `enough`.
  u64 largest(const Projection& projection, u64 enough) {
    u64 value = 0;
    for (const Shape& k : shapes_[projection.size()]) {
      if (value >= enough) break;
      cells_.assign(n_, 0);
      for (size_t c = 0; c < projection.size(); ++c) {
        const u16* __restrict column = columns_[projection[c]].data();
        u16* __restrict cells = cells_.data();
        const auto parts = static_cast<u16>(1U << k[c]);
        const size_t dropped = (depth_ - k[c]) & 15;
        for (size_t i = 0; i < n_; ++i) cells[i] = static_cast<u16>(cells[i] * parts + (column[i] >> dropped));
      }
      counts_.assign(size_t{1} << level_of(k), 0);
      for (const u16 cell : cells_) ++counts_[cell];
      u64 squares = 0;
      for (const u32 count : counts_) squares += u64{count} * count;
      value = std::max(value, (squares - n_) << level_of(k));
    }
    return value;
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
  const cbs::Plan plan(settings);
  if (plan.sample().largest() >= 1 << 17) throw std::invalid_argument("the plain kernel holds 16 bits of a coordinate");
  cbs::PlainKernel kernel(plan);
  for (const cbs::Step& step : plan.steps()) std::cout << kernel.choose(step) << "\n";
} catch (const std::exception& error) {
  std::cerr << error.what() << "\n";
  return 2;
}
