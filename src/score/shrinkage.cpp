#include "orisco/score/shrinkage.h"

#include <utility>

#include <Eigen/QR>

#include "orisco/engine/filter/zone.h"
#include "orisco/numeric/maximum.h"
#include "orisco/sphere/directions.h"

namespace orisco::score {
namespace {

using engine::tile_lanes;

/// Half of a band is kept where the evidence is this many deviations of the band's noise.
/// Coarse scales need more, as their lines reach further from the vessels that cause them.
constexpr double finest_threshold = 2.43;
constexpr double threshold_per_scale = 1.22;
/// Fine detail lies where coarse detail does, so what the scale above kept is evidence too.
constexpr float parent_weight = 1.3F;

/// A smooth step from 0 to 1, where the evidence of a line and its parent reaches the threshold.
float share_to_keep(float line, float parent, float threshold) {
  const float own = line / threshold;
  const float inherited = parent_weight * parent / threshold;
  const float square = own * own + inherited * inherited;
  return 1 - 1 / (1 + square * square * square * square);
}

std::vector<float> weights_for_unity(const wavelet::Wavelet& wavelet,
                                     const std::vector<engine::Scale>& scales) {
  constexpr int samples = 100;
  const double peak = find_maximum([&](double rho) { return wavelet.radial(0, rho); }, 0, 1, 20).at;
  const double lowest = peak * scales.back().ball;
  const double highest = 1.1 * peak * scales.front().ball;
  const Eigen::MatrixXd profiles = Eigen::MatrixXd::NullaryExpr(
      samples, std::ssize(scales), [&](Eigen::Index i, Eigen::Index scale) {
        const double k = lowest * std::pow(highest / lowest, static_cast<double>(i) / samples);
        return wavelet.radial(0, k / scales[scale].ball);
      });
  const Eigen::VectorXf weights =
      profiles.householderQr().solve(Eigen::VectorXd::Ones(samples)).cast<float>();
  return {weights.begin(), weights.end()};
}

/// The mean of a voxel and its neighbours, with the weights 1, 2, 1 along each axis.
void blur_row(View<const float> image, int y, int z, float* result) {
  const Box& box = image.box;
  const int width = box.size(0);
  std::fill_n(result, width, 0);
  for (int i = 0; i < 9; ++i) {
    const float weight = (i % 3 == 1 ? 2.0F : 1.0F) * (i / 3 == 1 ? 2.0F : 1.0F) / 64;
    const float* row = &image(box.begin[0], std::clamp(y + i % 3 - 1, box.begin[1], box.end[1] - 1),
                              std::clamp(z + i / 3 - 1, box.begin[2], box.end[2] - 1));
    std::transform(row, row + width, result, result,
                   [weight](float value, float sum) { return sum + weight * value; });
  }
  float before = result[0];
  for (int x = 0; x < width; ++x) {
    const float after = result[std::min(x + 1, width - 1)];
    before = std::exchange(result[x], before + after + 2 * result[x]);
  }
}

}  // namespace

StrongestLine::StrongestLine(const wavelet::Wavelet& wavelet)
    : harmonics_(engine::harmonics_of_parity(0, wavelet.degree())) {
  const engine::Zone zone(wavelet);
  for (const Vector3& n : sphere::octant_directions(wavelet.degree() - 2)) {
    for (const Vector3& image : {n, {-n.x, n.y, n.z}, {n.x, -n.y, n.z}, {n.x, n.y, -n.z}}) {
      const std::vector<double> row = zone.coefficients(image, harmonics_);
      rows_.emplace_back(row.begin(), row.end());
    }
  }
}

void StrongestLine::measure(const float* responses, float unit, float* values) const {
  engine::simd::isotropic_response(responses, unit, values);
  std::array<float, tile_lanes> steered{};
  std::array<float, tile_lanes> strongest{};
  for (const std::vector<float>& row : rows_) {
    engine::simd::mix(responses, tile_lanes, row.data(), static_cast<int>(row.size()),
                      steered.data(), tile_lanes);
    std::ranges::transform(steered, strongest, strongest.begin(),
                           [](float value, float most) { return std::max(std::abs(value), most); });
  }
  std::ranges::transform(strongest, values + std::ptrdiff_t{line} * tile_lanes,
                         [unit](float value) { return value * unit; });
}

Shrinkage::Shrinkage(const wavelet::Wavelet& wavelet, const std::vector<engine::Scale>& scales,
                     std::vector<double> noises)
    : scales_(scales), noises_(std::move(noises)), weights_(weights_for_unity(wavelet, scales)) {}

void Shrinkage::apply(const engine::Cascade::State& state, const Box& rimmed, View<float> slab,
                      engine::Scheduler& scheduler) {
  const View<float> kept = volumes_[0].hold(rimmed);
  // What the bands do not cover, and the share of it that the finest scale would keep.
  const View<float> rest = volumes_[1].hold(rimmed);
  const View<float> finest_share = volumes_[2].hold(rimmed);
  std::vector<std::array<engine::Scratch, 4>> scratch(scheduler.threads());
  scheduler.run_planes(rimmed, [&](int z, int thread) {
    const Box plane = engine::plane_of(rimmed, z);
    const View<float> band = scratch[thread][0].hold(plane);
    const View<float> line = scratch[thread][1].hold(plane);
    const std::ptrdiff_t first = (z - rimmed.begin[2]) * plane.count();
    copy(state.image, rest, plane);
    const View<float> parent = scratch[thread][3].hold(plane);
    std::ranges::fill(parent, 0);
    std::fill_n(kept.data + first, plane.count(), 0);
    for (std::size_t s = scales_.size(); s-- > 0;) {
      scales_[s].up.resample_plane(state.channels[s][StrongestLine::band], band,
                                   scratch[thread][2]);
      scales_[s].up.resample_plane(state.channels[s][StrongestLine::line], line,
                                   scratch[thread][2]);
      const auto threshold =
          static_cast<float>(finest_threshold * std::pow(threshold_per_scale, s) * noises_[s]);
      const float weight = weights_[s];
      for (std::ptrdiff_t i = 0; i < plane.count(); ++i) {
        const float share =
            threshold > 0 ? share_to_keep(line.data[i], parent.data[i], threshold) : 1;
        parent.data[i] = share * line.data[i];
        kept.data[first + i] += weight * share * band.data[i];
        rest.data[first + i] -= weight * band.data[i];
        finest_share.data[first + i] = share;
      }
    }
  });
  scheduler.run_planes(slab.box, [&](int z, int thread) {
    float* blurred = scratch[thread][0].hold(rimmed.size(0));
    for (int y = slab.box.begin[1]; y < slab.box.end[1]; ++y) {
      blur_row(rest, y, z, blurred);
      for (int x = slab.box.begin[0]; x < slab.box.end[0]; ++x) {
        const float slow = blurred[x - rimmed.begin[0]];
        slab(x, y, z) = kept(x, y, z) + slow + finest_share(x, y, z) * (rest(x, y, z) - slow);
      }
    }
  });
}

std::size_t Shrinkage::bytes(const Box& slab, int threads) {
  const Box rimmed = grown(slab, rim);
  return 3 * engine::bytes_of(rimmed) + 5 * engine::bytes_of(engine::plane_of(rimmed, 0)) * threads;
}

}  // namespace orisco::score
