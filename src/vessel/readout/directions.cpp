#include "orisco/vessel/readout/directions.h"

#include <cmath>

namespace orisco::vessel::readout {
namespace {

/// The two neighbours of a position among so many samples, and their shares.
std::array<std::pair<int, double>, 2> neighbours_of(double position, int count) {
  position = std::clamp(position, 0.0, count - 1.0);
  const auto below = static_cast<int>(position);
  const double beyond = position - below;
  return {{{below, 1 - beyond}, {beyond > 0 ? below + 1 : below, beyond}}};
}

/// Appends the directions of the eight samples around a voxel, each as long as it counts.
Vector3* gather(const LevelMaps& maps, const Index3& size, const Index3& image_size,
                const Index3& voxel, double share, Vector3* next) {
  const auto along = [&](int axis) {
    return neighbours_of((voxel[axis] + 0.5) * size[axis] / image_size[axis] - 0.5, size[axis]);
  };
  const std::array sides{along(0), along(1), along(2)};
  for (const auto& [z, z_share] : sides[2]) {
    for (const auto& [y, y_share] : sides[1]) {
      for (const auto& [x, x_share] : sides[0]) {
        // Beside a vessel the best direction is arbitrary, so a sample counts by its line response.
        const double strength = std::max(maps.line_response()(x, y, z), 1e-9F);
        *next++ = share * x_share * y_share * z_share * strength *
                  Vector3{maps.direction(0)(x, y, z), maps.direction(1)(x, y, z),
                          maps.direction(2)(x, y, z)};
      }
    }
  }
  return next;
}

}  // namespace

Direction direction_at(const Pyramid& pyramid, const std::vector<LevelMaps>& levels,
                       const Index3& voxel, double radius) {
  std::array<Vector3, 16> samples;
  Vector3* next = samples.data();
  // A wavelet a little wider than the vessel is longer, and sees its whole cross-section.
  for (const auto& [level, share] : neighbours_of(level_of(1.2 * radius), pyramid.count())) {
    next = gather(levels[level], pyramid.levels[level].scale.grid.size, pyramid.image.size, voxel,
                  share, next);
  }
  // A direction has no sign, so each is projected onto the strongest.
  const Vector3 strongest =
      std::ranges::max(samples, {}, [](const Vector3& n) { return dot(n, n); });
  Vector3 sum;
  for (const Vector3& n : samples) {
    sum = sum + dot(n, strongest) / std::max(length(n) * length(strongest), 1e-100) * n;
  }
  return {static_cast<float>(sum.x), static_cast<float>(sum.y), static_cast<float>(sum.z)};
}

}  // namespace orisco::vessel::readout
