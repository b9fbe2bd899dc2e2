#pragma once

#include "cli/job.h"
#include "orisco/network/network.h"

namespace orisco::cli {

/// --atlas, --layers and --atlas-table.
Options atlas_options();

/// The table of a network's figures by label or by depth. Without those options it does nothing.
class AtlasTable {
 public:
  /// The scan must be open. A faulty atlas is refused here, before the work.
  AtlasTable(Job& job, const Scan& scan, const Box& region);

  void write(const Network& network, std::optional<double> padding, double unit) const;

 private:
  Scan scan_;
  Box region_;
  std::optional<double> layer_;
  std::optional<Scan> atlas_;
  io::PendingFile* file_;
};

}  // namespace orisco::cli
