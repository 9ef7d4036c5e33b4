// cbsearch._core: the library's calls, with settings as text. The package's Python files give them their types.
#include <pthread.h>
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "python/drawn.hpp"
#include "python/waiting.hpp"
#include "results/extension.hpp"
#include "results/measured_set.hpp"
#include "results/read/base_net.hpp"
#include "results/report/report.hpp"
#include "results/write/evaluation.hpp"
#include "results/write/export.hpp"
#include "search/cbc.hpp"
#include "support/machine/instruction_set.hpp"
#include "support/machine/memory.hpp"
#include "support/machine/parallel.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

/// A row of an evaluation, as text and then as Python objects.
constexpr double kBytesOfRow = 600;

using Keywords = std::map<std::string, std::string>;

Settings settings_of(const Keywords& keywords, const Warn& warn) {
  return settings_as_typed(Settings({keywords.begin(), keywords.end()}), {nullptr, warn});
}

size_t threads_of(std::optional<long> threads) {
  return threads ? parse_count(std::to_string(*threads), "threads", 1, kMostThreads) : default_threads();
}

using LoadedPtr = std::shared_ptr<Loaded>;

/// With the file's bytes, if it was one, so that a pickle needs no file.
std::pair<LoadedPtr, py::object> open_or_read(const std::string& name, const std::optional<std::string>& bytes,
                                              const std::optional<std::string>& family,
                                              const std::optional<std::string>& set, bool transpose,
                                              const std::optional<std::string>& bit_order) {
  Warnings warnings;
  ReadOptions options{nullptr, warnings.sink(), same_name(family.value_or(""), "matrices"), set, transpose};
  if (family && !options.matrices) options.family = &family_named(*family);
  options.bit_order = bit_order;
  bool is_file = false;
  options.reading = [&](const std::string& path) { is_file = path == name && name != "-"; };
  auto loaded = std::make_shared<Loaded>(bytes ? read_source(name, *bytes, options) : open_source(name, options));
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

Drawn draw_of(const LoadedPtr& loaded, const Keywords& keywords, bool warns) {
  Warnings warnings;
  Drawn drawn(loaded, settings_of(keywords, warnings.sink()), warnings.sink());
  if (warns) warnings.issue();
  return drawn;
}

/// A source that is searched on the spot remembers what it has found, so later draws need not wait. The caller
/// will hold so many bytes for each coordinate of each point, and should not wait for points that cannot fit.
void search_ahead(const Loaded& loaded, const Keywords& keywords, double value_bytes, const py::object& progress) {
  Settings settings = settings_of(keywords, ignore_warning);
  const Scale scale(settings);
  const Request request = ask_for_points(loaded.source, settings).request;
  require_memory(value_bytes * static_cast<double>(request.largest()) * static_cast<double>(request.dimensions));
  wait_for([&] { draw_points(loaded.source, settings, ignore_warning); }, progress);
}

/// True if there was one.
bool issue(const std::optional<std::string>& warning) {
  if (warning) pass_message("warn", *warning);
  return warning.has_value();
}

/// Whether its first points are the same however many are asked for.
bool is_sequence(const Loaded& loaded) {
  const Source& source = loaded.source;
  if (source.extensible || !source.construction || !source.defaults.has("points")) return source.extensible;
  return source.construction({1, {1}, 0, std::nullopt}).lattice.order == LatticeOrder::radical_inverse;
}

std::string search_table(const Keywords& keywords, const std::optional<std::string>& extend,
                         std::optional<long> threads, const py::object& progress) {
  Warnings warnings;
  Settings settings = settings_of(keywords, warnings.sink());
  if (extend) settings = extended_search(settings, *extend, {nullptr, warnings.sink()}).settings;
  const Plan plan(settings, open_net);
  const size_t workers = threads_of(threads);
  plan.require_feasible(workers);
  std::ranges::for_each(plan.warnings(), warnings.sink());
  warnings.issue();
  LocalLedger ledger;
  wait_for([&] { run_cbc(plan, ledger, {workers, 0.5}); }, progress, [&] { ledger.cancel(); });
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
                                  extras.contains("spectral"),
                                  threads_of(threads),
                                  warnings.sink(),
                                  kBytesOfRow};
  std::string text;
  const auto work = [&] {
    const MeasuredSet measured(loaded.source, settings, options.warn, options.questions());
    warn_of_repeats(measured, loaded.source, options.warn);
    Output output(&text);
    write_evaluation(measured, options, output);
  };
  wait_for(work, progress);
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

py::bytes report_on(const std::vector<LoadedPtr>& sources, const Keywords& keywords, const std::string& function,
                    u64 replicates, std::optional<long> threads, const py::object& progress) {
  Warnings warnings;
  std::vector<Loaded> copies;
  copies.reserve(sources.size());
  for (const LoadedPtr& source : sources) copies.push_back(*source);
  const ReportOptions options{settings_of(keywords, warnings.sink()),
                              function,
                              replicates,
                              threads_of(threads),
                              CBSEARCH_VERSION,
                              "cbsearch.report"};
  std::string page;
  wait_for([&] { page = make_report(copies, options, warnings.sink()); }, progress);
  warnings.issue();
  return page;
}

/// A refusal names flags, and a Python user needs keywords.
void translate_refusal(std::exception_ptr error) {  // NOLINT(performance-unnecessary-value-param): pybind11's signature
  try {
    if (error) std::rethrow_exception(error);
  } catch (const InputError& refusal) {
    PyErr_SetObject(PyExc_ValueError, pass_message("with_keywords", refusal.what()).ptr());
  }
}

}  // namespace
}  // namespace cbs

