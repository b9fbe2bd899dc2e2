#include "network_io/gathered.h"

#include <fstream>
#include <map>

#include <nlohmann/json.hpp>

#include "base/units.h"
#include "base/words.h"
#include "orisco/network/measure/columns.h"
#include "orisco/numeric/require.h"

namespace orisco::network_io {
namespace {

namespace fs = std::filesystem;
using Row = GatheredSummaries::Row;
using Ledger = nlohmann::ordered_json;

constexpr const char* ledger_format = "orisco-summaries";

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

/// The cells of each line.
std::vector<std::vector<std::string>> parse_csv(std::string_view csv) {
  std::vector<std::vector<std::string>> lines{{""}};
  bool is_quoted = false;
  for (std::size_t i = 0; i < csv.size(); ++i) {
    if (csv[i] == '"') {
      is_quoted = !is_quoted;
      lines.back().back().append(is_quoted && i > 0 && csv[i - 1] == '"' ? 1 : 0, '"');
    } else if (!is_quoted && csv[i] == ',') {
      lines.back().emplace_back();
    } else if (!is_quoted && csv[i] == '\n') {
      lines.push_back({""});
    } else {
      lines.back().back() += csv[i];
    }
  }
  return lines;
}

/// With each length, area and volume in both units that summaries come in.
std::map<std::string, std::string> in_both_units(const Row& row) {
  std::map<std::string, std::string> cells(row.figures.begin(), row.figures.end());
  for (const network::Figure& figure : network::figures_of({})) {
    for (const auto& [from, to] : {std::pair{1.0, micrometre}, {micrometre, 1.0}}) {
      const auto given = cells.find(figure.name_in(unit_name(from)));
      if (const auto value = given == cells.end() ? std::nullopt : to_number(given->second)) {
        cells.try_emplace(figure.name_in(unit_name(to)), exact(figure.value_in(to / from, *value)));
      }
    }
  }
  return cells;
}

}  // namespace

std::optional<GatheredSummaries> GatheredSummaries::from_ledger(const std::string& json) try {
  const Ledger all = Ledger::parse(json);
  if (all.at("format") != ledger_format) {
    return std::nullopt;
  }
  GatheredSummaries table;
  table.method_ = all.at("method");
  for (const Ledger& row : all.at("rows")) {
    table.rows_.push_back({row.at("scan"),
                           {row.at("path"), row.at("fingerprint")},
                           row.at("method"),
                           row.at("summary"),
                           row.at("figures"),
                           row.at("failure")});
  }
  return table;
} catch (const Ledger::exception&) {
  return std::nullopt;
}

std::string GatheredSummaries::ledger() const {
  Ledger all{{"format", ledger_format}, {"method", method_}, {"rows", Ledger::array()}};
  for (const Row& row : rows_) {
    all["rows"].push_back({{"scan", row.scan},
                           {"path", row.input.path},
                           {"fingerprint", row.input.fingerprint},
                           {"method", row.method},
                           {"summary", row.summary},
                           {"figures", row.figures},
                           {"failure", row.failure}});
  }
  return all.dump(-1, ' ', false, Ledger::error_handler_t::replace) + '\n';
}

GatheredSummaries GatheredSummaries::from_csv(const std::string& csv) {
  GatheredSummaries table;
  const std::vector<std::vector<std::string>> lines = parse_csv(csv);
  for (const std::vector<std::string>& cells : lines) {
    if (!csv.starts_with("scan,status,") || cells.size() != lines[0].size() || cells[1] != "done") {
      continue;
    }
    std::error_code unreachable;
    Row& row = table.rows_.emplace_back(
        Row{cells[0], {fs::weakly_canonical(fs::absolute(cells[0]), unreachable).string(), ""}});
    for (std::size_t i = 2; i < cells.size(); ++i) {
      if (to_number(cells[i]) && lines[0][i].find_first_of(",\"\n") == std::string::npos) {
        row.figures.emplace_back(lines[0][i], cells[i]);
      }
    }
  }
  return table;
}

void GatheredSummaries::drop_removed(const fs::path& folder,
                                     const std::vector<std::string>& but_for) {
  std::erase_if(rows_, [&](const Row& row) {
    std::error_code unreachable;
    return row.failure.empty() ? !exists(folder / row.summary, unreachable)
                               : !fs::exists(row.input.path, unreachable) &&
                                     std::ranges::count(but_for, row.scan) == 0;
  });
}

Row& GatheredSummaries::row_for(const Record::Input& input) {
  auto found = std::ranges::find(rows_, input.path, [](const Row& row) { return row.input.path; });
  if (found == rows_.end() && !input.fingerprint.empty()) {
    // The scan may have been moved.
    found = std::ranges::find_if(rows_, [&](const Row& row) {
      std::error_code unreachable;
      return row.input.fingerprint == input.fingerprint && !fs::exists(row.input.path, unreachable);
    });
  }
  return found != rows_.end() ? *found : rows_.emplace_back();
}

void GatheredSummaries::add(const std::string& scan, const Record& record,
                            const fs::path& summary) {
  const auto figures = Ledger::parse(std::ifstream(summary), nullptr, false);
  require(figures.is_object() &&
              std::ranges::all_of(
                  figures, [](const auto& value) { return value.is_number() || value.is_null(); }),
          summary.string(), " is no summary of a network; remove it");
  method_ = record.method();
  Row row{scan, record.inputs.at("scan"), method_, summary.filename().string()};
  for (const auto& [name, value] : figures.items()) {
    row.figures.emplace_back(name, value.is_null() ? "" : value.dump());
  }
  row_for(row.input) = row;
}

void GatheredSummaries::add_failure(const std::string& scan, const Record::Input& input,
                                    const std::string& cause) {
  Row& row = row_for(input);
  const bool has_changed = !input.fingerprint.empty() && !row.input.fingerprint.empty() &&
                           row.input.fingerprint != input.fingerprint;
  if (row.figures.empty() || has_changed) {
    row = {.scan = scan, .input = input, .failure = cause};
  }
}

bool GatheredSummaries::is_earlier(const Row& row) const {
  return row.failure.empty() && (row.method.empty() || row.method != method_);
}

std::size_t GatheredSummaries::count_earlier() const {
  return std::ranges::count_if(rows_, [&](const Row& row) { return is_earlier(row); });
}

std::string GatheredSummaries::status_of(const Row& row) const {
  if (is_earlier(row)) {
    return text_cell(text("earlier: ", row.method.empty() ? "no record" : row.method));
  }
  return row.failure.empty() ? "done" : text_cell(text("failed: ", row.failure));
}

std::string GatheredSummaries::csv() const {
  std::vector<std::string> columns{"scan", "status"};
  for (const Row& row : rows_) {
    for (const auto& [name, cell] : row.figures) {
      if (std::ranges::count(columns, name) == 0) {
        columns.push_back(name);
      }
    }
  }
  std::string table = joined(columns, ",") + '\n';
  for (const Row& row : rows_) {
    std::map<std::string, std::string> cells = in_both_units(row);
    cells["scan"] = path_cell(row.scan);
    cells["status"] = status_of(row);
    for (const std::string& column : columns) {
      table += cells[column] + (&column == &columns.back() ? '\n' : ',');
    }
  }
  return table;
}

}  // namespace orisco::network_io
