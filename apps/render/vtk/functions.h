#pragma once

#include "render/toolkit.h"

/// The members of the Toolkit.
namespace orisco::render::with_vtk {

Mesh contour(View<const std::uint8_t> mask);
Mesh unit_sphere();
void solve(std::vector<std::vector<double>> matrix, std::span<std::vector<double>> sides);
std::string vtp(const Mesh& mesh, const std::vector<Vector3>& normals, const PointValues& scalars,
                const std::vector<Vector3>& colours);

std::function<Vector3(double, double)> interpolator(int width, int height,
                                                    std::span<const float> samples, bool cubic);
int text_width(const std::string& text, const Font& font);
Letters letters(const std::string& text, const Font& font);
std::string png(int width, int height, std::span<const std::uint8_t> pixels);

}  // namespace orisco::render::with_vtk
