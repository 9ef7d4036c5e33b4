// The public interface of cbsearch. Programs written against it keep compiling, and keep their results, in later
// releases.
//
// A source is a file or a name, as on the command line. Options are the command line's long flags without their dashes,
// with values as they are typed there: {{"dimensions", "120"}, {"points", "2^10"}}. "threads" is one of them.
// Bad input throws std::invalid_argument, and other failures std::runtime_error.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#pragma GCC visibility push(default)
namespace cbsearch {

using Options = std::map<std::string, std::string>;

struct Row {
  std::uint64_t base = 0;
  /// For Sobol' points, the polynomial as a binary number. For a scramble, the rows that were searched.
  std::uint64_t factor = 0;
  /// NaN for a list of factors that came without values.
  double value = 0;
  /// Of a Toeplitz matrix: those under the main diagonal. For Sobol' points, the direction numbers m_1, m_2, ...
  std::vector<std::uint64_t> diagonals;
};

struct Table {
  /// "halton", "faure", "lattice", "sobol" or "scramble".
  std::string family;
  /// These repeat the search.
  Options settings;
  std::vector<Row> rows;
  /// The table as its file holds it.
  std::string csv;
};

struct Points {
  std::size_t dimensions = 0;
  /// One point after another.
  std::vector<double> values;
};

/// Runs in this process, on threads.
Table search(const std::string& family, const Options& options);

Table load_table(const std::string& source);

/// A table lends its dimensions, unless the options give them.
Points generate_points(const std::string& source, const Options& options);
Points generate_points(const Table& table, const Options& options);

/// The criterion of each coordinate.
std::vector<double> evaluate(const std::string& source, const Options& options = {});
std::vector<double> evaluate(const Points& points, const Options& options = {});

}  // namespace cbsearch
#pragma GCC visibility pop
