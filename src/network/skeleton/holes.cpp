#include "orisco/network/skeleton/holes.h"

#include <span>

namespace orisco::network {
namespace {

using engine::Components;
using engine::Run;
using engine::Runs;

/// In 255ths: the least mean evidence of a pore, and what it is raised to.
constexpr int least_in_a_pore = 20;
constexpr std::uint8_t in_a_filled_pore = 160;

std::span<const Run> slice_at(const Runs& runs, int z) {
  return {std::ranges::lower_bound(runs, z, {}, &Run::z),
          std::ranges::upper_bound(runs, z, {}, &Run::z)};
}

/// The runs of a row. Those before it leave `rest`, so rows must be asked for in their order.
std::span<const Run> row_at(std::span<const Run>& rest, int y, int z) {
  const auto row_of = [](const Run& run) { return std::pair{run.z, run.y}; };
  const std::pair row{z, y};
  rest = {std::ranges::find_if(rest, [&](const Run& run) { return row_of(run) >= row; }),
          rest.end()};
  return {rest.begin(),
          std::ranges::find_if(rest, [&](const Run& run) { return row_of(run) > row; })};
}

/// The gaps between each two runs of a row, joined by their faces. A gap is a seed if it opens to
/// the outside: unless the runs of each row at these steps along y and z begin before it, and end
/// after it.
Components gaps_of(std::span<const Run> runs, const std::vector<std::array<int, 2>>& steps) {
  Components gaps(Components::Contact::faces);
  std::vector<std::span<const Run>> others(steps.size(), runs);
  for (std::span<const Run> rest = runs; !rest.empty();) {
    const int y = rest[0].y;
    const int z = rest[0].z;
    const std::span<const Run> row = row_at(rest, y, z);
    int begin = row.front().begin;
    int end = row.back().end;
    for (std::size_t i = 0; i < steps.size() && row.size() > 1; ++i) {
      const std::span<const Run> other = row_at(others[i], y + steps[i][0], z + steps[i][1]);
      begin = other.empty() ? end : std::max(begin, other.front().begin);
      end = other.empty() ? end : std::min(end, other.back().end);
    }
    for (std::size_t i = 1; i < row.size(); ++i) {
      gaps.add({row[i - 1].end, row[i].begin, y, z}, begin > row[i - 1].end || end < row[i].begin);
    }
    rest = rest.subspan(row.size());
  }
  return gaps;
}

void append_pores(std::span<const Run> slice, const segment::Evidence& evidence, Runs& pores) {
  Components gaps = gaps_of(slice, {{-1, 0}, {1, 0}});
  std::vector<std::ptrdiff_t> surplus(gaps.size());
  for (std::size_t i = 0; i < gaps.size(); ++i) {
    if (!gaps.component(i).seeded) {
      engine::for_each_voxel_of(gaps.run(i), [&, hole = gaps.root(i)](const Index3& voxel) {
        surplus[hole] += evidence.inside(voxel) - least_in_a_pore;
      });
    }
  }
  for (std::size_t i = 0; i < gaps.size(); ++i) {
    if (surplus[gaps.root(i)] > 0) {
      pores.push_back(gaps.run(i));
    }
  }
}

}  // namespace

void fill_pores(Runs& mask, segment::Evidence& evidence, engine::Scheduler& scheduler) {
  const Runs pores = scheduler.collect<Run>(
      evidence.size()[2], 1, [&](std::size_t z, std::size_t /*end*/, Runs& found) {
        append_pores(slice_at(mask, static_cast<int>(z)), evidence, found);
      });
  for (const Run& run : pores) {
    engine::for_each_voxel_of(
        run, [&](const Index3& voxel) { evidence.hold(voxel) = in_a_filled_pore; });
  }
  mask = united(mask, pores);
}

Runs without_cavities(const Runs& mask) {
  Runs cavities;
  {
    Components gaps = gaps_of(mask, {{-1, 0}, {1, 0}, {0, -1}, {0, 1}});
    for (std::size_t i = 0; i < gaps.size(); ++i) {
      if (!gaps.component(i).seeded) {
        cavities.push_back(gaps.run(i));
      }
    }
  }
  return united(mask, cavities);
}

}  // namespace orisco::network
