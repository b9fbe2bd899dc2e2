#include "io/input.h"

#include "io/errors.h"
#include "io/formats.h"
#include "io/geometry.h"
#include "io/regrid.h"
#include "io/silence.h"
#include "orisco/numeric/require.h"

namespace orisco::io {
namespace {

namespace fs = std::filesystem;

/// Makes sure that the steps span space. A spacing from the user stands in for one that is void.
void check_placement(Placement& placement, const ReadOptions& options) {
  const Index3& size = placement.size;
  require(std::ranges::min(size) > 1, "is a 2D image of ", size[0], " x ", size[1], " x ", size[2],
          " voxels; give a volume, or the folder of all its slices");
  auto& steps = placement.steps;
  for (int axis = 0; axis < 3; ++axis) {
    if (!std::isnormal(length(steps[axis]))) {
      require(options.spacing.has_value(), "has ", length(steps[axis]) == 0 ? "zero" : "no valid",
              " spacing along ", "xyz"[axis], "; set it with --spacing X Y Z");
      const Vector3 normal = cross(steps[(axis + 1) % 3], steps[(axis + 2) % 3]);
      steps[axis] = std::isnormal(length(normal)) ? normalized(normal) : Grid{}.axes[axis];
    }
  }
  const double volume =
      dot(cross(normalized(steps[0]), normalized(steps[1])), normalized(steps[2]));
  require(std::abs(volume) > 0.1, "has axes that lie nearly in one plane; correct its orientation");
  require(std::isfinite(length(placement.origin)), "has no valid origin; correct its header");
}

Grid checked_grid(const Placement& placement, const ReadOptions& options) {
  Grid grid = grid_for(placement);
  grid.spacing = options.spacing.value_or(grid.spacing);
  try {
    check_grid(grid);
  } catch (const std::invalid_argument& error) {
    require(false, "cannot be used: ", error.what(), "; check its size, or set --spacing X Y Z");
  }
  return grid;
}

int chosen_volume(int volumes, const std::optional<int>& choice) {
  require(volumes > 1 || choice.value_or(0) == 0, "holds one volume; leave out --volume");
  require(volumes == 1 || (choice && *choice >= 0 && *choice < volumes), "holds ", volumes,
          " volumes; choose one with --volume 0..", volumes - 1);
  return choice.value_or(0);
}

std::string resampling_notice(const Placement& placement, const Grid& grid) {
  std::string causes = placement.planes.empty() ? "" : "uneven steps between its slices";
  if (shear(placement) > 0.05) {
    causes += text(causes.empty() ? "" : " and ", "a tilt or shear of ",
                   std::round(10 * shear(placement)) / 10, " degrees");
  }
  return text("has ", causes, "; it is resampled to a regular grid of ", grid.size[0], " x ",
              grid.size[1], " x ", grid.size[2], " voxels");
}

Input open_source(const fs::path& path, const ReadOptions& options, bool all) {
  std::optional<Silence> silence(std::in_place, !options.verbose);
  Source source = read_headers(path, options);
  Placement& placement = source.placement;
  check_placement(placement, options);
  const Grid grid = checked_grid(placement, options);
  const bool resample = needs_resampling(placement);
  const std::size_t scratch = resample ? sizeof(float) * placement.size[0] * placement.size[1] : 0;
  constexpr int max_volumes = 1 << 16;
  require(!all || source.volumes <= max_volumes, "holds ", source.volumes,
          " volumes, but the limit is ", max_volumes);
  const Request request{all ? 0 : chosen_volume(source.volumes, options.volume),
                        all ? source.volumes : 1,
                        options.memory - std::min(options.memory, scratch)};
  const auto voxels = std::make_shared<const Voxels>(source.load(request));
  silence.reset();

  Input input{{}, source.format, source.files, source.fields, voxels->store.bytes() + scratch};
  for (int volume = 0; volume < request.count; ++volume) {
    const auto read = [voxels, volume](View<float> view) { voxels->read(volume, view); };
    input.volumes.push_back(resample ? Scan{grid, resampled(placement, read).read}
                                     : Scan{grid, read});
  }
  if (resample) {
    source.notices.push_back(resampling_notice(placement, grid));
  } else if (source.geometry && !options.spacing) {
    source.geometry->grid = grid;
    input.geometry = source.geometry;
  }
  if (!options.spacing && !source.spacing_notice.empty()) {
    source.notices.push_back(source.spacing_notice);
  }
  if (options.notice) {
    for (const std::string& notice : source.notices) {
      options.notice(path.string() + " " + notice);
    }
  }
  return input;
}

Input open(const fs::path& path, const ReadOptions& options, bool all) {
  try {
    return open_source(path, options, all);
  } catch (const std::invalid_argument& error) {
    throw InputError(path.string() + " " + error.what());
  } catch (const std::bad_alloc&) {
    throw InputError(path.string() + " has planes too large for memory, or a damaged header");
  } catch (const fs::filesystem_error& error) {
    throw InputError(path.string() + " cannot be read: " + error.code().message());
  }
}

}  // namespace

Input open_volumes(const fs::path& path, const ReadOptions& options) {
  return open(path, options, true);
}

Input open_scan(const fs::path& path, const ReadOptions& options) {
  return open(path, options, false);
}

}  // namespace orisco::io
