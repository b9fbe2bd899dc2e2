#pragma once

#include <map>

#include "orisco/engine/scan.h"
#include "orisco/network/network.h"

/// The steps of measure_regions(), for an atlas that is read in chunks.
namespace orisco::network {

/// The points of the tissue; then for each branch its first node, the middle of each step, and its
/// last node.
std::vector<Vector3> places_to_label(const Network& network);

struct Labelling {
  /// At each place; -1 where nothing was searched.
  std::vector<int> labels;
  std::map<int, double> volumes;
};

/// In one pass over the atlas. A place beyond it gets the label of the nearest voxel.
Labelling read_labels(const Scan& atlas, const std::vector<Vector3>& places);

std::map<int, NetworkMeasures> measure_labelled(const Network& network, Labelling labelling);

}  // namespace orisco::network
