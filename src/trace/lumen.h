#pragma once

#include <array>
#include <string>
#include <vector>

#include "orisco/engine/scan.h"
#include "orisco/network/network.h"

namespace orisco {

/// One vessel, as cross-sections about a voxel apart. Positions are physical, and lengths are in
/// the unit of the scan's spacing.
struct Lumen {
  static constexpr int wall_points = 32;

  enum class Finding {
    measured,
    /// Most of its wall is hidden, as in a junction, or its centre lies outside the scan. So its
    /// neighbours stand in.
    interpolated,
    /// Nothing stands out: the vessel is closed, or the line has left it. Its sizes are 0.
    no_lumen
  };

  struct Section {
    Vector3 centre;
    /// The unit axes of its plane, which do not twist along the line. Their cross product points
    /// onwards.
    std::array<Vector3, 2> axes{};
    /// Along the line, from its start.
    double distance = 0;
    /// From the centre to the wall, at even angles from the first axis towards the second.
    std::array<double, wall_points> radii{};
    double curvature = 0;
    /// Of the scan, within the lumen.
    double mean_intensity = 0;
    Finding finding = Finding::measured;

    /// The unit direction of one of the radii.
    Vector3 towards(int wall_point) const;
    double area() const;
    /// Of the circle of that area.
    double diameter() const;
    /// The least and the greatest distance between two parallel lines that enclose it.
    Interval calipers() const;
  };

  /// Two or more.
  std::vector<Section> sections;
  /// What its user should know, a line each.
  std::vector<std::string> warnings{};
};

struct LumenMeasures {
  double length = 0;
  /// The length over the straight distance between the ends.
  double tortuosity = 0;
  /// The section that is narrowest against its reference.
  int narrowest = 0;
  /// The healthy diameter there: see reference_diameters().
  double reference_diameter = 0;
  /// The shares of the reference that are lost, from 0 to 1.
  double stenosis_by_diameter = 0;
  double stenosis_by_area = 0;
  /// The section with the greatest caliper.
  int widest = 0;
  /// The distances between which no lumen was found.
  std::vector<Interval> closed{};
};

LumenMeasures measure(const Lumen& lumen);

/// For each section, the diameter without disease: a straight line through the diameters along the
/// vessel, by repeated medians (Siegel, 1982). It holds while under half of the length is diseased.
std::vector<double> reference_diameters(const Lumen& lumen);

/// With one branch. Its points without a lumen are bridged.
Network network_of(const Lumen& lumen);

/// 1 in the voxels of a grid whose centres lie in the lumen, and else 0.
Scan mask_of(const Lumen& lumen, const Grid& grid);

/// The scan in the planes of the sections: x and y run along their axes, and z along the line.
/// It is NaN where the scan is, or ends.
Scan straightened(const Lumen& lumen, const Scan& scan);

}  // namespace orisco
