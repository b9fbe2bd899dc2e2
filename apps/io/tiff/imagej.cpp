#include "base/units.h"
#include "base/words.h"
#include "io/tiff/dialects.h"
#include "orisco/numeric/require.h"

namespace orisco::io {
namespace {

void read_units(const Settings& settings, TiffDescription& stack) {
  for (int axis = 0; axis < 3; ++axis) {
    const std::string_view name =
        settings.word(std::array{"unit", "yunit", "zunit"}[axis], settings.word("unit"));
    if (!name.empty()) {
      stack.units[axis] = unit_named(name, stack.notices);
    }
  }
  // ImageJ leaves out a spacing of one unit, but also that of a single slice, whatever it was.
  const bool is_one = stack.pages > 1 && millimetres(settings.word("zunit", settings.word("unit")));
  if (settings.has("spacing") || is_one) {
    stack.spacing[2] = std::abs(settings.real("spacing", 1)) * stack.units[2].value_or(1);
  }
}

/// ImageJ calibrates integers only. Its straight line also makes signed numbers of unsigned ones.
void read_calibration(const Settings& settings, const SampleType& type, TiffDescription& stack) {
  constexpr double straight_line = 0;
  constexpr double none = 20;
  const double function = settings.real("cf", none);
  if (type.kind != SampleType::Kind::unsigned_integer || function == none) {
    return;
  }
  if (function == straight_line) {
    stack.scaling = {settings.real("c1", 1), settings.real("c0", 0)};
  } else {
    stack.notices.emplace_back(
        "has a calibration curve, which is not applied; convert it to 32 bits in ImageJ to apply "
        "it");
  }
}

}  // namespace

std::optional<TiffDescription> from_imagej(const TiffFacts& facts) {
  const Settings settings(facts.description);
  if (trimmed(facts.description).starts_with('<') ||
      (!settings.has("ImageJ") && !settings.has("SCIFIO"))) {
    return std::nullopt;
  }
  const int channels = settings.extent("channels");
  const int frames = settings.extent("frames");
  TiffDescription stack{.slices = settings.extent("slices"), .stride = channels};
  stack.pages = to_count(1.0 * channels * stack.slices * frames, "number of images");
  const int images = settings.has("images") ? settings.extent("images") : stack.pages;
  require(stack.pages == 1 || stack.pages == images, "has ", images,
          " images, but channels, slices and frames for ", stack.pages,
          "; save it again in ImageJ");
  if (stack.pages == 1) {
    stack.pages = stack.slices = images > 1 ? images : facts.pages;
  }
  take_for_slices(channels, frames, stack);
  read_units(settings, stack);
  read_calibration(settings, facts.page.type, stack);
  return stack;
}

}  // namespace orisco::io
