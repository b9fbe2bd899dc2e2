#pragma once

#include <map>

#include "orisco/network/network.h"

namespace orisco::network {

/// A gap in the network that a tree crosses.
struct Leap {
  int to_node;
  double length;
};

struct Territories {
  /// The tree of each node; -1 if none reaches it.
  std::vector<int> trees;
  /// By the node from which they start.
  std::multimap<int, Leap> leaps;
};

/// Shares a network out among its roots. Blood enters a junction by its widest arm, and goes on
/// about straight. Of all ways to feed each node once, this takes the one that keeps to that best.
/// A trunk that has lost its parent may leap to it, where it would else be fed through its twigs.
Territories territories_of(const Network& network);

}  // namespace orisco::network
