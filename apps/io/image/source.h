#pragma once

#include "io/image/placement.h"
#include "io/image/voxels.h"
#include "io/input.h"

namespace orisco::io {

/// What a format's reader learns from the headers. The readers throw InputError, or
/// std::invalid_argument with a cause that reads on from the file's name.
struct Source {
  Placement placement;
  /// Whether the file says where it lies, and not only how large its voxels are.
  bool is_placed = true;
  Units units;
  int volumes = 1;
  /// What tells the volumes apart, if that is known.
  std::string difference;
  std::string format;
  std::vector<std::filesystem::path> files;
  std::map<std::string, std::string> fields;
  std::shared_ptr<Geometry> geometry;
  /// Lines for the user, which read on from the file's name.
  std::vector<std::string> notices;
  /// Says what spacing was assumed for lack of one. It is void if the user gives one.
  std::string spacing_notice;
  /// Decodes the volumes, or finds them in place.
  std::function<Voxels(const Request&)> load;
};

inline constexpr const char* no_spacing =
    "states no spacing, so 1 mm is assumed; set it with --spacing X Y Z";

/// The unit that a file names. An unknown one is taken for the millimetre, with a notice.
double unit_named(std::string_view name, std::vector<std::string>& notices);

}  // namespace orisco::io
