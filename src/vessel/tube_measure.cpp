#include "orisco/vessel/tube_measure.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numeric>

#include "orisco/engine/filter/zone.h"
#include "orisco/numeric/require.h"
#include "orisco/sphere/directions.h"
#include "orisco/sphere/projection.h"

namespace orisco::vessel {
namespace {

using engine::Zone;

constexpr double flatness_penalty = 0.9;
/// About the angle, in radians, from any direction to the nearest of the set.
constexpr double largest_turn = 0.25;

/// 0 to 3 for an even-degree harmonic that is odd along no axis, x and y, x and z, or y and z.
int symmetry_class(sphere::Harmonic harmonic) {
  return (is_odd(harmonic, 2) ? 2 : 0) + (is_odd(harmonic, 1) ? 1 : 0);
}

std::vector<sphere::Harmonic> even_harmonics_by_symmetry(int degree) {
  std::vector<sphere::Harmonic> harmonics = engine::harmonics_of_parity(0, degree);
  std::ranges::stable_sort(harmonics, {}, [](sphere::Harmonic harmonic) {
    return std::pair(symmetry_class(harmonic), harmonic.m != 0);
  });
  return harmonics;
}

/// Appends the weights of U and of the two parts of the penalised A along an axis.
void add_steering(const Zone& zone, const sphere::Projection& project, int degree,
                  const Vector3& axis, const std::vector<sphere::Harmonic>& harmonics,
                  std::vector<float>& weights) {
  // Along the meridian and the parallel, so that the sine part is odd about the meridian.
  const Vector3 parallel = normalized({-axis.y, axis.x, 0});
  const Tangents across{cross(parallel, axis), parallel};
  const auto squared = [&](const Vector3& k) {
    return std::pow(std::complex(dot(k, across.first), dot(k, across.second)), 2) *
           zone(dot(k, axis));
  };
  const auto cosine = project([&](const Vector3& k) { return squared(k).real(); });
  const auto sine = project([&](const Vector3& k) { return squared(k).imag(); });
  // A plate's spectrum is a line. Scale so that one through the axis gives A = U.
  const std::vector<double> plate = sphere::real_harmonics(degree, across.first);
  const double scale =
      flatness_penalty / std::inner_product(plate.begin(), plate.end(), cosine.begin(), 0.0);
  const std::vector<double> line = zone.coefficients(axis, harmonics);
  for (std::size_t i = 0; i < harmonics.size(); ++i) {
    const int index = index_of(harmonics[i]);
    for (const double weight : {line[i], scale * cosine[index], scale * sine[index]}) {
      weights.push_back(static_cast<float>(weight));
    }
  }
}

/// Central differences, with a step that suits a fit over the whole neighbourhood.
std::vector<std::array<float, 5>> derivatives(const Zone& zone, const Vector3& centre,
                                              const std::vector<sphere::Harmonic>& harmonics) {
  constexpr double h = largest_turn;
  const Tangents along = tangents(centre);
  const auto at = [&](double a, double b) {
    return zone.coefficients(normalized(centre + a * along.first + b * along.second), harmonics);
  };
  const std::array u{at(0, 0), at(h, 0),   at(-h, 0), at(0, h), at(0, -h),
                     at(h, h), at(-h, -h), at(h, -h), at(-h, h)};
  std::vector<std::array<float, 5>> rows;
  for (std::size_t i = 0; i < harmonics.size(); ++i) {
    rows.push_back({static_cast<float>((u[1][i] - u[2][i]) / (2 * h)),
                    static_cast<float>((u[3][i] - u[4][i]) / (2 * h)),
                    static_cast<float>((u[1][i] + u[2][i] - 2 * u[0][i]) / (h * h)),
                    static_cast<float>((u[3][i] + u[4][i] - 2 * u[0][i]) / (h * h)),
                    static_cast<float>((u[5][i] + u[6][i] - u[7][i] - u[8][i]) / (4 * h * h))});
  }
  return rows;
}

}  // namespace

TubeMeasure::TubeMeasure(const wavelet::Wavelet& wavelet, bool with_direction)
    : harmonics_(even_harmonics_by_symmetry(wavelet.degree())) {
  const int degree = wavelet.degree();
  require(degree >= 2, "telling tubes from plates needs a degree of at least 2, not ", degree);
  for (const sphere::Harmonic harmonic : harmonics_) {
    ++steering_.classes.sizes[symmetry_class(harmonic)];
    steering_.classes.zonal += harmonic.m == 0 ? 1 : 0;
  }
  const Zone zone(wavelet);
  const sphere::Projection project(degree, degree + 2);
  for (const Vector3& n : sphere::octant_directions(std::max(degree - 1, 3))) {
    add_steering(zone, project, degree, n, harmonics_, steering_.weights);
    if (!with_direction) {
      continue;
    }
    for (const Vector3& image : {n, {-n.x, n.y, n.z}, {n.x, -n.y, n.z}, {n.x, n.y, -n.z}}) {
      neighbourhoods_.push_back({image, tangents(image), derivatives(zone, image, harmonics_)});
    }
  }
}

void TubeMeasure::measure(const float* responses, float unit, float* values) const {
  using engine::tile_lanes;
  const auto channel = [&](std::ptrdiff_t index) { return values + index * tile_lanes; };
  engine::simd::isotropic_response(responses, unit, channel(band));
  if (neighbourhoods_.empty()) {
    simd::find_tubes(steering_, responses, unit, channel(tube), nullptr);
    return;
  }
  simd::find_tubes(steering_, responses, unit, channel(tube), channel(direction));
  refine_all(responses, channel(direction));
}

void TubeMeasure::find_directions(const float* responses, float* directions) const {
  simd::find_tubes(steering_, responses, 1, directions + engine::tile_lanes, directions);
  refine_all(responses, directions);
}

void TubeMeasure::refine_all(const float* responses, float* directions) const {
  for (int lane = 0; lane < engine::tile_lanes; ++lane) {
    const auto best = static_cast<std::size_t>(directions[lane]);
    const Vector3 n = refine(neighbourhoods_[best], responses + lane);
    for (int axis = 0; axis < 3; ++axis) {
      directions[axis * engine::tile_lanes + lane] = static_cast<float>(n[axis]);
    }
  }
}

Vector3 TubeMeasure::refine(const Neighbourhood& near, const float* response) {
  std::array<float, 5> sums{};
  for (const auto& row : near.derivatives) {
    for (std::size_t i = 0; i < sums.size(); ++i) {
      sums[i] += row[i] * *response;
    }
    response += engine::tile_lanes;
  }
  // One Newton step, where U has a peak to step to.
  const auto [da, db, daa, dbb, dab] = sums;
  const double determinant = double{daa} * dbb - double{dab} * dab;
  Vector3 turn;
  if (daa < 0 && determinant > 0) {
    turn = (dab * db - dbb * da) / determinant * near.tangents.first +
           (dab * da - daa * db) / determinant * near.tangents.second;
    turn = largest_turn / std::max(largest_turn, length(turn)) * turn;
  }
  return normalized(near.centre + turn);
}

}  // namespace orisco::vessel
