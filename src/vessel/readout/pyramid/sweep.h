#pragma once

#include "orisco/engine/schedule/route.h"
#include "orisco/vessel/readout/pyramid/level_maps.h"
#include "orisco/vessel/readout/pyramid/overview.h"
#include "orisco/vessel/vesselness.h"

namespace orisco::vessel::readout {

/// Moves through a region slab by slab, with the maps of all levels at hand for each.
/// It is planned from the settings and the grid, before any voxel is read.
class Sweep {
 public:
  /// `read_on` reads the next slab's voxels. A visit may call it, on the calling thread, while
  /// other threads compute; else it is called afterwards.
  using Visit = std::function<void(const Box& slab, const std::vector<LevelMaps>&,
                                   const std::function<void()>& read_on)>;
  /// The memory that a visit takes.
  using VisitBytes = std::function<std::size_t(const Pyramid&, const Box& slab)>;
  /// What a visit reads of the levels above the finest: all planes that its slab is interpolated
  /// from, or only those that no earlier slab had. `smooth` and `axial` have all in either case.
  enum class Planes { all, fresh };

  /// Throws MemoryShortage if no route fits.
  Sweep(const VesselnessSettings& settings, const Grid& grid, const VesselnessOutput& output,
        const Execution& execution, Planes planes, const VisitBytes& visit_bytes);

  const Pyramid& pyramid() const { return pyramid_; }
  std::size_t bytes() const { return route_.bytes; }
  /// The box of the scan that is read, if the route has one column.
  Box source() const { return overview_for(route_.columns.front()).source(); }
  /// For each level, the most samples that the pyramid's descent box for any slab has.
  std::vector<std::ptrdiff_t> largest_boxes() const;
  /// Of the stages that run() schedules.
  double cost() const;

  /// The scan must be normalised. Its bins may be given as `sums`.
  void run(const Scan& scan, const BinSums* sums, const Visit& visit,
           engine::Scheduler& scheduler) const;

 private:
  /// If there are several columns, all hold `shared_bytes`.
  engine::Route plan(std::size_t shared_bytes, const Execution& execution,
                     const VisitBytes& visit_bytes) const;
  Extent extent(int level, const Box& slab) const;
  std::vector<Extent> extents(int level, const engine::Column& column) const;
  /// All samples of a level that are held while running up a column.
  Box held(int level, const engine::Column& column) const;
  Overview overview_for(const engine::Column& column) const;
  Overview overview_for(const Box& voxels) const;
  std::size_t bytes(const engine::Column& column, int threads) const;
  /// The sources are the scan and its overview.
  void advance(std::vector<LevelMaps>& levels, const Box& slab,
               const std::array<View<const float>, 2>& sources,
               engine::ScaleFilter::Workspace& workspace, engine::Scheduler& scheduler) const;

  const Invariants& measure_of(int level) const { return measures_[level == 0 ? 0 : 1]; }

  Pyramid pyramid_;
  /// For each of the pyramid's wavelets.
  std::array<Invariants, 2> measures_;
  Box region_;
  Planes planes_;
  engine::Route route_;
  bool shares_bins_ = false;
};

}  // namespace orisco::vessel::readout
