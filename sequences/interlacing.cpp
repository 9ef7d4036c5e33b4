#include "sequences/interlacing.hpp"

#include <algorithm>

namespace cbs {

GeneratingMatrix interlaced(std::span<const GeneratingMatrix> components) {
  const size_t factor = components.size();
  if (factor == 1) return components.front();
  const size_t rows = components.front().rows;
  GeneratingMatrix matrix{2, std::min<size_t>(rows * factor, 64), std::vector<u64>(components.front().columns.size()),
                          0, factor};
  for (size_t c = 0; c < matrix.columns.size(); ++c) {
    for (size_t r = 0; r < matrix.rows; ++r)
      matrix.columns[c] = matrix.columns[c] << 1 | (components[r % factor].columns[c] >> (rows - 1 - r / factor) & 1);
  }
  return matrix;
}

std::vector<GeneratingMatrix> deinterlaced(const GeneratingMatrix& matrix) {
  std::vector<GeneratingMatrix> components(matrix.interlacing, {2, 0, std::vector<u64>(matrix.columns.size()), 0});
  for (size_t r = 0; r < matrix.rows; ++r) {
    GeneratingMatrix& component = components[r % components.size()];
    ++component.rows;
    for (size_t c = 0; c < matrix.columns.size(); ++c)
      component.columns[c] = component.columns[c] << 1 | (matrix.columns[c] >> (matrix.rows - 1 - r) & 1);
  }
  return components;
}

size_t interlacing_of(const PointSet& points) {
  const GeneratingMatrix* matrix = matrix_of(*points.coordinates.front());
  return matrix != nullptr ? matrix->interlacing : 1;
}

}  // namespace cbs
