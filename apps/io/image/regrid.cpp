#include "io/image/regrid.h"

#include <limits>
#include <numbers>

#include "base/words.h"

namespace orisco::io {
namespace {

/// A part of a voxel that is put down to rounding, so that it neither blurs nor loses a border.
constexpr double slack = 1e-3;

std::array<Vector3, 3> orthonormal(std::array<Vector3, 3> axes) {
  for (int axis = 0; axis < 3; ++axis) {
    for (int before = 0; before < axis; ++before) {
      axes[axis] = axes[axis] - dot(axes[axis], axes[before]) * axes[before];
    }
    axes[axis] = normalized(axes[axis]);
  }
  return axes;
}

/// A place between two samples. The weight is that of the second, and is 0 on the first.
struct Between {
  int first;
  float weight;

  explicit Between(double index) : first(static_cast<int>(std::floor(index + slack))) {
    weight = index - first < slack ? 0 : static_cast<float>(index - first);
  }
  int last() const { return weight > 0 ? first + 1 : first; }
};

/// Adds a shifted row of one plane to the row (y, z) of the view, or NaN where the plane has none.
void add_row(View<const float> plane, int row, Between shift, float weight, View<float> view, int y,
             int z) {
  const Box& held = plane.box;
  const int left = view.box.begin[0];
  const int width = view.box.size(0);
  const bool has_row = !held.empty() && row >= held.begin[1] && row < held.end[1];
  const int begin = has_row ? std::clamp(held.begin[0] - shift.first - left, 0, width) : width;
  const int end = std::clamp(held.end[0] - shift.last() - left, begin, width);
  float* sums = &view(left, y, z);
  std::fill(sums, sums + begin, std::numeric_limits<float>::quiet_NaN());
  std::fill(sums + end, sums + width, std::numeric_limits<float>::quiet_NaN());
  if (begin < end) {
    const float* first = &plane(left + begin + shift.first, row, held.begin[2]);
    const float* second = first + (shift.last() - shift.first);
    for (int i = 0; i < end - begin; ++i) {
      sums[begin + i] += weight * (first[i] + shift.weight * (second[i] - first[i]));
    }
  }
}

class Resampler {
 public:
  Resampler(const Placement& placement, std::function<void(View<float>)> read)
      : size_(placement.size),
        grid_(grid_for(placement)),
        read_(std::move(read)),
        slant_(dot(placement.steps[1], grid_.axes[0]) / grid_.spacing[0]) {
    for (int z = 0; z < size_[2]; ++z) {
      const Vector3 v = grid_.from_physical(placement.plane(z) - grid_.origin);
      starts_.push_back({v.x / grid_.spacing[0], v.y / grid_.spacing[1], v.z / grid_.spacing[2]});
    }
  }

  void operator()(View<float> view) const {
    std::ranges::fill(view, 0.0F);
    for (int z = view.box.begin[2]; z < view.box.end[2]; ++z) {
      const auto above =
          std::ranges::upper_bound(starts_.begin() + 1, starts_.end() - 1, z, {}, &Vector3::z);
      const double part = std::clamp((z - above[-1].z) / (above->z - above[-1].z), 0.0, 1.0);
      const Between plane(static_cast<double>(above - starts_.begin() - 1) + part);
      add_plane(plane.first, 1 - plane.weight, view, z);
      if (plane.weight > 0) {
        add_plane(plane.last(), plane.weight, view, z);
      }
    }
  }

 private:
  /// Adds a plane of the file, shifted into place, to the plane z of the view.
  void add_plane(int plane, float weight, View<float> view, int z) const {
    const Box& box = view.box;
    const Vector3& start = starts_[plane];
    const Between down(-start.y);
    const auto across = [&](int row) { return Between(-start.x - slant_ * row); };
    const int top = box.begin[1] + down.first;
    const int bottom = box.end[1] - 1 + down.last();
    const Box needed = intersection(
        {{box.begin[0] + std::min(across(top).first, across(bottom).first), top, plane},
         {box.end[0] + std::max(across(top).last(), across(bottom).last()), bottom + 1, plane + 1}},
        {{}, size_});
    std::vector<float> values(needed.count());
    const View<float> source{values.data(), needed};
    if (!needed.empty()) {
      read_(source);
    }
    for (int y = box.begin[1]; y < box.end[1]; ++y) {
      add_row(source, y + down.first, across(y + down.first), weight * (1 - down.weight), view, y,
              z);
      if (down.weight > 0) {
        add_row(source, y + down.last(), across(y + down.last()), weight * down.weight, view, y, z);
      }
    }
  }

  Index3 size_;
  Grid grid_;
  std::function<void(View<float>)> read_;
  /// How far each row of the file starts to the right of the one before, in voxels.
  double slant_;
  /// The first voxel of each plane of the file, as an index of the grid.
  std::vector<Vector3> starts_;
};

}  // namespace

double shear(const Placement& placement) {
  double most = 0;
  for (int axis = 0; axis < 3; ++axis) {
    most = std::max(most, std::abs(dot(normalized(placement.steps[axis]),
                                       normalized(placement.steps[(axis + 1) % 3]))));
  }
  return std::asin(std::min(most, 1.0)) * 180 / std::numbers::pi;
}

bool needs_resampling(const Placement& placement) {
  // Half the smallest tilt that a gantry can be set to.
  return !placement.planes.empty() || shear(placement) > 0.25;
}

Grid grid_for(const Placement& placement) {
  const auto& steps = placement.steps;
  Grid grid{placement.size,
            {length(steps[0]), length(steps[1]), length(steps[2])},
            orthonormal(steps),
            placement.origin};
  if (!needs_resampling(placement)) {
    return grid;
  }
  const Vector3 width = (placement.size[0] - 1) * steps[0];
  const Vector3 height = (placement.size[1] - 1) * steps[1];
  for (int axis = 0; axis < 3; ++axis) {
    grid.spacing[axis] = dot(steps[axis], grid.axes[axis]);
    double low = 0;
    double high = 0;
    for (int z = 0; z < placement.size[2]; ++z) {
      for (const Vector3& corner : {Vector3{}, width, height, width + height}) {
        const double index = dot(placement.plane(z) + corner - placement.origin, grid.axes[axis]) /
                             grid.spacing[axis];
        low = std::min(low, index);
        high = std::max(high, index);
      }
    }
    low = std::ceil(low - slack);
    grid.size[axis] = to_count(std::floor(high + slack) - low + 1, "size on a regular grid");
    grid.origin = grid.origin + low * grid.spacing[axis] * grid.axes[axis];
  }
  return grid;
}

Scan resampled(const Placement& placement, std::function<void(View<float>)> read) {
  return {grid_for(placement), Resampler(placement, std::move(read))};
}

}  // namespace orisco::io
