#include "results/read/base_net.hpp"

#include <charconv>
#include <filesystem>

#include "sequences/digital.hpp"
#include "sequences/families/polynomial_lattice.hpp"
#include "support/machine/cache_lock.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

/// Then the columns in hexadecimal, with their first digit in the top bit: colons part columns, and slashes matrices.
constexpr std::string_view kListedNet = "matrices/";
constexpr size_t kMostListedColumns = 48;

[[noreturn]] void refuse_as_net(const std::string& name) {
  refuse("--net takes a digital net in base 2, such as sobol:long, and {} is none", name);
}

const GeneratingMatrix& net_matrix(const Coordinate& coordinate, const std::string& name) {
  const GeneratingMatrix* matrix = matrix_of(coordinate);
  if (matrix == nullptr || matrix->base != 2) refuse_as_net(name);
  return *matrix;
}

PointSet leading_net(const Source& source, size_t dimensions) {
  const bool has_own_points = source.extensible || source.family == &polynomial_family();
  if (!source.points || !has_own_points || source.is_listed) refuse_as_net(source.name);
  return source.points({std::min(dimensions, source.most_dimensions), {2}, 0, std::nullopt});
}

PointSet listed_net(std::string_view text) {
  std::vector<GeneratingMatrix> matrices;
  for (const std::string_view listed : split(text, "/")) {
    GeneratingMatrix& matrix = matrices.emplace_back(GeneratingMatrix{2, 64, {}, 0});
    for (const std::string_view word : split(listed, ":")) {
      const auto [end, error] =
          std::from_chars(word.data(), word.data() + word.size(), matrix.columns.emplace_back(), 16);
      if (error != std::errc() || end != word.data() + word.size())
        refuse("the net in the header is damaged at {}; restore it", quote(word));
    }
    if (matrix.columns.size() != matrices.front().columns.size() || matrix.columns.empty() ||
        matrix.columns.size() > kMostListedColumns)
      refuse("the net in the header is damaged in matrix {}; restore it", matrices.size());
  }
  if (matrices.empty()) refuse("the net in the header has no matrices; restore it");
  return digital_net(matrices);
}

/// Reads a named net only as far as it is used, since a whole table takes longer than most draws.
class GrowingNet {
 public:
  explicit GrowingNet(std::string name) : name_(std::move(name)) { grow(kFirstRows); }

  size_t dimensions() const { return dimensions_; }
  u64 size() const { return known_.size; }

  CoordinatePtr coordinate(size_t j) {
    const auto lock = lock_caches();
    if (j >= known_.dimensions()) grow(4 * j);
    return known_.coordinates.at(j);
  }

 private:
  static constexpr size_t kFirstRows = 64;

  void grow(size_t rows) {
    const auto named = open_first_rows(name_, rows);
    if (!named) refuse("the net {} is not a source of this release; use a newer cbsearch", quote(name_));
    dimensions_ = named->second;
    known_ = leading_net(named->first, rows);
    for (const CoordinatePtr& coordinate : known_.coordinates) net_matrix(*coordinate, name_);
  }

  std::string name_;
  size_t dimensions_ = 0;
  PointSet known_;
};

}  // namespace

std::string net_setting(const std::string& source, std::optional<size_t> dimensions, const ReadOptions& options) {
  std::error_code ignored;
  const bool is_file = source == "-" || std::filesystem::exists(source, ignored);
  if (!is_file && (source.starts_with(kListedNet) || open_first_rows(lowercase(source), 1))) return lowercase(source);
  const Source opened = open_source(source, options).source;
  std::vector<std::string> matrices;
  const PointSet net = leading_net(opened, dimensions.value_or(kMostDimensions));
  for (const CoordinatePtr& coordinate : net.coordinates) {
    const GeneratingMatrix& matrix = net_matrix(*coordinate, opened.name);
    std::vector<std::string> columns(std::min(matrix.columns.size(), kMostListedColumns));
    for (size_t c = 0; c < columns.size(); ++c)
      columns[c] = fmt::format("{:x}", matrix.columns[c] << (64 - matrix.rows));
    matrices.push_back(join(columns, ":"));
  }
  return std::string(kListedNet) + join(matrices, "/");
}

std::shared_ptr<const BaseNet> open_net(const std::string& name) {
  if (name.starts_with(kListedNet)) {
    const PointSet net = listed_net(std::string_view(name).substr(kListedNet.size()));
    return std::make_shared<BaseNet>(
        BaseNet{name, net.dimensions(), net.size, [net](size_t j) { return net.coordinates.at(j); }});
  }
  const auto net = std::make_shared<GrowingNet>(name);
  return std::make_shared<BaseNet>(
      BaseNet{name, net->dimensions(), net->size(), [net](size_t j) { return net->coordinate(j); }});
}

}  // namespace cbs
