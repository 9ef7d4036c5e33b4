#include "results/write/evaluation.hpp"

#include <array>

#include "criteria/measures/discrepancy.hpp"
#include "criteria/measures/quality.hpp"
#include "support/memory.hpp"
#include "support/text.hpp"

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
      : measured_(measured), options_(options), output_(output), threads_(affordable_threads()) {}

  void by_dimension() {
    const std::vector<Rational> values = criterion_values(*measured_.criterion, measured_.points, threads_);
    header("dimension,value");
    for (size_t j = 0; j < values.size(); ++j) row(std::to_string(j + 1), values[j], "");
  }

  void by_projection() {
    require_cells();
    header("projection,value,points,k");
    if (is_gain()) {
      return measure_gains(measured_.points, gain_settings(), threads_,
                           [&](const Projection& projection, const std::vector<Rational>& terms) {
                             const std::vector<u64>& sizes = measured_.sample.sizes;
                             const size_t levels = terms.size() / sizes.size();
                             for (size_t s = 0; s < sizes.size(); ++s) {
                               const Rational sum =
                                   std::accumulate(&terms[s * levels], &terms[s * levels] + levels, Rational());
                               row(projection_text(projection), sum, fmt::format(",{},", sizes[s]));
                             }
                           });
    }
    measure_projections(measured_.points, measured_.scope(), threads_, [&](const Finding& found) {
      row(projection_text(found.projection), found.value.exact(),
          fmt::format(",{},{}", found.points, shape_text(found)));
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

  void summary() {
    add("dimensions", std::to_string(measured_.points.dimensions()));
    add("points", join(measured_.sample.sizes, " "));
    const bool has_total = !measured_.criterion->is_made_of_cb_values();
    // A table of many sizes would take minutes for columns that are not its criterion.
    if (has_total && measured_.sample.sizes.size() > 1) {
      for (const char* name : {"max", "mean", "worst_projection"}) add(name, "");
    } else {
      const Scope scope = measured_.scope();
      scope.require_feasible(measured_.points.dimensions(), 1);
      const Summary summary = summarize(measured_.points, scope, threads_);
      add_value("max", summary.max);
      add_value("mean", summary.mean);
      add("worst_projection", projection_text(summary.worst));
    }
    if (has_total) {
      Rational total;
      for (const Rational& value : criterion_values(*measured_.criterion, measured_.points, threads_)) {
        total = measured_.criterion->accumulate(total, value);
      }
      add_value("total", total);
    }
    add_answers();
    if (options_.discrepancy) add_discrepancies();
    output_.write(join(names_, ",") + "\n" + join(fields_, ",") + "\n");
  }

 private:
  /// Each thread holds cells of its own, so fewer are used if all would not fit.
  size_t affordable_threads() const {
    const auto held =
        static_cast<double>(std::min<size_t>(measured_.points.dimensions(), measured_.scope().reach() + 1));
    const double each = static_cast<double>(measured_.sample.largest()) * (20 * held + 200);
    return std::clamp<size_t>(static_cast<size_t>(memory_limit() / each), 1, options_.threads);
  }

  bool is_gain() const { return measured_.criterion_name() == "gain"; }

  GainSettings gain_settings() const {
    SettingsReader reader(measured_.settings);
    return read_gain_settings({reader, measured_.sample, measured_.points.dimensions()});
  }

  void require_cells() const {
    if (!measured_.criterion->counts_cells())
      refuse("{} has no values by {}; use --by dimension, or --criterion max", measured_.criterion_name(), options_.by);
  }

  void header(const std::string& names) { output_.write(names + (options_.exact ? ",exact\n" : "\n")); }

  void row(const std::string& label, const Rational& value, const std::string& rest) {
    output_.write(label + "," + to_decimal(to_double(value)) + rest + (options_.exact ? "," + to_fraction(value) : "") +
                  "\n");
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

  void add_value(const std::string& name, const Rational& value) {
    add(name, to_decimal(to_double(value)));
    if (options_.exact) add(name + "_exact", to_fraction(value));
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
    if (options_.t_value) add("t", std::to_string(t_value(points, scope, threads_)));
    if (options_.repair_base) {
      const auto base = repairing_base(points, scope, threads_);
      add("repair_base", base ? std::to_string(*base) : "none");
    }
  }

  void add_discrepancies() {
    const Discrepancies found = discrepancies(measured_.points, measured_.sample, threads_);
    add("l2_star", fmt::format("{:#.12g}", found.l2_star));
    add("centred_squared", fmt::format("{:#.12g}", found.centred_squared));
    add("star", found.star ? to_decimal(*found.star) : "");
  }

  const MeasuredSet& measured_;
  const EvaluationOptions& options_;
  Output& output_;
  size_t threads_;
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
                                             {"summary", &Evaluation::summary}});

}  // namespace

void write_evaluation(const MeasuredSet& measured, const EvaluationOptions& options, Output& output) {
  const bool asks = options.cqe || options.t_value || options.repair_base || options.discrepancy;
  const View& view =
      find_named(kViews, options.by.empty() ? (asks ? "summary" : "dimension") : options.by, "value of --by:");
  if (asks && view.name != "summary")
    refuse("--cqe, --t-value, --repair-base and --discrepancy add to the summary; leave out --by");
  if (asks && measured.sample.sizes.size() > 1)
    refuse("--cqe, --t-value, --repair-base and --discrepancy are about one size; give it with -n");
  Evaluation evaluation(measured, options, output);
  (evaluation.*view.write)();
}

}  // namespace cbs
