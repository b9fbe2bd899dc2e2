#include "io/formats.h"

#include "io/dicom.h"
#include "io/dicom_layout.h"
#include "io/gzip.h"
#include "io/meta_image.h"
#include "io/nifti.h"
#include "io/nrrd.h"
#include "io/png_file.h"
#include "io/stack.h"
#include "io/tiff_file.h"
#include "io/words.h"
#include "orisco/numeric/require.h"

namespace orisco::io {
namespace {

namespace fs = std::filesystem;

/// The files of a folder that are not hidden, sorted, down to `depth` folders below it.
std::vector<fs::path> files_in(const fs::path& folder, int depth) {
  std::vector<fs::path> files;
  fs::recursive_directory_iterator entry(folder.empty() ? "." : folder);
  for (std::error_code ignored; entry != fs::end(entry); ++entry) {
    const bool hidden = entry->path().filename().string().starts_with('.');
    if (hidden || entry.depth() >= depth) {
      entry.disable_recursion_pending();
    }
    if (!hidden && entry->is_regular_file(ignored)) {
      files.push_back(entry->path());
    }
  }
  std::ranges::sort(files);
  return files;
}

Source read_folder(const fs::path& folder, const ReadOptions& options) {
  const std::vector<fs::path> files = files_in(folder, 0);
  auto source = read_dicom_folder(files, options.series);
  if (!source) {
    // Discs and archives keep DICOM in folders for the patient, the study and the series.
    const bool has_index = std::ranges::any_of(
        files, [](const fs::path& path) { return has_ending(path, "dicomdir"); });
    source = has_index ? std::nullopt : read_numbered_slices(files);
  }
  if (!source) {
    source = read_dicom_folder(files_in(folder, 4), options.series);
  }
  require(source.has_value(), "holds no DICOM images and no TIFF or PNG slices; name a file in it");
  return std::move(*source);
}

Source read_file(const fs::path& path, const ReadOptions& options) {
  const std::string start = File::open(path).peek(0, 132);
  require(!start.empty(), "is empty, so it may be truncated; copy or export it again");
  const auto dicom = [&] {
    auto source = read_dicom_from(path, files_in(path.parent_path(), 0), options.series);
    require(source.has_value(), "is DICOM without an image; give the folder of the series");
    return std::move(*source);
  };
  // The preamble of DICOM may look like another format.
  if (start.size() == 132 && start.ends_with("DICM")) {
    return dicom();
  }
  if (has_ending(path, ".img") || has_ending(path, ".img.gz")) {
    return read_nifti(partner(path, ".hdr"));
  }
  if (starts_as_nifti(start) || starts_as_gzip(start)) {
    return read_nifti(path);
  }
  if (trimmed(std::string_view(start).substr(mark_length(start))).starts_with("NRRD")) {
    return read_nrrd(path);
  }
  if (starts_as_tiff(start)) {
    return read_tiff_stack(path);
  }
  require(!starts_as_png(start), "is a 2D image; give a volume, or the folder of all its slices");
  require(!start.starts_with("\xFF\xFE") && !start.starts_with("\xFE\xFF"),
          "is text in UTF-16; save it as UTF-8");
  if (has_ending(path, ".mha") || has_ending(path, ".mhd")) {
    return read_meta_image(path);
  }
  require(dicom_layout(File::open(path)).has_value(),
          "is in no known format; give NIfTI, NRRD, MetaImage, DICOM or TIFF");
  return dicom();
}

}  // namespace

Source read_headers(const fs::path& path, const ReadOptions& options) {
  return fs::is_directory(path) ? read_folder(path, options) : read_file(path, options);
}

}  // namespace orisco::io
