#include "orisco/engine/fft.h"

#include <mutex>
#include <stdexcept>

#include <fftw3.h>

#include "orisco/engine/volume.h"

namespace orisco::engine {

Fft::Fft(int length, int batch, Direction direction) {
  static std::once_flag once;
  std::call_once(once, fftwf_make_planner_thread_safe);  // Other libraries may plan as well.

  // An estimated plan takes microseconds and, unlike a measured one, gives the same bits each run.
  const auto example = allocate<float>(std::ptrdiff_t{2} * length * batch);
  auto* data = reinterpret_cast<fftwf_complex*>(example.get());
  const int sign = direction == Direction::forward ? FFTW_FORWARD : FFTW_BACKWARD;
  fftwf_plan plan = fftwf_plan_many_dft(1, &length, batch, data, nullptr, batch, 1, data, nullptr,
                                        batch, 1, sign, FFTW_ESTIMATE);
  if (plan == nullptr) {
    throw std::runtime_error("FFTW could not plan a transform");
  }
  plan_.reset(plan, fftwf_destroy_plan);
}

void Fft::operator()(float* data) const {
  auto* numbers = reinterpret_cast<fftwf_complex*>(data);
  fftwf_execute_dft(static_cast<fftwf_plan>(plan_.get()), numbers, numbers);
}

}  // namespace orisco::engine
