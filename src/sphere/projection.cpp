#include "orisco/sphere/projection.h"

#include <numbers>

#include "orisco/numeric/quadrature.h"
#include "orisco/numeric/require.h"
#include "orisco/sphere/harmonics.h"

namespace orisco::sphere {

Projection::Projection(int degree, int function_degree) {
  require(degree >= 0 && function_degree >= 0, "a degree must not be negative");
  const int meridians = degree + function_degree + 1;
  const double step = 2 * std::numbers::pi / meridians;
  for (const auto [z, weight] : gauss_legendre((meridians + 1) / 2, -1, 1)) {
    const double ring = std::sqrt(1 - z * z);
    for (int i = 0; i < meridians; ++i) {
      const Vector3 unit{ring * std::cos(i * step), ring * std::sin(i * step), z};
      std::vector<double> harmonics = real_harmonics(degree, unit);
      for (double& value : harmonics) {
        value *= weight * step;
      }
      nodes_.push_back({unit, std::move(harmonics)});
    }
  }
}

std::vector<double> Projection::operator()(
    const std::function<double(const Vector3&)>& function) const {
  std::vector<double> coefficients(nodes_.front().weighted_harmonics.size());
  for (const auto& [unit, harmonics] : nodes_) {
    const double value = function(unit);
    for (std::size_t i = 0; i < coefficients.size(); ++i) {
      coefficients[i] += value * harmonics[i];
    }
  }
  return coefficients;
}

}  // namespace orisco::sphere
