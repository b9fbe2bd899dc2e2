#include "io/dicom/dicom_file.h"

#include "base/memory.h"
#include "base/plugin.h"
#include "io/dicom/codecs.h"
#include "orisco/numeric/require.h"

namespace orisco::io {
namespace {

/// GDCM descends into sequences on the stack.
bool is_nested_too_deep(std::string_view header) {
  constexpr std::size_t deepest = 100;
  std::vector<std::size_t> ends;
  for (std::size_t at = 0; at + 8 <= header.size() && ends.size() <= deepest; at += 2) {
    while (!ends.empty() && ends.back() <= at) {
      ends.pop_back();
    }
    const auto tag = load<std::uint32_t>(&header[at]);
    if (tag == 0xE000FFFE || tag == 0x00E0FEFF) {
      ends.push_back(at + 8 + load<std::uint32_t>(&header[at + 4], tag == 0x00E0FEFF));
    } else if ((tag == 0xE00DFFFE || tag == 0x0DE0FEFF) && !ends.empty()) {
      ends.pop_back();
    }
  }
  return ends.size() > deepest;
}

}  // namespace

const DicomCodecs& dicom_codecs() {
  static const void* const loaded = load_plugin("gdcm", "reading DICOM");
  return *static_cast<const DicomCodecs*>(loaded);
}

std::optional<DicomFile> read_dicom_file(const std::filesystem::path& path) {
  const File file = open_dicom(path);
  auto layout = dicom_layout(file);
  if (!layout || layout->pixels.empty()) {
    return std::nullopt;
  }
  const DicomCodecs& codecs = dicom_codecs();
  DicomFile result;
  result.path = path;
  result.layout = std::move(*layout);
  try {
    constexpr std::size_t longest = 256U << 20U;
    require(result.layout.header_size <= longest, "has a header of more than the limit of ",
            format_size(longest));
    std::string header = file.peek(0, result.layout.header_size);
    require(!is_nested_too_deep(header),
            "has a DICOM header that is nested beyond the limit; export it again");
    codecs.describe(std::move(header), file.size(), result);
  } catch (const std::invalid_argument& error) {
    file.fail(error.what());
  } catch (const std::exception&) {
    file.fail("has a damaged DICOM header; copy or export it again");
  }
  return result;
}

}  // namespace orisco::io
