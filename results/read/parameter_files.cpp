// Other tools' files of parameters, which a comment or a header line tells apart.
#include <algorithm>

#include "results/read/bare_matrices.hpp"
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

/// Every Sobol' sequence has the polynomials x + 1 and x^2 + x + 1 next, so their rows tell Joe and Kuo's layout.
std::optional<Source> read_unmarked_direction_numbers(const Document& document) {
  const std::vector<Line>& lines = document.lines();
  const auto begins = [&](size_t i, std::string_view start) {
    std::string text;
    for (const std::string_view word : i < lines.size() ? words_of(lines[i]) : std::vector<std::string_view>())
      text += lowercase(word.substr(0, word.size() - (word.ends_with(".0") ? 2 : 0))) + " ";
    return text.starts_with(start);
  };
  for (size_t i = 0; i < std::min<size_t>(lines.size(), 5); ++i) {
    if (begins(i, "d s a m")) return read_joe_kuo_file(document, i + 1);
    if (begins(i, "s a m")) return read_joe_kuo_file(document, i + 1, false);
    if ((begins(i, "2 1 0 1 ") && begins(i + 1, "3 2 1 1 ")) || (begins(i, "1 1 0 1 ") && begins(i + 1, "2 2 1 1 ")))
      return read_joe_kuo_file(document, i);
    if (begins(i, "1 0 1 ") && begins(i + 1, "2 1 1 ")) return read_joe_kuo_file(document, i, false);
    if (begins(i, "3 1 ") && (begins(i + 1, "7 1 1 ") || begins(i + 1, "7 1 3 ")) &&
        (i + 2 == lines.size() || begins(i + 2, "11 1 ") || begins(i + 2, "13 1 ")))
      return read_polynomial_rows(document, i);
  }
  return std::nullopt;
}

}  // namespace

std::optional<Source> read_parameter_file(const Document& document, const ReadOptions& options) {
  const std::vector<Line>& lines = document.lines();
  if (auto net = options.family == nullptr ? read_ssj_file(document) : std::nullopt) return net;
  if (options.matrices) return read_bare_matrices(document, options);

  // A comment such as "lattice" may also head a file of points.
  if (lines.empty() ||
      std::ranges::any_of(words_of(lines.back()), [](auto word) { return word.find('.') != std::string_view::npos; }))
    return read_unmarked_direction_numbers(document);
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
  if (auto numbers = read_unmarked_direction_numbers(document)) return numbers;
  // Bare matrices have no mark but their hexadecimal, or the extension that the Magic Point Shop gives them.
  const std::vector<std::string_view> last = words_of(lines.back());
  const bool is_hexadecimal =
      last.size() > 1 && std::ranges::all_of(last, [](auto word) { return same_name(word.substr(0, 2), "0x"); });
  if (options.family == nullptr && (is_hexadecimal || lowercase(document.name()).ends_with(".col")))
    return read_bare_matrices(document, options);
  return std::nullopt;
}

}  // namespace cbs
