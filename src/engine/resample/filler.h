#pragma once

#include <cmath>

#include "orisco/engine/resample/bins.h"
#include "orisco/engine/scan.h"

namespace orisco::engine {

/// Spreads known values into gaps. It falls fast enough for the nearest to decide, yet stays in
/// the range of a float.
extern const ResamplingFilter long_tailed;

/// Reads a scan for convolution. Voxels that take no part get the mean of the nearest that do,
/// since zeros there would make an edge. Those over a dozen bins from any that do become 0.
class Filler {
 public:
  /// The mean is taken over bins of the given length.
  Filler(Scan scan, double bin_length);

  /// The box of the scan that a box depends on.
  Box source(const Box& box) const { return sums_.source(bins_for(box)); }

  /// Fills the view. Fastest if successive views have the same rows and move up along z.
  void read(View<float> view, Scheduler& scheduler);

  /// Sets the voxels of a result that take no part to `value`. Its box must have been read.
  void blank(View<float> result, float value) const;

  /// The most memory that reading a box takes, beside the view itself.
  std::size_t bytes(const Box& box, int threads) const;

 private:
  Box bins_for(const Box& box) const { return spread_.source(sums_.up().source(box)); }
  Volume<float> local_means(const Box& box, Scheduler& scheduler);

  Scan scan_;
  /// Of the voxels, with 0 for those that take no part, and of 1 for each that does.
  Bins sums_;
  Bins shares_;
  Resampler spread_;
  bool has_filled_ = false;
};

}  // namespace orisco::engine
