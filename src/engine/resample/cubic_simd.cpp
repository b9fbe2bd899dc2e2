#include "orisco/engine/resample/cubic_simd.h"

#include <algorithm>

#include "orisco/engine/prefetch.h"

// Highway compiles this file once for each vector unit.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "orisco/engine/resample/cubic_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace orisco::engine::simd::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Narrow = hn::CappedTag<float, patch_step>;
using Single = hn::CappedTag<float, 1>;

template <typename Tag>
HWY_INLINE void blend_four(Tag d, const std::array<const float*, 4>& rows,
                           const std::array<float, 4>& weights, int x, float* result) {
  auto sum = hn::Set(d, weights[0]) * hn::LoadU(d, rows[0] + x);
  for (int t = 1; t < 4; ++t) {
    sum = hn::MulAdd(hn::Set(d, weights[t]), hn::LoadU(d, rows[t] + x), sum);
  }
  hn::StoreU(sum, d, result + x);
}

/// Interpolates a patch along z, then x, and then y. The planes between stay in the first cache.
class PatchInterpolator {
 public:
  explicit PatchInterpolator(const Interpolation& plan)
      : plan_(plan),
        width_((plan.patch.size(0) + patch_step - 1) / patch_step * patch_step),
        first_x_(plan.taps[0].empty() ? plan.source.begin[0] : plan.taps[0][0].first) {
    for (int x = 0; x < width_ && !plan.taps[0].empty(); ++x) {
      const CubicTaps& taps = plan.taps[0][std::min(x, plan.patch.size(0) - 1)];
      if (x % lanes == 0) {
        starts_[x / lanes] = taps.first - first_x_;
      }
      shifts_[x] = taps.first - first_x_ - starts_[x / lanes];
      for (int t = 0; t < 4; ++t) {
        weights_[t][x] = taps.weights[t];
      }
    }
    for (int t = 0; t < 4 && !plan.taps[2].empty(); ++t) {
      planes_[t] = mirrored(plan.taps[2][0].first + t, plan.size[2]);
    }
    for (int i = 0; i < plan.patch.size(1) + 3 && !plan.taps[1].empty(); ++i) {
      rows_[i] = mirrored(plan.taps[1][0].first + i, plan.size[1]) - plan.source.begin[1];
    }
  }

  // NOLINTNEXTLINE(readability-non-const-parameter): written through `last`.
  void run(View<const float> image, float* result) {
    if (!image) {
      std::fill_n(result, width_ * plan_.patch.size(1), 0);
      return;
    }
    const Matrix<float> last{result, width_};
    const Matrix<float> wide = plan_.taps[1].empty() ? last : Matrix<float>{wide_.data(), width_};
    if (plan_.taps[0].empty()) {
      along_z(image, wide);
    } else {
      along_z(image, {&flat_[plan_.source.begin[0] - first_x_], flat_stride()});
      mirror_rows();
      along_x(wide);
    }
    if (!plan_.taps[1].empty()) {
      along_y(last);
    }
  }

  /// Only the top plane: the patch below has used the others.
  HWY_INLINE void prefetch_source(View<const float> image) const {
    const Box& source = plan_.source;
    for (int y = source.begin[1]; y < source.end[1]; ++y) {
      prefetch(&image(source.begin[0], y, source.end[2] - 1), source.size(0));
    }
  }

 private:
  static constexpr int lanes = static_cast<int>(hn::MaxLanes(Narrow()));
  static constexpr std::size_t room =
      std::size_t{tallest_patch + 4} * (widest_patch + 2 * patch_step);

  std::ptrdiff_t flat_stride() const { return width_ + patch_step; }

  /// Calls step(tag, x, y) all over the source, column by column of vectors.
  template <typename Step>
  HWY_INLINE void for_each_in_source(const Step& step) const {
    const int count = plan_.source.size(0);
    const int rows = plan_.source.size(1);
    const auto cover = [&](auto d) HWY_ATTR {
      constexpr int length = static_cast<int>(hn::MaxLanes(decltype(d)()));
      for (int y = 0; y < rows; ++y) {
        for (int x = 0; x < count; x += length) {
          step(d, std::min(x, count - length), y);
        }
      }
    };
    if (count >= lanes) {  // NOLINT(bugprone-branch-clone): the tags differ on wider units.
      cover(Narrow());
    } else if (count >= 4) {
      cover(hn::CappedTag<float, 4>());
    } else {
      cover(Single());
    }
  }

