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

template <class Real>
double npy_value(const char* data, bool swapped) {
  std::array<char, sizeof(Real)> bytes{};
  std::memcpy(bytes.data(), data, bytes.size());
  if (swapped) std::ranges::reverse(bytes);
  return std::bit_cast<Real>(bytes);
}

}  // namespace

bool is_npy(std::string_view bytes) { return bytes.starts_with(kNpyMagic); }

Source read_npy(const std::string& name, std::string_view bytes, const ReadOptions& options) {
  const size_t start = bytes.size() > 6 && bytes[6] == 1 ? 10 : 12;
  size_t length = 0;
  for (size_t i = start; i-- > 8 && bytes.size() >= start;) length = length * 256 + static_cast<u8>(bytes[i]);
  if (bytes.size() < start + length) refuse("{} ends inside its .npy header; save it again", name);
  const std::string_view dictionary = bytes.substr(start, length);
  const std::string_view data = bytes.substr(start + length);

  const std::string_view type = npy_field(dictionary, "'descr'", '\'', '\'');
  if (type.size() != 3 || type.find_first_of("<>") != 0 || !(type.ends_with("f8") || type.ends_with("f4"))) {
    refuse("{} holds the type {}; save the points as float64 or float32", name, quote(type));
  }
  const size_t width = type.ends_with('8') ? 8 : 4;
  const std::vector<std::string_view> shape = split(npy_field(dictionary, "'shape'", '(', ')'), ", L");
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
  const bool by_column = trim(npy_field(dictionary, "'fortran_order'", ':', ',')).starts_with("True");
  const bool swapped = (type.front() == '>') != kBigEndian;
  std::vector<std::vector<double>> columns(dimensions, std::vector<double>(rows));
  for (size_t i = 0; i < rows; ++i) {
    for (size_t j = 0; j < dimensions; ++j) {
      const char* at =
          data.data() + width * (by_column ? (j * rows + i) * sets + set : (set * rows + i) * dimensions + j);
      columns[j][i] = width == 8 ? npy_value<double>(at, swapped) : npy_value<float>(at, swapped);
    }
  }
  return points_from_file(
      name, std::move(columns), [&](size_t row) { return fmt::format("{}, row {}", name, row + 1); }, false, options);
}

std::string npy_header(u64 rows, size_t columns) {
  constexpr size_t kLength = 118;  // so that the data begin on a multiple of 64
  const std::string dictionary = fmt::format("{{'descr': '{}f8', 'fortran_order': False, 'shape': ({}, {}), }}",
                                             kBigEndian ? '>' : '<', rows, columns);
  return std::string(kNpyMagic) + std::string{1, 0, kLength, 0} + fmt::format("{:<{}}\n", dictionary, kLength - 1);
}

}  // namespace cbs
