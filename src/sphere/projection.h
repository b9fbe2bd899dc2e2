#pragma once

#include <functional>
#include <vector>

#include "orisco/numeric/vector3.h"

namespace orisco::sphere {

/// Expands functions on the sphere in real harmonics, Janssen (17).
class Projection {
 public:
  /// Gives the harmonics up to `degree`, exactly for functions of at most `function_degree`.
  Projection(int degree, int function_degree);

  /// The coefficients, ordered as by index_of, of a function of a unit vector.
  std::vector<double> operator()(const std::function<double(const Vector3&)>& function) const;

 private:
  struct Node {
    Vector3 unit;
    std::vector<double> weighted_harmonics;
  };
  std::vector<Node> nodes_;
};

}  // namespace orisco::sphere
