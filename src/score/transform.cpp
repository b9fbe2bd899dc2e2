#include <cmath>

#include "orisco/engine/resample/filler.h"
#include "orisco/score/mirrored_spectrum.h"
#include "orisco/score/steerer.h"

namespace orisco {
namespace {

using engine::bytes_of;
using engine::Volume;
using engine::Volumes;

/// Computes a score slab by slab: first the responses to all harmonics, then, plane by plane, the
/// directions as weighted sums of those.
class Transform {
 public:
  Transform(const Scan& scan, const ScoreSettings& settings, const ScoreOutput& output,
            const Execution& execution)
      : settings_(settings),
        output_(output),
        layout_(settings),
        region_(output.region.value_or(scan.grid.box())),
        steerer_(settings, scan.grid),
        per_scale_((layout_.volumes - (layout_.has_remainder ? 1 : 0)) / layout_.scales),
        filler_(scan, score::fill_length * score_resolution(settings, scan.grid)),
        whole_(scan.grid.box()),
        depth_(slab_depth(execution)),
        scheduler_(execution, 2.0 * layout_.scales * region_.size(2)) {}

  void run() {
    const Volume<float> spectrum(whole_);
    filler_.read(spectrum, scheduler_);
    // Wavelets do not see a constant, but the rounding of the transforms would.
    std::ranges::transform(spectrum, spectrum.begin(),
                           [level = *spectrum.data](float value) { return value - level; });
    score::to_spectrum(spectrum, scheduler_);
    for (int z = region_.begin[2]; z < region_.end[2]; z += depth_) {
      const Box slab = engine::planes_of(whole_, z, std::min(z + depth_, region_.end[2]));
      const Volumes responses(harmonics(), slab);
      const Volume<float> remainder(intersection(slab, region_));
      filler_.read(remainder, scheduler_);
      for (int scale = 0; scale < layout_.scales; ++scale) {
        respond(spectrum, scale, responses);
        steer(responses, scale, remainder);
      }
      if (layout_.has_remainder) {
        filler_.blank(remainder, NAN);
        output_.write(layout_.volumes - 1, remainder);
      }
    }
    scheduler_.finish();
  }

 private:
  int harmonics() const {
    std::size_t count = 0;
    for (const auto& part : steerer_.parts()) {
      count += part.harmonics.size();
    }
    return static_cast<int>(count);
  }

  /// As deep as memory allows, since each slab repeats the transforms along z.
  int slab_depth(const Execution& execution) const {
    check_within({.size = whole_.end}, region_);
    const int threads = engine::thread_count(execution);
    const std::size_t plane = bytes_of(engine::plane_of(whole_, 0));
    const std::size_t fixed = bytes_of(whole_) + bytes_of(whole_) / whole_.size(1) * threads +
                              filler_.bytes(whole_, threads) + per_scale_ * plane;
    const std::size_t per_plane = (harmonics() + 1) * plane;
    constexpr int most_slabs = 32;
    const int least = (region_.size(2) + most_slabs - 1) / most_slabs;
    engine::require_memory(execution, fixed + least * per_plane);
    const std::size_t fits =
        execution.memory == 0 ? SIZE_MAX : (execution.memory - fixed) / per_plane;
    return static_cast<int>(std::min<std::size_t>(fits, region_.size(2)));
  }

  void respond(View<const float> spectrum, int scale, const Volumes& responses) {
    const double cost = 1.0 * responses[0].box.size(2) / harmonics();
    std::size_t next = 0;
    for (const auto& part : steerer_.parts()) {
      for (const score::HarmonicFilter& filter : steerer_.filters(scale, part)) {
        score::respond(spectrum, filter, responses[next++], cost, scheduler_);
      }
    }
  }

  /// Delivers one scale of a slab, and takes its weighted real parts from the remainder.
  void steer(const Volumes& responses, int scale, View<float> remainder) {
    std::vector<engine::Scratch> scratch(scheduler_.threads());
    const Volumes results(per_scale_, engine::plane_of(region_, 0));
    for (int z = remainder.box.begin[2]; z < remainder.box.end[2]; ++z) {
      scheduler_.run(region_.size(1), 1, [&](int row, int thread) {
        const Index3 first{region_.begin[0], region_.begin[1] + row, z};
        steer_row(responses, first, results, scratch[thread].hold(region_.size(0)));
        if (layout_.has_remainder) {
          subtract_sum(results, first[1], &remainder(first[0], first[1], z));
        }
      });
      for (int i = 0; i < per_scale_; ++i) {
        output_.write(scale * per_scale_ + i, {results[i].data, engine::plane_of(region_, z)});
      }
    }
  }

  void steer_row(const Volumes& responses, const Index3& first, const Volumes& results,
                 float* spare) const {
    const auto& parts = steerer_.parts();
    const int width = region_.size(0);
    for (std::size_t i = 0; i < parts[0].rows.size(); ++i) {
      float* result = &results[i * layout_.per_direction](first[0], first[1], 0);
      score::mix_row(&responses[0], parts[0].rows[i], first, width, result);
      if (parts.size() == 1) {
        continue;
      }
      const bool is_complex = settings_.part == ScorePart::complex;
      float* imaginary = is_complex ? &results[2 * i + 1](first[0], first[1], 0) : spare;
      score::mix_row(&responses[parts[0].harmonics.size()], parts[1].rows[i], first, width,
                     imaginary);
      if (!is_complex) {
        std::transform(result, result + width, imaginary, result, [](double a, double b) {
          return static_cast<float>(std::sqrt(a * a + b * b));
        });
      }
    }
  }

  void subtract_sum(const Volumes& results, int y, float* remainder) const {
    for (int i = 0; i < layout_.directions; ++i) {
      const auto weight = static_cast<float>(settings_.directions[i].weight);
      const float* real = &results[layout_.volume(0, i)](region_.begin[0], y, 0);
      std::transform(remainder, remainder + region_.size(0), real, remainder,
                     [weight](float rest, float value) { return rest - weight * value; });
    }
  }

  const ScoreSettings& settings_;
  const ScoreOutput& output_;
  ScoreLayout layout_;
  Box region_;
  score::Steerer steerer_;
  int per_scale_;
  engine::Filler filler_;
  Box whole_;
  int depth_;
  engine::Scheduler scheduler_;
};

}  // namespace

void orientation_score(const Scan& scan, const ScoreSettings& settings, const ScoreOutput& output,
                       const Execution& execution) {
  check_grid(scan.grid);
  Transform(scan, settings, output, execution).run();
}

}  // namespace orisco
