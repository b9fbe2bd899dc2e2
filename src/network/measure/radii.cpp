#include "orisco/network/measure/radii.h"

#include "orisco/network/measure/spans.h"

namespace orisco::network {

void fit_radii(Graph& graph, const Bricks<float>& greys, const Evidence& evidence,
               const Lattice& lattice, const FittedOptics& fitted, engine::Scheduler& scheduler) {
  scheduler.run(static_cast<int>(graph.edges.size()), 0, [&](int edge, int /*thread*/) {
    Path& path = graph.edges[edge].path;
    Path measured = path;
    std::ranges::for_each(measured, [](Sample& sample) { sample.clear = false; });
    for (const auto [begin, end] : spans_of(path)) {
      // The evidence tells how the radius runs within the span, and all where no disc fits.
      const auto fit = lumen::Profile(path, begin, end, greys, evidence, lattice, fitted.odd_axis)
                           .fit(fitted.optics.blur, fitted.optics.log_contrast);
      const double factor = fit ? fit->radius / path[(begin + end) / 2].radius : 1;
      for (int i = begin; i < end; ++i) {
        measured[i].radius *= factor;
        measured[i].clear = true;
      }
    }
    smooth_radii(measured);
    path = std::move(measured);
  });
}

void measure_confidence(Graph& graph, const Evidence& evidence, const Lattice& lattice,
                        engine::Scheduler& scheduler) {
  scheduler.run(static_cast<int>(graph.edges.size()), 0, [&](int edge, int /*thread*/) {
    for (Sample& sample : graph.edges[edge].path) {
      sample.confidence = static_cast<float>(probability_at(evidence, lattice, sample.position));
    }
  });
}

}  // namespace orisco::network
