#pragma once

#include <string>
#include <vector>

#include "orisco/numeric/vector3.h"

namespace orisco::render {

struct Glyph {
  /// In LPS.
  Vector3 position;
  /// One for each direction, and the same for its opposite.
  std::vector<float> amplitudes;
};

/// The bytes of a .vtp file with a closed surface around each position, whose radius follows the
/// amplitudes where they are positive. The largest amplitude of all gets the radius `size`.
/// The point arrays are "Direction" (RGB for L, P, S), "Amplitude" and "Normals".
///
/// `directions` are three or more unit vectors in LPS, one of each antipodal pair.
/// Throws std::invalid_argument if the counts do not match or a number is not finite.
std::string glyphs_vtp(const std::vector<Vector3>& directions, const std::vector<Glyph>& glyphs,
                       double size);

}  // namespace orisco::render
