#include "render/meshes/glyphs.h"

#include <algorithm>
#include <numeric>

#include "orisco/numeric/require.h"
#include "render/meshes/mesh_file.h"
#include "render/toolkit.h"

namespace orisco::render {
namespace {

/// For each place, the weights that interpolate values at the directions. The interpolant is a sum
/// of bells, each on a direction and its opposite, that are wider than the gaps between them.
std::vector<std::vector<double>> weights_at(const std::vector<Vector3>& places,
                                            const std::vector<Vector3>& directions) {
  const int count = static_cast<int>(directions.size());
  const auto bells_at = [&](const Vector3& place) {
    std::vector<double> bells(count);
    std::ranges::transform(directions, bells.begin(), [&](const Vector3& direction) {
      return std::exp(count / 12.0 * (std::pow(dot(place, direction), 2) - 1));
    });
    return bells;
  };
  std::vector<std::vector<double>> matrix(count);
  for (int i = 0; i < count; ++i) {
    matrix[i] = bells_at(directions[i]);
    // This keeps directions that all but coincide from making the matrix singular.
    matrix[i][i] += 1e-4;
  }
  std::vector<std::vector<double>> weights(places.size());
  std::ranges::transform(places, weights.begin(), bells_at);
  toolkit().solve(std::move(matrix), weights);
  for (std::vector<double>& row : weights) {
    // With a sum of 1, equal amplitudes give a ball.
    const double lack = (1 - std::accumulate(row.begin(), row.end(), 0.0)) / count;
    std::ranges::transform(row, row.begin(), [lack](double weight) { return weight + lack; });
  }
  return weights;
}

}  // namespace

std::string glyphs_vtp(const std::vector<Vector3>& directions, const std::vector<Glyph>& glyphs,
                       double size) {
  require_positive("glyph size", size);
  require(directions.size() >= 3, "glyphs need at least 3 directions, not ", directions.size());
  for (const Vector3& direction : directions) {
    require(std::abs(length(direction) - 1) < 1e-3, "the directions must be unit vectors");
  }
  float largest = 0;
  for (const Glyph& glyph : glyphs) {
    require(glyph.amplitudes.size() == directions.size() && std::isfinite(length(glyph.position)) &&
                std::ranges::all_of(glyph.amplitudes, [](float a) { return std::isfinite(a); }),
            "a glyph needs a finite position, and a finite amplitude for each direction");
    largest = std::max(largest, std::ranges::max(glyph.amplitudes));
  }
  const double scale = largest > 0 ? size / largest : 0;

  Mesh sphere = toolkit().unit_sphere();
  wind_outward(sphere);
  const std::vector<std::vector<double>> weights = weights_at(sphere.points, directions);
  Mesh mesh;
  PointValues amplitudes{"Amplitude", {}};
  std::vector<Vector3> colours;
  for (const Glyph& glyph : glyphs) {
    const int first = static_cast<int>(mesh.points.size());
    for (const auto [a, b, c] : sphere.triangles) {
      mesh.triangles.push_back({first + a, first + b, first + c});
    }
    for (std::size_t i = 0; i < sphere.points.size(); ++i) {
      const Vector3& unit = sphere.points[i];
      const double amplitude =
          std::inner_product(weights[i].begin(), weights[i].end(), glyph.amplitudes.begin(), 0.0);
      mesh.points.push_back(glyph.position + scale * std::max(amplitude, 0.0) * unit);
      amplitudes.values.push_back(amplitude);
      colours.push_back({std::abs(unit.x), std::abs(unit.y), std::abs(unit.z)});
    }
  }
  return vtp_of(mesh, amplitudes, colours);
}

}  // namespace orisco::render
