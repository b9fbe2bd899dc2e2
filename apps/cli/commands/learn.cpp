#include "orisco/learn/learn.h"

#include <boost/algorithm/string/replace.hpp>

#include "cli/commands/chosen_settings.h"
#include "cli/commands/commands.h"
#include "cli/commands/preview.h"
#include "cli/commands/temporary_volume.h"
#include "cli/commands/vessel_options.h"
#include "cli/scan_names.h"
#include "orisco/numeric/require.h"
#include "render/pictures/mask_preview.h"

namespace orisco::cli {
namespace {

std::vector<LabelledScan> open_examples(Job& job) {
  const Arguments& arguments = job.arguments();
  std::vector<std::string> scans{*arguments.text("IN")};
  std::vector<std::string> labels{*arguments.text("LABELS")};
  const std::vector<std::string> more = arguments.texts("example");
  require(more.size() % 2 == 0, "--example takes a scan and its labels");
  for (std::size_t i = 0; i < more.size(); i += 2) {
    scans.push_back(more[i]);
    labels.push_back(more[i + 1]);
  }
  const std::optional<std::string> mask = arguments.text("mask");
  const bool each_has_a_mask = mask && mask->find("{name}") != std::string::npos;
  std::vector<LabelledScan> examples;
  for (std::size_t i = 0; i < scans.size(); ++i) {
    const std::string name = scan_names({scans[i]})[0];
    const auto [scan, input] =
        job.open_scan(scans[i], each_has_a_mask ? boost::replace_all_copy(*mask, "{name}", name)
                                                : (i == 0 ? mask : std::nullopt));
    examples.push_back({scan, job.open_labels(labels[i], input, !arguments.has("complete")), name});
  }
  examples[0].region = region_of(arguments, examples[0].scan.grid);
  return examples;
}

void tell_report(Console& console, const LearningReport& report) {
  NamedValues figures{{"vessel-labels", text(report.vessel_labels)},
                      {"background-labels", text(report.background_labels)}};
  if (report.dice_before && report.dice_after) {
    const auto rounded = [](double dice) { return text(std::round(1000 * dice) / 1000); };
    figures.insert(figures.end(), {{"held-out-Dice-before", rounded(*report.dice_before)},
                                   {"held-out-Dice-after", rounded(*report.dice_after)}});
  }
  console.found(figures);
  if (!report.warning.empty()) {
    console.warn(report.warning);
  }
}

/// The voxels of a scan that a model finds about as likely to be vessel as not.
std::string uncertainty_preview(Job& job, const LabelledScan& example, const LearnedModel& learned,
                                double progress) {
  constexpr Interval unsure{0.25, 0.75};
  VesselnessSettings settings = learned.settings;
  settings.model = learned.model;
  TemporaryVolume uncertainty(example.scan.grid, job.holding());
  engine::Scratch memory;
  const auto write = [&](const VesselnessMaps& maps) {
    const View<float> piece = memory.hold(maps.probability.box);
    std::ranges::transform(maps.probability, piece.begin(), [&](float probability) {
      return probability > unsure.low && probability < unsure.high ? 1.0F : 0.0F;
    });
    uncertainty.write(piece);
  };
  // The radius is asked for only to leave room for that piece.
  vesselness(example.scan, settings,
             {.write = write, .radius = true, .region = example.region, .probability = true},
             job.execution(progress, 1, uncertainty.bytes() + render::Projections::preview_memory));
  return render::mask_preview_png(projections_of(example.scan, settings.dark), example.scan,
                                  uncertainty.scan(), "Where the model is least sure");
}

void learn_model(Job& job) {
  const Arguments& arguments = job.arguments();
  const std::vector<LabelledScan> examples = open_examples(job);
  const Scan& first = examples[0].scan;
  const VesselnessSettings settings =
      seeded(given_settings(arguments, first.grid, job.length_format()), first, job);
  io::PendingFile* file = job.open_file("OUT", ".json");
  io::PendingFile* preview = job.open_drawing("preview", ".png");

  const double learned_at = preview != nullptr ? 0.6 : 1;
  const LearnedModel learned =
      learn(examples, settings, {arguments.has("complete")}, job.execution(0, learned_at));
  tell_choices(job, learned.settings, first.grid);
  tell_report(job.console(), learned.report);
  file->append(learned.model.json());
  if (preview != nullptr) {
    preview->append(uncertainty_preview(job, examples[0], learned, learned_at));
  }
}

}  // namespace

Command learn_command() {
  using enum Option::Type;
  return {
      "learn",
      "Make a model for your scans from a few strokes or slices.",
      "Use it where the built-in models miss vessels or take in something else. It corrects one of "
      "them to agree with your labels, and tests itself on labels that it holds out. Give the "
      "result to the other commands as --model.",
      {"orisco learn scan.tif labels.tif my_stain.json --preview unsure.png",
       "orisco learn a.tif a_labels.tif my_stain.json --example b.tif b_labels.tif",
       "orisco learn scan.nii.gz mask.nii.gz liver.json --complete --model ct"},
      Options{
          scan_option(),
          {"LABELS",
           input,
           "",
           "1 for vessel, 2 for background and 0 for neither, or a Slicer segmentation with a "
           "segment for each. It is placed by its geometry.",
           {.label = "Labels", .node = "label"}},
          {"OUT", output, "", "The model, as .json.", {.label = "New model file", .node = "file"}},
          {"example", input_group, "SCAN LABELS",
           "A further scan with its labels. --mask is then for IN alone, unless it holds "
           "{name}, which stands for each scan's name."},
          {"complete",
           flag,
           "",
           "The labels are a whole mask: background where they are 0, and else vessel.",
           {"The labels are a whole mask"}},
          {"preview", output, "FILE.png",
           "Also draw where the new model is least sure of IN, which is where to paint next."}} +
          vessel_options() + reading_options() + running_options(),
      learn_model};
}

}  // namespace orisco::cli
