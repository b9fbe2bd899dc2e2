#include <numbers>

#include "base/memory.h"
#include "cli/commands/chosen_settings.h"
#include "cli/commands/commands.h"
#include "cli/commands/vessel_options.h"
#include "cli/job.h"
#include "orisco/engine/volume.h"
#include "orisco/numeric/require.h"

namespace orisco::cli {
namespace {

/// For each index axis, the letter of the side that it runs towards.
std::string orientation(const Grid& grid) {
  std::string letters;
  double least_cosine = 1;
  for (const Vector3& axis : grid.axes) {
    const int nearest =
        std::ranges::max(Index3{0, 1, 2}, {}, [&](int i) { return std::abs(axis[i]); });
    letters += (axis[nearest] > 0 ? "LPS" : "RAI")[nearest];
    least_cosine = std::min(least_cosine, std::abs(axis[nearest]));
  }
  const double degrees = std::round(std::acos(least_cosine) * 1800 / std::numbers::pi) / 10;
  return degrees > 0 ? text(letters, ", oblique by ", degrees, " degrees") : letters;
}

std::string range(const Scan& scan) {
  float low = HUGE_VALF;
  float high = -HUGE_VALF;
  engine::for_each_plane(scan, [&](View<const float> plane) {
    for (const float value : plane) {
      low = std::isfinite(value) ? std::min(low, value) : low;
      high = std::isfinite(value) ? std::max(high, value) : high;
    }
  });
  return low <= high ? text(low, " to ", high) : "no finite values";
}

void run_info(Job& job) {
  const Scan scan = job.open_scan();
  const Grid& grid = scan.grid;
  const Execution execution = job.execution();
  const std::size_t taken = resident_memory();
  const VesselnessSettings settings = complete(VesselnessSettings(), scan, execution);
  const std::size_t memory = taken + vesselness_memory(settings, grid, {}, {execution.threads});
  const LengthFormat format = job.length_format();
  for (const std::string& line : {
           text("format:       ", job.input().format),
           text("size:         ", grid.size[0], " x ", grid.size[1], " x ", grid.size[2]),
           text("spacing:      ", format(grid.spacing[0]), " x ", format(grid.spacing[1]), " x ",
                format(grid.spacing[2])),
           text("origin:       ", format(grid.origin.x + 0), " ", format(grid.origin.y + 0), " ",
                format(grid.origin.z + 0), " (LPS)"),
           text("orientation:  ", orientation(grid)),
           text("range:        ", range(scan)),
           text("noise:        ", settings.noise.value()),
           text("radii:        ", format(settings.min_radius.value()), " to ",
                format(settings.max_radius.value())),
           text("vesselness:   ", as_command_line(chosen_options(settings, format))),
           text("memory:       about ", format_size(memory), "; --memory can lower it"),
       }) {
    job.console().say(line);
  }
}

}  // namespace

Command info_command() {
  return {"info",
          "Print what Orisco understands of a scan.",
          "Use it to check the spacing and orientation, and to see the settings and the memory "
          "that a run of vesselness would take.",
          {"orisco info scan.nii.gz", "orisco info dicom_folder"},
          Options{scan_option()} + reading_options() + running_options(),
          run_info};
}

}  // namespace orisco::cli
