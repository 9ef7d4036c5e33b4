#include "results/write/evaluation.hpp"

#include <array>
#include <bit>

#include "criteria/dual/long_variance.hpp"
#include "criteria/measures/discrepancy.hpp"
#include "criteria/measures/pair_ranks.hpp"
#include "criteria/measures/quality.hpp"
#include "criteria/measures/spectral.hpp"
#include "criteria/scramble/shift_variance.hpp"
#include "criteria/variance/variance_state.hpp"
#include "sequences/rounding.hpp"
#include "support/machine/memory.hpp"
#include "support/machine/meter.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

std::string projection_text(Projection projection) {
  for (size_t& j : projection) ++j;
  return join(projection, " ");
}

std::string shape_text(const Finding& finding) {
  return join(std::span(finding.value.k()).first(finding.projection.size()), " ");
}

class Evaluation {
 public:
  Evaluation(const MeasuredSet& measured, const EvaluationOptions& options, Output& output)
      : measured_(measured), options_(options), output_(output), threads_(affordable_threads()) {
    if (options.spectral) spectral_.emplace(measured.points, measured.projections(), measured.sample.sizes);
  }

  void by_dimension() {
    const std::vector<Rational> values = measured_.criterion->values(measured_.points, threads_);
    const std::vector<double> spectral = spectral_ ? spectral_->by_dimension(options_.threads) : std::vector<double>();
    header("dimension,value");
    for (size_t j = 0; j < values.size(); ++j)
      row(std::to_string(j + 1), values[j], spectral_ ? "," + to_decimal(spectral[j]) : "");
  }

  void by_projection() {
    if (spectral_ && !measured_.criterion->counts_cells()) return spectral_by_projection(*spectral_);
    require_cells();
    const Scope scope = measured_.scope();
    double projections = 0;
    for (size_t j = 0; j < measured_.points.dimensions(); ++j) projections += scope.companion_count(j, j + 1);
    announce_rows(projections);
    header("projection,value,points,k");
    if (is_gain()) {
      return measure_gains(
          measured_.points, gain_settings(), threads_,
          [&](const Projection& projection, const std::vector<Rational>& terms) {
            const std::vector<u64>& sizes = measured_.sample.sizes;
            const size_t levels = terms.size() / sizes.size();
            for (size_t s = 0; s < sizes.size(); ++s) {
              const Rational sum = std::accumulate(&terms[s * levels], &terms[s * levels] + levels, Rational());
              row(projection_text(projection), sum, fmt::format(",{},{}", sizes[s], spectral_field(projection)));
            }
          });
    }
    measure_projections(measured_.points, measured_.scope(), threads_, [&](const Finding& found) {
      row(projection_text(found.projection), found.value.exact(),
          fmt::format(",{},{}{}", found.points, shape_text(found), spectral_field(found.projection)));
    });
  }

  void by_level() {
    require_cells();
    header("level,value,points,projection,k");
    if (is_gain()) return gain_by_level();
    for (const std::vector<Finding>& levels : measure_levels(measured_.points, measured_.scope(), threads_)) {
      for (size_t l = 0; l < levels.size(); ++l) {
        const Finding& found = levels[l];
        row(std::to_string(l + 1), found.value.exact(),
            fmt::format(",{},{},{}", found.points, projection_text(found.projection), shape_text(found)));
      }
    }
  }

  void by_pair() {
    const Scope scope = measured_.whole_scope();
    double pairs = 0;
    for (size_t j = 1; j < measured_.points.dimensions(); ++j)
      pairs += static_cast<double>(std::min(j, scope.window(2, j)));
    Meter meter("ranking pairs", announce_rows(pairs));
    output_.write("projection,points,t\n");
    for (const u64 n : measured_.sample.sizes) {
      const size_t m = columns_of(n);
      const std::vector<BinaryRows> rows = rows_of_net(measured_.points, m);
      for (size_t j = 1; j < rows.size(); ++j) {
        for (size_t i = j - std::min(j, scope.window(2, j)); i < j; ++i)
          output_.write(fmt::format("{} {},{},{}\n", i + 1, j + 1, n, pair_t_value(rows[i], rows[j], m)));
        meter.add(static_cast<double>(std::min(j, scope.window(2, j))));
      }
    }
  }

