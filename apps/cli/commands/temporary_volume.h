#pragma once

#include "io/system/store.h"
#include "orisco/engine/volume.h"

namespace orisco::cli {

/// A result that is needed again: in memory if it is no more than `memory`, else in a file.
class TemporaryVolume {
 public:
  TemporaryVolume(const Grid& grid, std::size_t memory);

  void write(View<const float> piece);
  /// The volume must outlive it.
  Scan scan() const;

  /// What it keeps in memory.
  std::size_t bytes() const { return store_.bytes(); }

 private:
  /// Calls visit(offset in bytes, the voxels) for each run of a view that is stored in one piece.
  template <typename T, typename Visit>
  void for_each_run(View<T> view, const Visit& visit) const;

  Grid grid_;
  io::Store store_;
};

}  // namespace orisco::cli
