#include "orisco/learn/labels.h"

#include <tuple>

#include "orisco/engine/schedule/scheduler.h"
#include "orisco/engine/volume.h"
#include "orisco/numeric/require.h"
#include "orisco/numeric/statistics.h"

namespace orisco::learning {
namespace {

/// In voxels. A connected part of both labels that is larger than this is an area.
constexpr std::ptrdiff_t largest_stroke = 2000;
/// In median spacings: large parts are held out in cubes of this side, which the wider vessels
/// do not fill.
constexpr double group_side = 40;

}  // namespace

Labels::Labels(const Scan& image, bool is_complete, const Execution& execution)
    : grid_(image.grid), is_complete_(is_complete) {
  if (is_complete) {
    return;
  }
  engine::for_each_plane(image, [&](View<const float> plane) {
    engine::for_each_row(plane.box, [&](int y, int z) {
      const float* row = &plane(0, y, z);
      const float* stop = row + plane.box.size(0);
      const auto is_labelled = [](float value) { return std::abs(value) > 0; };
      for (const float* begin = std::find_if(row, stop, is_labelled); begin != stop;) {
        const float* end = std::find_if_not(begin, stop, is_labelled);
        const float* odd = std::find_if(begin, end, [](float v) { return v != 1 && v != 2; });
        require(odd == end,
                "labels are 1 for vessel, 2 for background and 0 for neither, but these hold ",
                odd == end ? 0 : *odd, "; a whole mask must be declared as complete");
        strokes_.add({static_cast<int>(begin - row), static_cast<int>(end - row), y, z},
                     std::find(begin, end, 1.0F) != end && std::find(begin, end, 2.0F) != end);
        begin = std::find_if(end, stop, is_labelled);
      }
    });
    engine::require_memory(execution, bytes());
  });
}

std::size_t Labels::run_at(const Index3& voxel) const {
  std::size_t first = 0;
  for (std::size_t end = strokes_.size(); end - first > 1;) {
    const std::size_t middle = (first + end) / 2;
    const engine::Run& run = strokes_.run(middle);
    const bool is_later =
        std::tuple(run.z, run.y, run.begin) > std::tuple(voxel[2], voxel[1], voxel[0]);
    (is_later ? end : first) = middle;
  }
  return first;
}

bool Labels::is_in_an_area(const Index3& voxel) {
  if (is_complete_) {
    return true;
  }
  const engine::Components::Component part = strokes_.component(run_at(voxel));
  return part.seeded && part.voxels > largest_stroke;
}

std::uint64_t Labels::group_of(const Index3& voxel) {
  if (!is_complete_ && strokes_.component(run_at(voxel)).voxels <= largest_stroke) {
    return 2 * strokes_.root(run_at(voxel));
  }
  std::uint64_t cube = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const double place = voxel[axis] * grid_.spacing[axis] / (group_side * median(grid_.spacing));
    cube = cube << 16U | static_cast<std::uint16_t>(place);
  }
  return 2 * cube + 1;
}

}  // namespace orisco::learning
