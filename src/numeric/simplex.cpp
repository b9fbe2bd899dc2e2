#include "orisco/numeric/simplex.h"

#include <algorithm>
#include <cmath>
#include <span>

namespace orisco {
namespace {

using Place = std::vector<double>;

struct Corner {
  Place at;
  double value;
};

Place between(Place from, const Place& to, double share) {
  std::ranges::transform(from, to, from.begin(),
                         [=](double a, double b) { return a + share * (b - a); });
  return from;
}

double width_of(const std::vector<Corner>& corners) {
  double width = 0;
  for (const Corner& corner : corners) {
    for (std::size_t i = 0; i < corner.at.size(); ++i) {
      width = std::max(width, std::abs(corner.at[i] - corners[0].at[i]));
    }
  }
  return width;
}

}  // namespace

Place simplex_minimum(const std::function<double(const Place&)>& function, const Place& start,
                      double step, double tolerance) {
  const auto corner_at = [&](const Place& place) { return Corner{place, function(place)}; };
  std::vector corners{corner_at(start)};
  for (std::size_t i = 0; i < start.size(); ++i) {
    Place place = start;
    place[i] += step;
    corners.push_back(corner_at(place));
  }
  for (int move = 0; move < 200 && width_of(corners) > tolerance; ++move) {
    std::ranges::stable_sort(corners, {}, &Corner::value);
    Corner& worst = corners.back();
    Place middle = corners[0].at;
    for (std::size_t i = 1; i < start.size(); ++i) {
      middle = between(middle, corners[i].at, 1.0 / static_cast<double>(i + 1));
    }
    const auto beyond = [&](double share) { return corner_at(between(middle, worst.at, -share)); };
    if (const Corner mirrored = beyond(1); mirrored.value < corners[0].value) {
      worst = std::ranges::min(mirrored, beyond(2), {}, &Corner::value);
    } else if (mirrored.value < corners[corners.size() - 2].value) {
      worst = mirrored;
    } else if (const Corner nearer = beyond(-0.5); nearer.value < worst.value) {
      worst = nearer;
    } else {
      for (Corner& corner : std::span(corners).subspan(1)) {
        corner = corner_at(between(corners[0].at, corner.at, 0.5));
      }
    }
  }
  return std::ranges::min(corners, {}, &Corner::value).at;
}

}  // namespace orisco
