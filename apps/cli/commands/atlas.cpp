#include "cli/commands/atlas.h"

#include "network_io/tables.h"
#include "orisco/network/regions.h"
#include "orisco/numeric/require.h"

namespace orisco::cli {

Options atlas_options() {
  using enum Option::Type;
  return {
      {"atlas",
       input,
       "FILE",
       "An image of labels, such as a brain atlas or a tumour, for --atlas-table. It is placed by "
       "its geometry.",
       {.label = "Atlas", .advanced = true, .node = "label"}},
      {"layers",
       number,
       "L",
       "In place of an atlas: layers of this thickness, in mm or as 50um, from the first slice on.",
       {"Layers (mm)", true, "0", "0", "1000", "0.05"}},
      {"atlas-table",
       output,
       "FILE.csv",
       "Also write the summary's figures for each label or layer.",
       {.label = "Table by label", .advanced = true, .node = "table"}}};
}

AtlasTable::AtlasTable(Job& job, const Scan& scan, const Box& region)
    : scan_(scan),
      region_(region),
      layer_(length_of(job.arguments(), "layers", scan.grid)),
      file_(job.open_file("atlas-table", ".csv")) {
  const bool has_atlas = job.arguments().has("atlas");
  require(!(has_atlas && layer_), "give --atlas or --layers, not both");
  require((has_atlas || layer_) == (file_ != nullptr),
          "--atlas-table goes with --atlas or --layers; give both");
  if (layer_) {
    atlas_ = layers_of(scan.grid, *layer_);
  } else if (has_atlas) {
    atlas_ = job.open_labels(job.arguments().path("atlas"), job.input());
    measure_regions({}, cropped(*atlas_, region));
  }
}

void AtlasTable::write(const Network& network, std::optional<double> padding, double unit) const {
  if (atlas_) {
    const Scan searched = cropped(where_searched(*atlas_, scan_, padding), region_);
    file_->append(network_io::region_table(measure_regions(network, searched), unit, layer_));
  }
}

}  // namespace orisco::cli
