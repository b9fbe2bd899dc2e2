#pragma once

#include "cli/job.h"
#include "network_io/formats.h"

namespace orisco::cli {

/// The output that an option names, in the format of its ending. Without the option it does
/// nothing.
class NetworkFile {
 public:
  NetworkFile(Job& job, const std::string& option);

  /// Warns if the format cannot hold the loops.
  void write(const Network& network) const;

 private:
  Console& console_;
  const network_io::NetworkFormat* format_ = nullptr;
  io::PendingFile* file_ = nullptr;
};

}  // namespace orisco::cli
