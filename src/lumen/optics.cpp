#include "orisco/lumen/optics.h"

#include <numeric>

#include "orisco/numeric/simplex.h"

namespace orisco::lumen {
namespace {

/// In samples: the blur of most scanners, which the fit starts from and leans to.
constexpr double common_blur = 0.7;
constexpr double leaning = 2;
/// Of a profile that a disc explains. Far larger ones count by their logarithm, which keeps the few
/// stretches that no disc explains from deciding.
constexpr double usual_deviance = 30;

}  // namespace

Optics fit_optics(const std::vector<Profile>& profiles, const Lattice& lattice,
                  std::optional<Blur> known, engine::Scheduler& scheduler) {
  const double thickness = lattice.step[slice_axis(lattice)];
  const auto blur_of = [&](const std::vector<double>& at) {
    const auto samples = [](double x) { return box_blur + (common_blur - box_blur) * std::exp(x); };
    return known.value_or(Blur{samples(at[0]), thickness * samples(at[1])});
  };
  std::vector<float> contrasts;
  for (const Profile& profile : profiles) {
    if (const auto fit = profile.fit(blur_of({0, 0}), std::nullopt)) {
      contrasts.push_back(static_cast<float>(fit->log_contrast));
    }
  }
  const double start = quantile(contrasts, 0.5);
  const auto misfit = [&](const std::vector<double>& at) {
    std::vector<double> parts(profiles.size());
    scheduler.run(static_cast<int>(profiles.size()), 0, [&](int i, int /*thread*/) {
      const auto fit = profiles[i].fit(blur_of(at), start + at[2]);
      parts[i] = usual_deviance * (fit ? std::log1p(fit->deviance / usual_deviance) : 1);
    });
    return std::accumulate(parts.begin(), parts.end(), leaning * (at[0] * at[0] + at[1] * at[1]));
  };
  const std::vector<double> best = simplex_minimum(misfit, {0, 0, 0}, 0.4, 0.02);
  return {blur_of(best), start + best[2]};
}

}  // namespace orisco::lumen
