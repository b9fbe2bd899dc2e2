#pragma once

#include <string>
#include <vector>

#include "orisco/numeric/vector3.h"

/// 3D Slicer's markups.
namespace orisco::network_io {

/// The placed points of a .mrk.json or .fcsv file, in LPS and millimetres. Throws
/// std::invalid_argument with a cause that reads on from the file's name.
std::vector<Vector3> points_in_markups(const std::string& content);

/// A .mrk.json file with a curve through points in LPS.
std::string curve_markups(const std::vector<Vector3>& points);

}  // namespace orisco::network_io
