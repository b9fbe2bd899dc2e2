#include "orisco/engine/schedule/route.h"

#include <bit>
#include <limits>

namespace orisco::engine {
namespace {

Step make_step(const RouteRequest& request, const Box& slab, const Step* before) {
  const Box rimmed = intersection(grown(slab, request.rim), request.bounds);
  Step step{slab, rimmed, {}, {}};
  for (std::size_t i = 0; i < request.scales.size(); ++i) {
    const Scale& scale = request.scales[i];
    Box held = request.needs(i, rimmed);
    held.end[2] = scale.tiling.whole_tiles(held).end[2];
    const int done = before == nullptr ? held.begin[2] : before->held[i].end[2];
    const Box fresh = planes_of(held, std::max(done, held.begin[2]), held.end[2]);
    if (!fresh.empty()) {
      step.image = hull(step.image, scale.source(fresh));
    }
    step.held.push_back(held);
    step.fresh.push_back(fresh);
  }
  return step;
}

Column make_column(const RouteRequest& request, const Box& box, int depth) {
  Column column;
  for (int z = box.begin[2] - request.lead % depth; z < box.end[2]; z += depth) {
    const Box slab = intersection(box, planes_of(box, z, z + depth));
    column.push_back(make_step(request, slab, column.empty() ? nullptr : &column.back()));
  }
  // The first step computes all scales, so it has all the rows.
  for (std::size_t i = 1; i < column.size(); ++i) {
    const Box& before = column[i - 1].image;
    Box& image = column[i].image;
    image = planes_of(before, image.begin[2], std::max(image.end[2], before.end[2]));
  }
  for (std::size_t i = column.size() - 1; i > 0; --i) {
    int& begin = column[i - 1].image.begin[2];
    begin = std::min(begin, column[i].image.begin[2]);
  }
  return column;
}

Route make_route(const RouteRequest& request, const Box& target, const std::array<int, 2>& pieces,
                 int depth) {
  const auto cut = [&](int axis, std::ptrdiff_t i) {
    return target.begin[axis] + static_cast<int>(i * target.size(axis) / pieces[axis]);
  };
  Route route{{}, 0};
  for (int y = 0; y < pieces[1]; ++y) {
    for (int x = 0; x < pieces[0]; ++x) {
      const Box box{{cut(0, x), cut(1, y), target.begin[2]},
                    {cut(0, x + 1), cut(1, y + 1), target.end[2]}};
      route.columns.push_back(make_column(request, box, depth));
      route.bytes = std::max(route.bytes, request.bytes(route.columns.back()));
    }
  }
  return route;
}

/// Enough planes to give each thread several tiles of the finest scale.
int preferred_depth(const RouteRequest& request, const Box& target, int threads) {
  constexpr int tiles_per_thread = 4;
  const Box samples = request.scales[0].up.source(target);
  const auto tiles =
      std::ssize(request.scales[0].tiling.tiles(plane_of(samples, samples.begin[2])));
  const auto layers = (std::ptrdiff_t{tiles_per_thread} * threads + tiles - 1) / tiles;
  const int thin = std::min(static_cast<int>(std::bit_ceil(2U * threads)), 2 * tile_depth);
  return std::max(request.least_depth, layers == 1 ? thin : tile_depth * static_cast<int>(layers));
}

}  // namespace

Route plan_route(const RouteRequest& request, const Box& target, const Execution& execution) {
  // In narrower columns the overlaps would be nearly all of the work.
  constexpr int narrowest = 64;
  std::size_t least = std::numeric_limits<std::size_t>::max();
  std::array<int, 2> pieces{1, 1};
  for (int depth = preferred_depth(request, target, thread_count(execution));;) {
    Route route = make_route(request, target, pieces, depth);
    if (execution.memory == 0 || route.bytes <= execution.memory) {
      return route;
    }
    least = std::min(least, route.bytes);
    const int widest = target.size(0) / pieces[0] > target.size(1) / pieces[1] ? 0 : 1;
    const int more = pieces[widest] + 1 + pieces[widest] / 4;
    if (depth > request.least_depth) {
      depth = std::max(depth / tile_depth / 2 * tile_depth, request.least_depth);
    } else if (target.size(widest) / more >= narrowest) {
      pieces[widest] = more;
    } else {
      throw MemoryShortage(least);
    }
  }
}

}  // namespace orisco::engine
