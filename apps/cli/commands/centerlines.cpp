#include "orisco/network/centerlines.h"

#include "base/units.h"
#include "cli/batch.h"
#include "cli/commands/atlas.h"
#include "cli/commands/chosen_settings.h"
#include "cli/commands/commands.h"
#include "cli/commands/network_file.h"
#include "cli/commands/preview.h"
#include "cli/commands/segmentation.h"
#include "cli/commands/temporary_volume.h"
#include "cli/commands/vessel_options.h"
#include "network_io/tables.h"
#include "orisco/engine/schedule/scheduler.h"
#include "orisco/network/gathering.h"
#include "orisco/numeric/require.h"
#include "orisco/numeric/statistics.h"
#include "render/pictures/distributions.h"
#include "render/pictures/network_preview.h"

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
  for (const Option& option :
       vessel_options() + Options{{"vessels", {}, "", ""}, {"blur", {}, "", ""}}) {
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

CenterlineSettings tracing_settings(Job& job, const Grid& grid) {
  const Arguments& arguments = job.arguments();
  CenterlineSettings settings{.threshold = arguments.number("threshold"),
                              .min_length = length_of(arguments, "min-length", grid).value_or(0),
                              .region = region_of(arguments, grid),
                              .roots = points_of(arguments, "root")};
  if (const std::vector<double> blur = lengths(arguments, "blur", 3, &grid); !blur.empty()) {
    settings.blur = {blur[0], blur[1], blur[2]};
  }
  if (arguments.has("vessels")) {
    settings.vessels = job.open_labels(arguments.path("vessels"), job.input());
  }
  check(settings, grid);
  return settings;
}

void tell_fit(Job& job, const Network& network) {
  if (network.blur && !job.arguments().has("blur")) {
    const auto along = [&](int axis) {
      return job.length_format()(printable((*network.blur)[axis]));
    };
    job.console().found({{"fitted-blur", text(along(0), ' ', along(1), ' ', along(2))}});
  }
  for (int tree = 0; tree < std::ssize(network.roots); ++tree) {
    const Network::Root& root = network.roots[tree];
    if (network.branches[root.branch].lineage.value().tree != tree) {
      job.console().warn(
          text("root ", tree, " lies on the same branch as an earlier one, so its tree is empty"));
    } else if (!root.is_near) {
      job.console().warn(
          text("root ", tree,
               " lies in no vessel that was found; its tree starts on the nearest, branch ",
               root.branch));
    }
  }
}

void find_centerlines(Job& job) {
  const Arguments& arguments = job.arguments();
  const bool from_mask = arguments.has("from-mask");
  if (from_mask) {
    refuse_scan_options(arguments);
  }
  const Scan scan = job.open_scan();
  VesselnessSettings vessels = given_settings(arguments, scan.grid, job.length_format());
  CenterlineSettings settings = tracing_settings(job, scan.grid);
  const NetworkFile lines(job, "OUT");
  io::PendingFile* table = job.open_file("table", ".csv");
  io::PendingFile* summary = job.open_file("summary", ".json");
  io::PendingFile* preview = job.open_drawing("preview", ".png");
  std::optional<TemporaryVolume> mask;
  if (preview != nullptr) {
    mask.emplace(scan.grid, job.holding());
    settings.write_mask = [&](View<const float> plane) { mask->write(plane); };
  }
  io::PendingFile* plot = job.open_drawing("plot", ".png");
  const AtlasTable atlas(job, scan, settings.region.value());
  const std::size_t reserved = mask ? mask->bytes() : 0;

  job.explain_shortage("less may do where vessels are sparse");
  if (!from_mask) {
    check(vessels, scan.grid);
    network::with_safe_advice(*settings.region, [&] {
      vessels =
          choose_settings(job, scan, vessels, {.write = {}, .region = settings.region}, reserved);
    });
  }
  const Network network =
      from_mask ? centerlines_of_mask(scan, settings, job.execution(0, 1, reserved))
                : centerlines(scan, vessels, settings, job.execution(estimating, 1, reserved));
  engine::require_memory(
      job.execution(1, 1),
      writing_bytes(network) + (preview != nullptr ? render::Projections::preview_memory : 0));

  const double unit = job.length_format().unit <= micrometre ? micrometre : 1;
  tell_fit(job, network);
  tell_summary(job.console(), network, unit);
  if (network.branches.empty() && settings.min_length > 0) {
    job.console().warn(text("no vessel is as long as --min-length, which is ", settings.min_length,
                            " mm or ", printable(settings.min_length / median(scan.grid.spacing)),
                            " voxels, so the network is empty; a unit may follow, as in 10um"));
  } else if (network.branches.empty()) {
    job.console().warn("no vessels were found, so the network is empty" +
                       (from_mask ? "" : "; " + advice_if_empty(vessels)));
  }
  if (table == nullptr) {
    lines.write(network);
  } else {
    std::string rows;
    engine::Scheduler({.threads = job.execution(1, 1).threads})
        .run_beside([&] { rows = network_io::branch_table(network, unit); },
                    [&] { lines.write(network); });
    table->append(rows);
  }
  if (summary != nullptr) {
    summary->append(network_io::summary_json(network, unit));
  }
  atlas.write(network, vessels.padding, unit);
  if (plot != nullptr) {
    plot->append(render::distributions_png(network, unit));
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
              {"plot", output, "FILE.png",
               "Also draw the distributions of radius, length and tortuosity."},
              {"vessels",
               input,
               "FILE",
               "A mask of the vessels that you have corrected. It gives the lines, and IN the "
               "radii. No gaps are closed.",
               {.label = "Corrected vessel mask", .node = "label"}},
              {"root",
               point,
               "X Y Z",
               "A point in a vessel, in LPS, from which a tree grows. The table then tells each "
               "branch's tree, parent and generation. It may be repeated.",
               {"Roots of trees"}},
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
              {"blur",
               numbers,
               "X Y Z",
               "The standard deviations of the point spread function along the scan's axes, for "
               "the radii: in mm, or as 0.3um. By default they are fitted.",
               {"Point spread (mm)", true}},
              threshold_option()} +
          atlas_options() + vessel_options() + batch_options() + reading_options() +
          running_options(),
      find_centerlines,
      "network.vtp"};
}

}  // namespace orisco::cli
