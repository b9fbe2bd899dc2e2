#include "cli/vessel_options.h"

#include "orisco/numeric/require.h"

namespace orisco::cli {

Options vessel_options() {
  using enum Option::Type;
  return {
      {"min-radius",
       number,
       "R",
       "The radius of the thinnest vessels to find, in the unit of the spacing. By default it is "
       "estimated.",
       {"Smallest radius (mm)", false, "0", "0", "50", "0.1"}},
      {"max-radius",
       number,
       "R",
       "The radius of the widest vessels to find. By default it is estimated, up to about 7 "
       "voxels.",
       {"Largest radius (mm)", false, "0", "0", "100", "0.1"}},
      {"dark", flag, "", "Find dark vessels on a bright background.", {"Dark vessels"}},
      mask_option(),
      {"seed",
       point,
       "X Y Z",
       "A point in a vessel, in LPS. Give one in a thin and one in a wide vessel, and they set the "
       "radii and whether vessels are dark.",
       {"Points in vessels"}},
      {"region",
       region,
       "X Y Z RX RY RZ",
       "Compute only a box, given by its centre and half its size in LPS, for a quick look. The "
       "rest becomes 0.",
       {"Region to preview"}},
      {"window",
       numbers,
       "LOW HIGH",
       "Clamp the intensities to this range first, such as 80 to 220 HU.",
       {"Intensity window", true}},
      noise_option(),
      {"weights",
       list,
       "W,W,...",
       "The weights of the scales, from the thinnest to the widest. By default they follow from "
       "how "
       "far vessels stand out at each.",
       {"Scale weights", true}},
      {"background",
       choice,
       "auto|keep|remove",
       "Whether to take away all that is wider than the vessels first. auto does where organs have "
       "strong edges.",
       {"Background", true}},
      {"limit",
       number,
       "C",
       "Cut off contrast above this, so that bone does not outshine; inf for never. By default "
       "there is a limit only if the vessels are faint.",
       {"Contrast limit", true, "0", "0", "100000", "1"}},
      {"degree",
       integer,
       "L",
       "The highest degree of the harmonics, from 2 to 16; 6 by default. Higher is sharper in "
       "angle, and slower.",
       {"Angular degree", true, "6", "2", "16", "2"}}};
}

VesselnessSettings given_settings(const Arguments& arguments) {
  VesselnessSettings settings{.min_radius = arguments.number("min-radius"),
                              .max_radius = arguments.number("max-radius"),
                              .weights = arguments.numbers("weights"),
                              .noise = arguments.number("noise"),
                              .limit = arguments.number("limit"),
                              .dark = arguments.has("dark"),
                              .contrast = arguments.number("contrast")};
  settings.wavelet.degree = arguments.integer("degree").value_or(settings.wavelet.degree);
  if (const std::string background = arguments.text("background").value_or("auto");
      background != "auto") {
    settings.remove_background = background == "remove";
  }
  if (const auto window = arguments.numbers("window", 2); !window.empty()) {
    settings.window = {window[0], window[1]};
  }
  return settings;
}

Box region_of(const Arguments& arguments, const Grid& grid) {
  const std::vector<double> numbers = arguments.numbers("region", 6);
  return numbers.empty() ? grid.box()
                         : box_around(grid, {numbers[0], numbers[1], numbers[2]},
                                      {numbers[3], numbers[4], numbers[5]});
}

NamedValues chosen_options(const VesselnessSettings& settings) {
  std::string weights;
  for (const double weight : settings.weights) {
    weights += text(weights.empty() ? "" : ",", weight);
  }
  NamedValues options{{"min-radius", text(settings.min_radius.value())},
                      {"max-radius", text(settings.max_radius.value())},
                      {"weights", weights},
                      {"noise", text(settings.noise.value())},
                      {"background", settings.remove_background.value() ? "remove" : "keep"},
                      {"limit", text(settings.limit.value())}};
  if (settings.dark) {
    options.emplace_back("dark", "");
  }
  if (settings.window) {
    options.emplace_back("window", text(settings.window->low, " ", settings.window->high));
  }
  if (settings.wavelet.degree != vesselness_wavelet().degree) {
    options.emplace_back("degree", text(settings.wavelet.degree));
  }
  if (settings.contrast) {
    options.emplace_back("contrast", text(*settings.contrast));
  }
  return options;
}

}  // namespace orisco::cli
