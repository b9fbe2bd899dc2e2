#include "orisco/sphere/directions.h"

#include <algorithm>
#include <array>
#include <numbers>

#include "orisco/numeric/require.h"
#include "orisco/sphere/detail.h"

namespace orisco::sphere {
namespace {

/// The corners of an icosahedron's 20 faces.
std::vector<std::array<Vector3, 3>> icosahedron() {
  std::vector<Vector3> corners;
  for (const double a : {1.0, -1.0}) {
    for (const double b : {std::numbers::phi, -std::numbers::phi}) {
      corners.insert(corners.end(), {{0, a, b}, {a, b, 0}, {b, 0, a}});
    }
  }
  std::vector<std::array<Vector3, 3>> faces;
  for (auto a = corners.begin(); a != corners.end(); ++a) {
    for (auto b = a + 1; b != corners.end(); ++b) {
      for (auto c = b + 1; c != corners.end(); ++c) {
        if (dot(*a, *b) > 0 && dot(*b, *c) > 0 && dot(*c, *a) > 0) {
          faces.push_back({*a, *b, *c});
        }
      }
    }
  }
  return faces;
}

/// The points of a triangular lattice on each face, with repeats. The upper ones come first.
std::vector<Vector3> subdivided_icosahedron(int steps) {
  // Sines of even steps along an edge give even angles.
  const double edge = std::atan(2.0);
  const auto share = [&](int step) { return std::sin(edge * step / steps); };
  std::vector<Vector3> points;
  for (const auto& [a, b, c] : icosahedron()) {
    for (int i = 0; i <= steps; ++i) {
      for (int j = 0; i + j <= steps; ++j) {
        points.push_back(share(i) * a + share(j) * b + share(steps - i - j) * c);
      }
    }
  }
  std::stable_partition(points.begin(), points.end(),
                        [](const Vector3& point) { return point.z >= 0; });
  return points;
}

/// Lets the points and their antipodes repel each other, which mends a spiral's seam at the
/// equator.
std::vector<Vector3> relaxed(std::vector<Vector3> points) {
  constexpr int rounds = 60;
  const double area = 2 * std::numbers::pi / static_cast<double>(points.size());
  const double longest_move = 0.2 * std::sqrt(area);
  const auto push = [](const Vector3& gap) { return 1 / (dot(gap, gap) * dot(gap, gap)) * gap; };
  for (int round = 0; round < rounds; ++round) {
    for (Vector3& point : points) {
      Vector3 force;
      for (const Vector3& other : points) {
        if (&other != &point) {
          force = force + push(point - other) + push(point + other);
        }
      }
      const Vector3 move = 0.15 * area * area * (force - dot(force, point) * point);
      point = normalized(point + longest_move / std::max(longest_move, length(move)) * move);
    }
  }
  return points;
}

}  // namespace

std::vector<Vector3> octant_directions(int rows) {
  require(rows > 0, "a direction set needs at least one row, not ", rows);
  // A triangular lattice, set in from the octant's sides so that mirror images keep their distance.
  // The sine turns even steps along a side into even angles.
  constexpr double inset = 0.5;
  const auto coordinate = [rows](int step) {
    return std::sin(std::numbers::pi / 2 * (step + inset) / (rows - 1 + 3 * inset));
  };
  std::vector<Vector3> directions;
  for (int i = 0; i < rows; ++i) {
    for (int j = 0; i + j < rows; ++j) {
      directions.push_back(
          normalized({coordinate(i), coordinate(j), coordinate(rows - 1 - i - j)}));
    }
  }
  return directions;
}

std::vector<WeightedDirection> even_directions(int count) {
  require(count >= 6 && count <= 2000 && count % 2 == 0,
          "the number of directions must be even and from 6 to 2000, not ", count);
  if (count == 6) {
    return weigh_directions({{1, 0, 0}, {0, 1, 0}, {0, 0, 1}});
  }
  const auto steps = static_cast<int>(std::lround(std::sqrt((count - 2) / 10.0)));
  return weigh_directions(10 * steps * steps + 2 == count ? subdivided_icosahedron(steps)
                                                          : relaxed(detail::spiral(count / 2)));
}

}  // namespace orisco::sphere
