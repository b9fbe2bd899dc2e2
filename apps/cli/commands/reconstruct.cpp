#include "cli/commands/commands.h"
#include "cli/job.h"
#include "io/errors.h"
#include "score_io/score_file.h"

namespace orisco::cli {
namespace {

void run_reconstruct(Job& job) {
  const std::filesystem::path path = job.arguments().path("SCORE");
  const io::Input& score = job.open_volumes(path);
  const ScoreSettings score_settings = score_io::settings_of(score, path);
  if (!ScoreLayout(score_settings).has_remainder) {
    throw io::InputError(path.string() +
                         " cannot be inverted; that takes a complex or a real score");
  }
  using Method = ReconstructionSettings::Method;
  const ReconstructionSettings settings{
      job.arguments().text("method") == "least-squares" ? Method::least_squares : Method::summation,
      !job.arguments().has("no-remainder")};
  io::ImageWriter* image = job.open_image("OUT", job.header());
  reconstruct(
      score.volumes, score_settings, settings,
      [&](View<const float> piece) { image->write(piece); }, job.execution());
}

}  // namespace

Command reconstruct_command() {
  using enum Option::Type;
  return {
      "reconstruct",
      "Turn an orientation score back into an image.",
      "Summation gives back the scan that an unchanged score was made from. After you have "
      "edited a score, least squares finds the image whose score is nearest to it.",
      {"orisco reconstruct score.nrrd scan.nii.gz",
       "orisco reconstruct edited.nrrd scan.nii.gz --method least-squares"},
      Options{{"SCORE", input, "", "A complex or real score, as orisco score wrote it."},
              {"OUT", output, "", "The image."},
              {"method", choice, "summation|least-squares", "How to invert."},
              {"no-remainder", flag, "",
               "Leave out what the wavelets do not cover: the mean, and the slowest and fastest "
               "waves."}} +
          running_options(),
      run_reconstruct};
}

}  // namespace orisco::cli
