#include "network_io/formats.h"

#include <algorithm>

#include "base/words.h"
#include "network_io/graphml.h"
#include "network_io/polylines.h"
#include "network_io/swc.h"
#include "orisco/numeric/require.h"

namespace orisco::network_io {

std::string NetworkFormat::loss(const Network& network) const {
  const std::ptrdiff_t loops = holds_loops ? 0 : measure(network).loops;
  return loops == 0 ? ""
                    : text("SWC holds only trees, so ", loops,
                           loops == 1 ? " loop was" : " loops were", " cut");
}

const NetworkFormat& format_for(const std::filesystem::path& path) {
  static constexpr std::array<NetworkFormat, 3> formats{
      {{".vtp", vtp_of, true}, {".graphml", graphml_of, true}, {".swc", swc_of, false}}};
  const auto* format =
      std::ranges::find(formats, lower_case(path.extension().string()), &NetworkFormat::ending);
  require(format != formats.end(), path.string(), " must end in .vtp, .graphml or .swc");
  return *format;
}

}  // namespace orisco::network_io
