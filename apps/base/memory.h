#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace orisco {

/// The bytes in "512M", "8G", "1.5 GiB" or "4096". K, M, G and T are powers of 1024, in any case.
/// Throws std::invalid_argument.
std::size_t parse_size(std::string_view size);

/// A short size such as "513M" or "1.5G", which parse_size reads as no less than `bytes`.
std::string format_size(std::size_t bytes);

/// The bytes that this process could still take without swapping or passing the limit of a control
/// group. `root` is the folder that holds proc and sys.
std::size_t available_memory(const std::filesystem::path& root = "/");

/// The bytes that this process has in memory now.
std::size_t resident_memory();

}  // namespace orisco
