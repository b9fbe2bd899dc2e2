#include "orisco/engine/resample/bundles_simd.h"

#include <algorithm>

#include "orisco/engine/prefetch.h"
#include "orisco/engine/resample/transpose_simd.h"

// Highway compiles this file once for each vector unit.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "orisco/engine/resample/bundles_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace orisco::engine::simd::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<float, 16>;
constexpr int lanes = static_cast<int>(hn::MaxLanes(Tag()));

/// Blends four runs of so many bundles.
HWY_INLINE void blend_bundles(const std::array<const Bundle*, 4> runs,
                              const std::array<float, 4> weights, int count, Bundle* result) {
  const Tag d;
  for (int i = 0; i < count; ++i) {
    for (int k = 0; k < bundle_size; k += lanes) {
      auto sum = hn::Set(d, weights[0]) * hn::LoadU(d, &runs[0][i][k]);
      for (int t = 1; t < 4; ++t) {
        sum = hn::MulAdd(hn::Set(d, weights[t]), hn::LoadU(d, &runs[t][i][k]), sum);
      }
      hn::StoreU(sum, d, &result[i][k]);
    }
  }
}

/// Interpolates a patch along z, then x, and then y, row by row.
class BundleInterpolator {
 public:
  BundleInterpolator(const Interpolation& plan, const BundleWindow& image) : plan_(plan) {
    for (int t = 0; t < 4; ++t) {
      planes_[t] =
          image.plane(plan.taps[2].empty() ? plan.source.begin[2]
                                           : mirrored(plan.taps[2][0].first + t, plan.size[2]));
    }
  }

  void run(int width, Matrix<float> result) {
    const auto row = [&](int y) { return ring_[y & 3].data(); };
    int next = plan_.taps[1].empty() ? 0 : plan_.taps[1][0].first;
    for (int i = 0; i < plan_.patch.size(1); ++i, result.data += width) {
      if (plan_.taps[1].empty()) {
        along_z_and_x(plan_.patch.begin[1] + i, done_.data());
      } else {
        const int y = plan_.taps[1][i].first;
        for (; next < y + 4; ++next) {
          along_z_and_x(mirrored(next, plan_.size[1]), row(next));
        }
        blend_bundles({row(y), row(y + 1), row(y + 2), row(y + 3)}, plan_.taps[1][i].weights,
                      plan_.patch.size(0), done_.data());
      }
      simd::transpose(done_[0].data(), bundle_size, plan_.patch.size(0), bundle_size, result.data,
                      result.stride);
    }
  }

 private:
  void along_z(int y, Bundle* result) const {
    const auto row = [&](int t) {
      return &planes_[t](plan_.source.begin[0], y, planes_[t].box.begin[2]);
    };
    if (plan_.taps[2].empty()) {
      std::copy_n(row(0), plan_.source.size(0), result);
    } else {
      blend_bundles({row(0), row(1), row(2), row(3)}, plan_.taps[2][0].weights,
                    plan_.source.size(0), result);
    }
  }

  void along_z_and_x(int y, Bundle* result) {
    if (plan_.taps[0].empty()) {
      return along_z(y, result);
    }
    const auto at = [&, first = plan_.taps[0][0].first](int x) { return &flat_[x - first]; };
    along_z(y, at(plan_.source.begin[0]));
    for (int x = plan_.taps[0][0].first; x < 0; ++x) {
      *at(x) = *at(mirrored(x, plan_.size[0]));
    }
    for (int x = plan_.size[0]; x < plan_.taps[0].back().first + 4; ++x) {
      *at(x) = *at(mirrored(x, plan_.size[0]));
    }
    for (const CubicTaps& taps : plan_.taps[0]) {
      const Bundle* first = at(taps.first);
      blend_bundles({first, first + 1, first + 2, first + 3}, taps.weights, 1, result++);
    }
  }

  const Interpolation& plan_;
  std::array<View<Bundle>, 4> planes_;
  /// One old row at the patch's plane, the last four at its columns, and one new row.
  alignas(64) std::array<Bundle, widest_patch + 3> flat_;
  alignas(64) std::array<std::array<Bundle, widest_patch + 1>, 4> ring_;
  alignas(64) std::array<Bundle, widest_patch> done_;
};

