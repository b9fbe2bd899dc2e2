#include "orisco/engine/filter/octant.h"

#include <Eigen/Core>

namespace orisco::engine {

std::vector<double> transform_axis(const std::vector<double>& values, const Index3& size, int axis,
                                   int rows, const std::function<double(int, int)>& entry) {
  using Eigen::Map;
  using Eigen::MatrixXd;
  const Eigen::Index columns = size[axis];
  const MatrixXd matrix =
      MatrixXd::NullaryExpr(rows, columns, [&](Eigen::Index row, Eigen::Index column) {
        return entry(static_cast<int>(row), static_cast<int>(column));
      });
  const Eigen::Index lines = std::ssize(values) / columns;
  std::vector<double> result(lines * rows);
  if (axis == 0) {
    Map<MatrixXd>(result.data(), rows, lines).noalias() =
        matrix * Map<const MatrixXd>(values.data(), columns, lines);
    return result;
  }
  const Eigen::Index inner = axis == 1 ? size[0] : lines;
  for (Eigen::Index outer = 0; outer < lines / inner; ++outer) {
    Map<MatrixXd>(&result[outer * inner * rows], inner, rows).noalias() =
        Map<const MatrixXd>(&values[outer * inner * columns], inner, columns) * matrix.transpose();
  }
  return result;
}

}  // namespace orisco::engine
