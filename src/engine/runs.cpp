#include "orisco/engine/runs.h"

#include <algorithm>
#include <tuple>

namespace orisco::engine {
namespace {

auto start_of(const Run& run) {
  return std::tuple{run.z, run.y, run.begin};
}

}  // namespace

Runs united(const Runs& a, const Runs& b) {
  Runs runs(a.size() + b.size());
  std::ranges::merge(a, b, runs.begin(), {}, start_of, start_of);
  std::size_t kept = 0;
  for (const Run& run : runs) {
    if (kept > 0 &&
        std::tuple{runs[kept - 1].z, runs[kept - 1].y, runs[kept - 1].end} == start_of(run)) {
      runs[kept - 1].end = run.end;
    } else {
      runs[kept++] = run;
    }
  }
  runs.resize(kept);
  return runs;
}

bool holds(const Runs& runs, const Index3& voxel) {
  const auto [x, y, z] = voxel;
  const auto after = std::ranges::upper_bound(runs, std::tuple{z, y, x}, {}, start_of);
  return after != runs.begin() && after[-1].z == z && after[-1].y == y && x < after[-1].end;
}

std::ptrdiff_t count_within(const Box& box, const Runs& runs) {
  std::ptrdiff_t count = 0;
  for (const auto [begin, end, y, z] : runs) {
    count += intersection(box, {{begin, y, z}, {end, y + 1, z + 1}}).count();
  }
  return count;
}

}  // namespace orisco::engine
