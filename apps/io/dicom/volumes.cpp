#include "io/dicom/volumes.h"

#include <map>
#include <numeric>

#include "base/words.h"
#include "orisco/numeric/require.h"

namespace orisco::io {
namespace {

double height_of(const Slice& slice, const Slice& reference) {
  const auto& axes = reference.frame().axes;
  return dot(slice.frame().position.value(), normalized(cross(axes[0], axes[1])));
}

/// The slices at each position, from the lowest up.
struct Planes {
  explicit Planes(Slices slices) {
    const Slice reference = slices[0];
    const auto height = [&](const Slice& slice) { return height_of(slice, reference); };
    std::ranges::stable_sort(slices, {}, height);
    const double pixel = reference.frame().spacing.value_or(std::array{1.0, 1.0})[0];
    for (const Slice& slice : slices) {
      if (heights.empty() || height(slice) > heights.back() + std::max(1e-6, 0.02 * pixel)) {
        heights.push_back(height(slice));
        at.emplace_back();
      }
      at.back().push_back(slice);
    }
  }

  bool are_alike() const {
    return std::ranges::all_of(at,
                               [&](const Slices& plane) { return plane.size() == at[0].size(); });
  }
  double mean_step() const {
    return (heights.back() - heights[0]) / std::max(1.0, static_cast<double>(heights.size()) - 1);
  }
  bool are_even() const {
    return std::ranges::adjacent_find(heights, [&](double below, double above) {
             return std::abs(above - below - mean_step()) > 0.2 * mean_step();
           }) == heights.end();
  }

