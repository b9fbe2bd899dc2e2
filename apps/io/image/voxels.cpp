#include "io/image/voxels.h"

namespace orisco::io {

Voxels Voxels::blank(const Index3& size, const SampleType& type, const Request& request) {
  return {Store(image_bytes(size, request.count, type.bytes), request.memory, Side::input), size,
          type};
}

void Voxels::read(int volume, View<float> view) const {
  const Box& box = view.box;
  check_within({.size = size}, box);
  std::array<char, 1U << 16U> buffer;
  const std::size_t stride = size[0] * type.bytes;
  const int most_columns = static_cast<int>(buffer.size() / type.bytes);
  // Copying a few thousand unwanted bytes between two rows is cheaper than a second system call.
  const bool close_rows = stride - box.size(0) * type.bytes <= 4096;
  const int most_rows = close_rows ? std::max(1, static_cast<int>(buffer.size() / stride)) : 1;

  for (int z = box.begin[2]; z < box.end[2]; ++z) {
    const Scaling& scaling = scalings[scalings.size() == 1 ? 0 : volume * size[2] + z];
    if (box.size(0) == size[0] && is_native_float(type, scaling)) {
      store.read(offset(volume, z, box.begin[1]), box.size(1) * stride,
                 reinterpret_cast<char*>(&view(0, box.begin[1], z)));
      continue;
    }
    for (int y = box.begin[1]; y < box.end[1]; y += most_rows) {
      const int rows = std::min(most_rows, box.end[1] - y);
      for (int x = box.begin[0]; x < box.end[0]; x += most_columns) {
        const int columns = std::min(most_columns, box.end[0] - x);
        const char* stored = store.fetch(offset(volume, z, y) + x * type.bytes,
                                         (rows - 1) * stride + columns * type.bytes, buffer.data());
        for (int row = 0; row < rows; ++row) {
          convert(stored + row * stride, columns, type, scaling, &view(x, y + row, z));
        }
      }
    }
  }
}

void Voxels::put(const Request& request, int volume, int components, std::size_t voxel,
                 std::string_view samples) {
  const std::size_t run = samples.size() / components;
  std::string planar;
  if (components > 1) {
    planar.resize(samples.size());
    transpose(samples.data(), run / type.bytes, components, type.bytes, planar.data());
    samples = planar;
  }
  for (int component = 0; component < components; ++component) {
    if (request.wants(volume + component)) {
      store.write(offset(volume + component - request.first, 0) + voxel * type.bytes,
                  samples.substr(component * run, run));
    }
  }
}

}  // namespace orisco::io
