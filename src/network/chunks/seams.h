#pragma once

#include <set>

#include "orisco/network/chunks/chunk.h"

namespace orisco::network {

/// Keeps of each piece what lies in its core, and joins the lines where they were cut.
class Seams {
 public:
  /// `whole` needs no tissue yet.
  Seams(const Grid& grid, Surveyed whole);

  /// Takes what measure_chunk() gave. The order of the pieces sets that of the branches.
  void add(std::string_view packed);

  /// Of the settings, the least length and the roots count.
  Network network(const CenterlineSettings& settings, const Execution& execution) &&;

 private:
  /// Where a line leaves its core.
  struct Cut {
    int piece;
    int node;
    /// From its last sample within the core on, as its own chunk saw it.
    Path onward;
  };

  void add_runs(const Graph::Edge& edge, const Box& core, int first_node);
  int add_cut(const Path& path, int last_inside, int step, const Box& core);
  bool lies_in(const Box& core, const Sample& sample) const;
  /// Joins the cuts that two chunks agree on, and returns the others.
  std::vector<Cut> join_pairs();
  void mend(const std::vector<Cut>& lone, const Border& border, engine::Scheduler& scheduler);

  Grid grid_;
  Lattice lattice_;
  Surveyed whole_;
  Graph graph_;
  std::vector<Cut> cuts_;
  std::set<Index3> unsearched_;
  int pieces_ = 0;
};

}  // namespace orisco::network
