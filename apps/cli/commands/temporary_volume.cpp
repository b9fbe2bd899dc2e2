#include "cli/commands/temporary_volume.h"

#include <span>

namespace orisco::cli {

TemporaryVolume::TemporaryVolume(const Grid& grid, std::size_t memory)
    : grid_(grid), store_(engine::bytes_of(grid.box()), memory, io::Side::output) {}

template <typename T, typename Visit>
void TemporaryVolume::for_each_run(View<T> view, const Visit& visit) const {
  const Box& box = view.box;
  const std::size_t rows = box.size(0) == grid_.size[0] ? box.size(1) : 1;
  engine::for_each_row(box, [&](int y, int z) {
    if (rows == 1 || y == box.begin[1]) {
      const std::size_t first = (std::size_t(z) * grid_.size[1] + y) * grid_.size[0] + box.begin[0];
      visit(first * sizeof(float), std::span(&view(box.begin[0], y, z), rows * box.size(0)));
    }
  });
}

void TemporaryVolume::write(View<const float> piece) {
  for_each_run(piece, [&](std::size_t offset, std::span<const float> run) {
    store_.write(offset, {reinterpret_cast<const char*>(run.data()), run.size_bytes()});
  });
}

Scan TemporaryVolume::scan() const {
  return {grid_, [this](View<float> view) {
            for_each_run(view, [&](std::size_t offset, std::span<float> run) {
              store_.read(offset, run.size_bytes(), reinterpret_cast<char*>(run.data()));
            });
          }};
}

}  // namespace orisco::cli
