#include "cli/commands/chosen_settings.h"

#include "base/words.h"
#include "orisco/numeric/require.h"
#include "orisco/vessel/seeds.h"
#include "orisco/vessel/settings.h"

namespace orisco::cli {
namespace {

std::string as_list(const std::vector<double>& numbers) {
  std::vector<std::string> words(numbers.size());
  std::ranges::transform(numbers, words.begin(), exact_text<double>);
  return joined(words, ",");
}

VesselnessSettings seeded(const VesselnessSettings& settings, const Scan& scan, Job& job) {
  const std::vector<double> numbers = lengths(job.arguments(), "seed", 3);
  std::vector<Vector3> seeds;
  for (std::size_t i = 0; i < numbers.size(); i += 3) {
    seeds.push_back({numbers[i], numbers[i + 1], numbers[i + 2]});
  }
  return seeds.empty() ? settings : vessel::with_seeds(settings, scan, seeds, job.execution());
}

}  // namespace

NamedValues chosen_options(const VesselnessSettings& settings, LengthFormat format) {
  NamedValues options{{"min-radius", format(settings.min_radius.value())},
                      {"max-radius", format(settings.max_radius.value())}};
  if (vessel::is_weighted(settings)) {
    options.insert(options.end(),
                   {{"weights", as_list(settings.weights)},
                    {"noise", text(settings.noise.value())},
                    {"background", settings.remove_background.value() ? "remove" : "keep"},
                    {"limit", text(settings.limit.value())}});
  } else {
    options.insert(options.end(), {{"noise", text(settings.noise.value())},
                                   {"statistics", as_list(settings.statistics)}});
  }
  if (settings.padding && !std::isnan(*settings.padding)) {
    options.emplace_back("padding", exact_text(*settings.padding));
  }
  if (settings.hollow) {
    options.emplace_back("hollow", "");
  }
  if (settings.dark) {
    options.emplace_back("dark", "");
  }
  if (settings.window) {
    options.emplace_back("window", text(settings.window->low, " ", settings.window->high));
  }
  if (settings.wavelet.degree != vesselness_wavelet().degree) {
    options.emplace_back("degree", text(settings.wavelet.degree));
  }
  if (settings.contrast) {
    options.emplace_back("contrast", text(*settings.contrast));
  }
  return options;
}

VesselnessSettings choose_settings(Job& job, const Scan& scan, VesselnessSettings settings,
                                   const VesselnessOutput& output, std::size_t reserved) {
  settings = seeded(settings, scan, job);
  vesselness_memory(settings, scan.grid, output, job.execution(0, 0, reserved));
  settings = complete(settings, scan, job.execution(0, estimating, reserved));
  job.chose(chosen_options(settings, job.length_format()));
  if (looks_inverted(settings) && !job.arguments().has("statistics")) {
    job.console().warn(settings.dark
                           ? "the vessels look brighter than their surroundings; try without --dark"
                           : "the vessels look darker than their surroundings; try --dark");
  }
  return settings;
}

std::string advice_if_empty(const VesselnessSettings& settings) {
  return text("try ", settings.dark ? "without " : "",
              "--dark, a --mask of the organ, or a low --threshold");
}

}  // namespace orisco::cli
