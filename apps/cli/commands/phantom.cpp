#include "orisco/phantom/phantom.h"

#include "cli/commands/commands.h"
#include "cli/commands/network_file.h"
#include "cli/job.h"
#include "orisco/engine/schedule/scheduler.h"
#include "orisco/engine/volume.h"
#include "orisco/numeric/require.h"

namespace orisco::cli {
namespace {

phantom::Settings phantom_settings(const Arguments& arguments, const Grid& grid) {
  using phantom::Kind;
  const std::map<std::string, Kind> kinds{{"tree", Kind::tree},        {"crossing", Kind::crossing},
                                          {"helix", Kind::helix},      {"ct", Kind::ct},
                                          {"mesh", Kind::mesh},        {"stenosis", Kind::stenosis},
                                          {"aneurysm", Kind::aneurysm}};
  return {.kind = kinds.at(arguments.text("kind").value_or("tree")),
          .seed = static_cast<std::uint32_t>(arguments.integer("seed").value_or(1)),
          .min_radius = length_of(arguments, "min-radius", grid),
          .max_radius = length_of(arguments, "max-radius", grid),
          .contrast = arguments.number("contrast"),
          .noise = arguments.number("noise"),
          .blobs = arguments.integer("blobs").value_or(0),
          .plates = arguments.integer("plates").value_or(0),
          .edges = arguments.integer("edges").value_or(0)};
}

void run_phantom(Job& job) {
  io::OutputHeader header = job.header();
  header.grid = grid_of(job.arguments(), 128);
  const phantom::Settings settings = phantom_settings(job.arguments(), header.grid);
  phantom::check(settings, header.grid);
  io::ImageWriter* image = job.open_image("OUT", header);
  header.kind = io::OutputHeader::Kind::labels;
  io::ImageWriter* truth = job.open_image("truth", header);
  io::ImageWriter* regions = job.open_image("regions", header);
  NetworkFile(job, "network").write(phantom::true_network(settings, header.grid));
  engine::require_memory(job.execution(), 4 * engine::bytes_of(header.grid.box()));

  const phantom::Phantom made = phantom::generate(settings, header.grid);
  for (const auto& [writer, voxels] :
       {std::pair(image, &made.image), {truth, &made.truth}, {regions, &made.regions}}) {
    if (writer != nullptr) {
      writer->write({voxels->data(), header.grid.box()});
    }
  }
}

}  // namespace

Command phantom_command() {
  using enum Option::Type;
  return {
      "phantom",
      "Make a synthetic scan whose vessels are known.",
      "Use it to try settings, or to measure a method against the truth. The same options always "
      "give the same scan.",
      {"orisco phantom tree.nii.gz --noise 30 --truth truth.nii.gz",
       "orisco phantom liver.nrrd --kind ct --regions organ.nrrd"},
      Options{{"OUT", output, "", "The scan."},
              {"truth", output, "FILE", "Also write the vessel mask."},
              {"regions", output, "FILE",
               "Also write labels: 0 outside the organ of a CT, 2 in the thinnest vessels, 3 in "
               "junctions, and 1 elsewhere."},
              {"network", output, "FILE",
               "Also write the true centrelines, as orisco centerlines does."},
              {"kind", choice, "tree|crossing|helix|ct|mesh|stenosis|aneurysm",
               "The vessels' layout. ct is a tree in an organ of 100 HU with a dense lesion, "
               "beside fat, lung and ribs. mesh is a bed with loops. The last two are one vessel "
               "that narrows or swells."},
              {"size", numbers, "X Y Z", "In voxels; 128 along each axis by default."},
              {"spacing", numbers, "X Y Z", "The voxel size; 1 by default."},
              {"seed", integer, "N", "Another seed gives other vessels and noise; 1 by default."},
              {"min-radius", number, "R", "Of the vessels; 1.2 voxels by default."},
              {"max-radius", number, "R", "Of the vessels; 5 voxels by default."},
              {"contrast", number, "C", "Of the vessels; 100 by default, and 45 in a CT."},
              {"noise", number, "SIGMA", "Of Gaussian noise; 0 by default, and 15 in a CT."},
              {"blobs", integer, "N", "Add balls as bright as the vessels."},
              {"plates", integer, "N", "Add plates as bright as the vessels."},
              {"edges", integer, "N", "Add edges of organs, of half the vessels' contrast."}} +
          running_options(),
      run_phantom};
}

}  // namespace orisco::cli
