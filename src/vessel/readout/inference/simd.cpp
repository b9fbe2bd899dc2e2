#include "orisco/vessel/readout/inference/simd.h"

// Highway compiles this file once for each vector unit.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "orisco/vessel/readout/inference/simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "orisco/vessel/readout/inference/layers-inl.h"

HWY_BEFORE_NAMESPACE();
namespace orisco::vessel::readout::kernels::HWY_NAMESPACE {
namespace {

using namespace orisco::model;

/// In units of the scan's contrast: where values begin to count by their ratios, and a trace.
constexpr float faint = 0.01F;
constexpr float trace = 2e-4F;
/// Below this probability the map fades, so that the haze around bright vessels does not widen
/// them.
constexpr float unlikely = 0.03F;

/// The range of the low pass around a sample, kept from 0 by the noise.
HWY_INLINE Vec span_of(Rows maps, const Context& context) {
  return hn::ZeroIfNegative(get(maps, highest) + get(maps, minus_lowest)) + all(context.noise);
}

void describe(const Context& context, Rows all_maps, Rows features) {
  constexpr int shapes = 11;
  for (int i = 0; i < block; i += lanes) {
    const Rows maps = all_maps.from(i);
    const Rows out = features.from(i);
    int next = 0;
    // The shape of the score, whatever its strength.
    const Vec per_amplitude = all(1) / (hn::Abs(get(maps, amplitude)) + all(trace));
    for (const Channel channel : {band, tube, dark_tube, line, edge, second_degree, higher_degrees,
                                  axial, best_tube, roughness}) {
      put(out, next++, hn::Clamp(get(maps, channel) * per_amplitude, all(-6), all(6)));
    }
    const Vec span = span_of(maps, context);
    const Vec height = (get(maps, smooth) + get(maps, minus_lowest)) / span;
    put(out, next++, hn::Clamp(all(2) * height - all(1), all(-3), all(3)));
    // Its strength against the scan's noise, and against the noise nearby.
    const Vec per_noise = all(1 / context.noise);
    for (const Channel channel : {band, tube, best_tube, amplitude}) {
      put(out, next++, get(maps, channel) * per_noise);
    }
    put(out, next++, span * per_noise);
    put(out, next++, all(2) * get(maps, tube) / (hn::Abs(get(maps, roughness)) + all(trace)));
    // The brightness above the scan's floor.
    for (const Vec value :
         {get(maps, smooth), hn::Neg(get(maps, minus_lowest)), get(maps, highest)}) {
      put(out, next++, (value - all(context.floor)) * all(1 / faint));
    }
  }
  map_rows<squash>(features, shapes, feature_count);
}

void copy_free_state(Rows state, Rows inputs, int first) {
  for (int i = 0; i < free_count; ++i) {
    std::copy_n(state[first_free + i], block, inputs[first + i]);
  }
}

void run_cell(const BoundModel& bound, int level, Rows all_maps, Rows all_state) {
  const Context& context = bound.contexts[level];
  Block<cell_inputs> inputs;
  HWY_NAMESPACE::describe(context, all_maps, inputs.rows());
  copy_free_state(all_state, inputs.rows(), feature_count);
  constexpr int first_sum = feature_count + free_count;
  for (int i = 0; i < block; i += lanes) {
    const Rows maps = all_maps.from(i);
    const Rows state = all_state.from(i);
    const Vec detail = get(maps, smooth) - get(state, previous);
    const Vec sum = get(state, total) + detail;
    const Vec per_span = all(2) / span_of(maps, context);
    const Vec per_peak = all(2) / (hn::Abs(get(state, peak)) + all(context.noise));
    int next = first_sum;
    for (const Vec value : {sum * all(1 / faint), sum * per_span, sum * per_peak, detail * per_span,
                            get(state, peak) * all(1 / faint)}) {
      put(inputs.rows().from(i), next++, value);
    }
  }
  map_rows<squash>(inputs.rows(), first_sum, cell_inputs);

  Block<cell_outputs> gates;
  apply<cell_inputs, cell_hidden, cell_outputs, Linear>(bound.cell_in[level], bound.cell_out,
                                                        inputs.rows(), gates.rows());
  map_rows<sigmoid>(gates.rows(), 0, cell_outputs);

  for (int i = 0; i < block; i += lanes) {
    const Rows maps = all_maps.from(i);
    const Rows state = all_state.from(i);
    const Rows gate = gates.rows().from(i);
    const auto move = [&](int channel, Vec target, Vec share) HWY_ATTR {
      put(state, channel, hn::MulAdd(share, target - get(state, channel), get(state, channel)));
    };
    for (int n = 0; n < free_count; ++n) {
      move(first_free + n, all(2) * get(gate, n) - all(1), get(gate, free_count + n));
    }
    constexpr int first = 2 * free_count;
    const Vec here = get(maps, smooth);
    const Vec sum = get(state, total) + get(gate, first) * (here - get(state, previous));
    const Vec kept =
        get(gate, first + 1) * sum + get(gate, first + 2) * (here + get(maps, minus_lowest));
    put(state, total, kept);
    put(state, previous, here);
    move(peak, get(maps, highest) - here + kept, get(gate, first + 3));
  }
}

void describe_for_gate(const BoundModel& bound, Rows all_second, Rows all_state, Rows inputs) {
  const Context& context = bound.contexts[1];
  HWY_NAMESPACE::describe(context, all_second, inputs);
  copy_free_state(all_state, inputs, feature_count);
  constexpr int first_sum = feature_count + free_count;
  for (int i = 0; i < block; i += lanes) {
    const Rows state = all_state.from(i);
    const Vec wide = get(all_second.from(i), smooth) - get(state, previous) + get(state, total);
    const Vec per_peak = all(2) / (hn::Abs(get(state, peak)) + all(context.noise));
    int next = first_sum;
    for (const Vec value :
         {wide * per_peak, wide * all(1 / faint), get(state, peak) * all(1 / faint)}) {
      put(inputs.from(i), next++, value);
    }
  }
  map_rows<squash>(inputs, first_sum, gate_inputs);
}

void run_gate(const BoundModel& bound, Rows second, Rows state, float* openness) {
  Block<gate_inputs> inputs;
  HWY_NAMESPACE::describe_for_gate(bound, second, state, inputs.rows());
  Block<gate_hidden> hidden;
  apply<gate_inputs, gate_hidden, Rectified>(bound.gate[0], inputs.rows(), hidden.rows());
  apply<gate_hidden, 1, Linear>(bound.gate[1], hidden.rows(), {openness, block});
}

/// No vessel stands out further than the scan does nearby, but for the lumen of a hollow one.
HWY_INLINE Vec ceiling(const BoundModel& bound, Rows finest, Rows second, Vec voxel) {
  const Vec top = hn::Max(voxel, hn::Max(get(finest, highest), get(second, highest)));
  const Vec depth = hn::Max(get(second, minus_lowest), all(-bound.contexts[0].floor));
  return bound.hollow ? all(HUGE_VALF) : top + depth;
}

/// A correction's inputs after the head's own.
void describe_for_correction(const Context& context, Rows all_maps, const float* half_log_odds,
                             Rows inputs) {
  constexpr int first_logarithm = 1 + brightness_scales;
  constexpr std::array<int, brightness_scales> scales{head_row::voxel,
                                                      head_row::finest + smooth,
                                                      head_row::second + smooth,
                                                      head_row::state + previous,
                                                      head_row::wide,
                                                      head_row::wide + 1};
  for (int i = 0; i < block; i += lanes) {
    const Rows out = inputs.from(i);
    put(out, 0, all(2) * hn::LoadU(Tag(), half_log_odds + i));
    for (int k = 0; k < brightness_scales; ++k) {
      const Vec height = get(all_maps.from(i), scales[k]) - all(context.floor);
      put(out, 1 + k, hn::Clamp(height, all(-3), all(3)));
      put(out, first_logarithm + k, height * all(1 / faint));
    }
  }
  map_rows<squash>(inputs, first_logarithm, first_logarithm + brightness_scales);
}

void correct(const BoundModel& bound, Rows inputs, const float* log_radii, float* half_log_odds) {
  const std::array<Layer, 2>& layers = bound.correction.value();
  Block<correction_hidden> hidden;
  Block<1> changes;
  apply<correction_inputs, correction_hidden, Rectified>(layers[0], inputs, hidden.rows());
  apply<correction_hidden, 1, Linear>(layers[1], hidden.rows(), changes.rows());
  for (int i = 0; i < block; i += lanes) {
    const Vec per_radius = exp_of_minus(hn::LoadU(Tag(), log_radii + i));
    const Vec change =
        hn::Clamp(get(changes.rows().from(i), 0), all(-bound.trust.most_taken) * per_radius,
                  all(bound.trust.most_added) * per_radius);
    hn::StoreU(
        hn::MulAdd(all(0.5F * bound.trust.share), change, hn::LoadU(Tag(), half_log_odds + i)),
        Tag(), half_log_odds + i);
  }
}

void run_head(const BoundModel& bound, Rows all_maps, Rows results, Rows seen) {
  const Context& context = bound.contexts[0];
  const Rows all_finest = all_maps.at(head_row::finest);
  const Rows all_second = all_maps.at(head_row::second);
  const Rows all_state = all_maps.at(head_row::state);
  const float* voxels = all_maps[head_row::voxel];
  Block<correction_inputs> memory;
  const Rows inputs = seen.first != nullptr ? seen : memory.rows();
  HWY_NAMESPACE::describe(context, all_finest, inputs);
  HWY_NAMESPACE::describe(bound.contexts[1], all_second, inputs.at(feature_count));
  copy_free_state(all_state, inputs, 2 * feature_count);
  constexpr int first_sum = 2 * feature_count + free_count;
  for (int i = 0; i < block; i += lanes) {
    const Rows finest = all_finest.from(i);
    const Rows second = all_second.from(i);
    const Rows state = all_state.from(i);
    const Vec voxel = hn::LoadU(Tag(), voxels + i);
    const Vec background = get(state, previous) - get(state, total);
    const Vec fine = get(finest, smooth) - background;
    const Vec wide = get(second, smooth) - background;
    const Vec per_peak = all(2) / (hn::Abs(get(state, peak)) + all(context.noise));
    int next = first_sum;
    for (const Vec value :
         {(voxel - background) * per_peak, fine * per_peak, wide * per_peak, wide * all(1 / faint),
          fine * all(1 / context.noise), get(state, peak) * all(1 / faint),
          all(2) * (voxel + get(finest, minus_lowest)) / span_of(finest, context),
          all(2) * (get(finest, smooth) + get(second, minus_lowest)) /
              span_of(second, bound.contexts[1])}) {
      put(inputs.from(i), next++, value);
    }
  }
  map_rows<squash>(inputs, first_sum, head_inputs);

  const Rows hidden = inputs.at(head_inputs);
  Block<head_outputs> outputs;
  apply<head_inputs, head_first, head_second, Rectified>(bound.head[0], bound.head[1], inputs,
                                                         hidden);
  apply<head_second, head_outputs, Linear>(bound.head[2], hidden, outputs.rows());
  if (bound.correction || seen.first != nullptr) {
    describe_for_correction(context, all_maps, outputs.rows()[6], hidden.at(head_second));
  }
  if (bound.correction) {
    correct(bound, inputs, outputs.rows()[7], outputs.rows()[6]);
  }

  for (int i = 0; i < block; i += lanes) {
    const Rows finest = all_finest.from(i);
    const Rows state = all_state.from(i);
    const Rows out = outputs.rows().from(i);
    const Vec fine = get(finest, smooth);
    const Vec wide = get(all_second.from(i), smooth);
    const Vec sum = get(state, total) + sigmoid(get(out, 0)) * (wide - get(state, previous)) +
                    sigmoid(get(out, 1)) * (fine - wide) +
                    sigmoid(get(out, 2)) * (hn::LoadU(Tag(), voxels + i) - fine) +
                    get(out, 3) * get(finest, band) + get(out, 4) * get(state, peak);
    const Vec probability = sigmoid(all(2) * get(out, 6));
    const Vec share = hn::Sqrt(hn::Min(probability * all(1 / unlikely), all(1)));
    const Vec most = ceiling(bound, finest, all_second.from(i), hn::LoadU(Tag(), voxels + i));
    put(results.from(i), vessel_contrast, share * hn::Min(sigmoid(get(out, 5)) * sum, most));
    put(results.from(i), vessel_probability, probability);
    put(results.from(i), log_radius, get(out, 7));
  }
}

}  // namespace
}  // namespace orisco::vessel::readout::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace orisco::vessel::readout::kernels {

HWY_EXPORT(describe);
HWY_EXPORT(run_cell);
HWY_EXPORT(describe_for_gate);
HWY_EXPORT(run_gate);
HWY_EXPORT(run_head);

void describe(const Context& context, Rows maps, Rows features) {
  HWY_DYNAMIC_DISPATCH(describe)(context, maps, features);
}

void run_cell(const BoundModel& bound, int level, Rows maps, Rows state) {
  HWY_DYNAMIC_DISPATCH(run_cell)(bound, level, maps, state);
}

void run_gate(const BoundModel& bound, Rows second, Rows state, float* openness) {
  HWY_DYNAMIC_DISPATCH(run_gate)(bound, second, state, openness);
}

void describe_for_gate(const BoundModel& bound, Rows second, Rows state, Rows inputs) {
  HWY_DYNAMIC_DISPATCH(describe_for_gate)(bound, second, state, inputs);
}

void run_head(const BoundModel& bound, Rows inputs, Rows results, Rows seen) {
  HWY_DYNAMIC_DISPATCH(run_head)(bound, inputs, results, seen);
}

}  // namespace orisco::vessel::readout::kernels
#endif
