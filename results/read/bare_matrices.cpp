#include "results/read/bare_matrices.hpp"

#include <charconv>

#include "criteria/scope.hpp"
#include "results/read/integer_lines.hpp"
#include "results/read/net_files.hpp"
#include "sequences/row_space.hpp"

namespace cbs {
namespace {

/// The lowest and the highest 64 bits of a number, and how many it has.
struct ListedColumn {
  u64 low = 0;
  u64 high = 0;
  size_t width = 0;

  bool operator==(const ListedColumn&) const = default;
};

using Listed = std::vector<std::vector<ListedColumn>>;

/// Decimal, hexadecimal or binary, with any suffix of C.
std::optional<ListedColumn> listed_column(std::string_view word) {
  constexpr size_t kLongest = 8192;
  const std::string text = lowercase(word.substr(0, word.find_last_not_of("uUlL") + 1));
  const int base = text.starts_with("0x") ? 16 : (text.starts_with("0b") ? 2 : 10);
  const std::string_view digits = std::string_view(text).substr(base == 10 ? 0 : 2);
  u64 value = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value, base);
  if (digits.empty() || digits.size() > kLongest || end != digits.data() + digits.size()) return std::nullopt;
  if (error == std::errc()) return ListedColumn{value, value, std::bit_width(value)};
  if (base != 10) return std::nullopt;
  const Integer whole = parse_integer(digits);
  const auto width = static_cast<unsigned>(bit_length(whole));
  return ListedColumn{static_cast<u64>(low_bits(whole)),
                      static_cast<u64>(low_bits(whole / pow(Integer(2), width - 64))), width};
}

/// Sobol' matrices all begin with the same column, so a flat array of them can be cut whatever its lines.
void cut_flat_array(Listed& rows) {
  const ListedColumn first = rows.front().front();
  const bool is_cut = rows.size() > 1 && rows.front().size() > 1 &&
                      std::ranges::all_of(rows, [&](const auto& row) { return row.front() == first; });
  if (is_cut || !std::has_single_bit(first.low) || first.width < 30) return;
  std::vector<ListedColumn> flat;
  for (const auto& row : rows) flat.insert(flat.end(), row.begin(), row.end());
  for (size_t period = 2; period <= 64 && 2 * period <= flat.size(); ++period) {
    bool fits = flat.size() % period == 0;
    for (size_t at = 0; at < flat.size() && fits; at += period) fits = flat[at] == first;
    if (!fits) continue;
    rows.clear();
    for (size_t at = 0; at < flat.size(); at += period) rows.emplace_back(flat.data() + at, flat.data() + at + period);
    return;
  }
}

Listed read_rows(const Document& document, bool transpose) {
  Listed rows;
  for (const Line& line : document.lines()) {
    std::vector<ListedColumn> row;
    for (const std::string_view word : split(line.text.substr(0, line.text.find('#')), " \t\r,;\"{}[]")) {
      const auto column = listed_column(word);
      if (!column) document.refuse_at(line.number, "{} should be a whole number, in a matrix", quote(word));
      row.push_back(*column);
    }
    if (!row.empty()) rows.push_back(std::move(row));
  }
  if (!rows.empty() && !transpose) cut_flat_array(rows);
  for (size_t j = 0; j < rows.size(); ++j) {
    if (std::min<size_t>(rows[j].size(), transpose ? kAll : 64) !=
        std::min<size_t>(rows[0].size(), transpose ? kAll : 64))
      document.refuse_at(document.lines()[j].number, "every matrix should have as many columns as the first");
  }
  if (!transpose || rows.empty()) return rows;
  Listed turned(rows.front().size());
  for (const auto& row : rows) {
    for (size_t j = 0; j < row.size(); ++j) turned[j].push_back(row[j]);
  }
  return turned;
}

/// A column with its first digit in the top bit, given the widest number in the file.
struct BitOrder {
  std::string_view name;
  std::string_view meaning;
  u64 (*column)(const ListedColumn& listed, size_t c, size_t widest);
};

constexpr std::array kBitOrders{
    BitOrder{"low", "the first digit in the lowest bit",
             [](const ListedColumn& listed, size_t, size_t) { return reversed_bits(listed.low); }},
    BitOrder{"high", "the first digit in the highest bit",
             [](const ListedColumn& listed, size_t, size_t widest) {
               return listed.width == 0 || widest - listed.width >= 64
                          ? 0
                          : listed.high << std::countl_zero(listed.high) >> (widest - listed.width);
             }},
    BitOrder{
        "m", "Sobol's integers m_1, m_2, ...",
        [](const ListedColumn& listed, size_t c, size_t) { return listed.width > c + 1 ? 0 : listed.low << (63 - c); }},
};

std::vector<GeneratingMatrix> matrices_in(const BitOrder& order, const Listed& rows) {
  size_t widest = 0;
  for (const auto& row : rows) widest = std::max(widest, std::ranges::max(row, {}, &ListedColumn::width).width);
  std::vector<GeneratingMatrix> matrices;
  for (const auto& row : rows) {
    GeneratingMatrix& matrix = matrices.emplace_back(GeneratingMatrix{2, 64, {}, 0});
    for (size_t c = 0; c < std::min<size_t>(row.size(), 64); ++c)
      matrix.columns.push_back(order.column(row[c], c, widest));
  }
  return matrices;
}

/// The ranks that the leading square blocks lack. Read in the right order, Sobol' matrices lack none, and others few.
size_t lacking_ranks(std::span<const GeneratingMatrix> matrices) {
  constexpr size_t kLooked = 24;
  size_t lacking = 0;
  for (const GeneratingMatrix& matrix : matrices.first(std::min(matrices.size(), kLooked))) {
    for (size_t m = 1; m <= std::min(matrix.columns.size(), kLooked); ++m) {
      BinaryRowSpace space(m);
      for (size_t l = 0; l < m; ++l) space.add(space.row_of(matrix, l));
      lacking += m - space.rank();
    }
  }
  return lacking;
}

}  // namespace

Source read_bare_matrices(const Document& document, const ReadOptions& options) {
  const Listed rows = read_rows(document, options.transpose);
  if (rows.empty() || rows.size() > kMostDimensions)
    refuse("{} should hold from 1 to {} matrices, one per line", document.name(), kMostDimensions);
  if (options.bit_order) return net_source(matrices_in(find_named(kBitOrders, *options.bit_order, "bit order"), rows));
  std::array<size_t, kBitOrders.size()> lacking{};
  std::ranges::transform(kBitOrders, lacking.begin(),
                         [&](const BitOrder& order) { return lacking_ranks(matrices_in(order, rows)); });
  const auto best = static_cast<size_t>(std::ranges::min_element(lacking) - lacking.begin());
  // The lowest bit comes first unless another order is far better.
  const size_t chosen = 3 * lacking[best] < lacking.front() ? best : 0;
  if (lacking[chosen] > 0 && (chosen != 0 || 3 * lacking[0] > std::min(lacking[1], lacking[2])))
    options.warn(
        fmt::format("{} is read with {}, but its ranks leave a doubt; settle it with --bit-order low, high or m",
                    document.name(), kBitOrders.at(chosen).meaning));
  return net_source(matrices_in(kBitOrders.at(chosen), rows));
}

}  // namespace cbs
