#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

/// The small parts of text headers. None depends on the locale.
namespace orisco {

/// Without white space and NUL at its ends.
std::string_view trimmed(std::string_view words);
std::string lower_case(std::string_view words);
std::string joined(const std::vector<std::string>& words, std::string_view separator);
/// The parts between separators, trimmed, without the empty ones.
std::vector<std::string_view> split(std::string_view words, std::string_view separators);
/// With a space for each control character, and cut between letters to at most `limit` bytes.
std::string one_line(std::string_view words, std::size_t limit = 200);
/// The length of the UTF-8 byte-order mark that it starts with, or 0.
std::size_t mark_length(std::string_view words);

/// The finite number that all of the word spells, if it does.
std::optional<double> to_number(std::string_view word);
/// As to_number, but throws std::invalid_argument: "has WORD as its NAME...".
double number(std::string_view word, std::string_view name);
/// The value as a count from 1 to INT_MAX. Throws std::invalid_argument.
int to_count(double value, std::string_view name);
/// The shortest digits that read back as the value.
std::string exact(double value);

/// Whether the name ends so, in any case. The ending is given in lower case.
bool has_ending(const std::filesystem::path& path, std::string_view ending);

}  // namespace orisco
