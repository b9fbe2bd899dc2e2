#include "orisco/learn/examples.h"

#include <tuple>
#include <utility>

#include "orisco/vessel/readout/inference/head_inputs.h"

namespace orisco::learning {
namespace {

namespace readout = vessel::readout;
namespace kernels = readout::kernels;

/// Of the voxels without a label, of vessel and of background. More would change little but the
/// time.
constexpr std::array<std::size_t, 3> capacities{12'000, 10'000, 18'000};
constexpr int most_shares = 8;
/// Against a voxel where the gate is open.
constexpr float importance_of_closed = 0.02F;

std::size_t capacity_of(int label, int scans) {
  return capacities[label] / std::min(scans, most_shares);
}

/// From above 0 to 1, by the finaliser of SplitMix64.
float uniform_at(int x, int y, int z) {
  std::uint64_t bits = (std::uint64_t(z) << 42U | std::uint64_t(y) << 21U | std::uint64_t(x)) + 1;
  bits *= 0x9E3779B97F4A7C15U;
  bits = (bits ^ bits >> 30U) * 0xBF58476D1CE4E5B9U;
  bits = (bits ^ bits >> 27U) * 0x94D049BB133111EBU;
  return static_cast<float>((bits >> 33U) + 1) * 0x1p-31F;
}

}  // namespace

ExampleSampler::ExampleSampler(const Scan& image, Labels& labels, int scans)
    : image_(image),
      labels_(labels),
      reservoirs_{{{capacity_of(0, scans)}, {capacity_of(1, scans)}, {capacity_of(2, scans)}}} {}

std::size_t ExampleSampler::bytes(int scans) {
  const std::size_t count = capacity_of(0, scans) + capacity_of(1, scans) + capacity_of(2, scans);
  return count * (2 * sizeof(Candidate) + sizeof(Example));
}

void ExampleSampler::Reservoir::trim() {
  if (held.size() > capacity) {
    const auto end = held.begin() + static_cast<std::ptrdiff_t>(capacity);
    std::ranges::nth_element(held, end, std::greater(), [](const Candidate& one) {
      return std::tie(one.priority, one.voxel);
    });
    threshold = std::max(threshold, end->priority);
    held.erase(end, held.end());
  }
}

void ExampleSampler::add(const readout::ScoreSlab& slab) {
  const Box& box = slab.voxels.box;
  const engine::Volume<float> labels(box);
  const engine::Volume<float> openness(box);
  auto inputs =
      readout::for_threads<readout::HeadInputs>(slab.scheduler.threads(), slab.pyramid, true);
  engine::run_piles(
      box, readout::pile, slab.scheduler, 0,
      [&](const Box& patch, int thread) {
        copy(inputs[thread].openness(slab.images, patch), openness, patch);
      },
      [&] { image_.read(labels); });
  nominate(slab.voxels, labels, openness);

  for (Reservoir& reservoir : reservoirs_) {
    reservoir.trim();
    constexpr int batch = 256;
    const int count = static_cast<int>(reservoir.held.size());
    slab.scheduler.run((count + batch - 1) / batch, 0, [&](int task, int thread) {
      for (int i = task * batch; i < std::min((task + 1) * batch, count); ++i) {
        if (Candidate& candidate = reservoir.held[i]; std::exchange(candidate.is_new, false)) {
          const auto [x, y, z] = candidate.voxel;
          readout::HeadInputs& own = inputs[thread];
          own.clear();
          own.focus(slab.images, shifted({{}, {1, 1, 1}}, candidate.voxel));
          own.add({&x, 1}, y, z, slab.voxels, openness);
          const kernels::Rows rows = own.rows();
          for (int row = 0; row < kernels::head_row::count; ++row) {
            candidate.rows[row] = *rows[row];
          }
        }
      }
    });
  }
}

void ExampleSampler::nominate(View<const float> voxels, View<const float> labels,
                              View<const float> openness) {
  engine::for_each_voxel(voxels.box, [&](int x, int y, int z) {
    if (std::isnan(voxels(x, y, z))) {
      return;
    }
    const Label label = labels_.of(labels(x, y, z));
    ++counts_[static_cast<int>(label)];
    Reservoir& reservoir = reservoirs_[static_cast<int>(label)];
    // The gate's logit rises with the chance of a vessel, well before it opens.
    const float importance = label == Label::vessel ? 1
                                                    : std::clamp(0.5F + 0.15F * openness(x, y, z),
                                                                 importance_of_closed, 1.0F);
    if (const float uniform = uniform_at(x, y, z); importance >= reservoir.threshold * uniform) {
      reservoir.held.push_back({importance / uniform, importance, {x, y, z}, true, {}});
      if (reservoir.held.size() == 2 * reservoir.capacity) {
        reservoir.trim();
      }
    }
  });
}

std::vector<Example> ExampleSampler::examples(const VesselnessSettings& settings) {
  const readout::BoundModel bound(settings, image_.grid);
  kernels::Block<kernels::head_row::count> inputs{};
  kernels::Block<readout::result_count> results;
  kernels::Block<model::correction_inputs> for_correction;
  kernels::Block<model::gate_inputs + model::context_count> for_gate;
  for (int i = 0; i < model::context_count; ++i) {
    std::fill_n(for_gate.rows()[model::gate_inputs + i], kernels::block,
                bound.contexts[1].numbers[i]);
  }
  const auto put_column = [](kernels::Rows from, auto& to) {
    for (std::size_t row = 0; row < to.size(); ++row) {
      to[row] = *from[static_cast<std::ptrdiff_t>(row)];
    }
  };
  std::vector<Example> examples;
  examples.reserve(reservoirs_[0].held.size() + reservoirs_[1].held.size() +
                   reservoirs_[2].held.size());
  for (const Label label : {Label::vessel, Label::background, Label::none}) {
    Reservoir& reservoir = reservoirs_[static_cast<int>(label)];
    std::ranges::sort(reservoir.held, {}, &Candidate::voxel);
    for (std::span<const Candidate> rest = reservoir.held; !rest.empty();) {
      const std::span block = rest.first(std::min<std::size_t>(rest.size(), kernels::block));
      rest = rest.subspan(block.size());
      const kernels::Rows rows = inputs.rows();
      for (int i = 0; i < std::ssize(block); ++i) {
        for (int row = 0; row < kernels::head_row::count; ++row) {
          rows[row][i] = block[i].rows[row];
        }
      }
      kernels::run_head(bound, rows, results.rows(), for_correction.rows());
      kernels::describe_for_gate(bound, rows.at(kernels::head_row::second),
                                 rows.at(kernels::head_row::state), for_gate.rows());
      for (int i = 0; i < std::ssize(block); ++i) {
        const bool is_labelled = label != Label::none;
        Example& example =
            examples.emplace_back(Example{label,
                                          is_labelled && labels_.is_in_an_area(block[i].voxel),
                                          is_labelled ? labels_.group_of(block[i].voxel) : 0,
                                          std::max(1.0F, reservoir.threshold / block[i].importance),
                                          results.rows()[readout::vessel_probability][i],
                                          rows[kernels::head_row::openness][i],
                                          {},
                                          {}});
        put_column(for_correction.rows().from(i), example.for_correction);
        put_column(for_gate.rows().from(i), example.for_gate);
      }
    }
  }
  return examples;
}

}  // namespace orisco::learning
