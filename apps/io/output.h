#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "io/image/units.h"
#include "orisco/engine/grid.h"

namespace orisco::io {

struct Geometry;
class PendingFile;

struct OutputHeader {
  Grid grid;
  enum class Kind {
    /// One float for each voxel.
    values,
    /// One byte for each voxel.
    labels,
    /// Three floats for each voxel: a vector in LPS.
    vectors,
    /// `volumes` floats for each voxel: 4D in NIfTI, channels in TIFF, else a vector volume.
    series
  };
  Kind kind = Kind::values;
  int volumes = 1;
  /// The version and settings, in one line. It is cut or left out where the format has no room.
  std::string comment{};
  /// Custom keys, for NRRD.
  std::map<std::string, std::string> fields{};
  /// Input::geometry, which a NIfTI output repeats exactly. Ignored if it is of another grid.
  std::shared_ptr<const Geometry> geometry{};
  /// Input::units.
  Units units{};

  int volume_count() const {
    if (kind == Kind::vectors) {
      return 3;
    }
    return kind == Kind::series ? volumes : 1;
  }
  std::size_t sample_bytes() const { return kind == Kind::labels ? 1 : sizeof(float); }
};

/// Writes an image piece by piece, in the format that its name ends in. The file appears whole at
/// commit(), or not at all. All members throw OutputError.
class ImageWriter {
 public:
  /// Fails at once if the name has no known ending, or the file could not be written or not fit.
  /// It may keep `memory` bytes; more go to a temporary file.
  ImageWriter(const std::filesystem::path& path, const OutputHeader& header, std::size_t memory,
              int threads);
  ~ImageWriter();

  /// Takes a box of one volume, or of one component of the vectors. Pieces come in any order.
  void write(View<const float> piece, int volume = 0);
  /// Completes its files, once, and returns them for PendingFile::commit_together.
  std::vector<PendingFile*> finish();
  void commit();

  /// The most bytes that it keeps in memory.
  std::size_t bytes() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// Why the image would not overlay its input in a viewer; empty if it would. It reads on from the
/// file's name.
std::string overlay_notice(const std::filesystem::path& path, const OutputHeader& header);

/// The files that writing an image makes: a detached header brings a second.
std::vector<std::filesystem::path> files_written(const std::filesystem::path& path);

}  // namespace orisco::io
