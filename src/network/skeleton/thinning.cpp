#include "orisco/network/skeleton/thinning.h"

#include <bit>
#include <utility>

namespace orisco::network {
namespace {

using engine::cube_centre;
using engine::cube_steps;

/// On a ridge of the depth, no neighbour is deeper by more than this share of its distance. Only
/// there is the end of a curve kept.
constexpr double steepest_ridge = 0.75;
/// In median spacings: slices that a side branch may cross in one, and the least radius of its
/// stub.
constexpr double slice_of_a_stub = 2.5;
constexpr double thinnest_stub = 1.2;
/// A stub's patch ends within so many of its depths on all sides.
constexpr double stub_roundness = 2.2;

/// Enough to outweigh handing them to a thread.
constexpr std::size_t batch_of_voxels = 256;
constexpr std::size_t batch_of_runs = 4096;

using Cube = std::uint32_t;

template <typename Predicate>
constexpr Cube bits_where(Predicate predicate) {
  Cube bits = 0;
  for (unsigned i = 0; i < cube_steps.size(); ++i) {
    bits |= predicate(cube_steps[i]) ? 1U << i : 0;
  }
  return bits;
}

constexpr Cube within(int steps) {
  return bits_where([=](const Index3& s) {
    const int count = s[0] * s[0] + s[1] * s[1] + s[2] * s[2];
    return count > 0 && count <= steps;
  });
}

constexpr Cube by_face = within(1);
constexpr Cube by_edge = within(2);
constexpr Cube by_corner = within(3);

constexpr Cube beside(int axis) {
  return by_corner & bits_where([=](const Index3& s) { return s[axis] == 0; });
}

constexpr std::array in_slice{beside(0), beside(1), beside(2)};

/// The voxels with their neighbours along an axis.
template <int Axis>
Cube spread(Cube bits) {
  constexpr unsigned stride = std::array{1U, 3U, 9U}[Axis];
  constexpr Cube can_rise = bits_where([](const Index3& s) { return s[Axis] < 1; });
  constexpr Cube can_fall = bits_where([](const Index3& s) { return s[Axis] > -1; });
  return bits | (bits & can_rise) << stride | (bits & can_fall) >> stride;
}

/// All of `room` that steps reach from the lowest bit of `starts`.
template <typename Step>
Cube flood(Cube starts, Cube room, Step step) {
  Cube reached = starts & (0 - starts);
  for (Cube before = 0; reached != before; reached = step(reached) & room) {
    before = reached;
  }
  return reached;
}

class Peeler {
 public:
  Peeler(const Solid& solid, const Lattice& lattice, engine::Scheduler& scheduler)
      : solid_(solid),
        lattice_(lattice),
        states_(solid.bricks, scheduler),
        layers_(scheduler.threads()) {
    const double layer_depth = std::max(0.2, 0.5 * std::ranges::min(lattice.step));
    solid.for_each_run(&engine::Run::z, scheduler, [&](const engine::Run& run, int thread) {
      std::vector<Fields>& layers = layers_[thread];
      engine::for_each_voxel_of(run, [&](const Index3& voxel) {
        const auto layer = static_cast<std::size_t>(solid.depth.inside(voxel) / layer_depth);
        if (layer >= layers.size()) {
          layers.resize(layer + 1);
        }
        layers[layer][field_of(voxel)].push_back(voxel);
        states_.hold(voxel) = waiting;
      });
    });
  }

  std::vector<Index3> peel(engine::Scheduler& scheduler) {
    const std::size_t layers =
        std::ranges::max_element(layers_, {}, &std::vector<Fields>::size)->size();
    for (std::size_t layer = 0; layer < layers; ++layer) {
      Fields fields = take_layer(layer);
      while (!std::ranges::all_of(fields, &std::vector<Index3>::empty)) {
        for (std::vector<Index3>& field : fields) {
          peel_field(std::exchange(field, {}), fields, scheduler);
        }
      }
    }
    return scheduler.collect<Index3>(
        solid_.runs.size(), batch_of_runs,
        [&](std::size_t begin, std::size_t end, std::vector<Index3>& left) {
          for (std::size_t i = begin; i < end; ++i) {
            engine::for_each_voxel_of(solid_.runs[i], [&](const Index3& voxel) {
              if (states_.inside(voxel) != gone) {
                left.push_back(voxel);
              }
            });
          }
        });
  }

 private:
  /// A resting voxel had to stay when it was last seen, and waits again once a neighbour goes.
  /// Bit 0 tells that it is there, and bit 1 that it rests.
  enum State : std::uint8_t { gone = 0, waiting = 1, resting = 3 };
  /// Voxels of one parity never touch, so taking the parities in turn peels all sides evenly.
  using Fields = std::array<std::vector<Index3>, 8>;

