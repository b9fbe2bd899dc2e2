#pragma once

#include <filesystem>
#include <string>

#include "orisco/network/network.h"

namespace orisco::network_io {

struct NetworkFormat {
  /// Empty, or a line that tells what the format loses of the network.
  std::string loss(const Network& network) const;

  const char* ending;
  std::string (*bytes_of)(const Network&);
  bool holds_loops;
};

/// By the name's ending, in any case. Throws std::invalid_argument if there is none.
const NetworkFormat& format_for(const std::filesystem::path& path);

}  // namespace orisco::network_io
