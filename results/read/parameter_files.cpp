// The `lattice`, `dnet` and `soboljk` formats of QMCSoftware's LDData, Joe and Kuo's own file, and LatNet Builder's
// output.
#include <algorithm>
#include <bit>

#include "results/read/readers.hpp"
#include "sequences/digital.hpp"
#include "sequences/families/halton.hpp"
#include "sequences/families/sobol.hpp"
#include "support/primes.hpp"
#include "support/text.hpp"

namespace cbs {
namespace {

std::vector<std::string_view> words_of(const Line& line) {
  return split(line.text.substr(0, line.text.find('#')), " \t\r,;\"");
}

class IntegerLines {
 public:
  IntegerLines(const Document& document, size_t skipped) : document_(document), next_(skipped) {}

  size_t remaining() const { return document_.lines().size() - next_; }

  template <class... Args>
  [[noreturn]] void refuse_here(fmt::format_string<Args...> message, Args&&... args) const {
    document_.refuse_at(next_ == 0 ? 1 : document_.lines()[next_ - 1].number, message, std::forward<Args>(args)...);
  }

  std::vector<u64> row(std::string_view what) {
    std::vector<u64> numbers;
    for (const std::string_view word : words(what)) {
      const auto number = to_integer(word);
      if (!number) refuse_here("{} should be a whole number below 2^64, in {}", quote(word), what);
      numbers.push_back(*number);
    }
    return numbers;
  }

  std::vector<std::string_view> words(std::string_view what) {
    if (remaining() == 0) refuse_here("the file ends before {}; restore the rest", what);
    return words_of(document_.lines()[next_++]);
  }

  u64 single(std::string_view what, u64 least, u64 most) {
    const std::vector<u64> numbers = row(what);
    if (numbers.size() != 1 || numbers[0] < least || numbers[0] > most)
      refuse_here("{} should be one number from {} to {}", what, least, most);
    return numbers[0];
  }

  void require_rows(size_t count) const {
    if (remaining() != count)
      refuse_here("the header promises {} dimensions, but {} rows follow; mend one or the other", count, remaining());
  }

 private:
  const Document& document_;
  size_t next_;
};

Source read_lattice_file(const Document& document) {
  IntegerLines lines(document, 0);
  const size_t dimensions = lines.single("the number of dimensions", 1, kMostDimensions);
  const u64 modulus = lines.single("the number of points", 2, kIndexLimit);
  lines.require_rows(dimensions);
  const auto order = document.header().find("point-order");
  Construction lattice{&lattice_family(),
                       0,
                       {modulus, order == "radical-inverse" ? LatticeOrder::radical_inverse : LatticeOrder::natural},
                       {}};
  while (lines.remaining() > 0) lattice.coefficients.push_back({lines.single("a generator", 0, ~u64{0}) % modulus});
  return source_of(std::move(lattice), order.has_value());
}

Source read_net_file(const Document& document, bool has_base) {
  IntegerLines lines(document, 0);
  const auto base = static_cast<u32>(has_base ? lines.single("the base", 2, kLargestBase) : 2);
  if (!is_prime(base)) lines.refuse_here("the base {} is not prime, and only prime bases are supported", base);
  const size_t dimensions = lines.single("the number of dimensions", 1, kMostDimensions);
  // The specification asks for k, and the published files give b^k, which may be 2^64. The rows settle it.
  const std::string stated = join(lines.words("the number of columns"), " ");
  const size_t digits = lines.single("the number of digits", 1, full_precision(base));
  lines.require_rows(dimensions);
  std::vector<GeneratingMatrix> matrices;
  while (lines.remaining() > 0) {
    std::vector<u64> columns = lines.row("a matrix");
    const size_t k = columns.size();
    if (k == 0 || k > full_precision(base) ||
        (stated != std::to_string(k) && stated != fmt::format("{}", power(base, k))) ||
        (!matrices.empty() && k != matrices.front().columns.size())) {
      lines.refuse_here("this matrix has {} columns, which does not fit the header's {}", k, quote(stated));
    }
    if (*std::ranges::max_element(columns) >= power(base, digits))
      lines.refuse_here("a column has more than the header's {} digits", digits);
    matrices.push_back({base, digits, std::move(columns), 0});
  }
  return source_of(digital_net(matrices));
}

/// Dimension 1 has no row.
Source read_sobol_file(const Document& document, size_t skipped) {
  IntegerLines lines(document, skipped);
  if (lines.remaining() >= kMostDimensions)
    refuse("{} lists more than {} dimensions", document.name(), kMostDimensions);
  PointSet points{{halton_coordinate(2, 1)}};
  while (lines.remaining() > 0) {
    const std::vector<u64> row = lines.row("a row of direction numbers");
    if (row.size() < 4 || row.size() > 66 || row[1] != row.size() - 3 || row[2] >> (row[1] - 1) != 0) {
      lines.refuse_here(
          "a row should be the dimension, the degree s, a polynomial below 2^(s-1) and s direction numbers");
    }
    if (row[0] != points.dimensions() + 1)
      lines.refuse_here("dimension {} should come here; number the rows from 2", points.dimensions() + 1);
    const SobolRow sobol{row[1], row[2], {row.begin() + 3, row.end()}};
    for (size_t c = 0; c < sobol.degree; ++c) {
      if (sobol.initial[c] % 2 == 0 || sobol.initial[c] >> c > 1)
        lines.refuse_here("m_{0} must be odd and below 2^{0}", c + 1);
    }
    points.coordinates.push_back(sobol_coordinate(sobol));
  }
  return source_of(std::move(points));
}

}  // namespace

std::optional<Source> read_parameter_file(const Document& document) {
  const std::vector<Line>& lines = document.lines();
  // A comment such as "lattice" may also head a file of points.
  if (lines.empty() ||
      std::ranges::any_of(words_of(lines.back()), [](auto word) { return word.find('.') != std::string_view::npos; })) {
    return std::nullopt;
  }
  for (const std::string& comment : document.comments()) {
    const std::string text = lowercase(comment);
    if (text == "lattice" || text.starts_with("parameters for a lattice rule")) return read_lattice_file(document);
    if (text == "dnet") return read_net_file(document, true);
    if (text.starts_with("parameters for a digital net in base 2")) return read_net_file(document, false);
    if (text == "soboljk") return read_sobol_file(document, 0);
    if (text == "plattice" || text == "sobol" || text.starts_with("parameters for a polynomial lattice")) {
      refuse("{} is in the format {}, which is not supported; convert it to dnet", document.name(), quote(comment));
    }
  }
  for (size_t i = 0; i < std::min<size_t>(lines.size(), 5); ++i) {
    if (lowercase(join(words_of(lines[i]), " ")).starts_with("d s a m")) return read_sobol_file(document, i + 1);
  }
  return std::nullopt;
}

}  // namespace cbs
