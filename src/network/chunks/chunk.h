#pragma once

#include "orisco/network/tracing.h"

/// The network of a scan that fits in no memory. Each chunk is traced with an overlap, the optics
/// are fitted once, each chunk's radii are measured with those, and Seams joins the pieces. What
/// passes between those steps is packed, since they may run on different machines.
namespace orisco::network {

/// All images have the grid of the whole scan, but are read only within `box`.
struct Chunk {
  Box core;
  /// With the overlap; see box_around_core().
  Box box;
  Scan scan;
  /// The completed ones. Without them, the scan is a mask.
  std::optional<VesselnessSettings> vesselness;
  /// For a scan: its mask, and unless that came from a threshold, its probability in 255ths.
  std::optional<Scan> mask;
  std::optional<Scan> probability;
};

/// With an overlap that does for all but wide vessels.
Box box_around_core(const Box& core, const Grid& grid);

struct TracedChunk {
  /// If this is larger than its box, the chunk has wide vessels, and should be traced again in it.
  Box wanted_box;
  /// The core's voxels that take part.
  std::ptrdiff_t searched;
  /// For measure_chunk(), in the same box; and for OpticsSample::add_packed().
  std::string lines;
  std::string profiles;
};
TracedChunk trace_chunk(const Chunk& chunk, const CenterlineSettings& settings);

/// A chunk's finished lines, on the lattice of the whole scan. They reach beyond the core.
struct Piece {
  Box core;
  Graph graph;
  /// Those that Border::is_at() asks about, and that take no part.
  std::vector<Index3> unsearched;
  std::vector<Vector3> tissue;

  friend auto members_of(Piece& piece) {
    return std::tie(piece.core, piece.graph, piece.unsearched, piece.tissue);
  }
};

/// The packed Piece. `whole` needs no tissue yet.
std::string measure_chunk(const Chunk& chunk, const CenterlineSettings& settings,
                          std::string_view lines, const Surveyed& whole);

}  // namespace orisco::network
