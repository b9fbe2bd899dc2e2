#pragma once

#include "io/dicom/dicom_file.h"

namespace orisco::io {

/// As DicomCodecs::describe.
void describe_header(std::string header, std::size_t file_size, DicomFile& file);

}  // namespace orisco::io
