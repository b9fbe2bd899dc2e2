#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>

#include "orisco/engine/scan.h"

namespace orisco::render {

enum class SurfaceFormat { vtp, stl, ply };

/// The format that a file's ending names, in either case.
/// Throws std::invalid_argument, listing the endings, if it names none.
SurfaceFormat surface_format(const std::filesystem::path& path);

/// The bytes of a file with the smooth, closed, outward-wound boundary, in LPS, of the voxels where
/// the mask is positive. Both scans are read once, plane by plane.
///
/// A .vtp file has the positive point array "Radius": the radius map, on the mask's grid, in the
/// middle of the vessel under each point. Where no map has a value, it is half the mask's width.
std::string surface_file(const Scan& mask, const std::optional<Scan>& radius, SurfaceFormat format);

/// The most memory that surface_file() takes, its result included, for a mask with this many voxel
/// faces on its boundary.
std::size_t surface_memory(const Grid& grid, std::ptrdiff_t faces);

}  // namespace orisco::render
