#include "base/memory.h"

#include <fstream>

#include <unistd.h>

#include "base/words.h"
#include "orisco/numeric/require.h"

namespace orisco {
namespace {

namespace fs = std::filesystem;

/// The number after the key in a file of such lines; without a key, the file's first word.
std::optional<double> value_in(const fs::path& path, std::string_view key = {}) {
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    const auto words = split(line, " \t");
    if (key.empty()) {
      return to_number(line);
    }
    if (words.size() > 1 && words[0] == key) {
      return to_number(words[1]);
    }
  }
  return std::nullopt;
}

/// Cached files count as used, but the kernel drops them before it kills.
double room_in_group(const fs::path& group, bool unified) {
  const auto limit = value_in(group / (unified ? "memory.max" : "memory.limit_in_bytes"));
  if (!limit) {
    return HUGE_VAL;
  }
  double used =
      value_in(group / (unified ? "memory.current" : "memory.usage_in_bytes")).value_or(0);
  for (const char* cache : {"inactive_file", "active_file"}) {
    used -= value_in(group / "memory.stat", text(unified ? "" : "total_", cache)).value_or(0);
  }
  return std::max(0.0, *limit - std::max(0.0, used));
}

}  // namespace

std::size_t parse_size(std::string_view size) {
  const std::string lower = lower_case(trimmed(size));
  const std::size_t digits = std::min(lower.find_first_not_of("0123456789."), lower.size());
  const auto value = to_number(lower.substr(0, digits));
  std::string_view unit = trimmed(std::string_view(lower).substr(digits));
  double factor = 1;
  if (const auto power = std::string_view("kmgt").find(unit.empty() ? ' ' : unit[0]);
      power != std::string_view::npos) {
    factor = std::pow(1024.0, power + 1);
    unit.remove_prefix(unit.substr(1).starts_with('i') ? 2 : 1);
  }
  require(
      value && (unit.empty() || unit == "b") && *value * factor >= 1 && *value * factor < 0x1p63,
      "'", one_line(size, 40), "' is not a size; give one such as 512M or 1.5G");
  return static_cast<std::size_t>(*value * factor);
}

std::string format_size(std::size_t bytes) {
  if (bytes < 1024) {
    return text(bytes);
  }
  std::size_t unit = 1024;
  int power = 0;
  for (; power < 3 && bytes / unit >= 1024; ++power) {
    unit *= 1024;
  }
  const char letter = "KMGT"[power];
  if (bytes / unit >= 10) {
    return text((bytes - 1) / unit + 1, letter);
  }
  const std::size_t tenths = (10 * bytes - 1) / unit + 1;
  return tenths % 10 == 0 ? text(tenths / 10, letter) : text(tenths / 10, '.', tenths % 10, letter);
}

std::size_t available_memory(const fs::path& root) {
  const auto kilobytes = value_in(root / "proc/meminfo", "MemAvailable:");
  double room = kilobytes ? 1024 * *kilobytes
                          : static_cast<double>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE));
  std::ifstream groups(root / "proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const bool unified = line.starts_with("0::");
    const std::size_t slash = line.find('/');
    if (slash == std::string::npos || (!unified && line.find("memory") > slash)) {
      continue;
    }
    // Every group on the way binds. In a container, the mount's root is the group itself.
    fs::path group = root / (unified ? "sys/fs/cgroup" : "sys/fs/cgroup/memory");
    room = std::min(room, room_in_group(group, unified));
    for (const auto& part : fs::path(line.substr(slash + 1))) {
      group /= part;
      room = std::min(room, room_in_group(group, unified));
    }
  }
  return static_cast<std::size_t>(room);
}

std::size_t resident_memory() {
  return static_cast<std::size_t>(1024 * value_in("/proc/self/status", "VmRSS:").value_or(0));
}

}  // namespace orisco
