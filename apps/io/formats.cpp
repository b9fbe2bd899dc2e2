#include "io/formats.h"

#include "base/words.h"
#include "io/dicom/dicom.h"
#include "io/folder.h"
#include "io/itk/itk.h"
#include "io/meta_image/meta_image.h"
#include "io/nifti/nifti.h"
#include "io/nrrd/nrrd.h"
#include "io/tiff/tiff.h"
#include "orisco/numeric/require.h"

namespace orisco::io {
namespace {

namespace fs = std::filesystem;

struct Format {
  std::string_view name;
  /// Of the files that are read as this format if no format recognises their content.
  std::string_view endings;
  bool (*recognises)(const File& file) = nullptr;
  Source (*read)(const fs::path& path, const ReadOptions& options) = nullptr;
  std::string_view written_endings{};
  Writer writer{};
  /// For a format that is not read: the way out.
  std::string_view advice{};
};

constexpr Format refused(std::string_view name, std::string_view endings, std::string_view advice) {
  return {.name = name, .endings = endings, .advice = advice};
}

constexpr std::string_view use_fiji = "save it as TIFF in Fiji, or with bfconvert";
constexpr std::string_view give_slices = "give a volume, or the folder of all its slices";

// DICOM comes first, since its preamble may look like another format.
constexpr std::array formats{
    Format{"DICOM", "", is_dicom, read_dicom},
    Format{"NIfTI", ".img .img.gz", is_nifti, read_nifti, ".nii.gz .nii", {nifti_header}},
    Format{"NRRD", "", is_nrrd, read_nrrd, ".nrrd .nhdr", {nrrd_header, true}},
    Format{
        "MetaImage", ".mha .mhd", nullptr, read_meta_image, ".mha .mhd", {meta_image_header, true}},
    Format{"TIFF", "", is_tiff, read_tiff, ".tif .tiff", {.encode = write_tiff}},
    Format{"a format of ITK", ".gipl.gz .mnc.gz", nullptr, read_with_itk},
    refused("a 2D image", ".png .jpg .jpeg .bmp .gif", give_slices),
    refused("FreeSurfer's MGH", ".mgz .mgh .mgh.gz", "convert it to NIfTI with mri_convert"),
    refused("MRtrix's MIF", ".mif .mih .mif.gz", "convert it to NIfTI with mrconvert"),
    refused("AFNI's BRIK", ".brik .head .brik.gz", "convert it with 3dAFNItoNIFTI"),
    refused("Philips' PAR/REC", ".par", "convert it with dcm2niix"),
    refused("Zeiss CZI", ".czi", use_fiji),
    refused("Leica LIF", ".lif", use_fiji),
    refused("Nikon ND2", ".nd2", use_fiji),
    refused("Olympus OIB, OIF, OIR or VSI", ".oib .oif .oir .vsi", use_fiji),
    refused("Imaris IMS", ".ims", use_fiji),
    refused("Amira's AM", ".am", use_fiji),
    refused("Scanco's ISQ or AIM", ".isq .aim", use_fiji),
    refused("VTK's XML", ".vti", "save it as MetaImage or legacy VTK in ParaView"),
    refused("a NumPy array", ".npy .npz", "give it to orisco in Python"),
    refused("a MATLAB file", ".mat", "save it with niftiwrite"),
    refused("raw data", ".raw .zraw", "give the .mhd or .nhdr header that describes it"),
    refused("an archive", ".zip .tar .tgz .7z .gz .bz2 .xz .zst", "unpack it first")};

bool ends_in_any(const fs::path& path, std::string_view endings) {
  return std::ranges::any_of(split(endings, " "),
                             [&](std::string_view ending) { return has_ending(path, ending); });
}

}  // namespace

Source read_headers(const fs::path& path, const ReadOptions& options) {
  if (fs::is_directory(path)) {
    return read_folder(path, options);
  }
  const File file = File::open(path);
  const std::string start = file.peek(0, 2);
  require(!start.empty(), "is empty, so it may be truncated; copy or export it again");
  // The voxels of an .img may look like anything.
  const auto* format = std::ranges::find_if(formats, [&](const Format& other) {
    return other.recognises != nullptr && other.recognises(file) &&
           (other.read == read_dicom || !has_ending(path, ".img"));
  });
  if (format == formats.end()) {
    format = std::ranges::find_if(
        formats, [&](const Format& other) { return ends_in_any(path, other.endings); });
  }
  require(
      (start != "\xFF\xFE" && start != "\xFE\xFF") || !ends_in_any(path, ".mhd .mha .nhdr .nrrd"),
      "is text in UTF-16; save it as UTF-8");
  if (format == formats.end()) {
    return read_with_itk(path, options);
  }
  require(format->read != nullptr, "is ", format->name, ", which is not read; ", format->advice);
  return format->read(path, options);
}

const Writer& writer_for(const fs::path& path) {
  std::string endings;
  for (const Format& format : formats) {
    if (ends_in_any(path, format.written_endings)) {
      return format.writer;
    }
    for (const std::string_view ending : split(format.written_endings, " ")) {
      endings += text(endings.empty() ? "" : ", ", ending);
    }
  }
  throw std::invalid_argument("has no known ending; use one of " + endings);
}

}  // namespace orisco::io
