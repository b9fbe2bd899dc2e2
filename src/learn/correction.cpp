#include "orisco/learn/correction.h"

#include <map>

#include "orisco/learn/perceptron.h"

namespace orisco::learning {
namespace {

float knob(const char* name, float usual) {
  const char* v = std::getenv(name);
  return v ? std::atof(v) : usual;
}

constexpr int folds = 3;
/// The fold of an example that is never held out.
constexpr int no_fold = -1;

/// Deals the groups to the folds, so that each gets its share of those with vessel and without.
std::vector<int> folds_of(const std::vector<Example>& examples) {
  std::map<std::uint64_t, std::array<double, 2>> groups;
  for (const Example& example : examples) {
    if (example.label != Label::none) {
      groups[example.group][example.label == Label::vessel ? 0 : 1] += example.weight;
    }
  }
  std::vector<std::pair<std::array<double, 2>, std::uint64_t>> by_size;
  for (const auto& [group, sizes] : groups) {
    by_size.emplace_back(sizes, group);
  }
  std::ranges::sort(by_size, std::greater());
  std::map<std::uint64_t, int> fold_of;
  for (std::size_t i = 0; i < by_size.size(); ++i) {
    fold_of[by_size[i].second] = static_cast<int>(i % folds);
  }
  std::vector<int> result(examples.size());
  std::ranges::transform(examples, result.begin(), [&](const Example& example) {
    return example.label == Label::none ? no_fold : fold_of[example.group];
  });
  return result;
}

/// The examples with their inputs standardised, and what each weighs in the loss.
class Problem {
 public:
  explicit Problem(const std::vector<Example>& examples)
      : examples_(examples), inputs_(model::correction_inputs, examples.size()) {
    for (int i = 0; i < std::ssize(examples); ++i) {
      inputs_.col(i) =
          Eigen::Map<const Eigen::VectorXf>(examples[i].for_correction.data(), inputs_.rows());
    }
    // Some inputs are constant in a scan, and must not be blown up for the next.
    const float least_deviation = knob("LEAST", 0.1F);
    mean_ = inputs_.rowwise().mean();
    inputs_.colwise() -= mean_;
    Eigen::ArrayXf deviation = inputs_.array().square().rowwise().mean().sqrt();
    scale_ = deviation.max(least_deviation).inverse();
    scale_.tail(2 * model::brightness_scales) =
        knob("BRIGHT", 2) * deviation.tail(2 * model::brightness_scales).max(0.01F).inverse();
    scale_.segment(model::head_inputs, model::head_second) *= knob("HID", 1);
    scale_[model::log_odds_input] *= knob("LOGIT", 2);
    inputs_ = scale_.asDiagonal() * inputs_;
  }

  /// One that adds nothing, or a model's.
  Perceptron start_from(const std::optional<model::Correction>& correction) const {
    if (correction) {
      return Perceptron(correction->in, correction->out).for_inputs(mean_, scale_);
    }
    constexpr int units = model::correction_hidden;
    Perceptron net({units, std::vector<float>(std::size_t{units} * (model::correction_inputs + 1))},
                   {1, std::vector<float>(units + 1)});
    std::mt19937 random(1);  // NOLINT(cert-msc51-cpp): the result must repeat.
    // Units come in pairs of opposite output, which cancel at first.
    for (int unit = 0; unit < units; unit += 2) {
      for (int input = 0; input < model::correction_inputs; ++input) {
        net.hidden(unit, input) = net.hidden(unit + 1, input) =
            knob("INIT", 0.1F) * uniform(random);
      }
      net.hidden(unit, model::correction_inputs) = net.hidden(unit + 1, model::correction_inputs) =
          knob("BIAS", 0.5F);
      net.output(0, unit) = knob("OUT", 0.3F);
      net.output(0, unit + 1) = -knob("OUT", 0.3F);
    }
    return net;
  }

  model::Correction correction_of(const Perceptron& net) const {
    return net.for_inputs(-mean_.cwiseProduct(scale_), scale_.cwiseInverse()).matrices();
  }

  std::vector<float> log_odds(const Perceptron& net) const {
    const Eigen::RowVectorXf changes = net(inputs_);
    std::vector<float> result(examples_.size());
    for (int i = 0; i < std::ssize(result); ++i) {
      result[i] = examples_[i].for_correction[model::log_odds_input] + changes[i];
    }
    return result;
  }

