#include "search/plan.hpp"

#include <algorithm>
#include <array>

#include "search/presets.hpp"
#include "search/setting_list.hpp"
#include "support/numbers/random.hpp"
#include "support/text/input_error.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

struct NamedSpace {
  std::string_view name;
  std::unique_ptr<SearchSpace> (*read)(const SpaceInput&);
};

constexpr std::array kSpaces{
    NamedSpace{"halton", read_halton_space},
    NamedSpace{"faure", read_faure_space},
    NamedSpace{"faure-triangular", read_faure_space},
    NamedSpace{"lattice", read_lattice_space},
    NamedSpace{"sobol", read_sobol_space},
    NamedSpace{"scramble", read_scramble_space},
    NamedSpace{"polynomial", read_polynomial_space},
    NamedSpace{"design", read_design_space},
};

constexpr u64 kMostPasses = 20;

}  // namespace

std::string kept_rows_text(std::span<const Coefficients> rows) {
  std::vector<std::string> texts;
  for (const Coefficients& row : rows) texts.push_back(join(row, ":"));
  return join(texts, " ");
}

Plan::Plan(const Settings& given, NetOpener open_net) {
  blaming_preset(given, given.find("family").value_or(""), [&] { read(given, open_net); });
}

void Plan::read(const Settings& given, NetOpener open_net) {
  SettingsReader reader(expand_preset(given));
  const NamedSpace& named = find_named(kSpaces, reader.word("family", ""), "family");
  if (given.has("preset")) reader.word("preset", "");
  if (!reader.given().has("dimensions")) refuse("the number of dimensions is missing; give it with -s, as in -s 120");
  dimensions_ = reader.count("dimensions", 0, 1, kMostDimensions);
  sample_ = read_sample(reader);
  space_ = named.read({reader, sample_, dimensions_, open_net});
  dimensions_ = std::min(dimensions_, space_->traits.last_coordinate + 1);
  sample_.net_base = space_->traits.net_base;
  sample_.polynomial = space_->blank().polynomial;
  if (sample_.polynomial != 0) sample_.interlacing = space_->traits.slots;
  reader.record("family", std::string(space_->blank().family->traits.name));
  criterion_ = read_criterion({reader, sample_, dimensions_, named.name}, space_->traits.default_criterion);
  const std::string criterion_name = reader.canonical().find("criterion").value_or("");
  if (const auto* beaming = method<Beaming>()) {
    for (const BeamStage& stage : beaming->stages()) beams_.emplace_back(reader, stage);
  }
  read_kept(reader);
  read_method(reader);

  if (given.has("candidates") && beams_.empty()) {
    sampled_ = reader.count("candidates", 0, 1, kMostCountedPoints);
    seed_ = reader.count("seed", 0, 0, ~u64{0});
  } else if (given.has("seed") && beams_.empty()) {
    refuse("--seed picks the candidates that --candidates samples; add --candidates, or leave out --seed");
  }
  reader.refuse_unused(
      fmt::format("a {} search under the {} criterion with these settings", named.name, criterion_name), remedy_for);
  settings_ = reader.canonical();
  warnings_ = reader.warnings();
  if (const auto warning = thousands_warning(given.find("points").value_or(""))) warnings_.push_back(*warning);
  if (kept_whole_ == dimensions_) {
    warnings_.push_back(
        fmt::format("all {} dimensions are kept {}, so nothing is left to search; raise -s, or {}", dimensions_,
                    given.has(kKeptRows) ? "from the source" : "by the preset, which takes Joe and Kuo's first 13",
                    given.has(kKeptRows) ? "keep fewer with SOURCE@K" : "leave out --preset"));
  }
  if (const auto warning = space_->warning()) warnings_.push_back(*warning);
}

void Plan::read_kept(SettingsReader& reader) {
  const auto rows = reader.take(kKeptRows);
  if (!rows) return;
  for (const std::string_view row : split(*rows)) {
    kept_.emplace_back();
    for (const std::string_view number : split(row, ":"))
      kept_.back().push_back(parse_count(number, "a kept coefficient", 0, ~u64{0}));
  }
  if (kept_.size() > dimensions_)
    refuse("{} coordinates are to be kept, and -s is {}; raise -s, or keep fewer with SOURCE@K", kept_.size(),
           dimensions_);
  if (reader.given().has(kKeptCount)) reader.count(kKeptCount, 0, 1, kept_.size());
  kept_whole_ = kept_.size();
  if (reader.given().has(kBegunPoints)) {
    reader.count(kBegunCount, 0, 1, dimensions_);
    begun_slots_ = floor_log(2, reader.count(kBegunPoints, 0, 2, sample_.largest() / 2)) + 1;
    kept_whole_ = static_cast<size_t>(
        std::ranges::find_if(kept_, [](const Coefficients& row) { return row.front() == 0; }) - kept_.begin());
  }
  reader.record(kKeptRows, *rows);
  const Construction fitted = space_->initial(kept_.size(), kept_);
  for (size_t j = 0; j < kept_.size(); ++j) {
    if (const auto fault = fitted.family->fault(fitted, j)) refuse("coordinate {} cannot be kept: {}", j + 1, *fault);
  }
}

