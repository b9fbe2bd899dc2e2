#include <map>
#include <numbers>
#include <random>

#include <gtest/gtest.h>
#include <vtkNew.h>
#include <vtkPLYReader.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkSTLReader.h>
#include <vtkStringArray.h>
#include <vtkXMLPolyDataReader.h>

#include "render/meshes/glyphs.h"
#include "render/meshes/surface.h"
#include "support/files.h"

namespace orisco::render {
namespace {

using Data = vtkSmartPointer<vtkPolyData>;

template <typename Reader = vtkXMLPolyDataReader>
Data read(const std::string& bytes) {
  const test::TemporaryFolder folder;
  test::write_file(folder / "mesh", bytes);
  const vtkNew<Reader> reader;
  reader->SetFileName((folder / "mesh").c_str());
  testing::internal::CaptureStderr();
  reader->Update();
  EXPECT_EQ(testing::internal::GetCapturedStderr(), "");
  return reader->GetOutput();
}

Vector3 point_of(const Data& data, vtkIdType index) {
  const double* point = data->GetPoint(index);
  return {point[0], point[1], point[2]};
}

/// The signed volume. Fails unless each edge is used once in each direction.
double closed_volume(const Data& data) {
  std::map<std::pair<vtkIdType, vtkIdType>, int> edges;
  double volume = 0;
  const vtkNew<vtkIdList> ids;
  for (vtkIdType cell = 0; cell < data->GetNumberOfCells(); ++cell) {
    data->GetCellPoints(cell, ids);
    for (int i = 0; i < 3; ++i) {
      ++edges[{ids->GetId(i), ids->GetId((i + 1) % 3)}];
    }
    volume += dot(point_of(data, ids->GetId(0)),
                  cross(point_of(data, ids->GetId(1)), point_of(data, ids->GetId(2))));
  }
  int faults = 0;
  for (const auto& [edge, uses] : edges) {
    faults += uses != 1 || !edges.contains({edge.second, edge.first});
  }
  EXPECT_EQ(faults, 0);
  return volume / 6;
}

std::string space_of(const Data& data) {
  auto* space = vtkStringArray::SafeDownCast(data->GetFieldData()->GetAbstractArray("SPACE"));
  return space != nullptr ? space->GetValue(0) : "";
}

/// A slanting tube that leaves the image at both ends.
struct Tube {
  Grid grid;
  std::vector<float> voxels;

  Tube(const Grid& on, double radius, const Vector3& axis = {0.28, 0, 0.96}) : grid(on) {
    for (int i = 0; i < grid.box().count(); ++i) {
      const auto [row, x] = std::div(i, grid.size[0]);
      const auto [z, y] = std::div(row, grid.size[1]);
      const Vector3 offset{(x - 8) * grid.spacing[0], (y - 10) * grid.spacing[1],
                           z * grid.spacing[2]};
      voxels.push_back(length(cross(offset, axis)) < radius);
    }
  }

  Scan scan() const { return scan_of(grid, voxels.data()); }

  double volume() const {
    return static_cast<double>(std::ranges::count(voxels, 1)) * grid.spacing[0] * grid.spacing[1] *
           grid.spacing[2];
  }

