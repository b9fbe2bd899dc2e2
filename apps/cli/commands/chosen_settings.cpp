#include "cli/commands/chosen_settings.h"

#include <boost/algorithm/string/replace.hpp>

#include "cli/commands/vessel_options.h"
#include "orisco/numeric/require.h"
#include "orisco/vessel/advice.h"
#include "orisco/vessel/seeds.h"

namespace orisco::cli {

VesselnessSettings seeded(const VesselnessSettings& settings, const Scan& scan, Job& job) {
  const std::vector<Vector3> seeds = points_of(job.arguments(), "seed");
  return seeds.empty() ? settings : vessel::with_seeds(settings, scan, seeds, job.execution());
}

VesselnessSettings choose_settings(Job& job, const Scan& scan, VesselnessSettings settings,
                                   const VesselnessOutput& output, std::size_t reserved) {
  settings = seeded(settings, scan, job);
  vesselness_memory(settings, scan.grid, output, job.execution(0, 0, reserved));
  settings = complete(settings, scan, job.execution(0, estimating, reserved));
  tell_choices(job, settings, scan.grid);
  return settings;
}

void tell_choices(Job& job, const VesselnessSettings& settings, const Grid& grid) {
  NamedValues options = chosen_options(settings, job.length_format());
  if (settings.model && !settings.model->is_built_in()) {
    const std::string path = job.arguments().text("model").value();
    const bool is_one_word = path.find_first_of(" \t\"'$&;()") == std::string::npos;
    std::ranges::find(options, "model", &NamedValues::value_type::first)->second =
        is_one_word ? path : "'" + boost::replace_all_copy(path, "'", "'\\''") + "'";
  }
  job.chose(options);
  if (const std::string warning = model_warning(settings, grid); !warning.empty()) {
    job.console().warn(warning);
  }
  if (job.arguments().has("statistics") &&
      job.arguments().text("model").value_or("auto") == "auto" && settings.model) {
    job.console().warn(
        text(vessel::retrained_notice, "; leave out --statistics to have a model chosen"));
  }
  if (looks_inverted(settings) && !job.arguments().has("statistics")) {
    job.console().warn(settings.dark
                           ? "the vessels look brighter than their surroundings; try without --dark"
                           : "the vessels look darker than their surroundings; try --dark");
  }
}

std::string advice_if_empty(const VesselnessSettings& settings) {
  return text("try ", settings.dark ? "without " : "",
              "--dark, another --model, a --mask of the organ, or a low --threshold");
}

}  // namespace orisco::cli
