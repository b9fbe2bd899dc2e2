#include "cli/commands/network_file.h"

#include "base/words.h"
#include "network_io/graphml.h"
#include "network_io/swc.h"
#include "orisco/numeric/require.h"
#include "render/polylines.h"

namespace orisco::cli {

struct NetworkFile::Format {
  const char* ending;
  std::string (*bytes_of)(const Network&);
  bool holds_loops;
};

NetworkFile::NetworkFile(Job& job, const std::string& option) : console_(job.console()) {
  static constexpr std::array<Format, 3> formats{{{".vtp", render::vtp_of, true},
                                                  {".graphml", network_io::graphml_of, true},
                                                  {".swc", network_io::swc_of, false}}};
  if (job.arguments().has(option)) {
    const std::filesystem::path path = job.arguments().path(option);
    format_ = std::ranges::find(formats, lower_case(path.extension().string()), &Format::ending);
    require(format_ != formats.end(), path.string(), " must end in .vtp, .graphml or .swc");
    file_ = job.open_file(option);
  }
}

void NetworkFile::write(const Network& network) const {
  if (file_ == nullptr) {
    return;
  }
  if (const auto loops = measure(network).loops; loops > 0 && !format_->holds_loops) {
    console_.warn(
        text("SWC holds only trees, so ", loops, loops == 1 ? " loop was" : " loops were", " cut"));
  }
  file_->append(format_->bytes_of(network));
}

}  // namespace orisco::cli
