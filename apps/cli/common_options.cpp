#include "cli/common_options.h"

#include "cli/lengths.h"
#include "orisco/numeric/require.h"

namespace orisco::cli {

Option scan_option() {
  return {"IN",
          Option::Type::input,
          "",
          "The scan: NIfTI, NRRD, MetaImage, TIFF, another format of ITK, or a folder of DICOM "
          "files or slices.",
          {"Input volume"}};
}

Option mask_option() {
  return {
      "mask",
      Option::Type::input,
      "FILE",
      "Look only where this image is not 0. It is placed by its geometry. Its rim makes no edge.",
      {.label = "Mask", .node = "label"}};
}

Options reading_options() {
  using enum Option::Type;
  return {
      {"volume", integer, "N", "Which volume of a 4D, vector or colour image, from 0."},
      {"series", text, "NAME", "Which series of a DICOM folder, or which image of an OME-TIFF."},
      {"spacing", numbers, "X Y Z",
       "The voxel size, where the file has none or a wrong one: in mm, or as 0.5um."}};
}

Options running_options() {
  using enum Option::Type;
  return {{"threads",
           integer,
           "N",
           "The number of threads. 0, the default, uses all cores.",
           {"Threads", true, "0", "0", "1024", "1"}},
          {"memory",
           text,
           "SIZE",
           "The most memory to use, as 512M or 8G. By default, most of what is available. The "
           "result does not depend on it.",
           {"Memory limit", true}},
          {"quiet", flag, "", "Print only warnings and errors."},
          {"verbose", flag, "", "Let the file libraries print their own messages."}};
}

Grid grid_of(const Arguments& arguments, int side) {
  Grid grid{{side, side, side}};
  const std::vector<double> size = arguments.numbers("size", 3);
  std::ranges::transform(size, grid.size.begin(), [](double voxels) {
    require(voxels == std::floor(voxels) && std::abs(voxels) < 1e9,
            "--size takes whole numbers, not ", voxels);
    return static_cast<int>(voxels);
  });
  std::ranges::copy(lengths(arguments, "spacing", 3), grid.spacing.begin());
  check_grid(grid);
  return grid;
}

}  // namespace orisco::cli
