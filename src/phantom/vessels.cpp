#include "orisco/phantom/vessels.h"

#include <algorithm>
#include <numbers>
#include <span>

#include "orisco/engine/volume.h"

namespace orisco::phantom {
namespace {

using std::numbers::pi;

Vector3 centroid(std::span<const Vector3> points) {
  Vector3 sum;
  for (const Vector3& point : points) {
    sum = sum + point;
  }
  return 1.0 / static_cast<double>(points.size()) * sum;
}

/// A branch yet to be grown, and the points of tissue that it has to supply.
struct Bud {
  Vector3 position;
  Vector3 heading;
  double radius;
  std::span<Vector3> tissue;
};

/// Bends from the bud's heading to the goal along a parabola. Returns the heading at the goal.
Vector3 add_arc(const Bud& bud, const Vector3& goal, std::vector<Segment>& segments) {
  constexpr int pieces = 6;
  const Vector3 control = bud.position + 0.35 * length(goal - bud.position) * bud.heading;
  Vector3 from = bud.position;
  for (int i = 1; i <= pieces; ++i) {
    const double t = static_cast<double>(i) / pieces;
    const Vector3 to = (1 - t) * (1 - t) * bud.position + 2 * t * (1 - t) * control + t * t * goal;
    segments.push_back({from, to, bud.radius});
    from = to;
  }
  return normalized(goal - control);
}

/// Sorts the points across the heading, along the widest of a few random directions.
void sort_across(std::span<Vector3> points, const Vector3& heading, Random& random) {
  const Vector3 centre = centroid(points);
  Vector3 widest;
  double largest_spread = -1;
  for (int attempt = 0; attempt < 4; ++attempt) {
    const Vector3 axis = normalized(cross(heading, random.direction()));
    double spread = 0;
    for (const Vector3& point : points) {
      spread += std::abs(dot(point - centre, axis));
    }
    if (spread > largest_spread) {
      widest = axis;
      largest_spread = spread;
    }
  }
  std::ranges::sort(points, {}, [&](const Vector3& point) { return dot(point, widest); });
}

/// Its radius changes, as a cosine, over so many times the larger one.
Vessels with_lesion(const Vector3& extent, double healthy, double diseased, Random& random) {
  constexpr int pieces = 200;
  constexpr double lesion_in_radii = 6;
  const double middle = random.uniform(0.45, 0.55) * extent.x;
  const double phase = random.uniform(0, 2 * pi);
  const auto point = [&](int piece) {
    const double along = 1.0 * piece / pieces;
    return Vector3{along * extent.x, (0.5 + 0.1 * std::sin(5 * along + phase)) * extent.y,
                   (0.5 + 0.06 * std::cos(4 * along + phase)) * extent.z};
  };
  Vessels vessels;
  for (int piece = 0; piece < pieces; ++piece) {
    const double away = (point(piece).x - middle) / (lesion_in_radii * std::max(healthy, diseased));
    const double share = std::pow(std::cos(pi * std::clamp(away, -0.5, 0.5)), 2);
    vessels.segments.push_back(
        {point(piece), point(piece + 1), std::lerp(healthy, diseased, share)});
  }
  return vessels;
}

}  // namespace

Vessels stenosis(const Vector3& extent, Interval radii, Random& random) {
  return with_lesion(extent, radii.high, radii.low, random);
}

Vessels aneurysm(const Vector3& extent, Interval radii, Random& random) {
  return with_lesion(extent, radii.low, radii.high, random);
}

Vessels tree(const Vector3& extent, Interval radii, Random& random) {
  const double room = extent.x * extent.y * extent.z / std::pow(16 * radii.low, 3);
  const auto tips = static_cast<std::size_t>(std::clamp(room, 8.0, 20000.0));
  // As in Murray's law, a radius grows as a power of the number of tips that it feeds.
  const double exponent = std::log(radii.high / radii.low) / std::log(static_cast<double>(tips));
  const auto radius_for = [&](std::span<Vector3> tissue) {
    return radii.low * std::pow(static_cast<double>(tissue.size()), exponent);
  };
  std::vector<Vector3> tissue(tips);
  std::ranges::generate(tissue, [&] { return random.point(extent); });

  Vessels vessels;
  const Vector3 root{random.uniform(0.3, 0.7) * extent.x, 0, random.uniform(0.3, 0.7) * extent.z};
  std::vector<Bud> buds{{root, {0, 1, 0}, radii.high, tissue}};
  while (!buds.empty()) {
    const Bud bud = buds.back();
    buds.pop_back();
    const std::size_t count = bud.tissue.size();
    const double share = count == 1 ? 1 : random.uniform(0.45, 0.65);
    const Vector3 goal = bud.position + share * (centroid(bud.tissue) - bud.position);
    const Vector3 heading = add_arc(bud, goal, vessels.segments);
    if (count > 1) {
      vessels.junctions.push_back({goal, goal, 1.5 * bud.radius});
      sort_across(bud.tissue, heading, random);
      const auto split = static_cast<std::size_t>(
          std::lround(random.uniform(0.3, 0.7) * static_cast<double>(count)));
      for (const auto part : {bud.tissue.first(split), bud.tissue.subspan(split)}) {
        const Vector3 turned = normalized(0.4 * heading + normalized(centroid(part) - goal));
        buds.push_back({goal, turned, radius_for(part), part});
      }
    }
  }
  return vessels;
}

Vessels crossings(const Vector3& extent, Interval radii, Random& random) {
  constexpr int pairs = 4;
  Vessels vessels;
  for (int pair = 0; pair < pairs; ++pair) {
    const Vector3 centre = pair == 0 ? 0.5 * extent : 0.2 * extent + random.point(0.6 * extent);
    const Vector3 first = random.direction();
    const double angle = random.uniform(pi / 4, pi / 2);
    const Vector3 second =
        std::cos(angle) * first + std::sin(angle) * normalized(cross(first, random.direction()));
    for (const Vector3& axis : {first, second}) {
      const double radius = radii.low * std::pow(radii.high / radii.low, random.uniform(0, 1));
      vessels.segments.push_back(
          {centre - length(extent) * axis, centre + length(extent) * axis, radius});
      vessels.junctions.push_back({centre, centre, 1.5 * radius});
    }
  }
  return vessels;
}

Vessels helix(const Vector3& extent, Interval radii, Random& random) {
  constexpr double pieces_per_turn = 48;
  const double turns = std::clamp(extent.z / (6 * radii.high), 1.0, 50.0);
  const double phase = random.uniform(0, 2 * pi);
  const auto point = [&](double along) {
    const double angle = phase + 2 * pi * turns * along;
    return Vector3{extent.x * (0.5 + 0.3 * std::cos(angle)),
                   extent.y * (0.5 + 0.3 * std::sin(angle)), extent.z * along};
  };
  const int pieces = static_cast<int>(turns * pieces_per_turn);
  Vessels vessels;
  for (int i = 0; i < pieces; ++i) {
    const double along = static_cast<double>(i) / pieces;
    vessels.segments.push_back({point(along), point(along + 1.0 / pieces),
                                radii.high * std::pow(radii.low / radii.high, along)});
  }
  return vessels;
}

Vessels mesh(const Vector3& extent, Interval radii, Random& random) {
  const double pitch = 6 * radii.high + 8 * radii.low;
  const auto count = [&](int axis) {
    return static_cast<int>(std::clamp(extent[axis] / pitch, 2.0, 60.0));
  };
  const Box cells{{}, {count(0), count(1), count(2)}};
  struct Knot {
    Vector3 position;
    int vessels;
  };
  std::vector<Knot> memory(cells.count());
  const View<Knot> knots{memory.data(), cells};
  std::vector<std::tuple<double, Knot*, Knot*>> links;
  engine::for_each_voxel(cells, [&](int x, int y, int z) {
    const auto place = [&](int axis, int i) {
      return (i + random.uniform(0.3, 0.7)) * extent[axis] / count(axis);
    };
    knots(x, y, z) = {{place(0, x), place(1, y), place(2, z)}, 0};
    for (const Index3& before : {Index3{x - 1, y, z}, Index3{x, y - 1, z}, Index3{x, y, z - 1}}) {
      if (std::ranges::min(before) >= 0) {
        links.emplace_back(random.uniform(0, 1), &knots(x, y, z),
                           &knots(before[0], before[1], before[2]));
      }
    }
  });
  std::ranges::sort(links);
  Vessels vessels;
  for (const auto& [turn, a, b] : links) {
    if (turn < 0.8 && std::max(a->vessels, b->vessels) < 3) {
      const Vector3 heading =
          normalized(normalized(b->position - a->position) + 0.4 * random.direction());
      const double radius = radii.low * std::pow(radii.high / radii.low, random.uniform(0, 1));
      add_arc({a->position, heading, radius, {}}, b->position, vessels.segments);
      for (Knot* knot : {a, b}) {
        if (++knot->vessels == 3) {
          vessels.junctions.push_back({knot->position, knot->position, 1.5 * radii.high});
        }
      }
    }
  }
  return vessels;
}

}  // namespace orisco::phantom
