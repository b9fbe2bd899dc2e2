#include "orisco/vessel/readout/pyramid/directions.h"

#include <cmath>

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

/// A direction has no sign, so the mean of several is the principal axis of their tensors' sum.
class DirectionTensor {
 public:
  void add(const Vector3& n, double weight) {
    squares_ = squares_ + weight * Vector3{n.x * n.x, n.y * n.y, n.z * n.z};
    products_ = products_ + weight * Vector3{n.y * n.z, n.x * n.z, n.x * n.y};
    if (weight > heaviest_) {
      heaviest_ = weight;
      start_ = n;
    }
  }

  /// By power iteration.
  Vector3 principal_axis() const {
    const auto [yz, xz, xy] = products_;
    Vector3 axis = start_;
    for (int turn = 0; turn < 3; ++turn) {
      const Vector3 sum{dot({squares_.x, xy, xz}, axis), dot({xy, squares_.y, yz}, axis),
                        dot({xz, yz, squares_.z}, axis)};
      axis = 1 / std::max(length(sum), 1e-100) * sum;
    }
    return axis;
  }

 private:
  Vector3 squares_;
  Vector3 products_;
  Vector3 start_;
  double heaviest_ = 0;
};

/// Adds the directions of up to 64 samples around a voxel.
void gather(const Level& level, const LevelMaps& maps, const Index3& image_size,
            const Index3& voxel, double share, DirectionTensor& tensor) {
  const auto along = [&](int axis) {
    const int count = level.scale.grid.size[axis];
    return Tent((voxel[axis] + 0.5) * count / image_size[axis] - 0.5,
                level.around[axis] > 0 ? 2 : 1, count);
  };
  const std::array tents{along(0), along(1), along(2)};
  const Box near{{tents[0].begin, tents[1].begin, tents[2].begin},
                 {tents[0].end, tents[1].end, tents[2].end}};
  engine::for_each_row(near, [&](int y, int z) {
    const auto row = [&](View<const float> map) { return &map(near.begin[0], y, z); };
    const float* responses = row(maps.line_response());
    const std::array n{row(maps.direction(0)), row(maps.direction(1)), row(maps.direction(2))};
    const double of_row = share * tents[1](y) * tents[2](z);
    for (int i = 0; i < near.size(0); ++i) {
      // Off a vessel's axis the best direction points towards it, so the samples on it must
      // prevail.
      const double response = std::max(responses[i], 1e-5F);
      const double fourth = response * response * response * response;
      tensor.add({n[0][i], n[1][i], n[2][i]},
                 of_row * tents[0](near.begin[0] + i) * fourth * fourth);
    }
  });
}

}  // namespace

Direction direction_at(const Pyramid& pyramid, const std::vector<LevelMaps>& levels,
                       const Index3& voxel, double radius) {
  DirectionTensor tensor;
  const Tent between(level_of(radius), 1, pyramid.count());
  for (int level = between.begin; level < between.end; ++level) {
    gather(pyramid.levels[level], levels[level], pyramid.image.size, voxel, between(level), tensor);
  }
  const Vector3 axis = tensor.principal_axis();
  return {static_cast<float>(axis.x), static_cast<float>(axis.y), static_cast<float>(axis.z)};
}

}  // namespace orisco::vessel::readout
