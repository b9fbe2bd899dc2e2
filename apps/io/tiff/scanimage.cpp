#include "base/units.h"
#include "base/words.h"
#include "io/tiff/dialects.h"
#include "orisco/numeric/require.h"

namespace orisco::io {

// The channels run fastest, and then the frames of a slice. Each version has other prefixes.
std::optional<TiffDescription> from_scanimage(const TiffFacts& facts) {
  const std::string lines = facts.description + '\n' + facts.software;
  const Settings settings(lines);
  const auto word = [&](std::string_view endings) {
    for (const std::string_view ending : split(endings, " ")) {
      if (const std::string_view key = settings.key_ending_in(ending); !key.empty()) {
        return settings.word(key);
      }
    }
    return std::string_view();
  };
  // Counts may be "Inf" or "[]".
  const auto count = [&](std::string_view endings) {
    return static_cast<int>(std::clamp(to_number(word(endings)).value_or(1), 1.0, 1e9));
  };
  const std::string_view saved = word(".channelSave .channelsSave");
  if (saved.empty() && word(".numberOfChannelsSave").empty()) {
    return std::nullopt;
  }
  const int channels =
      std::max(count(".numberOfChannelsSave"), static_cast<int>(split(saved, "[]; ,").size()));
  const int slices = count(".actualNumSlices .numSlices .stackNumSlices .numberOfZSlices");
  const int averaged = count(".logAverageFactor .loggingFramesAverageFactor .numAvgFramesSave");
  const int frames =
      slices > 1 ? std::max(1, count(".framesPerSlice .acqNumFrames .numberOfFrames") / averaged)
                 : 1;
  require(count(".numFramesPerVolumeWithFlyback") <= count(".numFramesPerVolume"),
          "is a ScanImage stack with flyback frames; remove those in Fiji");

  TiffDescription stack{.format = "ScanImage TIFF",
                        .pages = facts.pages,
                        .stride = to_count(1.0 * channels * frames, "frames in a slice")};
  const int planes = stack.pages / stack.stride;
  stack.slices = slices > 1 ? std::min(slices, planes) : planes;
  require(stack.pages % stack.stride == 0 && planes % stack.slices == 0, "has ", stack.pages,
          " pages, which do not fit ScanImage's ", channels, " channels, ", frames, " frames and ",
          slices, " slices, so it may be truncated; copy it again");
  if (planes < slices) {
    stack.notices.push_back(
        text("holds only ", planes, " of the ", slices, " slices that ScanImage was set to"));
  }
  if (const auto step = to_number(word(".actualStackZStepSize .stackZStepSize .zStepSize"));
      step.value_or(0) != 0) {
    stack.spacing[2] = std::abs(*step) * micrometre;
    stack.units[2] = micrometre;
  }
  return stack;
}

}  // namespace orisco::io
