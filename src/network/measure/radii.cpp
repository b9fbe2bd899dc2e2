#include "orisco/network/measure/radii.h"

#include "orisco/lumen/optics.h"

namespace orisco::network {
namespace {

/// In samples: enough voxels for a fit, and the fewest that are tried.
constexpr int longest_span = 8;
constexpr int shortest_span = 2;
/// The radii within a span differ by less than this factor, since one disc stands for all.
constexpr double evenness = 1.25;
/// The blur is fitted to so many spans.
constexpr std::size_t spans_for_optics = 120;

struct Span {
  int edge;
  int begin;
  int end;
};

/// Halves a span until its radius is even.
void add_even_parts(const Path& path, Span whole, std::vector<Span>& spans) {
  for (std::vector<Span> waiting{whole}; !waiting.empty();) {
    const Span span = waiting.back();
    waiting.pop_back();
    const auto [least, most] = std::ranges::minmax(
        std::span(&path[span.begin], span.end - span.begin), {}, &Sample::radius);
    if (span.end - span.begin < 2 * shortest_span || most.radius < evenness * least.radius) {
      spans.push_back(span);
    } else {
      const int middle = (span.begin + span.end) / 2;
      waiting.insert(waiting.end(),
                     {{span.edge, middle, span.end}, {span.edge, span.begin, middle}});
    }
  }
}

/// The runs of clear samples, cut into pieces that each hold enough voxels for a fit.
std::vector<Span> spans_of(const Path& path, int edge) {
  std::vector<Span> spans;
  const auto index = [&](auto place) { return static_cast<int>(place - path.begin()); };
  for (auto begin = std::ranges::find_if(path, &Sample::clear); begin != path.end();) {
    const auto end = std::ranges::find_if_not(begin, path.end(), &Sample::clear);
    const int count = index(end) - index(begin);
    const int pieces = count < shortest_span ? 0 : (count + longest_span - 1) / longest_span;
    for (int i = 0; i < pieces; ++i) {
      add_even_parts(
          path, {edge, index(begin) + i * count / pieces, index(begin) + (i + 1) * count / pieces},
          spans);
    }
    begin = std::ranges::find_if(end, path.end(), &Sample::clear);
  }
  return spans;
}

/// The axis whose blur differs most from that of the other two.
int odd_axis(const PointSpread& spread, const Lattice& lattice) {
  const auto oddness = [&](int axis) { return std::abs(spread[axis] - median(spread)); };
  const int slices = lumen::slice_axis(lattice);
  return std::ranges::max(std::array{slices, (slices + 1) % 3, (slices + 2) % 3}, {}, oddness);
}

lumen::Blur with_the_box(const PointSpread& spread, int axis, const Lattice& lattice) {
  const auto along = [&](int i) {
    return std::hypot(spread[i], lumen::box_blur * lattice.step[i]);
  };
  return {std::sqrt(along((axis + 1) % 3) * along((axis + 2) % 3)), along(axis)};
}

PointSpread without_the_box(const lumen::Blur& blur, int axis, const Lattice& lattice) {
  PointSpread spread{};
  for (int i = 0; i < 3; ++i) {
    const double whole = i == axis ? blur.across_slices : blur.within_slices;
    spread[i] =
        std::sqrt(std::max(whole * whole - std::pow(lumen::box_blur * lattice.step[i], 2), 0.0));
  }
  return spread;
}

}  // namespace

std::optional<PointSpread> fit_radii(Graph& graph, const Bricks<float>& greys,
                                     const Evidence& evidence, const Lattice& lattice,
                                     std::optional<PointSpread> known,
                                     engine::Scheduler& scheduler) {
  const int axis = known ? odd_axis(*known, lattice) : lumen::slice_axis(lattice);
  const auto profile_of = [&](const Span& span) {
    return lumen::Profile(graph.edges[span.edge].path, span.begin, span.end, greys, evidence,
                          lattice, axis);
  };
  const int count = static_cast<int>(graph.edges.size());
  std::vector<Span> all;
  for (int edge = 0; edge < count; ++edge) {
    std::ranges::copy(spans_of(graph.edges[edge].path, edge), std::back_inserter(all));
  }
  if (all.empty()) {
    return std::nullopt;
  }
  const std::size_t chosen = std::min(all.size(), spans_for_optics);
  std::vector<lumen::Profile> profiles;
  profiles.reserve(chosen);
  for (std::size_t i = 0; i < chosen; ++i) {
    profiles.push_back(profile_of(all[i * all.size() / chosen]));
  }
  const lumen::Optics optics = fit_optics(
      profiles, lattice, known ? std::optional(with_the_box(*known, axis, lattice)) : std::nullopt,
      scheduler);

  scheduler.run(count, 0, [&](int edge, int /*thread*/) {
    Path fitted = graph.edges[edge].path;
    std::ranges::for_each(fitted, [](Sample& sample) { sample.clear = false; });
    for (const Span& span : spans_of(graph.edges[edge].path, edge)) {
      // The evidence tells how the radius runs within the span, and all where no disc fits.
      const auto fit = profile_of(span).fit(optics.blur, optics.log_contrast);
      const double factor = fit ? fit->radius / fitted[(span.begin + span.end) / 2].radius : 1;
      for (int i = span.begin; i < span.end; ++i) {
        fitted[i].radius *= factor;
        fitted[i].clear = true;
      }
    }
    smooth_radii(fitted);
    graph.edges[edge].path = std::move(fitted);
  });
  return known.value_or(without_the_box(optics.blur, axis, lattice));
}

}  // namespace orisco::network