void Plan::read_method(SettingsReader& reader) {
  const std::string name = reader.word("method", "cbc");
  if (name == "korobov") {
    if (!space_->traits.has_powers) refuse("--method korobov is for lattices only; leave it out");
    if (!kept_.empty())
      refuse("one multiplier makes all of a Korobov lattice, so none of it can be kept; use --method cbc");
    steps_.push_back({Step::Kind::korobov, 0, 0, 0});
    return add_steps(Step::Kind::appraise, 1, 0, dimensions_);
  }
  if (name != "cbc") refuse("--method must be cbc or korobov, not {}", quote(name));
  const u64 fewest_passes = space_->traits.goes_slot_by_slot ? 2 : 1;
  const u64 passes =
      reader.count("passes", std::max<u64>(fewest_passes, space_->traits.usual_passes), fewest_passes, kMostPasses);
  if (passes > 1 && !criterion_->traits.allows_revisits) refuse("this criterion has one pass only; leave out --passes");
  const size_t first = std::max(kept_whole_, space_->traits.first_coordinate);
  const size_t given = space_->traits.goes_slot_by_slot ? dimensions_ : first;
  const bool values_last = passes > 1 || !space_->traits.scores_are_values;
  if (space_->traits.scores_are_values) add_steps(Step::Kind::appraise, 0, 0, given);
  add_steps(Step::Kind::first, 0, given, dimensions_);
  for (size_t pass = 1; pass < passes; ++pass) add_steps(Step::Kind::revisit, pass, first, dimensions_);
  if (values_last) add_steps(Step::Kind::appraise, passes, 0, dimensions_);
}

void Plan::add_steps(Step::Kind kind, size_t pass, size_t begin, size_t end) {
  const bool by_slot = kind == Step::Kind::first || kind == Step::Kind::revisit;
  if (by_slot && !beams_.empty()) {
    for (size_t j = begin; j < end; ++j) {
      for (const BeamSchedule& beam : beams_) {
        const size_t slot = std::max(beam.stage().first_slot, first_open_slot(j));
        if (slot < beam.stage().end_slot) steps_.push_back({Step::Kind::beam, j, slot, pass});
      }
    }
    return;
  }
  if (by_slot && space_->traits.goes_slot_by_slot) {
    for (size_t slot = 0; slot < space_->traits.slots; ++slot) {
      for (size_t j = begin; j < end; ++j) steps_.push_back({kind, j, slot, pass});
    }
    return;
  }
  for (size_t j = begin; j < end; ++j) {
    for (size_t slot = by_slot ? std::max(space_->traits.first_slot, first_open_slot(j)) : 0;
         slot < (by_slot ? space_->traits.slots : 1); ++slot)
      steps_.push_back({kind, j, slot, pass});
  }
}

bool Plan::divides_points() const {
  const auto* transforming = method<Transforming>();
  return !is_korobov() && transforming != nullptr && transforming->divides_points();
}

void Plan::require_feasible(size_t threads, size_t ranks) const {
  if (const auto* racing = method<Racing>()) return racing->require_feasible(threads);
  if (const auto* beaming = method<Beaming>()) return beaming->require_feasible(threads);
  method<Transforming>()->require_share(divides_points() ? ranks : 1);
}

const BeamSchedule& Plan::beam_of(const Step& step) const {
  return *std::ranges::find_if(beams_, [&](const BeamSchedule& beam) { return step.slot < beam.stage().end_slot; });
}

double Plan::candidate_count(const Step& step) const {
  if (step.kind == Step::Kind::appraise) return 1;
  if (step.kind == Step::Kind::beam) return static_cast<double>(beam_at(step).parts);
  const double all = space_->candidate_count(step);
  return sampled_ == 0 ? all : std::min(all, static_cast<double>(sampled_));
}

double Plan::work(const Step& step) const {
  if (step.kind == Step::Kind::beam) return method<Beaming>()->beam_work(step.j, step.slot, beam_at(step));
  if (step.kind != Step::Kind::korobov)
    return space_->relative_work(step) * criterion_->work(step.j, end_of(step), candidate_count(step));
  return candidate_count(step) * static_cast<double>(dimensions_) *
         criterion_->work(dimensions_ / 2, dimensions_ / 2 + 1, 1);
}

