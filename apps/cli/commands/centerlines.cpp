#include "orisco/network/centerlines.h"

#include "base/units.h"
#include "cli/batch.h"
#include "cli/commands/chosen_settings.h"
#include "cli/commands/commands.h"
#include "cli/commands/network_file.h"
#include "cli/commands/preview.h"
#include "cli/commands/segmentation.h"
#include "cli/commands/temporary_volume.h"
#include "cli/commands/vessel_options.h"
#include "network_io/tables.h"
#include "orisco/engine/schedule/scheduler.h"
#include "orisco/numeric/require.h"
#include "render/network_preview.h"

namespace orisco::cli {
namespace {

/// The most that the network and the text of its files take.
std::size_t writing_bytes(const Network& network) {
  std::size_t bytes = 0;
  for (const Network::Branch& branch : network.branches) {
    bytes += 3000 + 200 * branch.points.size();
  }
  return bytes;
}

void refuse_scan_options(const Arguments& arguments) {
  for (const Option& option : vessel_options()) {
    const bool is_given = arguments.has(option.name) && arguments.text(option.name) != "auto";
    require(!is_given || option.name == "mask" || option.name == "region", "--", option.name,
            " is for scans, and has no meaning with --from-mask");
  }
}

void tell_summary(Console& console, const Network& network, double unit) {
  const NetworkMeasures whole = measure(network);
  console.found({{"total-length", text(whole.length / unit, ' ', unit_name(unit))},
                 {"length-density", text(whole.length_density, " mm/mm3")},
                 {"volume-fraction", text(whole.volume_fraction)}});
  console.found({{"branches", text(network.branches.size())},
                 {"junctions", text(whole.junctions)},
                 {"free-ends", text(whole.free_ends)},
                 {"border-ends", text(whole.border_ends)},
                 {"loops", text(whole.loops)},
                 {"parts", text(whole.parts)}});
}

void find_centerlines(Job& job) {
  const Arguments& arguments = job.arguments();
  const bool from_mask = arguments.has("from-mask");
  if (from_mask) {
    refuse_scan_options(arguments);
  }
  const Scan scan = job.open_scan();
  VesselnessSettings vessels = given_settings(arguments, scan.grid, job.length_format());
  CenterlineSettings settings{arguments.number("threshold"),
                              length_of(arguments, "min-length", scan.grid).value_or(0),
                              region_of(arguments, scan.grid)};
  check(settings, scan.grid);
  const NetworkFile lines(job, "OUT");
  io::PendingFile* table = job.open_file("table", ".csv");
  io::PendingFile* summary = job.open_file("summary", ".json");
  io::PendingFile* preview = job.open_file("preview", ".png");
  std::optional<TemporaryVolume> mask;
  if (preview != nullptr) {
    mask.emplace(scan.grid, job.holding());
    settings.write_mask = [&](View<const float> plane) { mask->write(plane); };
  }
  const std::size_t reserved = mask ? mask->bytes() : 0;

  if (!from_mask) {
    check(vessels, scan.grid);
    vessels =
        choose_settings(job, scan, vessels, {.write = {}, .region = settings.region}, reserved);
  }
  const Network network =
      from_mask ? centerlines_of_mask(scan, settings, job.execution(0, 1, reserved))
                : centerlines(scan, vessels, settings, job.execution(estimating, 1, reserved));
  engine::require_memory(
      job.execution(1, 1),
      writing_bytes(network) + (preview != nullptr ? render::Projections::preview_memory : 0));

  const double unit = job.length_format().unit <= micrometre ? micrometre : 1;
  tell_summary(job.console(), network, unit);
  if (network.branches.empty()) {
    job.console().warn("no vessels were found, so the network is empty" +
                       (from_mask ? "" : "; " + advice_if_empty(vessels)));
  }
  lines.write(network);
  if (table != nullptr) {
    table->append(network_io::branch_table(network, unit));
  }
  if (summary != nullptr) {
    summary->append(network_io::summary_json(network, unit));
  }
  if (preview != nullptr) {
    preview->append(
        render::preview_png(projections_of(scan, vessels.dark), network, scan, mask->scan()));
  }
}

}  // namespace

Command centerlines_command() {
  using enum Option::Type;
  return {
      "centerlines",
      "Turn a scan into a measured network of its vessels.",
      "It gives a smooth line with radii for each branch, and one junction where branches meet. It "
      "keeps loops, closes short gaps, and needs no seeds.",
      {"orisco centerlines scan.nii.gz network.vtp --table branches.csv --preview network.png",
       "orisco centerlines mask.nii.gz network.graphml --from-mask --summary network.json",
       "orisco centerlines scans/*.nii.gz --out-dir results --table branches.csv"},
      Options{scan_option(),
              {"OUT",
               output,
               "",
               "The network, in LPS: .vtp, .graphml, or .swc, which cuts loops.",
               {.label = "Centerline model", .node = "model"}},
              {"table",
               output,
               "FILE.csv",
               "Also write a row of measurements for each branch.",
               {.label = "Branch table", .node = "table"}},
              {"summary", output, "FILE.json", "Also write the figures of the whole network."},
              preview_option(),
              {"from-mask",
               flag,
               "",
               "IN is a mask of the vessels, which then gives the radii too. Its vessels are the "
               "voxels above 0, or above the threshold.",
               {"The input is a vessel mask"}},
              {"min-length",
               number,
               "L",
               "Also drop the end branches and the parts that are shorter than this: in mm, or as "
               "20um or 10vox.",
               {"Shortest end branch (mm)", false, "0", "0", "1000", "0.5"}},
              threshold_option()} +
          vessel_options() + batch_options() + reading_options() + running_options(),
      find_centerlines,
      "network.vtp"};
}

}  // namespace orisco::cli
