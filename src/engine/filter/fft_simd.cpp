#include "orisco/engine/filter/fft_simd.h"

#include <algorithm>
#include <numbers>
#include <span>

#include "orisco/numeric/require.h"

// Highway compiles this file once for each vector unit.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "orisco/engine/filter/fft_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace orisco::engine::simd::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

/// As many complex numbers as fill a vector, or one.
#if HWY_TARGET == HWY_SCALAR
using Numbers = std::complex<float>;

HWY_INLINE Numbers load_numbers(const float* from) {
  return {from[0], from[1]};
}

HWY_INLINE void store_numbers(Numbers numbers, float* to) {
  to[0] = numbers.real();
  to[1] = numbers.imag();
}

HWY_INLINE Numbers scaled(float factor, Numbers numbers) {
  return factor * numbers;
}

HWY_INLINE Numbers plus_scaled(Numbers sum, float factor, Numbers numbers) {
  return sum + factor * numbers;
}

HWY_INLINE Numbers turned(Numbers numbers, Numbers signs) {
  return {signs.real() * numbers.imag(), signs.imag() * numbers.real()};
}
#else
using Tag = hn::CappedTag<float, std::size_t{2} * Fft::least_batch>;
using Numbers = hn::Vec<Tag>;

HWY_INLINE Numbers load_numbers(const float* from) {
  return hn::LoadU(Tag(), from);
}

HWY_INLINE void store_numbers(Numbers numbers, float* to) {
  hn::StoreU(numbers, Tag(), to);
}

HWY_INLINE Numbers scaled(float factor, Numbers numbers) {
  return hn::Set(Tag(), factor) * numbers;
}

HWY_INLINE Numbers plus_scaled(Numbers sum, float factor, Numbers numbers) {
  return hn::MulAdd(hn::Set(Tag(), factor), numbers, sum);
}

/// Times i if the signs are (-1, 1), and times -i if they are (1, -1).
HWY_INLINE Numbers turned(Numbers numbers, Numbers signs) {
  return signs * hn::Reverse2(Tag(), numbers);
}
#endif

/// The transforms of one length, as Cooley and Tukey split them: first those of eight numbers, and
/// then those of the rest. Each of them stays in the registers.
template <int length>
class Butterflies {
 public:
  HWY_INLINE Butterflies(const std::complex<float>* roots, Numbers signs)
      : roots_(roots), signs_(signs) {}

  HWY_INLINE void run(const float* from, float* to, std::ptrdiff_t stride) const {
    constexpr int first = 8;
    constexpr int rest = length / first;
    std::array<std::array<Numbers, rest>, first> between;
    HWY_UNROLL(1)
    for (int n = 0; n < rest; ++n) {
      const auto spectrum = transform<first>(
          [&](int i) HWY_ATTR { return load_numbers(from + (rest * i + n) * stride); });
      between[0][n] = spectrum[0];
      HWY_UNROLL(8)
      for (int k = 1; k < first; ++k) {
        between[k][n] = times_root(spectrum[k], k * n);
      }
    }
    HWY_UNROLL(1)
    for (int k = 0; k < first; ++k) {
      const auto spectrum = transform<rest>([&](int i) HWY_ATTR { return between[k][i]; });
      HWY_UNROLL(32)
      for (int i = 0; i < rest; ++i) {
        store_numbers(spectrum[i], to + (first * i + k) * stride);
      }
    }
  }

 private:
  HWY_INLINE Numbers times_root(Numbers numbers, int power) const {
    const std::complex<float>& root = roots_[power];
    return plus_scaled(scaled(root.real(), numbers), root.imag(), turned(numbers, signs_));
  }