Candidates Plan::candidates(const Construction& so_far, const Step& step) const {
  const u64 current = so_far.coefficients[step.j][step.slot];
  if (step.kind == Step::Kind::appraise) return std::vector{current};
  if (step.kind == Step::Kind::beam) return candidates_between(0, beam_at(step).parts);
  Candidates all = space_->candidates(so_far, step, end_of(step));
  if (sampled_ == 0 || sampled_ >= all.size()) return all;

  const RandomKey key = RandomKey(seed_)[step.j][step.slot][step.pass];
  std::vector<u64> sample;
  for (u64 i = 0; i < sampled_; ++i) sample.push_back(all[key.permute(i, all.size())]);
  // A coefficient that is in place already stays in the running, so that a step cannot make things worse.
  const bool is_in_place = step.kind == Step::Kind::revisit || (step.slot > 0 && sample_.polynomial == 0);
  if (is_in_place && std::ranges::find(sample, current) == sample.end()) {
    sample.push_back(current);
  }
  std::ranges::sort(sample);
  return sample;
}

Alternatives Plan::alternatives(const Construction& so_far, const Step& step, size_t candidates) const {
  const auto coordinate = [&so_far, j = step.j, slot = step.slot](u64 candidate) {
    Coefficients trial = so_far.coefficients[j];
    trial[slot] = candidate;
    return so_far.coordinate(j, trial);
  };
  Alternatives found{coordinate, std::nullopt, candidates, step.slot};
  if (space_->traits.has_multiples)
    found.multiples = {so_far.coordinate(step.j, Coefficients{1}), so_far.base(step.j), so_far.coefficients[step.j]};
  return found;
}

Construction Plan::initial() const { return space_->initial(dimensions_, kept_); }

void Plan::apply(const Step& step, const Choice& choice, Construction& construction) const {
  Coefficients& row = construction.coefficients[step.j];
  if (step.kind == Step::Kind::beam) {
    if (step.slot + choice.found.size() != beam_of(step).stage().end_slot)
      throw std::runtime_error("a beam's result does not fit the search");
    std::ranges::copy(choice.found, row.data() + step.slot);
    return;
  }
  if (step.kind != Step::Kind::korobov) {
    if (!choice.found.empty() && choice.found.size() + 1 != row.size())
      throw std::runtime_error("the result of exchanges does not fit the search");
    row[step.slot] = choice.candidate;
    std::ranges::copy(choice.found, row.begin() + 1);
    return;
  }
  for (size_t exponent = 0; Coefficients & own : construction.coefficients) {
    for (u64& generator : own) generator = space_->power_of(choice.candidate, exponent++);
  }
}

Outcome Plan::outcome(std::span<const Choice> winners) const {
  Outcome outcome{initial(), {}};
  for (size_t i = 0; i < winners.size(); ++i) {
    const Step& step = steps_[i];
    apply(step, winners[i], outcome.construction);
    if (step.kind == Step::Kind::korobov || step.chooses_again()) continue;
    outcome.values.resize(std::max(outcome.values.size(), step.j + 1));
    outcome.values[step.j] =
        step.kind == Step::Kind::appraise || space_->traits.scores_are_values ? to_double(winners[i].score) : 0;
  }
  outcome.construction.coefficients.resize(outcome.values.size());
  return outcome;
}

std::optional<std::pair<Settings, size_t>> Plan::finished_part(size_t winners) const {
  if (is_korobov() || space_->traits.goes_slot_by_slot || !space_->traits.scores_are_values) return std::nullopt;
  const auto first_pass = static_cast<size_t>(std::ranges::count(steps_, 0U, &Step::pass));
  const size_t finished = winners < first_pass ? steps_[winners].j : dimensions_;
  if (finished <= kept_.size()) return std::nullopt;
  Settings settings = settings_;
  settings.set("dimensions", std::to_string(finished));
  settings.set("passes", "1");

  const auto steps =
      std::ranges::count_if(steps_, [&](const Step& step) { return step.pass == 0 && step.j < finished; });
  return std::pair{settings, static_cast<size_t>(steps)};
}

size_t Plan::steps_shared_with(const Plan& longer) const {
  if (is_korobov() && longer.dimensions_ != dimensions_) return 0;
  return static_cast<size_t>(std::ranges::mismatch(steps_, longer.steps_).in1 - steps_.begin());
}

}  // namespace cbs
