#include "orisco/score/wavelet_image.h"

#include <numbers>

#include "orisco/engine/schedule/scheduler.h"
#include "orisco/engine/volume.h"
#include "orisco/numeric/require.h"
#include "orisco/numeric/statistics.h"

namespace orisco {

std::vector<std::complex<float>> wavelet_image(const WaveletImageSettings& settings,
                                               const Grid& grid, const Box& box,
                                               const Execution& execution) {
  check_within(grid, box);
  const double resolution = settings.resolution.value_or(median(grid.spacing));
  require_positive("resolution", resolution);
  require_positive("length of the direction", length(settings.direction));
  const double ball = std::numbers::pi / resolution;
  std::array<double, 3> step{};
  for (int axis = 0; axis < 3; ++axis) {
    require_positive("spacing", grid.spacing[axis]);
    step[axis] = settings.spectrum ? 2 * resolution / (grid.size[axis] * grid.spacing[axis])
                                   : ball * grid.spacing[axis];
  }
  const wavelet::Wavelet wavelet(settings.design);
  const Vector3 direction = normalized(grid.from_physical(settings.direction));

  engine::require_memory(execution, 2 * engine::bytes_of(box));
  std::vector<std::complex<float>> values(box.count());
  const View<std::complex<float>> view{values.data(), box};
  engine::Scheduler scheduler(execution);
  scheduler.run(box.size(2), 1, [&](int plane, int /*thread*/) {
    engine::for_each_voxel(engine::plane_of(box, box.begin[2] + plane), [&](int x, int y, int z) {
      const Index3 centre{grid.size[0] / 2, grid.size[1] / 2, grid.size[2] / 2};
      const Vector3 at{(x - centre[0]) * step[0], (y - centre[1]) * step[1],
                       (z - centre[2]) * step[2]};
      view(x, y, z) = settings.spectrum
                          ? std::complex(wavelet.spectrum(at, direction))
                          : step[0] * step[1] * step[2] * wavelet.kernel(at, direction);
    });
  });
  scheduler.finish();
  return values;
}

}  // namespace orisco
