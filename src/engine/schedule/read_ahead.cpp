#include "orisco/engine/schedule/read_ahead.h"

#include "orisco/engine/volume.h"

namespace orisco::engine {

void read_in_layers(const std::function<void(View<float>)>& read, View<float> voxels) {
  for (int z = voxels.box.begin[2]; z < voxels.box.end[2]; z += read_depth) {
    read(planes_of(voxels, z, std::min(z + read_depth, voxels.box.end[2])));
  }
}

void read_ahead(const Scan& scan, std::span<const Box> boxes, Scheduler& scheduler, double cost,
                const std::function<void(std::size_t, View<float>)>& visit) {
  if (boxes.empty()) {
    return;
  }
  const std::ptrdiff_t most = std::ranges::max(boxes, {}, &Box::count).count();
  const Buffer<float> memory = allocate<float>(boxes.size() == 1 ? most : 2 * most, scheduler);
  const auto voxels = [&](std::size_t i) { return View<float>{&memory[i % 2 * most], boxes[i]}; };
  scan.read(voxels(0));
  for (std::size_t i = 0; i < boxes.size(); ++i) {
    const auto read_next = [&] {
      if (i + 1 < boxes.size()) {
        scan.read(voxels(i + 1));
      }
    };
    scheduler.run_beside([&] { visit(i, voxels(i)); }, read_next);
    scheduler.advance(cost / static_cast<double>(boxes.size()));
  }
}

void read_planes_ahead(const Scan& scan, Scheduler& scheduler, double cost,
                       const std::function<void(View<float>)>& visit) {
  read_ahead(scan, pieces_of(scan.grid.box(), {scan.grid.size[0], scan.grid.size[1], 1}), scheduler,
             cost, [&](std::size_t /*z*/, View<float> plane) { visit(plane); });
}

}  // namespace orisco::engine