  void by_profile() {
    if (measured_.criterion_name() == "shift-variance") return by_shift_profile();
    if (!is_variance()) refuse("only the variance and shift-variance criteria have profiles; add --criterion variance");
    SettingsReader reader(measured_.settings);
    VarianceSettings settings = read_variance_settings(reader, measured_.sample, measured_.points.dimensions());
    const std::optional<DualSettings> dual = read_dual_settings(reader, measured_.sample);
    if (dual) settings.keep_sizes_below(dual->first_size);
    const std::vector<u64>& sizes = measured_.sample.sizes;
    const auto later = std::ranges::upper_bound(sizes, u64{1} << settings.columns());
    header("profile,value,points");
    if (later != sizes.begin()) add_profiles(settings, {sizes.begin(), later});
    for (const u64 n : std::span(later, dual ? sizes.end() : later)) {
      const TermValues terms = term_variances(measured_.points, *dual, floor_log(2, n), options_.threads);
      for (size_t order = 2; order <= (dual->has_triples(measured_.points.dimensions() - 1) ? 3 : 2); ++order) {
        for (size_t decay = 0; decay < kDualDecays.size(); ++decay)
          row(fmt::format("{}:{}", order == 2 ? "pairs" : "triples", kDualDecays[decay]),
              exactly(terms[order - 2][decay]), fmt::format(",{}", n));
      }
    }
  }

  void summary() {
    if (!measured_.asked.has("criterion") && !measured_.asked.has("preset") && measured_.criterion_name() != "max") {
      options_.warn(
          fmt::format("this table is measured by its own criterion, {}, and sources that have none by max; to compare "
                      "two sources, give both the same --criterion",
                      measured_.criterion_name()));
    }
    add("dimensions", std::to_string(measured_.points.dimensions()));
    add("points", join(measured_.sample.sizes, " "));
    const bool has_total = measured_.criterion->traits.values != Criterion::Values::cb;
    // A table of many sizes would take minutes for columns that are not its criterion.
    if (is_variance() || (has_total && measured_.sample.largest() > kMostCountedPoints) ||
        (has_total && measured_.sample.sizes.size() > 1)) {
      for (const char* name : {"max", "mean", "worst_projection"}) add(name, "");
    } else {
      const Scope scope = measured_.scope();
      scope.require_feasible(measured_.points.dimensions(), 1);
      if (!measured_.criterion->counts_cells() &&
          measured_.sample.largest() * measured_.points.dimensions() > 200'000) {
        options_.warn("the summary's max and mean count cells, which takes far longer than " +
                      measured_.criterion_name() + "; its total alone is the last row of --by dimension");
      }
      const Summary summary = summarize(measured_.points, scope, threads_);
      add_value("max", summary.max);
      add_value("mean", summary.mean);
      add("worst_projection", projection_text(summary.worst));
    }
    if (has_total) {
      Rational total;
      for (const Rational& value : measured_.criterion->values(measured_.points, threads_)) {
        total = measured_.criterion->accumulate(total, value);
      }
      add_value("total", total, measured_.criterion->counts_cells());
    }
    if (is_variance()) add_ranks();
    if (spectral_) add("spectral", to_decimal(std::ranges::min(spectral_->by_dimension(options_.threads))));
    add_answers();
    if (options_.discrepancy) add_discrepancies();
    output_.write(join(names_, ",") + "\n" + join(fields_, ",") + "\n");
  }

 private:
  /// Each thread holds cells of its own, so fewer are used if all would not fit.
  size_t affordable_threads() const {
    if (!measured_.criterion->counts_cells() || measured_.scope().by_ranks()) return options_.threads;
    const auto held =
        static_cast<double>(std::min<size_t>(measured_.points.dimensions(), measured_.scope().reach() + 1));
    const double each = static_cast<double>(measured_.sample.largest()) * (20 * held + 200);
    return std::clamp<size_t>(static_cast<size_t>(memory_limit() / each), 1, options_.threads);
  }

  /// For a table with so many rows at each size. Returns the number in all.
  double announce_rows(double at_each_size) const {
    const double rows = at_each_size * static_cast<double>(measured_.sample.sizes.size());
    constexpr std::string_view kRemedy = "lower -s or --window, or give -n one size";
    if (rows * options_.bytes_of_row > memory_limit())
      refuse("the answer has {:.2g} rows, which do not fit in memory; {}", rows, kRemedy);
    if (rows > 1e8) options_.warn(fmt::format("the answer has {:.2g} rows; for fewer, {}", rows, kRemedy));
    return rows;
  }

