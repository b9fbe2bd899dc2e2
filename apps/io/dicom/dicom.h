#pragma once

#include "io/dicom/volumes.h"
#include "io/image/source.h"

namespace orisco::io {

/// The series among some files. Those that are no DICOM images are passed over.
class DicomFolder {
 public:
  explicit DicomFolder(const std::vector<std::filesystem::path>& files);

  /// Of its longest series.
  std::ptrdiff_t most_slices() const;
  /// The chosen series, or the only one that is a volume.
  Source read(const std::optional<std::string>& choice) const;
  /// The series that holds this file, or a copy of it.
  std::optional<Source> read_around(const DicomFile& file) const;

 private:
  struct Series {
    Slices slices;
    std::string label{};
    /// What parts it from the rest of its series in DICOM's sense.
    std::string trait{};
  };

  std::vector<Series> series_;
};

/// A file with all its frames, or else the series that it forms with its neighbours.
Source read_dicom(const std::filesystem::path& path, const ReadOptions& options);

}  // namespace orisco::io
