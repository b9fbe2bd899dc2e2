#include "orisco/trace/trace.h"

#include <fstream>

#include "base/units.h"
#include "base/words.h"
#include "cli/commands/chosen_settings.h"
#include "cli/commands/commands.h"
#include "cli/commands/vessel_options.h"
#include "network_io/markups.h"
#include "network_io/polylines.h"
#include "network_io/tables.h"
#include "orisco/engine/volume.h"
#include "orisco/numeric/require.h"
#include "render/meshes/tube.h"
#include "render/pictures/lumen_plot.h"

namespace orisco::cli {
namespace {

std::vector<Vector3> given_points(const Arguments& arguments) {
  require(arguments.has("point") != arguments.has("points"),
          "give --point twice or more, or else --points with a file");
  if (arguments.has("point")) {
    return points_of(arguments, "point");
  }
  // Far more than any list of points, so that a scan that is given by mistake is not read whole.
  constexpr std::size_t longest_file = 4U << 20U;
  const std::filesystem::path path = arguments.path("points");
  std::ifstream file(path, std::ios::binary);
  require(file.is_open(), path.string(), " cannot be read");
  std::string content(longest_file, 0);
  content.resize(file.read(content.data(), longest_file).gcount());
  try {
    return network_io::points_in_markups(content);
  } catch (const std::invalid_argument& fault) {
    throw std::invalid_argument(text(path.string(), ' ', fault.what()));
  }
}

void tell_lumen(Console& console, const Lumen& lumen, double unit) {
  const LumenMeasures measures = measure(lumen);
  const auto said = [&](double value) {
    return text(printable(value / unit), ' ', unit_name(unit));
  };
  const auto percent = [](double share) { return text(std::lround(100 * share), '%'); };
  const Lumen::Section& narrowest = lumen.sections[measures.narrowest];
  const Lumen::Section& widest = lumen.sections[measures.widest];
  console.found(
      {{"length", said(measures.length)}, {"tortuosity", text(printable(measures.tortuosity))}});
  console.found(
      {{"narrowest-diameter", said(narrowest.diameter()) + " at " + said(narrowest.distance)},
       {"stenosis-by-diameter", percent(measures.stenosis_by_diameter)},
       {"stenosis-by-area", percent(measures.stenosis_by_area)}});
  console.found(
      {{"reference-diameter", said(measures.reference_diameter) +
                                  ", from a robust straight line through all diameters"}});
  console.found(
      {{"greatest-diameter", said(widest.calipers().high) + " at " + said(widest.distance)}});
  std::ranges::for_each(lumen.warnings, [&](const std::string& line) { console.warn(line); });
}

std::string line_file(const Lumen& lumen, bool is_curve) {
  std::vector<Vector3> centres(lumen.sections.size());
  std::ranges::transform(lumen.sections, centres.begin(), &Lumen::Section::centre);
  return is_curve ? network_io::curve_markups(centres) : network_io::vtp_of(network_of(lumen));
}

void write_image(io::ImageWriter* writer, const Scan& image) {
  if (writer != nullptr) {
    engine::for_each_plane(image, [&](View<const float> plane) { writer->write(plane); });
  }
}

void trace_vessel(Job& job) {
  const Arguments& arguments = job.arguments();
  const std::vector<Vector3> points = given_points(arguments);
  const Scan scan = job.open_scan();
  VesselnessSettings settings = given_settings(arguments, scan.grid, job.length_format());
  const std::string name = lower_case(arguments.path("OUT").string());
  const bool is_curve = name.ends_with(".mrk.json");
  require(is_curve || name.ends_with(".vtp"), arguments.path("OUT").string(),
          " must end in .vtp or .mrk.json");
  io::PendingFile* line = job.open_file("OUT");
  io::PendingFile* table = job.open_file("table", ".csv");
  io::PendingFile* summary = job.open_file("summary", ".json");
  io::PendingFile* plot = job.open_drawing("plot", ".png");
  const render::SurfaceFormat format =
      render::surface_format(arguments.text("surface").value_or("none.vtp"));
  io::PendingFile* surface = job.open_drawing("surface");
  io::ImageWriter* labels = job.open_image("labels", job.header(io::OutputHeader::Kind::labels));

  check(settings, scan.grid);
  settings = choose_settings(job, scan, settings, {.write = {}, .region = Box{{}, {1, 1, 1}}}, 0);
  const Lumen lumen = trace(scan, settings, points, job.execution(estimating, 1));
  const double unit = job.length_format().unit <= micrometre ? micrometre : 1;
  tell_lumen(job.console(), lumen, unit);

  line->append(line_file(lumen, is_curve));
  if (table != nullptr) {
    table->append(network_io::section_table(lumen, unit));
  }
  if (summary != nullptr) {
    summary->append(network_io::summary_json(lumen, unit));
  }
  if (surface != nullptr) {
    surface->append(render::surface_file(lumen, format));
  }
  write_image(labels, mask_of(lumen, scan.grid));
  const Scan straight = straightened(lumen, scan);
  if (plot != nullptr) {
    plot->append(render::lumen_png(lumen, straight, unit));
  }
  io::OutputHeader header = job.header();
  header.grid = straight.grid;
  write_image(job.open_image("straightened", header), straight);
}

}  // namespace

Command trace_command() {
  using enum Option::Type;
  Options of_the_scan = vessel_options();
  // The points give the region.
  std::erase_if(of_the_scan, [](const Option& option) { return option.name == "region"; });
  return {
      "trace",
      "Follow one vessel between points, and measure its lumen along the way.",
      "Use it for a stenosis, an aneurysm or a length. It needs no mask, and goes straight through "
      "crossings. A further point guides it where it takes a wrong way.",
      {"orisco trace cta.nii.gz line.vtp --point 12 -40 88 --point 30 -22 151 --plot profile.png",
       "orisco trace cta.nii.gz line.mrk.json --points clicks.mrk.json --table profile.csv"},
      Options{scan_option(),
              {"OUT",
               output,
               "",
               "The line, in LPS: .vtp, or .mrk.json for a curve in Slicer.",
               {.label = "Centerline model", .node = "model"}},
              {"point",
               point,
               "X Y Z",
               "A point anywhere in the lumen, in LPS. Give two or more, in order.",
               {"Points along the vessel"}},
              {"points", input, "FILE",
               "In their place: a list that Slicer saved, as .mrk.json or .fcsv."},
              {"table",
               output,
               "FILE.csv",
               "Also write a row of measurements for each cross-section.",
               {.label = "Section table", .node = "table"}},
              {"summary", output, "FILE.json", "Also write the figures of the whole vessel."},
              {"plot", output, "FILE.png", "Also draw the straightened vessel, and its diameter."},
              {"straightened",
               output,
               "FILE",
               "Also write the straightened vessel as a volume.",
               {"Straightened volume"}},
              {"surface",
               output,
               "FILE",
               "Also write the wall, with open ends: .vtp, .stl or .ply.",
               {.label = "Lumen surface", .node = "model"}},
              {"labels",
               output,
               "FILE",
               "Also write the mask of the lumen.",
               {.label = "Lumen label map", .node = "label"}}} +
          of_the_scan + reading_options() + running_options(),
      trace_vessel};
}

}  // namespace orisco::cli
