#include "orisco/network/graph/sheets.h"

#include "orisco/network/graph/neighbours.h"
#include "orisco/network/graph/pruning.h"

namespace orisco::network {
namespace {

/// How far the rim of a flat vessel may lie from its axis: in its half thicknesses, and in voxels
/// on top, which a microscope's blur adds.
constexpr double flattest = 4;
constexpr double blurred_rim = 8;
/// A line may stand for one that is this much thicker, since depths on a lattice are coarse.
constexpr double thickness_slack = 1.15;
/// The samples to each side that give a skeleton's direction.
constexpr int course_samples = 5;
/// Within a vessel; a little under the mask's, since lines pass between voxels.
constexpr double least_probability = 0.35;
/// In voxels: how much of a line a rough rim may leave uncovered.
constexpr double roughest_rim = 3.2;

class SheetPeeler {
 public:
  SheetPeeler(const Graph& graph, const Evidence& evidence, const Lattice& lattice)
      : graph_(graph), evidence_(evidence), lattice_(lattice), neighbours_(graph) {
    for (const Graph::Edge& edge : graph.edges) {
      kept_.push_back({0, static_cast<int>(edge.path.size())});
    }
  }

  /// The first of an edge's samples that are left, and the one after the last.
  std::array<int, 2> kept(int edge) const { return kept_[edge]; }

  /// The samples up to the first covered one that lies near a tip; 0 if there is none.
  int next_peel(Graph::End tip) const {
    const auto [begin, end] = kept_[tip.edge];
    const Path& path = graph_.edges[tip.edge].path;
    const int first = tip.side == 0 ? begin : end - 1;
    const int step = tip.side == 0 ? 1 : -1;
    for (int i = 0; i < end - begin &&
                    length(path[first + i * step].position - path[first].position) < roughest_rim;
         ++i) {
      if (is_covered(tip.edge, first + i * step)) {
        return i + 1;
      }
    }
    return 0;
  }

  void peel(Graph::End tip) {
    while (const int samples = next_peel(tip)) {
      kept_[tip.edge][tip.side] += tip.side == 0 ? samples : -samples;
    }
  }

 private:
  bool is_inside(const Vector3& from, const Vector3& to) const {
    const int steps = static_cast<int>(length(to - from)) + 1;
    for (int step = 1; step <= steps; ++step) {
      const Vector3 at = from + 1.0 * step / steps * (to - from);
      if (!evidence_.contains(lattice_.nearest(at)) ||
          probability_at(evidence_, lattice_, at) < least_probability) {
        return false;
      }
    }
    return true;
  }

  /// Whether the sample lies in the cross-section at the ball, and the vessel is as wide there a
  /// little further on. A side branch lies in the cross-section too, but ends at its own walls.
  bool covers(const Neighbours::Ball& ball, const Sample& sample) const {
    const Path& path = graph_.edges[ball.edge].path;
    const auto [begin, end] = kept_[ball.edge];
    const Vector3 course = path[std::min(ball.index + course_samples, end - 1)].position -
                           path[std::max(ball.index - course_samples, begin)].position;
    if (length(course) < course_samples) {
      return false;
    }
    // A step of one thick slice tells nothing of the slope.
    const auto beyond_steps = [&](int i) {
      return lattice_.step[i] > course_samples / 2.0 && std::abs(course[i]) < 1.5 * lattice_.step[i]
                 ? 0.01 * course[i]
                 : course[i];
    };
    const Vector3 axis = normalized({beyond_steps(0), beyond_steps(1), beyond_steps(2)});
    const double along = dot(sample.position - ball.centre, axis);
    const Vector3 foot = ball.centre + along * axis;
    const Vector3 offset = sample.position - foot;
    const double distance = length(offset);
    // At a flat vessel's end the line forks towards the corners, so it counts as running on.
    const bool runs_on = ball.index == (along > 0 ? end - 1 : begin) &&
                         distance > 0.8 * ball.radius + 1 && std::abs(along) < 3 * distance + 3;
    if (distance > flattest * ball.radius + blurred_rim ||
        (!runs_on && std::abs(along) > std::max(0.6 * lattice_.width(axis), 0.15 * distance)) ||
        !is_inside(sample.position, foot) || !is_inside(foot, ball.centre)) {
      return false;
    }
    const Vector3 start = sample.position - std::min(0.25, 0.8 / (distance + 1e-9)) * offset;
    const Vector3 slide = std::max(1.5 * sample.radius + 3, distance) * axis;
    return is_inside(start, start + slide) || is_inside(start, start - slide);
  }

  bool is_covered(int edge, int index) const {
    const Sample& sample = graph_.edges[edge].path[index];
    const auto stands_for_it = [&](const Neighbours::Ball& ball) {
      const bool is_own_stretch =
          ball.edge == edge &&
          std::abs(ball.index - index) < 1.5 * length(ball.centre - sample.position) + 3;
      return !is_own_stretch && ball.index >= kept_[ball.edge][0] &&
             ball.index < kept_[ball.edge][1] && thickness_slack * ball.radius >= sample.radius &&
             covers(ball, sample);
    };
    const double reach = flattest * sample.radius + 2 * blurred_rim;
    return std::ranges::any_of(neighbours_.near(sample.position, reach), stands_for_it);
  }

  const Graph& graph_;
  const Evidence& evidence_;
  const Lattice& lattice_;
  Neighbours neighbours_;
  std::vector<std::array<int, 2>> kept_;
};

double mean_radius(const Path& path) {
  double sum = 0;
  std::ranges::for_each(path, [&](const Sample& sample) { sum += sample.radius; });
  return sum / static_cast<double>(path.size());
}

/// Whether anything was peeled.
bool peel_once(Graph& graph, const Evidence& evidence, const Lattice& lattice,
               engine::Scheduler& scheduler) {
  std::vector<std::pair<double, Graph::End>> tips;
  for (const Graph::Ends& ends : graph.ends()) {
    if (ends.size() == 1) {
      tips.emplace_back(mean_radius(graph.edges[ends[0].edge].path), ends[0]);
    }
  }
  std::ranges::stable_sort(tips, {}, &std::pair<double, Graph::End>::first);
  SheetPeeler peeler(graph, evidence, lattice);
  // Peeling goes tip by tip, but the many that nothing covers can be told at once.
  std::vector<int> covered(tips.size());
  scheduler.run(static_cast<int>(tips.size()), 0,
                [&](int i, int /*thread*/) { covered[i] = peeler.next_peel(tips[i].second); });
  for (std::size_t i = 0; i < tips.size(); ++i) {
    if (covered[i] > 0) {
      peeler.peel(tips[i].second);
    }
  }
  bool changed = false;
  for (int edge = 0; edge < std::ssize(graph.edges); ++edge) {
    Path& path = graph.edges[edge].path;
    if (const auto [begin, end] = peeler.kept(edge); end - begin < std::ssize(path)) {
      path = end - begin < 2 ? Path() : Path(path.begin() + begin, path.begin() + end);
      changed = true;
    }
  }
  graph.tidy();
  return changed;
}

}  // namespace

void peel_sheets(Graph& graph, const Evidence& evidence, const Border& border,
                 engine::Scheduler& scheduler) {
  // Each round frees the twigs that forked into those of the last.
  constexpr int most_rounds = 4;
  for (int round = 0; round < most_rounds && peel_once(graph, evidence, border.lattice, scheduler);
       ++round) {
    prune_spurs(graph, border);
  }
}

}  // namespace orisco::network