  /// Of the numbers input(first), input(first + step), and so on.
  template <int count, int first = 0, int step = 1, typename Input>
  HWY_INLINE std::array<Numbers, count> transform(const Input& input) const {
    std::array<Numbers, count> result;
    if constexpr (count % 2 == 0) {
      const auto even = transform<count / 2, first, 2 * step>(input);
      const auto odd = transform<count / 2, first + step, 2 * step>(input);
      HWY_UNROLL(16)
      for (int k = 0; k < count / 2; ++k) {
        const Numbers term = k == 0           ? odd[k]
                             : 4 * k == count ? turned(odd[k], signs_)
                                              : times_root(odd[k], k * length / count);
        result[k] = even[k] + term;
        result[k + count / 2] = even[k] - term;
      }
    } else {
      HWY_UNROLL(9)
      for (int i = 0; i < count; ++i) {
        result[i] = input(first + i * step);
      }
      sum_directly<count>(result);
    }
    return result;
  }

  /// An odd count by the definition, in which frequencies k and -k share their products.
  template <int count>
  HWY_INLINE void sum_directly(std::array<Numbers, count>& numbers) const {
    const std::array<Numbers, count> given = numbers;
    HWY_UNROLL(4)
    for (int k = 1; 2 * k < count; ++k) {
      const auto root = [&](int n) { return roots_[k * n % count * (length / count)]; };
      Numbers cosines = plus_scaled(given[0], root(1).real(), given[1] + given[count - 1]);
      Numbers sines = scaled(root(1).imag(), given[1] - given[count - 1]);
      HWY_UNROLL(4)
      for (int n = 2; 2 * n < count; ++n) {
        cosines = plus_scaled(cosines, root(n).real(), given[n] + given[count - n]);
        sines = plus_scaled(sines, root(n).imag(), given[n] - given[count - n]);
      }
      numbers[0] = numbers[0] + (given[k] + given[count - k]);
      numbers[k] = cosines + turned(sines, signs_);
      numbers[count - k] = cosines - turned(sines, signs_);
    }
  }

  const std::complex<float>* roots_;
  Numbers signs_;
};

struct Batch {
  const float* from;
  float* to;
  std::ptrdiff_t floats;
  Fft::Direction direction;
};

template <int length>
[[gnu::flatten]] HWY_NOINLINE void transform_batch(const std::complex<float>* roots,
                                                   const Batch batch) {
  static constexpr std::array<float, 2 * Fft::least_batch + 1> signs{
      -1, 1, -1, 1, -1, 1, -1, 1, -1, 1, -1, 1, -1, 1, -1, 1, -1};
  constexpr std::ptrdiff_t step = sizeof(Numbers) / sizeof(float);
  const Butterflies<length> butterflies(
      roots, load_numbers(&signs[batch.direction == Fft::Direction::inverse ? 0 : 1]));
  for (std::ptrdiff_t next = 0; next < batch.floats; next += step) {
    const std::ptrdiff_t i = std::min(next, batch.floats - step);
    butterflies.run(batch.from + i, batch.to + i, batch.floats);
  }
}

template <std::size_t choice = 0>
HWY_INLINE void transform_by_length(std::span<const std::complex<float>> roots,
                                    const Batch& batch) {
  if (std::ssize(roots) == Fft::lengths[choice]) {
    transform_batch<Fft::lengths[choice]>(roots.data(), batch);
  } else if constexpr (choice + 1 < Fft::lengths.size()) {
    transform_by_length<choice + 1>(roots, batch);
  }
}

// NOLINTNEXTLINE(readability-non-const-parameter): written through a Batch.
void run_fft(std::span<const std::complex<float>> roots, const float* from, float* to, int batch,
             Fft::Direction direction) {
  transform_by_length(roots, {from, to, std::ptrdiff_t{2} * batch, direction});
}

}  // namespace
}  // namespace orisco::engine::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace orisco::engine::simd {

HWY_EXPORT(run_fft);

Fft::Fft(int length, int batch, Direction direction) : batch_(batch), direction_(direction) {
  require(std::ranges::count(lengths, length) == 1 && batch >= least_batch, "there is no FFT of ",
          batch, " times ", length, " numbers");
  for (int k = 0; k < length; ++k) {
    roots_.emplace_back(std::polar(1.0, 2 * std::numbers::pi * k / length));
  }
}

void Fft::operator()(const float* from, float* to) const {
  HWY_DYNAMIC_DISPATCH(run_fft)(roots_, from, to, batch_, direction_);
}

}  // namespace orisco::engine::simd
#endif
