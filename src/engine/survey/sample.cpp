#include "orisco/engine/survey/sample.h"

#include <cmath>
#include <numeric>
#include <optional>
#include <span>

#include "orisco/engine/schedule/read_ahead.h"

namespace orisco::engine {
namespace {

constexpr int shortest_side = 16;
constexpr int longest_side = 96;
/// So many blocks are looked at for each that is taken.
constexpr int candidates_per_block = 6;
/// In voxels. A larger scan is not read whole only to find where its mask ends.
constexpr std::ptrdiff_t largest_trimmed_scan = std::ptrdiff_t{1} << 28U;

bool takes_part(float value) {
  return std::isfinite(value);
}

/// The value of the first voxel of a block that takes part, and whether any other's differs.
struct Variation {
  Variation(View<const float> voxels, const Box& block) {
    for_each_row(block, [&](int y, int z) {
      const float* row = &voxels(block.begin[0], y, z);
      for (int x = 0; x < block.size(0) && !varies; ++x) {
        if (takes_part(row[x])) {
          first = first.value_or(row[x]);
          varies = row[x] != first;
        }
      }
    });
  }

  std::optional<float> first;
  bool varies = false;
};

/// The sum of the fourth powers by which small cubes are brighter than their block's mean.
double bright_tail(View<const float> voxels, const Box& block) {
  constexpr int side = 4;
  const Index3 size{block.size(0), block.size(1), block.size(2)};
  std::vector<float> means;
  std::vector<float> sums(size[0]);
  for (int z = 0; z + side <= std::max(size[2], side); z += side) {
    for (int y = 0; y + side <= std::max(size[1], side); y += side) {
      std::ranges::fill(sums, 0);
      const Box bar = shifted({{0, y, z}, {size[0], y + side, z + side}}, block.begin);
      for_each_row(intersection(bar, block), [&](int j, int k) {
        std::transform(sums.begin(), sums.end(), &voxels(block.begin[0], j, k), sums.begin(),
                       std::plus());
      });
      for (int x = 0; x + side <= size[0]; x += side) {
        means.push_back(std::reduce(&sums[x], &sums[x] + side));
      }
    }
  }
  std::erase_if(means, std::not_fn(takes_part));
  const double mean =
      std::reduce(means.begin(), means.end(), 0.0) / static_cast<double>(means.size());
  return std::transform_reduce(means.begin(), means.end(), 0.0, std::plus(), [=](float value) {
    const double square = std::max(value - mean, 0.0) * (value - mean);
    return square * square;
  });
}

/// A small scan is quick to take whole, with the blocks' overlap. A part of it would be too few
/// blocks to stand for the rest.
std::ptrdiff_t sample_voxels(const Box& box) {
  constexpr std::ptrdiff_t most = 4'000'000;
  return box.count() <= most / 2 ? most : std::clamp(box.count() / 4, most / 4, most);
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

/// The smallest box of the voxels that take part, so that a frame around them changes nothing.
Box occupied_box(const Scan& scan) {
  const Box whole = scan.grid.box();
  if (whole.count() > largest_trimmed_scan) {
    return whole;
  }
  std::optional<Box> found;
  Scratch scratch;
  const auto extend = [&](const Box& box) {
    const View<float> voxels = scratch.hold(box);
    scan.read(voxels);
    for_each_row(box, [&](int y, int z) {
      const std::span<const float> row(&voxels(box.begin[0], y, z), box.size(0));
      if (const auto first = std::ranges::find_if(row, takes_part); first != row.end()) {
        const auto end = std::find_if(row.rbegin(), row.rend(), takes_part).base();
        const Box run{{box.begin[0] + static_cast<int>(first - row.begin()), y, z},
                      {box.begin[0] + static_cast<int>(end - row.begin()), y + 1, z + 1}};
        found = hull(found.value_or(run), run);
      }
    });
  };
  // Without a mask, two corners settle it.
  extend({{}, {1, 1, 1}});
  extend(shifted({{-1, -1, -1}, {}}, whole.end));
  for (const Box& piece : pieces_of(whole, {128, 128, 32})) {
    if (!found || !found->contains(piece)) {
      extend(piece);
    }
  }
  return found && found->size(0) > 1 && found->size(1) > 1 && found->size(2) > 1 ? *found : whole;
}

/// Blocks in even rows along each axis. Flipping or transposing a scan leaves them as they are.
class BlockLattice {
 public:
  BlockLattice(const Index3& extent, const Index3& block, int rim)
      : extent_(extent), block_(block) {
    for (int axis = 0; axis < 3; ++axis) {
      const int inner = block[axis] - 2 * std::min(rim, block[axis] / 6);
      full_[axis] = rim == 0 ? (extent[axis] + block[axis] * 3 / 4) / block[axis]
                             : 1 + (extent[axis] - block[axis] + inner - 1) / inner;
    }
  }

  bool is_full() const { return rows_ == full_; }

  /// Adds rows where they are furthest apart, as long as the blocks are no more than so many.
  void refine(std::ptrdiff_t most) {
    while (!is_full()) {
      const auto sparseness = [&](int axis) {
        return rows_[axis] == full_[axis] ? 0 : 1.0 * full_[axis] / rows_[axis];
      };
      Index3 finer = rows_;
      for (int axis = 0; axis < 3; ++axis) {
        finer[axis] +=
            sparseness(axis) == std::max({sparseness(0), sparseness(1), sparseness(2)}) ? 1 : 0;
      }
      if (Box{{}, finer}.count() > most) {
        return;
      }
      rows_ = finer;
    }
  }

  /// x runs fastest.
  std::vector<Box> blocks() const {
    std::vector<Box> all;
    for_each_voxel({{}, rows_}, [&](int i, int j, int k) {
      all.push_back(shifted({{}, block_}, {start(0, i), start(1, j), start(2, k)}));
    });
    return all;
  }

 private:
  /// In the middle of its share of the axis; or, where blocks overlap, from face to face.
  int start(int axis, int row) const {
    const int rows = rows_[axis];
    const std::ptrdiff_t room = extent_[axis] - block_[axis];
    const std::ptrdiff_t from_a_face = std::min(row, rows - 1 - row);
    const std::ptrdiff_t offset =
        rows > 1 && rows * block_[axis] > extent_[axis]
            ? from_a_face * room / (rows - 1)
            : ((2 * from_a_face + 1) * extent_[axis] / rows - block_[axis]) / 2;
    return static_cast<int>(from_a_face == row ? offset : room - offset);
  }

  Index3 extent_;
  Index3 block_;
  /// Along each axis: the rows that cover it, and those that are taken.
  Index3 full_{};
  Index3 rows_{1, 1, 1};
};

/// Calls visit(block, voxels that include it). Close neighbours along x are read
/// together, up to so many voxels, since files hold whole rows.
template <typename Visit>
void read_blocks(const Scan& scan, std::span<const Box> blocks, std::ptrdiff_t most,
                 Scheduler& scheduler, const Visit& visit) {
  std::vector<Box> runs;
  std::vector<std::span<const Box>> members;
  while (!blocks.empty()) {
    Box run = blocks[0];
    const auto joins = [&](const Box& next) {
      return next.begin[1] == run.begin[1] && next.begin[2] == run.begin[2] &&
             next.begin[0] - run.end[0] < next.size(0) && hull(run, next).count() <= most;
    };
    std::size_t count = 1;
    for (; count < blocks.size() && joins(blocks[count]); ++count) {
      run = hull(run, blocks[count]);
    }
    runs.push_back(run);
    members.push_back(blocks.first(count));
    blocks = blocks.subspan(count);
  }
  read_ahead(scan, runs, scheduler, 0, [&](std::size_t i, View<const float> voxels) {
    for (const Box& block : members[i]) {
      visit(block, voxels);
    }
  });
}

}  // namespace

std::size_t sample_bytes(const Grid& grid, double side, int copies, int threads,
                         int copies_of_block) {
  constexpr std::size_t tile_bytes = 4U << 20U;
  const Box block{{}, block_size(grid, side)};
  const std::ptrdiff_t voxels =
      std::max(block.count(), std::min(sample_voxels(grid.box()), 3 * grid.box().count()));
  const auto busy = std::min<std::ptrdiff_t>(voxels / block.count(), threads);
  return copies * voxels * sizeof(float) + busy * (copies_of_block * bytes_of(block) + tile_bytes);
}

Sample take_sample(const Scan& scan, double side, Scheduler& scheduler, int rim) {
  const Scan occupied = cropped(scan, occupied_box(scan));
  Sample sample{scan.grid, {}};
  sample.grid.size = block_size(occupied.grid, side);
  const std::ptrdiff_t wanted =
      std::max<std::ptrdiff_t>(1, sample_voxels(occupied.grid.box()) / sample.grid.box().count());
  std::vector<std::pair<double, Box>> candidates;
  const auto consider = [&](const Box& block, View<const float> voxels) {
    if (const Variation variation(voxels, block); variation.varies) {
      candidates.emplace_back(bright_tail(voxels, block), block);
    } else {
      sample.flat = variation.first.value_or(sample.flat);
    }
  };
  BlockLattice lattice(occupied.grid.size, sample.grid.size, rim);
  // Where most blocks are flat or masked out, the lattice grows finer.
  for (std::ptrdiff_t tried = candidates_per_block * wanted;; tried *= 4) {
    lattice.refine(tried);
    candidates.clear();
    read_blocks(occupied, lattice.blocks(), wanted * sample.grid.box().count(), scheduler,
                consider);
    if (std::ssize(candidates) >= wanted || lattice.is_full()) {
      break;
    }
  }
  // Even steps through their ranks take the few blocks with wide vessels in their true share.
  std::ranges::stable_sort(candidates, {}, &std::pair<double, Box>::first);
  const std::ptrdiff_t count = std::min(wanted, std::ssize(candidates));
  const Box box = sample.grid.box();
  sample.memory = allocate<float>(count * box.count(), scheduler);
  for (std::ptrdiff_t i = 0; i < count; ++i) {
    const Box& block = candidates[(2 * i + 1) * candidates.size() / (2 * count)].second;
    sample.blocks.push_back({&sample.memory[i * box.count()], box});
    occupied.read({sample.blocks.back().data, block});
  }
  return sample;
}

}  // namespace orisco::engine
