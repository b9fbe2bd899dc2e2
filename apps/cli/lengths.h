#pragma once

#include "cli/command.h"
#include "orisco/engine/grid.h"

/// Lengths as users give and read them. A bare number is in millimetres.
namespace orisco::cli {

/// The lengths of an option in millimetres, as Arguments::numbers. Each may end in a unit such as
/// "um", or if there is a grid in "vox", its median spacing. Throws std::invalid_argument.
std::vector<double> lengths(const Arguments& arguments, const std::string& name, std::size_t group,
                            const Grid* grid = nullptr);
std::optional<double> length_of(const Arguments& arguments, const std::string& name,
                                const Grid& grid);

/// Those of an option of points.
std::vector<Vector3> points_of(const Arguments& arguments, const std::string& name);

/// The finest unit that an option names, in millimetres; 1 if it names none.
double finest_unit(const Arguments& arguments, const std::string& name);

/// Prints a length so that an option takes it back: in micrometres for a scan whose unit is that
/// or finer, and else as a bare number.
struct LengthFormat {
  double unit = 1;

  std::string operator()(double millimetres) const;
};

}  // namespace orisco::cli
