#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "io/image/units.h"
#include "orisco/engine/scan.h"

namespace orisco::io {

/// How a NIfTI file states its place, to the last bit.
struct Geometry;

struct ReadOptions {
  /// Which volume of a 4D, vector or colour image, from 0.
  std::optional<int> volume{};
  /// Which series of a DICOM folder or an OME-TIFF, as the refusal without it lists them.
  std::optional<std::string> series{};
  /// Replaces the file's spacing.
  std::optional<std::array<double, 3>> spacing{};
  /// The bytes that the input may keep in memory. More go to a temporary file.
  std::size_t memory = SIZE_MAX;
  /// Gets each line that the user should see: a missing spacing, a resampled tilt.
  std::function<void(const std::string&)> notice{};
  /// Lets the libraries below print.
  bool verbose = false;
};

/// An image file, with one volume or many. Positions are in LPS; lengths in millimetres.
struct Input {
  /// All on one grid, with the file's scaling applied. Padding and NaN read as NaN.
  std::vector<Scan> volumes;
  /// Such as "NIfTI, int16".
  std::string format;
  /// Every file that was or will be read.
  std::vector<std::filesystem::path> files;
  /// The custom keys of a NRRD header.
  std::map<std::string, std::string> fields;
  /// The bytes that it keeps in memory.
  std::size_t bytes = 0;
  /// For OutputHeader::geometry. May be null.
  std::shared_ptr<const Geometry> geometry{};
  Units units{};
  /// The grid before ReadOptions::spacing replaced its own, if the file says where it lies.
  std::optional<Grid> place{};
};

/// Opens a file or a folder with all its volumes. Throws InputError.
Input open_volumes(const std::filesystem::path& path, const ReadOptions& options);

/// Opens exactly one volume, on a grid that check_grid accepts. Throws InputError.
Input open_scan(const std::filesystem::path& path, const ReadOptions& options);

/// Those that opening it would read, from its headers alone. Throws InputError.
std::vector<std::filesystem::path> files_of(const std::filesystem::path& path,
                                            const ReadOptions& options);

/// Opens a mask as one volume on the scan's grid, which is 0 beyond the file's own voxels. Of the
/// options it takes no choice. With `two_classes`, the segments of a Slicer segmentation become 1
/// for vessel and 2 for background. Throws InputError.
Input open_mask(const std::filesystem::path& path, const Input& scan, const ReadOptions& options,
                bool two_classes = false);

}  // namespace orisco::io
