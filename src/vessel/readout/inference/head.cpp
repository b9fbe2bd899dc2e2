#include "orisco/vessel/readout/inference/head.h"

#include <bit>
#include <cmath>

#include "orisco/engine/values_simd.h"
#include "orisco/numeric/statistics.h"
#include "orisco/vessel/intensities.h"
#include "orisco/vessel/readout/pyramid/directions.h"

namespace orisco::vessel::readout {
namespace {

namespace head_row = kernels::head_row;

/// 1 up to a little beyond an end of the radii, and 0 well beyond. The argument is a logarithm.
float fade(float beyond) {
  return std::clamp((0.5F - beyond) / 0.35F, 0.0F, 1.0F);
}

/// For each row of a patch, a bit for each voxel that takes part and that the gate leaves open.
class OpenVoxels {
 public:
  OpenVoxels(View<const float> openness, View<const float> voxels, const Box& patch)
      : patch_(patch) {
    engine::for_each_row(patch, [&](int y, int z) {
      const float* first = &openness(patch.begin[0], y, z);
      std::uint64_t& bits = rows_[y - patch.begin[1]];
      bits = engine::simd::finite_bits_above(0, {first, first + patch.size(0)});
      for (std::uint64_t rest = bits; rest != 0; rest &= rest - 1) {
        const int i = std::countr_zero(rest);
        bits ^= static_cast<std::uint64_t>(std::isnan(voxels(patch.begin[0] + i, y, z))) << i;
      }
      if (bits != 0) {
        const Box run{{patch.begin[0] + std::countr_zero(bits), y, z},
                      {patch.begin[0] + static_cast<int>(std::bit_width(bits)), y + 1, z + 1}};
        hull_ = hull_.empty() ? run : hull(hull_, run);
      }
    });
  }

  const Box& box() const { return hull_; }

  /// The x of those in a row, until the next call.
  std::span<const int> in_row(int y) {
    std::size_t count = 0;
    for (std::uint64_t rest = rows_[y - patch_.begin[1]]; rest != 0; rest &= rest - 1) {
      xs_[count++] = patch_.begin[0] + std::countr_zero(rest);
    }
    return std::span(xs_).first(count);
  }

 private:
  Box patch_;
  Box hull_;
  std::array<std::uint64_t, pile[1]> rows_;
  std::array<int, pile[0]> xs_;
};

}  // namespace

Head::Head(const Pyramid& pyramid, const BoundModel& bound, const VesselnessSettings& settings,
           int threads)
    : pyramid_(pyramid),
      bound_(bound),
      normalisation_(settings),
      voxel_(to_float(median(pyramid.image.spacing))),
      least_(std::log(to_float(settings.min_radius.value()) / voxel_)),
      most_(std::log(to_float(settings.max_radius.value()) / voxel_)),
      inputs_(for_threads<HeadInputs>(threads, pyramid, bound.correction.has_value())) {}

std::size_t Head::bytes(int threads) {
  return threads * HeadInputs::bytes();
}

void Head::run(const std::vector<LevelMaps>& levels, const HeadImages& images, const Maps& maps,
               engine::Scheduler& scheduler, double cost) {
  const Slab slab{levels, images, maps};
  engine::run_piles(maps.vesselness.box, pile, scheduler, cost,
                    [&](const Box& patch, int thread) { run_patch(slab, patch, inputs_[thread]); });
  for (HeadInputs& inputs : inputs_) {
    run_block(slab, inputs);
  }
}

void Head::run_patch(const Slab& slab, const Box& patch, HeadInputs& inputs) const {
  const View<const float> openness = inputs.openness(slab.images, patch);
  OpenVoxels open(openness, slab.maps.vesselness, patch);
  std::array<float, patch_samples> memory;
  const View<float> voxels{memory.data(), open.box()};
  if (!voxels.box.empty()) {
    copy(slab.maps.vesselness, voxels, voxels.box);
    inputs.focus(slab.images, voxels.box);
  }
  for (const View<float>& map : {slab.maps.vesselness, slab.maps.probability, slab.maps.radius}) {
    if (map) {
      engine::clear(map, patch);
    }
  }
  engine::for_each_row(voxels.box, [&](int y, int z) {
    for (std::span<const int> xs = open.in_row(y); !xs.empty();) {
      const std::size_t count = std::min(xs.size(), inputs.room());
      inputs.add(xs.first(count), y, z, voxels, openness);
      xs = xs.subspan(count);
      if (inputs.room() == 0) {
        run_block(slab, inputs);
      }
    }
  });
}

void Head::run_block(const Slab& slab, HeadInputs& inputs) const {
  const kernels::Rows rows = inputs.rows();
  kernels::Block<result_count> memory;
  const kernels::Rows results = memory.rows();
  kernels::run_head(bound_, rows, results);
  for (std::ptrdiff_t i = 0; i < std::ssize(inputs.voxels()); ++i) {
    store(slab, rows.from(i), results.from(i), inputs.voxels()[i]);
  }
  inputs.clear();
}

void Head::store(const Slab& slab, kernels::Rows inputs, kernels::Rows results,
                 const Index3& voxel) const {
  const Maps& maps = slab.maps;
  const auto [x, y, z] = voxel;
  const float size = *results[log_radius];
  const float sought =
      std::min(*inputs[head_row::openness], 1.0F) * fade(std::max(least_ - size, size - most_));
  maps.vesselness(x, y, z) =
      sought * normalisation_.contrast_of(std::max(*results[vessel_contrast], 0.0F),
                                          *inputs[head_row::voxel]);
  if (maps.probability) {
    maps.probability(x, y, z) = sought * *results[vessel_probability];
  }
  if (maps.radius) {
    maps.radius(x, y, z) = voxel_ * std::exp(size);
  }
  if (maps.direction) {
    maps.direction(x, y, z) = direction_at(pyramid_, slab.levels, voxel, std::exp(size));
  }
}

}  // namespace orisco::vessel::readout
