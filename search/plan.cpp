#include "search/plan.hpp"

#include <algorithm>
#include <array>

#include "support/input_error.hpp"
#include "support/primes.hpp"
#include "support/random.hpp"

namespace cbs {
namespace {

struct NamedSpace {
  std::string_view name;
  std::unique_ptr<SearchSpace> (*read)(const SpaceInput&);
};

constexpr std::array kSpaces{
    NamedSpace{"halton", read_halton_space},
    NamedSpace{"faure", read_faure_space},
    NamedSpace{"lattice", read_lattice_space},
};

constexpr u64 kMostPasses = 20;

}  // namespace

Plan::Plan(const Settings& given) {
  SettingsReader reader(expand_preset(given));
  const NamedSpace& named = find_named(kSpaces, reader.word("family", ""), "family");
  if (given.has("preset")) reader.word("preset", "");
  if (!reader.given().has("dimensions")) refuse("the number of dimensions is missing; give it with -s, as in -s 120");
  dimensions_ = reader.count("dimensions", 0, 1, kMostDimensions);
  sample_ = read_sample(reader);
  space_ = named.read({reader, sample_, dimensions_});
  criterion_ = read_criterion({reader, sample_, dimensions_});
  const bool is_lattice = space_->blank().is_lattice();
  const std::string criterion_name = reader.canonical().find("criterion").value_or("");
  if (criterion_->needs_lattice() && !is_lattice) {
    refuse("the {} criterion is for lattices only; choose max, mean or gain", criterion_name);
  }

  const std::string method = reader.word("method", "cbc");
  if (method == "korobov") {
    if (!is_lattice) refuse("--method korobov is for lattices only; leave it out");
    steps_.push_back({Step::Kind::korobov, 0, 0, 0});
  } else if (method == "cbc") {
    const u64 passes = reader.count("passes", 1, 1, kMostPasses);
    if (passes > 1 && !criterion_->allows_revisits()) refuse("this criterion has one pass only; leave out --passes");
    for (size_t pass = 0; pass < passes; ++pass) add_steps(pass == 0 ? Step::Kind::first : Step::Kind::revisit, pass);
  } else {
    refuse("--method must be cbc or korobov, not {}", quote(method));
  }
  if (steps_.back().kind != Step::Kind::first) add_steps(Step::Kind::appraise, steps_.back().pass + 1);

  if (given.has("candidates")) {
    sampled_ = reader.count("candidates", 0, 1, kMostCountedPoints);
    seed_ = reader.count("seed", 0, 0, ~u64{0});
  } else if (given.has("seed")) {
    refuse("--seed picks the candidates that --candidates samples; add --candidates, or leave out --seed");
  }
  reader.refuse_unused(
      fmt::format("a {} search under the {} criterion with these settings", named.name, criterion_name));
  settings_ = reader.canonical();
}

void Plan::add_steps(Step::Kind kind, size_t pass) {
  const size_t slots = kind == Step::Kind::appraise ? 1 : space_->slots();
  for (size_t j = 0; j < dimensions_; ++j) {
    for (size_t slot = 0; slot < slots; ++slot) steps_.push_back({kind, j, slot, pass});
  }
}

std::vector<u64> Plan::candidates(const Construction& so_far, const Step& step) const {
  const u64 current = so_far.coefficients[step.j][step.slot];
  if (step.kind == Step::Kind::appraise) return {current};
  std::vector<u64> all = space_->candidates(so_far, step, end_of(step));
  if (sampled_ == 0 || sampled_ >= all.size()) return all;

  const RandomKey key = RandomKey(seed_)[step.j][step.slot][step.pass];
  std::vector<u64> sample;
  for (u64 i = 0; i < sampled_; ++i) sample.push_back(all[key.permute(i, all.size())]);
  // A coefficient that is in place already stays in the running, so that a step cannot make things worse.
  if ((step.kind == Step::Kind::revisit || step.slot > 0) && std::ranges::find(sample, current) == sample.end()) {
    sample.push_back(current);
  }
  std::ranges::sort(sample);
  return sample;
}

Construction Plan::initial() const {
  Construction construction = space_->blank();
  Coefficients identity(space_->slots(), 0);
  identity.front() = 1;
  construction.coefficients.assign(dimensions_, identity);
  return construction;
}

void Plan::apply(const Step& step, u64 candidate, Construction& construction) const {
  if (step.kind != Step::Kind::korobov) {
    construction.coefficients[step.j][step.slot] = candidate;
    return;
  }
  for (size_t j = 0; j < dimensions_; ++j) construction.coefficients[j] = {power_mod(candidate, j, sample_.largest())};
}

Outcome Plan::outcome(std::span<const Choice> winners) const {
  Outcome outcome{initial(), {}};
  for (size_t i = 0; i < winners.size(); ++i) {
    const Step& step = steps_[i];
    apply(step, winners[i].candidate, outcome.construction);
    if (step.kind == Step::Kind::korobov || step.kind == Step::Kind::revisit) continue;
    outcome.values.resize(std::max(outcome.values.size(), step.j + 1));
    outcome.values[step.j] = to_double(winners[i].score);
  }
  outcome.construction.coefficients.resize(outcome.values.size());
  return outcome;
}

size_t Plan::steps_shared_with(const Plan& longer) const {
  if (steps_.front().kind == Step::Kind::korobov && longer.dimensions_ != dimensions_) return 0;
  return static_cast<size_t>(std::ranges::mismatch(steps_, longer.steps_).in1 - steps_.begin());
}

}  // namespace cbs