  static int field_of(const Index3& voxel) {
    constexpr std::array opposites_in_turn{0, 2, 4, 6, 7, 5, 3, 1};
    return opposites_in_turn[voxel[0] % 2 + 2 * (voxel[1] % 2) + 4 * (voxel[2] % 2)];
  }

  Fields take_layer(std::size_t layer) {
    Fields all;
    for (std::vector<Fields>& layers : layers_) {
      for (std::size_t i = 0; i < all.size() && layer < layers.size(); ++i) {
        std::vector<Index3> more = std::move(layers[layer][i]);
        if (more.size() > all[i].size()) {
          all[i].swap(more);
        }
        all[i].insert(all[i].end(), more.begin(), more.end());
      }
    }
    return all;
  }

  /// The voxels of a field do not touch, so all can be judged at once.
  void peel_field(const std::vector<Index3>& voxels, Fields& fields, engine::Scheduler& scheduler) {
    std::vector<Cube> sleepers(voxels.size());
    scheduler.run_batches(voxels.size(), batch_of_voxels, [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) {
        sleepers[i] = judge(voxels[i]);
      }
    });
    for (std::size_t i = 0; i < voxels.size(); ++i) {
      for (Cube left = sleepers[i]; left != 0; left &= left - 1) {
        const Index3 neighbour = voxels[i] + cube_steps[std::countr_zero(left)];
        if (std::exchange(states_.hold(neighbour), waiting) == resting) {
          fields[field_of(neighbour)].push_back(neighbour);
        }
      }
    }
  }

  /// Takes the voxel away, or lets it rest. Returns the resting neighbours that are to wake.
  Cube judge(const Index3& voxel) {
    const std::array<State, 27> states = states_.cube_around(voxel);
    Cube solid = 0;
    Cube sleepers = 0;
#pragma GCC unroll 27
    for (unsigned i = 0; i < cube_steps.size(); ++i) {
      solid |= (Cube{states[i]} & 1U) << i;
      sleepers |= (Cube{states[i]} >> 1U) << i;
    }
    const bool is_end = std::has_single_bit(solid & by_corner) || ends_a_stub(voxel, solid);
    const bool stays = !is_simple(solid) || (is_end && is_on_ridge(voxel));
    states_.hold(voxel) = stays ? resting : gone;
    return stays ? 0 : sleepers;
  }

  /// Whether it is the last voxel of a round patch that stands a thick slice above the solid. Such
  /// a stub is peeled before what it stands on, so it never becomes the end of a curve.
  bool ends_a_stub(const Index3& voxel, Cube solid) const {
    const auto axis = std::ranges::max_element(lattice_.step) - lattice_.step.begin();
    if (lattice_.step[axis] < slice_of_a_stub || (solid & in_slice[axis]) != 0 ||
        solid_.depth.inside(voxel) < thinnest_stub) {
      return false;
    }
    const double beyond = stub_roundness * solid_.depth.inside(voxel) + 1;
    return std::ranges::none_of(cube_steps, [&](const Index3& step) {
      const Vector3 heading = lattice_.position(step);
      return step[axis] == 0 && length(heading) > 0 &&
             solid_.depth[lattice_.nearest(lattice_.position(voxel) +
                                           beyond * normalized(heading))] > 0;
    });
  }

  /// Whether the voxel's inscribed ball reaches well beyond that of each neighbour.
  bool is_on_ridge(const Index3& voxel) const {
    const std::array<float, 27> depths = solid_.depth.cube_around(voxel);
    for (std::size_t i = 0; i < depths.size(); ++i) {
      if (depths[i] - depths[cube_centre] >
          steepest_ridge * length(lattice_.position(cube_steps[i]))) {
        return false;
      }
    }
    return true;
  }

  const Solid& solid_;
  const Lattice& lattice_;
  Bricks<State> states_;
  /// By depth, as each thread has sorted them. The order within a field changes nothing.
  std::vector<std::vector<Fields>> layers_;
};

}  // namespace

bool is_simple(Cube cube) {
  const Cube solid = cube & by_corner;
  const Cube open_faces = ~cube & by_face;
  const auto to_corners = [](Cube bits) { return spread<0>(spread<1>(spread<2>(bits))); };
  const auto to_faces = [](Cube bits) {
    return spread<0>(bits) | spread<1>(bits) | spread<2>(bits);
  };
  return solid != 0 && open_faces != 0 && flood(solid, solid, to_corners) == solid &&
         (flood(open_faces, ~cube & by_edge, to_faces) & by_face) == open_faces;
}

std::vector<Index3> thin(const Solid& solid, const Lattice& lattice, engine::Scheduler& scheduler) {
  return Peeler(solid, lattice, scheduler).peel(scheduler);
}

}  // namespace orisco::network
