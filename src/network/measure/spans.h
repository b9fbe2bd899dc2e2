#pragma once

#include "orisco/network/graph/graph.h"

namespace orisco::network {

/// A short stretch of a path, of even width: the samples from `begin` up to `end`.
struct Span {
  int begin;
  int end;
};

/// The runs of clear samples, cut into pieces that each hold enough voxels for a fit.
std::vector<Span> spans_of(const Path& path);

}  // namespace orisco::network
