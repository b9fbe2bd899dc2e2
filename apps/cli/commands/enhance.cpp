#include "orisco/score/enhance.h"

#include "base/vessel_settings.h"
#include "cli/commands/commands.h"
#include "cli/commands/preview.h"
#include "orisco/numeric/require.h"

namespace orisco::cli {
namespace {

void run_enhance(Job& job) {
  const Scan scan = job.open_scan();
  io::ImageWriter* image = job.open_image("OUT", job.header());
  Preview preview(job, scan.grid);
  const auto write = [&](View<const float> piece) {
    image->write(piece);
    preview.add(piece);
  };
  EnhanceSettings settings{job.arguments().number("strength").value_or(1),
                           job.arguments().number("noise")};
  enhance_memory(settings, scan.grid, job.execution(0, 0, preview.bytes()));
  settings = complete(settings, scan, job.execution(0, 0));
  job.chose({{"strength", text(settings.strength)}, {"noise", text(settings.noise.value())}});
  enhance(scan, settings, {write}, job.execution(0, 1, preview.bytes()));
  preview.finish(scan, false, {.result_title = "Enhanced", .shared_window = true});
}

}  // namespace

Command enhance_command() {
  using enum Option::Type;
  return {
      "enhance",
      "Take the noise from a scan, and keep its vessels.",
      "It smooths along vessels, also where they cross, and keeps the scan's intensities: HU stay "
      "HU. Use it to look at a scan; vesselness does not need it.",
      {"orisco enhance scan.nii.gz clean.nii.gz --preview clean.png",
       "orisco enhance scan.nii.gz clean.nii.gz --strength 0.7"},
      Options{scan_option(),
              {"OUT", output, "", "The denoised scan, as floats.", {"Enhanced volume"}},
              {"strength",
               number,
               "S",
               "1 by default. 0 changes nothing, and above 1 faint structures start to go.",
               {"Strength", false, "1", "0", "3", "0.1"}},
              setting_named("noise").option,
              preview_option()} +
          reading_options() + running_options(),
      run_enhance};
}

}  // namespace orisco::cli
