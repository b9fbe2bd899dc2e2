#include "orisco/score/mirrored_spectrum.h"

#include "orisco/engine/filter/mirrored_fft.h"

namespace orisco::score {
namespace {

using engine::MirroredFft;
using engine::Scheduler;
using Direction = engine::MirroredFft::Direction;
using Parity = std::array<bool, 3>;

/// Transforms each plane along x and y.
void transform_planes(View<float> planes, const Parity& odd, Direction direction, double cost,
                      Scheduler& scheduler) {
  const Box& box = planes.box;
  const MirroredFft along_x({box.size(0), 1, box.size(1), box.size(0)}, odd[0], direction);
  const MirroredFft along_y({box.size(1), box.size(0), box.size(0), 1}, odd[1], direction);
  scheduler.run(box.size(2), cost, [&](int plane, int /*thread*/) {
    float* data = &planes(0, 0, box.begin[2] + plane);
    along_x(data);
    along_y(data);
  });
}

/// For each y: has `load` fill the sheet of all x and z, transforms that along z, and gives it to
/// `store`. Both get the sheet and a row to use freely.
template <typename Load, typename Store>
void transform_sheets(const Box& whole, bool odd, Direction direction, Scheduler& scheduler,
                      const Load& load, const Store& store) {
  const MirroredFft along_z({whole.size(2), whole.size(0), whole.size(0), 1}, odd, direction);
  std::vector<std::array<engine::Scratch, 2>> scratch(scheduler.threads());
  scheduler.run(whole.size(1), 0, [&](int y, int thread) {
    const View<float> sheet =
        scratch[thread][0].hold(Box{{0, y, 0}, {whole.end[0], y + 1, whole.end[2]}});
    load(sheet, scratch[thread][1]);
    along_z(sheet.data);
    store(sheet, scratch[thread][1]);
  });
}

float normalisation(const Box& whole) {
  return static_cast<float>(1 / (8.0 * static_cast<double>(whole.count())));
}

void transform(View<float> volume, Direction direction, float factor, Scheduler& scheduler) {
  transform_planes(volume, {}, direction, 0, scheduler);
  transform_sheets(
      volume.box, false, direction, scheduler,
      [&](View<float> sheet, engine::Scratch& /*row*/) { copy(volume, sheet, sheet.box); },
      [&](View<float> sheet, engine::Scratch& /*row*/) {
        std::ranges::transform(sheet, sheet.begin(), [factor](float v) { return v * factor; });
        copy(sheet, volume, sheet.box);
      });
}

}  // namespace

void to_spectrum(View<float> image, Scheduler& scheduler) {
  transform(image, Direction::forward, normalisation(image.box), scheduler);
}

void to_image(View<float> spectrum, Scheduler& scheduler) {
  transform(spectrum, Direction::inverse, 1, scheduler);
}

void respond(View<const float> spectrum, const HarmonicFilter& filter, View<float> planes,
             double cost, Scheduler& scheduler) {
  const int width = spectrum.box.size(0);
  transform_sheets(
      spectrum.box, filter.odd()[2], Direction::inverse, scheduler,
      [&](View<float> sheet, engine::Scratch& scratch) {
        engine::for_each_row(sheet.box, [&](int y, int z) {
          const float* factors = filter.row(y, z, scratch);
          std::transform(factors, factors + width, &spectrum(0, y, z), &sheet(0, y, z),
                         std::multiplies());
        });
      },
      [&](View<float> sheet, engine::Scratch& /*scratch*/) {
        copy(sheet, planes, intersection(sheet.box, planes.box));
      });
  transform_planes(planes, filter.odd(), Direction::inverse, cost, scheduler);
}

void add_adjoint(View<float> response, const HarmonicFilter& filter, View<float> spectrum,
                 double cost, Scheduler& scheduler) {
  const int width = spectrum.box.size(0);
  const float scale = normalisation(spectrum.box);
  transform_planes(response, filter.odd(), Direction::forward, cost, scheduler);
  transform_sheets(
      spectrum.box, filter.odd()[2], Direction::forward, scheduler,
      [&](View<float> sheet, engine::Scratch& /*scratch*/) { copy(response, sheet, sheet.box); },
      [&](View<float> sheet, engine::Scratch& scratch) {
        engine::for_each_row(sheet.box, [&](int y, int z) {
          const float* factors = filter.row(y, z, scratch);
          const float* values = &sheet(0, y, z);
          float* sums = &spectrum(0, y, z);
          for (int x = 0; x < width; ++x) {
            sums[x] += scale * factors[x] * values[x];
          }
        });
      });
}

double inner_product(View<const float> a, View<const float> b) {
  const auto weight = [](int k) { return k == 0 ? 0.5 : 1.0; };
  double sum = 0;
  engine::for_each_voxel(a.box, [&](int x, int y, int z) {
    sum += weight(x) * weight(y) * weight(z) * a(x, y, z) * b(x, y, z);
  });
  return sum;
}

}  // namespace orisco::score
