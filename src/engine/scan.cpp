#include "orisco/engine/scan.h"

#include <cmath>
#include <limits>

#include "orisco/engine/volume.h"
#include "orisco/numeric/require.h"

namespace orisco {

Scan masked(Scan scan, Scan mask) {
  check_same_grid(scan.grid, mask.grid, "the mask");
  return {scan.grid, [read = std::move(scan.read), mask = std::move(mask)](View<float> view) {
            read(view);
            const Box& box = view.box;
            engine::Scratch scratch;
            for (int z = box.begin[2]; z < box.end[2]; ++z) {
              const View<float> inside = scratch.hold(engine::plane_of(box, z));
              const View<float> plane = engine::plane_of(view, z);
              mask.read(inside);
              std::ranges::transform(plane, inside, plane.begin(), [](float value, float label) {
                return label != 0 && std::isfinite(label) ? value
                                                          : std::numeric_limits<float>::quiet_NaN();
              });
            }
          }};
}

Scan cropped(Scan scan, const Box& box) {
  check_within(scan.grid, box);
  Grid grid = scan.grid;
  grid.size = {box.size(0), box.size(1), box.size(2)};
  grid.origin = scan.grid.position({1.0 * box.begin[0], 1.0 * box.begin[1], 1.0 * box.begin[2]});
  return {grid, [read = std::move(scan.read), box](View<float> view) {
            read({view.data, shifted(view.box, box.begin)});
          }};
}

}  // namespace orisco
