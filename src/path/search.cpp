#include "orisco/path/search.h"

#include <algorithm>
#include <numbers>

namespace orisco::path {

Search::Search(const Steering& steering, Outlook outlook)
    : steering_(steering), outlook_(std::move(outlook)) {}

void Search::add(const State& state) {
  queue_.emplace(state.cost + (outlook_ ? outlook_(state.pose.position) : 0), states_.size());
  states_.push_back(state);
}

void Search::start_from(const Pose& pose) {
  add({pose, 0, states_.size()});
}

std::uint64_t Search::bin_of(const Pose& pose) const {
  // Positions count from the start, so that a crop moves no bin. No path is long enough for them to
  // wrap around.
  constexpr unsigned position_bits = 16;
  constexpr unsigned heading_bits = 5;
  constexpr double cone_in_turns = 5.0 / 3;
  std::uint64_t bin = 0;
  const auto append = [&](double value, unsigned bits) {
    bin = bin << bits | (static_cast<std::uint64_t>(std::lround(value)) & ((1U << bits) - 1));
  };
  for (int axis = 0; axis < 3; ++axis) {
    append((pose.position - states_[0].pose.position)[axis] / steering_.bin, position_bits);
    append(pose.heading[axis] / (cone_in_turns * steering_.turn), heading_bits);
  }
  return bin;
}

std::optional<std::size_t> Search::next() {
  while (!queue_.empty()) {
    const std::size_t index = queue_.top().second;
    queue_.pop();
    if (seen_.insert(bin_of(states_[index].pose)).second) {
      return index;
    }
  }
  return std::nullopt;
}

void Search::expand(std::size_t index, const StepCost& cost) {
  constexpr int turns = 6;
  const State from = states_[index];
  const auto step = [&](const Vector3& heading, bool is_turn) {
    const Pose pose{from.pose.position + steering_.step_length * heading, heading};
    if (seen_.contains(bin_of(pose))) {
      return;
    }
    if (const double more = cost(pose, is_turn); std::isfinite(more)) {
      add({pose, from.cost + more, index});
    }
  };
  step(from.pose.heading, false);
  const auto [first, second] = tangents(from.pose.heading);
  for (int i = 1; i <= turns; ++i) {
    const double angle = 2 * std::numbers::pi * i / turns;
    const Vector3 side = std::cos(angle) * first + std::sin(angle) * second;
    step(std::cos(steering_.turn) * from.pose.heading + std::sin(steering_.turn) * side, true);
  }
}

std::vector<Vector3> Search::positions_to(std::size_t index) const {
  std::vector<Vector3> positions{states_[index].pose.position};
  for (; states_[index].previous != index; index = states_[index].previous) {
    positions.push_back(states_[states_[index].previous].pose.position);
  }
  std::ranges::reverse(positions);
  return positions;
}

}  // namespace orisco::path
