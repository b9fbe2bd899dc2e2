#include "io/folder.h"

#include "base/words.h"
#include "io/dicom/dicom.h"
#include "io/slices/slices.h"
#include "orisco/numeric/require.h"

namespace orisco::io {

Source read_folder(const std::filesystem::path& folder, const ReadOptions& options) {
  const auto files = files_in(folder, 0);
  require(std::ranges::none_of(std::array{".zarray", ".zgroup", "zarr.json"},
                               [&](const char* name) { return exists(folder / name); }),
          "is Zarr; for that, run: python -m orisco.zarr vesselness|segment IN.zarr OUT.zarr");
  if (const DicomFolder here(files); here.most_slices() > 1) {
    return here.read(options.series);
  }
  // Discs and archives keep DICOM in folders for the patient, the study and the series. A few
  // pictures above those are previews.
  const bool has_index =
      std::ranges::any_of(files, [](const auto& path) { return has_ending(path, "dicomdir"); });
  const std::ptrdiff_t pictures = has_index ? 0 : std::ranges::count_if(files, is_picture);
  if (const DicomFolder below(files_in(folder, 4)); below.most_slices() > pictures) {
    return below.read(options.series);
  }
  require(pictures > 0,
          "holds no DICOM images and no TIFF, PNG, BMP or JPEG slices; name a file in it");
  return read_numbered_slices(files, options);
}

}  // namespace orisco::io
