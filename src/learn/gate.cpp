#include "orisco/learn/gate.h"

#include "orisco/learn/perceptron.h"

namespace orisco::learning {
namespace {

/// The gate closes where a vessel is less likely than this, as in training/fit.py.
constexpr float negligible = 0.02F;
constexpr Descent gate_descent{.steps = 600, .batch = 256, .rate = 0.01F, .decay = 0.1F};

}  // namespace

void refit_gate(model::Layers& layers, const std::vector<Example>& examples,
                const std::vector<float>& probabilities) {
  Eigen::MatrixXf inputs(examples[0].for_gate.size(), examples.size());
  for (int i = 0; i < inputs.cols(); ++i) {
    inputs.col(i) = Eigen::Map<const Eigen::VectorXf>(examples[i].for_gate.data(), inputs.rows());
  }
  // The sample prefers open voxels. Leaving that uncorrected errs on the side of an open gate.
  // It also stays open where the start sees a vessel, which the correction may spare in other
  // scans.
  const Objective objective{
      [&](std::mt19937& random) { return static_cast<int>(random() % examples.size()); },
      [&](int i, float openness) {
        const float probability = std::max(probabilities[i], examples[i].answer());
        return logistic(openness) - probability / negligible * logistic(-openness);
      }};
  const model::Correction gate =
      descend({layers.gate_in, layers.gate_out}, inputs, objective, gate_descent).matrices();
  layers.gate_in = gate.in;
  layers.gate_out = gate.out;
}

}  // namespace orisco::learning
