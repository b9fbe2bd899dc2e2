#include "io/formats.h"

#include "io/gzip.h"
#include "io/meta_image.h"
#include "io/nifti.h"
#include "io/nrrd.h"
#include "io/words.h"
#include "orisco/numeric/require.h"

namespace orisco::io {

Source read_headers(const std::filesystem::path& path, const ReadOptions& /*options*/) {
  const std::string start = File::open(path).peek(0, 256);
  require(!start.empty(), "is empty, so it may be truncated; copy or export it again");
  if (has_ending(path, ".img") || has_ending(path, ".img.gz")) {
    return read_nifti(partner(path, ".hdr"));
  }
  if (starts_as_nifti(start) || starts_as_gzip(start)) {
    return read_nifti(path);
  }
  if (start.substr(mark_length(start)).starts_with("NRRD")) {
    return read_nrrd(path);
  }
  require(has_ending(path, ".mha") || has_ending(path, ".mhd"),
          "is in no known format; give NIfTI, NRRD or MetaImage");
  return read_meta_image(path);
}

}  // namespace orisco::io
