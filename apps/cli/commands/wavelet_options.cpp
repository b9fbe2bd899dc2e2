#include "cli/commands/wavelet_options.h"

#include "orisco/numeric/require.h"
#include "score_io/description.h"
#include "score_io/score_file.h"

namespace orisco::cli {

Options wavelet_options() {
  using enum Option::Type;
  return {
      {"directions",
       integer,
       "N",
       "So many directions, spread evenly over the sphere; 42 by default. One of each opposite "
       "pair is stored.",
       {"Directions", false, "42", "6", "2000", "2"}},
      {"direction-list",
       input,
       "FILE",
       "Your own directions instead: a text file with x, y and z in LPS on each line.",
       {.label = "Direction list", .advanced = true, .node = "file"}},
      {"profile",
       choice,
       "all-scale|multi-scale",
       "One wavelet for all sizes of structure, or one for each of several.",
       {"Wavelets"}},
      {"scales",
       integer,
       "N",
       "Multi-scale: the number of wavelets; 4 by default.",
       {"Scales", true, "4", "1", "32", "1"}},
      {"band", numbers, "LOW HIGH",
       "Multi-scale: where the first and the last profile peak, between 0 and 1; 2/9 and 3/4 by "
       "default."},
      {"resolution",
       number,
       "LENGTH",
       "Half the shortest wave that the wavelets pass: in mm, or as 2um or 2vox. By default the "
       "median spacing.",
       {"Resolution (mm)", true, "0", "0", "100", "0.1"}},
      {"alpha", number, "A", "All-scale: the profile's power at the rim; 6 by default."},
      {"beta", number, "B",
       "The profile's power at the origin; by default 2, and 16 for multi-scale."},
      {"eta", number, "E", "Multi-scale: the higher, the narrower the profiles; 150 by default."},
      {"delta", number, "D", "Multi-scale: the profiles' power at the rim; 4 by default."},
      {"no-flatten", flag, "", "All-scale: do not widen the profile's top."},
      {"cap", choice, "heat|bump|point", "The shape of the angular profile."},
      {"cap-width", number, "RADIANS", "Its width; 0.3 by default."},
      {"degree",
       integer,
       "L",
       "The highest degree of the harmonics, up to 16; 8 by default. Higher is sharper in angle.",
       {"Angular degree", true, "8", "2", "16", "1"}},
      {"series-order", integer, "N",
       "The last Zernike order, up to 400. Higher is a truer profile and a longer kernel. By "
       "default, enough for 0.3%."}};
}

ScoreSettings score_settings(const Arguments& arguments) {
  ScoreSettings settings;
  wavelet::Family& family = settings.family;
  family.profile = score_io::profile_names.at(arguments.text("profile").value_or("all-scale"));
  family.alpha = arguments.number("alpha");
  family.beta = arguments.number("beta");
  family.eta = arguments.number("eta");
  family.delta = arguments.number("delta");
  family.flatten = !arguments.has("no-flatten");
  family.scales = arguments.integer("scales").value_or(family.scales);
  if (const auto band = arguments.numbers("band", 2); !band.empty()) {
    family.low_peak = band[0];
    family.high_peak = band[1];
  }
  family.cap = {score_io::cap_names.at(arguments.text("cap").value_or("heat")),
                arguments.number("cap-width").value_or(family.cap.width)};
  family.degree = arguments.integer("degree").value_or(family.degree);
  family.series_order = arguments.integer("series-order");

  if (arguments.has("direction-list")) {
    require(!arguments.has("directions"), "give --directions or --direction-list, not both");
    settings.directions = score_io::read_directions(arguments.path("direction-list"));
  } else if (const auto count = arguments.integer("directions")) {
    settings.directions = sphere::even_directions(*count);
  }
  return settings;
}

}  // namespace orisco::cli
