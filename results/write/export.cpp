#include "results/write/export.hpp"

#include <algorithm>
#include <array>

#include "results/write/template.hpp"
#include "sequences/digital.hpp"
#include "support/memory.hpp"
#include "support/text.hpp"

namespace cbs {
namespace {

struct Exported {
  const Loaded& loaded;
  const Request& request;
  std::string_view format;

  Table table() const {
    if (!loaded.source.construction) {
      refuse("{} has no factors or generators to list; try --format dnet or permutations, or the command points",
             loaded.source.name);
    }
    Table table{{}, loaded.source.construction(request), {}};
    if (!loaded.table) return table;
    table.values.assign(loaded.table->values.data(), loaded.table->values.data() + request.dimensions);
    // The first rows of a table are the table of a smaller search only if later rows had no say in them.
    const Settings& settings = loaded.table->settings;
    if (request.dimensions == loaded.table->values.size() || settings.find("passes") == "1") {
      table.settings = settings;
      table.settings.set("dimensions", std::to_string(request.dimensions));
    }
    return table;
  }

  /// For the formats that only some families suit.
  Construction suited() const {
    Construction construction = table().construction;
    const Family::Traits& traits = construction.family->traits;
    if (std::ranges::count(traits.exports, format) == 0) {
      refuse("{} is a {} point set, which --format {} does not suit; try csv, {}", loaded.source.name, traits.name,
             format, join(traits.exports, ", "));
    }
    return construction;
  }

  PointSet points() const {
    if (!loaded.source.points) refuse("{} has no parameters to export; use the command points", loaded.source.name);
    return loaded.source.points(request);
  }
};

std::string export_csv(const Exported& what) { return format_table(what.table()); }
std::string export_json(const Exported& what) { return format_json(what.table()); }

std::string export_latex(const Exported& what) {
  const Table table = what.table();
  const std::string csv = format_rows(table.construction, table.values);
  const std::vector<std::string_view> rows = split(csv, "\n");
  const size_t width = split(rows.front(), ",").size();
  std::string text = fmt::format("\\begin{{tabular}}{{{}}}\n\\hline\n", std::string(width, 'r'));
  for (const std::string_view row : rows) {
    text += join(split(row, ","), " & ") + (row == rows.front() ? " \\\\\n\\hline\n" : " \\\\\n");
  }
  std::ranges::replace(text, '_', ' ');
  return text + "\\hline\n\\end{tabular}\n";
}

std::string wrapped_list(const std::vector<u64>& numbers) {
  constexpr size_t kPerLine = 12;
  std::vector<std::string> lines;
  for (size_t i = 0; i < numbers.size(); i += kPerLine) {
    lines.push_back("    " + join(std::span(numbers).subspan(i, std::min(kPerLine, numbers.size() - i)), ", "));
  }
  return join(lines, ",\n");
}

std::string export_code(const Exported& what, std::string_view template_name) {
  const Construction construction = what.suited();
  const LatticeShape& lattice = construction.lattice;
  if (lattice.modulus > u64{1} << 32) refuse("source code holds lattices of at most 2^32 points; use --format lattice");
  std::vector<u64> bases;
  std::vector<u64> coefficients;
  for (const Coefficients& row : construction.coefficients) {
    bases.push_back(construction.base(bases.size()));
    coefficients.insert(coefficients.end(), row.begin(), row.end());
  }
  const std::string family(construction.family->traits.name);
  return fill_template(template_name,
                       {{"FAMILY", family},
                        {"IS_FAURE", family == "faure" ? "1" : "0"},
                        {"IS_LATTICE", construction.is_lattice() ? "1" : "0"},
                        {"RADIX", std::to_string(lattice.order == LatticeOrder::radical_inverse ? lattice.prime : 0)},
                        {"DIMENSIONS", std::to_string(bases.size())},
                        {"DIAGONALS", std::to_string(coefficients.size() / bases.size())},
                        {"BASES", wrapped_list(bases)},
                        {"FACTORS", wrapped_list(coefficients)}});
}

std::string export_c(const Exported& what) { return export_code(what, "points.h.in"); }
std::string export_python(const Exported& what) { return export_code(what, "points.py.in"); }
std::string export_r(const Exported& what) { return export_code(what, "points.R.in"); }

/// A list of lists that is both JSON and Python. The first digits of the first b points spell the permutation.
std::string export_permutations(const Exported& what) {
  if (!what.loaded.source.is_halton)
    refuse("only Halton points have digit permutations, and {} is none; try --format dnet", what.loaded.source.name);
  const PointSet points = what.points();
  require_memory(12.0 * static_cast<double>(points.dimensions()) * points.coordinates.back()->base());
  std::vector<std::string> lists;
  for (const CoordinatePtr& coordinate : points.coordinates) {
    std::vector<u64> digits(coordinate->base());
    coordinate->cells(0, coordinate->base(), digits);
    lists.push_back("[" + join(digits, ", ") + "]");
  }
  return "[" + join(lists, ",\n ") + "]\n";
}

std::string export_lattice(const Exported& what) {
  const Construction construction = what.suited();
  std::string text = fmt::format("# lattice\n{}{} # dimensions\n{} # points\n", format_notes(construction),
                                 construction.coefficients.size(), construction.lattice.modulus);
  for (const Coefficients& row : construction.coefficients) text += fmt::format("{}\n", row.front());
  return text;
}

std::string export_dnet(const Exported& what) {
  const PointSet points = what.points();
  const u32 base = points.coordinates.front()->base();
  std::string rows;
  size_t columns = 0;
  size_t digits = 0;
  for (const CoordinatePtr& coordinate : points.coordinates) {
    const GeneratingMatrix* matrix = matrix_of(*coordinate);
    if (matrix == nullptr || matrix->base != base)
      refuse("{} is no digital net in one base; try --format csv", what.loaded.source.name);
    // The count b^k must fit the 64-bit integers of other tools.
    columns = std::min(matrix->columns.size(), floor_log(base, kIndexLimit - 1) + 1);
    digits = matrix->rows;
    rows += join(std::span(matrix->columns).first(columns), " ") + "\n";
  }
  return fmt::format("# dnet\n{} # base\n{} # dimensions\n{} # points\n{} # digits\n{}", base, points.dimensions(),
                     power(base, columns), digits, rows);
}

struct ExportFormat {
  std::string_view name;
  std::string (*write)(const Exported&);
};

constexpr auto kExportFormats = std::to_array<ExportFormat>({
    {"csv", export_csv},
    {"json", export_json},
    {"latex", export_latex},
    {"c", export_c},
    {"cpp", export_c},
    {"python", export_python},
    {"r", export_r},
    {"permutations", export_permutations},
    {"ghalton", export_permutations},
    {"lattice", export_lattice},
    {"dnet", export_dnet},
});

}  // namespace

std::string export_format_names() { return names_in(kExportFormats); }

std::string export_source(const Loaded& loaded, const Request& request, std::string_view format) {
  const ExportFormat& chosen = find_named(kExportFormats, lowercase(format), "format");
  loaded.source.require(request);
  return chosen.write({loaded, request, chosen.name});
}

}  // namespace cbs
