#include "orisco/score/steerer.h"

#include <numbers>

#include "orisco/engine/filter/simd.h"
#include "orisco/engine/filter/zone.h"
#include "orisco/numeric/require.h"
#include "orisco/numeric/statistics.h"
#include "orisco/sphere/projection.h"

namespace orisco {
namespace {

std::vector<wavelet::Design> designs_of(const ScoreSettings& settings) {
  return settings.designs.empty() ? wavelet::designs(settings.family) : settings.designs;
}

void check_directions(const std::vector<sphere::WeightedDirection>& directions) {
  constexpr std::size_t most = 1000;
  require(!directions.empty() && directions.size() <= most, "a score needs from 1 to ", most,
          " directions beside their antipodes, not ", directions.size());
  for (const auto& [unit, weight] : directions) {
    require(std::abs(length(unit) - 1) < 1e-5, "a direction must have length 1, not ",
            length(unit));
    require_positive("weight of a direction", weight);
  }
}

/// Row j gives the coefficient of harmonic j, in physical space, of the score as a function of n.
/// MRtrix3's harmonics carry the phase (-1)^m, and so does the half turn from LPS to its RAS: its
/// coefficients are these.
score::Matrix coefficient_rows(const wavelet::Wavelet& wavelet, const Grid& grid,
                               const std::vector<sphere::Harmonic>& harmonics) {
  const sphere::Projection project(wavelet.degree(), wavelet.degree());
  score::Matrix rows(harmonics.size());
  for (const sphere::Harmonic response : harmonics) {
    const std::vector<double> coefficients = project([&](const Vector3& n) {
      return engine::steering(wavelet, grid.from_physical(n), {response})[0];
    });
    for (std::size_t j = 0; j < rows.size(); ++j) {
      rows[j].push_back(static_cast<float>(coefficients[index_of(harmonics[j])]));
    }
  }
  return rows;
}

}  // namespace

ScoreLayout::ScoreLayout(const ScoreSettings& settings)
    : directions(static_cast<int>(settings.directions.size())),
      per_direction(settings.part == ScorePart::complex ? 2 : 1),
      has_remainder(settings.part == ScorePart::complex || settings.part == ScorePart::real) {
  check_directions(settings.directions);
  require_positive("resolution", settings.resolution.value_or(1));
  const std::vector<wavelet::Design> designs = designs_of(settings);
  const wavelet::Design& first = designs.front();
  for (const wavelet::Design& design : designs) {
    require(design.degree == first.degree && design.cap.shape == first.cap.shape &&
                design.cap.width == first.cap.width,
            "the wavelets of a score must share their cap and degree");
  }
  require(first.degree >= 1, "a score needs a degree of at least 1, not ", first.degree);
  if (settings.part == ScorePart::harmonics) {
    scales = 1;
    volumes = static_cast<int>(engine::harmonics_of_parity(0, first.degree).size());
  } else {
    scales = static_cast<int>(designs.size());
    volumes = volume(scales, 0) + (has_remainder ? 1 : 0);
  }
}

double score_resolution(const ScoreSettings& settings, const Grid& grid) {
  return settings.resolution.value_or(median(grid.spacing));
}

namespace score {

void mix_row(const View<float>* volumes, const std::vector<float>& weights, const Index3& first,
             int count, float* result) {
  const std::ptrdiff_t stride = weights.size() > 1 ? volumes[1].data - volumes[0].data : 0;
  engine::simd::mix(&volumes[0](first[0], first[1], first[2]), stride, weights.data(),
                    static_cast<int>(weights.size()), result, count);
}

Steerer::Steerer(const ScoreSettings& settings, const Grid& grid)
    : grid_(grid),
      ball_(std::numbers::pi / score_resolution(settings, grid)),
      sums_scales_(settings.part == ScorePart::harmonics) {
  for (const wavelet::Design& design : designs_of(settings)) {
    wavelets_.emplace_back(design);
  }
  const wavelet::Wavelet& wavelet = wavelets_.front();
  const auto add_part = [&](int parity) {
    Part& part =
        parts_.emplace_back(Part{engine::harmonics_of_parity(parity, wavelet.degree()), {}});
    if (settings.part == ScorePart::harmonics) {
      part.rows = coefficient_rows(wavelet, grid, part.harmonics);
      return;
    }
    for (const auto& direction : settings.directions) {
      const auto row =
          engine::steering(wavelet, grid.from_physical(direction.unit), part.harmonics);
      part.rows.emplace_back(row.begin(), row.end());
    }
  };
  if (settings.part != ScorePart::imaginary) {
    add_part(0);
  }
  if (settings.part != ScorePart::real && settings.part != ScorePart::harmonics) {
    add_part(1);
  }
}

std::vector<HarmonicFilter> Steerer::filters(int scale, const Part& part) const {
  const std::span all(wavelets_);
  return harmonic_filters(sums_scales_ ? all : all.subspan(scale, 1), grid_, ball_, part.harmonics);
}

}  // namespace score
}  // namespace orisco
