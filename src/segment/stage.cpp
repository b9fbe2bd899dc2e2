#include "orisco/segment/stage.h"

namespace orisco::segment {

MaskStage::MaskStage(VesselnessSettings settings, std::optional<double> threshold,
                     const Box& region, MapStore store)
    : settings_(std::move(settings)),
      threshold_(threshold),
      region_(region),
      store_(std::move(store)) {
  settings_.contrast.reset();
}

void MaskStage::add(const VesselnessMaps& maps) const {
  store_.write(takes_probability(settings_, threshold_) ? maps.probability : maps.vesselness);
}

Summary MaskStage::finish(const std::function<void(View<const float>)>& write,
                          const Execution& execution) const {
  const auto in_place = [&](View<const float> plane) {
    write({plane.data, shifted(plane.box, region_.begin)});
  };
  return segment(store_.scan(), settings_, threshold_, in_place, execution);
}

}  // namespace orisco::segment
