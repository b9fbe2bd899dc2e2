#include "orisco/network/graph/neighbours.h"

#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <boost/geometry/algorithms/comparable_distance.hpp>
#include <boost/geometry/algorithms/intersects.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>
#include <boost/iterator/function_output_iterator.hpp>

namespace orisco::network {
namespace {

namespace geometry = boost::geometry;

using Corner = geometry::model::point<double, 3, geometry::cs::cartesian>;
using Bounds = geometry::model::box<Corner>;
/// Some balls that follow each other along a path: the first, and the one after the last.
using Stretch = std::pair<Bounds, std::pair<std::size_t, std::size_t>>;

Bounds bounds_of(const Vector3& centre, double radius) {
  return {{centre.x - radius, centre.y - radius, centre.z - radius},
          {centre.x + radius, centre.y + radius, centre.z + radius}};
}

}  // namespace

struct Neighbours::Tree {
  geometry::index::rtree<Stretch, geometry::index::linear<8>> stretches;
};

Neighbours::Neighbours(const Graph& graph) {
  constexpr int per_stretch = 8;
  std::size_t samples = 0;
  for (const Graph::Edge& edge : graph.edges) {
    samples += edge.path.size();
  }
  balls_.reserve(samples);
  std::vector<Stretch> stretches;
  for (int edge = 0; edge < std::ssize(graph.edges); ++edge) {
    const Path& path = graph.edges[edge].path;
    for (int index = 0; index < std::ssize(path); ++index) {
      const Bounds bounds = bounds_of(path[index].position, path[index].radius);
      if (index % per_stretch == 0) {
        stretches.push_back({bounds, {balls_.size(), balls_.size()}});
      }
      geometry::expand(stretches.back().first, bounds);
      ++stretches.back().second.second;
      balls_.push_back({path[index].position, path[index].radius, edge, index});
    }
  }
  tree_ = std::make_unique<Tree>(Tree{{stretches.begin(), stretches.end()}});
}

Neighbours::~Neighbours() = default;

std::vector<Neighbours::Ball> Neighbours::near(const Vector3& position, double reach) const {
  std::vector<Ball> found;
  const auto take = [&](const Stretch& stretch) {
    for (std::size_t i = stretch.second.first; i < stretch.second.second; ++i) {
      const Vector3 offset = balls_[i].centre - position;
      if (dot(offset, offset) < (reach + balls_[i].radius) * (reach + balls_[i].radius)) {
        found.push_back(balls_[i]);
      }
    }
  };
  tree_->stretches.query(geometry::index::intersects(bounds_of(position, reach)),
                         boost::make_function_output_iterator(take));
  return found;
}

double Neighbours::distance_to_wall(const Vector3& position) const {
  double least = HUGE_VAL;
  const auto take = boost::make_function_output_iterator([&](const Stretch& stretch) {
    for (std::size_t i = stretch.second.first; i < stretch.second.second; ++i) {
      least = std::min(least, length(balls_[i].centre - position) - balls_[i].radius);
    }
  });
  // The nearest box bounds the distance, and so the boxes that may hold a nearer ball.
  tree_->stretches.query(geometry::index::nearest(Corner(position.x, position.y, position.z), 1),
                         take);
  tree_->stretches.query(geometry::index::intersects(bounds_of(position, std::max(least, 0.0))),
                         take);
  return least;
}

}  // namespace orisco::network
