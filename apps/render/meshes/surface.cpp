#include "render/meshes/surface.h"

#include <cctype>
#include <map>

#include "orisco/engine/volume.h"
#include "orisco/numeric/require.h"
#include "render/meshes/mesh_file.h"
#include "render/toolkit.h"

namespace orisco::render {
namespace {

/// The planes that are contoured at once.
constexpr int slab_planes = 16;

Index3 nearest_voxel(const Vector3& index) {
  const auto round = [](double value) { return static_cast<int>(std::floor(value + 0.5)); };
  return {round(index.x), round(index.y), round(index.z)};
}

/// Reads planes of a scan, and keeps the last.
class PlaneReader {
 public:
  explicit PlaneReader(const Scan& scan)
      : scan_(scan), values_(std::ptrdiff_t{scan.grid.size[0]} * scan.grid.size[1]) {}

  View<float> operator()(int z) {
    const View<float> plane{values_.data(),
                            {{0, 0, z}, {scan_.grid.size[0], scan_.grid.size[1], z + 1}}};
    if (z != held_) {
      scan_.read(plane);
      held_ = z;
    }
    return plane;
  }

 private:
  const Scan& scan_;
  std::vector<float> values_;
  int held_ = -1;
};

/// A mask with one bit for each voxel, and nothing beyond its grid.
class Bits {
 public:
  explicit Bits(const Scan& mask) : size_(mask.grid.size) {
    bits_.reserve(mask.grid.box().count());
    PlaneReader read(mask);
    for (int z = 0; z < size_[2]; ++z) {
      for (const float value : read(z)) {
        bits_.push_back(value > 0);
        count_ += value > 0;
      }
    }
  }

  const Index3& size() const { return size_; }
  double count() const { return static_cast<double>(count_); }

  bool operator()(const Index3& voxel) const {
    const auto [x, y, z] = voxel;
    return x >= 0 && y >= 0 && z >= 0 && x < size_[0] && y < size_[1] && z < size_[2] &&
           bits_[(std::ptrdiff_t{z} * size_[1] + y) * size_[0] + x];
  }

