#include "orisco/engine/survey/sample.h"

#include <cmath>
#include <numbers>
#include <numeric>
#include <tuple>

namespace orisco::engine {
namespace {

constexpr int shortest_side = 16;
constexpr int longest_side = 96;

/// A step that visits each of `count` places once, and spreads any first few evenly.
std::ptrdiff_t golden_step(std::ptrdiff_t count) {
  auto step = static_cast<std::ptrdiff_t>(static_cast<double>(count) / std::numbers::phi);
  while (std::gcd(step, count) != 1) {
    ++step;
  }
  return step;
}

bool takes_part(float value) {
  return std::isfinite(value);
}

/// The voxels that take part, or 0 if they all have one value.
std::ptrdiff_t telling_voxels(View<const float> block) {
  const float* first = std::ranges::find_if(block, takes_part);
  const bool varies = std::any_of(
      first, block.end(), [&](float value) { return value != *first && takes_part(value); });
  return varies ? std::ranges::count_if(block, takes_part) : 0;
}

std::ptrdiff_t sample_voxels(const Grid& grid) {
  return std::clamp<std::ptrdiff_t>(grid.box().count() / 4, 1'000'000, 4'000'000);
}

Index3 block_size(const Grid& grid, double side) {
  Index3 size{};
  for (int axis = 0; axis < 3; ++axis) {
    const double voxels =
        std::clamp<double>(side / grid.spacing[axis], shortest_side, longest_side);
    const int whole = static_cast<int>(std::lround(voxels / shortest_side)) * shortest_side;
    size[axis] = 2 * grid.size[axis] < 3 * whole ? grid.size[axis] : whole;
  }
  return size;
}

/// An order of the axes that follows them when they are permuted, so that a transposed scan gets
/// the same sample. Where the grid does not tell them apart, the voxels through the centre do.
Index3 axes_in_order(const Scan& scan) {
  const Index3& size = scan.grid.size;
  const Index3 centre{size[0] / 2, size[1] / 2, size[2] / 2};
  const auto key = [&](int axis) {
    constexpr int longest = 64;
    Box line = shifted({{}, {1, 1, 1}}, centre);
    line.end[axis] = std::min(size[axis], centre[axis] + longest);
    std::vector<float> voxels(line.count());
    scan.read({voxels.data(), line});
    std::erase_if(voxels, [](float value) { return !std::isfinite(value); });
    return std::tuple(-size[axis], scan.grid.spacing[axis], voxels);
  };
  const std::array keys{key(0), key(1), key(2)};
  Index3 axes{0, 1, 2};
  std::ranges::stable_sort(axes, [&](int a, int b) { return keys[a] < keys[b]; });
  return axes;
}

}  // namespace

std::size_t sample_bytes(const Grid& grid, double side, int copies, int threads,
                         int copies_of_block) {
  constexpr std::size_t tile_bytes = 4U << 20U;
  const Box block{{}, block_size(grid, side)};
  const std::ptrdiff_t voxels =
      std::max(block.count(), std::min(sample_voxels(grid), 3 * grid.box().count()));
  const auto busy = std::min<std::ptrdiff_t>(voxels / block.count(), threads);
  return copies * voxels * sizeof(float) + busy * (copies_of_block * bytes_of(block) + tile_bytes);
}

Sample take_sample(const Scan& scan, double side, int rim) {
  const Index3& size = scan.grid.size;
  Sample sample{scan.grid, {}};
  sample.grid.size = block_size(scan.grid, side);
  Box lattice;
  for (int axis = 0; axis < 3; ++axis) {
    const int whole = sample.grid.size[axis];
    const int inner = whole - 2 * std::min(rim, whole / 6);
    lattice.end[axis] = rim == 0 ? (size[axis] + whole * 3 / 4) / whole
                                 : 1 + (size[axis] - whole + inner - 1) / inner;
  }
  const Box block = sample.grid.box();
  const Index3 axes = axes_in_order(scan);
  const std::ptrdiff_t step = golden_step(lattice.count());
  const std::ptrdiff_t wanted =
      std::max<std::ptrdiff_t>(1, sample_voxels(scan.grid) / block.count());
  // Blocks at the rim of a mask tell little, so they only fill the places that others leave.
  std::vector<Volume<float>> sparse;
  for (std::ptrdiff_t i = 0; i < lattice.count() && std::ssize(sample.blocks) < wanted; ++i) {
    std::ptrdiff_t place = (lattice.count() / 2 + i * step) % lattice.count();
    Index3 corner{};
    for (const int axis : axes) {
      corner[axis] = static_cast<int>(place % lattice.end[axis] * (size[axis] - block.end[axis]) /
                                      std::max(1, lattice.end[axis] - 1));
      place /= lattice.end[axis];
    }
    Volume<float> voxels(block);
    scan.read({voxels.data, shifted(block, corner)});
    if (const std::ptrdiff_t telling = telling_voxels(voxels); telling > 0) {
      (4 * telling < block.count() ? sparse : sample.blocks).push_back(std::move(voxels));
      if (std::ssize(sparse) + std::ssize(sample.blocks) > wanted) {
        sparse.pop_back();
      }
    } else if (const float* flat = std::ranges::find_if(voxels, takes_part); flat != voxels.end()) {
      sample.flat = *flat;
    }
  }
  std::ranges::move(sparse, std::back_inserter(sample.blocks));
  return sample;
}

}  // namespace orisco::engine
