#include "base/memory.h"
#include "cli/commands/commands.h"
#include "cli/commands/glyphs.h"
#include "cli/commands/wavelet_options.h"
#include "cli/job.h"
#include "io/errors.h"
#include "orisco/engine/volume.h"
#include "orisco/numeric/require.h"
#include "score_io/description.h"
#include "score_io/score_file.h"

namespace orisco::cli {
namespace {

ScoreSettings settings_of(const Arguments& arguments) {
  ScoreSettings settings = score_settings(arguments);
  settings.part = score_io::part_names.at(arguments.text("part").value_or("complex"));
  if (arguments.has("harmonics")) {
    require(settings.part == ScorePart::complex || settings.part == ScorePart::real,
            "--harmonics holds the real part, so it does not go with this --part");
    settings.part = ScorePart::harmonics;
  }
  return settings;
}

void run_score(Job& job) {
  ScoreSettings settings = settings_of(job.arguments());
  const ScoreLayout layout(settings);
  const Scan scan = job.open_scan();
  settings.resolution = length_of(job.arguments(), "resolution", scan.grid);
  job.explain_shortage(text("the score has ", layout.volumes, " volumes and takes ",
                            format_size(layout.volumes * engine::bytes_of(scan.grid.box())),
                            "; fewer --directions or --scales, --part real, or a lower --degree "
                            "shrink it"));
  io::OutputHeader header = job.header(io::OutputHeader::Kind::series);
  header.volumes = layout.volumes;
  const std::string description = score_io::describe(settings, scan.grid);
  const auto sidecar = score_io::sidecar_of(job.arguments().path("OUT"));
  if (sidecar) {
    score_io::require_replaceable(*sidecar);
  } else {
    header.fields[score_io::description_key] = description;
  }
  io::ImageWriter* image = job.open_image("OUT", header);
  if (sidecar) {
    job.open_file_at(*sidecar).append(description + '\n');
  }
  io::PendingFile* glyph_file = job.open_drawing("glyphs", ".vtp");
  std::optional<GlyphPicker> glyphs;
  if (glyph_file != nullptr) {
    glyphs.emplace(settings, scan.grid);
  }
  const auto write = [&](int volume, View<const float> piece) {
    image->write(piece, volume);
    if (glyphs) {
      glyphs->add(volume, piece);
    }
  };
  orientation_score(scan, settings, {write}, job.execution(0, 1, glyphs ? glyphs->bytes() : 0));
  if (glyphs) {
    glyph_file->append(glyphs->file());
  }
  job.console().found({{"volumes", text(layout.volumes)},
                       {"resolution", job.length_format()(score_resolution(settings, scan.grid))}});
}

}  // namespace

Command score_command() {
  using enum Option::Type;
  return {
      "score",
      "Lift a scan to its orientation score.",
      "The score tells, for each voxel and direction, how much the scan looks like a line (its "
      "real "
      "part) or an edge (its imaginary part). Crossing vessels come apart in it. It is 43 times as "
      "large as the scan by default.",
      {"orisco score scan.nii.gz score.nrrd",
       "orisco score scan.nii.gz score.nii.gz --directions 162 --part real",
       "orisco score scan.nii.gz sh.nii.gz --harmonics"},
      Options{scan_option(),
              {"OUT",
               output,
               "",
               "The score: NRRD as a vector volume, or 4D NIfTI with a .json beside it.",
               {.label = "Orientation score", .node = "vector"}},
              {"part",
               choice,
               "complex|real|imaginary|magnitude",
               "What to store. The real part shows lines, and the imaginary part edges.",
               {"Part"}},
              {"harmonics",
               flag,
               "",
               "Store the real part as spherical harmonics, for MRtrix3's viewers and tools.",
               {"Spherical harmonics", true}},
              {"glyphs",
               output,
               "FILE.vtp",
               "Also draw the score's shape at its strongest voxels.",
               {.label = "Glyphs", .node = "model"}}} +
          wavelet_options() + reading_options() + running_options(),
      run_score};
}

}  // namespace orisco::cli
