// cbsearch._core: the library's calls, with settings as text. The package's Python files give them their types.
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "python/waiting.hpp"
#include "results/extension.hpp"
#include "results/measured_set.hpp"
#include "results/write/evaluation.hpp"
#include "results/write/export.hpp"
#include "search/cbc.hpp"
#include "support/machine/memory.hpp"
#include "support/machine/parallel.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

using Keywords = std::map<std::string, std::string>;

Settings settings_of(const Keywords& keywords, const Warn& warn) {
  return settings_as_typed(Settings({keywords.begin(), keywords.end()}), {nullptr, warn});
}

size_t threads_of(std::optional<long> threads) {
  return threads ? parse_count(std::to_string(*threads), "threads", 1, kMostThreads) : default_threads();
}

/// With the file's bytes, if it was one, so that a pickle needs no file.
std::pair<Loaded, py::object> open_or_read(const std::string& name, const std::optional<std::string>& bytes,
                                           const std::optional<std::string>& family,
                                           const std::optional<std::string>& set, bool transpose) {
  Warnings warnings;
  ReadOptions options{nullptr, warnings.sink(), same_name(family.value_or(""), "matrices"), set, transpose};
  if (family && !options.matrices) options.family = &family_named(*family);
  bool is_file = false;
  options.reading = [&](const std::string& path) { is_file = path == name && name != "-"; };
  Loaded loaded = bytes ? read_source(name, *bytes, options) : open_source(name, options);
  warnings.issue();
  return {std::move(loaded), is_file ? py::object(py::bytes(read_bytes(name))) : py::none()};
}

Loaded from_array(const py::array_t<double, py::array::forcecast>& array) {
  if (array.ndim() != 2 || array.size() == 0)
    refuse("points should be an array of shape (n, d), with n and d at least 1");
  const auto values = array.unchecked<2>();
  std::vector<std::vector<double>> columns(static_cast<size_t>(array.shape(1)));
  for (py::ssize_t i = 0; i < array.shape(0); ++i) {
    for (py::ssize_t j = 0; j < array.shape(1); ++j) columns[j].push_back(values(i, j));
  }
  Warnings warnings;
  Loaded loaded{checked_points(
                    std::move(columns), [](size_t row) { return fmt::format("point {}", row); }, warnings.sink()),
                std::nullopt,
                {}};
  loaded.source.name = "the array";
  warnings.issue();
  return loaded;
}

Draw draw_of(const Loaded& loaded, const Keywords& keywords) {
  Warnings warnings;
  Draw drawn = draw_points(loaded.source, settings_of(keywords, warnings.sink()), warnings.sink());
  warnings.issue();
  return drawn;
}

py::array_t<double> rows_of(const Draw& drawn, u64 first, u64 count, std::optional<long> threads) {
  const size_t dimensions = drawn.points.dimensions();
  const size_t workers = threads_of(threads);
  if (first > drawn.points.size || count > drawn.points.size - first)
    refuse("there are only {} points", drawn.points.size);
  require_memory(8.0 * static_cast<double>(count) * static_cast<double>(dimensions));
  py::array_t<double> rows({static_cast<size_t>(count), dimensions});
  double* out = rows.mutable_data();
  // In portions, between which Ctrl-C is heard.
  const u64 portion = std::max<u64>((u64{1} << 26) / dimensions, 1);
  for (u64 done = 0; done < count; done += portion) {
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    const py::gil_scoped_release released;
    fill_rows(drawn.points, first + done, {out + done * dimensions, std::min(portion, count - done) * dimensions},
              workers);
  }
  return rows;
}

/// Whether its first points are the same however many are asked for.
bool is_sequence(const Loaded& loaded) {
  const Source& source = loaded.source;
  if (source.extensible || !source.construction || !source.defaults.has("points")) return source.extensible;
  return source.construction({1, {1}, 0, std::nullopt}).lattice.order == LatticeOrder::radical_inverse;
}

