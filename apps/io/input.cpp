#include "io/input.h"

#include "base/units.h"
#include "io/errors.h"
#include "io/formats.h"
#include "io/image/regrid.h"
#include "io/mask.h"
#include "io/nifti/geometry.h"
#include "io/segments.h"
#include "io/system/silence.h"
#include "orisco/numeric/require.h"

namespace orisco::io {
namespace {

namespace fs = std::filesystem;

/// Makes sure that the steps span space. A spacing from the user stands in for one that is void.
void check_placement(Placement& placement, const ReadOptions& options) {
  auto& steps = placement.steps;
  for (int axis = 0; axis < 3; ++axis) {
    if (!std::isnormal(length(steps[axis]))) {
      // An axis of one voxel is refused later, for what it is.
      require(options.spacing || placement.size[axis] == 1, "has ",
              length(steps[axis]) == 0 ? "zero" : "no valid", " spacing along ", "xyz"[axis],
              "; set it with --spacing X Y Z");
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
  const Index3& size = placement.size;
  require(std::ranges::min(size) > 1, "is a 2D image of ", size[0], " x ", size[1], " x ", size[2],
          " voxels; give a volume, or the folder of all its slices");
  Grid grid = grid_for(placement);
  grid.spacing = options.spacing.value_or(grid.spacing);
  try {
    check_grid(grid);
  } catch (const std::invalid_argument& error) {
    require(false, "cannot be used: ", error.what(), "; check its size, or set --spacing X Y Z");
  }
  return grid;
}

Request one_volume(const Source& source, const std::optional<int>& choice) {
  const int volumes = source.volumes;
  require(volumes > 1 || choice.value_or(0) == 0, "holds one volume; leave out --volume");
  require(volumes == 1 || (choice && *choice >= 0 && *choice < volumes), "holds ", volumes,
          " volumes", source.difference.empty() ? "" : " that differ in ", source.difference,
          "; choose one with --volume 0..", volumes - 1);
  return {.first = choice.value_or(0)};
}

Request all_volumes(const Source& source) {
  constexpr int most = 1 << 16;
  require(source.volumes <= most, "holds ", source.volumes, " volumes, but the limit is ", most);
  return {.count = source.volumes};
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

/// The volumes on a grid of the size of grid_for(source.placement).
Input load(Source& source, const Grid& grid, Request request, const ReadOptions& options) {
  const Placement& placement = source.placement;
  const bool resample = needs_resampling(placement);
  const std::size_t scratch = resample ? sizeof(float) * placement.size[0] * placement.size[1] : 0;
  request.memory = options.memory - std::min(options.memory, scratch);
  const auto voxels = std::make_shared<const Voxels>(source.load(request));

  Input input{{}, source.format, source.files, source.fields, voxels->store.bytes() + scratch};
  for (int volume = 0; volume < request.count; ++volume) {
    const auto read = [voxels, volume](View<float> view) { voxels->read(volume, view); };
    input.volumes.push_back(resample ? Scan{grid, resampled(placement, read).read}
                                     : Scan{grid, read});
  }
  if (resample) {
    source.notices.push_back(resampling_notice(placement, grid));
  }
  if (source.is_placed) {
    input.place = grid_for(placement);
  }
  return input;
}

Input load_scan(Source& source, bool all, const ReadOptions& options) {
  const Grid grid = checked_grid(source.placement, options);
  const Request request = all ? all_volumes(source) : one_volume(source, options.volume);
  Input input = load(source, grid, request, options);
  if (options.spacing) {
    return input;
  }
  input.units = source.units;
  if (source.geometry && !needs_resampling(source.placement)) {
    source.geometry->grid = grid;
    input.geometry = source.geometry;
  }
  if (!source.spacing_notice.empty()) {
    source.notices.push_back(source.spacing_notice);
  }
  if (!source.units.are_millimetres()) {
    const double unit =
        source.units.finest() != 1 ? source.units.finest() : std::ranges::max(source.units.stated);
    source.notices.push_back(text("gives lengths in ", unit_name(unit),
                                  ", which are converted; a length without a unit, here or in a "
                                  "radius map, is in mm"));
  }
  return input;
}

/// Reads the headers, lets `finish` make the input of them, and tells the user the notices.
template <typename Finish>
Input open(const fs::path& path, const ReadOptions& options, const Finish& finish) try {
  std::optional<Silence> silence(std::in_place, !options.verbose);
  Source source = read_headers(path, options);
  check_placement(source.placement, options);
  Input input = finish(source);
  silence.reset();
  if (options.notice) {
    for (const std::string& notice : source.notices) {
      options.notice(path.string() + " " + notice);
    }
  }
  return input;
} catch (const std::invalid_argument& error) {
  throw InputError(path.string() + " " + error.what());
} catch (const std::bad_alloc&) {
  throw InputError(path.string() + " has planes too large for memory, or a damaged header");
} catch (const fs::filesystem_error& error) {
  throw InputError(path.string() + " cannot be read: " + error.code().message());
}

}  // namespace

Input open_volumes(const fs::path& path, const ReadOptions& options) {
  return open(path, options, [&](Source& source) { return load_scan(source, true, options); });
}

Input open_scan(const fs::path& path, const ReadOptions& options) {
  return open(path, options, [&](Source& source) { return load_scan(source, false, options); });
}

std::vector<fs::path> files_of(const fs::path& path, const ReadOptions& options) {
  ReadOptions silent = options;
  silent.notice = nullptr;
  return open(path, silent,
              [](const Source& source) {
                return Input{{}, "", source.files, {}};
              })
      .files;
}

Input open_mask(const fs::path& path, const Input& scan, const ReadOptions& options,
                bool two_classes) {
  ReadOptions own = options;
  own.volume.reset();
  own.series.reset();
  return open(path, own, [&](Source& source) {
    require(source.volumes == 1 || is_segmentation(source), "holds ", source.volumes,
            " volumes; give a mask of one, or a Slicer segmentation");
    Input mask = load(source, grid_for(source.placement), all_volumes(source), own);
    mask.units = source.units;
    if (two_classes) {
      mask.volumes = as_vessel_and_background(mask);
    }
    mask.volumes = {mask_for(scan, mask, source.notices)};
    return mask;
  });
}

}  // namespace orisco::io
