// NumPy's .npy format, versions 1 to 3: a magic string, the length of a Python dictionary, that dictionary, the data.
#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

#include "results/read/readers.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

constexpr std::string_view kNpyMagic = "\x93NUMPY";
constexpr bool kBigEndian = std::endian::native == std::endian::big;

/// What stands between `open` and `close` after the key.
std::string_view npy_field(std::string_view dictionary, std::string_view key, char open, char close) {
  const size_t at = dictionary.find(key);
  const size_t begin = at == std::string_view::npos ? at : dictionary.find(open, at + key.size());
  if (begin == std::string_view::npos) return {};
  return dictionary.substr(begin + 1, dictionary.find(close, begin + 1) - begin - 1);
}

struct NpyArray {
  std::string_view type;
  std::vector<std::string_view> shape;
  bool by_column;
  std::string_view data;

  bool swapped() const { return (type.front() == '>') != kBigEndian; }
};

NpyArray parse_npy(const std::string& name, std::string_view bytes) {
  const size_t start = bytes.size() > 6 && bytes[6] == 1 ? 10 : 12;
  size_t length = 0;
  for (size_t i = start; i-- > 8 && bytes.size() >= start;) length = length * 256 + static_cast<u8>(bytes[i]);
  if (bytes.size() < start + length) refuse("{} ends inside its .npy header; save it again", name);
  const std::string_view dictionary = bytes.substr(start, length);
  return {npy_field(dictionary, "'descr'", '\'', '\''), split(npy_field(dictionary, "'shape'", '(', ')'), ", L"),
          trim(npy_field(dictionary, "'fortran_order'", ':', ',')).starts_with("True"), bytes.substr(start + length)};
}

template <class Real>
double npy_value(const char* data, bool swapped) {
  std::array<char, sizeof(Real)> bytes{};
  std::memcpy(bytes.data(), data, bytes.size());
  if (swapped) std::ranges::reverse(bytes);
  return std::bit_cast<Real>(bytes);
}

}  // namespace

bool is_npy(std::string_view bytes) { return bytes.starts_with(kNpyMagic); }

std::optional<std::string> npy_integer_lines(const std::string& name, std::string_view bytes) {
  const NpyArray array = parse_npy(name, bytes);
  if (array.type.size() != 3 || array.type.find_first_of("iu") != 1 || array.type.find_first_of("1248") != 2)
    return std::nullopt;
  const auto width = static_cast<size_t>(array.type.back() - '0');
  const u64 rows = array.shape.empty() ? 0 : to_integer(array.shape.front()).value_or(0);
  const u64 columns = array.shape.size() == 2 ? to_integer(array.shape.back()).value_or(0) : 1;
  if (array.shape.size() > 2 || array.data.empty() || rows > array.data.size() ||
      u128{rows} * columns * width != array.data.size())
    refuse("{} holds whole numbers in the shape {}, with {} bytes of data; save a vector, or a row for each matrix",
           name, quote(join(array.shape, ", ")), array.data.size());
  std::string lines;
  for (size_t i = 0; i < rows; ++i) {
    for (size_t j = 0; j < columns; ++j) {
      // Signed types only stand in for unsigned ones, as in Java and PyTorch.
      const std::string_view own = array.data.substr(width * (array.by_column ? j * rows + i : i * columns + j), width);
      u64 value = 0;
      for (size_t byte = 0; byte < width; ++byte)
        value = value << 8 | static_cast<u8>(own[array.type.front() == '>' ? byte : width - 1 - byte]);
      lines += std::to_string(value) + (j + 1 < columns ? ' ' : '\n');
    }
  }
  return lines;
}

Loaded read_npy(const std::string& name, std::string_view bytes, const ReadOptions& options) {
  if (auto lines = npy_integer_lines(name, bytes)) return read_source(name, std::move(*lines), options);
  const NpyArray array = parse_npy(name, bytes);
  const std::string_view type = array.type;
  const std::string_view data = array.data;
  if (type.size() != 3 || type.find_first_of("<>") != 0 || !(type.ends_with("f8") || type.ends_with("f4"))) {
    refuse("{} holds the type {}; save the points as float64 or float32", name, quote(type));
  }
  const size_t width = type.ends_with('8') ? 8 : 4;
  const std::vector<std::string_view>& shape = array.shape;
  const auto extent = [&](size_t axis) { return to_integer(shape[axis]).value_or(0); };
  // Of three axes, the first runs over the sets of a stack.
  const u64 sets = shape.size() == 3 ? extent(0) : 1;
  const u64 rows = shape.empty() ? 0 : extent(shape.size() == 3 ? 1 : 0);
  const u64 dimensions = shape.size() >= 2 ? extent(shape.size() - 1) : 1;
  if (shape.size() > 3 || sets == 0 || rows == 0 || dimensions == 0 ||
      (options.transpose ? rows : dimensions) > kMostDimensions) {
    refuse("{} has the shape {}; save a row per point, with at most {} columns, or add --transpose", name,
           quote(join(shape, ", ")), kMostDimensions);
  }
  if (std::max({sets, rows, dimensions}) > data.size() || u128{rows} * dimensions > data.size() ||
      u128{sets} * rows * dimensions * width != data.size()) {
    refuse("{} claims {} rows of {} values, but holds {} bytes of data; save it again", name, u128{sets} * rows,
           dimensions, data.size());
  }
  const size_t set = chosen_set(name, sets, {}, options);
  const bool by_column = array.by_column;
  const bool swapped = array.swapped();
  std::vector<std::vector<double>> columns(dimensions, std::vector<double>(rows));
  for (size_t i = 0; i < rows; ++i) {
    for (size_t j = 0; j < dimensions; ++j) {
      const char* at =
          data.data() + width * (by_column ? (j * rows + i) * sets + set : (set * rows + i) * dimensions + j);
      columns[j][i] = width == 8 ? npy_value<double>(at, swapped) : npy_value<float>(at, swapped);
    }
  }
  return {points_from_file(
              name, std::move(columns), [&](size_t row) { return fmt::format("{}, row {}", name, row + 1); }, false,
              options),
          std::nullopt,
          {}};
}

std::string npy_header(u64 rows, size_t columns) {
  constexpr size_t kLength = 118;  // so that the data begin on a multiple of 64
  const std::string dictionary = fmt::format("{{'descr': '{}f8', 'fortran_order': False, 'shape': ({}, {}), }}",
                                             kBigEndian ? '>' : '<', rows, columns);
  return std::string(kNpyMagic) + std::string{1, 0, kLength, 0} + fmt::format("{:<{}}\n", dictionary, kLength - 1);
}

}  // namespace cbs
