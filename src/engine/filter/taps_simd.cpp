#include "orisco/engine/filter/taps_simd.h"

#include <cstdlib>

// Highway compiles this file once for each vector unit.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "orisco/engine/filter/taps_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace orisco::engine::simd::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<float, tile_lanes>;
using Vec = hn::Vec<Tag>;
constexpr int lanes = static_cast<int>(hn::MaxLanes(Tag()));

/// So many sums fit in the registers, beside what they are made from.
constexpr int most_sums = lanes == tile_lanes ? 24 : 12;

template <std::size_t vectors>
using Vecs = std::array<Vec, vectors>;

void fold(const Band& band, std::ptrdiff_t frequency) {
  const Tag d;
  const std::ptrdiff_t reach = band.halo[2];
  const std::ptrdiff_t first = frequency * source_width(band.halo[2]) + 2 * reach;
  const std::span<const float* const> sources = band.sources;
  for (int z = 0; z <= reach; ++z) {
    float* sums = band.folded + folded_offset(band.halo, z, false, 0);
    float* differences = band.folded + folded_offset(band.halo, z, true, 0);
    for (const float* source : sources) {
      for (int lane = 0; lane < tile_lanes; lane += lanes, sums += lanes, differences += lanes) {
        const Vec below = hn::LoadU(d, source + first + lane - std::ptrdiff_t{2} * z);
        const Vec above = hn::LoadU(d, source + first + lane + std::ptrdiff_t{2} * z);
        hn::Store(below + above, d, sums);
        if (z > 0) {
          hn::Store(below - above, d, differences);
        }
      }
    }
  }
}

/// One frequency of a band.
struct Frequency {
  const Band& band;
  int kx;
  /// As [row][kernel][lane].
  float* products;
  std::ptrdiff_t row_size;
};

/// As many members of a group as are summed at once.
struct Pass {
  const KernelGroup& group;
  int first_member;
  void (*apply)(const Pass&, const Frequency&);
};

template <bool odd_in_y, std::size_t kernels, std::size_t vectors>
HWY_INLINE void sum_taps(const Pass& pass, int kx, const float* folded,
                         std::array<Vecs<vectors>, kernels>& sums) {
  const Tag d;
  const KernelGroup& group = pass.group;
  const std::size_t width = group.members.size();
  const float* taps = &group.taps[std::abs(kx) * group.offsets.size() * width + pass.first_member];
  for (const std::array<int, 2>& rows : group.offsets) {
    const auto pair = [&](std::size_t v) HWY_ATTR {
      const Vec below = hn::Load(d, folded + rows[0] + v * lanes);
      const Vec above = hn::Load(d, folded + rows[1] + v * lanes);
      return odd_in_y ? below - above : below + above;
    };
    // The inner loop is the shorter, since what it takes stays in registers.
    HWY_UNROLL(24)
    for (std::size_t i = 0; i < kernels * vectors; ++i) {
      const std::size_t k = kernels < vectors ? i % kernels : i / vectors;
      const std::size_t v = kernels < vectors ? i / kernels : i % vectors;
      sums[k][v] = hn::MulAdd(hn::Set(d, taps[k]), pair(v), sums[k][v]);
    }
    taps += width;
  }
}

/// The v-th vector of complex numbers times i, or times -i at a negative frequency.
template <std::size_t vectors>
HWY_INLINE Vec turned(const Vecs<vectors>& numbers, std::size_t v, int kx) {
  static constexpr std::array<float, tile_lanes + 2> signs{-1, 1,  -1, 1,  -1, 1,  -1, 1,  -1,
                                                           1,  -1, 1,  -1, 1,  -1, 1,  -1, 1};
#if HWY_TARGET == HWY_SCALAR
  const Vec swapped = numbers[v ^ 1U];
#else
  const Vec swapped = hn::Reverse2(Tag(), numbers[v]);
#endif
  return swapped * hn::LoadU(Tag(), &signs[v * lanes % 2 + (kx < 0 ? 1 : 0)]);
}

/// With a count that it knows, the compiler keeps the sums in registers.
template <std::size_t kernels, bool odd_in_y>
void apply_members(const Pass& pass, const Frequency& frequency) {
  const auto [band, kx, products, row_size] = frequency;
  constexpr std::size_t vectors = 4 * kernels <= most_sums ? 4 : 2;
  const KernelGroup::Member* members = &pass.group.members[pass.first_member];
  const std::size_t values = std::size_t{tile_lanes} * band.height;
  for (std::size_t first = 0; first < values; first += vectors * lanes) {
    std::array<Vecs<vectors>, kernels> sums;
    HWY_UNROLL(12)
    for (Vecs<vectors>& of_kernel : sums) {
      of_kernel.fill(hn::Zero(Tag()));
    }
    sum_taps<odd_in_y>(pass, kx, band.folded + first, sums);
    HWY_UNROLL(12)
    for (std::size_t k = 0; k < kernels; ++k) {
      const auto [place, odd_in_x] = members[k];
      HWY_UNROLL(8)
      for (std::size_t v = 0; v < vectors; ++v) {
        const std::size_t i = first + v * lanes;
        hn::Store(odd_in_x ? turned(sums[k], v, kx) : sums[k][v], Tag(),
                  products + i / tile_lanes * row_size + std::ptrdiff_t{place} * tile_lanes +
                      i % tile_lanes);
      }
    }
  }
}

template <int most>
Pass pass_of(const KernelGroup& group, int first_member, int count) {
  if constexpr (most > 1) {
    if (count < most) {
      return pass_of<most - 1>(group, first_member, count);
    }
  }
  return {group, first_member,
          group.odd_in_y ? apply_members<most, true> : apply_members<most, false>};
}

std::vector<Pass> passes_of(const std::vector<KernelGroup>& groups) {
  constexpr int most = most_sums / 2;
  std::vector<Pass> passes;
  for (const KernelGroup& group : groups) {
    const int size = static_cast<int>(group.members.size());
    for (int first = 0, parts = (size + most - 1) / most; parts > 0; --parts) {
      const int count = (size - first) / parts;
      passes.push_back(pass_of<most>(group, first, count));
      first += count;
    }
  }
  return passes;
}

void apply_kernels(const std::vector<KernelGroup>& groups, int kernels, const Band& band,
                   // NOLINTNEXTLINE(readability-non-const-parameter): written through a Frequency.
                   float* products, std::ptrdiff_t row_size) {
  const std::vector<Pass> passes = passes_of(groups);
  for (int index = 0; index < band.length;
       ++index, products += std::ptrdiff_t{kernels} * tile_lanes) {
    fold(band, index);
    const Frequency frequency{band, index <= band.length / 2 ? index : index - band.length,
                              products, row_size};
    for (const Pass& pass : passes) {
      pass.apply(pass, frequency);
    }
  }
}

}  // namespace
}  // namespace orisco::engine::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace orisco::engine::simd {

HWY_EXPORT(apply_kernels);

void apply_kernels(const std::vector<KernelGroup>& groups, int kernels, const Band& band,
                   float* products, std::ptrdiff_t row_size) {
  HWY_DYNAMIC_DISPATCH(apply_kernels)(groups, kernels, band, products, row_size);
}

}  // namespace orisco::engine::simd
#endif
