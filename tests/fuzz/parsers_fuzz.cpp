// Each parser gets every input. It may refuse it, as its contract says; all else is a fault.

#include <array>
#include <cstdint>
#include <cstdlib>
#include <stdexcept>
#include <string_view>

#include <sys/mman.h>

#include "base/memory.h"
#include "io/dicom/codestream.h"
#include "io/dicom/dicom_layout.h"
#include "io/errors.h"
#include "io/meta_image/meta_image.h"
#include "io/nifti/nifti.h"
#include "io/nrrd/nrrd.h"
#include "io/tiff/tiff_description.h"
#include "network_io/markups.h"
#include "orisco/model/model.h"
#include "score_io/description.h"
#include "score_io/direction_list.h"

namespace {

using namespace orisco;
using namespace orisco::io;

void check(bool condition) {
  if (!condition) {
    std::abort();
  }
}

void sizes(std::string_view input) {
  const std::size_t bytes = parse_size(input);
  check(bytes > 0 && parse_size(format_size(bytes)) >= bytes);
}

void tiff_descriptions(std::string_view input) {
  const int size = static_cast<int>(input.size());
  const TiffDescription stack = parse_tiff_description(
      {.description = std::string(input),
       .page = {8, 8, 1 + size % 2 * 2, {SampleType::Kind::unsigned_integer}},
       .pages = 1 + size / 2 % 12});
  check(stack.slices > 0 && stack.stride > 0 &&
        stack.pages % (std::int64_t{stack.slices} * stack.stride) == 0);
  check(stack.planes.empty() || std::ssize(stack.planes) == stack.pages);
}

File holding(std::string_view input) {
  File file(memfd_create("input", 0), "input", Side::input);
  file.write(0, input);
  return file;
}

template <Source (*read)(const std::filesystem::path&, const ReadOptions&)>
void headers(std::string_view input) {
  const Source source = read(holding(input).handle(), {});
  check(source.volumes > 0 && std::ranges::min(source.placement.size) > 0 && source.load);
}

void dicom_layouts(std::string_view input) {
  for (const Span& span : dicom_layout(holding(input)).value_or(DicomLayout()).pixels) {
    check(span.offset + span.size <= input.size());
  }
}

void coded_frames(std::string_view input) {
  check(coded_picture(input).value_or(CodedPicture()).bits <= 255);
  check(!run_lengths_fit(input, 2, 64 * input.size() + 1));
}

void score_descriptions(std::string_view input) {
  check(orisco::ScoreLayout(orisco::score_io::parse_description(std::string(input))).volumes > 0);
}

void direction_lists(std::string_view input) {
  for (const auto& direction : orisco::score_io::parse_direction_list(std::string(input))) {
    check(length(direction) > 0);
  }
}

void models(std::string_view input) {
  const Model model = Model::from_json(input);
  check(Model::from_json(model.json()) == model);
}

void markups(std::string_view input) {
  for (const auto& point : orisco::network_io::points_in_markups(std::string(input))) {
    check(!std::isnan(point.x + point.y + point.z));
  }
}

constexpr std::array parsers{markups,
                             sizes,
                             tiff_descriptions,
                             headers<read_nifti>,
                             headers<read_nrrd>,
                             headers<read_meta_image>,
                             dicom_layouts,
                             coded_frames,
                             score_descriptions,
                             direction_lists,
                             models};

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  for (const auto parser : parsers) {
    try {
      parser({reinterpret_cast<const char*>(data), size});
    } catch (const std::invalid_argument&) {
      continue;
    } catch (const InputError&) {
      continue;
    }
  }
  return 0;
}

/// NrrdIO loses its own buffer when it refuses a quoted text that is not closed.
// NOLINTNEXTLINE(bugprone-reserved-identifier,readability-identifier-naming)
extern "C" const char* __lsan_default_suppressions() {
  return "leak:itk_airArrayNew";
}
