#include "support/images.h"

#include <cmath>
#include <random>

#include "orisco/engine/volume.h"

namespace orisco::test {

Image sampled(const Grid& grid, const std::function<double(const Vector3&)>& function) {
  Image image(grid);
  const Index3 middle{grid.size[0] / 2, grid.size[1] / 2, grid.size[2] / 2};
  const Vector3 centre = grid.position({1.0 * middle[0], 1.0 * middle[1], 1.0 * middle[2]});
  engine::for_each_voxel(grid.box(), [&](int x, int y, int z) {
    image.view()(x, y, z) =
        static_cast<float>(function(grid.position({1.0 * x, 1.0 * y, 1.0 * z}) - centre));
  });
  return image;
}

Shape tube(const Vector3& direction, double radius) {
  return [n = normalized(direction), radius](const Vector3& p) {
    return dot(p, p) - dot(p, n) * dot(p, n) < radius * radius;
  };
}

Shape branch(const Vector3& direction, double radius) {
  return [n = normalized(direction), radius](const Vector3& p) {
    const double along = std::max(dot(p, n), 0.0);
    return dot(p, p) - along * along < radius * radius;
  };
}

Shape any_of(std::vector<Shape> shapes) {
  return [shapes = std::move(shapes)](const Vector3& p) {
    return std::ranges::any_of(shapes, [&](const Shape& shape) { return shape(p); });
  };
}

Image drawn(const Grid& grid, const Shape& shape) {
  std::vector<Vector3> offsets;
  engine::for_each_voxel({{-1, -1, -1}, {2, 2, 2}}, [&](int x, int y, int z) {
    offsets.push_back(grid.position({x / 3.0, y / 3.0, z / 3.0}) - grid.origin);
  });
  return sampled(grid, [&](const Vector3& p) {
    const auto inside =
        std::ranges::count_if(offsets, [&](const Vector3& o) { return shape(p + o); });
    return 100.0 * static_cast<double>(inside) / 27;
  });
}

Image with_noise(Image image, double deviation, unsigned seed) {
  std::mt19937 generator(seed);
  std::normal_distribution<float> noise(0, static_cast<float>(deviation));
  return mapped(std::move(image), [&](float value) { return value + noise(generator); });
}

Image mapped(Image image, const std::function<float(float)>& function) {
  std::ranges::transform(image.voxels, image.voxels.begin(), function);
  return image;
}

Grid oblique(Grid grid) {
  const Vector3 z = normalized({0.3, -0.5, 0.8});
  const Vector3 x = normalized(cross({0.4, 1, 0.2}, z));
  grid.axes = {x, cross(z, x), z};
  grid.origin = {-12, 30, 7};
  return grid;
}

double peak(const Image& image) {
  return largest_difference(image, Image(image.grid));
}

double largest_difference(const Image& a, const Image& b) {
  double largest = 0;
  for (std::size_t i = 0; i < a.voxels.size(); ++i) {
    const double difference = std::abs(a.voxels[i] - b.voxels.at(i));
    largest = std::isnan(difference) ? HUGE_VAL : std::max(largest, difference);
  }
  return largest;
}

double rms_difference(const Image& a, const Image& b) {
  double sum = 0;
  for (std::size_t i = 0; i < a.voxels.size(); ++i) {
    sum += std::pow(a.voxels[i] - b.voxels.at(i), 2);
  }
  return std::sqrt(sum / static_cast<double>(a.voxels.size()));
}

}  // namespace orisco::test
