#include "io/segments.h"

#include "base/words.h"
#include "orisco/numeric/require.h"

namespace orisco::io {
namespace {

constexpr float vessel_label = 1;
constexpr float background_label = 2;

struct Segment {
  std::string name;
  double layer;
  double value;
  /// 0 while it is not known.
  float label;
};

float label_named(const std::string& name) {
  const auto holds = [lower = lower_case(name)](std::string_view words) {
    return std::ranges::any_of(split(words, ","), [&](std::string_view word) {
      return lower.find(word) != std::string::npos;
    });
  };
  if (holds("background,non,not,no v,tissue")) {
    return background_label;
  }
  return holds("vessel,foreground,arter,vein,lumen") ? vessel_label : 0;
}

std::vector<Segment> segments_of(const Input& segmentation) {
  std::vector<Segment> segments;
  for (int i = 0; segmentation.fields.contains(text("Segment", i, "_ID")); ++i) {
    const auto field = [&](const char* name, const std::string& otherwise) {
      const auto found = segmentation.fields.find(text("Segment", i, '_', name));
      return found == segmentation.fields.end() ? otherwise : found->second;
    };
    // Files from before Slicer 4.11 have a layer for each segment, and do not say so.
    segments.push_back({field("Name", ""), number(field("Layer", text(i)), "layer"),
                        number(field("LabelValue", "1"), "label value"),
                        label_named(field("Name", ""))});
  }
  return segments;
}

}  // namespace

std::vector<Scan> as_vessel_and_background(const Input& segmentation) {
  std::vector<Segment> segments = segments_of(segmentation);
  if (segments.empty()) {
    return segmentation.volumes;
  }
  const auto opposite = [](float label) {
    return label == vessel_label ? background_label : vessel_label;
  };
  if (segments.size() <= 2 && segments.front().label == 0) {
    segments.front().label = opposite(segments.back().label);
  }
  if (segments.size() == 2 && segments.back().label == 0) {
    segments.back().label = opposite(segments.front().label);
  }
  for (const Segment& segment : segments) {
    require(segment.label != 0, "has a segment '", one_line(segment.name),
            "'; put 'vessel' or 'background' into each one's name");
  }
  std::vector<Scan> layers;
  for (const Scan& volume : segmentation.volumes) {
    const auto label_of = [segments, layer = static_cast<double>(layers.size())](float value) {
      const auto segment = std::ranges::find_if(
          segments, [&](const Segment& one) { return one.layer == layer && one.value == value; });
      return segment == segments.end() ? 0 : segment->label;
    };
    layers.push_back({volume.grid, [read = volume.read, label_of](View<float> view) {
                        read(view);
                        std::ranges::transform(view, view.begin(), label_of);
                      }});
  }
  return layers;
}

}  // namespace orisco::io
