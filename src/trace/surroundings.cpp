#include "orisco/trace/surroundings.h"

#include "orisco/engine/resample/between.h"
#include "orisco/engine/schedule/scheduler.h"
#include "orisco/model/definition.h"
#include "orisco/vessel/intensities.h"

namespace orisco::tracing {
namespace {

/// In voxels: how far from a click its lumen is read, and how far its wall is sought.
constexpr double click_reach = 2.5;
constexpr double furthest_wall = 60;
/// Of a voxel that may be vessel, of one in a faint vessel, and of one that is taken for vessel.
constexpr float least_likely = 0.03F;
constexpr float faint_vessel = 0.06F;
constexpr float likely = 0.5F;
/// A click stands out by so many of the tissue's spreads, along this share of all directions.
constexpr double least_contrast_in_spreads = 2;
constexpr double least_enclosed = 0.3;

bool may_show_calcium(const Model& model) {
  constexpr std::array<std::string_view, 3> without{"mr", "fluorescence", "octa"};
  const std::optional<model::Lesson>& lesson = model.definition().lesson;
  return std::ranges::count(without, lesson ? lesson->start : model.name()) == 0;
}

/// Calls visit(grey, probability) for the voxels within a distance that take part.
template <typename Visit>
void for_each_near(const Surroundings& around, const Vector3& position, double reach,
                   const Visit& visit) {
  const Index3 own = around.lattice.nearest(position);
  const Box box = intersection(around.lattice.box_around(position, reach), around.greys.box);
  engine::for_each_voxel(box, [&](int x, int y, int z) {
    if ((length(around.lattice.position({x, y, z}) - position) <= reach ||
         own == Index3{x, y, z}) &&
        std::isfinite(around.greys(x, y, z))) {
      visit(around.greys(x, y, z), around.probability(x, y, z));
    }
  });
}

/// Of the voxels whose probability is in a range.
std::vector<float> greys_near(const Surroundings& around, const Vector3& position, double reach,
                              Interval probabilities) {
  std::vector<float> greys;
  for_each_near(around, position, reach, [&](float grey, float probability) {
    if (probability >= probabilities.low && probability <= probabilities.high) {
      greys.push_back(grey);
    }
  });
  return greys;
}

float highest_probability_near(const Surroundings& around, const Vector3& position, double reach) {
  float highest = 0;
  for_each_near(around, position, reach, [&](float /*grey*/, float probability) {
    highest = std::max(highest, probability);
  });
  return highest;
}

/// To where the scan stays below a level for two steps; infinite if it does not.
double distance_to_wall(const Surroundings& around, const Vector3& from, const Vector3& heading,
                        double level) {
  int below = 0;
  for (int step = 1; step < furthest_wall; ++step) {
    below =
        value_between(around.greys, around.lattice, from + step * heading) >= level ? 0 : below + 1;
    if (below == 2) {
      return step - 1.5;
    }
  }
  return HUGE_VAL;
}

}  // namespace

Surroundings::Surroundings(const Scan& scan, const VesselnessSettings& settings, const Box& box,
                           const Execution& execution)
    : lattice(scan.grid),
      shows_calcium(!settings.dark && may_show_calcium(settings.model.value())) {
  const auto keep = [&](const VesselnessMaps& maps) {
    copy(maps.probability, probability, maps.probability.box);
    engine::for_each_voxel(maps.direction.box, [&](int x, int y, int z) {
      const auto [a, b, c] = maps.direction(x, y, z);
      const Vector3 along = scan.grid.from_physical({a, b, c});
      directions(x, y, z) = {static_cast<float>(along.x), static_cast<float>(along.y),
                             static_cast<float>(along.z)};
    });
  };
  const VesselnessOutput output{
      .write = keep, .direction = true, .region = box, .probability = true};
  engine::with_reserve(execution, bytes(box), [&](const Execution& rest) {
    vesselness_memory(settings, scan.grid, output, rest);
    greys = engine::Volume<float>(box);
    probability = engine::Volume<float>(box);
    directions = engine::Volume<std::array<float, 3>>(box);
    vesselness(scan, settings, output, rest);
  });
  vessel::with_bright_vessels(scan, settings).read(greys);
}

std::size_t Surroundings::bytes(const Box& box) {
  // Five are its own, and the others the costs of a route.
  constexpr std::size_t volumes = 9;
  constexpr std::size_t for_poses = 48U << 20U;
  return volumes * engine::bytes_of(box) + for_poses;
}

Click::Click(const Surroundings& around, const Vector3& at) : position(at) {
  // Under the blur of thick slices, a click may miss by two.
  const double slack = std::max(2 * click_reach, 2.3 * std::ranges::max(around.lattice.step));
  is_likely = highest_probability_near(around, at, click_reach) >= least_likely;
  const std::vector<float> lumen =
      greys_near(around, at, is_likely ? click_reach : slack, {likely, 1});
  level = quantile(lumen.empty() ? greys_near(around, at, 1.5, {0, 1}) : lumen, 0.6);
  is_beside_a_vessel = !is_likely && highest_probability_near(around, at, slack) >= faint_vessel;

  // The tissue is sought ever further out, until it is darker than the click.
  std::vector<float> halves;
  background = level;
  for (int reach = 8; reach <= 2 * furthest_wall && level - background <= 2 * spread; reach *= 2) {
    const std::vector<float> tissue = greys_near(around, at, reach, {0, likely});
    const double dark = quantile(tissue, 0.3);
    const double width = std::max(quantile(tissue, 0.4) - quantile(tissue, 0.1), 0.0);
    if (!tissue.empty() && (level - dark) * spread >= (level - background) * width &&
        dark < level) {
      background = dark;
      spread = width;
    }
  }
  if ((is_likely || is_beside_a_vessel) && background == level) {
    // The model sees a vessel where none is brighter, as in leaked dye.
    background = quantile(greys_near(around, at, furthest_wall, {0, 1}), 0.01);
  }
  for (int i = 0; i < engine::cube_centre; ++i) {
    const auto [x, y, z] = engine::cube_steps[i];
    const Vector3 heading = normalized({1.0 * x, 1.0 * y, 1.0 * z});
    const double wall = (level + background) / 2;
    halves.push_back(static_cast<float>(distance_to_wall(around, at, heading, wall) +
                                        distance_to_wall(around, at, -1 * heading, wall)) /
                     2);
  }
  radius = std::clamp(quantile(halves, 0.4), 1.0, furthest_wall / 2);
  stands_out = level - background > least_contrast_in_spreads * spread &&
               std::isfinite(quantile(halves, least_enclosed));
}

}  // namespace orisco::tracing