  bool is_gain() const { return measured_.criterion_name() == "gain"; }

  bool is_variance() const { return measured_.criterion_name() == "variance"; }

  size_t columns_of(u64 n) const {
    if (!std::has_single_bit(n) || n > kMostNetPoints || measured_.sample.start % n != 0)
      refuse("t-values by rank need a whole net: -n a power of 2, and --start a multiple of it");
    return floor_log(2, n);
  }

  void by_shift_profile() {
    SettingsReader reader(measured_.settings);
    const ShiftSettings settings = read_shift_settings(reader, measured_.sample, measured_.points.dimensions());
    const ShiftVariances variances = shift_variances(settings, measured_.points, options_.threads);
    const std::string names = measured_.settings.find("profiles").value_or("");
    header("profile,value,points");
    for (size_t p = 0; p < settings.profiles.size(); ++p) {
      for (const u64 n : measured_.sample.sizes) {
        if (floor_log(2, n) <= settings.profiles[p].columns)
          row(csv_text(split(names)[p]), exactly(std::max(variances[p][floor_log(2, n)], 0.0)), fmt::format(",{}", n));
      }
    }
  }

  void add_profiles(const VarianceSettings& settings, std::span<const u64> sizes) {
    require_memory(VarianceState::bytes(settings), "use fewer points, profiles or orders");
    VarianceState state(settings);
    Meter meter("valuing coordinates", static_cast<double>(measured_.points.dimensions()));
    for (size_t j = 1; j <= measured_.points.dimensions(); ++j, meter.add(1))
      state.settle(std::span(measured_.points.coordinates).first(j), options_.threads);
    const std::string names =
        measured_.settings.find("profiles").value_or(measured_.settings.find("decay").value_or(""));
    for (size_t p = 0; p < settings.profiles.size(); ++p) {
      for (const u64 n : sizes)
        row(csv_text(split(names)[p]), exactly(state.variances()[p][floor_log(2, n)]), fmt::format(",{}", n));
    }
  }

  void add_ranks() {
    std::vector<size_t> worst;
    for (const u64 n : measured_.sample.sizes)
      worst.push_back(worst_pair_t_value(rows_of_net(measured_.points, columns_of(n)), columns_of(n)));
    add("worst_pair_t", join(worst, " "));
    add("property_a", std::to_string(property_a_dimensions(measured_.points)));
  }

  /// A rounded value has no fraction to show.
  std::string fraction_of(const Rational& value, bool is_exact) const {
    if (!is_exact)
      options_.warn(measured_.criterion_name() +
                    " values are rounded, not exact fractions, so --exact leaves their column empty");
    return is_exact ? to_fraction(value) : "";
  }

  GainSettings gain_settings() const {
    SettingsReader reader(measured_.settings);
    return read_gain_settings({reader, measured_.sample, measured_.points.dimensions()});
  }

  void require_cells() const {
    if (!measured_.criterion->counts_cells())
      refuse("{} has no values by {}; use --by dimension, or --criterion max", measured_.criterion_name(), options_.by);
  }

  void header(const std::string& names) {
    output_.write(names + (spectral_ ? ",spectral" : "") + (options_.exact ? ",exact\n" : "\n"));
  }

  std::string spectral_field(const Projection& projection) const {
    return spectral_ ? "," + to_decimal(spectral_->of(projection)) : "";
  }

  void spectral_by_projection(const SpectralTest& spectral) {
    output_.write("projection,spectral\n");
    for (size_t j = 0; j < measured_.points.dimensions(); ++j) {
      for (Projection& projection : spectral.scope().companions(j, j + 1, kLargestSpectralOrder)) {
        projection.push_back(j);
        std::ranges::sort(projection);
        output_.write(projection_text(projection) + spectral_field(projection) + "\n");
      }
    }
  }

  void row(const std::string& label, const Rational& value, const std::string& rest) {
    output_.write(label + "," + to_decimal(to_double(value)) + rest +
                  (options_.exact ? "," + fraction_of(value, measured_.criterion->counts_cells()) : "") + "\n");
  }

