#include "orisco/segment/evidence.h"

#include "orisco/engine/runs.h"
#include "orisco/segment/rule.h"

namespace orisco::segment {
namespace {

constexpr float certain = 255;

}  // namespace

EvidenceGatherer::EvidenceGatherer(const Index3& size, std::size_t memory)
    : evidence_(size), memory_(memory), lost_(size) {}

void EvidenceGatherer::add(View<const float> probabilities) {
  engine::for_each_run_above(least_evidence, probabilities, [&](const engine::Run& run) {
    engine::for_each_voxel_of(run, [&](const Index3& voxel) {
      if (memory_ == 0 || evidence_.holds(voxel) || evidence_.bytes() < memory_) {
        evidence_.hold(voxel) = to_byte(std::apply(probabilities, voxel));
      } else {
        lost_.add({voxel, {voxel[0] + 1, voxel[1] + 1, voxel[2] + 1}});
      }
    });
  });
}

std::size_t EvidenceGatherer::bytes() const {
  return Evidence::bytes(evidence_.size(), evidence_.count() + lost_.count());
}

Scan scan_of(const Grid& grid, const Evidence& evidence) {
  return {grid, [&evidence](View<float> view) {
            constexpr int side = Evidence::side;
            engine::for_each_row(view.box, [&](int y, int z) {
              for (int x = view.box.begin[0], count = 0; x < view.box.end[0]; x += count) {
                count = std::min(side - x % side, view.box.end[0] - x);
                const std::uint8_t* bytes = evidence.row_from({x, y, z});
                if (count == side) {
                  // A copy of a fixed length lets the compiler use vectors.
                  std::array<std::uint8_t, side> row{};
                  std::copy_n(bytes, side, row.begin());
                  std::ranges::transform(row, &view(x, y, z), from_byte);
                } else {
                  std::transform(bytes, bytes + count, &view(x, y, z), from_byte);
                }
              }
            });
          }};
}

double probability_at(const Evidence& evidence, const engine::Lattice& lattice,
                      const Vector3& position) {
  Index3 first{};
  std::array<double, 3> share{};
  for (int axis = 0; axis < 3; ++axis) {
    const double index = position[axis] / lattice.step[axis];
    first[axis] = engine::round_down(index);
    share[axis] = index - first[axis];
  }
  const auto mix = [&](int axis, double a, double b) { return a + share[axis] * (b - a); };
  const auto cube =
      evidence.cube_from<2>(first, [&](const Index3& voxel) { return evidence.continued(voxel); });
  const auto row = [&](std::size_t y, std::size_t z) {
    return mix(0, cube[4 * z + 2 * y], cube[4 * z + 2 * y + 1]);
  };
  return mix(2, mix(1, row(0, 0), row(1, 0)), mix(1, row(0, 1), row(1, 1))) / certain;
}

}  // namespace orisco::segment