PYBIND11_MODULE(_core, module) {  // NOLINT: the macro's own code
  using namespace cbs;
  Py_AtExit(await_calls_at_work);
  // A forked child has none of its parent's other threads, nor could it finish a static object that one had begun.
  pthread_atfork(nullptr, nullptr, [] { calls_at_work = 0; });
  family_names();
  instruction_sets();
  py::dtype::of<double>();
  py::register_local_exception_translator(translate_refusal);
  module.attr("version") = CBSEARCH_VERSION;
  py::class_<Drawn>(module, "Draw")
      .def_property_readonly("dimensions", &Drawn::dimensions)
      .def_property_readonly("first", &Drawn::first)
      .def_property_readonly("count", &Drawn::count)
      .def_property_readonly("size", &Drawn::size)
      .def("replicate", &Drawn::replicate)
      .def("warn_of_imbalance", [](const Drawn& drawn, u64 count) { return issue(drawn.check().imbalance(count)); })
      .def("warn_of_misalignment",
           [](const Drawn& drawn, u64 start, u64 count) { return issue(drawn.check().misalignment(start, count)); })
      .def("warn_of_bad_pair", [](const Drawn& drawn, u64 count) { return issue(drawn.check().bad_pair(count)); })
      .def("warn_of_overreach", [](const Drawn& drawn, u64 end) { return issue(drawn.check().overreach(end)); })
      .def("rows", [](const Drawn& drawn, u64 first, u64 count, long workers) {
        return drawn.rows(first, count,
                          workers == -1
                              ? default_threads()
                              : parse_count(std::to_string(workers), "workers, unless it is -1,", 1, kMostThreads));
      });
  py::class_<Loaded, LoadedPtr>(module, "Source")
      .def_property_readonly("name", [](const Loaded& loaded) { return loaded.source.name; })
      .def_property_readonly("is_random", [](const Loaded& loaded) { return loaded.source.randomization == "none"; })
      .def_property_readonly(
          "family",
          [](const Loaded& loaded) { return loaded.source.family != nullptr ? loaded.source.family->traits.name : ""; })
      .def_property_readonly("defaults",
                             [](const Loaded& loaded) {
                               return Keywords(loaded.source.defaults.entries().begin(),
                                               loaded.source.defaults.entries().end());
                             })
      .def_property_readonly("is_sequence", is_sequence)
      .def("search_ahead", search_ahead)
      .def("draw", draw_of)
      .def("evaluate", evaluation_of)
      .def("export", export_of);
  module.def("report", report_on);
  module.def("write_whole", [](const std::string& path, const std::string& bytes) { write_whole(path, bytes); });
  module.def("open_source", open_or_read);
  module.def("from_array", from_array);
  module.def("search", search_table);
  module.def("published_names", published_names);
}
