#pragma once

#include <functional>
#include <random>

#include <Eigen/Core>

#include "orisco/model/layers.h"

namespace orisco::learning {

/// One hidden layer of rectified units, and one output. Examples are columns.
struct Perceptron {
  Perceptron(const model::Matrix& in, const model::Matrix& out);

  /// The same function, of inputs from which `offset` was taken and that were then scaled.
  Perceptron for_inputs(const Eigen::VectorXf& offset, const Eigen::VectorXf& scale) const;
  /// As Matrix pairs, for a model.
  model::Correction matrices() const;

  Eigen::RowVectorXf operator()(const Eigen::MatrixXf& inputs) const;

  /// The last column of each is the bias.
  Eigen::MatrixXf hidden;
  Eigen::MatrixXf output;
};

struct Descent {
  int steps;
  int batch;
  float rate;
  /// The share, for each unit of the rate, by which a step draws the weights back to their start.
  float decay;
  /// The deviation of the noise that is added to the inputs.
  float jitter = 0;
};

/// What is minimised, as a mean over the examples that are drawn.
struct Objective {
  /// Gives the column of an example.
  std::function<int(std::mt19937&)> draw;
  /// The derivative of that example's loss by the output.
  std::function<float(int example, float output)> slope;
};

/// By Adam (Kingma and Ba, 2015), on one thread. The same arguments give the same bits.
Perceptron descend(const Perceptron& start, const Eigen::MatrixXf& inputs,
                   const Objective& objective, const Descent& descent);

inline float logistic(float log_odds) {
  return 1 / (1 + std::exp(-log_odds));
}

/// From -1 to 1. Unlike the standard's distributions, it is the same with every library.
inline float uniform(std::mt19937& random) {
  return static_cast<float>(random()) * 0x1p-31F - 1;
}

}  // namespace orisco::learning
