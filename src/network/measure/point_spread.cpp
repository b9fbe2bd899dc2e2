#include "orisco/network/measure/point_spread.h"

#include "orisco/network/measure/spans.h"
#include "orisco/numeric/packing.h"

namespace orisco::network {
namespace {

/// The blur is fitted to so many spans. With a quarter of them, the draw alone moves a light
/// sheet's mean radius by up to 1%.
constexpr std::size_t spans_for_optics = 480;

/// Mixed as in SplitMix64 (Steele, Lea and Flood, 2014).
std::uint64_t hash_of(const Index3& voxel) {
  std::uint64_t bits = 0;
  for (const int index : voxel) {
    bits += 0x9E3779B97F4A7C15U + static_cast<std::uint64_t>(index);
    bits = (bits ^ bits >> 30U) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ bits >> 27U) * 0x94D049BB133111EBU;
    bits ^= bits >> 31U;
  }
  return bits;
}

/// The axis whose blur differs most from that of the other two.
int odd_axis_of(const PointSpread& spread, const Lattice& lattice) {
  const auto oddness = [&](int axis) { return std::abs(spread[axis] - median(spread)); };
  const int slices = lumen::slice_axis(lattice);
  return std::ranges::max(std::array{slices, (slices + 1) % 3, (slices + 2) % 3}, {}, oddness);
}

lumen::Blur with_the_box(const PointSpread& spread, int axis, const Lattice& lattice) {
  const auto along = [&](int i) {
    return std::hypot(spread[i] / lattice.unit, lumen::box_blur * lattice.step[i]);
  };
  return {std::sqrt(along((axis + 1) % 3) * along((axis + 2) % 3)), along(axis)};
}

PointSpread without_the_box(const lumen::Blur& blur, int axis, const Lattice& lattice) {
  PointSpread spread{};
  for (int i = 0; i < 3; ++i) {
    const double whole = i == axis ? blur.across_slices : blur.within_slices;
    spread[i] =
        lattice.unit *
        std::sqrt(std::max(whole * whole - std::pow(lumen::box_blur * lattice.step[i], 2), 0.0));
  }
  return spread;
}

}  // namespace

OpticsSample::OpticsSample(const Lattice& lattice, std::optional<PointSpread> known)
    : lattice_(lattice),
      known_(known),
      odd_axis_(known ? odd_axis_of(*known, lattice) : lumen::slice_axis(lattice)) {}

void OpticsSample::add(const Graph& graph, const Bricks<float>& greys, const Evidence& evidence,
                       const Index3& origin, const Box& own) {
  Lattice local = lattice_;
  local.size = greys.size();
  std::map<std::uint64_t, std::pair<const Path*, Span>> drawn;
  for (const Graph::Edge& edge : graph.edges) {
    for (const Span& span : spans_of(edge.path)) {
      std::pair<std::uint64_t, Index3> least{UINT64_MAX, {}};
      for (int i = span.begin; i < span.end; ++i) {
        const Index3 voxel = local.nearest(local.clamped(edge.path[i].position)) + origin;
        least = std::min(least, {hash_of(voxel), voxel});
      }
      if (engine::holds(own, least.second)) {
        drawn.emplace(least.first, std::pair{&edge.path, span});
      }
      if (drawn.size() > spans_for_optics) {
        drawn.erase(std::prev(drawn.end()));
      }
    }
  }
  for (const auto& [hash, place] : drawn) {
    const auto [path, span] = place;
    profiles_.try_emplace(hash, *path, span.begin, span.end, greys, evidence, local, odd_axis_);
  }
  trim();
}

std::string OpticsSample::packed() const {
  return pack(
      std::vector<std::pair<std::uint64_t, lumen::Profile>>(profiles_.begin(), profiles_.end()));
}

void OpticsSample::add_packed(std::string_view bytes) {
  const auto others = unpack<std::vector<std::pair<std::uint64_t, lumen::Profile>>>(bytes);
  profiles_.insert(others.begin(), others.end());
  trim();
}

void OpticsSample::trim() {
  while (profiles_.size() > spans_for_optics) {
    profiles_.erase(std::prev(profiles_.end()));
  }
}

std::optional<FittedOptics> OpticsSample::fit(engine::Scheduler& scheduler) const {
  if (profiles_.empty()) {
    return std::nullopt;
  }
  std::vector<lumen::Profile> profiles;
  profiles.reserve(profiles_.size());
  for (const auto& [hash, profile] : profiles_) {
    profiles.push_back(profile);
  }
  const lumen::Optics optics = fit_optics(
      profiles, lattice_,
      known_ ? std::optional(with_the_box(*known_, odd_axis_, lattice_)) : std::nullopt, scheduler);
  return {{optics, odd_axis_, known_.value_or(without_the_box(optics.blur, odd_axis_, lattice_))}};
}

}  // namespace orisco::network
