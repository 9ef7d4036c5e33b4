#include "results/write/points.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include "results/read/readers.hpp"

namespace cbs {

void write_points(const Draw& draw, bool as_npy, Output& output) {
  const size_t dimensions = draw.points.dimensions();
  std::string text = as_npy ? npy_header(draw.count, dimensions) : "";
  for (size_t j = 1; j <= dimensions && !as_npy; ++j) text += fmt::format("x{}{}", j, j < dimensions ? ',' : '\n');
  output.write(text);

  const u64 block = std::max<u64>(131072 / dimensions, 16);
  std::array<char, 32> digits{};
  for (u64 done = 0; done < draw.count; done += block) {
    const std::vector<double> rows = point_rows(draw.points, draw.first + done, std::min(block, draw.count - done));
    if (as_npy) {
      output.write({reinterpret_cast<const char*>(rows.data()), rows.size() * sizeof(double)});
      continue;
    }
    text.clear();
    for (size_t i = 0; i < rows.size(); ++i) {
      text.append(digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), rows[i]).ptr);
      text += (i + 1) % dimensions == 0 ? '\n' : ',';
    }
    output.write(text);
  }
}

}  // namespace cbs
