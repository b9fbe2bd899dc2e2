#pragma once

#include "orisco/engine/scan.h"
#include "orisco/vessel/readout/pyramid/pyramid.h"

namespace orisco::vessel::readout {

/// A normalised scan, shrunk onto the overview's grid. Both images are linear in the voxels, so
/// the bins of a large scan are the sums of those of its parts.
struct BinSums {
  /// With 0 for the voxels that take no part, and with 1 for those that do.
  Scan values;
  Scan shares;
};

/// Fills two views of the same bins, in one pass over their voxels.
void sum_bins(const Scan& scan, const Grid& overview, View<float> values, View<float> shares,
              engine::Scheduler& scheduler, double cost);

/// The sums of some bins, in memory.
class HeldBins {
 public:
  HeldBins(const Scan& scan, const Grid& overview, const Box& bins, engine::Scheduler& scheduler,
           double cost);

  static std::size_t bytes(const Box& bins) { return 2 * engine::bytes_of(bins); }
  const BinSums& sums() const { return sums_; }

 private:
  engine::Volumes images_;
  BinSums sums_;
};

/// What the read-out needs of the scan far from a region: an image some two hundred times smaller,
/// for the wide levels, and the local means that stand in for voxels that take no part.
class Overview {
 public:
  /// Only the layout. `bins` are those that the wide levels read; `voxels` those to be filled.
  Overview(const Pyramid& pyramid, const Box& bins, const Box& voxels);

  /// The box of the scan that gather() reads.
  Box source() const { return down_.source(summed_); }
  Box bins() const { return summed_; }
  std::size_t bytes(int threads) const;

  /// Takes the bins from `sums` if that is not null, and else from the normalised scan.
  void gather(const Scan& scan, const BinSums* sums, engine::Scheduler& scheduler, double cost);

  View<const float> image() const { return image_; }
  /// Replaces the voxels that are not finite, since any fixed value there would make an edge.
  void fill(View<float> voxels, engine::Scheduler& scheduler) const;
  /// False only if none of the `voxels` that take part lies in a box of another grid on the scan.
  bool may_take_part(const Grid& other, const Box& samples) const;

 private:
  Grid grid_;
  engine::Resampler down_;
  engine::Resampler up_;
  engine::Resampler spread_;
  Box held_;
  Box summed_;
  engine::Volume<float> image_;
  engine::Volume<float> filling_;
  engine::Volume<float> shares_;
};

}  // namespace orisco::vessel::readout
