// One file, because each that includes ITK is slow to compile. It is built as C++17.

#include <future>
#include <sstream>

#include <gmock/gmock.h>
#include <itkInverseOrientationScoreImageFilter.h>
#include <itkOrientationScoreCenterlineFilter.h>
#include <itkOrientationScoreEnhancementImageFilter.h>
#include <itkOrientationScoreImageFilter.h>
#include <itkOrientationScoreSegmentationImageFilter.h>
#include <itkOrientationScoreTraceFilter.h>
#include <itkOrientationScoreVesselnessImageFilter.h>
#include <itkStreamingImageFilter.h>
#include <itkZernikeWaveletImageSource.h>

#include "support/images.h"

namespace orisco {
namespace {

using FloatImage = itk::Image<float, 3>;
using VesselnessFilter = itk::OrientationScoreVesselnessImageFilter<FloatImage, FloatImage>;
using ScoreFilter = itk::OrientationScoreImageFilter<FloatImage>;
using InverseFilter = itk::InverseOrientationScoreImageFilter<>;
using EnhancementFilter = itk::OrientationScoreEnhancementImageFilter<FloatImage>;
using WaveletSource = itk::ZernikeWaveletImageSource<>;

const Vector3 axis = normalized({1, 2, 0.5});

/// Whole numbers, so that every pixel type holds them.
const test::Image& scene() {
  static const test::Image image = test::mapped(
      test::with_noise(
          test::drawn(test::oblique({{36, 33, 40}, {0.8, 0.8, 1}}), test::tube(axis, 2.4)), 10),
      [](float value) { return std::round(value); });
  return image;
}

/// With a start index that is not zero.
template <typename Pixel = float>
auto to_itk(const test::Image& from) {
  auto image = itk::Image<Pixel, 3>::New();
  itk::ImageRegion<3> region({{-5, 7, 100}}, {});
  itk::Matrix<double, 3, 3> direction;
  const Vector3 zero = from.grid.position({5, -7, -100});
  for (int i = 0; i < 3; ++i) {
    region.SetSize(i, from.grid.size[i]);
    for (int row = 0; row < 3; ++row) {
      direction(row, i) = from.grid.axes[i][row];
    }
  }
  image->SetRegions(region);
  image->SetSpacing(from.grid.spacing.data());
  image->SetDirection(direction);
  image->SetOrigin(std::array{zero.x, zero.y, zero.z}.data());
  image->Allocate();
  std::transform(from.voxels.begin(), from.voxels.end(), image->GetBufferPointer(),
                 [](float value) { return static_cast<Pixel>(value); });
  return image;
}

template <typename ImageType>
auto values(const ImageType* image) {
  return std::vector(image->GetBufferPointer(),
                     image->GetBufferPointer() + image->GetPixelContainer()->Size());
}

template <typename Pointer>
auto result(const Pointer& filter) {
  filter->Update();
  return values(filter->GetOutput());
}

template <typename Filter>
typename Filter::Pointer ready() {
  auto filter = Filter::New();
  if constexpr (std::is_same_v<Filter, InverseFilter>) {
    const auto score = ready<ScoreFilter>();
    score->Update();
    filter->SetInput(score->GetOutput());
  } else if constexpr (std::is_same_v<Filter, WaveletSource>) {
    filter->SetSize(itk::Size<3>{{15, 16, 17}});
  } else {
    filter->SetInput(to_itk(scene()));
  }
  return filter;
}

template <typename Filter>
class ItkFilter : public testing::Test {};
using Filters =
    testing::Types<VesselnessFilter, ScoreFilter, InverseFilter, EnhancementFilter, WaveletSource>;
TYPED_TEST_SUITE(ItkFilter, Filters, testing::internal::DefaultNameGenerator);

TYPED_TEST(ItkFilter, StreamedInEightPiecesEqualsWhole) {
  using Output = typename TypeParam::OutputImageType;
  const auto filter = ready<TypeParam>();
  const auto streamer = itk::StreamingImageFilter<Output, Output>::New();
  streamer->SetInput(filter->GetOutput());
  streamer->SetNumberOfStreamDivisions(8);
  EXPECT_TRUE(result(streamer) == result(ready<TypeParam>()));
  EXPECT_LT(filter->GetOutput()->GetBufferedRegion().GetSize(2), 6);
}

TYPED_TEST(ItkFilter, ReportsProgressAbortsAndRunsOnlyAfterAChange) {
  const auto filter = ready<TypeParam>();
  std::vector<float> shares;
  bool abort = true;
  filter->AddObserver(itk::ProgressEvent(),
                      [&, raw = filter.GetPointer()](const itk::EventObject&) {
                        shares.push_back(raw->GetProgress());
                        raw->SetAbortGenerateData(abort && shares.back() > 0);
                      });
  EXPECT_THROW(filter->Update(), itk::ProcessAborted);
  abort = false;
  shares.clear();
  filter->SetNumberOfWorkUnits(1);
  filter->Update();
  EXPECT_GT(shares.size(), 4);
  EXPECT_TRUE(std::is_sorted(shares.begin(), shares.end()));
  EXPECT_EQ(shares.back(), 1);
  shares.clear();
  filter->Update();
  EXPECT_TRUE(shares.empty());
}

TYPED_TEST(ItkFilter, TwoRunAtOnce) {
  const auto first = ready<TypeParam>();
  const auto second = ready<TypeParam>();
  auto other = std::async(std::launch::async, [&] { return result(second); });
  EXPECT_TRUE(result(first) == other.get());
  std::ostringstream printed;
  first->Print(printed);
  EXPECT_THAT(printed.str(), testing::StartsWith(first->GetNameOfClass()));
}

TEST(ItkVesselness, EqualsTheCoreForAnyPixelTypeAndLeavesTheInputAlone) {
  const std::vector<float> expected = vesselness(scene().scan());
  const auto floats = ready<VesselnessFilter>();
  EXPECT_EQ(result(floats), expected);
  EXPECT_EQ(values(floats->GetInput()), scene().voxels);
  EXPECT_EQ(floats->GetOutput()->GetOrigin(), floats->GetInput()->GetOrigin());
  EXPECT_EQ(floats->GetOutput()->GetSpacing(), floats->GetInput()->GetSpacing());
  EXPECT_EQ(floats->GetOutput()->GetDirection(), floats->GetInput()->GetDirection());
  const auto shorts = itk::OrientationScoreVesselnessImageFilter<itk::Image<short, 3>>::New();
  shorts->SetInput(to_itk<short>(scene()));
  EXPECT_EQ(result(shorts), expected);
}

TEST(ItkVesselness, GivesRadiusAndPhysicalDirectionWhenAsked) {
  const auto filter = ready<VesselnessFilter>();
  EXPECT_THROW(filter->GetRadiusOutput()->Update(), itk::ExceptionObject);
  filter->ComputeRadiusOn();
  filter->ComputeDirectionOn();
  filter->GetDirectionOutput()->Update();
  const itk::Index<3> centre{{13, 23, 120}};
  const auto n = filter->GetDirectionOutput()->GetPixel(centre);
  EXPECT_GT(dot({n[0], n[1], n[2]}, axis), 0.996);
  EXPECT_NEAR(filter->GetRadiusOutput()->GetPixel(centre), 2.4, 0.48);
}

TEST(ItkVesselness, FollowsItsSettersAndMask) {
  const auto filter = ready<VesselnessFilter>();
  filter->SetRadiusRange(1, 3);
  filter->SetWindow(0, 90);
  filter->SetContrast(80);
  const test::Image mask = test::sampled(scene().grid, [](const Vector3& p) { return p.x > 0; });
  filter->SetMaskImage(to_itk<unsigned char>(mask));
  VesselnessSettings settings{1, 3};
  settings.window = {0, 90};
  settings.contrast = 80;
  EXPECT_EQ(result(filter), vesselness(masked(scene().scan(), mask.scan()), settings));
  const auto time = filter->GetMTime();
  filter->SetRadiusRange(1, 3);
  EXPECT_EQ(filter->GetMTime(), time);
  filter->SetRadiusRange(3, 1);
  EXPECT_THAT([&] { filter->Update(); }, testing::ThrowsMessage<itk::ExceptionObject>(
                                             testing::HasSubstr("above the maximum")));
}

TEST(ItkCenterlines, GivesATubeThatHoldsTheVesselAndFollowsChanges) {
  using Filter = itk::OrientationScoreCenterlineFilter<itk::Image<short, 3>>;
  const auto filter = Filter::New();
  filter->SetInput(to_itk<short>(scene()));
  filter->Update();
  const auto is_inside = [&](const Vector3& offset) {
    const Vector3 at = scene().grid.position({18, 16, 20}) + offset;
    return filter->GetOutput()->IsInsideInWorldSpace(
        itk::Point<double, 3>(std::array{at.x, at.y, at.z}), 1);
  };
  ASSERT_EQ(filter->GetOutput()->GetNumberOfChildren(), 1U);
  EXPECT_TRUE(is_inside(6 * axis + 2 * tangents(axis).first));
  EXPECT_FALSE(is_inside(6 * axis + 2.8 * tangents(axis).first));

  filter->SetMinimumLength(10);
  filter->Update();
  EXPECT_EQ(filter->GetOutput()->GetNumberOfChildren(), 1U);
  filter->FromMaskOn();
  EXPECT_THROW(filter->Update(), itk::ExceptionObject);
}

TEST(ItkTrace, MeasuresTheTubeBetweenItsPoints) {
  const auto filter = itk::OrientationScoreTraceFilter<itk::Image<short, 3>>::New();
  filter->SetInput(to_itk<short>(scene()));
  EXPECT_THROW(filter->Update(), itk::ExceptionObject);
  std::vector<itk::Point<double, 3>> points;
  for (const double along : {-8, 8}) {
    const Vector3 at = scene().grid.position({18, 16, 20}) + along * axis + tangents(axis).first;
    points.emplace_back(std::array{at.x, at.y, at.z});
  }
  filter->SetPoints(points);
  filter->Update();
  EXPECT_NEAR(measure(filter->GetLumen()).length, 16, 0.3);
  EXPECT_NEAR(filter->GetOutput()->GetPoints().at(10).GetRadiusInObjectSpace(), 2.4, 0.15);
}

TEST(ItkSegmentation, FindsTheTubeWithinItsMaskAndSaysHowSureItIs) {
  const auto filter = itk::OrientationScoreSegmentationImageFilter<itk::Image<short, 3>>::New();
  filter->SetInput(to_itk<short>(scene()));
  const test::Image half = test::sampled(scene().grid, [](const Vector3& p) { return p.x > 0; });
  filter->SetMaskImage(to_itk<unsigned char>(half));
  EXPECT_THROW(filter->GetProbabilityOutput()->Update(), itk::ExceptionObject);
  filter->ComputeProbabilityOn();
  const std::vector<unsigned char> mask = result(filter);
  const std::vector<float> chances = values(filter->GetProbabilityOutput());
  const test::Image cover = test::drawn(scene().grid, test::tube(axis, 2.4));
  for (std::size_t i = 0; i < mask.size(); ++i) {
    const float share = cover.voxels[i] * half.voxels[i];
    if (share == 0 || share == 100) {
      ASSERT_EQ(mask[i], share / 100) << i;
      ASSERT_NEAR(chances[i], share / 100, 0.5) << i;
    }
  }
  EXPECT_EQ(filter->GetSummary().parts, 1);

  const std::ptrdiff_t voxels = filter->GetSummary().voxels;
  filter->SetThreshold(85);
  filter->Update();
  EXPECT_LT(filter->GetSummary().voxels, voxels);
}

template <typename Filter>
class ItkVesselFilter : public testing::Test {};
using ShortImage = itk::Image<short, 3>;
using VesselFilters =
    testing::Types<VesselnessFilter, itk::OrientationScoreSegmentationImageFilter<ShortImage>,
                   itk::OrientationScoreCenterlineFilter<ShortImage>,
                   itk::OrientationScoreTraceFilter<ShortImage>>;
TYPED_TEST_SUITE(ItkVesselFilter, VesselFilters, testing::internal::DefaultNameGenerator);

TYPED_TEST(ItkVesselFilter, GivesBackWhatWasSet) {
  const auto filter = TypeParam::New();
  EXPECT_FALSE(filter->GetRadiusRange() || filter->GetWindow() || filter->GetHollowVessels());
  filter->SetRadiusRange(1, 3);
  filter->SetWindow(5, 90);
  filter->SetModel("mr");
  filter->HollowVesselsOn();
  EXPECT_TRUE(filter->GetRadiusRange() == Interval({1, 3}));
  EXPECT_TRUE(filter->GetWindow() == Interval({5, 90}));
  EXPECT_EQ(filter->GetModel().value().name(), "mr");
  EXPECT_TRUE(filter->GetSettings().hollow);
}

TEST(ItkVesselness, GivesTheProbabilityOfTheSegmentation) {
  const auto filter = ready<VesselnessFilter>();
  EXPECT_THROW(filter->GetProbabilityOutput()->Update(), itk::ExceptionObject);
  filter->ComputeProbabilityOn();
  filter->Update();
  const auto segmentation = itk::OrientationScoreSegmentationImageFilter<ShortImage>::New();
  segmentation->SetInput(to_itk<short>(scene()));
  segmentation->ComputeProbabilityOn();
  segmentation->Update();
  EXPECT_EQ(values(filter->GetProbabilityOutput()), values(segmentation->GetProbabilityOutput()));
}

TEST(ItkCenterlines, ItsGroupIsThatOfAddChild) {
  Network network;
  network.branches.assign(5, {0, 1, {{{0, 0, 0}, 1}, {{1, 0, 0}, 1}}});
  const auto group = itk::orisco_detail::TubeGroup::New();
  itk::orisco_detail::FillGroup(*group, network);
  const std::unique_ptr<itk::SpatialObject<3>::ChildrenListType> tubes(group->GetChildren());
  int id = 0;
  for (const auto& tube : *tubes) {
    EXPECT_EQ(tube->GetId(), id++);
    EXPECT_EQ(tube->GetParent(), group.GetPointer());
  }
  EXPECT_EQ(id, 5);
  itk::orisco_detail::FillGroup(*group, {});
  EXPECT_EQ(group->GetNumberOfChildren(), 0U);
  EXPECT_FALSE(tubes->front()->HasParent());
}

TEST(ItkScore, ComesBackThroughTheInverse) {
  const auto score = ready<ScoreFilter>();
  score->SetNumberOfDirections(12);
  score->SetPart(ScorePart::real);
  const auto inverse = InverseFilter::New();
  inverse->SetInput(score->GetOutput());
  EXPECT_THROW(inverse->Update(), itk::ExceptionObject);
  inverse->SetScoreSettings(score->GetSettings());
  EXPECT_THAT(result(inverse), testing::Pointwise(testing::FloatNear(1e-3F), scene().voxels));
  EXPECT_EQ(score->GetOutput()->GetNumberOfComponentsPerPixel(), 7);
}

TEST(ItkWavelet, KernelAndSpectrumHoldTheSameEnergy) {
  const auto energy = [](bool spectrum) {
    const auto source = WaveletSource::New();
    source->SetSize(itk::Size<3>{{32, 32, 32}});
    source->SetWaveletDirection(axis);
    source->SetSpectrum(spectrum);
    double sum = 0;
    for (const std::complex<float> value : result(source)) {
      sum += std::norm(value);
    }
    return sum;
  };
  EXPECT_NEAR(energy(true) / (32 * 32 * 32) / energy(false), 1, 1e-4);
}

}  // namespace
}  // namespace orisco
