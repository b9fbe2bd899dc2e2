#pragma once

#include <cstdint>

#include "orisco/engine/bricks.h"
#include "orisco/engine/lattice.h"

namespace orisco::segment {

/// How sure it is that each voxel is vessel, in 255ths.
using Evidence = engine::Bricks<std::uint8_t>;

/// A probability up to this counts as zero, which keeps the evidence sparse.
inline constexpr float least_evidence = 0.015F;

/// Gathers a map of probabilities, piece by piece and in any order.
class EvidenceGatherer {
 public:
  /// Beyond `memory` bytes, unless that is 0, it only counts what it would need.
  EvidenceGatherer(const Index3& size, std::size_t memory);

  void add(View<const float> probabilities);
  /// What all that was added takes. If that is within the memory, all was kept.
  std::size_t bytes() const;
  const Evidence& evidence() const& { return evidence_; }
  Evidence evidence() && { return std::move(evidence_); }

 private:
  Evidence evidence_;
  std::size_t memory_;
  engine::BrickSet lost_;
};

/// The probabilities again. The evidence must outlive it.
Scan scan_of(const Grid& grid, const Evidence& evidence);

/// The probability at a position, interpolated.
double probability_at(const Evidence& evidence, const engine::Lattice& lattice,
                      const Vector3& position);

}  // namespace orisco::segment
