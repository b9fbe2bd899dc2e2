#include "orisco/trace/columns.h"

namespace orisco::tracing {

std::vector<network::Column> columns_of(const Lumen& lumen) {
  using Section = Lumen::Section;
  const auto column = [&](network::Quantity quantity, const auto& value_of, bool is_whole = false) {
    network::Column made{quantity, {}, is_whole};
    std::ranges::transform(lumen.sections, std::back_inserter(made.values), value_of);
    return made;
  };
  return {column({"distance", 1}, &Section::distance),
          column({"x", 1}, [](const Section& s) { return s.centre.x; }),
          column({"y", 1}, [](const Section& s) { return s.centre.y; }),
          column({"z", 1}, [](const Section& s) { return s.centre.z; }),
          column({"area", 2}, &Section::area),
          column({"diameter", 1}, &Section::diameter),
          column({"min_diameter", 1}, [](const Section& s) { return s.calipers().low; }),
          column({"max_diameter", 1}, [](const Section& s) { return s.calipers().high; }),
          column({"curvature", -1}, &Section::curvature),
          column({"mean_intensity"}, &Section::mean_intensity),
          column(
              {"measured"}, [](const Section& s) { return s.finding == Lumen::Finding::measured; },
              true),
          {{"reference_diameter", 1}, reference_diameters(lumen)}};
}

std::vector<network::Figure> figures_of(const Lumen& lumen) {
  const LumenMeasures measures = measure(lumen);
  const Lumen::Section& narrowest = lumen.sections[measures.narrowest];
  const Lumen::Section& widest = lumen.sections[measures.widest];
  const auto closed =
      std::ranges::count(lumen.sections, Lumen::Finding::no_lumen, &Lumen::Section::finding);
  return {
      {{"length", 1}, measures.length},
      {{"tortuosity"}, measures.tortuosity},
      {{"narrowest_diameter", 1}, narrowest.diameter()},
      {{"narrowest_distance", 1}, narrowest.distance},
      {{"reference_diameter", 1}, measures.reference_diameter},
      {{"stenosis_by_diameter", 0, "percent"}, 100 * measures.stenosis_by_diameter},
      {{"stenosis_by_area", 0, "percent"}, 100 * measures.stenosis_by_area},
      {{"greatest_diameter", 1}, widest.calipers().high},
      {{"greatest_distance", 1}, widest.distance},
      {{"length_without_lumen", 1},
       measures.length * static_cast<double>(closed) / static_cast<double>(lumen.sections.size())}};
}

}  // namespace orisco::tracing
