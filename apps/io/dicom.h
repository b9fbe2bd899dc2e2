#pragma once

#include "io/source.h"

namespace orisco::io {

/// The chosen or only series among some files, or nothing if none is a DICOM image.
std::optional<Source> read_dicom_folder(const std::vector<std::filesystem::path>& files,
                                        const std::optional<std::string>& choice);

/// A file with all its frames, or else the series that it forms with its neighbours; nothing if it
/// is no DICOM image.
std::optional<Source> read_dicom_from(const std::filesystem::path& path,
                                      const std::vector<std::filesystem::path>& neighbours,
                                      const std::optional<std::string>& choice);

}  // namespace orisco::io
