#include "orisco/learn/correction.h"

#include <map>

#include "orisco/learn/perceptron.h"

namespace orisco::learning {
namespace {

/// Some inputs are constant in a scan, and must not be blown up for the next.
constexpr float least_deviation = 0.1F;
constexpr float least_brightness_deviation = 0.01F;
/// The brightness and the start's own answer carry most of a correction, so they learn faster.
constexpr float emphasis = 2;
/// Of the first weights.
constexpr float first_input_weight = 0.1F;
constexpr float first_bias = 0.5F;
constexpr float first_output_weight = 0.3F;

/// Strokes tell nothing of how rare vessels are. Those on the background weigh so many times as
/// much as those on vessels, once each class has so many voxels, and where the start takes this
/// share of the scan for vessel. They weigh more by the root of how much rarer vessels are.
constexpr double background_strokes_weight = 3;
constexpr double usual_share_of_vessels = 0.05;
constexpr double fewest_in_strokes = 100;
/// The voxels without a label keep their answer, with the weight of so many labels on vessels.
constexpr double weight_of_the_unlabelled = 80;
/// Of each batch, by Label.
constexpr std::array batch_shares{0.4F, 0.25F, 0.35F};
/// The voxels without a label take the answer of each fit, sharpened, as their target in the next
/// (self-training: Lee, 2013). So a lesson spreads to what is like the labels, and no further.
constexpr int fits = 3;
constexpr float sharpening = 2;

/// Few labels get fewer steps, and more decay and jitter.
Descent descent_for(double vessel_labels) {
  constexpr double neither_few_nor_many = 1000;
  // Weight decay keeps a few strokes from being learned by heart. Whole slices need little of it.
  constexpr float decay_for_many = 0.12F;
  constexpr float more_for_few = 50;
  const auto few = static_cast<float>(1 / (1 + vessel_labels / neither_few_nor_many));
  return {.steps = static_cast<int>(std::lerp(700.0F, 300.0F, few)),
          .batch = 256,
          .rate = 0.01F,
          .decay = decay_for_many * std::pow(more_for_few, few),
          .jitter = std::lerp(0.12F, 0.4F, few)};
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
  by_size.reserve(groups.size());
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

/// The examples that a fit learns from, and what each weighs in the loss when it is drawn.
struct Weighing {
  Weighing(const std::vector<Example>& examples, const std::vector<int>& fold_of, int held_out)
      : weights(examples.size()) {
    std::array<double, 3> outside_areas{};
    double likely = 0;
    for (int i = 0; i < std::ssize(examples); ++i) {
      if (const Example& example = examples[i]; fold_of[i] != held_out) {
        members[static_cast<int>(example.label)].push_back(i);
        outside_areas[static_cast<int>(example.label)] +=
            example.is_in_an_area ? 0 : example.weight;
        vessel_labels += example.label == Label::vessel ? example.weight : 0;
        likely += example.label == Label::none ? example.weight * example.answer() : 0;
      }
    }
    // Of the voxels without a label, at least this share is taken to be vessel.
    constexpr double rarest = 0.002;
    const auto [unlabelled, on_vessels, on_background] = outside_areas;
    const double vessels = std::max(likely, rarest * unlabelled + 1);
    const double rarity = std::sqrt(usual_share_of_vessels * (unlabelled + 1) / vessels);
    const std::array factors{weight_of_the_unlabelled / vessels, 1.0,
                             background_strokes_weight * rarity *
                                 std::max(on_vessels, fewest_in_strokes) /
                                 std::max(on_background, fewest_in_strokes)};
    for (std::size_t label = 0; label < members.size(); ++label) {
      const double per_draw = static_cast<double>(members[label].size()) / batch_shares[label] /
                              (vessel_labels + weight_of_the_unlabelled);
      for (const int i : members[label]) {
        weights[i] = static_cast<float>(examples[i].weight * per_draw *
                                        (examples[i].is_in_an_area ? 1 : factors[label]));
      }
    }
  }

  const std::vector<int>& of(Label label) const { return members[static_cast<int>(label)]; }

  int draw(std::mt19937& random) const {
    const float place = (uniform(random) + 1) / 2;
    const Label labelled = place > 1 - batch_shares[1] ? Label::vessel : Label::background;
    const std::vector<int>& drawn =
        of(place < batch_shares[0] && !of(Label::none).empty() ? Label::none : labelled);
    return drawn[random() % drawn.size()];
  }

  std::array<std::vector<int>, 3> members;
  std::vector<float> weights;
  double vessel_labels = 0;
};

/// The examples with their inputs standardised.
class Problem {
 public:
  explicit Problem(const std::vector<Example>& examples)
      : examples_(examples), inputs_(model::correction_inputs, examples.size()) {
    for (int i = 0; i < std::ssize(examples); ++i) {
      inputs_.col(i) =
          Eigen::Map<const Eigen::VectorXf>(examples[i].for_correction.data(), inputs_.rows());
    }
    mean_ = inputs_.rowwise().mean();
    inputs_.colwise() -= mean_;
    Eigen::ArrayXf deviation = inputs_.array().square().rowwise().mean().sqrt();
    scale_ = deviation.max(least_deviation).inverse();
    scale_.tail(2 * model::brightness_scales) =
        emphasis *
        deviation.tail(2 * model::brightness_scales).max(least_brightness_deviation).inverse();
    scale_[model::log_odds_input] *= emphasis;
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
            first_input_weight * uniform(random);
      }
      net.hidden(unit, model::correction_inputs) = net.hidden(unit + 1, model::correction_inputs) =
          first_bias;
      net.output(0, unit) = first_output_weight;
      net.output(0, unit + 1) = -first_output_weight;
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
    const Weighing weighing(examples_, fold_of, held_out);
    std::vector<float> targets(examples_.size());
    std::ranges::transform(examples_, targets.begin(), [](const Example& example) {
      return example.label == Label::none ? example.answer()
                                          : (example.label == Label::vessel ? 1.0F : 0.0F);
    });
    const Objective objective{
        [&](std::mt19937& random) { return weighing.draw(random); },
        [&](int i, float change) {
          return weighing.weights[i] *
                 (logistic(examples_[i].for_correction[model::log_odds_input] + change) -
                  targets[i]);
        }};
    for (int done = 1;; ++done) {
      Perceptron net = descend(start, inputs_, objective, descent_for(weighing.vessel_labels));
      if (done == fits) {
        return net;
      }
      const std::vector<float> odds = log_odds(net);
      for (const int i : weighing.of(Label::none)) {
        targets[i] = logistic(sharpening * odds[i]);
      }
    }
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
  const int tests = can_hold_out(examples, fold_of) ? folds : 0;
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
    result.dice_before = dice_of(examples, [&](int i) { return examples[i].answer() > level; });
    result.dice_after = dice_of(
        examples, [&](int i) { return logistic(log_odds[fold_of[i]][i]) > learned_levels.low; });
  }
  return result;
}

}  // namespace orisco::learning
