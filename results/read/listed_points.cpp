#include "results/read/readers.hpp"
#include "sequences/stored.hpp"

namespace cbs {

Source checked_points(std::vector<std::vector<double>> columns, const std::function<std::string(size_t)>& place,
                      const Warn& warn) {
  if (columns.size() > kMostDimensions) {
    refuse("{}: there are more than {} columns; put one point in each row", place(0), kMostDimensions);
  }
  const size_t rows = columns.front().size();
  size_t ones = 0;
  size_t first_one = 0;
  for (size_t row = 0; row < rows; ++row) {
    for (size_t j = 0; j < columns.size(); ++j) {
      double& x = columns[j][row];
      if (!(x >= 0 && x <= 1)) {
        refuse("{}: coordinate {} is {}, outside [0,1]; points must lie in the unit cube", place(row), j + 1, x);
      }
      if (x < 1) continue;
      x = 1 - 0x1p-53;
      if (ones++ == 0) first_one = row;
    }
  }
  if (ones > 0)
    warn(fmt::format("{}: a coordinate is exactly 1, and is put in the last cell ({} in all)", place(first_one), ones));
  Source source = source_of(stored_points(std::move(columns)));
  source.defaults.set("points", std::to_string(rows));
  source.is_listed = true;
  return source;
}

}  // namespace cbs
