#include "base/option.h"

#include "base/words.h"

namespace orisco {

std::vector<std::string> Option::words() const {
  const std::vector<std::string_view> parts = split(placeholder, " |");
  return {parts.begin(), parts.end()};
}

Options operator+(Options a, const Options& b) {
  a.insert(a.end(), b.begin(), b.end());
  return a;
}

}  // namespace orisco
