#include "cli/commands/glyphs.h"

#include "orisco/engine/volume.h"
#include "orisco/numeric/require.h"
#include "orisco/numeric/statistics.h"

namespace orisco::cli {
namespace {

constexpr std::size_t most_glyphs = 500;

}  // namespace

GlyphPicker::GlyphPicker(const ScoreSettings& settings, const Grid& grid)
    : layout_(settings),
      grid_(grid),
      block_length_(4 * median(grid.spacing)),
      planes_(layout_.directions) {
  require(settings.part != ScorePart::harmonics && settings.part != ScorePart::imaginary,
          "--glyphs needs a complex, real or magnitude score");
  require(layout_.directions >= 3, "--glyphs needs at least 3 directions");
  std::ranges::transform(settings.directions, std::back_inserter(directions_),
                         &sphere::WeightedDirection::unit);
}

std::size_t GlyphPicker::bytes() const {
  constexpr std::size_t for_the_file = 64U << 20U;
  return for_the_file + layout_.directions * engine::bytes_of(engine::plane_of(grid_.box(), 0));
}

void GlyphPicker::add(int volume, View<const float> plane) {
  if (volume % layout_.per_direction != 0 || volume >= layout_.volume(layout_.scales, 0)) {
    return;
  }
  const int direction = volume / layout_.per_direction % layout_.directions;
  planes_[direction].assign(plane.begin(), plane.end());
  if (direction + 1 == layout_.directions) {
    pick(plane.box.begin[2]);
  }
}

void GlyphPicker::pick(int plane) {
  std::size_t i = 0;
  engine::for_each_voxel(engine::plane_of(grid_.box(), plane), [&](int x, int y, int z) {
    const auto amplitude = [at = i++](const std::vector<float>& values) { return values[at]; };
    const float strength = amplitude(*std::ranges::max_element(planes_, {}, amplitude));
    if (strength <= cutoff_) {
      return;
    }
    const auto block = [&](int index, int axis) {
      return static_cast<int>(index * grid_.spacing[axis] / block_length_);
    };
    Candidate& best = best_[{block(x, 0), block(y, 1), block(z, 2)}];
    if (strength > best.strength) {
      best = {strength, {grid_.position({1.0 * x, 1.0 * y, 1.0 * z}), {}}};
      std::ranges::transform(planes_, std::back_inserter(best.glyph.amplitudes), amplitude);
    }
  });
  if (best_.size() > most_glyphs) {
    std::vector<float> strengths;
    for (const auto& [block, candidate] : best_) {
      strengths.push_back(candidate.strength);
    }
    std::ranges::nth_element(strengths, strengths.begin() + most_glyphs, std::greater());
    cutoff_ = strengths[most_glyphs];
    std::erase_if(best_, [&](const auto& entry) { return entry.second.strength <= cutoff_; });
  }
}

std::string GlyphPicker::file() const {
  std::vector<render::Glyph> glyphs;
  for (const auto& [block, candidate] : best_) {
    glyphs.push_back(candidate.glyph);
  }
  return render::glyphs_vtp(directions_, glyphs, 0.6 * block_length_);
}

}  // namespace orisco::cli
