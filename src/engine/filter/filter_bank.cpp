#include "orisco/engine/filter/filter_bank.h"

#include <cmath>
#include <limits>
#include <numbers>
#include <span>

#include "orisco/engine/filter/octant.h"
#include "orisco/engine/prefetch.h"
#include "orisco/engine/resample/simd.h"

namespace orisco::engine {
namespace {

/// Two real planes make one complex plane, and a real kernel keeps them apart.
constexpr int plane_pairs = tile_depth / 2;

/// Whether the transform of a kernel's planes along x and y is imaginary, not real.
bool is_imaginary(const Kernel& kernel) {
  return kernel.odd[0] != kernel.odd[1];
}

/// The transforms of a kernel's planes at non-negative frequencies, as [z][ky][kx], less a
/// factor i where they are imaginary. They include the normalisation of the FFTs.
std::vector<double> plane_spectra(const Kernel& kernel, const Tiling& tiling) {
  std::vector<double> values = kernel.octant;
  Index3 size{kernel.halo[0] + 1, kernel.halo[1] + 1, kernel.halo[2] + 1};
  for (int axis = 0; axis < 2; ++axis) {
    const int length = tiling.length(axis);
    const double sine_sign = axis == 1 && kernel.odd[0] ? 1 : -1;  // -i for one sine, -1 for two
    values = transform_axis(values, size, axis, length / 2 + 1, [&](int k, int offset) {
      const double phase = 2 * std::numbers::pi * k * offset / length;
      const double wave = kernel.odd[axis] ? sine_sign * std::sin(phase) : std::cos(phase);
      return wave * (offset == 0 ? 1 : 2) / length;
    });
    size[axis] = length / 2 + 1;
  }
  return values;
}

simd::KernelGroup make_group(std::span<const Kernel> kernels, const Tiling& tiling) {
  const int columns = tiling.length(0) / 2 + 1;
  const int rows = tiling.length(1) / 2 + 1;
  const int taps = tiling.halo()[2] + 1;
  simd::KernelGroup group{.kernels = static_cast<int>(kernels.size()),
                          .halo = taps - 1,
                          .odd_in_z = kernels[0].odd[2],
                          .imaginary = is_imaginary(kernels[0]),
                          .rows = rows};
  group.taps.resize(group.offset(columns, 0));
  for (int i = 0; i < group.kernels; ++i) {
    const Kernel& kernel = kernels[i];
    const std::vector<double> spectra = plane_spectra(kernel, tiling);
    const View<const double> view{spectra.data(), {{}, {columns, rows, taps}}};
    for (int kx = 0; kx < columns; ++kx) {
      for (int ky = 0; ky < rows; ++ky) {
        float* target = &group.taps[group.offset(kx, ky)];
        for (int z = 0; z < taps; ++z) {
          target[z * group.kernels + i] = static_cast<float>(view(kx, ky, z));
        }
      }
    }
    for (int quadrant = 0; quadrant < 4; ++quadrant) {
      const bool negated = (kernel.odd[0] && quadrant % 2 == 1) != (kernel.odd[1] && quadrant >= 2);
      group.signs[quadrant][i] = negated ? -1 : 1;
    }
  }
  return group;
}

std::vector<simd::KernelGroup> make_groups(const std::vector<Kernel>& kernels,
                                           const Tiling& tiling) {
  std::vector<simd::KernelGroup> groups;
  for (auto first = kernels.begin(); first != kernels.end();) {
    const auto limit = std::ranges::next(first, simd::largest_group, kernels.end());
    const auto last = std::find_if(first, limit, [&](const Kernel& kernel) {
      return kernel.odd[2] != first->odd[2] || is_imaginary(kernel) != is_imaginary(*first);
    });
    groups.push_back(make_group({first, last}, tiling));
    first = last;
  }
  return groups;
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
  for_each_row(box, [&](int y, int z) {
    range = simd::widen(range, &image(box.begin[0], y, z), box.size(0));
  });
  return range;
}

}  // namespace

FilterBank::FilterBank(const std::vector<Kernel>& kernels, const Tiling& tiling)
    : tiling_(tiling),
      response_width_(std::ssize(kernels) * tile_depth),
      source_width_(simd::source_width(tiling.halo()[2])),
      groups_(make_groups(kernels, tiling)),
      forward_x_(tiling.length(0), static_cast<int>(source_width_ / 2), Fft::Direction::forward),
      forward_y_(tiling.length(1), static_cast<int>(source_width_ / 2), Fft::Direction::forward),
      inverse_x_(tiling.length(0), static_cast<int>(response_width_ / 2), Fft::Direction::inverse),
      inverse_y_(tiling.length(1), static_cast<int>(response_width_ / 2), Fft::Direction::inverse) {
}

std::size_t FilterBank::bytes(int kernels, const Tiling& tiling) {
  return sizeof(float) * kernels * (tiling.length(0) / 2 + 1) * (tiling.length(1) / 2 + 1) *
         (tiling.halo()[2] + 1);
}

std::size_t FilterBank::workspace_bytes(int kernels, const Tiling& tiling) {
  const std::size_t area = std::size_t{1} * (tiling.length(0) + 1) * (tiling.length(1) + 1);
  return sizeof(float) * area * (kernels * tile_depth + simd::source_width(tiling.halo()[2]));
}

bool FilterBank::convolve(View<const float> image, const Box& tile, Workspace& workspace,
                          const std::function<void(const Responses&)>& visit) const {
  const simd::Range range = value_range(image, tiling_.source(tile));
  if (range.half_width() < std::numeric_limits<float>::min()) {
    return false;
  }
  const std::ptrdiff_t columns = tiling_.length(0);
  const std::ptrdiff_t rows = tiling_.length(1);
  const std::ptrdiff_t row_size = columns * response_width_;
  float* spectrum = workspace.spectrum.hold(columns * rows * source_width_);
  float* half_inverted = workspace.half_inverted.hold(tiling_.step(1) * row_size);
  transform_rows(image, tile, range, workspace.line.hold(2 * columns * source_width_), spectrum);
  filter_columns(tile.size(1), spectrum, workspace.products.hold(rows * response_width_),
                 half_inverted);
  for (int y = 0; y < tile.size(1); ++y) {
    float* row = &half_inverted[y * row_size];
    inverse_x_(row);
    // The FFT's strided reads defeat the processor's prefetcher, so the next row is fetched here,
    // while the caller computes.
    const float* next_row = y + 1 < tile.size(1) ? row + row_size : row;
    const std::ptrdiff_t part = row_size / tile.size(0);
    for (int x = 0; x < tile.size(0); ++x) {
      prefetch(next_row + x * part, part);
      visit({tile.begin[0] + x, tile.begin[1] + y, row + (tiling_.halo()[0] + x) * response_width_,
             range.half_width()});
    }
  }
  return true;
}

/// Maps the tile's source to -1 .. 1 and transforms it along x into spectrum[kx][y][plane pair].
/// `line` has room for two rows.
void FilterBank::transform_rows(View<const float> image, const Box& tile, simd::Range range,
                                float* line, float* spectrum) const {
  const int columns = tiling_.length(0);
  const int rows = tiling_.length(1);
  const auto pairs = static_cast<int>(source_width_ / 2);
  const std::vector<int> xs = source_indices(tiling_, tile, 0, columns);
  const std::vector<int> ys = source_indices(tiling_, tile, 1, rows);
  const std::vector<int> zs = source_indices(tiling_, tile, 2, pairs + plane_pairs);
  const bool is_one_run = xs.back() - xs.front() + 1 == columns;
  const auto mapped = [middle = range.middle(), scale = 1 / range.half_width()](float value) {
    return (value - middle) * scale;
  };
  float* planes = line + columns * source_width_;
  for (int y = 0; y < rows; ++y) {
    for (std::ptrdiff_t lane = 0; lane < source_width_; ++lane) {
      const float* row = &image(xs[0], ys[y], zs[lane / 2 + lane % 2 * plane_pairs]);
      if (is_one_run) {
        std::transform(row, row + columns, planes + lane * columns, mapped);
      } else {
        std::ranges::transform(xs, planes + lane * columns,
                               [&](int x) { return mapped(row[x - xs[0]]); });
      }
    }
    simd::transpose(planes, columns, static_cast<int>(source_width_), columns, line, source_width_);
    forward_x_(line);
    for (std::ptrdiff_t kx = 0; kx < columns; ++kx) {
      std::copy_n(line + kx * source_width_, source_width_,
                  &spectrum[(kx * rows + y) * source_width_]);
    }
  }
}

/// For each kx: transforms along y, applies the kernels, and transforms back along y into
/// half_inverted[y][kx][kernel][lane], for the first `rows` rows of the tile.
void FilterBank::filter_columns(int rows, float* spectrum, float* products,
                                float* half_inverted) const {
  const int columns = tiling_.length(0);
  const int length = tiling_.length(1);
  for (int i = 0; i < columns; ++i) {
    // 0, -1, 1, -2, ...: opposite frequencies share their taps.
    const int kx = i % 2 == 0 ? i / 2 : -(i + 1) / 2;
    const std::ptrdiff_t column = (kx + columns) % columns;
    const auto destination = [&](std::ptrdiff_t y) {
      return &half_inverted[(y * columns + column) * response_width_];
    };
    float* planes = &spectrum[column * length * source_width_];
    forward_y_(planes);
    for (int ky = 0; ky < length; ++ky) {
      if (ky < rows) {
        prefetch(destination(ky), response_width_);
      }
      simd::apply_kernels(groups_, kx, ky <= length / 2 ? ky : ky - length,
                          planes + ky * source_width_, products + ky * response_width_);
    }
    inverse_y_(products);
    for (int y = 0; y < rows; ++y) {
      std::copy_n(products + (y + tiling_.halo()[1]) * response_width_, response_width_,
                  destination(y));
    }
  }
}

}  // namespace orisco::engine
