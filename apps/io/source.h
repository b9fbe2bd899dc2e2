#pragma once

#include "io/input.h"
#include "io/placement.h"
#include "io/voxels.h"

namespace orisco::io {

/// What a format's reader learns from the headers. The readers throw InputError, or
/// std::invalid_argument with a cause that reads on from the file's name.
struct Source {
  Placement placement;
  int volumes = 1;
  std::string format;
  std::vector<std::filesystem::path> files;
  std::map<std::string, std::string> fields;
  std::shared_ptr<Geometry> geometry;
  /// Lines for the user, which read on from the file's name.
  std::vector<std::string> notices;
  /// A notice about the spacing, which is void if the user gives one.
  std::string spacing_notice;
  /// Decodes the volumes, or finds them in place.
  std::function<Voxels(const Request&)> load;
};

inline constexpr const char* no_spacing =
    "states no spacing, so 1 mm is assumed; set it with --spacing X Y Z";

}  // namespace orisco::io
