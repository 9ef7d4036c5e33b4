#include "results/write/export.hpp"

#include <algorithm>
#include <array>
#include <boost/algorithm/string/replace.hpp>

#include "results/measured_set.hpp"
#include "results/read/randomization_notes.hpp"
#include "results/write/output.hpp"
#include "results/write/template.hpp"
#include "sequences/digital.hpp"
#include "sequences/draw_warnings.hpp"
#include "sequences/families/binary_polynomials.hpp"
#include "sequences/families/design.hpp"
#include "sequences/families/sobol.hpp"
#include "sequences/interlacing.hpp"
#include "support/machine/memory.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

struct Exported {
  const Loaded& loaded;
  const Request& request;
  std::string_view format;
  const Warn& warn;

  Table table() const {
    if (!loaded.source.construction) {
      refuse("{} has no factors or generators to list; try --format dnet or permutations, or the command points",
             loaded.source.name);
    }
    Table table{{}, loaded.source.construction(request), {}};
    // A vector with no size of its own gives a lattice at each smaller n too, as an unstated order does.
    LatticeShape& shape = table.construction.lattice;
    const bool is_code = format == "c" || format == "cpp" || format == "python" || format == "r";
    if (table.construction.is_lattice() && !loaded.source.defaults.has("points")) {
      if (shape.order == LatticeOrder::natural && !is_code) shape.order = LatticeOrder::unstated;
    } else if (is_code) {
      shape = shape.for_a_part();  // code gives points one by one, not knowing how many
    }
    if (!loaded.table) return table;
    const Settings& settings = loaded.table->settings;
    const size_t listed = std::min(request.dimensions, loaded.table->values.size());
    // A scramble or a design serves more coordinates than it lists.
    table.construction.coefficients.resize(listed);
    table.values.assign(loaded.table->values.data(), loaded.table->values.data() + listed);
    // The first rows of a table are the table of a smaller search only if later rows had no say in them.
    if (listed == loaded.table->values.size() || settings.find("passes") == "1") {
      table.settings = settings;
      table.settings.set("dimensions", std::to_string(request.dimensions));
      if (settings.has("searched") || listed < request.dimensions)
        table.settings.set("searched", std::to_string(listed));
      for (const std::string_view key : {kKeptCount, kBegunCount}) {
        if (to_integer(settings.find(key).value_or("")) > request.dimensions)
          table.settings.set(key, std::to_string(request.dimensions));
      }
    }
    return table;
  }

  /// For the formats that only some families suit.
  Construction suited() const {
    Construction construction = table().construction;
    const Family::Traits& traits = construction.family->traits;
    if (std::ranges::count(traits.exports, format) == 0) {
      refuse("{} has no factors or generators that suit --format {}; try csv, {}", loaded.source.name, format,
             join(traits.exports, ", "));
    }
    return construction.family == &design_family() ? design_as_lattice(loaded.source.construction(request))
                                                   : construction;
  }

  PointSet points() const {
    if (!loaded.source.points) refuse("{} has no parameters to export; use the command points", loaded.source.name);
    return loaded.source.points(request);
  }

