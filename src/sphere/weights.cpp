#include <algorithm>

#include <Eigen/Core>

#include "orisco/numeric/require.h"
#include "orisco/sphere/detail.h"
#include "orisco/sphere/directions.h"
#include "orisco/sphere/harmonics.h"

namespace orisco::sphere {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

std::vector<Vector3> distinct_units(const std::vector<Vector3>& directions) {
  constexpr double same_angle = 1e-6;
  std::vector<Vector3> units;
  for (const Vector3& direction : directions) {
    const Vector3 unit = detail::checked_unit(direction);
    if (std::ranges::none_of(
            units, [&](const Vector3& kept) { return length(cross(kept, unit)) < same_angle; })) {
      units.push_back(unit);
    }
  }
  return units;
}

/// Weights that sum to 1, inverse to the number of directions within about one even spacing.
VectorXd inverse_density(const std::vector<Vector3>& units) {
  const auto count = static_cast<int>(units.size());
  VectorXd weights(count);
  for (int i = 0; i < count; ++i) {
    double density = 0;
    for (const Vector3& other : units) {
      const double cosine = dot(units[i], other);
      density += std::exp(std::max(-50.0, (cosine * cosine - 1) * count / 3));
    }
    weights[i] = 1 / density;
  }
  return weights / weights.sum();
}

/// The shortest vector that is 1 along a unit vector and orthogonal to ever more others.
class ShortestSolution {
 public:
  ShortestSolution(const VectorXd& unit, int most_conditions)
      : basis_(unit.size(), most_conditions + 1), solution_(unit) {
    basis_.col(0) = unit;
  }

  /// Adds a condition of length near 1. False if it contradicts the earlier ones.
  bool make_orthogonal_to(const VectorXd& condition) {
    VectorXd rest = condition;
    for (int pass = 0; pass < 2; ++pass) {  // The second removes the rounding of the first.
      for (int i = 0; i < rank_; ++i) {
        rest -= basis_.col(i).dot(rest) * basis_.col(i);
      }
    }
    const double excess = condition.dot(solution_);
    if (rest.norm() < 1e-7) {
      return std::abs(excess) < 1e-12;
    }
    solution_ -= excess / rest.squaredNorm() * rest;
    basis_.col(rank_++) = rest.normalized();
    return true;
  }

  const VectorXd& solution() const { return solution_; }

 private:
  MatrixXd basis_;
  VectorXd solution_;
  int rank_ = 1;
};

/// The weights nearest to the first guess that cancel the even harmonics, degree after degree.
VectorXd cancel_harmonics(const std::vector<Vector3>& units, const VectorXd& guess) {
  constexpr int highest_degree = 32;
  constexpr double least_share_of_guess = 0.25;
  const VectorXd root = guess.cwiseSqrt();
  MatrixXd harmonics(guess.size(), index_of({highest_degree + 1, -highest_degree - 1}));
  for (int i = 0; i < guess.size(); ++i) {
    harmonics.row(i) =
        root[i] * VectorXd::Map(real_harmonics(highest_degree, units[i]).data(), harmonics.cols());
  }
  ShortestSolution shortest(root, (highest_degree + 1) * (highest_degree + 2) / 2);
  VectorXd weights = guess;
  for (int l = 2; l <= highest_degree; l += 2) {
    for (int m = -l; m <= l; ++m) {
      if (!shortest.make_orthogonal_to(harmonics.col(index_of({l, m})))) {
        return weights;
      }
    }
    if (shortest.solution().cwiseQuotient(root).minCoeff() < least_share_of_guess) {
      break;
    }
    weights = shortest.solution().cwiseProduct(root);
  }
  return weights;
}

}  // namespace

std::vector<WeightedDirection> weigh_directions(const std::vector<Vector3>& directions) {
  require(!directions.empty(), "the list of directions is empty");
  const std::vector<Vector3> units = distinct_units(directions);
  const VectorXd weights = cancel_harmonics(units, inverse_density(units));
  std::vector<WeightedDirection> weighted(units.size());
  for (int i = 0; i < weights.size(); ++i) {
    weighted[i] = {units[i], weights[i]};
  }
  return weighted;
}

}  // namespace orisco::sphere