/// Whether a scramble would undo what its parameters gain.
bool has_factors(const Loaded& loaded) {
  const Source& source = loaded.source;
  if (source.family == nullptr) return source.is_halton;
  return !source.family->traits.survives_scrambling && source.name != source.family->traits.name;
}

std::string search_table(const Keywords& keywords, const std::optional<std::string>& extend,
                         std::optional<long> threads, const py::object& progress) {
  Warnings warnings;
  Settings settings = settings_of(keywords, warnings.sink());
  if (extend) settings = extended_settings(settings, *extend, {nullptr, warnings.sink()});
  const Plan plan(settings);
  const size_t workers = threads_of(threads);
  plan.require_feasible(workers);
  std::ranges::for_each(plan.warnings(), warnings.sink());
  warnings.issue();
  LocalLedger ledger;
  wait_for([&] { run_cbc(plan, ledger, {workers, 0.5}); }, [&] { ledger.cancel(); }, progress);
  return format_table(make_table(plan, plan.outcome(ledger.snapshot().winners)));
}

std::string evaluation_of(const Loaded& loaded, const Keywords& keywords, const std::string& by,
                          const std::set<std::string>& extras, std::optional<long> threads,
                          const py::object& progress) {
  Warnings warnings;
  const Settings settings = settings_of(keywords, warnings.sink());
  const EvaluationOptions options{by,
                                  extras.contains("exact"),
                                  extras.contains("cqe"),
                                  extras.contains("t_value"),
                                  extras.contains("repair_base"),
                                  extras.contains("discrepancy"),
                                  threads_of(threads),
                                  warnings.sink()};
  std::string text;
  const auto work = [&] {
    const MeasuredSet measured(loaded.source, settings, options.warn, options.applies_criterion());
    warn_of_repeats(measured, loaded.source, options.warn);
    Output output(&text);
    write_evaluation(measured, options, output);
  };
  wait_for(
      work, [] {}, progress);
  warnings.issue();
  return text;
}

std::string export_of(const Loaded& loaded, const Keywords& keywords, const std::optional<std::string>& format,
                      const std::optional<std::string>& path) {
  const auto chosen = format ? format : (path ? format_of_extension(*path) : "csv");
  if (!chosen) refuse("the format is missing; choose from {}", export_format_names());
  Warnings warnings;
  std::string text = export_source(loaded, settings_of(keywords, warnings.sink()), *chosen, warnings.sink());
  warnings.issue();
  if (path) write_whole(*path, text);
  return text;
}

}  // namespace
}  // namespace cbs

// InputError is a std::invalid_argument, which pybind11 raises as ValueError.
PYBIND11_MODULE(_core, module) {  // NOLINT: the macro's own code
  using namespace cbs;
  module.attr("version") = CBSEARCH_VERSION;
  py::class_<Draw>(module, "Draw")
      .def_property_readonly("dimensions", [](const Draw& drawn) { return drawn.points.dimensions(); })
      .def_property_readonly("size", [](const Draw& drawn) { return drawn.points.size; })
      .def("rows", rows_of);
  py::class_<Loaded>(module, "Source")
      .def_property_readonly("name", [](const Loaded& loaded) { return loaded.source.name; })
      .def_property_readonly("randomization", [](const Loaded& loaded) { return loaded.source.randomization; })
      .def_property_readonly(
          "family",
          [](const Loaded& loaded) { return loaded.source.family != nullptr ? loaded.source.family->traits.name : ""; })
      .def_property_readonly("on_triangle", [](const Loaded& loaded) { return bool{loaded.source.triangle_points}; })
      .def_property_readonly("is_sequence", is_sequence)
      .def_property_readonly("has_factors", has_factors)
      .def("draw", draw_of)
      .def("evaluate", evaluation_of)
      .def("export", export_of);
  module.def("open_source", open_or_read);
  module.def("from_array", from_array);
  module.def("search", search_table);
  module.def("published_names", published_names);
}
