#include "orisco/learn/perceptron.h"

namespace orisco::learning {
namespace {

/// A model's matrix has a row for each input, which Eigen's order makes a column.
Eigen::MatrixXf from_model(const model::Matrix& matrix) {
  return Eigen::Map<const Eigen::MatrixXf>(matrix.values.data(), matrix.columns, matrix.rows());
}

model::Matrix to_model(const Eigen::MatrixXf& matrix) {
  return {static_cast<int>(matrix.rows()), {matrix.data(), matrix.data() + matrix.size()}};
}

Eigen::MatrixXf affine(const Eigen::MatrixXf& layer, const Eigen::MatrixXf& inputs) {
  return (layer.leftCols(inputs.rows()) * inputs).colwise() + layer.col(inputs.rows());
}

Eigen::MatrixXf gradient_of(const Eigen::MatrixXf& slopes, const Eigen::MatrixXf& inputs) {
  Eigen::MatrixXf gradient(slopes.rows(), inputs.rows() + 1);
  gradient << slopes * inputs.transpose(), slopes.rowwise().sum();
  return gradient;
}

class Adam {
 public:
  explicit Adam(const Eigen::MatrixXf& start)
      : start_(start), mean_(0 * start.array()), square_(0 * start.array()) {}

  void step(Eigen::MatrixXf& weights, const Eigen::MatrixXf& gradient, float rate, float decay) {
    constexpr float mean_memory = 0.9F;
    constexpr float square_memory = 0.99F;
    constexpr float trace = 1e-12F;
    mean_ = mean_memory * mean_ + (1 - mean_memory) * gradient.array();
    square_ = square_memory * square_ + (1 - square_memory) * gradient.array().square();
    mean_share_ = mean_memory * mean_share_ + (1 - mean_memory);
    square_share_ = square_memory * square_share_ + (1 - square_memory);
    weights.array() -= rate * (mean_ / mean_share_ / (square_ / square_share_ + trace).sqrt() +
                               decay * (weights - start_).array());
  }

 private:
  Eigen::MatrixXf start_;
  Eigen::ArrayXXf mean_;
  Eigen::ArrayXXf square_;
  float mean_share_ = 0;
  float square_share_ = 0;
};

}  // namespace

Perceptron::Perceptron(const model::Matrix& in, const model::Matrix& out)
    : hidden(from_model(in)), output(from_model(out)) {}

Perceptron Perceptron::for_inputs(const Eigen::VectorXf& offset,
                                  const Eigen::VectorXf& scale) const {
  Perceptron other = *this;
  const Eigen::Index inputs = offset.size();
  other.hidden.col(inputs) += hidden.leftCols(inputs) * offset;
  other.hidden.leftCols(inputs) = hidden.leftCols(inputs) * scale.cwiseInverse().asDiagonal();
  return other;
}

model::Correction Perceptron::matrices() const {
  return {to_model(hidden), to_model(output)};
}

Eigen::RowVectorXf Perceptron::operator()(const Eigen::MatrixXf& inputs) const {
  return affine(output, affine(hidden, inputs).cwiseMax(0));
}

Perceptron descend(const Perceptron& start, const Eigen::MatrixXf& inputs,
                   const Objective& objective, const Descent& descent) {
  Perceptron net = start;
  std::array<Adam, 2> moments{Adam(net.hidden), Adam(net.output)};
  std::mt19937 random(1);  // NOLINT(cert-msc51-cpp): the result must repeat.
  Eigen::MatrixXf batch(inputs.rows(), descent.batch);
  // A batch's noise is a random stretch of this. The root of 3 gives it a deviation of 1.
  Eigen::VectorXf noise(2 * batch.size());
  std::generate_n(noise.data(), noise.size(),
                  [&] { return descent.jitter * std::sqrt(3.0F) * uniform(random); });
  std::vector<int> drawn(descent.batch);
  for (int step = 0; step < descent.steps; ++step) {
    for (int i = 0; i < descent.batch; ++i) {
      drawn[i] = objective.draw(random);
      batch.col(i) = inputs.col(drawn[i]);
    }
    batch += Eigen::Map<const Eigen::MatrixXf>(
        &noise[static_cast<Eigen::Index>(random() % batch.size())], batch.rows(), batch.cols());
    const Eigen::MatrixXf units = affine(net.hidden, batch).cwiseMax(0);
    Eigen::MatrixXf slopes = affine(net.output, units);
    for (int i = 0; i < descent.batch; ++i) {
      slopes(0, i) = objective.slope(drawn[i], slopes(0, i));
    }
    const Eigen::MatrixXf of_units =
        (units.array() > 0).select(net.output.leftCols(units.rows()).transpose() * slopes, 0);
    const float rate =
        descent.rate * (1 - static_cast<float>(step) / static_cast<float>(descent.steps));
    moments[0].step(net.hidden, gradient_of(of_units, batch), rate, descent.decay);
    moments[1].step(net.output, gradient_of(slopes, units), rate, descent.decay);
  }
  return net;
}

}  // namespace orisco::learning