  Perceptron fit(const Perceptron& start, const std::vector<int>& fold_of, int held_out) const {
    std::array<std::vector<int>, 3> members;
    std::array<double, 3> in_areas{};
    std::array<double, 3> in_strokes{};
    double likely = 0;
    std::vector<float> targets(examples_.size());
    for (int i = 0; i < std::ssize(examples_); ++i) {
      const Example& example = examples_[i];
      const auto label = static_cast<int>(example.label);
      const float before = example.probability * std::clamp(example.openness, 0.0F, 1.0F);
      targets[i] = example.label == Label::none ? before : (example.label == Label::vessel ? 1 : 0);
      if (fold_of[i] != held_out || example.label == Label::none) {
        members[label].push_back(i);
        (example.is_in_an_area ? in_areas : in_strokes)[label] += example.weight;
        likely += example.label == Label::none ? example.weight * before : 0;
      }
    }
    const double vessel = in_areas[1] + in_strokes[1];
    const double stroke_factor =
        knob("BETA", 3) * std::max(in_strokes[1], 100.0) / std::max(in_strokes[2], 100.0);
    const double prior = knob("PRIOR", 300) / std::max(likely, 0.002 * in_strokes[0] + 1);
    std::vector<float> weights(examples_.size());
    const std::array shares{knob("USHARE", 0.4F), 0.25F, 0.75F - knob("USHARE", 0.4F)};
    for (int label = 0; label < 3; ++label) {
      for (const int i : members[label]) {
        const Example& example = examples_[i];
        const double factor =
            label == 0 ? prior : (label == 2 && !example.is_in_an_area ? stroke_factor : 1);
        weights[i] = static_cast<float>(example.weight * factor *
                                        static_cast<double>(members[label].size()) / shares[label] /
                                        (vessel + knob("PRIOR", 300)));
      }
    }
    const Objective objective{
        [&](std::mt19937& random) {
          const float place = (uniform(random) + 1) / 2;
          int label =
              place < shares[0] && !members[0].empty() ? 0 : (place > 1 - shares[1] ? 1 : 2);
          return members[label][random() % members[label].size()];
        },
        [&](int i, float change) {
          return weights[i] *
                 (logistic(examples_[i].for_correction[model::log_odds_input] + change) -
                  targets[i]);
        }};
    const double few = 1 / (1 + vessel / knob("FEW", 1000));
    const Descent descent{static_cast<int>(knob("STEPS", 800) * (1 - 0.6 * few)), 256,
                          knob("RATE", 0.01F),
                          static_cast<float>(knob("DECAY", 0.1F) + knob("DECAYFEW", 1) * few),
                          static_cast<float>(knob("JIT", 0.1F) + knob("JITFEW", 0.3F) * few)};
    Perceptron net = descend(start, inputs_, objective, descent);
    for (int round = 0; round < knob("SELF", 0); ++round) {
      const std::vector<float> odds = log_odds(net);
      for (const int i : members[0]) {
        targets[i] += knob("MIX", 0.5F) * (logistic(knob("SHARP", 2) * odds[i]) - targets[i]);
      }
      net = descend(start, inputs_, objective, descent);
    }
    return net;
  }

 private:
  const std::vector<Example>& examples_;
  Eigen::MatrixXf inputs_;
  Eigen::VectorXf mean_;
  Eigen::VectorXf scale_;
};

double dice_of(const std::vector<Example>& examples, const std::function<bool(int)>& is_found) {
  double both = 0;
  double sum = 0;
  for (int i = 0; i < std::ssize(examples); ++i) {
    if (examples[i].label != Label::none) {
      const int votes = (is_found(i) ? 1 : 0) + (examples[i].label == Label::vessel ? 1 : 0);
      both += votes == 2 ? examples[i].weight : 0;
      sum += votes * static_cast<double>(examples[i].weight);
    }
  }
  return 2 * both / sum;
}

/// Whether each fold leaves both classes to learn from.
bool can_hold_out(const std::vector<Example>& examples, const std::vector<int>& fold_of) {
  std::array<std::array<bool, folds>, 3> has{};
  for (std::size_t i = 0; i < examples.size(); ++i) {
    if (fold_of[i] != no_fold) {
      has[static_cast<int>(examples[i].label)][fold_of[i]] = true;
    }
  }
  return std::ranges::count(has[1], true) == folds && std::ranges::count(has[2], true) > 1;
}

}  // namespace

FittedCorrection fit_correction(const std::vector<Example>& examples,
                                const std::optional<model::Correction>& start, double level,
                                const Execution& execution) {
  const Problem problem(examples);
  const Perceptron first = problem.start_from(start);
  const std::vector<int> fold_of = folds_of(examples);
  const int tests = can_hold_out(examples, fold_of) && knob("CV", 1) > 0 ? folds : 0;
  std::vector<std::vector<float>> log_odds(tests + 1);
  FittedCorrection result;
  engine::Scheduler scheduler(execution);
  scheduler.run(tests + 1, 1, [&](int fold, int /*thread*/) {
    const Perceptron net = problem.fit(first, fold_of, fold < tests ? fold : folds);
    log_odds[fold] = problem.log_odds(net);
    if (fold == tests) {
      result.correction = problem.correction_of(net);
    }
  });
  std::ranges::transform(log_odds[tests], std::back_inserter(result.probabilities), logistic);
  if (tests > 0) {
    result.dice_before = dice_of(examples, [&](int i) {
      return examples[i].probability * std::min(examples[i].openness, 1.0F) > level;
    });
    result.dice_after =
        dice_of(examples, [&](int i) { return logistic(log_odds[fold_of[i]][i]) > level; });
  }
  return result;
}

}  // namespace orisco::learning
