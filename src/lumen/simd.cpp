#include "orisco/lumen/simd.h"

// Highway compiles this file once for each vector unit.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "orisco/lumen/simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace orisco::lumen::simd::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

// Abramowitz and Stegun, 7.1.28. In floats, its rounding would steer the fits.
void apply_erf(std::span<double> values) {
  constexpr std::array coefficients{0.0000430638, 0.0002765672, 0.0001520143, 0.0092705272,
                                    0.0422820123, 0.0705230784, 1.0};
  const hn::CappedTag<double, 4> d;
  const auto one = hn::Set(d, 1.0);
  for (std::size_t i = 0; i < values.size(); i += hn::Lanes(d)) {
    const auto x = hn::LoadU(d, &values[i]);
    auto power = hn::Zero(d);
    for (const double coefficient : coefficients) {
      power = hn::MulAdd(power, hn::Abs(x), hn::Set(d, coefficient));
    }
    for (int squarings = 0; squarings < 4; ++squarings) {
      power = power * power;
    }
    hn::StoreU(hn::CopySign(one - one / power, x), d, &values[i]);
  }
}

using Tag = hn::CappedTag<double, Evidence::side>;
using Vec = hn::Vec<Tag>;
constexpr int lanes = static_cast<int>(hn::MaxLanes(Tag()));

HWY_INLINE Vec all(double value) {
  return hn::Set(Tag(), value);
}

/// From a voxel whose x is a multiple of the lanes. Zero beyond the image.
HWY_INLINE Vec bytes_from(const Evidence& evidence, const Index3& voxel) {
  if (!evidence.contains(voxel)) {
    return all(0);
  }
  const auto bytes = hn::LoadU(hn::Rebind<std::uint8_t, Tag>(), evidence.row_from(voxel));
  return hn::PromoteTo(Tag(), hn::PromoteTo(hn::Rebind<std::int32_t, Tag>(), bytes));
}

HWY_INLINE double sum_of(Vec values) {
  return hn::GetLane(hn::SumOfLanes(Tag(), values));
}

// Testing all voxels of the disc's box, a row at a time, is quicker than walking the disc alone.
DiscSums sum_disc(const Disc& disc, std::uint8_t sure, const Evidence& evidence,
                  const Lattice& lattice) {
  const Box box = lattice.box_of_disc(disc.centre, disc.axis, disc.radius, disc.half_thickness);
  const Vector3 axis = disc.axis;
  const Vec outer = all(disc.radius * disc.radius);
  const Vec inner = all((disc.radius - 1) * (disc.radius - 1));
  Vec mass = all(0);
  std::array moment{all(0), all(0), all(0)};
  Vec in_rim = all(0);
  Vec sure_in_rim = all(0);
  for (int x = box.begin[0] & -lanes; x < box.end[0]; x += lanes) {
    const Vec dx = (hn::Iota(Tag(), 0) + all(x)) * all(lattice.step[0]) - all(disc.centre.x);
    for (int z = box.begin[2]; z < box.end[2]; ++z) {
      const Vec dz = all(z * lattice.step[2] - disc.centre.z);
      const Vec along_in_plane = hn::MulAdd(dx, all(axis.x), dz * all(axis.z));
      const Vec square_in_plane = hn::MulAdd(dx, dx, dz * dz);
      Vec in_plane = all(0);
      for (int y = box.begin[1]; y < box.end[1]; ++y) {
        const Vec dy = all(y * lattice.step[1] - disc.centre.y);
        const Vec along = hn::MulAdd(dy, all(axis.y), along_in_plane);
        const Vec square = hn::NegMulAdd(along, along, hn::MulAdd(dy, dy, square_in_plane));
        const Vec depth = all(disc.half_thickness) - hn::Abs(along);
        const auto is_inside = hn::And(depth >= all(0), square <= outer);
        const Vec bytes = bytes_from(evidence, {x, y, z});
        const Vec weight = hn::IfThenElseZero(is_inside, bytes * depth);
        in_plane = in_plane + weight;
        moment[1] = hn::MulAdd(weight, dy, moment[1]);
        const Vec rim = hn::IfThenElseZero(hn::And(is_inside, square > inner), all(1));
        in_rim = in_rim + rim;
        sure_in_rim = sure_in_rim + hn::IfThenElseZero(bytes > all(sure), rim);
      }
      mass = mass + in_plane;
      moment[0] = hn::MulAdd(in_plane, dx, moment[0]);
      moment[2] = hn::MulAdd(in_plane, dz, moment[2]);
    }
  }
  return {sum_of(mass),
          {sum_of(moment[0]), sum_of(moment[1]), sum_of(moment[2])},
          sum_of(in_rim),
          sum_of(sure_in_rim)};
}

}  // namespace
}  // namespace orisco::lumen::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace orisco::lumen::simd {

HWY_EXPORT(apply_erf);
HWY_EXPORT(sum_disc);

void apply_erf(std::span<double> values) {
  HWY_DYNAMIC_DISPATCH(apply_erf)(values);
}

DiscSums sum_disc(const Disc& disc, std::uint8_t sure, const Evidence& evidence,
                  const Lattice& lattice) {
  return HWY_DYNAMIC_DISPATCH(sum_disc)(disc, sure, evidence, lattice);
}

}  // namespace orisco::lumen::simd
#endif
