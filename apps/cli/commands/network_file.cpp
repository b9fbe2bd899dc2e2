#include "cli/commands/network_file.h"

namespace orisco::cli {

NetworkFile::NetworkFile(Job& job, const std::string& option) : console_(job.console()) {
  if (job.arguments().has(option)) {
    format_ = &network_io::format_for(job.arguments().path(option));
    file_ = job.open_file(option);
  }
}

void NetworkFile::write(const Network& network) const {
  if (file_ == nullptr) {
    return;
  }
  if (const std::string loss = format_->loss(network); !loss.empty()) {
    console_.warn(loss);
  }
  file_->append(format_->bytes_of(network));
}

}  // namespace orisco::cli
