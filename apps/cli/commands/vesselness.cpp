#include "base/vessel_settings.h"
#include "cli/batch.h"
#include "cli/commands/chosen_settings.h"
#include "cli/commands/commands.h"
#include "cli/commands/preview.h"
#include "cli/commands/segmentation.h"
#include "cli/commands/vessel_options.h"
#include "orisco/engine/volume.h"
#include "orisco/vessel/settings.h"

namespace orisco::cli {
namespace {

using Kind = io::OutputHeader::Kind;

/// Writes value(voxel) as one component of a file, which may be null.
void write_planes(io::ImageWriter* file, const auto& map, int component, const auto& value) {
  engine::Scratch scratch;
  for (int z = map.box.begin[2]; file != nullptr && z < map.box.end[2]; ++z) {
    const View<float> plane = scratch.hold(engine::plane_of(map.box, z));
    std::ranges::transform(engine::plane_of(map, z), plane.begin(), value);
    file->write(plane, component);
  }
}

/// The images that get the vesselness maps. Any may be null.
struct MapFiles {
  void write(const VesselnessMaps& maps, std::optional<double> contrast) const {
    const auto write_as_is = [](io::ImageWriter* file, View<const float> map) {
      if (file != nullptr) {
        file->write(map);
      }
    };
    if (contrast) {
      write_planes(vesselness, maps.vesselness, 0,
                   [&](float value) { return vessel::share_of(*contrast, value); });
    } else {
      write_as_is(vesselness, maps.vesselness);
    }
    write_as_is(radius, maps.radius);
    write_as_is(probability, maps.probability);
    for (int axis = 0; axis < 3; ++axis) {
      write_planes(direction, maps.direction, axis, [axis](const auto& n) { return n[axis]; });
    }
  }

  io::ImageWriter* vesselness;
  io::ImageWriter* radius;
  io::ImageWriter* direction;
  io::ImageWriter* probability;
};

/// `map` and `labels` name the options for the vesselness and for the vessel mask.
void find_vessels(Job& job, const std::string& map, const std::string& labels) {
  const Arguments& arguments = job.arguments();
  const Scan scan = job.open_scan();
  VesselnessSettings settings = given_settings(arguments, scan.grid, job.length_format());
  check(settings, scan.grid);
  const Box region = region_of(arguments, scan.grid);

  const MapFiles files{job.open_image(map, job.header()),
                       job.open_image("radius-map", job.header()),
                       job.open_image("direction-map", job.header(Kind::vectors)),
                       job.open_image("probability", job.header())};
  Segmentation segmentation(job, labels, settings, scan.grid);
  Preview preview(job, scan.grid);
  const bool colours = arguments.has("color-by-direction");
  const bool shows_mask = files.vesselness == nullptr && !colours;
  const std::size_t reserved = segmentation.bytes() + preview.bytes();

  const auto write = [&](const VesselnessMaps& maps) {
    files.write(maps, settings.contrast);
    segmentation.add(maps);
    if (!shows_mask) {
      preview.add(maps.vesselness, colours ? maps.direction : decltype(maps.direction)());
    }
  };
  const VesselnessOutput output{
      .write = write,
      .radius = files.radius != nullptr || segmentation.needs_radius(),
      .direction = files.direction != nullptr || colours,
      .region = region,
      .probability = files.probability != nullptr || segmentation.needs_probability()};
  settings = choose_settings(job, scan, settings, output, reserved);

  // The segmentation needs the map in the scan's unit, so the contrast is applied on writing.
  VesselnessSettings unscaled = settings;
  unscaled.contrast.reset();
  segmentation.begin(settings, region);
  vesselness(scan, unscaled, output, job.execution(estimating, 1, reserved));
  segmentation.finish();
  if (shows_mask) {
    preview.finish(scan, settings.dark, segmentation.mask());
  } else {
    preview.finish(scan, settings.dark, render::PreviewSettings{.result_title = "Vesselness"});
  }
}

Options map_options() {
  using enum Option::Type;
  return {
      {"radius-map", output, "FILE", "Also write each vessel's radius, in mm.", {"Radius map"}},
      {"direction-map", output, "FILE", "Also write each vessel's unit direction, in LPS."},
      {"probability",
       output,
       "FILE",
       "Also write how sure it is, from 0 to 1, that a voxel is vessel.",
       {"Probability", true}},
      preview_option(),
      {"color-by-direction", flag, "",
       "In the preview, colour the vesselness: red left to right, green front to back, blue head "
       "to foot."}};
}

}  // namespace

Command vesselness_command() {
  using enum Option::Type;
  return {
      "vesselness",
      "Turn a scan into a map of its vessels.",
      "A vessel reads about as high as its contrast, at junctions too; organs, edges and noise "
      "read "
      "near 0. What you do not set is estimated from the scan and printed. For CT, a --mask of the "
      "organ gives the best result.",
      {"orisco vesselness scan.nii.gz vessels.nii.gz --preview vessels.png",
       "orisco vesselness ct_folder vessels.nrrd --mask liver.nrrd",
       "orisco vesselness in.mha out.mha --min-radius 0.5 --max-radius 4 --dark",
       "orisco vesselness scans/*.nii.gz --out-dir results"},
      Options{scan_option(),
              {"OUT",
               output,
               "",
               "The vesselness, as floats on the scan's grid: NIfTI, NRRD, MetaImage or TIFF.",
               {"Vesselness"}}} +
          vessel_options() +
          Options{setting_named("contrast").option,
                  {"labels",
                   output,
                   "FILE",
                   "Also write a vessel mask, as orisco segment does.",
                   {.label = "Label map", .node = "label"}}} +
          segmentation_options() + map_options() + batch_options() + reading_options() +
          running_options(),
      [](Job& job) { find_vessels(job, "OUT", "labels"); },
      "vesselness.nii.gz"};
}

Command segment_command() {
  return {
      "segment",
      "Turn a scan into a mask of its vessels.",
      "It keeps the voxels that are likely to be vessel and connected to one that nearly surely "
      "is, and drops specks. It needs no threshold.",
      {"orisco segment scan.nii.gz mask.nii.gz --surface vessels.vtp",
       "orisco segment scan.nii.gz mask.nii.gz --threshold 40 --preview mask.png",
       "orisco segment scans/*.nii.gz --out-dir results --preview mask.png"},
      Options{scan_option(), {"OUT", Option::Type::output, "", "The mask: 1 in vessels, else 0."}} +
          segmentation_options() + vessel_options() + map_options() + batch_options() +
          reading_options() + running_options(),
      [](Job& job) { find_vessels(job, "", "OUT"); },
      "mask.nii.gz"};
}

}  // namespace orisco::cli
