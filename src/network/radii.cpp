#include "orisco/network/radii.h"

#include <numeric>

#include "orisco/network/profile.h"
#include "orisco/numeric/simplex.h"

namespace orisco::network {
namespace {

struct Span {
  int edge;
  int begin;
  int end;
};

/// The runs of clear samples, cut into pieces that each hold enough voxels for a fit.
std::vector<Span> spans_of(const Path& path, int edge) {
  std::vector<Span> spans;
  const auto index = [&](auto place) { return static_cast<int>(place - path.begin()); };
  for (auto begin = std::ranges::find_if(path, &Sample::clear); begin != path.end();) {
    const auto end = std::ranges::find_if_not(begin, path.end(), &Sample::clear);
    const int count = index(end) - index(begin);
    const int pieces = count < 2 ? 0 : (count + 7) / 8;
    for (int i = 0; i < pieces; ++i) {
      spans.push_back(
          {edge, index(begin) + i * count / pieces, index(begin) + (i + 1) * count / pieces});
    }
    begin = std::ranges::find_if(end, path.end(), &Sample::clear);
  }
  return spans;
}

struct Optics {
  Blur blur;
  std::optional<double> log_contrast;
};

Optics fit_optics(const std::vector<Profile>& profiles, const Lattice& lattice,
                  engine::Scheduler& scheduler) {
  // In samples: a voxel's box alone blurs by 0.29, and most scanners by about the other figure.
  constexpr double sharpest = 0.29;
  constexpr double common = 0.7;
  const double thickness = lattice.step[slice_axis(lattice)];
  const auto blur_of = [&](const std::vector<double>& at) {
    const auto samples = [](double x) { return sharpest + (common - sharpest) * std::exp(x); };
    return Blur{samples(at[0]), thickness * samples(at[1])};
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
      // The logarithm keeps the few stretches that no disc explains from deciding.
      constexpr double expected = 30;
      const auto fit = profiles[i].fit(blur_of(at), start + at[2]);
      parts[i] = fit ? expected * std::log1p(fit->deviance / expected) : expected;
    });
    return std::accumulate(parts.begin(), parts.end(), 2 * (at[0] * at[0] + at[1] * at[1]));
  };
  const std::vector<double> best = simplex_minimum(misfit, {0, 0, 0}, 0.4, 0.02);
  return {blur_of(best), start + best[2]};
}

}  // namespace

void fit_radii(Graph& graph, const Bricks<float>& greys, const Evidence& evidence,
               const Lattice& lattice, engine::Scheduler& scheduler) {
  const auto profile_of = [&](const Span& span) {
    return Profile(graph.edges[span.edge].path, span.begin, span.end, greys, evidence, lattice);
  };
  const int count = static_cast<int>(graph.edges.size());
  std::vector<Span> all;
  for (int edge = 0; edge < count; ++edge) {
    std::ranges::copy(spans_of(graph.edges[edge].path, edge), std::back_inserter(all));
  }
  const std::size_t chosen = std::min<std::size_t>(all.size(), 120);
  std::vector<Profile> profiles;
  profiles.reserve(chosen);
  for (std::size_t i = 0; i < chosen; ++i) {
    profiles.push_back(profile_of(all[i * all.size() / chosen]));
  }
  const Optics optics = fit_optics(profiles, lattice, scheduler);

  scheduler.run(count, 0, [&](int edge, int /*thread*/) {
    Path fitted = graph.edges[edge].path;
    std::ranges::for_each(fitted, [](Sample& sample) { sample.clear = false; });
    for (const Span& span : spans_of(graph.edges[edge].path, edge)) {
      if (const auto fit = profile_of(span).fit(optics.blur, optics.log_contrast)) {
        // The evidence tells how the radius runs within the span.
        const double factor = fit->radius / fitted[(span.begin + span.end) / 2].radius;
        for (int i = span.begin; i < span.end; ++i) {
          fitted[i].radius *= factor;
          fitted[i].clear = true;
        }
      }
    }
    smooth_radii(fitted);
    graph.edges[edge].path = std::move(fitted);
  });
}

}  // namespace orisco::network
