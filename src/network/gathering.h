#pragma once

#include "orisco/engine/execution.h"
#include "orisco/network/tracing.h"

namespace orisco::network {

/// Takes pieces of an image at their place in the scan.
using Write = std::function<void(View<const float>)>;

/// Gathers what a region's network is traced from, while the maps are computed.
class Gathering {
 public:
  /// `copy`, if given, also gets the mask.
  Gathering(const Grid& grid, const Box& region, const Execution& execution, Write copy);

  /// The evidence's size is not known before, so it gets a fifth of the memory, and the computation
  /// that writes it the rest.
  void run(const std::function<void(const Execution&)>& compute) const;

  void add_evidence(View<const float> piece);
  /// Of the region, as an image of its own.
  Scan evidence_scan() const { return segment::scan_of(grid_, gatherer_.evidence()); }
  /// The planes must come in rising z.
  void add_mask(View<const float> plane);
  /// For evidence that is a mask already.
  void take_evidence_as_mask();

  Findings findings(Scan greys, std::optional<Gaps> gaps, bool shows_radii) &&;

 private:
  View<const float> within_region(View<const float> piece) const;

  Grid grid_;
  Box region_;
  Execution execution_;
  Write copy_;
  std::size_t fifth_;
  segment::EvidenceGatherer gatherer_;
  Runs runs_;
};

/// A mask as 0 and 1. Without a threshold, it throws at a value that no mask has.
Scan binary(const Scan& mask, std::optional<double> threshold);

/// Calls write(plane) for those of a region, and reports the progress.
void read_planes(const Scan& image, const Box& region, const Write& write,
                 const Execution& execution);

/// Runs a tracing of a region. How much memory that needs shows only once the vessels are known, so
/// a MemoryShortage tells what would do even where they are dense.
void with_safe_advice(const Box& region, const std::function<void()>& trace);

}  // namespace orisco::network