  /// The command that found it, as a comment; nothing if no search of ours did.
  std::string search_comment(std::string_view mark) const {
    const Settings settings = loaded.table ? table().settings : Settings();
    if (settings.entries().empty()) return "";
    // A header is a user's text, so only what cannot end a comment, or go on to the next line, is kept.
    std::string command = search_command(settings);
    std::ranges::replace_if(
        command, [](unsigned char c) { return c < ' ' || c > '~' || c == '\\' || c == '?'; }, '_');
    boost::replace_all(command, "^^", "^ ^");
    std::string text = fmt::format("{} Found by:", mark);
    for (size_t column = text.size(); const std::string_view word : split(command, " ")) {
      if (column + word.size() > 100) {
        text += fmt::format("\n{}  ", mark);
        column = mark.size() + 2;
      }
      text += fmt::format(" {}", word);
      column += word.size() + 1;
    }
    return text + "\n";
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
  return what.search_comment("%") + text + "\\hline\n\\end{tabular}\n";
}

std::string wrapped_list(const std::vector<u64>& numbers, size_t per_line = 12) {
  std::vector<std::string> lines;
  for (size_t i = 0; i < numbers.size(); i += per_line) {
    lines.push_back("    " + join(std::span(numbers).subspan(i, std::min(per_line, numbers.size() - i)), ", "));
  }
  return join(lines, ",\n");
}

/// Null unless all are digital, in one base.
const GeneratingMatrix* common_matrix(const PointSet& points) {
  const GeneratingMatrix* first = matrix_of(*points.coordinates.front());
  const auto alike = [&](const CoordinatePtr& other) {
    return matrix_of(*other) != nullptr && matrix_of(*other)->base == first->base;
  };
  return first != nullptr && std::ranges::all_of(points.coordinates, alike) ? first : nullptr;
}

/// 32 words of 32 bits for each coordinate, as cuRAND and MKL take them.
std::string export_net_code(const PointSet& net, std::string_view language) {
  std::vector<u64> words;
  for (const CoordinatePtr& coordinate : net.coordinates) {
    const GeneratingMatrix& matrix = *matrix_of(*coordinate);
    for (size_t c = 0; c < 32; ++c)
      words.push_back(c < matrix.columns.size() ? matrix.columns[c] << (64 - matrix.rows) >> 32 : 0);
  }
  return fill_template(fmt::format("net.{}.in", language),
                       {{"DIMENSIONS", std::to_string(net.dimensions())}, {"WORDS", wrapped_list(words, 8)}});
}

/// A scramble has its say in every digit that a double holds. R has no integers of 64 bits, so it gets halves.
std::string export_fine_net_code(const PointSet& net, std::string_view language) {
  std::vector<std::string> lines;
  for (const CoordinatePtr& coordinate : net.coordinates) {
    const GeneratingMatrix& matrix = *matrix_of(*coordinate);
    for (size_t c = 0; c < 32; ++c) {
      const u64 word = c < matrix.columns.size() ? matrix.columns[c] << (64 - matrix.rows) : 0;
      if (c % 4 == 0) lines.emplace_back("   ");
      lines.back() += language == "R" ? fmt::format(" 0x{:08x}, 0x{:08x}", word >> 32, word & 0xffffffff)
                                      : fmt::format(" 0x{:016x}", word);
      if (c % 4 < 3) lines.back() += ",";
    }
  }
  return fill_template(fmt::format("fine_net.{}.in", language),
                       {{"DIMENSIONS", std::to_string(net.dimensions())}, {"WORDS", join(lines, ",\n")}});
}

/// Other tools' nets are exported with 32 digits, even if they are interlaced.
bool needs_fine_digits(const Source& source, const PointSet& net) {
  return source.family != nullptr && !source.is_matrices &&
         (source.family->traits.is_scramble || interlacing_of(net) > 1);
}

std::string export_code(const Exported& what, std::string_view language) {
  const Source& source = what.loaded.source;
  if (source.family == nullptr || std::ranges::count(source.family->traits.exports, what.format) == 0) {
    const PointSet points = what.points();
    if (const GeneratingMatrix* matrix = common_matrix(points); matrix != nullptr && matrix->base == 2)
      return needs_fine_digits(source, points) ? export_fine_net_code(points, language)
                                               : export_net_code(points, language);
  }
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
  return fill_template(fmt::format("points.{}.in", language),
                       {{"FAMILY", family},
                        {"IS_FAURE", family == "faure" ? "1" : "0"},
                        {"IS_LATTICE", construction.is_lattice() ? "1" : "0"},
                        {"RADIX", std::to_string(lattice.order == LatticeOrder::radical_inverse ? lattice.prime : 0)},
                        {"DIMENSIONS", std::to_string(bases.size())},
                        {"DIAGONALS", std::to_string(coefficients.size() / bases.size())},
                        {"BASES", wrapped_list(bases)},
                        {"FACTORS", wrapped_list(coefficients)}});
}

std::string export_c(const Exported& what) { return what.search_comment("//") + export_code(what, "h"); }
std::string export_python(const Exported& what) { return what.search_comment("#") + export_code(what, "py"); }
std::string export_r(const Exported& what) { return what.search_comment("#") + export_code(what, "R"); }

/// A list of lists that is both JSON and Python. The first digits of the first b points spell the permutation.
/// A design's is its whole column.
std::string export_permutations(const Exported& what) {
  const bool is_design = what.loaded.source.family == &design_family();
  if (!what.loaded.source.is_halton && !is_design)
    refuse("only Halton points and designs have permutations, and {} is neither; try --format dnet",
           what.loaded.source.name);
  const PointSet points = what.points();
  const auto length_of = [&](const CoordinatePtr& own) { return is_design ? points.size : own->base(); };
  require_memory(12.0 * static_cast<double>(points.dimensions() * length_of(points.coordinates.back())));
  std::vector<std::string> lists;
  for (const CoordinatePtr& coordinate : points.coordinates) {
    std::vector<u64> digits(length_of(coordinate));
    coordinate->cells(0, digits.size(), digits);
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

std::string export_plattice(const Exported& what) {
  const Construction construction = what.suited();
  const size_t dimensions = construction.coefficients.size();
  const size_t factor = construction.interlacing();
  std::string text = fmt::format("# plattice\n2 # base\n{} # dimensions\n", dimensions);
  if (factor > 1) {
    what.warn(
        "plattice has no interlacing, so the file has LatNet Builder's two further lines for it; other tools take "
        "--format dnet");
    text += fmt::format("{} # interlacing factor\n{} # components\n", factor, factor * dimensions);
  }
  text += fmt::format("{} # degree\n{} # modulus\n", degree_of(construction.polynomial), construction.polynomial);
  for (const Coefficients& row : construction.coefficients) text += join(row, "\n") + "\n";
  return text;
}

std::string export_dnet(const Exported& what) {
  const PointSet points = what.points();
  const GeneratingMatrix* first = common_matrix(points);
  if (first == nullptr) refuse("{} is no digital net in one base; try --format csv", what.loaded.source.name);
  // Other tools hold the count b^k, and the columns, in 64-bit integers, and QMCPy takes 63 digits at the most.
  const u32 base = first->base;
  const size_t columns = std::min(first->columns.size(), floor_log(base, kIndexLimit - 1) + 1);
  const size_t digits = base == 2 ? std::min<size_t>(first->rows, 63) : first->rows;
  std::string rows;
  for (const CoordinatePtr& coordinate : points.coordinates) {
    std::vector<u64> own(matrix_of(*coordinate)->columns.data(), matrix_of(*coordinate)->columns.data() + columns);
    for (u64& column : own) column >>= first->rows - digits;
    rows += join(own, " ") + "\n";
  }
  return fmt::format("# dnet\n{} # base{}\n{} # dimensions\n{} # points\n{} # digits\n{}", base,
                     randomization_note(what.loaded.source, points), points.dimensions(), power(base, columns), digits,
                     rows);
}

/// The first columns of each matrix of a base-2 net, with so many digits.
std::vector<std::vector<u64>> binary_columns(const Exported& what, size_t columns, size_t digits) {
  const PointSet points = what.points();
  const GeneratingMatrix* first = common_matrix(points);
  if (first == nullptr || first->base != 2)
    refuse("{} is no digital net in base 2; try --format dnet or csv", what.loaded.source.name);
  std::vector<std::vector<u64>> matrices;
  for (const CoordinatePtr& coordinate : points.coordinates) {
    const GeneratingMatrix& matrix = *matrix_of(*coordinate);
    std::vector<u64>& own = matrices.emplace_back();
    for (size_t c = 0; c < std::min(columns, matrix.columns.size()); ++c)
      own.push_back(matrix.columns[c] << (64 - matrix.rows) >> (64 - digits));
  }
  return matrices;
}

/// For its DigitalNetBase2FromFile, which holds a column, and the number of points, in a Java int.
std::string export_ssj(const Exported& what) {
  const auto matrices = binary_columns(what, 30, 31);
  const size_t columns = matrices.front().size();
  std::string text =
      fmt::format("2 // base{}\n{} // columns\n31 // rows\n{} // points\n{} // dimensions\n",
                  randomization_note(what.loaded.source, what.points()), columns, u64{1} << columns, matrices.size());
  for (const std::vector<u64>& matrix : matrices) text += join(matrix, " ") + "\n";
  return text;
}

/// For `generating_matrices file`, with `m_max` columns and `t_max 64`: no header, and the first digit in the lowest
/// bit. Dakota's reader knows no comments.
std::string export_dakota(const Exported& what) {
  if (const PointSet points = what.points(); !randomization_note(what.loaded.source, points).empty() &&
                                             common_matrix(points) != nullptr && !shows_chosen_scramble(points)) {
    what.warn(
        "a file for Dakota cannot say that a scramble would undo what this net gains; if you read it back, give "
        "--randomize digital-shift");
  }
  std::string text;
  for (std::vector<u64>& matrix : binary_columns(what, 32, 64)) {
    std::ranges::transform(matrix, matrix.begin(), reversed_bits);
    text += join(matrix, " ") + "\n";
  }
  return text;
}

/// Both forms leave out the first coordinate, which is always van der Corput's.
std::vector<Coefficients> later_sobol_rows(const Exported& what) {
  const std::vector<Coefficients> rows = what.suited().coefficients;
  if (rows.front().size() > 1 || std::ranges::count(rows, Coefficients{1}) > 1)
    refuse("--format {} has the polynomial 1 in the first coordinate, and only there; try dnet", what.format);
  return {rows.begin() + 1, rows.end()};
}

std::string export_soboljk(const Exported& what) {
  constexpr size_t kUsualDegree = 18;
  bool warned = false;
  std::string text = "d       s       a       m_i\n";
  for (size_t dimension = 2; const Coefficients& coefficients : later_sobol_rows(what)) {
    const SobolRow row = sobol_row(coefficients);
    if (row.degree > kUsualDegree && !std::exchange(warned, true)) {
      what.warn(fmt::format(
          "dimension {} has the degree {}, and readers with room for Joe and Kuo's {} fail on it, such as SSJ and TF "
          "Quant Finance; SSJ takes --format ssj, and others take matrices (dnet) or the points themselves",
          dimension, row.degree, kUsualDegree));
    }
    text += fmt::format("{:<7} {:<7} {:<7} {}\n", dimension++, row.degree, row.inner, join(row.initial, " "));
  }
  return text;
}

std::string export_boost(const Exported& what) {
  const std::vector<Coefficients> rows = later_sobol_rows(what);
  size_t width = 2;
  for (const Coefficients& row : rows) width = std::max(width, row.size());
  std::vector<u64> numbers;
  for (Coefficients row : rows) {
    row.resize(width);
    numbers.insert(numbers.end(), row.begin(), row.end());
  }
  if (numbers.empty()) numbers = {0};  // C++ has no empty arrays
  return what.search_comment("//") + fill_template("boost.hpp.in", {{"DIMENSIONS", std::to_string(rows.size() + 1)},
                                                                    {"DEGREE", std::to_string(width - 1)},
                                                                    {"BITS", width > 32 ? "64" : "32"},
                                                                    {"NUMBERS", wrapped_list(numbers)}});
}

struct ExportFormat {
  std::string_view name;
  std::string (*write)(const Exported&);
  /// The file extensions that choose it.
  std::string_view extensions = {};
};

constexpr auto kExportFormats = std::to_array<ExportFormat>({
    {"csv", export_csv, ".csv"},
    {"json", export_json, ".json"},
    {"latex", export_latex, ".tex"},
    {"c", export_c, ".h .c"},
    {"cpp", export_c, ".hpp .cpp"},
    {"python", export_python, ".py"},
    {"r", export_r, ".r"},
    {"permutations", export_permutations},
    {"ghalton", export_permutations},
    {"lattice", export_lattice, ".lattice"},
    {"dnet", export_dnet, ".dnet"},
    {"soboljk", export_soboljk, ".soboljk"},
    {"boost", export_boost},
    {"ssj", export_ssj},
    {"dakota", export_dakota},
    {"plattice", export_plattice, ".plattice"},
});

}  // namespace

std::string dakota_lines(const Source& source, std::string_view exported, const std::string& path) {
  const size_t columns = split(exported.substr(0, exported.find('\n'))).size();
  const bool is_plain = path.find_first_of("'\n\r") == std::string::npos && !path.empty() && path != "-";
  return fmt::format(
      "method\n  sampling\n    samples {}\n    sample_type low_discrepancy\n      digital_net\n"
      "        generating_matrices file '{}'\n        m_max {}\n        t_max 64\n{}",
      u64{1} << std::min<size_t>(columns, 10), is_plain ? path : "FILE", columns,
      recommendation_for(source).randomization == "linear" ? "" : "        no_scrambling\n");
}

std::string export_format_names() { return names_in(kExportFormats); }

std::string export_source(const Loaded& loaded, const Settings& given, std::string_view format, const Warn& warn) {
  SettingsReader settings(with_source_defaults(given, loaded.source));
  const DrawOptions how = read_draw_options(settings, loaded.source);
  Request request{read_dimensions(settings, loaded.source), {}, 0, how.base};
  const auto sizes = given.find("points");
  if (sizes) request.sizes = parse_sizes(*sizes, 2, kIndexLimit);
  std::string text = export_source(loaded, request, format, warn);
  if (const auto warning = thousands_warning(sizes.value_or(""))) warn(*warning);
  if ((sizes && loaded.source.construction) || loaded.source.is_matrices)
    warn_of_draw(loaded.source, how, request, warn);
  return text;
}

std::optional<std::string> format_of_extension(const std::string& path) {
  for (const ExportFormat& format : kExportFormats) {
    if (std::ranges::count(split(format.extensions), extension_of(path)) > 0) return std::string(format.name);
  }
  return std::nullopt;
}

std::string table_for_file(const Table& table, const std::string& path, const Warn& warn) {
  const std::string format = format_of_extension(path).value_or("csv");
  if (format == "csv") return format_table(table);
  Loaded loaded = read_source("the table", format_table(table));

  try {
    return export_source(
        loaded,
        {to_integer(table.settings.find("dimensions").value_or("")).value_or(table.values.size()), {}, 0, std::nullopt},
        format, warn);
  } catch (const InputError& error) {
    warn(fmt::format("{} is written as CSV, since {}", path, error.what()));
    return format_table(table);
  }
}

std::string export_source(const Loaded& loaded, const Request& request, std::string_view format, const Warn& warn) {
  const ExportFormat& chosen = find_named(kExportFormats, lowercase(format), "format");
  loaded.source.require(request);
  return chosen.write({loaded, request, chosen.name, warn});
}

}  // namespace cbs
