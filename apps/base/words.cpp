#include "base/words.h"

#include <algorithm>
#include <climits>

#include "orisco/numeric/require.h"

namespace orisco {

std::string_view trimmed(std::string_view words) {
  constexpr std::string_view blank(" \t\r\n\0", 5);
  words.remove_prefix(std::min(words.find_first_not_of(blank), words.size()));
  return words.substr(0, words.find_last_not_of(blank) + 1);
}

std::string lower_case(std::string_view words) {
  std::string result(words);
  for (char& letter : result) {
    letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  }
  return result;
}

std::string joined(const std::vector<std::string>& words, std::string_view separator) {
  std::string result;
  for (const std::string& word : words) {
    result.append(&word == words.data() ? "" : separator).append(word);
  }
  return result;
}

std::vector<std::string_view> split(std::string_view words, std::string_view separators) {
  std::vector<std::string_view> parts;
  for (std::size_t begin = 0; begin < words.size();) {
    const std::size_t end = std::min(words.find_first_of(separators, begin), words.size());
    if (const auto part = trimmed(words.substr(begin, end - begin)); !part.empty()) {
      parts.push_back(part);
    }
    begin = end + 1;
  }
  return parts;
}

std::string one_line(std::string_view words, std::size_t limit) {
  while (limit > 0 && limit < words.size() && (words[limit] & 0xC0) == 0x80) {
    --limit;
  }
  std::string line(words.substr(0, limit));
  std::ranges::replace_if(
      line, [](unsigned char letter) { return letter < ' '; }, ' ');
  return line;
}

std::size_t mark_length(std::string_view words) {
  return words.starts_with("\xEF\xBB\xBF") ? 3 : 0;
}

std::optional<double> to_number(std::string_view word) {
  word = trimmed(word);
  if (word.starts_with('+')) {
    word.remove_prefix(1);
  }
  double value = 0;
  const char* end = word.data() + word.size();
  const auto result = std::from_chars(word.data(), end, value);
  if (result.ec != std::errc() || result.ptr != end || !std::isfinite(value)) {
    return std::nullopt;
  }
  return value;
}

double number(std::string_view word, std::string_view name) {
  const auto value = to_number(word);
  require(value.has_value(), "has '", one_line(word, 40), "' as its ", name,
          "; correct it to a number such as 1.5");
  return *value;
}

int to_count(double value, std::string_view name) {
  require(value >= 1 && value <= INT_MAX && value == std::floor(value), "has ", value, " as its ",
          name, ", which is no count; export it again");
  return static_cast<int>(value);
}

std::string exact(double value) {
  std::array<char, 32> digits{};
  // Adding zero turns -0 into 0.
  return {digits.data(), std::to_chars(digits.begin(), digits.end(), value + 0.0).ptr};
}

bool has_ending(const std::filesystem::path& path, std::string_view ending) {
  return lower_case(path.filename().string()).ends_with(ending);
}

}  // namespace orisco
