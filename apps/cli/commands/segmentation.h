#pragma once

#include "cli/commands/temporary_volume.h"
#include "cli/job.h"
#include "orisco/segment/stage.h"
#include "render/meshes/surface.h"

namespace orisco::cli {

Option threshold_option();
/// --threshold and --surface.
Options segmentation_options();

/// The vessel mask and its surface, for a command that computes a vesselness map.
class Segmentation {
 public:
  /// `option` names the mask's file. If neither that nor --surface is given, it does nothing.
  Segmentation(Job& job, const std::string& option, const VesselnessSettings& settings,
               const Grid& grid);

  bool is_wanted() const { return map_.has_value(); }
  bool needs_radius() const { return radius_.has_value(); }
  bool needs_probability() const { return is_wanted() && by_probability_; }
  /// The memory that it keeps while the map is computed.
  std::size_t bytes() const;

  /// With the completed settings, before the first piece.
  void begin(const VesselnessSettings& settings, const Box& region);
  /// Takes in a piece of the maps, in the scan's unit of contrast.
  void add(const VesselnessMaps& maps);

  /// Writes the outputs.
  void finish();
  /// After that, and only if it is wanted.
  Scan mask() const { return map_.value().scan(); }

 private:
  Job& job_;
  std::optional<double> threshold_;
  bool by_probability_;
  io::ImageWriter* labels_;
  io::PendingFile* surface_;
  std::optional<render::SurfaceFormat> format_;
  std::optional<TemporaryVolume> map_;
  std::optional<TemporaryVolume> radius_;
  Box region_;
  std::string advice_;
  std::optional<segment::MaskStage> stage_;
};

}  // namespace orisco::cli
