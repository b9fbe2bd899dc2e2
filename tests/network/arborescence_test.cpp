#include "orisco/network/graph/arborescence.h"

#include <cmath>
#include <random>

#include <gtest/gtest.h>

namespace orisco::network {
namespace {

constexpr int node_count = 6;

/// Infinite unless the arcs lead back from each node to node 0.
double cost_of(const std::vector<Arc>& arcs, const std::vector<int>& chosen) {
  double sum = 0;
  for (int node = 1; node < node_count; ++node) {
    int at = node;
    for (int step = 0; step < node_count && at != 0; ++step) {
      at = arcs[chosen[at]].from;
    }
    sum += at == 0 && arcs[chosen[node]].to == node ? arcs[chosen[node]].cost : HUGE_VAL;
  }
  return sum;
}

TEST(Arborescence, CostsTheLeastOfAllThatCanBeEnumerated) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 60; ++trial) {
    std::vector<Arc> arcs(std::size_t{node_count} * node_count);
    for (int i = 0; i < std::ssize(arcs); ++i) {
      // Dear arcs from the root make cycles within cycles.
      const int from = i % node_count;
      arcs[i] = {from, i / node_count,
                 std::uniform_real_distribution(0.0, from == 0 ? 9.0 : 1.0)(random)};
    }
    double least = HUGE_VAL;
    std::vector<int> chosen(node_count);
    for (int code = 0; code < std::pow(node_count, node_count - 1); ++code) {
      for (int node = 1, rest = code; node < node_count; ++node, rest /= node_count) {
        chosen[node] = node * node_count + rest % node_count;
      }
      least = std::min(least, cost_of(arcs, chosen));
    }
    EXPECT_NEAR(cost_of(arcs, cheapest_arborescence(arcs, node_count, 0)), least, 1e-9);
  }
}

}  // namespace
}  // namespace orisco::network
