#include "cli/command.h"

#include <boost/algorithm/string/classification.hpp>
#include <boost/algorithm/string/split.hpp>
#include <boost/algorithm/string/trim.hpp>

#include "orisco/numeric/require.h"

namespace orisco::cli {
namespace {

/// Between commas, with the empty ones.
std::vector<std::string> parts_of(const std::string& line) {
  std::vector<std::string> parts;
  boost::split(parts, line, boost::is_any_of(","));
  return parts;
}

template <typename T>
T parse(const std::string& name, const std::string& given, const char* kind) {
  const std::optional<T> value = parse_number<T>(boost::trim_copy(given));
  require(value && !std::isnan(*value), "--", name, " takes ", kind, ", not '", given, "'");
  return *value;
}

}  // namespace

std::optional<std::string> Arguments::text(const std::string& name) const {
  return has(name) ? std::optional(values_.at(name).back()) : std::nullopt;
}

std::vector<std::string> Arguments::texts(const std::string& name) const {
  return has(name) ? values_.at(name) : std::vector<std::string>();
}

std::vector<std::string> Arguments::words(const std::string& name) const {
  std::vector<std::string> all;
  for (const std::string& value : texts(name)) {
    std::ranges::move(parts_of(value), std::back_inserter(all));
  }
  return all;
}

std::optional<int> Arguments::integer(const std::string& name) const {
  return has(name) ? std::optional(parse<int>(name, *text(name), "a whole number")) : std::nullopt;
}

std::optional<double> Arguments::number(const std::string& name) const {
  return has(name) ? std::optional(parse<double>(name, *text(name), "a number")) : std::nullopt;
}

std::vector<double> Arguments::numbers(const std::string& name, std::size_t group) const {
  std::vector<double> all;
  for (const std::string& word : words(name)) {
    all.push_back(parse<double>(name, word, "numbers"));
  }
  require(all.size() % group == 0, "--", name, " takes ", group, " numbers, not ", all.size());
  return all;
}

}  // namespace orisco::cli
