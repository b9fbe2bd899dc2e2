#pragma once

#include "orisco/learn/labels.h"
#include "orisco/vessel/readout/inference/simd.h"
#include "orisco/vessel/readout/readout.h"

namespace orisco::learning {

/// A voxel, with what the start's model sees and says there.
struct Example {
  /// The start's probability, as its gate lets it through.
  float answer() const { return probability * std::clamp(openness, 0.0F, 1.0F); }

  Label label;
  bool is_in_an_area;
  std::uint64_t group;
  /// How many of the scan's voxels of its label it stands for.
  float weight;
  float probability;
  float openness;
  std::array<float, model::correction_inputs> for_correction;
  /// With the context.
  std::array<float, model::gate_inputs + model::context_count> for_gate;
};

/// Draws a bounded sample of the voxels of each label, and of those without one. It prefers the
/// ones that may be vessel, and its weights undo that: priority sampling (Duffield, Lund and
/// Thorup, 2007). The result does not depend on the slabs or the threads.
class ExampleSampler {
 public:
  /// The labels and their image must outlive it. All scans of a lesson share the bound.
  ExampleSampler(const Scan& image, Labels& labels, int scans);

  /// The most memory that it takes with its result.
  static std::size_t bytes(int scans);

  void add(const vessel::readout::ScoreSlab& slab);

  /// The labelled voxels that take part.
  double count(Label label) const { return counts_[static_cast<int>(label)]; }

  /// The settings are those that the score was made with.
  std::vector<Example> examples(const VesselnessSettings& settings);

 private:
  struct Candidate {
    float priority;
    float importance;
    Index3 voxel;
    bool is_new;
    std::array<float, vessel::readout::kernels::head_row::count> rows;
  };
  /// The best candidates of one label, and the priority of the best that is not among them.
  struct Reservoir {
    void trim();

    std::size_t capacity;
    std::vector<Candidate> held{};
    float threshold = 0;
  };

  void nominate(View<const float> voxels, View<const float> labels, View<const float> openness);

  const Scan& image_;
  Labels& labels_;
  std::array<Reservoir, 3> reservoirs_;
  std::array<double, 3> counts_{};
};

}  // namespace orisco::learning
