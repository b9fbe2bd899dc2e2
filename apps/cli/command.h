#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "base/option.h"

/// Each command is declared once, as a table of options. The parser, the help, the reference page
/// and the description for 3D Slicer all come from that table.
namespace orisco::cli {

/// The options that were given, as text. Reading one throws std::invalid_argument if it is not
/// of the type asked for.
class Arguments {
 public:
  void add(const std::string& name, const std::string& value) { values_[name].push_back(value); }
  void set(const std::string& name, const std::string& value) { values_[name] = {value}; }

  bool has(const std::string& name) const { return values_.contains(name); }
  std::optional<std::string> text(const std::string& name) const;
  /// Each value that was given, in order.
  std::vector<std::string> texts(const std::string& name) const;
  /// The same, parted at commas.
  std::vector<std::string> words(const std::string& name) const;
  std::optional<int> integer(const std::string& name) const;
  std::optional<double> number(const std::string& name) const;
  /// All numbers that were given, in order. Their count must be a multiple of `group`.
  std::vector<double> numbers(const std::string& name, std::size_t group = 1) const;
  /// Empty if it was not given.
  std::filesystem::path path(const std::string& name) const { return text(name).value_or(""); }

 private:
  std::map<std::string, std::vector<std::string>> values_;
};

class Job;

struct Command {
  std::string name;
  /// One line.
  std::string summary;
  /// When to use it.
  std::string description;
  std::vector<std::string> examples;
  Options options;
  std::function<void(Job&)> run;
  /// If it takes many scans: what follows a scan's name in that of its OUT, by default.
  std::string batch_name{};
};

}  // namespace orisco::cli
