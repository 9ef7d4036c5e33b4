// Other tools' files of parameters, which a comment or a header line tells apart.
#include <algorithm>

#include "results/read/integer_lines.hpp"
#include "results/read/net_files.hpp"
#include "results/read/readers.hpp"

namespace cbs {
namespace {

Source read_lattice_file(const Document& document) {
  IntegerLines lines(document, 0);
  const size_t dimensions = lines.single("the number of dimensions", 1, kMostDimensions);
  const u64 modulus = lines.single("the number of points", 2, kIndexLimit);
  lines.require_rows(dimensions);
  Construction lattice{&lattice_family(), 0, {}, {}};
  while (lines.remaining() > 0) lattice.coefficients.push_back({lines.single("a generator", 0, ~u64{0}) % modulus});
  Settings notes = document.header();
  notes.erase("points");
  lattice_family().complete(lattice, modulus, notes);
  return source_of(std::move(lattice));
}

}  // namespace

std::optional<Source> read_parameter_file(const Document& document, const ReadOptions& options) {
  const std::vector<Line>& lines = document.lines();
  if (options.matrices) return read_bare_matrices(document);
  // A comment such as "lattice" may also head a file of points.
  if (lines.empty() ||
      std::ranges::any_of(words_of(lines.back()), [](auto word) { return word.find('.') != std::string_view::npos; }))
    return std::nullopt;
  for (const std::string& comment : document.comments()) {
    const std::string text = lowercase(join(split(comment, " \t"), " "));
    if (text == "lattice" || text.starts_with("parameters for a lattice rule")) return read_lattice_file(document);
    if (text == "dnet") return read_net_file(document, NetDialect::lddata);
    if (text.starts_with("parameters for a digital net in base 2")) return read_net_file(document, NetDialect::latnet);
    if (text == "plattice") return read_polynomial_lattice_file(document, NetDialect::lddata);
    if (text.starts_with("parameters for a polynomial lattice"))
      return read_polynomial_lattice_file(document, NetDialect::latnet);
    if (text == "soboljk" || text.starts_with("parameters for sobol points")) return read_joe_kuo_file(document, 0);
    if (text == "sobol") return read_direction_number_file(document, NetDialect::lddata);
    if (text.starts_with("parameters m_{j") || text.starts_with("initial direction numbers m_{j"))
      return read_direction_number_file(document, NetDialect::latnet);
  }
  for (size_t i = 0; i < std::min<size_t>(lines.size(), 5); ++i) {
    if (lowercase(join(words_of(lines[i]), " ")).starts_with("d s a m")) return read_joe_kuo_file(document, i + 1);
  }
  // Bare matrices have no mark but the extension that the Magic Point Shop gives them.
  if (options.family == nullptr && lowercase(document.name()).ends_with(".col")) return read_bare_matrices(document);
  return std::nullopt;
}

}  // namespace cbs