  void gain_by_level() {
    std::vector<Rational> sums;
    measure_gains(measured_.points, gain_settings(), threads_,
                  [&](const Projection&, const std::vector<Rational>& terms) {
                    sums.resize(terms.size());
                    std::ranges::transform(sums, terms, sums.begin(), std::plus());
                  });
    const size_t levels = sums.size() / measured_.sample.sizes.size();
    for (size_t i = 0; i < sums.size(); ++i)
      row(std::to_string(i % levels), sums[i], fmt::format(",{},,", measured_.sample.sizes[i / levels]));
  }

  void add(const std::string& name, std::string field) {
    names_.push_back(name);
    fields_.push_back(std::move(field));
  }

  void add_value(const std::string& name, const Rational& value, bool is_exact = true) {
    add(name, to_decimal(to_double(value)));
    if (options_.exact) add(name + "_exact", fraction_of(value, is_exact));
  }

  void add_answers() {
    if (!options_.cqe && !options_.t_value && !options_.repair_base) return;
    const Scope scope = measured_.whole_scope();
    const PointSet& points = measured_.points;
    if (options_.cqe) {
      const auto found = find_dependence(points, scope, threads_);
      add("cqe", found ? "no" : "yes");
      add("cqe_projection", found ? projection_text(found->projection) : "");
      add("cqe_k", found ? shape_text(*found) : "");
      add("cqe_value", found ? to_decimal(found->value.approximate()) : "");
    }
    if (options_.t_value) add_t_value(scope);
    if (options_.repair_base) {
      const auto base = repairing_base(points, scope, threads_);
      add("repair_base", base ? std::to_string(*base) : "none");
    }
  }

  void add_t_value(const Scope& scope) {
    const size_t t = t_value(measured_.points, scope, threads_);
    add("t", std::to_string(t));
    if (t == 0 || !measured_.is_listed) return;
    const u64 n = measured_.sample.largest();
    if (const u64 doubtful = values_in_doubt(measured_.points, measured_.sample.start, n, n); doubtful > 0) {
      options_.warn(fmt::format(
          "rounding may decide t = {}, since {} value(s) are within their last digit of the edge of a cell; save the "
          "points with 17 digits, or as float64 in a .npy file",
          t, doubtful));
    }
  }

  void add_discrepancies() {
    const Discrepancies found = discrepancies(measured_.points, measured_.sample, threads_);
    add("l2_star", fmt::format("{:#.12g}", found.l2_star));
    add("centred_squared", fmt::format("{:#.12g}", found.centred_squared));
    add("star", found.star ? to_decimal(*found.star) : "");
    add("wrap_around_squared", fmt::format("{:#.12g}", found.wrap_around_squared));
    add("mixture_squared", fmt::format("{:#.12g}", found.mixture_squared));
  }

  const MeasuredSet& measured_;
  const EvaluationOptions& options_;
  Output& output_;
  size_t threads_;
  std::optional<SpectralTest> spectral_;
  std::vector<std::string> names_;
  std::vector<std::string> fields_;
};

struct View {
  std::string_view name;
  void (Evaluation::*write)();
};

constexpr auto kViews = std::to_array<View>({{"dimension", &Evaluation::by_dimension},
                                             {"projection", &Evaluation::by_projection},
                                             {"level", &Evaluation::by_level},
                                             {"summary", &Evaluation::summary},
                                             {"pair", &Evaluation::by_pair},
                                             {"profile", &Evaluation::by_profile}});

}  // namespace

void write_evaluation(const MeasuredSet& measured, const EvaluationOptions& options, Output& output) {
  const bool asks = options.cqe || options.t_value || options.repair_base || options.discrepancy;
  const View& view =
      find_named(kViews, options.by.empty() ? (asks ? "summary" : "dimension") : options.by, "value of --by:");
  if (asks && view.name != "summary")
    refuse("--cqe, --t-value, --repair-base and --discrepancy add to the summary; leave out --by");
  if (asks && measured.sample.sizes.size() > 1)
    refuse("--cqe, --t-value, --repair-base and --discrepancy are about one size; give it with -n");
  if (options.spectral && std::ranges::count(split("dimension projection summary"), view.name) == 0)
    refuse("--spectral has no values by {}; use --by dimension, projection or summary", view.name);
  if (options.discrepancy) require_discrepancies(measured.sample, measured.points.dimensions());
  Evaluation evaluation(measured, options, output);
  (evaluation.*view.write)();
}

}  // namespace cbs
