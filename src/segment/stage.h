#pragma once

#include "orisco/engine/volume.h"
#include "orisco/segment/segment.h"

namespace orisco::segment {

/// Where a map waits until all its pieces are there: in memory, in a file, or as sparse bytes.
struct MapStore {
  /// Takes pieces at their place in the scan.
  std::function<void(View<const float>)> write;
  /// The region, as an image of its own. Called after the last write.
  std::function<Scan()> scan;
};

/// A region's map in memory.
class HeldMap {
 public:
  HeldMap(const Grid& grid, const Box& region)
      : grid_(cropped({grid, {}}, region).grid), values_(region) {}

  /// The map must outlive it.
  MapStore store() const {
    return {[this](View<const float> piece) { copy(piece, values_, piece.box); },
            [this] { return scan_of(grid_, values_.data); }};
  }

 private:
  Grid grid_;
  engine::Volume<float> values_;
};

/// The one way from the maps of a region to its mask.
class MaskStage {
 public:
  /// With the completed settings that the maps are made with.
  MaskStage(VesselnessSettings settings, std::optional<double> threshold, const Box& region,
            MapStore store);

  /// Takes in a piece of the maps, with the vesselness in the scan's unit of contrast.
  void add(const VesselnessMaps& maps) const;

  /// As segment(), but `write` gets the planes at their place in the scan.
  Summary finish(const std::function<void(View<const float>)>& write,
                 const Execution& execution) const;

 private:
  VesselnessSettings settings_;
  std::optional<double> threshold_;
  Box region_;
  MapStore store_;
};

}  // namespace orisco::segment
