#include <cmath>

#include <gtest/gtest.h>
#include <vtkImageData.h>
#include <vtkNew.h>
#include <vtkPNGReader.h>

#include "orisco/engine/grid.h"
#include "render/drawing/window.h"
#include "render/pictures/preview.h"
#include "render/pictures/wavelet_preview.h"
#include "support/files.h"

namespace orisco::render {
namespace {

using Direction = std::array<float, 3>;

/// The pixels of one colour, with y running down.
struct Patch {
  double count = 0;
  double x = 0;
  double y = 0;
  Box bounds{{100000, 100000, 0}, {0, 0, 1}};
};

/// Looks at the rows from `top` to `bottom`, which are shares of the picture's height.
Patch find(const std::string& png, const Vector3& colour, double top = 0, double bottom = 1) {
  const test::TemporaryFolder folder;
  test::write_file(folder / "a.png", png);
  const vtkNew<vtkPNGReader> reader;
  reader->SetFileName((folder / "a.png").c_str());
  reader->Update();
  const int* size = reader->GetOutput()->GetDimensions();
  const auto* pixel = static_cast<const unsigned char*>(reader->GetOutput()->GetScalarPointer());
  Patch patch;
  for (int y = size[1] - 1; y >= 0; --y) {
    for (int x = 0; x < size[0]; ++x, pixel += 3) {
      const Vector3 seen{pixel[0] / 255.0, pixel[1] / 255.0, pixel[2] / 255.0};
      if (y >= top * size[1] && y < bottom * size[1] && length(seen - colour) < 0.1) {
        patch.count += 1;
        patch.x += (x - patch.x) / patch.count;
        patch.y += (y - patch.y) / patch.count;
        patch.bounds = hull(patch.bounds, {{x, y, 0}, {x + 1, y + 1, 1}});
      }
    }
  }
  return patch;
}

/// A grid of 60 units a side, around the origin.
Grid centred(const Index3& size, const std::array<Vector3, 3>& axes) {
  Grid grid{size, {60.0 / size[0], 60.0 / size[1], 60.0 / size[2]}, axes};
  grid.origin = -0.5 * grid.position({size[0] - 1.0, size[1] - 1.0, size[2] - 1.0});
  return grid;
}

/// A red ball to the left, front and head of a green one.
std::string two_balls(const Grid& grid) {
  Projections projections(grid);
  const Vector3 red{12, -12, 12};
  for (int i = 0; i < grid.box().count(); ++i) {
    const int x = i % grid.size[0];
    const int y = i / grid.size[0] % grid.size[1];
    const int z = i / grid.size[0] / grid.size[1];
    const Vector3 place = grid.position({1.0 * x, 1.0 * y, 1.0 * z});
    const float value = std::min(length(place - red), length(place + red)) < 8 ? 1 : 0;
    const Direction direction = dot(place, red) > 0 ? Direction{1, 0, 0} : Direction{0, -1, 0};
    const Box voxel{{x, y, z}, {x + 1, y + 1, z + 1}};
    projections.add({&value, voxel}, {&direction, voxel});
  }
  return preview_png(Projections(grid), projections);
}

TEST(Preview, ViewsAreRadiologicalAndTrueToShapeOnAnyGrid) {
  const double c = std::cos(0.25);
  const double s = std::sin(0.25);
  for (const Grid& grid : {centred({60, 60, 60}, {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}}),
                           centred({40, 90, 60}, {{{0, 0, -1}, {-1, 0, 0}, {0, -1, 0}}}),
                           centred({60, 60, 40}, {{{-1, 0, 0}, {0, c, s}, {0, -s, c}}})}) {
    const std::string png = two_balls(grid);
    for (int view = 0; view < 3; ++view) {
      const double top = 0.03 + 0.315 * view;
      const Patch red = find(png, {1, 0.2, 0.2}, top, top + 0.3);
      const Patch green = find(png, {0.2, 1, 0.2}, top, top + 0.3);
      ASSERT_GT(std::min(red.count, green.count), 3000);
      // The patient's left is on the right; from the side, the front is on the left.
      EXPECT_GT((view == 2 ? -1 : 1) * (red.x - green.x), 100) << view;
      EXPECT_GT(green.y - red.y, 100) << view;
      EXPECT_NEAR(1.0 * red.bounds.size(0) / red.bounds.size(1), 1, 0.15) << view;
    }
  }
}

TEST(Preview, OddTitlesAndImagesPassInSilence) {
  const Grid grid{{1, 3, 2}, {0.0003, 0.0003, 0.001}};
  const std::vector<float> values(6, 7);
  Projections constant(grid, Projections::Kind::minimum);
  constant.add({values.data(), grid.box()});
  testing::internal::CaptureStderr();
  const std::string png =
      preview_png(constant, constant, {"\xff\xc3 $x$ 血管\n" + std::string(900, 'w'), "", true});
  EXPECT_EQ(testing::internal::GetCapturedStderr(), "");
  EXPECT_GT(find(png, {0.5, 0.5, 0.5}).count, 100000);
}

TEST(Projections, KeepTheExtremeOfFiniteVoxelsInAnyOrder) {
  const Grid grid{{2, 1, 3}};
  const std::vector<float> values{1, NAN, -4, 2, INFINITY, 5};
  for (const auto kind : {Projections::Kind::maximum, Projections::Kind::minimum}) {
    Projections projections(grid, kind);
    for (const int z : {2, 0, 1}) {
      projections.add({&values[2 * z], {{0, 0, z}, {2, 1, z + 1}}});
    }
    const bool maximum = kind == Projections::Kind::maximum;
    EXPECT_EQ(projections.along(2)(0, 0, 0).value, maximum ? 1 : -4);
    EXPECT_EQ(projections.along(2)(1, 0, 0).value, maximum ? 5 : 2);
    EXPECT_EQ(projections.along(0)(0, 0, 2).value, 5);
    EXPECT_TRUE(std::isnan(projections.along(1)(1, 0, 0).value));
    EXPECT_THROW(projections.add({values.data(), {{0, 0, 3}, {2, 1, 4}}}), std::invalid_argument);
  }
}

TEST(Projections, OfAHugeImageAreSmallAndKeepOneVoxel) {
  Projections projections(Grid{{20000, 20000, 5000}});
  const float value = 1;
  projections.add({&value, {{19999, 9000, 7}, {20000, 9001, 8}}});
  EXPECT_EQ(std::ranges::count(projections.along(2), value, &Projections::Pixel::value), 1);
  EXPECT_LT(projections.along(2).box.count(), 1000000);
}

TEST(Window, LeavesOutPaddingAirAndMetal) {
  const Grid grid{{1000, 1, 1}};
  std::vector<float> values(1000, -3024);
  for (int i = 0; i < 400; ++i) {
    values[i] = static_cast<float>(3 * i);
    values[400 + i] = static_cast<float>(-1000 + i % 20);
  }
  values[999] = 30000;
  Projections projections(grid);
  projections.add({values.data(), grid.box()});
  EXPECT_NEAR(scan_window(projections).low, -50, 100);
  EXPECT_NEAR(scan_window(projections).high, 1200, 50);
}

TEST(WaveletPreview, DrawsCurvesAndSignsWhereTheyBelong) {
  const std::string plot = wavelet_png({{"early", {0, 1, 0, 0, 0}}, {"late", {0, 0, 0, 1, 0}}}, {});
  const Patch early = find(plot, {0, 0.45, 0.7}, 0.3, 0.7);
  const Patch late = find(plot, {0.84, 0.37, 0}, 0.3, 0.7);
  ASSERT_GT(std::min(early.count, late.count), 100);
  EXPECT_GT(late.x - early.x, 300);

  const std::string cut = wavelet_png({}, {{"cut", 2, 2, {-3, 0, 0, 3}}});
  const Patch positive = find(cut, {0.5, 0.02, 0.1}, 0, 0.85);
  const Patch negative = find(cut, {0.05, 0.22, 0.5}, 0, 0.85);
  EXPECT_GT(positive.x - negative.x, 100);
  EXPECT_GT(negative.y - positive.y, 100);
}

TEST(WaveletPreview, RefusesBadData) {
  EXPECT_THROW(wavelet_png({{"a", {0, 1}}, {"b", {0, 1, 2}}}, {}), std::invalid_argument);
  EXPECT_THROW(wavelet_png({{"a", {0, NAN}}}, {}), std::invalid_argument);
  EXPECT_THROW(wavelet_png({}, {{"cut", 2, 2, {1}}}), std::invalid_argument);
}

}  // namespace
}  // namespace orisco::render
