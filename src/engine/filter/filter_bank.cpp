#include "orisco/engine/filter/filter_bank.h"

#include <cmath>
#include <limits>
#include <numbers>
#include <span>

#include "orisco/engine/filter/octant.h"
#include "orisco/engine/resample/transpose_simd.h"
#include "orisco/engine/values_simd.h"

namespace orisco::engine {
namespace {

/// The transform of a kernel along x at non-negative frequencies, as [z][y][kx], less a factor i if
/// it is odd. It includes the normalisation of the FFTs.
std::vector<double> row_spectra(const Kernel& kernel, int length) {
  const Index3 size{kernel.halo[0] + 1, kernel.halo[1] + 1, kernel.halo[2] + 1};
  return transform_axis(kernel.octant, size, 0, length / 2 + 1, [&](int k, int offset) {
    const double phase = 2 * std::numbers::pi * k * offset / length;
    return (kernel.odd[0] ? -std::sin(phase) : std::cos(phase)) * (offset == 0 ? 1 : 2) / length;
  });
}

void set_taps(simd::KernelGroup& group, const std::vector<Kernel>& kernels, const Tiling& tiling) {
  const Index3& halo = tiling.halo();
  const Box octant{{}, {tiling.length() / 2 + 1, halo[1] + 1, halo[2] + 1}};
  const Box taps{{0, group.odd_in_y ? 1 : 0, group.odd_in_z ? 1 : 0}, octant.end};
  for_each_row(taps, [&](int y, int z) {
    group.offsets.push_back({simd::folded_offset(halo, z, group.odd_in_z, halo[1] - y),
                             simd::folded_offset(halo, z, group.odd_in_z, halo[1] + y)});
  });
  std::vector<std::vector<double>> spectra;
  for (const simd::KernelGroup::Member& member : group.members) {
    spectra.push_back(row_spectra(kernels[member.place], tiling.length()));
  }
  group.taps.reserve(taps.count() * spectra.size());
  for (int kx = 0; kx < taps.end[0]; ++kx) {
    for_each_row(taps, [&](int y, int z) {
      // Folding counts the middle row, and the middle plane, twice.
      const double copies = (y == 0 ? 2 : 1) * (z == 0 ? 2 : 1);
      for (const std::vector<double>& spectrum : spectra) {
        group.taps.push_back(
            static_cast<float>(View<const double>{spectrum.data(), octant}(kx, y, z) / copies));
      }
    });
  }
}

std::vector<simd::KernelGroup> make_groups(const std::vector<Kernel>& kernels,
                                           const Tiling& tiling) {
  std::vector<simd::KernelGroup> groups{{false, false}, {true, false}, {false, true}, {true, true}};
  for (int place = 0; place < std::ssize(kernels); ++place) {
    const std::array<bool, 3>& odd = kernels[place].odd;
    groups[(odd[1] ? 1 : 0) + (odd[2] ? 2 : 0)].members.push_back({place, odd[0]});
  }
  for (simd::KernelGroup& group : groups) {
    set_taps(group, kernels, tiling);
  }
  return groups;
}

int in_whole_steps(int rows) {
  return (rows + band_step - 1) / band_step * band_step;
}

/// The floats of a row of products. A line more keeps the rows from sharing the sets of the cache.
std::ptrdiff_t product_row_size(int kernels, const Tiling& tiling) {
  return (std::ptrdiff_t{kernels} * tiling.length() + 1) * tile_lanes;
}

/// The image's indices for `count` samples along an axis, from the start of a tile's halo.
std::vector<int> source_indices(const Tiling& tiling, const Box& tile, int axis, int count) {
  const int halo = tiling.halo()[axis];
  std::vector<int> indices(count);
  for (int i = 0; i < count; ++i) {
    // A tile at the far face overhangs it, and samples past the halo reach no result.
    const int index = std::min(tile.begin[axis] - halo + i, tile.end[axis] + halo - 1);
    indices[i] = mirrored(index, tiling.grid_size()[axis]);
  }
  return indices;
}

simd::Range value_range(View<const float> image, const Box& box) {
  simd::Range range{std::numeric_limits<float>::max(), std::numeric_limits<float>::lowest()};
  for (int z = box.begin[2]; z < box.end[2]; ++z) {
    range = simd::widen(range, {&image(box.begin[0], box.begin[1], z), image.box.size(0)},
                        box.size(1), box.size(0));
  }
  return range;
}

}  // namespace

struct FilterBank::Source {
  View<const float> image;
  Box box;
  /// Where the transform starts, which may be before the grid.
  int first_x;
  simd::Range range;
  /// Along each axis; see source_indices().
  std::array<std::vector<int>, 3> indices;
  int half_height;
};

FilterBank::FilterBank(const std::vector<Kernel>& kernels, const Tiling& tiling)
    : tiling_(tiling),
      kernels_(static_cast<int>(kernels.size())),
      source_width_(simd::source_width(tiling.halo()[2])),
      groups_(make_groups(kernels, tiling)),
      forward_(tiling.length(), static_cast<int>(source_width_ / 2), simd::Fft::Direction::forward),
      inverse_(tiling.length(), kernels_ * tile_depth, simd::Fft::Direction::inverse) {}

std::size_t FilterBank::bytes(int kernels, const Tiling& tiling) {
  return sizeof(float) * kernels * (tiling.length() / 2 + 1) * (tiling.halo()[1] + 1) *
         (tiling.halo()[2] + 1);
}

std::size_t FilterBank::workspace_bytes(int kernels, const Tiling& tiling) {
  const std::ptrdiff_t spectra = band_height + 2 * tiling.halo()[1] + 1;
  return sizeof(float) *
         (spectra * (tiling.length() + 1) * simd::source_width(tiling.halo()[2]) +
          simd::folded_size(tiling.halo()) + band_height * product_row_size(kernels, tiling));
}

bool FilterBank::convolve(View<const float> image, const Box& tile, Workspace& workspace,
                          const std::function<void(const Responses&)>& visit) const {
  const Box box = tiling_.source(tile);
  const simd::Range range = value_range(image, box);
  if (range.half_width() < std::numeric_limits<float>::min()) {
    return false;
  }
  const Index3& halo = tiling_.halo();
  const int length = tiling_.length();
  const int half_height = (tile.size(1) + 1) / 2;
  const Source source{
      image,
      box,
      tile.begin[0] - halo[0],
      range,
      {source_indices(tiling_, tile, 0, length),
       source_indices(tiling_, tile, 1, in_whole_steps(half_height) + 2 * halo[1] + half_height),
       source_indices(tiling_, tile, 2, static_cast<int>(source_width_ / 2))},
      half_height};
  // The spectra of a band's source rows lie in a ring.
  const int ring = band_height + 2 * halo[1];
  const std::ptrdiff_t spectrum_size = (length + 1) * source_width_;
  const std::ptrdiff_t row_size = product_row_size(kernels_, tiling_);
  float* samples = workspace.samples.hold(spectrum_size);
  float* spectra = workspace.spectra.hold(ring * spectrum_size);
  float* folded = workspace.folded.hold(simd::folded_size(halo));
  float* products = workspace.products.hold(band_height * row_size);
  std::vector<const float*> rows;
  for (int first = 0; first < half_height; first += band_height) {
    const int height = std::min(band_height, half_height - first);
    for (int row = static_cast<int>(rows.size());
         row < first + in_whole_steps(height) + 2 * halo[1]; ++row) {
      float* spectrum = spectra + row % ring * spectrum_size;
      transform_row(source, row, samples, spectrum);
      rows.push_back(spectrum);
    }
    simd::apply_kernels(
        groups_, kernels_,
        {length, in_whole_steps(height), halo, std::span(rows).subspan(first), folded}, products,
        row_size);
    for (int y = 0; y < height; ++y) {
      float* row = products + y * row_size;
      inverse_(row, row);
      for (std::ptrdiff_t x = 0; x < tile.size(0); ++x) {
        visit({{tile.begin[0] + static_cast<int>(x), tile.begin[1] + first + y, tile.begin[2]},
               half_height,
               row + (halo[0] + x) * kernels_ * tile_lanes,
               range.half_width()});
      }
    }
  }
  return true;
}

/// Into spectrum[kx][plane][half]. `samples` has room for as much.
void FilterBank::transform_row(const Source& source, int row, float* samples,
                               float* spectrum) const {
  const std::vector<int>& xs = source.indices[0];
  const int first = source.box.begin[0];
  const int columns = source.box.size(0);
  std::array<const float*, simd::widest_source> planes;
  for (std::ptrdiff_t lane = 0; lane < source_width_; ++lane) {
    planes[lane] = &source.image(first, source.indices[1][row + lane % 2 * source.half_height],
                                 source.indices[2][lane / 2]);
  }
  const auto place_of = [&](int x) { return samples + (x - source.first_x) * source_width_; };
  simd::interleave(std::span(planes).first(source_width_), columns, place_of(first));
  simd::rescale({place_of(first), place_of(first + columns)}, source.range.middle(),
                1 / source.range.half_width(), HUGE_VALF);
  for (int i = 0; i < std::ssize(xs); ++i) {
    if (const int x = source.first_x + i; xs[i] != x) {
      std::copy_n(place_of(xs[i]), source_width_, place_of(x));
    }
  }
  forward_(samples, spectrum);
}

}  // namespace orisco::engine
