#pragma once

#include "orisco/engine/schedule/scheduler.h"
#include "orisco/engine/volume.h"
#include "orisco/vessel/vesselness.h"

namespace orisco::vessel {

using Direction = std::array<float, 3>;

/// The results for a slab while they are made. Directions lie along the index axes.
/// Those that were not asked for are empty.
struct Maps {
  View<float> vesselness;
  View<float> radius;
  View<Direction> direction;
  View<float> probability;
};

/// Holds the maps that an output asks for, one slab at a time.
class MapWriter {
 public:
  /// The output must outlive the writer.
  MapWriter(const VesselnessOutput& output, const Grid& grid, std::optional<double> contrast);

  static std::size_t bytes(const VesselnessOutput& output, const Box& slab);

  /// Valid until the next call.
  Maps hold(const Box& slab);
  /// Brings the maps into the form that VesselnessMaps describes.
  void finish(const Maps& maps, engine::Scheduler& scheduler) const;
  void hand_over(const Maps& maps) const;

 private:
  void finish_plane(const Maps& maps, int z) const;

  const VesselnessOutput& output_;
  Grid grid_;
  std::optional<double> contrast_;
  engine::Scratch vesselness_;
  engine::Scratch radius_;
  engine::Scratch probability_;
  engine::Volume<Direction> direction_;
};

}  // namespace orisco::vessel