void interpolate_bundles(const Interpolation& plan, const BundleWindow& image, int width,
                         Matrix<float> result) {
  BundleInterpolator(plan, image).run(width, result);
}

/// The old rows that one new row is blended from.
class SourceRows {
 public:
  SourceRows(const Interpolation& plan, const BundleWindow& image) {
    const auto for_each_tap = [&](int axis, const auto& visit) {
      if (plan.taps[axis].empty()) {
        return visit(plan.patch.begin[axis], 1.0F);
      }
      const CubicTaps& taps = plan.taps[axis][0];
      for (int t = 0; t < 4; ++t) {
        visit(mirrored(taps.first + t, plan.size[axis]), taps.weights[t]);
      }
    };
    for_each_tap(2, [&](int z, float weight_of_plane) {
      const View<Bundle> plane = image.plane(z);
      first_x_ = plane.box.begin[0];
      for_each_tap(1, [&](int y, float weight) {
        rows_[count_] = &plane(first_x_, y, z);
        weights_[count_++] = weight_of_plane * weight;
      });
      next_rows_[planes_++] =
          &plane(first_x_, std::min(plan.source.end[1], plane.box.end[1] - 1), z);
    });
  }

  HWY_INLINE void blend(int x, Bundle& result) const {
    const Tag d;
    std::array<hn::Vec<Tag>, bundle_size / lanes> sums;
    sums.fill(hn::Zero(d));
    // What is picked in one row is mostly picked in the next as well.
    for (int plane = 0; plane < planes_; ++plane) {
      prefetch(next_rows_[plane][x - first_x_].data(), bundle_size / 2 + 1);
    }
    for (int row = 0; row < count_; ++row) {
      const Bundle& bundle = rows_[row][x - first_x_];
      for (std::size_t v = 0; v < sums.size(); ++v) {
        sums[v] = hn::MulAdd(hn::Set(d, weights_[row]), hn::LoadU(d, &bundle[v * lanes]), sums[v]);
      }
    }
    for (std::size_t v = 0; v < sums.size(); ++v) {
      hn::StoreU(sums[v], d, &result[v * lanes]);
    }
  }

 private:
  int count_ = 0;
  int planes_ = 0;
  int first_x_ = 0;
  std::array<const Bundle*, 4> next_rows_;
  std::array<const Bundle*, 16> rows_;
  std::array<float, 16> weights_;
};

void pick_bundles(const Interpolation& plan, const BundleWindow& image, std::span<const int> xs,
                  Bundle* result) {
  const SourceRows rows(plan, image);
  if (plan.taps[0].empty()) {
    for (const int x : xs) {
      rows.blend(x, *result++);
    }
    return;
  }
  // Neighbours share most of their columns.
  alignas(64) std::array<Bundle, 4> ring;
  const auto column = [&](int x) { return &ring[x & 3]; };
  int next = plan.taps[0][0].first;
  for (const int x : xs) {
    const CubicTaps& taps = plan.taps[0][x - plan.patch.begin[0]];
    const int first = taps.first;
    for (next = std::max(next, first); next < first + 4; ++next) {
      rows.blend(mirrored(next, plan.size[0]), *column(next));
    }
    blend_bundles({column(first), column(first + 1), column(first + 2), column(first + 3)},
                  taps.weights, 1, result++);
  }
}

}  // namespace
}  // namespace orisco::engine::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace orisco::engine::simd {

HWY_EXPORT(interpolate_bundles);
HWY_EXPORT(pick_bundles);

void interpolate_bundles(const Interpolation& plan, const BundleWindow& image, int width,
                         Matrix<float> result) {
  HWY_DYNAMIC_DISPATCH(interpolate_bundles)(plan, image, width, result);
}

void pick_bundles(const Interpolation& plan, const BundleWindow& image, std::span<const int> xs,
                  Bundle* result) {
  HWY_DYNAMIC_DISPATCH(pick_bundles)(plan, image, xs, result);
}

}  // namespace orisco::engine::simd
#endif
