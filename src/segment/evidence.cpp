#include "orisco/segment/evidence.h"

#include "orisco/segment/rule.h"

namespace orisco::segment {
namespace {

constexpr float certain = 255;

}  // namespace

EvidenceGatherer::EvidenceGatherer(const Index3& size, std::size_t memory)
    : evidence_(size), memory_(memory), lost_(size) {}

void EvidenceGatherer::add(View<const float> probabilities) {
  engine::for_each_row(probabilities.box, [&](int y, int z) {
    const float* value = &probabilities(probabilities.box.begin[0], y, z);
    for (int x = probabilities.box.begin[0]; x < probabilities.box.end[0]; ++x, ++value) {
      if (!(*value >= least_evidence)) {
        continue;
      }
      if (memory_ == 0 || evidence_.holds({x, y, z}) || evidence_.bytes() < memory_) {
        evidence_.hold({x, y, z}) = to_byte(*value);
      } else {
        lost_.add({{x, y, z}, {x + 1, y + 1, z + 1}});
      }
    }
  });
}

std::size_t EvidenceGatherer::bytes() const {
  return Evidence::bytes(evidence_.size(), evidence_.count() + lost_.count());
}

Scan scan_of(const Grid& grid, const Evidence& evidence) {
  return {grid, [&evidence](View<float> view) {
            constexpr int side = Evidence::side;
            std::ranges::fill(view, 0);
            engine::for_each_row(view.box, [&](int y, int z) {
              for (int x = view.box.begin[0]; x < view.box.end[0];) {
                const int end = std::min((x / side + 1) * side, view.box.end[0]);
                for (x = evidence.holds({x, y, z}) ? x : end; x < end; ++x) {
                  view(x, y, z) = from_byte(evidence.inside({x, y, z}));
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
