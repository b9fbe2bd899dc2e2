#include "orisco/network/measure/greys.h"

#include "orisco/engine/schedule/read_ahead.h"
#include "orisco/engine/values_simd.h"
#include "orisco/lumen/profile.h"

namespace orisco::network {

Greys::Greys(const Scan& scan, const Graph& graph, Around around, const RequireMemory& require,
             engine::Scheduler& scheduler)
    : values(scan.grid.size) {
  constexpr int side = Bricks<float>::side;
  const Lattice lattice(scan.grid);
  engine::BrickSet wanted(lattice.size);
  for (const Graph::Edge& edge : graph.edges) {
    const std::size_t stride = around == Around::ends ? edge.path.size() - 1 : 1;
    for (std::size_t i = 0; i < edge.path.size(); i += stride) {
      const Sample& sample = edge.path[i];
      const Vector3 reach = lumen::Profile::reach(sample, lattice) * Vector3{1, 1, 1};
      wanted.add({lattice.nearest(sample.position - reach),
                  lattice.nearest(sample.position + reach) + Index3{1, 1, 1}});
    }
  }
  require(Bricks<float>::bytes(lattice.size, wanted.count()));
  values.reserve(around == Around::ends ? 0 : wanted.count());
  const std::vector<Box> planes =
      engine::pieces_of(scan.grid.box(), {lattice.size[0], lattice.size[1], 1});
  engine::read_ahead(scan, planes, scheduler, 0, [&](std::size_t /*z*/, View<const float> plane) {
    const std::ptrdiff_t count = engine::simd::count_finite({plane.begin(), plane.end()});
    finite += count;
    if (around == Around::ends && count == plane.box.count()) {
      return;
    }
    engine::for_each_row(plane.box, [&](int y, int z) {
      for (int x = 0; x < plane.box.end[0]; x += side) {
        if (wanted.contains({x, y, z})) {
          std::copy_n(&plane(x, y, z), std::min(side, plane.box.end[0] - x),
                      &values.hold({x, y, z}));
        }
      }
    });
  });
}

}  // namespace orisco::network
