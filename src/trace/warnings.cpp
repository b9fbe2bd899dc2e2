#include "orisco/trace/warnings.h"

#include "orisco/engine/placing.h"
#include "orisco/engine/resample/between.h"
#include "orisco/numeric/require.h"

namespace orisco::tracing {
namespace {

/// Shares of the line: with a hidden wall, and with less than this probability.
constexpr double most_interpolated = 0.15;
constexpr double most_unseen = 0.35;
constexpr double unseen_below = 0.2;
/// The fit leans on the level of the stretch nearby, so a lumen that is suddenly this many times as
/// bright reads too narrow.
constexpr double most_brightening = 2;
/// In voxels along the line. One bright voxel may be noise.
constexpr int shortest_brightening = 5;

/// Along one artery the blood's contrast changes less than this. A vein or bone beside it differs
/// more.
constexpr double most_change_of_contrast = 2;

/// A point on a face of the scan may put the one section at its end just beyond.
constexpr int most_beyond_a_face = 1;

void warn_of_contrasts(std::span<const Click> clicks, std::vector<std::string>& warnings) {
  // One background for all, or a point beside the lung would outshine the others.
  const double background = std::ranges::max_element(clicks, {}, &Click::background)->background;
  const auto contrast = [=](const Click& click) { return click.level - background; };
  const auto [faintest, brightest] = std::ranges::minmax_element(clicks, {}, contrast);
  if (contrast(*brightest) > most_change_of_contrast * contrast(*faintest)) {
    warnings.push_back(
        text("point ", faintest - clicks.begin() + 1, " is far fainter than point ",
             brightest - clicks.begin() + 1,
             "; if they lie in different vessels, a narrowing between them is no stenosis"));
  }
}

void warn_of_route(const lumen::Path& route, std::span<const Click> clicks,
                   const Surroundings& around, std::vector<std::string>& warnings) {
  const auto count_where = [&](View<const float> image, const auto& holds) {
    return std::ranges::count_if(route, [&](const lumen::Sample& at) {
      return holds(value_between(image, around.lattice, at.position));
    });
  };
  const double unseen =
      static_cast<double>(
          count_where(around.probability, [](double value) { return value < unseen_below; })) /
      static_cast<double>(route.size());
  if (unseen > most_unseen) {
    warnings.push_back(text("the model sees no vessel along ", std::lround(100 * unseen),
                            "% of the line; check the plot, and add points between"));
  }
  const Click& brightest = *std::ranges::max_element(clicks, {}, &Click::level);
  const double ceiling = std::lerp(brightest.background, brightest.level, most_brightening);
  if (count_where(around.greys, [&](double value) { return value > ceiling; }) >=
      shortest_brightening) {
    warnings.emplace_back(
        "the line passes through something far brighter than its points, where the diameters may "
        "be far off; check the plot");
  }
}

void warn_of_sections(const Lumen& lumen, std::vector<std::string>& warnings) {
  const LumenMeasures measures = measure(lumen);
  for (const Interval& closed : measures.closed) {
    warnings.push_back(
        text("no lumen was found from ", printable(closed.low), " to ", printable(closed.high),
             " mm along the line: the vessel is closed there, or the line has left it"));
  }
  const auto hidden =
      std::ranges::count(lumen.sections, Lumen::Finding::interpolated, &Lumen::Section::finding);
  if (static_cast<double>(hidden) >
      most_interpolated * static_cast<double>(lumen.sections.size())) {
    warnings.push_back(text("the wall is hidden in ", hidden, " of ", lumen.sections.size(),
                            " sections, so the diameters may be far off; check the plot"));
  } else if (lumen.sections[measures.narrowest].finding == Lumen::Finding::interpolated) {
    warnings.emplace_back("the wall is hidden at the narrowest place; check the plot");
  }
}

void warn_of_faces(const Lumen& lumen, const Grid& grid, std::vector<std::string>& warnings) {
  const auto beyond = std::ranges::count_if(lumen.sections, [&](const Lumen::Section& section) {
    return !engine::lies_within(section.centre, grid);
  });
  if (beyond > most_beyond_a_face) {
    warnings.push_back(
        text("the line runs outside the scan in ", beyond, " of ", lumen.sections.size(),
             " sections, whose diameters may be far off; put the points further in"));
  }
}

}  // namespace

std::vector<std::string> warnings_for(const Lumen& lumen, const Grid& grid,
                                      const lumen::Path& route, std::span<const Click> clicks,
                                      const Surroundings& around) {
  std::vector<std::string> warnings;
  for (std::size_t i = 0; i < clicks.size(); ++i) {
    if (!clicks[i].is_likely) {
      warnings.push_back(text("point ", i + 1,
                              " lies in no vessel that the model sees, but beside one or in "
                              "something bright; check the line"));
    }
  }
  warn_of_contrasts(clicks, warnings);
  warn_of_route(route, clicks, around, warnings);
  warn_of_sections(lumen, warnings);
  warn_of_faces(lumen, grid, warnings);
  return warnings;
}

}  // namespace orisco::tracing
