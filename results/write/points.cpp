#include "results/write/points.hpp"

#include <algorithm>
#include <bit>
#include <charconv>

#include "results/read/readers.hpp"
#include "support/machine/meter.hpp"
#include "support/machine/parallel.hpp"

namespace cbs {
namespace {

void format_decimals(std::span<const double> rows, size_t dimensions, std::string& text) {
  constexpr size_t kLongest = 25;  // of a double, with its separator
  text.resize(rows.size() * kLongest);
  char* end = text.data();
  for (size_t i = 0, j = 0; i < rows.size(); ++i) {
    end = std::to_chars(end, end + kLongest, rows[i]).ptr;
    j = j + 1 == dimensions ? 0 : j + 1;
    *end++ = j == 0 ? '\n' : ',';
  }
  text.resize(static_cast<size_t>(end - text.data()));
}

}  // namespace

void write_points(const Draw& draw, const Scale& scale, bool as_npy, size_t threads, Output& output) {
  const size_t dimensions = draw.points.dimensions();
  std::string text = as_npy ? npy_header(draw.count, dimensions) : "";
  for (size_t j = 1; j <= dimensions && !as_npy; ++j) text += fmt::format("x{}{}", j, j < dimensions ? ',' : '\n');
  output.write(text);

  const u64 block = std::max<u64>(std::bit_floor(131072 / dimensions), 16);
  std::vector<std::vector<double>> rows(threads);
  std::vector<std::string> texts(threads);
  Meter meter("writing points", static_cast<double>(draw.count));
  for (u64 done = 0; done < draw.count; done += block * threads) {
    const size_t parts = std::min<u64>(threads, ceil_div(draw.count - done, block));
    parallel_for(parts, threads, [&](size_t part, size_t) {
      const u64 begin = done + part * block;
      rows[part].resize(std::min(block, draw.count - begin) * dimensions);
      fill_rows(draw.points, draw.first + begin, rows[part]);
      scale.apply(rows[part]);
      if (!as_npy) format_decimals(rows[part], dimensions, texts[part]);
    });
    for (size_t part = 0; part < parts; ++part) {
      output.write(as_npy ? std::string_view(reinterpret_cast<const char*>(rows[part].data()),
                                             rows[part].size() * sizeof(double))
                          : texts[part]);
    }
    meter.add(static_cast<double>(parts * block));
  }
}

}  // namespace cbs
