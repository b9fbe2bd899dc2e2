#include "cli/commands/segmentation.h"

#include "cli/commands/chosen_settings.h"
#include "orisco/engine/schedule/scheduler.h"
#include "orisco/numeric/require.h"

namespace orisco::cli {

Option threshold_option() {
  return {
      "threshold",
      Option::Type::number,
      "T",
      "The vesselness, in the scan's unit of contrast, from which a voxel is vessel. By default "
      "the probability decides.",
      {"Threshold", true, "0", "0", "100000", "1"}};
}

Options segmentation_options() {
  using enum Option::Type;
  return {threshold_option(),
          {"surface",
           output,
           "FILE",
           "Also write the vessels' surface, in LPS: .vtp with the local radius, .stl or .ply.",
           {.label = "Surface model", .node = "model"}}};
}

Segmentation::Segmentation(Job& job, const std::string& option, const VesselnessSettings& settings,
                           const Grid& grid)
    : job_(job),
      threshold_(job.arguments().number("threshold")),
      by_probability_(segment::takes_probability(settings, threshold_)),
      labels_(job.open_image(option, job.header(io::OutputHeader::Kind::labels))),
      surface_(job.open_drawing("surface")) {
  require_positive("threshold", threshold_.value_or(1));
  if (surface_ != nullptr) {
    format_ = render::surface_format(job.arguments().path("surface"));
  }
  if (labels_ != nullptr || surface_ != nullptr) {
    map_.emplace(grid, job.holding());
  }
  if (format_ == render::SurfaceFormat::vtp) {
    radius_.emplace(grid, job.holding());
  }
}

std::size_t Segmentation::bytes() const {
  return (map_ ? map_->bytes() : 0) + (radius_ ? radius_->bytes() : 0);
}

void Segmentation::begin(const VesselnessSettings& settings, const Box& region) {
  region_ = region;
  advice_ = advice_if_empty(settings);
  if (map_) {
    stage_.emplace(settings, threshold_, region,
                   segment::MapStore{[this](View<const float> piece) { map_->write(piece); },
                                     [this] { return cropped(map_->scan(), region_); }});
  }
}

void Segmentation::add(const VesselnessMaps& maps) {
  if (stage_) {
    stage_->add(maps);
  }
  if (radius_) {
    radius_->write(maps.radius);
  }
}

void Segmentation::finish() {
  if (!stage_) {
    return;
  }
  const auto write = [&](View<const float> plane) {
    if (labels_ != nullptr) {
      labels_->write(plane);
    }
    map_->write(plane);  // The map has served, and now holds the mask.
  };
  const segment::Summary found = stage_->finish(write, job_.execution(1, 1));
  job_.console().found({{"low-threshold", text(found.thresholds.low)},
                        {"high-threshold", text(found.thresholds.high)},
                        {"vessel-voxels", text(found.voxels)},
                        {"parts", text(found.components)},
                        {"thresholds-apply-to", by_probability_ ? "probability" : "vesselness"}});
  if (found.voxels == 0) {
    job_.console().warn("no vessels stand out, so the mask is empty; " + advice_);
  }
  if (surface_ != nullptr) {
    const Scan map = cropped(map_->scan(), region_);
    engine::require_memory(job_.execution(1, 1), render::surface_memory(map.grid, found.faces));
    surface_->append(render::surface_file(
        map, radius_ ? std::optional(cropped(radius_->scan(), region_)) : std::nullopt, *format_));
  }
}

}  // namespace orisco::cli
