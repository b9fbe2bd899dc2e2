#include "network_io/gathered.h"

#include <fstream>

#include <nlohmann/json.hpp>

#include "base/words.h"
#include "orisco/numeric/require.h"

namespace orisco::network_io {
namespace {

std::string text_cell(const std::string& words) {
  std::string cell = "\"";
  for (const char letter : words) {
    cell.append(letter == '"' ? 2 : 1, letter);
  }
  return cell + '"';
}

/// A spreadsheet would take "=A1" for a formula, "007" for a number and "Sep2" for a date, even
/// in quotes. Behind "./" each stays text, and is still the file's path.
std::string path_cell(const std::filesystem::path& path) {
  const std::string name = path.string();
  const bool stays_text =
      path.is_absolute() || name.starts_with("./") ||
      (std::isalpha(static_cast<unsigned char>(name[0])) != 0 && path.has_extension());
  return text_cell(stays_text ? name : "./" + name);
}

}  // namespace

void GatheredSummaries::add(const std::string& scan, const std::filesystem::path& summary) {
  const auto figures = nlohmann::ordered_json::parse(std::ifstream(summary), nullptr, false);
  require(figures.is_object() &&
              std::ranges::all_of(
                  figures, [](const auto& value) { return value.is_number() || value.is_null(); }),
          summary.string(), " is no summary of a network; remove it");
  auto& row = rows_.emplace_back();
  row = {{"scan", path_cell(scan)}, {"status", "done"}};
  for (const auto& [name, value] : figures.items()) {
    if (std::ranges::count(columns_, name) == 0) {
      columns_.push_back(name);
    }
    row[name] = value.is_null() ? "" : value.dump();
  }
}

void GatheredSummaries::add_failure(const std::string& scan, const std::string& cause) {
  rows_.push_back({{"scan", path_cell(scan)}, {"status", text_cell("failed: " + cause)}});
}

std::string GatheredSummaries::csv() const {
  std::string table = joined(columns_, ",") + '\n';
  for (const auto& row : rows_) {
    for (const std::string& column : columns_) {
      table += row.contains(column) ? row.at(column) : "";
      table += &column == &columns_.back() ? '\n' : ',';
    }
  }
  return table;
}

}  // namespace orisco::network_io
