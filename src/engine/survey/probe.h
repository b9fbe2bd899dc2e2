#pragma once

#include <cmath>

#include "orisco/engine/filter/scale_filter.h"
#include "orisco/engine/survey/sample.h"

/// Measuring at places of a sample.
namespace orisco::engine {

/// Calls task(index of a block, a scheduler for it alone), as one stage.
void for_each_block(const Sample& sample, Scheduler& scheduler, double cost,
                    const std::function<void(int, Scheduler&)>& task);

/// A block without a rim of about this width, in which mirroring doubles the noise.
Box interior(const Sample& sample, double rim);

/// Calls visit(place) for a quarter of the voxels of a block's interior that take part.
template <typename Visit>
void for_each_place(const Sample& sample, int block, double rim, const Visit& visit) {
  const Box box = interior(sample, rim);
  for (int z = box.begin[2]; z < box.end[2]; ++z) {
    // A body-centred lattice, which transposing the scan leaves as it is.
    const int shift = (z - box.begin[2]) % 2;
    for (int y = box.begin[1] + shift; y < box.end[1]; y += 2) {
      for (int x = box.begin[0] + shift; x < box.end[0]; x += 2) {
        if (std::isfinite(sample.blocks[block](x, y, z))) {
          visit(Index3{x, y, z});
        }
      }
    }
  }
}

/// Those places.
std::vector<Index3> places(const Sample& sample, int block, double rim);

/// An image on a coarser grid, at the samples nearest to some voxels.
std::vector<float> nearest_values(const Resampler& up, View<const float> image,
                                  const std::vector<Index3>& voxels);

/// Each of the filter's channels for a whole image, at the samples nearest to some voxels.
std::vector<std::vector<float>> probe(const ScaleFilter& filter, View<const float> image,
                                      const std::vector<Index3>& voxels, Scheduler& scheduler);

/// The deviation of white noise that would be as strong as the sample's. Real noise is often
/// smooth from voxel to voxel, so it is gauged where thin vessels live: near five voxels a wave.
double estimate_noise(const Sample& sample, Scheduler& scheduler);

/// For denoising. Where noise is correlated, that estimate alone would take thin vessels with it,
/// so this one goes halfway, in ratio, to the deviation of single voxels.
double cautious_noise(const Scan& scan, const Execution& execution);

/// The most memory that estimating the noise of a scan takes.
std::size_t noise_bytes(const Grid& grid, int threads);

}  // namespace orisco::engine
