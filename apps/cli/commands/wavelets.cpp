#include <numbers>

#include "cli/commands/commands.h"
#include "cli/commands/wavelet_options.h"
#include "cli/job.h"
#include "orisco/engine/volume.h"
#include "orisco/numeric/require.h"
#include "orisco/score/wavelet_image.h"
#include "orisco/wavelet/frame.h"
#include "render/pictures/wavelet_preview.h"

namespace orisco::cli {
namespace {

using wavelet::Wavelet;

/// The parts of a complex image.
std::array<std::vector<float>, 2> parts_of(const std::vector<std::complex<float>>& values) {
  std::array<std::vector<float>, 2> parts;
  for (const std::complex<float> value : values) {
    parts[0].push_back(value.real());
    parts[1].push_back(value.imag());
  }
  return parts;
}

std::string preview(const std::vector<wavelet::Design>& designs) {
  constexpr int pixels = 101;
  std::vector<render::Curve> curves;
  std::array<std::vector<render::Cut>, 2> cuts;
  for (const wavelet::Design& design : designs) {
    const std::string scale = designs.size() > 1 ? text(" ", curves.size() + 1) : "";
    const Wavelet wavelet(design);
    render::Curve& curve = curves.emplace_back(render::Curve{"Profile" + scale, {}});
    for (int i = 0; i <= 400; ++i) {
      curve.values.push_back(wavelet.radial(0, i / 400.0));
    }
    const double step = 1.5 * wavelet.reach() / std::numbers::pi / pixels;
    const Grid plane{{pixels, pixels, 1}, {step, step, step}};
    const auto parts = parts_of(wavelet_image({design, {0, 1, 0}, 1.0}, plane, plane.box()));
    cuts[0].push_back({"Line part" + scale, pixels, pixels, parts[0]});
    cuts[1].push_back({"Edge part" + scale, pixels, pixels, parts[1]});
  }
  std::ranges::copy(cuts[1], std::back_inserter(cuts[0]));
  return render::wavelet_png(curves, cuts[0]);
}

void describe(const std::vector<Wavelet>& wavelets, const ScoreSettings& settings,
              double resolution, double reach, const Job& job) {
  Console& console = job.console();
  const auto as_length = [&](double length) { return job.length_format()(printable(length)); };
  const wavelet::Bounds band = wavelet::pass_band(wavelets);
  const wavelet::FrameBounds bounds = wavelet::frame_bounds(wavelets, settings.directions);
  const auto range = [](double low, double high) {
    return text(printable(low), " to ", printable(high));
  };
  console.say(text("pass band:     ", range(band.lower, band.upper),
                   " of the ball, or waves of length ", as_length(2 * resolution / band.upper),
                   " to ", as_length(2 * resolution / band.lower)));
  console.say(text("reach:         ", as_length(reach)));
  console.say(text("frame bounds:  ", range(bounds.energy.lower, bounds.energy.upper), " for ",
                   2 * settings.directions.size(), " directions, in the pass band"));
  console.say(text("summation:     gain of ", range(bounds.sum.lower, bounds.sum.upper)));
}

void run_wavelets(Job& job) {
  const Arguments& arguments = job.arguments();
  ScoreSettings settings = score_settings(arguments);
  const std::vector<wavelet::Design> designs = wavelet::designs(settings.family);
  const std::vector<Wavelet> wavelets(designs.begin(), designs.end());

  io::OutputHeader header = job.header(io::OutputHeader::Kind::series);
  header.volumes = 2 * static_cast<int>(designs.size());
  Grid& grid = header.grid;
  grid = grid_of(arguments, 2);
  settings.resolution = length_of(arguments, "resolution", grid);
  const double resolution = score_resolution(settings, grid);
  require_positive("resolution", resolution);
  const double reach =
      std::ranges::max(wavelets, {}, &Wavelet::reach).reach() * resolution / std::numbers::pi;
  for (int axis = 0; axis < 3 && !arguments.has("size"); ++axis) {
    grid.size[axis] = 2 * static_cast<int>(std::min(1.5 * reach / grid.spacing[axis] + 1, 1e6)) + 1;
  }
  check_grid(grid);
  const Index3 centre{grid.size[0] / 2, grid.size[1] / 2, grid.size[2] / 2};
  grid.origin = -1 * grid.position({1.0 * centre[0], 1.0 * centre[1], 1.0 * centre[2]});
  io::ImageWriter* image = job.open_image("OUT", header);
  io::PendingFile* picture = job.open_drawing("preview", ".png");

  WaveletImageSettings kernel{.resolution = resolution, .spectrum = arguments.has("spectrum")};
  if (const auto n = arguments.numbers("direction", 3); !n.empty()) {
    kernel.direction = {n[0], n[1], n[2]};
  }
  const auto count = static_cast<double>(designs.size());
  for (int i = 0; i < count; ++i) {
    kernel.design = designs[i];
    const Execution execution =
        job.execution(i / count, (i + 1) / count, 4 * engine::bytes_of(grid.box()));
    const auto parts = parts_of(wavelet_image(kernel, grid, grid.box(), execution));
    image->write({parts[0].data(), grid.box()}, 2 * i);
    image->write({parts[1].data(), grid.box()}, 2 * i + 1);
  }
  describe(wavelets, settings, resolution, reach, job);
  if (picture != nullptr) {
    picture->append(preview(designs));
  }
}

}  // namespace

Command wavelets_command() {
  using enum Option::Type;
  return {
      "wavelets",
      "Write a wavelet design's kernels, and print its properties.",
      "Use it to choose a design for orisco score. It prints the pass band, how far the kernels "
      "reach, and the frame bounds.",
      {"orisco wavelets kernel.nii.gz --preview wavelet.png",
       "orisco wavelets kernels.nrrd --profile multi-scale --direction 1 1 0"},
      Options{
          {"OUT", output, "", "The kernels: for each scale, the line part and the edge part."},
          {"preview", output, "FILE.png", "Also draw the profiles, and cuts through the kernels."},
          {"direction", numbers, "X Y Z", "Of the kernels; 0 0 1 by default."},
          {"size", numbers, "X Y Z", "In voxels; by default enough to hold the kernels."},
          {"spacing", numbers, "X Y Z", "The voxel size; 1 by default."},
          {"spectrum", flag, "", "Write the spectra, with frequency 0 in the centre."}} +
          wavelet_options() + running_options(),
      run_wavelets};
}

}  // namespace orisco::cli
