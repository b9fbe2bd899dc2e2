#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <queue>
#include <unordered_set>
#include <vector>

#include "orisco/numeric/vector3.h"

/// Minimal paths in position and orientation, for a car that cannot reverse (Duits, Meesters,
/// Mirebeau and Portegies, 2018). Such a path does not turn into a vessel that it merely crosses.
namespace orisco::path {

struct Pose {
  Vector3 position;
  /// A unit vector.
  Vector3 heading;
};

struct Steering {
  double step_length;
  /// In radians: a step goes straight on, or turns by this in one of six directions.
  double turn;
  /// Poses count as the same within a cube of this side, and a cone about as wide as a turn.
  double bin = 1;
};

/// Dijkstra's algorithm over poses, which the caller drives step by step.
class Search {
 public:
  struct State {
    Pose pose;
    double cost;
    /// A start is its own.
    std::size_t previous;
  };
  /// Of the step that ends in a pose; infinite if it is barred.
  using StepCost = std::function<double(const Pose&, bool turns)>;
  /// No more than the cost that is left from a position; it turns the search into A*.
  using Outlook = std::function<double(const Vector3&)>;

  explicit Search(const Steering& steering, Outlook outlook = {});

  void start_from(const Pose& pose);
  /// The index of the next state, by cost and outlook, that lies in a new bin.
  std::optional<std::size_t> next();
  /// Adds the states that follow one. They get the next indices, in the order of the calls of
  /// `cost` that were finite.
  void expand(std::size_t index, const StepCost& cost);

  const State& operator[](std::size_t index) const { return states_[index]; }
  /// How many states next() has given.
  std::size_t visited() const { return seen_.size(); }
  /// From a start to a state.
  std::vector<Vector3> positions_to(std::size_t index) const;

 private:
  std::uint64_t bin_of(const Pose& pose) const;
  void add(const State& state);

  using Entry = std::pair<double, std::size_t>;
  Steering steering_;
  Outlook outlook_;
  std::vector<State> states_;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue_;
  std::unordered_set<std::uint64_t> seen_;
};

}  // namespace orisco::path
