#include "base/record.h"

#include <algorithm>
#include <fstream>
#include <set>

#include <nlohmann/json.hpp>

#include "orisco/numeric/require.h"

namespace orisco {
namespace {

namespace fs = std::filesystem;
using Json = nlohmann::ordered_json;

constexpr const char* record_format = "orisco-record";
constexpr int record_version = 1;
/// Reading so many bytes takes about a second.
constexpr std::uintmax_t most_read = std::uintmax_t{1} << 30U;

/// The first key whose values differ, or that only one has.
template <typename Map, typename Value>
std::optional<std::string> first_difference(const Map& a, const Map& b, const Value& value_of) {
  for (const Map* own : {&a, &b}) {
    for (const auto& [key, value] : *own) {
      if (!a.contains(key) || !b.contains(key) || value_of(a.at(key)) != value_of(b.at(key))) {
        return key;
      }
    }
  }
  return std::nullopt;
}

std::set<fs::path> files_among(const std::vector<fs::path>& paths) {
  std::set<fs::path> files;
  for (const fs::path& path : paths) {
    if (!is_directory(path)) {
      files.insert(path);
      continue;
    }
    for (const auto& entry :
         fs::recursive_directory_iterator(path, fs::directory_options::follow_directory_symlink)) {
      if (entry.is_regular_file()) {
        files.insert(entry.path());
      }
    }
  }
  return files;
}

}  // namespace

std::optional<Record> Record::from_json(const std::string& json) try {
  const Json all = Json::parse(json);
  if (all.at("format") != record_format || all.at("version") != record_version) {
    return std::nullopt;
  }
  Record record{all.at("command"),  {},
                all.at("options"),  all.at("settings").dump(),
                all.at("finished"), all.at("orisco")};
  for (const auto& [name, input] : all.at("inputs").items()) {
    record.inputs[name] = {input.at("path"), input.at("fingerprint")};
  }
  return record;
} catch (const Json::exception&) {
  return std::nullopt;
}

std::string Record::json() const {
  Json all{{"format", record_format},
           {"version", record_version},
           {"orisco", version},
           {"command", command},
           {"inputs", Json::object()},
           {"options", options},
           {"settings", Json::parse(settings)},
           {"finished", is_finished}};
  for (const auto& [name, input] : inputs) {
    all["inputs"][name] = {{"path", input.path}, {"fingerprint", input.fingerprint}};
  }
  return all.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

std::string Record::method() const {
  std::string line = text("orisco ", version, ' ', command);
  for (const auto& [name, value] : options) {
    line += text(" --", name, value.empty() ? "" : " ", value);
  }
  return inputs.contains("model") ? text(line, ", model ", inputs.at("model").fingerprint) : line;
}

std::string Record::difference(const Record& other) const {
  if (version != other.version || command != other.command) {
    return command == other.command ? "another version of Orisco" : "another command";
  }
  if (const auto name = first_difference(options, other.options, std::identity())) {
    return text("other options (--", *name, ')');
  }
  const auto name = first_difference(inputs, other.inputs, std::mem_fn(&Input::fingerprint));
  return name ? text("another ", *name == "scan" ? "" : "--", *name) : "";
}

bool Record::shares_scan_with(const Record& other) const {
  const auto own = inputs.find("scan");
  const auto others = other.inputs.find("scan");
  return own != inputs.end() && others != other.inputs.end() &&
         (own->second.path == others->second.path ||
          own->second.fingerprint == others->second.fingerprint);
}

void Record::note_chosen(const std::vector<std::pair<std::string, std::string>>& chosen) {
  Json all = Json::object();
  for (const auto& [name, value] : chosen) {
    all[name] = value;
  }
  settings = all.dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::string fingerprint_of_bytes(std::string_view bytes) {
  return text(std::hex, std::hash<std::string_view>()(bytes));
}

std::string fingerprint_of_files(const std::vector<fs::path>& paths) {
  const std::set<fs::path> files = files_among(paths);
  std::uintmax_t bytes = 0;
  std::ranges::for_each(files, [&](const fs::path& file) { bytes += file_size(file); });
  std::string sum;
  const auto mix = [&](std::string_view more) {
    sum = fingerprint_of_bytes(sum + fingerprint_of_bytes(more));
  };
  std::string block(std::size_t{1} << 20U, '\0');
  for (const fs::path& file : files) {
    mix(file.lexically_relative(files.begin()->parent_path()).string());
    if (bytes > most_read) {
      mix(text(file_size(file), ' ', last_write_time(file).time_since_epoch().count()));
      continue;
    }
    std::ifstream stream(file, std::ios::binary);
    while (stream.read(block.data(), std::ssize(block)).gcount() > 0) {
      mix({block.data(), static_cast<std::size_t>(stream.gcount())});
    }
  }
  return sum;
}

}  // namespace orisco
