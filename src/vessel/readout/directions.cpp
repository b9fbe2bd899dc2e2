#include "orisco/vessel/readout/directions.h"

#include <cmath>
#include <span>

namespace orisco::vessel::readout {
namespace {

/// A tent of weights over the samples near a position.
struct Tent {
  Tent(double position, int half_width, int count)
      : centre(std::clamp(position, 0.0, count - 1.0)),
        reach(half_width),
        begin(std::max(static_cast<int>(std::floor(centre)) - half_width + 1, 0)),
        end(std::min(static_cast<int>(std::ceil(centre)) + half_width, count)) {}

  double operator()(int sample) const { return reach - std::abs(sample - centre); }

  double centre;
  int reach;
  int begin;
  int end;
};

/// Appends the directions of up to 64 samples around a voxel, each as long as it counts.
Vector3* gather(const Level& level, const LevelMaps& maps, const Index3& image_size,
                const Index3& voxel, double share, Vector3* next) {
  const auto along = [&](int axis) {
    const int count = level.scale.grid.size[axis];
    return Tent((voxel[axis] + 0.5) * count / image_size[axis] - 0.5,
                level.around[axis] > 0 ? 2 : 1, count);
  };
  const std::array tents{along(0), along(1), along(2)};
  const Box near{{tents[0].begin, tents[1].begin, tents[2].begin},
                 {tents[0].end, tents[1].end, tents[2].end}};
  engine::for_each_voxel(near, [&](int x, int y, int z) {
    // Off a vessel's axis the best direction points towards it, so the samples on it must prevail.
    const double response = std::max(maps.line_response()(x, y, z), 1e-5F);
    const double fourth = response * response * response * response;
    const double strength = fourth * fourth;
    *next++ =
        share * tents[0](x) * tents[1](y) * tents[2](z) * strength *
        Vector3{maps.direction(0)(x, y, z), maps.direction(1)(x, y, z), maps.direction(2)(x, y, z)};
  });
  return next;
}

}  // namespace

Direction direction_at(const Pyramid& pyramid, const std::vector<LevelMaps>& levels,
                       const Index3& voxel, double radius) {
  std::array<Vector3, 128> room;
  Vector3* next = room.data();
  const Tent between(level_of(radius), 1, pyramid.count());
  for (int level = between.begin; level < between.end; ++level) {
    next = gather(pyramid.levels[level], levels[level], pyramid.image.size, voxel, between(level),
                  next);
  }
  const std::span samples(room.data(), next);
  // A direction has no sign, so their mean is their principal axis, which power iteration finds.
  Vector3 axis = std::ranges::max(samples, {}, [](const Vector3& n) { return dot(n, n); });
  for (int turn = 0; turn < 3; ++turn) {
    Vector3 sum;
    for (const Vector3& n : samples) {
      sum = sum + dot(n, axis) / std::max(length(n), 1e-100) * n;
    }
    axis = 1 / std::max(length(sum), 1e-100) * sum;
  }
  return {static_cast<float>(axis.x), static_cast<float>(axis.y), static_cast<float>(axis.z)};
}

}  // namespace orisco::vessel::readout
