#pragma once

#include <vector>

#include "io/image/samples.h"
#include "io/system/store.h"

namespace orisco::io {

/// The volumes of a file that are wanted, and the memory that they may take.
struct Request {
  int first = 0;
  int count = 1;
  std::size_t memory = SIZE_MAX;

  bool wants(int volume) const { return volume >= first && volume < first + count; }
};

/// Volumes as they were stored, one after another, with x running fastest.
struct Voxels {
  Store store;
  Index3 size;
  SampleType type;
  /// One for all, or one for each plane of each volume.
  std::vector<Scaling> scalings{Scaling{}};
  /// Unless so many volumes take turns, plane by plane, of which the `first` is the first wanted.
  int turns = 1;
  int first = 0;

  /// Room for the volumes of a request.
  static Voxels blank(const Index3& size, const SampleType& type, const Request& request);

  /// Where a row starts in the store.
  std::size_t offset(int volume, int z, int y = 0) const {
    const std::size_t stored = first + volume;
    const std::size_t plane = (stored / turns * size[2] + z) * turns + stored % turns;
    return (plane * size[1] + y) * size[0] * type.bytes;
  }

  void read(int volume, View<float> view) const;

  /// Takes voxels with `components` samples each, which belong to the file's volumes from `volume`
  /// on, and keeps those that are wanted. `voxel` is the first one's index within a volume.
  void put(const Request& request, int volume, int components, std::size_t voxel,
           std::string_view samples);
};

}  // namespace orisco::io