  /// Whether the eight voxels around a point, all within one voxel of it, hold both values.
  bool borders(const Vector3& point) const {
    const Vector3 offset = grid.from_physical(point - grid.origin);
    int inside = 0;
    for (int corner = 0; corner < 8; ++corner) {
      Box at;
      for (int axis = 0; axis < 3; ++axis) {
        at.begin[axis] =
            static_cast<int>(std::floor(offset[axis] / grid.spacing[axis])) + (corner >> axis & 1);
        at.end[axis] = at.begin[axis] + 1;
      }
      inside += grid.box().contains(at) && View<const float>{voxels.data(), grid.box()}(
                                               at.begin[0], at.begin[1], at.begin[2]) > 0;
    }
    return inside > 0 && inside < 8;
  }
};

Grid oblique(double handedness) {
  return {{36, 20, 40},
          {0.5, 0.6, 0.9},
          {{{0.6, 0.8, 0}, {-0.48, 0.36, 0.8}, handedness * Vector3{0.64, -0.48, 0.6}}},
          {30, -70, 12}};
}

TEST(Surface, IsClosedOutwardAndOnTheBoundaryInEachFormat) {
  for (const double handedness : {1, -1}) {
    const Tube tube(oblique(handedness), 2.5);
    const std::string stl = surface_file(tube.scan(), {}, SurfaceFormat::stl);
    const std::string ply = surface_file(tube.scan(), {}, SurfaceFormat::ply);
    const Data vtp = read(surface_file(tube.scan(), {}, SurfaceFormat::vtp));
    EXPECT_LT(stl.find("SPACE=LPS"), 71);
    EXPECT_LT(ply.find("comment SPACE=LPS\n"), ply.find("end_header"));
    EXPECT_EQ(space_of(vtp), "LPS");
    for (const Data& data : {vtp, read<vtkSTLReader>(stl), read<vtkPLYReader>(ply)}) {
      EXPECT_NEAR(closed_volume(data) / tube.volume(), 1, 0.03);
      for (vtkIdType i = 0; i < data->GetNumberOfPoints(); ++i) {
        ASSERT_TRUE(tube.borders(point_of(data, i)));
      }
    }
  }
}

TEST(Surface, IsSmootherThanItsVoxels) {
  const Vector3 axis{0.28, 0, 0.96};
  const Tube tube({{30, 20, 40}}, 4, axis);
  const Data data = read(surface_file(tube.scan(), {}, SurfaceFormat::vtp));
  double sum = 0;
  double count = 0;
  for (vtkIdType i = 0; i < data->GetNumberOfPoints(); ++i) {
    if (std::abs(point_of(data, i).z - 20) < 15) {
      const double* normal = data->GetPointData()->GetNormals()->GetTuple3(i);
      sum += std::pow(dot({normal[0], normal[1], normal[2]}, axis), 2);
      count += 1;
    }
  }
  // Steps tilt the normals by the tube's slant or more, which is 0.28.
  EXPECT_LT(std::sqrt(sum / count), 0.07);
}

TEST(Surface, VesselOfOneVoxelKeepsItsVolume) {
  const Tube tube({{20, 20, 40}}, 0.5, {0, 0, 1});
  const Data data = read(surface_file(tube.scan(), {}, SurfaceFormat::vtp));
  EXPECT_NEAR(closed_volume(data), 40, 8);
  EXPECT_GT(data->GetPointData()->GetArray("Radius")->GetRange()[0], 0.3);
}

TEST(Surface, OfRandomVoxelsIsClosed) {
  const Grid grid{{9, 8, 37}};
  std::mt19937 generator(3);
  std::vector<int> voxels(grid.box().count());
  std::ranges::generate(voxels, [&] { return generator() % 2; });
  const Scan mask = scan_of(grid, voxels.data());
  EXPECT_GT(closed_volume(read(surface_file(mask, {}, SurfaceFormat::vtp))), 0);
}

TEST(Surface, RadiusComesFromTheMapOrElseFromTheMask) {
  const Tube tube(oblique(-1), 2.5);
  for (const float mapped : {0.0F, 7.0F}) {
    const std::vector<float> radii(tube.voxels.size(), mapped);
    const Data data =
        read(surface_file(tube.scan(), scan_of(tube.grid, radii.data()), SurfaceFormat::vtp));
    vtkDataArray* array = data->GetPointData()->GetArray("Radius");
    double mean = 0;
    for (vtkIdType i = 0; i < array->GetNumberOfTuples(); ++i) {
      mean += array->GetTuple1(i) / static_cast<double>(array->GetNumberOfTuples());
    }
    EXPECT_NEAR(mean, mapped > 0 ? mapped : 2.5, 0.25);
    EXPECT_GT(array->GetRange()[0], 1);
  }
}

TEST(Surface, EmptyMaskGivesEmptyFiles) {
  const Tube none(oblique(1), 0);
  const Data data = read(surface_file(none.scan(), none.scan(), SurfaceFormat::vtp));
  EXPECT_EQ(data->GetNumberOfPoints(), 0);
  EXPECT_EQ(space_of(data), "LPS");
  EXPECT_EQ(surface_file(none.scan(), {}, SurfaceFormat::stl).substr(80), std::string(4, '\0'));
  const std::string ply = surface_file(none.scan(), {}, SurfaceFormat::ply);
  EXPECT_LT(ply.find("element vertex 0\n"), ply.find("end_header"));
}

TEST(Surface, FormatFollowsTheEnding) {
  EXPECT_EQ(surface_format("a.b/c.VTP"), SurfaceFormat::vtp);
  EXPECT_EQ(surface_format("c.stl"), SurfaceFormat::stl);
  EXPECT_EQ(surface_format("c.ply"), SurfaceFormat::ply);
  EXPECT_THROW(surface_format("c.obj"), std::invalid_argument);
}

TEST(Glyphs, FollowAKnownShapeBetweenItsSamples) {
  const auto shape = [](const Vector3& unit) {
    return std::pow(dot(unit, {0.6, 0, 0.8}), 4) - 0.1;
  };
  std::vector<Vector3> directions;
  Glyph glyph{{10, -20, 30}, {}};
  for (int i = 0; i < 40; ++i) {
    const double z = (i + 0.5) / 40;
    const double across = std::sqrt(1 - z * z);
    directions.push_back({across * std::cos(2.4 * i), across * std::sin(2.4 * i), z});
    glyph.amplitudes.push_back(static_cast<float>(shape(directions.back())));
  }
  const Data data = read(glyphs_vtp(directions, {glyph}, std::ranges::max(glyph.amplitudes)));
  EXPECT_GT(closed_volume(data), 0);
  EXPECT_EQ(space_of(data), "LPS");
  for (vtkIdType i = 0; i < data->GetNumberOfPoints(); ++i) {
    const Vector3 offset = point_of(data, i) - glyph.position;
    if (length(offset) > 0.01) {
      ASSERT_NEAR(length(offset), shape(normalized(offset)), 0.02);
      ASSERT_NEAR(data->GetPointData()->GetArray("Direction")->GetComponent(i, 2),
                  255 * std::abs(normalized(offset).z), 2);
    }
  }
}

TEST(Glyphs, ThreeEqualAmplitudesGiveABall) {
  const std::vector<Vector3> axes{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
  const Data data = read(glyphs_vtp(axes, {{{}, {4, 4, 4}}, {{9, 0, 0}, {2, 2, 2}}}, 2));
  EXPECT_NEAR(closed_volume(data) / (4 * std::numbers::pi / 3), 8 + 1, 0.15);
  EXPECT_EQ(read(glyphs_vtp(axes, {}, 1))->GetNumberOfPoints(), 0);
  EXPECT_THROW(glyphs_vtp(axes, {{{}, {1, 2}}}, 1), std::invalid_argument);
}

}  // namespace
}  // namespace orisco::render