  std::vector<double> heights;
  std::vector<Slices> at;
};

using Groups = std::map<TraitValue, Slices>;

bool overlap(const Groups& groups) {
  std::vector<std::pair<double, double>> ranges;
  const Slice& reference = groups.begin()->second[0];
  for (const auto& [value, slices] : groups) {
    const auto [low, high] = std::ranges::minmax(
        slices, {}, [&](const Slice& slice) { return height_of(slice, reference); });
    ranges.emplace_back(height_of(low, reference), height_of(high, reference));
  }
  std::ranges::sort(ranges);
  return std::ranges::adjacent_find(ranges, [](auto below, auto above) {
           return above.first <= below.second + 1e-3;
         }) != ranges.end();
}

/// Whether the groups are passes of their own, and not what varies within one.
bool are_passes(const Groups& groups, const Trait& trait, const Planes& all) {
  if (groups.size() < 2 || !overlap(groups)) {
    return false;
  }
  const bool is_regular = all.are_alike() && all.are_even();
  if (trait.kind == Trait::Kind::image && !is_regular) {
    return true;
  }
  // MR takes its odd and its even slices in two passes, which then lie side by side.
  const double thickness = all.at[0][0].frame().thickness;
  if (trait.kind == Trait::Kind::time && is_regular && thickness > 0 &&
      all.mean_step() > 0.9 * thickness) {
    return false;
  }
  const bool repeats = !all.are_alike();
  return std::ranges::all_of(groups, [&](const auto& group) {
    const Planes own(group.second);
    return own.at.size() > (repeats ? 1U : 2U) && (repeats || own.are_even());
  });
}

/// Without positions, only what was set for a whole pass tells.
bool are_unplaced_passes(const Groups& groups, const Trait& trait) {
  return groups.size() > 1 && trait.kind != Trait::Kind::time &&
         std::ranges::all_of(groups, [&](const auto& group) {
           return group.second.size() > 1 && group.second.size() == groups.begin()->second.size();
         });
}

std::vector<Pass> parted_once(const Pass& pass) {
  const auto all =
      pass.slices[0].frame().position ? std::optional<Planes>(pass.slices) : std::nullopt;
  if (all && all->are_alike() && all->at[0].size() > 1) {
    return {};
  }
  for (std::size_t i = 0; i < traits.size(); ++i) {
    Groups groups;
    for (const Slice& slice : pass.slices) {
      groups[slice.frame().traits[i]].push_back(slice);
    }
    if (traits[i].kind != Trait::Kind::count &&
        (all ? are_passes(groups, traits[i], *all) : are_unplaced_passes(groups, traits[i]))) {
      std::vector<Pass> passes;
      for (const auto& [value, slices] : groups) {
        passes.push_back({slices, text(pass.trait, ", ", traits[i].name, ' ',
                                       value.second.empty() ? "none" : value.second)});
      }
      return passes;
    }
  }
  return {};
}

/// The traits that differ within a plane. First come those that have the same values in each plane,
/// since others, such as a time, may drift from plane to plane.
std::vector<std::size_t> telling_traits(const Planes& planes) {
  std::vector<std::size_t> steady;
  std::vector<std::size_t> drifting;
  for (std::size_t i = 0; i < traits.size(); ++i) {
    std::vector<std::vector<TraitValue>> values;
    for (const Slices& plane : planes.at) {
      values.emplace_back();
      for (const Slice& slice : plane) {
        values.back().push_back(slice.frame().traits[i]);
      }
      std::ranges::sort(values.back());
    }
    if (std::ranges::any_of(
            values, [](const auto& of_plane) { return of_plane.front() != of_plane.back(); })) {
      (std::ranges::count(values, values[0]) == std::ssize(values) ? steady : drifting)
          .push_back(i);
    }
  }
  steady.insert(steady.end(), drifting.begin(), drifting.end());
  return steady;
}

/// Gives each volume the same place in all planes. Returns the names of the traits that did so.
std::vector<std::string> sort_planes(Planes& planes) {
  const std::vector<std::size_t> telling = telling_traits(planes);
  const auto deciding = [&](const Slice& a, const Slice& b) {
    return std::ranges::find_if(
        telling, [&](std::size_t i) { return a.frame().traits[i] != b.frame().traits[i]; });
  };
  std::vector<std::string> names;
  for (Slices& plane : planes.at) {
    std::ranges::stable_sort(plane, [&](const Slice& a, const Slice& b) {
      const auto trait = deciding(a, b);
      return trait == telling.end() ? a.index < b.index
                                    : a.frame().traits[*trait] < b.frame().traits[*trait];
    });
    for (std::size_t i = 1; i < plane.size(); ++i) {
      const auto trait = deciding(plane[i - 1], plane[i]);
      const auto& path = plane[i].file->path;
      require(trait != telling.end() || plane[i - 1].file == plane[i].file ||
                  plane[i - 1].file->path.parent_path() != path.parent_path(),
              "has several slices at the position of ", one_line(path.filename().string()),
              ", and nothing tells which volume each belongs to; put each volume in a folder of "
              "its own");
      if (trait != telling.end() && std::ranges::count(names, traits[*trait].name) == 0) {
        names.emplace_back(traits[*trait].name);
      }
    }
  }
  return names;
}

}  // namespace

std::vector<Pass> passes_in(Slices slices) {
  std::vector<Pass> passes{{std::move(slices), ""}};
  for (std::size_t i = 0; i < passes.size();) {
    const std::vector<Pass> parts = parted_once(passes[i]);
    if (parts.empty()) {
      ++i;
    } else {
      passes.insert(passes.erase(passes.begin() + static_cast<std::ptrdiff_t>(i)), parts.begin(),
                    parts.end());
    }
  }
  return passes;
}

Volumes volumes_of(Slices pass) {
  Planes planes(std::move(pass));
  const Slices& first = planes.at[0];
  for (std::size_t z = 0; z < planes.at.size(); ++z) {
    require(planes.at[z].size() == first.size(),
            "has missing or surplus slices: ", planes.at[z].size(), " at ", planes.heights[z],
            " mm, but ", first.size(), " at each position before; copy or export the whole series");
  }
  Volumes volumes{{}, {}, joined(sort_planes(planes), " and ")};
  // Which trait parted the volumes has no bearing on their numbers.
  std::vector<std::size_t> places(first.size());
  std::iota(places.begin(), places.end(), 0);
  std::ranges::stable_sort(
      places, {}, [&](std::size_t i) { return std::pair(first[i].frame().order, first[i].index); });
  for (const Slices& plane : planes.at) {
    volumes.positions.push_back(plane[0].frame().position.value());
    for (const std::size_t place : places) {
      volumes.slices.push_back(plane[place]);
    }
  }
  return volumes;
}

}  // namespace orisco::io
