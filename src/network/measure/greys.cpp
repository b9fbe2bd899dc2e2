#include "orisco/network/measure/greys.h"

#include "orisco/engine/schedule/read_ahead.h"
#include "orisco/lumen/profile.h"

namespace orisco::network {

Runs searched_voxels(const Scan& scan, const RequireMemory& require) {
  Runs runs;
  engine::for_each_plane(scan, [&](View<const float> plane) {
    engine::for_each_run_above(-HUGE_VAL, plane,
                               [&](const engine::Run& run) { runs.push_back(run); });
    require(runs.capacity() * sizeof(engine::Run));
  });
  runs.shrink_to_fit();
  return runs;
}

Bricks<float> greys_near(const Graph& graph, const Scan& scan, const RequireMemory& require,
                         engine::Scheduler& scheduler) {
  constexpr int side = Bricks<float>::side;
  const Lattice lattice(scan.grid);
  engine::BrickSet wanted(lattice.size);
  for (const Graph::Edge& edge : graph.edges) {
    for (const Sample& sample : edge.path) {
      const Vector3 reach = lumen::Profile::reach(sample, lattice) * Vector3{1, 1, 1};
      wanted.add({lattice.nearest(sample.position - reach),
                  lattice.nearest(sample.position + reach) + Index3{1, 1, 1}});
    }
  }
  require(Bricks<float>::bytes(lattice.size, wanted.count()));
  Bricks<float> greys(wanted, scheduler);
  engine::read_planes_ahead(scan, scheduler, 0, [&](View<const float> plane) {
    // Brick by brick, since a brick's rows lie together.
    for (const Box& square : engine::pieces_of(plane.box, {side, side, 1})) {
      if (wanted.contains(square.begin)) {
        engine::for_each_row(square, [&, x = square.begin[0]](int y, int z) {
          std::copy_n(&plane(x, y, z), square.size(0), &greys.hold({x, y, z}));
        });
      }
    }
  });
  return greys;
}

}  // namespace orisco::network
