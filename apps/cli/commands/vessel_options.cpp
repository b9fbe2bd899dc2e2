#include "cli/commands/vessel_options.h"

#include "orisco/numeric/require.h"
#include "orisco/vessel/settings.h"

namespace orisco::cli {

Options vessel_options() {
  using enum Option::Type;
  return {
      {"min-radius",
       number,
       "R",
       "The radius of the thinnest vessels to find: in mm, or as 12um or 8vox. By default all are "
       "found that the grid shows.",
       {"Smallest radius (mm)", false, "0", "0", "50", "0.1"}},
      {"max-radius",
       number,
       "R",
       "The radius of the widest vessels to find. By default it is about 50 voxels.",
       {"Largest radius (mm)", false, "0", "0", "100", "0.1"}},
      {"dark", flag, "", "Find dark vessels on a bright background.", {"Dark vessels"}},
      {"hollow", flag, "", "Fill vessels whose walls alone are stained.", {"Hollow vessels"}},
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
      {"padding", Option::Type::text, "V|none",
       "Leave out the voxels of this value, such as the zeros around a stripped brain. By default "
       "padding is recognised."},
      {"statistics", list, "S,S,...",
       "What an earlier run took from its whole scan, as it printed them, to treat this scan "
       "alike."},
      {"weights",
       list,
       "W,W,...",
       "Sum the scales with these weights, from the thinnest to the widest. This weighted measure "
       "follows fixed rules, and takes the place of the learned read-out.",
       {"Scale weights", true}},
      {"background",
       choice,
       "auto|keep|remove",
       "remove uses the weighted measure, and first takes away all that is wider than the vessels. "
       "auto does so in that measure where organs have strong edges.",
       {"Background", true}},
      {"limit",
       number,
       "C",
       "Use the weighted measure, and cut off contrast above this, so that bone does not outshine; "
       "inf for never.",
       {"Contrast limit", true, "0", "0", "100000", "1"}},
      {"degree",
       integer,
       "L",
       "The highest degree of the harmonics, from 2 to 16; 6 by default. Higher is sharper in "
       "angle, and slower.",
       {"Angular degree", true, "6", "2", "16", "2"}}};
}

VesselnessSettings given_settings(const Arguments& arguments, const Grid& grid,
                                  LengthFormat format) {
  const auto radius = [&](const std::string& name) {
    const auto given = length_of(arguments, name, grid);
    const Interval limits = vessel::radius_limits(grid);
    // The library's own refusal knows no units.
    require(format.unit == 1 || !given || vessel::holds_radius(grid, *given), "--", name, ' ',
            format(given.value_or(0)), " does not fit this grid, which holds radii from ",
            format(printable(limits.low)), " to ", format(printable(limits.high)),
            "; a length without a unit is in mm");
    return given;
  };
  VesselnessSettings settings{.min_radius = radius("min-radius"),
                              .max_radius = radius("max-radius"),
                              .weights = arguments.numbers("weights"),
                              .noise = arguments.number("noise"),
                              .limit = arguments.number("limit"),
                              .dark = arguments.has("dark"),
                              .contrast = arguments.number("contrast"),
                              .hollow = arguments.has("hollow"),
                              .statistics = arguments.numbers("statistics")};
  settings.padding = arguments.text("padding") == "none" ? NAN : arguments.number("padding");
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
  const auto words = arguments.words("region");
  // For a box that is turned, Slicer adds a matrix by rows, whose columns are the box's axes.
  const bool is_turned = words.size() == 15;
  const std::vector<double> numbers = lengths(arguments, "region", is_turned ? 15 : 6, &grid);
  if (numbers.empty()) {
    return grid.box();
  }
  require(std::none_of(words.begin(), words.begin() + 3,
                       [](const std::string& word) {
                         return word.find_first_of("vV") != std::string::npos;
                       }),
          "the centre of --region is a position in LPS, which cannot be in voxels");
  Grid frame;
  for (int axis = 0; is_turned && axis < 3; ++axis) {
    frame.axes[axis] = {numbers[6 + axis], numbers[9 + axis], numbers[12 + axis]};
  }
  Grid seen_from_box = grid;
  seen_from_box.origin = frame.from_physical(grid.origin);
  for (Vector3& axis : seen_from_box.axes) {
    axis = frame.from_physical(axis);
  }
  return box_around(seen_from_box, frame.from_physical({numbers[0], numbers[1], numbers[2]}),
                    {numbers[3], numbers[4], numbers[5]});
}

}  // namespace orisco::cli