  void along_z(View<const float> image, Matrix<float> result) const {
    const auto plane = [&](int z) {
      return &image(plan_.source.begin[0], plan_.source.begin[1], z);
    };
    const std::ptrdiff_t stride = image.box.size(0);
    if (plan_.taps[2].empty()) {
      for_each_in_source([&, only = plane(plan_.source.begin[2])](auto d, int x, int y) HWY_ATTR {
        hn::StoreU(hn::LoadU(d, only + y * stride + x), d, result.data + y * result.stride + x);
      });
      return;
    }
    const std::array p{plane(planes_[0]), plane(planes_[1]), plane(planes_[2]), plane(planes_[3])};
    for_each_in_source([&, weights = plan_.taps[2][0].weights](auto d, int x, int y) HWY_ATTR {
      const std::ptrdiff_t row = y * stride;
      blend_four(d, {p[0] + row, p[1] + row, p[2] + row, p[3] + row}, weights, x,
                 result.data + y * result.stride);
    });
  }

  void mirror_rows() {
    const auto mirror = [&](int begin, int end) {
      for (int x = begin; x < end; ++x) {
        const int from = mirrored(x, plan_.size[0]) - first_x_;
        for (int y = 0; y < plan_.source.size(1); ++y) {
          flat_[y * flat_stride() + x - first_x_] = flat_[y * flat_stride() + from];
        }
      }
    };
    mirror(first_x_, 0);
    mirror(plan_.size[0], plan_.taps[0].back().first + 4);
  }

  /// The old grid is no finer, so each tap of a vector's results lies within one vector.
  void along_x(Matrix<float> result) const {
    const Narrow d;
    const int rows = plan_.source.size(1);
    const std::ptrdiff_t stride = flat_stride();
    for (int x = 0; x < width_; x += lanes) {
      const auto shifts = hn::SetTableIndices(d, &shifts_[x]);
      const std::array weights{hn::LoadU(d, &weights_[0][x]), hn::LoadU(d, &weights_[1][x]),
                               hn::LoadU(d, &weights_[2][x]), hn::LoadU(d, &weights_[3][x])};
      const float* row = &flat_[starts_[x / lanes]];
      for (int y = 0; y < rows; ++y, row += stride) {
        auto sum = weights[0] * hn::TableLookupLanes(hn::LoadU(d, row), shifts);
        for (int t = 1; t < 4; ++t) {
          sum = hn::MulAdd(weights[t], hn::TableLookupLanes(hn::LoadU(d, row + t), shifts), sum);
        }
        hn::StoreU(sum, d, result.data + y * result.stride + x);
      }
    }
  }

  void along_y(Matrix<float> result) const {
    const int width = width_;
    const int first = plan_.taps[1][0].first;
    for (const CubicTaps taps : plan_.taps[1]) {
      const auto row = [&](int t) {
        return wide_.data() + std::ptrdiff_t{rows_[taps.first - first + t]} * width;
      };
      const std::array rows{row(0), row(1), row(2), row(3)};
      for (int x = 0; x < width; x += lanes) {
        blend_four(Narrow(), rows, taps.weights, x, result.data);
      }
      result.data += result.stride;
    }
  }

  const Interpolation& plan_;
  int width_;
  /// The old index of the first column of `flat_`.
  int first_x_;
  std::array<int, 4> planes_{};
  /// For the old rows from the patch's first tap on, their places in `wide_`.
  std::array<int, tallest_patch + 3> rows_{};
  /// For each vector its first column in `flat_`; for each x its first tap in there, and weights.
  std::array<int, widest_patch> starts_;
  std::array<std::int32_t, widest_patch> shifts_;
  std::array<std::array<float, widest_patch>, 4> weights_;
  alignas(64) std::array<float, room> flat_;
  alignas(64) std::array<float, room> wide_;
};

void interpolate(const Interpolation& plan, std::span<const View<const float>> images,
                 Matrix<float> result) {
  PatchInterpolator interpolator(plan);
  // The sources are many short rows, which the processor does not foresee.
  constexpr std::size_t ahead = 2;
  for (std::size_t i = 0; i < images.size() + ahead; ++i) {
    if (i < images.size() && images[i]) {
      interpolator.prefetch_source(images[i]);
    }
    if (i >= ahead) {
      interpolator.run(images[i - ahead], result.data);
      result.data += result.stride;
    }
  }
}

}  // namespace
}  // namespace orisco::engine::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace orisco::engine::simd {

HWY_EXPORT(interpolate);

void interpolate(const Interpolation& plan, std::span<const View<const float>> images,
                 Matrix<float> result) {
  HWY_DYNAMIC_DISPATCH(interpolate)(plan, images, result);
}

}  // namespace orisco::engine::simd
#endif
