#include "orisco/engine/resample/bins.h"

namespace orisco::engine {
namespace {

constexpr int voxel_planes_per_read = 12;

}  // namespace

Bins::Bins(const Grid& image_grid, double length)
    : grid_(coarser_grid(image_grid, length, 1)),
      down_(image_grid.size, grid_.size, tent),
      up_(grid_.size, image_grid.size, tent),
      planes_per_read_(std::max(1, voxel_planes_per_read * grid_.size[2] / image_grid.size[2])) {}

View<const float> Bins::gather(const Box& box, const std::function<void(View<float>)>& read,
                               Scheduler& scheduler) {
  if (box.count() > capacity_) {
    capacity_ = 2 * box.count();  // The first box is cut short by the image's face.
    means_.emplace(capacity_);
  }
  const View<float> fresh = means_->slide_to(box);
  for (int z = fresh.box.begin[2]; z < box.end[2]; z += planes_per_read_) {
    const View<float> means = planes_of(fresh, z, std::min(z + planes_per_read_, box.end[2]));
    const View<float> voxels = voxels_.hold(source(means.box));
    read(voxels);
    down_.resample(voxels, means, scheduler);
  }
  return *means_;
}

Box Bins::largest_read(const Box& box) const {
  const int middle = (box.begin[2] + box.end[2]) / 2;
  return source(intersection(box, planes_of(box, middle - 1, middle + planes_per_read_)));
}

std::size_t Bins::bytes(const Box& box, int threads) const {
  const Box voxels = largest_read(box);
  return bytes_of(box) + bytes_of(voxels) + 2 * bytes_of(plane_of(voxels, 0)) * threads;
}

}  // namespace orisco::engine
