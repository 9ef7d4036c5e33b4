// Points that a file lists one by one.
#include "results/read/readers.hpp"
#include "sequences/stored.hpp"
#include "support/text/text.hpp"

namespace cbs {

Source checked_points(std::vector<std::vector<double>> columns, const std::function<std::string(size_t)>& place,
                      const Warn& warn) {
  if (columns.size() > kMostDimensions) {
    refuse("{}: there are more than {} columns; put one point in each row, or add --transpose", place(0),
           kMostDimensions);
  }
  const size_t rows = columns.front().size();
  size_t ones = 0;
  size_t first_one = 0;
  for (size_t row = 0; row < rows; ++row) {
    for (size_t j = 0; j < columns.size(); ++j) {
      double& x = columns[j][row];
      if (!(x >= 0 && x <= 1)) {
        refuse("{}: coordinate {} is {}, outside [0,1]; points must lie in the unit cube{}", place(row), j + 1, x,
               holds_whole_numbers(columns[j]) ? ", and for a column of factors or generators, add --family" : "");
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

Source points_from_file(const std::string& name, std::vector<std::vector<double>> columns,
                        const std::function<std::string(size_t)>& place, bool labelled, const ReadOptions& options) {
  const size_t rows = columns.front().size();
  if (!options.transpose) {
    if (!labelled && columns.size() > rows && columns.size() <= kMostDimensions) {
      options.warn(fmt::format("{} is read as {} point(s) in {} dimensions; if each column is a point, add --transpose",
                               name, rows, columns.size()));
    }
    return checked_points(std::move(columns), place, options.warn);
  }
  std::vector<std::vector<double>> coordinates(rows);
  for (const std::vector<double>& point : columns) {
    for (size_t j = 0; j < rows; ++j) coordinates[j].push_back(point[j]);
  }
  return checked_points(
      std::move(coordinates), [&](size_t point) { return fmt::format("{}, column {}", name, point + 1); },
      options.warn);
}

size_t chosen_set(const std::string& name, size_t count, std::span<const std::string> names,
                  const ReadOptions& options) {
  const std::string listed = names.empty() ? "" : " (" + quote(join(names, ", ")) + ")";
  if (!options.set) {
    if (count > 1)
      options.warn(fmt::format("{} holds {} sets{}, and the first is taken; choose with --set", name, count, listed));
    return 0;
  }
  if (const auto found = std::ranges::find(names, *options.set); found != names.end())
    return static_cast<size_t>(found - names.begin());
  const u64 number = to_integer(*options.set).value_or(0);
  if (number == 0 || number > count)
    refuse("{} holds {} set(s){}, and no set {}; give --set a number from 1", name, count, listed, quote(*options.set));
  return number - 1;
}

}  // namespace cbs
