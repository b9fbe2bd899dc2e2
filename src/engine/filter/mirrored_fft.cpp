#include "orisco/engine/filter/mirrored_fft.h"

#include <functional>
#include <mutex>
#include <stdexcept>

#include <fftw3.h>

#include "orisco/engine/volume.h"

namespace orisco::engine {
namespace {

/// All plans are estimated. That takes microseconds and, unlike measuring, gives the same bits in
/// each run.
std::shared_ptr<void> planned(const std::function<fftwf_plan()>& plan) {
  static std::once_flag once;
  std::call_once(once, fftwf_make_planner_thread_safe);  // Other libraries may plan as well.
  // A host program may have given FFTW threads, which would change the plans and their rounding.
  static std::mutex mutex;
  const std::scoped_lock lock(mutex);
  const int host_threads = fftwf_planner_nthreads();
  if (host_threads > 1) {
    fftwf_plan_with_nthreads(1);
  }
  fftwf_plan made = plan();
  if (host_threads > 1) {
    fftwf_plan_with_nthreads(host_threads);
  }
  if (made == nullptr) {
    throw std::runtime_error("FFTW could not plan a transform");
  }
  return {made, fftwf_destroy_plan};
}

/// Moves each line one entry up or down, and sets the entry that comes free to zero.
void shift(float* data, const MirroredFft::Layout& layout, bool up) {
  const std::ptrdiff_t step = up ? -layout.stride : layout.stride;
  float* entry = data + (up ? std::ptrdiff_t{layout.length - 1} * layout.stride : 0);
  for (int k = 0; k < layout.length; ++k, entry += k < layout.length ? step : 0) {
    for (std::ptrdiff_t line = 0; line < layout.lines; ++line) {
      const std::ptrdiff_t i = line * layout.line_stride;
      entry[i] = k + 1 < layout.length ? entry[i + step] : 0;
    }
  }
}

}  // namespace

MirroredFft::MirroredFft(const Layout& layout, bool odd, Direction direction)
    : layout_(layout), odd_(odd), direction_(direction), plan_(planned([&] {
        const auto example = allocate<float>(std::ptrdiff_t{layout.length} * layout.lines);
        const auto forward = odd ? FFTW_RODFT10 : FFTW_REDFT10;
        const auto inverse = odd ? FFTW_RODFT01 : FFTW_REDFT01;
        return fftwf_plan_many_r2r(
            1, &layout.length, layout.lines, example.get(), nullptr, layout.stride,
            layout.line_stride, example.get(), nullptr, layout.stride, layout.line_stride,
            direction == Direction::forward ? &forward : &inverse, FFTW_ESTIMATE | FFTW_UNALIGNED);
      })) {}

// FFTW counts sines from the first frequency above 0.
void MirroredFft::operator()(float* data) const {
  if (odd_ && direction_ == Direction::inverse) {
    shift(data, layout_, false);
  }
  fftwf_execute_r2r(static_cast<fftwf_plan>(plan_.get()), data, data);
  if (odd_ && direction_ == Direction::forward) {
    shift(data, layout_, true);
  }
}

}  // namespace orisco::engine
