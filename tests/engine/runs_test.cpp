#include "orisco/engine/runs.h"

#include <random>

#include <gmock/gmock.h>

#include "orisco/engine/components.h"
#include "orisco/engine/lattice.h"

namespace orisco::engine {
namespace {

/// Between 0 and 1, with some that are not finite.
Volume<float> random_values(const Box& box) {
  std::mt19937 random(box.count());
  Volume<float> values(box);
  std::ranges::generate(values, [&] {
    const auto draw = static_cast<float>(random() % 102);
    return draw == 100 ? NAN : draw == 101 ? INFINITY : draw / 100;
  });
  return values;
}

Runs runs_above(double level, View<const float> values) {
  Runs runs;
  for_each_run_above(level, values, [&](const Run& run) { runs.push_back(run); });
  return runs;
}

TEST(Runs, HoldJustTheFiniteValuesAboveALevel) {
  for (const int width : {1, 63, 64, 65, 128, 150}) {
    const Volume<float> values = random_values({{3, 1, 2}, {3 + width, 9, 5}});
    // As floats, the second is rounded up and the third down.
    for (const double level : {-HUGE_VAL, 0.1, 0.7}) {
      const Runs runs = runs_above(level, values);
      const Box part{{3, 2, 2}, {4 + width / 2, 7, 4}};
      std::ptrdiff_t in_part = 0;
      for_each_voxel(values.box, [&](int x, int y, int z) {
        const bool is_above = std::isfinite(values(x, y, z)) && values(x, y, z) > level;
        ASSERT_EQ(holds(runs, {x, y, z}), is_above);
        in_part += is_above && holds(part, {x, y, z}) ? 1 : 0;
      });
      EXPECT_EQ(count_within(part, runs), in_part);
      EXPECT_EQ(united(runs, {}).size(), runs.size());
    }
  }
}

TEST(Runs, ThatTouchAreUnitedIntoOne) {
  const Runs runs = united({{0, 2, 0, 0}, {5, 9, 0, 0}}, {{2, 5, 0, 0}, {9, 11, 1, 0}});
  EXPECT_THAT(
      runs, testing::ElementsAre(testing::FieldsAre(0, 9, 0, 0), testing::FieldsAre(9, 11, 1, 0)));
}

std::ptrdiff_t flooded_from(const Index3& start, const Runs& runs, Components::Contact contact) {
  std::vector<Index3> reached{start};
  for (std::size_t next = 0; next < reached.size(); ++next) {
    for (const Index3& step : cube_steps) {
      const Index3 voxel = reached[next] + step;
      const bool touches =
          contact == Components::Contact::corners || std::ranges::count(step, 0) == 2;
      if (touches && holds(runs, voxel) && std::ranges::count(reached, voxel) == 0) {
        reached.push_back(voxel);
      }
    }
  }
  return std::ssize(reached);
}

TEST(Components, AreAsLargeAsAFloodFindsThem) {
  using enum Components::Contact;
  for (const auto& [contact, level] : {std::pair{faces, 0.72}, std::pair{corners, 0.89}}) {
    const Runs runs = runs_above(level, random_values({{}, {13, 11, 9}}));
    Components components(contact);
    for (const engine::Run& run : runs) {
      components.add(run, false);
    }
    for (std::size_t i = 0; i < runs.size(); ++i) {
      EXPECT_EQ(components.component(i).voxels,
                flooded_from({runs[i].begin, runs[i].y, runs[i].z}, runs, contact));
    }
  }
}

}  // namespace
}  // namespace orisco::engine
