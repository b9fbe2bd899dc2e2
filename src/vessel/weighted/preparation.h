#pragma once

#include "orisco/engine/resample/filler.h"

namespace orisco::vessel::weighted {

/// Readies a scan for the wavelets, which would carry a strong edge or a bone far into its
/// surroundings: fills what takes no part, removes the background, and limits the contrast.
///
/// The background is a grey-scale opening, which leaves out all that is narrower than the widest
/// vessel. It is coarse and cuts corners, so it is kept as a range: the lowest and highest value
/// nearby. Only what lies outside that range counts as contrast, and an edge leaves no rim.
class Preparation {
 public:
  struct Options {
    double max_radius;
    bool remove_background;
    double limit;
  };

  Preparation(const Scan& scan, const Options& options);

  /// The box of the scan that a box depends on.
  Box source(const Box& box) const;

  /// Fills the view. Fastest if successive views have the same rows and move up along z.
  void read(View<float> view, engine::Scheduler& scheduler);

  /// At places all over a box: the height of the background's edge beside each.
  std::vector<float> edge_heights(const Box& box, engine::Scheduler& scheduler);

  /// Sets the voxels of a result that take no part to 0. Its box must have been read.
  void blank(View<float> result) const { filler_.blank(result, 0); }

  /// The most memory that reading a box takes, beside the view itself.
  std::size_t bytes(const Box& box, int threads) const;

 private:
  /// On the bins.
  struct Background {
    engine::Volume<float> opening;
    engine::Volume<float> lows;
    engine::Volume<float> highs;
  };

  bool needs_background() const;
  Background background_of(const Box& box, engine::Scheduler& scheduler);
  Box around(const Box& bins, const Index3& reach) const;
  Box bins_for(const Box& box) const;

  Options options_;
  engine::Filler filler_;
  /// The bins are read ahead of the voxels.
  engine::Filler bin_filler_;
  engine::Bins bins_;
  Index3 opening_reach_;
  Index3 range_reach_;
};

}  // namespace orisco::vessel::weighted