 private:
  Index3 size_;
  std::vector<bool> bits_;
  std::ptrdiff_t count_ = 0;
};

/// The contour between two planes, in index coordinates. A rim of zeros closes it at the sides.
Mesh contour_between(const Bits& mask, int first, int last) {
  const Box slab{{-1, -1, first}, {mask.size()[0] + 1, mask.size()[1] + 1, last + 1}};
  std::vector<std::uint8_t> voxels;
  voxels.reserve(slab.count());
  engine::for_each_voxel(slab, [&](int x, int y, int z) {
    voxels.push_back(mask({x, y, z}) ? 1 : 0);
  });
  return toolkit().contour({voxels.data(), slab});
}

Mesh contour_of(const Bits& mask) {
  Mesh mesh;
  // The points in the plane between two slabs. They lie at exact halves, so they match exactly.
  std::map<std::pair<double, double>, int> seam;
  for (int first = -1; first < mask.size()[2]; first += slab_planes) {
    const int last = std::min(first + slab_planes, mask.size()[2]);
    const Mesh part = contour_between(mask, first, last);
    decltype(seam) next_seam;
    std::vector<int> numbers;
    for (const Vector3& point : part.points) {
      if (point.z == first) {
        numbers.push_back(seam.at({point.x, point.y}));
      } else {
        numbers.push_back(static_cast<int>(mesh.points.size()));
        mesh.points.push_back(point);
      }
      if (point.z == last) {
        next_seam[{point.x, point.y}] = numbers.back();
      }
    }
    for (const auto [a, b, c] : part.triangles) {
      mesh.triangles.push_back({numbers[a], numbers[b], numbers[c]});
    }
    seam = std::move(next_seam);
  }
  return mesh;
}

/// The vessel under a point of the surface.
struct Section {
  double radius;
  Index3 centre;
};

/// Measures the mask along the inward normal. The radius is half that chord, or half a chord
/// across it if that is shorter, as where a vessel ends.
Section section_at(const Bits& mask, const Grid& grid, const Vector3& point,
                   const Vector3& inward) {
  const double finest = std::ranges::min(grid.spacing);
  const auto to_index = [&](const Vector3& offset) {
    const Vector3 v = grid.from_physical(offset);
    return Vector3{v.x / grid.spacing[0], v.y / grid.spacing[1], v.z / grid.spacing[2]};
  };
  // The surface may lie outside the mask's voxels, so a walk starts with one voxel for free.
  const auto walk = [&](const Vector3& from, const Vector3& direction, int free, double limit) {
    const Vector3 start = to_index(from - grid.origin);
    const Vector3 pace = to_index(direction);
    const double step = 1 / (3 * length(pace));
    double distance = (free + 0.5) * step;
    while (distance < limit && mask(nearest_voxel(start + distance * pace))) {
      distance += step;
    }
    return distance - step / 2;
  };
  const double chord = walk(point, inward, 2, HUGE_VAL);
  const Vector3 middle = point + (chord / 2) * inward;
  double width = chord;
  for (const Vector3& across : {tangents(inward).first, tangents(inward).second}) {
    width = std::min(width, walk(middle, across, 1, width) + walk(middle, -1 * across, 1, width));
  }
  const double radius = std::max(width, finest) / 2;
  return {radius, nearest_voxel(to_index(point + radius * inward - grid.origin))};
}

std::vector<double> radii_of(const Mesh& mesh, const Bits& mask, const Grid& grid,
                             const std::optional<Scan>& map) {
  std::vector<double> radii;
  std::vector<std::pair<Index3, std::size_t>> centres;
  for (const Vector3& normal : normals_of(mesh)) {
    const Vector3 inward = length(normal) > 0 ? -1 * normal : grid.axes[0];
    const Section section = section_at(mask, grid, mesh.points[radii.size()], inward);
    if (map && mask(section.centre)) {
      centres.emplace_back(section.centre, radii.size());
    }
    radii.push_back(section.radius);
  }
  if (map) {
    // Points without a value of the map take their neighbours', if those have one.
    std::vector<double> values(radii.size());
    std::vector<double> shares(radii.size());
    std::ranges::sort(centres, {}, [](const auto& centre) { return centre.first[2]; });
    PlaneReader read(*map);
    for (const auto& [voxel, point] : centres) {
      const float value = read(voxel[2])(voxel[0], voxel[1], voxel[2]);
      if (value > 0 && std::isfinite(value)) {
        values[point] = value;
        shares[point] = 1;
      }
    }
    values = neighbour_means(mesh, neighbour_means(mesh, values));
    shares = neighbour_means(mesh, neighbour_means(mesh, shares));
    for (std::size_t i = 0; i < radii.size(); ++i) {
      radii[i] = shares[i] > 0 ? values[i] / shares[i] : radii[i];
    }
  }
  return neighbour_means(mesh, neighbour_means(mesh, radii));
}

}  // namespace

SurfaceFormat surface_format(const std::filesystem::path& path) {
  std::string ending = path.extension().string();
  std::ranges::transform(ending, ending.begin(),
                         [](unsigned char c) { return static_cast<char>(std::tolower(c)); });
  if (ending == ".vtp") {
    return SurfaceFormat::vtp;
  }
  require(ending == ".stl" || ending == ".ply", path.string(),
          " is not the name of a surface; end it in .vtp, .stl or .ply");
  return ending == ".stl" ? SurfaceFormat::stl : SurfaceFormat::ply;
}

std::string surface_file(const Scan& mask, const std::optional<Scan>& radius,
                         SurfaceFormat format) {
  if (radius) {
    check_same_grid(mask.grid, radius->grid, "radius map");
  }
  const Bits bits(mask);
  Mesh mesh = contour_of(bits);
  wind_outward(mesh);
  smooth(mesh, bits.count());
  for (Vector3& point : mesh.points) {
    point = mask.grid.position(point);
  }
  // A left-handed grid has turned it inside out.
  wind_outward(mesh);
  if (format == SurfaceFormat::vtp) {
    return vtp_of(mesh, {"Radius", radii_of(mesh, bits, mask.grid, radius)});
  }
  return format == SurfaceFormat::stl ? stl_of(mesh) : ply_of(mesh);
}

std::size_t surface_memory(const Grid& grid, std::ptrdiff_t faces) {
  // Each face gives one point and two triangles.
  constexpr std::size_t per_face = 400;
  constexpr std::size_t per_voxel_of_a_plane = 2 * (slab_planes + 1) + 32;
  constexpr std::size_t fixed = std::size_t{8} << 20U;
  return fixed + grid.box().count() / 8 + per_face * faces +
         per_voxel_of_a_plane * (grid.size[0] + 2) * (grid.size[1] + 2);
}

}  // namespace orisco::render
