#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "orisco/engine/filter/filter_bank.h"
#include "orisco/engine/filter/scale.h"

namespace orisco::engine {

/// Reduces the responses to a wavelet's harmonics to a few numbers per voxel, its channels.
class Measure {
 public:
  virtual ~Measure() = default;

  /// The harmonics whose responses are needed, in the order in which they are taken.
  /// The first is the isotropic one.
  virtual const std::vector<sphere::Harmonic>& harmonics() const = 0;
  virtual int channels() const = 0;

  /// From [harmonic][lane] to [channel][lane], both aligned. `unit` is as in Responses.
  /// Where the image is flat it is not called, and all channels are 0.
  virtual void measure(const float* responses, float unit, float* values) const = 0;
};

/// Whether anything depends on the samples of a box.
using IsNeeded = std::function<bool(const Box&)>;

/// The samples that a filter need not compute.
struct Demand {
  /// Tiles that are not needed become 0.
  IsNeeded is_needed{};
  /// One plane, at z = 0. Where it is 0, the samples of that x and y get no particular value.
  View<const std::uint8_t> columns{};
};

/// Applies a measure at one scale.
class ScaleFilter {
 public:
  /// Scratch memory, to be shared by the filters of one computation.
  struct Workspace {
    struct PerThread {
      FilterBank::Workspace bank;
      Scratch values;
    };
    explicit Workspace(const Scheduler& scheduler) : threads(scheduler.threads()) {}

    std::vector<PerThread> threads;
    Scratch shrunk;
  };

  /// The scale and the measure must outlive the filter.
  ScaleFilter(const Scale& scale, const wavelet::Wavelet& wavelet, const Measure& measure);

  const Scale& scale() const { return scale_; }
  int channels() const { return measure_.channels(); }

  /// The deviation of the response to the isotropic wavelet if the image is unit white noise.
  double noise_gain() const { return noise_gain_; }

  /// Fills the channels, which share a box of the scale's grid, as a stage that costs its volume.
  /// `image` must hold the scale's source of that box.
  void run(View<const float> image, std::span<const View<float>> channels, Workspace& workspace,
           Scheduler& scheduler, const Demand& demand = {}) const;
  /// The same from an image that is on the scale's grid already, and holds the tiling's source.
  void run_tiles(View<const float> image, std::span<const View<float>> channels,
                 Workspace& workspace, Scheduler& scheduler, const Demand& demand) const;

 private:
  ScaleFilter(const Scale& scale, const std::vector<Kernel>& kernels, const Measure& measure);
  /// False, and nothing written, where the image is flat.
  bool run_tile(View<const float> image, const Box& tile, std::span<const View<float>> channels,
                View<const std::uint8_t> columns, Workspace::PerThread& workspace) const;

  const Scale& scale_;
  const Measure& measure_;
  FilterBank bank_;
  double noise_gain_;
};

/// A filter for each scale, made in parallel.
std::vector<std::optional<ScaleFilter>> make_filters(const std::vector<Scale>& scales,
                                                     const wavelet::Wavelet& wavelet,
                                                     const Measure& measure, Scheduler& scheduler);

}  // namespace orisco::engine
