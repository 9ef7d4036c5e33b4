#include "results/read/net_files.hpp"

#include <algorithm>
#include <bit>

#include "results/read/integer_lines.hpp"
#include "results/read/randomization_notes.hpp"
#include "sequences/digital.hpp"
#include "sequences/families/binary_polynomials.hpp"
#include "sequences/families/polynomial_lattice.hpp"
#include "sequences/families/sobol.hpp"
#include "sequences/interlacing.hpp"
#include "support/numbers/exact.hpp"
#include "support/numbers/primes.hpp"

namespace cbs {
namespace {

constexpr size_t kMostListedDigits = 1024;
/// A larger net is more likely a sequence that had to stop somewhere, so its size is no default.
constexpr u64 kLargestDefaultNet = u64{1} << 20;

struct Components {
  size_t count;
  size_t interlacing = 1;
};

/// The dimensions and, if more lines are left than they and `others` account for, the interlacing factor and their
/// product.
Components read_components(IntegerLines& lines, size_t others) {
  Components components{lines.single("the number of dimensions", 1, kMostDimensions)};
  const u64 factor = lines.peek(0);
  if (factor < 2 || factor > 64 || lines.peek(1) != factor * components.count ||
      lines.remaining() <= components.count + others)
    return components;
  components.interlacing = lines.single("the interlacing factor", 2, 64);
  components.count = lines.single("the number of components", 2, kMostDimensions);
  return components;
}

u32 read_prime_base(IntegerLines& lines) {
  const u64 base = lines.single("the base", 2, kLargestBase);
  if (!is_prime(base)) lines.refuse_here("the base {} is not prime, and only prime bases are supported", base);
  return static_cast<u32>(base);
}

std::vector<Integer> read_long_columns(IntegerLines& lines) {
  std::vector<Integer> columns;
  for (const std::string_view word : lines.words("a matrix")) {
    if (word.size() > 8 * kMostListedDigits || word.find_first_not_of("0123456789") != std::string_view::npos)
      lines.refuse_here("{} should be a whole number, in a matrix", quote(word));
    columns.push_back(parse_integer(word));
  }
  return columns;
}

void add_sobol_row(IntegerLines& lines, Coefficients row, Construction& numbers) {
  if (numbers.coefficients.size() == kMostDimensions)
    lines.refuse_here("there are more than {} dimensions", kMostDimensions);
  numbers.coefficients.push_back(std::move(row));
  if (const auto fault = sobol_family().fault(numbers, numbers.coefficients.size() - 1))
    lines.refuse_here("{}", *fault);
}

Source matrix_source(const PointSet& net) {
  Source source = source_of(net);
  if (net.size <= kLargestDefaultNet) source.whole_size = net.size;
  source.is_matrices = true;
  source.has_chosen_scramble = shows_chosen_scramble(net);
  if (interlacing_of(net) > 1) source.randomization = "interlaced-linear";
  return source;
}

Source sobol_source(const IntegerLines& lines, const Construction& numbers, const std::optional<Components>& stated) {
  if (stated && stated->count != numbers.coefficients.size()) {
    lines.refuse_here("the header promises {} dimensions, but the rows make {}; mend one or the other", stated->count,
                      numbers.coefficients.size());
  }
  if (stated && stated->interlacing > 1) {
    std::vector<GeneratingMatrix> parts;
    const PointSet points = numbers.points();
    for (const CoordinatePtr& coordinate : points.coordinates) parts.push_back(*matrix_of(*coordinate));
    return net_source(parts, stated->interlacing);
  }
  Source source = source_of(numbers);
  source.randomization = "digital-shift";
  return source;
}

}  // namespace

Source net_source(const std::vector<GeneratingMatrix>& parts, size_t interlacing) {
  std::vector<GeneratingMatrix> matrices;
  for (size_t first = 0; first < parts.size(); first += interlacing)
    matrices.push_back(interlaced(std::span(parts).subspan(first, interlacing)));
  return matrix_source(digital_net(matrices));
}

Source read_net_file(const Document& document, NetDialect dialect) {
  IntegerLines lines(document, 0);
  const u32 base = dialect == NetDialect::lddata ? read_prime_base(lines) : 2;
  const Components components = read_components(lines, dialect == NetDialect::latnet ? 2 : kMostDimensions);
  // The specification asks for k, and the published files give b^k, which may be 2^64. The rows settle it.
  const std::string stated = join(lines.words("the number of columns"), " ");
  const auto digits = static_cast<unsigned>(lines.single("the number of digits", 1, kMostListedDigits));
  lines.require_rows(components.count);
  // Digits past 64 bits, and columns past any index, are dropped.
  const auto kept = static_cast<unsigned>(std::min<size_t>(digits, full_precision(base)));
  const Integer limit = pow(Integer(base), digits);
  const Integer dropped = pow(Integer(base), digits - kept);
  std::vector<GeneratingMatrix> matrices;
  for (size_t first_count = 0; lines.remaining() > 0;) {
    const std::vector<Integer> columns = read_long_columns(lines);
    const size_t k = columns.size();
    if (k == 0 || k > kMostListedDigits ||
        (matrices.empty()
             ? stated != std::to_string(k) && stated != integer_text(pow(Integer(base), static_cast<unsigned>(k)))
             : k != first_count)) {
      lines.refuse_here("this matrix has {} columns, which does not fit the header's {}", k, quote(stated));
    }
    first_count = k;
    if (std::ranges::max(columns) >= limit) lines.refuse_here("a column has more than the header's {} digits", digits);
    GeneratingMatrix& matrix = matrices.emplace_back(GeneratingMatrix{base, kept, {}, 0});
    for (size_t c = 0; c < std::min(k, full_precision(base)); ++c)
      matrix.columns.push_back(static_cast<u64>(low_bits(columns[c] / dropped)));
  }
  return components.interlacing > 1 ? net_source(matrices, components.interlacing)
                                    : noted_net_source(document, std::move(matrices));
}

Source read_polynomial_lattice_file(const Document& document, NetDialect dialect) {
  IntegerLines lines(document, 0);
  if (dialect == NetDialect::lddata && lines.single("the base", 2, kLargestBase) != 2)
    lines.refuse_here("only polynomial lattices in base 2 are supported; convert this one to dnet");
  const Components components = read_components(lines, 2);
  const u64 stated = lines.single("the degree of the modulus", 1, kIndexLimit);
  // LatNet Builder writes a polynomial as a number, or as its coefficients in brackets, the constant first.
  const auto polynomial = [&](std::string_view what) {
    const std::string text = join(lines.words(what), " ");
    const std::vector<std::string_view> terms = split(text, "[] ");
    if (const auto number = to_integer(text)) return *number;
    if (!text.starts_with('[') || terms.size() > 49 || text.find_first_not_of("[] 01") != std::string::npos)
      lines.refuse_here("{} should be a whole number", what);
    u64 value = 0;
    for (size_t power = 0; power < terms.size(); ++power) value |= u64{terms[power] == "1"} << power;
    return value;
  };
  const u64 modulus = polynomial("the modulus");
  const size_t degree = degree_of(modulus);
  if (degree == 0 || degree > 48 || (stated != degree && stated != u64{1} << degree))
    lines.refuse_here("the modulus has the degree {}, and the header says {}", degree, stated);
  lines.require_rows(components.count);
  Construction lattice{&polynomial_family(), 0, {}, {}, nullptr, modulus};
  std::vector<GeneratingMatrix> matrices;
  bool has_zero = false;
  while (lines.remaining() > 0) {
    const u64 generator = polynomial("a generator");
    if (generator >> degree != 0) lines.refuse_here("a generator's degree should be below the modulus's");
    if (matrices.size() % components.interlacing == 0) lattice.coefficients.emplace_back();
    lattice.coefficients.back().push_back(generator);
    matrices.push_back(polynomial_matrix(modulus, generator));
    has_zero = has_zero || generator == 0;
  }
  // No table has the generator 0, but it still makes a net.
  if (has_zero) return net_source(matrices, components.interlacing);
  // Such a file is drawn from as any other net is, and has generators to list besides.
  Source source = matrix_source(lattice.points());
  source.family = lattice.family;
  source.construction = source_of(std::move(lattice)).construction;
  return source;
}

Source read_joe_kuo_file(const Document& document, size_t skipped, bool numbered) {
  IntegerLines lines(document, skipped);
  const auto stated = lines.singles_ahead() > 0 ? std::optional(read_components(lines, 0)) : std::nullopt;
  if (lines.singles_ahead() == 1) lines.single("the number of columns", 1, kIndexLimit);
  Construction numbers{&sobol_family(), 0, {}, {{1}}};
  std::optional<u64> previous;
  while (lines.remaining() > 0) {
    std::vector<u64> row = lines.padded_row("a row of direction numbers");
    if (!numbered) row.insert(row.begin(), previous.value_or(1) + 1);
    while (row.size() > 3 && row.back() == 0) row.pop_back();
    // The first coordinate needs no row. Some files give it one of degree 0, and some count from 0.
    if (!numbered && !previous && row.size() >= 3 && row[1] == 0) row[0] = 1;
    const bool is_first = !previous && row.size() >= 3 && row[0] <= 1 && row[1] == 0;
    if (!is_first && (row.size() < 4 || row.size() > 66 || row[1] != row.size() - 3 || row[2] >> (row[1] - 1) != 0)) {
      lines.refuse_here(
          "a row should be the dimension, the degree s, a polynomial below 2^(s-1) and s direction numbers");
    }
    if (row[0] != previous.value_or(row[0] - 1) + 1 || (!previous && row[0] > 2))
      lines.refuse_here("dimension {} should come here; number the rows from 2", previous.value_or(1) + 1);
    // A first row numbered 1 is the second coordinate only if it has that one's polynomial.
    if (!previous && !is_first && row[0] < 2 && row[1] != 1)
      lines.refuse_here("dimension 2 should come here; number the rows from 2");
    previous = row[0];
    if (is_first) continue;
    Coefficients coefficients(row.begin() + 2, row.end());
    coefficients.front() = u64{1} << row[1] | row[2] << 1 | 1;
    add_sobol_row(lines, std::move(coefficients), numbers);
  }
  return sobol_source(lines, numbers, stated);
}

Source read_polynomial_rows(const Document& document, size_t skipped) {
  IntegerLines lines(document, skipped);
  Construction numbers{&sobol_family(), 0, {}, {{1}}};
  while (lines.remaining() > 0) {
    Coefficients row = lines.padded_row("a row of direction numbers");
    // Some files go on with the numbers that the polynomial decides, and others fill their rows with zeros.
    if (row.empty() || row.size() <= degree_of(row.front()))
      lines.refuse_here("a row should be a polynomial, and as many direction numbers as its degree");
    row.resize(degree_of(row.front()) + 1);
    add_sobol_row(lines, std::move(row), numbers);
  }
  return sobol_source(lines, numbers, std::nullopt);
}

Source read_direction_number_file(const Document& document, NetDialect dialect) {
  IntegerLines lines(document, 0);
  // The rows begin with m_1 = 1, alone on its line, so the lines before that one are counts.
  const bool has_counts = dialect == NetDialect::latnet && lines.peek(0) != 1;
  const auto stated = has_counts ? std::optional(read_components(lines, 0)) : std::nullopt;
  if (stated && lines.remaining() == stated->count && lines.singles_ahead() > 1)
    lines.single("the number of columns", 1, kIndexLimit);
  Construction numbers{&sobol_family(), 0, {}, {{1}}};
  for (const u64 polynomial : primitive_polynomials(1, std::min(lines.remaining(), kMostDimensions))) {
    Coefficients row = lines.row("a row of direction numbers");
    if (row.size() != degree_of(polynomial))
      lines.refuse_here("dimension {} needs {} direction numbers", numbers.coefficients.size() + 1,
                        degree_of(polynomial));
    row.insert(row.begin(), polynomial);
    add_sobol_row(lines, std::move(row), numbers);
  }
  return sobol_source(lines, numbers, stated);
}

std::optional<Source> read_ssj_file(const Document& document) {
  IntegerLines lines(document, 0);
  constexpr size_t kHeader = 5;
  if (lines.remaining() <= kHeader) return std::nullopt;
  std::array<u64, kHeader> header{};
  for (size_t i = 0; i < kHeader; ++i) header[i] = words_of(document.lines()[i]).size() == 1 ? lines.peek(i) : 0;
  const auto [base, columns, rows, points, dimensions] = header;
  if (base > kLargestBase || !is_prime(base) || columns == 0 || columns > full_precision(base) || rows < columns ||
      rows > full_precision(base) || power(base, columns) != points || dimensions == 0 || dimensions > kMostDimensions)
    return std::nullopt;
  std::vector<u64> numbers;
  for (lines.skip(kHeader); lines.remaining() > 0;)
    std::ranges::copy(lines.row("a matrix"), std::back_inserter(numbers));
  // In base 2 a column is one word of 31 digits, however many rows there are. Otherwise the digits come row by row.
  const bool in_words = base == 2 && numbers.size() != dimensions * columns * rows;
  if (numbers.size() != dimensions * columns * (in_words ? 1 : rows))
    lines.refuse_here("the header promises {} matrices of {} columns, but {} numbers follow; mend one or the other",
                      dimensions, columns, numbers.size());
  const size_t digits = in_words ? std::max<size_t>(rows, 31) : rows;
  if (std::ranges::max(numbers) >= (in_words ? power(2, digits) : base))
    lines.refuse_here("an entry of a matrix is too large for the header");
  std::vector<GeneratingMatrix> matrices(dimensions, {static_cast<u32>(base), rows, std::vector<u64>(columns), 0});
  for (size_t i = 0; i < numbers.size(); ++i) {
    u64& column = matrices[i / (numbers.size() / dimensions)].columns[i % columns];
    column = in_words ? numbers[i] >> (digits - rows) : column * base + numbers[i];
  }
  return noted_net_source(document, std::move(matrices));
}

}  // namespace cbs
