#include "score_io/description.h"

#include <random>

#include <gmock/gmock.h>

#include "score_io/direction_list.h"

namespace orisco::score_io {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

const Grid grid{{8, 8, 8}, {0.5, 0.7, 2}};

ScoreSettings random_settings(std::mt19937& random) {
  std::uniform_real_distribution<double> unit;
  ScoreSettings settings{.resolution = 0.1 + unit(random),
                         .directions = sphere::even_directions(6 + 2 * int(random() % 20)),
                         .part = static_cast<ScorePart>(random() % 5)};
  wavelet::Family& family = settings.family;
  family.cap = {static_cast<wavelet::Cap::Shape>(random() % 3), 0.2 + unit(random)};
  family.degree = 2 + int(random() % 10);
  family.series_order = 24 + int(random() % 20);
  if (random() % 2 == 0) {
    family.profile = wavelet::Family::Profile::multi_scale;
    family.scales = 1 + int(random() % 4);
  } else {
    family.alpha = 2 + 5 * unit(random);
  }
  return settings;
}

TEST(ScoreDescription, ReadsBackWhatWasWritten) {
  std::mt19937 random(1);
  for (int i = 0; i < 40; ++i) {
    const ScoreSettings settings = random_settings(random);
    const ScoreSettings read = parse_description(describe(settings, grid));
    EXPECT_EQ(read.resolution, settings.resolution);
    EXPECT_EQ(read.family.cap.width, settings.family.cap.width);
    EXPECT_EQ(read.directions.back().unit.y, settings.directions.back().unit.y);
    EXPECT_EQ(describe(read, grid), describe(settings, grid));
  }
}

TEST(ScoreDescription, DamageIsRefusedOrLeavesAValidScore) {
  std::mt19937 random(2);
  const std::string alphabet = "0123456789-e.,:\"[]{}x";
  int refused = 0;
  for (int i = 0; i < 400; ++i) {
    std::string text = describe({.family = {.series_order = 24}}, grid);
    text.replace(random() % 400, random() % 3, 1, alphabet[random() % alphabet.size()]);
    try {
      EXPECT_EQ(ScoreLayout(parse_description(text)).volumes, 43) << text;
    } catch (const std::invalid_argument&) {
      ++refused;
    }
  }
  EXPECT_GT(refused, 100);
}

TEST(DirectionList, ABadLineIsNamed) {
  for (const char* text : {"1 0 0\n0 1\n", "1 0 0\n0 0 0\n", "1 0 0\nx y z\n", "\n0,5 0,5 0,7"}) {
    EXPECT_THAT([=] { parse_direction_list(text); },
                ThrowsMessage<std::invalid_argument>(HasSubstr("line 2")));
  }
}

}  // namespace
}  // namespace orisco::score_io
